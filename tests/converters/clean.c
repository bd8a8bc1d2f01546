#include "lib/base/error.h"
#include "tests/support/allocations.h"
#include "tests/support/documents.h"
#include <stdio.h>

static mds_document *drawn(const char *content) {
    char text[4096];
    (void)snprintf(
        text, sizeof text,
        "<svg xmlns='http://www.w3.org/2000/svg' width='100mm' height='100mm' "
        "viewBox='0 0 100 100'><g fill='none' stroke='red' stroke-width='.1'>%s</g></svg>",
        content);
    return read_text(text, NULL);
}

typedef struct summary {
    size_t curves, closed, pieces, arcs;
    double length, area, bound;
    message_log log;
} summary;

static mds_document *clean_once(const mds_document *document, double tolerance, summary *sum) {
    *sum = (summary){0};
    mds_options options = logging_options(&sum->log);
    options.clean = true;
    options.form = MDS_FORM_KEEP;
    options.tolerance.value = tolerance;
    mds_document *result = NULL;
    mds_report report = MDS_REPORT_INIT;
    assert_ok(mds_document_convert(document, &options, &result, &report, &error));
    sum->bound = report.bound;
    sum->curves = result->curves.count;
    for (size_t i = 0; i < sum->curves; i++) {
        const mds_curve *curve = result->curves.items[i];
        sum->closed += curve->closed;
        sum->pieces += curve->space.piece_count;
        sum->length += mds_curve_length(curve);
        sum->area += curve->closed ? fabs(mds_curve_area(curve)) : 0;
        for (size_t j = 0; j < curve->space.piece_count; j++) {
            mdsi_bezier piece;
            mdsi_arc arc;
            bool circular = false;
            mdsi_curve_piece(curve, j, &piece);
            sum->arcs += mdsi_arc_from_bezier(&piece, 1e-9, &arc, &circular) && circular;
        }
    }
    return result;
}

/* Also asserts that the bound is true, and that cleaning again changes nothing. Frees the input. */
static summary clean_document(mds_document *document, double tolerance) {
    summary sum;
    summary again;
    mds_document *once = clean_once(document, tolerance, &sum);
    mds_comparison found = MDS_COMPARISON_INIT;
    assert_ok(mds_document_compare(document, once, &found, &error));
    cr_assert_leq(found.distance, sum.bound + 1e-7, "%g above %g", found.distance, sum.bound);
    cr_assert(tolerance == 0 || sum.bound <= tolerance);
    once->moved = 0;
    mds_document *twice = clean_once(once, tolerance, &again);
    assert_same_document(once, twice);
    mds_document_free(twice);
    mds_document_free(once);
    mds_document_free(document);
    return sum;
}

static summary cleaned(const char *content, double tolerance) {
    return clean_document(drawn(content), tolerance);
}

#define PATH(data) "<path d='" data "'/>"
#define FILLED(data) "<path fill='black' stroke='none' d='" data "'/>"

Test(clean, lines_drawn_twice_in_part_and_backwards_become_one_outline) {
    const summary sum = cleaned(PATH("M0 0H30") PATH("M40 0H20") PATH("M40 0V20H0") PATH("M0 0V20")
                                    PATH("M0 15V5") PATH("M0 20H40"),
                                0);
    cr_assert(sum.curves == 1 && sum.closed == 1 && sum.bound == 0);
    assert_near(sum.length, 120, 1e-9);
    cr_assert(strstr(sum.log.text, "3 doubled edges removed"), "%s", sum.log.text);
}

Test(clean, arcs_and_splines_are_matched_whatever_their_pieces) {
    summary sum = cleaned(PATH("M10 5A5 5 0 1 1 5 0") PATH("M8 9A5 5 0 0 0 2 1"), 0);
    cr_assert(sum.closed == 1 && sum.curves == 1 && sum.arcs == sum.pieces);
    assert_near(sum.length, 10 * MDSI_PI, 1e-8);
    /* The second is the left half of the first, backwards, by de Casteljau's algorithm. */
    const double length = cleaned(PATH("M0 0C0 40 80 40 80 0"), 0).length;
    sum = cleaned(PATH("M40 30C20 30 0 20 0 0") PATH("M0 0C0 40 80 40 80 0"), 0);
    cr_assert_eq(sum.curves, 1);
    assert_near(sum.length, length, 1e-8);
}

