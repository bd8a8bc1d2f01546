/* Follows the edges that lie between faces of different labels, and draws them from the pieces that
 * they came from. A vertex in the middle of such a piece leaves no trace, even if it bent the edge.
 */
#include "lib/base/memory.h"
#include "lib/region/strands.h"
#include <stdlib.h>

typedef struct ring {
    size_t first, count; /* in `walk` */
    size_t label;
    size_t patch; /* a face that stands for all those joined to it under that label */
    size_t piece; /* its earliest */
    size_t rank;  /* the earliest piece of its patch's outer ring */
    bool hole;
} ring;

typedef struct side {
    size_t right; /* the next border half-edge clockwise at its vertex, or MDSI_NOT_FOUND */
    size_t tip;   /* 1 + where it starts in `tips`, if not at its vertex */
    bool parted, followed;
} side;

typedef struct bordering {
    mdsi_faces *faces;
    mdsi_graph *graph;
    const size_t *labels;
    side *sides;     /* by half-edge */
    size_t *walk;    /* half-edges, ring after ring */
    size_t *patches; /* by face: a union-find forest */
    ring *rings;
    size_t ring_count, ring_capacity;
    mdsi_vec *tips;
    size_t tip_count, tip_capacity;
    mdsi_strand_picker picker;
    mdsi_loops *result;
    double moved;
} bordering;

static size_t label_of(const bordering *job, size_t half) {
    return job->labels[job->faces->halves[half].face];
}

static bool is_border(const bordering *job, size_t half) {
    return label_of(job, half) != label_of(job, half ^ 1);
}

static size_t patch_of(bordering *job, size_t face) {
    while (job->patches[face] != face) {
        face = job->patches[face] = job->patches[job->patches[face]];
    }
    return face;
}

static void link_borders(bordering *job) {
    const mdsi_half_edge *halves = job->faces->halves;
    for (size_t face = 0; face < job->faces->count; face++) {
        job->patches[face] = face;
    }
    for (size_t half = 0; half < 2 * job->graph->edge_count; half++) {
        size_t right = MDSI_NOT_FOUND;
        if (is_border(job, half)) {
            right = halves[half].turn_right;
            while (!is_border(job, right)) {
                right = halves[right].turn_right;
            }
        } else {
            const size_t patch = patch_of(job, halves[half ^ 1].face);
            job->patches[patch_of(job, halves[half].face)] = patch;
        }
        job->sides[half] = (side){.right = right};
    }
}

/* The true angle counter-clockwise from one half-edge to another at the same vertex. */
static double angle_between(const bordering *job, size_t right, size_t left) {
    const mdsi_vec from = mdsi_half_tangent(job->graph, right);
    const mdsi_vec to = mdsi_half_tangent(job->graph, left);
    const double angle = atan2(mdsi_cross_z(from, to), mdsi_dot(from, to));
    return angle > 0 ? angle : angle + 2 * MDSI_PI;
}

/* A corner, and how it can be drawn back from its vertex. */
typedef struct retreat {
    size_t edges[2]; /* its half-edges, the left one first */
    mdsi_vec way;
    double gain; /* in clearance, for each unit that it goes */
} retreat;

/* `fan` has the border half-edges of a vertex, clockwise, and the corner is on the left of one. It
 * goes towards the middle of the room between its neighbours, but so that the vertex is behind it.
 */
static retreat retreat_of(const bordering *job, const size_t *fan, size_t count, size_t index) {
    const size_t right = fan[index];
    const size_t left = fan[(index + count - 1) % count];
    const double own = angle_between(job, right, left);
    const double rooms[2] = {angle_between(job, fan[(index + 1) % count], right),
                             angle_between(job, left, fan[(index + count - 2) % count])};
    const double quarter = MDSI_PI / 2;
    const double leeway = mdsi_max(quarter - own / 2, 0);
    const double turn = own / 2 + mdsi_max(-leeway, mdsi_min(leeway, (rooms[1] - rooms[0]) / 2));
    const double narrowest = mdsi_min(rooms[0] + turn, rooms[1] + own - turn);
    const mdsi_vec from = mdsi_half_tangent(job->graph, right);
    return (retreat){{left, right},
                     mdsi_add_scaled(mdsi_scale(from, cos(turn)), mdsi_left_of(from), sin(turn)),
                     sin(mdsi_min(mdsi_min(narrowest, quarter), MDSI_PI - own / 2))};
}

static bool draw_back(bordering *job, const retreat *corner) {
    const mdsi_graph *graph = job->graph;
    if (!MDSI_RESERVE(job->tips, job->tip_capacity, job->tip_count + 1)) {
        return false;
    }
    const size_t *edges = corner->edges;
    const double shortest =
        mdsi_min(graph->edges[edges[0] / 2].length, graph->edges[edges[1] / 2].length);
    const double distance =
        mdsi_min(graph->radius / corner->gain, mdsi_max(shortest / 2, graph->radius));
    job->tips[job->tip_count++] =
        mdsi_add_scaled(graph->vertices[mdsi_half_origin(graph, edges[0])], corner->way, distance);
    job->sides[edges[0]].tip = job->sides[edges[1]].tip = job->tip_count;
    return true;
}

