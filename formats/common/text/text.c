#include "formats/common/text/text.h"

#include "lib/base/memory.h"
#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#define REPLACEMENT 0xFFFDU

static bool is_character(uint32_t code) {
    return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF);
}

uint32_t mdsi_utf8_next(const char **text, const char *end) {
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*text)++;
    if (bytes[0] < 0x80) {
        return bytes[0];
    }
    const int following = bytes[0] >= 0xF0 ? 3 : bytes[0] >= 0xE0 ? 2 : 1;
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4 || end - *text < following) {
        return REPLACEMENT;
    }
    uint32_t code = bytes[0] & (0x3FU >> following);
    for (int i = 1; i <= following; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return REPLACEMENT;
        }
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    if (code < least[following] || !is_character(code)) {
        return REPLACEMENT;
    }
    *text += following;
    return code;
}

size_t mdsi_utf8_put(uint32_t code, char bytes[4]) {
    static const uint32_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    if (!is_character(code)) {
        code = REPLACEMENT;
    }
    const size_t following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    for (size_t i = following; i > 0; i--, code >>= 6) {
        bytes[i] = (char)(0x80 | (code & 0x3F));
    }
    bytes[0] = (char)(leads[following] | code);
    return following + 1;
}

bool mdsi_utf8_is_valid(const char *text, size_t length) {
    for (size_t i = 0; i < length;) {
        uint64_t word;
        if (length - i >= sizeof word) {
            memcpy(&word, text + i, sizeof word);
            if ((word & 0x8080808080808080) == 0) {
                i += sizeof word;
                continue;
            }
        }
        const char *next = text + i;
        if (mdsi_utf8_next(&next, text + length) == REPLACEMENT && next == text + i + 1) {
            return false;
        }
        i = (size_t)(next - text);
    }
    return true;
}

static uint32_t windows_1252(unsigned char byte) {
    static const uint16_t differing[32] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? differing[byte - 0x80] : byte;
}

/* A growing string in UTF-8. Once memory has run out, `bytes` is NULL for good. */
typedef struct string {
    char *bytes;
    size_t length, capacity;
} string;

static void append(string *result, uint32_t code) {
    if (result->bytes && MDSI_RESERVE(result->bytes, result->capacity, result->length + 5)) {
        result->length += mdsi_utf8_put(code, result->bytes + result->length);
    } else {
        free(result->bytes);
        result->bytes = NULL;
    }
}

/* What iconv writes is checked again, because it lets codes beyond Unicode through. */
static void append_converted(string *result, iconv_t converter, const char *text, size_t length) {
    union {
        const char *ours;
        char *theirs; /* iconv lacks the const, but does not write */
    } next = {text};
    for (bool ended = false; !ended;) {
        char block[256];
        char *end = block;
        size_t room = sizeof block;
        ended = length == 0;
        const size_t done = iconv(converter, ended ? NULL : &next.theirs, &length, &end, &room);
        const bool malformed = done == (size_t)-1 && errno != E2BIG;
        for (const char *c = block; c < end;) {
            append(result, mdsi_utf8_next(&c, end));
        }
        if (malformed && length > 0) {
            append(result, REPLACEMENT);
            next.ours++;
            length--;
        }
    }
}

char *mdsi_text_to_utf8(const char *text, size_t length, const char *encoding, size_t *new_length) {
    string result = {malloc(length + 8), 0, length + 8};
    if (!result.bytes) {
        return NULL;
    }
    /* To iconv, an empty name means the locale's encoding. */
    const bool named = encoding && encoding[0] != '\0';
    iconv_t converter = named ? iconv_open("UTF-8", encoding) : NULL;
    if (named && (intptr_t)converter != -1) {
        append_converted(&result, converter, text, length);
        (void)iconv_close(converter);
    } else if (named && errno == ENOMEM) {
        free(result.bytes);
        return NULL;
    } else if (length > 0 && mdsi_utf8_is_valid(text, length)) {
        memcpy(result.bytes, text, length);
        result.length = length;
    } else {
        for (size_t i = 0; i < length; i++) {
            append(&result, windows_1252((unsigned char)text[i]));
        }
    }
    if (result.bytes) {
        result.bytes[result.length] = '\0';
        if (new_length) {
            *new_length = result.length;
        }
    }
    return result.bytes;
}

bool mdsi_encoding_is_known(const char *encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return errno != EINVAL;
    }
    (void)iconv_close(converter);
    return true;
}

static int lower_case(char c) {
    return c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c;
}

bool mdsi_hex_parse(const char *text, size_t count, uint32_t *value) {
    *value = 0;
    for (size_t i = 0; i < count; i++) {
        const int c = lower_case(text[i]);
        if (!(c >= '0' && c <= '9') && !(c >= 'a' && c <= 'f')) {
            return false;
        }
        *value = *value << 4 | (uint32_t)(c <= '9' ? c - '0' : c - 'a' + 10);
    }
    return true;
}

bool mdsi_text_is(const char *text, size_t length, const char *word) {
    for (size_t i = 0; i < length; i++) {
        if (word[i] == '\0' || lower_case(text[i]) != lower_case(word[i])) {
            return false;
        }
    }
    return word[length] == '\0';
}
