#include "converters/document/project.h"
#include "tests/formats/dxf/groups.h"

#define VERTEX(x, y, z) "0=VERTEX 10=" #x " 20=" #y " 30=" #z " "
#define PATH(vertices) ENTITIES("0=POLYLINE 70=8 " vertices)
#define SKEW PATH(VERTEX(0, 0, 0) VERTEX(1, 0, 0) VERTEX(1, 2, 0) VERTEX(1, 2, 3))

static mds_document *flattened(const char *groups, mds_view view, message_log *log) {
    mds_document *document = read_dxf(groups, NULL);
    const mds_options options = logging_options(log);
    assert_ok(mdsi_project(document, view, &(mdsi_messages){.options = &options}, &error));
    cr_assert_eq(document->curves.items[0]->dimension, 2);
    return document;
}

static void assert_ends_at(const char *groups, mds_view view, double x, double y, bool warns) {
    message_log log;
    mds_document *document = flattened(groups, view, &log);
    assert_at(mdsi_curve_end(document->curves.items[0]), x, y, 0);
    cr_assert_eq(strstr(log.text, "warning: 3D curves are projected") != NULL, warns);
    mds_document_free(document);
}

Test(flatten, each_view_has_its_axes_and_warns) {
    assert_ends_at(SKEW, MDS_VIEW_AUTO, 1, 2, true);
    assert_ends_at(SKEW, MDS_VIEW_TOP, 1, 2, true);
    assert_ends_at(SKEW, MDS_VIEW_FRONT, 1, 3, true);
    assert_ends_at(SKEW, MDS_VIEW_RIGHT, 2, 3, true);
    assert_ends_at(SKEW, MDS_VIEW_ISO, 3 / sqrt(2), 7 / sqrt(6), true);
}

Test(flatten, a_planar_drawing_is_laid_flat_the_right_way_up) {
    assert_ends_at(PATH(VERTEX(0, 0, 7) VERTEX(1, 0, 7) VERTEX(1, 2, 7)), 0, 1, 2, false);
    assert_ends_at(PATH(VERTEX(0, 7, 0) VERTEX(1, 7, 0) VERTEX(1, 7, 2)), 0, 1, 2, false);
    assert_ends_at(PATH(VERTEX(7, 0, 0) VERTEX(7, 1, 0) VERTEX(7, 1, 2)), 0, 1, 2, false);
    assert_ends_at(PATH(VERTEX(0, 0, 0) VERTEX(1, 0, 0) VERTEX(1, 4, 3)), 0, 1, 5, false);
    assert_ends_at(PATH(VERTEX(0, 0, 0) VERTEX(4, 3, 0) VERTEX(4, 3, 2)), 0, 5, 2, false);
}

Test(flatten, a_slanted_circle_and_a_lone_line_keep_their_lengths) {
    const char *const files[] = {ENTITIES("0=CIRCLE 10=5 30=9 40=1 210=1 220=-2 230=-3"),
                                 PATH(VERTEX(0, 0, 0) VERTEX(2, 3, 6))};
    const double lengths[] = {2 * MDSI_PI, 7};
    for (size_t i = 0; i < 2; i++) {
        message_log log;
        mds_document *document = flattened(files[i], MDS_VIEW_AUTO, &log);
        assert_near(mds_curve_length(document->curves.items[0]), lengths[i], 1e-10);
        cr_assert_str_eq(log.text, "note: laid flat at true size\n");
        mds_document_free(document);
    }
}

Test(flatten, a_curve_seen_end_on_is_counted_and_left_out) {
    message_log log;
    mds_document *document = flattened(ENTITIES("0=LINE 31=4 0=CIRCLE 40=1"), MDS_VIEW_TOP, &log);
    cr_assert(document->shape_count == 1 && strstr(log.text, "left out 1 curve that is a point"));
    mds_document_free(document);
    document = read_dxf(ENTITIES("0=LINE 31=4"), NULL);
    assert_fails(mdsi_project(document, MDS_VIEW_TOP, &(mdsi_messages){0}, &error), MDS_ERROR_INPUT,
                 "every curve is a point");
    mds_document_free(document);
}
