#include "lib/geometry/contacts.h"

bool mdsi_join_may_fold(const mds_curve *curve, size_t join, double angle) {
    const size_t at = curve->space.offsets[join];
    const mdsi_vec point = mdsi_curve_bezier_point(curve, at);
    const size_t before = (at > 0 ? at : mdsi_curve_bezier_count(curve) - 1) - 1;
    const mdsi_vec back = mdsi_sub(mdsi_curve_bezier_point(curve, before), point);
    const mdsi_vec on = mdsi_sub(mdsi_curve_bezier_point(curve, at + 1), point);
    return mdsi_dot(back, on) >= 0 &&
           mdsi_magnitude(mdsi_cross(back, on)) <= angle * mdsi_dot(back, on);
}

typedef struct probe {
    const mdsi_contact_search *search;
    const mdsi_edge *edge;
    const mdsi_edge *only; /* the first edge of the one curve to try, or NULL */
    mdsi_bezier piece;
    mdsi_meetings meetings;
} probe;

static bool leads(const mdsi_edge *a, const mdsi_edge *b) {
    return a->after > 0 ? b == a + 1 : b == a - a->before && mdsi_curve_is_loop(a->curve);
}

static bool has_open_end(const mdsi_edge *edge) {
    return (edge->before == 0 || edge->after == 0) && !mdsi_curve_is_loop(edge->curve);
}

static bool is_open_end(const mdsi_edge *edge, mdsi_vec point, double reach) {
    return has_open_end(edge) &&
           ((edge->before == 0 && mdsi_distance(point, mdsi_curve_start(edge->curve)) <= reach) ||
            (edge->after == 0 && mdsi_distance(point, mdsi_curve_end(edge->curve)) <= reach));
}

static bool visit_meetings(const probe *job, const mdsi_edge *other) {
    const mdsi_contact_search *search = job->search;
    for (size_t i = 0; i < job->meetings.count; i++) {
        const mdsi_meeting *at = &job->meetings.items[i];
        mdsi_contact contact = {{job->edge, other},
                                *at,
                                mdsi_bezier_point(&job->piece, at->from[0]),
                                mdsi_bezier_point(&job->piece, at->to[0]),
                                false};
        contact.end_to_end = !at->overlap &&
                             is_open_end(job->edge, contact.from, 2 * search->reach) &&
                             is_open_end(other, contact.from, 2 * search->reach);
        if (!search->visit(search->context, &contact)) {
            return false;
        }
    }
    return true;
}

static bool try_edge(void *context, size_t index) {
    probe *job = context;
    const mdsi_contact_search *search = job->search;
    const mdsi_edge *edge = job->edge;
    const mdsi_edge *other = &search->edges->items[index];
    if (job->only ? other - other->before != job->only
                  : (search->wants ? !search->wants(search->context, edge, other) : other < edge)) {
        return true;
    }
    if (other == edge) {
        mdsi_bezier_meet_itself(&job->piece, search->reach, search->any, &job->meetings);
        return visit_meetings(job, other);
    }
    const bool any = search->any && !(has_open_end(edge) && has_open_end(other));
    const unsigned flags = (leads(edge, other) ? MDSI_MEET_LEADS : 0U) |
                           (leads(other, edge) ? MDSI_MEET_FOLLOWS : 0U) |
                           (any ? MDSI_MEET_ANY : 0U);
    const bool same = other - other->before == edge - edge->before;
    mdsi_bezier piece;
    mdsi_edge_piece(other, &piece);
    mdsi_bezier_meet(&job->piece, &piece, mdsi_max(search->reach, same ? 0 : search->clearance),
                     flags, &job->meetings);
    return visit_meetings(job, other);
}

static bool search_from(const mdsi_contact_search *search, size_t edge, const mdsi_edge *only) {
    probe job;
    job.only = only;
    job.search = search;
    job.edge = &search->edges->items[edge];
    mdsi_edge_piece(job.edge, &job.piece);
    const double reach = mdsi_max(search->reach, search->clearance);
    return only ? mdsi_edges_of_curve_near(search->edges, only, &job.piece, reach, try_edge, &job)
                : mdsi_edges_near(search->edges, &job.piece, reach, try_edge, &job);
}

bool mdsi_contacts_of_edge(const mdsi_contact_search *search, size_t edge) {
    return search_from(search, edge, NULL);
}

bool mdsi_contacts_with_curve(const mdsi_contact_search *search, size_t edge, size_t first) {
    return search_from(search, edge, &search->edges->items[first]);
}

/* In the tree's order, each search finds in the cache what the last one used. */
bool mdsi_contacts_of_all(const mdsi_contact_search *search) {
    const mdsi_box_tree *tree = &search->edges->tree;
    for (size_t i = 0; i < tree->count; i++) {
        if (!mdsi_contacts_of_edge(search, tree->items[i].index)) {
            return false;
        }
    }
    return true;
}
