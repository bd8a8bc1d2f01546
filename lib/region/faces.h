/* The faces of a plane graph, and which operands cover each.
 *
 * Edge e has the half-edges 2e, which runs with it, and 2e + 1. Each has a face on its left. */
#ifndef MDSI_FACES_H
#define MDSI_FACES_H

#include "lib/region/graph.h"
#include "lib/region/region.h"

typedef struct mdsi_half_edge {
    double angle;      /* of its start, from 0 to 4 counter-clockwise; not in proportion */
    size_t turn_right; /* the next half-edge clockwise that starts at its vertex */
    double sector;     /* the angle from that one to this */
    size_t face;
} mdsi_half_edge;

/* Start from {graph}. Face 0 is the unbounded one. */
struct mdsi_faces {
    mdsi_graph *graph;
    mdsi_half_edge *halves;
    size_t count;   /* some numbers below it are not used */
    size_t *starts; /* face f has the half-edges sides[starts[f]] to sides[starts[f + 1] - 1] */
    size_t *sides;
};

/* Sets the graph's `tangled` if it turns out not to be plane. */
mds_status mdsi_faces_find(mdsi_faces *faces);

void mdsi_faces_free(mdsi_faces *faces);

static inline size_t mdsi_half_origin(const mdsi_graph *graph, size_t half) {
    return graph->edges[half / 2].ends[half % 2];
}

/* The unit tangent with which a half-edge starts. */
mdsi_vec mdsi_half_tangent(const mdsi_graph *graph, size_t half);

/* How far the direction turns from the start of a half-edge to that of `next`, past the `sector`
 * between the two. Round a loop these add up to 4, or to -4 if it is clockwise. */
double mdsi_half_turn(const mdsi_faces *faces, size_t half, double sector);

/* borders.c. Adds the loops round each label but 0, by label and then face by face. `*moved` is how
 * far they are from the pieces that they stand for. It uses up the graph. */
mds_status mdsi_faces_borders(mdsi_faces *faces, const size_t *labels, mdsi_loops *result,
                              double *moved);

#endif
