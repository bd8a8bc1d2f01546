/* The caller's options, checked and completed. */
#ifndef MDSI_OPTIONS_H
#define MDSI_OPTIONS_H

#include <mdspline/options.h>

/* Copies `given`, which may be NULL or from another release, refuses what makes no sense, and fills
 * in the limits, the effort and the number of threads. */
mds_status mdsi_options_settle(const mds_options *given, mds_options *options, mds_error *error);

#endif
