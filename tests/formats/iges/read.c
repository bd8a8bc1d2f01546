#include "tests/support/cad.h"

#define LINE "110,0,0,0,3,4,0;\n"

static mds_document *read_entities(const char *entities) {
    return cad_read(iges_file(NULL, entities), NULL);
}

static void refuse(const char *entities, mds_status status, const char *message) {
    cad_refuse(iges_file(NULL, entities), status, 0, message);
}

Test(iges_read, an_arc_runs_counter_clockwise_and_is_whole_if_its_ends_meet) {
    mds_document *document = read_entities("100,5,1,1,1,3,3,1;\n100,0,0,0,2,0,2,0;");
    assert_course(document, 0, AT(1, 3, 5), AT(3, 1, 5), 3 * MDSI_PI);
    assert_course(document, 1, AT(2, 0, 0), AT(2, 0, 0), 4 * MDSI_PI);
    cr_assert(mds_curve_is_closed(mds_document_curve(document, 1)));
    mds_document_free(document);
}

Test(iges_read, a_conic_keeps_to_its_equation) {
    static const double cases[][10] = {{5, -6, 5, -4, -4, -4, 0.5, -0.5, 2.5, 1.5},
                                       {1, 0, 0, 0, -4, 0, -4, 4, 2, 1},
                                       {0, 1, 0, 0, 0, -6, -1, -6, -6, -1},
                                       {1, 2, 1, 1, -1, 0, 0, 1, -3, 1}};
    for (size_t i = 0; i < MDSI_COUNT(cases); i++) {
        const double *k = cases[i];
        cad_text text = {0};
        cad_append(&text, "104,%g,%g,%g,%g,%g,%g,0,%g,%g,%g,%g;", k[0], k[1], k[2], k[3], k[4],
                   k[5], k[6], k[7], k[8], k[9]);
        mds_document *document = read_entities(text.bytes);
        const mds_curve *curve = mds_document_curve(document, 0);
        for (int step = 0; step <= 16; step++) {
            const mdsi_vec p = point_at(curve, (double)curve->space.piece_count * step / 16);
            assert_near((k[0] * p.x + k[1] * p.y + k[3]) * p.x + (k[2] * p.y + k[4]) * p.y, -k[5],
                        1e-12);
        }
        assert_course(document, 0, AT(k[6], k[7], 0), AT(k[8], k[9], 0), 0);
        mds_document_free(document);
        free(text.bytes);
    }
}

Test(iges_read, copious_data_has_three_layouts_and_may_repeat_points) {
    mds_document *document = read_entities("f11 106,1,3,7,0,0,0,0,3,4;\nf12 106,2,2,0,0,0,1,2,2;\n"
                                           "f13 106,3,2,0,0,0,9,9,9,0,3,4,9,9,9;\n"
                                           "f63 106,1,3,0,0,0,3,0,3,4;");
    assert_course(document, 0, AT(0, 0, 7), AT(3, 4, 7), 5);
    assert_course(document, 1, AT(0, 0, 0), AT(1, 2, 2), 3);
    assert_course(document, 2, AT(0, 0, 0), AT(0, 3, 4), 5);
    assert_course(document, 3, AT(0, 0, 0), AT(0, 0, 0), 12);
    mds_document_free(document);
}

Test(iges_read, a_piecewise_cubic_is_not_normalised) {
    mds_document *document = read_entities("112,3,1,2,1,5,7,0,1,0,0,0,0,0,1,0,0,0,0;");
    assert_course(document, 0, AT(0, 0, 0), AT(2, 8, 0), 0);
    assert_near(point_at(mds_document_curve(document, 0), 1.5).y, 1.5 * 1.5 * 1.5, 1e-14);
    mds_document_free(document);
}

