/* Finds and absorbs the tiny edges of a curve: runs of pieces, forward or backward, that are small
 * in themselves and beside their neighbours. The pieces of a dense polyline are not. */
#ifndef MDSI_TINY_EDGES_H
#define MDSI_TINY_EDGES_H

#include "lib/curve/builder.h"

/* A run is tiny if its box is above `point` and at most `largest` across. Between neighbours that
 * double back it is the end of a thin part, and tiny only up to `narrowest`. */
typedef struct mdsi_tiny_sizes {
    double point, narrowest, largest;
} mdsi_tiny_sizes;

/* In a loop, pieces count on past the seam. */
typedef struct mdsi_tiny_run {
    size_t first, count;
    mdsi_box box;
} mdsi_tiny_run;

/* Start from {curve, sizes}. */
typedef struct mdsi_tiny_scan {
    const mds_curve *curve;
    mdsi_tiny_sizes sizes;
    size_t at, end;
} mdsi_tiny_scan;

bool mdsi_tiny_next(mdsi_tiny_scan *scan, mdsi_tiny_run *run);

typedef struct mdsi_absorbed {
    mds_curve *curve; /* NULL if nothing was */
    size_t count;
    double bound;
} mdsi_absorbed;

/* Makes the neighbours of each run meet, if that moves nothing by more than `tolerance`. Lines keep
 * their directions where they can, arcs stay arcs, and an open curve keeps its ends. */
mds_status mdsi_tiny_absorb(const mds_curve *curve, mdsi_tiny_sizes sizes, double tolerance,
                            mdsi_absorbed *result, mds_error *error);

#endif
