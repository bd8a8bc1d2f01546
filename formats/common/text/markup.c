/* The parts of xml.h that need no parser: finding the root element, and escaping. */
#include "formats/common/text/text.h"
#include "formats/common/text/xml.h"

static const char *past(const char *text, const char *ending) {
    const char *found = strstr(text, ending);
    return found ? found + strlen(ending) : "";
}

/* Skips "<!KEYWORD ..." up to its end, or to the bracket that opens the declarations inside it. */
static const char *past_declaration(const char *text) {
    for (text += strcspn(text, "\"'[>"); *text == '"' || *text == '\'';
         text += strcspn(text, "\"'[>")) {
        text = past(text + 1, *text == '"' ? "\"" : "'");
    }
    return *text ? text + 1 : text;
}

static const char *past_prolog(const char *text) {
    for (bool in_doctype = false;;) {
        text += in_doctype ? strcspn(text, "<") : strspn(text, " \t\r\n");
        if (strncmp(text, "<?", 2) == 0) {
            text = past(text, "?>");
        } else if (strncmp(text, "<!--", 4) == 0) {
            text = past(text + 4, "-->");
        } else if (strncmp(text, "<!", 2) == 0) {
            text = past_declaration(text);
            in_doctype = true;
        } else {
            return text;
        }
    }
}

bool mdsi_xml_root_is(const mdsi_input *input, const char *name) {
    const char *tag = past_prolog(input->bytes);
    if (*tag++ != '<') {
        return false;
    }
    size_t length = strcspn(tag, " \t\r\n/>:");
    if (tag[length] == ':') {
        tag += length + 1;
        length = strcspn(tag, " \t\r\n/>");
    }
    return length == strlen(name) && memcmp(tag, name, length) == 0;
}

/* A parser turns literal tabs and line ends in an attribute into spaces. */
static const char *reference_for(uint32_t code) {
    static const char *const references[] = {
        ['\t'] = "&#9;", ['\n'] = "&#10;", ['\r'] = "&#13;", ['"'] = "&quot;",
        ['&'] = "&amp;", ['<'] = "&lt;",   ['>'] = "&gt;"};
    return code <= '>' ? references[code] : NULL;
}

bool mdsi_xml_escape(mdsi_output *output, const char *text) {
    const char *end = text + strlen(text);
    bool whole = mdsi_utf8_is_valid(text, (size_t)(end - text));
    while (text < end) {
        uint32_t code = mdsi_utf8_next(&text, end);
        const char *reference = reference_for(code);
        if (reference) {
            mdsi_output_text(output, reference);
            continue;
        }
        if (code < ' ' || code == 0xFFFE || code == 0xFFFF) {
            code = 0xFFFD;
            whole = false;
        }
        char *bytes = mdsi_output_reserve(output, 4);
        output->cursor = bytes + mdsi_utf8_put(code, bytes);
    }
    return whole;
}

bool mdsi_xml_write_attribute(mdsi_output *output, const char *name, const char *value) {
    mdsi_output_char(output, ' ');
    mdsi_output_text(output, name);
    mdsi_output_text(output, "=\"");
    const bool whole = mdsi_xml_escape(output, value);
    mdsi_output_char(output, '"');
    return whole;
}
