#include "lib/bezier/planar.h"

/* A piece that keeps near its chord moves by a similarity. In any other, each point moves by a
 * blend of the ends' moves, by its place along the control polygon. Both keep repeated points. */
double mdsi_move_ends(mdsi_bezier *piece, mdsi_vec start, mdsi_vec end) {
    mdsi_vec *points = piece->points;
    const int degree = piece->degree;
    const mdsi_vec origin = points[0];
    const mdsi_vec moves[2] = {mdsi_sub(start, origin), mdsi_sub(end, points[degree])};
    if (mdsi_magnitude(moves[0]) == 0 && mdsi_magnitude(moves[1]) == 0) {
        return 0;
    }
    const mdsi_vec chord = mdsi_sub(points[degree], origin);
    const mdsi_vec change = mdsi_sub(moves[1], moves[0]);
    const double square = mdsi_dot(chord, chord);
    const double reach = degree > 1 ? mdsi_bezier_reach(piece) : 0;
    const bool similar = square > 0 && reach * reach <= (degree == 2 ? 64 : 2) * square;
    double farthest = mdsi_max(mdsi_norm(moves[0]), mdsi_norm(moves[1]));
    double along = 0;
    mdsi_vec before = origin;
    for (int i = 1; i < degree; i++) {
        const mdsi_vec offset = mdsi_sub(points[i], origin);
        along += similar ? 0 : mdsi_distance(before, points[i]);
        before = points[i];
        const double share =
            similar ? mdsi_dot(offset, chord) / square : (reach > 0 ? along / reach : 0);
        mdsi_vec move = mdsi_add_scaled(moves[0], change, share);
        if (similar) {
            move =
                mdsi_add_scaled(move, mdsi_left_of(change), mdsi_cross_z(chord, offset) / square);
        }
        farthest = mdsi_max(farthest, mdsi_norm(move));
        if (mdsi_equal(before, origin) || mdsi_equal(before, points[degree])) {
            points[i] = mdsi_equal(before, origin) ? start : end;
        } else {
            points[i] = mdsi_add(before, move);
        }
    }
    points[0] = start;
    points[degree] = end;
    return farthest;
}

void mdsi_drop_short_legs(mdsi_bezier *piece, int end, double shortest) {
    const mdsi_vec point = piece->points[end ? piece->degree : 0];
    for (int i = 1; i < piece->degree; i++) {
        mdsi_vec *next = &piece->points[end ? piece->degree - i : i];
        if (!(mdsi_magnitude(mdsi_sub(*next, point)) < shortest)) {
            return;
        }
        *next = point;
    }
}

bool mdsi_leg_cone(const mdsi_bezier *piece, mdsi_vec cone[2]) {
    const mdsi_vec chord = mdsi_sub(piece->points[piece->degree], piece->points[0]);
    cone[0] = cone[1] = chord;
    for (int i = 0; i < piece->degree; i++) {
        const mdsi_vec leg = mdsi_sub(piece->points[i + 1], piece->points[i]);
        if (mdsi_dot(leg, chord) <= 0 && mdsi_magnitude(leg) > 0) {
            return false;
        }
        cone[0] = mdsi_cross_z(cone[0], leg) < 0 ? leg : cone[0];
        cone[1] = mdsi_cross_z(cone[1], leg) > 0 ? leg : cone[1];
    }
    cone[0] = mdsi_normalize(cone[0]);
    cone[1] = mdsi_normalize(cone[1]);
    return true;
}

/* Outside its hull, a piece counts as its chord does. */
static int winding_by_halving(const mdsi_bezier *piece, mdsi_vec point, int depth) {
    const mdsi_box hull = mdsi_bezier_hull(piece);
    if (piece->degree == 1 || depth == 0 || !mdsi_boxes_meet(&hull, &(mdsi_box){point, point})) {
        return mdsi_segment_winding(piece->points[0], piece->points[piece->degree], point);
    }
    mdsi_bezier halves[2];
    mdsi_bezier_split(piece, 0.5, &halves[0], &halves[1]);
    return winding_by_halving(&halves[0], point, depth - 1) +
           winding_by_halving(&halves[1], point, depth - 1);
}

int mdsi_piece_winding(const mdsi_bezier *piece, mdsi_vec point) {
    return winding_by_halving(piece, point, DBL_MANT_DIG - 10);
}
