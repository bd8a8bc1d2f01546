#include "lib/base/error.h"
#include "tests/support/support.h"

static void assert_vertices(const mds_curve *curve, int dimension, const double *numbers,
                            size_t count, const char *text) {
    cr_assert(curve && curve->dimension == dimension && curve->space.max_degree == 1 &&
                  curve->space.dimension == count,
              "%s", text);
    for (size_t i = 0; i < count * (size_t)dimension; i++) {
        cr_assert(curve->points[i] == numbers[i], "number %zu is %g in %s", i, curve->points[i],
                  text);
    }
}

static mds_status try_text(const char *text, mds_error *error) {
    mds_options options = MDS_OPTIONS_INIT;
    options.from = "csv";
    mds_document *document = NULL;
    const mds_status status = mds_read_memory(text, strlen(text), &options, &document, error);
    mds_document_free(document);
    return status;
}

static char *write_form(const mds_document *document, mds_form form) {
    mds_options options = MDS_OPTIONS_INIT;
    options.form = form;
    return write_text(document, "csv", &options);
}

Test(csv, every_way_of_saving_gives_the_same_points) {
    static const char *const tables[] = {
        "0,0\n1.5,-2\n1200,0.25\n",
        "x,y\r\n0,0\r\n1.5,-2\r\n1200,0.25",
        "X,Y\r0,0\r1.5,-2\r1200,0.25\r",
        "\xEF\xBB\xBF\"X\",\"Y\"\n\"0\",\"0\"\n\"1.5\",\"-2\"\n\"1,200\",\"0.25\"\n",
        "Survey of 3 May, plot 7\n\nx,y,\n0,0,\n,,\n1.5,-2,\n\n1200,0.25,\n\n",
        "y,note,x\n0,\"a,\nb\",0\n-2,,1.5\n0.25,end,1200\n",
        "x\ty\n0\t0\n1.5\t-2\n1.2E+03\t.25\n",
        "NACA 2412\n  0.0   0.0\n  1.5 \t-2.0\n  1200.  0.25\n",
        "x;y\n0;0\n1,5;-2\n1.200;0,25\n",
        "0;0\n1,5;\u22122\n1\u00A0200;0,25\n",
        "sep=;\nx;y\n0;0\n1.5;-2\n1200;0.25\n",
        "0\t0\n1,5\t-2\n1200\t0,25\n",
        "# made by a script\n0 0\n# the middle\n1.5 -2\n1.2D3 0.25\n",
        "# x y\n0 0\n1.5 -2\n1200 0.25\n",
        "Point,Position X,Position Y\n1,0,0\n2,1.5,-2\n3,1200,0.25\n",
        ",x,y\n0,0,0\n1,1.5,-2\n2,1200,0.25\n",
        "id,x,y\n1,0,0\n2,1.5,-2\n3,1200,0.25\n",
        "P1,0,0\nP2,1.5,-2\nP3,1200,0.25\n",
        "3\n0 0\n1.5 -2\n1200 0.25\n",
        "time,height\n0,0\n1.5,-2\n1200,0.25\n",
        "curve,t,x,y\n0,0,0,0\n0,0.5,1.5,-2\n0,1,1200,0.25\n",
    };
    for (size_t i = 0; i < MDSI_COUNT(tables); i++) {
        mds_options options = MDS_OPTIONS_INIT;
        options.strict = true;
        mds_document *document = read_text(tables[i], &options);
        cr_assert_eq(document->curves.count, 1, "%s", tables[i]);
        assert_vertices(document->curves.items[0], 2, (double[]){0, 0, 1.5, -2, 1200, 0.25}, 3,
                        tables[i]);
        mds_document_free(document);
    }
}

Test(csv, utf16_is_read) {
    static const char text[] = "x\ty\r\n1\t2\r\n3\t4\r\n";
    unsigned char bytes[2 * sizeof text] = {0xFF, 0xFE};
    for (size_t i = 0; text[i]; i++) {
        bytes[2 + 2 * i] = (unsigned char)text[i];
    }
    mds_document *document = NULL;
    assert_ok(mds_read_memory(bytes, sizeof bytes, NULL, &document, &error));
    assert_vertices(document->curves.items[0], 2, (double[]){1, 2, 3, 4}, 2, text);
    mds_document_free(document);
}

