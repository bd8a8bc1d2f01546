/* The expected numbers are those that fontTools reads from DejaVu Sans 2.37, in 2048ths of an em.
 */
#include "formats/font/font.h"
#include "formats/common/text/text.h"
#include "tests/support/support.h"

static message_log messages;
static mds_options options;
static mdsi_messages channel;
static mdsi_input input;
static mds_error failure;
static mdsi_reader reader;
static mdsi_fonts *fonts;
static mdsi_text_line line;

#define SANS .families = "DejaVu Sans", .size = 2048

static void start(void) {
    if (!mdsi_fonts_available()) {
        cr_skip_test("built without fonts");
    }
    options = logging_options(&messages);
    options.max_control_points = MDSI_MAX_POINTS;
    channel.options = &options;
    reader = (mdsi_reader){
        .input = &input, .options = &options, .messages = &channel, .error = &failure};
    cr_assert(mdsi_fonts_create(&reader, &fonts) == MDS_OK);
}

static void stop(void) {
    mdsi_text_line_free(&line);
    mdsi_fonts_free(fonts);
    mdsi_builder_free(&reader.builder);
}

TestSuite(font, .init = start, .fini = stop);

static double shape_spans(const char *text, const mdsi_text_span *spans, size_t count,
                          mdsi_flow flow) {
    uint32_t characters[64];
    const char *end = text + strlen(text);
    for (size_t i = 0; text < end; i++) {
        characters[i] = mdsi_utf8_next(&text, end);
    }
    cr_assert(mdsi_fonts_shape(fonts, characters, spans, count, flow, 7, &line) == MDS_OK, "%s",
              failure.message);
    return line.advance;
}

static double shape(const char *text, mdsi_font font) {
    mdsi_text_span span = {.font = font};
    for (const char *c = text; *c; c++) {
        span.count += (*c & 0xC0) != 0x80;
    }
    return shape_spans(text, &span, 1, MDSI_FLOW_AUTO);
}

static const char *order(void) {
    static char digits[64];
    for (size_t i = 0; i < line.cluster_count; i++) {
        digits[i] = (char)('0' + line.clusters[i].first);
    }
    digits[line.cluster_count] = '\0';
    return digits;
}

Test(font, a_glyph_has_the_area_of_the_fonts_own_and_runs_counter_clockwise) {
    assert_near(shape("O", (mdsi_font){SANS}), 1612, 0);
    double area = 0;
    for (size_t i = 0; i < 2; i++) {
        mdsi_builder builder = {0};
        mdsi_glyph_draw(&line.glyphs[0], i, &builder);
        mds_curve *contour = finish_curve(&builder, NULL);
        cr_assert(contour->closed);
        area += mds_curve_area(contour);
        mds_curve_free(contour);
    }
    assert_near(area, 785709.5833333333, 1e-6);
    cr_assert_str_empty(messages.text);
}

Test(font, metrics_are_the_fonts_own) {
    mdsi_font_metrics m;
    cr_assert(mdsi_fonts_measure(fonts, &(mdsi_font){SANS}, 0, &m) == MDS_OK);
    cr_assert(m.ascent == 1901 && m.descent == -483 && m.cap_height == 1493 && m.x_height == 1120);
    cr_assert(m.underline == -40 && m.underline_thickness == 90);
}

Test(font, kerning_and_ligatures_can_be_switched_off) {
    assert_near(shape("AV", (mdsi_font){SANS}), 2 * 1401 - 131, 0);
    assert_near(shape("AV", (mdsi_font){SANS, .no_kerning = true}), 2 * 1401, 0);
    shape("fi", (mdsi_font){SANS});
    cr_assert(line.cluster_count == 1 && line.clusters[0].count == 2);
    shape("fi", (mdsi_font){SANS, .no_ligatures = true});
    cr_assert(line.cluster_count == 2);
}

Test(font, spans_of_one_font_are_kerned_together) {
    mdsi_text_span spans[3] = {{.count = 1, .font = {SANS}}, {0}, {.count = 1, .font = {SANS}}};
    assert_near(shape_spans("AV", spans, 3, MDSI_FLOW_AUTO), 2 * 1401 - 131, 0);
    cr_assert(line.clusters[1].span == 2);
    spans[2].font.weight = 700;
    assert_near(shape_spans("AV", spans, 3, MDSI_FLOW_AUTO), 1401 + 1585, 0);
}

