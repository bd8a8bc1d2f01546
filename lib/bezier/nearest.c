/* The locally nearest point of one piece, by Gauss-Newton steps with backtracking. */
#include "lib/bezier/bezier.h"

enum { MAX_DESCENTS = 12 };

/* A step that would take less than this share off the squared distance is not taken. */
#define LEAST_GAIN 1e-4

/* The point at u and the derivative there, by Horner's rule on the two curves of one degree less
 * whose blend is the piece. */
static mdsi_vec point_and_velocity(const mdsi_bezier *piece, double u, mdsi_vec *velocity) {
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