Test(csv, a_curve_column_parts_and_names_curves) {
    const char *text = "Curve,X (mm),Y (mm),Z (mm)\nrib,0,0,1\n,1,0,1\n,0,1,1\n,0,0,1\n"
                       "spar,5,5,0\nspar,6,6,2\n";
    mds_document *document = read_text(text, NULL);
    cr_assert(document->unit == MDS_UNIT_MM && document->shape_count == 2);
    cr_assert_str_eq(document->shapes[1].style.name, "spar");
    cr_assert(document->curves.items[0]->closed && !document->curves.items[1]->closed);
    assert_vertices(document->curves.items[1], 3, (double[]){5, 5, 0, 6, 6, 2}, 2, text);
    mds_document_free(document);
}

Test(csv, curves_that_take_turns_are_gathered) {
    static const char *const tables[] = {
        "id,x,y\n1,0,0\n2,5,5\n1,1,0\n2,6,5\n1,1,1\n2,6,7\n",
        "curve,x,y\r\n7,0,0\r\n,1,0\r\n\r\n3,5,5\r\n3,6,5\r\n7,1,1\r\n3,6,7",
        "name,x,y\na,0,0\nb,5,5\na,1,0\nb,6,5\na,1,1\nb,6,7\n",
        "a 0 0\nb 5 5\nb 6 5\na 1 0\na 1 1\nb 6 7\n",
        "id,name,x,y\n1,p,0,0\n2,q,5,5\n1,r,1,0\n2,s,6,5\n1,t,1,1\n2,u,6,7\n",
        "id,name,x,y\n1,on,0,0\n1,off,1,0\n1,on,1,1\n2,off,5,5\n2,on,6,5\n2,off,6,7\n",
        /* Here the numbers are the points'. */
        "id,name,x,y\n1,a,0,0\n2,a,1,0\n3,a,1,1\n1,b,5,5\n2,b,6,5\n3,b,6,7\n",
        "id,x,y\n1,0,0\n2,1,0\n3,1,1\nid,x,y\n1,5,5\n2,6,5\n3,6,7\n",
        /* And here they count afresh. */
        "curve,x,y\n1,0,0\n1,1,0\n1,1,1\ncurve,x,y\n1,5,5\n1,6,5\n1,6,7\n",
    };
    for (size_t i = 0; i < MDSI_COUNT(tables); i++) {
        mds_options options = MDS_OPTIONS_INIT;
        options.strict = true;
        options.from = "csv";
        mds_document *document = read_text(tables[i], &options);
        cr_assert_eq(document->curves.count, 2, "%s", tables[i]);
        assert_vertices(document->curves.items[0], 2, (double[]){0, 0, 1, 0, 1, 1}, 3, tables[i]);
        assert_vertices(document->curves.items[1], 2, (double[]){5, 5, 6, 5, 6, 7}, 3, tables[i]);
        mds_document_free(document);
    }
}

Test(csv, more_curves_than_sampled_rows_may_take_turns) {
    enum { CURVES = 300 };
    char text[CURVES * 32] = "id,x,y\n";
    for (int i = 0; i < 2 * CURVES; i++) {
        const size_t used = strlen(text);
        mdsi_print(text + used, sizeof text - used, "%d,%d,%d\n", i % CURVES, i % CURVES,
                   i / CURVES);
    }
    mds_document *document = read_text(text, NULL);
    cr_assert_eq(document->curves.count, CURVES);
    for (int i = 0; i < CURVES; i++) {
        assert_vertices(document->curves.items[i], 2, (double[]){i, 0, i, 1}, 2, "two rounds");
    }
    mds_document_free(document);
}

Test(csv, a_label_that_comes_back_need_not_gather_rows) {
    mds_document *traverse = read_text("id,x,y\nA,0,0\nB,1,0\nC,1,1\nA,0,0\n", NULL);
    cr_assert(traverse->curves.count == 1 && traverse->curves.items[0]->closed);
    mds_document_free(traverse);
    mds_document *walls =
        read_text("name,x,y\nwall,0,0\nwall,1,0\ndoor,1,0\ndoor,2,0\nwall,2,0\nwall,3,0\n", NULL);
    cr_assert_eq(walls->curves.count, 3);
    mds_document_free(walls);
}

