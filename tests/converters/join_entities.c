#include "converters/document/join_entities.h"
#include "lib/geometry/segments.h"
#include "tests/formats/dxf/groups.h"

#define LINE(x0, y0, x1, y1) "0=LINE 10=" #x0 " 20=" #y0 " 11=" #x1 " 21=" #y1 " "

static mds_document *chained(const char *groups, double gap, message_log *log) {
    mds_options options = logging_options(log);
    options.join_tolerance.value = gap;
    return read_dxf(groups, &options);
}

static size_t count_chains(const char *groups, double gap) {
    message_log log;
    mds_document *document = chained(groups, gap, &log);
    const size_t count = document->curves.count;
    cr_assert_eq(document->shape_count, count);
    mds_document_free(document);
    return count;
}

Test(chain, keeps_the_direction_of_its_earliest_entity) {
    mds_document *document =
        read_dxf(ENTITIES(LINE(1, 1, 1, 0) LINE(0, 0, 1, 0) LINE(1, 1, 5, 5)), NULL);
    cr_assert(document->curves.count == 1 && document->moved == 0);
    assert_at(mdsi_curve_start(document->curves.items[0]), 5, 5, 0);
    assert_at(mdsi_curve_end(document->curves.items[0]), 0, 0, 0);
    mds_document_free(document);
}

Test(chain, a_junction_is_not_guessed_at) {
    cr_assert_eq(count_chains(ENTITIES(LINE(0, 0, 1, 0) LINE(1, 0, 2, 0) LINE(1, 0, 1, 1)), 0), 3);
    const char *rounded = ENTITIES(LINE(0, 0, 1, 0) LINE(1, 0, 2, 0) LINE(1, 1e-7, 1, 1));
    cr_assert_eq(count_chains(rounded, 0), 3);
    const char *apart = ENTITIES(LINE(0, 0, 1, 0) LINE(1.01, 0, 2, 0) LINE(1, 0.02, 1, 1));
    cr_assert_eq(count_chains(apart, 0.1), 3);
}

Test(chain, layers_and_colours_stay_apart) {
    cr_assert_eq(count_chains(ENTITIES(LINE(0, 0, 1, 0) "8=a " LINE(1, 0, 2, 1) "8=b"), 0), 2);
    cr_assert_eq(count_chains(ENTITIES(LINE(0, 0, 1, 0) "62=1 " LINE(1, 0, 2, 1)), 0), 2);
    cr_assert_eq(
        count_chains(ENTITIES(LINE(0, 0, 1, 0) LINE(1, 0, 1, 1) "8=b " LINE(1, 0, 2, 1)), 0), 2);
}

Test(chain, a_shared_name_settles_a_junction) {
#define NAMED(name) "1001=MDSPLINE 1000=" #name " "
    cr_assert_eq(count_chains(ENTITIES(LINE(0, 0, 1, 1) NAMED(a) LINE(0, 2, 1, 1) NAMED(b)
                                           LINE(1, 1, 2, 2) NAMED(a) LINE(1, 1, 2, 0) NAMED(b)),
                              0),
                 2);
}

Test(chain, a_sliver_is_a_link_and_a_doubled_line_is_no_outline) {
    cr_assert_eq(
        count_chains(ENTITIES(LINE(-1, 0, 0, 0) LINE(0, 0, 1e-8, 0) LINE(1e-8, 0, 1, 1)), 0), 1);
    cr_assert_eq(count_chains(ENTITIES(LINE(0, 0, 1, 0) LINE(1, 0, 0, 0)), 0), 2);
}

Test(chain, a_gap_is_closed_only_on_request_and_the_move_is_recorded) {
    const char *groups = ENTITIES(LINE(0, 0, 10, 0) LINE(10, 0.004, 0, 9) LINE(0, 9, 0, 0));
    message_log log;
    mds_document *open = chained(groups, 0, &log);
    cr_assert_not(open->curves.items[0]->closed);
    cr_assert(strstr(log.text, "1 gap left open (--join-tolerance 0.0042 closes it)"));
    mds_document *closed = chained(groups, 0.0042, &log);
    cr_assert(closed->curves.count == 1 && closed->curves.items[0]->closed);
    assert_near(closed->moved, 0.004, 1e-15);
    mds_document_free(open);
    mds_document_free(closed);
}

Test(chain, a_tolerance_may_be_finer_than_rounding_or_wider_than_the_entities) {
    cr_assert_eq(count_chains(ENTITIES(LINE(0, 0, 1, 0) LINE(1, 1e-7, 2, 2)), 0), 1);
    cr_assert_eq(count_chains(ENTITIES(LINE(0, 0, 1, 0) LINE(1, 1e-7, 2, 2)), 1e-8), 2);
    cr_assert_eq(count_chains(ENTITIES(LINE(0, 0, 9, 0) LINE(9, 0, 9, 1) LINE(9, 1, 8, 9)), 2), 1);
}

Test(chain, an_arc_that_moves_stays_circular) {
    message_log log;
    mds_document *document =
        chained(ENTITIES(LINE(-5.01, 0, 5, 0) "0=ARC 40=5 50=0 51=180"), 0.1, &log);
    mdsi_segments segments = {0};
    assert_ok(mdsi_segments_cut(&segments, document->curves.items[0], MDS_FORM_NATIVE, &error));
    cr_assert(segments.count == 2 && segments.items[1].kind == MDSI_SEGMENT_CIRCLE);
    assert_near(mdsi_norm(segments.items[1].arc.u), 5.005, 1e-12);
    cr_assert_geq(document->moved, 0.01 - 1e-12);
    mdsi_segments_free(&segments);
    mds_document_free(document);
}

Test(chain, a_shuffled_polygon_closes_at_any_scale) {
    enum { SIDES = 1009 };
    for (int power = -9; power <= 9; power += 9) {
        const double radius = pow(10, power);
        mds_document *document = NULL;
        mdsi_builder builder = {0};
        assert_ok(mds_document_create(MDS_UNIT_MM, &document, &error));
        for (int i = 0; i < SIDES; i++) {
            const double step = 2 * MDSI_PI / SIDES;
            const int side = i * 389 % SIDES;
            mds_curve *line = NULL;
            mdsi_builder_move(&builder, mdsi_scale(mdsi_direction(step * (side + i % 2)), radius));
            mdsi_builder_line(&builder,
                              mdsi_scale(mdsi_direction(step * (side + 1 - i % 2)), radius));
            assert_ok(mdsi_builder_finish(&builder, NULL, false, &line, &error));
            assert_ok(mds_document_add_shape(document, NULL, &error));
            assert_ok(mdsi_document_take_curve(document, line, &error));
        }
        assert_ok(mdsi_join_pieces(document, &(mdsi_joining){0}, &error));
        cr_assert(document->curves.count == 1 && document->curves.items[0]->closed);
        assert_near(mds_curve_length(document->curves.items[0]) / radius,
                    2 * SIDES * sin(MDSI_PI / SIDES), 1e-9);
        mdsi_builder_free(&builder);
        mds_document_free(document);
    }
}
