/* The inside of a curve.
 *
 * A curve is one allocation, and carries its Bézier form from birth: whatever only needs the
 * geometry reads pieces with mdsi_curve_piece and never meets bases, seams or connections. */
#ifndef MDSI_CURVE_H
#define MDSI_CURVE_H

#include "lib/bezier/bezier.h"
#include "lib/space/space.h"
#include <mdspline/curve.h>

struct mds_curve {
    mds_space space;
    int dimension;
    bool closed;
    double *points;  /* space.dimension Cartesian points */
    double *weights; /* or NULL */
    /* Piece j has points space.offsets[j] to space.offsets[j + 1]: neighbours share an end. In an
     * open space of C0 joins these are the two arrays above. */
    double *bezier_points;
    double *bezier_weights;
};

/* Curves that the list owns. Zeroed is empty. */
typedef struct mdsi_curve_list {
    mds_curve **items;
    size_t count;
    size_t capacity;
} mdsi_curve_list;

/* mds_curve_create with no separate space. */
mds_status mdsi_curve_make(const mdsi_layout *layout, int dimension, const double *points,
                           const double *weights, bool closed, mds_curve **result,
                           mds_error *error);

/* The same from vectors, of which it takes the first `dimension` coordinates. */
mds_status mdsi_curve_from_vectors(const mdsi_layout *layout, int dimension, const mdsi_vec *points,
                                   const double *weights, bool closed, mds_curve **result,
                                   mds_error *error);

/* The two halves of making a curve, for one too long to copy at once. Between them the caller sets
 * the control points and weights, and places the space at `space.breaks`. A failure of the second
 * frees the curve. */
mds_status mdsi_curve_allocate(const mdsi_layout *layout, int dimension, bool weighted, bool closed,
                               mds_curve **result, mds_error *error);
mds_status mdsi_curve_complete(mds_curve **result, mds_error *error);

/* The curve of a space (with no connection matrices) whose Bézier form is this chain. The result
 * is NULL, with MDS_OK, if no curve that was found comes within `tolerance` of it. */
mds_status mdsi_curve_from_chain(const mdsi_layout *layout, int dimension,
                                 const double *bezier_points, const double *bezier_weights,
                                 bool closed, double tolerance, mds_curve **result,
                                 mds_error *error);

/* A bound on the distance from a curve to a Bézier chain with the same degrees. */
double mdsi_curve_chain_distance(const mds_curve *curve, const double *bezier_points,
                                 const double *bezier_weights);

/* Pieces first to first + count - 1 as an open-space curve, continuities kept. With a `degree`
 * above 0, all are raised to it and joined at their parametric continuity: a plain B-spline. */
mds_status mdsi_curve_pieces(const mds_curve *curve, size_t first, size_t count, int degree,
                             mds_curve **result, mds_error *error);

/* A piece whose weights are all equal comes back polynomial. */
void mdsi_curve_piece(const mds_curve *curve, size_t piece, mdsi_bezier *result);

static inline mdsi_vec mdsi_curve_control_point(const mds_curve *curve, size_t index) {
    return mdsi_load(curve->points + index * (size_t)curve->dimension, curve->dimension);
}

static inline mdsi_vec mdsi_curve_bezier_point(const mds_curve *curve, size_t index) {
    return mdsi_load(curve->bezier_points + index * (size_t)curve->dimension, curve->dimension);
}

/* The curve's point at a break-point. */
static inline mdsi_vec mdsi_curve_at_break(const mds_curve *curve, size_t break_index) {
    return mdsi_curve_bezier_point(curve, curve->space.offsets[break_index]);
}

static inline mdsi_vec mdsi_curve_start(const mds_curve *curve) {
    return mdsi_curve_at_break(curve, 0);
}
static inline mdsi_vec mdsi_curve_end(const mds_curve *curve) {
    return mdsi_curve_at_break(curve, curve->space.piece_count);
}

static inline size_t mdsi_curve_bezier_count(const mds_curve *curve) {
    return (size_t)curve->space.offsets[curve->space.piece_count] + 1;
}

/* Grow `box` by the curve itself, or more cheaply by its Bézier points. */
void mdsi_curve_bounds(const mds_curve *curve, mdsi_box *box);
void mdsi_curve_hull(const mds_curve *curve, mdsi_box *box);

/* The distance below which two points of this curve count as one: a tenth of MDSI_EXACT of its
 * size, or the rounding of its coordinates if it lies far from the origin. */
double mdsi_curve_resolution(const mds_curve *curve);

/* The image of a curve, with `dimension` coordinates; 0 takes the curve's own, or more if the
 * image needs them. */
mds_status mdsi_curve_map(const mds_curve *curve, const mdsi_affine *map, int dimension,
                          mds_curve **result, mds_error *error);

/* Takes the curve, and frees it on failure. */
mds_status mdsi_curve_list_add(mdsi_curve_list *list, mds_curve *curve, mds_error *error);

/* Frees the curves, of which any may be NULL, and leaves the list empty. */
void mdsi_curve_list_free(mdsi_curve_list *list);

#endif
