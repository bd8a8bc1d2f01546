/* From a loop of edges back to the pieces that they were cut from. */
#ifndef MDSI_STRANDS_H
#define MDSI_STRANDS_H

#include "lib/region/faces.h"

/* Start from {graph}; free `choices`. */
typedef struct mdsi_strand_picker {
    mdsi_graph *graph;
    struct mdsi_strand_choice *choices;
    size_t count, capacity;
} mdsi_strand_picker;

/* Leaves each edge of a loop of half-edges one strand, with its very stretch: those that change
 * from piece to piece least often, and where the pieces are closest. False if memory runs out. */
bool mdsi_strands_pick(mdsi_strand_picker *picker, const size_t *halves, size_t count);

/* The strand's parameter abreast of a point, and in `*distance` how far the two are apart. */
double mdsi_strand_abreast(const mdsi_graph *graph, const mdsi_strand *strand, mdsi_vec point,
                           double *distance);

#endif
