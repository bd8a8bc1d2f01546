/* The writer. tests/interop/test_svg.py has other programs read what it writes. */
#include "formats/svg/subpath.h"
#include "tests/formats/svg/drawing.h"
#include "tests/support/distance.h"

#define MDS(attributes, content) \
    "<mdspline xmlns='urn:mdspline' version='1' " attributes ">" content "</mdspline>"
#define LINE(attributes, points) \
    "<shape " attributes \
    "><curve dimension='2'><breaks>0 1</breaks><degrees>1</degrees><continuities/><points>" points \
    "</points></curve></shape>"

static void assert_written(const char *source, const char *expected) {
    mds_document *document = read_text(source, NULL);
    char *text = write_text(document, "svg", NULL);
    cr_assert(strstr(text, expected), "no %s in\n%s", expected, text);
    mds_free(text);
    mds_document_free(document);
}

Test(svg_write, path_data_takes_the_shortest_commands) {
    assert_written(STROKED("M50 50L50.5 50.25L50 50L60 50L60 1z"),
                   "d=\"M50 50l.5.25L50 50h10V1z\"");
    assert_written(STROKED("M10 10C11 9 13 9 14 10C15 11 17 12 18 10Q19 8 20 10Q21 12 23 10"),
                   "d=\"M10 10c1-1 3-1 4 0s3 2 4 0q1-2 2 0t3 0\"");
}

Test(svg_write, arcs_come_back_as_they_were_given) {
    assert_written(PAGE("<circle cx='20' cy='20' r='2.5'/>"),
                   "d=\"M22.5 20a2.5 2.5 0 0 1-5 0A2.5 2.5 0 0 1 22.5 20z\"");
    assert_written(STROKED("M20 20a7.3 4.1 25 1 0 3 1"), "d=\"M20 20a7.3 4.1 25 1 0 3 1\"");
    assert_written(STROKED("M20 20a2 90 0 0 1 .1 3"), "d=\"M20 20a2 90 0 0 1 .1 3\"");
}

Test(svg_write, rounding_bends_no_smooth_join) {
    static const char *const sources[] = {
        PAGE("<rect x='3.55' y='7.6' width='70.59' height='61.74' rx='1.5'/>"),
        PAGE("<rect x='2.22' y='2.13' width='90.77' height='90.31' rx='5.123'/>"),
        STROKED("M1.04 1.04l60 21c.8 .28 1.4 1 1.4 2v60")};
    mds_options options = MDS_OPTIONS_INIT;
    options.tolerance.value = 0.1;
    for (size_t i = 0; i < MDSI_COUNT(sources); i++) {
        mds_document *document = read_text(sources[i], NULL);
        char *text = write_text(document, "svg", &options);
        mds_document *back = read_text(text, NULL);
        const mds_curve *curve = back->curves.items[0];
        const size_t count = curve->space.piece_count;
        cr_assert_eq(count, document->curves.items[0]->space.piece_count, "%s", text);
        for (size_t j = curve->closed ? 0 : 1; j < count; j++) {
            mdsi_bezier before, after;
            mdsi_curve_piece(curve, (j + count - 1) % count, &before);
            mdsi_curve_piece(curve, j, &after);
            const double turn =
                mdsi_angle(mdsi_bezier_end_tangent(&before), mdsi_bezier_start_tangent(&after));
            cr_assert(turn <= 0.5 * MDSI_PI / 180, "%g at join %zu of %s", turn, j, text);
        }
        mds_document_free(back);
        mds_free(text);
        mds_document_free(document);
    }
}

