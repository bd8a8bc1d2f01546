/* Finds the stretches of a drawing that run along an earlier one, in either direction. */
#ifndef MDSI_DOUBLES_H
#define MDSI_DOUBLES_H

#include "lib/geometry/contacts.h"

/* A part of an edge that lies on an earlier edge, on a part which is not itself doubled. */
typedef struct mdsi_double {
    size_t edge;
    double from, to;
    size_t original; /* the owner of that earlier edge */
} mdsi_double;

/* Set the first fields, add the curves to `edges`, those to keep first, and zero the rest. */
typedef struct mdsi_doubles {
    double reach; /* how near is on; for an edge, no more than a sixteenth of its size */
    /* The same for a loop that is not doubled all round, since that would no longer close. */
    double loop_reach;
    /* If above 0, an edge that runs back over its neighbour by no more than this is not doubled,
     * and an open speck that touches a larger edge is. */
    double backward;
    bool (*may_double)(void *context, size_t original, size_t owner); /* NULL allows all */
    void *context;
    bool glance; /* stop at the first, or when boxes crowd so that it would take long */
    mdsi_edges edges;

    mdsi_double *items; /* by edge, then along it; they neither overlap nor touch within an edge */
    size_t count;
    size_t capacity;
    double distance; /* no point of them is farther from what is left */
} mdsi_doubles;

mds_status mdsi_doubles_find(mdsi_doubles *doubles, mds_error *error);

/* Whether a double carries on from the one before it, across a join. */
bool mdsi_double_continues(const mdsi_doubles *doubles, size_t index);

/* Whether a curve is a single piece so small that it is doubled by whatever it touches. */
bool mdsi_doubles_is_speck(const mdsi_doubles *doubles, const mds_curve *curve);

void mdsi_doubles_free(mdsi_doubles *doubles);

#endif
