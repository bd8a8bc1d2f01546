/* Files that bend the rules, and faults that cost one entity. */
#include "tests/formats/dxf/checks.h"

Test(dxf_lenient, an_entity_of_no_length_is_counted) {
    assert_read(ENTITIES(LINE "0=ARC 40=5 50=30 51=30"), 1, 1,
                "warning: left out 1 ARC of no length");
    const char *empty =
        ENTITIES(LINE "0=CIRCLE 40=0 0=ARC 40=0 0=LINE 10=2 11=2 0=LWPOLYLINE 10=1 20=1 "
                      "0=POLYLINE 0=SEQEND 0=SPLINE 0=SOLID 11=1 12=2 13=3 0=HATCH");
    assert_read(empty, 1, 1, "8 entities of no length or area left out");
    assert_read(empty, 1, 1, NULL);
    assert_one_curve(ENTITIES("0=ARC 40=1 50=0 51=720"), 2 * MDSI_PI, true);
}

Test(dxf_lenient, vertices_may_give_their_groups_in_any_order) {
    static const char *const files[] = {
        ENTITIES("0=LWPOLYLINE 20=0 10=0 20=0 10=4 42=1 20=2 10=4"),
        ENTITIES("0=LWPOLYLINE 10=0 10=4 10=4 20=0 20=0 20=2 42=0 42=1 42=0"),
        ENTITIES("0=LWPOLYLINE 42=0 10=0 20=0 42=1 10=4 20=0 10=4 20=2"),
        ENTITIES("0=LWPOLYLINE 10=0 20=0 10=4 42=1 20=0 10=4 20=2 70=0 90=3")};
    for (size_t i = 0; i < MDSI_COUNT(files); i++) {
        assert_one_curve(files[i], 4 + MDSI_PI, false);
        assert_box(files[i], 0, 0, 5, 2);
    }
    assert_box(ENTITIES("0=HATCH 92=2 20=0 10=0 20=0 10=4 42=1 20=2 10=4"), 0, 0, 5, 2);
}

Test(dxf_lenient, so_may_splines_and_the_edges_of_hatches) {
    assert_one_curve(ENTITIES("0=SPLINE 71=1 30=0 20=0 10=0 30=12 20=4 10=3"), 13, false);
    assert_one_curve(ENTITIES("0=SPLINE 11=0 11=3 21=0 21=4 31=0 31=12"), 13, false);
    assert_one_curve(ENTITIES("0=SPLINE 71=1 10=0 20=0 10=3 20=4 30=12"), 13, false);
    assert_box(ENTITIES("0=HATCH 92=0 72=2 73=0 40=2 51=90 50=0 20=1 10=0"), 0, -1, 2, 1);
    assert_box(ENTITIES("0=HATCH 92=0 72=1 21=4 11=3 20=1 10=2"), 2, 1, 3, 4);
}

Test(dxf_lenient, a_coordinate_too_few_or_too_many_is_said) {
    assert_read(ENTITIES(LINE "0=LWPOLYLINE 10=5 20=5 10=6 10=7 20=7"), 1, 1,
                "LWPOLYLINE has 3 x but 2 y");
    assert_read(ENTITIES(LINE "10=7"), 1, 1, "LINE has more than one group 10");
    assert_read(ENTITIES(LINE "10=0"), 1, 1, NULL);
}

Test(dxf_lenient, a_comma_may_be_the_decimal_mark) {
    assert_read(ENTITIES("0=LINE 10=-0,5 20=0 11=2.5 21=4,000"), 1, 5, NULL);
    assert_read(ENTITIES("0=CIRCLE 40=2,5E-01"), 1, MDSI_PI / 2, NULL);
    assert_read(ENTITIES("0=LWPOLYLINE 10=0 20=0 42=1,0 10=,5 20=0"), 1, MDSI_PI / 4, NULL);
    assert_refused(ENTITIES("0=CIRCLE 40=1,000,000"), MDS_ERROR_INPUT, "\"1,000,000\"");
}

Test(dxf_lenient, an_empty_value_is_its_default) {
    assert_read(ENTITIES("0=LINE 8= 62= 420= 10=0 20=0 30= 11=3 21=4 31=~~"), 1, 5, NULL);
    assert_read(SECTION("TABLES", "0=LAYER 2=a 70= 62=")
                    SECTION("BLOCKS", "0=BLOCK 2=b 70= " LINE "0=ENDBLK")
                        ENTITIES("0=INSERT 2=b 41= 50="),
                1, 1, NULL);
    assert_read(ENTITIES("0=SPLINE 71=1 10=0 20=0 41= 10=3 20=4 41="), 1, 5, NULL);
    assert_read(ENTITIES("0=LINE 10= 20=0 11=3 21=4"), 1, 5, "empty group 10, which was read as 0");
}

