/* Cuts loops into narrow edges, and those at each other, in rounds. */
#include "lib/base/memory.h"
#include "lib/geometry/box_tree.h"
#include "lib/region/graph.h"
#include <stdlib.h>

/* A little over an eighth of a turn, so that half a quarter circle is narrow. */
#define NARROW_COSINE 0.69

/* Of the radius. An end leg this short bends the curve by about its square. So its direction, which
 * is often that of a rounding error, is ignored, unless it may hook round the next piece. */
#define SHORT_LEG 0.125

enum {
    MAX_HALVINGS = 60,
    MAX_ROUNDS = 48,    /* drawings take under ten */
    PAIRS_A_POINT = 8,  /* the pairs of edges compared, for each control point of the limit */
    PAIRS_AN_EDGE = 512 /* and for each edge */
};

static void add_narrow_parts(mdsi_graph *graph, const mdsi_bezier *piece, mdsi_graph_edge *like,
                             const bool hooks[2], int depth) {
    mdsi_bezier halves[2];
    mdsi_bezier *part = &halves[0];
    mdsi_bezier_copy(piece, part);
    for (int end = 0; end < 2; end++) {
        const bool own = end ? like->own.to == 1 : like->own.from == 0;
        mdsi_drop_short_legs(part, end,
                             own && !hooks[end] ? SHORT_LEG * graph->radius : graph->noise);
    }
    mdsi_vec cone[2];
    const bool narrow = part->degree == 1 ||
                        (mdsi_leg_cone(part, cone) && mdsi_dot(cone[0], cone[1]) >= NARROW_COSINE);
    if (narrow || depth == 0 || graph->failed || mdsi_bezier_reach(part) < graph->radius) {
        like->drift = narrow ? 0 : mdsi_bezier_bow(part);
        if (!narrow) {
            mdsi_bezier_set(part, 1, (mdsi_vec[]){part->points[0], part->points[part->degree]},
                            NULL);
        }
        mdsi_graph_add_edge(graph, like, part);
        return;
    }
    mdsi_bezier_split(piece, 0.5, &halves[0], &halves[1]);
    const size_t end = like->ends[1];
    const double to = like->own.to;
    const size_t vertex = like->ends[1] = mdsi_graph_vertex(graph, halves[1].points[0]);
    const double middle = like->own.to = (like->own.from + to) / 2;
    add_narrow_parts(graph, &halves[0], like, hooks, depth - 1);
    like->ends[0] = vertex;
    like->ends[1] = end;
    like->own.from = middle;
    like->own.to = to;
    add_narrow_parts(graph, &halves[1], like, hooks, depth - 1);
}

/* Whether a direction lies between two others, or on the second. */
static bool is_between(const mdsi_vec sweep[2], mdsi_vec direction) {
    const double turn = mdsi_cross_z(sweep[0], sweep[1]);
    return turn * mdsi_cross_z(sweep[0], direction) > 0 &&
           turn * mdsi_cross_z(direction, sweep[1]) >= 0;
}

/* Seen from their join, each of two pieces sweeps from its first control point to its second. They
 * can cross there only if one sweeps over the other. */
static bool may_hook(const mdsi_loops *loops, size_t before, size_t after) {
    mdsi_vec sweeps[2][2];
    for (int side = 0; side < 2; side++) {
        const mdsi_stored *stored = &loops->pieces[side ? after : before].stored;
        const mdsi_vec *join = loops->pool.points + stored->first + (side ? 0 : stored->degree);
        const ptrdiff_t step = side ? 1 : -1;
        sweeps[side][0] = mdsi_sub(join[step], *join);
        sweeps[side][1] = mdsi_sub(join[stored->degree > 1 ? 2 * step : step], *join);
    }
    return is_between(sweeps[0], sweeps[1][0]) || is_between(sweeps[0], sweeps[1][1]) ||
           is_between(sweeps[1], sweeps[0][0]) || is_between(sweeps[1], sweeps[0][1]);
}

