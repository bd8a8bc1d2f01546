/* Each round looks for contacts of the curves that have just been drawn. Only where it finds one
 * does it ask whether the originals had it too. */
#include "lib/geometry/topology.h"

#include "lib/base/memory.h"
#include "lib/geometry/contacts.h"
#include "lib/geometry/enclosure.h"
#include <stdlib.h>

/* Of the largest bound: the room that is left between curves that had four times as much, since
 * the programs that read them have tolerances of their own. */
#define CLEARANCE (1.0 / 32)

/* The ratio of one tolerance to the last. */
#define RUNG 0.70710678118654752

/* In radians: a corner that is sharper is a cusp. */
#define CUSP 0.005

/* A curve that already crosses itself is held to its crossings only so far: for so many tries, and
 * so many contacts in each. */
enum { PATIENT_TRIES = 5, LOCAL_SEARCHES = 64 };

/* An edge that already met so many curves is part of a mesh, where contacts are as many as pairs of
 * edges. Its search ends there. */
enum { MESH = 64 };

/* Between curves of more pieces, an old contact is first looked for near the new one. */
enum { SHORT_CURVE = 2 };

enum { REMEMBERED = 8 };

typedef enum relation { APART, END_TO_END, TOUCHING } relation;
enum { BEFORE, AFTER, FRESH };

typedef struct record {
    mdsi_box box; /* holds the curve however it is drawn */
    size_t first_edge[3];
    size_t stamp;  /* of the last search that dealt with this curve */
    double target; /* the bound to get below, if it is marked */
    int tries;
    bool fresh, involved, marked, failed;
    bool known, simple;          /* of the original */
    size_t touching[REMEMBERED]; /* some that the original touched, from 1; by their remainder */
    size_t partner;              /* the last that the original was compared with, from 1 */
    relation to_partner;
} record;

typedef struct keeper {
    mdsi_topology *topology;
    mdsi_redrawn *curves;
    record *records;
    size_t *marked;
    size_t marked_count;
    mdsi_edges edges[3];
    const mdsi_edges *outlines; /* those that the current curve may have changed sides of */
    double reach, clearance, largest_bound;
    size_t stamp;
    size_t current;
    int searches, old_contacts;
    mds_status status;
    mds_error *error;
} keeper;

/* A function has no shape. */
static bool has_shape(const mdsi_redrawn *curve) {
    return curve->before->dimension > 1;
}

static mds_status build_index(keeper *job, int side) {
    mdsi_edges *edges = &job->edges[side];
    mdsi_edges_clear(edges);
    for (size_t i = 0; i < job->topology->count; i++) {
        const mdsi_redrawn *curve = &job->curves[i];
        job->records[i].first_edge[side] = edges->count;
        const bool taken[] = {has_shape(curve), job->records[i].involved, job->records[i].fresh};
        if (taken[side]) {
            MDSI_CHECK(mdsi_edges_add(edges, side == BEFORE ? curve->before : curve->after, i,
                                      MDSI_POINT_REACHES * job->reach, job->error));
        }
    }
    return mdsi_edges_build(edges, job->error);
}

typedef struct inquiry {
    mdsi_contact_search search;
    size_t owner;      /* of the edges to start from */
    size_t first_edge; /* of the other curve */
    relation found;
} inquiry;

static bool note_relation(void *context, const mdsi_contact *contact) {
    ((inquiry *)context)->found = contact->end_to_end ? END_TO_END : TOUCHING;
    return contact->end_to_end;
}

static bool inquire_at(void *context, size_t edge) {
    const inquiry *asked = context;
    return asked->search.edges->items[edge].owner != asked->owner ||
           mdsi_contacts_with_curve(&asked->search, edge, asked->first_edge);
}

/* How two curves, or one and itself, stand to each other: within their bounds of a point, or
 * anywhere. */
