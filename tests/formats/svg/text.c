/* Text. Sizes are those of DejaVu Sans 2.37, at 2048 units to the em: I is the box from 201 to 403
 * and from 0 to 1493, and advances 604; a space advances 651. */
#include "formats/font/font.h"
#include "tests/formats/svg/drawing.h"

#include <stdio.h>

#define SIGN(content) \
    "<svg viewBox='0 0 1 1' font-family='DejaVu Sans' font-size='2048'>" content "</svg>"
#define TEXT(attributes, content) SIGN("<text " attributes ">" content "</text>")

static message_log messages;

static void need_fonts(void) {
    if (!mdsi_fonts_available()) {
        cr_skip_test("built without fonts");
    }
}

TestSuite(svg_text, .init = need_fonts);

static mds_document *read_drawn(const char *text) {
    mds_options options = logging_options(&messages);
    options.expand = MDS_EXPAND_TEXT | MDS_EXPAND_STROKES; /* which leaves clips unapplied */
    return read_text(text, &options);
}

/* Each curve is the left and the bottom of its box, with y down. */
static void assert_corners(const char *text, const char *expected) {
    mds_document *document = read_drawn(text);
    char found[256] = "";
    for (size_t i = 0; i < document->curves.count; i++) {
        mdsi_box box = MDSI_EMPTY_BOX;
        mdsi_curve_bounds(document->curves.items[i], &box);
        snprintf(found + strlen(found), sizeof found - strlen(found), "%s%g %g", i ? ", " : "",
                 rint(box.min.x) + 0.0, rint(1 - box.min.y) + 0.0);
    }
    cr_assert(strcmp(found, expected) == 0, "%s\ngives '%s', not '%s'", text, found, expected);
    mds_document_free(document);
}

Test(svg_text, lists_place_each_character_and_inner_ones_win) {
    assert_corners(TEXT("x='100' y='50'", "II"), "301 50, 905 50");
    assert_corners(TEXT("x='0 1000 2000' dy='0 5'", "I<tspan x='7'>I</tspan>II"),
                   "201 0, 208 5, 2201 5, 2805 5");
    assert_corners(TEXT("rotate='90'", "II"), "0 403, 604 403");
}

Test(svg_text, white_space_collapses_unless_it_is_kept) {
    assert_corners(TEXT("", "\n I <tspan> \tI</tspan> <title>II</title>"), "201 0, 1456 0");
    assert_corners(TEXT("xml:space='preserve'", " I  I"), "852 0, 2758 0");
    assert_corners(
        TEXT("", "I<tspan display='none'>I</tspan><tspan visibility='hidden'>I</tspan>I"),
        "201 0, 1409 0");
}

Test(svg_text, lines_break_as_in_inkscape) {
    assert_corners(TEXT("x='9' style='white-space:pre;line-height:2'", "I\nI"), "210 0, 210 4096");
    assert_corners(TEXT("", "<tspan sodipodi:role='line'>I</tspan><tspan "
                            "sodipodi:role='line'/><tspan sodipodi:role='line'>I</tspan>"),
                   "201 0, 201 5120");
}

Test(svg_text, the_default_size_is_the_browsers_or_inkscapes) {
    assert_corners(
        "<svg viewBox='0 0 1 1'><text font-family='DejaVu Sans' font-size='128em'>I</text></svg>",
        "201 0");
    assert_corners("<svg viewBox='0 0 1 1' inkscape:version='1.2'><text font-family='DejaVu Sans' "
                   "font-size='128em'>I</text></svg>",
                   "151 0");
}

Test(svg_text, anchors_spacing_and_lengths_move_letters) {
    assert_corners(TEXT("text-anchor='middle'", "II "), "-403 0, 201 0");
    assert_corners(TEXT("direction='rtl'", "I"), "-403 0");
    assert_corners(TEXT("letter-spacing='10' word-spacing='100'", "I I"), "201 0, 1576 0");
    assert_corners(TEXT("textLength='2000'", "II"), "201 0, 1597 0");
    assert_corners(TEXT("textLength='2416' lengthAdjust='spacingAndGlyphs'", "II"),
                   "402 0, 1610 0");
}

Test(svg_text, baselines_shift_and_the_shorthand_sets_the_font) {
    assert_corners(
        TEXT("", "<tspan baseline-shift='50%'>I<tspan baseline-shift='-24'>I</tspan></tspan>"),
        "201 -1024, 805 -1000");
    assert_corners(TEXT("dominant-baseline='text-before-edge'", "I"), "201 1901");
    assert_corners(TEXT("font-weight='bold' style='font:normal 200%/1 \"DejaVu Sans\"'", "I"),
                   "402 0");
    assert_corners(TEXT("style='text-transform:uppercase'", "i"), "201 0");
}

Test(svg_text, letters_follow_a_path_and_drop_off_its_end) {
    assert_corners(SIGN("<defs><path id='p' d='M0 0V2000' transform='translate(5)'/></defs>"
                        "<text><textPath href='#p' startOffset='50%'>III</textPath></text>"),
                   "5 1403, 5 2007");
}

Test(svg_text, a_text_is_one_named_shape_with_its_decorations) {
    mds_document *document = read_drawn(TEXT("id='sign' text-decoration='underline'",
                                             "I<tspan>I</tspan><tspan fill='red'>I</tspan>"));
    cr_assert(document->shape_count == 2 && document->shapes[0].curve_count == 5);
    cr_assert_str_eq(document->shapes[1].style.name, "sign");
    cr_assert_eq(document->shapes[0].staging.role, MDSI_ROLE_TEXT);
    mds_document_free(document);
}

Test(svg_text, text_clips_only_when_it_is_drawn) {
    const char *text =
        SIGN("<clipPath id='c'><text>II</text></clipPath>" SQUARE("clip-path='url(#c)'"));
    mds_document *document = read_drawn(text);
    cr_assert(document->clip_count == 1 && document->clips[0].stencil->curves.count == 2);
    mds_document_free(document);
    assert_says(text, "left out 1 text, 1 clip: --expand text");
}

Test(svg_text, vertical_and_flowed_text_stay_in_the_warning) {
    mds_document_free(read_drawn(SIGN(
        "<text writing-mode='tb'>I</text><flowRoot><flowPara>I</flowPara></flowRoot><flowRoot> "
        "</flowRoot>")));
    cr_assert(strstr(messages.text, "left out 1 vertical text, 1 flowed text:"), "%s",
              messages.text);
}

Test(svg_text, text_by_reference_is_counted_in_the_warning) {
    mds_document_free(read_drawn(SIGN("<text id='a'>I</text><text>I<tref href='#a'/></text>"
                                      "<text><tref href='#a'/></text>")));
    cr_assert(strstr(messages.text, "left out 2 trefs:"), "%s", messages.text);
}

Test(svg_text, font_features_and_variations_are_counted_in_the_warning) {
    mds_document_free(read_drawn(
        SIGN("<text style='font-feature-settings:normal;font-variant-numeric:normal'>I</text>"
             "<g style='font-variation-settings:\"wght\" 800'><text>I</text></g>"
             "<text>I<tspan style='font-feature-settings:\"swsh\"'>I</tspan></text>")));
    cr_assert(strstr(messages.text, "left out 2 font settings:"), "%s", messages.text);
}
