/* Covers a stretch from its start, each time with the longest span that stays within the tolerance.
 * A family proposes pieces for a span and estimates their error; only the chosen ones are proved.
 */
#ifndef MDSI_MARCH_H
#define MDSI_MARCH_H

#include "converters/lower/stretch.h"
#include "lib/base/least_squares.h"
#include "lib/curve/builder.h"

/* Past this, the normal equations of a fit lose too many digits. */
#define MDSI_MAX_FITTED_DEGREE 12

/* Where one span ends and the next begins. */
typedef struct mdsi_node {
    double position;
    mdsi_vec point;
    mdsi_vec tangent; /* a unit vector */
    bool loose;       /* a corner or an end: nothing has to meet the tangent */
} mdsi_node;

typedef struct mdsi_march_span {
    mdsi_node end;
    mdsi_bezier pieces[2];
    size_t count;
    double error; /* INFINITY if the family has nothing to propose */
} mdsi_march_span;

typedef struct mdsi_march {
    mdsi_stretch stretch;
    mdsi_node first, last;
    const struct mdsi_family *family;
    int degree; /* of polynomial pieces */
    double tolerance;
    double longest;                  /* no span is longer */
    double bound;                    /* the largest proved so far */
    double joint_start, joint_ratio; /* of the last biarc: its position, and its legs' ratio or 0 */
    mdsi_builder builder;
    mdsi_least_squares problem;
    mds_status failure; /* of a family that ran out of memory */
} mdsi_march;

/* Given the position and point of `span->end`, fills in the rest. If that is the stretch's last
 * node, its tangent is given too. */
typedef void mdsi_proposal(mdsi_march *march, const mdsi_node *start, mdsi_march_span *span);

typedef struct mdsi_family {
    mdsi_proposal *propose;
    int order; /* the error grows with this power of a span's length; 0 for twice the degree */
    const struct mdsi_family *rival; /* or NULL: one to try too, where this one does badly */
} mdsi_family;

extern const mdsi_family mdsi_chords, mdsi_biarcs, mdsi_parabolas, mdsi_polynomials;

/* Draws the stretch, from `first` to `last`, in the builder. */
mds_status mdsi_march_run(mdsi_march *march, mds_error *error);

static inline bool mdsi_march_is_last(const mdsi_march *march, const mdsi_march_span *span) {
    return span->end.position >= march->last.position;
}

/* The point of the stretch that lies `share` of the way along a span. */
static inline mdsi_vec mdsi_march_sample(mdsi_march *march, const mdsi_node *start,
                                         const mdsi_march_span *span, double share) {
    return mdsi_stretch_point(&march->stretch,
                              start->position + share * (span->end.position - start->position));
}

/* How far the second and fourth of five points are, on average, from the arc through the others. */
double mdsi_arc_miss(const mdsi_vec points[5]);

/* The height of the highest peak among evenly spaced errors, the first and last of them 0. */
double mdsi_peak(const double *errors, int count);

#endif
