/* Ends are paired in rounds, the surest first, and then each chain is walked and welded. Entity e
 * has the ends 2e and 2e + 1. */
#include "converters/document/join_entities.h"

#include "converters/document/cleaning.h"
#include "formats/common/cad/outline.h"
#include "lib/base/memory.h"
#include "lib/geometry/box_tree.h"
#include <stdlib.h>

/* Files keep as few as six or seven digits. That excuses a gap of this part of the drawing, as
 * long as it is also a small part of the entities on both sides. */
#define ROUNDING_OF_DRAWING 1e-6
#define ROUNDING_OF_ENTITY 1e-2

/* Up to this part of the drawing, a gap is more likely a slip than a feature. */
#define LIKELY_SLIP 1e-3

#define FREE SIZE_MAX
#define JUNCTION (SIZE_MAX - 1)
#define MOST_NEIGHBOURS 8

typedef struct entity {
    mdsi_shape *shape;
    size_t curve;
    bool filled;
    bool across, widths; /* the job's, for sorting */
    double size;
    size_t partners[2]; /* of its start and its end: another end, FREE or JUNCTION */
    size_t wishes[2];   /* the same, as proposed in this round */
} entity;

typedef enum round_kind {
    SAME_NAME, /* the file itself says that these belong together */
    ROUNDING,
    GAP,
    SURVEY /* only finds the gaps that are left */
} round_kind;

typedef struct chaining {
    mds_document *document;
    mdsi_joining *joining;
    entity *entities;
    size_t count;
    size_t capacity;
    double noise, rounding, gap, slip;
    mdsi_box_tree tree;
    mdsi_reader reader; /* lends the outline its builder and its error */
    mdsi_outline outline;
} chaining;

typedef struct neighbours {
    const chaining *job;
    size_t end;
    size_t found[MOST_NEIGHBOURS];
    size_t count;
} neighbours;

static mds_curve **curve_of(const chaining *job, size_t end) {
    return &job->document->curves.items[job->entities[end / 2].curve];
}

static mdsi_vec point_of(const chaining *job, size_t end) {
    return end % 2 ? mdsi_curve_end(*curve_of(job, end)) : mdsi_curve_start(*curve_of(job, end));
}

static size_t *partner_of(const chaining *job, size_t end) {
    return &job->entities[end / 2].partners[end % 2];
}

static size_t *wish_of(const chaining *job, size_t end) {
    return &job->entities[end / 2].wishes[end % 2];
}

static double span(const chaining *job, size_t a, size_t b) {
    return mdsi_distance(point_of(job, a), point_of(job, b));
}

static double reach_of(const chaining *job, size_t end, round_kind kind) {
    if (kind == GAP || kind == SURVEY) {
        return kind == GAP ? job->gap : job->slip;
    }
    const double own = ROUNDING_OF_ENTITY * job->entities[end / 2].size;
    return mdsi_max(job->noise, mdsi_min(job->rounding, own));
}

/* A curve may close on itself, but not by shrinking to nothing. */
static bool collect(void *context, size_t end) {
    neighbours *near = context;
    const chaining *job = near->job;
    if (end / 2 != near->end / 2 ||
        (end != near->end && 2 * span(job, end, near->end) < job->entities[end / 2].size)) {
        near->found[near->count++] = end;
    }
    return near->count < MOST_NEIGHBOURS;
}

/* The smallest entity nearby sets the reach, so that a sliver is a link and not a junction. */
static size_t find_wish(const chaining *job, const mdsi_box_item *item, round_kind kind) {
    const size_t end = item->index;
    neighbours near = {.job = job, .end = end};
    const double own = reach_of(job, end, kind);
    mdsi_box_tree_search(&job->tree, item->box.min, own, collect, &near);
    double reach = own;
    for (size_t i = 0; i < near.count; i++) {
        reach = mdsi_min(reach, reach_of(job, near.found[i], kind));
    }
    if (reach < own) {
        near.count = 0;
        mdsi_box_tree_search(&job->tree, item->box.min, reach, collect, &near);
    }
    return near.count == 1 ? near.found[0] : (near.count == 0 ? FREE : JUNCTION);
}

/* A line drawn twice is no outline. */
static bool would_fold_back(const chaining *job, size_t a, size_t b) {
    return *wish_of(job, a ^ 1) == (b ^ 1) && *partner_of(job, a ^ 1) != JUNCTION &&
           (*curve_of(job, a))->space.dimension == 2 && (*curve_of(job, b))->space.dimension == 2;
}

static void grant_wish(chaining *job, size_t end, round_kind kind) {
    const size_t wish = *wish_of(job, end);
    if (wish == JUNCTION && kind == ROUNDING) {
        *partner_of(job, end) = JUNCTION;
    }
    if (wish >= JUNCTION || *wish_of(job, wish) != end || would_fold_back(job, end, wish)) {
        return;
    }
    if (kind != SURVEY) {
        *partner_of(job, end) = wish;
    } else if (end < wish && !job->entities[end / 2].filled) {
        job->joining->slips++;
        job->joining->widest_slip = mdsi_max(job->joining->widest_slip, span(job, end, wish));
    }
}

