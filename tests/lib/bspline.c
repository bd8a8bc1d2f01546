/* Conventional B-splines in and out, against the recurrence of Cox and de Boor. */
#include "tests/support/support.h"

#include "lib/curve/bspline.h"

enum { MAX_POINTS = 128 };

static mdsi_vec by_recurrence(int degree, size_t count, const double *knots, const double *points,
                              const double *weights, double t) {
    double basis[MAX_POINTS + MDSI_MAX_ORDER] = {0};
    const size_t order = (size_t)degree + 1;
    for (size_t i = 0; i + 1 < count + order; i++) {
        basis[i] = knots[i] <= t && t < knots[i + 1];
    }
    for (size_t d = 1; d < order; d++) {
        for (size_t i = 0; i + d + 1 < count + order; i++) {
            const double rising = basis[i] > 0 ? (t - knots[i]) / (knots[i + d] - knots[i]) : 0;
            const double falling =
                basis[i + 1] > 0 ? (knots[i + d + 1] - t) / (knots[i + d + 1] - knots[i + 1]) : 0;
            basis[i] = rising * basis[i] + falling * basis[i + 1];
        }
    }
    mdsi_vec sum = {0, 0, 0};
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        const double share = basis[i] * (weights ? weights[i] : 1);
        sum = mdsi_add_scaled(sum, mdsi_load(points + 3 * i, 3), share);
        total += share;
    }
    return mdsi_scale(sum, 1 / total);
}

Test(bspline, unclamped_rational_and_trimmed_splines_keep_their_points) {
    uint64_t state = 3;
    for (int round = 0; round < 300; round++) {
        const int degree = random_integer(&state, 1, 7);
        const size_t count = 2 * (size_t)degree + (size_t)random_integer(&state, 1, 8);
        double knots[MAX_POINTS] = {-3};
        int repeats = 1;
        for (size_t i = 1; i <= count + (size_t)degree; i++) {
            repeats = repeats < degree && random_integer(&state, 0, 2) == 0 ? repeats + 1 : 1;
            knots[i] = knots[i - 1] + (repeats > 1 ? 0 : random_between(&state, 0.1, 2));
        }
        double numbers[4 * MAX_POINTS] = {0};
        for (size_t i = 0; i < 4 * count; i++) {
            numbers[i] = random_between(&state, 0.5, 2);
        }
        const double *weights = round % 2 ? numbers + 3 * count : NULL;
        const bool trimmed = round % 3 == 0;
        const double span = knots[count] - knots[degree];
        const double from = knots[degree] + (trimmed ? 0.23 * span : 0);
        const double to = knots[count] - (trimmed ? 0.31 * span : 0);
        mds_curve *curve = NULL;
        assert_ok(mds_curve_from_bspline(degree, count, knots, 3, numbers, weights,
                                         trimmed ? from : 0, trimmed ? to : 0, &curve, &error));
        assert_near(curve->space.breaks[curve->space.piece_count], to, 0);
        for (int i = 0; i < 20; i++) {
            const double t = from + (to - from) * i / 20;
            assert_near(mdsi_distance(point_at(curve, t),
                                      by_recurrence(degree, count, knots, numbers, weights, t)),
                        0, 1e-13);
        }
        mds_curve_free(curve);
    }
}

Test(bspline, the_elevated_spline_is_the_same_curve_with_its_continuities) {
    uint64_t state = 5;
    for (int round = 0; round < 200; round++) {
        mds_space *space = random_space(&state, 6, 6, 30, round % 3 == 0);
        mds_curve *curve = random_curve(&state, space, 3, round % 2 == 0);
        const int degree = space->max_degree + round % 4;
        mds_curve *spline = NULL;
        assert_ok(mds_curve_to_bspline(curve, degree, &spline, &error));
        assert_near(
            memcmp(spline->space.continuities + 1, space->continuities + 1, 5 * sizeof(int)) != 0,
            0, 0);
        double knots[MAX_POINTS + MDSI_MAX_ORDER];
        assert_ok(mds_curve_knots(spline, knots, &error));
        for (int i = 0; i < 30; i++) {
            const double t = space->breaks[6] * i / 30;
            const mdsi_vec point = by_recurrence(degree, spline->space.dimension, knots,
                                                 spline->points, spline->weights, t);
            assert_near(mdsi_distance(point_at(curve, t), point), 0, 1e-10);
        }
        mds_curve_free(spline);
        mds_curve_free(curve);
        mds_space_free(space);
    }
}

Test(bspline, a_knot_of_full_multiplicity_splits_only_at_a_gap) {
    const double knots[] = {0, 0, 1, 1, 2, 2};
    mdsi_vec points[] = {{0, 0, 0}, {1, 0, 0}, {1, 0, 0}, {1, 5, 0}};
    const mdsi_bspline spline = {
        .degree = 1, .point_count = 4, .knot_count = 6, .knots = knots, .points = points};
    mdsi_curve_list curves = {0};
    assert_ok(mdsi_bspline_to_curves(&spline, &curves, &error));
    cr_assert(curves.count == 1 && curves.items[0]->space.dimension == 3);
    mdsi_curve_list_free(&curves);
    points[2].y = 1;
    assert_ok(mdsi_bspline_to_curves(&spline, &curves, &error));
    cr_assert(curves.count == 2 && mdsi_curve_start(curves.items[1]).y == 1);
    mdsi_curve_list_free(&curves);
}

Test(bspline, wrong_knots_and_degrees_are_refused) {
    const double points[] = {0, 1, 2};
    mds_curve *curve = NULL;
    assert_fails(mds_curve_from_bspline(1, 3, (double[]){0, 0, 2, 1, 1}, 1, points, NULL, 0, 0,
                                        &curve, &error),
                 MDS_ERROR_ARGUMENT, "knot");
    assert_ok(mds_curve_from_bspline(2, 3, (double[]){0, 0, 0, 1, 1, 1}, 1, points, NULL, 0, 0,
                                     &curve, &error));
    mds_curve *spline = NULL;
    assert_fails(mds_curve_to_bspline(curve, 1, &spline, &error), MDS_ERROR_ARGUMENT,
                 "degree 2 to 32");
    mds_curve_free(curve);
}
