/* Finds the inputs of a batch, and names their outputs. */
#include "batch.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct planner {
    cli_plan *plan;
    const char *folder; /* NULL if the outputs are the names of members */
    cli_file_id output; /* of the folder or the archive; zero if it does not exist yet */
    const char *only;   /* the format that --from names, or NULL */
    char extension[32];
    char path[PATH_MAX + NAME_MAX + 2]; /* where the walk is; the system refuses a longer one */
    size_t kept;                        /* from here on, the path is the output's too */
} planner;

static const char *separator_after(const char *folder) {
    return folder[strlen(folder) - 1] == '/' ? "" : "/";
}

static bool is_word(const char *text, const char *word) {
    int index = 0;
    return mds_choice_parse("", text, word, &index, NULL) == MDS_OK;
}

/* The length of a path without its extension, nor the one before ".gz". */
static size_t stem_length(const char *path) {
    size_t length = strlen(path);
    length -= length > 3 && is_word(path + length - 3, ".gz") ? 3 : 0;
    for (size_t i = length; i > 1 && path[i - 1] != '/' && path[i - 2] != '/'; i--) {
        if (path[i - 1] == '.') {
            return i - 1;
        }
    }
    return length;
}

/* `output` has room for the whole name and the extension. */
static void name_output(const planner *walk, const char *name, size_t stem, char *output) {
    (void)snprintf(output, strlen(walk->folder) + stem + strlen(walk->extension) + 3, "%s%s%.*s.%s",
                   walk->folder, separator_after(walk->folder), (int)stem, name, walk->extension);
}

static bool add_task(planner *walk, const char *input, const cli_file *file) {
    cli_task task = {.trouble = file->trouble, .id = file->id};
    cli_plan *plan = walk->plan;
    if (plan->count == plan->capacity) {
        const size_t capacity = 2 * plan->capacity + 64;
        cli_task *tasks = realloc(plan->tasks, capacity * sizeof *tasks);
        if (!tasks) {
            return false;
        }
        plan->tasks = tasks;
        plan->capacity = capacity;
    }
    const size_t input_size = strlen(input) + 1;
    const size_t output_size = (walk->folder ? strlen(walk->folder) : 0) + input_size - walk->kept +
                               strlen(walk->extension) + 2;
    task.input = malloc(input_size + output_size);
    if (!task.input) {
        return false;
    }
    memcpy(task.input, input, input_size);
    if (!file->trouble) {
        const char *name = input + walk->kept;
        task.output = task.input + input_size;
        if (walk->folder) {
            name_output(walk, name, stem_length(name), task.output);
        } else {
            memcpy(task.output, name, input_size - walk->kept);
        }
    }
    plan->tasks[plan->count++] = task;
    return true;
}

static bool is_wanted(const planner *walk, const char *name) {
    const char *format = mds_format_of_path(name + stem_length(name), NULL);
    return format && (!walk->only || strcmp(format, walk->only) == 0);
}

static bool add_folder(planner *walk);

/* Links to folders are not followed: they may form a cycle, or lead out of the tree. The
 * output is left out, so that a second run does what the first did. */
static bool add_entry(planner *walk, const char *name) {
    cli_file file = cli_look_at(walk->path, false);
    if (file.kind == CLI_MISSING) {
        return add_task(walk, walk->path, &file);
    }
    if (file.kind == CLI_FOLDER) {
        return cli_is_same_id(file.id, walk->output) || add_folder(walk);
    }
    file = file.kind == CLI_LINK ? cli_look_at(walk->path, true) : file;
    if ((file.kind == CLI_MISSING || file.kind == CLI_FILE) && is_wanted(walk, name)) {
        const bool is_output = file.kind == CLI_FILE && cli_is_same_id(file.id, walk->output);
        return is_output || add_task(walk, walk->path, &file);
    }
    ++*(file.kind == CLI_FOLDER ? &walk->plan->linked_folders : &walk->plan->other_files);
    return true;
}

typedef struct listing {
    planner *walk;
    size_t length; /* of the folder's path */
    const char *separator;
    bool done;
} listing;

static void visit_entry(void *context, const char *name) {
    listing *folder = context;
    planner *walk = folder->walk;
    if (name[0] == '.') {
        walk->plan->other_files++;
    } else if (folder->done) {
        (void)snprintf(walk->path + folder->length, sizeof walk->path - folder->length, "%s%s",
                       folder->separator, name);
        folder->done = add_entry(walk, name);
    }
}

static bool add_folder(planner *walk) {
    listing folder = {walk, strlen(walk->path), separator_after(walk->path), true};
    const cli_file unread = {.trouble = cli_walk_folder(walk->path, visit_entry, &folder)};
    return unread.trouble ? add_task(walk, walk->path, &unread) : folder.done;
}

/* A file that is named is converted whatever its extension. */
static bool add_argument(planner *walk, const char *path) {
    const char *slash = strrchr(path, '/');
    walk->kept = slash ? (size_t)(slash - path) + 1 : 0;
    const cli_file file = cli_look_at(path, true);
    if (file.kind != CLI_FOLDER) {
        return add_task(walk, path, &file);
    }
    (void)snprintf(walk->path, sizeof walk->path, "%s", path);
    walk->kept = strlen(path) + strlen(separator_after(path));
    return add_folder(walk);
}