/* The pieces' own ends become vertices first, so that they stay where they are. */
static mds_status add_loops(mdsi_graph *graph) {
    const mdsi_loops *loops = graph->loops;
    size_t *starts = mdsi_allocate(loops->piece_count, sizeof *starts);
    if (!starts || !MDSI_RESERVE(graph->edges, graph->edge_capacity, 2 * loops->piece_count)) {
        free(starts);
        return mdsi_no_memory(graph->error);
    }
    for (size_t i = 0; i < loops->piece_count; i++) {
        starts[i] = mdsi_graph_vertex(graph, loops->pool.points[loops->pieces[i].stored.first]);
    }
    for (size_t n = 0; n < loops->count; n++) {
        const mdsi_loop *loop = &loops->items[n];
        for (size_t i = loop->first, end = i + loop->count; i < end; i++) {
            mdsi_graph_edge like = {.ends = {starts[i], starts[i + 1 < end ? i + 1 : loop->first]},
                                    .own = {.piece = i, .to = 1, .next = MDSI_NOT_FOUND}};
            mdsi_bezier piece;
            mdsi_loops_piece(loops, i, &piece);
            const bool hooks[2] = {
                piece.degree > 1 && may_hook(loops, i > loop->first ? i - 1 : end - 1, i),
                piece.degree > 1 && may_hook(loops, i, i + 1 < end ? i + 1 : loop->first)};
            add_narrow_parts(graph, &piece, &like, hooks, MAX_HALVINGS);
        }
    }
    free(starts);
    return graph->failed ? mdsi_no_memory(graph->error) : MDS_OK;
}

typedef struct pairing {
    mdsi_graph *graph;
    mdsi_box_tree tree; /* of the fresh edges */
    mdsi_vec grain;     /* the x axis of its boxes */
    size_t edge;
    size_t max_edges;
    double pairs_left;
} pairing;

/* The direction that most of the length runs along or across. The boxes of a hatching are thin in
 * that frame, where in any other they would all meet. */
static mdsi_vec grain_of(const mdsi_graph *graph) {
    mdsi_vec sum = {0, 0, 0};
    double total = 0;
    for (size_t n = 0; n < graph->edge_count; n++) {
        const mdsi_graph_edge *edge = &graph->edges[n];
        const double cosine = edge->along.x * edge->along.x - edge->along.y * edge->along.y;
        const double sine = 2 * edge->along.x * edge->along.y;
        sum = mdsi_add_scaled(sum, (mdsi_vec){cosine * cosine - sine * sine, 2 * cosine * sine, 0},
                              edge->length);
        total += edge->length;
    }
    return mdsi_direction(mdsi_norm(sum) > total / 4 ? atan2(sum.y, sum.x) / 4 : 0);
}

static mdsi_box box_of(const pairing *job, const mdsi_graph_edge *edge) {
    if (job->grain.y == 0) {
        return edge->box;
    }
    const mdsi_vec *points = job->graph->pool.points + edge->stored.first;
    mdsi_box box = MDSI_EMPTY_BOX;
    for (int i = 0; i <= edge->stored.degree; i++) {
        mdsi_box_add(&box, (mdsi_vec){mdsi_dot(job->grain, points[i]),
                                      mdsi_cross_z(job->grain, points[i]), 0});
    }
    return box;
}

static bool meet(void *context, size_t other) {
    pairing *job = context;
    const mdsi_graph_edge *edges = job->graph->edges;
    if (!edges[other].dead && (other > job->edge || !edges[job->edge].fresh)) {
        job->pairs_left--;
        mdsi_graph_meet(job->graph, job->edge, other);
    }
    return !edges[job->edge].dead;
}

