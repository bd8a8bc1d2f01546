/* Where the curves of a drawing cross, touch or run together, found through a box tree. */
#ifndef MDSI_CONTACTS_H
#define MDSI_CONTACTS_H

#include "lib/bezier/intersect.h"
#include "lib/geometry/edges.h"

/* Whether its ends are one point, even if it is not marked as closed. */
static inline bool mdsi_curve_is_loop(const mds_curve *curve) {
    return curve->closed || mdsi_equal(mdsi_curve_start(curve), mdsi_curve_end(curve));
}

/* A quick test, on the control points beside it, that the sides of the join before a piece may be
 * within a small angle of each other. */
bool mdsi_join_may_fold(const mds_curve *curve, size_t join, double angle);

/* The distance at which curves in this box touch, and the size of a piece that is only a point. */
static inline double mdsi_contact_reach(const mdsi_box *box) {
    return mdsi_max(mdsi_box_resolution(box), 4 * mdsi_box_noise(box));
}
#define MDSI_POINT_REACHES 16

typedef struct mdsi_contact {
    const mdsi_edge *edges[2];
    mdsi_meeting meeting;
    mdsi_vec from, to;
    bool end_to_end; /* it is only where ends of open curves meet */
} mdsi_contact;

typedef struct mdsi_contact_search {
    const mdsi_edges *edges;
    double reach;
    double clearance; /* if larger, the reach between different curves */
    bool any;         /* as MDSI_MEET_ANY; but ends that meet hide no other contact */
    /* Which edges to try against the first, itself included. NULL tries it and the later ones. */
    bool (*wants)(void *context, const mdsi_edge *first, const mdsi_edge *second);
    bool (*visit)(void *context, const mdsi_contact *contact); /* false ends the search */
    void *context;
} mdsi_contact_search;

/* The contacts of one edge, or of all. A join is none. A contact at a join is visited for each edge
 * there. False if a visitor ended it. */
bool mdsi_contacts_of_edge(const mdsi_contact_search *search, size_t edge);
bool mdsi_contacts_of_all(const mdsi_contact_search *search);

/* The contacts of an edge with the curve that starts at edge `first`, whatever `wants` says. */
bool mdsi_contacts_with_curve(const mdsi_contact_search *search, size_t edge, size_t first);

#endif