static relation relation_of(keeper *job, int side, size_t a, size_t b, double clearance,
                            const mdsi_vec *near) {
    const mdsi_edges *edges = &job->edges[side];
    if (edges->count == 0 && job->status == MDS_OK) {
        job->status = build_index(job, side);
    }
    if (job->status != MDS_OK) {
        return TOUCHING;
    }
    const bool swap = edges->items[job->records[b].first_edge[side]].after <
                      edges->items[job->records[a].first_edge[side]].after;
    inquiry asked = {{edges, job->reach, clearance, true, NULL, note_relation, &asked},
                     swap ? b : a,
                     job->records[swap ? a : b].first_edge[side],
                     APART};
    size_t edge = job->records[asked.owner].first_edge[side];
    if (near) {
        mdsi_bezier point;
        mdsi_bezier_set(&point, 1, (mdsi_vec[]){*near, *near}, NULL);
        mdsi_edges_of_curve_near(edges, &edges->items[edge], &point,
                                 job->curves[a].bound + job->curves[b].bound, inquire_at, &asked);
        return asked.found;
    }
    while (inquire_at(&asked, edge) && edges->items[edge].after > 0) {
        edge++;
    }
    return asked.found;
}

static bool was_simple(keeper *job, size_t curve) {
    record *own = &job->records[curve];
    if (!own->known) {
        own->simple = relation_of(job, BEFORE, curve, curve, 0, NULL) == APART;
        own->known = true;
    }
    return own->simple;
}

static double refinable_bound(const keeper *job, size_t curve) {
    return job->curves[curve].tolerance > 0 ? job->curves[curve].bound : 0;
}

/* What halving its tolerance gains, for each control point that has to pay. */
static double worth_of(const keeper *job, size_t curve) {
    return refinable_bound(job, curve) / (double)job->curves[curve].after->space.dimension;
}

/* Of two curves at fault, one is redone. Steps start small, since a slightly different curve often
 * misses the other, and grow so that there are few rounds. */
static void mark(keeper *job, size_t a, size_t b, double most) {
    const size_t curve = worth_of(job, a) >= worth_of(job, b) ? a : b;
    record *own = &job->records[curve];
    const double bound = refinable_bound(job, curve);
    const double step = own->tries < 4 ? 0.9 : (own->tries < 7 ? 0.4 : 0.125);
    const double target = mdsi_min(most, step * bound);
    if (bound == 0) {
        own->failed = true;
    } else if (own->marked) {
        own->target = mdsi_min(own->target, target);
    } else {
        own->target = target;
        own->marked = true;
        job->marked[job->marked_count++] = curve;
    }
}

static bool is_held_to_shape(keeper *job, size_t curve) {
    return (!job->topology->fitted && job->records[curve].tries < PATIENT_TRIES) ||
           was_simple(job, curve);
}

/* Returns whether the curve's other contacts with itself need no look. */
static bool judge_own_contact(keeper *job, size_t curve, const mdsi_vec *near) {
    if (++job->searches > LOCAL_SEARCHES || !is_held_to_shape(job, curve)) {
        return true;
    }
    if (relation_of(job, BEFORE, curve, curve, 0, near) != APART) {
        return false;
    }
    mark(job, curve, curve, INFINITY);
    return true;
}

static bool are_known_to_touch(const keeper *job, size_t a, size_t b) {
    return job->records[a].touching[b % REMEMBERED] == b + 1 ||
           job->records[b].touching[a % REMEMBERED] == a + 1;
}

/* The same pair comes up round after round, and curves that all but coincide are slow to compare.
 */
static relation old_relation(keeper *job, size_t a, size_t b) {
    record *own = &job->records[a];
    if (own->partner != b + 1) {
        own->partner = b + 1;
        own->to_partner = relation_of(job, BEFORE, a, b, 0, NULL);
    }
    return own->to_partner;
}

