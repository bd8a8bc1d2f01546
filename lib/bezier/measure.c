/* The box and the length of one Bézier piece. */
#include "lib/bezier/arc.h"

static double coordinate(mdsi_vec point, int axis) {
    return axis == 0 ? point.x : (axis == 1 ? point.y : point.z);
}

/* How far the control points reach beyond the box along an axis. */
static double overhang(const mdsi_bezier *piece, const mdsi_box *box, int axis) {
    double most = 0;
    for (int i = 1; i < piece->degree; i++) {
        const double value = coordinate(piece->points[i], axis);
        most = mdsi_max(
            most, mdsi_max(value - coordinate(box->max, axis), coordinate(box->min, axis) - value));
    }
    return most;
}

/* For conics and polynomial cubics, whose derivative vanishes where a quadratic does. */
static void add_extremes(const mdsi_bezier *piece, int axis, mdsi_box *box) {
    const mdsi_vec *p = piece->points;
    const double *w = piece->weights;
    double q[3]; /* its Bernstein coefficients */
    if (piece->degree == 2) {
        q[0] = w[0] / w[2] * coordinate(mdsi_sub(p[1], p[0]), axis);
        q[1] = w[0] / w[1] * coordinate(mdsi_sub(p[2], p[0]), axis) / 2;
        q[2] = coordinate(mdsi_sub(p[2], p[1]), axis);
    } else {
        for (int i = 0; i < 3; i++) {
            q[i] = coordinate(mdsi_sub(p[i + 1], p[i]), axis);
        }
    }
    const double discriminant = q[1] * q[1] - q[0] * q[2];
    if (!(discriminant >= 0)) {
        return;
    }
    const double half = q[0] - q[1];
    const double sum = half + copysign(sqrt(discriminant), half);
    const double roots[2] = {sum / (q[0] - 2 * q[1] + q[2]), q[0] / sum};
    for (int i = 0; i < 2; i++) {
        if (roots[i] > 0 && roots[i] < 1) {
            mdsi_box_add(box, mdsi_bezier_point(piece, roots[i]));
        }
    }
}

/* Halves the piece wherever its hull still overhangs the box, which holds its ends. */
static void add_by_halving(const mdsi_bezier *piece, int axis, double precision, int depth,
                           mdsi_box *box) {
    if (depth == 0 || !(overhang(piece, box, axis) > precision)) {
        return;
    }
    mdsi_bezier left;
    mdsi_bezier right;
    mdsi_bezier_split(piece, 0.5, &left, &right);
    mdsi_box_add(box, right.points[0]);
    const bool left_first = overhang(&left, box, axis) >= overhang(&right, box, axis);
    add_by_halving(left_first ? &left : &right, axis, precision, depth - 1, box);
    add_by_halving(left_first ? &right : &left, axis, precision, depth - 1, box);
}

static double magnitude(const mdsi_bezier *piece) {
    double most = 0;
    for (int i = 0; i <= piece->degree; i++) {
        most = mdsi_max(most, mdsi_magnitude(piece->points[i]));
    }
    return most;
}

void mdsi_bezier_bounds(const mdsi_bezier *piece, mdsi_box *box) {
    mdsi_box_add(box, piece->points[0]);
    mdsi_box_add(box, piece->points[piece->degree]);
    for (int axis = 0; axis < 3; axis++) {
        if (overhang(piece, box, axis) == 0) {
            continue;
        }
        if (piece->degree == 2 || (piece->degree == 3 && !piece->rational)) {
            add_extremes(piece, axis, box);
        } else {
            add_by_halving(piece, axis, 1e-15 * magnitude(piece), 60, box);
        }
    }
}

/* Conics and polynomial cubics, which make up most drawings, have short formulas. */
static double speed(const mdsi_bezier *piece, double t) {
    const mdsi_vec *p = piece->points;
    const double *w = piece->weights;
    const double s = 1 - t;
    if (piece->degree == 2) {
        const double terms[3] = {w[0] * s * s, 2 * w[1] * s * t, w[2] * t * t};
        const double sum = terms[0] + terms[1] + terms[2];
        mdsi_vec half = mdsi_scale(mdsi_sub(p[1], p[0]), terms[0] / sum * w[1]);
        half = mdsi_add_scaled(half, mdsi_sub(p[2], p[0]), w[0] * s * t / sum * w[2]);
        half = mdsi_add_scaled(half, mdsi_sub(p[2], p[1]), terms[2] / sum * w[1]);
        return 2 * mdsi_norm(mdsi_scale(half, 1 / sum));
    }
    if (piece->degree == 3 && !piece->rational) {
        mdsi_vec third = mdsi_scale(mdsi_sub(p[1], p[0]), s * s);
        third = mdsi_add_scaled(third, mdsi_sub(p[2], p[1]), 2 * s * t);
        return 3 * mdsi_norm(mdsi_add_scaled(third, mdsi_sub(p[3], p[2]), t * t));
    }
    mdsi_vec vectors[2];
    mdsi_bezier_derivatives(piece, t, 1, vectors);
    return mdsi_norm(vectors[1]);
}

