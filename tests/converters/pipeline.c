/* Documents, options and reports, as a program meets them. */
#include "tests/support/support.h"

#include <stddef.h>

Test(pipeline, a_document_that_a_program_builds_is_written_as_it_is) {
    mds_space *space = NULL;
    mds_curve *curve = NULL;
    mds_document *document = NULL;
    assert_ok(mds_space_create(2, (double[]){0, 1, 2}, (int[]){1, 1}, NULL, &space, &error));
    assert_ok(
        mds_curve_create(space, 2, (double[]){0, 0, 1, 0, 2, 0}, NULL, false, &curve, &error));
    assert_ok(mds_document_create(MDS_UNIT_IN, &document, &error));
    assert_ok(mds_document_add_curve(document, curve, &error));
    const mds_style style = {.size = sizeof style, .name = "second", .layer = "top"};
    assert_ok(mds_document_add_shape(document, &style, &error));
    assert_ok(mds_document_add_curve(document, curve, &error));
    cr_assert(mds_document_shape_count(document) == 2 &&
              mds_document_shape_curve_count(document, 1) == 1);
    cr_assert_str_eq(mds_document_shape_style(document, 1)->name, "second");
    cr_assert(!mds_document_shape_style(document, 2) && !mds_document_shape_curve(document, 0, 1));

    char *text = write_text(document, "mds", NULL);
    cr_assert_not_null(strstr(text, "<breaks>0 1 2</breaks>"));
    mds_document *converted = NULL;
    mds_report report = MDS_REPORT_INIT;
    const mds_options options = {.size = sizeof options, .unit = MDS_UNIT_MM};
    assert_ok(mds_document_convert(document, &options, &converted, &report, &error));
    cr_assert(report.control_points_before == 6 && report.control_points_after == 4);
    cr_assert(report.max[0] == 50.8 && report.bound == 0 && report.unit == MDS_UNIT_MM);
    free(text);
    mds_document_free(converted);
    mds_document_free(document);
    mds_curve_free(curve);
    mds_space_free(space);
}

Test(pipeline, the_turtle_has_its_known_count_in_each_form) {
    mds_document *document = read_path("fixtures/turtle.mds", NULL);
    const mds_curve *turtle = mds_document_curve(document, 0);
    /* Native: the line, then four pieces of degree 5 joined C1, C1 and C2. */
    const struct {
        mds_form form;
        size_t points;
    } counts[] = {{MDS_FORM_MD, 11},
                  {MDS_FORM_KEEP, 11},
                  {MDS_FORM_BSPLINE, 22},
                  {MDS_FORM_BEZIER, 15},
                  {MDS_FORM_NATIVE, 18}};
    for (size_t i = 0; i < MDSI_COUNT(counts); i++) {
        const mds_options options = {.size = sizeof options, .form = counts[i].form};
        mds_curve *result = NULL;
        double bound = -1;
        assert_ok(mds_curve_convert(turtle, &options, &result, &bound, &error));
        cr_assert(mds_curve_point_count(result) == counts[i].points && bound == 0 && result->closed,
                  "row %zu", i);
        assert_near(parametric_distance(turtle, result), 0, 1e-12);
        mds_curve_free(result);
    }
    mds_document_free(document);
}

Test(pipeline, structs_of_a_smaller_release_are_not_read_or_written_past_their_size) {
    mds_document *document = read_path("fixtures/turtle.mds", NULL);
    const mds_options options = {.size = offsetof(mds_options, form), .form = MDS_FORM_BEZIER};
    mds_report report = {.size = offsetof(mds_report, unit), .bound = 7};
    mds_document *converted = NULL;
    assert_ok(mds_document_convert(document, &options, &converted, &report, &error));
    cr_assert(report.control_points_after == 11 && report.bound == 7);
    cr_assert_eq(report.size, offsetof(mds_report, unit));
    mds_document_free(converted);
    assert_fails(mds_document_convert(document, &(mds_options){0}, &converted, NULL, &error),
                 MDS_ERROR_ARGUMENT, "MDS_OPTIONS_INIT");
    mds_document_free(document);
}

Test(pipeline, options_that_make_no_sense_are_refused_by_name) {
    mds_document *document = read_path("fixtures/turtle.mds", NULL);
    char *bytes = NULL;
    size_t size = 0;
    mds_options options = MDS_OPTIONS_INIT;
    assert_fails(mds_write_memory(document, &options, &bytes, &size, NULL, &error),
                 MDS_ERROR_ARGUMENT, "`to`");
    options.to = "xyz";
    assert_fails(mds_write_memory(document, &options, &bytes, &size, NULL, &error),
                 MDS_ERROR_ARGUMENT, "no format 'xyz'");
    options.to = "svg";
    options.tolerance.value = NAN;
    assert_fails(mds_write_memory(document, &options, &bytes, &size, NULL, &error),
                 MDS_ERROR_ARGUMENT, "tolerance");
    cr_assert(!bytes && size == 0);
    mds_document_free(document);
}

/* Three lines at degree 25 have 26 control points each. */
Test(pipeline, elevation_past_the_limit_is_refused_for_the_whole_document) {
    mds_document *document =
        read_text("<svg><path stroke='red' d='M0 0h9M0 1h9M0 2h9'/></svg>", NULL);
    mds_options options = {
        .size = sizeof options, .form = MDS_FORM_BSPLINE, .degree = 25, .max_control_points = 77};
    mds_document *raised = NULL;
    assert_fails(mds_document_convert(document, &options, &raised, NULL, &error), MDS_ERROR_LIMIT,
                 "degree 25 takes more");
    options.max_control_points = 78;
    assert_ok(mds_document_convert(document, &options, &raised, NULL, &error));
    mds_document_free(raised);
    mds_document_free(document);
}

Test(pipeline, a_missing_path_or_an_unknown_unit_is_refused) {
    mds_document *document = read_text("x,y\n0,0\n1,1\n", NULL);
    mds_options options = MDS_OPTIONS_INIT;
    options.to = "svg";
    assert_fails(mds_write_file(document, NULL, &options, NULL, &error), MDS_ERROR_ARGUMENT,
                 "path");
    assert_fails(mds_convert_file("in.svg", NULL, &options, NULL, &error), MDS_ERROR_ARGUMENT,
                 "path");
    options.tolerance = (mds_length){1, (mds_unit)(MDS_UNIT_PX + 1), false};
    assert_fails(mds_write_file(document, "-", &options, NULL, &error), MDS_ERROR_ARGUMENT,
                 "tolerance.unit");
    mds_document_free(document);
}

Test(pipeline, no_name_names_nothing) {
    cr_assert_null(mds_format_extension(mds_format_of_path("photo.png", NULL)));
    cr_assert_null(mds_format_of_path(NULL, NULL));
    cr_assert_eq(mds_unit_from_name(NULL), MDS_UNIT_NONE);
}
