/* The locally nearest point of one piece, by Gauss-Newton steps with backtracking. */
#include "lib/bezier/bezier.h"

enum { MAX_DESCENTS = 12 };

/* A step that would take less than this share off the squared distance is not taken. */
#define LEAST_GAIN 1e-4

/* The point at u and the derivative there, by Horner's rule on the two curves of one degree less
 * whose blend is the piece. */
static mdsi_vec on_any(const mdsi_bezier *piece, double u, mdsi_vec *velocity) {
    const int last = piece->degree - 1;
    const double v = 1 - u;
    mdsi_vec left = {0, 0, 0};
    mdsi_vec right = {0, 0, 0};
    double left_weight = 0;
    double right_weight = 0;
    double factor = 1;
    for (int i = 0; i <= last; i++) {
        const double a = factor * piece->weights[i];
        const double b = factor * piece->weights[i + 1];
        left = mdsi_add_scaled(mdsi_scale(left, v), piece->points[i], a);
        right = mdsi_add_scaled(mdsi_scale(right, v), piece->points[i + 1], b);
        left_weight = left_weight * v + a;
        right_weight = right_weight * v + b;
        factor *= u * ((double)(last - i) / (i + 1));
    }
    double speed = piece->degree;
    if (piece->rational) {
        const double weight = v * left_weight + u * right_weight;
        left = mdsi_scale(left, 1 / left_weight);
        right = mdsi_scale(right, 1 / right_weight);
        speed *= (left_weight / weight) * (right_weight / weight);
        u *= right_weight / weight;
    }
    const mdsi_vec leg = mdsi_sub(right, left);
    *velocity = mdsi_scale(leg, speed);
    return mdsi_add_scaled(left, leg, u);
}

/* Cubics and conics, which make up most drawings, have short formulas about their start. */
static inline mdsi_vec on_cubic(const mdsi_bezier *piece, double u, mdsi_vec *velocity) {
    const mdsi_vec *p = piece->points;
    const mdsi_vec first = mdsi_scale(mdsi_sub(p[1], p[0]), 3);
    const mdsi_vec middle = mdsi_scale(mdsi_sub(p[2], p[1]), 3);
    const mdsi_vec third = mdsi_scale(mdsi_sub(mdsi_sub(p[3], p[0]), middle), u);
    const mdsi_vec second = mdsi_add(mdsi_sub(middle, first), third);
    const mdsi_vec mean = mdsi_add_scaled(first, second, u);
    *velocity = mdsi_add_scaled(mean, mdsi_add(second, third), u);
    return mdsi_add_scaled(p[0], mean, u);
}

static inline mdsi_vec on_conic(const mdsi_bezier *piece, double u, mdsi_vec *velocity) {
    const mdsi_vec *p = piece->points;
    const double *w = piece->weights, v = 1 - u;
    const double left = v * w[0] + u * w[1], right = v * w[1] + u * w[2];
    const double inverse = 1 / (v * left + u * right);
    const mdsi_vec apex = mdsi_scale(mdsi_sub(p[1], p[0]), 2 * w[1] * inverse);
    const mdsi_vec end = mdsi_scale(mdsi_sub(p[2], p[0]), u * w[2] * inverse);
    const mdsi_vec offset = mdsi_scale(mdsi_add_scaled(end, apex, v), u);
    *velocity = mdsi_add_scaled(mdsi_add_scaled(mdsi_scale(end, 2), apex, v - u), offset,
                                2 * (left - right) * inverse);
    return mdsi_add(p[0], offset);
}

typedef mdsi_vec evaluator(const mdsi_bezier *piece, double u, mdsi_vec *velocity);

__attribute__((always_inline)) static inline double
descend(evaluator *point_and_velocity, const mdsi_bezier *piece, mdsi_vec target, double guess,
        double low, double high, double *distance) {
    double best = guess;
    double best_square = INFINITY;
    double u = guess;
    for (int i = 0; i < MAX_DESCENTS; i++) {
        mdsi_vec velocity;
        const mdsi_vec offset = mdsi_sub(target, point_and_velocity(piece, u, &velocity));
        const double square = mdsi_dot(offset, offset);
        if (!(square < best_square)) {
            u = best + (u - best) / 3;
            continue;
        }
        best = u;
        best_square = square;
        const double along = mdsi_dot(offset, velocity);
        const double speed_square = mdsi_dot(velocity, velocity);
        if (!(speed_square > 0)) {
            u += ((low + high) / 2 > u ? 1 : -1) * (high - low) / 16;
            continue;
        }
        const double step = along / speed_square;
        const double longest = (high - low) / 3;
        u = mdsi_min(high, mdsi_max(low, u + mdsi_max(-longest, mdsi_min(longest, step))));
        if (u == best || along * step <= LEAST_GAIN * square) {
            break;
        }
    }
    *distance = sqrt(best_square);
    return best;
}

double mdsi_nearest_parameter(const mdsi_bezier *piece, mdsi_vec target, double guess, double low,
                              double high, double *distance) {
    if (piece->degree == 1 && !piece->rational) {
        const mdsi_vec *ends = piece->points;
        const mdsi_vec edge = mdsi_sub(ends[1], ends[0]);
        const double along = mdsi_dot(mdsi_sub(target, ends[0]), edge) / mdsi_dot(edge, edge);
        const double foot = isnan(along) ? guess : mdsi_min(high, mdsi_max(low, along));
        *distance = mdsi_distance(target, mdsi_lerp(ends[0], ends[1], foot));
        return foot;
    }
    if (piece->degree == 2) {
        return descend(on_conic, piece, target, guess, low, high, distance);
    }
    if (piece->degree == 3 && !piece->rational) {
        return descend(on_cubic, piece, target, guess, low, high, distance);
    }
    return descend(on_any, piece, target, guess, low, high, distance);
}

mdsi_vec mdsi_bezier_velocity(const mdsi_bezier *piece, double u, mdsi_vec *point) {
    mdsi_vec velocity;
    *point = piece->degree == 2
                 ? on_conic(piece, u, &velocity)
                 : (piece->degree == 3 && !piece->rational ? on_cubic(piece, u, &velocity)
                                                           : on_any(piece, u, &velocity));
    return velocity;
}