Test(clean, a_copy_that_was_rounded_goes_and_counts_in_the_bound) {
    const summary sum =
        cleaned("<circle cx='50' cy='50' r='30'/><circle cx='50.001' cy='50' r='30'/>", 0);
    cr_assert(sum.curves == 1 && sum.closed == 1 && sum.bound < 0.005);
}

Test(clean, tangents_crossings_and_other_colours_are_no_doubles) {
    const summary sum = cleaned("<circle cx='20' cy='20' r='10'/><circle cx='25' cy='20' r='5'/>"
                                "<circle cx='20' cy='20' r='10' stroke='blue'/>" PATH("M0 10H50")
                                    PATH("M5 9.9L45 10.1"),
                                0);
    cr_assert(sum.curves == 5 && sum.closed == 3);
    cr_assert_str_eq(sum.log.text, "");
}

Test(clean, a_shared_side_is_cut_once_unless_it_borders_a_fill) {
    assert_near(cleaned(PATH("M0 0H10V10H0Z") PATH("M10 0H20V10H10Z"), 0).length, 70, 1e-9);
    summary sum = cleaned(FILLED("M0 0H10V10H0Z") FILLED("M10 0H20V10H10Z"), 0);
    cr_assert(sum.closed == 2 && sum.pieces == 8);
    sum = cleaned(FILLED("M0 0H30V30H0ZM10 10V20H20V10Z") FILLED("M10 10V20H20V10Z"), 0);
    cr_assert_eq(sum.closed, 3);
    sum = cleaned(FILLED("M0 0H10V10H0Z") FILLED("M10 10V0H0V10Z"), 0);
    cr_assert(sum.curves == 1 && sum.closed == 1);
}

Test(clean, lines_that_inherit_a_fill_join_into_an_outline_without_one) {
    mds_document *document =
        drawn("<g fill='black'>" PATH("M0 0H9") PATH("M9 0V9") PATH("M9 9L0 0") "</g>");
    summary sum;
    mds_document *result = clean_once(document, 0, &sum);
    cr_assert(sum.closed == 1 && result->shapes[0].style.fill == 0);
    mds_document_free(result);
    mds_document_free(document);
}

Test(clean, gaps_close_where_the_lines_would_meet) {
    summary sum = cleaned(PATH("M0 0H39.9") PATH("M40 0.1V20H0V0.2"), 0.5);
    cr_assert(sum.closed == 1 && sum.pieces == 4);
    assert_near(sum.area, 800, 1e-9);
    cr_assert_eq(cleaned(PATH("M0 0H39.9") PATH("M40 0.1V20H0V0.2"), 0).closed, 0);
    sum = cleaned(PATH("M0 10A10 10 0 0 1 20 10") PATH("M20 10.09A10 10 0 0 1 0 10.09"), 0.1);
    cr_assert(sum.closed == 1 && sum.arcs == 4 && sum.pieces == 4);
}

Test(clean, tiny_and_backward_edges_go_anywhere_in_an_outline) {
    static const char *const outlines[] = {
        PATH("M10 10H60.001H60V40H10Z"), PATH("M10.001 10H60V40H10V10.001Z"),
        FILLED("M10 10H30.001H30H60V40H10Z"), PATH("M10 10H60l.001 -.001l-.001 .001V40H10Z"),
        PATH("M10 10H60") PATH("M60 10h.001") PATH("M60 10V40H10V10")};
    for (size_t i = 0; i < MDSI_COUNT(outlines); i++) {
        const summary sum = cleaned(outlines[i], 0);
        cr_assert(sum.curves == 1 && sum.closed == 1, "%zu", i);
        assert_near(sum.length, 160, 1e-9);
        assert_near(sum.area, 1500, 1e-9);
    }
}

Test(clean, thin_parts_and_dense_polylines_keep_their_short_edges) {
    assert_near(cleaned(PATH("M0 0H50V.2H0Z"), 1).area, 10, 1e-9);
    mdsi_builder builder = {0};
    mdsi_builder_move(&builder, (mdsi_vec){1, 0, 0});
    for (int i = 1; i < 2000; i++) {
        mdsi_builder_line(&builder, mdsi_direction(i * MDSI_PI / 1000));
    }
    mdsi_builder_close(&builder, 0);
    mds_curve *dense = finish_curve(&builder, NULL);
    cr_assert_eq(clean_document(document_of(dense), 0.1).pieces, 2000);
    mds_curve_free(dense);
}