Test(svg_write, a_stroke_keeps_its_miter_limit_dashes_and_order) {
    mds_document *line = read_text(MDS("unit='in'", LINE("", "0 0 1 1")), NULL);
    mds_document *document = NULL;
    mds_style style = MDS_STYLE_INIT;
    style.stroke = MDS_RGB(0);
    style.stroke_width = 0.5;
    style.miter_limit = 10;
    style.dashes = (const double[]){1, 0.1, 0};
    style.dash_count = 3;
    style.dash_offset = -2;
    style.stroke_first = true;
    cr_assert_eq(mds_document_create(MDS_UNIT_IN, &document, NULL), MDS_OK);
    cr_assert_eq(mds_document_add_shape(document, &style, NULL), MDS_OK);
    cr_assert_eq(mds_document_add_curve(document, mds_document_curve(line, 0), NULL), MDS_OK);
    mds_options options = MDS_OPTIONS_INIT;
    options.unit = MDS_UNIT_MM;
    char *text = write_text(document, "svg", &options);
    cr_assert(strstr(text, "stroke-width=\"12.7\" stroke-miterlimit=\"10\" "
                           "stroke-dasharray=\"25.4 2.54 0\" stroke-dashoffset=\"-50.8\" "
                           "paint-order=\"stroke\" d="),
              "%s", text);
    mds_free(text);
    mds_document_free(document);
    mds_document_free(line);
}

Test(svg_write, the_size_is_physical) {
    assert_written(PAGE(SQUARE("")), "width=\"100mm\" height=\"100mm\" viewBox=\"0 0 100 100\">");
    assert_written(MDS("unit='m' page='0 0 2 1'", LINE("", "0 0 1 1")),
                   "width=\"2000mm\" height=\"1000mm\" viewBox=\"0 0 2 1\"");
    assert_written(MDS("unit='ft' page='0 0 2 1'", LINE("", "0 0 1 1")),
                   "width=\"24in\" height=\"12in\"");
    assert_written(MDS("unit='px' page='0 0 2 1'", LINE("", "0 0 1 1")),
                   "width=\"2\" height=\"1\"");
}

Test(svg_write, a_shape_with_no_colour_is_stroked_on_a_page_that_holds_it) {
    const char *source = MDS("unit='mm'", LINE("", "-20 7 80 7"));
    assert_written(source, "fill=\"none\" stroke=\"#000000\" stroke-width=\"0.2\" d=\"M.1.1h100\"");
    assert_written(source, "width=\"100.2mm\" height=\"0.2mm\"");
    mds_document *document = read_text(source, NULL);
    char *text = write_text(document, "svg", NULL);
    assert_box(text, -20, 7, 80, 7);
    mds_free(text);
    mds_document_free(document);
}

Test(svg_write, white_lines_turn_black_unless_the_drawing_is_a_picture) {
    assert_written(MDS("", LINE("stroke='#ffffff'", "0 0 1 1")), "stroke=\"#000000\"");
    assert_written(PAGE("<path fill='none' stroke='white' d='M0 0h1'/>"), "stroke=\"#ffffff\"");
}

Test(svg_write, styles_are_kept) {
    assert_written(
        PAGE(SQUARE("fill='#12345680' fill-rule='evenodd' stroke='red' stroke-width='2' "
                    "stroke-linecap='square' stroke-linejoin='round'")),
        "fill=\"#123456\" fill-opacity=\"0.502\" fill-rule=\"evenodd\" stroke=\"#ff0000\" "
        "stroke-width=\"2\" stroke-linecap=\"square\" stroke-linejoin=\"round\"");
}

Test(svg_write, ids_are_unique_and_other_names_stay_text) {
    const char *source = MDS("", LINE("name='a'", "0 0 1 1") LINE("name='a'", "0 0 1 1")
                                     LINE("name='&lt;\"&#10;' layer='x &amp; y'", "0 0 1 1"));
    assert_written(source, "<path id=\"a\" ");
    assert_written(source, "<path data-name=\"a\" ");
    assert_written(source, "inkscape:label=\"x &amp; y\">\n<path data-name=\"&lt;&quot;&#10;\" ");
}

Test(svg_write, layers_are_gathered_unless_the_order_of_painting_matters) {
#define MIXED \
    LINE("layer='a'", "0 0 1 1") \
    LINE("layer='b'", "0 0 1 2") LINE("layer='a' name='last'", "0 0 1 3")
    assert_written(MDS("", MIXED), "/>\n<path id=\"last\"");
    assert_written(MDS("page='0 0 9 9'", MIXED),
                   "<g inkscape:groupmode=\"layer\" inkscape:label=\"a\">\n<path id=\"last\"");
}

