/* Splits a command's words into files and options, and lists its options for the help. */
#include "shared_options.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { HELP_COLUMN = 28, MAX_DEFAULT_JOBS = 256 };

static const cli_flag quiet_flag = {"quiet", NULL, "print no summary and no warnings"};

static bool is_named(const cli_flag *flag, const char *name, size_t length) {
    return strncmp(flag->name, name, length) == 0 && flag->name[length] == '\0';
}

static const cli_flag *find_own(const cli_command *command, const char *name, size_t length) {
    for (const cli_flag *flag = command->flags; flag && flag->name; flag++) {
        if (is_named(flag, name, length)) {
            return flag;
        }
    }
    return is_named(&quiet_flag, name, length) ? &quiet_flag : NULL;
}

static const cli_shared_option *find_shared(const cli_command *command, const char *name,
                                            size_t length) {
    for (const cli_shared_option *option = cli_shared_options; option->group; option++) {
        if (option->group & command->groups && is_named(&option->flag, name, length)) {
            return option;
        }
    }
    return NULL;
}

/* Takes the option at words[*at], and its value from after a = or from the next word. */
static int take_option(cli_arguments *arguments, int count, char **words, int *at) {
    const cli_command *command = arguments->command;
    const char *word = strcmp(words[*at], "-q") == 0 ? "--quiet" : words[*at];
    const char *name = word[1] == '-' ? word + 2 : "";
    const size_t length = strcspn(name, "=");
    const cli_flag *flag = find_own(command, name, length);
    const cli_shared_option *shared = flag ? NULL : find_shared(command, name, length);
    flag = shared ? &shared->flag : flag;
    if (!flag) {
        return cli_usage("%s has no option '%s'; 'mdspline %s --help' lists them", command->name,
                         word, command->name);
    }
    const char *value = name[length] ? name + length + 1 : NULL;
    if (value && !flag->value) {
        return cli_usage("--%s takes no value", flag->name);
    }
    if (!value && flag->value && *at + 1 == count) {
        return cli_usage("--%s needs a value: %s", flag->name, flag->value);
    }
    value = value ? value : (flag->value ? words[++*at] : "");
    if (shared) {
        return cli_set_shared(shared, value, arguments);
    }
    if (flag == &quiet_flag) {
        arguments->quiet = true;
    } else {
        arguments->settings[arguments->setting_count++] = (cli_setting){flag->name, value};
    }
    return CLI_DONE;
}

static int core_count(void) {
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
    return cores < 1 ? 1 : (int)(cores < MAX_DEFAULT_JOBS ? cores : MAX_DEFAULT_JOBS);
}

int cli_parse(const cli_command *command, int count, char **words, cli_arguments *arguments) {
    *arguments = (cli_arguments){.command = command,
                                 .files = calloc((size_t)count + 1, sizeof(char *)),
                                 .settings = calloc((size_t)count + 1, sizeof(cli_setting)),
                                 .options = {.size = sizeof(mds_options), .jobs = core_count()}};
    if (!arguments->files || !arguments->settings) {
        return cli_fail("out of memory");
    }
    bool only_files = false;
    for (int at = 0; at < count; at++) {
        if (only_files || words[at][0] != '-' || words[at][1] == '\0') {
            arguments->files[arguments->file_count++] = words[at];
        } else if (strcmp(words[at], "--") == 0) {
            only_files = true;
        } else {
            const int status = take_option(arguments, count, words, &at);
            if (status != CLI_DONE) {
                return status;
            }
        }
    }
    if (arguments->file_count < command->min_files || arguments->file_count > command->max_files) {
        return cli_usage("usage: mdspline %s %.*s", command->name,
                         (int)strcspn(command->usage, "\n"), command->usage);
    }
    return CLI_DONE;
}

void cli_arguments_free(cli_arguments *arguments) {
    free(arguments->files);
    free(arguments->settings);
    for (size_t i = 0; i < sizeof arguments->lists / sizeof *arguments->lists; i++) {
        free(arguments->lists[i]);
    }
}

const char *cli_value(const cli_arguments *arguments, const char *name) {
    for (size_t i = arguments->setting_count; i > 0; i--) {
        if (strcmp(arguments->settings[i - 1].name, name) == 0) {
            return arguments->settings[i - 1].value;
        }
    }
    return NULL;
}

static void print_flag(const cli_flag *flag) {
    const int width =
        printf("  --%s%s%s", flag->name, flag->value ? " " : "", flag->value ? flag->value : "");
    const bool fits = width + 2 <= HELP_COLUMN;
    printf("%s%*s%s\n", fits ? "" : "\n", fits ? HELP_COLUMN - width : HELP_COLUMN, "", flag->help);
}

void cli_print_options(const cli_command *command) {
    static const char *const headings[] = {[CLI_READS] = "Input",
                                           [CLI_RESIZES] = "Size",
                                           [CLI_WRITES] = "Output",
                                           [CLI_PARTS] = "From paint to parts"};
    printf("\nOptions:\n");
    for (const cli_flag *flag = command->flags; flag && flag->name; flag++) {
        print_flag(flag);
    }
    print_flag(&quiet_flag);
    unsigned group = 0;
    for (const cli_shared_option *option = cli_shared_options; option->group; option++) {
        if (!(option->group & command->groups) ||
            find_own(command, option->flag.name, strlen(option->flag.name))) {
            continue;
        }
        if (option->group != group) {
            group = option->group;
            printf("\n%s:\n", headings[group]);
        }
        print_flag(&option->flag);
    }
}
