#include "tests/support/allocations.h"
#include "tests/support/distance.h"

enum { MAX_POINTS = 2000 };

typedef struct table {
    mdsi_vec points[MAX_POINTS];
    size_t count;
} table;

static void add(table *to, double x, double y, double z) {
    to->points[to->count++] = (mdsi_vec){x, y, z};
}

static mds_options within(double tolerance) {
    mds_options options = MDS_OPTIONS_INIT;
    options.tolerance.value = tolerance;
    return options;
}

/* Fits, and checks that the bound holds for every point. */
static mds_curve *fit(const table *from, int dimension, mds_options options) {
    static double numbers[3 * MAX_POINTS];
    for (size_t i = 0; i < from->count; i++) {
        mdsi_store(numbers + i * (size_t)dimension, dimension, from->points[i]);
    }
    mds_curve *curve = NULL;
    double bound = -1;
    assert_ok(mds_curve_fit(dimension, from->count, numbers, &options, &curve, &bound, &error));
    const double tolerance = options.tolerance.value;
    const double rounding = 10 * mdsi_curve_resolution(curve);
    double farthest = 0;
    for (size_t i = 0; i < from->count; i++) {
        farthest = mdsi_max(farthest, distance_to_curve(from->points[i], curve, tolerance / 1000));
    }
    cr_assert(farthest <= bound + rounding && bound <= tolerance,
              "measured %g, bound %g, tolerance %g", farthest, bound, tolerance);
    return curve;
}

static mds_curve *polygon(const table *from) {
    mdsi_builder builder = {0};
    mdsi_builder_move(&builder, from->points[0]);
    for (size_t i = 1; i < from->count; i++) {
        mdsi_builder_line(&builder, from->points[i]);
    }
    return finish_curve(&builder, NULL);
}

static double distance_from_polygon(const mds_curve *curve, const table *from) {
    mds_curve *edges = polygon(from);
    const double distance = two_sided_distance(curve, edges, 500, 1e-7);
    mds_curve_free(edges);
    return distance;
}

static int corner_count(const mds_curve *curve) {
    int corners = 0;
    for (size_t i = !curve->closed; i < curve->space.piece_count; i++) {
        corners += turn_at(curve, i) > 1e-3;
    }
    return corners;
}

static table ring(size_t count) {
    table points = {0};
    for (size_t i = 0; i < count; i++) {
        const mdsi_vec point = mdsi_direction(2 * MDSI_PI * (double)i / (double)count);
        add(&points, point.x, point.y, 0);
    }
    return points;
}

/* An L with one chamfer, with `steps` points an edge. */
static table bracket(int steps, double noise) {
    static const mdsi_vec corners[] = {{0, 0, 0},     {2, 0, 0},   {2, 0.4, 0}, {1.8, 0.6, 0},
                                       {0.6, 0.6, 0}, {0.6, 2, 0}, {0, 2, 0},   {0, 0, 0}};
    uint64_t state = 3;
    table points = {0};
    for (int i = 0; i < 7 * steps; i++) {
        const mdsi_vec point =
            mdsi_lerp(corners[i / steps], corners[i / steps + 1], (double)(i % steps) / steps);
        add(&points, point.x + random_between(&state, -noise, noise),
            point.y + random_between(&state, -noise, noise), 0);
    }
    points.points[points.count++] = points.points[0];
    return points;
}

Test(fit, eight_points_on_a_circle_give_a_round_periodic_curve) {
    const table points = ring(8);
    mds_options options = within(1e-4);
    options.fit = MDS_FIT_CLOSED;
    mds_curve *curve = fit(&points, 2, options);
    cr_assert(curve->space.periodic && curve->space.dimension <= 8 && corner_count(curve) == 0);
    const double period = curve->space.breaks[curve->space.piece_count];
    for (int i = 0; i < 100; i++) {
        assert_near(mdsi_norm(point_at(curve, period * i / 100)), 1, 2e-3);
    }
    mds_curve_free(curve);
}

