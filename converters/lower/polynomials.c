/* Pieces of degree 3 or more that keep the curve's points and tangents at their ends. The lengths
 * of the two end legs, and any points between, are fitted by Gauss-Newton steps on the distances
 * across the piece. Sliding along it is nearly free, which is what makes few steps enough. */
#include "converters/lower/march.h"

enum { MAX_STEPS = 3 * MDSI_MAX_FITTED_DEGREE + 2, MAX_UNKNOWNS = 3 * MDSI_MAX_FITTED_DEGREE };

typedef struct fitting {
    mdsi_march *march;
    mdsi_bezier piece;
    int dimension;
    int steps; /* the samples are 0 to `steps`, both ends included */
    mdsi_vec samples[MAX_STEPS + 1];
    double parameters[MAX_STEPS + 1];
    mdsi_vec directions[2]; /* of the end legs, from their ends */
    double legs[2];
    double size;
} fitting;

static void place_legs(fitting *fit) {
    mdsi_vec *points = fit->piece.points;
    const int degree = fit->piece.degree;
    const double least = mdsi_min(1e-3 * fit->size, fit->march->tolerance / 4);
    for (int i = 0; i < 2; i++) {
        fit->legs[i] = mdsi_min(mdsi_max(fit->legs[i], least), 8 * fit->size);
    }
    points[1] = mdsi_add_scaled(points[0], fit->directions[0], fit->legs[0]);
    points[degree - 1] = mdsi_add_scaled(points[degree], fit->directions[1], fit->legs[1]);
}

/* Writes the Bernstein polynomials at u, and returns the unit tangent there. */
static mdsi_vec basis_and_tangent(const mdsi_bezier *piece, double u, double *basis) {
    mdsi_vec velocity = {0, 0, 0};
    basis[0] = 1;
    for (int degree = 1; degree <= piece->degree; degree++) {
        for (int i = 0; degree == piece->degree && i < degree; i++) {
            velocity = mdsi_add_scaled(velocity, mdsi_sub(piece->points[i + 1], piece->points[i]),
                                       basis[i]);
        }
        basis[degree] = u * basis[degree - 1];
        for (int i = degree - 1; i > 0; i--) {
            basis[i] = (1 - u) * basis[i] + u * basis[i - 1];
        }
        basis[0] *= 1 - u;
    }
    return mdsi_normalize(velocity);
}

/* Asks that a sample's miss vanish along one axis. */
static void add_row(fitting *fit, const double *basis, mdsi_vec miss, mdsi_vec axis,
                    double weight) {
    const int degree = fit->piece.degree;
    double row[MAX_UNKNOWNS];
    row[0] = basis[1] * mdsi_dot(axis, fit->directions[0]);
    row[1] = basis[degree - 1] * mdsi_dot(axis, fit->directions[1]);
    size_t count = 2;
    for (int i = 2; i < degree - 1; i++, count += (size_t)fit->dimension) {
        mdsi_store(row + count, fit->dimension, mdsi_scale(axis, basis[i]));
    }
    const double wanted = mdsi_dot(miss, axis);
    mdsi_least_squares_add(&fit->march->problem, 0, row, count, &wanted, weight);
}

static void add_sample(fitting *fit, int index, double sliding_weight) {
    const mdsi_bezier *piece = &fit->piece;
    double basis[MDSI_MAX_FITTED_DEGREE + 1] = {0};
    mdsi_vec tangent = basis_and_tangent(piece, fit->parameters[index], basis);
    tangent = mdsi_dot(tangent, tangent) > 0 ? tangent : (mdsi_vec){1, 0, 0};
    mdsi_vec miss = mdsi_sub(fit->samples[index], piece->points[0]);
    for (int i = 1; i <= piece->degree; i++) {
        miss = mdsi_add_scaled(miss, mdsi_sub(piece->points[i], piece->points[0]), -basis[i]);
    }
    add_row(fit, basis, miss, tangent, sliding_weight);
    const mdsi_vec up = fabs(tangent.z) < 0.9 ? (mdsi_vec){0, 0, 1} : (mdsi_vec){1, 0, 0};
    const mdsi_vec normal = mdsi_normalize(mdsi_cross(up, tangent));
    add_row(fit, basis, miss, normal, 1);
    if (fit->dimension == 3) {
        add_row(fit, basis, miss, mdsi_cross(tangent, normal), 1);
    }
}

