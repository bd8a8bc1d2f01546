#include "lib/geometry/enclosure.h"

enum { MAX_DEPTH = 24 };

/* Twice the area between the chord and a line, a conic with end weights 1, or a cubic. */
static mdsi_vec bulge_of(const mdsi_bezier *piece) {
    const mdsi_vec *p = piece->points;
    if (piece->degree == 1) {
        return (mdsi_vec){0, 0, 0};
    }
    const mdsi_vec a = mdsi_sub(p[1], p[0]);
    const mdsi_vec b = mdsi_sub(p[2], p[0]);
    if (piece->degree == 3) {
        const mdsi_vec c = mdsi_sub(p[3], p[0]);
        return mdsi_scale(mdsi_add(mdsi_cross(a, b), mdsi_cross(mdsi_add_scaled(a, b, 2), c)), 0.3);
    }
    /* The share of the control triangle; near a parabola, by its series. */
    const double w = piece->weights[1];
    const double e = (1 - w) * (1 + w);
    const double turn = e > 0 ? acos(w) / sqrt(e) : acosh(w) / sqrt(-e);
    return mdsi_scale(mdsi_cross(a, b),
                      fabs(e) < 1e-4 ? 2.0 / 3 - e * (2.0 / 15 + e * 8 / 105) : w * (turn - w) / e);
}

/* The integral of p x p': for other pieces, by five-point Gauss-Legendre quadrature. */
static mdsi_vec swept_by(const mdsi_bezier *piece, mdsi_vec origin) {
    static const double nodes[3] = {0, 0.538469310105683091, 0.906179845938663993};
    static const double weights[3] = {128.0 / 225, 0.478628670499366468, 0.236926885056189088};
    const mdsi_vec start = piece->points[0];
    mdsi_vec sum =
        mdsi_cross(mdsi_sub(start, origin), mdsi_sub(piece->points[piece->degree], start));
    if (piece->degree < 3 || (piece->degree == 3 && !piece->rational)) {
        return mdsi_add(sum, bulge_of(piece));
    }
    for (int i = -2; i <= 2; i++) {
        const int node = i < 0 ? -i : i;
        mdsi_vec jet[2];
        mdsi_bezier_derivatives(piece, (1 + copysign(nodes[node], i)) / 2, 1, jet);
        sum = mdsi_add_scaled(sum, mdsi_cross(mdsi_sub(jet[0], start), jet[1]), weights[node] / 2);
    }
    return sum;
}

mdsi_vec mdsi_curve_vector_area(const mds_curve *curve) {
    mdsi_vec area = {0, 0, 0};
    for (size_t i = 0; i < curve->space.piece_count; i++) {
        mdsi_bezier piece;
        mdsi_curve_piece(curve, i, &piece);
        mdsi_bezier_balance(&piece);
        area = mdsi_add_scaled(area, swept_by(&piece, mdsi_curve_start(curve)), 0.5);
    }
    return area;
}

bool mdsi_curve_is_wider(const mds_curve *loop, double width) {
    mdsi_box box = MDSI_EMPTY_BOX;
    mdsi_curve_hull(loop, &box);
    return mdsi_norm(mdsi_curve_vector_area(loop)) > width * mdsi_box_diagonal(&box);
}

/* The signed crossings of the positive x axis. */
static int crossings(const mdsi_bezier *piece, int depth) {
    const mdsi_box box = mdsi_bezier_hull(piece);
    if (box.min.y > 0 || box.max.y <= 0 || box.max.x <= 0) {
        return 0;
    }
    const mdsi_vec from = piece->points[0];
    const mdsi_vec to = piece->points[piece->degree];
    const int rise = (to.y > 0) - (from.y > 0);
    if (box.min.x > 0) {
        return rise;
    }
    const double distance = mdsi_segment_distance((mdsi_vec){0, 0, 0}, from, to);
    if (piece->degree == 1 || depth == MAX_DEPTH || mdsi_magnitude(from) == 0 ||
        mdsi_magnitude(to) == 0 || distance > mdsi_bezier_bow(piece)) {
        return rise * mdsi_cross(from, to).z > 0 ? rise : 0;
    }
    mdsi_bezier halves[2];
    mdsi_bezier_split(piece, 0.5, &halves[0], &halves[1]);
    return crossings(&halves[0], depth + 1) + crossings(&halves[1], depth + 1);
}

int mdsi_curve_winding(const mds_curve *curve, mdsi_vec point, mdsi_vec normal) {
    const mdsi_vec axis =
        fabs(normal.y) < mdsi_magnitude(normal) ? (mdsi_vec){0, 1, 0} : (mdsi_vec){0, 0, 1};
    const mdsi_vec right = mdsi_normalize(mdsi_cross(axis, normal));
    const mdsi_vec up = mdsi_normalize(mdsi_cross(normal, right));
    int winding = 0;
    for (size_t i = 0; i < curve->space.piece_count; i++) {
        mdsi_bezier piece;
        mdsi_curve_piece(curve, i, &piece);
        for (int j = 0; j <= piece.degree; j++) {
            const mdsi_vec offset = mdsi_sub(piece.points[j], point);
            piece.points[j] = (mdsi_vec){mdsi_dot(offset, right), mdsi_dot(offset, up), 0};
        }
        winding += crossings(&piece, 0);
    }
    return winding;
}
