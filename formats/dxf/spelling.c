#include "formats/dxf/spelling.h"

#include "formats/common/text/text.h"
#include "lib/base/memory.h"
#include <errno.h>
#include <string.h>

enum { ESCAPE_SIZE = 7, LONGEST_SPELLING = 2 * ESCAPE_SIZE, WESTERN = 1252 };

void mdsi_dxf_encoding(mdsi_dxf_value page, char encoding[MDSI_DXF_ENCODING_SIZE]) {
    static const char *const others[][2] = {{"MAC-ROMAN", "MACINTOSH"}, {"MACINTOSH", "MACINTOSH"},
                                            {"BIG5", "CP950"},          {"GB2312", "CP936"},
                                            {"KSC5601", "CP949"},       {"JOHAB", "CP1361"}};
    static const char *const prefixes[][2] = {
        {"ANSI_", "CP"}, {"DOS", "CP"}, {"ISO8859-", "ISO-8859-"}, {"ISO8859_", "ISO-8859-"}};
    encoding[0] = '\0';
    for (size_t i = 0; i < MDSI_COUNT(others); i++) {
        if (mdsi_dxf_is(page, others[i][0])) {
            mdsi_print(encoding, MDSI_DXF_ENCODING_SIZE, "%s", others[i][1]);
        }
    }
    /* Many programs declare the Western page and write UTF-8. */
    for (size_t i = 0; i < MDSI_COUNT(prefixes) && !mdsi_dxf_is(page, "ANSI_1252"); i++) {
        const size_t length = strlen(prefixes[i][0]);
        if (page.length > length && page.length <= length + 4 &&
            mdsi_text_is(page.text, length, prefixes[i][0]) &&
            strspn(page.text + length, "0123456789") == page.length - length) {
            mdsi_print(encoding, MDSI_DXF_ENCODING_SIZE, "%s%.*s", prefixes[i][1],
                       (int)(page.length - length), page.text + length);
        }
    }
}

/* The code of the \U+XXXX at `text`, or 0. */
static uint32_t escaped_code(const char *text) {
    if (text[0] != '\\' || (text[1] != 'U' && text[1] != 'u') || text[2] != '+') {
        return 0;
    }
    uint32_t code = 0;
    return mdsi_hex_parse(text + 3, ESCAPE_SIZE - 3, &code) ? code : 0;
}

/* Escapes are undone last: the second byte of a double-byte character may be a backslash. */
char *mdsi_dxf_decode(const char *text, size_t length, const char *encoding) {
    char *result = mdsi_text_to_utf8(text, length, encoding, NULL);
    if (!result) {
        return NULL;
    }
    char *to = result;
    for (const char *from = result; *from;) {
        uint32_t code = escaped_code(from);
        if (code) {
            from += ESCAPE_SIZE;
            const uint32_t pair = mdsi_surrogate_pair(code, escaped_code(from));
            if (pair) {
                code = pair;
                from += ESCAPE_SIZE;
            }
            to += mdsi_utf8_put(code, to);
        } else if (from[0] == '^' && from[1] && strchr(" IJM", from[1])) {
            *to++ = (char)(from[1] == ' ' ? '^' : from[1] - '@');
            from += 2;
        } else {
            *to++ = *from++;
        }
    }
    *to = '\0';
    return result;
}

/* A small letter takes as many bytes as its capital. */
static uint32_t small_letter(uint32_t code) {
    static const struct {
        uint16_t first, last, step, shift;
    } capitals[] = {{'A', 'Z', 1, 32},    {0xC0, 0xD6, 1, 32},   {0xD8, 0xDE, 1, 32},
                    {0x100, 0x12E, 2, 1}, {0x139, 0x147, 2, 1},  {0x14A, 0x176, 2, 1},
                    {0x179, 0x17D, 2, 1}, {0x391, 0x3AB, 1, 32}, {0x400, 0x40F, 1, 80},
                    {0x410, 0x42F, 1, 32}};
    for (size_t i = 0; i < MDSI_COUNT(capitals) && code >= capitals[i].first; i++) {
        if (code <= capitals[i].last && (code - capitals[i].first) % capitals[i].step == 0) {
            return code + capitals[i].shift;
        }
    }
    return code;
}

