/* Refuses a batch that would overwrite one of its inputs, or write one file twice. */
#include "batch.h"

#include <stdlib.h>
#include <string.h>

/* One file that a task reads or writes. */
typedef struct use {
    const cli_task *task;
    cli_file_id id;
    bool writes;
    bool one_name; /* hard links part when one of them is written */
} use;

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

static int by_output(const void *left, const void *right) {
    const use *a = left;
    const use *b = right;
    const int order = strcmp(a->task->output, b->task->output);
    return order != 0 ? order : ORDER(a->task, b->task);
}

static int compare_ids(cli_file_id a, cli_file_id b) {
    return a.device != b.device ? ORDER(a.device, b.device) : ORDER(a.inode, b.inode);
}

/* The uses of one file come together, those that read it first. */
static int by_file(const void *left, const void *right) {
    const use *a = left;
    const use *b = right;
    const int order = compare_ids(a->id, b->id);
    if (order != 0) {
        return order;
    }
    return a->writes != b->writes ? ORDER(a->writes, b->writes) : ORDER(a->task, b->task);
}

static int refuse_shared(const cli_task *a, const cli_task *b) {
    return cli_usage("%s and %s would both be written to %s; nothing was converted", a->input,
                     b->input, a->output);
}

/* Names show the clashes among new files, and identities those through links. */
static int check(const cli_plan *plan, use *uses) {
    size_t count = 0;
    for (const cli_task *task = plan->tasks; task < plan->tasks + plan->count; task++) {
        if (task->output) {
            uses[count++] = (use){.task = task, .id = task->id};
        }
    }
    qsort(uses, count, sizeof *uses, by_output);
    for (size_t i = 0, inputs = count; i < inputs; i++) {
        const cli_task *task = uses[i].task;
        if (i > 0 && strcmp(uses[i - 1].task->output, task->output) == 0) {
            return refuse_shared(uses[i - 1].task, task);
        }
        const cli_file old = cli_look_at(task->output, true);
        if (old.kind == CLI_FILE) {
            uses[count++] = (use){task, old.id, true, old.one_name};
        }
    }
    qsort(uses, count, sizeof *uses, by_file);
    for (size_t i = 1; i < count; i++) {
        const use *before = &uses[i - 1];
        if (!uses[i].writes || compare_ids(before->id, uses[i].id) != 0) {
            continue;
        }
        if (!before->writes) {
            return cli_usage("the output %s is the input %s; nothing was converted",
                             uses[i].task->output, before->task->input);
        }
        if (before->one_name) {
            return refuse_shared(before->task, uses[i].task);
        }
    }
    return CLI_DONE;
}

int cli_plan_check(const cli_plan *plan) {
    use *uses = calloc(2 * plan->count + 1, sizeof *uses);
    const int status = uses ? check(plan, uses) : cli_fail("out of memory");
    free(uses);
    return status;
}
