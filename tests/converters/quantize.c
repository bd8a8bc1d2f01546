/* Curves as they come back from an archive that was written with a tolerance. */
#include "tests/support/documents.h"

#include "lib/geometry/segments.h"
#include "tests/support/distance.h"
#include "tests/support/spaces.h"
#include <stdio.h>

typedef struct trip {
    mds_document *back;
    size_t size;
    double bound;
} trip;

static trip archive(const mds_document *document, mds_options options) {
    options.size = sizeof options;
    options.to = "mdz";
    mds_report report = MDS_REPORT_INIT;
    written file = {0};
    assert_ok(mds_write_memory(document, &options, &file.bytes, &file.size, &report, &error));
    const trip result = {read_bytes(file), file.size, report.bound};
    free(file.bytes);
    const double tolerance = options.tolerance.value;
    cr_assert(result.bound <= tolerance && result.back->curves.count == document->curves.count);
    for (size_t i = 0; i < document->curves.count; i++) {
        const mds_curve *before = document->curves.items[i];
        const mds_curve *after = result.back->curves.items[i];
        const double distance = two_sided_distance(before, after, 100, tolerance / 100);
        if (distance > result.bound + 1e-9 * diagonal_of(before) ||
            before->closed != after->closed) {
            cr_assert_fail("curve %zu is %g away, past the bound %g", i, distance, result.bound);
        }
    }
    return result;
}

static trip archive_svg(const char *body, double tolerance) {
    const size_t size = strlen(body) + 128;
    char *text = malloc(size);
    snprintf(text, size,
             "<svg xmlns='http://www.w3.org/2000/svg' width='99' height='99' stroke='red'>%s</svg>",
             body);
    mds_document *document = read_text(text, NULL);
    const trip result = archive(document, (mds_options){.tolerance = {tolerance}});
    mds_document_free(document);
    free(text);
    return result;
}

/* The entities that CAD would get: l, c for a circle, e for an ellipse, s; - and | along an axis.
 */
static void assert_entities(trip result, const char *wanted) {
    mdsi_segments segments = {0};
    char found[64] = "";
    assert_ok(mdsi_segments_cut(&segments, result.back->curves.items[0], MDS_FORM_NATIVE, &error));
    for (size_t i = 0; i < segments.count && i + 1 < sizeof found; i++) {
        const mdsi_segment *it = &segments.items[i];
        const int axis = it->start.y == it->end.y ? 4 : (it->start.x == it->end.x ? 5 : 0);
        found[i] = "lces-|"[it->kind == MDSI_SEGMENT_LINE ? axis : (int)it->kind];
    }
    cr_assert_str_eq(found, wanted);
    mdsi_segments_free(&segments);
    mds_document_free(result.back);
}

Test(quantize, no_curve_in_any_form_comes_back_farther_than_the_bound) {
    uint64_t state = 4;
    for (int i = 0; i < 240; i++) {
        mds_curve *curve = random_curve_of_kind(&state, i % 8, 6, 20);
        mds_document *document = document_of(curve);
        const mds_form form = i % 3 ? MDS_FORM_MD : (mds_form)random_integer(&state, 2, 5);
        const double tolerance = pow(10, random_between(&state, -5, -1));
        mds_document_free(
            archive(document, (mds_options){.tolerance = {tolerance}, .form = form}).back);
        mds_document_free(document);
        mds_curve_free(curve);
    }
}

Test(quantize, axes_circles_and_ellipses_stay_what_they_are) {
    uint64_t state = 5;
    for (int i = 0; i < 60; i++) {
        const double tolerance = pow(10, random_between(&state, -4, -1));
        const double x = random_between(&state, 20, 50);
        const double r = random_between(&state, 1, 9);
        const double turn = random_between(&state, 5, 85);
        char body[256];
        snprintf(body, sizeof body, "<rect x='%f' y='%f' width='%f' height='31.41' rx='%f'/>", x,
                 turn, x, r);
        assert_entities(archive_svg(body, tolerance), "-c|c-c|c");
        snprintf(body, sizeof body, "<circle cx='%f' r='%f' transform='rotate(%f)'/>", x, r,
                 i % 2 * turn);
        assert_entities(archive_svg(body, tolerance), "c");
        snprintf(body, sizeof body, "<ellipse cx='%f' rx='12.345' ry='%f' transform='rotate(%f)'/>",
                 x, r, i % 2 * turn);
        assert_entities(archive_svg(body, tolerance), "e");
        const double sweep = random_between(&state, 0.3, 5.9);
        snprintf(body, sizeof body,
                 "<path fill='none' transform='rotate(%f)' d='M%f 0A%f %f 0 %d 1 %f %f'/>", turn, x,
                 x, x, sweep > MDSI_PI, x * cos(sweep), x * sin(sweep));
        assert_entities(archive_svg(body, tolerance), "c");
    }
}

Test(quantize, four_cubics_round_a_circle_become_that_circle) {
    assert_entities(
        archive_svg("<path d='M8 1C4.13 1 1 4.13 1 8s3.13 7 7 7 7-3.13 7-7-3.13-7-7-7z'/>", 0.01),
        "c");
}

