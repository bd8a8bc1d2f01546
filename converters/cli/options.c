/* Splits a command's words into files and options. */
#include "cli.h"
#include "system.h"

#include <stdlib.h>
#include <string.h>

enum { NAMES_SIZE = 2048 };

static const cli_flag quiet_flag = {"quiet", NULL, "print no summary and no warnings; also -q"};
static const cli_flag output_flag = {"output", "FILE", "in place of the last file; also -o"};

typedef struct parser {
    cli_arguments *arguments;
    char **words;
    int count, at;
    const char *output;
    struct {
        const char *name, *number, *unit;
    } stray; /* a unit that came as a word of its own after a length */
} parser;

/* Also the ones that a flag of the same name hides. */
static bool option_at(const cli_command *command, size_t index, cli_option *option) {
    const cli_flag *flag = command->flags;
    for (; flag && flag->name && index > 0; flag++) {
        index--;
    }
    const size_t common = command->writes_last ? 2 : 1;
    if (!flag || !flag->name) {
        flag = index >= common ? NULL : (index + 1 == common ? &quiet_flag : &output_flag);
    }
    if (flag) {
        *option = (cli_option){*flag, 0};
        return true;
    }
    index -= common;
    const mds_option *shared = NULL;
    for (size_t i = 0; (shared = mds_option_at(i)); i++) {
        if (shared->group & command->groups && index-- == 0) {
            *option = (cli_option){{shared->name, shared->value, shared->help}, shared->group};
            return true;
        }
    }
    return false;
}

/* The index of the first option of that name, or SIZE_MAX. */
static size_t find(const cli_command *command, const char *name, cli_option *option) {
    for (size_t i = 0; option_at(command, i, option); i++) {
        if (strcmp(option->flag.name, name) == 0) {
            return i;
        }
    }
    return SIZE_MAX;
}

bool cli_next_option(const cli_command *command, size_t *index, cli_option *option) {
    cli_option first;
    while (option_at(command, (*index)++, option)) {
        if (find(command, option->flag.name, &first) == *index - 1) {
            return true;
        }
    }
    return false;
}

static int refuse_option(const cli_command *command, const char *word, const char *name) {
    if (strcmp(name, output_flag.name) == 0) {
        return cli_usage("%s has no option '%s', since it writes no one file; '> FILE' keeps what "
                         "it prints",
                         command->name, word);
    }
    char names[NAMES_SIZE] = "help|version";
    cli_option option;
    for (size_t i = 0; cli_next_option(command, &i, &option);) {
        const size_t length = strlen(names);
        (void)snprintf(names + length, sizeof names - length, "|%s", option.flag.name);
    }
    const char *nearest = mds_choice_nearest(name, names);
    if (nearest && strcmp(word, "--version") != 0) {
        return cli_usage("%s has no option '%s'; did you mean '--%.*s'?", command->name, word,
                         (int)strcspn(nearest, "|"), nearest);
    }
    return cli_usage("%s has no option '%s'; 'mdspline %s --help' lists them", command->name, word,
                     command->name);
}

static void watch_for_stray_unit(parser *self, const cli_flag *flag, const char *value) {
    if (self->at + 1 == self->count || !flag->value || strcmp(flag->value, "LENGTH") != 0) {
        return;
    }
    const char *next = self->words[self->at + 1];
    char joined[128];
    (void)snprintf(joined, sizeof joined, "%s %s", value + (*value == '-'), next);
    mds_length length;
    if (*next && mds_length_parse("", joined, &length, NULL) == MDS_OK && !cli_path_exists(next)) {
        self->stray.name = flag->name;
        self->stray.number = value;
        self->stray.unit = next;
    }
}

static int apply(parser *self, const cli_option *option, const char *value) {
    cli_arguments *arguments = self->arguments;
    const char *name = option->flag.name;
    watch_for_stray_unit(self, &option->flag, value);
    if (option->group) {
        mds_error error = {0};
        return cli_checked(mds_settings_set(arguments->shared, name, value, &error), &error);
    }
    if (name == quiet_flag.name) {
        arguments->quiet = true;
    } else if (name == output_flag.name) {
        self->output = value;
    } else {
        arguments->settings[arguments->setting_count++] = (cli_setting){name, value};
    }
    return CLI_DONE;
}

