/* Control points between a space and one that holds it and has one more dimension. */
#ifndef MDSI_NESTING_H
#define MDSI_NESTING_H

#include "lib/curve/curve.h"

/* The fine space changes `order` + 1 functions of the coarse one: all those of a piece that is
 * split or raised, or those that cross the start of `piece`, if the continuity drops there. For a
 * seam, `piece` is the coarse space's piece count. */
typedef struct mdsi_nesting {
    const mds_space *coarse;
    const mds_space *fine;
    size_t piece;
    int order;
} mdsi_nesting;

/* The same curve, which lies in the coarse space, in the fine one. */
mds_status mdsi_nesting_refine(const mdsi_nesting *nesting, const mds_curve *curve,
                               mds_curve **result, mds_error *error);

/* A curve of the coarse space near one of the fine space. The result is NULL, with MDS_OK, if its
 * weights would not be positive. */
mds_status mdsi_nesting_coarsen(const mdsi_nesting *nesting, const mds_curve *curve,
                                mds_curve **result, mds_error *error);

#endif
