#include "tests/support/cad.h"

#define POINTS \
    "#10=CARTESIAN_POINT('',(4.,0.,0.));#11=CARTESIAN_POINT('',(4.,3.,0.));" \
    "#12=CARTESIAN_POINT('',(0.,4.));#13=CARTESIAN_POINT('',(2.,0.,0.));" \
    "#14=VERTEX_POINT('',#10);#15=VERTEX_POINT('',#11);#16=VERTEX_POINT('',#12);" \
    "#17=VERTEX_POINT('',#13);#18=POLYLINE('',(#2,#11));"
#define SPLINE(name, degree, points, rest) \
    "#20=" name "(''," degree ",(" points "),.UNSPECIFIED.,.F.,.F." rest ");"

static mds_document *read_items(const char *items, const char *instances) {
    return cad_read(step_file(items, instances), NULL);
}

/* Asserts the course of #21, the only curve. */
static void assert_one(const char *instances, mdsi_vec start, mdsi_vec end, double length) {
    mds_document *document = read_items("#21", instances);
    cr_assert_eq(mds_document_curve_count(document), 1);
    assert_course(document, 0, start, end, length);
    mds_document_free(document);
}

static void refuse(const char *instances, mds_status status, const char *message) {
    cad_refuse(step_file("#20", instances), status, 0, message);
}

Test(step_read, an_edge_cuts_a_circle_at_its_vertices_in_its_sense) {
#define CIRCLE POINTS "#20=CIRCLE('',#6,4.);#19=SEAM_CURVE('',#20,(),.CURVE_3D.);"
    assert_one(CIRCLE "#21=EDGE_CURVE('',#14,#16,#20,.T.);", AT(4, 0, 0), AT(0, 4, 0), 2 * MDSI_PI);
    assert_one(CIRCLE "#21=EDGE_CURVE('',#14,#16,#19,.F.);", AT(4, 0, 0), AT(0, 4, 0), 6 * MDSI_PI);
    assert_one(CIRCLE "#21=EDGE_CURVE('',#16,#16,#20,.T.);", AT(0, 4, 0), AT(0, 4, 0), 8 * MDSI_PI);
}

Test(step_read, an_edge_on_a_closed_spline_may_cross_its_seam) {
#define TRIANGLE POINTS SPLINE("QUASI_UNIFORM_CURVE", "1", "#2,#10,#11,#2", "")
    assert_one(TRIANGLE "#21=EDGE_CURVE('',#17,#15,#20,.T.);", AT(2, 0, 0), AT(4, 3, 0), 5);
    assert_one(TRIANGLE "#21=EDGE_CURVE('',#15,#17,#20,.T.);", AT(4, 3, 0), AT(2, 0, 0), 7);
    assert_one(TRIANGLE "#21=EDGE_CURVE('',#17,#15,#20,.F.);", AT(2, 0, 0), AT(4, 3, 0), 7);
    assert_one(TRIANGLE "#21=EDGE_CURVE('',#17,#17,#20,.T.);", AT(2, 0, 0), AT(2, 0, 0), 12);
    assert_one(TRIANGLE "#21=TRIMMED_CURVE('',#20,(1.5),(0.5),.F.,.PARAMETER.);", AT(4, 1.5, 0),
               AT(2, 0, 0), 3.5);
    assert_one(TRIANGLE "#21=TRIMMED_CURVE('',#20,(2.),(0.5),.T.,.PARAMETER.);", AT(4, 3, 0),
               AT(2, 0, 0), 7);
}

