/* Fitting among points that scatter by about the tolerance or more. A curve has to wiggle with
 * them, so a search from few control points upwards mostly fails; this works down from the guide.
 */
#ifndef MDSI_FIT_KNOT_REMOVAL_H
#define MDSI_FIT_KNOT_REMOVAL_H

#include "converters/fit/data_points.h"

/* A cubic B-spline with the guide's corners, ends and end tangents, that passes each point within
 * `*bound`, and between two keeps as near to their chord as the guide may, plus that bound. The
 * result is NULL if the points are too close together to be the knots of one curve. */
mds_status mdsi_remove_knots(const mdsi_data_points *data, const mds_curve *guide,
                             const mdsi_goal *goal, mds_curve **result, double *bound,
                             mds_error *error);

#endif
