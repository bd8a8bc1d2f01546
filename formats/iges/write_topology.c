#include "formats/iges/write_topology.h"

#include "lib/base/memory.h"

enum {
    POINT = 116,
    TABULATED_CYLINDER = 122,
    DIRECTION = 123,
    PLANE_SURFACE = 190,
    CYLINDRICAL_SURFACE = 192,
    VERTEX_LIST = 502
};

/* The form of the topology entities, and of surfaces that have a reference direction. */
enum { FORM_USUAL = 1, PREFER_MODEL_SPACE = 2 };

typedef struct body {
    mdsi_iges_geometry *geometry;
    mdsi_iges_printer *printer; /* the geometry's */
    const mdsi_brep *brep;
    mdsi_iges_entry member; /* a dependent entity on the body's level */
    mdsi_iges_entry entry;  /* of the entity being printed */
    int64_t *curves;        /* by edge */
    int64_t *parts;         /* by face, or by loop of a lone face */
    int64_t edge_list;
} body;

static void put_integers(const body *out, const int64_t *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        mdsi_iges_put_integer(out->printer, values[i]);
    }
}

#define PUT(out, ...) \
    put_integers(out, (const int64_t[]){__VA_ARGS__}, MDSI_COUNT(((const int64_t[]){__VA_ARGS__})))

static void start(body *out, int type, int form) {
    out->entry = out->member;
    out->entry.form = form;
    mdsi_iges_start_entity(out->printer, &out->entry, type);
}

static int64_t end(const body *out) {
    return mdsi_iges_end_entity(out->printer, &out->entry);
}

static int64_t print_vector(body *out, int type, mdsi_vec vector) {
    start(out, type, 0);
    mdsi_iges_put_point(out->printer, vector);
    if (type == POINT) {
        PUT(out, 0); /* no symbol */
    }
    return end(out);
}

static mds_status print_curves(body *out) {
    const mdsi_brep *brep = out->brep;
    for (size_t i = 0; i < brep->edge_count; i++) {
        const mdsi_edge *edge = &brep->edges[i];
        MDSI_CHECK(mdsi_edge_prepare(edge, &out->geometry->segments, brep->writer->error));
        out->entry = out->member;
        mdsi_iges_put_segment(out->geometry, &edge->segment, &out->entry);
        out->curves[i] = end(out);
    }
    return MDS_OK;
}

static void put_trimmed_plane(body *out, mdsi_iges_entry *entry) {
    const mdsi_face *face = out->brep->faces;
    start(out, MDSI_IGES_PLANE, 0);
    mdsi_iges_put_point(out->printer, face->frame.z);
    mdsi_iges_put_real(out->printer, mdsi_dot(face->frame.z, face->frame.origin));
    PUT(out, 0); /* unbounded */
    mdsi_iges_put_point(out->printer, face->frame.origin);
    mdsi_iges_put_real(out->printer, 0); /* no symbol there */
    const int64_t plane = end(out);
    for (size_t i = 0; i < face->loop_count; i++) {
        const mdsi_loop *loop = &out->brep->loops[face->first_loop + i];
        int64_t curve = out->curves[loop->first];
        if (loop->count > 1) {
            start(out, MDSI_IGES_COMPOSITE, 0);
            PUT(out, (int64_t)loop->count);
            put_integers(out, out->curves + loop->first, loop->count);
            curve = end(out);
        }
        start(out, MDSI_IGES_CURVE_ON_SURFACE, 0);
        PUT(out, 0, plane, 0, curve, PREFER_MODEL_SPACE);
        out->parts[i] = end(out);
    }
    mdsi_iges_start_entity(out->printer, entry, MDSI_IGES_TRIMMED_SURFACE);
    PUT(out, plane, 1, (int64_t)face->loop_count - 1);
    put_integers(out, out->parts, face->loop_count);
}

