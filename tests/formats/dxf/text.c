/* In DejaVu Sans, as fontTools reads it, an H is 1493 units high, has ink from 201 to 1339 and
 * advances by 1540; a space advances by 651, and a p reaches down to -426. The texts are 1493 high.
 */
#include "formats/font/font.h"
#include "tests/formats/dxf/checks.h"

#define TABLES \
    SECTION("TABLES", "0=STYLE 2=Standard 3=C:\\Fonts\\DejaVuSans.ttf " \
                      "0=STYLE 2=bold 41=2 1001=ACAD 1000=DejaVu~Sans 1071=33554466 " \
                      "0=STYLE 2=stick 3=romans.shx 0=LAYER 2=ice 70=1")
#define TEXT(groups) TABLES ENTITIES("0=TEXT 40=1493 " groups)
#define MTEXT(groups) TABLES ENTITIES("0=MTEXT 40=1493 " groups)
#define PITCH (1493 * 5.0 / 3)

static message_log messages;
static mds_options options;

static void start(void) {
    if (!mdsi_fonts_available()) {
        cr_skip_test("built without fonts");
    }
    options = logging_options(&messages);
    options.expand = MDS_EXPAND_TEXT;
}

TestSuite(dxf_text, .init = start);

static void assert_ink(const char *groups, double left, double bottom, double right, double top) {
    mds_document *document = read_dxf(groups, &options);
    const mdsi_box box = mdsi_document_bounds(document);
    cr_assert(mdsi_distance(box.min, (mdsi_vec){left, bottom, 0}) < 1e-6 &&
                  mdsi_distance(box.max, (mdsi_vec){right, top, 0}) < 1e-6,
              "%s: %g %g to %g %g", groups + strlen(TABLES), box.min.x, box.min.y, box.max.x,
              box.max.y);
    cr_assert(!strstr(messages.text, "warning"), "%s", messages.text);
    mds_document_free(document);
}

static void assert_says(const char *groups, const char *name) {
    mds_document *document = read_dxf(groups, &options);
    cr_assert_str_eq(document->shapes[0].style.name, name);
    mds_document_free(document);
}

Test(dxf_text, a_text_is_one_filled_shape_named_after_it) {
    mds_document *document = read_dxf(TEXT("8=sign 62=1 1=HO~B"), &options);
    const mdsi_shape *shape = document->shapes;
    cr_assert(document->shape_count == 1 && shape->curve_count == 6);
    cr_assert(shape->style.fill == MDS_RGB(0xFF0000) && !shape->style.stroke);
    cr_assert(shape->staging.role == MDSI_ROLE_TEXT && !shape->style.fill_rule);
    cr_assert_str_eq(shape->style.name, "HO B");
    cr_assert_str_eq(shape->style.layer, "sign");
    mds_document_free(document);
}

Test(dxf_text, height_width_slant_turn_and_mirrors) {
    assert_ink(TEXT("10=1000 20=7 1=~H"), 1852, 7, 2990, 1500);
    assert_ink(TEXT("41=2 1=H"), 402, 0, 2678, 1493);
    assert_ink(TEXT("51=45 1=H"), 201, 0, 1339 + 1493, 1493);
    assert_ink(TEXT("50=90 1=H"), -1493, 201, 0, 1339);
    assert_ink(TEXT("71=6 1=H"), -1339, -1493, -201, 0);
    assert_ink(TEXT("10=1 230=-1 1=H"), -1340, 0, -202, 1493);
}

Test(dxf_text, the_second_point_holds_a_text_that_is_not_flush_left) {
    assert_ink(TEXT("10=9 11=0 72=1 73=3 1=H~~"), -569, -1493, 569, 0);
    assert_ink(TEXT("10=9 11=0 72=2 73=1 1=H"), -1339, 426, -201, 1919);
    assert_ink(TEXT("10=9 11=0 72=4 1=H"), -569, -746.5, 569, 746.5);
    assert_ink(TEXT("11=9 1=H"), 201, 0, 1339, 1493);
    assert_ink(TEXT("11=0 21=3080 72=3 1=H"), -2986, 402, 0, 2678);
    assert_ink(TEXT("11=3080 72=5 1=H"), 402, 0, 2678, 1493);
}

Test(dxf_text, lines_are_broken_spaced_and_attached) {
    assert_ink(MTEXT("1=H\\PHH"), 201, -1493 - PITCH, 2879, 0);
    assert_ink(MTEXT("71=9 44=2 1=H^J\\PHH"), -2879, 0, -201, 1493 + 4 * PITCH);
    assert_ink(MTEXT("71=5 41=4000 3=H~H~ 1=H"), -1664.5, -(1493 + PITCH) / 2, 1664.5,
               (1493 + PITCH) / 2);
    assert_ink(MTEXT("41=10 1=H\\U+00A0H"), 201, -1493, 3530, 0);
    assert_ink(MTEXT("41=9000 1=\\pxqr;H"), 9000 - 1339, -1493, 9000 - 201, 0);
    assert_ink(MTEXT("50=180 11=0 21=1 1=^IH"), 0, 4 * 1493 + 201, 1493, 4 * 1493 + 1339);
}

Test(dxf_text, formats_hold_within_their_braces) {
    assert_ink(MTEXT("71=7 1={\\H2x;H}H"), 402, 0, 3080 + 1339, 2986);
    assert_ink(MTEXT("71=7 1={\\fDejaVu~Sans|b1|i0|c0;H}"), 188, 0, 1526, 1493);
    assert_ink(MTEXT("71=7 7=BOLD 1=H"), 376, 0, 3052, 1493);
    assert_ink(MTEXT("71=7 1=\\LH\\lH"), 0, -0.23 * 1493, 2879, 1493);
    assert_ink(MTEXT("71=7 1=\\SH/HH;"), 0, 0, 3080, 2.4 * 1493);
}

