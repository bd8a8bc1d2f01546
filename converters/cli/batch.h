/* Converting many files: first a plan of every input and output, then the work. */
#ifndef CLI_BATCH_H
#define CLI_BATCH_H

#include "cli.h"
#include "system.h"
#include <mdspline/archive.h>

/* A thread that decodes a block takes some megabytes. */
enum { CLI_MOST_DECODERS = 16 };

typedef struct cli_task {
    char *input;    /* one allocation, with `output` */
    char *output;   /* or a member's name; NULL if the input cannot be opened */
    int trouble;    /* then, the errno code that says why */
    cli_file_id id; /* of the input */
} cli_task;

typedef struct cli_plan {
    cli_task *tasks; /* in the order of the arguments, and by name within a folder */
    size_t count, capacity;
    size_t other_files;    /* passed over in folders: hidden, or with no format's extension */
    size_t linked_folders; /* passed over too */
} cli_plan;

/* What came of a task, kept until all before it have been told. */
typedef struct cli_outcome {
    struct cli_message *messages, *last;
    mds_error *error; /* of a failure, unless memory ran out */
    mds_report report;
    bool done, warned, failed;
} cli_outcome;

/* Messages that differ only in their numbers, counted. */
typedef struct cli_kinds {
    struct {
        struct cli_message *first;
        const char *file;
        size_t count;
    } rows[32];
    size_t count;
} cli_kinds;

/* The sum of the outcomes that have been told. */
typedef struct cli_tally {
    size_t converted, failed, curves, points_before, points_after;
    double bound; /* the largest, in the unit of its own drawing */
    mds_unit unit;
    bool sums_warnings; /* they are said again at the end, by kind */
    size_t warned;
    cli_kinds notes, warnings;
} cli_tally;

/* batch_plan.c and batch_check.c. Each reports its own failure, and returns an exit status. */

int cli_plan_make(const cli_arguments *arguments, const char *folder, cli_plan *plan);

/* The same for the inputs of an archive, which is the last file, and for its members. */
int cli_plan_members(const cli_arguments *arguments, cli_plan *plan);
int cli_plan_unpacking(const cli_arguments *arguments, const char *folder,
                       const mds_archive *archive, cli_plan *plan);
void cli_plan_free(cli_plan *plan);

/* Refuses a plan in which an output is an input or another output. */
int cli_plan_check(const cli_plan *plan);

/* batch.c */

typedef struct cli_batch_run cli_batch_run;

/* The work of a plan, in parts that run on any thread. Together they start and finish each task. */
typedef struct cli_work {
    const char *verb; /* for the summary: "converted" */
    size_t part_count, most_threads;
    void (*run_part)(cli_batch_run *batch, size_t part, const void *context);
    const void *context;
} cli_work;

/* Options that do not go together are one mistake, not one for each file. */
int cli_check_options(const cli_arguments *arguments, const char *format);

/* Checks the plan, makes its folders, does the work and sums it up. */
int cli_run_plan(const cli_arguments *arguments, const char *folder, const cli_plan *plan,
                 const cli_work *work);

/* The options for a task, and where its report goes. `failure` is NULL if it was done. */
mds_options cli_task_start(cli_batch_run *batch, size_t task, mds_report **report);
void cli_task_finish(cli_batch_run *batch, size_t task, const mds_error *failure);

/* list.c. Opens the first file, with the members that the other arguments name. */
int cli_open_archive(const cli_arguments *arguments, mds_archive **archive);

/* batch_report.c */

/* An mds_message_function whose context is an outcome. */
void cli_outcome_keep(void *outcome, mds_severity severity, size_t line, const char *text);
/* `to` has had none yet. */
void cli_outcome_move_messages(cli_outcome *from, cli_outcome *to);
void cli_outcome_fail(cli_outcome *outcome, const mds_error *error);
void cli_outcome_cannot_open(cli_outcome *outcome, const cli_task *task);

/* Prints the warnings of an outcome, and adds the rest to the tally. A failure is kept. */
void cli_outcome_tell(cli_outcome *outcome, const cli_arguments *arguments, const char *file,
                      cli_tally *tally);

/* Prints the notes, the failures and the summary, and frees what the outcomes and tally hold. With
 * no verb there is no summary. */
void cli_tally_finish(cli_tally *tally, const cli_plan *plan, cli_outcome *outcomes,
                      const char *verb);

#endif
