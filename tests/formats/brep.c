/* Faces and solids, as far as their text shows. tests/programs opens them in FreeCAD. */
#include "tests/support/allocations.h"
#include "tests/support/cad.h"

#include <stdio.h>

#define SVG(content) \
    "<svg xmlns='http://www.w3.org/2000/svg' width='40mm' height='40mm' viewBox='0 0 40 " \
    "40'>" content "</svg>"

/* Five edges around a round hole and a drop, and a disc apart. */
static const char two_parts[] = SVG("<path id='tag' fill='#3366cc' d='M0 20H20A10 10 0 0 0 20 0H5"
                                    "Q0 0 0 5Z M17 10a3 3 0 0 1 6 0a3 3 0 0 1 -6 0Z"
                                    "M8 15C0 3 16 3 8 15Z M30 30a2 2 0 0 0 4 0a2 2 0 0 0 -4 0Z'/>");

static char *written(const char *source, const char *format, mds_options options) {
    options.size = sizeof options;
    mds_document *document = read_text(source, &options);
    char *text = write_text(document, format, &options);
    mds_document_free(document);
    return text;
}

Test(brep, solids_keep_eulers_formula_and_use_each_edge_once_each_way) {
    char *step = written(two_parts, "step", (mds_options){.extrude.value = 3});
    const size_t vertices = count_of(step, "=VERTEX_POINT(");
    const size_t edges = count_of(step, "=EDGE_CURVE(");
    const size_t faces = count_of(step, "=ADVANCED_FACE(");
    const size_t loops = count_of(step, "=EDGE_LOOP(");
    const size_t solids = 2;
    const size_t holes = 2;
    cr_assert_eq(count_of(step, "=MANIFOLD_SOLID_BREP('tag'"), solids);
    cr_assert_eq(vertices + 2 * faces + 2 * holes, edges + loops + 2 * solids);
    for (const char *at = strstr(step, "=EDGE_CURVE("); at; at = strstr(at + 1, "=EDGE_CURVE(")) {
        const char *id = at;
        while (*id != '#') {
            id--;
        }
        for (const char *sense = "TF"; *sense; sense++) {
            char use[40];
            (void)snprintf(use, sizeof use, "*,*,%.*s,.%c.)", (int)(at - id), id, *sense);
            cr_assert_eq(count_of(step, use), 1, "%s", use);
        }
    }
    cr_assert(count_of(step, "=CYLINDRICAL_SURFACE(") == 3 && count_of(step, "=PLANE(") == 4 + 3 &&
              count_of(step, "=SURFACE_OF_LINEAR_EXTRUSION(") == 1 + 2);
    free(step);
}

Test(brep, iges_has_the_same_surfaces) {
    char *iges = written(two_parts, "iges", (mds_options){.extrude.value = 3});
    cr_assert(count_of(iges, "\n186,") == 2 && count_of(iges, "\n192,") == 3 &&
              count_of(iges, "\n190,") == 7 && count_of(iges, "\n122,") == 3);
    free(iges);
    iges = written(two_parts, "iges", (mds_options){.faces = true});
    cr_assert(count_of(iges, "\n144,") == 2 && count_of(iges, "\n142,") == 4);
    free(iges);
}

static double total_length(const mds_document *document) {
    double length = 0;
    for (size_t i = 0; i < document->curves.count; i++) {
        length += mds_curve_length(document->curves.items[i]);
    }
    return length;
}

