/* Inputs in UTF-16 and UTF-32, and byte-order marks. */
#include "formats/common/io/input.h"

#include "formats/common/text/text.h"
#include "lib/base/error.h"
#include "lib/base/memory.h"
#include <stdlib.h>
#include <string.h>

#define BYTE_ORDER_MARK 0xFEFF

typedef struct wide_encoding {
    size_t width;
    bool big_endian;
} wide_encoding;

static uint32_t unit_at(const char *bytes, wide_encoding encoding) {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.width; i++) {
        unit = unit << 8 | (unsigned char)bytes[encoding.big_endian ? i : encoding.width - 1 - i];
    }
    return unit;
}

/* Without a mark, every text format that we read begins with two ASCII characters. */
static bool is_encoded(const mdsi_input *input, wide_encoding encoding) {
    const uint32_t first = unit_at(input->bytes, encoding);
    const uint32_t second = unit_at(input->bytes + encoding.width, encoding);
    return input->size >= encoding.width &&
           (first == BYTE_ORDER_MARK ||
            (first >= '\t' && first <= '~' && second >= '\t' && second <= '~'));
}

/* Returns the length in UTF-8, and writes it unless `text` is NULL. */
static size_t transcode(const mdsi_input *input, wide_encoding encoding, char *text) {
    const size_t width = encoding.width;
    size_t length = 0;
    size_t at = unit_at(input->bytes, encoding) == BYTE_ORDER_MARK ? width : 0;
    for (; at < input->size; at += width) {
        uint32_t code = unit_at(input->bytes + at, encoding);
        const uint32_t pair =
            width == 2 ? mdsi_surrogate_pair(code, unit_at(input->bytes + at + width, encoding))
                       : 0;
        if (pair) {
            code = pair;
            at += width;
        }
        char counted[4];
        length += mdsi_utf8_put(code, text ? text + length : counted);
    }
    return length;
}

static mds_status decode_wide(mdsi_input *input, wide_encoding encoding, mds_error *error) {
    if (input->size % encoding.width != 0) {
        return mdsi_fail(error, MDS_ERROR_INPUT, "the UTF-%zu text ends within a character",
                         8 * encoding.width);
    }
    const size_t length = transcode(input, encoding, NULL);
    char *text = calloc(length + MDSI_INPUT_PADDING, 1);
    if (!text) {
        return mdsi_no_memory(error);
    }
    transcode(input, encoding, text);
    free(input->bytes);
    *input = (mdsi_input){text, length, true};
    return MDS_OK;
}

mds_status mdsi_input_decode(mdsi_input *input, mds_error *error) {
    /* The wider come first, because their marks begin with those of UTF-16. */
    static const wide_encoding encodings[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < MDSI_COUNT(encodings); i++) {
        if (is_encoded(input, encodings[i])) {
            return decode_wide(input, encodings[i], error);
        }
    }
    if (memcmp(input->bytes, "\xEF\xBB\xBF", 3) == 0) {
        input->size -= 3;
        memmove(input->bytes, input->bytes + 3, input->size + MDSI_INPUT_PADDING);
        input->unicode = true;
    }
    return MDS_OK;
}