Test(fit, a_corner_angle_decides_what_the_points_leave_open) {
    const table hexagon = ring(6), square = ring(4);
    const struct {
        const table *points;
        double angle;
        int corners;
    } cases[] = {{&hexagon, 0, 0}, {&hexagon, 45, 6}, {&square, 0, 4}, {&square, 120, 0}};
    for (size_t i = 0; i < MDSI_COUNT(cases); i++) {
        mds_options options = within(1e-4);
        options.fit = MDS_FIT_CLOSED;
        options.corner_angle = cases[i].angle;
        mds_curve *curve = fit(cases[i].points, 2, options);
        cr_assert_eq(corner_count(curve), cases[i].corners, "case %zu", i);
        mds_curve_free(curve);
    }
}

Test(fit, a_polygon_stays_one_however_many_points_it_has) {
    const table corners = bracket(1, 0);
    for (int steps = 1; steps < 100; steps *= 5) {
        const table points = bracket(steps, 0);
        mds_curve *curve = fit(&points, 2, within(1e-3));
        cr_assert(curve->closed && curve->space.max_degree == 1 && curve->space.piece_count == 7);
        cr_assert_lt(distance_from_polygon(curve, &corners), 1e-9);
        mds_curve_free(curve);
    }
}

Test(fit, noise_within_the_tolerance_hides_no_corner_and_adds_none) {
    const table corners = bracket(1, 0), points = bracket(100, 2e-3);
    mds_curve *curve = fit(&points, 2, within(1e-2));
    cr_assert(corner_count(curve) == 7 && curve->space.dimension <= 10, "%d corners, %zu points",
              corner_count(curve), curve->space.dimension);
    cr_assert_lt(distance_from_polygon(curve, &corners), 1e-2);
    mds_curve_free(curve);
}

/* Near the seam, the order of these points around the ring is the noise's. */
Test(fit, a_noisy_ring_is_smoothed_and_periodic) {
    uint64_t state = 5;
    table points = ring(MAX_POINTS);
    for (size_t i = 0; i < points.count; i++) {
        points.points[i].x += random_between(&state, -5e-3, 5e-3);
        points.points[i].y += random_between(&state, -5e-3, 5e-3);
    }
    mds_options options = within(1e-2);
    options.fit = MDS_FIT_CLOSED;
    mds_curve *curve = fit(&points, 2, options);
    cr_assert(curve->space.periodic && curve->space.dimension <= 6 && corner_count(curve) == 0);
    assert_near(mds_curve_length(curve), 2 * MDSI_PI, 0.02);
    mds_curve_free(curve);
}

Test(fit, a_long_noisy_helix_is_smooth_across_windows_and_an_outlier_costs_little) {
    uint64_t state = 7;
    table points = {0};
    for (int i = 0; i < MAX_POINTS; i++) {
        add(&points, cos(i * 0.03) + random_between(&state, -4e-4, 4e-4),
            sin(i * 0.03) + random_between(&state, -4e-4, 4e-4), i * 0.003);
    }
    mds_options options = within(1e-3);
    options.effort = 2;
    mds_curve *curve = fit(&points, 3, options);
    cr_assert(corner_count(curve) == 0 && curve->space.dimension < MAX_POINTS / 15);
    points.points[700].z += 5e-3;
    mds_curve *dented = fit(&points, 3, options);
    cr_assert_lt(dented->space.dimension, curve->space.dimension + 30);
    mds_curve_free(dented);
    mds_curve_free(curve);
}

Test(fit, a_loop_of_many_windows_is_periodic_and_has_no_kink) {
    table points = ring(MAX_POINTS);
    for (size_t i = 0; i < points.count; i++) {
        const double angle = 2 * MDSI_PI * (double)i / MAX_POINTS;
        points.points[i] = mdsi_scale(points.points[i], 1 + 0.05 * cos(30 * angle + 1));
    }
    mds_options options = within(1e-3);
    options.fit = MDS_FIT_CLOSED;
    options.effort = 1;
    mds_curve *curve = fit(&points, 2, options);
    cr_assert(curve->space.periodic && curve->space.dimension > 48 && corner_count(curve) == 0);
    mds_curve_free(curve);
}

Test(fit, points_on_a_circle_become_arcs_for_cad) {
    const table points = ring(100);
    mds_options options = within(1e-4);
    options.fit = MDS_FIT_CLOSED;
    options.form = MDS_FORM_NATIVE;
    mds_curve *curve = fit(&points, 2, options);
    cr_assert(curve->weights && curve->space.max_degree == 2 && curve->space.piece_count <= 4);
    mds_curve_free(curve);
}

