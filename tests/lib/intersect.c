#include "lib/curve/trim.h"
#include "tests/support/support.h"

typedef struct places {
    mds_intersection items[64];
    size_t count;
} places;

/* Frees the curves. */
static places meet(mds_curve *a, mds_curve *b) {
    places found = {0};
    mds_intersection *items = NULL;
    assert_ok(mds_curve_intersect(a, b, &items, &found.count, &error));
    cr_assert_leq(found.count, MDSI_COUNT(found.items));
    for (size_t i = 0; i < found.count; i++) {
        found.items[i] = items[i];
        const mdsi_vec point = mdsi_load(items[i].point, 3);
        assert_near(mdsi_distance(point, mdsi_trim_point(a, items[i].from[0])), 0, 1e-8);
        assert_near(mdsi_distance(point, mdsi_trim_point(b, items[i].from[1])), 0, 1e-8);
    }
    mds_free(items);
    mds_curve_free(a);
    mds_curve_free(a == b ? NULL : b);
    return found;
}

static mds_curve *piece_of(int degree, const mdsi_vec *points) {
    mdsi_builder builder = {0};
    mdsi_bezier piece;
    mdsi_bezier_set(&piece, degree, points, NULL);
    mdsi_builder_bezier(&builder, &piece, 1);
    return finish_curve(&builder, NULL);
}

static mds_curve *line(double x0, double y0, double x1, double y1) {
    return piece_of(1, (mdsi_vec[]){{x0, y0, 0}, {x1, y1, 0}});
}

static mds_curve *circle(double x, double y, double radius) {
    return whole_ellipse((mdsi_vec){x, y, 0}, radius, radius);
}

static mds_curve *arc(double start, double sweep) {
    const mdsi_arc unit = {.u = {1, 0, 0}, .v = {0, 1, 0}, .start = start, .sweep = sweep};
    mdsi_builder builder = {0};
    mdsi_builder_move(&builder, mdsi_arc_point(&unit, start));
    mdsi_builder_arc(&builder, &unit, mdsi_arc_point(&unit, start + sweep));
    return finish_curve(&builder, NULL);
}

Test(intersect, two_circles_cross_where_pythagoras_says) {
    const places found = meet(circle(0, 0, 5), circle(8, 0, 5));
    cr_assert_eq(found.count, 2);
    for (size_t i = 0; i < 2; i++) {
        assert_near(found.items[i].point[0], 4, 1e-14);
        assert_near(found.items[i].point[1], i ? -3 : 3, 1e-14);
    }
}

Test(intersect, a_tangency_is_one_point_and_a_near_miss_is_none) {
    for (int i = 0; i < 48; i++) {
        const mdsi_vec way = mdsi_direction(i * MDSI_PI / 24);
        const double apart = i % 2 ? 8 : 2;
        const places found = meet(circle(0, 0, 5), circle(apart * way.x, apart * way.y, 3));
        cr_assert_eq(found.count, 1, "%d: %zu", i, found.count);
        assert_near(mdsi_distance(mdsi_load(found.items[0].point, 3), mdsi_scale(way, 5)), 0, 3e-4);
        cr_assert_eq(meet(circle(0, 0, 5), circle(apart * way.x, apart * way.y, 3 - 1e-8)).count,
                     0);
        cr_assert_eq(meet(circle(0, 0, 5), circle(apart * way.x, apart * way.y, 3 + 1e-8)).count,
                     2);
    }
    cr_assert_eq(meet(circle(0, 0, 5), circle(0, 0, 5 + 1e-6)).count, 0);
}

Test(intersect, a_crossing_at_a_join_or_a_seam_counts_once) {
    cr_assert_eq(meet(circle(0, 0, 1), line(-2, 0, 2, 0)).count, 2);
    cr_assert_eq(meet(line(1, -2, 1, 2), circle(0, 0, 1)).count, 1);
}

Test(intersect, an_overlap_is_one_stretch_whatever_the_pieces) {
    places found = meet(line(0, 0, 3, 3), line(5, 5, 1, 1));
    cr_assert_eq(found.count, 1);
    assert_near(found.items[0].from[0], 1.0 / 3, 1e-15);
    assert_near(found.items[0].to[1], 0.5, 1e-15);
    found = meet(arc(0, 4), arc(5, -4.5));
    cr_assert_eq(found.count, 1);
    assert_near(found.items[0].point[1], sin(0.5), 1e-9);
    cr_assert(found.items[0].to[0] == 3 && found.items[0].from[1] == 3);
    found = meet(circle(0, 0, 1), circle(0, 0, 1));
    cr_assert(found.count == 1 && found.items[0].to[0] == 4 && found.items[0].to[1] == 4);
    cr_assert_eq(meet(circle(0, 0, 1), arc(5, 1.25 * MDSI_PI)).count, 2);
    cr_assert_eq(meet(circle(0, 0, 1), arc(1.5 * MDSI_PI, 0.5 * MDSI_PI)).count, 1);
}

