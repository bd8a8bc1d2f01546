/* Bytes that are read a part at a time, from any thread: a file that need not fit in memory, or a
 * buffer. Start from MDSI_NO_STORAGE, and close it whatever happens. */
#ifndef MDSI_STORAGE_H
#define MDSI_STORAGE_H

#include "formats/common/io/input.h"

typedef struct mdsi_storage {
    int descriptor;    /* or -1, for: */
    const char *bytes; /* borrowed, unless they are those of `whole` */
    uint64_t size;
    mdsi_input whole;
} mdsi_storage;

#define MDSI_NO_STORAGE ((mdsi_storage){.descriptor = -1})

/* Whether the path is a regular file, which can be read more than once. */
bool mdsi_regular_size(const char *path, uint64_t *size);

/* A pipe or a gzipped file is read whole, as by mdsi_input_from_file. */
mds_status mdsi_storage_open(mdsi_storage *store, const char *path, size_t max_bytes,
                             mds_error *error);

/* An empty file with no name, if possible on the disk where `output` will be. */
mds_status mdsi_storage_create(mdsi_storage *store, const char *output, mds_error *error);
mds_status mdsi_storage_append(mdsi_storage *store, const void *bytes, size_t size,
                               mds_error *error);

/* The part must lie within the size. */
mds_status mdsi_storage_read(const mdsi_storage *store, uint64_t offset, size_t size, void *bytes,
                             mds_error *error);
void mdsi_storage_close(mdsi_storage *store);

#endif
