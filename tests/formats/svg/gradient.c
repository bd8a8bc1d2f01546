/* The part of a fading gradient that a weld or a mask keeps, by its area. */
#include "tests/formats/svg/drawing.h"

#define FADE "<stop/><stop offset='1' stop-opacity='0'/>"
#define LINEAR(attributes, stops) "<linearGradient id='g' " attributes ">" stops "</linearGradient>"
#define RADIAL(attributes, stops) "<radialGradient id='g' " attributes ">" stops "</radialGradient>"
#define FADED(gradient, attributes) PAGE(gradient SQUARE("fill='url(#g)' " attributes))

static void assert_welds_to(const char *text, size_t curves, double expected) {
    mds_options options = MDS_OPTIONS_INIT;
    options.weld = MDS_WELD_ALL;
    options.strokes = MDS_STROKES_PAINT;
    options.to = "mds";
    mds_document *document = read_text(text, &options);
    char *bytes = NULL;
    size_t size = 0;
    assert_ok(mds_write_memory(document, &options, &bytes, &size, NULL, &error));
    mds_document_free(document);
    assert_ok(mds_read_memory(bytes, size, NULL, &document, &error));
    double area = 0;
    for (size_t i = 0; i < document->curves.count; i++) {
        area += mds_curve_area(document->curves.items[i]);
    }
    cr_assert(document->curves.count == curves && fabs(area - expected) < 1e-3,
              "%s\nhas %zu curves and the area %g", text, document->curves.count, area);
    mds_document_free(document);
    free(bytes);
}

Test(svg_gradient, a_linear_fade_is_kept_up_to_half_opacity) {
    assert_welds_to(FADED(LINEAR("", FADE), ""), 1, 50);
    assert_welds_to(FADED(LINEAR("", FADE), "opacity='.625'"), 1, 20);
    assert_welds_to(FADED(LINEAR("x2='.5' y2='.5'", FADE), ""), 1, 12.5);
    assert_welds_to(
        FADED(LINEAR("gradientUnits='userSpaceOnUse' x2='3' gradientTransform='scale(2)'", FADE),
              ""),
        1, 30);
    assert_welds_to(FADED(LINEAR("x1='2' x2='3'", FADE), ""), 1, 100);
}

Test(svg_gradient, a_fade_repeats_and_reflects) {
    assert_welds_to(FADED(LINEAR("x2='.25' spreadMethod='repeat'", FADE), ""), 4, 50);
    assert_welds_to(FADED(LINEAR("x2='.25' spreadMethod='reflect'", FADE), ""), 3, 50);
}

Test(svg_gradient, a_radial_fade_is_a_disc_or_has_a_hole) {
    const double disc = MDSI_PI * 2.5 * 2.5;
    assert_welds_to(FADED(RADIAL("fx='.3'", FADE), ""), 1, disc);
    assert_welds_to(
        FADED(RADIAL("href='#h'", "") "<linearGradient id='h'><stop stop-opacity='0'/><stop "
                                      "offset='1'/></linearGradient>",
              ""),
        2, 100 - disc);
}

Test(svg_gradient, a_fill_fades_and_its_stroke_does_not) {
    assert_welds_to(FADED(LINEAR("", FADE), "stroke='red' stroke-width='2'"), 2, 144 - 32);
}

Test(svg_gradient, box_units_paint_nothing_on_a_level_line) {
    assert_welds_to(PAGE(LINEAR("", "<stop/>") "<path d='M0 20H9' stroke='url(#g)'/><path d='M0 "
                                               "30H5' stroke='url(#g) red'/>"),
                    1, 5);
}

Test(svg_gradient, a_mask_shows_where_its_gradient_is_half_bright) {
    assert_welds_to(
        PAGE(
            LINEAR("x2='.4'", "<stop stop-color='#fff'/><stop offset='1'/>") "<mask id='m'>" SQUARE(
                "fill='#fff'") SQUARE("fill='url(#g)'") "</mask>" SQUARE("mask='url(#m)'")),
        1, 20);
}
