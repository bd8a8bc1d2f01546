#include "lib/curve/trim.h"

#define SLIVER 1e-9

static double local_parameter(const mds_space *space, size_t piece, double t) {
    const double u = (t - space->breaks[piece]) / mdsi_space_width(space, piece);
    return mdsi_min(mdsi_max(u, 0), 1);
}

mdsi_vec mdsi_trim_point(const mds_curve *curve, double t) {
    const size_t piece = mds_space_find_piece(&curve->space, t);
    mdsi_bezier bezier;
    mdsi_curve_piece(curve, piece, &bezier);
    return mdsi_bezier_point(&bezier, local_parameter(&curve->space, piece, t));
}

/* The best of some samples, then descent. The samples avoid the ends, where a repeated
 * control point would leave no derivative to follow. */
static double locate_in_piece(const mdsi_bezier *piece, mdsi_vec point, double *distance) {
    const int samples = 4 * piece->degree;
    double u = 0;
    double nearest = INFINITY;
    for (int i = 0; i < samples; i++) {
        const double trial = (i + 0.5) / samples;
        const double own = mdsi_distance(mdsi_bezier_point(piece, trial), point);
        if (own < nearest) {
            nearest = own;
            u = trial;
        }
    }
    return mdsi_nearest_parameter(piece, point, u, 0, 1, distance);
}

double mdsi_trim_locate(const mds_curve *curve, mdsi_vec point) {
    const mds_space *space = &curve->space;
    double best = space->breaks[0];
    double nearest = INFINITY;
    /* The break-points first: the nearest of them rules most pieces out by their hulls. */
    for (size_t i = 0; i <= space->piece_count; i++) {
        const double distance = mdsi_distance(mdsi_curve_at_break(curve, i), point);
        if (distance < nearest) {
            nearest = distance;
            best = space->breaks[i];
        }
    }
    for (size_t i = 0; i < space->piece_count; i++) {
        mdsi_bezier piece;
        mdsi_curve_piece(curve, i, &piece);
        const mdsi_box hull = mdsi_bezier_hull(&piece);
        if (mdsi_norm(mdsi_box_offset(&hull, point)) >= nearest) {
            continue;
        }
        double distance = 0;
        const double u = locate_in_piece(&piece, point, &distance);
        if (distance < nearest) {
            nearest = distance;
            best = space->breaks[i] + u * mdsi_space_width(space, i);
        }
    }
    return best;
}

void mdsi_trim_draw(const mds_curve *curve, double from, double to, mdsi_builder *builder) {
    const mds_space *space = &curve->space;
    for (size_t i = mds_space_find_piece(space, from);
         i < space->piece_count && space->breaks[i] < to; i++) {
        const double low = local_parameter(space, i, from);
        const double high = local_parameter(space, i, to);
        if (high - low > SLIVER) {
            mdsi_bezier piece;
            mdsi_curve_piece(curve, i, &piece);
            if (low > SLIVER || high < 1 - SLIVER) {
                mdsi_bezier_part(&piece, low, high, &piece);
            }
            mdsi_builder_bezier(builder, &piece, (high - low) * mdsi_space_width(space, i));
        }
    }
}