/* Of the corners of one label, the one that would gain the least stays. */
static bool part_label(bordering *job, const size_t *fan, size_t count, size_t first) {
    retreat staying = retreat_of(job, fan, count, first);
    for (size_t i = first + 1; i < count; i++) {
        if (label_of(job, fan[i]) != label_of(job, fan[first])) {
            continue;
        }
        job->sides[fan[i]].parted = true;
        const retreat next = retreat_of(job, fan, count, i);
        const retreat going = next.gain < staying.gain ? staying : next;
        staying = next.gain < staying.gain ? next : staying;
        /* An edge that has gone with another label's corner waits for the next pass. */
        if (!job->sides[going.edges[0]].tip && !job->sides[going.edges[1]].tip &&
            !draw_back(job, &going)) {
            return false;
        }
    }
    return true;
}

/* Where a label has two corners at one vertex, it touches itself. */
static bool part_at_vertex(bordering *job, size_t start) {
    size_t *fan = job->walk;
    size_t count = 0;
    for (size_t half = start; count == 0 || half != start; half = job->sides[half].right) {
        if (half < start) {
            return true;
        }
        fan[count++] = half;
    }
    for (size_t i = 0; count > 3 && i < count; i++) {
        if (label_of(job, fan[i]) && !job->sides[fan[i]].parted &&
            !part_label(job, fan, count, i)) {
            return false;
        }
    }
    return true;
}

static bool follow_ring(bordering *job, size_t start, size_t *walked) {
    const mdsi_half_edge *halves = job->faces->halves;
    ring own = {.first = *walked,
                .label = label_of(job, start),
                .patch = patch_of(job, halves[start].face),
                .piece = MDSI_NOT_FOUND};
    double turn = 0;
    for (size_t half = start; !job->sides[half].followed; half = job->sides[half ^ 1].right) {
        job->sides[half].followed = true;
        job->walk[own.first + own.count++] = half;
        const double sector = halves[half ^ 1].angle - halves[job->sides[half ^ 1].right].angle;
        turn += mdsi_half_turn(job->faces, half, sector < 0 ? sector + 4 : sector);
        const size_t piece = job->graph->edges[half / 2].own.piece;
        own.piece = piece < own.piece ? piece : own.piece;
    }
    own.hole = turn < 0;
    *walked += own.count;
    if (!MDSI_RESERVE(job->rings, job->ring_capacity, job->ring_count + 1)) {
        return false;
    }
    job->rings[job->ring_count++] = own;
    return mdsi_strands_pick(&job->picker, job->walk + own.first, own.count);
}

static int compare_rings(const void *first, const void *second) {
    const ring *a = first;
    const ring *b = second;
    const size_t keys[6][2] = {{a->label, b->label}, {a->rank, b->rank},   {a->patch, b->patch},
                               {a->hole, b->hole},   {a->piece, b->piece}, {a->first, b->first}};
    for (size_t i = 0; i < MDSI_COUNT(keys); i++) {
        if (keys[i][0] != keys[i][1]) {
            return keys[i][0] < keys[i][1] ? -1 : 1;
        }
    }
    return 0;
}

/* In the order of the input. The forest is no longer needed, and holds each patch's rank. */
static void order_rings(bordering *job) {
    for (size_t n = 0; n < job->ring_count; n++) {
        const ring *own = &job->rings[n];
        job->patches[own->patch] = own->hole ? job->patches[own->patch] : own->piece;
    }
    for (size_t n = 0; n < job->ring_count; n++) {
        ring *own = &job->rings[n];
        own->rank = job->patches[own->patch];
    }
    qsort(job->rings, job->ring_count, sizeof *job->rings, compare_rings);
}

static mdsi_vec start_of(const bordering *job, size_t half) {
    const size_t tip = job->sides[half].tip;
    return tip ? job->tips[tip - 1] : job->graph->vertices[mdsi_half_origin(job->graph, half)];
}

static double parameter_of(const bordering *job, size_t half) {
    const mdsi_strand *strand = &job->graph->edges[half / 2].own;
    double distance = 0;
    if (job->sides[half].tip) {
        return mdsi_strand_abreast(job->graph, strand, start_of(job, half), &distance);
    }
    return half % 2 ? strand->to : strand->from;
}

static bool runs_backward(const bordering *job, size_t half) {
    return job->graph->edges[half / 2].own.backward != (half % 2 == 1);
}

