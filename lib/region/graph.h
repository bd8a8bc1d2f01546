/* The plane graph of a set of loops.
 *
 * Floating point cannot tell how nearly coincident curves lie, so the graph keeps a clearance
 * instead (Milenkovic's data normalisation, here on curves). Vertices within `radius` become one.
 * An edge that passes close to a vertex is bent through it. Edges get a vertex where they cross,
 * and become one edge where they run together. This repeats until nothing changes. Then every
 * question about the graph has an answer far beyond rounding, and `drift` says how far the loops
 * moved. */
#ifndef MDSI_GRAPH_H
#define MDSI_GRAPH_H

#include "lib/base/names.h"
#include "lib/region/loops.h"

/* Of the radius: how close a vertex may come to an edge. Below 1 / sqrt 2, bending an edge through
 * a vertex makes two shorter ones, so that it cannot go on for ever. */
#define MDSI_VERTEX_CLEARANCE 0.7

/* Of the radius: how close two edges may come, away from a vertex that they share. */
#define MDSI_EDGE_CLEARANCE 0.3

/* The stretch of a loop's piece that an edge stands for, from the edge's start to its end. */
typedef struct mdsi_strand {
    size_t piece;
    double from, to;
    bool backward; /* the edge runs against the loop */
    size_t next;   /* another strand of the edge, or MDSI_NOT_FOUND */
} mdsi_strand;

/* An edge is *narrow*: its tangents lie within a cone of an eighth of a turn. So any two edges are
 * graphs of functions over one axis. */
typedef struct mdsi_graph_edge {
    size_t ends[2];
    mdsi_stored stored;
    bool fresh; /* not yet compared with all others */
    bool dead;
    /* The edge has this strand's shape. The others, in the graph's `strands`, are shared by the
     * parts of an edge that was cut, so their stretches may be longer than the edge. */
    mdsi_strand own;
    double drift, others_drift;
    size_t last_cut; /* the vertex */

    mdsi_box box;
    mdsi_vec along; /* the unit vector of the chord */
    double length;
    double band[2];   /* the least and the greatest distance to the left of the chord */
    mdsi_vec cone[2]; /* the rightmost and the leftmost unit tangent */
} mdsi_graph_edge;

typedef struct mdsi_graph_cut {
    size_t edge, vertex;
    double u;
} mdsi_graph_cut;

/* Start from {loops, radius, noise, max_points, error}. */
typedef struct mdsi_graph {
    const mdsi_loops *loops;
    double radius;
    double noise; /* moves below this are rounding */
    size_t max_points;
    mds_error *error;

    mdsi_vec *vertices;
    size_t vertex_count, vertex_capacity;
    size_t *slots; /* of the vertices, hashed by cell: an index + 1, or 0 */
    size_t slot_count;
    mdsi_graph_edge *edges;
    size_t edge_count, edge_capacity;
    mdsi_pool pool;
    mdsi_strand *strands;
    size_t strand_count, strand_capacity;
    mdsi_graph_cut *cuts; /* asked for in this round */
    size_t cut_count, cut_capacity;

    double drift;
    bool tangled; /* no plane graph came of this radius */
    bool failed;  /* memory ran out */
} mdsi_graph;

/* noding.c. Afterwards no edge is dead, unless the graph is `tangled`. */
mds_status mdsi_graph_build(mdsi_graph *graph);

/* graph.c. These only set `failed` if memory runs out. */

/* The nearest vertex within the radius, or else a new one. */
size_t mdsi_graph_vertex(mdsi_graph *graph, mdsi_vec point);

/* Adds an edge with the ends, strands and drifts of `like`, and the shape of a narrow piece, which
 * it moves to those ends. An edge from a vertex to itself only counts as drift. */
void mdsi_graph_add_edge(mdsi_graph *graph, const mdsi_graph_edge *like, mdsi_bezier *piece);

/* Asks for a cut at the parameter u. False if the vertex is an end already. */
bool mdsi_graph_cut_edge(mdsi_graph *graph, size_t edge, double u, size_t vertex);

/* Makes one edge of two that have the same ends and are within `gap` of each other. */
void mdsi_graph_merge(mdsi_graph *graph, size_t kept, size_t other, double gap);

void mdsi_graph_free(mdsi_graph *graph);

/* meeting.c. Asks for whatever keeps two edges clear of each other. */
void mdsi_graph_meet(mdsi_graph *graph, size_t first, size_t second);

/* The parameter at which a narrow piece is abreast of a point. */
double mdsi_abreast(const mdsi_bezier *piece, mdsi_vec point);

static inline const mdsi_strand *mdsi_next_strand(const mdsi_graph *graph,
                                                  const mdsi_strand *strand) {
    return strand->next == MDSI_NOT_FOUND ? NULL : &graph->strands[strand->next];
}

#endif
