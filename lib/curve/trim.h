/* Finding a point on a curve, and cutting a curve at parameters. */
#ifndef MDSI_TRIM_H
#define MDSI_TRIM_H

#include "lib/curve/builder.h"

/* The point at t, which is clamped to the curve's break-points. */
mdsi_vec mdsi_trim_point(const mds_curve *curve, double t);

/* The parameter of the curve's point nearest to `point`, which should lie close to the curve: the
 * search within a piece is local, and so has a smaller worst case than mds_curve_closest. */
double mdsi_trim_locate(const mds_curve *curve, mdsi_vec point);

/* The most that one such search costs, in the unit of mdsi_reader_visit. */
static inline size_t mdsi_trim_effort(const mds_curve *curve) {
    const size_t order = (size_t)curve->space.max_degree + 1;
    return 8 * order * order * mdsi_curve_bezier_count(curve);
}

/* Adds the part on [from, to] to the builder, with its widths. An end within rounding of a
 * break-point is taken to be there, so that no sliver is left. */
void mdsi_trim_draw(const mds_curve *curve, double from, double to, mdsi_builder *builder);

#endif
