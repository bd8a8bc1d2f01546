/* What the reader reports of the picture: clips, masks, strokes and markers. */
#include "tests/formats/svg/drawing.h"
#include "tests/support/allocations.h"

#include <stdio.h>

#define CLIP(id, attributes, content) "<clipPath id='" id "' " attributes ">" content "</clipPath>"
#define BOX(x, y, width, height, attributes) \
    "<rect x='" #x "' y='" #y "' width='" #width "' height='" #height "' " attributes "/>"
#define LINE(attributes) PAGE("<path d='M0 0H40' fill='none' stroke='red' " attributes "/>")

static void print_box(FILE *stream, const mds_document *document, const mdsi_shape *shape) {
    mdsi_box box = MDSI_EMPTY_BOX;
    for (size_t i = 0; i < shape->curve_count; i++) {
        mdsi_curve_bounds(document->curves.items[shape->first_curve + i], &box);
    }
    fprintf(stream, "%.6g %.6g %.6g %.6g", box.min.x, 100 - box.max.y, box.max.x - box.min.x,
            box.max.y - box.min.y);
}

static void print_shapes(FILE *stream, const mds_document *owner, const mds_document *document) {
    for (size_t i = 0; i < document->shape_count; i++) {
        fputs(i > 0 ? ", " : "", stream);
        print_box(stream, document, &document->shapes[i]);
        for (size_t n = document->shapes[i].staging.clip; n > 0; n = owner->clips[n - 1].outer) {
            fputs(" in (", stream);
            print_shapes(stream, owner, owner->clips[n - 1].stencil);
            fputs(")", stream);
        }
    }
}

static mds_document *read_expanded(const char *text) {
    mds_options options = MDS_OPTIONS_INIT;
    options.expand = MDS_EXPAND_ALL;
    return read_text(text, &options);
}

/* Each shape is its box, as "x y width height", and then those of its clips, innermost first. */
static void assert_staged(const char *text, const char *expected) {
    mds_document *document = read_expanded(text);
    char found[1024] = "";
    FILE *stream = fmemopen(found, sizeof found - 1, "w");
    print_shapes(stream, document, document);
    fclose(stream);
    cr_assert(strcmp(found, expected) == 0, "%s\ngives '%s', not '%s'", text, found, expected);
    mds_document_free(document);
}

Test(svg_clips, a_clip_lies_in_the_space_of_what_it_clips) {
    assert_staged(PAGE(SQUARE("clip-path='url(#c)' transform='scale(2)'")
                           CLIP("c", "transform='translate(1)'", BOX(1, 1, 3, 3, ""))),
                  "0 0 20 20 in (4 2 6 6)");
    assert_staged(
        PAGE("<defs>" SQUARE("id='a'") "</defs><use href='#a' x='5' clip-path='url(#c)'/>" CLIP(
            "c", "", "<use href='#a' y='2'/><g>" SQUARE("") "</g>")),
        "5 0 10 10 in (5 2 10 10)");
}

Test(svg_clips, box_units_measure_the_whole_group) {
    assert_staged(PAGE(CLIP("c", "clipPathUnits='objectBoundingBox'",
                            BOX(0, 0, .5, 1, "")) "<g clip-path='url(#c)'>" SQUARE("")
                           SQUARE("x='30'") "</g>"),
                  "0 0 10 10 in (0 0 20 10), 30 0 10 10 in (0 0 20 10)");
}

Test(svg_clips, clips_nest_on_groups_on_clip_paths_and_on_their_children) {
    assert_staged(PAGE(CLIP("a", "", BOX(1, 1, 1, 1, "")) CLIP("b", "", BOX(2, 2, 2, 2, "")) CLIP(
                      "c", "clip-path='url(#b)'",
                      BOX(3, 3, 3, 3,
                          "clip-path='url(#a)'")) "<g clip-path='url(#a)'>" SQUARE("clip-path='url("
                                                                                   "#c)'") "</g>"),
                  "0 0 10 10 in (3 3 3 3 in (1 1 1 1)) in (2 2 2 2) in (1 1 1 1)");
}

Test(svg_clips, a_broken_or_cyclic_reference_is_ignored_and_an_empty_clip_hides) {
    assert_staged(PAGE(SQUARE("clip-path='url(#c)'")), "0 0 10 10");
    assert_staged(PAGE(CLIP("c", "clip-path='url(#c)'", BOX(1, 1, 1, 1, "clip-path='url(#c)'"))
                           SQUARE("clip-path='url(#c)'")),
                  "0 0 10 10 in (1 1 1 1)");
    assert_staged(PAGE(CLIP("c", "", SQUARE("display='none'")) SQUARE("clip-path='url(#c)'")), "");
}

