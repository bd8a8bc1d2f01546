/* A buffered stream to a file or to memory, gzipped or not. Writing cannot fail: the first error
 * is kept, later bytes are dropped, and mdsi_output_commit reports it. */
#ifndef MDSI_OUTPUT_H
#define MDSI_OUTPUT_H

#include <mdspline/base.h>
#include <string.h>

/* The most that mdsi_output_reserve gives at once. */
#define MDSI_OUTPUT_CHUNK 4096

typedef struct mdsi_output {
    char *cursor;
    char *limit;
    struct mdsi_sink *sink;
} mdsi_output;

/* A NULL path writes to memory, and "-" to standard output. A regular file is untouched until the
 * commit. After a failure there is nothing to free. */
mds_status mdsi_output_open(mdsi_output *output, const char *path, bool gzip, mds_error *error);

/* Finishes the stream and puts the file in place. For memory, `*bytes` (NUL-terminated, for free)
 * and `*size` get the result; otherwise they may be NULL. */
mds_status mdsi_output_commit(mdsi_output *output, char **bytes, size_t *size, mds_error *error);

/* Always called last. Drops whatever was not committed. */
void mdsi_output_free(mdsi_output *output);

void mdsi_output_flush(mdsi_output *output);
void mdsi_output_bytes(mdsi_output *output, const void *bytes, size_t size);

/* Room for `size` bytes: write there, then set `output->cursor` past what was written. */
static inline char *mdsi_output_reserve(mdsi_output *output, size_t size) {
    if ((size_t)(output->limit - output->cursor) < size) {
        mdsi_output_flush(output);
    }
    return output->cursor;
}

static inline void mdsi_output_char(mdsi_output *output, char c) {
    *mdsi_output_reserve(output, 1) = c;
    output->cursor++;
}

static inline void mdsi_output_text(mdsi_output *output, const char *text) {
    mdsi_output_bytes(output, text, strlen(text));
}

/* As mds_number_format, mdsi_real_format and mdsi_integer_format. */
void mdsi_output_number(mdsi_output *output, double value);
void mdsi_output_real(mdsi_output *output, double value);
void mdsi_output_integer(mdsi_output *output, int64_t value);

#endif