Test(iges_read, a_bspline_is_cut_to_its_range_and_split_at_a_gap) {
    mds_document *document =
        read_entities("126,1,1,0,0,1,0,0,0,4,4,1,1,0,0,0,8,0,0,1,3;\n"
                      "126,3,1,0,0,1,0,0,0,1,1,2,2,1,1,1,1,0,0,0,1,0,0,1,5,0,3,5,0,0,2,0,0,1;");
    assert_course(document, 0, AT(2, 0, 0), AT(6, 0, 0), 4);
    assert_course(document, 1, AT(0, 0, 0), AT(1, 0, 0), 1);
    assert_course(document, 2, AT(1, 5, 0), AT(3, 5, 0), 2);
    mds_document_free(document);
}

Test(iges_read, matrices_apply_from_the_member_outward) {
    mds_document *document = read_entities("m3 124,0,-1,0,0,1,0,0,0,0,0,1,0;\n"
                                           "124,1,0,0,10,0,1,0,0,0,0,1,0;\n"
                                           "124,1,0,0,0,0,-1,0,0,0,0,-1,1;\n"
                                           "m1 s10000 " LINE "m5 102,1,7;");
    cr_assert_eq(mds_document_curve_count(document), 1);
    assert_course(document, 0, AT(10, 0, 1), AT(6, -3, 1), 5);
    mds_document_free(document);
}

Test(iges_read, a_composite_turns_its_members_and_closes_rounding_gaps) {
    mds_document *document = read_entities("110,4,0,0,0,0,0;\n110,4,3,0,4.0000004,0,0;\n"
                                           "116,4,3,0;\n110,4,3,0,0,0.0000004,0;\n102,4,1,3,5,7;");
    cr_assert_eq(mds_document_curve_count(document), 1);
    cr_assert(mds_curve_is_closed(mds_document_curve(document, 0)));
    assert_near(mds_curve_length(mds_document_curve(document, 0)), 12, 1e-6);
    mds_document_free(document);
}

Test(iges_read, a_real_gap_in_a_composite_is_not_bridged) {
    mds_document *document = read_entities(LINE "110,3,5,0,9,5,0;\n102,2,1,3;");
    assert_course(document, 0, AT(0, 0, 0), AT(3, 4, 0), 5);
    assert_course(document, 1, AT(3, 5, 0), AT(9, 5, 0), 6);
    mds_document_free(document);
}

Test(iges_read, subfigures_nest_and_are_drawn_only_by_instances) {
    mds_document *document = read_entities(LINE "308,0,3Hpin,1,1;\n408,3,1,0,0,2;\n"
                                                "308,1,4Hpair,1,5;\n408,7,0,10;\n408,7,0,20,0,3;");
    cr_assert_eq(mds_document_curve_count(document), 2);
    assert_course(document, 0, AT(1, 10, 0), AT(7, 18, 0), 10);
    assert_course(document, 1, AT(3, 20, 0), AT(21, 44, 0), 30);
    cr_assert_str_eq(mds_document_shape_style(document, 0)->name, "pair");
    mds_document_free(document);
}

Test(iges_read, the_fixture_has_its_names_levels_and_colours) {
    mds_document *document = read_path("fixtures/iges/entities.igs", NULL);
    const mds_style *tab = mds_document_shape_style(document, 0);
    cr_assert_str_eq(tab->name, "tab");
    cr_assert_str_eq(tab->layer, "4");
    cr_assert_eq(tab->stroke, MDS_RGB(0xFF0000));
    cr_assert_str_eq(mds_document_shape_style(document, 1)->name, "CONICS");
    cr_assert_eq(mds_document_shape_style(document, 1)->stroke, MDS_RGB(0x336699));
    mds_document_free(document);
}

