/* What a batch says: warnings in the order of the inputs, then notes, failures and a summary. */
#include "batch.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct cli_message {
    struct cli_message *next;
    mds_severity severity;
    size_t line;
    char text[];
} cli_message;

void cli_outcome_keep(void *outcome, mds_severity severity, size_t line, const char *text) {
    cli_outcome *owner = outcome;
    const size_t size = strlen(text) + 1;
    cli_message *message = malloc(sizeof *message + size);
    if (!message) {
        owner->failed = true;
        return;
    }
    *message = (cli_message){.severity = severity, .line = line};
    memcpy(message->text, text, size);
    *(owner->last ? &owner->last->next : &owner->messages) = message;
    owner->last = message;
    owner->warned |= severity == MDS_WARNING;
}

void cli_outcome_move_messages(cli_outcome *from, cli_outcome *to) {
    to->messages = from->messages;
    to->last = from->last;
    to->warned = from->warned;
    to->failed = from->failed;
    *from = (cli_outcome){0};
}

void cli_outcome_fail(cli_outcome *outcome, const mds_error *error) {
    outcome->failed = true;
    outcome->error = malloc(sizeof *error);
    if (outcome->error) {
        *outcome->error = *error;
    }
}

void cli_outcome_cannot_open(cli_outcome *outcome, const cli_task *task) {
    mds_error error = {.status = MDS_ERROR_IO};
    char cause[128] = "";
    cli_describe_trouble(task->trouble, cause, sizeof cause);
    (void)snprintf(error.message, sizeof error.message, "cannot open: %s", cause);
    cli_outcome_fail(outcome, &error);
}

/* Messages are of one kind if they differ only in their numbers, and in the plurals of those. */
static const char *next_letter(const char *text) {
    while (*text && (!isalpha((unsigned char)*text) || *text == 's')) {
        text++;
    }
    return text;
}

static bool same_kind(const char *a, const char *b) {
    for (a = next_letter(a), b = next_letter(b); *a && *a == *b;) {
        a = next_letter(a + 1);
        b = next_letter(b + 1);
    }
    return *a == *b;
}

/* True if it keeps the message. A note for which there is no room is said at once. */
static bool count_kind(cli_kinds *kinds, const char *file, cli_message *message) {
    size_t row = 0;
    while (row < kinds->count && !same_kind(kinds->rows[row].first->text, message->text)) {
        row++;
    }
    if (row < kinds->count) {
        kinds->rows[row].count++;
    } else if (row < sizeof kinds->rows / sizeof kinds->rows[0]) {
        kinds->rows[row].first = message;
        kinds->rows[row].file = file;
        kinds->rows[kinds->count++].count = 1;
        return true;
    } else if (message->severity == MDS_NOTE) {
        cli_say(CLI_DONE, "%s: %s", file, message->text);
    }
    return false;
}

static void count_report(cli_tally *tally, const mds_report *report) {
    tally->converted++;
    tally->curves += report->curves;
    tally->points_before += report->control_points_before;
    tally->points_after += report->control_points_after;
    if (report->bound * mds_unit_factor(report->unit, tally->unit) > tally->bound) {
        tally->bound = report->bound;
        tally->unit = report->unit;
    }
}

void cli_outcome_tell(cli_outcome *outcome, const cli_arguments *arguments, const char *file,
                      cli_tally *tally) {
    cli_log log;
    const mds_options printing = cli_log_start(&log, arguments, file);
    while (outcome->messages) {
        cli_message *message = outcome->messages;
        outcome->messages = message->next;
        if (message->severity == MDS_WARNING) {
            printing.on_message(printing.message_context, MDS_WARNING, message->line,
                                message->text);
        }
        const bool note = message->severity == MDS_NOTE;
        if (!outcome->failed && !arguments->quiet && (note || tally->sums_warnings)) {
            if (count_kind(note ? &tally->notes : &tally->warnings, file, message)) {
                continue;
            }
        }
        free(message);
    }
    if (outcome->failed) {
        tally->failed++;
    } else {
        tally->warned += outcome->warned;
        count_report(tally, &outcome->report);
    }
}

static const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

static void print_summary(const cli_tally *tally, const cli_plan *plan, const char *verb) {
    if (plan->other_files > 0) {
        cli_say(CLI_DONE, "passed over %zu file%s: hidden, or not named like a drawing",
                plan->other_files, plural(plan->other_files));
    }
    if (plan->linked_folders > 0) {
        cli_say(CLI_DONE, "passed over %zu link%s to a folder: name one to take it in",
                plan->linked_folders, plural(plan->linked_folders));
    }
    char accuracy[CLI_ACCURACY_SIZE];
    cli_accuracy(tally->bound, tally->unit, accuracy);
    cli_say(CLI_DONE, "%zu file%s %s, %zu failed: %zu curve%s, %zu -> %zu control points, %s",
            tally->converted, plural(tally->converted), verb, tally->failed, tally->curves,
            plural(tally->curves), tally->points_before, tally->points_after, accuracy);
}

/* Frees their messages. */
static void print_kinds(cli_kinds *kinds, const char *indent) {
    for (size_t row = 0; row < kinds->count; row++) {
        const size_t more = kinds->rows[row].count - 1;
        char likewise[64] = "";
        if (more > 0) {
            (void)snprintf(likewise, sizeof likewise, " (likewise in %zu more file%s)", more,
                           plural(more));
        }
        cli_say(CLI_DONE, "%s%s: %s%s", indent, kinds->rows[row].file, kinds->rows[row].first->text,
                likewise);
        free(kinds->rows[row].first);
    }
}

void cli_tally_finish(cli_tally *tally, const cli_plan *plan, cli_outcome *outcomes,
                      const char *verb) {
    print_kinds(&tally->notes, "");
    if (tally->warnings.count > 0) {
        cli_say(CLI_DONE,
                "something was left out or repaired in %zu file%s, so keep the original%s:",
                tally->warned, plural(tally->warned), plural(tally->warned));
    }
    print_kinds(&tally->warnings, "  ");
    static const mds_error no_memory = {.status = MDS_ERROR_MEMORY, .message = "out of memory"};
    for (size_t i = 0; i < plan->count; i++) {
        if (outcomes[i].failed) {
            cli_error(plan->tasks[i].input, outcomes[i].error ? outcomes[i].error : &no_memory);
            free(outcomes[i].error);
        }
    }
    if (verb) {
        print_summary(tally, plan, verb);
    }
}
