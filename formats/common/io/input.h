/* The bytes of one input, in memory. */
#ifndef MDSI_INPUT_H
#define MDSI_INPUT_H

#include <mdspline/base.h>

#define MDSI_INPUT_PADDING 32

typedef struct mdsi_input {
    char *bytes; /* owned; a reader may write on them; MDSI_INPUT_PADDING NULs follow */
    size_t size;
    bool
        unicode; /* a byte-order mark or UTF-16/32 was found: this is UTF-8, whatever it declares */
} mdsi_input;

/* Both undo gzip, and refuse more than `max_bytes` before holding them. "-" is standard input.
 * After a failure there is nothing to free. */
mds_status mdsi_input_from_file(const char *path, size_t max_bytes, mdsi_input *input,
                                mds_error *error);
mds_status mdsi_input_from_memory(const void *bytes, size_t size, size_t max_bytes,
                                  mdsi_input *input, mds_error *error);

/* Drops a byte-order mark, and turns UTF-16 and UTF-32, marked or not, into UTF-8. */
mds_status mdsi_input_decode(mdsi_input *input, mds_error *error);

/* The line, from 1, that holds `position`. It counts from the start: use it for messages only. */
size_t mdsi_input_line(const mdsi_input *input, const char *position);

void mdsi_input_free(mdsi_input *input);

#endif
