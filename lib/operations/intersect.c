/* The intersections of two curves: those of their pieces, with each place given once. */
#include "lib/base/memory.h"
#include "lib/geometry/contacts.h"
#include <mdspline/operations.h>
#include <stdlib.h>

enum { NEWTON_STEPS = 3 };

typedef struct finding {
    const mds_curve *curves[2];
    double reach;
    mdsi_edges edges;
    mds_intersection *items;
    size_t count;
    size_t capacity;
} finding;

/* Newton's steps take a crossing from the reach down to rounding. */
static void polish(const mdsi_bezier pieces[2], double at[2]) {
    double best = INFINITY;
    double trial[2] = {at[0], at[1]};
    for (int i = 0; i <= NEWTON_STEPS; i++) {
        mdsi_vec a[2];
        mdsi_vec b[2];
        mdsi_bezier_derivatives(&pieces[0], trial[0], 1, a);
        mdsi_bezier_derivatives(&pieces[1], trial[1], 1, b);
        const mdsi_vec offset = mdsi_sub(b[0], a[0]);
        if (!(mdsi_norm(offset) < best && mdsi_min(trial[0], trial[1]) > 0 &&
              mdsi_max(trial[0], trial[1]) < 1)) {
            return;
        }
        best = mdsi_norm(offset);
        at[0] = trial[0];
        at[1] = trial[1];
        const mdsi_vec normal = mdsi_cross(a[1], b[1]);
        const double square = mdsi_dot(normal, normal);
        if (!(square > 0)) {
            return;
        }
        trial[0] += mdsi_dot(mdsi_cross(offset, b[1]), normal) / square;
        trial[1] += mdsi_dot(mdsi_cross(offset, a[1]), normal) / square;
    }
}

/* A parameter whose point is within reach of an end of the piece is that end. */
static double snap(const mdsi_bezier *piece, double u, double reach) {
    const mdsi_vec end = piece->points[u < 0.5 ? 0 : piece->degree];
    const bool there =
        mdsi_distance(mdsi_bezier_point(piece, u), end) <= 2 * reach &&
        mdsi_distance(mdsi_bezier_point(piece, (u + (u >= 0.5)) / 2), end) <= 2 * reach;
    return there ? u >= 0.5 : u;
}

/* The end of an edge is the start of the next; for a point, round the seam too. */
static double parameter_of(const mdsi_edge *edge, double u, bool point) {
    if (u == 1 && edge->after > 0) {
        return mdsi_edge_parameter(edge + 1, 0);
    }
    return u == 1 && point && mdsi_curve_is_loop(edge->curve)
               ? mdsi_edge_parameter(edge - edge->before, 0)
               : mdsi_edge_parameter(edge, u);
}

static bool collect(void *context, const mdsi_contact *contact) {
    finding *job = context;
    if (!MDSI_RESERVE(job->items, job->capacity, job->count + 1)) {
        return false;
    }
    mdsi_bezier pieces[2];
    mdsi_meeting at = contact->meeting;
    mdsi_edge_piece(contact->edges[0], &pieces[0]);
    mdsi_edge_piece(contact->edges[1], &pieces[1]);
    if (!at.overlap) {
        polish(pieces, at.from);
    }
    mds_intersection *item = &job->items[job->count++];
    for (int side = 0; side < 2; side++) {
        const mdsi_edge *edge = contact->edges[side];
        const double to = at.overlap ? at.to[side] : at.from[side];
        item->from[side] =
            parameter_of(edge, snap(&pieces[side], at.from[side], job->reach), !at.overlap);
        item->to[side] = parameter_of(edge, snap(&pieces[side], to, job->reach), !at.overlap);
    }
    if (job->curves[0] == job->curves[1] && !at.overlap && item->from[1] < item->from[0]) {
        const double low = item->from[1];
        *item = (mds_intersection){{low, item->from[0]}, {low, item->from[0]}, {0}};
    }
    mdsi_store(item->point, 3, mdsi_bezier_point(&pieces[0], at.from[0]));
    return true;
}

static bool is_of_the_second(void *context, const mdsi_edge *first, const mdsi_edge *second) {
    (void)context;
    return first->owner < second->owner;
}