Test(font, a_face_is_found_by_weight_and_by_each_of_its_names) {
    assert_near(shape("H", (mdsi_font){SANS, .weight = 500}), 1540, 0);
    assert_near(shape("H", (mdsi_font){SANS, .weight = 600}), 1714, 0);
    static const char *const names[] = {"DejaVuSans-Bold", " 'dejavu sans bold' , serif",
                                        "\"DejaVu\\ Sans Bold\""};
    for (size_t i = 0; i < MDSI_COUNT(names); i++) {
        assert_near(shape("H", (mdsi_font){.families = names[i], .size = 2048}), 1714, 0);
    }
    cr_assert_str_empty(messages.text);
}

Test(font, small_capitals_are_imitated) {
    assert_near(shape("Hh", (mdsi_font){SANS, .small_caps = true}), 1540 * 1.7, 1e-9);
}

Test(font, arabic_letters_join_from_right_to_left_even_across_sizes) {
    assert_near(shape("بب", (mdsi_font){SANS}), 570 + 2011, 0);
    cr_assert_str_eq(order(), "10");
    cr_assert(line.clusters[0].cursive && line.clusters[0].right_to_left);
    mdsi_text_span spans[2] = {{.count = 1, .font = {SANS}}, {.count = 1, .font = {SANS}}};
    spans[0].font.size *= 2;
    assert_near(shape_spans("بب", spans, 2, MDSI_FLOW_AUTO), 2 * 570 + 2011, 0);
}

Test(font, mixed_directions_come_in_the_order_that_they_are_seen) {
    mdsi_text_span span = {.count = 8, .font = {SANS}};
    shape_spans("a אב 12b", &span, 1, MDSI_LEFT_TO_RIGHT);
    cr_assert_str_eq(order(), "01564327");
    shape_spans("a אב 12b", &span, 1, MDSI_RIGHT_TO_LEFT);
    cr_assert_str_eq(order(), "56743210");
    span.override = MDSI_RIGHT_TO_LEFT;
    shape_spans("abcdeghj", &span, 1, MDSI_LEFT_TO_RIGHT);
    cr_assert_str_eq(order(), "76543210");
}

Test(font, a_replaced_font_is_named_once) {
    options.font = "DejaVuSans-Bold";
    const mdsi_font font = {.families = "No Such Font, serif", .size = 2048};
    assert_near(shape("H", font), 1714, 0);
    shape("H", (mdsi_font){.families = "No Such Font", .size = 1, .weight = 700});
    cr_assert(strstr(messages.text, "'No Such Font' is not installed, and was replaced by DejaVu"));
    cr_assert(channel.warning_count == 1);
    assert_near(shape("H", (mdsi_font){.families = "Nor This, DejaVu Sans", .size = 2048}), 1540,
                0);
    assert_near(shape("H", (mdsi_font){.size = 2048}), 1714, 0);
    cr_assert(channel.warning_count == 2);
}

Test(font, a_stand_in_that_is_not_installed_is_an_error) {
    options.font = "No Such Font";
    mdsi_font_metrics m;
    cr_assert(mdsi_fonts_measure(fonts, &(mdsi_font){SANS}, 0, &m) == MDS_ERROR_ARGUMENT);
    cr_assert(strstr(failure.message, "no font is called 'No Such Font'"));
}

Test(font, a_character_comes_from_another_font_or_is_named) {
    assert_near(shape("ب", (mdsi_font){.families = "DejaVu Serif, DejaVu Sans", .size = 2048}),
                1928, 0);
    cr_assert_str_eq(messages.text, "note: some characters from DejaVu Sans\n");
    shape("\U0010FABC\u200D\x01H\U0010FABC", (mdsi_font){SANS});
    cr_assert(line.glyph_count == 1 && channel.warning_count == 1);
    cr_assert(strstr(messages.text, "left out U+10FABC"));
}

Test(font, an_embedded_font_hides_an_installed_one) {
    mdsi_input file;
    if (mdsi_input_from_file("/usr/share/fonts/truetype/dejavu/DejaVuSans-Bold.ttf", 1 << 24, &file,
                             NULL) != MDS_OK) {
        cr_skip_test("DejaVu is not where Debian has it");
    }
    cr_assert(mdsi_fonts_embed(fonts, &(mdsi_font){SANS}, "wOF2 and so on", 14, 3) == MDS_OK);
    cr_assert(strstr(messages.text, "embedded font 'DejaVu Sans', which is WOFF"));
    cr_assert(mdsi_fonts_embed(fonts, &(mdsi_font){SANS}, file.bytes, file.size, 3) == MDS_OK);
    mdsi_input_free(&file);
    assert_near(shape("H", (mdsi_font){SANS}), 1714, 0);
    shape("H", (mdsi_font){SANS, .slant = MDSI_ITALIC});
    assert_near(line.glyphs[0].outline->box.max.x * 2048, 1526 + 0.2 * 1493, 1e-9);
}