/* Seven-point Gauss-Lobatto. It samples the ends, so a cusp close to one is not missed. */
static double quadrature(const mdsi_bezier *piece) {
    static const double nodes[7] = {-1, -0.830223896278566930, -0.468848793470714214,
                                    0,  0.468848793470714214,  0.830223896278566930,
                                    1};
    static const double weights[7] = {1.0 / 21,    0.276826047361565948, 0.431745381209862623,
                                      256.0 / 525, 0.431745381209862623, 0.276826047361565948,
                                      1.0 / 21};
    double sum = 0;
    for (int i = 0; i < 7; i++) {
        sum += weights[i] * speed(piece, (1 + nodes[i]) / 2);
    }
    return sum / 2;
}

void mdsi_bezier_balance(mdsi_bezier *piece) {
    if (piece->weights[0] == 1 && piece->weights[piece->degree] == 1) {
        return;
    }
    const double first = piece->weights[0];
    const double ratio = pow(first / piece->weights[piece->degree], 1.0 / piece->degree);
    double factor = 1 / first;
    for (int i = 0; i <= piece->degree; i++) {
        piece->weights[i] *= factor;
        factor *= ratio;
    }
}

/* `*budget` counts the halvings left, so that no piece takes long. */
static double length_by_halving(const mdsi_bezier *piece, double estimate, double precision,
                                int depth, int *budget) {
    const double chord = mdsi_distance(piece->points[0], piece->points[piece->degree]);
    const double polygon = mdsi_bezier_reach(piece);
    if (polygon - chord <= precision || depth == 0 || --*budget < 0) {
        return estimate >= chord && estimate <= polygon ? estimate : (chord + polygon) / 2;
    }
    mdsi_bezier halves[2];
    double parts[2];
    mdsi_bezier_split(piece, 0.5, &halves[0], &halves[1]);
    for (int i = 0; i < 2; i++) {
        if (piece->rational) {
            mdsi_bezier_balance(&halves[i]);
        }
        parts[i] = quadrature(&halves[i]);
    }
    if (fabs(parts[0] + parts[1] - estimate) <= precision && estimate >= chord) {
        return parts[0] + parts[1];
    }
    const double left = length_by_halving(&halves[0], parts[0], precision, depth - 1, budget);
    return left + length_by_halving(&halves[1], parts[1], precision, depth - 1, budget);
}

/* So that rounding goes with the piece's size: noise above the precision sought would keep a short
 * part halving. */
static void move_to_origin(mdsi_bezier *piece) {
    for (int i = piece->degree; i >= 0; i--) {
        piece->points[i] = mdsi_sub(piece->points[i], piece->points[0]);
    }
}

double mdsi_bezier_length(const mdsi_bezier *piece, double from, double to) {
    if (!(from < to)) {
        return 0;
    }
    mdsi_bezier part;
    mdsi_bezier_copy(piece, &part);
    move_to_origin(&part);
    mdsi_bezier_part(&part, from, to, &part);
    move_to_origin(&part);
    const double polygon = mdsi_bezier_reach(&part);
    if (part.degree == 1) {
        return polygon;
    }
    if (part.rational) {
        mdsi_bezier_balance(&part);
    }
    /* Not of the polygon, which is far longer than an arc of nearly half a turn. */
    const double chord = mdsi_norm(part.points[part.degree]);
    mdsi_arc arc;
    bool circular = false;
    if (mdsi_arc_from_bezier(&part, 1e-12 * chord, &arc, &circular) && circular) {
        return mdsi_norm(arc.u) * arc.sweep;
    }
    int budget = 1000;
    return length_by_halving(&part, quadrature(&part), 1e-12 * polygon, 50, &budget);
}

double mdsi_bezier_reach(const mdsi_bezier *piece) {
    double length = 0;
    for (int i = 0; i < piece->degree; i++) {
        length += mdsi_distance(piece->points[i], piece->points[i + 1]);
    }
    return length;
}

double mdsi_bezier_bow(const mdsi_bezier *piece) {
    const mdsi_vec *points = piece->points;
    double bow = 0;
    for (int i = 1; i < piece->degree; i++) {
        bow = mdsi_max(bow, mdsi_segment_distance(points[i], points[0], points[piece->degree]));
    }
    return bow;
}