static void add_part(mds_document *document, const mds_curve *curve, double from, double to,
                     bool reversed) {
    mds_curve *part = NULL;
    mds_curve *turned = NULL;
    assert_ok(mds_curve_part(curve, from, to, &part, &error));
    assert_ok(mds_curve_reverse(part, &turned, &error));
    assert_ok(mds_document_add_shape(document, NULL, &error));
    assert_ok(mds_document_add_curve(document, reversed ? turned : part, &error));
    mds_curve_free(part);
    mds_curve_free(turned);
}

Test(clean, any_overlapping_parts_of_an_outline_give_that_outline) {
    mds_document *source = drawn(PATH("M0 0H40A10 10 0 0 1 40 20C30 20 30 40 10 30Q0 25 0 0Z"));
    const mds_curve *outline = source->curves.items[0];
    const double end = outline->space.breaks[outline->space.piece_count];
    for (uint64_t seed = 0; seed < 60; seed++) {
        uint64_t state = seed;
        mds_document *document = NULL;
        assert_ok(mds_document_create(MDS_UNIT_MM, &document, &error));
        for (int i = 0; i < 14; i++) {
            const double from = i % 2 ? random_between(&state, 0, 0.8) : i / 14.0;
            const double to = i % 2 ? from + random_between(&state, 0.01, 0.2) : (i + 2) / 14.0;
            add_part(document, outline, from * end, to * end, random_integer(&state, 0, 1));
        }
        const summary sum = clean_document(document, 0);
        cr_assert(sum.curves == 1 && sum.closed == 1, "seed %d: %s", (int)seed, sum.log.text);
        assert_near(sum.length, mds_curve_length(outline), 1e-3);
    }
    mds_document_free(source);
}

static bool is_advised(const char *content, const char *format, const char *option) {
    message_log log;
    const mds_options options = logging_options(&log);
    mds_document *document = drawn(content);
    mds_free(write_text(document, format, &options));
    mds_document_free(document);
    return strstr(log.text, option);
}

Test(clean, notes_name_the_options_that_would_help) {
    cr_assert(is_advised(PATH("M0 0H9") PATH("M3 0H5"), "mds", "--clean"));
    cr_assert(is_advised(PATH("M0 0H9") PATH("M9 0V5"), "mds", "--clean"));
    cr_assert(is_advised(FILLED("M10 10H60.001H60V40H10Z"), "mds", "--clean"));
    cr_assert_not(is_advised(FILLED("M0 0H9V9H0Z") FILLED("M9 0H20V9H9Z"), "mds", "--clean"));
    cr_assert(is_advised(PATH("M0 0H9V9H0Z") PATH("M5 5H20V20H5Z"), "dxf", "outlines cross"));
    cr_assert(is_advised(PATH("M0 0H9V9H0Z") PATH("M9 9H20V20H9Z"), "dxf", "or touch"));
    cr_assert_not(is_advised(PATH("M0 0H9V9H0Z") PATH("M5 5H20V20H5Z"), "svg", "outlines cross"));
    cr_assert_not(is_advised(PATH("M0 0H9V9H0Z") PATH("M2 2H5V5H2Z"), "dxf", "outlines cross"));
}

static mds_status clean_and_check(const mds_document *document, mds_error *error) {
    mds_options options = MDS_OPTIONS_INIT;
    options.clean = true;
    mds_fault *faults = NULL;
    size_t count = 0;
    MDSI_CHECK(mds_document_check(document, 0, &faults, &count, NULL, error));
    mds_free(faults);
    mds_intersection *places = NULL;
    MDSI_CHECK(mds_curve_intersect(document->curves.items[0], document->curves.items[1], &places,
                                   &count, error));
    mds_free(places);
    mds_document *result = NULL;
    MDSI_CHECK(mds_document_convert(document, &options, &result, NULL, error));
    mds_document_free(result);
    return MDS_OK;
}

Test(clean, any_allocation_may_fail) {
    mds_document *document = drawn(PATH("M0 0H30") PATH("M40 0H20") PATH("M40 .001V20H0V0") FILLED(
        "M9 9H50.001H50V40Z") FILLED("M9 9H50V40Z") FILLED("M9 9H50V40Z"));
    bool reached = true;
    for (size_t failing = 0; reached; failing++) {
        mds_error error = {0};
        size_t leaks = 0;
        allocations_start(failing);
        const mds_status status = clean_and_check(document, &error);
        reached = allocations_stop(&leaks);
        cr_assert(leaks == 0 && (status == MDS_OK || (reached && status == MDS_ERROR_MEMORY)),
                  "allocation %zu: %zu leaks: %s", failing, leaks, error.message);
    }
    mds_document_free(document);
}