static void judge_contact(keeper *job, size_t a, size_t b, const mdsi_vec *near) {
    const bool both_long = job->curves[a].before->space.piece_count > SHORT_CURVE &&
                           job->curves[b].before->space.piece_count > SHORT_CURVE;
    const relation before = both_long && relation_of(job, BEFORE, a, b, 0, near) == TOUCHING
                                ? TOUCHING
                                : old_relation(job, a, b);
    if (before == TOUCHING) {
        job->records[a].touching[b % REMEMBERED] = b + 1;
        job->records[b].touching[a % REMEMBERED] = a + 1;
    } else if (relation_of(job, AFTER, a, b, 0, NULL) > before ||
               (before == APART && !job->topology->fitted &&
                relation_of(job, BEFORE, a, b, 4 * job->clearance, NULL) == APART)) {
        mark(job, a, b, INFINITY);
    }
    job->old_contacts += before != APART && !job->records[b].marked;
}

/* A pair of fresh curves is looked at from the first of them, and a marked one in the next round.
 */
static bool is_undecided(void *context, const mdsi_edge *edge, const mdsi_edge *other) {
    const keeper *job = context;
    const record *own = &job->records[other->owner];
    return own->stamp != job->stamp && (other >= edge || !own->fresh) && !own->marked &&
           !are_known_to_touch(job, edge->owner, other->owner);
}

static bool judge(void *context, const mdsi_contact *contact) {
    keeper *job = context;
    const size_t a = contact->edges[0]->owner;
    const size_t b = contact->edges[1]->owner;
    if (job->records[b].stamp == job->stamp) {
        return true;
    }
    if (a != b) {
        judge_contact(job, a, b, &contact->from);
    }
    if (a != b || judge_own_contact(job, a, &contact->from)) {
        job->records[b].stamp = job->stamp;
    }
    return job->status == MDS_OK && job->old_contacts < MESH && !job->records[a].marked;
}

static void check_contacts(keeper *job, size_t curve) {
    const mdsi_edges *edges = &job->edges[AFTER];
    const mdsi_contact_search search = {edges, job->reach, job->clearance, true, is_undecided,
                                        judge, job};
    job->stamp++;
    job->searches = 0;
    size_t edge = job->records[curve].first_edge[AFTER];
    for (bool more = true; more && job->status == MDS_OK && !job->records[curve].marked; edge++) {
        job->old_contacts = 0;
        mdsi_contacts_of_edge(&search, edge);
        more = edges->items[edge].after > 0;
    }
}

static double size_of(const mds_curve *curve) {
    mdsi_box box = MDSI_EMPTY_BOX;
    mdsi_curve_hull(curve, &box);
    return mdsi_box_diagonal(&box);
}

/* The area of a curve that crosses itself may cancel, and then it only must not go flat. */
static void check_area(keeper *job, size_t index) {
    const mdsi_redrawn *curve = &job->curves[index];
    const double size = size_of(curve->before);
    if (!mdsi_curve_is_loop(curve->before) || !(size > MDSI_POINT_REACHES * job->reach)) {
        return;
    }
    const mdsi_vec area = mdsi_scale(mdsi_curve_vector_area(curve->before), 1 / size);
    const double width = mdsi_norm(area);
    const double kept = mdsi_dot(mdsi_curve_vector_area(curve->after), mdsi_normalize(area)) / size;
    const bool lost = kept < width / 2 || (kept > 2 * width && !job->topology->fitted);
    if (lost && width > job->reach &&
        (width > size / 64 || fabs(kept) <= job->reach ? is_held_to_shape(job, index)
                                                       : was_simple(job, index))) {
        mark(job, index, index, width / 2);
    } else if (size_of(curve->after) < size / 4 && is_held_to_shape(job, index)) {
        mark(job, index, index, size / 4);
    }
}

/* The sine of the angle between the two sides of the join before a piece; 1 if that is obtuse. */
static double wedge_at(const mds_curve *curve, size_t join) {
    mdsi_bezier before;
    mdsi_bezier after;
    mdsi_curve_piece(curve, (join > 0 ? join : curve->space.piece_count) - 1, &before);
    mdsi_curve_piece(curve, join, &after);
    const mdsi_vec back = mdsi_scale(mdsi_bezier_end_tangent(&before), -1);
    const mdsi_vec on = mdsi_bezier_start_tangent(&after);
    return mdsi_dot(back, on) > 0 ? mdsi_norm(mdsi_cross(back, on)) : 1;
}

