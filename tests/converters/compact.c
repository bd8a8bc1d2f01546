/* Exact compaction. A curve that left as an MD-spline knows how few points it needs. */
#include "tests/support/support.h"

#include "lib/geometry/distance_bound.h"
#include <stdio.h>

static mds_curve *compacted(const mds_curve *curve) {
    mds_curve *result = NULL;
    assert_ok(mds_curve_compact(curve, &result, &error));
    return result;
}

static mds_curve *compacted_path(const char *data) {
    char text[1024];
    (void)snprintf(text, sizeof text,
                   "<svg xmlns='http://www.w3.org/2000/svg' width='100' height='100'>"
                   "<path fill='none' stroke='red' d='%s'/></svg>",
                   data);
    mds_document *document = read_text(text, NULL);
    mds_curve *result = compacted(mds_document_curve(document, 0));
    mds_document_free(document);
    return result;
}

static void assert_path_has(const char *data, size_t pieces, size_t points) {
    mds_curve *curve = compacted_path(data);
    cr_assert(curve->space.piece_count == pieces && curve->space.dimension == points,
              "%s: %zu pieces, %zu points", data, curve->space.piece_count, curve->space.dimension);
    mds_curve_free(curve);
}

/* The farthest that a sampled point of `a` lies from `b`, whose widths may differ. */
static double stray(const mds_curve *a, const mds_curve *b) {
    double most = 0;
    for (size_t i = 0; i < 2 * a->space.piece_count; i++) {
        mdsi_bezier piece;
        mdsi_curve_piece(a, i / 2, &piece);
        const mdsi_vec point = mdsi_bezier_point(&piece, i % 2 ? 0.7 : 0.2);
        double least = INFINITY;
        for (size_t j = 0; j < 9 * b->space.piece_count && least > 1e-12; j++) {
            double distance = 0;
            mdsi_curve_piece(b, j / 9, &piece);
            mdsi_nearest_parameter(&piece, point, (double)(j % 9) / 8, 0, 1, &distance);
            least = mdsi_min(least, distance);
        }
        most = mdsi_max(most, least);
    }
    return most;
}

static mds_curve *through(const mds_curve *curve, const char *format, mds_form form,
                          size_t *points) {
    mds_document *document = NULL;
    assert_ok(mds_document_create(MDS_UNIT_MM, &document, &error));
    assert_ok(mds_document_add_curve(document, curve, &error));
    const mds_options options = {.size = sizeof options, .form = form, .to = format};
    mds_report report = MDS_REPORT_INIT;
    char *bytes = NULL;
    size_t size = 0;
    assert_ok(mds_write_memory(document, &options, &bytes, &size, &report, &error));
    mds_document_free(document);
    *points = report.control_points_after;
    document = read_text(bytes, NULL);
    assert_near((double)mds_document_curve_count(document), 1, 0);
    mds_curve *back = compacted(mds_document_curve(document, 0));
    mds_document_free(document);
    free(bytes);
    return back;
}

Test(compact, the_turtle_leaves_with_22_or_15_points_and_returns_with_11) {
    mds_document *document = read_path("fixtures/turtle.mds", NULL);
    const mds_curve *turtle = mds_document_curve(document, 0);
    const mds_form forms[] = {MDS_FORM_BSPLINE, MDS_FORM_BEZIER};
    const size_t counts[] = {22, 15};
    for (size_t i = 0; i < 2; i++) {
        size_t points = 0;
        mds_curve *back = through(turtle, "iges", forms[i], &points);
        cr_assert_eq(points, counts[i]);
        cr_assert_eq(back->space.dimension, 11);
        cr_assert_arr_eq(back->space.degrees, turtle->space.degrees, 5 * sizeof(int));
        assert_near(parametric_distance(turtle, back), 0, 1e-12);
        mds_curve_free(back);
    }
    mds_document_free(document);
}