static int in_order(const void *left, const void *right) {
    const mds_intersection *a = left;
    const mds_intersection *b = right;
    const double keys[3][2] = {
        {a->from[0], b->from[0]}, {b->to[0], a->to[0]}, {a->from[1], b->from[1]}};
    for (int i = 0; i < 3; i++) {
        if (keys[i][0] != keys[i][1]) {
            return keys[i][0] < keys[i][1] ? -1 : 1;
        }
    }
    return 0;
}

/* Whether a parameter lies in a place, or is the start of a loop at whose end the place stops. */
static bool holds(const finding *job, const mds_intersection *place, int side, double t) {
    const mds_space *space = &job->curves[side]->space;
    const double low = mdsi_min(place->from[side], place->to[side]);
    const double high = mdsi_max(place->from[side], place->to[side]);
    const double slack = 1e-7 * mdsi_space_width(space, mds_space_find_piece(space, t));
    return (t >= low - slack && t <= high + slack) ||
           (t == space->breaks[0] && high == space->breaks[space->piece_count] &&
            mdsi_curve_is_loop(job->curves[side]));
}

static bool is_point(const mds_intersection *place) {
    return place->from[0] == place->to[0];
}

/* Takes in a later place that lies in this one, or carries on from it. */
static bool absorbs(const finding *job, mds_intersection *place, const mds_intersection *next) {
    if (!holds(job, place, 0, next->from[0]) || !holds(job, place, 1, next->from[1])) {
        return false;
    }
    if (is_point(next)) {
        return true;
    }
    const bool rises = next->to[1] > next->from[1];
    if (!is_point(place) &&
        (rises != (place->to[1] > place->from[1]) || rises != (next->to[1] > place->to[1]))) {
        return false;
    }
    place->from[1] = is_point(place) ? next->from[1] : place->from[1];
    place->to[0] = next->to[0];
    place->to[1] = next->to[1];
    return true;
}

static void merge(finding *job) {
    qsort(job->items, job->count, sizeof *job->items, in_order);
    const mds_space *space = &job->curves[0]->space;
    size_t kept = 0;
    size_t live = 0; /* those before it end before the next begins */
    for (size_t i = 0; i < job->count; i++) {
        const mds_intersection next = job->items[i];
        while (live < kept && !holds(job, &job->items[live], 0, next.from[0])) {
            live++;
        }
        size_t j = live;
        while (j < kept && !absorbs(job, &job->items[j], &next)) {
            j++;
        }
        if (j == kept) {
            job->items[kept++] = next;
        }
    }
    /* A point at the seam comes first, and an overlap that ends there comes last. */
    job->count = 0;
    for (size_t i = 0; i < kept; i++) {
        const mds_intersection next = job->items[i];
        if (i + 1 == kept || next.to[0] != space->breaks[0] ||
            !absorbs(job, &job->items[kept - 1], &next)) {
            job->items[job->count++] = next;
        }
    }
}

static mds_status find(finding *job, mds_error *error) {
    const size_t curves = job->curves[0] == job->curves[1] ? 1 : 2;
    mdsi_box box = MDSI_EMPTY_BOX;
    mdsi_curve_bounds(job->curves[0], &box);
    mdsi_curve_bounds(job->curves[1], &box);
    job->reach = mdsi_contact_reach(&box);
    for (size_t i = 0; i < curves; i++) {
        MDSI_CHECK(
            mdsi_edges_add(&job->edges, job->curves[i], i, MDSI_POINT_REACHES * job->reach, error));
    }
    MDSI_CHECK(mdsi_edges_build(&job->edges, error));
    const mdsi_contact_search search = {.edges = &job->edges,
                                        .reach = job->reach,
                                        .wants = curves == 2 ? is_of_the_second : NULL,
                                        .visit = collect,
                                        .context = job};
    if (!mdsi_contacts_of_all(&search)) {
        return mdsi_no_memory(error);
    }
    if (job->count > 0) {
        merge(job);
    }
    return MDS_OK;
}

mds_status mds_curve_intersect(const mds_curve *first, const mds_curve *second,
                               mds_intersection **intersections, size_t *count, mds_error *error) {
    finding job = {.curves = {first, second}};
    const mds_status status = find(&job, error);
    mdsi_edges_free(&job.edges);
    if (status != MDS_OK) {
        free(job.items);
    }
    *intersections = status == MDS_OK ? job.items : NULL;
    *count = status == MDS_OK ? job.count : 0;
    return status;
}
