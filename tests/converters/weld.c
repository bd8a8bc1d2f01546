/* From paint to parts, on small drawings whose areas are known exactly. */
#include "tests/support/support.h"

#include "lib/geometry/segments.h"
#include "tests/support/allocations.h"
#include <stdio.h>

#define PI MDSI_PI
#define SVG(body) \
    "<svg xmlns='http://www.w3.org/2000/svg' width='100mm' height='100mm' viewBox='0 0 100 " \
    "100'>" body "</svg>"
#define SQUARE(x, y, side, more) \
    "<rect x='" #x "' y='" #y "' width='" #side "' height='" #side "' " more "/>"
#define THIN "fill='none' stroke='red' stroke-width='0.1'"
#define THIN_BLUE "fill='none' stroke='blue' stroke-width='0.1'"
#define ROUND_CLIP "<clipPath id='c'><circle cx='50' cy='50' r='20'/></clipPath>"

typedef struct part {
    size_t shapes, curves, closed, points;
    size_t segments[4]; /* by mdsi_segment_kind */
    double area, length;
    mds_report report;
    message_log log;
} part;

static mds_document *convert(const char *text, mds_options options, part *found) {
    const mds_options logging = logging_options(&found->log);
    options.size = sizeof options;
    options.on_message = logging.on_message;
    options.message_context = logging.message_context;
    mds_document *document = read_text(text, &options);
    mds_document *result = NULL;
    found->report.size = sizeof found->report;
    assert_ok(mds_document_convert(document, &options, &result, &found->report, &error));
    mds_document_free(document);
    return result;
}

static part make(const char *text, mds_options options) {
    part found = {0};
    mds_document *result = convert(text, options, &found);
    mdsi_segments segments = {0};
    found.shapes = result->shape_count;
    found.curves = result->curves.count;
    found.points = mdsi_document_point_count(result);
    for (size_t i = 0; i < found.curves; i++) {
        const mds_curve *curve = result->curves.items[i];
        found.closed += curve->closed;
        found.area += curve->closed ? mds_curve_area(curve) : 0;
        found.length += mds_curve_length(curve);
        assert_ok(mdsi_segments_cut(&segments, curve, MDS_FORM_NATIVE, &error));
        for (size_t j = 0; j < segments.count; j++) {
            found.segments[segments.items[j].kind]++;
        }
    }
    mdsi_segments_free(&segments);
    mds_document_free(result);
    return found;
}

static part weld(const char *text) {
    return make(text, (mds_options){.weld = MDS_WELD_ALL, .to = "step"});
}

static bool has_segments(const part *found, size_t lines, size_t arcs, size_t ellipses) {
    return memcmp(found->segments, (size_t[]){lines, arcs, ellipses, 0}, sizeof found->segments) ==
           0;
}

Test(weld, lines_and_arcs_stay_lines_and_arcs) {
    part found = weld(SVG("<circle cx='40' cy='50' r='20'/><circle cx='63' cy='57' r='15'/>"));
    cr_assert(has_segments(&found, 0, 2, 0) && found.report.bound == 0);
    found =
        weld(SVG("<path d='M20 30L70 60' stroke='red' stroke-width='10' stroke-linecap='round'/>"));
    cr_assert(has_segments(&found, 2, 2, 0) && found.report.bound == 0);
    found = make(SVG("<rect x='10' y='10' width='60' height='40' rx='5'/>"),
                 (mds_options){.offset = {.value = 0.1}, .to = "step"});
    cr_assert(has_segments(&found, 4, 4, 0));
    assert_near(found.area, 60.2 * 40.2 - (4 - PI) * 5.1 * 5.1, 1e-8);
}

Test(weld, a_bar_that_is_tangent_to_its_discs_joins_them_exactly) {
    const part found = weld(SVG(
        "<g transform='rotate(20)'><circle cx='30' cy='30' r='10'/><circle cx='70' cy='30' r='10'/>"
        "<rect x='30' y='20' width='40' height='20'/></g>"));
    cr_assert(has_segments(&found, 2, 2, 0));
    assert_near(found.area, 800 + 100 * PI, 1e-7);
}

