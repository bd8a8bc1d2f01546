/* Errors, warnings and the summary line, on standard error. */
#include "cli.h"
#include "system.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

enum { LINE_SIZE = 8192 };

int cli_say(int status, const char *format, ...) {
    char line[LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    cli_lock_messages();
    cli_hide_progress();
    (void)fputs("mdspline: ", stderr);
    cli_put_text(stderr, line);
    (void)fputc('\n', stderr);
    cli_unlock_messages();
    return status;
}

static void say_at(const char *file, size_t line, const char *kind, const char *message) {
    char place[32] = "";
    if (line > 0) {
        (void)snprintf(place, sizeof place, ":%zu", line);
    }
    cli_say(CLI_DONE, "%s%s%s%s%s", file ? file : "", place, file ? ": " : "", kind, message);
}

int cli_error(const char *file, const mds_error *error) {
    char byte[40] = "";
    if (error->offset > 0 && error->line == 0) {
        (void)snprintf(byte, sizeof byte, "byte %zu: ", error->offset);
    }
    say_at(error->file ? error->file : file, error->line, byte, error->message);
    return CLI_FAILED;
}

int cli_checked(mds_status status, const mds_error *error) {
    return status == MDS_OK ? CLI_DONE : cli_file_error(NULL, error);
}

static void on_message(void *context, mds_severity severity, size_t line, const char *message) {
    cli_log *log = context;
    const size_t length = strlen(log->notes);
    if (severity == MDS_NOTE && length + 2 + strlen(message) < sizeof log->notes) {
        (void)snprintf(log->notes + length, sizeof log->notes - length, "; %s", message);
    } else if (!log->quiet) {
        say_at(log->file, line, severity == MDS_NOTE ? "" : "warning: ", message);
    }
}

mds_options cli_log_start(cli_log *log, const cli_arguments *arguments, const char *file) {
    *log = (cli_log){.file = file, .quiet = arguments->quiet};
    mds_options options = arguments->options;
    options.on_message = on_message;
    options.message_context = log;
    return options;
}

void cli_log_notes(const cli_log *log) {
    cli_hide_progress();
    if (!log->quiet && log->notes[0]) {
        say_at(log->file, 0, "", log->notes + 2);
    }
}

double cli_round_up(double value, int digits) {
    const double step = pow(10, floor(log10(value)) - digits + 1);
    return step > 0 ? ceil(value / step * (1 - 1e-14)) * step : value;
}

void cli_accuracy(double bound, mds_unit unit, char text[CLI_ACCURACY_SIZE]) {
    const char *name = mds_unit_name(unit);
    if (bound > 0) {
        (void)snprintf(text, CLI_ACCURACY_SIZE, "error at most %.6g%s%s", cli_round_up(bound, 6),
                       *name ? " " : "", name);
    } else {
        (void)snprintf(text, CLI_ACCURACY_SIZE, "exact");
    }
}

void cli_summary(const cli_log *log, const char *output, const mds_report *report) {
    if (log->quiet) {
        return;
    }
    const char *unit = mds_unit_name(report->unit);
    const char *space = *unit ? " " : "";
    char error[CLI_ACCURACY_SIZE];
    cli_accuracy(report->bound, report->unit, error);
    char depth[32] = "";
    if (report->max[2] > report->min[2]) {
        (void)snprintf(depth, sizeof depth, " x %.6g", report->max[2] - report->min[2]);
    }
    char sliver[96] = "";
    if (report->sliver > 0) {
        (void)snprintf(sliver, sizeof sliver,
                       "; --tolerance %.2g%s would absorb the tiny closing edges",
                       cli_round_up(1.25 * report->sliver, 1), unit);
    }
    cli_say(CLI_DONE, "%s: %zu curve%s, %zu -> %zu control points, %s, %.6g x %.6g%s%s%s%s%s",
            output, report->curves, report->curves == 1 ? "" : "s", report->control_points_before,
            report->control_points_after, error, report->max[0] - report->min[0],
            report->max[1] - report->min[1], depth, space, unit, log->notes, sliver);
}