static double sharpest_near(const mds_curve *curve, mdsi_vec point, double radius) {
    double sharpest = 1;
    for (size_t i = !mdsi_curve_is_loop(curve); i < curve->space.piece_count; i++) {
        if (mdsi_distance(mdsi_curve_at_break(curve, i), point) <= radius) {
            sharpest = mdsi_min(sharpest, wedge_at(curve, i));
        }
    }
    return sharpest;
}

/* The sides of a cusp touch, to any program that works to a tolerance or on chords. */
static void check_cusps(keeper *job, size_t index) {
    const mdsi_redrawn *curve = &job->curves[index];
    const mds_curve *after = curve->after;
    int searches = 0;
    for (size_t i = !mdsi_curve_is_loop(after);
         i < after->space.piece_count && searches < LOCAL_SEARCHES; i++) {
        const double wedge = mdsi_join_may_fold(after, i, CUSP) ? wedge_at(after, i) : 1;
        if (wedge >= CUSP) {
            continue;
        }
        searches++;
        const double was = sharpest_near(curve->before, mdsi_curve_at_break(after, i),
                                         2 * curve->bound + job->reach);
        if (was > CUSP / 16 && was > 2 * wedge && was_simple(job, index)) {
            mark(job, index, index, INFINITY);
            return;
        }
    }
}

static bool stamp_near(void *context, size_t edge) {
    keeper *job = context;
    const size_t owner = job->outlines->items[edge].owner;
    if (owner != job->current && !are_known_to_touch(job, owner, job->current) &&
        !job->records[owner].marked && mdsi_curve_is_loop(job->curves[owner].before)) {
        job->records[owner].stamp = job->stamp;
        job->searches = 1;
    }
    return true;
}

static bool judge_side(void *context, size_t edge) {
    keeper *job = context;
    const size_t a = job->current;
    const size_t b = job->outlines->items[edge].owner;
    const mdsi_redrawn *outline = &job->curves[b];
    if (job->records[b].stamp != job->stamp || !(job->records[a].fresh || job->records[b].fresh)) {
        return true;
    }
    job->records[b].stamp = 0;
    const mdsi_vec normal = outline->before->dimension == 2
                                ? (mdsi_vec){0, 0, 1}
                                : mdsi_normalize(mdsi_curve_vector_area(outline->before));
    if (mdsi_curve_winding(outline->before, mdsi_curve_start(job->curves[a].before), normal) !=
            mdsi_curve_winding(outline->after, mdsi_curve_start(job->curves[a].after), normal) &&
        old_relation(job, a, b) == APART && was_simple(job, b)) {
        mark(job, a, b, INFINITY);
    }
    return true;
}

/* A curve can get to the other side of an outline without touching it only if all of it is within
 * the two bounds of that outline. So only those near two of its points are tried. */
static void check_side(keeper *job, size_t index) {
    const mds_curve *curve = job->curves[index].after;
    const double radius = job->curves[index].bound + job->largest_bound;
    mdsi_bezier piece;
    mdsi_curve_piece(curve, curve->space.piece_count / 2, &piece);
    job->stamp++;
    job->current = index;
    job->outlines =
        &job->edges[job->records[index].fresh || !job->edges[FRESH].count ? AFTER : FRESH];
    job->searches = 0;
    const mdsi_vec ends[2] = {mdsi_bezier_point(&piece, 0.5), mdsi_curve_start(curve)};
    for (int i = 0; i < 2 && (i == 0 || job->searches > 0); i++) {
        mdsi_edges_near_point(job->outlines, ends[i], radius, i == 0 ? stamp_near : judge_side,
                              job);
    }
}

static bool stop(void *context, size_t index) {
    (void)context;
    (void)index;
    return false;
}

