/* An index of the pieces of many curves. */
#ifndef MDSI_EDGES_H
#define MDSI_EDGES_H

#include "lib/curve/curve.h"
#include "lib/geometry/box_tree.h"

/* A piece of a curve. The edges of one curve are consecutive. */
typedef struct mdsi_edge {
    const mds_curve *curve;
    size_t owner; /* the caller's number for the curve */
    uint32_t piece;
    uint32_t before, after; /* how many edges of the curve come before and after this one */
} mdsi_edge;

/* Zeroed is empty. It borrows the curves. */
typedef struct mdsi_edges {
    mdsi_edge *items;
    size_t count;
    size_t capacity;
    mdsi_box_tree tree;            /* of the hulls, by index in `items` */
    struct mdsi_fat_arc *fat_arcs; /* by node of the tree, if boxes overlap too much; or NULL */
} mdsi_edges;

/* Leaves out pieces no larger than `point`, so that those on both sides are neighbours; a curve
 * with no others keeps one. */
mds_status mdsi_edges_add(mdsi_edges *edges, const mds_curve *curve, size_t owner, double point,
                          mds_error *error);

/* Comes between adding and searching. */
mds_status mdsi_edges_build(mdsi_edges *edges, mds_error *error);

/* Visits each edge that may be within `reach` of a piece, or of a point. False if a visitor ended
 * it. A search may add to the index, so threads cannot share one. */
bool mdsi_edges_near(const mdsi_edges *edges, const mdsi_bezier *piece, double reach,
                     mdsi_box_visitor *visit, void *context);
bool mdsi_edges_near_point(const mdsi_edges *edges, mdsi_vec point, double reach,
                           mdsi_box_visitor *visit, void *context);

/* Likewise for the edges of the curve that starts with `first`. It may visit others too. */
bool mdsi_edges_of_curve_near(const mdsi_edges *edges, const mdsi_edge *first,
                              const mdsi_bezier *piece, double reach, mdsi_box_visitor *visit,
                              void *context);

/* Starts again in the same memory. */
static inline void mdsi_edges_clear(mdsi_edges *edges) {
    edges->count = edges->tree.count = 0;
}

void mdsi_edges_free(mdsi_edges *edges);

static inline void mdsi_edge_piece(const mdsi_edge *edge, mdsi_bezier *piece) {
    mdsi_curve_piece(edge->curve, edge->piece, piece);
}

static inline mdsi_box mdsi_curve_piece_hull(const mds_curve *curve, size_t piece) {
    mdsi_box box = MDSI_EMPTY_BOX;
    for (size_t i = curve->space.offsets[piece]; i <= curve->space.offsets[piece + 1]; i++) {
        mdsi_box_add(&box, mdsi_curve_bezier_point(curve, i));
    }
    return box;
}

/* The curve's parameter at the edge's own. */
double mdsi_edge_parameter(const mdsi_edge *edge, double u);

#endif
