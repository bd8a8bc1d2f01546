/* What --help prints. */
#include "cli.h"

#include <string.h>

enum { HELP_COLUMN = 28, EXAMPLES_OF_THE_FIRST = 3 };

/* Prints each line of `lines` as a call of the command. */
static void print_calls(const cli_command *command, const char *lines, size_t most) {
    for (; *lines && most > 0; most--) {
        const size_t length = strcspn(lines, "\n");
        const bool whole = strncmp(lines, "mdspline ", 9) == 0;
        printf("  %s%s%s%.*s\n", whole ? "" : "mdspline ", whole ? "" : command->name,
               whole ? "" : " ", (int)length, lines);
        lines += length + (lines[length] ? 1 : 0);
    }
}

void cli_print_overview(const cli_command *const *commands) {
    printf("mdspline converts curves between formats, exactly or within a stated tolerance.\n\n"
           "Usage:\n  mdspline IN OUT [OPTION...]   short for convert\n"
           "  mdspline COMMAND [OPTION...] FILE...\n\nCommands:\n");
    for (const cli_command *const *command = commands; *command; command++) {
        printf("  %-9s%s\n", (*command)->name, (*command)->summary);
    }
    printf("\nFormats, each also as .gz:\n ");
    for (size_t i = 0; mds_format_name(i); i++) {
        printf(" %s", mds_format_name(i));
    }
    printf("\n\nExamples:\n");
    for (const cli_command *const *command = commands; *command; command++) {
        print_calls(*command, (*command)->examples,
                    command == commands ? EXAMPLES_OF_THE_FIRST : 1);
    }
    printf("\n'mdspline COMMAND --help' lists a command's options, and 'mdspline --version' the "
           "release.\n"
           "The file - is standard input or output.\n"
           "Exit status: 0 done, 1 bad input or a failed check, 2 wrong usage.\n");
}

static void print_flag(const cli_flag *flag) {
    const int width =
        printf("  --%s%s%s", flag->name, flag->value ? " " : "", flag->value ? flag->value : "");
    const bool fits = width + 2 <= HELP_COLUMN;
    printf("%s%*s%s\n", fits ? "" : "\n", fits ? HELP_COLUMN - width : HELP_COLUMN, "", flag->help);
}

void cli_print_help(const cli_command *command) {
    static const char *const headings[] = {[0] = "Options",
                                           [CLI_READS] = "Input",
                                           [CLI_RESIZES] = "Size",
                                           [CLI_WRITES] = "Output",
                                           [CLI_PARTS] = "From paint to parts"};
    printf("mdspline %s: %s\n\nUsage:\n", command->name, command->summary);
    print_calls(command, command->usage, SIZE_MAX);
    const char *heading = NULL;
    cli_option option;
    for (size_t i = 0; cli_next_option(command, &i, &option);) {
        if (heading != headings[option.group]) {
            heading = headings[option.group];
            printf("\n%s:\n", heading);
        }
        print_flag(&option.flag);
    }
    printf("\nExamples:\n");
    print_calls(command, command->examples, SIZE_MAX);
}
