/* Fitting splines straight to the points of a sequence. */
#ifndef MDSI_WINDOWS_H
#define MDSI_WINDOWS_H

#include "converters/fit/data_points.h"

/* A chain of Bézier pieces, with the widths that let compaction find its continuities. The result
 * is NULL if the points are too few or too rough for this to pay, or if it takes more than about
 * `most_pieces` for each point. `*bound` is as in corridor.h. */
mds_status mdsi_fit_windows(const mdsi_data_points *data, const mds_curve *guide,
                            const mdsi_goal *goal, double most_pieces, mds_curve **result,
                            double *bound, mds_error *error);

#endif
