/* Exact compaction: the way back from Bézier chains and B-splines to the least MD-spline. */
#ifndef MDSI_COMPACT_H
#define MDSI_COMPACT_H

#include "converters/pipeline/goal.h"

/* Moves no point by more than 4 resolutions of the curve's box, and never adds control points in
 * `goal->form`. It makes only the smooth joins that this form keeps. */
mdsi_step mdsi_compact;

#endif