static void assert_returns(uint64_t seed, int max_degree, double spread, bool periodic,
                           bool weighted) {
    uint64_t state = seed;
    const size_t pieces = (size_t)random_integer(&state, periodic ? 4 : 1, 12);
    mds_space *space = random_space(&state, pieces, max_degree, spread, periodic);
    mds_curve *curve = random_curve(&state, space, random_integer(&state, 2, 3), weighted);
    /* With a corner at its seam, a curve comes back closed by a repeated point. */
    const size_t most = space->dimension + (mds_space_seam_continuity(space) == 0 ? 1 : 0);
    for (int i = 0; i < 2; i++) {
        size_t points = 0;
        mds_curve *back = through(curve, "iges", i ? MDS_FORM_BEZIER : MDS_FORM_BSPLINE, &points);
        if (back->space.dimension > most || stray(curve, back) > 1e-9) {
            cr_expect_fail("seed %d, form %d: %zu points came back as %zu, off by %g", (int)seed, i,
                           space->dimension, back->space.dimension, stray(curve, back));
        }
        mds_curve_free(back);
    }
    mds_curve_free(curve);
    mds_space_free(space);
}

Test(compact, a_thousand_random_splines_return_from_iges_with_no_more_points) {
    for (uint64_t seed = 1; seed <= 1000; seed++) {
        assert_returns(seed, 6, 100, false, false);
    }
}

Test(compact, so_do_weighted_and_periodic_ones) {
    for (uint64_t seed = 1; seed <= 300; seed++) {
        assert_returns(seed, 6, 10, seed % 3 != 0, seed % 3 != 1);
    }
}

Test(compact, a_long_smooth_spline_returns_whole) {
    uint64_t state = 7;
    mds_space *space = random_space(&state, 20000, 5, 4, false);
    mds_curve *curve = random_curve(&state, space, 2, false);
    mds_curve *chain = NULL;
    assert_ok(mds_curve_to_bezier(curve, &chain, &error));
    mds_curve *back = compacted(chain);
    cr_assert_eq(back->space.dimension, space->dimension);
    assert_near(parametric_distance(curve, back), 0, 1e-11);
    mds_curve_free(back);
    mds_curve_free(chain);
    mds_curve_free(curve);
    mds_space_free(space);
}

Test(compact, pieces_drop_to_their_true_degree) {
    assert_path_has("M0 0C20 20 40 20 60 0", 1, 3);
    assert_path_has("M0 0C1 1 2 2 60 60", 1, 2);
    assert_path_has("M0 0C70 70 80 80 60 60", 1, 4);
}

Test(compact, needless_break_points_go) {
    assert_path_has("M0 0H10H15H40V9", 2, 3);
    assert_path_has("M0 0H40H15", 2, 3);
    assert_path_has("M0 0H9l0 0V9l0 0", 2, 3);
    /* 0 0, 0 64, 64 64, 128 0, cut at a quarter. */
    assert_path_has("M0 0C0 16 4 28 11 36C32 60 80 48 128 0", 1, 4);
    assert_path_has("M5 0H10V10H0V0Z", 4, 5);
}

Test(compact, widths_are_rescaled_only_where_a_join_is_tangent) {
    mds_curve *curve = compacted_path("M0 0H30C35 0 40 5 40 20L0 40");
    const double breaks[] = {0, 1, 1.5, 2.5};
    cr_assert_eq(curve->space.dimension, 5);
    cr_assert_arr_eq(curve->space.breaks, breaks, sizeof breaks);
    mds_curve_free(curve);
    assert_path_has("M0 0H30C35 .001 40 5 40 20", 2, 5);
}

Test(compact, a_smooth_closed_outline_becomes_periodic) {
    mds_curve *curve = compacted_path("M10 0Q20 0 20 10Q20 20 10 20Q0 20 0 10Q0 0 10 0Z");
    cr_assert(curve->space.periodic && curve->closed);
    cr_assert_eq(curve->space.dimension, 4);
    mds_curve_free(curve);
    /* A drop with a corner at 30 0, and a tangent seam whose legs are unequal. */
    assert_path_has("M0 0C0 9 9 9 30 0C9 -9 0 -4 0 0Z", 2, 5);
}