Test(weld, a_stroked_free_form_curve_compacts_to_a_few_smooth_pieces) {
    const part found =
        make(SVG("<path d='M10 50C30 10 60 90 90 40' fill='none' stroke='red' stroke-width='4'/>"),
             (mds_options){.weld = MDS_WELD_ALL, .tolerance = {.value = 0.05}, .to = "step"});
    cr_assert(found.segments[MDSI_SEGMENT_LINE] == 2 && found.segments[MDSI_SEGMENT_SPLINE] == 2 &&
              found.points < 32);
    cr_assert_leq(found.report.bound, 0.05);
}

Test(weld, a_transform_makes_the_pen_elliptical) {
    const part found = weld(SVG("<path d='M10 10H20' transform='scale(3 1)' stroke='red' "
                                "stroke-width='4' stroke-linecap='round'/>"));
    cr_assert(has_segments(&found, 2, 0, 2));
    assert_near(found.area, 3 * (40 + 4 * PI), 1e-6);
}

#define TWO_COLORS \
    SVG(SQUARE(10, 10, 40, "fill='red'") SQUARE(30, 30, 40, "fill='blue'") \
            SQUARE(15, 15, 5, "fill='red'"))

Test(weld, each_mode_has_its_own_shapes) {
    const size_t shapes[] = {1, 2, 3};
    const double areas[] = {2800, 2800, 3225};
    for (int i = 0; i < 3; i++) {
        const part found = make(TWO_COLORS, (mds_options){.weld = (mds_weld)(MDS_WELD_ALL + i)});
        cr_assert_eq(found.shapes, shapes[i]);
        assert_near(found.area, areas[i], 1e-9);
        assert_near(make(TWO_COLORS, (mds_options){.weld = (mds_weld)(MDS_WELD_ALL + i),
                                                   .erase = "lime,rgb(0,0,255)"})
                        .area,
                    i < 2 ? 1200 : 1225, 1e-9);
    }
}

/* If the neighbours' borders differed, their areas would not add up to the square's. */
Test(weld, colours_share_their_borders_in_every_form) {
    const mds_form forms[] = {MDS_FORM_MD, MDS_FORM_BSPLINE, MDS_FORM_ARCS, MDS_FORM_POLYLINE};
    for (size_t i = 0; i < 2 * MDSI_COUNT(forms); i++) {
        const part found = make(
            SVG(SQUARE(
                0, 0, 100,
                "fill='red'") "<path d='M0 20C40 0 30 70 60 50S80 90 100 80V100H0Z' fill='blue'/>"
                              "<ellipse cx='50' cy='50' rx='25' ry='15' fill='lime'/><circle "
                              "cx='80' cy='20' r='9'/>"),
            (mds_options){.weld = MDS_WELD_COLOR,
                          .form = forms[i / 2],
                          .tolerance = {.value = i % 2 ? 0.5 : 0}});
        cr_assert(found.shapes == 4 && found.closed == found.curves);
        assert_near(found.area, 10000, 1e-6);
    }
}

Test(weld, a_checkerboard_has_no_colour_that_touches_itself) {
    part found = {0};
    mds_document *result =
        convert(SVG(SQUARE(0, 0, 20, "fill='red'") SQUARE(0, 0, 10, "") SQUARE(10, 10, 10, "")),
                (mds_options){.weld = MDS_WELD_COLOR}, &found);
    cr_assert(result->shape_count == 2 && result->curves.count == 3);
    double area = 0;
    for (size_t i = 0; i < 3; i++) {
        area += mds_curve_area(result->curves.items[i]);
    }
    assert_near(area, 400, 1e-9);
    mds_document_free(result);
}

Test(weld, faint_paint_is_left_out_with_a_note) {
    const char *text = SVG(SQUARE(0, 0, 10, "opacity='0.51'") SQUARE(20, 0, 5, "opacity='0.49'"));
    const part found = weld(text);
    cr_assert(found.area == 100 && strstr(found.log.text, "note: 1 faint paint left out"));
    cr_assert_eq(make(text, (mds_options){.weld = MDS_WELD_ALL, .hidden = true}).area, 125);
}

