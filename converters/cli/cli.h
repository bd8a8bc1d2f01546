/* What the subcommands share. */
#ifndef CLI_H
#define CLI_H

#include <mdspline/mdspline.h>
#include <stdio.h>

enum { CLI_DONE = 0, CLI_FAILED = 1, CLI_USAGE = 2 };

/* The groups of shared options that a command takes. */
enum {
    CLI_READS = MDS_GROUP_INPUT,
    CLI_RESIZES = MDS_GROUP_SIZE,
    CLI_WRITES = MDS_GROUP_OUTPUT,
    CLI_PARTS = MDS_GROUP_PARTS
};

#define CLI_UNITS "mm|cm|m|in|ft|pt|px"

/* An option of one command. `value` names its argument in the help, and is NULL for a switch. */
typedef struct cli_flag {
    const char *name; /* without the dashes */
    const char *value;
    const char *help;
} cli_flag;

typedef struct cli_setting {
    const char *name;
    const char *value; /* "" for a switch */
} cli_setting;

typedef struct cli_arguments {
    const struct cli_command *command;
    const char **files;
    size_t file_count;
    cli_setting *settings; /* the command's own options, in the order given */
    size_t setting_count;
    mds_options options;  /* the shared ones */
    mds_settings *shared; /* holds their strings */
    bool quiet;
} cli_arguments;

typedef struct cli_command {
    const char *name;
    const char *usage; /* what follows the name; one form a line */
    const char *summary;
    const char *examples; /* one a line */
    unsigned groups;
    const cli_flag *flags; /* ended by a zeroed one; they hide shared options of the same name */
    size_t min_files, max_files;
    bool writes_last; /* the last file is an output, which -o may name instead */
    int (*run)(const cli_arguments *arguments);
} cli_command;

/* options.c */

/* Free the arguments afterwards, whatever the result. */
int cli_parse(const cli_command *command, int count, char **words, cli_arguments *arguments);
void cli_arguments_free(cli_arguments *arguments);

typedef struct cli_option {
    cli_flag flag;
    unsigned group; /* 0 if it is not a shared one */
} cli_option;

/* Walks the options of a command in the order of its help. `*index` starts at 0. */
bool cli_next_option(const cli_command *command, size_t *index, cli_option *option);

/* The last value given for one of the command's own options, or NULL. */
const char *cli_value(const cli_arguments *arguments, const char *name);

/* help.c. `commands` ends with NULL. */

void cli_print_overview(const cli_command *const *commands);
void cli_print_help(const cli_command *command);

/* values.c. Each returns CLI_DONE, or says what is wrong with option `name` and returns CLI_USAGE.
 */

int cli_integer(const char *name, const char *text, int low, int high, int *value);
int cli_length(const char *name, const char *text, mds_length *length); /* above 0 */

/* `choices` is "a|b|c", and `*index` counts from 0. */
int cli_choice(const char *name, const char *text, const char *choices, int *index);

/* A comma-separated list, perhaps empty, for free(). */
int cli_numbers(const char *name, const char *text, double **values, size_t *count);

/* A length in the unit of a document. */
double cli_resolve(mds_length length, const mds_document *document);

/* report.c. Text from files is made safe for a terminal. */

/* Prints "mdspline: ..." as one line, and returns `status`. */
int cli_say(int status, const char *format, ...) __attribute__((format(printf, 2, 3)));
#define cli_usage(...) cli_say(CLI_USAGE, __VA_ARGS__)
#define cli_fail(...) cli_say(CLI_FAILED, __VA_ARGS__)

/* Prints "mdspline: FILE:LINE: message" and returns CLI_FAILED. `file`, which may be NULL, serves
 * if the error names none. */
int cli_error(const char *file, const mds_error *error);

/* The exit status for a call that reads options, whose failure it prints. */
int cli_checked(mds_status status, const mds_error *error);

/* Prints the warnings about one file as they come, and keeps for the summary line the notes that
 * leave it short enough to read. Any other note gets a line of its own. */
typedef struct cli_log {
    const char *file;
    bool quiet;
    char notes[112];
} cli_log;

/* The arguments' options, with their messages going to `log`. */
mds_options cli_log_start(cli_log *log, const cli_arguments *arguments, const char *file);
void cli_summary(const cli_log *log, const char *output, const mds_report *report);

/* "exact", or "error at most 0.01 mm". */
#define CLI_ACCURACY_SIZE 64
void cli_accuracy(double bound, mds_unit unit, char text[CLI_ACCURACY_SIZE]);

/* For a command with no summary line: prints the notes on a line of their own. */
void cli_log_notes(const cli_log *log);

/* To so many significant digits, for a bound that must stay one when it is printed. */
double cli_round_up(double value, int digits);

/* progress.c. Makes a long call with these options show how far it is, if there is a terminal.
 * Any message takes the line away. */
void cli_show_progress(const cli_arguments *arguments, mds_options *options);
void cli_hide_progress(void);

/* batch.c. Converts every file and folder of the arguments into `folder`. */
int cli_batch(const cli_arguments *arguments, const char *folder);

/* text.c */

void cli_put_text(FILE *stream, const char *text);
void cli_print_text(const char *text);
void cli_print_json_text(const char *text);
void cli_print_number(double value);

/* convert.c. Converts the first file to the second, and prints the summary line. */
int cli_convert_one(const cli_arguments *arguments);

/* documents.c. These report their own failure, and return an exit status. */

/* Refuses an output that is the same file as the input, under whatever name. */
int cli_spare_input(const char *input, const char *output);

/* Explains an output that is a folder, or whose extension is misspelt. */
int cli_check_output(const cli_arguments *arguments, const char *output);

/* Refuses a name that promises another format than SVG. */
int cli_check_plot_name(const char *output);

/* Reads a file. If the command does not write, applies the options of CLI_RESIZES and CLI_PARTS. */
int cli_read(const cli_arguments *arguments, const char *path, mds_document **document);

/* Writes a document under the shared options, as it is if the format can hold it and they ask for
 * no other form, and prints the summary line. */
int cli_write(const cli_arguments *arguments, const mds_document *document, const char *path);

/* The same for a document that the command has changed: it had `points_before` control points, and
 * has moved by up to `bound`, in its own unit. */
int cli_write_changed(const cli_arguments *arguments, const mds_document *document,
                      const char *path, size_t points_before, double bound);

/* cli_error for a call on files, where MDS_ERROR_ARGUMENT is the fault of the options. */
int cli_file_error(const char *file, const mds_error *error);

#endif
