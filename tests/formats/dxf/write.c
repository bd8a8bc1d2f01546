#include "tests/formats/dxf/groups.h"
#include "tests/support/cad.h"

#include <stdio.h>

/* The entities that we write for a drawing, in shorthand. The caller frees them. */
static char *entities_of(const mds_document *document, const mds_options *options) {
    char *text = write_text(document, "dxf", options);
    char *to = text;
    bool code = true;
    for (const char *from = strstr(text, "ENTITIES\n") + 9; *from; from++) {
        if (*from == '\n') {
            *to++ = code ? '=' : ' ';
            code = !code;
        } else if (*from != ' ' || !code) {
            *to++ = *from;
        }
    }
    *to = '\0';
    return text;
}

static void assert_written(const char *entities, mds_dxf_version version, const char *expected) {
    char groups[1000];
    (void)snprintf(groups, sizeof groups, ENTITIES("%s"), entities);
    mds_document *document = read_dxf(groups, NULL);
    const mds_options options = {.size = sizeof options, .dxf_version = version};
    char *text = entities_of(document, &options);
    cr_assert(strstr(text, expected), "no '%s' in %s", expected, text);
    free(text);
    mds_document_free(document);
}

Test(dxf_write, two_half_circles_are_one_circle) {
    assert_written("0=LWPOLYLINE 70=1 10=1 20=2 42=-1 10=7 20=2 42=-1", MDS_DXF_R2000,
                   "AcDbCircle 10=4.0 20=2.0 30=0.0 40=3.0 0=ENDSEC");
}

Test(dxf_write, a_clockwise_arc_swaps_its_ends_and_keeps_the_normal_up) {
    assert_written("0=LWPOLYLINE 10=-2 20=0 42=-1 10=2 20=0", MDS_DXF_R2000,
                   "40=2.0 100=AcDbArc 50=0.0 51=180.0 ");
}

Test(dxf_write, lines_and_arcs_are_one_polyline_with_bulges) {
    const char *slot = "0=LWPOLYLINE 70=1 10=0 20=0 10=0 20=2 42=-1 10=2 20=2 10=2 20=0";
    assert_written(slot, MDS_DXF_R2000,
                   "90=4 70=1 10=0.0 20=0.0 10=0.0 20=2.0 42=-1.0 10=2.0 20=2.0 10=2.0 20=0.0 0=");
    assert_written(slot, MDS_DXF_R12, "0=VERTEX 8=0 10=0.0 20=2.0 30=0.0 42=-1.0 0=VERTEX");
}

Test(dxf_write, an_arc_too_flat_for_angles_is_a_bulge) {
    assert_written("0=LWPOLYLINE 10=0 20=0 42=1e-5 10=2 20=0", MDS_DXF_R12, "30=0.0 42=0.00001");
    assert_written("0=LWPOLYLINE 10=0 20=0 42=1e-5 10=2 20=0", MDS_DXF_R2000, "0=LWPOLYLINE");
}

Test(dxf_write, an_ellipse_stays_one) {
    assert_written("0=ELLIPSE 11=4 21=0 40=0.5", MDS_DXF_R2000,
                   "41=0.0 42=6.283185307179586 0=END");
}

Test(dxf_write, a_colour_has_its_nearest_index_and_its_true_value) {
    assert_written("0=CIRCLE 40=1 62=1", MDS_DXF_R2000, "8=0 62=1 100=");
    assert_written("0=CIRCLE 40=1 420=16744192", MDS_DXF_R2000, "8=0 62=30 420=16744192 100=");
    assert_written("0=CIRCLE 40=1 420=16711681", MDS_DXF_R12, "8=0 62=1 10=");
}

Test(dxf_write, outlines_that_touch_come_back_whole_unless_edited) {
    mds_document *twins = read_text("<svg xmlns='http://www.w3.org/2000/svg'><path d='"
                                    "M0 0h4a2 2 0 0 1 0 4Q0 4 0 0z M0 0h4Q4 -4 0 0z'/></svg>",
                                    NULL);
    char *text = write_text(twins, "dxf", NULL);
    mds_document *back = read_text(text, NULL);
    cr_assert(back->curves.count == 2 && back->curves.items[0]->closed &&
              back->curves.items[1]->closed);
    mds_document *loose = read_text(text, &(mds_options){sizeof(mds_options), .no_join = true});
    cr_assert_eq(loose->curves.count, 5);
    strstr(strstr(text, "\nARC\n"), "  8\n0")[4] = 'x';
    mds_document *edited = read_text(text, NULL);
    cr_assert_str_eq(edited->shapes[1].style.layer, "x");
    free(text);
    mds_document_free(twins);
    mds_document_free(back);
    mds_document_free(loose);
    mds_document_free(edited);
}

