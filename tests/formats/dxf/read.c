#include "tests/formats/dxf/checks.h"

#include <stdio.h>

Test(dxf_read, an_arc_runs_counter_clockwise_about_its_normal) {
    assert_box(ENTITIES("0=ARC 10=5 20=0 40=2 50=270 51=90"), 5, -2, 7, 2);
    assert_box(ENTITIES("0=ARC 10=5 20=0 40=2 50=270 51=90 230=-1"), -7, -2, -5, 2);
    assert_one_curve(ENTITIES("0=ARC 40=1 50=-90 51=270"), 2 * MDSI_PI, true);
}

Test(dxf_read, a_turn_printed_with_six_digits_is_whole) {
    assert_one_curve(ENTITIES("0=ELLIPSE 11=2 21=0 40=1 41=0 42=6.28318"), 4 * MDSI_PI, true);
}

Test(dxf_read, the_last_bulge_counts_only_when_closed) {
    assert_one_curve(ENTITIES("0=LWPOLYLINE 70=0 10=0 20=0 10=2 20=0 42=1"), 2, false);
    assert_one_curve(ENTITIES("0=LWPOLYLINE 70=1 10=0 20=0 10=2 20=0 42=1"), 2 + MDSI_PI, true);
    assert_box(ENTITIES("0=LWPOLYLINE 70=1 10=0 20=0 10=2 20=0 42=1"), 0, 0, 2, 1);
}

Test(dxf_read, a_polyline_leaves_out_its_spline_frame_and_repeated_vertices) {
    assert_one_curve(ENTITIES("0=POLYLINE 70=4 0=VERTEX 10=9 20=9 70=16 0=VERTEX 10=0 20=0 70=8 "
                              "0=VERTEX 10=0 20=0 0=VERTEX 10=3 20=4 70=8 0=SEQEND"),
                     5, false);
}

Test(dxf_read, braces_embedded_objects_comments_and_extended_data_are_passed_over) {
    assert_one_curve("999=hello " ENTITIES("0=LWPOLYLINE 102={APP 10=9 102=} 10=0 20=0 999=x 10=3 "
                                           "20=4 101=Embedded 10=7 20=7 1001=APP 1010=8"),
                     5, false);
}

/* A uniform cubic passes through (P[i-1] + 4 P[i] + P[i+1]) / 6. */
Test(dxf_read, the_short_periodic_forms_give_one_closed_curve) {
    const char *const forms[] = {
        ENTITIES("0=SPLINE 70=3 71=3 40=0 40=1 40=2 40=3 40=4 " SQUARE),
        ENTITIES("0=SPLINE 70=3 71=3 40=0 40=1 40=2 40=3 40=4 " SQUARE "10=0 20=0"),
        ENTITIES("0=SPLINE 70=1 71=3 " SQUARE)};
    for (size_t i = 0; i < MDSI_COUNT(forms); i++) {
        mds_document *document = read_dxf(forms[i], NULL);
        cr_assert(document->curves.items[0]->closed);
        assert_at(point_at(document->curves.items[0], 0), 5, 1, 0);
        assert_at(point_at(document->curves.items[0], 3), 1, 1, 0);
        mds_document_free(document);
    }
}

Test(dxf_read, a_closed_flag_never_overrules_the_knots) {
    message_log log;
    const mds_options options = logging_options(&log);
    mds_document *document = read_dxf(
        ENTITIES("0=SPLINE 70=11 40=0 40=0 40=0 40=0 40=1 40=1 40=1 40=1 " SQUARE), &options);
    cr_assert_not(document->curves.items[0]->closed);
    assert_at(point_at(document->curves.items[0], 0.5), 4.5, 3, 0);
    cr_assert(strstr(log.text, "warning: a spline is marked closed, but its ends are 6 apart"));
    mds_document_free(document);
}

/* By symmetry the natural spline's slope in y is 0 at the top, and 1.5 * 4 / 5 at the start. */
Test(dxf_read, fit_points_give_the_natural_cubic_on_chord_lengths) {
    mds_document *document =
        read_dxf(ENTITIES("0=SPLINE 71=5 12=0 22=0 11=0 21=0 11=3 21=4 11=3 21=4 11=6 21=0"), NULL);
    assert_at(point_at(document->curves.items[0], 5), 3, 4, 0);
    assert_at(point_at(document->curves.items[0], 2.5), 1.5, 2.75, 0);
    mds_document_free(document);
}

