/* mdspline unpack */
#include "batch.h"

#include <stdlib.h>
#include <string.h>

typedef struct unpacking {
    cli_batch_run *batch;
    const cli_plan *plan;
    cli_outcome reading; /* gathers the messages that come before a member */
} unpacking;

typedef struct source {
    const mds_archive *archive;
    const cli_arguments *arguments;
    const cli_plan *plan;
} source;

/* How many of the output's unit one of the member's has become. A resizing keeps the proportions.
 */
static double scale_of(const mds_document *document, const mds_options *options,
                       const mds_report *report) {
    double min[3], max[3];
    mds_document_bounds(document, min, max);
    const double before = max[0] - min[0] + max[1] - min[1];
    if ((options->width.value > 0 || options->height.value > 0) && before > 0) {
        return (report->max[0] - report->min[0] + report->max[1] - report->min[1]) / before;
    }
    return mds_unit_factor(mds_document_unit(document), report->unit) *
           (options->scale > 0 ? options->scale : 1);
}

static bool write_member(void *context, const mds_member *member) {
    unpacking *work = context;
    const char *output = work->plan->tasks[member->index].output;
    mds_report *report = NULL;
    const mds_options options = cli_task_start(work->batch, member->index, &report);
    cli_outcome_move_messages(&work->reading, options.message_context);
    mds_error error = {.status = MDS_ERROR_IO,
                       .message =
                           "not written: a link is in its way, which could lead out of the folder"};
    const bool done = member->document && output &&
                      mds_write_file(member->document, output, &options, report, &error) == MDS_OK;
    if (done) {
        report->bound += member->bound * scale_of(member->document, &options, report);
    }
    cli_task_finish(work->batch, member->index,
                    done ? NULL : (member->failure ? member->failure : &error));
    return true;
}

static void unpack_block(cli_batch_run *batch, size_t block, const void *context) {
    const source *from = context;
    unpacking work = {.batch = batch, .plan = from->plan};
    mds_options options = from->arguments->options;
    options.on_message = cli_outcome_keep;
    options.message_context = &work.reading;
    /* The options have been checked, and nothing cancels: only members can fail. */
    (void)mds_archive_read_block(from->archive, block, &options, write_member, &work, NULL);
}

static int unpack(const cli_arguments *arguments, const char *folder, const mds_archive *archive) {
    cli_plan plan;
    const source from = {archive, arguments, &plan};
    int status = cli_plan_unpacking(arguments, folder, archive, &plan);
    if (status == CLI_DONE && plan.count > 0) {
        const cli_work work = {"unpacked", mds_archive_block_count(archive), CLI_MOST_DECODERS,
                               unpack_block, &from};
        status = cli_run_plan(arguments, folder, &plan, &work);
    }
    cli_plan_free(&plan);
    const char *damage = mds_archive_damage(archive);
    return damage && status != CLI_USAGE ? cli_fail("%s: %s", arguments->files[0], damage) : status;
}

static int run(const cli_arguments *arguments) {
    const char *folder = cli_value(arguments, "out-dir");
    if (!folder || !arguments->options.to) {
        return cli_usage("usage: mdspline unpack ARCHIVE [MEMBER...] --to FORMAT --out-dir DIR");
    }
    mds_archive *archive = NULL;
    int status = cli_open_archive(arguments, &archive);
    status = status == CLI_DONE ? unpack(arguments, folder, archive) : status;
    mds_archive_close(archive);
    return status;
}

static const cli_flag flags[] = {
    {"out-dir", "DIR", "the folder that gets the members: a/b.svg becomes DIR/a/b.EXT"},
    {0},
};

const cli_command cli_unpack = {
    .name = "unpack",
    .usage = "ARCHIVE [MEMBER...] --to FORMAT --out-dir DIR",
    .summary = "convert the members of an archive to files",
    .examples = "icons.mdz --to svg --out-dir again\n"
                "icons.mdz tools/saw.svg --to dxf --out-dir cut --width 80mm",
    .groups = CLI_READS | CLI_RESIZES | CLI_WRITES | CLI_PARTS,
    .flags = flags,
    .min_files = 1,
    .max_files = SIZE_MAX,
    .run = run,
};
