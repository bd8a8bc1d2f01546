/* What the IGES and STEP writers promise alike. */
#include "tests/support/cad.h"

static const char *const formats[] = {"iges", "step"};

static char *written(const mds_document *document, const char *format, mds_form form) {
    return write_text(document, format, &(mds_options){sizeof(mds_options), .form = form});
}

static size_t compact_size(const mds_document *document) {
    mds_curve *compact = NULL;
    cr_assert_eq(mds_document_curve_count(document), 1);
    assert_ok(mds_curve_compact(mds_document_curve(document, 0), &compact, &error));
    const size_t count = mds_curve_point_count(compact);
    mds_curve_free(compact);
    return count;
}

Test(exchange, the_turtle_has_22_or_15_points_and_comes_back_with_11) {
    mds_document *turtle = read_path("fixtures/turtle.mds", NULL);
    for (size_t i = 0; i < 4; i++) {
        const bool bezier = i >= 2;
        char *text = written(turtle, formats[i % 2], bezier ? MDS_FORM_BEZIER : MDS_FORM_BSPLINE);
        cr_assert(i != 0 || strstr(text, "\n126,21,5,"));
        cr_assert(i != 2 || strstr(text, "\n126,2,2,1,0,1,0,1.0,1.0,1.0,2.6,2.6,2.6,"));
        mds_document *back = cad_read(text, NULL);
        cr_assert_eq(mds_curve_point_count(mds_document_curve(back, 0)), bezier ? 15 : 22);
        cr_assert_eq(compact_size(back), 11);
        mds_document_free(back);
    }
    mds_document_free(turtle);
}

Test(exchange, random_splines_come_back_with_their_shape_and_no_more_points) {
    uint64_t state = 5;
    for (int trial = 0; trial < 1000; trial++) {
        mds_space *space = random_space(&state, (size_t)random_integer(&state, 1, 8), 6, 20, false);
        mds_curve *curve = random_curve(&state, space, 2 + trial % 2, false);
        mds_document *document = NULL;
        assert_ok(mds_document_create(MDS_UNIT_MM, &document, &error));
        assert_ok(mds_document_add_curve(document, curve, &error));
        for (size_t i = 0; i < (trial < 200 ? 4 : 2); i++) {
            const mds_form form = i % 2 ? MDS_FORM_BEZIER : MDS_FORM_BSPLINE;
            mds_document *back = cad_read(written(document, formats[i / 2], form), NULL);
            assert_near(parametric_distance(curve, mds_document_curve(back, 0)), 0, 1e-12);
            if (compact_size(back) > mds_curve_point_count(curve)) {
                cr_assert_fail("trial %d, case %zu gains points", trial, i);
            }
            mds_document_free(back);
        }
        mds_document_free(document);
        mds_curve_free(curve);
        mds_space_free(space);
    }
}

Test(exchange, a_plate_is_lines_arcs_and_whole_circles) {
    mds_document *plate = read_path("fixtures/rounded-plate.svg", NULL);
    char *iges = write_text(plate, "iges", NULL);
    cr_assert(count_of(iges, "\n110,") == 4 && count_of(iges, "\n100,") == 7 &&
              count_of(iges, "\n102,") == 1 && count_of(iges, "\n126,") == 0);
    cr_assert(strstr(iges, "\n110,13.0,55.0,0.0,87.0,55.0,0.0;"));
    char *step = write_text(plate, "step", NULL);
    cr_assert(count_of(step, "=LINE(") == 4 && count_of(step, "=CIRCLE(") == 7 &&
              count_of(step, "=COMPOSITE_CURVE(") == 1 && count_of(step, "B_SPLINE") == 0);
    free(iges);
    free(step);
    mds_document_free(plate);
}

Test(exchange, shapes_keep_their_curves_closedness_and_colours) {
    mds_document *source = read_path("fixtures/drawing.svg", NULL);
    for (size_t i = 0; i < MDSI_COUNT(formats); i++) {
        mds_document *back = cad_read(write_text(source, formats[i], NULL), NULL);
        cr_assert_eq(back->shape_count, source->shape_count);
        for (size_t j = 0; j < source->shape_count; j++) {
            const mds_style *style = &source->shapes[j].style;
            cr_assert_eq(back->shapes[j].curve_count, source->shapes[j].curve_count);
            cr_assert_eq(back->shapes[j].style.stroke, style->stroke ? style->stroke : style->fill);
        }
        for (size_t j = 0; j < source->curves.count; j++) {
            const mds_curve *curve = source->curves.items[j];
            cr_assert_eq(back->curves.items[j]->closed, curve->closed);
            assert_course(back, j, mdsi_curve_start(curve), mdsi_curve_end(curve),
                          mds_curve_length(curve));
        }
        mds_document_free(back);
    }
    mds_document_free(source);
}

static void assert_plain_lines(const char *text, bool iges) {
    for (size_t column = 0; *text; text++) {
        if (*text == '\n' ? iges && column != 80 : *text < ' ' || *text > '~') {
            cr_assert_fail("byte %d in column %zu", *text, column + 1);
        }
        column = *text == '\n' ? 0 : column + 1;
    }
}