Test(iges_read, trimmed_faces_give_a_shared_edge_once_and_no_parameter_curve) {
    message_log log;
    mds_document *document =
        cad_read(iges_file(NULL, "s10000 128;\n110,0,0,0,1,1,0;\n" LINE "110,3,4,0,0,0,0;\n"
                                 "142,0,1,3,5,0;\n144,1,1,0,9;\n141,1,0,1,1,7,1,1,3;\n"
                                 "143,1,1,1,13;\ns500 110,7,7,0,8,8,0;"),
                 &log);
    cr_assert_eq(mds_document_curve_count(document), 1);
    assert_course(document, 0, AT(0, 0, 0), AT(3, 4, 0), 5);
    cr_assert(strstr(log.text, "1 trimmed surface (144), 1 trimmed surface (143)"), "%s", log.text);
    mds_document_free(document);
}

Test(iges_read, a_solid_gives_its_edge_list_once) {
    message_log log;
    mds_document *document = cad_read(
        iges_file(NULL, LINE "100,0,0,0,2,0,2,0;\n110,5,5,0,6,6,0;\n502,1,0,0,0;\n"
                             "504,2,1,7,1,7,1,3,7,1,7,1;\n508,1,0,9,1,1,1,0,5;\n508,1,0,9,2,0,0;\n"
                             "190;\n510,15,2,1,11,13;\n514,1,17,1;\n186,19,1,0;"),
        &log);
    cr_assert_eq(mds_document_curve_count(document), 2);
    assert_course(document, 1, AT(2, 0, 0), AT(2, 0, 0), 4 * MDSI_PI);
    mds_document_free(document);
}

Test(iges_read, what_is_skipped_is_counted_and_hidden_curves_are_read_on_request) {
    const char *entities =
        LINE "116,0,0,0;\n116,1,0,0;\n212;\nf1 " LINE "s1000000 110,9,9,0,9,8,0;";
    message_log log;
    mds_document_free(cad_read(iges_file(NULL, entities), &log));
    cr_assert(strstr(log.text, "2 point (116), 1 annotation (212), 1 unbounded line (110), 1 hid"),
              "%s", log.text);
    char *text = iges_file(NULL, entities);
    mds_document *document = read_text(text, &(mds_options){sizeof(mds_options), .hidden = true});
    assert_course(document, 1, AT(9, 9, 0), AT(9, 8, 0), 1);
    mds_document_free(document);
    free(text);
}

Test(iges_read, a_group_of_any_status_keeps_its_members_and_a_generator_is_counted) {
    message_log log;
    mds_document *document = cad_read(
        iges_file(NULL, "s20000 " LINE "f7 s1010200 402,1,1;\ns10000 " LINE "122,5,0,0,1;"), &log);
    cr_assert_eq(mds_document_curve_count(document), 1);
    cr_assert(strstr(log.text, "1 curve that defines another entity"), "%s", log.text);
    mds_document_free(document);
}

Test(iges_read, dependent_curves_that_nothing_refers_to_are_read) {
    mds_document *document =
        read_entities("s10000 100,0,0,0,2,0,2,0;\ns10000 " LINE "s10000 110,3,4,0,3,0,0;\n"
                      "s30000 102,2,3,5;\ns10500 " LINE);
    cr_assert_eq(mds_document_curve_count(document), 2);
    assert_course(document, 0, AT(2, 0, 0), AT(2, 0, 0), 4 * MDSI_PI);
    assert_course(document, 1, AT(0, 0, 0), AT(3, 0, 0), 9);
    mds_document_free(document);
}

/* A quarter of a cylinder of radius 2 and height 5, before its ranges. */
#define WALL \
    "128,2,1,2,1,0,0,0,0,0,0,0,0,1,1,1,0,0,1,1,1,1,2,1,1,2,2,0,0,2,2,0,0,2,0,2,0,5,2,2,5,0,2,5,"

