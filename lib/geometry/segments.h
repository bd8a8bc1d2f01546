/* Cuts a curve into the entities that CAD formats have. */
#ifndef MDSI_SEGMENTS_H
#define MDSI_SEGMENTS_H

#include "lib/bezier/arc.h"
#include "lib/curve/curve.h"
#include <mdspline/options.h>

typedef enum mdsi_segment_kind {
    MDSI_SEGMENT_LINE,
    MDSI_SEGMENT_CIRCLE,
    MDSI_SEGMENT_ELLIPSE,
    MDSI_SEGMENT_SPLINE
} mdsi_segment_kind;

typedef struct mdsi_segment {
    mdsi_segment_kind kind;
    mdsi_vec start, end; /* the very numbers of its neighbours' ends */
    size_t first_piece, piece_count;
    mdsi_arc arc; /* of a circle or ellipse, as mdsi_arc_from_bezier gives it */
    bool whole;   /* the arc is a full turn */
} mdsi_segment;

/* The segments of one curve. Zeroed is ready, and memory is kept from one curve to the next. */
typedef struct mdsi_segments {
    mdsi_segment *items;
    size_t count;
    size_t capacity;
    const mds_curve *curve;
    bool raise_quadratics; /* a quadratic spline with no weights is made as the equal cubic */

    /* The clamped B-spline that mdsi_segments_spline made last. */
    int degree;
    size_t point_count;
    mdsi_vec *points;
    double *weights; /* NULL if it is polynomial */
    double *knots;   /* point_count + degree + 1, no two closer than a reader would merge */
    double *numbers; /* holds the weights and knots */
    size_t point_capacity;
    size_t number_capacity;
} mdsi_segments;

/* MDS_FORM_BSPLINE and MDS_FORM_BEZIER give splines only: one for the curve, or one a piece. Any
 * other form gives lines, arcs (neighbours on one circle or ellipse merged), and a spline for each
 * C1 run between them. Nothing has zero length, so a curve that is a point has no segments. */
mds_status mdsi_segments_cut(mdsi_segments *segments, const mds_curve *curve, mds_form form,
                             mds_error *error);

/* Whether a curve is so nearly a point that it has no segments. */
bool mdsi_segments_none(const mds_curve *curve);

/* Makes the B-spline of any segment, at the highest degree of its pieces. */
mds_status mdsi_segments_spline(mdsi_segments *segments, const mdsi_segment *segment,
                                mds_error *error);

/* The highest degree of its pieces. */
int mdsi_segment_degree(const mds_curve *curve, const mdsi_segment *segment);

void mdsi_segments_free(mdsi_segments *segments);

#endif
