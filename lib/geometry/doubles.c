/* Edges take their turns in order. Each first settles which of its parts are doubled, and then lays
 * the rest over the later edges near it. So nothing is measured against a stretch that goes, and
 * n copies of an edge cost n tests. */
#include "lib/geometry/doubles.h"

#include "lib/base/memory.h"
#include "lib/geometry/enclosure.h"
#include <stdlib.h>

/* Edges that part by more than this share of their length are a wedge, however small. */
#define SLENDER (1.0 / 16)

enum { GLANCES_AN_EDGE = 12 };

typedef struct cover {
    double from, to, gap;
    size_t original;
    size_t next; /* of the same edge, from 1; or 0 */
} cover;

typedef struct sweep {
    mdsi_doubles *doubles;
    size_t *lists; /* by edge: its last cover, from 1; or 0 */
    cover *covers;
    size_t cover_count, cover_capacity;
    cover *sorted;
    size_t sorted_capacity;
    size_t edge; /* whose turn it is */
    mdsi_bezier part;
    double size, reach;
    size_t glances;
    mds_status status;
    mds_error *error;
} sweep;

static double size_of(const mdsi_bezier *piece) {
    const mdsi_box box = mdsi_bezier_hull(piece);
    return mdsi_box_diagonal(&box);
}

static double size_between(const mdsi_bezier *piece, double from, double to) {
    if (!(from < to)) {
        return 0;
    }
    mdsi_bezier part;
    mdsi_bezier_part(piece, from, to, &part);
    return size_of(&part);
}

bool mdsi_doubles_is_speck(const mdsi_doubles *doubles, const mds_curve *curve) {
    if (!(doubles->backward > 0) || curve->space.piece_count > 1) {
        return false;
    }
    mdsi_box box = MDSI_EMPTY_BOX;
    mdsi_curve_hull(curve, &box);
    return mdsi_box_diagonal(&box) <= 2 * doubles->reach;
}

/* The piece that starts at the join of an edge and a later one, or SIZE_MAX if they have none. */
static size_t join_of(const mdsi_edge *a, const mdsi_edge *b) {
    if (b == a + 1 && a->after > 0) {
        return b->piece;
    }
    return a->before == 0 && b == a + a->after && mdsi_curve_is_loop(a->curve) ? a->piece
                                                                               : SIZE_MAX;
}

static bool find_cover(const sweep *job, const mdsi_edge *other, cover *found) {
    const mdsi_doubles *doubles = job->doubles;
    const size_t join = join_of(&doubles->edges.items[job->edge], other);
    if (join != SIZE_MAX && !mdsi_join_may_fold(other->curve, join, 2 * SLENDER)) {
        return false;
    }
    mdsi_bezier piece;
    mdsi_edge_piece(other, &piece);
    const double size = size_of(&piece);
    if (size <= 2 * doubles->reach && job->size > 8 * doubles->reach &&
        mdsi_doubles_is_speck(doubles, other->curve)) {
        double u = 0;
        const double distance = mdsi_bezier_locate(&job->part, piece.points[0], job->reach, &u);
        *found = (cover){.to = 1, .gap = distance + size};
        return distance <= job->reach;
    }
    const double reach = mdsi_min(job->reach, SLENDER * size);
    mdsi_meeting overlap;
    if (!mdsi_bezier_overlap(&piece, &job->part, reach, 2 * reach, &overlap)) {
        return false;
    }
    *found = (cover){.from = overlap.from[0], .to = overlap.to[0], .gap = overlap.gap};
    const double length = size_between(&piece, found->from, found->to);
    return found->gap <= SLENDER * length && (length > doubles->backward || join == SIZE_MAX);
}

static bool lay_over(void *context, size_t index) {
    sweep *job = context;
    const mdsi_doubles *doubles = job->doubles;
    const size_t original = doubles->edges.items[job->edge].owner;
    const mdsi_edge *other = &doubles->edges.items[index];
    cover found;
    job->glances++;
    if (index <= job->edge ||
        (doubles->may_double && !doubles->may_double(doubles->context, original, other->owner)) ||
        !find_cover(job, other, &found)) {
        return true;
    }
    if (!MDSI_RESERVE(job->covers, job->cover_capacity, job->cover_count + 1)) {
        job->status = mdsi_no_memory(job->error);
        return false;
    }
    found.original = original;
    found.next = job->lists[index];
    job->covers[job->cover_count++] = found;
    job->lists[index] = job->cover_count;
    return true;
}

static mds_status lay_part(sweep *job, const mdsi_bezier *piece, double from, double to) {
    if (from < to) {
        mdsi_bezier_part(piece, from, to, &job->part);
        job->size = size_of(&job->part);
        job->reach = mdsi_min(job->doubles->reach, SLENDER * job->size);
        mdsi_edges_near(&job->doubles->edges, &job->part, job->reach, lay_over, job);
    }
    return job->status;
}

static int by_start(const void *left, const void *right) {
    const cover *a = left;
    const cover *b = right;
    return a->from != b->from ? (a->from > b->from) - (a->from < b->from)
                              : (a->original > b->original) - (a->original < b->original);
}

