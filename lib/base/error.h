/* Failing, and the one way to clean up: a function that owns memory sets it up, calls a worker
 * that returns early through MDSI_CHECK, and frees it. */
#ifndef MDSI_ERROR_H
#define MDSI_ERROR_H

#include <mdspline/base.h>
#include <stdarg.h>

#define MDSI_PRINTF(format_index, first) __attribute__((format(printf, format_index, first)))

/* Returns from the calling function if `call` fails. */
#define MDSI_CHECK(call) \
    do { \
        const mds_status checked_ = (call); \
        if (checked_ != MDS_OK) { \
            return checked_; \
        } \
    } while (0)

/* These fill `error`, if there is one, and give `status`. They are macros so that the compiler and
 * the analyser see which status comes back. */
#define mdsi_fail(error, status, ...) \
    (mdsi_error_set(error, status, 0, __VA_ARGS__), (mds_status)(status))
#define mdsi_fail_at(error, status, line, ...) \
    (mdsi_error_set(error, status, line, __VA_ARGS__), (mds_status)(status))
#define mdsi_no_memory(error) mdsi_fail(error, MDS_ERROR_MEMORY, "out of memory")

void mdsi_error_set(mds_error *error, mds_status status, size_t line, const char *format, ...)
    MDSI_PRINTF(4, 5);

/* Turns a failure of the core into one of the file being read: puts the line and "PREFIX: " on it,
 * and makes MDS_ERROR_ARGUMENT an MDS_ERROR_INPUT. MDS_OK passes through. `prefix` may be NULL. */
mds_status mdsi_locate(mds_error *error, mds_status status, size_t line, const char *prefix);

/* snprintf in the C locale, for messages. Never cuts a UTF-8 character in two. */
void mdsi_print(char *text, size_t size, const char *format, ...) MDSI_PRINTF(3, 4);
void mdsi_vprint(char *text, size_t size, const char *format, va_list arguments) MDSI_PRINTF(3, 0);

#endif