Test(iges_read, a_surface_that_nothing_bounds_gives_its_border) {
    message_log log;
    mds_document *document = cad_read(iges_file(NULL, WALL "0,1,0.2,0.6;"), &log);
    cr_assert_eq(mds_document_curve_count(document), 4);
    assert_course(document, 0, AT(2, 0, 1), AT(0, 2, 1), MDSI_PI);
    assert_course(document, 1, AT(0, 2, 1), AT(0, 2, 3), 2);
    assert_course(document, 2, AT(0, 2, 3), AT(2, 0, 3), MDSI_PI);
    assert_course(document, 3, AT(2, 0, 3), AT(2, 0, 1), 2);
    cr_assert(strstr(log.text, "1 surface (128)"), "%s", log.text);
    mds_document_free(document);

    /* At u = 1/2 the weights 1, 1, 2 give the point (6/5, 8/5). */
    document = cad_read(iges_file(NULL, "m3 s10000 " WALL "0,0.5,0,1;\n"
                                        "124,1,0,0,10,0,1,0,0,0,0,1,0;\n144,1,0,0,0;"),
                        &log);
    assert_course(document, 1, AT(11.2, 1.6, 0), AT(11.2, 1.6, 5), 5);
    mds_document_free(document);
}

Test(iges_read, patches_share_their_sides_and_a_pole_is_none) {
#define PATCH "128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,"
    message_log log;
    mds_document *document =
        cad_read(iges_file(NULL, PATCH "0,0,0,4,0,0,0,3,0,0,3,0,0,1,0,1;\n" PATCH
                                       "0,0,0,4,0,0,0,0,1,4,0,1,0,1,0,1;\n143,0,3,0;"),
                 &log);
    cr_assert_eq(mds_document_curve_count(document), 3 + 4 - 1);
    mds_document_free(document);
}

Test(iges_read, a_bad_entity_is_left_out_with_a_warning) {
    static const char *const cases[][2] = {
        {LINE "110,0,0,x;", "parameter 3 of entity 110"},
        {LINE "104,1,0,1,0,0,1;", "no ellipse"},
        {LINE "m1 110,0,0,0,1,1,1;", "not an entity 124"},
        {LINE "126,1,1,0,0,1,0,0,1,0,1,1,1,0,0,0,1,0,0,0,1;", "must not fall"},
        {LINE
         "126,0,33,0,0,1,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,"
         "1,0,0,0,0,1;",
         "the degree is 33"},
        {LINE "102,3,1,99,5;\n106,9;", "points to 99"},
        {LINE "102,2,1,5;\nf11 106,9;", "not 1, 2 or 3"},
        {LINE "102,1,3;", "cycle"},
        {LINE "314,?;", "entity 314"},
        {LINE "128,1,1,1,1;", "count of 1"},
        {LINE "110,1,5,2,5,0,0,31,5,42,5,0,0;", "decimal commas"},
        {LINE "110,9,0,8,0,7,0,0,0,0,0,0,0;", "decimal commas"},
        {LINE "100,0,0,0,0,0,0,2,5,0,0,2,5,0,0;", "decimal commas"},
        {LINE "m5 110,0,0,0,1,1,1;\n124,1,0,0,0,0,0,7,5,0,0,1,0,0,0,0,0,0,0,0,0,1,0,0,0;",
         "commas"}};
    for (size_t i = 0; i < MDSI_COUNT(cases); i++) {
        message_log log;
        mds_document *document = cad_read(iges_file(NULL, cases[i][0]), &log);
        cr_assert_eq(mds_document_curve_count(document), 1, "%s", cases[i][0]);
        assert_course(document, 0, AT(0, 0, 0), AT(3, 4, 0), 5);
        cr_assert(strstr(log.text, "warning: left out: ") && strstr(log.text, cases[i][1]), "%s",
                  log.text);
        mds_document_free(document);
    }
}

