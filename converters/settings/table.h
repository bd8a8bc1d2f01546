/* The options that have a name. Each sets one field of mds_options. */
#ifndef MDSI_SETTINGS_TABLE_H
#define MDSI_SETTINGS_TABLE_H

#include <mdspline/settings.h>

typedef enum mdsi_option_kind {
    MDSI_OPTION_SWITCH,
    MDSI_OPTION_FORMAT,
    MDSI_OPTION_TEXT,
    MDSI_OPTION_WORD, /* one of the choices, as text */
    MDSI_OPTION_LIST,
    MDSI_OPTION_COLORS, /* a list too */
    MDSI_OPTION_BITS,   /* each choice is the next bit, and the last stands for all of those */
    MDSI_OPTION_CHOICE, /* of an enum, whose values from `low` on are the choices */
    MDSI_OPTION_UNIT,
    MDSI_OPTION_POSITIVE,
    MDSI_OPTION_INTEGER, /* `low` to `high` */
    MDSI_OPTION_LENGTH,
    MDSI_OPTION_SIGNED_LENGTH,
    MDSI_OPTION_SIZE
} mdsi_option_kind;

typedef struct mdsi_option {
    mds_option about;
    mdsi_option_kind kind;
    size_t offset;
    int low, high;
} mdsi_option;

extern const mdsi_option mdsi_option_table[];
extern const size_t mdsi_option_count;

#endif
