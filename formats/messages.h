/* Notes and warnings on their way to the caller. */
#ifndef MDSI_MESSAGES_H
#define MDSI_MESSAGES_H

#include "lib/base/error.h"
#include <mdspline/options.h>

/* Start from {options}. */
typedef struct mdsi_messages {
    const mds_options *options;
    size_t warning_count;
    bool flooded;
    mds_error first_warning;
} mdsi_messages;

/* A note is a short phrase that can stand in the summary line: "96 dpi assumed". */
void mdsi_note(mdsi_messages *messages, const char *format, ...) MDSI_PRINTF(2, 3);

/* `line` may be 0. Past a few dozen, warnings are no longer passed on. */
void mdsi_warn(mdsi_messages *messages, size_t line, const char *format, ...) MDSI_PRINTF(3, 4);

/* MDS_ERROR_STRICT if there was a warning and the options are strict. */
mds_status mdsi_messages_verdict(const mdsi_messages *messages, mds_error *error);

/* Tells the caller how far a stage has come; MDS_ERROR_CANCELLED if it wants no more. Only the
 * thread of the library call may do so. */
mds_status mdsi_progress(const mds_options *options, const char *stage, double done,
                         mds_error *error);

/* Counts what is left out, by kind. Zeroed is empty; it owns no memory. */
typedef struct mdsi_tally {
    struct {
        char kind[48];
        size_t count;
    } rows[16];
    size_t row_count;
    size_t others;
} mdsi_tally;

void mdsi_tally_add(mdsi_tally *tally, const char *kind, size_t count);

/* Warns "left out 3 TEXT, 1 IMAGE: ADVICE", unless the tally is empty. */
void mdsi_tally_warn(const mdsi_tally *tally, mdsi_messages *messages, const char *advice);

#endif
