/* What the searches for faults share. */
#ifndef MDSI_CHECKING_H
#define MDSI_CHECKING_H

#include "converters/document/cleaning.h"
#include "lib/base/error.h"
#include <mdspline/check.h>

typedef struct mdsi_checking {
    mds_curve *const *curves;
    size_t curve_count;
    mdsi_box box;
    mdsi_clean_sizes sizes;
    mds_fault *faults;
    size_t count;
    size_t capacity;
    bool incomplete;
    mds_error *error;
} mdsi_checking;

mds_status mdsi_add_fault(mdsi_checking *job, mds_fault_kind kind, size_t curve, size_t other,
                          mdsi_vec point, double size);

/* crossings.c. Doubled edges, and then the contacts that those do not explain. */
mds_status mdsi_check_crossings(mdsi_checking *job);

/* plane.c */
mds_status mdsi_check_plane(mdsi_checking *job);

#endif
