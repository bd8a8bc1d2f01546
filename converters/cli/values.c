/* The values of options. */
#include "cli.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

int cli_integer(const char *name, const char *text, int low, int high, int *value) {
    double number = 0;
    const char *end = mds_number_parse(text, &number);
    if (!end || *end || number < low || number > high || number != floor(number)) {
        return cli_usage("--%s takes a whole number from %d to %d, not '%s'", name, low, high,
                         text);
    }
    *value = (int)number;
    return CLI_DONE;
}

int cli_length(const char *name, const char *text, mds_length *length) {
    mds_error error = {0};
    return cli_checked(mds_length_parse(name, text, length, &error), &error);
}

int cli_choice(const char *name, const char *text, const char *choices, int *index) {
    mds_error error = {0};
    *index = 0;
    return cli_checked(mds_choice_parse(name, text, choices, index, &error), &error);
}

int cli_numbers(const char *name, const char *text, double **values, size_t *count) {
    *count = 0;
    *values = calloc(strlen(text) / 2 + 1, sizeof **values);
    if (!*values) {
        return cli_fail("out of memory");
    }
    for (const char *at = text; *at; ++*count) {
        at = mds_number_parse(at + strspn(at, " "), *values + *count);
        if (!at || (*at && (*at != ',' || !at[1]))) {
            free(*values);
            *values = NULL;
            *count = 0;
            return cli_usage("--%s takes numbers with commas between them, not '%s'", name, text);
        }
        at += *at ? 1 : 0;
    }
    return CLI_DONE;
}

double cli_resolve(mds_length length, const mds_document *document) {
    if (!length.percent) {
        return length.value * mds_unit_factor(length.unit, mds_document_unit(document));
    }
    double min[3];
    double max[3];
    mds_document_bounds(document, min, max);
    return length.value / 100 * hypot(hypot(max[0] - min[0], max[1] - min[1]), max[2] - min[2]);
}
