/* Conventional B-splines, as files give them. */
#ifndef MDSI_BSPLINE_H
#define MDSI_BSPLINE_H

#include "lib/curve/curve.h"

/* Borrowed and unchecked. */
typedef struct mdsi_bspline {
    int degree;
    size_t point_count;
    size_t knot_count;
    const double *knots; /* clamped or not, of any multiplicity */
    const mdsi_vec *points;
    const double *weights; /* or NULL */
    double from, to;       /* the part wanted, cut to the domain; from == to takes all of it */
    int dimension;         /* as in mdsi_builder */
} mdsi_bspline;

/* Checks the spline and adds it to `curves`: one curve, or more if it has gaps at knots of full
 * multiplicity. A curve whose ends meet, to rounding, is closed exactly. */
mds_status mdsi_bspline_to_curves(const mdsi_bspline *spline, mdsi_curve_list *curves,
                                  mds_error *error);

/* Fills the point count + degree + 1 knots of a curve with an open space of one degree. */
void mdsi_curve_knots(const mds_curve *curve, double *knots);

#endif
