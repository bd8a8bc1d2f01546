/* A line on the terminal that says how far a long job has come. */
#include "cli.h"
#include "system.h"

enum { PATIENCE_MILLISECONDS = 500, REFRESH_MILLISECONDS = 100 };

/* There is one terminal. The lock on messages guards these. */
static int64_t due;
static int shown_width;

void cli_hide_progress(void) {
    cli_lock_messages();
    if (shown_width > 0) {
        (void)fprintf(stderr, "\r%*s\r", shown_width, "");
        (void)fflush(stderr);
        shown_width = 0;
    }
    cli_unlock_messages();
}

static bool show(void *context, const char *stage, double done) {
    (void)context;
    const int64_t now = cli_milliseconds();
    cli_lock_messages();
    if (now >= due) {
        due = now + REFRESH_MILLISECONDS;
        cli_hide_progress();
        shown_width = fprintf(stderr, "%s %d%%", stage, (int)(100 * done));
        (void)fflush(stderr);
    }
    cli_unlock_messages();
    return true;
}

void cli_show_progress(const cli_arguments *arguments, mds_options *options) {
    if (!arguments->quiet && cli_messages_reach_a_terminal()) {
        due = cli_milliseconds() + PATIENCE_MILLISECONDS;
        options->on_progress = show;
    }
}