/* A round is about the fresh curves and those near them, which after the first are few. */
static mds_status choose_involved(keeper *job) {
    mdsi_box_tree *tree = &job->edges[AFTER].tree;
    const size_t count = job->topology->count;
    tree->count = 0;
    for (size_t i = 0; i < count; i++) {
        const record *own = &job->records[i];
        MDSI_CHECK(own->fresh ? mdsi_box_tree_add(tree, own->box, i, job->error) : MDS_OK);
    }
    const bool most = tree->count > count / 4;
    MDSI_CHECK(most ? MDS_OK : mdsi_box_tree_build(tree, job->error));
    for (size_t i = 0; i < count; i++) {
        record *own = &job->records[i];
        own->involved = has_shape(&job->curves[i]) &&
                        (most || !mdsi_box_tree_overlaps(tree, &own->box, stop, NULL));
    }
    return MDS_OK;
}

static mds_status check_all(keeper *job) {
    MDSI_CHECK(choose_involved(job));
    MDSI_CHECK(build_index(job, AFTER));
    /* In a crowd, a curve that has not changed is tried against just those that have. */
    mdsi_edges_clear(&job->edges[FRESH]);
    MDSI_CHECK(job->marked_count > 0 && job->edges[AFTER].fat_arcs ? build_index(job, FRESH)
                                                                   : MDS_OK);
    job->marked_count = 0;
    for (size_t i = 0; i < job->topology->count && job->status == MDS_OK; i++) {
        if (job->records[i].fresh) {
            check_area(job, i);
            check_cusps(job, i);
            check_contacts(job, i);
        }
    }
    for (size_t i = 0; i < job->topology->count && job->status == MDS_OK; i++) {
        if (job->topology->count > 1 && job->records[i].involved && !job->records[i].marked) {
            check_side(job, i);
        }
    }
    return job->status;
}

static void lower_tolerances(keeper *job) {
    for (size_t i = 0; i < job->topology->count; i++) {
        record *own = &job->records[i];
        double *tolerance = &job->curves[i].tolerance;
        own->fresh = own->marked;
        own->marked = false;
        if (own->fresh) {
            own->tries++;
            do {
                *tolerance = *tolerance * RUNG < job->topology->finest ? 0 : *tolerance * RUNG;
            } while (*tolerance > own->target);
        }
    }
}

static mds_status keep(keeper *job) {
    mdsi_topology *topology = job->topology;
    mdsi_box box = MDSI_EMPTY_BOX;
    for (size_t i = 0; i < topology->count; i++) {
        const mdsi_redrawn *curve = &job->curves[i];
        mdsi_box own = MDSI_EMPTY_BOX;
        mdsi_curve_hull(curve->before, &own);
        mdsi_box_add(&box, own.min);
        mdsi_box_add(&box, own.max);
        mdsi_curve_hull(curve->after, &own);
        job->records[i] =
            (record){.box = mdsi_box_widen(own, 2 * curve->bound),
                     .fresh = curve->bound > mdsi_box_noise(&own) && has_shape(curve)};
        job->largest_bound = mdsi_max(job->largest_bound, curve->bound);
    }
    job->reach = mdsi_contact_reach(&box);
    job->clearance = CLEARANCE * job->largest_bound;
    MDSI_CHECK(check_all(job));
    while (job->marked_count > 0) {
        lower_tolerances(job);
        MDSI_CHECK(topology->redo(topology->context, job->marked, job->marked_count, job->error));
        MDSI_CHECK(check_all(job));
    }
    for (size_t i = 0; i < topology->count; i++) {
        topology->failures += job->records[i].failed;
    }
    return MDS_OK;
}

mds_status mdsi_keep_topology(mdsi_topology *topology, mds_error *error) {
    keeper job = {.topology = topology,
                  .curves = topology->curves,
                  .records = mdsi_allocate(topology->count, sizeof *job.records),
                  .marked = mdsi_allocate(topology->count, sizeof *job.marked),
                  .error = error};
    topology->failures = 0;
    const mds_status status = job.records && job.marked ? keep(&job) : mdsi_no_memory(error);
    free(job.records);
    free(job.marked);
    for (size_t i = 0; i < MDSI_COUNT(job.edges); i++) {
        mdsi_edges_free(&job.edges[i]);
    }
    return status;
}
