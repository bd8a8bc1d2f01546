#include "converters/compare/twins.h"
#include "tests/support/distance.h"
#include <stdio.h>

static mds_document *drawing(const char *elements) {
    char text[1024];
    (void)snprintf(text, sizeof text,
                   "<svg width='100mm' height='100mm' viewBox='0 0 100 100'>"
                   "<g fill='none' stroke='red'>%s</g></svg>",
                   elements);
    return read_text(text, NULL);
}

/* Frees both. */
static mds_comparison compare(mds_document *a, mds_document *b) {
    mds_comparison found = MDS_COMPARISON_INIT;
    assert_ok(mds_document_compare(a, b, &found, &error));
    mds_document_free(a);
    mds_document_free(b);
    return found;
}

static mds_document *holding(const mds_curve *curve, mds_unit unit) {
    mds_document *document = NULL;
    assert_ok(mds_document_create(unit, &document, &error));
    assert_ok(mds_document_add_curve(document, curve, &error));
    return document;
}

Test(compare, a_square_is_farthest_from_its_incircle_at_a_corner) {
    const mds_comparison found = compare(drawing("<circle cx='50' cy='50' r='10'/>"),
                                         drawing("<path d='M40 40H60V60H40z'/>"));
    assert_near(found.one_sided[0], 10 - 10 / sqrt(2), 1e-9);
    assert_near(found.one_sided[1], 10 * sqrt(2) - 10, 1e-9);
    cr_assert(found.farthest == 1 && found.distance == found.one_sided[1]);
    assert_near(fabs(found.points[1][0] - 50), 10, 1e-9);
    assert_near(fabs(found.points[0][1] - 50), 10 / sqrt(2), 1e-6);
}

/* Near the centre of an arc, its points are all almost equally far. */
Test(compare, a_distance_from_near_a_centre_is_not_overstated) {
    for (int i = 1; i < 10; i++) {
        char elements[200];
        (void)snprintf(elements, sizeof elements,
                       "<path d='M60 50A10 10 0 0 1 50 60M59 51L50.%d 50.3'/>", i);
        const mds_comparison found =
            compare(drawing(elements), drawing("<path d='M60 50A10 10 0 0 1 50 60'/>"));
        assert_near(found.distance, 10 - hypot(i / 10.0, 0.3), 1e-11);
    }
}

Test(compare, the_farthest_point_may_lie_between_two_curves) {
    const mds_comparison found =
        compare(drawing("<path d='M0 50H100'/>"), drawing("<path d='M0 50H13M30 50H100'/>"));
    assert_near(found.one_sided[0], 8.5, 1e-8);
    assert_near(found.one_sided[1], 0, 1e-12);
    assert_near(found.points[0][0], 21.5, 1e-8);
    assert_near(found.parameters[0], 0.215, 1e-9);
}

Test(compare, order_direction_pieces_and_doubles_do_not_count) {
    const mds_comparison found =
        compare(drawing("<circle cx='50' cy='50' r='5'/><path d='M0 0C40 0 0 40 40 40H90'/>"),
                drawing("<path d='M90 40H50M70 40H40C20 40 20 30 20 20M20 20C20 10 20 0 0 0"
                        "M53 54A5 5 0 0 0 47 46A5 5 0 0 0 53 54M55 50A5 5 0 0 1 50 55'/>"));
    assert_near(found.distance, 0, 1e-7);
}

Test(compare, a_curve_with_the_same_box_does_not_hide_a_nearer_one) {
    assert_near(compare(drawing("<path d='M0 0H20V20'/><path d='M0 0V20H20'/>"),
                        drawing("<path d='M0 0V20H20'/><path d='M0 0H20V20'/>"))
                    .distance,
                0, 1e-12);
    char rings[2][512] = {"", ""};
    for (int i = 0; i < 16; i++) {
        char *text = rings[i % 2];
        (void)snprintf(text + strlen(text), sizeof rings[0] - strlen(text), "<circle r='%g'/>",
                       i % 2 ? 47.25 - (i - 1) * 0.5 : 40 + i * 0.5);
    }
    assert_near(compare(drawing(rings[0]), drawing(rings[1])).distance, 0.25, 1e-9);
}

Test(compare, twins_are_found_in_any_order) {
    mds_document *a = drawing("<circle r='40'/><circle r='41'/><path d='M0 0H20V20'/><path d='M0 "
                              "0V20H20'/><circle cx='90' r='1'/>");
    mds_document *b =
        drawing("<path d='M20 20H0V0'/><circle r='41.1'/><path d='M0 0H20V20'/><circle r='39.9'/>");
    const mdsi_curve_list *lists[] = {&a->curves, &b->curves};
    size_t *twins[2];
    assert_ok(mdsi_find_twins(lists, twins, &error));
    const size_t in_b[] = {3, 1, 2, 0, MDSI_NOT_FOUND}, in_a[] = {3, 1, 2, 0};
    cr_assert_arr_eq(twins[0], in_b, sizeof in_b);
    cr_assert_arr_eq(twins[1], in_a, sizeof in_a);
    free(twins[0]);
    free(twins[1]);
    mds_document_free(a);
    mds_document_free(b);
}