Test(step_read, where_a_trims_point_and_parameter_disagree_the_point_wins) {
#define TRIMS(first, second) "#21=TRIMMED_CURVE('',#20,(" first "),(" second "),.T.,.PARAMETER.);"
    assert_one(POINTS
               "#19=VECTOR('',#3,2.);#20=LINE('',#2,#19);" TRIMS("#2", "PARAMETER_VALUE(4.),#10"),
               AT(0, 0, 0), AT(4, 0, 0), 4);
    /* Degrees, where the file says radians. */
    assert_one(POINTS "#20=CIRCLE('',#6,4.);" TRIMS("#10,0.", "#12,90."), AT(4, 0, 0), AT(0, 4, 0),
               2 * MDSI_PI);
    assert_one(POINTS "#20=CIRCLE('',#6,4.);" TRIMS("#10,0.", "#10,360."), AT(4, 0, 0), AT(4, 0, 0),
               8 * MDSI_PI);
    /* Lengths, where the knots run from 0 to 2. */
    assert_one(POINTS SPLINE("QUASI_UNIFORM_CURVE", "1", "#2,#10,#11", "")
                   TRIMS("#13,2.", "#11,7."),
               AT(2, 0, 0), AT(4, 3, 0), 5);
    assert_one(POINTS
               "#19=CARTESIAN_POINT('',(3.,6.));#20=PARABOLA('',#6,3.);" TRIMS("#2,0.", "#19,6."),
               AT(0, 0, 0), AT(3, 6, 0), 0);
}

Test(step_read, a_trims_point_that_is_off_its_curve_gives_way_to_the_parameter) {
    assert_one("#20=CIRCLE('',#6,4.);" TRIMS("#2,0.", "#2,3.141592653589793"), AT(4, 0, 0),
               AT(-4, 0, 0), 4 * MDSI_PI);
}

/* A quarter of a cylinder of radius 4 and height 5. */
#define NET \
    POINTS "#30=CARTESIAN_POINT('',(4.,4.,0.));#31=CARTESIAN_POINT('',(4.,0.,5.));" \
           "#32=CARTESIAN_POINT('',(4.,4.,5.));#33=CARTESIAN_POINT('',(0.,4.,5.));"
#define WALL \
    NET "#20=(BOUNDED_SURFACE()B_SPLINE_SURFACE(2,1,((#10,#31),(#30,#32),(#12,#33)),$,$,$,$)" \
        "B_SPLINE_SURFACE_WITH_KNOTS((3,3),(2,2),(0.,1.),(0.,10.),$)" \
        "RATIONAL_B_SPLINE_SURFACE(((1.,1.),(1.,1.),(2.,2.)))REPRESENTATION_ITEM(''));"

Test(step_read, a_surface_that_nothing_bounds_gives_its_border) {
    static const struct {
        const char *instances;
        double low, high, length;
    } cases[] = {
        {WALL "#21=GEOMETRIC_SET('',(#20));", 0, 5, 2 * MDSI_PI},
        {WALL "#21=ADVANCED_FACE('',(),#20,.T.);", 0, 5, 2 * MDSI_PI},
        {WALL "#21=CURVE_BOUNDED_SURFACE('',#20,(),.T.);", 0, 5, 2 * MDSI_PI},
        {WALL "#21=RECTANGULAR_TRIMMED_SURFACE('',#20,0.,1.,6.,2.,.T.,.F.);", 1, 3, 2 * MDSI_PI},
        {NET "#21=B_SPLINE_SURFACE_WITH_KNOTS('',1,1,((#10,#31),(#30,#32),(#12,#33)),$,$,$,$,"
             "(2,1,2),(2,2),(0.,1.,2.),(0.,1.),$);",
         0, 5, 8},
        {NET "#21=BEZIER_SURFACE('',1,1,((#10,#31),(#30,#32),(#12,#33)),$,$,$,$);", 0, 5, 8}};
    for (size_t i = 0; i < MDSI_COUNT(cases); i++) {
        message_log log;
        const double low = cases[i].low, high = cases[i].high;
        mds_document *document = cad_read(step_file("#21", cases[i].instances), &log);
        cr_assert_eq(mds_document_curve_count(document), 4, "case %zu", i);
        assert_course(document, 0, AT(4, 0, low), AT(0, 4, low), cases[i].length);
        assert_course(document, 1, AT(0, 4, low), AT(0, 4, high), high - low);
        assert_course(document, 2, AT(0, 4, high), AT(4, 0, high), cases[i].length);
        mds_document_free(document);
    }
}

