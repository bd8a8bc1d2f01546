/* The judge here is a plain test of every pair of chords, on dense samples. */
#include "lib/curve/trim.h"
#include "tests/support/documents.h"
#include <stdio.h>

#define PAGE(content) \
    "<svg xmlns='http://www.w3.org/2000/svg' width='100mm' height='100mm' viewBox='0 0 100 " \
    "100'>" content "</svg>"

enum { MOST_SAMPLES = 40000 };

typedef struct sampled {
    mdsi_vec points[MOST_SAMPLES];
    size_t count;
} sampled;

static void sample(const mds_curve *curve, sampled *result) {
    result->count = 0;
    for (size_t i = 0; i < curve->space.piece_count; i++) {
        mdsi_bezier piece;
        mdsi_curve_piece(curve, i, &piece);
        const int steps = piece.degree > 1 ? 48 : 1;
        cr_assert_lt(result->count + 49, MOST_SAMPLES);
        for (int j = 0; j < steps; j++) {
            result->points[result->count++] = mdsi_bezier_point(&piece, (double)j / steps);
        }
    }
    result->points[result->count] = mdsi_curve_end(curve);
}

static bool parts(const mdsi_vec *chord, const mdsi_vec *other) {
    const mdsi_vec along = mdsi_sub(chord[1], chord[0]);
    return mdsi_cross(along, mdsi_sub(other[0], chord[0])).z *
               mdsi_cross(along, mdsi_sub(other[1], chord[0])).z <=
           0;
}

static bool chords_meet(const mdsi_vec *a, const mdsi_vec *b) {
    const mdsi_box boxes[2] = {mdsi_box_of(a, 2), mdsi_box_of(b, 2)};
    return mdsi_boxes_meet(&boxes[0], &boxes[1]) && parts(a, b) && parts(b, a);
}

static bool curves_meet(const mds_curve *first, const mds_curve *second) {
    static sampled a;
    static sampled b;
    sample(first, &a);
    sample(second, &b);
    for (size_t i = 0; i < a.count; i++) {
        const size_t end = b.count - (first == second && i == 0 && first->closed);
        for (size_t j = first == second ? i + 2 : 0; j < end; j++) {
            if (chords_meet(a.points + i, b.points + j)) {
                return true;
            }
        }
    }
    return false;
}

static bool is_inside(mdsi_vec point, const mds_curve *outline) {
    static sampled ring;
    sample(outline, &ring);
    bool inside = false;
    for (size_t i = 0; i < ring.count; i++) {
        inside ^= chords_meet(ring.points + i, (mdsi_vec[]){point, {1000.1, 777.7, 0}});
    }
    return inside;
}

static mds_document *converted(const mds_document *document, const char *format,
                               mds_options options) {
    written file = {0};
    mds_report report = MDS_REPORT_INIT;
    options.to = format;
    assert_ok(mds_write_memory(document, &options, &file.bytes, &file.size, &report, &error));
    cr_assert(options.tolerance.value == 0 || report.bound <= options.tolerance.value);
    mds_document *result = NULL;
    assert_ok(mds_read_memory(file.bytes, file.size, NULL, &result, &error));
    mds_free(file.bytes);
    return result;
}

static void assert_kept(const mds_document *before, const char *format, mds_form form,
                        double tolerance) {
    mds_options options = MDS_OPTIONS_INIT;
    options.form = form;
    options.tolerance.value = tolerance;
    mds_document *after = converted(before, format, options);
    mds_curve *const *old = before->curves.items;
    mds_curve *const *new = after->curves.items;
    cr_assert_eq(after->curves.count, before->curves.count);
    for (size_t i = 0; i < after->curves.count; i++) {
        /* A CIRCLE of DXF has no direction. */
        const double share = mds_curve_area(new[i]) / mds_curve_area(old[i]);
        cr_assert_gt(strcmp(format, "dxf") == 0 ? fabs(share) : share, 0.49, "%s %d", format, form);
        for (size_t j = 0; j <= i; j++) {
            cr_assert_not(curves_meet(new[i], new[j]), "%s %d at %g: %zu meets %zu", format, form,
                          tolerance, i, j);
            cr_assert(i == j || is_inside(mdsi_curve_start(new[i]), new[j]) ==
                                    is_inside(mdsi_curve_start(old[i]), old[j]));
        }
    }
    mds_document_free(after);
}

/* Frees the document. */
static void assert_always_kept(mds_document *document, double tolerance) {
    static const char *const formats[] = {"mds", "mdz", "svg", "dxf"};
    for (size_t i = 0; i < MDSI_COUNT(formats); i++) {
        assert_kept(document, formats[i], MDS_FORM_DEFAULT, tolerance);
    }
    assert_kept(document, "mds", MDS_FORM_POLYLINE, tolerance);
    assert_kept(document, "mds", MDS_FORM_ARCS, tolerance);
    assert_kept(document, "mds", MDS_FORM_BSPLINE, tolerance);
    mds_document_free(document);
}

Test(topology, a_narrow_slot_stays_open) {
    assert_always_kept(
        read_text(PAGE("<path d='M10 10C20 10 29.5 14 29.75 30C29.75 30.35 30.25 30.35 "
                       "30.25 30C30.5 14 36 10 50 10V50H10Z'/>"),
                  NULL),
        1);
}

