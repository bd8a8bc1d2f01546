/* Keeps the vertices and edges of a graph. */
#include "lib/region/graph.h"

#include "lib/base/memory.h"
#include <stdlib.h>

/* A cell's side in radii: most points are then far enough from its border to need one look-up. */
#define CELL 16

static int64_t cell_of(const mdsi_graph *graph, double coordinate) {
    return (int64_t)floor(coordinate / (CELL * graph->radius) + 0.5);
}

static size_t slot_of(const mdsi_graph *graph, int64_t x, int64_t y) {
    const uint64_t mixed = ((uint64_t)x * 0x9E3779B97F4A7C15U ^ (uint64_t)y) * 0xD6E8FEB86659FD93U;
    return (size_t)(mixed >> 32) & (graph->slot_count - 1);
}

static void file_vertex(mdsi_graph *graph, size_t vertex) {
    const mdsi_vec point = graph->vertices[vertex];
    size_t slot = slot_of(graph, cell_of(graph, point.x), cell_of(graph, point.y));
    while (graph->slots[slot]) {
        slot = (slot + 1) & (graph->slot_count - 1);
    }
    graph->slots[slot] = vertex + 1;
}

static bool make_room_for_vertex(mdsi_graph *graph) {
    if (2 * graph->vertex_count >= graph->slot_count) {
        size_t count = 64;
        while (count < 4 * graph->vertex_count || count < 4 * graph->loops->piece_count) {
            count *= 2;
        }
        size_t *slots = calloc(count, sizeof *slots);
        if (!slots) {
            return false;
        }
        free(graph->slots);
        graph->slots = slots;
        graph->slot_count = count;
        for (size_t i = 0; i < graph->vertex_count; i++) {
            file_vertex(graph, i);
        }
    }
    return MDSI_RESERVE(graph->vertices, graph->vertex_capacity, graph->vertex_count + 1);
}

size_t mdsi_graph_vertex(mdsi_graph *graph, mdsi_vec point) {
    if (graph->failed || !make_room_for_vertex(graph)) {
        graph->failed = true;
        return 0;
    }
    const double radius = graph->radius;
    const int64_t last[2] = {cell_of(graph, point.x + radius), cell_of(graph, point.y + radius)};
    double nearest = radius * radius;
    size_t found = graph->vertex_count;
    for (int64_t x = cell_of(graph, point.x - radius); x <= last[0]; x++) {
        for (int64_t y = cell_of(graph, point.y - radius); y <= last[1]; y++) {
            for (size_t slot = slot_of(graph, x, y); graph->slots[slot];
                 slot = (slot + 1) & (graph->slot_count - 1)) {
                const mdsi_vec offset = mdsi_sub(graph->vertices[graph->slots[slot] - 1], point);
                if (mdsi_dot(offset, offset) < nearest) {
                    nearest = mdsi_dot(offset, offset);
                    found = graph->slots[slot] - 1;
                }
            }
        }
    }
    if (found == graph->vertex_count) {
        graph->vertices[graph->vertex_count++] = point;
        file_vertex(graph, found);
    }
    return found;
}

/* How far the piece has to move for its ends to be these. One that is too short to be stretched so
 * far becomes a line. */
static double stretch_to(mdsi_bezier *piece, mdsi_vec start, mdsi_vec end) {
    const mdsi_vec was[2] = {piece->points[0], piece->points[piece->degree]};
    const mdsi_vec chord = mdsi_sub(was[1], was[0]);
    const mdsi_vec wanted = mdsi_sub(end, start);
    if (4 * mdsi_dot(chord, chord) > mdsi_dot(wanted, wanted)) {
        return mdsi_move_ends(piece, start, end);
    }
    const double bow = mdsi_bezier_bow(piece);
    mdsi_bezier_set(piece, 1, (mdsi_vec[]){start, end}, NULL);
    return bow + mdsi_max(mdsi_distance(was[0], start), mdsi_distance(was[1], end));
}

/* Moves add up only if they go the same way, so the strand itself is the better measure. */
static double own_drift(const mdsi_graph *graph, const mdsi_graph_edge *edge, double sum) {
    if (edge->drift <= graph->noise) {
        return sum;
    }
    mdsi_bezier part;
    mdsi_loops_piece(graph->loops, edge->own.piece, &part);
    mdsi_bezier_part(&part, edge->own.from, edge->own.to, &part);
    return mdsi_min(
        sum, stretch_to(&part, graph->vertices[edge->ends[0]], graph->vertices[edge->ends[1]]));
}

