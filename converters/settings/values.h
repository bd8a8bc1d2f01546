/* The values of options, from text. `name` is the option's, for the message. */
#ifndef MDSI_SETTINGS_VALUES_H
#define MDSI_SETTINGS_VALUES_H

#include <mdspline/settings.h>

#define MDSI_UNIT_CHOICES "mm|cm|m|in|ft|pt|px"

mds_status mdsi_parse_positive(const char *name, const char *text, double *value, mds_error *error);
mds_status mdsi_parse_whole(const char *name, const char *text, int low, int high, int *value,
                            mds_error *error);

/* K, M and G are powers of 1024. */
mds_status mdsi_parse_size(const char *name, const char *text, size_t *value, mds_error *error);

mds_status mdsi_parse_unit(const char *name, const char *text, mds_unit *unit, mds_error *error);
mds_status mdsi_parse_signed_length(const char *name, const char *text, mds_length *length,
                                    mds_error *error);

#endif
