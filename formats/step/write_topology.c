#include "formats/step/write_topology.h"

#include "lib/base/memory.h"

/* The instances of a body, by the index of their vertex, edge or face. */
typedef struct body {
    mdsi_step_printer *printer;
    const mdsi_brep *brep;
    int64_t *vertices, *curves, *edges, *faces;
} body;

/* Refers to instances that were printed in a row. */
static void put_run(mdsi_step_printer *printer, int64_t first, size_t count) {
    for (size_t i = 0; i < count; i++) {
        mdsi_step_separate(printer, i);
        mdsi_step_put(printer, "#", first + (int64_t)i);
    }
}

static mds_status print_edges(const body *out) {
    mdsi_step_printer *printer = out->printer;
    const mdsi_brep *brep = out->brep;
    for (size_t i = 0; i < brep->vertex_count; i++) {
        const int64_t point = mdsi_step_print_point(printer, brep->edges[i].segment.start);
        out->vertices[i] = mdsi_step_start(printer, "VERTEX_POINT('',#);\n", point);
    }
    for (size_t i = 0; i < brep->edge_count; i++) {
        const mdsi_edge *edge = &brep->edges[i];
        MDSI_CHECK(mdsi_edge_prepare(edge, &printer->segments, brep->writer->error));
        printer->end = edge->segment.start;
        printer->end_id = out->vertices[edge->from] - 1;
        out->curves[i] = mdsi_step_print_basis(printer, &edge->segment, "");
        out->edges[i] =
            mdsi_step_start(printer, "EDGE_CURVE('',#,#,#,.T.);\n", out->vertices[edge->from],
                            out->vertices[edge->to], out->curves[i]);
    }
    return MDS_OK;
}

static int64_t print_surface(const body *out, const mdsi_face *face) {
    mdsi_step_printer *printer = out->printer;
    if (face->kind == MDSI_SURFACE_EXTRUSION) {
        return mdsi_step_start(printer, "SURFACE_OF_LINEAR_EXTRUSION('',#,#);\n",
                               out->curves[face->edge],
                               mdsi_step_print_vector(printer, face->frame.z));
    }
    const int64_t frame = mdsi_step_print_frame(printer, &face->frame);
    return face->kind == MDSI_SURFACE_PLANE
               ? mdsi_step_start(printer, "PLANE('',#);\n", frame)
               : mdsi_step_start(printer, "CYLINDRICAL_SURFACE('',#,~);\n", frame, face->radius);
}

/* Prints the oriented edges of all the loops, then the loops, then the bounds. */
static int64_t print_face(const body *out, const mdsi_face *face) {
    mdsi_step_printer *printer = out->printer;
    const mdsi_loop *loops = out->brep->loops + face->first_loop;
    const int64_t surface = print_surface(out, face);
    for (size_t i = 0; i < face->loop_count; i++) {
        for (size_t j = 0; j < loops[i].count; j++) {
            const mdsi_coedge *coedge = &out->brep->coedges[loops[i].first + j];
            mdsi_step_start(printer, "ORIENTED_EDGE('',*,*,#,%);\n", out->edges[coedge->edge],
                            coedge->forward ? ".T." : ".F.");
        }
    }
    const int64_t first_loop = printer->count + 1;
    for (size_t i = 0; i < face->loop_count; i++) {
        mdsi_step_start(printer, "EDGE_LOOP('',(");
        put_run(printer, surface + 1 + (int64_t)(loops[i].first - loops[0].first), loops[i].count);
        mdsi_step_put(printer, "));\n");
    }
    for (size_t i = 0; i < face->loop_count; i++) {
        mdsi_step_start(printer, "FACE_%BOUND('',#,.T.);\n", i == 0 ? "OUTER_" : "",
                        first_loop + (int64_t)i);
    }
    const int64_t id = mdsi_step_start(printer, "ADVANCED_FACE('',(");
    put_run(printer, id - (int64_t)face->loop_count, face->loop_count);
    mdsi_step_put(printer, "),#,%);\n", surface, face->outward ? ".T." : ".F.");
    return id;
}

mds_status mdsi_step_print_body(mdsi_step_printer *printer, const mdsi_brep *brep, const char *name,
                                mdsi_ids *scratch, int64_t *id) {
    static const char *const holders[][2] = {
        {"CONNECTED_EDGE_SET", "EDGE_BASED_WIREFRAME_MODEL('%',(#));\n"},
        {"OPEN_SHELL", "SHELL_BASED_SURFACE_MODEL('%',(#));\n"},
        {"CLOSED_SHELL", "MANIFOLD_SOLID_BREP('%',#);\n"}};
    if (!MDSI_RESERVE(scratch->items, scratch->capacity,
                      brep->vertex_count + 2 * brep->edge_count + brep->face_count)) {
        return mdsi_no_memory(brep->writer->error);
    }
    int64_t *curves = scratch->items + brep->vertex_count;
    int64_t *edges = curves + brep->edge_count;
    const body out = {printer, brep, scratch->items, curves, edges, edges + brep->edge_count};
    MDSI_CHECK(print_edges(&out));
    for (size_t i = 0; i < brep->face_count; i++) {
        out.faces[i] = print_face(&out, &brep->faces[i]);
    }
    const char *const *holder = holders[brep->face_count < 2 ? brep->face_count : 2];
    const int64_t set = mdsi_step_start(printer, "%('',(", holder[0]);
    mdsi_step_put_list(printer, brep->face_count > 0
                                    ? &(mdsi_ids){.items = out.faces, .count = brep->face_count}
                                    : &(mdsi_ids){.items = edges, .count = brep->edge_count});
    mdsi_step_put(printer, "));\n");
    *id = mdsi_step_start(printer, holder[1], name, set);
    return MDS_OK;
}