static void measure_edge(mdsi_graph_edge *edge, mdsi_bezier *piece) {
    const mdsi_vec start = piece->points[0];
    const mdsi_vec end = piece->points[piece->degree];
    edge->length = mdsi_distance(start, end);
    edge->along = mdsi_scale(mdsi_sub(end, start), 1 / edge->length);
    if (piece->degree == 1 || !mdsi_leg_cone(piece, edge->cone)) {
        edge->drift += mdsi_bezier_bow(piece);
        mdsi_bezier_set(piece, 1, (mdsi_vec[]){start, end}, NULL);
        edge->cone[0] = edge->cone[1] = edge->along;
    }
    edge->box = mdsi_bezier_hull(piece);
    edge->band[0] = edge->band[1] = 0;
    for (int i = 1; i < piece->degree; i++) {
        const double left = mdsi_cross_z(edge->along, mdsi_sub(piece->points[i], start));
        edge->band[0] = mdsi_min(edge->band[0], left);
        edge->band[1] = mdsi_max(edge->band[1], left);
    }
}

void mdsi_graph_add_edge(mdsi_graph *graph, const mdsi_graph_edge *like, mdsi_bezier *piece) {
    if (graph->failed || !MDSI_RESERVE(graph->edges, graph->edge_capacity, graph->edge_count + 1)) {
        graph->failed = true;
        return;
    }
    mdsi_graph_edge *edge = &graph->edges[graph->edge_count];
    *edge = *like;
    const double moved =
        stretch_to(piece, graph->vertices[edge->ends[0]], graph->vertices[edge->ends[1]]);
    edge->drift = own_drift(graph, edge, edge->drift + moved);
    edge->others_drift += edge->own.next == MDSI_NOT_FOUND ? 0 : moved;
    if (edge->ends[0] != edge->ends[1]) {
        edge->fresh = true;
        edge->dead = false;
        edge->last_cut = MDSI_NOT_FOUND;
        measure_edge(edge, piece);
        graph->failed = !mdsi_pool_put(&graph->pool, piece, &edge->stored);
        graph->edge_count += !graph->failed;
    }
    graph->drift = mdsi_max(graph->drift, mdsi_max(edge->drift, edge->others_drift));
}

bool mdsi_graph_cut_edge(mdsi_graph *graph, size_t edge, double u, size_t vertex) {
    mdsi_graph_edge *own = &graph->edges[edge];
    if (vertex == own->ends[0] || vertex == own->ends[1]) {
        return false;
    }
    if (vertex != own->last_cut) {
        graph->failed |= !MDSI_RESERVE(graph->cuts, graph->cut_capacity, graph->cut_count + 1);
        if (!graph->failed) {
            graph->cuts[graph->cut_count++] = (mdsi_graph_cut){edge, vertex, u};
            own->last_cut = vertex;
        }
    }
    return true;
}

void mdsi_graph_merge(mdsi_graph *graph, size_t kept, size_t other, double gap) {
    mdsi_graph_edge *edge = &graph->edges[kept];
    mdsi_graph_edge *twin = &graph->edges[other];
    const bool opposed = edge->ends[0] != twin->ends[0];
    for (mdsi_strand strand = twin->own;; strand = graph->strands[strand.next]) {
        if (!MDSI_RESERVE(graph->strands, graph->strand_capacity, graph->strand_count + 1)) {
            graph->failed = true;
            return;
        }
        graph->strands[graph->strand_count] = (mdsi_strand){
            strand.piece, opposed ? strand.to : strand.from, opposed ? strand.from : strand.to,
            strand.backward != opposed, edge->own.next};
        edge->own.next = graph->strand_count++;
        if (strand.next == MDSI_NOT_FOUND) {
            break;
        }
    }
    twin->dead = true;
    edge->others_drift =
        mdsi_max(edge->others_drift, gap + mdsi_max(twin->drift, twin->others_drift));
    graph->drift = mdsi_max(graph->drift, edge->others_drift);
}

void mdsi_graph_free(mdsi_graph *graph) {
    free(graph->vertices);
    free(graph->slots);
    free(graph->edges);
    mdsi_pool_free(&graph->pool);
    free(graph->strands);
    free(graph->cuts);
}