Test(weld, cut_lines_bound_parts_and_holes_by_their_nesting) {
    const char *text =
        SVG(SQUARE(0, 0, 60, THIN) SQUARE(10, 10, 30, THIN) SQUARE(20, 20, 10, THIN)
                SQUARE(50, 50, 20, THIN) SQUARE(10, 10, 30, THIN) "<path d='M80 0V9' " THIN "/>");
    const part found = weld(text);
    cr_assert(found.closed == 3 && found.curves == 4 &&
              strstr(found.log.text, "note: thin strokes taken as cut lines"));
    assert_near(found.area, 3600 - 900 + 100 + 300, 1e-9);
    assert_near(make(SVG(SQUARE(0, 0, 60, THIN)),
                     (mds_options){.weld = MDS_WELD_ALL, .strokes = MDS_STROKES_PAINT})
                    .area,
                24, 1e-9);
}

Test(weld, outlines_in_two_planes_are_each_welded_in_their_own) {
    const char *table = "curve,x,y,z\na,0,0,1\na,2,0,1\na,2,2,1\na,0,2,1\na,0,0,1\n"
                        "b,1,1,1\nb,3,1,1\nb,3,3,1\nb,1,3,1\nb,1,1,1\n"
                        "c,9,0,0\nc,9,4,0\nc,9,4,4\nc,9,0,4\nc,9,0,0\n";
    const part found = make(table, (mds_options){.offset = {.value = -0.25}});
    cr_assert_eq(found.closed, 2);
    assert_near(found.length, 14 + (12 - 6 * 0.5 + 2 * PI / 8), 1e-9);
    cr_assert(found.report.max[0] == 9 && found.report.max[2] == 3.75);
}

Test(weld, the_width_is_the_results_and_the_offset_comes_after_it) {
    const part found =
        make(SVG(SQUARE(0, 0, 100, "fill='white'") SQUARE(40, 40, 10, "")),
             (mds_options){.erase = "white", .width = {.value = 50}, .offset = {.value = -1}});
    assert_near(found.area, 48 * 48, 1e-9);
}

static mds_style first_style(const char *text, mds_weld mode) {
    part found = {0};
    mds_document *result = convert(text, (mds_options){.weld = mode}, &found);
    const mds_style style = result->shapes[0].style;
    mds_document_free(result);
    return style;
}

Test(weld, a_region_has_the_colour_that_all_its_paint_shares) {
    const char *line = SVG("<path d='M0 9H20H40' stroke='red' stroke-width='4'/>");
    cr_assert_eq(first_style(line, MDS_WELD_ALL).fill, MDS_RGB(0xFF0000));
    cr_assert_eq(first_style(line, MDS_WELD_SHAPE).fill, MDS_RGB(0xFF0000));
    const char *cuts = SVG(SQUARE(0, 0, 60, THIN) SQUARE(9, 9, 9, THIN_BLUE));
    cr_assert_eq(first_style(cuts, MDS_WELD_ALL).stroke, MDS_RGB(0));
}

Test(weld, no_colour_of_cut_lines_hides_another) {
    const part found = make(SVG(SQUARE(5, 5, 10, THIN) SQUARE(0, 0, 40, THIN_BLUE)
                                    SQUARE(55, 5, 5, THIN_BLUE) SQUARE(50, 0, 30, THIN)),
                            (mds_options){.weld = MDS_WELD_COLOR});
    cr_assert(found.shapes == 2 && found.closed == 6);
    assert_near(found.area, 1600 + 900, 1e-9);
    assert_near(found.length, 160 + 120 + 2 * (40 + 20), 1e-9);
}

Test(weld, a_dashed_cut_line_that_becomes_solid_is_warned_of) {
    const char *text = SVG(SQUARE(0, 0, 60, THIN) SQUARE(9, 9, 10, THIN " stroke-dasharray='3 1'"));
    cr_assert(strstr(weld(text).log.text, "warning: welded 1 dashed outline as solid"));
    const part cut = make(
        text, (mds_options){.weld = MDS_WELD_ALL, .expand = MDS_EXPAND_DASHES, .strict = true});
    assert_near(cut.length, 240 + 30, 1e-9);
}

Test(weld, an_offset_widens_what_is_thinner_than_the_tolerance) {
    const part found = make(
        SVG(SQUARE(0, 0, 10, "") "<path d='M20 20H60' stroke='red' stroke-width='0.01'/>"),
        (mds_options){.offset = {.value = 2}, .tolerance = {.value = 0.5}, .form = MDS_FORM_ARCS});
    cr_assert(found.closed == 2 && found.report.max[0] > 61.5);
    assert_near(make(SVG(SQUARE(0, 0, 1, "")), (mds_options){.offset = {.value = 1e8}}).area,
                PI * 1e16, 1e12);
}