Test(topology, a_thin_ring_keeps_its_wall) {
    assert_always_kept(
        read_text(
            PAGE("<circle cx='50.3' cy='50.4' r='10.3'/><circle cx='50.3' cy='50.4' r='10.1'/>"),
            NULL),
        1);
}

Test(topology, a_thin_bent_band_does_not_cross_itself) {
    mdsi_builder builder = {0};
    mdsi_builder_move(&builder, (mdsi_vec){20, 0, 0});
    for (int i = 1; i < 200; i++) {
        const double angle = 0.05 * (i < 100 ? i : 199 - i);
        mdsi_builder_line(&builder, mdsi_scale(mdsi_direction(angle), i < 100 ? 20 : 19.9));
    }
    mdsi_builder_close(&builder, 0);
    mds_curve *band = finish_curve(&builder, NULL);
    assert_always_kept(document_of(band), 0.5);
    mds_curve_free(band);
}

Test(topology, specks_by_a_border_stay_on_their_side_with_an_area) {
    mds_curve *outline = whole_ellipse((mdsi_vec){0, 0, 0}, 40, 40);
    mds_document *document = document_of(outline);
    mds_curve_free(outline);
    for (int i = 0; i < 3; i++) {
        const mdsi_vec center = mdsi_scale(mdsi_direction(0.3 + 1.7 * i), i % 2 ? 40.1 : 39.9);
        assert_ok(mdsi_document_take_curve(document, whole_ellipse(center, 0.03, 0.02), &error));
    }
    assert_always_kept(document, 1);
}

Test(topology, a_speck_that_crosses_itself_does_not_go_flat) {
    mds_document *document =
        read_text(PAGE("<path d='M0 0H90V90z'/><path d='M9 50c-.01 -.012 .023 .038 .027 .043c-.023 "
                       "-.027 -.022 -.038 -.027 -.043z'/>"),
                  NULL);
    mds_options options = MDS_OPTIONS_INIT;
    options.tolerance.value = 0.1;
    mds_document *after = converted(document, "svg", options);
    cr_assert(after->curves.count == 2 && mds_curve_area(after->curves.items[1]) != 0);
    mds_document_free(after);
    mds_document_free(document);
}

Test(topology, the_default_tolerance_keeps_outlines_a_millionth_apart) {
    mds_document *document = read_text(
        PAGE("<circle cx='50' cy='50' r='40'/><circle cx='62' cy='66' r='19.9999'/>"), NULL);
    assert_kept(document, "mds", MDS_FORM_POLYLINE, 0);
    mds_document_free(document);
}

Test(topology, rounded_svg_numbers_keep_a_hairline_gap) {
    mds_document *document = read_text(
        PAGE("<path d='M0 0H49.9996V90H0Z'/><path d='M50.0003 5H99V80H50.0003Z'/>"), NULL);
    assert_kept(document, "svg", MDS_FORM_DEFAULT, 1);
    mds_document_free(document);
}

Test(topology, a_fit_of_a_simple_polyline_is_simple) {
    uint64_t state = 3;
    mdsi_builder builder = {0};
    mdsi_builder_move(&builder, (mdsi_vec){10, 0, 0});
    for (int i = 1; i < 300; i++) {
        const double radius = 10 + 0.001 * i + random_between(&state, -0.01, 0.01);
        mdsi_builder_line(&builder, mdsi_scale(mdsi_direction(0.07 * i), radius));
    }
    mds_curve *spiral = finish_curve(&builder, NULL);
    cr_assert_not(curves_meet(spiral, spiral));
    mds_options options = MDS_OPTIONS_INIT;
    options.fit = MDS_FIT_POINTS;
    options.tolerance.value = 0.5;
    mds_curve *fitted = NULL;
    assert_ok(mds_curve_convert(spiral, &options, &fitted, NULL, &error));
    cr_assert(!curves_meet(fitted, fitted) && fitted->space.dimension < 100);
    mds_curve_free(fitted);
    mds_curve_free(spiral);
}

static bool stop_halfway(void *context, const char *stage, double done) {
    double *last = context;
    if (strcmp(stage, "converting") == 0) {
        cr_assert_geq(done, *last);
        *last = done;
    }
    return *last < 0.5;
}

Test(topology, a_conversion_reports_progress_and_can_be_cancelled) {
    mds_document *document = NULL;
    assert_ok(mds_document_create(MDS_UNIT_MM, &document, &error));
    for (int i = 0; i < 100; i++) {
        assert_ok(mdsi_document_take_curve(document, whole_ellipse((mdsi_vec){3.0 * i, 0, 0}, 1, 1),
                                           &error));
    }
    double last = 0;
    mds_options options = MDS_OPTIONS_INIT;
    options.on_progress = stop_halfway;
    options.progress_context = &last;
    mds_document *result = NULL;
    assert_fails(mds_document_convert(document, &options, &result, NULL, &error),
                 MDS_ERROR_CANCELLED, "converting");
    assert_near(last, 0.5, 1e-9);
    mds_document_free(document);
}