/* Adds the union of an edge's covers within `reach`, with the crumbs between and beside them. */
static mds_status settle(sweep *job, size_t edge, const mdsi_bezier *piece, double reach) {
    mdsi_doubles *doubles = job->doubles;
    size_t count = 0;
    double gap = 0;
    for (size_t i = job->lists[edge]; i > 0; i = job->covers[i - 1].next) {
        if (!MDSI_RESERVE(job->sorted, job->sorted_capacity, count + 1)) {
            return mdsi_no_memory(job->error);
        }
        if (job->covers[i - 1].gap <= reach) {
            job->sorted[count++] = job->covers[i - 1];
            gap = mdsi_max(gap, job->covers[i - 1].gap);
        }
    }
    if (count == 0) {
        return MDS_OK;
    }
    if (!MDSI_RESERVE(doubles->items, doubles->capacity, doubles->count + count)) {
        return mdsi_no_memory(job->error);
    }
    qsort(job->sorted, count, sizeof *job->sorted, by_start);
    const double largest_crumb =
        2 * mdsi_min(mdsi_min(reach, doubles->reach), SLENDER * size_of(piece));
    mdsi_double *last = NULL;
    for (size_t i = 0; i <= count; i++) {
        const cover next = i < count ? job->sorted[i] : (cover){.from = 1, .to = 1};
        const double crumb = size_between(piece, last ? last->to : 0, next.from);
        const bool swept = crumb <= largest_crumb;
        doubles->distance = mdsi_max(doubles->distance, swept ? gap + crumb : gap);
        if (last && swept) {
            last->to = mdsi_max(last->to, next.to);
        } else if (i < count) {
            last = &doubles->items[doubles->count++];
            *last = (mdsi_double){edge, swept ? 0 : next.from, next.to, next.original};
        }
    }
    return MDS_OK;
}

/* Settles all the edges of a loop if they are wholly doubled, and else none. A sliver beside an
 * outline is near it all round, and yet no copy. */
static mds_status settle_whole(sweep *job, size_t first, bool *whole) {
    mdsi_doubles *doubles = job->doubles;
    const size_t count = doubles->count;
    const double distance = doubles->distance;
    *whole = true;
    for (size_t i = 0; *whole && i <= doubles->edges.items[first].after; i++) {
        mdsi_bezier piece;
        mdsi_edge_piece(&doubles->edges.items[first + i], &piece);
        MDSI_CHECK(settle(job, first + i, &piece, INFINITY));
        *whole = doubles->count == count + i + 1 && doubles->items[count + i].from == 0 &&
                 doubles->items[count + i].to == 1;
    }
    *whole = *whole && mdsi_curve_is_wider(doubles->edges.items[first].curve, doubles->reach);
    doubles->count = *whole ? doubles->count : count;
    doubles->distance = *whole ? doubles->distance : distance;
    return MDS_OK;
}

static mds_status take_turn(sweep *job, bool loop) {
    const mdsi_doubles *doubles = job->doubles;
    mdsi_bezier piece;
    mdsi_edge_piece(&doubles->edges.items[job->edge], &piece);
    size_t i = doubles->count;
    MDSI_CHECK(settle(job, job->edge, &piece, loop ? doubles->loop_reach : INFINITY));
    double from = 0;
    for (; i < doubles->count; i++) {
        MDSI_CHECK(lay_part(job, &piece, from, doubles->items[i].from));
        from = doubles->items[i].to;
    }
    return lay_part(job, &piece, from, 1);
}

static mds_status take_turns(sweep *job) {
    mdsi_doubles *doubles = job->doubles;
    MDSI_CHECK(mdsi_edges_build(&doubles->edges, job->error));
    bool loop = false;
    for (; job->edge < doubles->edges.count; job->edge++) {
        const mdsi_edge *edge = &doubles->edges.items[job->edge];
        bool whole = false;
        if (edge->before == 0) {
            loop = mdsi_curve_is_loop(edge->curve);
            MDSI_CHECK(loop && job->lists[job->edge] ? settle_whole(job, job->edge, &whole)
                                                     : MDS_OK);
        }
        MDSI_CHECK(whole ? MDS_OK : take_turn(job, loop));
        job->edge += whole ? edge->after : 0;
        if (doubles->glance &&
            (doubles->count > 0 || job->glances > GLANCES_AN_EDGE * doubles->edges.count)) {
            break;
        }
    }
    return MDS_OK;
}

mds_status mdsi_doubles_find(mdsi_doubles *doubles, mds_error *error) {
    if (doubles->edges.count == 0) {
        return MDS_OK;
    }
    sweep job = {.doubles = doubles,
                 .lists = calloc(doubles->edges.count, sizeof *job.lists),
                 .error = error};
    const mds_status status = job.lists ? take_turns(&job) : mdsi_no_memory(error);
    free(job.lists);
    free(job.covers);
    free(job.sorted);
    return status;
}

bool mdsi_double_continues(const mdsi_doubles *doubles, size_t index) {
    const mdsi_double *item = &doubles->items[index];
    return index > 0 && item->from == 0 && item[-1].to == 1 && item[-1].edge + 1 == item->edge &&
           doubles->edges.items[item->edge].before > 0;
}

void mdsi_doubles_free(mdsi_doubles *doubles) {
    mdsi_edges_free(&doubles->edges);
    free(doubles->items);
    doubles->items = NULL;
    doubles->count = doubles->capacity = 0;
}
