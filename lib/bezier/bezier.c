#include "lib/bezier/bezier.h"

#include <string.h>

void mdsi_bezier_set(mdsi_bezier *piece, int degree, const mdsi_vec *points,
                     const double *weights) {
    piece->degree = degree;
    piece->rational = false;
    for (int i = 1; weights && i <= degree; i++) {
        piece->rational = piece->rational || weights[i] != weights[0];
    }
    for (int i = 0; i <= degree; i++) {
        piece->points[i] = points[i];
        piece->weights[i] = weights && piece->rational ? weights[i] : 1;
    }
}

void mdsi_bezier_copy(const mdsi_bezier *piece, mdsi_bezier *result) {
    result->degree = piece->degree;
    result->rational = piece->rational;
    result->points[0] = piece->points[0];
    result->weights[0] = piece->weights[0];
    for (int i = 1; i <= piece->degree; i++) {
        result->points[i] = piece->points[i];
        result->weights[i] = piece->weights[i];
    }
}

void mdsi_bezier_reverse(mdsi_bezier *piece) {
    for (int i = 0, j = piece->degree; i < j; i++, j--) {
        const mdsi_vec point = piece->points[i];
        const double weight = piece->weights[i];
        piece->points[i] = piece->points[j];
        piece->weights[i] = piece->weights[j];
        piece->points[j] = point;
        piece->weights[j] = weight;
    }
}

/* Sets point `to` a fraction u of the way from point i to point i + 1, in homogeneous space. */
static inline void interpolate(mdsi_bezier *piece, int i, double u, int to) {
    mdsi_mix(piece->points + i, piece->rational ? piece->weights + i : NULL, u, piece->points + to,
             piece->weights + to);
}

/* De Casteljau's algorithm in place: these leave the part on [u, 1], or on [0, u]. */
static void keep_right(mdsi_bezier *piece, double u) {
    for (int count = piece->degree; count > 0; count--) {
        for (int i = 0; i < count; i++) {
            interpolate(piece, i, u, i);
        }
    }
}

static void keep_left(mdsi_bezier *piece, double u) {
    for (int done = 0; done < piece->degree; done++) {
        for (int i = piece->degree; i > done; i--) {
            interpolate(piece, i - 1, u, i);
        }
    }
}

/* Cubics and conics take the very steps of keep_right, without the copy or the loops. */
mdsi_vec mdsi_bezier_point(const mdsi_bezier *piece, double u) {
    const mdsi_vec *p = piece->points;
    if (piece->degree == 3 && !piece->rational) {
        const mdsi_vec middle = mdsi_lerp(p[1], p[2], u);
        return mdsi_lerp(mdsi_lerp(mdsi_lerp(p[0], p[1], u), middle, u),
                         mdsi_lerp(middle, mdsi_lerp(p[2], p[3], u), u), u);
    }
    if (piece->degree == 2) {
        mdsi_vec points[2];
        double weights[2];
        const double *given = piece->rational ? piece->weights : (const double[]){1, 1, 1};
        mdsi_mix(p, given, u, points, weights);
        mdsi_mix(p + 1, given + 1, u, points + 1, weights + 1);
        mdsi_mix(points, weights, u, points, weights);
        return points[0];
    }
    mdsi_bezier work;
    mdsi_bezier_copy(piece, &work);
    keep_right(&work, u);
    return work.points[0];
}

static inline void set_cubic(mdsi_bezier *piece, mdsi_vec a, mdsi_vec b, mdsi_vec c, mdsi_vec d) {
    piece->degree = 3;
    piece->rational = false;
    piece->points[0] = a;
    piece->points[1] = b;
    piece->points[2] = c;
    piece->points[3] = d;
    piece->weights[0] = piece->weights[1] = piece->weights[2] = piece->weights[3] = 1;
}

static void split_cubic(const mdsi_vec *p, double u, mdsi_bezier *left, mdsi_bezier *right) {
    const mdsi_vec start = p[0], end = p[3];
    const mdsi_vec a = mdsi_lerp(p[0], p[1], u), b = mdsi_lerp(p[1], p[2], u),
                   c = mdsi_lerp(p[2], p[3], u);
    const mdsi_vec before = mdsi_lerp(a, b, u), after = mdsi_lerp(b, c, u);
    const mdsi_vec middle = mdsi_lerp(before, after, u);
    set_cubic(left, start, a, before, middle);
    set_cubic(right, middle, after, c, end);
}

static void split_conic(const mdsi_bezier *piece, double u, mdsi_bezier *left, mdsi_bezier *right) {
    mdsi_vec p[5] = {[0] = piece->points[0], [4] = piece->points[2]};
    double w[5] = {[0] = piece->weights[0], [4] = piece->weights[2]};
    mdsi_mix(piece->points, piece->weights, u, p + 1, w + 1);
    mdsi_mix(piece->points + 1, piece->weights + 1, u, p + 3, w + 3);
    mdsi_mix((mdsi_vec[]){p[1], p[3]}, (double[]){w[1], w[3]}, u, p + 2, w + 2);
    left->degree = right->degree = 2;
    left->rational = right->rational = piece->rational;
    memcpy(left->points, p, 3 * sizeof *p);
    memcpy(left->weights, w, 3 * sizeof *w);
    memcpy(right->points, p + 2, 3 * sizeof *p);
    memcpy(right->weights, w + 2, 3 * sizeof *w);
}