Test(dxf_lenient, only_the_end_mark_may_be_missing) {
    assert_read(SECTION("ENTITIES", LINE), 1, 1, "warning: the file lacks its EOF");
    assert_read(SECTION("ENTITIES", LINE) "0", 1, 1, "lacks its EOF");
    assert_read(SECTION("ENTITIES", LINE) "0=EO", 1, 1, "lacks its EOF");
    assert_read(SECTION("ENTITIES", LINE) SECTION("OBJECTS", "0=DICTIONARY") " \x1A", 1, 1,
                "lacks its EOF");
    assert_refused(SECTION("HEADER", "9=$INSUNITS 70=4"), MDS_ERROR_INPUT, "truncated");
    assert_refused(SECTION("ENTITIES", LINE) "0=SECTION 2=BLOCKS", MDS_ERROR_INPUT, "truncated");
    assert_refused("0=SECTION 2=ENTITIES " LINE "0=END", MDS_ERROR_INPUT, "truncated");
}

Test(dxf_lenient, a_bad_entity_is_left_out_alone) {
    static const char *const cases[][2] = {
        {ENTITIES("0=CIRCLE 40=1.#INF " LINE), "CIRCLE has \"1.#INF\""},
        {ENTITIES("0=SPLINE 71=3 40=0 40=1 " SQUARE LINE), "needs 8"},
        {ENTITIES("0=SPLINE 71=99 " SQUARE LINE), "the limit is 32"},
        {ENTITIES("0=POLYLINE 0=VERTEX 10=1 0=VERTEX 10=nan 0=VERTEX 10=3 0=SEQEND " LINE), "nan"},
        {ENTITIES("0=HATCH 92=2 " SQUARE "92=0 72=9 " LINE), "edge of type 9"},
        {SECTION("TABLES", "0=LAYER 2=a 62=red") ENTITIES(LINE "8=a"), "LAYER has \"red\""},
        {SECTION("BLOCKS", "0=BLOCK 2=b 0=ARC 40=x " LINE "0=ENDBLK") ENTITIES("0=INSERT 2=b"),
         "ARC has \"x\""},
        {SECTION("BLOCKS", "0=BLOCK 2=b " LINE "0=ENDBLK") ENTITIES("0=INSERT 2=b 41=? " LINE),
         "INSERT has \"?\""},
        {SECTION("BLOCKS", "0=BLOCK 2=b 0=INSERT 2=b " LINE "0=ENDBLK") ENTITIES("0=INSERT 2=b"),
         "is a cycle"}};
    const mds_options strict = {.size = sizeof strict, .strict = true};
    for (size_t i = 0; i < MDSI_COUNT(cases); i++) {
        assert_read(cases[i][0], 1, 1, cases[i][1]);
        mds_document *document = NULL;
        mds_error error;
        cr_assert_eq(try_dxf(cases[i][0], &strict, &document, &error), MDS_ERROR_STRICT);
        cr_assert_gt(error.line, 0);
    }
}

Test(dxf_lenient, knots_may_fall_by_rounding) {
    assert_read(ENTITIES("0=SPLINE 71=1 40=1e-12 40=0 40=1 40=1 10=0 20=0 10=3 20=4"), 1, 5, NULL);
    assert_read(ENTITIES("0=SPLINE 71=1 40=0 40=0 40=7 40=6.999999 10=0 20=0 10=3 20=4"), 1, 5,
                NULL);
}

Test(dxf_lenient, a_file_with_nothing_to_show_names_the_option) {
    assert_refused(ENTITIES(LINE "60=1"), MDS_ERROR_INPUT, "--hidden");
    assert_refused(SECTION("TABLES", "0=LAYER 2=a 62=-7") ENTITIES(LINE "8=a"), MDS_ERROR_INPUT,
                   "--hidden");
    assert_refused(SECTION("TABLES", "0=LAYER 2=0 70=1") ENTITIES(LINE), MDS_ERROR_INPUT,
                   "--hidden");
    assert_refused(ENTITIES("0=MTEXT 1=a"), MDS_ERROR_INPUT, "--expand text");
}

Test(dxf_lenient, too_high_a_degree_is_left_out_and_alone_is_a_limit) {
    assert_read(ENTITIES("0=SPLINE 71=33 " SQUARE LINE), 1, 1,
                "left out: SPLINE: the degree is 33");
    assert_refused(ENTITIES("0=SPLINE 71=33 " SQUARE), MDS_ERROR_LIMIT, "the limit is 32");
    assert_refused(ENTITIES("0=CIRCLE 40=x 0=SPLINE 71=33 " SQUARE), MDS_ERROR_INPUT, "CIRCLE");
}