static bool take_step(fitting *fit, double sliding_weight) {
    mdsi_least_squares *problem = &fit->march->problem;
    const int free_points = fit->piece.degree - 3;
    const size_t unknowns = 2 + (size_t)free_points * (size_t)fit->dimension;
    if (mdsi_least_squares_start(problem, unknowns, unknowns, 1, false, NULL) != MDS_OK) {
        fit->march->failure = MDS_ERROR_MEMORY;
        return false;
    }
    for (int i = 1; i < fit->steps; i++) {
        add_sample(fit, i, sliding_weight);
    }
    mdsi_least_squares_solve(problem, 0);
    fit->legs[0] += problem->values[0];
    fit->legs[1] += problem->values[1];
    place_legs(fit);
    const double *move = problem->values + 2;
    for (int i = 0; i < free_points; i++, move += fit->dimension) {
        mdsi_vec *point = &fit->piece.points[i + 2];
        *point = mdsi_add(*point, mdsi_load(move, fit->dimension));
    }
    return true;
}

/* Moves each sample's parameter to its nearest point, in order, and returns the error. */
static double project(fitting *fit) {
    double errors[MAX_STEPS + 1] = {0};
    double *parameters = fit->parameters;
    for (int i = 1; i < fit->steps; i++) {
        const double low = parameters[i - 1];
        parameters[i] = mdsi_nearest_parameter(&fit->piece, fit->samples[i],
                                               mdsi_max(parameters[i], low), low, 1, &errors[i]);
    }
    return mdsi_peak(errors, fit->steps + 1);
}

/* Within one piece its own parameter is the best first guess; across joins, the chords are. */
static void begin(fitting *fit, const mdsi_node *start, const mdsi_march_span *span) {
    mdsi_march *march = fit->march;
    fit->samples[0] = start->point;
    fit->parameters[0] = fit->size = 0;
    for (int i = 1; i <= fit->steps; i++) {
        fit->samples[i] = mdsi_march_sample(march, start, span, (double)i / fit->steps);
        fit->size += mdsi_distance(fit->samples[i - 1], fit->samples[i]);
        fit->parameters[i] = fit->size;
    }
    const bool one_piece =
        mdsi_stretch_run(&march->stretch, start->position, span->end.position).count == 1;
    for (int i = 1; i <= fit->steps; i++) {
        fit->parameters[i] =
            one_piece || fit->size == 0 ? (double)i / fit->steps : fit->parameters[i] / fit->size;
    }
    mdsi_vec points[MDSI_MAX_FITTED_DEGREE + 1];
    for (int i = 0; i <= march->degree; i++) {
        points[i] = mdsi_lerp(start->point, span->end.point, (double)i / march->degree);
    }
    mdsi_bezier_set(&fit->piece, march->degree, points, NULL);
    fit->directions[0] = start->tangent;
    fit->directions[1] = mdsi_scale(span->end.tangent, -1);
    fit->legs[0] = fit->legs[1] = fit->size / march->degree;
    place_legs(fit);
}

static void propose(mdsi_march *march, const mdsi_node *start, mdsi_march_span *span) {
    const bool is_last = mdsi_march_is_last(march, span);
    if (!is_last) {
        span->end.tangent = mdsi_stretch_tangent(&march->stretch, span->end.position);
    }
    fitting fit;
    fit.march = march;
    fit.dimension = march->stretch.curve->dimension == 3 ? 3 : 2;
    fit.steps = 3 * march->degree + 2;
    begin(&fit, start, span);
    span->count = 1;
    span->error = INFINITY;
    /* Sliding by s moves a sample off a bent piece by about s^2 / size, which sets its weight. */
    double sliding_weight = 1;
    for (int round = 0, stalls = 0; round < 4 + march->degree && stalls < 2; round++) {
        if (!take_step(&fit, sliding_weight)) {
            return;
        }
        const double error = project(&fit);
        stalls += !(error < 0.9 * span->error);
        if (error < span->error) {
            span->error = error;
            mdsi_bezier_copy(&fit.piece, span->pieces);
        }
        if (!isfinite(error) || error < (is_last ? 0.5 : 1e-3) * march->tolerance) {
            return;
        }
        sliding_weight = mdsi_max(1e-10, mdsi_min(1, error / fit.size));
    }
}

const mdsi_family mdsi_polynomials = {.propose = propose};