/* A format's name stands for its usual extension; "stp" or "svgz" is taken as it is spelled. */
static void choose_extension(const mds_options *options, planner *walk) {
    bool spelled_gzip = false;
    const char *format = mds_format_of_path(options->to, &spelled_gzip);
    const char *spelled = options->to + (options->to[0] == '.');
    (void)snprintf(walk->extension, sizeof walk->extension, "%s%s",
                   format && is_word(spelled, format) ? mds_format_extension(format) : spelled,
                   options->gzip && !spelled_gzip ? ".gz" : "");
}

static int start_plan(const cli_arguments *arguments, const char *folder, cli_plan *plan,
                      planner *walk) {
    *plan = (cli_plan){0};
    *walk = (planner){.plan = plan, .folder = folder};
    if (!arguments->options.to) {
        return cli_usage("--out-dir needs --to FORMAT");
    }
    if (folder[0] == '\0') {
        return cli_usage("--out-dir needs the name of a folder");
    }
    choose_extension(&arguments->options, walk);
    return CLI_DONE;
}

static int add_arguments(planner *walk, const cli_arguments *arguments, size_t count,
                         const char *output) {
    const char *from = arguments->options.from;
    walk->only = from ? mds_format_of_path(from, NULL) : NULL;
    walk->output = cli_look_at(output, true).id;
    for (size_t i = 0; i < count; i++) {
        if (strcmp(arguments->files[i], "-") == 0) {
            return cli_usage("standard input has no name to give its %s",
                             walk->folder ? "output in --out-dir" : "member");
        }
        if (!walk->folder && cli_spare_input(arguments->files[i], output) != CLI_DONE) {
            return CLI_USAGE;
        }
        if (!add_argument(walk, arguments->files[i])) {
            return cli_fail("out of memory");
        }
    }
    return walk->plan->count > 0 ? CLI_DONE
                                 : cli_fail("%s: found no file with the extension of %s",
                                            arguments->files[0], from ? from : "a known format");
}

int cli_plan_make(const cli_arguments *arguments, const char *folder, cli_plan *plan) {
    planner walk;
    const int status = start_plan(arguments, folder, plan, &walk);
    return status == CLI_DONE ? add_arguments(&walk, arguments, arguments->file_count, folder)
                              : status;
}

int cli_plan_members(const cli_arguments *arguments, cli_plan *plan) {
    const size_t count = arguments->file_count - 1;
    *plan = (cli_plan){0};
    planner walk = {.plan = plan};
    return add_arguments(&walk, arguments, count, arguments->files[count]);
}

/* Whether the output, or a folder on the way to it from `start`, is a link. */
static bool meets_link(char *output, size_t start) {
    for (char *end = output + start;; end++) {
        end += strcspn(end, "/");
        const char cut = *end;
        *end = '\0';
        const cli_file_kind kind = cli_look_at(output, false).kind;
        *end = cut;
        if (kind == CLI_MISSING || kind == CLI_LINK || !cut) {
            return kind == CLI_LINK;
        }
    }
}

/* Whether another member differs only in its extension. It starts like this one, so it is near. */
static bool shares_stem(const mds_archive *archive, size_t index) {
    const char *name = mds_archive_member_name(archive, index);
    const size_t stem = stem_length(name);
    for (int later = 0; later < 2; later++) {
        for (size_t step = 1;; step++) {
            const char *other =
                mds_archive_member_name(archive, later ? index + step : index - step);
            if (!other || strncmp(other, name, stem) != 0 || (unsigned char)other[stem] > '.') {
                break;
            }
            if (stem_length(other) == stem) {
                return true;
            }
        }
    }
    return false;
}

/* Members such as a.svg and a.dxf keep their own extension before the new one. */
int cli_plan_unpacking(const cli_arguments *arguments, const char *folder,
                       const mds_archive *archive, cli_plan *plan) {
    planner walk;
    const int status = start_plan(arguments, folder, plan, &walk);
    const cli_file file = {.id = cli_look_at(arguments->files[0], true).id};
    for (size_t i = 0; status == CLI_DONE && i < mds_archive_member_count(archive); i++) {
        const char *name = mds_archive_member_name(archive, i);
        if (!add_task(&walk, name, &file)) {
            return cli_fail("out of memory");
        }
        cli_task *task = &plan->tasks[i];
        if (shares_stem(archive, i)) {
            name_output(&walk, name, strlen(name), task->output);
        }
        if (meets_link(task->output, strlen(folder) + strlen(separator_after(folder)))) {
            task->output = NULL;
        }
    }
    return status;
}

void cli_plan_free(cli_plan *plan) {
    for (size_t i = 0; i < plan->count; i++) {
        free(plan->tasks[i].input);
    }
    free(plan->tasks);
    *plan = (cli_plan){0};
}