Test(dxf_write, r12_refuses_a_form_of_splines) {
    mds_document *document = read_dxf(ENTITIES("0=CIRCLE 40=1"), NULL);
    const mds_options options = {
        .size = sizeof options, .to = "dxf", .dxf_version = MDS_DXF_R12, .form = MDS_FORM_BEZIER};
    char *text = NULL;
    size_t size = 0;
    assert_fails(mds_write_memory(document, &options, &text, &size, NULL, &error),
                 MDS_ERROR_ARGUMENT, "R12 has no splines");
    mds_document_free(document);
}

static mds_document *document_on_layers(const char *const *names, size_t count) {
    mds_document *circle = read_dxf(ENTITIES("0=CIRCLE 40=1"), NULL);
    mds_document *document = NULL;
    assert_ok(mds_document_create(MDS_UNIT_IN, &document, &error));
    for (size_t i = 0; i < count; i++) {
        const mds_style style = {.size = sizeof style, .name = names[i], .layer = names[i]};
        assert_ok(mds_document_add_shape(document, &style, &error));
        assert_ok(mds_document_add_curve(document, circle->curves.items[0], &error));
    }
    mds_document_free(circle);
    return document;
}

static void assert_names_return(const char *const *names, size_t count, mds_dxf_version version) {
    mds_document *document = document_on_layers(names, count);
    const mds_options options = {.size = sizeof options, .dxf_version = version};
    char *text = write_text(document, "dxf", &options);
    for (const char *line = text; *line; line += strcspn(line, "\n") + 1) {
        cr_assert_leq(strcspn(line, "\n"), 255);
    }
    cr_assert(strstr(text, "\n  8\na_b\n") && strstr(text, "\n  8\nA_B_"));
    mds_document *back = read_text(text, NULL);
    cr_assert(back->shape_count == count && back->unit == MDS_UNIT_IN);
    for (size_t i = 0; i < count; i++) {
        cr_assert_str_eq(back->shapes[i].style.name, names[i]);
        cr_assert_str_eq(back->shapes[i].style.layer, names[i]);
    }
    free(text);
    mds_document_free(back);
    mds_document_free(document);
}

Test(dxf_write, hostile_names_stay_text_and_layers_stay_apart) {
    char lengthy[700] = "";
    for (size_t i = 0; i < 100; i++) {
        memcpy(lengthy + 6 * i, "é ก", 7);
    }
    const char *const names[] = {"a/b", "A:B",  "x\n  0\nEOF\r\n", " padded ", "\\U+0041^J",
                                 "Äb",  "äB",   "表😀Жö",           "EOF",      "<\"*?|=`;,>",
                                 " ",   lengthy};
    assert_names_return(names, MDSI_COUNT(names), MDS_DXF_R2000);
    assert_names_return(names, MDSI_COUNT(names), MDS_DXF_R12);
}

static mds_document *path_of(const char *data) {
    char text[300];
    (void)snprintf(text, sizeof text,
                   "<svg xmlns='http://www.w3.org/2000/svg' width='9mm' height='9mm' "
                   "viewBox='0 0 9 9'><path d='%s' fill='none' stroke='#123456'/></svg>",
                   data);
    return read_text(text, NULL);
}

Test(dxf_write, a_quadratic_is_the_equal_cubic_unless_degree_2_is_asked_for) {
    mds_document *arch = path_of("M0 9Q3 0 6 9");
    char *text = entities_of(arch, NULL);
    cr_assert(strstr(text, "71=3 72=8 73=4 ") && strstr(text, "10=2.0 20=6.0 30=0.0 10=4.0 20=6.0"),
              "%s", text);
    free(text);
    text = entities_of(arch, &(mds_options){sizeof(mds_options), .max_degree = 2});
    cr_assert(strstr(text, "71=2 72=6 73=3 "));
    free(text);
    mds_document_free(arch);
}

Test(dxf_write, a_degree_above_3_gets_a_note_and_a_tolerance_removes_it) {
    mds_document *turtle = read_path("fixtures/turtle.mds", NULL);
    message_log log = {""};
    mds_options options = logging_options(&log);
    free(entities_of(turtle, &options));
    cr_assert(strstr(log.text, "note: some programs drop splines of degree 5"), "%s", log.text);
    options.tolerance.value = 0.01;
    char *text = entities_of(turtle, &options);
    cr_assert(strstr(text, " 71=3 ") && count_of(text, " 71=") == count_of(text, " 71=3 "));
    free(text);
    mds_document_free(turtle);
}

