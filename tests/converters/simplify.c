#include "lib/bezier/arc.h"
#include "tests/support/distance.h"
#include <stdio.h>

static mds_curve *outline(const char *data) {
    char text[2048];
    (void)snprintf(text, sizeof text,
                   "<svg width='100' height='100' viewBox='0 -100 100 100'>"
                   "<path transform='scale(1 -1)' fill='none' stroke='red' d='%s'/></svg>",
                   data);
    mds_document *document = read_text(text, NULL);
    mds_curve *curve = NULL;
    assert_ok(mds_curve_copy(mds_document_curve(document, 0), &curve, &error));
    mds_document_free(document);
    return curve;
}

static mds_options under(double tolerance, mds_form form) {
    mds_options options = MDS_OPTIONS_INIT;
    options.tolerance.value = tolerance;
    options.form = form;
    return options;
}

/* Checks what every result promises, and frees the source. */
static mds_curve *compacted(mds_curve *source, mds_options options) {
    mds_curve *result = NULL;
    double bound = 0;
    assert_ok(mds_curve_convert(source, &options, &result, &bound, &error));
    const double tolerance = options.tolerance.value;
    const double measured = two_sided_distance(source, result, 300, tolerance / 1000);
    cr_assert(measured <= bound + 8 * mdsi_curve_resolution(source) && bound <= tolerance,
              "form %d: measured %g, bound %g, tolerance %g", options.form, measured, bound,
              tolerance);
    cr_assert(result->closed == source->closed);
    cr_assert(source->closed || (mdsi_equal(mdsi_curve_start(source), mdsi_curve_start(result)) &&
                                 mdsi_equal(mdsi_curve_end(source), mdsi_curve_end(result))));
    mds_curve_free(source);
    return result;
}

static bool has_vertex(const mds_curve *curve, double x, double y) {
    for (size_t i = 0; i <= curve->space.piece_count; i++) {
        if (mdsi_equal(mdsi_curve_at_break(curve, i), (mdsi_vec){x, y, 0})) {
            return true;
        }
    }
    return false;
}

static size_t count_degree(const mds_curve *curve, int degree) {
    size_t count = 0;
    for (size_t i = 0; i < curve->space.piece_count; i++) {
        count += curve->space.degrees[i] == degree;
    }
    return count;
}

/* The total sweep of the pieces that are circular arcs of this radius. */
static double sweep_of_radius(const mds_curve *curve, double radius, double precision) {
    double sweep = 0;
    for (size_t i = 0; i < curve->space.piece_count; i++) {
        mdsi_bezier piece;
        mdsi_curve_piece(curve, i, &piece);
        mdsi_arc arc;
        bool circular = false;
        if (mdsi_arc_from_bezier(&piece, 1e-12 * radius, &arc, &circular) && circular &&
            fabs(mdsi_norm(arc.u) - radius) <= precision) {
            sweep += arc.sweep;
        }
    }
    return sweep;
}

static mds_curve *polyline(mdsi_vec (*shape)(double), size_t edges, bool closed, double noise) {
    uint64_t state = 5;
    mdsi_builder builder = {0};
    mdsi_builder_move(&builder, shape(0));
    for (size_t i = 1; i <= edges; i++) {
        mdsi_vec point = shape((double)i / (double)edges);
        point.x += random_between(&state, -noise, noise);
        point.y += random_between(&state, -noise, noise);
        mdsi_builder_line(&builder, closed && i == edges ? shape(0) : point);
    }
    mds_curve *curve = NULL;
    assert_ok(mdsi_builder_finish(&builder, NULL, closed, &curve, &error));
    mdsi_builder_free(&builder);
    return curve;
}

static mdsi_vec ellipse(double t) {
    return (mdsi_vec){30 * cos(2 * MDSI_PI * t), 20 * sin(2 * MDSI_PI * t), 0};
}

static mdsi_vec circle(double t) {
    return (mdsi_vec){3 + 5 * cos(2 * MDSI_PI * t), 5 * sin(2 * MDSI_PI * t), 0};
}

static mdsi_vec wave(double t) {
    return (mdsi_vec){400 * t, 10 * sin(40 * MDSI_PI * t), 0};
}

static mdsi_vec helix(double t) {
    return (mdsi_vec){10 * cos(6 * MDSI_PI * t), 10 * sin(6 * MDSI_PI * t), 20 * t};
}

static mdsi_vec arch_and_floor(double t) {
    return t <= 0.5 ? (mdsi_vec){80 * t, 320 * t * (0.5 - t), 0} : (mdsi_vec){80 * (1 - t), 0, 0};
}

