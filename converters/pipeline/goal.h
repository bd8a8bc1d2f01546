/* What a step that changes one curve is asked for. */
#ifndef MDSI_GOAL_H
#define MDSI_GOAL_H

#include "formats/format.h"

#define MDSI_DEFAULT_EFFORT 5

typedef struct mdsi_goal {
    mds_form form; /* never MDS_FORM_DEFAULT */
    int max_degree;
    int degree; /* of MDS_FORM_BSPLINE, or 0 */
    mdsi_rational rational;
    double tolerance; /* in the curve's unit */
    bool lossy;       /* the user gave the tolerance; else it is for what the target cannot hold */
    bool compact;     /* the curve is not to be kept as it is */
    bool packed;      /* as in mdsi_target */
    mds_fit fit;      /* what polylines stand for */
    double diagonal;  /* of the whole document */
    double corner_angle;   /* in radians; 0 if not given */
    int effort;            /* 1 to 9 */
    size_t max_points;     /* more than this in one curve is MDS_ERROR_LIMIT */
    const mdsi_box *whole; /* NULL, or the bounds of the curve of which this one is a section */
} mdsi_goal;

/* Every step on one curve has this shape. It sets `*result` to NULL if it changes nothing, and
 * `*bound` to a proved two-sided distance, at most goal->tolerance, or 0 if it is exact. Steps run
 * on many threads at once. */
typedef mds_status mdsi_step(const mds_curve *curve, const mdsi_goal *goal, mds_curve **result,
                             double *bound, mds_error *error);

/* All steps in turn, sharing the tolerance: compaction, lowering, then the form. */
mdsi_step mdsi_reshape;

#endif