Test(quantize, a_sliver_is_absorbed_even_across_two_grid_lines) {
    assert_entities(archive_svg("<path d='M1.0062 1H9V9H1.0063V1z'/>", 0.01), "-|-|");
}

Test(quantize, an_outline_smaller_or_thinner_than_the_tolerance_keeps_its_inside) {
    assert_entities(archive_svg("<circle cx='5' cy='5' r='0.01'/>", 0.1), "c");
    assert_entities(archive_svg("<rect x='5' y='5' width='20' height='0.03'/>", 0.1), "-|-|");
}

Test(quantize, a_circle_in_space_stays_a_circle) {
    static const double maps[][12] = {{1, 0, 0, 0, 0, 0, 0, 3.3, 0, 1, 0, 0},
                                      {0.6, 0, 0, 0, 0, 1, 0, 0, 0.8, 0, 0, 0}};
    mds_document *flat = read_text("<svg><circle cx='5.123' cy='7.7' r='3.1415'/></svg>", NULL);
    for (size_t i = 0; i < MDSI_COUNT(maps); i++) {
        mds_curve *tilted = NULL;
        assert_ok(mds_curve_transform(flat->curves.items[0], maps[i], &tilted, &error));
        mds_document *document = document_of(tilted);
        assert_entities(archive(document, (mds_options){.tolerance = {0.01}}), "c");
        mds_document_free(document);
        mds_curve_free(tilted);
    }
    mds_document_free(flat);
}

Test(quantize, the_limits_on_degree_and_weights_hold) {
    mds_document *document = read_path("fixtures/drawing.svg", NULL);
    for (int degree = 1; degree <= 3; degree++) {
        const trip result = archive(
            document, (mds_options){.tolerance = {0.05}, .max_degree = degree, .polynomial = true});
        for (size_t i = 0; i < result.back->curves.count; i++) {
            const mds_curve *curve = result.back->curves.items[i];
            cr_assert(curve->space.max_degree <= degree && !curve->weights);
        }
        mds_document_free(result.back);
    }
    mds_document_free(document);
}

Test(quantize, a_dense_polyline_becomes_a_few_curves) {
    static char body[40000] = "<polyline fill='none' points='";
    for (int i = 0; i <= 2000; i++) {
        sprintf(body + strlen(body), "%.4f,%.4f ", i / 25.0, 20 * sin(i * MDSI_PI / 1000));
    }
    memcpy(body + strlen(body), "'/>", 4);
    const trip result = archive_svg(body, 0.01);
    cr_assert_leq(result.back->curves.items[0]->space.piece_count, 8);
    mds_document_free(result.back);
}

Test(quantize, a_repeated_outline_costs_little_more_than_its_place) {
    static char body[20000];
    uint64_t state = 6;
    size_t sizes[2];
    for (int i = 0; i < 101; i++) {
        sprintf(body + strlen(body),
                "<path transform='translate(%f %f)' d='M0 0C1.1 2.3 3.7 2.9 4.2.4L5.3-1.9"
                "C4.4-3.8 3.1-1.2 2.2-2.7Q1.3-4.1-.6-3.3C-2.1-2.2.9-1.4 0 0z'/>",
                random_between(&state, 0, 9), random_between(&state, 0, 9));
        if (i % 100 == 0) {
            const trip result = archive_svg(body, 0.01);
            sizes[i / 100] = result.size;
            mds_document_free(result.back);
        }
    }
    /* A place among 1,440 by 1,440 takes 21 bits, and the outline alone over 20 bytes. */
    cr_assert(sizes[0] > 30 && sizes[1] < sizes[0] + 400, "%zu, %zu", sizes[0], sizes[1]);
}

Test(quantize, size_and_place_do_not_matter) {
    mds_document *document = read_path("fixtures/drawing.svg", NULL);
    const trip usual = archive(document, (mds_options){.tolerance = {0.01}});
    static const double cases[][2] = {{1e-9, 0}, {1e12, 0}, {1, 5e6}};
    for (size_t i = 0; i < MDSI_COUNT(cases); i++) {
        const double scale = cases[i][0];
        const mdsi_affine map = {
            {scale, 0, 0}, {0, scale, 0}, {0, 0, 1}, {cases[i][1], cases[i][1], 0}};
        mds_document *moved = NULL;
        assert_ok(mds_document_copy(document, &moved, &error));
        for (size_t j = 0; j < moved->curves.count; j++) {
            mds_curve_free(moved->curves.items[j]);
            assert_ok(mdsi_curve_map(document->curves.items[j], &map, 0, &moved->curves.items[j],
                                     &error));
        }
        const trip result = archive(moved, (mds_options){.tolerance = {0.01 * scale}});
        cr_assert_lt(result.size, usual.size * 5 / 4, "case %zu: %zu against %zu", i, result.size,
                     usual.size);
        mds_document_free(result.back);
        mds_document_free(moved);
    }
    mds_document_free(usual.back);
    mds_document_free(document);
}
