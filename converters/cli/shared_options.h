/* The options that several commands take. Each sets one field of mds_options. */
#ifndef CLI_SHARED_OPTIONS_H
#define CLI_SHARED_OPTIONS_H

#include "cli.h"

typedef enum cli_kind {
    CLI_SWITCH,
    CLI_FORMAT,
    CLI_TEXT,
    CLI_LIST,
    CLI_BITS,
    CLI_CHOICE, /* of an enum, whose values from `low` on are those of flag.value */
    CLI_POSITIVE,
    CLI_INTEGER, /* `low` to `high` */
    CLI_LENGTH,
    CLI_SIGNED_LENGTH,
    CLI_SIZE
} cli_kind;

typedef struct cli_shared_option {
    unsigned group;
    cli_kind kind;
    size_t offset;
    cli_flag flag;
    int low, high; /* for CLI_LIST, `low` is its place in cli_arguments.lists */
} cli_shared_option;

/* Ended by a zeroed one. */
extern const cli_shared_option cli_shared_options[];

int cli_set_shared(const cli_shared_option *option, const char *text, cli_arguments *arguments);

#endif
