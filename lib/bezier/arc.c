#include "lib/bezier/arc.h"

#include <float.h>

mdsi_vec mdsi_arc_point(const mdsi_arc *arc, double angle) {
    const mdsi_vec direction = mdsi_direction(angle);
    return mdsi_add(arc->center,
                    mdsi_add_scaled(mdsi_scale(arc->u, direction.x), arc->v, direction.y));
}

mdsi_arc mdsi_arc_from_bulge(mdsi_vec from, mdsi_vec to, double bulge) {
    const mdsi_vec half = mdsi_scale(mdsi_sub(to, from), 0.5);
    const mdsi_vec across = {-half.y, half.x, 0};
    const mdsi_vec to_center = mdsi_add_scaled(half, across, (1 - bulge * bulge) / (2 * bulge));
    return (mdsi_arc){.center = mdsi_add(from, to_center),
                      .u = mdsi_scale(to_center, -1),
                      .v = {to_center.y, -to_center.x, 0},
                      .sweep = 4 * atan(bulge)};
}

/* Turns conjugate semi-axes into principal ones, the longer first. */
static void find_principal_axes(mdsi_arc *arc) {
    const mdsi_vec u = arc->u;
    const mdsi_vec v = arc->v;
    const double angle = atan2(2 * mdsi_dot(u, v), mdsi_dot(u, u) - mdsi_dot(v, v)) / 2;
    const mdsi_vec turn = mdsi_direction(angle);
    arc->u = mdsi_add_scaled(mdsi_scale(u, turn.x), v, turn.y);
    arc->v = mdsi_add_scaled(mdsi_scale(v, turn.x), u, -turn.y);
    arc->start -= angle;
}

/* With end weights 1, the middle weight w is the cosine of half the sweep, and the arc's middle
 * lies w / (1 + w) of the way from the chord's middle to the control point. The circle is judged
 * by how far that moves, not by its axes, which a flat arc fixes only loosely. */
bool mdsi_arc_from_bezier(const mdsi_bezier *piece, double tolerance, mdsi_arc *arc,
                          bool *circular) {
    *circular = false;
    if (piece->degree != 2 || !piece->rational) {
        return false;
    }
    const mdsi_vec *p = piece->points;
    const double w = piece->weights[1] / sqrt(piece->weights[0] * piece->weights[2]);
    const mdsi_vec half = mdsi_scale(mdsi_sub(p[2], p[0]), 0.5);
    const mdsi_vec rise = mdsi_sub(mdsi_sub(p[1], p[0]), half);
    const double reach = mdsi_norm(half);
    const mdsi_vec along = mdsi_normalize(half);
    const double skew = mdsi_dot(rise, along);
    const mdsi_vec across = mdsi_add_scaled(rise, along, -skew);
    const double height = mdsi_norm(across);
    if (!(w < 1 && reach > 0 && height > 0)) {
        return false;
    }
    const double cosine = reach / sqrt(reach * reach + height * height);
    if (fabs(skew) / 2 + height * fabs(w / (1 + w) - cosine / (1 + cosine)) <= tolerance) {
        const double slope = reach / height;
        const mdsi_vec to_center = mdsi_add_scaled(half, across, -slope * slope);
        const mdsi_vec tangent = mdsi_scale(mdsi_add(half, across), slope);
        *arc = (mdsi_arc){mdsi_add(p[0], to_center), mdsi_scale(to_center, -1), tangent, 0,
                          2 * atan2(height, reach)};
        *circular = 4 * DBL_EPSILON * mdsi_norm(to_center) <= tolerance;
        return *circular;
    }
    const double sine_squared = (1 - w) * (1 + w);
    const mdsi_vec u = mdsi_scale(rise, w / sine_squared);
    const double angle = acos(w);
    *arc = (mdsi_arc){mdsi_add(p[0], mdsi_add_scaled(half, u, -w)), u,
                      mdsi_scale(half, 1 / sqrt(sine_squared)), -angle, 2 * angle};
    find_principal_axes(arc);
    return 4 * DBL_EPSILON * mdsi_norm(arc->u) <= tolerance && mdsi_norm(arc->v) > tolerance;
}

/* Points decide, as a short piece fixes its own axes too loosely. */
double mdsi_arc_continuation(const mdsi_arc *arc, const mdsi_bezier *piece, double tolerance,
                             double *sweep) {
    mdsi_bezier balanced;
    if (piece->weights[0] != piece->weights[2]) {
        mdsi_bezier_copy(piece, &balanced);
        mdsi_bezier_balance(&balanced);
        piece = &balanced;
    }
    double farthest = 0;
    *sweep = arc->sweep;
    for (int i = 4; i >= 1; i--) {
        const mdsi_vec point = i == 4 ? piece->points[2] : mdsi_bezier_point(piece, i / 4.0);
        const mdsi_vec offset = mdsi_sub(point, arc->center);
        const double angle = atan2(mdsi_dot(offset, arc->v) / mdsi_dot(arc->v, arc->v),
                                   mdsi_dot(offset, arc->u) / mdsi_dot(arc->u, arc->u));
        const double advance = remainder(angle - arc->start - arc->sweep, 2 * MDSI_PI);
        const double distance = mdsi_distance(point, mdsi_arc_point(arc, angle));
        if (!(advance > 0 && distance <= tolerance)) {
            return INFINITY;
        }
        farthest = mdsi_max(farthest, distance);
        *sweep = mdsi_max(*sweep, arc->sweep + advance);
    }
    return farthest;
}
