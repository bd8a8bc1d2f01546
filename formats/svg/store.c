#include "formats/svg/store.h"

#include "formats/common/text/text.h"
#include "formats/svg/values.h"
#include "lib/base/memory.h"

#include <stdlib.h>

static void trim(const char **text, const char **end) {
    while (*text < *end && mdsi_svg_is_space(**text)) {
        ++*text;
    }
    while (*text < *end && mdsi_svg_is_space((*end)[-1])) {
        --*end;
    }
}

static size_t offset_of(const mdsi_svg_store *store, size_t entry) {
    return entry < store->count ? store->entries[entry].offset : store->size;
}

size_t mdsi_svg_store_span(const mdsi_svg_store *store, size_t first, size_t end) {
    return offset_of(store, end) - offset_of(store, first);
}

bool mdsi_svg_store_add(mdsi_svg_store *store, unsigned key, mdsi_svg_source source,
                        const char *text, const char *end) {
    trim(&text, &end);
    const size_t length = (size_t)(end - text);
    if (!MDSI_RESERVE(store->entries, store->capacity, store->count + 1) ||
        !MDSI_RESERVE(store->text, store->text_capacity, store->size + length + MDSI_SVG_PADDING)) {
        return false;
    }
    store->entries[store->count++] = (mdsi_svg_entry){store->size, key, source};
    memcpy(store->text + store->size, text, length);
    store->size += length;
    memset(store->text + store->size++, 0, MDSI_SVG_PADDING);
    return true;
}

bool mdsi_svg_store_extend(mdsi_svg_store *store, const char *text, size_t length) {
    if (!MDSI_RESERVE(store->text, store->text_capacity, store->size + length + MDSI_SVG_PADDING)) {
        return false;
    }
    memcpy(store->text + store->size - 1, text, length);
    store->size += length;
    memset(store->text + store->size - 1, 0, MDSI_SVG_PADDING);
    return true;
}

static mdsi_svg_key property_named(const char *text, const char *end) {
    char lower[24];
    trim(&text, &end);
    const size_t length = (size_t)(end - text);
    if (length > 2 && text[0] == '-' && text[1] == '-') {
        return SVG_VARIABLE;
    }
    if (length > sizeof lower) {
        return SVG_UNKNOWN_KEY;
    }
    for (size_t i = 0; i < length; i++) {
        lower[i] = (char)(text[i] >= 'A' && text[i] <= 'Z' ? text[i] - 'A' + 'a' : text[i]);
    }
    return mdsi_svg_key_named(lower, length);
}

static bool add_declaration(mdsi_svg_store *store, const char *text, const char *end) {
    const char *colon = memchr(text, ':', (size_t)(end - text));
    const mdsi_svg_key key = colon ? property_named(text, colon) : SVG_UNKNOWN_KEY;
    if (key == SVG_UNKNOWN_KEY) {
        return true;
    }
    const char *value = key == SVG_VARIABLE ? text : colon + 1;
    store->has_variables |= key == SVG_VARIABLE;
    const char *bang = memchr(colon, '!', (size_t)(end - colon));
    if (bang) {
        const char *word = bang + 1;
        trim(&word, &end);
        if (mdsi_text_is(word, (size_t)(end - word), "important")) {
            store->has_important = true;
            return mdsi_svg_store_add(store, key, SVG_FROM_IMPORTANT_CSS, value, bang);
        }
    }
    return mdsi_svg_store_add(store, key, SVG_FROM_CSS, value, end);
}

bool mdsi_svg_store_add_css(mdsi_svg_store *store, const char *text, const char *end) {
    while (text < end) {
        const char *stop = mdsi_svg_css_find(text, end, ';');
        if (!add_declaration(store, text, stop)) {
            return false;
        }
        text = stop < end ? stop + 1 : end;
    }
    return true;
}

void mdsi_svg_store_truncate(mdsi_svg_store *store, size_t count) {
    store->size = offset_of(store, count);
    store->count = count;
}

void mdsi_svg_store_free(mdsi_svg_store *store) {
    free(store->entries);
    free(store->text);
}

/* The length of the string that starts at `text`, less its closing quote. A line's end ends it. */
static size_t string_length(const char *text, const char *end) {
    const char *cursor = text + 1;
    while (cursor < end && *cursor != *text && *cursor != '\n') {
        cursor += *cursor == '\\' && cursor + 1 < end ? 2 : 1;
    }
    return (size_t)(cursor - text) - (cursor == end);
}

void mdsi_svg_css_blank_comments(char *text) {
    for (const char *end = text + strlen(text); text < end; text++) {
        if (*text == '"' || *text == '\'') {
            text += string_length(text, end);
        } else if (text[0] == '/' && text[1] == '*') {
            const char *close = strstr(text + 2, "*/");
            memset(text, ' ', (size_t)((close ? close + 2 : end) - text));
        }
    }
}

size_t mdsi_svg_css_escape(const char *text, const char *end, uint32_t *code) {
    size_t digits = 0;
    *code = 0;
    for (uint32_t digit = 0;
         digits < 6 && text + 1 + digits < end && mdsi_hex_parse(text + 1 + digits, 1, &digit);
         digits++) {
        *code = 16 * *code + digit;
    }
    if (digits == 0) {
        return text + 1 < end ? 2 : 1;
    }
    *code = *code ? *code : 0xFFFD;
    return 1 + digits + (text + 1 + digits < end && mdsi_svg_is_space(text[1 + digits]));
}

const char *mdsi_svg_css_find(const char *text, const char *end, char wanted) {
    for (size_t depth = 0; text < end; text++) {
        const char c = *text;
        if (c == wanted && depth == 0) {
            return text;
        }
        if (c == '"' || c == '\'') {
            text += string_length(text, end);
        } else if (c == '\\') {
            text += text + 1 < end;
        } else if (c == '(' || c == '[' || c == '{') {
            depth++;
        } else if (depth > 0 && (c == ')' || c == ']' || c == '}')) {
            depth--;
        }
    }
    return end;
}