Test(weld, a_stroked_loop_of_any_smallness_is_a_disc) {
    for (int i = 0; i < 40; i++) {
        char text[256];
        (void)snprintf(
            text, sizeof text,
            SVG("<circle cx='50' cy='50' r='%g' fill='none' stroke='red' stroke-width='10'/>"),
            1e-4 * pow(0.85, i));
        assert_near(weld(text).area, 25 * PI, 0.01);
    }
}

Test(weld, a_round_capped_hook_of_any_smallness_is_a_disc) {
    for (int i = 0; i < 120; i++) {
        const double size = 1e-3 * pow(0.95, i);
        char text[400];
        (void)snprintf(text, sizeof text,
                       SVG("<path d='M0 0C%g %g %g 0 %g %g' fill='none' stroke='red' "
                           "stroke-width='10' stroke-linecap='round'/>"),
                       size, -2 * size, size, 0.7 * size, -size);
        assert_near(weld(text).area, 25 * PI, 0.05);
    }
}

Test(weld, handles_that_are_only_rounding_do_not_turn_a_cap) {
    for (int i = 0; i < 64; i++) {
        const double size = pow(10, -8 - i % 8);
        char text[400];
        (void)snprintf(text, sizeof text,
                       SVG("<path d='M0 0C%g %g %g %g 30 0' fill='none' stroke='red' "
                           "stroke-width='20' stroke-linecap='round'/>"),
                       size * cos(i), size * sin(i), size * cos(2.7 * i), size * sin(2.7 * i));
        const part found = weld(text);
        cr_assert(fabs(found.area - (600 + 100 * PI)) < 0.01 && found.points < 20, "%s", text);
    }
}

Test(weld, an_offset_that_closes_a_hole_says_so) {
    const char *text = SVG("<path d='M0 0H50V50H0ZM9 9V10H10V9Z'/>");
    cr_assert(strstr(make(text, (mds_options){.offset = {.value = 0.6}}).log.text,
                     "note: the offset turned 2 curves into 1"));
    cr_assert_str_empty(make(text, (mds_options){.offset = {.value = 0.4}}).log.text);
}

Test(weld, outlines_that_meet_along_a_fold_keep_their_shape) {
    const char *table = "curve,x,y,z\na,0,0,0\na,4,0,0\na,4,4,0\na,0,4,0\na,0,0,0\n"
                        "b,0,0,0\nb,4,0,0\nb,4,0,4\nb,0,0,4\nb,0,0,0\n";
    assert_near(
        make(table, (mds_options){.weld = MDS_WELD_COLOR, .tolerance = {.value = 0.01}}).length, 32,
        1e-9);
}

Test(clip, a_fill_is_intersected_and_a_line_is_trimmed) {
    part found = make(SVG(ROUND_CLIP SQUARE(50, 50, 40, "clip-path='url(#c)'")), (mds_options){0});
    assert_near(found.area, 100 * PI, 1e-8);
    found =
        make(SVG(ROUND_CLIP "<g clip-path='url(#c)' " THIN "><path d='M0 62H100M0 30H100M0 5H9'/>"
                            "<circle cx='70' cy='50' r='20' transform='rotate(180 70 50)'/></g>"),
             (mds_options){0});
    cr_assert(found.curves == 2 && found.closed == 0);
    assert_near(found.length, 32 + 40 * PI / 3, 1e-7);
}

Test(clip, the_lines_of_a_filled_path_are_trimmed_beside_its_fill) {
    const part found = make(SVG(ROUND_CLIP "<path d='M50 50H90V90H50ZM0 38H50H100' stroke='red' "
                                           "clip-path='url(#c)'/>"),
                            (mds_options){0});
    cr_assert(found.shapes == 1 && found.curves == 2 && found.closed == 1);
    assert_near(found.length, 40 + 10 * PI + 32, 1e-7);
}

Test(clip, a_stroke_is_clipped_as_the_band_that_it_covers) {
    const char *text = SVG("<clipPath id='c'>" SQUARE(
        0, 0, 50, "") "</clipPath>"
                      "<path d='M10 50H90' stroke='red' stroke-width='10' clip-path='url(#c)'/>");
    assert_near(weld(text).area, 200, 1e-9);
    assert_near(make(text, (mds_options){.expand = MDS_EXPAND_STROKES}).area, 200, 1e-9);
}