void mdsi_bezier_split(const mdsi_bezier *piece, double u, mdsi_bezier *left, mdsi_bezier *right) {
    mdsi_bezier spare;
    if (!right) {
        right = &spare;
    }
    if (left && piece->degree == 3 && !piece->rational) {
        split_cubic(piece->points, u, left, right);
        return;
    }
    if (left && piece->degree == 2) {
        split_conic(piece, u, left, right);
        return;
    }
    mdsi_bezier_copy(piece, right);
    const int degree = right->degree;
    if (left) {
        left->degree = degree;
        left->rational = right->rational;
    }
    for (int done = 0; done <= degree; done++) {
        if (left) {
            left->points[done] = right->points[0];
            left->weights[done] = right->weights[0];
        }
        for (int i = 0; i < degree - done; i++) {
            interpolate(right, i, u, i);
        }
    }
}

void mdsi_bezier_part(const mdsi_bezier *piece, double from, double to, mdsi_bezier *result) {
    /* Neighbouring parts must share their end to the bit. */
    const mdsi_vec start = from != 0 && to != 1 ? mdsi_bezier_point(piece, from) : piece->points[0];
    mdsi_bezier_copy(piece, result);
    if (to != 1) {
        keep_left(result, to);
    }
    if (from != 0) {
        keep_right(result, from / to);
    }
    if (from != 0 && to != 1) {
        result->points[0] = start;
    }
}

void mdsi_bezier_elevate(mdsi_bezier *piece, int degree) {
    while (piece->degree < degree) {
        const int next = ++piece->degree;
        piece->points[next] = piece->points[next - 1];
        piece->weights[next] = piece->weights[next - 1];
        for (int i = next - 1; i > 0; i--) {
            interpolate(piece, i - 1, (double)(next - i) / next, i);
        }
    }
}

/* The derivatives, from order 0, of a polynomial with these Bernstein coefficients. */
static void differentiate(const mdsi_vec *coefficients, int degree, double u, int order,
                          mdsi_vec *vectors) {
    mdsi_vec differences[MDSI_MAX_ORDER];
    memcpy(differences, coefficients, (size_t)(degree + 1) * sizeof *differences);
    for (int r = 0; r <= order && r <= degree; r++) {
        const int count = degree - r;
        mdsi_vec row[MDSI_MAX_ORDER];
        memcpy(row, differences, (size_t)(count + 1) * sizeof *row);
        for (int rest = count; rest > 0; rest--) {
            for (int i = 0; i < rest; i++) {
                row[i] = mdsi_lerp(row[i], row[i + 1], u);
            }
        }
        vectors[r] = row[0];
        for (int i = 0; i < count; i++) {
            differences[i] = mdsi_scale(mdsi_sub(differences[i + 1], differences[i]), count);
        }
    }
    for (int r = degree + 1; r <= order; r++) {
        vectors[r] = (mdsi_vec){0, 0, 0};
    }
}

void mdsi_bezier_derivatives(const mdsi_bezier *piece, double u, int order, mdsi_vec *vectors) {
    const int degree = piece->degree;
    if (!piece->rational) {
        differentiate(piece->points, degree, u, order, vectors);
        return;
    }
    /* Leibniz's rule on numerator = weight * curve, with the origin moved to the point itself. */
    const mdsi_vec point = mdsi_bezier_point(piece, u);
    mdsi_vec coefficients[MDSI_MAX_ORDER];
    coefficients[0] = point;
    mdsi_vec weights[MDSI_MAX_ORDER];
    for (int i = 0; i <= degree; i++) {
        coefficients[i] = (mdsi_vec){piece->weights[i], 0, 0};
    }
    weights[0].x = 1;
    differentiate(coefficients, degree, u, order < degree ? order : degree, weights);
    for (int i = 0; i <= degree; i++) {
        coefficients[i] = mdsi_scale(mdsi_sub(piece->points[i], point), piece->weights[i]);
    }
    differentiate(coefficients, degree, u, order, vectors);
    for (int r = 1; r <= order; r++) {
        double binomial = 1;
        for (int i = 1; i < r && i <= degree; i++) {
            binomial = binomial * (r - i + 1) / i;
            vectors[r] = mdsi_add_scaled(vectors[r], vectors[r - i], -binomial * weights[i].x);
        }
        vectors[r] = mdsi_scale(vectors[r], 1 / weights[0].x);
    }
    vectors[0] = point;
}

/* Points that differ from the end by rounding alone count as repeats of it. */
static mdsi_vec tangent_at(const mdsi_bezier *piece, bool at_end) {
    const double noise = 1e-15 * mdsi_magnitude(piece->points[at_end ? piece->degree : 0]);
    return mdsi_normalize(mdsi_end_leg(piece->points, piece->degree, at_end, noise));
}

mdsi_vec mdsi_bezier_start_tangent(const mdsi_bezier *piece) {
    return tangent_at(piece, false);
}

mdsi_vec mdsi_bezier_end_tangent(const mdsi_bezier *piece) {
    return tangent_at(piece, true);
}