/* Through a square's corners, the periodic cubic bulges by 3/16 of a side. */
Test(dxf_read, closed_fit_points_are_smooth_at_the_seam) {
    assert_box(ENTITIES("0=SPLINE 70=1 11=0 21=0 11=16 21=0 11=16 21=16 11=0 21=16"), -3, -3, 19,
               19);
}

Test(dxf_read, a_gap_at_a_full_knot_splits_a_spline) {
    mds_document *document =
        read_dxf(ENTITIES("0=SPLINE 71=1 40=0 40=0 40=1 40=1 40=2 40=2 " SQUARE), NULL);
    cr_assert_eq(document->curves.count, 2);
    assert_at(mdsi_curve_start(document->curves.items[1]), 6, 6, 0);
    mds_document_free(document);
}

Test(dxf_read, an_array_turns_with_its_block_but_is_not_scaled) {
    assert_box(SECTION("BLOCKS", "0=BLOCK 2=b 10=1 " LINE "0=ENDBLK")
                   ENTITIES("0=INSERT 2=B 10=10 20=20 41=-3 50=90 70=2 71=3 44=7 45=2"),
               6, 20, 10, 30);
}

Test(dxf_read, layer_zero_and_by_block_take_after_the_insert) {
    mds_document *document = read_dxf(
        SECTION("TABLES", "0=LAYER 2=Outer 62=1 0=LAYER 2=Own 62=3")
            SECTION("BLOCKS", "0=BLOCK 2=Pin 0=CIRCLE 8=0 40=1 0=CIRCLE 8=own 40=2 "
                              "0=CIRCLE 8=own 62=0 40=3 0=CIRCLE 62=1 420=66051 40=4 0=ENDBLK")
                ENTITIES("0=INSERT 8=OUTER 62=5 2=pin"),
        NULL);
    const char *const layers[] = {"Outer", "Own", "Own", "Outer"};
    const uint32_t colors[] = {0xFF0000, 0x00FF00, 0x0000FF, 0x010203};
    for (size_t i = 0; i < 4; i++) {
        cr_assert_str_eq(document->shapes[i].style.layer, layers[i]);
        cr_assert_str_eq(document->shapes[i].style.name, "Pin");
        cr_assert_eq(document->shapes[i].style.stroke, MDS_RGB(colors[i]));
    }
    mds_document_free(document);
}

Test(dxf_read, what_is_hidden_or_no_curve_is_counted) {
    const char *groups = SECTION("TABLES", "0=LAYER 2=off 62=-1 0=LAYER 2=ice 70=1")
        SECTION("BLOCKS", "0=BLOCK 2=b 0=CIRCLE 8=on 40=1 0=CIRCLE 40=2 0=ENDBLK")
            ENTITIES("0=INSERT 2=b 8=off 0=INSERT 2=b 8=ice 0=CIRCLE 60=1 40=3 0=TEXT 0=TEXT "
                     "0=CIRCLE 67=1 40=4 0=INSERT 2=gone");
    message_log log;
    mds_options options = logging_options(&log);
    mds_document *document = read_dxf(groups, &options);
    cr_assert_eq(document->curves.count, 1);
    cr_assert(strstr(log.text,
                     "left out 1 on a layer that is off, 1 on a frozen layer, 1 invisible, "
                     "2 TEXT, 1 INSERT of a missing block, 1 in paper space"));
    mds_document_free(document);
    options.hidden = true;
    document = read_dxf(groups, &options);
    cr_assert_eq(document->curves.count, 5);
    mds_document_free(document);
}

Test(dxf_read, paper_space_stands_in_for_an_empty_model) {
    assert_box(ENTITIES("0=CIRCLE 67=1 40=4"), -4, -4, 4, 4);
}

#define HATCH \
    "0=HATCH 8=fill 70=1 91=2 92=2 72=0 73=1 93=4 " SQUARE \
    "97=0 92=0 93=1 72=2 10=3 20=3 40=1 50=0 51=360 73=1 97=0 75=0 98=1 10=1 20=1 "

