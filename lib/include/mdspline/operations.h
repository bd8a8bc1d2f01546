/* Everyday operations on curves. Those that make a curve keep degrees, continuities, weights and
 * connection matrices. */
#ifndef MDSPLINE_OPERATIONS_H
#define MDSPLINE_OPERATIONS_H

#include <mdspline/curve.h>

/* The part on [from, to], with the same parameters. On a periodic curve it may run on past the
 * seam, for up to one period. */
MDS_API mds_status mds_curve_part(const mds_curve *curve, double from, double to,
                                  mds_curve **result, mds_error *error);

/* The parts before and after t, which lies strictly inside the domain. They meet exactly. */
MDS_API mds_status mds_curve_split(const mds_curve *curve, double t, mds_curve **left,
                                   mds_curve **right, mds_error *error);

/* `first`, then `second` with its parameters shifted to follow on, joined C0. The start of `second`
 * moves to the end of `first`, which must be within `gap` of it. The result is closed if its ends
 * are equal. */
MDS_API mds_status mds_curve_join(const mds_curve *first, const mds_curve *second, double gap,
                                  mds_curve **result, mds_error *error);

/* The curve run backwards on the same domain [a, b]: its point at t is the old one at a + b - t. */
MDS_API mds_status mds_curve_reverse(const mds_curve *curve, mds_curve **result, mds_error *error);

/* The first derivative. Degrees and continuities drop by one, though a constant piece has degree 1
 * and weights double the degrees. A join that is not C1 is refused: split the curve there. */
MDS_API mds_status mds_curve_derivative(const mds_curve *curve, mds_curve **result,
                                        mds_error *error);

/* In the plane, positive where the curve turns left; in space, never negative. Fails where the
 * first derivative is zero. */
MDS_API mds_status mds_curve_curvature(const mds_curve *curve, double t, mds_side side,
                                       double *curvature, mds_error *error);

/* The area enclosed as seen from +z, positive if counter-clockwise. An open curve is closed by its
 * chord. */
MDS_API double mds_curve_area(const mds_curve *curve);

/* The closest point of the whole curve to `point`, which has the curve's dimension. Either of `t`
 * and `distance` may be NULL. */
MDS_API mds_status mds_curve_closest(const mds_curve *curve, const double *point, double *t,
                                     double *distance, mds_error *error);

/* A place that two curves share. Index 0 is for the first curve and 1 for the second. At a point,
 * `to` equals `from`. Along an overlap, to[0] is above from[0], and to[1] is below from[1] if the
 * curves run opposite ways. */
typedef struct mds_intersection {
    double from[2];
    double to[2];
    double point[3]; /* at `from` */
} mds_intersection;

/* Every crossing, point of contact and overlap of two curves, in the order of the first one's
 * parameter, for mds_free; NULL if there is none. Curves meet where they are within 1e-10 of the
 * diagonal of both, so a tangency is one point, placed to about 1e-5 of it. An overlap across the
 * seam of a closed curve comes in two parts. If both are one object, this finds where it meets
 * itself, with from[0] below from[1]. */
MDS_API mds_status mds_curve_intersect(const mds_curve *first, const mds_curve *second,
                                       mds_intersection **intersections, size_t *count,
                                       mds_error *error);

/* The parameters at `count` arc lengths from the start, which must not fall. Lengths beyond either
 * end give that end. The two arrays may be the same. */
MDS_API mds_status mds_curve_parameters_at_lengths(const mds_curve *curve, size_t count,
                                                   const double *lengths, double *parameters,
                                                   mds_error *error);

/* Writes the parts + 1 parameters, ends included, that cut the curve into equal lengths. */
MDS_API mds_status mds_curve_divide(const mds_curve *curve, size_t parts, double *parameters,
                                    mds_error *error);

#endif