Test(clip, one_that_cuts_nothing_changes_nothing_and_says_nothing) {
#define CONTENT "<circle cx='50' cy='50' r='50'/><path d='M0 0H100V9' " THIN "/>"
    const char *texts[] = {SVG(CONTENT),
                           SVG("<clipPath id='c'>" SQUARE(
                               0, 0, 100, "") "</clipPath><g clip-path='url(#c)'>" CONTENT "</g>")};
    char *files[2];
    for (int i = 0; i < 2; i++) {
        part found = {0};
        mds_document *result = convert(texts[i], (mds_options){0}, &found);
        files[i] = write_text(result, "mds", NULL);
        cr_assert(found.report.bound == 0 && !found.log.text[0], "%s", found.log.text);
        mds_document_free(result);
    }
    cr_assert_str_eq(files[0], files[1]);
    free(files[0]);
    free(files[1]);
}

Test(clip, a_mask_hides_where_it_is_less_than_half_bright) {
    const char *text =
        SVG("<mask id='m'>" SQUARE(0, 0, 50, "fill='#888'") SQUARE(0, 0, 10, "fill='#777'")
                SQUARE(20, 20, 5, "opacity='0.2'") "</mask>" SQUARE(0, 0, 80, "mask='url(#m)'"));
    assert_near(make(text, (mds_options){0}).area, 2500 - 100 - 25, 1e-9);
}

Test(clip, cropping_cuts_at_the_page) {
    const char *text = SVG(SQUARE(90, 90, 20, "") SQUARE(200, 0, 20, ""));
    cr_assert_eq(make(text, (mds_options){.crop = true}).area, 100);
    cr_assert_eq(make(text, (mds_options){.crop = true, .weld = MDS_WELD_ALL}).area, 100);
}

#define DASHED SVG("<path d='M0 0H40' stroke='red' stroke-width='0.1' stroke-dasharray='3 1'/>")

Test(picture, dashes_are_cut_or_warned_of) {
    const part cut =
        make(DASHED, (mds_options){.expand = MDS_EXPAND_DASHES, .to = "dxf", .strict = true});
    cr_assert_eq(cut.curves, 10);
    assert_near(cut.length, 30, 1e-9);
    cr_assert(strstr(make(DASHED, (mds_options){.to = "dxf"}).log.text,
                     "warning: left out 1 dash pattern: --expand dashes"));
    cr_assert_str_empty(make(DASHED, (mds_options){.to = "svg"}).log.text);
}

Test(picture, output_to_cad_notes_the_option_that_gives_it) {
    const char *cases[][2] = {
        {SVG("<path d='M0 0H40' stroke='red' stroke-width='2'/>"), "note: wide strokes"},
        {SVG(SQUARE(0, 0, 100, "fill='white'") SQUARE(5, 5, 9, "")), "--erase white"},
        {SVG(SQUARE(0, 0, 50, "") SQUARE(5, 5, 9, "fill='red'")), "note: fills overlap"},
        {SVG("<path d='M0 0H50V50H0ZM9 9H20V20H9Z'/>"), "note: fills overlap"},
        {SVG(SQUARE(5, 5, 9, "fill='red'") SQUARE(0, 0, 50, "")), "note: fills overlap"},
        {SVG(SQUARE(0, 0, 50, "") "<path d='M9 9H20' stroke='red' stroke-width='0.1'/>"), NULL},
        {SVG(SQUARE(90, 0, 50, "")), "--crop"},
        {SVG("<path d='M0 0H50V50H0ZM9 9V40H40V9Z'/>" SQUARE(20, 20, 5, "")), NULL},
    };
    for (size_t i = 0; i < MDSI_COUNT(cases); i++) {
        const part found = make(cases[i][0], (mds_options){.to = "dxf"});
        cr_assert(cases[i][1] ? strstr(found.log.text, cases[i][1]) != NULL : !found.log.text[0],
                  "%zu: %s", i, found.log.text);
        cr_assert_str_empty(make(cases[i][0], (mds_options){.to = "svg"}).log.text);
    }
}