Test(csv, an_airfoil_given_side_by_side_becomes_one_outline) {
    const char *text = "MY FOIL\n 3.  3.\n\n0 0\n0.3 0.1\n1 0.01\n\n0 0\n0.4 -0.05\n1 -0.01\n";
    mds_document *document = read_text(text, NULL);
    assert_vertices(document->curves.items[0], 2,
                    (double[]){1, 0.01, 0.3, 0.1, 0, 0, 0.4, -0.05, 1, -0.01}, 5, text);
    mds_document_free(document);
}

Test(csv, a_fault_is_named_with_its_line) {
    static const struct {
        const char *text, *message;
        size_t line;
    } cases[] = {
        {"x,y\n0,0\n1,oops\n", "y is \"oops\", which is not a number", 3},
        {"id,x,y\n1,0,0\n2,5,5\n1,1,0\n2,six,5\n1,1,1\n", "not a number", 5},
        {"x,y\n0,0\n\n1\n2,2\n", "y is missing", 4},
        {"x,y\n0,0\n#DIV/0!,1\n2,2\n", "not a number", 3},
        {"x,y\n0,0\nNaN,1\n", "finite", 3},
        {"0,0\n1e999,1\n2,2\n", "finite", 2},
        {"x,y\n0,0\n1,5,2,5\n", "decimal commas need semicolons", 3},
        {"x;y\n0,5;0\n1.25;2\n", "one mark throughout", 3},
        {"x\ty\n0\t0\n1,250\t2\n", "\"1,250\" is ambiguous", 3},
        {"7,5,2,5\n3,5,4,5\n", "4 numbers is ambiguous", 1},
        {"x,y\n0,0\n\"1,1\n2,2\n", "quote is never closed", 3},
        {"x (mm),y (in)\n0,0\n1,1\n", "mixes mm and in", 2},
        {"x,y,x,y\n0,0,1,1\n1,1,2,2\n", "two columns are headed", 0},
        {"x,y\n1,2\n", "at least two points", 2},
        {"just words\n", "no points", 0},
        {"x,y,knot,degree\n0,0,0,3\n1,1,0\n,,1\n,,1\n", "degree 3", 2},
        {"x,y,knot,degree,continuity\n0,0,0,2\n1,1,1\n", "need 3", 2},
    };
    for (size_t i = 0; i < MDSI_COUNT(cases); i++) {
        mds_error error = {0};
        cr_expect(try_text(cases[i].text, &error) == MDS_ERROR_INPUT &&
                      strstr(error.message, cases[i].message) && error.line == cases[i].line,
                  "case %zu: line %zu: %s", i, error.line, error.message);
    }
}

Test(csv, a_doubtful_first_column_gets_a_warning) {
    message_log log;
    const mds_options options = logging_options(&log);
    mds_document *document = read_text("0,0,0\n0,1,0\n0,1,1\n1,5,5\n1,6,5\n", &options);
    cr_assert(strstr(log.text, "warning: three columns with no header"), "%s", log.text);
    mds_document_free(document);
}

Test(csv, a_first_point_that_lacks_a_number_is_not_dropped_unseen) {
    static const char *const tables[] = {"12.5,\n20,10\n30,0\n", "0\n1 1\n2 0\n3 1\n",
                                         ",4\n20,10\n30,0\n", ",4,\n20,10,1\n30,0,1\n"};
    for (size_t i = 0; i < MDSI_COUNT(tables); i++) {
        message_log log;
        const mds_options options = logging_options(&log);
        mds_document_free(read_text(tables[i], &options));
        cr_assert(strstr(log.text, "taken for a title"), "%s", tables[i]);
    }
}

Test(csv, a_guess_at_the_encoding_gets_a_warning) {
    message_log log;
    const mds_options options = logging_options(&log);
    mds_document *document =
        read_text("x;y;name;closed\n0;0;Fl\xFCgel;1,0\n1;0;;\n0;1;;\n", &options);
    cr_assert_str_eq(document->shapes[0].style.name, "Fl\xC3\xBCgel");
    cr_assert(strstr(log.text, "Windows-1252") && document->curves.items[0]->closed);
    mds_document_free(document);
}

/* The knots and weights of a half circle, as in any text on NURBS. */
Test(csv, a_typed_table_of_knots_is_a_b_spline) {
    mds_document *document = read_text("x,y,weight,knot\n1,0,1,0\n1,1,0.5,0\n-1,1,0.5,0\n"
                                       "-1,0,1,0.5\n,,,1\n,,,1\n,,,1\n",
                                       NULL);
    for (int i = 0; i <= 10; i++) {
        assert_near(mdsi_norm(point_at(document->curves.items[0], i / 10.0)), 1, 1e-15);
    }
    mds_document_free(document);
}