Test(svg_clips, shapes_share_a_stencil_that_is_white_whatever_its_paint) {
    const char *text = PAGE("<g clip-rule='evenodd'>" CLIP(
        "c", "",
        BOX(1, 1, 3, 3,
            "fill='none' stroke='red' opacity='0'")) "</g>" SQUARE("clip-path='url(#c)'")
                                SQUARE("clip-path='url(#c)'"));
    mds_document *document = read_expanded(text);
    cr_assert_eq(document->clip_count, 1);
    const mds_style *style = &document->clips[0].stencil->shapes[0].style;
    cr_assert(style->fill == 0xFFFFFFFF && !style->stroke && style->fill_rule == MDS_FILL_EVENODD);
    mds_document_free(document);
    mds_options options = MDS_OPTIONS_INIT;
    options.expand = MDS_EXPAND_ALL;
    options.hidden = true;
    document = read_text(text, &options);
    cr_assert_eq(document->clip_count, 0);
    mds_document_free(document);
}

Test(svg_clips, a_viewport_cuts_unless_it_overflows) {
    assert_staged(PAGE("<svg x='1' width='5' height='5'>" SQUARE(
                      "") "</svg>"
                          "<svg width='5' height='5' overflow='visible'>" SQUARE("") "</svg>"),
                  "1 0 10 10 in (1 0 5 5), 0 0 10 10");
}

Test(svg_clips, a_mask_has_a_region_and_its_own_paint) {
    assert_staged(PAGE("<mask id='m' maskContentUnits='objectBoundingBox'>" BOX(
                      0, 0, 1, .5, "") "</mask>" SQUARE("mask='url(#m)'")),
                  "0 0 10 10 in (0 0 10 5) in (-1 -1 12 12)");
    mds_document *document = read_expanded(
        PAGE("<mask id='m' maskUnits='userSpaceOnUse' style='mask-type:alpha'>" SQUARE(
            "opacity='.2'") "</mask>" SQUARE("mask='url(#m)' opacity='.5'")));
    cr_assert_eq(document->clips[1].stencil->shapes[0].style.fill, 0x33FFFFFF);
    mds_document_free(document);
}

Test(svg_clips, a_mask_that_cannot_be_read_hides_nothing) {
    const char *text = PAGE("<mask id='m'><image href='a.png'/></mask>" SQUARE("mask='url(#m)'"));
    assert_staged(text, "0 0 10 10 in (-1 -1 12 12)");
    assert_says(text, "left out 1 image, 1 mask");
}

static void assert_dashes(const char *text, size_t count, double first, double offset) {
    mds_document *document = read_text(text, NULL);
    const mds_style *style = &document->shapes[0].style;
    cr_assert_eq(style->dash_count, count, "%s", text);
    cr_assert(count == 0 || (fabs(style->dashes[0] - first) < 1e-9 &&
                             fabs(style->dash_offset - offset) < 1e-9),
              "%s", text);
    mds_document_free(document);
}

Test(svg_strokes, dashes_are_in_the_documents_unit) {
    assert_dashes(LINE("stroke-dasharray='1, 2 3' stroke-dashoffset='-1' transform='scale(2)'"), 3,
                  2, -2);
    assert_dashes(LINE("stroke-dasharray='5%' stroke-dashoffset='1em' font-size='3'"), 1, 5, 3);
    assert_dashes(LINE("stroke-dasharray='1 1' stroke-dashoffset='2' pathLength='10'"), 2, 4, 8);
    assert_dashes(LINE("stroke-dasharray='0 0'"), 0, 0, 0);
    assert_dashes(LINE("stroke-dasharray='3 -1'"), 0, 0, 0);
    assert_dashes(LINE("stroke-dasharray='3 long'"), 0, 0, 0);
}

Test(svg_strokes, the_miter_limit_and_the_order_of_paint_are_kept) {
    cr_assert_eq(last_style(LINE("stroke-miterlimit='10'")).miter_limit, 10);
    cr_assert_eq(last_style(LINE("stroke-miterlimit='4'")).miter_limit, 0);
    cr_assert_eq(last_style(LINE("stroke-miterlimit='5%'")).miter_limit, 0);
    cr_assert(last_style(PAGE(SQUARE("stroke='red' paint-order='markers stroke'"))).stroke_first);
    cr_assert(!last_style(PAGE(SQUARE("stroke='red' paint-order='markers'"))).stroke_first);
}

Test(svg_strokes, an_uneven_scale_makes_the_pen_an_ellipse) {
    mds_document *document = read_text(PAGE("<g stroke='red' transform='scale(4 1)'>" SQUARE(
                                           "") SQUARE("vector-effect='non-scaling-stroke'") "</g>"),
                                       NULL);
    const double *pen = document->shapes[0].staging.pen;
    cr_assert(document->shapes[0].style.stroke_width == 2 && pen[0] == 2 && pen[3] == -0.5);
    cr_assert_float_eq(document->shapes[1].style.stroke_width, 25.4 / 96, 1e-9);
    cr_assert_eq(document->shapes[1].staging.pen[0], 0);
    mds_document_free(document);
}