/* Takes the option that the parser is at, and its value from after a = or from the next word. */
static int take_option(parser *self) {
    const char *given = self->words[self->at];
    const char *word =
        strcmp(given, "-q") == 0 ? "--quiet" : (strcmp(given, "-o") == 0 ? "--output" : given);
    const char *start = word + (word[1] == '-' ? 2 : 1);
    const size_t length = strcspn(start, "=");
    char name[64];
    (void)snprintf(name, sizeof name, "%.*s", (int)length, start);
    cli_option option;
    if (word[1] != '-' || find(self->arguments->command, name, &option) == SIZE_MAX) {
        return refuse_option(self->arguments->command, given, name);
    }
    const char *value = start[length] ? start + length + 1 : NULL;
    if (value && !option.flag.value) {
        return cli_usage("--%s takes no value", name);
    }
    if (!value && option.flag.value && self->at + 1 == self->count) {
        return cli_usage("--%s needs a value: %s", name, option.flag.value);
    }
    return apply(self, &option, value ? value : (option.flag.value ? self->words[++self->at] : ""));
}

static int settle_files(const parser *self) {
    cli_arguments *arguments = self->arguments;
    const cli_command *command = arguments->command;
    const bool batch = cli_value(arguments, "out-dir") != NULL;
    if (self->output && batch) {
        return cli_usage("give either --output, for one file, or --out-dir");
    }
    if (self->output) {
        arguments->files[arguments->file_count++] = self->output;
    }
    /* With --to, an output may be called anything. */
    const bool is_output = command->writes_last && arguments->options.to && !batch &&
                           arguments->file_count == 2 && self->stray.unit == arguments->files[1];
    if (self->stray.unit && !is_output) {
        return cli_usage("'%s' was taken for a file; a unit follows its number with no space: "
                         "--%s %s%s",
                         self->stray.unit, self->stray.name, self->stray.number, self->stray.unit);
    }
    if (arguments->file_count < command->min_files || arguments->file_count > command->max_files) {
        return cli_usage("usage: mdspline %s %.*s", command->name,
                         (int)strcspn(command->usage, "\n"), command->usage);
    }
    return CLI_DONE;
}

int cli_parse(const cli_command *command, int count, char **words, cli_arguments *arguments) {
    *arguments = (cli_arguments){.command = command,
                                 .files = calloc((size_t)count + 1, sizeof(char *)),
                                 .settings = calloc((size_t)count + 1, sizeof(cli_setting))};
    if (!arguments->files || !arguments->settings ||
        mds_settings_create(&arguments->shared, NULL) != MDS_OK) {
        return cli_fail("out of memory");
    }
    parser self = {.arguments = arguments, .words = words, .count = count};
    for (bool only_files = false; self.at < count; self.at++) {
        const char *word = words[self.at];
        if (only_files || word[0] != '-' || word[1] == '\0') {
            arguments->files[arguments->file_count++] = word;
        } else if (strcmp(word, "--") == 0) {
            only_files = true;
        } else {
            const int status = take_option(&self);
            if (status != CLI_DONE) {
                return status;
            }
        }
    }
    arguments->options = *mds_settings_options(arguments->shared);
    arguments->options.jobs = arguments->options.jobs ? arguments->options.jobs : cli_core_count();
    return settle_files(&self);
}

void cli_arguments_free(cli_arguments *arguments) {
    free(arguments->files);
    free(arguments->settings);
    mds_settings_free(arguments->shared);
}

const char *cli_value(const cli_arguments *arguments, const char *name) {
    for (size_t i = arguments->setting_count; i > 0; i--) {
        if (strcmp(arguments->settings[i - 1].name, name) == 0) {
            return arguments->settings[i - 1].value;
        }
    }
    return NULL;
}