static const char ROUNDED[] = "M1 0H19C19.552 0 20 .448 20 1V9C20 9.552 19.552 10 19 10H1"
                              "C.448 10 0 9.552 0 9V1C0 .448 .448 0 1 0z";

Test(simplify, a_rounded_rectangle_is_its_four_corners) {
    mds_curve *result = compacted(outline(ROUNDED), under(0.02, MDS_FORM_MD));
    cr_assert(result->space.dimension == 4 && mds_space_seam_continuity(&result->space) == 1);
    cr_assert(count_degree(result, 1) == 4 && count_degree(result, 2) == 4);
    for (size_t i = 0; i < 4; i++) {
        const mdsi_vec point = mdsi_curve_control_point(result, i);
        cr_assert((point.x == 0 || point.x == 20) && (point.y == 0 || point.y == 10));
    }
    mds_curve_free(result);
}

Test(simplify, round_cubics_become_arcs_for_cad) {
    mds_curve *result = compacted(outline(ROUNDED), under(0.02, MDS_FORM_NATIVE));
    assert_near(sweep_of_radius(result, 1, 1e-12), 2 * MDSI_PI, 1e-9);
    cr_assert(count_degree(result, 1) == 4 && has_vertex(result, 19, 0) &&
              has_vertex(result, 20, 1));
    mds_curve_free(result);

    const char *hole = "M5 0C5 2.761 2.761 5 0 5S-5 2.761-5 0S-2.761-5 0-5S5-2.761 5 0z";
    result = compacted(outline(hole), under(0.01, MDS_FORM_NATIVE));
    assert_near(sweep_of_radius(result, 5, 1e-12), 2 * MDSI_PI, 1e-9);
    mds_curve_free(result);
    /* These cubics are 0.0013 off their circle. */
    result = compacted(outline(hole), under(0.0004, MDS_FORM_NATIVE));
    cr_assert(!result->weights);
    mds_curve_free(result);

    result = compacted(polyline(circle, 72, true, 0), under(0.01, MDS_FORM_NATIVE));
    assert_near(sweep_of_radius(result, 5, 1e-9), 2 * MDSI_PI, 1e-9);
    mds_curve_free(result);
}

Test(simplify, a_free_form_curve_is_not_cut_into_arcs) {
    mds_curve *smooth = compacted(polyline(ellipse, 2000, true, 0), under(1e-4, MDS_FORM_BEZIER));
    mds_curve *result = compacted(smooth, under(0.05, MDS_FORM_NATIVE));
    cr_assert(!result->weights && sharpest_turn(result) < 1e-9);
    mds_curve_free(result);
}

Test(simplify, exact_arcs_stay_exact) {
    const char *data = "M2 0H18A2 2 0 0 1 20 2V8A2 2 0 0 1 18 10H2A2 2 0 0 1 0 8V2A2 2 0 0 1 2 0z";
    for (mds_form form = MDS_FORM_MD; form <= MDS_FORM_ARCS; form++) {
        mds_curve *result = compacted(outline(data), under(0.5, form));
        assert_near(sweep_of_radius(result, 2, 1e-12), 2 * MDSI_PI, 1e-9);
        cr_assert(form != MDS_FORM_MD || result->space.dimension == 8);
        mds_curve_free(result);
    }
    mds_curve *result =
        compacted(outline("M5 0A5 5 0 0 1-5 0A5 5 0 0 1 5 0z"), under(0.5, MDS_FORM_MD));
    assert_near(sweep_of_radius(result, 5, 1e-12), 2 * MDSI_PI, 1e-9);
    cr_assert(result->space.dimension == 5);
    mds_curve_free(result);
}

Test(simplify, the_corner_angle_decides_what_is_a_corner) {
    /* Two parabolas meet at (10, 0) with a turn of 2 atan(0.1), which is 11.4 degrees. */
    const char *data = "M0 -3Q5 -.5 10 0Q15 -.5 20 -3";
    mds_options options = under(0.3, MDS_FORM_MD);
    mds_curve *result = compacted(outline(data), options);
    cr_assert(result->space.piece_count == 1);
    mds_curve_free(result);
    options.corner_angle = 10;
    result = compacted(outline(data), options);
    cr_assert(has_vertex(result, 10, 0) && sharpest_turn(result) > 0.15);
    mds_curve_free(result);
}

