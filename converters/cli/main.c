/* The table of commands, and the choice among them. */
#include "cli.h"
#include "system.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

/* One row a command, in the order of the help. Each is `const cli_command cli_NAME` in NAME.c. */
/* clang-format off */
#define COMMANDS(ROW) \
    ROW(convert) \
    ROW(info) \
    ROW(sample) \
    \
    ROW(compare) \
    ROW(check) \
    \
    ROW(fit) \
    \
    ROW(pack) \
    ROW(list) \
    ROW(unpack) \
    \
    ROW(plot) \
    ROW(basis) \
    ROW(refine)

/* clang-format on */

#define DECLARE(name) extern const cli_command cli_##name;
#define ADDRESS(name) &cli_##name,
#define CHOICE(name) #name "|"

COMMANDS(DECLARE)
static const cli_command *const commands[] = {COMMANDS(ADDRESS) NULL};

static bool asks_for_help(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static int run_command(const cli_command *command, int count, char **words) {
    for (int i = 0; i < count && strcmp(words[i], "--") != 0; i++) {
        if (asks_for_help(words[i])) {
            cli_print_help(command);
            return CLI_DONE;
        }
    }
    cli_arguments arguments;
    int status = cli_parse(command, count, words, &arguments);
    status = status == CLI_DONE ? command->run(&arguments) : status;
    cli_arguments_free(&arguments);
    return status;
}

static const cli_command *find_command(const char *name) {
    const cli_command *const *command = commands;
    while (*command && strcmp(name, (*command)->name) != 0) {
        command++;
    }
    return *command;
}

static int refuse_command(const char *name) {
    const char *nearest = mds_choice_nearest(name, COMMANDS(CHOICE) "help|version");
    if (!nearest) {
        return cli_usage("there is no command '%s'; 'mdspline --help' lists them", name);
    }
    return cli_usage("there is no command '%s'; did you mean '%s%.*s'?", name,
                     *nearest == 'v' ? "--" : "", (int)strcspn(nearest, "|"), nearest);
}

/* With no command, words that start with a file or an option are those of convert. */
static int convert_by_default(int count, char **words) {
    if (words[0][0] != '-' && !strpbrk(words[0], "./") && !cli_path_exists(words[0])) {
        return refuse_command(words[0]);
    }
    for (int i = 1; i < count; i++) {
        const bool is_value = words[i - 1][0] == '-' && i > 1;
        if (find_command(words[i]) && !is_value && !cli_path_exists(words[i])) {
            return cli_usage("the command comes first: mdspline %s ...", words[i]);
        }
    }
    return run_command(&cli_convert, count, words);
}

static int dispatch(int count, char **words) {
    if (count == 0) {
        return cli_usage("a command or two files are needed; 'mdspline --help' says more");
    }
    if (strcmp(words[0], "--version") == 0) {
        printf("mdspline %s\n", mds_version());
        return CLI_DONE;
    }
    if (!asks_for_help(words[0]) && strcmp(words[0], "help") != 0) {
        const cli_command *command = find_command(words[0]);
        return command ? run_command(command, count - 1, words + 1)
                       : convert_by_default(count, words);
    }
    if (count == 1) {
        cli_print_overview(commands);
    } else if (find_command(words[1])) {
        cli_print_help(find_command(words[1]));
    } else {
        return refuse_command(words[1]);
    }
    return CLI_DONE;
}

int main(int argc, char **argv) {
    cli_prepare_process();
    const int status = dispatch(argc > 0 ? argc - 1 : 0, argv + 1);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        return cli_fail("cannot write standard output: %s", strerror(errno));
    }
    return status;
}
