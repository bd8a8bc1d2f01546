/* Sets options by name, and keeps their strings. */
#include "converters/settings/choices.h"
#include "converters/settings/table.h"
#include "converters/settings/values.h"
#include "formats/common/io/foreign.h"
#include "formats/common/text/text.h"
#include "lib/base/error.h"
#include <mdspline/files.h>
#include <stdlib.h>
#include <string.h>

enum { LIST_SIZE = 2048, WORD_SIZE = 48 };

struct mds_settings {
    mds_options options;
    char *texts[]; /* one for each row of the table */
};

mds_status mds_settings_create(mds_settings **result, mds_error *error) {
    *result = calloc(1, sizeof **result + mdsi_option_count * sizeof(char *));
    if (!*result) {
        return mdsi_no_memory(error);
    }
    (*result)->options.size = sizeof(mds_options);
    return MDS_OK;
}

void mds_settings_free(mds_settings *settings) {
    for (size_t i = 0; settings && i < mdsi_option_count; i++) {
        free(settings->texts[i]);
    }
    free(settings);
}

void mds_settings_listen(mds_settings *settings, mds_message_function on_message,
                         mds_progress_function on_progress, void *context) {
    settings->options.on_message = on_message;
    settings->options.on_progress = on_progress;
    settings->options.message_context = settings->options.progress_context = context;
}

const mds_options *mds_settings_options(const mds_settings *settings) {
    return &settings->options;
}

/* Replaces `*kept` with a copy of `text`, or with the two and a comma between. */
static mds_status keep_text(char **kept, bool append, const char *text, const char **field,
                            mds_error *error) {
    const char *before = append ? *kept : NULL;
    const size_t size = (before ? strlen(before) + 1 : 0) + strlen(text) + 1;
    char *copy = malloc(size);
    if (!copy) {
        return mdsi_no_memory(error);
    }
    mdsi_print(copy, size, "%s%s%s", before ? before : "", before ? "," : "", text);
    free(*kept);
    *field = *kept = copy;
    return MDS_OK;
}

static mds_status check_format(const char *name, const char *text, mds_error *error) {
    if (mds_format_of_path(text, NULL)) {
        return MDS_OK;
    }
    const bool writes = strcmp(name, "to") == 0;
    MDSI_CHECK(writes ? mdsi_foreign_refuse_output(text, error) : MDS_OK);
    char formats[LIST_SIZE] = "";
    for (size_t i = 0; mds_format_name(i); i++) {
        mdsi_choice_add(formats, sizeof formats, mds_format_name(i));
    }
    char hint[MDSI_HINT_SIZE];
    return mdsi_fail(error, MDS_ERROR_ARGUMENT, "--%s: there is no format '%.200s', only %s%s",
                     name, text, formats, mdsi_choice_hint(text, formats, "", hint));
}

/* Only for slips. Whatever else is no colour is refused where the list is used. */
static mds_status check_color_names(const char *name, const char *text, mds_error *error) {
    char names[LIST_SIZE] = "";
    for (size_t i = 0; mdsi_color_name(i); i++) {
        mdsi_choice_add(names, sizeof names, mdsi_color_name(i));
    }
    for (const char *item = text; *(item += strspn(item, ", ")); item += strcspn(item, ",")) {
        char word[WORD_SIZE];
        char hint[MDSI_HINT_SIZE];
        mds_color color = 0;
        mdsi_print(word, sizeof word, "%.*s", (int)strcspn(item, ","), item);
        if (!mdsi_color_parse(word, strlen(word), &color) &&
            *mdsi_choice_hint(word, names, "", hint)) {
            return mdsi_fail(error, MDS_ERROR_ARGUMENT, "--%s: '%s' is not a colour%s", name, word,
                             hint);
        }
    }
    return MDS_OK;
}

static mds_status set_choice(const mdsi_option *option, const char *text, void *field,
                             mds_error *error) {
    _Static_assert(sizeof(mds_form) == sizeof(int), "an enum is set through an int");
    int index = 0;
    MDSI_CHECK(mds_choice_parse(option->about.name, text, option->about.value, &index, error));
    index += option->low;
    memcpy(field, &index, sizeof index);
    return MDS_OK;
}