/* Pairs those free ends of a run of entities that have only each other within reach. */
static mds_status pair_ends(chaining *job, size_t first, size_t stop, round_kind kind) {
    mdsi_box_tree *tree = &job->tree;
    tree->count = 0;
    for (size_t end = 2 * first; end < 2 * stop; end++) {
        if (*partner_of(job, end) == FREE) {
            const mdsi_vec point = point_of(job, end);
            MDSI_CHECK(mdsi_box_tree_add(tree, (mdsi_box){point, point}, end, job->reader.error));
        }
    }
    MDSI_CHECK(mdsi_box_tree_build(tree, job->reader.error));
    for (size_t i = 0; i < tree->count; i++) {
        *wish_of(job, tree->items[i].index) = find_wish(job, &tree->items[i], kind);
    }
    for (size_t i = 0; i < tree->count; i++) {
        grant_wish(job, tree->items[i].index, kind);
    }
    return MDS_OK;
}

static int order_of(uintptr_t a, uintptr_t b) {
    return (a > b) - (a < b);
}

/* Equal names are one pointer. The order of the groups has no bearing on the result. */
static int compare_groups(const entity *a, const entity *b, bool by_name) {
    int order = order_of(a->filled ? a->curve + 1 : 0, b->filled ? b->curve + 1 : 0);
    order = order ? order : mdsi_compare_pens(a->shape, b->shape, a->across, a->widths);
    return order || !by_name
               ? order
               : order_of((uintptr_t)a->shape->style.name, (uintptr_t)b->shape->style.name);
}

static int compare_entities(const void *first, const void *second) {
    const entity *a = first;
    const entity *b = second;
    const int order = compare_groups(a, b, true);
    return order ? order : order_of(a->curve, b->curve);
}

static mds_status play_round(chaining *job, round_kind kind) {
    for (size_t first = 0, stop = 0; first < job->count; first = stop) {
        const entity *own = &job->entities[first];
        while (stop < job->count &&
               compare_groups(own, &job->entities[stop], kind == SAME_NAME) == 0) {
            stop++;
        }
        if (kind != SAME_NAME || own->shape->style.name) {
            MDSI_CHECK(pair_ends(job, first, stop, kind));
        }
    }
    return MDS_OK;
}

/* The end at which a walk enters a chain so as to cross its earliest entity forwards. */
static size_t find_entrance(const chaining *job, size_t member, size_t *earliest, bool *closes) {
    *earliest = member;
    for (size_t side = 0; side < 2; side++) {
        size_t end = *partner_of(job, 2 * member + side);
        for (; end < JUNCTION && end / 2 != member; end = *partner_of(job, end ^ 1)) {
            const bool earlier = job->entities[end / 2].curve < job->entities[*earliest].curve;
            *earliest = earlier ? end / 2 : *earliest;
        }
        *closes = end < JUNCTION;
        if (*closes) {
            return 2 * *earliest;
        }
    }
    size_t entrance = 2 * *earliest;
    while (*partner_of(job, entrance) < JUNCTION) {
        entrance = *partner_of(job, entrance) ^ 1;
    }
    return entrance;
}

/* Adds a line from the last part to a point, if the job wants one there. */
static mds_status bridge_to(chaining *job, mdsi_vec point) {
    const mdsi_curve_list *parts = &job->outline.parts;
    const mdsi_vec from = parts->count > 0 ? mdsi_curve_end(parts->items[parts->count - 1]) : point;
    const double gap = mdsi_distance(from, point);
    if (!job->joining->bridges ||
        gap <= mdsi_max(job->noise, mdsi_min(job->rounding, job->gap / 16))) {
        return MDS_OK;
    }
    job->joining->gaps++;
    job->joining->widest_gap = mdsi_max(job->joining->widest_gap, gap);
    mdsi_builder_move(&job->reader.builder, from);
    mdsi_builder_line(&job->reader.builder, point);
    return mdsi_outline_add_built(&job->outline);
}

static mds_status weld_chain(chaining *job, size_t member) {
    mdsi_curve_list *parts = &job->outline.parts;
    size_t earliest = 0;
    bool closes = false;
    size_t end = find_entrance(job, member, &earliest, &closes);
    while (end < JUNCTION && *curve_of(job, end)) {
        MDSI_CHECK(bridge_to(job, point_of(job, end)));
        mds_curve *curve = *curve_of(job, end);
        const size_t next = *partner_of(job, end ^ 1);
        *curve_of(job, end) = NULL;
        *partner_of(job, end) = *partner_of(job, end ^ 1) = FREE;
        MDSI_CHECK(mdsi_curve_list_add(parts, curve, job->reader.error));
        MDSI_CHECK(end % 2 ? mdsi_outline_reverse(&job->outline, parts->count - 1) : MDS_OK);
        end = next;
    }
    MDSI_CHECK(closes ? bridge_to(job, mdsi_curve_start(parts->items[0])) : MDS_OK);
    MDSI_CHECK(mdsi_outline_weld(&job->outline, parts->items, parts->count, closes));
    *curve_of(job, 2 * earliest) = parts->items[0];
    parts->count = 0;
    if (job->joining->paths && !job->entities[earliest].filled) {
        /* What a line inherited must not fill the outline that it becomes. */
        job->entities[earliest].shape->style.fill = 0;
    }
    return MDS_OK;
}

