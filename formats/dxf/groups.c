#include "formats/dxf/groups.h"

#include "formats/common/text/number.h"
#include "lib/base/memory.h"

enum { COMMENT = 999, LAST_CODE = 1071, LONG_CODE_FOLLOWS = 255 };

static const char sentinel[] = "AutoCAD Binary DXF\r\n\x1A";

bool mdsi_dxf_is_binary(const mdsi_input *input) {
    return strncmp(input->bytes, sentinel, strlen("AutoCAD Binary DXF")) == 0;
}

/* Codes have one byte in old files and two in later ones, and the first is 0 or a comment's. */
static mdsi_dxf_cursor start_binary(const mdsi_input *input) {
    const unsigned char *first = (const unsigned char *)input->bytes + sizeof sentinel;
    const bool wide = first[1] == 0 || first[0] == (COMMENT & 0xFF);
    const char *end = input->bytes + input->size;
    return (mdsi_dxf_cursor){.next = input->size > sizeof sentinel ? (const char *)first : end,
                             .end = end,
                             .code_size = wide ? 2 : 1};
}

mdsi_dxf_cursor mdsi_dxf_start(const mdsi_input *input) {
    if (mdsi_dxf_is_binary(input)) {
        return start_binary(input);
    }
    const char *first = input->bytes + strcspn(input->bytes, "\r\n");
    const bool old_mac = first[0] == '\r' && first[strspn(first, "\r")] != '\n';
    return (mdsi_dxf_cursor){
        .next = input->bytes, .end = input->bytes + input->size, .newline = old_mac ? '\r' : '\n'};
}

/* Control characters count, for the sake of the end-of-file mark of DOS. */
static bool is_blank(char c) {
    return (unsigned char)c <= ' ';
}

/* A string of a binary file is a line whose newline is NUL. */
static inline mdsi_dxf_value line_at(const mdsi_dxf_cursor *cursor, const char *start,
                                     const char **next) {
    const char *stop = start;
    while (stop < cursor->end && *stop != cursor->newline) {
        stop++;
    }
    *next = stop < cursor->end ? stop + 1 : stop;
    while (start < stop && is_blank(*start)) {
        start++;
    }
    while (start < stop && is_blank(stop[-1])) {
        stop--;
    }
    return (mdsi_dxf_value){.text = start, .length = (size_t)(stop - start)};
}

/* The input's padding makes it safe to look a few bytes past its end. */
static uint64_t little_endian(const char *bytes, size_t size) {
    uint64_t bits = 0;
    while (size-- > 0) {
        bits = bits << 8U | (unsigned char)bytes[size];
    }
    return bits;
}

/* `*next` is NULL if the file ends within the value. */
static mdsi_dxf_value binary_at(const mdsi_dxf_cursor *cursor, int code, const char *start,
                                const char **next) {
    /* From "Group Code Value Types" in Autodesk's reference. A size of 0 is given by a first byte.
     */
    static const struct {
        short first, last, size;
        bool real;
    } ranges[] = {{10, 59, 8, true},      {60, 79, 2, false},    {90, 99, 4, false},
                  {110, 149, 8, true},    {160, 169, 8, false},  {170, 179, 2, false},
                  {210, 239, 8, true},    {270, 289, 2, false},  {290, 299, 1, false},
                  {310, 319, 0, false},   {370, 389, 2, false},  {400, 409, 2, false},
                  {420, 429, 4, false},   {440, 459, 4, false},  {460, 469, 8, true},
                  {1004, 1004, 0, false}, {1010, 1059, 8, true}, {1060, 1070, 2, false},
                  {1071, 1071, 4, false}};
    for (size_t i = 0; i < MDSI_COUNT(ranges) && code >= ranges[i].first; i++) {
        if (code <= ranges[i].last) {
            const size_t size = ranges[i].size ? (size_t)ranges[i].size : 1U + (uint8_t)*start;
            const mdsi_dxf_type type = ranges[i].real ? MDSI_DXF_REAL : MDSI_DXF_INTEGER;
            *next = size <= (size_t)(cursor->end - start) ? start + size : NULL;
            return (mdsi_dxf_value){start, size, ranges[i].size ? type : MDSI_DXF_TEXT};
        }
    }
    return line_at(cursor, start, next);
}

mdsi_dxf_value mdsi_dxf_value_at(const mdsi_dxf_cursor *cursor, int code, const char *start) {
    const char *next = NULL;
    return cursor->code_size ? binary_at(cursor, code, start, &next)
                             : line_at(cursor, start, &next);
}

