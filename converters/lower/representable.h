/* Which pieces a goal can hold, and what stands in for the others. */
#ifndef MDSI_LOWER_REPRESENTABLE_H
#define MDSI_LOWER_REPRESENTABLE_H

#include "converters/pipeline/goal.h"

static inline bool mdsi_goal_wants_lines(const mdsi_goal *goal) {
    return goal->form == MDS_FORM_POLYLINE || goal->max_degree == 1 ||
           (goal->form == MDS_FORM_BSPLINE && goal->degree == 1);
}

/* The degree of the pieces that replace those of this curve. Arcs count as 2. */
int mdsi_goal_new_degree(const mdsi_goal *goal, const mds_curve *curve);

bool mdsi_goal_holds_piece(const mdsi_goal *goal, const mdsi_bezier *piece, double resolution);

#endif