Test(dxf_text, codes_never_show_as_letters) {
    assert_says(TEXT("1=%%c5%%P1%%d~%%u50%%%%%U~%%065\\U+0416~\\P{%}"), "Ø5±1° 50% AЖ \\P{%}");
    assert_says(
        MTEXT("1=\\A1;{\\C1;\\c255;\\W.8;\\Q15;\\T1.1;\\H2.5a}\\pxi-3,l3,t3;\\Kb\\k\\P\\{\\\\\\}"),
        "ab {\\}");
    assert_says(MTEXT("1=1\\S1#2;~\\S+1^~-2;\\S3\\/4/5;\\M+1838F"), "11/2 +1 -2 3/4/5 ワ");
    assert_says(MTEXT("3=\xC3 3=\xA9\\ 1=Oa}}\\"), "éa\\");
}

static void assert_color(const char *groups, uint32_t rgb, const char *warning) {
    start();
    mds_document *document = read_dxf(groups, &options);
    cr_assert_eq(document->shapes[0].style.fill, MDS_RGB(rgb), "%s", groups + strlen(TABLES));
    cr_assert(warning ? strstr(messages.text, warning) != NULL : !strstr(messages.text, "warning"),
              "%s", messages.text);
    mds_document_free(document);
}

Test(dxf_text, a_colour_code_colours_a_whole_text_and_other_paint_is_counted) {
    assert_color(MTEXT("62=1 1={\\C3;H}~{\\C3;H}"), 0x00FF00, NULL);
    assert_color(MTEXT("1=\\c66051;H"), 0x030201, NULL);
    assert_color(MTEXT("62=1 1=\\C256;H"), 0x000000, NULL);
    assert_color(MTEXT("62=1 90=3 1=H\\C1;H"), 0xFF0000, NULL);
    assert_color(MTEXT("62=1 1=H\\C5;H"), 0xFF0000, "warning: left out 1 MTEXT change of colour");
    assert_color(MTEXT("90=17 1=H"), 0x000000, "left out 1 MTEXT frame, 1 MTEXT background");
}

Test(dxf_text, an_shx_font_is_replaced_and_named) {
    options.font = "DejaVuSans-Bold";
    mds_document *document = read_dxf(TEXT("7=stick 1=H"), &options);
    assert_near(mdsi_document_bounds(document).max.x, 1526, 1e-6);
    cr_assert(strstr(messages.text, "warning: the font 'romans.shx' has no outlines"));
    mds_document_free(document);
}

#define TAG \
    TABLES SECTION("BLOCKS", "0=BLOCK 2=tag 0=ATTDEF 40=1 1=no 0=ATTDEF 70=2 40=1 1=I 0=ENDBLK")

Test(dxf_text, attributes_belong_to_their_insert) {
    mds_document *document = read_dxf(
        TAG ENTITIES("0=INSERT 2=tag 8=a 62=3 0=ATTRIB 62=0 40=1 1=H 0=ATTRIB 70=1 1=X 0=SEQEND "
                     "0=INSERT 2=tag 8=ice 0=ATTRIB 8=a 1=X 0=SEQEND"),
        &options);
    cr_assert_eq(document->shape_count, 2);
    cr_assert_str_eq(document->shapes[1].style.layer, "a");
    cr_assert_str_eq(document->shapes[1].style.name, "tag");
    cr_assert_eq(document->shapes[1].style.fill, MDS_RGB(0x00FF00));
    cr_assert(strstr(messages.text, "1 invisible, 2 on a frozen layer"), "%s", messages.text);
    mds_document_free(document);
}

Test(dxf_text, an_attribute_has_its_own_alignment_code_and_may_hold_several_lines) {
    assert_ink(TABLES ENTITIES("0=ATTRIB 40=1493 11=0 73=1 74=3 1=H"), 201, -1493, 1339, 0);
    assert_ink(TABLES ENTITIES("0=ATTRIB 1=x 101=Embedded~Object 40=1493 71=7 1=H\\PH"), 201, 0,
               1339, 1493 + PITCH);
}

#define DIMENSION \
    TABLES SECTION("BLOCKS", "0=BLOCK 2=*D1 " LINE "0=POINT 8=DEFPOINTS 0=SOLID 11=-5 12=0 22=-5 " \
                             "0=MTEXT 40=1493 71=7 1=H 0=ENDBLK") \
        ENTITIES(LINE "0=DIMENSION 2=*D1 10=70 20=80 50=30 41=9")

Test(dxf_text, a_dimension_is_drawn_from_its_block_only_when_text_is) {
    assert_ink(DIMENSION, -5, -5, 1339, 1493);
    assert_read(DIMENSION, 1, 1, "left out 1 DIMENSION: only curves are read; --expand text");
}

Test(dxf_text, the_limit_on_points_holds_in_blocks_too) {
    options.max_control_points = 30;
    mds_document *document = NULL;
    assert_fails(try_dxf(TABLES SECTION("BLOCKS", "0=BLOCK 2=b 0=TEXT 1=HH 0=TEXT 1=HH 0=ENDBLK")
                             ENTITIES("0=INSERT 2=b"),
                         &options, &document, &error),
                 MDS_ERROR_LIMIT, "--max-points");
}