static void print_edge_list(body *out) {
    const mdsi_brep *brep = out->brep;
    start(out, VERTEX_LIST, FORM_USUAL);
    PUT(out, (int64_t)brep->vertex_count);
    for (size_t i = 0; i < brep->vertex_count; i++) {
        mdsi_iges_put_point(out->printer, brep->edges[i].segment.start);
    }
    const int64_t vertices = end(out);
    start(out, MDSI_IGES_EDGE_LIST, FORM_USUAL);
    PUT(out, (int64_t)brep->edge_count);
    for (size_t i = 0; i < brep->edge_count; i++) {
        const mdsi_edge *edge = &brep->edges[i];
        PUT(out, out->curves[i], vertices, (int64_t)edge->from + 1, vertices,
            (int64_t)edge->to + 1);
    }
    out->edge_list = end(out);
}

static int64_t print_surface(body *out, const mdsi_face *face) {
    if (face->kind == MDSI_SURFACE_EXTRUSION) {
        start(out, TABULATED_CYLINDER, 0);
        PUT(out, out->curves[face->edge]);
        mdsi_iges_put_point(out->printer,
                            mdsi_add_scaled(face->frame.origin, face->frame.z, out->brep->height));
        return end(out);
    }
    const int64_t origin = print_vector(out, POINT, face->frame.origin);
    const int64_t z = print_vector(out, DIRECTION, face->frame.z);
    const int64_t x = print_vector(out, DIRECTION, face->frame.x);
    start(out, face->kind == MDSI_SURFACE_PLANE ? PLANE_SURFACE : CYLINDRICAL_SURFACE, FORM_USUAL);
    PUT(out, origin, z);
    if (face->kind == MDSI_SURFACE_CYLINDER) {
        mdsi_iges_put_real(out->printer, face->radius);
    }
    PUT(out, x);
    return end(out);
}

/* Here a loop turns about the surface's own normal, and the shell says where the outside is. */
static int64_t print_face(body *out, const mdsi_face *face) {
    const int64_t surface = print_surface(out, face);
    for (size_t i = 0; i < face->loop_count; i++) {
        const mdsi_loop *loop = &out->brep->loops[face->first_loop + i];
        start(out, MDSI_IGES_LOOP, FORM_USUAL);
        PUT(out, (int64_t)loop->count);
        for (size_t j = 0; j < loop->count; j++) {
            const mdsi_coedge *coedge =
                &out->brep->coedges[loop->first + (face->outward ? j : loop->count - 1 - j)];
            PUT(out, 0, out->edge_list, (int64_t)coedge->edge + 1, coedge->forward == face->outward,
                0);
        }
        end(out);
    }
    start(out, MDSI_IGES_FACE, FORM_USUAL);
    PUT(out, surface, (int64_t)face->loop_count, 1);
    for (size_t i = 1; i <= face->loop_count; i++) {
        PUT(out, surface + 2 * (int64_t)i);
    }
    return end(out);
}

static void put_solid(body *out, mdsi_iges_entry *entry) {
    const mdsi_brep *brep = out->brep;
    print_edge_list(out);
    for (size_t i = 0; i < brep->face_count; i++) {
        out->parts[i] = print_face(out, &brep->faces[i]);
    }
    start(out, MDSI_IGES_SHELL, FORM_USUAL);
    PUT(out, (int64_t)brep->face_count);
    for (size_t i = 0; i < brep->face_count; i++) {
        PUT(out, out->parts[i], brep->faces[i].outward);
    }
    const int64_t shell = end(out);
    mdsi_iges_start_entity(out->printer, entry, MDSI_IGES_SOLID);
    PUT(out, shell, 1, 0); /* facing out, with no voids */
}

/* Only the body has the colour: gmsh fails on a face whose edges have one too. */
mds_status mdsi_iges_put_body(mdsi_iges_geometry *geometry, const mdsi_brep *brep,
                              mdsi_iges_entry *entry, mdsi_ids *scratch) {
    if (!MDSI_RESERVE(scratch->items, scratch->capacity, brep->edge_count + brep->loop_count)) {
        return mdsi_no_memory(brep->writer->error);
    }
    body out = {.geometry = geometry,
                .printer = &geometry->printer,
                .brep = brep,
                .member = {.subordinate = MDSI_IGES_DEPENDENT, .level = entry->level},
                .curves = scratch->items,
                .parts = scratch->items + brep->edge_count};
    MDSI_CHECK(print_curves(&out));
    (brep->face_count == 1 ? put_trimmed_plane : put_solid)(&out, entry);
    return MDS_OK;
}