Test(csv, break_points_stand_beside_the_control_points) {
    mds_document *document = read_path("fixtures/turtle.mds", NULL);
    char *text = write_form(document, MDS_FORM_KEEP);
    const char *rows[] = {"curve,x,y,weight,knot,degree,continuity,closed", "\n0,0,0,1,0,1,,1",
                          "\n0,64,2,1,2.6,5,1,1", "\n0,94,0,1,6,2,2,1", "\n0,92,32,1,7,,,1"};
    for (size_t i = 0; i < MDSI_COUNT(rows); i++) {
        cr_assert(strstr(text, rows[i]), "no %s in %s", rows[i], text);
    }
    free(text);
    mds_document_free(document);
}

static bool same_numbers(const double *a, const double *b, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if ((a ? a[i] : 1) != (b ? b[i] : 1)) {
            return false;
        }
    }
    return true;
}

Test(csv, tables_of_control_points_read_back_exactly) {
    static const mds_form forms[] = {MDS_FORM_KEEP, MDS_FORM_MD, MDS_FORM_BSPLINE, MDS_FORM_BEZIER};
    uint64_t state = 8;
    mds_document *document = NULL;
    assert_ok(mds_document_create(MDS_UNIT_IN, &document, &error));
    for (int i = 0; i < 30; i++) {
        mds_space *space = random_space(&state, 6, 5, 10, i % 4 == 0);
        assert_ok(mdsi_document_take_curve(document, random_curve(&state, space, 1 + i % 3, i % 2),
                                           &error));
        mds_space_free(space);
    }
    for (size_t i = 0; i < MDSI_COUNT(forms); i++) {
        mds_options options = MDS_OPTIONS_INIT;
        options.form = forms[i];
        mds_document *wanted = NULL;
        assert_ok(mds_document_convert(document, &options, &wanted, NULL, &error));
        char *text = write_form(document, forms[i]);
        mds_document *back = read_text(text, NULL);
        cr_assert(back->unit == MDS_UNIT_IN && back->shape_count == 1 && back->curves.count == 30);
        for (size_t j = 0; j < 30; j++) {
            const mds_curve *a = wanted->curves.items[j], *b = back->curves.items[j];
            const size_t count = a->space.dimension;
            cr_assert(
                count == b->space.dimension && (a->closed == b->closed || a->dimension == 1) &&
                    a->dimension == b->dimension &&
                    same_numbers(a->points, b->points, count * (size_t)a->dimension) &&
                    same_numbers(a->weights, b->weights, count) && parametric_distance(a, b) == 0,
                "form %d, curve %zu: %g apart", (int)forms[i], j, parametric_distance(a, b));
        }
        free(text);
        mds_document_free(back);
        mds_document_free(wanted);
    }
    mds_document_free(document);
}

Test(csv, names_never_become_formulas_and_read_back) {
    static const char *const names[][2] = {
        {"=1+1", ",\"'=1+1\""},         {"-2", ",\"'-2\""},    {"@SUM(A1)", ",\"'@SUM(A1)\""},
        {" +x", ",\"' +x\""},           {"'=a", ",\"''=a\""},  {"'quoted'", ",\"'quoted'\""},
        {"a\"b,\nc", "\"a\"\"b,\nc\""}, {"a;=b", ",\"a;=b\""}, {"x", ",\"x\""}};
    mds_document *line = read_text("0,0\n1,1\n", NULL);
    for (size_t i = 0; i < MDSI_COUNT(names); i++) {
        mds_document *document = NULL;
        const mds_style style = {.size = sizeof style, .name = names[i][0], .layer = names[i][0]};
        assert_ok(mds_document_create(MDS_UNIT_NONE, &document, &error));
        assert_ok(mds_document_add_shape(document, &style, &error));
        assert_ok(mds_document_add_curve(document, line->curves.items[0], &error));
        char *text = write_text(document, "csv", NULL);
        cr_assert(strstr(text, names[i][1]), "%s", text);
        mds_document *back = read_text(text, NULL);
        cr_assert_str_eq(back->shapes[0].style.name, names[i][0]);
        cr_assert_str_eq(back->shapes[0].style.layer, names[i][0]);
        free(text);
        mds_document_free(back);
        mds_document_free(document);
    }
    mds_document_free(line);
}