Test(simplify, a_closing_sliver_is_absorbed_in_every_form) {
    for (mds_form form = MDS_FORM_MD; form <= MDS_FORM_POLYLINE;
         form += form == MDS_FORM_MD ? 2 : 1) {
        mds_curve *result = compacted(outline("M0 0H10V5H.003V.002z"), under(0.01, form));
        cr_assert(result->space.piece_count == 4, "form %d", form);
        cr_assert(has_vertex(result, 0.003, 0) && has_vertex(result, 0.003, 5), "form %d", form);
        mds_curve_free(result);
    }
}

Test(simplify, an_arc_that_takes_a_sliver_stays_circular) {
    mds_curve *result =
        compacted(outline("M0 0A5 5 0 0 1 8 0A5 5 0 0 1 .002 .001z"), under(0.01, MDS_FORM_NATIVE));
    cr_assert(count_degree(result, 1) == 0);
    assert_near(sweep_of_radius(result, 5, 0.01), 4 * asin(0.8), 0.01);
    mds_curve_free(result);
}

Test(simplify, a_spike_within_the_tolerance_is_no_obstacle) {
    const mds_form forms[] = {MDS_FORM_MD, MDS_FORM_NATIVE, MDS_FORM_BSPLINE, MDS_FORM_BEZIER};
    for (size_t i = 0; i < 2 * MDSI_COUNT(forms); i++) {
        mds_curve *spiked = outline("M0 0a2 2 0 0 1 4 0v1v-1a2 2 0 0 0-4 0");
        mds_curve_free(compacted(spiked, under(i % 2 ? 3 : 600, forms[i / 2])));
    }
}

Test(simplify, a_thin_or_tiny_outline_keeps_its_inside) {
    const char *shapes[] = {"M0 0H10V.01H0z", "M0 0H.01V.01H0z", "M0 0Q5 .01 10 0Q5 -.01 0 0z"};
    const double areas[] = {0.1, 1e-4, 0.2 / 3};
    for (size_t i = 0; i < MDSI_COUNT(shapes); i++) {
        mds_curve *result = compacted(outline(shapes[i]), under(0.1, MDS_FORM_MD));
        assert_near(fabs(mds_curve_area(result)), areas[i], areas[i] / 4);
        mds_curve_free(result);
    }
}

Test(simplify, a_dense_closed_polyline_becomes_smooth_and_periodic) {
    for (int noisy = 0; noisy < 2; noisy++) {
        mds_curve *result =
            compacted(polyline(ellipse, 1500, true, noisy * 0.015), under(0.05, MDS_FORM_MD));
        cr_assert(mds_space_seam_continuity(&result->space) >= 1 && result->space.dimension <= 7,
                  "%d: %zu", noisy, result->space.dimension);
        mds_curve_free(result);
    }
}

/* An ellipse in steps of about 1, and a last one of about 0.3. */
static mdsi_vec unevenly_traced(double t) {
    const double angle = 2 * MDSI_PI * mdsi_min(1, t * 300 / 299.3);
    return (mdsi_vec){48 * sin(angle), 30 * cos(angle), 0};
}

Test(simplify, a_short_closing_edge_does_not_use_up_the_tolerance_of_a_trace) {
    mds_curve *result =
        compacted(polyline(unevenly_traced, 300, true, 0.1), under(0.34, MDS_FORM_MD));
    cr_assert(count_degree(result, 1) == 0 && result->space.dimension <= 7, "%zu",
              result->space.dimension);
    mds_curve_free(result);
}

Test(simplify, a_dense_polyline_keeps_its_corners_and_its_straight_part) {
    mds_curve *result =
        compacted(polyline(arch_and_floor, 1000, true, 0), under(0.01, MDS_FORM_MD));
    cr_assert(has_vertex(result, 0, 0) && has_vertex(result, 40, 0));
    cr_assert(result->space.dimension == 3 && count_degree(result, 1) == 1);
    mds_curve_free(result);
}

Test(simplify, a_long_polyline_is_smooth_across_its_windows) {
    mds_curve *result = compacted(polyline(wave, 3000, false, 0), under(0.05, MDS_FORM_MD));
    cr_assert(sharpest_turn(result) < 1e-9);
    cr_assert(result->space.dimension <= 100, "%zu for 20 periods", result->space.dimension);
    mds_curve_free(result);
}

Test(simplify, a_curve_in_space_is_fitted_too) {
    mds_curve *result = compacted(polyline(helix, 1000, false, 0), under(0.02, MDS_FORM_MD));
    cr_assert(sharpest_turn(result) < 1e-9);
    cr_assert(result->space.dimension <= 27, "%zu for 3 turns", result->space.dimension);
    mds_curve_free(result);
}