Test(iges_read, pointers_and_zeros_may_follow_a_record_but_other_numbers_get_a_warning) {
    mds_document_free(
        read_entities("110,0,0,0,3,4,0,1,3,2,3,5;\n110,0.,0.,0.,3.,4.,0.,0,0,0,0,0,0;\n"
                      "126,1,1,0,0,1,0,0,0,1,1,1,1,0,0,0,3,4,0,0,1,1,1,1,3;"));
    message_log log;
    mds_document *document = cad_read(iges_file(NULL, "110,0.,0.,0.,3.,4.,0.,2.5;"), &log);
    assert_course(document, 0, AT(0, 0, 0), AT(3, 4, 0), 5);
    cr_assert(strstr(log.text, "warning: entity 110 has 7 parameters"), "%s", log.text);
    mds_document_free(document);
}

Test(iges_read, knots_that_fall_by_rounding_are_made_level) {
    mds_document *document = read_entities("126,1,1,0,0,1,0,0,0,1,0.99999999,1,1,0,0,0,3,4,0,0,1;");
    assert_course(document, 0, AT(0, 0, 0), AT(3, 4, 0), 5);
    mds_document_free(document);
}

Test(iges_read, a_file_may_lack_its_last_line_but_no_data) {
    static const size_t cuts[] = {81, 82, 60};
    for (size_t i = 0; i < MDSI_COUNT(cuts); i++) {
        char *text = iges_file(NULL, LINE WALL "0,1,0,1;");
        text[strlen(text) - cuts[i]] = '\0';
        message_log log;
        mds_document *document = cad_read(text, &log);
        cr_assert_eq(mds_document_curve_count(document), 5);
        cr_assert(strstr(log.text, "note: the Terminate line is missing"), "%s", log.text);
        mds_document_free(document);
    }
    for (size_t lines = 2; lines <= 3; lines++) {
        char *text = iges_file(NULL, LINE WALL "0,1,0,1;");
        text[strlen(text) - 81 * lines] = '\0';
        cad_refuse(text, MDS_ERROR_INPUT, 0, "truncated");
    }
}

Test(iges_read, units_scale_and_delimiters_come_from_the_global_section) {
    static const struct {
        const char *global, *line;
        mds_unit unit;
        double length;
    } cases[] = {
        {"1H//1H!/////32/38/6/308/15//1./1/2HMM!", "110/ /0/0/.3D1/4d0! 1,2", MDS_UNIT_IN, 5},
        {",1H#,5Ha,b#c,,,,32,38,6,308,15,,2.,3,2Hcm#", "110,,,,3,4#", MDS_UNIT_CM, 2.5},
        {"1H|||||||||||||9|2HUM;", "110|0|0|0|3000|4000;", MDS_UNIT_MM, 5},
        {",,,,,,32,38,6,308,15,,1.,7,2HKM;", "110,0,0,0,3,4,0;", MDS_UNIT_M, 5000},
        {",,odd,2Hlonger,,32,38,6,308,15,,1.,4,2HFT,?,99Hx;", LINE, MDS_UNIT_FT, 5}};
    for (size_t i = 0; i < MDSI_COUNT(cases); i++) {
        mds_document *document = cad_read(iges_file(cases[i].global, cases[i].line), NULL);
        cr_assert_eq(mds_document_unit(document), cases[i].unit, "case %zu", i);
        assert_near(mds_curve_length(mds_document_curve(document, 0)), cases[i].length, 1e-12);
        mds_document_free(document);
    }
}

Test(iges_read, no_unit_means_inches_and_a_warning) {
    message_log log;
    mds_document *document = cad_read(iges_file(",,;", LINE), &log);
    cr_assert_eq(mds_document_unit(document), MDS_UNIT_IN);
    cr_assert(strstr(log.text, "warning: the file gives no known unit"));
    mds_document_free(document);
}

