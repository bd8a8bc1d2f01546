/* Replaces runs of a polygon's edges by one. */
#ifndef MDSI_THINNING_H
#define MDSI_THINNING_H

#include "lib/base/vector.h"
#include <stddef.h>

/* Vertices of `dimension` coordinates each, which lie `stride` bytes apart. */
typedef struct mdsi_polygon {
    const void *first;
    size_t stride;
    int dimension;
} mdsi_polygon;

static inline mdsi_vec mdsi_polygon_vertex(const mdsi_polygon *polygon, size_t index) {
    const void *vertex = (const char *)polygon->first + index * polygon->stride;
    return polygon->dimension == 3 ? *(const mdsi_vec *)vertex
                                   : mdsi_load(vertex, polygon->dimension);
}

/* A far vertex, after `from` and up to `last`, whose chord from `from` is within `limit` of the
 * edges between them, either way. Their distance goes to `*stray`. It doubles the run and then
 * bisects, so it takes n log n steps for n vertices passed. */
size_t mdsi_longest_chord(const mdsi_polygon *polygon, size_t from, size_t last, double limit,
                          double *stray);

#endif
