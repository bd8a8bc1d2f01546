/* True size, units and transforms. */
#include "tests/formats/svg/drawing.h"

#define SIZED(attributes) "<svg " attributes ">" SQUARE("") "</svg>"
#define INKSCAPE(version) \
    "xmlns:inkscape='http://www.inkscape.org/namespaces/inkscape' inkscape:version='" version "'"
#define ILLUSTRATOR "<!-- Generator: Adobe Illustrator 27.0.0, SVG Export Plug-In -->"

static void assert_side(const char *text, double dpi, mds_unit unit, double millimetres) {
    mds_options options = MDS_OPTIONS_INIT;
    options.dpi = dpi;
    mds_document *document = read_text(text, &options);
    cr_assert_eq(document->unit, unit, "%s", text);
    assert_near(mdsi_document_bounds(document).max.x * mds_unit_factor(unit, MDS_UNIT_MM),
                millimetres, 1e-12);
    mds_document_free(document);
}

Test(svg_page, a_physical_size_wins) {
    assert_side(SIZED("width='2in' height='2in' viewBox='0 0 20 20'"), 0, MDS_UNIT_IN, 25.4);
    assert_side(ILLUSTRATOR SIZED("width='4cm' viewBox='0 0 20 20'"), 300, MDS_UNIT_CM, 20);
    assert_side(SIZED("height='6pc' viewBox='0 0 10 10'"), 0, MDS_UNIT_PT, 25.4);
}

Test(svg_page, the_program_that_saved_the_file_decides_the_pixel) {
    assert_side(SIZED("width='20' height='20'"), 0, MDS_UNIT_PX, 254.0 / 96);
    assert_side(SIZED("width='100%' viewBox='0 0 20 20'"), 0, MDS_UNIT_PX, 254.0 / 96);
    assert_side(ILLUSTRATOR SIZED("viewBox='0 0 20 20'"), 0, MDS_UNIT_PT, 254.0 / 72);
    assert_side(SIZED(INKSCAPE("0.48.4 r9939")), 0, MDS_UNIT_MM, 254.0 / 90);
    assert_side(SIZED(INKSCAPE("0.91") " width='210mm' height='297mm'"), 0, MDS_UNIT_MM,
                254.0 / 90);
    assert_side(ILLUSTRATOR SIZED(INKSCAPE("0.92.1")), 0, MDS_UNIT_PX, 254.0 / 96);
    assert_side(ILLUSTRATOR SIZED(INKSCAPE("1.3")), 254, MDS_UNIT_MM, 1);
    assert_says(ILLUSTRATOR SIZED(""), "note: 72 dpi assumed (Illustrator)");
}

Test(svg_page, the_bottom_left_corner_is_the_origin) {
    assert_box(SIZED("viewBox='-5 -10 30 40'"), 5, 20, 15, 30);
    assert_box(SIZED(""), 0, 0, 10, 10);
}

Test(svg_page, the_aspect_ratio_is_kept_as_asked) {
#define WIDE(aspect) \
    SIZED("width='40' height='20' viewBox='0 0 10 10' preserveAspectRatio='" aspect "'")
    assert_box(WIDE(""), 10, 0, 30, 20);
    assert_box(WIDE("xMaxYMin"), 20, 0, 40, 20);
    assert_box(WIDE("xMinYMin slice"), 0, -20, 40, 20);
    assert_box(WIDE("none"), 0, 0, 40, 20);
}

Test(svg_page, lengths_take_every_unit) {
    assert_box("<svg width='200' height='100' font-size='10'><rect x='2em' y='10%' width='1in' "
               "height='3pc'/></svg>",
               20, 42, 116, 90);
    assert_box(
        "<svg width='200' height='100'><rect x='6pt' y='5vh' width='2.54cm' height='25.4Q'/></svg>",
        8, 71, 104, 95);
    assert_box("<svg viewBox='0 0 70 10'><circle r='10%'/></svg>", -5, 5, 5, 15);
    assert_says(PAGE(SQUARE("x='3furlongs'")), "malformed length or transform at '3furlongs'");
}

Test(svg_transform, a_list_applies_from_right_to_left) {
    assert_box(
        PAGE("<g transform='translate(5)'>" SQUARE("transform='scale(2,3) translate(1 1)'") "</g>"),
        7, 67, 27, 97);
    assert_box(PAGE(SQUARE("transform='rotate(90 10 10)'")), 10, 90, 20, 100);
    assert_box(PAGE(SQUARE("transform='matrix(1 0 1 1 0 5),skewY(45)'")), 0, 75, 30, 95);
    assert_box(PAGE(SQUARE("style='transform: translateX(10%) rotate(.25turn)'")), 0, 90, 10, 100);
}

Test(svg_transform, the_origin_refers_to_the_view_box_or_the_shape) {
    assert_box(PAGE(SQUARE("transform='scale(.5)' transform-origin='center'")), 25, 70, 30, 75);
    assert_box(PAGE(SQUARE("transform='scale(.5)' transform-origin='bottom left'")), 0, 45, 5, 50);
    assert_box(
        PAGE(
            "<g style='transform:scale(2);transform-box:fill-box;transform-origin:50% 50%'>" SQUARE(
                "x='20'") "</g>"),
        15, 85, 35, 105);
}

Test(svg_transform, a_malformed_one_is_ignored_and_a_flat_one_hides) {
    assert_box(PAGE(SQUARE("transform='scale(2) wobble(3)'")), 0, 90, 10, 100);
    assert_points(PAGE(SQUARE("transform='scale(0 1)'")), "");
}

Test(svg_page, an_export_like_illustrators_gets_advice_and_keeps_its_size) {
    assert_says("<svg data-name='Ebene 1' viewBox='0 0 9 9'/>", "give --dpi 72");
    assert_says("<svg x='0px' y='0px' viewBox='0 0 9 9'/>", "give --dpi 72");
    assert_says("<svg viewBox='0 0 9 9'><style>.st0{fill:red}</style></svg>",
                "96 dpi assumed (give");
}

Test(svg_page, several_pages_are_noted) {
    assert_says(PAGE("<inkscape:page/><inkscape:page/>"), "note: 2 Inkscape pages");
    assert_says(PAGE("<defs "
                     "xmlns:i='http://www.inkscape.org/namespaces/inkscape'><i:page/><i:page/"
                     "><i:page/></defs>"),
                "note: 3 Inkscape pages");
}