Test(iges_read, a_bad_record_is_named_with_its_line) {
    cad_refuse(iges_file(NULL, "116;\n110,0,0,x;"), MDS_ERROR_INPUT, 8,
               "parameter 3 of entity 110");
    refuse("110,0,0,0,1E999;", MDS_ERROR_INPUT, "not a finite number");
    refuse("110,0,0,0,1E200;", MDS_ERROR_INPUT, "limit");
    refuse("102,1,99;", MDS_ERROR_INPUT, "points to 99");
    refuse("m1 " LINE, MDS_ERROR_INPUT, "not an entity 124");
    refuse("104,1,0,1,0,0,1;", MDS_ERROR_INPUT, "no ellipse, parabola or hyperbola");
    refuse("126,1,1,0,0,0,0,0,0,1,1,1,0,0,0,0,1,0,0,0,1;", MDS_ERROR_INPUT, "must be positive");
    refuse("126,1,1,0,0,1,0,0,0,1,1,1,1,0,0,0;", MDS_ERROR_INPUT, "its counts call for 18");
    refuse("116,0,0,0;", MDS_ERROR_INPUT, "no curves");
    refuse("s1000000 " LINE, MDS_ERROR_INPUT, "--hidden");
}

Test(iges_read, other_forms_and_cut_files_are_refused_by_name) {
    char *text = iges_file(NULL, LINE);
    text[72] = 'C';
    cad_refuse(text, MDS_ERROR_UNSUPPORTED, 0, "compressed IGES");
    text = iges_file(NULL, LINE);
    text[72] = 'B';
    cad_refuse(text, MDS_ERROR_UNSUPPORTED, 0, "binary IGES");
    text = iges_file(NULL, LINE);
    text[4 * 81 + 12] = '\0';
    cad_refuse(text, MDS_ERROR_INPUT, 5, "truncated");
}

Test(iges_limits, huge_counts_are_refused_before_memory_is_spent) {
    refuse("126,2000000000,3,0,0,1,0;", MDS_ERROR_INPUT, "count of 2e+09");
    refuse("f12 106,2,1E30;", MDS_ERROR_INPUT, "count of 1e+30");
    refuse("112,3,1,3,-1;", MDS_ERROR_INPUT, "count of -1");
    refuse("102,4000000000,1;", MDS_ERROR_INPUT, "count of 4e+09");
    refuse("f15 406,1,99999999999Hx;", MDS_ERROR_INPUT, "parameter 2");
}

Test(iges_limits, cycles_are_named) {
    refuse("102,1,1;", MDS_ERROR_INPUT, "cycle");
    refuse("308,0,1Ha,1,3;\n408,1;\n408,1;", MDS_ERROR_INPUT, "cycle");
    refuse("f7 402,1,3;\nf7 402,1,1;", MDS_ERROR_INPUT, "cycle");
    refuse("m1 124,1,0,0,0,0,1,0,0,0,0,1,0;\nm1 " LINE, MDS_ERROR_INPUT, "cycle");
}

/* Each level is a subfigure of `copies` instances of the one below. */
static void refuse_tower(const char *leaf, int levels, int copies, const char *message) {
    cad_text text = {0};
    cad_append(&text, "%s", leaf);
    for (int level = 0; level < levels; level++) {
        cad_append(&text, "308,0,1Ha,%d", copies);
        const int below = 1 + 2 * level * (1 + copies);
        for (int i = 0; i < copies; i++) {
            cad_append(&text, ",%d", below + 4 + 2 * i);
        }
        cad_append(&text, ";\n");
        for (int i = 0; i < copies; i++) {
            cad_append(&text, "408,%d;\n", level == 0 ? 1 : below - 2 * copies);
        }
    }
    cad_append(&text, "408,%d;", 1 + 2 * levels * (1 + copies) - 2 * copies);
    refuse(text.bytes, MDS_ERROR_LIMIT, message);
    free(text.bytes);
}

Test(iges_limits, instances_that_multiply_or_nest_too_deep_are_refused) {
    refuse_tower(LINE, 12, 10, "limit of 50000000");
    refuse_tower("116,0,0,0;\n", 12, 10, "limit of 50000000");
    refuse_tower(LINE, 3000, 1, "deeper than the limit of 256");
}
