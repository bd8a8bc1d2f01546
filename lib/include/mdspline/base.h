/* Status codes, errors and the version.
 *
 * Rules for the whole library: inputs are const; a result is newly owned by the caller and is
 * NULL after a failure; `error` may be NULL; indices count from 0; objects that are only read may
 * be shared between threads. The library never prints, exits or depends on the locale.
 *
 * Values are checked, but pointers are trusted: none may be NULL unless its comment says so. The
 * functions that free, and those that look up a name, take NULL. */
#ifndef MDSPLINE_BASE_H
#define MDSPLINE_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MDS_VERSION "0.1.0"
#define MDS_MAX_DEGREE 32

#if defined(__GNUC__)
#define MDS_VISIBLE __attribute__((visibility("default")))
#else
#define MDS_VISIBLE
#endif

#ifdef __cplusplus
#define MDS_API extern "C" MDS_VISIBLE
#else
#define MDS_API extern MDS_VISIBLE
#endif

/* The start of a struct that may grow: its `size`, and zeros. */
#ifdef __cplusplus
extern "C++" template <typename T> T mds_sized() {
    T value = T();
    value.size = sizeof value;
    return value;
}
#define MDS_SIZED(type) mds_sized<type>()
#else
#define MDS_SIZED(type) \
    { .size = sizeof(type) }
#endif

typedef enum mds_status {
    MDS_OK = 0,
    MDS_ERROR_ARGUMENT,    /* the call's arguments break its contract */
    MDS_ERROR_INPUT,       /* a file is malformed */
    MDS_ERROR_UNSUPPORTED, /* well formed, but not something this release can do */
    MDS_ERROR_LIMIT,       /* too large, too deep, or a tolerance too fine */
    MDS_ERROR_MEMORY,
    MDS_ERROR_IO,
    MDS_ERROR_STRICT,   /* a warning, under the option `strict` */
    MDS_ERROR_CANCELLED /* by the option `on_progress` */
} mds_status;

typedef struct mds_error {
    mds_status status;
    const char *file; /* the caller's own path argument that is at fault, or NULL */
    size_t line;      /* from 1; 0 if there is none */
    size_t offset;    /* in bytes from 1, for binary files; 0 if there is none */
    char message[512];
} mds_error;

/* The release that is linked, which may be newer than MDS_VERSION. */
MDS_API const char *mds_version(void);

/* Frees a plain buffer or string that the library returned. */
MDS_API void mds_free(void *buffer);

#endif