Test(svg_strokes, ends_and_dots_are_kept_for_a_stroke_that_is_expanded) {
    const char *text =
        PAGE("<path stroke='red' stroke-linecap='round' d='M5 5zM0 0H1V1L0 0M0 0H1V1z'/>");
    mds_document *document = read_expanded(text);
    mds_curve *const *curves = document->curves.items;
    cr_assert(document->curves.count == 3 && !curves[0]->closed && !curves[1]->closed &&
              curves[2]->closed);
    mds_document_free(document);
    assert_says(text, "left out 1 dot: --expand strokes");
}

#define MARKED(marker, path) \
    PAGE("<marker id='m' overflow='visible' " marker \
         ">" BOX(0, 0, 2, 1, "") "</marker><path fill='none' " path "/>")

Test(svg_markers, copies_stand_at_vertices_and_follow_the_path) {
    assert_staged(MARKED("orient='auto'", "d='M10 10V20 30' style='marker:url(#m)'"),
                  "9 10 1 2, 9 20 1 2, 9 30 1 2");
    assert_staged(MARKED("orient='auto-start-reverse' refX='2'",
                         "d='M10 10H20' marker-start='url(#m)' stroke-width='2'"),
                  "10 8 4 2");
    assert_staged(MARKED("orient='auto'", "d='M10 20 20 10 30 20' marker-mid='url(#m)'"),
                  "20 10 2 1");
    assert_staged(MARKED("orient='.25turn' markerUnits='userSpaceOnUse'",
                         "d='M10 10H20V20z' stroke-width='5' marker-end='url(#m)'"),
                  "9 10 1 2");
    assert_says(MARKED("", "d='M0 0H1' marker-end='url(#m)'"), "1 marker: --expand markers");
}

Test(svg_markers, a_marker_is_cut_by_its_viewport_and_takes_the_contexts_paint) {
    const char *text = PAGE("<marker id='m' viewBox='0 0 6 6'>" SQUARE(
        "fill='context-stroke'") "</marker>"
                                 "<path d='M10 10H20V20' stroke='red' marker-start='url(#m)' "
                                 "paint-order='fill markers'/>");
    assert_staged(text, "10 10 10 10, 10 10 5 5 in (10 10 3 3), 10 10 10 10");
    mds_document *document = read_expanded(text);
    const mdsi_shape *shapes = document->shapes;
    cr_assert(shapes[1].style.fill == MDS_RGB(0xFF0000) &&
              shapes[1].staging.role == MDSI_ROLE_MARKER);
    cr_assert(!shapes[0].style.stroke && !shapes[2].style.fill);
    mds_document_free(document);
}

static void assert_tower_refused(const char *level, const char *top, const char *expected) {
    char text[16384] = "<svg>";
    for (int i = 0; i < 40; i++) {
        for (const char *c = level; *c; c++) {
            const size_t length = strlen(text);
            if (*c == '@' || *c == '+') {
                snprintf(text + length, sizeof text - length, "n%d", i + (*c == '+'));
            } else {
                text[length] = *c;
            }
        }
    }
    snprintf(text + strlen(text), sizeof text - strlen(text), "%s</svg>", top);
    mds_options options = MDS_OPTIONS_INIT;
    options.expand = MDS_EXPAND_MARKERS;
    mds_document *document = NULL;
    assert_fails(mds_read_memory(text, strlen(text), &options, &document, &error), MDS_ERROR_LIMIT,
                 expected);
}

Test(svg_limits, markers_and_clips_that_multiply_are_refused) {
    assert_tower_refused("<marker id='@'><path d='M0 0h1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 "
                         "1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1' marker-mid='url(#+)'/></marker>",
                         "<path d='M0 0h1' marker-end='url(#n0)'/>", "markers multiply");
    assert_tower_refused(CLIP("@", "", SQUARE("clip-path='url(#+)'") SQUARE("clip-path='url(#+)'")),
                         SQUARE("clip-path='url(#n0)'"), "multiply the work");
}

Test(svg_limits, any_allocation_may_fail_among_clips_and_markers) {
    mds_options options = MDS_OPTIONS_INIT;
    options.expand = MDS_EXPAND_STROKES | MDS_EXPAND_MARKERS;
    options.names = "band,arrow";
    bool reached = true;
    for (size_t failing = 0; reached; failing++) {
        mds_document *document = NULL;
        allocations_start(failing);
        const mds_status status = mds_read_file("fixtures/sign.svg", &options, &document, NULL);
        const size_t shapes = document ? document->shape_count : 0;
        mds_document_free(document);
        size_t leaks = 0;
        reached = allocations_stop(&leaks);
        cr_assert(leaks == 0 &&
                      (status == MDS_OK ? shapes == 3 : reached && status == MDS_ERROR_MEMORY),
                  "allocation %zu: status %d, %zu leaks", failing, (int)status, leaks);
    }
}
