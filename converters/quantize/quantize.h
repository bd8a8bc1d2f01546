/* Under a tolerance, moves curves to what the packed archive stores in the fewest bits. The
 * archive's writer is lossless, so a quantized curve is the very curve that will be decoded. */
#ifndef MDSI_QUANTIZE_H
#define MDSI_QUANTIZE_H

#include "converters/pipeline/goal.h"

/* Stands for all the steps of mdsi_reshape, when the goal is packed and lossy. */
mdsi_step mdsi_quantize;

/* Runs ahead of that step, and quantizes in place the curves that repeat one another. `*done`,
 * which is for free() even after a failure, says which they were; it is NULL if the goal is
 * another. */
mds_status mdsi_quantize_copies(mdsi_curve_list *curves, const mdsi_goal *goal, bool **done,
                                double *bound, mds_error *error);

/* A curve, what is proved of it, and roughly what it costs to store. */
typedef struct mdsi_quantized {
    mds_curve *curve; /* NULL if none was found */
    double bound;
    double bits;
    int rung; /* of its grid */
} mdsi_quantized;

/* The coarsest grid on which paths can keep a tolerance. */
int mdsi_quantize_rung(double tolerance);

/* Redraws a curve that lies in the plane of two axes as a path (formats/mdz/segment.h), on a grid
 * of this rung or a finer one. */
mds_status mdsi_quantize_path(const mds_curve *curve, const mdsi_goal *goal, int rung,
                              mdsi_quantized *result, mds_error *error);

/* Keeps degrees and continuities, and moves the control points to a grid of this rung or a finer
 * one. The form `md` has its widths rounded too. */
mds_status mdsi_quantize_points(const mds_curve *curve, const mdsi_goal *goal, int rung,
                                mdsi_quantized *result, mds_error *error);

#endif
