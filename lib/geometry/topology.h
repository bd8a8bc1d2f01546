/* Keeps the topology of a drawing whose curves are each approximated on their own: a simple curve
 * stays simple, curves that were apart stay apart and on their side of each other, and a loop keeps
 * its direction and at least half of its area. Curves that break this are drawn again, more finely.
 */
#ifndef MDSI_TOPOLOGY_H
#define MDSI_TOPOLOGY_H

#include "lib/curve/curve.h"

typedef struct mdsi_redrawn {
    const mds_curve *before;
    const mds_curve *after; /* `before` itself if nothing moved */
    double bound;           /* between the two */
    double tolerance;       /* that it was drawn to; 0 once it can be drawn no more finely */
} mdsi_redrawn;

typedef struct mdsi_topology {
    mdsi_redrawn *curves;
    size_t count;
    double finest; /* in place of a lower tolerance comes 0, which asks for the best there is */
    bool fitted;   /* `before` is only the polyline through noisy points */
    /* Draws these curves again, to the tolerances that they now have, and sets the other fields. */
    mds_status (*redo)(void *context, const size_t *indices, size_t count, mds_error *error);
    void *context;
    size_t failures; /* set to the number of curves that break it even at their finest */
} mdsi_topology;

/* Tolerances fall on one ladder, so that few different grids come of them. */
mds_status mdsi_keep_topology(mdsi_topology *topology, mds_error *error);

#endif