Test(picture, fills_that_only_abut_are_not_said_to_overlap) {
    /* Each square fills the notch of an L, from a corner that they share. */
    const char *cases[] = {
        SVG("<path d='M0 0H20V20H40V40H0Z'/><path d='M20 20V0H40V20Z' fill='red'/>"),
        SVG("<path d='M20 0H40V40H0V20H20Z'/><path d='M20 20H0V0H20Z' fill='red'/>"),
        SVG("<path d='M0 0H40V40H20V20H0Z'/><path d='M20 20H0V40H20Z' fill='red'/>"),
        SVG("<path d='M0 0H40V20H20V40H0Z'/><path d='M20 20V40H40V20Z' fill='red'/>"),
    };
    for (size_t i = 0; i < MDSI_COUNT(cases); i++) {
        const part found = make(cases[i], (mds_options){.to = "dxf"});
        cr_assert_null(strstr(found.log.text, "fills overlap"), "%zu", i);
    }
}

Test(picture, a_weld_notes_a_background_that_it_keeps) {
    const char *text = SVG(SQUARE(0, 0, 100, "fill='white'") SQUARE(5, 5, 9, ""));
    cr_assert(strstr(weld(text).log.text, "note: the white background is welded too"));
    cr_assert(strstr(make(text, (mds_options){.erase = "#fefefe"}).log.text,
                     "note: nothing has a colour that --erase names"));
    cr_assert_str_empty(make(text, (mds_options){.erase = "white,red"}).log.text);
}

static void assert_refused(const char *text, size_t max_points, const char *name) {
    const mds_options options = {
        .size = sizeof options, .weld = MDS_WELD_ALL, .max_control_points = max_points};
    mds_document *document = read_text(text, &options);
    mds_document *result = NULL;
    assert_fails(mds_document_convert(document, &options, &result, NULL, &error), MDS_ERROR_LIMIT,
                 name);
    mds_document_free(document);
}

Test(weld, what_multiplies_past_the_limit_is_refused_by_name) {
    assert_refused(SVG("<path d='M0 0H90' stroke='red' stroke-dasharray='1e-7'/>"), 0,
                   "a dash pattern");
    char star[8192] = "<svg xmlns='http://www.w3.org/2000/svg'><path d='M";
    for (int i = 0; i < 201; i++) {
        const mdsi_vec point = mdsi_direction(i * 2 * PI * 100 / 201);
        (void)snprintf(star + strlen(star), 32, "%.4f %.4f ", 90 * point.x, 90 * point.y);
    }
    (void)snprintf(star + strlen(star), 32, "'/></svg>");
    assert_refused(star, 100000, "cross or crowd");
}

Test(weld, any_allocation_may_fail) {
    const char *text = SVG(ROUND_CLIP "<g clip-path='url(#c)'>" SQUARE(
        50, 50, 40, "stroke='red'") "<path d='M0 45H100' stroke='white' stroke-dasharray='45' "
                                    "transform='scale(1 1.2)'/></g>" SQUARE(40, 40, 10, ""));
    const mds_options choices[] = {
        {.crop = true},
        {.expand = MDS_EXPAND_DASHES},
        {.expand = MDS_EXPAND_ALL},
        {.weld = MDS_WELD_COLOR, .form = MDS_FORM_POLYLINE, .tolerance = {.value = 0.5}},
        {.weld = MDS_WELD_SHAPE, .erase = "white"},
        {.weld = MDS_WELD_ALL, .strokes = MDS_STROKES_CUT, .offset = {.value = 1}},
    };
    for (size_t i = 0; i < MDSI_COUNT(choices); i++) {
        mds_options options = choices[i];
        options.size = sizeof options;
        bool reached = true;
        for (size_t failing = 0; reached; failing++) {
            mds_document *documents[2] = {NULL, NULL};
            size_t leaks = 0;
            allocations_start(failing);
            mds_status status = mds_read_memory(text, strlen(text), &options, &documents[0], NULL);
            status = status == MDS_OK
                         ? mds_document_convert(documents[0], &options, &documents[1], NULL, NULL)
                         : status;
            mds_document_free(documents[0]);
            mds_document_free(documents[1]);
            reached = allocations_stop(&leaks);
            if (leaks > 0 || !(status == MDS_OK || (reached && status == MDS_ERROR_MEMORY))) {
                cr_assert_fail("choice %zu, allocation %zu: status %d, %zu leaks", i, failing,
                               (int)status, leaks);
            }
        }
    }
}