Test(simplify, a_coarse_polygon_stays_a_polygon) {
    mds_curve *result = compacted(polyline(circle, 24, true, 0), under(0.005, MDS_FORM_MD));
    cr_assert(count_degree(result, 1) == 24 && result->space.piece_count == 24);
    mds_curve_free(result);
}

Test(simplify, a_cubic_that_was_split_and_rounded_is_one_again) {
    const char *data = "M0 0C3.333 10 7.778 13.333 12.222 12.222C21.111 10 30 -10 30 -30";
    const mds_form forms[] = {MDS_FORM_MD, MDS_FORM_BSPLINE, MDS_FORM_BEZIER, MDS_FORM_NATIVE};
    for (size_t i = 0; i < MDSI_COUNT(forms); i++) {
        mds_curve *result = compacted(outline(data), under(0.002, forms[i]));
        cr_assert(result->space.dimension == 4, "form %d: %zu", forms[i], result->space.dimension);
        mds_curve_free(result);
    }
}

Test(simplify, the_result_keeps_to_the_limits_on_degree_and_weights) {
    for (int degree = 1; degree <= 4; degree++) {
        mds_options options = under(0.01, MDS_FORM_MD);
        options.max_degree = degree;
        options.polynomial = true;
        mds_curve *result = compacted(outline("M5 0A5 5 0 0 1-5 0A5 5 0 0 1 5 0z"), options);
        cr_assert(result->space.max_degree == degree && !result->weights);
        mds_curve_free(result);
    }
}

Test(simplify, no_weights_are_left_on_the_smooth_runs_beside_a_lowered_arc) {
    mds_options options = under(0, MDS_FORM_NATIVE);
    options.polynomial = true;
    for (int i = 0; i < 4; i++) {
        options.tolerance.value = 7e-4 * pow(2, i);
        mds_curve *result = compacted(outline("M0 0q0 1 2 0t-2-1v-2a3 3 0 0 1 3-3"), options);
        cr_assert(!result->weights);
        mds_curve_free(result);
    }
}

Test(simplify, size_and_place_do_not_matter) {
    const double scales[] = {0x1p-200, 1e-6, 1e7, 0x1p200};
    for (size_t i = 0; i < MDSI_COUNT(scales); i++) {
        const double s = scales[i];
        mds_curve *source = outline(ROUNDED);
        mds_curve *moved = NULL;
        const double matrix[12] = {0.6 * s, -0.8 * s, 0, 1e5 * s, 0.8 * s, 0.6 * s};
        assert_ok(mds_curve_transform(source, matrix, &moved, &error));
        mds_curve *result = compacted(moved, under(0.02 * s, MDS_FORM_MD));
        cr_assert(result->space.dimension == 4, "%g: %zu", s, result->space.dimension);
        mds_curve_free(result);
        mds_curve_free(source);
    }
}

Test(simplify, a_tolerance_below_rounding_is_refused) {
    mds_curve *source = outline(ROUNDED);
    mds_curve *result = NULL;
    const mds_options options = under(1e-12, MDS_FORM_MD);
    assert_fails(mds_curve_convert(source, &options, &result, NULL, &error), MDS_ERROR_LIMIT,
                 "tolerance 1e-12 is finer than");
    mds_curve_free(source);
}

Test(simplify, random_curves_keep_the_bound_and_gain_no_points) {
    static const mds_form forms[] = {MDS_FORM_MD,  MDS_FORM_BSPLINE, MDS_FORM_BEZIER,
                                     MDS_FORM_MD,  MDS_FORM_NATIVE,  MDS_FORM_MD,
                                     MDS_FORM_ARCS};
    uint64_t state = 7;
    size_t before = 0, after = 0;
    for (int trial = 0; trial < 120; trial++) {
        mds_space *space = random_space(&state, (size_t)random_integer(&state, 3, 9),
                                        random_integer(&state, 2, 6), 10, trial % 3 == 0);
        mds_curve *source = random_curve(&state, space, 2 + (trial % 4 == 0), trial % 5 == 0);
        mds_options options = under(pow(10, random_between(&state, -4, -0.5)), forms[trial % 7]);
        options.effort = random_integer(&state, 1, 9);
        mds_curve *exact = NULL;
        assert_ok(mds_curve_compact(source, &exact, &error));
        mds_curve *result = compacted(source, options);
        if (options.form == MDS_FORM_MD) {
            cr_assert(result->space.dimension <= exact->space.dimension, "trial %d", trial);
            before += exact->space.dimension;
            after += result->space.dimension;
        }
        mds_curve_free(exact);
        mds_curve_free(result);
        mds_space_free(space);
    }
    cr_assert(after < before);
}
