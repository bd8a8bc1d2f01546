/* Reading and writing descriptors, and the failures of the operating system as errors. This,
 * destination.h, parallel.h and storage.h are all that a port has to supply: see posix/. */
#ifndef MDSI_SYSTEM_H
#define MDSI_SYSTEM_H

#include <errno.h>
#include <mdspline/base.h>

/* Sets the message "cannot VERB: what errno `code` means", and blames `path`. */
void mdsi_system_error(mds_error *error, mds_status status, int code, const char *verb,
                       const char *path);

static inline mds_status mdsi_system_fail(mds_error *error, int code, const char *verb,
                                          const char *path) {
    const mds_status status = code == ENOMEM ? MDS_ERROR_MEMORY : MDS_ERROR_IO;
    mdsi_system_error(error, status, code, verb, path);
    return status;
}

/* 0, or an errno code: EISDIR for a folder. "-" is standard input. `*size` is 0 unless it is a
 * regular file. */
int mdsi_open_input(const char *path, int *descriptor, uint64_t *size);

/* Takes -1 too. */
void mdsi_close(int descriptor);

/* 0, or an errno code. Goes on after a signal or a short write. */
int mdsi_write_all(int descriptor, const char *bytes, size_t size);

/* As read(), but goes on after a signal. */
ptrdiff_t mdsi_read_some(int descriptor, char *bytes, size_t size);

#endif