Test(compact, a_circle_raised_to_degree_five_is_four_conics_again) {
    mds_curve *circle = compacted_path("M0 0A5 5 0 0 0 10 0A5 5 0 0 0 0 0Z");
    mds_curve *raised = NULL;
    assert_ok(mds_curve_to_bspline(circle, 5, &raised, &error));
    mds_curve *back = compacted(raised);
    cr_assert(back->space.max_degree == 2 && back->space.dimension == 9);
    for (int i = 0; i <= 40; i++) {
        assert_near(mdsi_distance(point_at(back, i / 10.0), (mdsi_vec){5, 100, 0}), 5, 1e-13);
    }
    mds_curve_free(back);
    mds_curve_free(raised);
    mds_curve_free(circle);
}

Test(compact, a_function_keeps_its_parameter) {
    const double breaks[] = {0, 1, 2, 3, 4};
    const int degrees[] = {1, 1, 1, 1};
    const double values[] = {0, 1, 2, 5, 5};
    const mdsi_layout layout = {.piece_count = 4, .breaks = breaks, .degrees = degrees};
    mds_curve *curve = NULL;
    assert_ok(mdsi_curve_make(&layout, 1, values, NULL, false, &curve, &error));
    mds_curve *back = compacted(curve);
    cr_assert_eq(back->space.dimension, 4);
    assert_near(parametric_distance(curve, back), 0, 1e-15);
    mds_curve_free(back);
    mds_curve_free(curve);
}

Test(compact, the_size_of_the_drawing_changes_nothing) {
    mds_document *document = read_path("fixtures/turtle.mds", NULL);
    const double scales[] = {1e-9, 1e7};
    for (size_t i = 0; i < 2; i++) {
        const double s = scales[i];
        const double matrix[12] = {s, 0, 0, 300 * s, 0, s, 0, 0, 0, 0, s, 0};
        mds_curve *scaled = NULL;
        assert_ok(mds_curve_transform(mds_document_curve(document, 0), matrix, &scaled, &error));
        size_t points = 0;
        mds_curve *back = through(scaled, "mds", MDS_FORM_BSPLINE, &points);
        cr_assert_eq(back->space.dimension, 11);
        mds_curve_free(back);
        mds_curve_free(scaled);
    }
    mds_document_free(document);
}

/* A smoothest B-spline of n pieces has n + degree points, or n if it is periodic. */
Test(compact, a_long_smoothest_spline_is_found_again_in_its_bezier_chain) {
    enum { PIECES = 150 };
    for (uint64_t seed = 0; seed < 16; seed++) {
        uint64_t state = seed;
        const int degree = 4 + (int)(seed % 4);
        const bool periodic = seed & 4;
        double breaks[PIECES + 1] = {0};
        int degrees[PIECES], continuities[PIECES];
        for (size_t i = 0; i < PIECES; i++) {
            breaks[i + 1] = breaks[i] + random_between(&state, 1, 3);
            degrees[i] = degree;
            continuities[i] = degree - 1;
        }
        const mdsi_layout layout = {.piece_count = PIECES,
                                    .breaks = breaks,
                                    .degrees = degrees,
                                    .continuities = continuities,
                                    .periodic = periodic,
                                    .seam_continuity = periodic ? degree - 1 : 0};
        double points[2 * (PIECES + 7)], weights[PIECES + 7];
        for (size_t i = 0; i < PIECES + 7; i++) {
            points[2 * i] = random_between(&state, -1, 1);
            points[2 * i + 1] = random_between(&state, -1, 1);
            weights[i] = random_between(&state, 0.5, 2);
        }
        mds_curve *curve = NULL;
        mds_curve *chain = NULL;
        assert_ok(
            mdsi_curve_make(&layout, 2, points, seed & 8 ? weights : NULL, false, &curve, &error));
        assert_ok(mds_curve_to_bezier(curve, &chain, &error));
        mds_curve *back = compacted(chain);
        cr_expect_eq(back->space.dimension, (size_t)(PIECES + (periodic ? 0 : degree)),
                     "seed %d: %zu points", (int)seed, back->space.dimension);
        assert_near(parametric_distance(curve, back), 0, 1e-10);
        mds_curve_free(back);
        mds_curve_free(chain);
        mds_curve_free(curve);
    }
}