Test(fit, a_side_given_by_its_ends_stays_straight) {
    table slot = {0};
    for (int i = 0; i < 26; i++) {
        const mdsi_vec arm = mdsi_direction(MDSI_PI * ((i < 13 ? i : i - 1) / 12.0 - 0.5));
        add(&slot, arm.x + (i < 13 ? 5 : -5), arm.y, 0);
    }
    mds_options options = within(1e-4);
    options.fit = MDS_FIT_CLOSED;
    mds_curve *curve = fit(&slot, 2, options);
    cr_assert_eq(corner_count(curve), 0);
    cr_assert_lt(distance_to_curve((mdsi_vec){0, 1, 0}, curve, 1e-9), 1e-4);
    mds_curve_free(curve);
}

Test(fit, a_gap_in_a_bend_is_bridged_by_the_bend) {
    const table all = ring(60);
    table points = {0};
    for (size_t i = 0; i < 40; i += i == 20 ? 6 : 1) {
        points.points[points.count++] = all.points[i];
    }
    mds_curve *curve = fit(&points, 2, within(1e-4));
    cr_assert_lt(distance_to_curve(all.points[23], curve, 1e-9), 2e-3);
    mds_curve_free(curve);
}

Test(fit, a_point_measured_twice_makes_no_kink) {
    const table all = ring(24);
    table points = {0};
    for (size_t i = 0; i < 12; i++) {
        const mdsi_vec point = all.points[i];
        add(&points, point.x, point.y, 0);
        add(&points, point.x + (double)(i % 3) * 1e-5, point.y, 0);
    }
    mds_curve *curve = fit(&points, 2, within(1e-3));
    cr_assert_eq(corner_count(curve), 0);
    mds_curve_free(curve);
}

Test(fit, random_walks_are_passed_without_swings) {
    static const mds_form forms[] = {MDS_FORM_MD,     MDS_FORM_BSPLINE, MDS_FORM_BEZIER,
                                     MDS_FORM_NATIVE, MDS_FORM_ARCS,    MDS_FORM_POLYLINE};
    uint64_t state = 11;
    const char *rounds = getenv("MDSPLINE_TEST_ROUNDS");
    for (long round = 0; round < (rounds ? strtol(rounds, NULL, 10) : 60); round++) {
        const int dimension = random_integer(&state, 2, 3);
        const double wander = pow(10, random_between(&state, -1.5, 0.5));
        table points = {.count = 1};
        double heading = 0, longest = 0;
        for (int count = random_integer(&state, 1, 60); count > 0; count--) {
            heading += random_between(&state, -wander, wander);
            const mdsi_vec way = {cos(heading), sin(heading), (dimension - 2) * sin(2 * heading)};
            const mdsi_vec step = mdsi_scale(way, pow(random_between(&state, 0, 1), 2));
            const mdsi_vec point = mdsi_add(points.points[points.count - 1], step);
            add(&points, point.x, point.y, point.z);
            longest = mdsi_max(longest, mdsi_norm(step));
        }
        mds_options options = within(pow(10, random_between(&state, -5, -0.5)));
        options.form = forms[round % 6];
        options.corner_angle = round % 5 == 0 ? 180 : 0;
        mds_curve *curve = fit(&points, dimension, options);
        cr_assert_leq(distance_from_polygon(curve, &points),
                      options.tolerance.value + 0.4 * longest * mdsi_min(1, 3 * wander));
        mds_curve_free(curve);
    }
}

/* Scatter of three tolerances leaves room to drop over a quarter of the points. */
Test(fit, noise_above_the_tolerance_is_followed_with_fewer_control_points_and_no_swings) {
    for (int round = 0; round < 4; round++) {
        uint64_t state = 9;
        table points = ring(400);
        for (size_t i = 0; i < points.count; i++) {
            points.points[i].x += random_between(&state, -3e-4, 3e-4);
            points.points[i].y += random_between(&state, -3e-4, 3e-4);
            points.points[i].z = round < 2 ? 0 : points.points[i].x * points.points[i].y;
        }
        if (round % 2 == 1) {
            points.points[points.count++] = points.points[0];
        }
        mds_curve *curve = fit(&points, 2 + round / 2, within(1e-4));
        cr_assert(curve->closed == (round % 2 == 1) && corner_count(curve) == 0);
        cr_assert_lt(curve->space.dimension, 0.75 * 400);
        /* Edges are at most 0.024 long, and turn by at most 0.15. */
        cr_assert_lt(distance_from_polygon(curve, &points), 1e-4 + 0.4 * 0.024 * 0.15);
        mds_curve_free(curve);
    }
}

