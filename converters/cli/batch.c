/* Running a plan on all threads, as for convert IN... --to FORMAT --out-dir DIR. */
#include "batch.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum { PROGRESS_MILLISECONDS = 100 };

struct cli_batch_run {
    const cli_arguments *arguments;
    const cli_plan *plan;
    const cli_work *work;
    cli_outcome *outcomes;
    int jobs_a_file;
    bool shows_progress;
    atomic_size_t next_part;

    /* The lock on messages guards what follows, and each outcome's `done`. */
    size_t finished, told;
    cli_tally tally;
    int64_t shown_at;
    int shown_width;
};

/* Makes the folder that is the first `length` bytes of `path`, and those above it. Returns 0 or an
 * errno code. */
static int make_folder(char *path, size_t length) {
    const char cut = path[length];
    path[length] = '\0';
    int code = cli_make_folder(path);
    const char *slash = strrchr(path, '/');
    if (code == ENOENT && slash && slash > path) {
        code = make_folder(path, (size_t)(slash - path));
        code = code != 0 ? code : cli_make_folder(path);
    }
    const cli_file_kind kind = code != 0 ? cli_look_at(path, true).kind : CLI_MISSING;
    if (kind != CLI_MISSING) {
        code = kind == CLI_FOLDER ? 0 : ENOTDIR;
    }
    path[length] = cut;
    return code;
}

/* Before the threads start, so that a folder and a file never race for a name. Below the top, a
 * folder that cannot be made fails the files that belong in it. */
static int make_folders(const cli_plan *plan, const char *top) {
    const char *last = NULL;
    size_t last_length = 0;
    for (size_t i = 0; i < plan->count; i++) {
        char *output = plan->tasks[i].output;
        if (!output) {
            continue;
        }
        const int code = last ? 0 : make_folder(output, strlen(top));
        if (code != 0) {
            return cli_fail("%s: cannot make the folder: %s", top, strerror(code));
        }
        const size_t length = (size_t)(strrchr(output, '/') - output);
        if (!last || length != last_length || memcmp(last, output, length) != 0) {
            (void)make_folder(output, length);
        }
        last = output;
        last_length = length;
    }
    return CLI_DONE;
}

static void hide_progress(cli_batch_run *work) {
    if (work->shown_width > 0) {
        (void)fprintf(stderr, "\r%*s\r", work->shown_width, "");
        work->shown_width = 0;
    }
}

static void show_progress(cli_batch_run *work) {
    const int64_t now = cli_milliseconds();
    if (work->shown_width == 0 || now - work->shown_at >= PROGRESS_MILLISECONDS) {
        work->shown_at = now;
        work->shown_width = fprintf(stderr, "\r%zu of %zu files (%zu%%)", work->finished,
                                    work->plan->count, 100 * work->finished / work->plan->count);
    }
}

/* Outcomes are told in the order of the plan, however the threads overtake each other. */
static void tell_outcomes(cli_batch_run *work) {
    for (; work->told < work->plan->count && work->outcomes[work->told].done; work->told++) {
        cli_outcome *outcome = &work->outcomes[work->told];
        if (outcome->warned) {
            hide_progress(work);
        }
        cli_outcome_tell(outcome, work->arguments, work->plan->tasks[work->told].input,
                         &work->tally);
    }
}

mds_options cli_task_start(cli_batch_run *batch, size_t task, mds_report **report) {
    if (batch->shows_progress) {
        cli_lock_messages();
        show_progress(batch);
        cli_unlock_messages();
    }
    cli_outcome *outcome = &batch->outcomes[task];
    mds_options options = batch->arguments->options;
    options.on_message = cli_outcome_keep;
    options.message_context = outcome;
    options.jobs = batch->jobs_a_file;
    outcome->report = (mds_report)MDS_REPORT_INIT;
    *report = &outcome->report;
    return options;
}

void cli_task_finish(cli_batch_run *batch, size_t task, const mds_error *failure) {
    if (failure) {
        cli_outcome_fail(&batch->outcomes[task], failure);
    }
    cli_lock_messages();
    batch->outcomes[task].done = true;
    batch->finished++;
    tell_outcomes(batch);
    cli_unlock_messages();
}

static void take_parts(void *context) {
    cli_batch_run *batch = context;
    for (size_t part; (part = batch->next_part++) < batch->work->part_count;) {
        batch->work->run_part(batch, part, batch->work->context);
    }
}

static int run(const cli_arguments *arguments, const cli_plan *plan, const cli_work *work) {
    const size_t jobs = arguments->options.jobs > 1 ? (size_t)arguments->options.jobs : 1;
    const size_t most =
        work->part_count < work->most_threads ? work->part_count : work->most_threads;
    const size_t threads = jobs < most ? jobs : most;
    cli_batch_run batch = {.arguments = arguments,
                           .plan = plan,
                           .work = work,
                           .outcomes = calloc(plan->count, sizeof *batch.outcomes),
                           .jobs_a_file = (int)(jobs / threads),
                           .shows_progress = !arguments->quiet && cli_messages_reach_a_terminal()};
    if (!batch.outcomes) {
        return cli_fail("out of memory");
    }
    cli_run_threads(threads, take_parts, &batch);
    hide_progress(&batch);
    cli_tally_finish(&batch.tally, plan, batch.outcomes, arguments->quiet ? NULL : work->verb);
    free(batch.outcomes);
    return batch.tally.failed > 0 ? CLI_FAILED : CLI_DONE;
}

int cli_check_options(const cli_arguments *arguments, const char *format) {
    mds_options options = arguments->options;
    options.to = format;
    options.width = options.height = (mds_length){0};
    mds_document *empty = NULL;
    mds_document *result = NULL;
    mds_error error = {0};
    const bool wrong =
        mds_document_create(MDS_UNIT_MM, &empty, NULL) == MDS_OK &&
        mds_document_convert(empty, &options, &result, NULL, &error) == MDS_ERROR_ARGUMENT;
    mds_document_free(empty);
    mds_document_free(result);
    return wrong ? cli_usage("%s", error.message) : CLI_DONE;
}

int cli_run_plan(const cli_arguments *arguments, const char *folder, const cli_plan *plan,
                 const cli_work *work) {
    int status = cli_check_options(arguments, arguments->options.to);
    status = status == CLI_DONE ? cli_plan_check(plan) : status;
    status = status == CLI_DONE ? make_folders(plan, folder) : status;
    return status == CLI_DONE ? run(arguments, plan, work) : status;
}

static void convert(cli_batch_run *batch, size_t index, const void *context) {
    const cli_task *task = &batch->plan->tasks[index];
    mds_report *report = NULL;
    const mds_options options = cli_task_start(batch, index, &report);
    mds_error error = {0};
    (void)context;
    if (!task->output) {
        cli_outcome_cannot_open(&batch->outcomes[index], task);
    }
    const bool fails = task->output && mds_convert_file(task->input, task->output, &options, report,
                                                        &error) != MDS_OK;
    cli_task_finish(batch, index, fails ? &error : NULL);
}

int cli_batch(const cli_arguments *arguments, const char *folder) {
    cli_plan plan;
    int status = cli_plan_make(arguments, folder, &plan);
    if (status == CLI_DONE) {
        status = cli_run_plan(arguments, folder, &plan,
                              &(cli_work){"converted", plan.count, SIZE_MAX, convert, NULL});
    }
    cli_plan_free(&plan);
    return status;
}