static mds_status compare_fresh_edges(pairing *job) {
    mdsi_graph *graph = job->graph;
    job->tree.count = 0;
    for (size_t i = 0; i < graph->edge_count; i++) {
        if (graph->edges[i].fresh) {
            const mdsi_box box = mdsi_box_widen(box_of(job, &graph->edges[i]), graph->radius);
            MDSI_CHECK(mdsi_box_tree_add(&job->tree, box, i, graph->error));
        }
    }
    MDSI_CHECK(mdsi_box_tree_build(&job->tree, graph->error));
    for (job->edge = 0; job->edge < graph->edge_count && !graph->failed; job->edge++) {
        if (!graph->edges[job->edge].dead) {
            const mdsi_box box = box_of(job, &graph->edges[job->edge]);
            mdsi_box_tree_overlaps(&job->tree, &box, meet, job);
        }
        if (graph->edge_count + graph->cut_count > job->max_edges || job->pairs_left < 0) {
            return mdsi_fail(graph->error, MDS_ERROR_LIMIT,
                             "the outlines cross or crowd each other more than the limit of %zu "
                             "control points allows, which --max-points raises",
                             graph->max_points);
        }
    }
    return MDS_OK;
}

static int compare_cuts(const void *first, const void *second) {
    const mdsi_graph_cut *a = first;
    const mdsi_graph_cut *b = second;
    if (a->edge != b->edge) {
        return a->edge < b->edge ? -1 : 1;
    }
    if (a->u != b->u) {
        return a->u < b->u ? -1 : 1;
    }
    return (a->vertex > b->vertex) - (a->vertex < b->vertex);
}

static void cut_edge(mdsi_graph *graph, const mdsi_graph_cut *cuts, size_t count) {
    const mdsi_graph_edge whole = graph->edges[cuts->edge];
    graph->edges[cuts->edge].dead = true;
    mdsi_bezier piece;
    mdsi_pool_get(&graph->pool, &whole.stored, &piece);
    mdsi_graph_edge like = whole;
    double from = 0;
    for (size_t i = 0; i <= count; i++) {
        like.ends[1] = i < count ? cuts[i].vertex : whole.ends[1];
        if (like.ends[1] == like.ends[0]) {
            continue;
        }
        const double to = i < count ? cuts[i].u : 1;
        like.own.to =
            i < count ? whole.own.from + to * (whole.own.to - whole.own.from) : whole.own.to;
        mdsi_bezier part;
        mdsi_bezier_part(&piece, from, to, &part);
        mdsi_graph_add_edge(graph, &like, &part);
        like.ends[0] = like.ends[1];
        like.own.from = like.own.to;
        from = to;
    }
}

static void make_cuts(mdsi_graph *graph) {
    for (size_t i = 0; i < graph->edge_count; i++) {
        graph->edges[i].fresh = false;
    }
    if (graph->cut_count > 0) {
        qsort(graph->cuts, graph->cut_count, sizeof *graph->cuts, compare_cuts);
    }
    for (size_t i = 0, end = 0; i < graph->cut_count; i = end) {
        while (end < graph->cut_count && graph->cuts[end].edge == graph->cuts[i].edge) {
            end++;
        }
        if (!graph->edges[graph->cuts[i].edge].dead) {
            cut_edge(graph, &graph->cuts[i], end - i);
        }
    }
    graph->cut_count = 0;
    /* The last edges fill the places of the dead. */
    for (size_t i = graph->edge_count; i-- > 0;) {
        if (graph->edges[i].dead) {
            graph->edges[i] = graph->edges[--graph->edge_count];
        }
    }
}

static mds_status take_rounds(pairing *job) {
    mdsi_graph *graph = job->graph;
    graph->tangled = graph->edge_count > 0;
    for (int round = 0; round < MAX_ROUNDS && graph->tangled && !graph->failed; round++) {
        MDSI_CHECK(compare_fresh_edges(job));
        graph->tangled = graph->cut_count > 0;
        make_cuts(graph);
    }
    return graph->failed ? mdsi_no_memory(graph->error) : MDS_OK;
}

mds_status mdsi_graph_build(mdsi_graph *graph) {
    MDSI_CHECK(add_loops(graph));
    pairing job = {.graph = graph,
                   .grain = grain_of(graph),
                   .max_edges = graph->max_points / MDSI_POINTS_A_PIECE + 2 * graph->edge_count,
                   .pairs_left = PAIRS_A_POINT * (double)graph->max_points +
                                 PAIRS_AN_EDGE * (double)graph->edge_count};
    const mds_status status = take_rounds(&job);
    mdsi_box_tree_free(&job.tree);
    return status;
}
