/* Hatches, SOLID and TRACE. */
#include "tests/formats/dxf/checks.h"

/* A square about the origin, from -h to h, as a polyline loop with these flags. */
#define LOOP(flags, h) \
    "92=" #flags " 93=4 10=-" #h " 20=-" #h " 10=" #h " 20=-" #h " 10=" #h " 20=" #h " 10=-" #h \
    " 20=" #h " 97=0 "
#define ROUND_LOOP(flags, x, r) "92=" #flags " 72=2 10=" #x " 20=0 40=" #r " 50=0 51=360 73=1 97=0 "
#define EDGE(x0, y0, x1, y1) "72=1 10=" #x0 " 20=" #y0 " 11=" #x1 " 21=" #y1 " "
#define HATCH(loops) ENTITIES("0=HATCH 70=1 " loops)

Test(dxf_hatch, a_text_box_is_no_outline) {
    assert_read(HATCH(LOOP(3, 5) LOOP(10, 1)), 1, 40, NULL);
    assert_read(HATCH(LOOP(30, 1) LOOP(3, 5)), 1, 40, NULL);
    assert_read(HATCH(LOOP(3, 5) "92=24 " EDGE(0, 0, 1, 0) EDGE(1, 0, 0, 1) EDGE(0, 1, 0, 0)), 1,
                40, NULL);
}

Test(dxf_hatch, the_style_says_how_deep_islands_go_whatever_their_flags) {
    assert_read(HATCH(LOOP(2, 1) LOOP(2, 5) LOOP(2, 3) "75=0"), 3, 72, NULL);
    assert_read(HATCH(LOOP(2, 1) LOOP(2, 5) LOOP(2, 3) "75=1"), 2, 64, NULL);
    assert_read(HATCH("75=2 " LOOP(3, 1) LOOP(3, 5) LOOP(18, 3)), 1, 40, NULL);
    assert_read(HATCH(ROUND_LOOP(1, 0, 4) ROUND_LOOP(0, 3, 1) ROUND_LOOP(0, 9, 2) "75=2"), 2,
                12 * MDSI_PI, NULL);
}

Test(dxf_hatch, lines_close_the_gaps_of_a_loop) {
    assert_one_curve(HATCH("92=1 " EDGE(0, 0, 4, 0) EDGE(4, 0, 4, 3)), 12, true);
    assert_one_curve(HATCH("92=33 72=2 10=0 20=0 40=1 50=0 51=180 73=1"), 2 + MDSI_PI, true);
    assert_read(HATCH("92=1 " EDGE(0, 0, 4, 0) EDGE(0, 3, 4, 3)), 1, 14,
                "note: 2 gaps in hatch loops closed by lines");
}

Test(dxf_hatch, edges_in_any_order_make_their_loop) {
    assert_read(HATCH("92=1 " EDGE(0, 0, 4, 0) EDGE(0, 3, 4, 3) EDGE(0, 0, 0, 3) EDGE(4, 3, 4, 0)),
                1, 14, NULL);
    /* An L that lacks the side from (0, 9) to (0, 0), and starts in its middle. */
    assert_one_curve(HATCH("92=1 " EDGE(9, 1, 1, 1) EDGE(0, 0, 9, 0) EDGE(1, 9, 0, 9)
                               EDGE(9, 0, 9, 1) EDGE(1, 1, 1, 9)),
                     36, true);
}

Test(dxf_hatch, a_small_gap_does_not_make_a_drawn_loop_be_cut_twice) {
    assert_read(
        HATCH("92=1 " EDGE(0, 0, 40, 0) EDGE(40, 0, 40, 30) EDGE(
            40, 30, 0.04, 0.03) "0=LWPOLYLINE 10=0 20=0 10=40 20=0 10=40 20=30 10=0.04 20=0.03"),
        1, 119.95, "1 HATCH fill");
}

Test(dxf_hatch, loops_that_start_at_one_point_stay_apart) {
    assert_read(HATCH("92=2 10=0 20=0 10=4 20=0 10=4 20=3 92=2 10=0 20=0 10=-4 20=0 10=-4 20=3"), 2,
                24, NULL);
}

Test(dxf_hatch, seed_points_are_no_vertices) {
    assert_one_curve(HATCH("92=2 " SQUARE "98=1 10=1 20=1"), 24, true);
}

Test(dxf_hatch, the_corners_of_a_solid_zigzag) {
    assert_one_curve(ENTITIES("0=TRACE 10=0 20=0 11=4 21=0 12=0 22=3 13=4 23=3"), 14, true);
    assert_one_curve(ENTITIES("0=SOLID 10=0 20=0 11=4 21=0 12=0 22=3"), 12, true);
    assert_one_curve(ENTITIES("0=SOLID 10=0 20=0 11=4 21=0 12=0 22=3 13=0 23=3"), 12, true);
    assert_box(ENTITIES("0=SOLID 10=1 20=0 11=4 21=0 12=1 22=3 230=-1"), -4, 0, -1, 3);
    mds_document *document = read_dxf(ENTITIES("0=SOLID 62=1 11=4 21=0 12=0 22=3"), NULL);
    cr_assert_eq(document->shapes[0].style.fill, MDS_RGB(0xFF0000));
    mds_document_free(document);
}

Test(dxf_hatch, a_solid_that_is_outlined_is_cut_once) {
    assert_read(ENTITIES("0=SOLID 11=6 21=0 12=0 22=6 13=6 23=6 0=LWPOLYLINE 70=1 " SQUARE), 1, 24,
                "1 SOLID fill");
}