/* Whether `next` goes on along the same piece, with no other border at the vertex between. */
static bool goes_on(const bordering *job, size_t half, size_t next) {
    const mdsi_graph *graph = job->graph;
    const size_t piece = graph->edges[half / 2].own.piece;
    if (piece != graph->edges[next / 2].own.piece || job->sides[next].right != (half ^ 1) ||
        runs_backward(job, half) != runs_backward(job, next)) {
        return false;
    }
    const double ends[2] = {parameter_of(job, half ^ 1), parameter_of(job, next)};
    if (ends[0] == ends[1]) {
        return true;
    }
    /* A short stretch may have shrunk to the vertex. One that turned back there stays out. */
    mdsi_bezier between;
    mdsi_loops_piece(graph->loops, piece, &between);
    mdsi_bezier_part(&between, mdsi_min(ends[0], ends[1]), mdsi_max(ends[0], ends[1]), &between);
    return mdsi_bezier_reach(&between) < 2 * graph->radius &&
           mdsi_dot(mdsi_half_tangent(graph, half ^ 1), mdsi_half_tangent(graph, next)) < -0.9;
}

/* Either label of a border computes the same numbers, since they go by the piece's direction. */
static void draw_stretch(bordering *job, size_t first, size_t last) {
    const mdsi_graph *graph = job->graph;
    const bool backward = runs_backward(job, first);
    const size_t ends[2] = {backward ? last ^ 1 : first, backward ? first : last ^ 1};
    const size_t index = graph->edges[first / 2].own.piece;
    const mdsi_loop_piece *source = &graph->loops->pieces[index];
    const double from = parameter_of(job, ends[0]);
    const double to = parameter_of(job, ends[1]);
    const mdsi_vec points[2] = {start_of(job, ends[0]), start_of(job, ends[1])};
    mdsi_bezier piece;
    mdsi_loops_piece(graph->loops, index, &piece);
    double moved = 0;
    if (from < to) {
        mdsi_bezier_part(&piece, from, to, &piece);
        moved = mdsi_move_ends(&piece, points[0], points[1]);
    } else {
        const mdsi_vec point = mdsi_bezier_point(&piece, from);
        moved = mdsi_max(mdsi_distance(point, points[0]), mdsi_distance(point, points[1]));
        mdsi_bezier_set(&piece, 1, points, NULL);
    }
    job->moved = mdsi_max(job->moved, moved);
    if (backward) {
        mdsi_bezier_reverse(&piece);
    }
    mdsi_loop_piece *added =
        mdsi_loops_add(job->result, &piece, source->width * (from < to ? to - from : 1));
    if (added) {
        added->junction = job->sides[job->sides[first].right].right != first;
    }
    if (added && from == 0 && to == 1 && moved == 0) {
        added->whole = source->whole;
        added->reversed = source->reversed != backward;
    }
}

static void draw_ring(bordering *job, const ring *own) {
    const size_t *halves = job->walk + own->first;
    const size_t count = own->count;
    size_t start = 0;
    while (start + 1 < count && goes_on(job, halves[(start + count - 1) % count], halves[start])) {
        start++;
    }
    mdsi_loops_start(job->result, own->label);
    for (size_t i = 0, first = halves[start]; i < count; i++) {
        const size_t half = halves[(start + i) % count];
        const size_t next = halves[(start + i + 1) % count];
        if (i + 1 < count && goes_on(job, half, next)) {
            continue;
        }
        draw_stretch(job, first, half);
        first = next;
        if (job->sides[half ^ 1].tip != job->sides[next].tip) {
            mdsi_loops_line(job->result, job->graph->vertices[mdsi_half_origin(job->graph, next)]);
        }
    }
    mdsi_loops_close(job->result);
    if (job->result->failure == MDS_OK) {
        job->result->items[job->result->count - 1].hole = own->hole;
    }
}

static bool draw_borders(bordering *job) {
    const size_t half_count = 2 * job->graph->edge_count;
    link_borders(job);
    for (size_t half = 0; half < half_count; half++) {
        if (is_border(job, half) && !part_at_vertex(job, half)) {
            return false;
        }
    }
    for (size_t half = 0, walked = 0; half < half_count; half++) {
        if (is_border(job, half) && label_of(job, half) && !job->sides[half].followed &&
            !follow_ring(job, half, &walked)) {
            return false;
        }
    }
    if (job->ring_count > 0) {
        order_rings(job);
    }
    for (size_t i = 0; i < job->ring_count; i++) {
        draw_ring(job, &job->rings[i]);
    }
    return true;
}

mds_status mdsi_faces_borders(mdsi_faces *faces, const size_t *labels, mdsi_loops *result,
                              double *moved) {
    mdsi_graph *graph = faces->graph;
    bordering job = {.faces = faces,
                     .graph = graph,
                     .labels = labels,
                     .sides = calloc(2 * graph->edge_count + 1, sizeof *job.sides),
                     .walk = faces->sides,
                     .patches = faces->starts,
                     .picker = {.graph = graph},
                     .result = result};
    const bool drawn = job.sides && draw_borders(&job);
    free(job.sides);
    free(job.rings);
    free(job.tips);
    free(job.picker.choices);
    *moved = job.moved;
    return drawn ? mdsi_loops_status(result, graph->error) : mdsi_no_memory(graph->error);
}
