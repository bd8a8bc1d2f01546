#include "converters/settings/values.h"

#include "converters/settings/choices.h"
#include "lib/base/error.h"
#include "lib/base/memory.h"
#include <math.h>
#include <mdspline/number.h>
#include <string.h>

#define DIGITS "0123456789"

enum { NUMBER_SIZE = 128, UNIT_LIST_SIZE = 256 };

static const struct unit_spelling {
    const char *names;
    mds_unit unit;
    int parts; /* how many make one `unit` */
} spellings[] = {
    {"mm|millimetre|millimetres|millimeter|millimeters", MDS_UNIT_MM, 1},
    {"cm", MDS_UNIT_CM, 1},
    {"m|metre|metres|meter|meters", MDS_UNIT_M, 1},
    {"in|inch|inches|\"", MDS_UNIT_IN, 1},
    {"ft|foot|feet", MDS_UNIT_FT, 1},
    {"pt", MDS_UNIT_PT, 1},
    {"px", MDS_UNIT_PX, 1},
    {"um|\xC2\xB5m|\xCE\xBCm|micron|microns", MDS_UNIT_MM, 1000},
    {"mil|mils|thou", MDS_UNIT_IN, 1000},
};

static const struct unit_spelling *find_unit(const char *text) {
    for (size_t i = 0; i < MDSI_COUNT(spellings); i++) {
        if (mdsi_choice_find(text, spellings[i].names) >= 0) {
            return &spellings[i];
        }
    }
    return NULL;
}

/* A number with a decimal point or comma. `*rest` is what follows it, or NULL if there is none. */
static mds_status take_number(const char *name, const char *text, double *value, const char **rest,
                              mds_error *error) {
    const char *whole = text + strspn(text, "+-");
    const size_t count = strspn(whole, DIGITS);
    const size_t decimals = whole[count] == ',' ? strspn(whole + count + 1, DIGITS) : 0;
    if (decimals == 0 || strlen(text) >= NUMBER_SIZE) {
        *rest = mds_number_parse(text, value);
        return MDS_OK;
    }
    if (decimals == 3 && count >= 1 && count <= 3 && *whole != '0') {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "--%s: the comma in '%s' could mark decimals or thousands; write %.*s.%s "
                         "or %.*s%s",
                         name, text, (int)(whole + count - text), text, whole + count + 1,
                         (int)(whole + count - text), text, whole + count + 1);
    }
    char pointed[NUMBER_SIZE];
    memcpy(pointed, text, strlen(text) + 1);
    pointed[whole + count - text] = '.';
    const char *end = mds_number_parse(pointed, value);
    *rest = end ? text + (end - pointed) : NULL;
    return MDS_OK;
}

mds_status mdsi_parse_positive(const char *name, const char *text, double *value,
                               mds_error *error) {
    const char *rest = NULL;
    MDSI_CHECK(take_number(name, text, value, &rest, error));
    if (!rest || *rest) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "--%s takes a number, not '%s'", name, text);
    }
    return *value > 0
               ? MDS_OK
               : mdsi_fail(error, MDS_ERROR_ARGUMENT, "--%s must be above 0, not %s", name, text);
}

mds_status mdsi_parse_whole(const char *name, const char *text, int low, int high, int *value,
                            mds_error *error) {
    double number = 0;
    const char *rest = mds_number_parse(text, &number);
    if (!rest || *rest || number < low || number > high || number != floor(number)) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "--%s takes a whole number from %d to %d, not '%s'", name, low, high,
                         text);
    }
    *value = (int)number;
    return MDS_OK;
}

mds_status mdsi_parse_size(const char *name, const char *text, size_t *value, mds_error *error) {
    double number = 0;
    const char *rest = mds_number_parse(text, &number);
    const int power = rest ? mdsi_choice_find(rest, "|K|M|G") : -1;
    number = ldexp(number, 10 * power);
    if (power < 0 || !(number >= 1 && number <= (double)(SIZE_MAX / 4))) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "--%s takes a count of 1 or more, such as 5000 or 2G, not '%s'", name,
                         text);
    }
    *value = (size_t)number;
    return MDS_OK;
}

mds_status mdsi_parse_unit(const char *name, const char *text, mds_unit *unit, mds_error *error) {
    const struct unit_spelling *found = find_unit(text);
    if (!found || found->parts != 1) {
        int none = 0;
        return mds_choice_parse(name, text, MDSI_UNIT_CHOICES, &none, error);
    }
    *unit = found->unit;
    return MDS_OK;
}

static mds_status refuse_length(const char *name, const char *wanted, const char *text,
                                const char *unknown_unit, mds_error *error) {
    char units[UNIT_LIST_SIZE] = "";
    for (size_t i = 0; i < MDSI_COUNT(spellings); i++) {
        mdsi_choice_add(units, sizeof units, spellings[i].names);
    }
    char hint[MDSI_HINT_SIZE];
    return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                     "--%s takes %s, such as 0.5, 0.01mm or 0.1%%, not '%.200s'%s%s", name, wanted,
                     text, *unknown_unit ? "; the units are " MDSI_UNIT_CHOICES "|um|mil" : "",
                     mdsi_choice_hint(unknown_unit, units, "", hint));
}

static mds_status parse_length(const char *name, const char *wanted, const char *text,
                               mds_length *length, mds_error *error) {
    *length = (mds_length){0};
    const char *rest = NULL;
    MDSI_CHECK(take_number(name, text, &length->value, &rest, error));
    if (!rest) {
        return refuse_length(name, wanted, text, "", error);
    }
    rest += strspn(rest, " ");
    const struct unit_spelling *found = find_unit(rest);
    if (found) {
        length->value /= found->parts;
        length->unit = found->unit;
    }
    length->percent = strcmp(rest, "%") == 0;
    return found || length->percent || !*rest ? MDS_OK
                                              : refuse_length(name, wanted, text, rest, error);
}

mds_status mdsi_parse_signed_length(const char *name, const char *text, mds_length *length,
                                    mds_error *error) {
    return parse_length(name, "a length", text, length, error);
}

mds_status mds_length_parse(const char *name, const char *text, mds_length *length,
                            mds_error *error) {
    static const char wanted[] = "a length above 0";
    MDSI_CHECK(parse_length(name, wanted, text, length, error));
    return length->value > 0 ? MDS_OK : refuse_length(name, wanted, text, "", error);
}
