/* One Bézier piece on [0, 1], polynomial or rational. A result may be its own input. */
#ifndef MDSI_BEZIER_H
#define MDSI_BEZIER_H

#include "lib/base/vector.h"
#include <mdspline/base.h>

#define MDSI_MAX_ORDER (MDS_MAX_DEGREE + 1)

/* Points are Cartesian. Weights are always set, and all 1 unless `rational`. The struct is a
 * kilobyte: copy it with mdsi_bezier_copy, and do not zero it on a hot path. */
typedef struct mdsi_bezier {
    int degree;
    bool rational;
    mdsi_vec points[MDSI_MAX_ORDER];
    double weights[MDSI_MAX_ORDER];
} mdsi_bezier;

/* The point a fraction u of the way from points[0] to points[1] in homogeneous space, and its
 * weight. If `weights` is NULL, `*weight` is left alone. */
static inline void mdsi_mix(const mdsi_vec *points, const double *weights, double u,
                            mdsi_vec *point, double *weight) {
    if (weights) {
        const double right = u * weights[1];
        const bool even = weights[0] == weights[1];
        *weight = even ? weights[0] : (1 - u) * weights[0] + right;
        u = even ? u : right / *weight;
    }
    *point = mdsi_lerp(points[0], points[1], u);
}

/* `weights` may be NULL. Equal weights make a polynomial piece. */
void mdsi_bezier_set(mdsi_bezier *piece, int degree, const mdsi_vec *points, const double *weights);
void mdsi_bezier_copy(const mdsi_bezier *piece, mdsi_bezier *result);
void mdsi_bezier_reverse(mdsi_bezier *piece);

mdsi_vec mdsi_bezier_point(const mdsi_bezier *piece, double u);

/* Writes the point and its derivatives with respect to u: order + 1 vectors. */
void mdsi_bezier_derivatives(const mdsi_bezier *piece, double u, int order, mdsi_vec *vectors);

/* The first derivative, and the point, more quickly and to a few roundings. */
mdsi_vec mdsi_bezier_velocity(const mdsi_bezier *piece, double u, mdsi_vec *point);

/* The way in which a polygon of degree + 1 points leaves its start, or arrives at its end: the leg
 * from there to the first point that is farther than `blur`, or else to the other end. */
static inline mdsi_vec mdsi_end_leg(const mdsi_vec *points, int degree, bool at_end, double blur) {
    mdsi_vec leg = {0, 0, 0};
    for (int i = 1; i <= degree && mdsi_dot(leg, leg) <= blur * blur; i++) {
        leg =
            at_end ? mdsi_sub(points[degree], points[degree - i]) : mdsi_sub(points[i], points[0]);
    }
    return leg;
}

/* The unit tangent at an end, past any repeated points; zero if the piece is a point. */
mdsi_vec mdsi_bezier_start_tangent(const mdsi_bezier *piece);
mdsi_vec mdsi_bezier_end_tangent(const mdsi_bezier *piece);

/* The parameter in [low, high] of a point of the piece that is locally nearest to `target`, found
 * by descent from `guess`. Its distance goes to `*distance`. */
double mdsi_nearest_parameter(const mdsi_bezier *piece, mdsi_vec target, double guess, double low,
                              double high, double *distance);

/* Either result may be NULL. */
void mdsi_bezier_split(const mdsi_bezier *piece, double u, mdsi_bezier *left, mdsi_bezier *right);

/* The part on [from, to], where from < to. */
void mdsi_bezier_part(const mdsi_bezier *piece, double from, double to, mdsi_bezier *result);

void mdsi_bezier_elevate(mdsi_bezier *piece, int degree);

/* The box of the control points, and the length of their polygon. */
static inline mdsi_box mdsi_bezier_hull(const mdsi_bezier *piece) {
    return mdsi_box_of(piece->points, (size_t)piece->degree + 1);
}
double mdsi_bezier_reach(const mdsi_bezier *piece);

/* How far the control points, and so the piece, stray from its chord. */
double mdsi_bezier_bow(const mdsi_bezier *piece);

/* Grows `box` to hold the piece, tightly. */
void mdsi_bezier_bounds(const mdsi_bezier *piece, mdsi_box *box);

/* The reparametrisation that gives both ends weight 1, which spreads the speed most evenly. */
void mdsi_bezier_balance(mdsi_bezier *piece);

/* The arc length on [from, to]. */
double mdsi_bezier_length(const mdsi_bezier *piece, double from, double to);

#endif