Test(step_read, a_bad_instance_is_left_out_with_a_warning) {
    static const char *const cases[][2] = {
        {"", "\"#20\" where an instance"},
        {"#20=CIRCLE('',#6,-1.);", "radius of -1"},
        {"#20=CIRCLE('',#6,1.;", "do not match"},
        {"#20=CIRCLE('',#6,1.));", "do not match"},
        {"#20=CIRCLE('open,#6,1.);\n#22=CIRCLE('',#6,1.);", "do not match"},
        {"#20=GEOMETRIC_SET('',(#20));", "cycle"},
        {"#20=EDGE_CURVE('',#14,#99,#18,.T.);", "#99"},
        {"#20=COMPOSITE_CURVE('',(#21),$);#21=COMPOSITE_CURVE_SEGMENT($,.T.,#20);", "cycle"},
        {"#20=MAPPED_ITEM('',#21,#99);#21=REPRESENTATION_MAP(#6,#22);"
         "#22=SHAPE_REPRESENTATION('',(#23),#1);#23=CIRCLE('',#6,1.);",
         "#99"},
        {"#20=GEOMETRIC_SET('',());#18=CIRCLE('',#6,1.);", "already defined"}};
    for (size_t i = 0; i < MDSI_COUNT(cases); i++) {
        cad_text text = {0};
        cad_append(&text, POINTS "\n%s", cases[i][0]);
        message_log log;
        mds_document *document = cad_read(step_file("#20,#18", text.bytes), &log);
        cr_assert_eq(mds_document_curve_count(document), 1, "%s", cases[i][0]);
        assert_course(document, 0, AT(0, 0, 0), AT(4, 3, 0), 5);
        cr_assert(strstr(log.text, "warning: left out: ") && strstr(log.text, cases[i][1]), "%s",
                  log.text);
        mds_document_free(document);
        free(text.bytes);
    }
}

Test(step_read, slips_of_syntax_and_a_lost_last_line_lose_nothing) {
    char *text = step_file(
        "#20,#21,#22",
        "#20=CIRCLE('Ann's ring',#6,1.)\n#21=CIRCLE('',#6,2.);// a remark\n#22=CIRCLE('',#6,3.);");
    *strstr(text, "END-ISO") = '\0';
    message_log log;
    mds_document *document = cad_read(text, &log);
    cr_assert_eq(mds_document_curve_count(document), 3);
    cr_assert_str_eq(mds_document_shape_style(document, 0)->name, "Ann's ring");
    cr_assert(strstr(log.text, "lacks its semicolon") && strstr(log.text, "note: END-ISO"), "%s",
              log.text);
    mds_document_free(document);
}

Test(step_read, a_parabola_has_the_parameter_of_the_standard) {
    assert_one("#20=PARABOLA('',#6,3.);#21=TRIMMED_CURVE('',#20,(-1.),(2.),.T.,.PARAMETER.);",
               AT(3, -6, 0), AT(12, 12, 0), 0);
}

Test(step_read, a_trimmed_composite_and_a_replica_follow_their_parents) {
    assert_one(POINTS "#19=POLYLINE('',(#11,#10,#2));#22=COMPOSITE_CURVE_SEGMENT($,.F.,#19);"
                      "#20=COMPOSITE_CURVE('',(#22),.F.);"
                      "#21=TRIMMED_CURVE('',#20,(#13),(#11),.T.,.CARTESIAN.);",
               AT(2, 0, 0), AT(4, 3, 0), 5);
    assert_one(POINTS "#20=CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',#4,#3,#10,2.,#5);"
                      "#21=CURVE_REPLICA('',#18,#20);",
               AT(4, 0, 0), AT(10, 8, 0), 10);
}

Test(step_read, splines_without_knots_have_the_implied_ones) {
    mds_document *document = read_items(
        "#20,#21", POINTS SPLINE("UNIFORM_CURVE", "2", "#2,#10,#11",
                                 "") "#21=BEZIER_CURVE('',2,(#2,#13,#10,#11,#12),$,$,$);");
    assert_course(document, 0, AT(2, 0, 0), AT(4, 1.5, 0), 0);
    assert_near(point_at(mds_document_curve(document, 1), 1).x, 4, 0);
    mds_document_free(document);
}

