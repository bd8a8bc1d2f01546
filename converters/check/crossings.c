#include "converters/check/checking.h"
#include "lib/base/memory.h"
#include "lib/geometry/doubles.h"
#include <stdlib.h>

/* Contacts can be as many as pairs of edges. */
enum { MOST_CONTACTS = 1000000, CONTACTS_AN_EDGE = 8 };

typedef struct tangle {
    mdsi_checking *job;
    mdsi_doubles doubles;
    size_t *first_doubles; /* by edge, from 1; or 0 */
    mdsi_box_tree places;  /* the ends of doubled stretches, as SIZE_MAX, and the contacts */
    size_t contacts;
    mds_status status;
} tangle;

static mds_status add_place(tangle *work, mdsi_vec point, double radius, size_t index) {
    return mdsi_box_tree_add(&work->places, mdsi_box_widen((mdsi_box){point, point}, radius), index,
                             work->job->error);
}

static double length_of(const tangle *work, size_t index, mdsi_bezier *part) {
    const mdsi_double *item = &work->doubles.items[index];
    mdsi_edge_piece(&work->doubles.edges.items[item->edge], part);
    mdsi_bezier_part(part, item->from, item->to, part);
    return mdsi_bezier_length(part, 0, 1);
}

static mds_status add_stretch(tangle *work, size_t first, size_t end) {
    const mdsi_doubles *doubles = &work->doubles;
    mdsi_bezier part;
    double length = 0;
    for (size_t i = first; i < end; i++) {
        length += length_of(work, i, &part);
        MDSI_CHECK(i == first ? add_place(work, part.points[0], 2 * doubles->reach, SIZE_MAX)
                              : MDS_OK);
        MDSI_CHECK(i + 1 == end
                       ? add_place(work, part.points[part.degree], 2 * doubles->reach, SIZE_MAX)
                       : MDS_OK);
    }
    const mdsi_double *middle = &doubles->items[(first + end) / 2];
    const mdsi_edge *edge = &doubles->edges.items[middle->edge];
    mdsi_edge_piece(edge, &part);
    return mdsi_add_fault(work->job, MDS_FAULT_DOUBLED_EDGE, edge->owner, middle->original,
                          mdsi_bezier_point(&part, (middle->from + middle->to) / 2), length);
}

/* Loops come first, as in cleaning. */
static mds_status find_doubles(tangle *work) {
    const mdsi_checking *job = work->job;
    mdsi_doubles *doubles = &work->doubles;
    for (int loops = 1; loops >= 0; loops--) {
        for (size_t i = 0; i < job->curve_count; i++) {
            const mds_curve *curve = job->curves[i];
            if (curve->dimension > 1 && mdsi_curve_is_loop(curve) == loops) {
                MDSI_CHECK(
                    mdsi_edges_add(&doubles->edges, curve, i, job->sizes.tiny.point, job->error));
            }
        }
    }
    MDSI_CHECK(mdsi_doubles_find(doubles, job->error));
    work->first_doubles = calloc(doubles->edges.count + 1, sizeof *work->first_doubles);
    if (!work->first_doubles) {
        return mdsi_no_memory(job->error);
    }
    for (size_t i = doubles->count; i-- > 0;) {
        work->first_doubles[doubles->items[i].edge] = i + 1;
    }
    for (size_t first = 0, end = 1; end <= doubles->count; end++) {
        if (end == doubles->count || !mdsi_double_continues(doubles, end)) {
            MDSI_CHECK(add_stretch(work, first, end));
            first = end;
        }
    }
    return MDS_OK;
}

static bool is_doubled(const tangle *work, const mdsi_edge *edge, double from, double to) {
    const mdsi_doubles *doubles = &work->doubles;
    const size_t index = (size_t)(edge - doubles->edges.items);
    for (size_t i = work->first_doubles[index];
         i > 0 && i <= doubles->count && doubles->items[i - 1].edge == index; i++) {
        if (doubles->items[i - 1].from <= from && to <= doubles->items[i - 1].to) {
            return true;
        }
    }
    return false;
}

static bool is_worth_trying(void *context, const mdsi_edge *first, const mdsi_edge *second) {
    return second >= first && !is_doubled(context, second, 0, 1);
}

static bool add_contact(void *context, const mdsi_contact *contact) {
    tangle *work = context;
    mdsi_checking *job = work->job;
    bool explained = contact->end_to_end;
    for (int side = 0; side < 2; side++) {
        const double u = (contact->meeting.from[side] + contact->meeting.to[side]) / 2;
        explained = explained || is_doubled(work, contact->edges[side], u, u);
    }
    if (!explained) {
        const size_t a = contact->edges[0]->owner;
        const size_t b = contact->edges[1]->owner;
        work->status =
            mdsi_add_fault(job, MDS_FAULT_CROSSING, a < b ? a : b, a < b ? b : a, contact->from, 0);
    }
    job->incomplete =
        ++work->contacts > MOST_CONTACTS + CONTACTS_AN_EDGE * work->doubles.edges.count;
    return work->status == MDS_OK && !job->incomplete;
}

static int in_order(const void *left, const void *right) {
    const mds_fault *a = left;
    const mds_fault *b = right;
    for (int i = 0; i < 5; i++) {
        const double x = i < 2 ? (double)a->curves[i] : a->point[i - 2];
        const double y = i < 2 ? (double)b->curves[i] : b->point[i - 2];
        if (x != y) {
            return x < y ? -1 : 1;
        }
    }
    return 0;
}

static bool is_later(void *context, size_t index) {
    return index != SIZE_MAX && index >= *(const size_t *)context;
}

/* Keeps one contact of those at one place, and none at the end of a doubled stretch. */
static mds_status thin_out(tangle *work, size_t first) {
    mdsi_checking *job = work->job;
    qsort(job->faults + first, job->count - first, sizeof *job->faults, in_order);
    for (size_t i = first; i < job->count; i++) {
        MDSI_CHECK(add_place(work, mdsi_load(job->faults[i].point, 3), job->sizes.loop_doubled, i));
    }
    MDSI_CHECK(mdsi_box_tree_build(&work->places, job->error));
    size_t kept = first;
    for (size_t i = first; i < job->count; i++) {
        if (mdsi_box_tree_search(&work->places, mdsi_load(job->faults[i].point, 3), 0, is_later,
                                 &i)) {
            job->faults[kept++] = job->faults[i];
        }
    }
    job->count = kept;
    return MDS_OK;
}

static mds_status untangle(tangle *work) {
    MDSI_CHECK(find_doubles(work));
    const mdsi_edges *edges = &work->doubles.edges;
    const size_t first = work->job->count;
    const mdsi_contact_search search = {.edges = edges,
                                        .reach = mdsi_contact_reach(&work->job->box),
                                        .wants = is_worth_trying,
                                        .visit = add_contact,
                                        .context = work};
    for (size_t i = 0; i < edges->count; i++) {
        const size_t edge = edges->tree.items[i].index;
        if (!is_doubled(work, &edges->items[edge], 0, 1) && !mdsi_contacts_of_edge(&search, edge)) {
            break;
        }
    }
    MDSI_CHECK(work->status);
    return work->job->count > first ? thin_out(work, first) : MDS_OK;
}

mds_status mdsi_check_crossings(mdsi_checking *job) {
    tangle work = {.job = job,
                   .doubles = {.reach = job->sizes.doubled, .loop_reach = job->sizes.loop_doubled}};
    const mds_status status = untangle(&work);
    mdsi_doubles_free(&work.doubles);
    mdsi_box_tree_free(&work.places);
    free(work.first_doubles);
    return status;
}
