/* Vectors and Bézier pieces in the plane z = 0. */
#ifndef MDSI_PLANAR_H
#define MDSI_PLANAR_H

#include "lib/bezier/bezier.h"

/* Moves the ends of a piece, and returns how far any point moves. An arc stays an arc. */
double mdsi_move_ends(mdsi_bezier *piece, mdsi_vec start, mdsi_vec end);

static inline double mdsi_cross_z(mdsi_vec a, mdsi_vec b) {
    return a.x * b.y - a.y * b.x;
}

/* A quarter turn to the left. */
static inline mdsi_vec mdsi_left_of(mdsi_vec a) {
    return (mdsi_vec){-a.y, a.x, 0};
}

static inline mdsi_vec mdsi_right_of(mdsi_vec a) {
    return (mdsi_vec){a.y, -a.x, 0};
}

/* How a segment crosses the ray from `point` along x: 1 upwards, -1 downwards, or 0. An end on the
 * ray counts as below it. Over a closed chain these add up to the winding number. */
static inline int mdsi_segment_winding(mdsi_vec from, mdsi_vec to, mdsi_vec point) {
    if ((from.y > point.y) == (to.y > point.y)) {
        return 0;
    }
    const double side = mdsi_cross_z(mdsi_sub(to, from), mdsi_sub(point, from));
    return to.y > from.y ? side > 0 : -(side < 0);
}

/* The same for a piece that does not pass through the point. */
int mdsi_piece_winding(const mdsi_bezier *piece, mdsi_vec point);

/* Moves the control points next to end 0 or end 1 onto it, while they are nearer than `shortest`.
 */
void mdsi_drop_short_legs(mdsi_bezier *piece, int end, double shortest);

/* The cone of a piece's legs. False if one of them does not lead along the chord. */
bool mdsi_leg_cone(const mdsi_bezier *piece, mdsi_vec cone[2]);

#endif
