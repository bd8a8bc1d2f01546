/* Orders the edges round each vertex, walks the cycles that this gives, and finds the face that
 * each connected part of the graph lies in. */
#include "lib/region/faces.h"

#include "lib/base/memory.h"
#include "lib/geometry/box_tree.h"
#include <stdlib.h>

/* A run of this many half-edges has a box, outside which it counts as its chord. */
enum { RUN = 64 };

typedef struct cycle {
    size_t first, count; /* in `walk` */
    size_t part;         /* of the graph */
    size_t face;
    bool outer; /* it goes round the outside of its part */
} cycle;

typedef struct spoke {
    double angle;
    size_t half;
} spoke;

typedef struct tracing {
    mdsi_faces *faces;
    size_t *starts; /* of each vertex's spokes */
    spoke *spokes;
    size_t *walk;   /* the half-edges, cycle after cycle */
    mdsi_box *runs; /* of `walk` */
    cycle *cycles;
    size_t cycle_count, cycle_capacity;
    size_t part_count;
    mdsi_box_tree tree;  /* of the inner cycles */
    const cycle *lodger; /* the outer cycle whose place is sought */
    const cycle *host;   /* the innermost one found round it */
} tracing;

static mdsi_vec first_leg(const mdsi_graph *graph, size_t half) {
    const mdsi_stored *stored = &graph->edges[half / 2].stored;
    const ptrdiff_t step = half % 2 ? -1 : 1;
    const mdsi_vec *start = graph->pool.points + stored->first + (half % 2 ? stored->degree : 0);
    const mdsi_vec *next = start + step;
    while (mdsi_equal(*next, *start)) {
        next += step;
    }
    return mdsi_sub(*next, *start);
}

mdsi_vec mdsi_half_tangent(const mdsi_graph *graph, size_t half) {
    return mdsi_normalize(first_leg(graph, half));
}

/* The "diamond angle": it orders directions as the true one does, and a half turn adds 2. */
static double angle_of(mdsi_vec direction) {
    const double share = direction.x / (fabs(direction.x) + fabs(direction.y));
    return direction.y < 0 ? 3 + share : 1 - share;
}

static int compare_spokes(const void *first, const void *second) {
    const spoke *a = first;
    const spoke *b = second;
    if (a->angle != b->angle) {
        return a->angle < b->angle ? -1 : 1;
    }
    return (a->half > b->half) - (a->half < b->half);
}

static void order_spokes(mdsi_half_edge *halves, spoke *spokes, size_t count) {
    if (count > 2) {
        qsort(spokes, count, sizeof *spokes, compare_spokes);
    }
    const size_t lowest = count == 2 && spokes[1].angle < spokes[0].angle;
    for (size_t i = 0; i < count; i++) {
        const spoke *right = &spokes[(i > 0 ? i : count) - 1];
        halves[spokes[i].half] = (mdsi_half_edge){
            spokes[i].angle, right->half, spokes[i].angle - right->angle + (i == lowest ? 4 : 0),
            MDSI_NOT_FOUND};
    }
}

static void order_round_vertices(tracing *job) {
    const mdsi_graph *graph = job->faces->graph;
    for (size_t half = 0; half < 2 * graph->edge_count; half++) {
        job->starts[mdsi_half_origin(graph, half)]++;
    }
    for (size_t vertex = 0; vertex < graph->vertex_count; vertex++) {
        job->starts[vertex + 1] += job->starts[vertex];
    }
    for (size_t half = 0; half < 2 * graph->edge_count; half++) {
        job->spokes[--job->starts[mdsi_half_origin(graph, half)]] =
            (spoke){angle_of(first_leg(graph, half)), half};
    }
    for (size_t n = 0; n < graph->vertex_count; n++) {
        const size_t *start = &job->starts[n];
        order_spokes(job->faces->halves, job->spokes + start[0], start[1] - start[0]);
    }
}

