/* The choice is a shortest path through the strands of each edge in turn (Viterbi's algorithm). */
#include "lib/region/strands.h"

#include "lib/base/memory.h"

/* More strands than this on one edge are copies, of which any will do. */
enum { MAX_CHOICES = 8 };

/* What a change of piece costs for each radius that it lies off the pieces. The change costs 1. */
#define OFF_COST 4

typedef struct mdsi_strand_choice {
    mdsi_strand strand;
    double cost;    /* of the best path up to here */
    double leaving; /* of changing piece at its end */
    size_t before;
} choice;

double mdsi_strand_abreast(const mdsi_graph *graph, const mdsi_strand *strand, mdsi_vec point,
                           double *distance) {
    const double low = mdsi_min(strand->from, strand->to);
    const double high = mdsi_max(strand->from, strand->to);
    mdsi_bezier part;
    mdsi_loops_piece(graph->loops, strand->piece, &part);
    mdsi_bezier_part(&part, low, high, &part);
    for (int end = 0; end < 2; end++) {
        *distance = mdsi_distance(point, part.points[end ? part.degree : 0]);
        if (*distance < MDSI_VERTEX_CLEARANCE * graph->radius) {
            return end ? high : low;
        }
    }
    const double u = mdsi_abreast(&part, point);
    *distance = mdsi_distance(point, mdsi_bezier_point(&part, u));
    return low + u * (high - low);
}

/* The choices for the edge before are those from `first` to `end` - 1. */
static choice choice_of(const mdsi_strand_picker *picker, size_t half, const mdsi_strand *strand,
                        size_t first, size_t end) {
    const mdsi_graph *graph = picker->graph;
    const mdsi_graph_edge *edge = &graph->edges[half / 2];
    choice made = {*strand, first < end ? INFINITY : 0, 0, first};
    double off[2] = {0, 0};
    if (strand != &edge->own || edge->drift > graph->noise) {
        const double from =
            mdsi_strand_abreast(graph, strand, graph->vertices[edge->ends[0]], &off[0]);
        const double to =
            mdsi_strand_abreast(graph, strand, graph->vertices[edge->ends[1]], &off[1]);
        made.strand.from = strand == &edge->own ? strand->from : from;
        made.strand.to = strand == &edge->own ? strand->to : to;
    }
    made.strand.next = MDSI_NOT_FOUND;
    made.leaving = 1 + OFF_COST * off[1 - half % 2] / graph->radius;
    for (size_t i = first; i < end; i++) {
        const choice *before = &picker->choices[i];
        const double change = before->leaving + OFF_COST * off[half % 2] / graph->radius;
        const double cost = before->cost + (before->strand.piece == strand->piece ? 0 : change);
        made.before = cost < made.cost ? i : made.before;
        made.cost = mdsi_min(made.cost, cost);
    }
    return made;
}

static bool has_one_strand(const mdsi_graph *graph, size_t half) {
    return graph->edges[half / 2].own.next == MDSI_NOT_FOUND;
}

/* Picks for `length` half-edges of the loop, from `start` on. */
static bool pick_along(mdsi_strand_picker *picker, const size_t *halves, size_t count, size_t start,
                       size_t length) {
    mdsi_graph *graph = picker->graph;
    size_t first = 0;
    picker->count = 0;
    for (size_t i = 0; i < length; i++) {
        const size_t half = halves[(start + i) % count];
        const size_t end = picker->count;
        if (!MDSI_RESERVE(picker->choices, picker->capacity, end + MAX_CHOICES)) {
            return false;
        }
        const mdsi_strand *strand = &graph->edges[half / 2].own;
        do {
            picker->choices[picker->count++] = choice_of(picker, half, strand, first, end);
            strand = mdsi_next_strand(graph, strand);
        } while (strand && picker->count < end + MAX_CHOICES);
        first = end;
    }
    size_t best = first;
    for (size_t i = first; i < picker->count; i++) {
        best = picker->choices[i].cost < picker->choices[best].cost ? i : best;
    }
    for (size_t i = length; i-- > 0; best = picker->choices[best].before) {
        graph->edges[halves[(start + i) % count] / 2].own = picker->choices[best].strand;
    }
    return true;
}

bool mdsi_strands_pick(mdsi_strand_picker *picker, const size_t *halves, size_t count) {
    const mdsi_graph *graph = picker->graph;
    size_t anchor = 0;
    while (anchor < count && !has_one_strand(graph, halves[anchor])) {
        anchor++;
    }
    if (anchor == count) {
        return pick_along(picker, halves, count, 0, count);
    }
    /* An edge with one strand settles what is on either side of it. */
    for (size_t i = anchor + 1, last = anchor; i <= anchor + count; i++) {
        if (has_one_strand(graph, halves[i % count])) {
            if (i > last + 1 && !pick_along(picker, halves, count, last, i - last + 1)) {
                return false;
            }
            last = i;
        }
    }
    return true;
}