Test(step_read, a_complex_instance_has_weights_and_a_name_in_any_order) {
    mds_document *document =
        read_items("#20", POINTS
                   "#19=CARTESIAN_POINT('',(4.,4.));#20=(REPRESENTATION_ITEM('arc')BEZIER_CURVE()"
                   "RATIONAL_B_SPLINE_CURVE((1.,1.,2.))B_SPLINE_CURVE(2,(#10,#19,#12),$,$,$));");
    assert_course(document, 0, AT(4, 0, 0), AT(0, 4, 0), 2 * MDSI_PI);
    cr_assert_str_eq(mds_document_shape_style(document, 0)->name, "arc");
    mds_document_free(document);
}

Test(step_read, blanks_comments_case_and_line_breaks_change_nothing) {
    mds_document *document = read_items(
        "#20",
        "#20 = /* a ' ; ( */ polyline ( 'it''s; a\r\n (\\\\ \\X\\E9\\S\\a\\X2\\D83DDE00\\X0\\'"
        " ,\r\n ( #2 , #9\n99 ) ) ;#999=CARTESIAN_PO\nINT($,(3,40e-1));");
    assert_course(document, 0, AT(0, 0, 0), AT(3, 4, 0), 5);
    cr_assert_str_eq(mds_document_shape_style(document, 0)->name, "it's; a (\\ éá😀");
    mds_document_free(document);
}

Test(step_read, faces_give_each_edge_once_and_no_parameter_curve) {
    message_log log;
    mds_document *document = cad_read(
        step_file("#30,#40,#2",
                  POINTS "#19=DEFINITIONAL_REPRESENTATION('',(#18),#1);#20=CIRCLE('',#6,4.);"
                         "#21=EDGE_CURVE('NONE',#14,#14,#20,.T.);#22=ORIENTED_EDGE('',*,*,#21,.T.);"
                         "#23=EDGE_LOOP('',(#22));#24=FACE_BOUND('',#23,.T.);"
                         "#25=ADVANCED_FACE('',(#24),#6,.T.);#26=ADVANCED_FACE('',(#24),#6,.F.);"
                         "#27=CLOSED_SHELL('',(#25,#26));#30=MANIFOLD_SOLID_BREP('lens',#27);"
                         "#31=POLY_LOOP('',(#2,#10,#11));#32=POLY_LOOP('',(#2,#11,#12));"
                         "#33=FACE_BOUND('',#31,.T.);#34=FACE_BOUND('',#32,.T.);"
                         "#35=FACE('',(#33,#34));#36=CLOSED_SHELL('',(#35));"
                         "#40=FACETED_BREP('',#36);"),
        &log);
    cr_assert_eq(mds_document_curve_count(document), 1 + 5);
    cr_assert_str_eq(mds_document_shape_style(document, 0)->name, "lens");
    cr_assert(strstr(log.text, "2 ADVANCED_FACE, 1 FACE, 1 CARTESIAN_POINT"), "%s", log.text);
    mds_document_free(document);
}

Test(step_read, an_assembly_places_a_part_in_another_unit_whichever_comes_first) {
    mds_document *document = read_path("fixtures/step/assembly.step", NULL);
    cr_assert_eq(mds_document_unit(document), MDS_UNIT_MM);
    cr_assert_eq(mds_document_curve_count(document), 2);
    assert_course(document, 0, AT(100, 0, 0), AT(90, 30, 0), 40);
    assert_course(document, 1, AT(0, 50, 5), AT(0, 80, 15), 40);
    cr_assert_str_eq(mds_document_shape_style(document, 1)->name, "hook");
    mds_document_free(document);
}

Test(step_read, a_placement_takes_the_childs_frame_to_the_parents) {
#define FRAMES \
    POINTS "#20=AXIS2_PLACEMENT_3D('',#10,#5,#3);#22=AXIS2_PLACEMENT_3D('',#12,#5,#4);" \
           "#23=SHAPE_REPRESENTATION('',(#18,#20),#1);"
    assert_one(FRAMES "#24=REPRESENTATION_MAP(#20,#23);#21=MAPPED_ITEM('',#24,#22);", AT(0, 0, 0),
               AT(-3, 4, 0), 5);
    assert_one(FRAMES "#21=AXIS2_PLACEMENT_3D('',#12,#5,#4);"
                      "#24=ITEM_DEFINED_TRANSFORMATION('','',#21,#20);"
                      "#25=REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION('','',#23,#7,#24);",
               AT(0, 0, 0), AT(-3, 4, 0), 5);
}

