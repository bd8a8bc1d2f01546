/* Replaces runs of a polygon's edges by one. */
#ifndef MDSI_THINNING_H
#define MDSI_THINNING_H

#include "lib/base/vector.h"
#include <stddef.h>

/* Vertices that lie `stride` bytes apart. */
typedef struct mdsi_polygon {
    const mdsi_vec *first;
    size_t stride;
} mdsi_polygon;

static inline mdsi_vec mdsi_polygon_vertex(const mdsi_polygon *polygon, size_t index) {
    return *(const mdsi_vec *)(const void *)((const char *)polygon->first +
                                             index * polygon->stride);
}

/* A far vertex, after `from` and up to `last`, whose chord from `from` is within `limit` of the
 * edges between them, either way. Their distance goes to `*stray`. Takes n log n steps for n
 * vertices passed. */
size_t mdsi_polygon_reach(const mdsi_polygon *polygon, size_t from, size_t last, double limit,
                          double *stray);

#endif
