/* Lowering: approximates the pieces that a goal cannot hold, and leaves the others as they are. */
#ifndef MDSI_LOWER_H
#define MDSI_LOWER_H

#include "converters/pipeline/goal.h"

/* Joins that were smooth stay tangent-continuous, except in a polyline. Under a tolerance that the
 * user gave, new pieces may span smooth joins, and a polyline loses the points it can spare. */
mdsi_step mdsi_lower;

/* Whether every piece is one that the goal can hold. */
bool mdsi_goal_holds(const mdsi_goal *goal, const mds_curve *curve);

/* Fails with MDS_ERROR_LIMIT, before any work is done, if lowering these curves would take more
 * than goal->max_points control points in all. */
mds_status mdsi_lower_afford(mds_curve *const *curves, size_t count, const mdsi_goal *goal,
                             mds_error *error);

#endif