double mdsi_half_turn(const mdsi_faces *faces, size_t half, double sector) {
    double along = faces->halves[half ^ 1].angle - faces->halves[half].angle;
    along += along > 0 ? -2 : 2;
    return along + 2 - sector;
}

/* Until they have their faces, half-edges hold the number of their cycle. */
static bool walk_cycle(tracing *job, size_t start, size_t *walked) {
    mdsi_half_edge *halves = job->faces->halves;
    if (!MDSI_RESERVE(job->cycles, job->cycle_capacity, job->cycle_count + 1)) {
        return false;
    }
    const size_t first = *walked;
    double turn = 0;
    for (size_t half = start; halves[half].face == MDSI_NOT_FOUND;
         half = halves[half ^ 1].turn_right) {
        halves[half].face = job->cycle_count;
        job->walk[(*walked)++] = half;
        turn += mdsi_half_turn(job->faces, half, halves[half ^ 1].sector);
    }
    job->cycles[job->cycle_count] = (cycle){first, *walked - first, job->part_count,
                                            turn < 0 ? 0 : job->cycle_count + 1, turn < 0};
    job->cycle_count++;
    job->faces->graph->tangled |= !(fabs(fabs(turn) - 4) < 1);
    return true;
}

/* In a plane graph each cycle turns once, and one in each part turns clockwise. */
static mds_status walk_cycles(tracing *job) {
    mdsi_graph *graph = job->faces->graph;
    const mdsi_half_edge *halves = job->faces->halves;
    for (size_t start = 0, walked = 0; start < 2 * graph->edge_count; start++) {
        if (halves[start].face != MDSI_NOT_FOUND) {
            continue;
        }
        size_t outer = 0;
        for (size_t half = start, seen = walked;; half = job->walk[seen++] ^ 1) {
            if (halves[half].face == MDSI_NOT_FOUND) {
                if (!walk_cycle(job, half, &walked)) {
                    return mdsi_no_memory(graph->error);
                }
                outer += job->cycles[job->cycle_count - 1].outer;
            }
            if (seen == walked) {
                break;
            }
        }
        graph->tangled |= outer != 1;
        job->part_count++;
    }
    return MDS_OK;
}

static mdsi_vec point_of(const tracing *job, size_t half) {
    return job->faces->graph->vertices[mdsi_half_origin(job->faces->graph, half)];
}

/* Whether an inner cycle goes round a cycle of another part. */
static bool encloses(const tracing *job, const cycle *around, const cycle *other) {
    const mdsi_graph *graph = job->faces->graph;
    const mdsi_vec point = point_of(job, job->walk[other->first]);
    const mdsi_box spot = {point, point};
    int winding = 0;
    for (size_t i = around->first, end = i + around->count; i < end; i++) {
        const size_t half = job->walk[i];
        const mdsi_graph_edge *edge = &graph->edges[half / 2];
        if (i % RUN == 0 && i + RUN <= end && !mdsi_boxes_meet(&job->runs[i / RUN], &spot)) {
            i += RUN - 1;
        } else if (mdsi_boxes_meet(&edge->box, &spot)) {
            mdsi_bezier piece;
            mdsi_pool_get(&graph->pool, &edge->stored, &piece);
            winding += mdsi_piece_winding(&piece, point) * (half % 2 ? -1 : 1);
            continue;
        }
        winding +=
            mdsi_segment_winding(point_of(job, half), point_of(job, job->walk[i] ^ 1), point);
    }
    return winding != 0;
}

static bool try_host(void *context, size_t index) {
    tracing *job = context;
    const cycle *host = &job->cycles[index];
    if (host->part != job->lodger->part && (!job->host || host->part != job->host->part) &&
        encloses(job, host, job->lodger) && (!job->host || encloses(job, job->host, host))) {
        job->host = host;
    }
    return true;
}

