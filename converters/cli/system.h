/* What the command asks of the operating system: see posix/. */
#ifndef CLI_SYSTEM_H
#define CLI_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Called first. */
void cli_prepare_process(void);

int cli_core_count(void);

/* From any fixed moment. */
int64_t cli_milliseconds(void);

bool cli_messages_reach_a_terminal(void);

/* Between these, no other thread prints a message. They nest. */
void cli_lock_messages(void);
void cli_unlock_messages(void);

/* Calls `work` on up to `count` threads, of which the caller's is one. */
void cli_run_threads(size_t count, void (*work)(void *context), void *context);

typedef enum cli_file_kind {
    CLI_MISSING,
    CLI_FILE,
    CLI_FOLDER,
    CLI_LINK,
    CLI_SPECIAL
} cli_file_kind;

typedef struct cli_file_id {
    uint64_t device, inode;
} cli_file_id;

typedef struct cli_file {
    cli_file_kind kind;
    int trouble; /* if it is missing, the errno code that says why */
    cli_file_id id;
    bool one_name; /* it has no other hard link */
} cli_file;

cli_file cli_look_at(const char *path, bool follow_links);

/* These two return 0 or an errno code. A walk gives the names in order, without "." and "..". */
int cli_make_folder(const char *path);
int cli_walk_folder(const char *path, void (*visit)(void *context, const char *name),
                    void *context);

/* What an errno code means; for any thread. */
void cli_describe_trouble(int code, char *text, size_t size);

static inline bool cli_path_exists(const char *path) {
    return cli_look_at(path, false).kind != CLI_MISSING;
}

static inline bool cli_is_folder(const char *path) {
    return cli_look_at(path, true).kind == CLI_FOLDER;
}

static inline bool cli_is_same_id(cli_file_id a, cli_file_id b) {
    return a.device == b.device && a.inode == b.inode;
}

/* Whether both name one regular file. */
static inline bool cli_is_same_file(const char *a, const char *b) {
    const cli_file first = cli_look_at(a, true);
    return first.kind == CLI_FILE && cli_is_same_id(first.id, cli_look_at(b, true).id);
}

#endif