static mds_status add_loose(chaining *job, mdsi_shape *shape) {
    const mdsi_joining *joining = job->joining;
    const bool filled = joining->paths && mdsi_shape_is_filled(job->document, shape);
    for (size_t i = shape->first_curve; i < shape->first_curve + shape->curve_count; i++) {
        const mds_curve *curve = job->document->curves.items[i];
        if (curve->closed || curve->dimension == 1 || (!joining->paths && shape->curve_count > 1)) {
            continue;
        }
        if (!MDSI_RESERVE(job->entities, job->capacity, job->count + 1)) {
            return mdsi_no_memory(job->reader.error);
        }
        mdsi_box box = MDSI_EMPTY_BOX;
        mdsi_curve_hull(curve, &box);
        job->entities[job->count++] = (entity){shape,           i,
                                               filled,          joining->across,
                                               joining->widths, mdsi_box_diagonal(&box),
                                               {FREE, FREE},    {FREE, FREE}};
    }
    return MDS_OK;
}

static void set_reaches(chaining *job) {
    mdsi_box all = MDSI_EMPTY_BOX;
    for (size_t i = 0; i < job->document->curves.count; i++) {
        mdsi_curve_hull(job->document->curves.items[i], &all);
    }
    const double rounding = ROUNDING_OF_DRAWING * mdsi_box_diagonal(&all);
    job->noise = mdsi_box_noise(&all);
    job->gap = job->joining->gap > 0 ? job->joining->gap + job->noise : 0;
    job->rounding = job->gap > 0 ? mdsi_min(job->gap, rounding) : rounding;
    job->slip = LIKELY_SLIP * mdsi_box_diagonal(&all);
}

void mdsi_joining_report(const mdsi_joining *joining, mds_unit unit, mdsi_messages *messages) {
    if (joining->junction_ends > 0) {
        mdsi_note(messages, "%zu ends at junctions left unjoined", joining->junction_ends);
    }
    const size_t slips = joining->slips;
    if (slips > 0) {
        /* Two digits round down by less than this adds. */
        mdsi_note(messages, "%zu %s left open (--join-tolerance %.2g%s closes %s)", slips,
                  slips > 1 ? "gaps" : "gap", 1.06 * joining->widest_slip, mds_unit_name(unit),
                  slips > 1 ? "them" : "it");
    }
}

static mds_status pair_all(chaining *job) {
    mdsi_joining *joining = job->joining;
    qsort(job->entities, job->count, sizeof *job->entities, compare_entities);
    set_reaches(job);
    MDSI_CHECK(play_round(job, SAME_NAME));
    MDSI_CHECK(play_round(job, ROUNDING));
    MDSI_CHECK(job->gap > 0 ? play_round(job, GAP) : MDS_OK);
    MDSI_CHECK(joining->survey && job->gap < job->slip ? play_round(job, SURVEY) : MDS_OK);
    mdsi_box_tree_free(&job->tree);
    for (size_t end = 0; end < 2 * job->count; end++) {
        joining->junction_ends += *partner_of(job, end) == JUNCTION;
        joining->joints += *partner_of(job, end) < end;
    }
    return MDS_OK;
}

static mds_status chain_all(chaining *job) {
    mds_document *document = job->document;
    for (size_t i = 0; i < document->shape_count; i++) {
        MDSI_CHECK(add_loose(job, &document->shapes[i]));
    }
    MDSI_CHECK(job->count > 0 ? pair_all(job) : MDS_OK);
    if (job->joining->joints == 0 || job->joining->glance) {
        return MDS_OK;
    }
    for (size_t i = 0; i < job->count; i++) {
        const entity *own = &job->entities[i];
        if (own->partners[0] < JUNCTION || own->partners[1] < JUNCTION) {
            MDSI_CHECK(weld_chain(job, i));
        }
    }
    job->joining->moved = job->outline.moved;
    return mdsi_document_sweep(document, job->reader.error);
}

mds_status mdsi_join_pieces(mds_document *document, mdsi_joining *joining, mds_error *error) {
    /* Each entity is welded once, so there is no work to limit. */
    const mds_options unlimited = {.max_control_points = SIZE_MAX};
    mdsi_input input = {0};
    chaining job = {.document = document,
                    .joining = joining,
                    .reader = {.input = &input, .options = &unlimited, .error = error}};
    job.reader.builder.max_points = SIZE_MAX;
    job.outline.reader = &job.reader;
    const mds_status status = chain_all(&job);
    free(job.entities);
    mdsi_box_tree_free(&job.tree);
    mdsi_builder_free(&job.reader.builder);
    mdsi_curve_list_free(&job.outline.parts);
    return status;
}