Test(compare, equal_distances_all_round_are_no_obstacle) {
    assert_near(compare(drawing("<circle cx='50' cy='50' r='10'/>"),
                        drawing("<circle cx='50' cy='50' r='10.00001'/>"))
                    .distance,
                1e-5, 1e-9);
    assert_near(compare(drawing("<circle cx='50' cy='50' r='40'/>"),
                        drawing("<circle cx='50' cy='50' r='1e-6'/>"))
                    .distance,
                40 - 1e-6, 1e-5);
}

Test(compare, the_second_is_measured_in_the_unit_of_the_first) {
    mds_curve *line = NULL;
    assert_ok(mds_curve_from_bspline(1, 2, (double[]){0, 0, 1, 1}, 2, (double[]){0, 0, 1, 0}, NULL,
                                     0, 0, &line, &error));
    assert_near(compare(holding(line, MDS_UNIT_MM), holding(line, MDS_UNIT_IN)).distance, 24.4,
                1e-12);
    assert_near(compare(holding(line, MDS_UNIT_NONE), holding(line, MDS_UNIT_IN)).distance, 0,
                1e-12);
    mds_curve_free(line);
}

Test(compare, agrees_with_brute_force_on_random_curves) {
    uint64_t state = 11;
    for (int trial = 0; trial < 30; trial++) {
        mds_curve *curves[2];
        for (int side = 0; side < 2; side++) {
            mds_space *space = random_space(&state, 4, 5, 3, trial % 3 == 0);
            curves[side] = random_curve(&state, space, 2 + trial % 2, trial % 4 == 0);
            mds_space_free(space);
        }
        const mds_comparison found =
            compare(holding(curves[0], MDS_UNIT_MM), holding(curves[1], MDS_UNIT_MM));
        const double sampled = two_sided_distance(curves[0], curves[1], 500, 1e-6);
        cr_assert(sampled <= found.distance * 1.001, "%d: %g, %g", trial, sampled, found.distance);
        const int side = found.farthest;
        const mdsi_vec point = point_at(curves[side], found.parameters[side]);
        assert_near(mdsi_distance(point, mdsi_load(found.points[side], 3)), 0, 1e-12);
        assert_near(distance_to_curve(point, curves[!side], 1e-7), found.distance, 2e-5);
        mds_curve_free(curves[0]);
        mds_curve_free(curves[1]);
    }
}

Test(compare, an_empty_document_is_refused) {
    mds_document *empty = NULL;
    assert_ok(mds_document_create(MDS_UNIT_MM, &empty, &error));
    mds_document *line = drawing("<path d='M0 0H1'/>");
    mds_comparison found = MDS_COMPARISON_INIT;
    assert_fails(mds_document_compare(line, empty, &found, &error), MDS_ERROR_INPUT,
                 "second document has no curves");
    mds_document_free(empty);
    mds_document_free(line);
}

/* `count` lines of length 100, one unit apart but for one gap of `wide`, turned by an angle. */
static mds_document *hatch(int count, double wide, double angle) {
    const mdsi_vec along = mdsi_direction(angle), across = {-along.y, along.x, 0};
    mds_document *document = NULL;
    assert_ok(mds_document_create(MDS_UNIT_MM, &document, &error));
    for (int i = 0; i < count; i++) {
        const double level = (i - (count - 1) / 2.0) + (i > 70 ? wide - 1 : 0);
        const mdsi_vec middle = mdsi_scale(across, level);
        mdsi_builder builder = {.max_points = 2};
        mdsi_builder_move(&builder, mdsi_add_scaled(middle, along, i % 2 ? 50 : -50));
        mdsi_builder_line(&builder, mdsi_add_scaled(middle, along, i % 2 ? -50 : 50));
        mds_curve *line = finish_curve(&builder, NULL);
        assert_ok(mds_document_add_curve(document, line, &error));
        mds_curve_free(line);
    }
    return document;
}

Test(compare, crossing_hatches_are_half_their_widest_gap_apart) {
    for (int i = 0; i < 8; i++) {
        const mds_comparison found =
            compare(hatch(100, 1.02, 0.4 * i), hatch(100, 1.25, 0.4 * i + MDSI_PI / 2));
        assert_near(found.one_sided[0], 0.625, 1e-3 * 0.625);
        assert_near(found.one_sided[1], 0.51, 1e-3 * 0.51);
    }
}

/* The first curve sets a distance that the others only just exceed. */
Test(compare, a_hatch_covers_nothing_beyond_its_lines_or_in_its_gaps) {
    const char *paths[] = {"M0 0V2M0 -40V-50.01", "M0 0V2M0 0L50.2 30", "M0 0V2M3 -40L9 45"};
    const double distances[] = {0.51, hypot(0.2, 0.5), 0.51};
    for (int i = 0; i < 3; i++) {
        char text[200];
        (void)snprintf(text, sizeof text,
                       "<svg width='1mm' height='1mm' viewBox='0 0 1 1'>"
                       "<path stroke='red' transform='matrix(1 0 0 -1 0 1)' d='%s'/></svg>",
                       paths[i]);
        const mds_comparison found =
            compare(read_text(text, NULL), hatch(100, i == 2 ? 1.02 : 1, 0));
        assert_near(found.one_sided[0], distances[i], 1e-3);
    }
}