Test(dxf_write, a_spline_is_cut_before_its_counts_pass_16_bits) {
    enum { COUNT = 40000 };
    cad_text groups = {0};
    cad_append(&groups, "0\nSECTION\n2\nENTITIES\n0\nSPLINE\n71\n3\n");
    uint64_t state = 1;
    for (int i = 0; i < COUNT; i++) {
        cad_append(&groups, "10\n%d\n20\n%d\n", i, random_integer(&state, 0, 999));
    }
    cad_append(&groups, "0\nENDSEC\n0\nEOF\n");
    mds_document *source = cad_read(groups.bytes, &(message_log){""});
    char *text = write_text(source, "dxf", NULL);
    cr_assert_eq(count_of(text, "\nSPLINE\n"), 2);
    for (const char *at = strstr(text, "\n 72\n"); at; at = strstr(at + 1, "\n 72\n")) {
        cr_assert_leq(strtol(at + 5, NULL, 10), 32767);
    }
    mds_document *back = read_text(text, NULL);
    free(text);
    cr_assert_eq(back->curves.count, 1);
    assert_near(parametric_distance(source->curves.items[0], back->curves.items[0]), 0, 1e-6);
    mds_document_free(back);
    mds_document_free(source);
}

Test(dxf_write, r12_layer_names_have_at_most_31_bytes_and_no_escape) {
    const char *const names[] = {"Front panel - outer contour (A)",
                                 "Front panel - outer contour [A]", "Größe 😀",
                                 "0123456789012345678901234567890123456789"};
    const char *const spellings[] = {
        "\n  8\nFront_panel_-_outer_contour__A_\n", "\n  8\nFront_panel_-_outer_contour___1\n",
        "\n  8\nGr\366\337e__\n", "\n  8\n0123456789012345678901234567890\n"};
    mds_document *document = document_on_layers(names, MDSI_COUNT(names));
    char *text = write_text(document, "dxf",
                            &(mds_options){sizeof(mds_options), .dxf_version = MDS_DXF_R12});
    for (size_t i = 0; i < MDSI_COUNT(names); i++) {
        cr_assert(strstr(text, spellings[i]), "no %s", spellings[i]);
    }
    free(text);
    mds_document_free(document);
}

static int by_value(const void *a, const void *b) {
    return (*(const long *)a > *(const long *)b) - (*(const long *)a < *(const long *)b);
}

Test(dxf_write, threads_change_no_byte_and_every_handle_is_new) {
    enum { SHAPES = 4000, CURVES = 3 };
    mds_document *document = NULL;
    mds_curve *circle = whole_ellipse(AT(0, 0, 0), 1, 1);
    assert_ok(mds_document_create(MDS_UNIT_MM, &document, &error));
    for (uint32_t i = 0; i < SHAPES; i++) {
        const mds_style style = {sizeof style, i % 2 ? "é" : NULL, "Ж", .stroke = MDS_RGB(i % 9)};
        assert_ok(mds_document_add_shape(document, &style, &error));
        for (size_t j = 0; j < CURVES; j++) {
            assert_ok(mds_document_add_curve(document, circle, &error));
        }
    }
    char *alone = write_text(document, "dxf", NULL);
    char *shared = write_text(document, "dxf", &(mds_options){sizeof(mds_options), .jobs = 3});
    cr_assert(strcmp(alone, shared) == 0);
    static long handles[SHAPES * CURVES];
    size_t count = 0;
    for (const char *at = alone; *at && count < MDSI_COUNT(handles); at++) {
        if (*at == 'C' && strncmp(at, "CIRCLE\n  5\n", 11) == 0) {
            handles[count++] = strtol(at + 11, NULL, 16);
        }
    }
    cr_assert_eq(count, MDSI_COUNT(handles));
    qsort(handles, count, sizeof *handles, by_value);
    for (size_t i = 1; i < count; i++) {
        assert_near(handles[i] > handles[i - 1], 1, 0);
    }
    cr_assert_lt(handles[count - 1], strtol(strstr(alone, "$HANDSEED\n  5\n") + 14, NULL, 16));
    free(alone);
    free(shared);
    mds_curve_free(circle);
    mds_document_free(document);
}