/* A 30 by 40 plate with a hole of radius 5: its diagonal is 50, and its solid has five uprights. */
Test(brep, our_readers_get_each_edge_back_at_a_height_in_any_unit) {
    static const char plate[] =
        SVG("<path d='M0 40H30V0H0Z M10 20a5 5 0 0 1 10 0a5 5 0 0 1 -10 0Z'/>");
    const mds_length heights[] = {
        {0}, {.value = 2.54}, {0.1, .unit = MDS_UNIT_IN}, {5.08, .percent = true}};
    const double outline = 140 + 10 * MDSI_PI;
    for (size_t i = 0; i < 2 * MDSI_COUNT(heights); i++) {
        const bool faces = i < 2;
        const mds_options options = {.faces = faces, .extrude = heights[i / 2]};
        mds_document *back =
            cad_read(written(plate, i % 2 ? "step" : "iges", options), &(message_log){""});
        assert_near(total_length(back), faces ? outline : 2 * outline + 5 * 2.54, 1e-9);
        assert_near(mdsi_document_bounds(back).max.z, faces ? 0 : 2.54, 1e-12);
        mds_document_free(back);
    }
}

Test(brep, a_tilted_profile_is_swept_along_its_normal) {
    static const char tilted[] =
        "<mdspline xmlns='urn:mdspline' version='1' unit='mm'><shape fill='#000000'>"
        "<curve dimension='3' closed='true'><breaks>0 1 2 3</breaks><degrees>1 1 1</degrees>"
        "<continuities>0 0</continuities><points>0 0 0  9 0 0  0 4 3  0 0 0</points></curve>"
        "</shape></mdspline>";
    mds_document *back =
        cad_read(written(tilted, "step", (mds_options){.extrude.value = 5}), &(message_log){""});
    const mdsi_box box = mdsi_document_bounds(back);
    assert_near(box.max.y - box.min.y, 4 + 3, 1e-9);
    assert_near(box.max.z - box.min.z, 3 + 4, 1e-9);
    mds_document_free(back);
}

Test(brep, open_curves_are_counted_in_a_warning) {
    message_log log = {""};
    mds_options options = logging_options(&log);
    options.faces = true;
    options.strokes = MDS_STROKES_CUT;
    char *step = written(SVG("<path fill='none' stroke='red' stroke-width='0.01' "
                             "d='M0 9H9V0H0Z M20 0V9 M30 0V9'/>"),
                         "step", options);
    cr_assert(strstr(log.text, "warning: left out 2 open curves"), "%s", log.text);
    cr_assert_eq(count_of(step, "=ADVANCED_FACE("), 1);
    free(step);
}

Test(brep, other_formats_and_impossible_heights_are_refused) {
    mds_document *document = read_text(two_parts, NULL);
    mds_options options = {sizeof options, .to = "dxf", .extrude.value = 1};
    char *text = NULL;
    size_t size = 0;
    assert_fails(mds_write_memory(document, &options, &text, &size, NULL, &error),
                 MDS_ERROR_ARGUMENT, "--extrude is for STEP and IGES");
    options.to = "step";
    for (int power = -30; power <= 30; power += 60) {
        options.extrude.value = pow(10, power);
        assert_fails(mds_write_memory(document, &options, &text, &size, NULL, &error),
                     MDS_ERROR_LIMIT, "the limits for this drawing");
    }
    mds_document_free(document);
}

Test(brep, any_allocation_may_fail) {
    const mds_options ways[] = {{sizeof *ways, .to = "step", .extrude.value = 1},
                                {sizeof *ways, .to = "iges", .faces = true},
                                {sizeof *ways, .to = "step", .program = "freecad"}};
    mds_document *document = read_text(two_parts, NULL);
    for (size_t i = 0; i < MDSI_COUNT(ways); i++) {
        bool reached = true;
        for (size_t failing = 0; reached; failing++) {
            char *text = NULL;
            size_t size = 0;
            size_t leaks = 0;
            allocations_start(failing);
            const mds_status status =
                mds_write_memory(document, &ways[i], &text, &size, NULL, NULL);
            free(text);
            reached = allocations_stop(&leaks);
            if (leaks > 0 || (status != MDS_OK && !(reached && status == MDS_ERROR_MEMORY))) {
                cr_assert_fail("way %zu, allocation %zu: status %d", i, failing, (int)status);
            }
        }
    }
    mds_document_free(document);
}