static void add_edge_boxes(const tracing *job, size_t first, size_t count, mdsi_box *box) {
    *box = MDSI_EMPTY_BOX;
    for (size_t i = first; i < first + count; i++) {
        const mdsi_box *own = &job->faces->graph->edges[job->walk[i] / 2].box;
        mdsi_box_add(box, own->min);
        mdsi_box_add(box, own->max);
    }
}

static mds_status place_parts(tracing *job) {
    const mdsi_graph *graph = job->faces->graph;
    const size_t run_count = 2 * graph->edge_count / RUN;
    job->runs = mdsi_allocate(run_count, sizeof *job->runs);
    if (!job->runs) {
        return mdsi_no_memory(graph->error);
    }
    for (size_t i = 0; i < run_count; i++) {
        add_edge_boxes(job, i * RUN, RUN, &job->runs[i]);
    }
    for (size_t i = 0; i < job->cycle_count; i++) {
        if (!job->cycles[i].outer) {
            mdsi_box box;
            add_edge_boxes(job, job->cycles[i].first, job->cycles[i].count, &box);
            MDSI_CHECK(mdsi_box_tree_add(&job->tree, box, i, graph->error));
        }
    }
    MDSI_CHECK(mdsi_box_tree_build(&job->tree, graph->error));
    for (size_t n = 0; n < job->cycle_count; n++) {
        cycle *lodger = &job->cycles[n];
        if (lodger->outer) {
            job->lodger = lodger;
            job->host = NULL;
            mdsi_box_tree_search(&job->tree, point_of(job, job->walk[lodger->first]), 0, try_host,
                                 job);
            lodger->face = job->host ? job->host->face : 0;
        }
    }
    return MDS_OK;
}

static mds_status group_by_face(tracing *job) {
    mdsi_faces *faces = job->faces;
    faces->count = job->cycle_count + 1;
    faces->starts = calloc(faces->count + 1, sizeof *faces->starts);
    if (!faces->starts) {
        return mdsi_no_memory(faces->graph->error);
    }
    const size_t half_count = 2 * faces->graph->edge_count;
    for (size_t half = 0; half < half_count; half++) {
        faces->halves[half].face = job->cycles[faces->halves[half].face].face;
        faces->starts[faces->halves[half].face]++;
    }
    for (size_t face = 0; face < faces->count; face++) {
        faces->starts[face + 1] += faces->starts[face];
    }
    for (size_t half = 0; half < half_count; half++) {
        faces->sides[--faces->starts[faces->halves[half].face]] = half;
    }
    return MDS_OK;
}

static mds_status trace(tracing *job) {
    order_round_vertices(job);
    MDSI_CHECK(walk_cycles(job));
    if (job->faces->graph->tangled) {
        return MDS_OK;
    }
    MDSI_CHECK(job->part_count > 1 ? place_parts(job) : MDS_OK);
    return group_by_face(job);
}

mds_status mdsi_faces_find(mdsi_faces *faces) {
    const mdsi_graph *graph = faces->graph;
    const size_t half_count = 2 * graph->edge_count;
    faces->halves = mdsi_allocate(half_count, sizeof *faces->halves);
    faces->sides = mdsi_allocate(half_count, sizeof *faces->sides);
    tracing job = {.faces = faces,
                   .starts = calloc(graph->vertex_count + 1, sizeof *job.starts),
                   .spokes = mdsi_allocate(half_count, sizeof *job.spokes),
                   .walk = faces->sides};
    const mds_status status = faces->halves && faces->sides && job.starts && job.spokes
                                  ? trace(&job)
                                  : mdsi_no_memory(graph->error);
    free(job.starts);
    free(job.spokes);
    free(job.runs);
    free(job.cycles);
    mdsi_box_tree_free(&job.tree);
    return status;
}

void mdsi_faces_free(mdsi_faces *faces) {
    free(faces->halves);
    free(faces->starts);
    free(faces->sides);
}
