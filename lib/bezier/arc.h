/* Circular and elliptical arcs, and their exact rational quadratic pieces. */
#ifndef MDSI_ARC_H
#define MDSI_ARC_H

#include "lib/bezier/bezier.h"

/* center + u cos a + v sin a, for a from `start` to start + sweep. The semi-axes may be any two
 * conjugate ones, so an affine map of an arc is the map of its three vectors. */
typedef struct mdsi_arc {
    mdsi_vec center, u, v;
    double start, sweep;
} mdsi_arc;

mdsi_vec mdsi_arc_point(const mdsi_arc *arc, double angle);

/* The circular arc in a plane z = constant whose bulge, tan(sweep / 4), is not 0. Positive is
 * counter-clockwise. */
mdsi_arc mdsi_arc_from_bulge(mdsi_vec from, mdsi_vec to, double bulge);

/* Whether the piece is an arc of an ellipse that its centre and axes can describe to within
 * `tolerance`. If so, `arc` gets principal axes with |u| >= |v| and a positive sweep, so u x v is
 * the normal about which it turns. If it is a circle to within `tolerance`, `*circular` is set,
 * |u| = |v|, and u points to the start. */
bool mdsi_arc_from_bezier(const mdsi_bezier *piece, double tolerance, mdsi_arc *arc,
                          bool *circular);

/* How far a quadratic piece strays from the ellipse of `arc`, whose axes are principal ones, as it
 * goes on from the arc's end; INFINITY if that is more than `tolerance`, or if it turns back.
 * `*sweep` gets the sweep of the two together. Five points are measured, which determine a conic:
 * no other point of a circular piece is four times as far off. */
double mdsi_arc_continuation(const mdsi_arc *arc, const mdsi_bezier *piece, double tolerance,
                             double *sweep);

#endif