/* Such walks stand still, turn back and cross their own points, at any size and place. */
Test(fit, walks_on_a_grid_are_passed) {
    uint64_t state = 12;
    const char *rounds = getenv("MDSPLINE_TEST_ROUNDS");
    for (long round = 0; round < (rounds ? strtol(rounds, NULL, 10) : 40); round++) {
        const double size = pow(10, random_integer(&state, -9, 9));
        table points = {0};
        int x = round % 2 ? 1000000 : 0, y = 0;
        for (int count = random_integer(&state, 2, 40); count > 0; count--) {
            x += random_integer(&state, round % 3 ? -1 : 0, 1);
            y += random_integer(&state, -1, 1) * (round % 7 > 0);
            add(&points, size * x, size * y, 0);
        }
        mds_options options = within(size * pow(10, random_between(&state, -2, 1.5)));
        options.fit = random_integer(&state, MDS_FIT_POINTS, MDS_FIT_CLOSED);
        options.form = random_integer(&state, MDS_FORM_MD, MDS_FORM_POLYLINE);
        options.max_degree = random_integer(&state, 0, 4);
        options.corner_angle = round % 5 == 0 ? 180 : 0;
        mds_curve *curve = fit(&points, 2, options);
        cr_assert(curve->closed || options.fit != MDS_FIT_CLOSED);
        cr_assert(!curve->closed || options.form != MDS_FORM_MD || options.max_degree > 0 ||
                      curve->space.periodic || mds_curve_length(curve) == 0,
                  "round %ld", round);
        cr_assert(options.max_degree == 0 || curve->space.max_degree <= options.max_degree);
        mds_curve_free(curve);
    }
}

Test(fit, one_place_or_two_is_no_fault) {
    table points = {.count = 3};
    for (int round = 0; round < 4; round++) {
        mds_options options = within(0.1);
        options.fit = round % 2 ? MDS_FIT_CLOSED : MDS_FIT_POINTS;
        points.points[2].x = round >= 2;
        mds_curve *curve = fit(&points, 2, options);
        assert_near(mds_curve_length(curve), round < 2 ? 0 : round - 1, 1e-9);
        mds_curve_free(curve);
    }
}

Test(fit, any_allocation_may_fail) {
    const table points = ring(16);
    mds_options options = within(1e-2);
    options.fit = MDS_FIT_CLOSED;
    options.effort = 1;
    size_t failing = 0;
    for (bool reached = true; reached; failing++) {
        mds_curve *curve = NULL;
        allocations_start(failing);
        const mds_status status =
            mds_curve_fit(3, points.count, &points.points->x, &options, &curve, NULL, NULL);
        const bool sound = status == MDS_OK ? curve->closed : status == MDS_ERROR_MEMORY && !curve;
        mds_curve_free(curve);
        size_t leaks = 0;
        reached = allocations_stop(&leaks);
        cr_assert(sound && leaks == 0, "allocation %zu: status %d", failing, (int)status);
    }
    cr_assert_gt(failing, 10);
}

Test(fit, bad_arguments_are_refused) {
    mds_options options = within(0.1);
    mds_curve *curve = NULL;
    const double points[] = {0, 0, 1, 1, NAN, 0};
    assert_fails(mds_curve_fit(2, 2, points, NULL, &curve, NULL, &error), MDS_ERROR_ARGUMENT,
                 "needs a tolerance");
    assert_fails(mds_curve_fit(2, 1, points, &options, &curve, NULL, &error), MDS_ERROR_ARGUMENT,
                 "two points");
    assert_fails(mds_curve_fit(2, 3, points, &options, &curve, NULL, &error), MDS_ERROR_ARGUMENT,
                 "finite");
    options.tolerance.value = 1e-20;
    assert_fails(mds_curve_fit(2, 2, points, &options, &curve, NULL, &error), MDS_ERROR_LIMIT,
                 "tolerance");
    cr_assert_null(curve);
}
