/* The boundary representation of a planar region, as one face or as the solid that it sweeps. */
#ifndef MDSI_BREP_H
#define MDSI_BREP_H

#include "formats/writer.h"
#include "lib/geometry/segments.h"

typedef struct mdsi_edge {
    mdsi_segment segment;
    const mds_curve *curve; /* whose pieces the segment counts */
    mdsi_vec lift;          /* from that curve to the edge */
    size_t from, to;        /* vertices; vertex i is where edge i starts */
} mdsi_edge;

/* An edge as one loop runs through it. */
typedef struct mdsi_coedge {
    size_t edge;
    bool forward;
} mdsi_coedge;

/* Coedges that have their face on the left, seen from outside. */
typedef struct mdsi_loop {
    size_t first, count;
} mdsi_loop;

typedef enum mdsi_surface_kind {
    MDSI_SURFACE_PLANE,
    MDSI_SURFACE_CYLINDER,
    MDSI_SURFACE_EXTRUSION /* of an edge's curve; its normal is the tangent times the sweep */
} mdsi_surface_kind;

typedef struct mdsi_face {
    mdsi_surface_kind kind;
    mdsi_affine frame; /* z is a plane's normal, or else the direction of the sweep */
    double radius;
    size_t edge;                   /* the one that a wall stands on */
    bool outward;                  /* the surface's own normal points out of the solid */
    size_t first_loop, loop_count; /* the outer one comes first */
} mdsi_face;

/* Start from {writer}. Memory is kept from one body to the next. */
typedef struct mdsi_brep {
    mdsi_writer *writer;
    double height; /* 0 for a lone face */
    size_t vertex_count;
    mdsi_edge *edges;
    size_t edge_count, edge_capacity;
    mdsi_coedge *coedges;
    size_t coedge_count, coedge_capacity;
    mdsi_loop *loops;
    size_t loop_count, loop_capacity;
    mdsi_face *faces;
    size_t face_count, face_capacity;

    mdsi_segments segments;
    mdsi_curve_list halves;
    struct {
        size_t bodies, open, shapeless;
    } counts;
} mdsi_brep;

static inline bool mdsi_brep_wanted(const mds_options *options) {
    return options->faces || options->extrude.value > 0;
}

/* Settles the height, and starts counting anew. */
mds_status mdsi_brep_start(mdsi_brep *brep);

/* Makes the shape's next body, from its curve `*next` on, which is 0 at first. The curves come as a
 * weld leaves them: an outer loop, then the holes that run against it. After the last body there
 * are no faces. */
mds_status mdsi_brep_next(mdsi_brep *brep, const mdsi_shape *shape, size_t *next);

/* Makes the curve's edges and vertices alone. */
mds_status mdsi_brep_wire(mdsi_brep *brep, const mds_curve *curve);

/* As mdsi_exchange_prepare, where the edge lies. */
mds_status mdsi_edge_prepare(const mdsi_edge *edge, mdsi_segments *spline, mds_error *error);

/* The colour of the shape's curves or bodies, or 0. */
mds_color mdsi_brep_color(const mds_options *options, const mdsi_shape *shape);

/* The shape's name, or else its layer's, or else one that is made in `text` from its colour. */
#define MDSI_BREP_NAME_SIZE 16
const char *mdsi_brep_name(const mds_options *options, const mdsi_shape *shape,
                           char text[MDSI_BREP_NAME_SIZE]);

/* Says what was made, and what was left out. */
void mdsi_brep_report(const mdsi_brep *brep);

void mdsi_brep_free(mdsi_brep *brep);

#endif
