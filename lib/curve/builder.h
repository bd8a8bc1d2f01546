/* Draws curves piece by piece, for every reader and converter.
 *
 * A zeroed builder is ready, and keeps its memory from one curve to the next. Drawing calls cannot
 * fail: mdsi_builder_finish reports what went wrong. Each piece starts at the current point,
 * whatever its own first point says, and joins the last one C0. */
#ifndef MDSI_BUILDER_H
#define MDSI_BUILDER_H

#include "lib/bezier/arc.h"
#include "lib/curve/curve.h"

typedef struct mdsi_builder {
    size_t piece_count;
    size_t point_count; /* 0 until the first move */
    mdsi_vec *points;   /* control points; a caller may move the first and the last */
    double *weights;    /* if `rational` */
    double *breaks;
    int *degrees;
    int *continuities; /* at each piece's start, if `smooth` */
    size_t point_capacity;
    size_t piece_capacity;
    size_t max_points; /* past this, finishing fails with MDS_ERROR_LIMIT; 0 for the default */
    int dimension;     /* of the curves made; 0 gives 2, or 3 if some z is not 0 */
    bool rational, smooth;
    mds_status failure;
} mdsi_builder;

#define MDSI_MAX_POINTS 50000000

/* Starts a curve, and drops an unfinished one. */
void mdsi_builder_move(mdsi_builder *builder, mdsi_vec point);

mdsi_vec mdsi_builder_current(const mdsi_builder *builder);

/* These add pieces of width 1. */
void mdsi_builder_line(mdsi_builder *builder, mdsi_vec end);
void mdsi_builder_quadratic(mdsi_builder *builder, mdsi_vec control, mdsi_vec end);
void mdsi_builder_cubic(mdsi_builder *builder, mdsi_vec first, mdsi_vec second, mdsi_vec end);
void mdsi_builder_conic(mdsi_builder *builder, mdsi_vec control, double weight, mdsi_vec end);

/* Adds equal pieces of at most a quarter turn, the last ending exactly at `end`. */
void mdsi_builder_arc(mdsi_builder *builder, const mdsi_arc *arc, mdsi_vec end);

/* A line if the bulge is 0, else a circular arc: see mdsi_arc_from_bulge. */
void mdsi_builder_bulge(mdsi_builder *builder, double bulge, mdsi_vec end);

/* These two move to their start if nothing has been started. A curve keeps its widths and its
 * parametric continuities. */
void mdsi_builder_bezier(mdsi_builder *builder, const mdsi_bezier *piece, double width);
void mdsi_builder_curve(mdsi_builder *builder, const mds_curve *curve, bool reversed);

/* Ends at the start: by moving the last point if it is within `gap` of it, else by a line. */
void mdsi_builder_close(mdsi_builder *builder, double gap);

/* Makes the curve, mapped by `map` unless that is NULL, and empties the builder. It is closed if
 * `may_close` and its ends are equal. With no pieces, the result is NULL and the status MDS_OK. */
mds_status mdsi_builder_finish(mdsi_builder *builder, const mdsi_affine *map, bool may_close,
                               mds_curve **result, mds_error *error);

void mdsi_builder_free(mdsi_builder *builder);

#endif