Test(step_read, a_unit_is_known_by_its_factor_and_a_missing_one_is_noted) {
    mds_document *document = read_items(
        NULL,
        POINTS "#20=SHAPE_REPRESENTATION('',(#18),#21);"
               "#21=(GLOBAL_UNIT_ASSIGNED_CONTEXT((#22)));#22=(CONVERSION_BASED_UNIT('MM',#23));"
               "#23=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(0.0254),#24);"
               "#24=SI_UNIT(*,$,.METRE.);");
    cr_assert_eq(mds_document_unit(document), MDS_UNIT_IN);
    assert_course(document, 0, AT(0, 0, 0), AT(4, 3, 0), 5);
    mds_document_free(document);
    message_log log;
    document = cad_read(step_file(NULL, POINTS "#20=SHAPE_REPRESENTATION('',(#18),$);"), &log);
    cr_assert_eq(mds_document_unit(document), MDS_UNIT_NONE);
    cr_assert(strstr(log.text, "note: the file gives no unit"));
    mds_document_free(document);
}

Test(step_read, styles_layers_and_invisibility_reach_curves) {
    message_log log;
    mds_document *document = cad_read(
        step_file("#20,#19", POINTS "#19=CIRCLE('',#6,1.);#20=GEOMETRIC_SET('set',(#18));"
                                    "#21=DRAUGHTING_PRE_DEFINED_COLOUR('cyan');"
                                    "#22=CURVE_STYLE('',$,$,#21);"
                                    "#23=PRESENTATION_STYLE_ASSIGNMENT((#22));"
                                    "#24=STYLED_ITEM('',(#23),#20);#27=INVISIBILITY((#26));"
                                    "#25=PRESENTATION_LAYER_ASSIGNMENT('on','',(#24));"
                                    "#26=PRESENTATION_LAYER_ASSIGNMENT('off','',(#19));"),
        &log);
    const mds_style *style = mds_document_shape_style(document, 0);
    cr_assert_eq(mds_document_curve_count(document), 1);
    cr_assert_str_eq(style->name, "set");
    cr_assert_str_eq(style->layer, "on");
    cr_assert_eq(style->stroke, MDS_RGB(0x00FFFF));
    cr_assert(strstr(log.text, "1 hidden"));
    mds_document_free(document);
}

Test(step_read, a_bad_instance_is_named_with_its_line) {
    cad_refuse(step_file("#20", "\n#20=CIRCLE('',#6,1 2);"), MDS_ERROR_INPUT, 3,
               "#20 has \"1 2\" where a finite number is due");
    cad_refuse(step_file("#20", "#20=LINE();\n#20=PLANE();"), MDS_ERROR_INPUT, 3,
               "#20 was already defined on line 2");
    refuse("#20=CIRCLE('',#99,1.);", MDS_ERROR_INPUT, "\"#99\" where an instance of this file");
    refuse("#20=CIRCLE('',#2,1.);", MDS_ERROR_INPUT, "\"#2\" where an axis placement");
    refuse("#20=CIRCLE('',#6);", MDS_ERROR_INPUT, "ends where a finite number");
    refuse("#20=CIRCLE('',#6,1.E999);", MDS_ERROR_INPUT, "a finite number");
    refuse("#20=CIRCLE('',#6,-1.);", MDS_ERROR_INPUT, "radius of -1");
    refuse("#20=CIRCLE('',#6,1.;", MDS_ERROR_INPUT, "do not match");
    refuse("#20=CIRCLE('',#6,1.);#21=INVISIBILITY((#20));", MDS_ERROR_INPUT, "--hidden");
    refuse("20=CIRCLE('',#6,1.);", MDS_ERROR_INPUT, "must start with #NUMBER=");
    refuse("#20=CIRCLE('',#6,1.);/*", MDS_ERROR_INPUT, "truncated");
    refuse("#20=PLANE('',#6);", MDS_ERROR_INPUT, "no curves");
    cad_refuse(strdup("ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));"), MDS_ERROR_UNSUPPORTED, 1,
               "IFC");
}

