#include "formats/messages.h"

#include "lib/base/memory.h"
#include <string.h>

enum { MAX_WARNINGS = 40 };

static void pass_on(const mdsi_messages *messages, mds_severity severity, size_t line,
                    const char *text) {
    const mds_options *options = messages->options;
    if (options && options->on_message) {
        options->on_message(options->message_context, severity, line, text);
    }
}

void mdsi_note(mdsi_messages *messages, const char *format, ...) {
    char text[sizeof messages->first_warning.message];
    va_list arguments;
    va_start(arguments, format);
    mdsi_vprint(text, sizeof text, format, arguments);
    va_end(arguments);
    pass_on(messages, MDS_NOTE, 0, text);
}

void mdsi_warn(mdsi_messages *messages, size_t line, const char *format, ...) {
    /* A warning about the whole file is never one of a flood, and must not drown in one. */
    if (line > 0 && messages->warning_count >= MAX_WARNINGS) {
        if (!messages->flooded) {
            pass_on(messages, MDS_WARNING, line,
                    "more warnings follow from here, and are not shown");
        }
        messages->flooded = true;
        return;
    }
    char text[sizeof messages->first_warning.message];
    va_list arguments;
    va_start(arguments, format);
    mdsi_vprint(text, sizeof text, format, arguments);
    va_end(arguments);
    if (messages->warning_count++ == 0) {
        mdsi_error_set(&messages->first_warning, MDS_ERROR_STRICT, line, "stopped by --strict: %s",
                       text);
    }
    pass_on(messages, MDS_WARNING, line, text);
}

mds_status mdsi_messages_verdict(const mdsi_messages *messages, mds_error *error) {
    if (messages->warning_count == 0 || !messages->options || !messages->options->strict) {
        return MDS_OK;
    }
    if (error) {
        *error = messages->first_warning;
    }
    return MDS_ERROR_STRICT;
}

mds_status mdsi_progress(const mds_options *options, const char *stage, double done,
                         mds_error *error) {
    if (options->on_progress && !options->on_progress(options->progress_context, stage, done)) {
        return mdsi_fail(error, MDS_ERROR_CANCELLED, "cancelled while %s", stage);
    }
    return MDS_OK;
}

void mdsi_tally_add(mdsi_tally *tally, const char *kind, size_t count) {
    if (count == 0) {
        return;
    }
    size_t row = 0;
    /* A long kind is stored cut short, at a character's edge. */
    while (row < tally->row_count &&
           strncmp(tally->rows[row].kind, kind, sizeof tally->rows[row].kind - 5) != 0) {
        row++;
    }
    if (row == MDSI_COUNT(tally->rows)) {
        tally->others += count;
        return;
    }
    if (row == tally->row_count) {
        mdsi_print(tally->rows[tally->row_count++].kind, sizeof tally->rows[row].kind, "%s", kind);
    }
    tally->rows[row].count += count;
}

void mdsi_tally_warn(const mdsi_tally *tally, mdsi_messages *messages, const char *advice) {
    char list[320] = "";
    size_t others = tally->others;
    for (size_t row = 0; row < tally->row_count; row++) {
        const size_t length = strlen(list);
        if (length + 100 > sizeof list) {
            others += tally->rows[row].count;
        } else {
            mdsi_print(list + length, sizeof list - length, "%s%zu %s", row ? ", " : "",
                       tally->rows[row].count, tally->rows[row].kind);
        }
    }
    if (others > 0) {
        mdsi_print(list + strlen(list), sizeof list - strlen(list), " and %zu more", others);
    }
    if (tally->row_count > 0) {
        mdsi_warn(messages, 0, "left out %s: %s", list, advice);
    }
}
