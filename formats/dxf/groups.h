/* The syntax of DXF. A group is a code and a value: two lines of an ASCII file, or a few bytes of a
 * binary one, whose lines are counted as if it were ASCII. Nothing here allocates. */
#ifndef MDSI_DXF_GROUPS_H
#define MDSI_DXF_GROUPS_H

#include "formats/common/text/text.h"
#include "formats/reader.h"
#include <string.h>

typedef enum mdsi_dxf_type { MDSI_DXF_TEXT = 0, MDSI_DXF_INTEGER, MDSI_DXF_REAL } mdsi_dxf_type;

/* Part of the input, without the blanks around it. `text` is NULL for a group that is absent. In an
 * ASCII file everything is text. */
typedef struct mdsi_dxf_value {
    const char *text;
    size_t length;
    mdsi_dxf_type type;
} mdsi_dxf_value;

/* A place in the input, and the group just before it. A copy is a bookmark. */
typedef struct mdsi_dxf_cursor {
    const char *next, *end;
    char newline;
    int code_size; /* in a binary file 1 or 2, and else 0 */
    size_t line;   /* of the value */
    int code;      /* -1 once there are no more groups */
    mdsi_dxf_value value;
    const char *start; /* of the value, with its blanks */
} mdsi_dxf_cursor;

bool mdsi_dxf_is_binary(const mdsi_input *input);

mdsi_dxf_cursor mdsi_dxf_start(const mdsi_input *input);

/* Moves to the next group that is no comment. False at the end of the input, where the value is
 * absent, and at what is no code, which becomes the value. */
bool mdsi_dxf_next(mdsi_dxf_cursor *cursor);

/* The value that a cursor of this file found at `start`, for a group with this code. */
mdsi_dxf_value mdsi_dxf_value_at(const mdsi_dxf_cursor *cursor, int code, const char *start);

/* The current value with its spaces, which count in text that is drawn. */
mdsi_dxf_value mdsi_dxf_verbatim(const mdsi_dxf_cursor *cursor);

/* In any letter case. */
static inline bool mdsi_dxf_is(mdsi_dxf_value value, const char *word) {
    return value.length == strlen(word) && mdsi_text_is(value.text, value.length, word);
}

static inline bool mdsi_dxf_same(mdsi_dxf_value a, mdsi_dxf_value b) {
    return a.length == b.length && (a.length == 0 || memcmp(a.text, b.text, a.length) == 0);
}

/* False unless the value is a number up to MDSI_HUGE. Text may have a decimal comma. */
bool mdsi_dxf_parse(mdsi_dxf_value value, double *number);

/* A value as a message quotes it. Returns `text`. */
#define MDSI_DXF_QUOTE_SIZE 41
const char *mdsi_dxf_quote(mdsi_dxf_value value, char text[MDSI_DXF_QUOTE_SIZE]);

#endif