Test(exchange, any_name_stays_text) {
    char long_name[700] = "";
    memset(long_name, ';', sizeof long_name - 1);
    const char *const names[] = {"a,b;5Hc", "');#9=X('", "/* \\ \\\\ */",    "two\nlines\t\r",
                                 "NONE",    "切断 Ω 😀",  "\\X2\\0041\\X0\\", "%s#~",
                                 "007",     "12",        long_name};
    mds_document *turtle = read_path("fixtures/turtle.mds", NULL);
    mds_document *document = NULL;
    assert_ok(mds_document_create(MDS_UNIT_IN, &document, &error));
    for (size_t i = 0; i < MDSI_COUNT(names); i++) {
        const mds_style style = {sizeof style, .name = names[i], .layer = names[i]};
        assert_ok(mds_document_add_shape(document, &style, &error));
        assert_ok(mds_document_add_curve(document, mds_document_curve(turtle, 0), &error));
    }
    for (size_t format = 0; format < MDSI_COUNT(formats); format++) {
        char *text = write_text(document, formats[format], NULL);
        assert_plain_lines(text, format == 0);
        mds_document *back = cad_read(text, NULL);
        cr_assert(back->unit == MDS_UNIT_IN && back->shape_count == MDSI_COUNT(names));
        for (size_t i = 0; i < MDSI_COUNT(names); i++) {
            cr_assert_str_eq(back->shapes[i].style.name, names[i]);
            cr_assert_str_eq(back->shapes[i].style.layer, names[i]);
        }
        mds_document_free(back);
    }
    mds_document_free(document);
    mds_document_free(turtle);
}

Test(exchange, reals_have_a_point_and_no_entity_has_zero_length) {
    mds_document *document =
        read_text("<mdspline xmlns='urn:mdspline' version='1'><shape><curve dimension='2'>"
                  "<breaks>0 1 2</breaks><degrees>1 1</degrees><continuities>0</continuities>"
                  "<points>0 0 0 0 5e-20 0</points></curve></shape></mdspline>",
                  NULL);
    char *iges = write_text(document, "iges", NULL);
    char *step = write_text(document, "step", NULL);
    cr_assert(count_of(iges, "\n110,") == 1 && strstr(iges, "110,0.0,0.0,0.0,5.0E-20,0.0,0.0;"));
    cr_assert(count_of(step, "=LINE(") == 1 && strstr(step, "(5.0E-20,0.0,0.0)"));
    free(iges);
    free(step);
    mds_document_free(document);
}

Test(exchange, a_join_that_is_nearly_tangent_ends_a_spline) {
    mds_document *document = read_path("fixtures/c0-knots.svg", NULL);
    char *step = write_text(document, "step", NULL);
    cr_assert(count_of(step, "B_SPLINE_CURVE_WITH_KNOTS") == 4 && count_of(step, "(4,4),") == 4);
    free(step);
    mds_document_free(document);
}

Test(exchange, an_iges_spline_states_its_tilted_plane_or_that_it_has_none) {
    const char *const last_points[] = {"3 4 0", "5 4 1"};
    const char *const heads[] = {"\n126,3,3,1,", "\n126,3,3,0,"};
    for (size_t i = 0; i < 2; i++) {
        cad_text source = {0};
        cad_append(&source,
                   "<mdspline xmlns='urn:mdspline' version='1'><shape><curve dimension='3'>"
                   "<breaks>0 1</breaks><degrees>3</degrees>"
                   "<points>0 0 0  0 0 2  6 8 1  %s</points></curve></shape></mdspline>",
                   last_points[i]);
        mds_document *document = cad_read(source.bytes, NULL);
        char *iges = write_text(document, "iges", NULL);
        cr_assert(strstr(iges, heads[i]) && (i == 1 || strstr(iges, "0.8,")), "%s", iges);
        free(iges);
        mds_document_free(document);
    }
}

Test(exchange, a_name_too_long_for_step_readers_is_cut_with_a_warning) {
    static char name[17002];
    for (size_t i = 0; i + 3 < sizeof name; i += 3) {
        memcpy(name + i, "'é", 4);
    }
    mds_document *document = NULL;
    mds_curve *circle = whole_ellipse(AT(0, 0, 0), 1, 1);
    assert_ok(mds_document_create(MDS_UNIT_MM, &document, &error));
    assert_ok(
        mds_document_add_shape(document, &(mds_style){sizeof(mds_style), .name = name}, &error));
    assert_ok(mds_document_add_curve(document, circle, &error));
    message_log log = {""};
    const mds_options options = logging_options(&log);
    char *step = write_text(document, "step", &options);
    cr_assert(strstr(log.text, "warning: 1 of the names are too long"), "%s", log.text);
    cr_assert_leq(strcspn(strstr(step, "CURVE_SET("), "\n"), 16100);
    mds_document *back = cad_read(step, NULL);
    const char *kept = back->shapes[0].style.name;
    cr_assert(strlen(kept) > 1000 && strncmp(kept, name, strlen(kept)) == 0);
    mds_document_free(back);
    mds_document_free(document);
    mds_curve_free(circle);
}

Test(exchange, an_empty_step_file_claims_no_wireframe_and_has_an_owner) {
    mds_document *document = NULL;
    assert_ok(mds_document_create(MDS_UNIT_MM, &document, &error));
    char *step = write_text(document, "step", NULL);
    cr_assert(!strstr(step, "WIREFRAME") && strstr(step, "=SHAPE_REPRESENTATION(") &&
              strstr(step, "ORGANIZATION_ROLE('id owner')"));
    free(step);
    mds_document_free(document);
}