void mdsi_dxf_fold(char *text) {
    const char *end = text + strlen(text);
    for (const char *next = text; next < end;) {
        char *letter = text + (next - text);
        const uint32_t code = mdsi_utf8_next(&next, end);
        if (small_letter(code) != code) {
            mdsi_utf8_put(small_letter(code), letter);
        }
    }
}

/* The bytes of a character in the encoder's page: 0 if it has none that every reader can take. */
static size_t convert(const mdsi_dxf_encoder *encoder, uint32_t code, char *bytes) {
    char character[4];
    char *from = character;
    char *to = bytes;
    size_t left = mdsi_utf8_put(code, character);
    size_t room = 2;
    if (encoder->page == 0 || code < 0xA0 ||
        iconv(encoder->converter, &from, &left, &to, &room) != 0 || to == bytes) {
        return 0;
    }
    /* Some pages write a look-alike from ASCII. */
    return (unsigned char)bytes[0] >= 0x80 ? (size_t)(to - bytes) : 0;
}

static size_t count_escapes(const mdsi_dxf_encoder *encoder, const mdsi_names *names) {
    size_t count = 0;
    for (size_t i = 0; i < names->count; i++) {
        const char *end = names->items[i] + strlen(names->items[i]);
        for (const char *next = names->items[i]; next < end;) {
            char bytes[2];
            const uint32_t code = mdsi_utf8_next(&next, end);
            count += code >= 0xA0 && convert(encoder, code, bytes) == 0;
        }
    }
    return count;
}

mds_status mdsi_dxf_encoder_open(mdsi_dxf_encoder *encoder, const mdsi_names *names,
                                 mds_error *error) {
    static const int pages[] = {WESTERN, 1250, 1251, 1253, 1254, 1257, 1255,
                                1256,    874,  932,  936,  950,  949};
    size_t fewest = count_escapes(encoder, names);
    for (size_t i = 0; i < MDSI_COUNT(pages) && fewest > 0; i++) {
        char name[MDSI_DXF_ENCODING_SIZE];
        mdsi_print(name, sizeof name, "CP%d", pages[i]);
        mdsi_dxf_encoder other = {pages[i], iconv_open(name, "UTF-8")};
        if ((intptr_t)other.converter == -1) {
            MDSI_CHECK(errno == ENOMEM ? mdsi_no_memory(error) : MDS_OK);
            continue;
        }
        const size_t count = count_escapes(&other, names);
        if (count < fewest) {
            mdsi_dxf_encoder_close(encoder);
            *encoder = other;
            fewest = count;
        } else {
            mdsi_dxf_encoder_close(&other);
        }
    }
    return MDS_OK;
}

void mdsi_dxf_encoder_close(mdsi_dxf_encoder *encoder) {
    if (encoder->page != 0) {
        (void)iconv_close(encoder->converter);
    }
    encoder->page = 0;
}

static size_t escape(uint32_t code, char *bytes) {
    if (code > 0xFFFF) {
        escape(0xD800 + ((code - 0x10000) >> 10), bytes);
        return ESCAPE_SIZE + escape(0xDC00 + (code & 0x3FF), bytes + ESCAPE_SIZE);
    }
    mdsi_print(bytes, ESCAPE_SIZE + 1, "\\U+%04X", (unsigned)code);
    return ESCAPE_SIZE;
}

void mdsi_dxf_encode(const mdsi_dxf_encoder *encoder, const char **text, char *bytes, size_t size) {
    const char *end = *text + strlen(*text);
    size_t length = 0;
    while (*text < end && length + LONGEST_SPELLING < size) {
        const uint32_t code = mdsi_utf8_next(text, end);
        /* Readers trim the blanks around a value. */
        const bool last = *text == end || length + 1 + LONGEST_SPELLING >= size;
        const bool outer_blank = code == ' ' && (length == 0 || last);
        if (code >= ' ' && code < 0x7F && code != '\\' && code != '^' && !outer_blank) {
            bytes[length++] = (char)code;
        } else {
            const size_t count = convert(encoder, code, bytes + length);
            length += count > 0 ? count : escape(code, bytes + length);
        }
    }
    bytes[length] = '\0';
}