Test(dxf_read, a_solid_hatch_is_one_filled_shape) {
    mds_document *document = read_dxf(ENTITIES(HATCH), NULL);
    cr_assert(document->shape_count == 1 && document->curves.count == 2);
    cr_assert(document->curves.items[0]->closed && document->curves.items[1]->closed);
    cr_assert_eq(document->shapes[0].style.fill, MDS_RGB(0));
    cr_assert_eq(document->shapes[0].style.fill_rule, MDS_FILL_EVENODD);
    mds_document_free(document);
}

Test(dxf_read, a_hatch_gives_only_the_loops_that_nothing_else_draws) {
    const char *const files[] = {
        ENTITIES(HATCH "0=CIRCLE 10=3 20=3 40=1.01"), ENTITIES(HATCH "0=CIRCLE 10=3 20=3 40=1"),
        ENTITIES(HATCH "0=CIRCLE 10=3 20=3 40=1 0=LWPOLYLINE 10=-5 20=0 " SQUARE "10=0 20=-5")};
    const size_t curves[] = {3, 2, 2};
    for (size_t i = 0; i < MDSI_COUNT(files); i++) {
        mds_document *document = read_dxf(files[i], NULL);
        cr_assert_eq(document->curves.count, curves[i]);
        cr_assert_eq(document->layers.count, i < 2 ? 1 : 0);
        cr_assert_eq(document->shapes[0].style.fill != 0, i == 0);
        mds_document_free(document);
    }
}

Test(dxf_read, a_clockwise_hatch_edge_measures_its_angles_clockwise) {
    assert_box(ENTITIES("0=HATCH 92=0 72=2 10=0 20=0 40=2 50=0 51=90 73=0"), 0, -2, 2, 0);
    const double reach = 2 / sqrt(5);
    assert_box(ENTITIES("0=HATCH 92=0 72=3 10=0 20=0 11=2 21=0 40=0.5 50=0 51=45 73=0"), reach,
               -reach, 2, 0);
}

Test(dxf_read, units_become_ours_or_are_said_to_be_missing) {
    message_log log;
    const mds_options options = logging_options(&log);
    mds_document *yards = read_dxf(SECTION("HEADER", "9=$INSUNITS 70=10") ENTITIES(LINE), &options);
    cr_assert_eq(yards->unit, MDS_UNIT_MM);
    assert_at(mdsi_curve_end(yards->curves.items[0]), 914.4, 0, 0);
    cr_assert_str_empty(log.text);
    mds_document *bare = read_dxf(ENTITIES(LINE), &options);
    cr_assert_eq(bare->unit, MDS_UNIT_NONE);
    cr_assert(strstr(log.text, "note: no unit in $INSUNITS"));
    mds_document_free(yards);
    mds_document_free(bare);
}

Test(dxf_read, names_are_decoded_before_their_escapes) {
    const char *const cases[][4] = {{"AC1015", "ANSI_932", "\x95\\U+0041", "表U+0041"},
                                    {"AC1009", "dos850", "\x94", "ö"},
                                    {"AC1015", "UNDEFINED", "\xF6\\U+0416", "öЖ"},
                                    {"AC1015", "ANSI_1252", "\\U+D83D\\U+DE00^~a", "😀^a"},
                                    {"AC1021", "ANSI_1251", "Ж", "Ж"}};
    for (size_t i = 0; i < MDSI_COUNT(cases); i++) {
        char groups[300];
        (void)snprintf(groups, sizeof groups,
                       SECTION("HEADER", "9=$ACADVER 1=%s 9=$DWGCODEPAGE 3=%s")
                           ENTITIES(LINE "8=%s"),
                       cases[i][0], cases[i][1], cases[i][2]);
        mds_document *document = read_dxf(groups, NULL);
        cr_assert_str_eq(mds_document_layer(document, 0), cases[i][3]);
        mds_document_free(document);
    }
}