/* The graph of Chebyshev's cubic and its mirror image cross 9 times: Bézout's bound. */
Test(intersect, two_cubics_cross_nine_times) {
    const mdsi_vec a[] = {{-1, -1, 0}, {-1.0 / 3, 5, 0}, {1.0 / 3, -5, 0}, {1, 1, 0}};
    const mdsi_vec b[] = {{-1, -1, 0}, {5, -1.0 / 3, 0}, {-5, 1.0 / 3, 0}, {1, 1, 0}};
    cr_assert_eq(meet(piece_of(3, a), piece_of(3, b)).count, 9);
}

Test(intersect, a_loop_meets_itself_and_a_cusp_does_not) {
    mds_curve *loop = piece_of(3, (mdsi_vec[]){{0, 0, 0}, {2, 1, 0}, {-1, 1, 0}, {1, 0, 0}});
    const places found = meet(loop, loop);
    cr_assert_eq(found.count, 1);
    assert_near(found.items[0].from[0], 0.5 - sqrt(0.15), 1e-14);
    mds_curve *cusp = piece_of(3, (mdsi_vec[]){{0, 0, 0}, {1, 1, 0}, {0, 1, 0}, {1, 0, 0}});
    for (int i = 0; i < 40; i++) {
        mds_curve *part = NULL;
        assert_ok(mds_curve_part(cusp, 0.01 * i, 1, &part, &error));
        cr_assert_eq(meet(part, part).count, 0, "%d", i);
    }
    mds_curve_free(cusp);
    mds_curve *round = circle(1e6, 0, 1);
    cr_assert_eq(meet(round, round).count, 0);
}

Test(intersect, a_straight_piece_that_turns_back_meets_itself) {
    for (int i = 1; i < 40; i++) {
        const double x = -0.05 * i;
        mds_curve *fold = piece_of(3, (mdsi_vec[]){{0, 0, 0}, {x, x, 0}, {1, 1, 0}, {1, 1, 0}});
        cr_assert_eq(meet(fold, fold).count, 1, "%d", i);
    }
    mds_curve *pause = piece_of(3, (mdsi_vec[]){{0, 0, 0}, {1, 1, 0}, {0, 0, 0}, {1, 1, 0}});
    cr_assert_eq(meet(pause, pause).count, 0);
}

/* Both pieces are graphs over x, so they cross where the difference of their heights has a root. */
Test(intersect, a_loop_of_two_pieces_crosses_itself_where_their_heights_agree) {
    for (int i = 1; i < 20; i++) {
        const double root = 0.05 * i;
        mdsi_builder builder = {0};
        mdsi_builder_move(&builder, (mdsi_vec){0, 0, 0});
        mdsi_builder_cubic(&builder, (mdsi_vec){1, 1 + 4 * root, 0}, (mdsi_vec){2, 4 * root - 3, 0},
                           (mdsi_vec){3, 0, 0});
        mdsi_builder_cubic(&builder, (mdsi_vec){2, 1, 0}, (mdsi_vec){1, 1, 0}, (mdsi_vec){0, 0, 0});
        mds_curve *loop = finish_curve(&builder, NULL);
        const places found = meet(loop, loop);
        cr_assert_eq(found.count, 1, "%d", i);
        assert_near(found.items[0].point[0], 3 * root, 1e-12);
    }
}

Test(intersect, curves_in_space_meet_only_if_they_do) {
    const mdsi_vec over[] = {{0, -1, 0}, {0, 0, 1e-6}, {0, 1, 0}};
    const mdsi_vec through[] = {{0, -1, -1}, {0, 0, 1}, {0, 1, -1}};
    cr_assert_eq(meet(line(-1, 0, 1, 0), piece_of(2, over)).count, 0);
    cr_assert_eq(meet(line(-1, 0, 1, 0), piece_of(2, through)).count, 1);
}

Test(intersect, a_line_is_crossed_as_often_as_samples_change_sides) {
    uint64_t state = 16;
    for (int trial = 0; trial < 100; trial++) {
        mds_space *space = random_space(&state, 3, 9, 2, false);
        mds_curve *curve = random_curve(&state, space, 2, trial % 2);
        const double *breaks = curve->space.breaks;
        size_t changes = 0;
        bool above = mdsi_curve_start(curve).y > 0;
        for (int i = 1; i <= 2000; i++) {
            const double y =
                mdsi_trim_point(curve, breaks[0] + (breaks[3] - breaks[0]) * i / 2000).y;
            changes += above != (y > 0);
            above = y > 0;
        }
        cr_assert_eq(meet(curve, line(-2, 0, 2, 0)).count, changes, "trial %d", trial);
        mds_space_free(space);
    }
}
