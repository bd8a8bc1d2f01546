/* Most drawn curves have nothing to compact, which a look at each piece and join can tell. The
 * margins are wide, so whatever is in doubt goes on to the passes. */
#include "converters/compact/compactor.h"

/* In resolutions: farther than any pass may move a point. */
#define MARGIN 64

/* A smaller change from one weight to the next may be rounding. */
#define LEAST_SLOPE 1e-3

static bool has_true_degree(const mdsi_bezier *piece, double square) {
    const mdsi_vec *p = piece->points;
    const mdsi_vec chord = mdsi_sub(p[piece->degree], p[0]);
    const double length = mdsi_dot(chord, chord);
    if (piece->degree > 3 || length <= square) {
        return false;
    }
    if (piece->rational &&
        (piece->degree != 2 || fabs(piece->weights[1] / piece->weights[0] - 1) < LEAST_SLOPE ||
         fabs(piece->weights[1] / piece->weights[2] - 1) < LEAST_SLOPE)) {
        return false;
    }
    bool bent = piece->degree == 1;
    for (int i = 1; i < piece->degree && !bent; i++) {
        const mdsi_vec area = mdsi_cross(chord, mdsi_sub(p[i], p[0]));
        bent = mdsi_dot(area, area) / length > square;
    }
    return bent && (piece->degree < 3 ||
                    mdsi_magnitude(mdsi_add_scaled(chord, mdsi_sub(p[1], p[2]), 3)) > sqrt(square));
}

/* A join is C1 only if its legs are in line, and the weights run on the same way too. */
static bool is_rough(const mdsi_bezier *left, const mdsi_bezier *right, bool entities,
                     double square) {
    const int last = left->degree;
    if (left->rational || right->rational) {
        return !((left->weights[last] - left->weights[last - 1]) *
                     (right->weights[1] - right->weights[0]) >
                 0);
    }
    if (entities && (last == 1) != (right->degree == 1)) {
        return true;
    }
    const mdsi_vec before = left->points[last - 1];
    const double distance = mdsi_segment_distance(right->points[0], before, right->points[1]);
    return distance * distance > square;
}

bool mdsi_is_surely_compact(const mds_curve *curve, bool entities, double resolution) {
    const mds_space *space = &curve->space;
    if (space->smooth || space->periodic || curve->dimension == 1) {
        return false;
    }
    const double square = (MARGIN * resolution) * (MARGIN * resolution);
    mdsi_bezier pieces[2];
    for (size_t i = 0; i < space->piece_count + curve->closed; i++) {
        mdsi_bezier *own = &pieces[i % 2];
        mdsi_curve_piece(curve, i < space->piece_count ? i : 0, own);
        if (!has_true_degree(own, square) ||
            (i > 0 && !is_rough(&pieces[(i + 1) % 2], own, entities, square))) {
            return false;
        }
    }
    return true;
}
