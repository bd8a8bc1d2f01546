/* mdspline pack */
#include "batch.h"
#include "system.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct packing {
    const cli_arguments *arguments;
    const cli_plan *plan;
    mds_pack_input *inputs;
    size_t *tasks; /* of each input */
    cli_outcome *outcomes;
    cli_outcome current; /* gathers the messages that come before an input's result */
    cli_tally tally;
} packing;

static void on_packed(void *context, size_t index, const mds_report *report,
                      const mds_error *failure) {
    packing *work = context;
    cli_outcome *outcome = &work->outcomes[work->tasks[index]];
    *outcome = work->current;
    work->current = (cli_outcome){0};
    if (failure) {
        cli_outcome_fail(outcome, failure);
    } else {
        outcome->report = *report;
    }
    cli_outcome_tell(outcome, work->arguments, work->inputs[index].path, &work->tally);
}

static int pack(packing *work, const char *output) {
    size_t count = 0;
    for (size_t i = 0; i < work->plan->count; i++) {
        const cli_task *task = &work->plan->tasks[i];
        if (task->output) {
            work->inputs[count] = (mds_pack_input){.name = task->output, .path = task->input};
            work->tasks[count++] = i;
        } else {
            cli_outcome_cannot_open(&work->outcomes[i], task);
            work->tally.failed++;
        }
    }
    mds_options options = work->arguments->options;
    options.on_message = cli_outcome_keep;
    options.message_context = &work->current;
    cli_show_progress(work->arguments, &options);
    mds_error error = {.message = "no input could be packed, so no archive was written"};
    const bool done = count > 0 && mds_pack(work->inputs, count, output, &options, on_packed, work,
                                            &error) == MDS_OK;
    cli_hide_progress();
    cli_tally_finish(&work->tally, work->plan, work->outcomes,
                     done && !work->arguments->quiet ? "packed" : NULL);
    if (!done) {
        return cli_file_error(output, &error);
    }
    return work->tally.failed > 0 ? CLI_FAILED : CLI_DONE;
}

static int run_plan(const cli_arguments *arguments, const cli_plan *plan, const char *output) {
    packing work = {.arguments = arguments,
                    .plan = plan,
                    .inputs = calloc(plan->count, sizeof *work.inputs),
                    .tasks = calloc(plan->count, sizeof *work.tasks),
                    .outcomes = calloc(plan->count, sizeof *work.outcomes),
                    .tally = {.sums_warnings = true}};
    const int status = work.inputs && work.tasks && work.outcomes ? pack(&work, output)
                                                                  : cli_fail("out of memory");
    free(work.inputs);
    free(work.tasks);
    free(work.outcomes);
    return status;
}

static int by_name(const void *name, const void *other) {
    return strcmp(*(const char *const *)name, *(const char *const *)other);
}

static bool shares_a_name(const mds_archive *archive, const cli_plan *plan) {
    const size_t count = mds_archive_member_count(archive);
    const char **names = calloc(count + 1, sizeof *names);
    for (size_t i = 0; names && i < count; i++) {
        names[i] = mds_archive_member_name(archive, i);
    }
    bool shares = false;
    for (size_t i = 0; names && !shares && i < plan->count; i++) {
        const char *name = plan->tasks[i].output;
        shares = name && bsearch(&name, names, count, sizeof *names, by_name);
    }
    free((void *)names);
    return shares;
}

/* Only an earlier archive of these drawings is replaced. After `pack *.mdz` the last drawing would
 * be, and after `pack new.svg library.mdz` the whole library. */
static int spare_other_drawings(const cli_plan *plan, const char *output) {
    if (strcmp(output, "-") == 0 || cli_look_at(output, true).kind != CLI_FILE) {
        return CLI_DONE;
    }
    mds_archive *archive = NULL;
    if (mds_archive_open(output, NULL, 0, NULL, &archive, NULL) == MDS_OK) {
        const bool shares = shares_a_name(archive, plan);
        mds_archive_close(archive);
        return shares ? CLI_DONE
                      : cli_usage("%s is an archive of other drawings, and pack cannot add to it; "
                                  "remove it first to replace it",
                                  output);
    }
    FILE *file = fopen(output, "rb");
    const bool empty = file && fgetc(file) == EOF;
    if (file) {
        (void)fclose(file);
    }
    return empty ? CLI_DONE
                 : cli_usage("%s exists and is no archive of members; name the archive last, or "
                             "remove that file",
                             output);
}

static int run(const cli_arguments *arguments) {
    const char *output = arguments->files[arguments->file_count - 1];
    if (cli_is_folder(output) && strcmp(output, "-") != 0) {
        return cli_usage("%s is a folder; name the archive last: pack IN... OUT.mdz", output);
    }
    cli_plan plan;
    int status = cli_plan_members(arguments, &plan);
    status = status == CLI_DONE ? spare_other_drawings(&plan, output) : status;
    status = status == CLI_DONE ? cli_check_options(arguments, "mdz") : status;
    status = status == CLI_DONE ? run_plan(arguments, &plan, output) : status;
    cli_plan_free(&plan);
    return status;
}

const cli_command cli_pack = {
    .name = "pack",
    .usage = "IN... OUT.mdz",
    .summary = "put files and folders into one archive",
    .examples = "icons icons.mdz\n"
                "icons logo.dxf small.mdz --tolerance 0.1%",
    .groups = CLI_READS | CLI_RESIZES | CLI_WRITES | CLI_PARTS,
    .min_files = 2,
    .max_files = SIZE_MAX,
    .writes_last = true,
    .run = run,
};
