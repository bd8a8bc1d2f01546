#include "lib/geometry/distance_bound.h"
#include "tests/support/support.h"

static mdsi_bezier random_piece(uint64_t *state, int degree, bool weighted) {
    mdsi_vec points[MDSI_MAX_ORDER];
    double weights[MDSI_MAX_ORDER];
    for (int i = 0; i <= degree; i++) {
        points[i] = (mdsi_vec){random_between(state, -1, 1), random_between(state, -1, 1), 0};
        weights[i] = random_between(state, 0.5, 2);
    }
    mdsi_bezier piece;
    mdsi_bezier_set(&piece, degree, points, weighted ? weights : NULL);
    return piece;
}

/* From points of `a` to a fine polygon of `b`, which is within 1e-6 of it. */
static double sampled_distance(const mdsi_bezier *a, const mdsi_bezier *b) {
    enum { STEPS = 4000, PROBES = 50 };
    static mdsi_vec polygon[STEPS + 1];
    for (int j = 0; j <= STEPS; j++) {
        polygon[j] = mdsi_bezier_point(b, (double)j / STEPS);
    }
    double largest = 0;
    for (int i = 0; i <= PROBES; i++) {
        const mdsi_vec point = mdsi_bezier_point(a, (double)i / PROBES);
        double nearest = INFINITY;
        for (int j = 0; j < STEPS; j++) {
            nearest = mdsi_min(nearest, mdsi_segment_distance(point, polygon[j], polygon[j + 1]));
        }
        largest = mdsi_max(largest, nearest);
    }
    return largest;
}

static mdsi_bezier quarter_circle(void) {
    mdsi_bezier piece;
    mdsi_bezier_set(&piece, 2, (mdsi_vec[]){{1, 0, 0}, {1, 1, 0}, {0, 1, 0}},
                    (double[]){1, sqrt(0.5), 1});
    return piece;
}

Test(bound, the_usual_cubic_is_0_027_percent_off_its_circle) {
    const double k = 4 * (sqrt(2) - 1) / 3;
    const mdsi_bezier circle = quarter_circle();
    mdsi_bezier cubic;
    mdsi_bezier_set(&cubic, 3, (mdsi_vec[]){{1, 0, 0}, {1, k, 0}, {k, 1, 0}, {0, 1, 0}}, NULL);
    const double bound = mdsi_bound_pieces(&circle, &cubic, 1, 0);
    cr_assert(bound >= 2.7253e-4 && bound < 2.7253e-4 * 1.04, "%g", bound);
    cr_assert(mdsi_bound_pieces(&cubic, &circle, 2.74e-4, 2.74e-4) <= 2.74e-4);
    cr_assert(isinf(mdsi_bound_pieces(&cubic, &circle, 2.72e-4, 2.72e-4)));
}

Test(bound, a_polygon_is_its_sagitta_off_its_circle) {
    enum { EDGES = 20 };
    static mdsi_bezier edges[EDGES];
    for (int i = 0; i < EDGES; i++) {
        const mdsi_vec ends[] = {mdsi_direction(MDSI_PI / 2 * i / EDGES),
                                 mdsi_direction(MDSI_PI / 2 * (i + 1) / EDGES)};
        mdsi_bezier_set(&edges[i], 1, ends, NULL);
    }
    const mdsi_bezier circle = quarter_circle();
    const mdsi_run a = mdsi_run_of_pieces(edges, EDGES);
    const mdsi_run b = mdsi_run_of_pieces(&circle, 1);
    const double sagitta = 1 - cos(MDSI_PI / 4 / EDGES);
    assert_near(mdsi_bound_runs(&a, &b, 1, 0), 1.02 * sagitta, 0.0201 * sagitta);
    assert_near(mdsi_bound_runs(&b, &a, 1, 0), 1.02 * sagitta, 0.0201 * sagitta);
}

Test(bound, an_overshoot_along_a_line_counts) {
    mdsi_bezier line;
    mdsi_bezier overshoot; /* reaches x = 4/3 at u = 2/3 */
    mdsi_bezier_set(&line, 1, (mdsi_vec[]){{0, 0, 0}, {1, 0, 0}}, NULL);
    mdsi_bezier_set(&overshoot, 2, (mdsi_vec[]){{0, 0, 0}, {2, 0, 0}, {1, 0, 0}}, NULL);
    assert_near(mdsi_bound_pieces(&line, &overshoot, 1, 0), 0.34, 0.00667);
}

Test(bound, is_never_below_the_sampled_distance) {
    uint64_t state = 1;
    for (int trial = 0; trial < 100; trial++) {
        const mdsi_bezier a = random_piece(&state, random_integer(&state, 1, 6), trial % 2);
        mdsi_bezier b = a;
        mdsi_bezier_elevate(&b, a.degree + trial % 3);
        for (int i = 0; i <= b.degree; i++) {
            b.points[i].x += random_between(&state, -0.01, 0.01);
            b.points[i].y += random_between(&state, -0.01, 0.01);
        }
        const double bound = mdsi_bound_pieces(&a, &b, 0.015, 0);
        const double sampled = mdsi_max(sampled_distance(&a, &b), sampled_distance(&b, &a));
        cr_assert(sampled <= bound + 1e-6 && bound <= 0.015, "%d: %g, %g", trial, sampled, bound);
    }
}

Test(bound, other_breaks_and_other_speeds_cost_nothing) {
    uint64_t state = 2;
    for (int trial = 0; trial < 200; trial++) {
        const mdsi_bezier whole = random_piece(&state, random_integer(&state, 2, 5), trial % 2);
        mdsi_bezier sides[2][3];
        for (int side = 0; side < 2; side++) {
            const double cuts[] = {0, random_between(&state, 0.1, 0.45),
                                   random_between(&state, 0.55, 0.9), 1};
            for (int i = 0; i < 3; i++) {
                mdsi_bezier_part(&whole, cuts[i], cuts[i + 1], &sides[side][i]);
            }
        }
        sides[0][1].rational = true;
        for (int i = 0; i <= whole.degree; i++) {
            sides[0][1].weights[i] *= pow(1.5, i);
        }
        const mdsi_run a = mdsi_run_of_pieces(sides[0], 3);
        const mdsi_run b = mdsi_run_of_pieces(sides[1], 3);
        cr_assert(mdsi_bound_runs(&a, &b, 1e-9, 1e-9) <= 1e-9, "trial %d", trial);
    }
}
