/* Finds where a piece stops and turns back. No smooth approximation should run through there. */
#include "converters/lower/stretch.h"

enum { STEPS_PER_DEGREE = 4, BISECTIONS = 52 };

/* The velocity lies in the cone of the legs, so it cannot vanish if they all lead one way. */
static bool always_advances(const mdsi_bezier *piece) {
    const mdsi_vec chord = mdsi_sub(piece->points[piece->degree], piece->points[0]);
    for (int i = 0; i < piece->degree; i++) {
        if (mdsi_dot(mdsi_sub(piece->points[i + 1], piece->points[i]), chord) < 0) {
            return false;
        }
    }
    return mdsi_dot(chord, chord) > 0;
}

static bool is_slowing(const mdsi_bezier *piece, double u) {
    mdsi_vec vectors[3];
    mdsi_bezier_derivatives(piece, u, 2, vectors);
    return mdsi_dot(vectors[1], vectors[2]) < 0;
}

static double slowest_between(const mdsi_bezier *piece, double low, double high) {
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (low + high) / 2;
        if (is_slowing(piece, middle)) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return high;
}

size_t mdsi_piece_cusps(const mdsi_bezier *piece, double radius, double cusps[MDSI_MAX_ORDER]) {
    if (always_advances(piece)) {
        return 0;
    }
    const int steps = STEPS_PER_DEGREE * piece->degree;
    const double margin = 1e-6;
    size_t count = 0;
    double previous = margin;
    bool was_slowing = is_slowing(piece, previous);
    for (int step = 1; step <= steps && count < MDSI_MAX_ORDER; step++) {
        const double u = step < steps ? (double)step / steps : 1 - margin;
        const bool slowing = is_slowing(piece, u);
        if (was_slowing && !slowing) {
            mdsi_vec vectors[3];
            cusps[count] = slowest_between(piece, previous, u);
            mdsi_bezier_derivatives(piece, cusps[count], 2, vectors);
            /* At the least speed, the acceleration is all across the path. */
            count += mdsi_dot(vectors[1], vectors[1]) <= radius * mdsi_norm(vectors[2]);
        }
        previous = u;
        was_slowing = slowing;
    }
    return count;
}
