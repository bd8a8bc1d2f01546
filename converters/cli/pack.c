/* mdspline pack */
#include "batch.h"
#include "system.h"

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

/* After `pack *.mdz`, the last of the drawings would be taken for the archive. */
static bool is_one_of_the_drawings(const cli_arguments *arguments, const char *output) {
    const char *format = mds_format_of_path(arguments->files[arguments->file_count - 2], NULL);
    if (!format || strcmp(format, "mdz") != 0 || !cli_is_same_file(output, output)) {
        return false;
    }
    mds_archive *archive = NULL;
    const bool opens = mds_archive_open(output, NULL, 0, NULL, &archive, NULL) == MDS_OK;
    mds_archive_close(archive);
    return !opens;
}

static int run(const cli_arguments *arguments) {
    const char *output = arguments->files[arguments->file_count - 1];
    if (is_one_of_the_drawings(arguments, output)) {
        return cli_usage("%s exists and is no archive of members; name the archive last", output);
    }
    cli_plan plan;
    int status = cli_plan_members(arguments, &plan);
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