Test(dxf_read, faults_are_named) {
    assert_refused("0=SECTION 2=ENTITIES " LINE, MDS_ERROR_INPUT, "truncated");
    assert_refused(ENTITIES("0=TEXT 0=LINE"), MDS_ERROR_INPUT, "no curves");
    assert_refused(ENTITIES("0=LINE ten=1"), MDS_ERROR_INPUT, "\"ten\" stands where a group code");
    assert_refused(ENTITIES("0=LINE 10=nan"), MDS_ERROR_INPUT, "finite number");
    assert_refused(ENTITIES("0=ARC 40=1e999"), MDS_ERROR_INPUT, "finite number");
    assert_refused(ENTITIES("0=SPLINE 71=3 40=0 40=1 " SQUARE), MDS_ERROR_INPUT, "needs 8");
    assert_refused(ENTITIES("0=SPLINE 41=1 " SQUARE), MDS_ERROR_INPUT, "1 weights for 4 points");
    assert_refused(ENTITIES("0=SPLINE 71=2000000000 " SQUARE), MDS_ERROR_LIMIT, "limit is 32");
    assert_refused(ENTITIES("0=HATCH 92=0 72=7"), MDS_ERROR_INPUT, "edge of type 7");
    assert_refused("AutoCAD~Binary~DXF\r\n\x1A", MDS_ERROR_INPUT, "truncated");
    mds_document *document = NULL;
    assert_fails(mds_read_memory("AC1032\0\0\0\0\0\1", 12, NULL, &document, &error),
                 MDS_ERROR_UNSUPPORTED, "DWG");
    mds_error error;
    cr_assert_neq(try_dxf(ENTITIES("0=LINE 10=0 20=1.000,5"), NULL, &document, &error), MDS_OK);
    cr_assert(error.line == 10 && strstr(error.message, "LINE has \"1.000,5\""));
}

Test(dxf_read, counts_are_not_believed) {
    assert_one_curve(ENTITIES("0=LWPOLYLINE 90=2000000000 70=1 " SQUARE), 24, true);
    assert_one_curve(ENTITIES("0=HATCH 91=2000000000 92=2 93=2000000000 " SQUARE), 24, true);
    assert_one_curve(ENTITIES("0=SPLINE 71=1 72=1e18 73=-5 74=1e18 " SQUARE), 18, false);
}

/* Block 0 holds `leaf`, and each later one inserts the one before it `fan` times. */
static mds_status try_tower(int height, int fan, const char *leaf, mds_error *error) {
    static char groups[100000];
    int length = sprintf(groups, "0=SECTION 2=BLOCKS 0=BLOCK 2=0 %s ", leaf);
    for (int level = 1; level < height; level++) {
        length += sprintf(groups + length, "0=ENDBLK 0=BLOCK 2=%d ", level);
        for (int i = 0; i < fan; i++) {
            length += sprintf(groups + length, "0=INSERT 2=%d ", level - 1);
        }
    }
    /* The lower half is drawn first, so that its depth must be remembered. */
    (void)sprintf(groups + length, "0=ENDBLK 0=ENDSEC " ENTITIES("0=INSERT 2=%d 0=INSERT 2=%d"),
                  height / 2, height - 1);
    mds_document *document = NULL;
    const mds_status status = try_dxf(groups, NULL, &document, error);
    mds_document_free(document);
    return status;
}

Test(dxf_read, blocks_that_multiply_nest_or_cycle_are_refused) {
    assert_ok(try_tower(256, 1, LINE, &error));
    assert_fails(try_tower(257, 1, LINE, &error), MDS_ERROR_LIMIT, "limit of 256");
    assert_fails(try_tower(2000, 1, LINE, &error), MDS_ERROR_LIMIT, "limit of 256");
    assert_fails(try_tower(200, 10, LINE, &error), MDS_ERROR_LIMIT, "limit of 50000000");
    assert_fails(try_tower(8, 10, LINE, &error), MDS_ERROR_LIMIT, "--max-points");
    assert_fails(try_tower(200, 10, "0=TEXT", &error), MDS_ERROR_INPUT, "no curves");
    assert_fails(try_tower(3, 1, "0=INSERT 2=2", &error), MDS_ERROR_INPUT, "cycle");
    assert_refused(SECTION("BLOCKS", "0=BLOCK 2=b " LINE "0=ENDBLK")
                       ENTITIES("0=INSERT 2=b 70=1e30 71=32767 44=1 45=1"),
                   MDS_ERROR_LIMIT, "limit of 50000000");
}

Test(dxf_read, a_name_past_the_formats_own_limit_is_refused) {
    char groups[3200];
    (void)snprintf(groups, sizeof groups, ENTITIES(LINE "8=%03000d"), 1);
    assert_refused(groups, MDS_ERROR_LIMIT, "limit of 2049 bytes");
}
