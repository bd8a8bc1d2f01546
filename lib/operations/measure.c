/* Signed area, and parameters by arc length. */
#include "lib/base/error.h"
#include "lib/curve/curve.h"
#include "lib/operations/product.h"
#include <mdspline/operations.h>

enum { MAX_DEPTH = 60, MAX_HALVINGS = 4000, MAX_STEPS = 100 };

/* Twice the area between a polynomial piece and its chord: the integral of x y' - y x'. */
static double polynomial_bulge(const mdsi_bezier *piece) {
    mdsi_polynomial sum = {.degree = 2 * piece->degree - 1};
    for (int axis = 0; axis < 2; axis++) {
        mdsi_polynomial offset;
        mdsi_polynomial velocity;
        mdsi_piece_numerator(piece, axis, piece->points[0], &offset);
        mdsi_piece_velocity(piece, 1 - axis, &velocity);
        mdsi_add_product(&sum, axis == 0 ? 1 : -1, &offset, &velocity);
    }
    double total = 0;
    for (int i = 0; i <= sum.degree; i++) {
        total += sum.coefficients[i];
    }
    return total / (sum.degree + 1);
}

/* The same integral by five-point Gauss-Legendre quadrature. */
static double estimate_bulge(const mdsi_bezier *piece) {
    static const double nodes[3] = {0, 0.538469310105683091, 0.906179845938663993};
    static const double weights[3] = {128.0 / 225, 0.478628670499366468, 0.236926885056189088};
    double sum = 0;
    for (int i = -2; i <= 2; i++) {
        const int node = i < 0 ? -i : i;
        mdsi_vec vectors[2];
        mdsi_bezier_derivatives(piece, (1 + copysign(nodes[node], i)) / 2, 1, vectors);
        sum += weights[node] * mdsi_cross(mdsi_sub(vectors[0], piece->points[0]), vectors[1]).z;
    }
    return sum / 2;
}

static double twice_triangle(mdsi_vec a, mdsi_vec b, mdsi_vec c) {
    return mdsi_cross(mdsi_sub(b, a), mdsi_sub(c, a)).z;
}

/* Very uneven weights hide most of a piece between the nodes. */
static bool has_even_weights(const mdsi_bezier *piece) {
    for (int i = 1; i <= piece->degree; i++) {
        if (piece->weights[i] > 4 * piece->weights[0] ||
            piece->weights[0] > 4 * piece->weights[i]) {
            return false;
        }
    }
    return true;
}

static double rational_bulge(mdsi_bezier *piece, double precision, int depth, int *budget) {
    mdsi_bezier_balance(piece);
    mdsi_bezier halves[2];
    mdsi_bezier_split(piece, 0.5, &halves[0], &halves[1]);
    const double triangle =
        twice_triangle(piece->points[0], halves[1].points[0], piece->points[piece->degree]);
    const double finer = triangle + estimate_bulge(&halves[0]) + estimate_bulge(&halves[1]);
    if (depth == MAX_DEPTH || --*budget < 0 ||
        (has_even_weights(piece) && fabs(finer - estimate_bulge(piece)) <= precision)) {
        return finer;
    }
    const double left = rational_bulge(&halves[0], precision, depth + 1, budget);
    return triangle + left + rational_bulge(&halves[1], precision, depth + 1, budget);
}

static double twice_bulge(mdsi_bezier *piece) {
    if (piece->degree == 1) {
        return 0;
    }
    if (!piece->rational) {
        return polynomial_bulge(piece);
    }
    double size = 0;
    for (int i = piece->degree; i >= 0; i--) {
        piece->points[i] = mdsi_sub(piece->points[i], piece->points[0]);
        size = mdsi_max(size, mdsi_magnitude(piece->points[i]));
    }
    int budget = MAX_HALVINGS;
    return rational_bulge(piece, 1e-13 * size * size, 0, &budget);
}

double mds_curve_area(const mds_curve *curve) {
    double twice = 0;
    for (size_t index = 0; index < curve->space.piece_count; index++) {
        mdsi_bezier piece;
        mdsi_curve_piece(curve, index, &piece);
        twice +=
            twice_triangle(mdsi_curve_start(curve), piece.points[0], piece.points[piece.degree]);
        twice += twice_bulge(&piece);
    }
    return twice / 2;
}

/* A place on a piece, and the length from the piece's start to it. */
typedef struct place {
    double u;
    double length;
} place;

/* Moves `at` forward to a length inside the piece, by Newton's method within a shrinking bracket.
 */
static void advance(const mdsi_bezier *piece, double total, double length, place *at) {
    place low = *at;
    double high = 1;
    for (int step = 0; step < MAX_STEPS && fabs(length - at->length) > 1e-13 * total; step++) {
        mdsi_vec vectors[2];
        mdsi_bezier_derivatives(piece, at->u, 1, vectors);
        double u = at->u + (length - at->length) / mdsi_norm(vectors[1]);
        u = u > low.u && u < high ? u : (low.u + high) / 2;
        if (u == low.u || u == high) {
            break;
        }
        *at = (place){u, at->length + mdsi_bezier_length(piece, at->u, u) -
                             mdsi_bezier_length(piece, u, at->u)};
        if (at->length < length) {
            low = *at;
        } else {
            high = u;
        }
    }
}

mds_status mds_curve_parameters_at_lengths(const mds_curve *curve, size_t count,
                                           const double *lengths, double *parameters,
                                           mds_error *error) {
    for (size_t i = 0; i < count; i++) {
        if (!(lengths[i] >= lengths[i > 0 ? i - 1 : 0])) {
            return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                             "length %zu is %g; lengths must be numbers that do not fall", i,
                             lengths[i]);
        }
    }
    const double *breaks = curve->space.breaks;
    double before = 0;
    size_t done = 0;
    for (; done < count && lengths[done] <= 0; done++) {
        parameters[done] = breaks[0];
    }
    for (size_t index = 0; index < curve->space.piece_count && done < count; index++) {
        mdsi_bezier piece;
        mdsi_curve_piece(curve, index, &piece);
        const double total = mdsi_bezier_length(&piece, 0, 1);
        place at = {0, 0};
        for (; done < count && lengths[done] < before + total; done++) {
            advance(&piece, total, lengths[done] - before, &at);
            parameters[done] = mdsi_min(
                breaks[index] + at.u * mdsi_space_width(&curve->space, index), breaks[index + 1]);
        }
        before += total;
    }
    for (; done < count; done++) {
        parameters[done] = breaks[curve->space.piece_count];
    }
    return MDS_OK;
}

mds_status mds_curve_divide(const mds_curve *curve, size_t parts, double *parameters,
                            mds_error *error) {
    if (parts == 0) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "a curve cannot be divided into 0 parts");
    }
    const double length = mds_curve_length(curve);
    for (size_t i = 0; i < parts; i++) {
        parameters[i] = length * (double)i / (double)parts;
    }
    parameters[parts] = INFINITY;
    return mds_curve_parameters_at_lengths(curve, parts + 1, parameters, parameters, error);
}