Test(step_limits, huge_degrees_and_multiplicities_are_refused) {
    refuse(POINTS SPLINE("UNIFORM_CURVE", "2000000000", "#2,#10", ""), MDS_ERROR_LIMIT, "1 to 32");
    refuse(POINTS SPLINE("B_SPLINE_CURVE_WITH_KNOTS", "1", "#2,#10", ",(2,4000000000),(0.,1.),$"),
           MDS_ERROR_INPUT, "has 4000000002 knots; degree 1 with 2 points needs 4");
}

Test(step_limits, cycles_are_named) {
    refuse("#20=GEOMETRIC_SET('',(#20));", MDS_ERROR_INPUT, "cycle");
    refuse("#20=COMPOSITE_CURVE('',(#21),$);#21=COMPOSITE_CURVE_SEGMENT($,.T.,#20);",
           MDS_ERROR_INPUT, "cycle");
    refuse("#20=TRIMMED_CURVE('',#20,(0.),(1.),.T.,$);", MDS_ERROR_INPUT, "cycle");
    refuse("#20=MAPPED_ITEM('',#21,#6);#21=REPRESENTATION_MAP(#6,#7);", MDS_ERROR_INPUT, "cycle");
    refuse("#20=SHAPE_REPRESENTATION('',(),#21);#21=(GLOBAL_UNIT_ASSIGNED_CONTEXT((#22)));"
           "#22=(CONVERSION_BASED_UNIT('',#23));#23=MEASURE_WITH_UNIT(1.,#22);",
           MDS_ERROR_INPUT, "cycle");
}

/* Each level is a shape with `copies` mapped items of the one below. */
static void refuse_tower(const char *leaf, int levels, int copies, const char *message) {
    cad_text text = {0};
    cad_append(&text, POINTS "#100=SHAPE_REPRESENTATION('',(%s),#1);", leaf);
    for (int id = 100; id <= 100 * levels; id += 100) {
        cad_append(&text, "#%d=REPRESENTATION_MAP(#6,#%d);#%d=MAPPED_ITEM('',#%d,#6);", id + 1, id,
                   id + 2, id + 1);
        cad_append(&text, "#%d=SHAPE_REPRESENTATION('',(#6", id + 100);
        for (int i = 0; i < copies; i++) {
            cad_append(&text, ",#%d", id + 2);
        }
        cad_append(&text, "),#1);\n");
    }
    cad_refuse(step_file(NULL, text.bytes), MDS_ERROR_LIMIT, 0, message);
    free(text.bytes);
}

Test(step_limits, placements_that_multiply_or_nest_too_deep_are_refused) {
    refuse_tower("#18", 12, 10, "limit of 50000000");
    refuse_tower("#6", 12, 10, "multiply the drawing past the limit");
    refuse_tower("#18", 3000, 1, "deeper than the limit of 256");
}

static void refuse_composites(int levels, const char *pattern, const char *message) {
    cad_text text = {0};
    cad_append(&text, POINTS "#%d=POLYLINE('',(#2,#10,#2));", 20 + 2 * levels);
    for (int id = 20; id < 20 + 2 * levels; id += 2) {
        cad_append(&text, "#%d=COMPOSITE_CURVE('',(#%d", id, id + 1);
        if (*pattern) {
            cad_append(&text, "%s%d", pattern, id + 1);
        }
        cad_append(&text, "),$);#%d=COMPOSITE_CURVE_SEGMENT($,.F.,#%d);\n", id + 1, id + 2);
    }
    refuse(text.bytes, MDS_ERROR_LIMIT, message);
    free(text.bytes);
}

Test(step_limits, composites_that_multiply_or_nest_too_deep_are_refused) {
    refuse_composites(60, ",#", "limit");
    refuse_composites(3000, "", "deeper than the limit of 256");
}

Test(step_limits, deep_brackets_need_no_stack) {
    cad_text text = {0};
    cad_append(&text, "#20=CIRCLE(");
    for (int i = 0; i < 200000; i++) {
        cad_append(&text, i < 100000 ? "(" : ")");
    }
    cad_append(&text, ",#6,1.);");
    mds_document *document = read_items("#20", text.bytes);
    assert_course(document, 0, AT(1, 0, 0), AT(1, 0, 0), 2 * MDSI_PI);
    mds_document_free(document);
    free(text.bytes);
}
