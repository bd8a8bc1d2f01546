/* Options by name and as text, as a command line or another language gives them. */
#ifndef MDSPLINE_SETTINGS_H
#define MDSPLINE_SETTINGS_H

#include <mdspline/options.h>

/* An mds_options together with the strings that it points to. */
typedef struct mds_settings mds_settings;

typedef enum mds_option_group {
    MDS_GROUP_INPUT = 1,
    MDS_GROUP_SIZE = 2,
    MDS_GROUP_OUTPUT = 4,
    MDS_GROUP_PARTS = 8,
    MDS_GROUP_LIBRARY = 16 /* what the command says in another way */
} mds_option_group;

typedef struct mds_option {
    const char *name;  /* the command's, without the dashes: "max-degree" */
    const char *value; /* "LENGTH", or choices as "a|b|c"; NULL for a switch */
    const char *help;
    mds_option_group group;
} mds_option;

/* The options by index, group by group; NULL past the last. */
MDS_API const mds_option *mds_option_at(size_t index);

MDS_API mds_status mds_settings_create(mds_settings **result, mds_error *error);
MDS_API void mds_settings_free(mds_settings *settings);

/* Sets one option from a copy of `text`, which is NULL or "" for a switch. A list that is set twice
 * is the two together. A misspelt name or choice is MDS_ERROR_ARGUMENT, and the message offers the
 * nearest. After a failure the settings are as they were. */
MDS_API mds_status mds_settings_set(mds_settings *settings, const char *name, const char *text,
                                    mds_error *error);

/* Either function may be NULL. */
MDS_API void mds_settings_listen(mds_settings *settings, mds_message_function on_message,
                                 mds_progress_function on_progress, void *context);

/* Belongs to the settings. The strings of a copy last until the settings are changed. */
MDS_API const mds_options *mds_settings_options(const mds_settings *settings);

/* These read values as mds_settings_set does, for a program's own options. `name` is for the
 * message. */

/* A length above 0: a number with a decimal point or comma, then nothing, "%" or a unit in any
 * letter case. Besides the units of documents there are "um", "mil" and "inch". */
MDS_API mds_status mds_length_parse(const char *name, const char *text, mds_length *length,
                                    mds_error *error);

/* Finds `text`, in any letter case, among `choices` ("a|b|c"). `*index` counts from 0. */
MDS_API mds_status mds_choice_parse(const char *name, const char *text, const char *choices,
                                    int *index, mds_error *error);

/* Where the one of `choices` starts that `word` is most likely a slip for; NULL if none is near. */
MDS_API const char *mds_choice_nearest(const char *word, const char *choices);

#endif