static mds_status set_word(const mds_option *about, const char *text, char **kept,
                           const char **field, mds_error *error) {
    int index = 0;
    MDSI_CHECK(mds_choice_parse(about->name, text, about->value, &index, error));
    char word[WORD_SIZE];
    mdsi_print(word, sizeof word, "%.*s", (int)strlen(text),
               mds_choice_nearest(text, about->value));
    return keep_text(kept, false, word, field, error);
}

static mds_status add_bits(const mds_option *about, const char *text, unsigned *field,
                           mds_error *error) {
    for (const char *item = text;; item++) {
        item += strspn(item, " ");
        const size_t length = strcspn(item, ",");
        char word[WORD_SIZE];
        mdsi_print(word, sizeof word, "%.*s", (int)length, item);
        int index = 0;
        MDSI_CHECK(mds_choice_parse(about->name, word, about->value, &index, error));
        const bool all = mdsi_choice_find(word, strrchr(about->value, '|') + 1) == 0;
        *field |= (1U << (unsigned)index) - (all ? 1 : 0);
        item += length;
        if (!*item) {
            return MDS_OK;
        }
    }
}

static mds_status set_field(const mdsi_option *option, const char *text, char **kept, void *field,
                            mds_error *error) {
    const char *name = option->about.name;
    switch (option->kind) {
    case MDSI_OPTION_SWITCH:
        *(bool *)field = true;
        return *text ? mdsi_fail(error, MDS_ERROR_ARGUMENT, "--%s takes no value", name) : MDS_OK;
    case MDSI_OPTION_FORMAT:
        MDSI_CHECK(check_format(name, text, error));
        return keep_text(kept, false, text, field, error);
    case MDSI_OPTION_TEXT:
    case MDSI_OPTION_LIST:
        return keep_text(kept, option->kind == MDSI_OPTION_LIST, text, field, error);
    case MDSI_OPTION_COLORS:
        MDSI_CHECK(check_color_names(name, text, error));
        return keep_text(kept, true, text, field, error);
    case MDSI_OPTION_WORD:
        return set_word(&option->about, text, kept, field, error);
    case MDSI_OPTION_BITS:
        return add_bits(&option->about, text, field, error);
    case MDSI_OPTION_CHOICE:
        return set_choice(option, text, field, error);
    case MDSI_OPTION_UNIT:
        return mdsi_parse_unit(name, text, field, error);
    case MDSI_OPTION_POSITIVE:
        return mdsi_parse_positive(name, text, field, error);
    case MDSI_OPTION_INTEGER:
        return mdsi_parse_whole(name, text, option->low, option->high, field, error);
    case MDSI_OPTION_LENGTH:
        return mds_length_parse(name, text, field, error);
    case MDSI_OPTION_SIGNED_LENGTH:
        return mdsi_parse_signed_length(name, text, field, error);
    default:
        return mdsi_parse_size(name, text, field, error);
    }
}

static mds_status refuse_name(const char *name, mds_error *error) {
    char names[LIST_SIZE] = "";
    for (size_t i = 0; i < mdsi_option_count; i++) {
        mdsi_choice_add(names, sizeof names, mdsi_option_table[i].about.name);
    }
    char hint[MDSI_HINT_SIZE];
    return mdsi_fail(error, MDS_ERROR_ARGUMENT, "there is no option '--%.200s'%s", name,
                     mdsi_choice_hint(name, names, "--", hint));
}

mds_status mds_settings_set(mds_settings *settings, const char *name, const char *text,
                            mds_error *error) {
    size_t row = 0;
    while (row < mdsi_option_count && strcmp(mdsi_option_table[row].about.name, name) != 0) {
        row++;
    }
    if (row == mdsi_option_count) {
        return refuse_name(name, error);
    }
    const mdsi_option *option = &mdsi_option_table[row];
    if (!text && option->about.value) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "--%s needs a value: %s", name,
                         option->about.value);
    }
    mds_options changed = settings->options;
    MDSI_CHECK(set_field(option, text ? text : "", &settings->texts[row],
                         (char *)&changed + option->offset, error));
    /* To the options, 0 is no offset at all. One that is given implies a weld, like any other. */
    if (option->kind == MDSI_OPTION_SIGNED_LENGTH && !changed.weld) {
        changed.weld = MDS_WELD_ALL;
    }
    settings->options = changed;
    return MDS_OK;
}
