/* Users' text: UTF-8, legacy encodings, colours and dates. */
#ifndef MDSI_TEXT_H
#define MDSI_TEXT_H

#include <mdspline/document.h>

/* Takes one character from `*text`, which is before `end`. A malformed byte gives U+FFFD. */
uint32_t mdsi_utf8_next(const char **text, const char *end);

/* Writes 1 to 4 bytes and returns how many. A surrogate or a code too large becomes U+FFFD. */
size_t mdsi_utf8_put(uint32_t code, char bytes[4]);

/* The character of a UTF-16 surrogate pair, or 0 if the two are not one. */
static inline uint32_t mdsi_surrogate_pair(uint32_t high, uint32_t low) {
    const bool paired = high >> 10 == 0xD800 >> 10 && low >> 10 == 0xDC00 >> 10;
    return paired ? 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF)) : 0;
}

/* Reads exactly `count` hexadecimal digits, at most 8. It stops at the first byte that is none. */
bool mdsi_hex_parse(const char *text, size_t count, uint32_t *value);

bool mdsi_utf8_is_valid(const char *text, size_t length);

/* A new NUL-terminated, valid UTF-8 string for free(), or NULL if memory runs out. `encoding` is
 * an iconv name; NULL, or one that is unknown, means UTF-8 if the bytes are valid as that, and
 * Windows-1252 if not. `new_length` may be NULL. */
char *mdsi_text_to_utf8(const char *text, size_t length, const char *encoding, size_t *new_length);

/* Whether this system's iconv has the encoding. musl's lacks many. */
bool mdsi_encoding_is_known(const char *encoding);

/* Whether the `length` bytes at `text` are `word`, ignoring the case of ASCII letters. */
bool mdsi_text_is(const char *text, size_t length, const char *word);

/* Reads all `length` bytes as a CSS colour: #rgb, #rgba, #rrggbb, #rrggbbaa, rgb[a](), hsl[a]() or
 * a name. */
bool mdsi_color_parse(const char *text, size_t length, mds_color *color);

/* The names of CSS by index; NULL past the last. */
const char *mdsi_color_name(size_t index);

/* "#rrggbb", or "#rrggbbaa" if it is not opaque. */
void mdsi_color_format(mds_color color, char text[10]);

typedef struct mdsi_date {
    int year, month, day, hour, minute, second;
} mdsi_date;

/* SOURCE_DATE_EPOCH if it is set, else now; in UTC. */
mdsi_date mdsi_date_now(void);

#endif
