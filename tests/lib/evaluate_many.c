#include "lib/curve/kernels.h"
#include "tests/support/support.h"

enum { SAMPLES = 300 };

/* De Casteljau's algorithm with 11 bits to spare. */
static long double reference(const mds_curve *curve, double t, int axis) {
    const mds_space *space = &curve->space;
    size_t index = 0;
    while (index + 1 < space->piece_count && space->breaks[index + 1] <= t) {
        index++;
    }
    const long double start = space->breaks[index];
    const long double u = (t - start) / (space->breaks[index + 1] - start);
    long double values[MDSI_MAX_ORDER] = {0};
    long double weights[MDSI_MAX_ORDER] = {0};
    for (int i = 0; i <= space->degrees[index]; i++) {
        const size_t point = space->offsets[index] + (size_t)i;
        weights[i] = curve->bezier_weights ? curve->bezier_weights[point] : 1;
        values[i] = weights[i] * curve->bezier_points[point * curve->dimension + axis];
    }
    for (int left = space->degrees[index]; left > 0; left--) {
        for (int i = 0; i < left; i++) {
            values[i] += u * (values[i + 1] - values[i]);
            weights[i] += u * (weights[i + 1] - weights[i]);
        }
    }
    return values[0] / weights[0];
}

static mds_curve *some_curve(uint64_t *seed, int max_degree, double spread, bool periodic) {
    mds_space *space = random_space(seed, 12, max_degree, spread, periodic);
    const int dimension = random_integer(seed, 1, 3);
    mds_curve *curve = random_curve(seed, space, dimension, random_integer(seed, 0, 1));
    mds_space_free(space);
    return curve;
}

/* Every break-point, then parameters in pieces taken at random. */
static void scatter(uint64_t *seed, const mds_space *space, double *parameters) {
    for (size_t i = 0; i < SAMPLES; i++) {
        const double *ends = space->breaks + random_integer(seed, 0, (int)space->piece_count - 1);
        parameters[i] =
            i <= space->piece_count ? space->breaks[i] : random_between(seed, ends[0], ends[1]);
    }
}

Test(evaluate_many, both_kernels_are_accurate_up_to_the_highest_degree) {
    uint64_t seed = 1;
    for (int trial = 0; trial < 120; trial++) {
        mds_curve *curve = some_curve(&seed, trial % 4 < 2 ? MDS_MAX_DEGREE : 3, 1e6, false);
        mdsi_kernel *kernel = trial % 2 ? mdsi_best_kernel() : mdsi_portable_kernel;
        double parameters[SAMPLES];
        double points[3 * SAMPLES];
        scatter(&seed, &curve->space, parameters);
        assert_ok(mdsi_evaluate_with(kernel, curve, SAMPLES, parameters, 0, points, &error));
        for (int i = 0; i < SAMPLES * curve->dimension; i++) {
            const double t = parameters[i / curve->dimension];
            assert_near(points[i], (double)reference(curve, t, i % curve->dimension), 2e-14);
        }
        mds_curve_free(curve);
    }
}

Test(evaluate_many, a_result_does_not_depend_on_the_other_parameters) {
    uint64_t seed = 2;
    for (int trial = 0; trial < 40; trial++) {
        mds_curve *curve = some_curve(&seed, 5, 1e3, false);
        double parameters[SAMPLES];
        double points[3 * SAMPLES];
        scatter(&seed, &curve->space, parameters);
        assert_ok(mds_curve_evaluate_many(curve, SAMPLES, parameters, 0, points, &error));
        for (int i = 0; i < SAMPLES; i++) {
            double alone[3];
            assert_ok(mds_curve_evaluate_many(curve, 1, parameters + i, 0, alone, &error));
            for (int k = 0; k < curve->dimension; k++) {
                assert_near(points[i * curve->dimension + k], alone[k], 0);
            }
        }
        mds_curve_free(curve);
    }
}

Test(evaluate_many, derivatives_and_periodic_parameters_agree_with_single_evaluation) {
    uint64_t seed = 3;
    for (int trial = 0; trial < 60; trial++) {
        const int order = trial % 5;
        mds_curve *curve = some_curve(&seed, 5, 4, true);
        double parameters[SAMPLES];
        double vectors[3 * SAMPLES];
        scatter(&seed, &curve->space, parameters);
        parameters[SAMPLES - 1] = -1000.5;
        assert_ok(mds_curve_evaluate_many(curve, SAMPLES, parameters, order, vectors, &error));
        for (int i = 0; i < SAMPLES; i++) {
            double all[3 * 5];
            assert_ok(
                mds_curve_derivatives(curve, parameters[i], order, MDS_FROM_RIGHT, all, &error));
            for (int k = 0; k < curve->dimension; k++) {
                const double wanted = all[order * curve->dimension + k];
                assert_near(vectors[i * curve->dimension + k], wanted, 1e-9 * (1 + fabs(wanted)));
            }
        }
        mds_curve_free(curve);
    }
}

static mds_curve *level_cubic(void) {
    static const double knots[] = {0, 0, 0, 0, 3, 3, 3, 3};
    static const double points[] = {0.7, 0.1, 1, 0.1, 5, 0.1, 9.3, 0.1};
    mds_curve *curve = NULL;
    assert_ok(mds_curve_from_bspline(3, 4, knots, 2, points, NULL, 0, 0, &curve, &error));
    return curve;
}

Test(evaluate_many, ends_and_constant_coordinates_are_exact) {
    mds_curve *curve = level_cubic();
    const double parameters[] = {0, 0.3, 1.1, 2.9, 3};
    double points[10];
    assert_ok(mds_curve_evaluate_many(curve, 5, parameters, 0, points, &error));
    cr_assert(points[0] == 0.7 && points[8] == 9.3);
    for (int i = 0; i < 5; i++) {
        cr_assert(points[2 * i + 1] == 0.1);
    }
    mds_curve_free(curve);
}

Test(evaluate_many, bad_parameters_and_orders_are_refused) {
    mds_curve *curve = level_cubic();
    const double parameters[] = {1, 3.5, 1, NAN};
    double points[4];
    assert_fails(mds_curve_evaluate_many(curve, 2, parameters, 0, points, &error),
                 MDS_ERROR_ARGUMENT, "3.5");
    cr_assert_eq(mds_curve_evaluate_many(curve, 2, parameters + 2, 0, points, NULL),
                 MDS_ERROR_ARGUMENT);
    assert_fails(mds_curve_evaluate_many(curve, 1, parameters, -1, points, &error),
                 MDS_ERROR_ARGUMENT, "order");
    assert_ok(mds_curve_evaluate_many(curve, 0, NULL, 0, NULL, &error));
    mds_curve_free(curve);
}
