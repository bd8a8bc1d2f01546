#include "formats/common/text/escapes.h"

#include "formats/common/text/text.h"
#include "lib/base/memory.h"

#include <stdlib.h>
#include <string.h>

/* The longest spelling of one byte: \X2\hhhh\X0\. */
#define MOST_GROWTH 12
#define MARK_LENGTH 4

/* Writes the marks that lead from a run of `before` digits a character to one of `after`; 0 is
 * plain text. */
static char *change_run(char *out, int before, int after) {
    if (before != after && before != 0) {
        out = stpcpy(out, "\\X0\\");
    }
    if (before != after && after != 0) {
        out = stpcpy(out, after == 4 ? "\\X2\\" : "\\X4\\");
    }
    return out;
}

char *mdsi_escape(const char *text, bool step) {
    const char *const end = text + strlen(text);
    char *const result = mdsi_allocate((size_t)(end - text) + 1, MOST_GROWTH);
    if (!result) {
        return NULL;
    }
    char *out = result;
    int run = 0;
    while (text < end) {
        const uint32_t code = mdsi_utf8_next(&text, end);
        const bool plain = code >= ' ' && code <= '~' && (code != '\\' || step || *text != 'X');
        const int digits = plain ? 0 : code > 0xFFFF ? 8 : 4;
        out = change_run(out, run, digits);
        run = digits;
        for (int i = digits - 1; i >= 0; i--) {
            *out++ = "0123456789ABCDEF"[(code >> (4 * i)) & 15U];
        }
        if (plain) {
            const size_t copies = step && (code == '\\' || code == '\'') ? 2 : 1;
            memset(out, (int)code, copies);
            out += copies;
        }
    }
    *change_run(out, run, 0) = '\0';
    return result;
}

static bool starts_with(const char *text, const char *mark) {
    return strncmp(text, mark, strlen(mark)) == 0;
}

static void put(uint32_t code, char **out) {
    *out += code == 0 ? 0 : mdsi_utf8_put(code, *out);
}

static const char *read_run(const char *text, size_t digits, char **out) {
    uint32_t code = 0;
    while (mdsi_hex_parse(text, digits, &code)) {
        text += digits;
        uint32_t low = 0;
        if (mdsi_hex_parse(text, digits, &low) && mdsi_surrogate_pair(code, low)) {
            code = mdsi_surrogate_pair(code, low);
            text += digits;
        }
        put(code, out);
    }
    return starts_with(text, "\\X0\\") ? text + MARK_LENGTH : text;
}

/* \S\c is the byte c + 128 in the part of ISO 8859 that the last \P?\ chose. */
static bool put_shifted(char c, char page, char **out) {
    char encoding[] = "ISO-8859-1";
    encoding[sizeof encoding - 2] = (char)('1' + page - 'A');
    const char byte = (char)(c | 0x80);
    char *letter = mdsi_text_to_utf8(&byte, 1, encoding, NULL);
    if (!letter) {
        return false;
    }
    const size_t length = strlen(letter);
    memcpy(*out, letter, length);
    *out += length;
    free(letter);
    return true;
}

/* No escape is shorter than what it stands for, so this works in place. */
static bool unescape(char *text, bool step) {
    char *out = text;
    char page = 'A';
    uint32_t code = 0;
    for (const char *in = text; *in;) {
        if (starts_with(in, "\\X2\\") || starts_with(in, "\\X4\\")) {
            in = read_run(in + MARK_LENGTH, in[2] == '2' ? 4 : 8, &out);
        } else if (step && starts_with(in, "\\X\\") && mdsi_hex_parse(in + 3, 2, &code)) {
            put(code, &out);
            in += 5;
        } else if (step && starts_with(in, "\\S\\") && in[3] >= ' ' && in[3] <= '~') {
            const char c = in[3];
            in += c == '\'' && in[4] == '\'' ? 5 : 4;
            if (!put_shifted(c, page, &out)) {
                return false;
            }
        } else if (step && starts_with(in, "\\P") && in[2] >= 'A' && in[2] <= 'I' &&
                   in[3] == '\\') {
            page = in[2];
            in += MARK_LENGTH;
        } else {
            in += step && (*in == '\\' || *in == '\'') && in[1] == *in ? 1 : 0;
            *out++ = *in++;
        }
    }
    *out = '\0';
    return true;
}

char *mdsi_unescape(const char *text, size_t length, bool step) {
    char *result = mdsi_text_to_utf8(text, length, NULL, NULL);
    if (result && !unescape(result, step)) {
        free(result);
        return NULL;
    }
    return result;
}
