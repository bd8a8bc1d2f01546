/* Finds the segments that draw a curve, bit for bit. */
#ifndef MDSI_MDZ_RECOGNIZE_H
#define MDSI_MDZ_RECOGNIZE_H

#include "formats/mdz/segment.h"

typedef struct mdsi_mdz_tracer {
    const mds_curve *curve;
    mdsi_mdz_plane plane;
    mdsi_mdz_pen pen;
    double noise, slack; /* how far an outline may be from the curve: its points, and its arcs */
    size_t piece;        /* the next */
    uint32_t hash;       /* of the segments so far, wherever they start */
} mdsi_mdz_tracer;

/* False if the curve is a path on no grid, by its space, its weights or its plane. To look for an
 * outline, set `pen.outline` afterwards. */
bool mdsi_mdz_tracer_open(mdsi_mdz_tracer *tracer, const mds_curve *curve);

/* Puts the pen at the curve's start; false if that is not on the grid. */
bool mdsi_mdz_tracer_start(mdsi_mdz_tracer *tracer, const mdsi_mdz_grid *grid);

/* Finds the next segment and moves past it; false if there is none that fits. */
bool mdsi_mdz_tracer_next(mdsi_mdz_tracer *tracer, mdsi_mdz_segment *segment);

/* Whether the whole curve is a path on this grid. */
bool mdsi_mdz_tracer_fits(mdsi_mdz_tracer *tracer, const mdsi_mdz_grid *grid);

/* For the two kinds of tracing. A control point, counted from the pen, and its place on the grid if
 * it has one; the middle weight of a piece, which is 1 unless it is an arc; and moving past a
 * segment if it draws the next `count` pieces. */
mdsi_vec mdsi_mdz_tracer_point(const mdsi_mdz_tracer *tracer, int index);
bool mdsi_mdz_tracer_places(const mdsi_mdz_tracer *tracer, int index, int64_t places[2]);
double mdsi_mdz_tracer_weight(const mdsi_mdz_tracer *tracer, size_t piece);
bool mdsi_mdz_tracer_accept(mdsi_mdz_tracer *tracer, mdsi_mdz_segment *segment, int count);

/* recognize_outline.c */

bool mdsi_mdz_next_of_outline(mdsi_mdz_tracer *tracer, mdsi_mdz_segment *segment);

/* Finds the coarsest grid of a power of ten on which the tracer's curve is an outline. */
bool mdsi_mdz_find_outline(mdsi_mdz_tracer *tracer, mdsi_mdz_grid *grid);

/* The outline that a curve is but for rounding, or NULL if there is none. */
mds_status mdsi_mdz_redraw_outline(const mds_curve *curve, mds_curve **result, mds_error *error);

#endif
