/* A step holds its input, its workspace and its result at once, which for one very long curve is
 * many times the file. No step works across a corner, so such a curve can go a section at a time.
 */
#ifndef MDSI_SECTIONS_H
#define MDSI_SECTIONS_H

#include "converters/pipeline/goal.h"

/* As `step`, which must keep the ends of an open curve where they are. */
mds_status mdsi_step_in_sections(mdsi_step *step, const mds_curve *curve, const mdsi_goal *goal,
                                 mds_curve **result, double *bound, mds_error *error);

#endif