/* Sweeps at and near a half and a whole turn are where the ends of an arc fix it worst. */
static mds_curve *random_outline(uint64_t *state, double size) {
    static const double turns[] = {1e-4, 0.1, 0.25, 0.4999, 0.5, 0.5000001, 0.8, 0.9999, 1};
    const mdsi_vec u = mdsi_scale(mdsi_direction(random_between(state, 0, 7)), size);
    const double ratio = random_integer(state, 0, 1) ? 1 : random_between(state, -1, 1);
    const mdsi_arc arc = {{size * random_between(state, -3, 3), size, 0},
                          u,
                          {-u.y * ratio, u.x * ratio, 0},
                          random_between(state, 0, 7),
                          2 * MDSI_PI * turns[random_integer(state, 0, MDSI_COUNT(turns) - 1)]};
    mdsi_builder builder = {0};
    mdsi_builder_move(&builder, mdsi_arc_point(&arc, arc.start));
    mdsi_builder_arc(&builder, &arc, mdsi_arc_point(&arc, arc.start + arc.sweep));
    mdsi_builder_cubic(&builder, arc.u, arc.v, arc.center);
    mdsi_builder_close(&builder, 0);
    mds_curve *curve = NULL;
    assert_ok(mdsi_builder_finish(&builder, NULL, true, &curve, &error));
    mdsi_builder_free(&builder);
    return curve;
}

static void check_bound(uint64_t *state, double share) {
    const double size = pow(10, random_between(state, -6, 7));
    mds_document *document = NULL;
    assert_ok(mds_document_create(MDS_UNIT_MM, &document, &error));
    assert_ok(mdsi_document_take_curve(document, random_outline(state, size), &error));
    mds_options options = MDS_OPTIONS_INIT;
    options.to = "svg";
    options.tolerance.value = share * size;
    mds_report report = MDS_REPORT_INIT;
    char *text = NULL;
    size_t length = 0;
    assert_ok(mds_write_memory(document, &options, &text, &length, &report, &error));
    mds_document *read = read_text(text, NULL);
    const double distance = two_sided_distance(document->curves.items[0], read->curves.items[0], 40,
                                               size * mdsi_max(1e-10, share / 1000));
    cr_assert(read->curves.items[0]->closed && report.bound <= share * size &&
                  distance <= report.bound + 1e-9 * size,
              "size %g, distance %g, bound %g:\n%s", size, distance, report.bound, text);
    mds_document_free(read);
    mds_free(text);
    mds_document_free(document);
}

Test(svg_write, outlines_of_any_size_are_exact_without_a_tolerance) {
    uint64_t state = 1;
    for (int i = 0; i < 100; i++) {
        check_bound(&state, 0);
    }
}

Test(svg_write, rounding_stays_within_the_stated_bound) {
    uint64_t state = 2;
    for (int i = 0; i < 100; i++) {
        check_bound(&state, pow(10, random_between(&state, -5, -1)));
    }
}

Test(svg_write, a_tolerance_shortens_numbers) {
    mds_document *document =
        read_text(STROKED("M1.23456789 2.34567891L50.0000123 9.87654321"), NULL);
    mds_options options = MDS_OPTIONS_INIT;
    options.tolerance.value = 0.05;
    char *text = write_text(document, "svg", &options);
    cr_assert(strstr(text, "d=\"M1.23 2.35L50 9.88\""), "%s", text);
    mds_free(text);
    mds_document_free(document);
}

/* The pipeline judges arcs at a resolution that lowering may change, so one can slip through. */
Test(svg_write, a_conic_that_is_no_arc_is_charged_to_the_bound) {
    mdsi_builder builder = {0};
    mds_curve *curve = NULL;
    mdsi_builder_conic(&builder, (mdsi_vec){1, 3, 0}, 2, (mdsi_vec){2, 0, 0});
    assert_ok(mdsi_builder_finish(&builder, NULL, false, &curve, &error));
    mdsi_writer writer = {0};
    mdsi_svg_subpaths paths = {.writer = &writer};
    assert_ok(mdsi_svg_write_subpath(&paths, curve, (mdsi_svg_grid){0}));
    /* The hyperbola rises to 2, and the parabola that is written to 1.5. */
    cr_assert(writer.moved >= 0.5 && writer.moved < 0.6, "%g", writer.moved);
    mdsi_segments_free(&paths.segments);
    mds_curve_free(curve);
    mdsi_builder_free(&builder);
}
