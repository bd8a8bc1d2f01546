/* Strokes and dashes, as SVG defines them, in the plane z = 0. */
#ifndef MDSI_STROKE_H
#define MDSI_STROKE_H

#include "lib/region/region.h"
#include <mdspline/document.h>

/* Of a region's tolerance: what the sides of its strokes may take. It is under half of the
 * clearance that the graph keeps, so that strokes that abut leave no crack. */
#define MDSI_STROKE_SHARE 0.06

#define MDSI_DEFAULT_MITER_LIMIT 4

/* Adds loops whose nonzero fill is what the style's stroke covers, dashes and all. `pen` maps the
 * plane in which the pen is round, and may be NULL. The allowance is that of the sides. */
mds_status mdsi_stroke(const mds_curve *curve, const mds_style *style, const mdsi_affine *pen,
                       size_t operand, mdsi_allowance *allowance, mdsi_loops *result);

/* Adds the dashes of a curve to the list. A dash of no length is left out if the caps are butt, and
 * is a line of length `dot` otherwise. `*points` counts control points against the allowance's. */
mds_status mdsi_dash(const mds_curve *curve, const mds_style *style, double dot,
                     const mdsi_allowance *allowance, size_t *points, mdsi_curve_list *dashes);

/* The inverse of a linear map of the plane. */
static inline mdsi_affine mdsi_pen_inverse(const mdsi_affine *pen) {
    const double inverse = 1 / mdsi_cross_z(pen->x, pen->y);
    return (mdsi_affine){.x = {pen->y.y * inverse, -pen->x.y * inverse, 0},
                         .y = {-pen->y.x * inverse, pen->x.x * inverse, 0}};
}

/* The most that it lengthens any vector. */
static inline double mdsi_pen_stretch(const mdsi_affine *pen) {
    return (hypot(pen->x.x + pen->y.y, pen->x.y - pen->y.x) +
            hypot(pen->x.x - pen->y.y, pen->x.y + pen->y.x)) /
           2;
}

#endif