static bool take_binary_group(mdsi_dxf_cursor *cursor) {
    const bool marked = cursor->code_size == 1 && (uint8_t)*cursor->next == LONG_CODE_FOLLOWS;
    const size_t size = marked ? 3 : (size_t)cursor->code_size;
    cursor->value = (mdsi_dxf_value){0};
    if (size >= (size_t)(cursor->end - cursor->next)) {
        return false;
    }
    cursor->code = (int)little_endian(cursor->next + marked, size - marked);
    cursor->line += 2;
    if (cursor->code > LAST_CODE) {
        cursor->value = (mdsi_dxf_value){cursor->next + marked, 2, MDSI_DXF_INTEGER};
        return false;
    }
    const char *next = NULL;
    cursor->start = cursor->next + size;
    const mdsi_dxf_value value = binary_at(cursor, cursor->code, cursor->start, &next);
    if (next) {
        cursor->value = value;
        cursor->next = next;
    }
    return next != NULL;
}

static inline bool take_line(mdsi_dxf_cursor *cursor) {
    if (cursor->next == cursor->end) {
        cursor->value = (mdsi_dxf_value){0};
        return false;
    }
    cursor->start = cursor->next;
    cursor->value = line_at(cursor, cursor->next, &cursor->next);
    cursor->line++;
    return true;
}

static int code_of(mdsi_dxf_value value) {
    int code = 0;
    for (size_t i = 0; i < value.length; i++) {
        if (i >= 4 || value.text[i] < '0' || value.text[i] > '9') {
            return -1;
        }
        code = 10 * code + (value.text[i] - '0');
    }
    return code;
}

static bool take_ascii_group(mdsi_dxf_cursor *cursor) {
    do {
        if (!take_line(cursor)) {
            return false;
        }
    } while (cursor->value.length == 0);
    cursor->code = code_of(cursor->value);
    return cursor->code >= 0 && take_line(cursor);
}

bool mdsi_dxf_next(mdsi_dxf_cursor *cursor) {
    while (cursor->code >= 0 && cursor->next &&
           (cursor->code_size ? take_binary_group(cursor) : take_ascii_group(cursor))) {
        if (cursor->code != COMMENT) {
            return true;
        }
    }
    cursor->code = -1;
    return false;
}

mdsi_dxf_value mdsi_dxf_verbatim(const mdsi_dxf_cursor *cursor) {
    const char *stop = cursor->value.text + cursor->value.length;
    while (stop < cursor->end && *stop == ' ') {
        stop++;
    }
    const char *start = cursor->start;
    while (cursor->value.length == 0 && stop > start && stop[-1] != ' ') {
        stop--;
    }
    return (mdsi_dxf_value){.text = start, .length = (size_t)(stop - start)};
}

static double binary_number(mdsi_dxf_value value) {
    const uint64_t bits = little_endian(value.text, value.length);
    if (value.type == MDSI_DXF_REAL) {
        double number = 0;
        memcpy(&number, &bits, sizeof number);
        return number;
    }
    const bool negative = value.length > 1 && (uint8_t)value.text[value.length - 1] >= 0x80;
    return (double)bits - (negative ? ldexp(1, 8 * (int)value.length) : 0);
}

/* Programs that print in their user's locale write a comma, but never group the digits. */
static bool parse_with_comma(mdsi_dxf_value value, double *number) {
    char text[400] = "";
    char *comma = value.length < sizeof text
                      ? memchr(memcpy(text, value.text, value.length), ',', value.length)
                      : NULL;
    if (comma) {
        *comma = '.';
    }
    return comma && mdsi_real_parse(text, number) == text + value.length;
}

bool mdsi_dxf_parse(mdsi_dxf_value value, double *number) {
    if (value.type != MDSI_DXF_TEXT) {
        *number = binary_number(value);
    } else if (value.length == 0 ||
               (mdsi_real_parse(value.text, number) != value.text + value.length &&
                !parse_with_comma(value, number))) {
        return false;
    }
    return fabs(*number) <= MDSI_HUGE;
}

const char *mdsi_dxf_quote(mdsi_dxf_value value, char text[MDSI_DXF_QUOTE_SIZE]) {
    if (value.type != MDSI_DXF_TEXT) {
        mdsi_print(text, MDSI_DXF_QUOTE_SIZE, "%g", binary_number(value));
    } else {
        const size_t length =
            value.length < MDSI_DXF_QUOTE_SIZE ? value.length : MDSI_DXF_QUOTE_SIZE;
        mdsi_print(text, MDSI_DXF_QUOTE_SIZE, "%.*s", (int)length, length ? value.text : "");
    }
    return text;
}
