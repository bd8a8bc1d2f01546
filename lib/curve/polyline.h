/* A polyline that is gathered in the allocation of the curve that it becomes. A long one takes less
 * than half the memory that the builder and its copy would. */
#ifndef MDSI_POLYLINE_H
#define MDSI_POLYLINE_H

#include "lib/curve/curve.h"

/* Zeroed is empty. Set `dimension` before the first point. */
typedef struct mdsi_polyline {
    mds_curve *block; /* room for the curve, and then its points; for free() */
    size_t count, capacity;
    int dimension;
} mdsi_polyline;

static inline double *mdsi_polyline_numbers(const mdsi_polyline *polyline, size_t index) {
    return (double *)(polyline->block + 1) + index * (size_t)polyline->dimension;
}

static inline mdsi_vec mdsi_polyline_get(const mdsi_polyline *polyline, size_t index) {
    return mdsi_load(mdsi_polyline_numbers(polyline, index), polyline->dimension);
}

static inline void mdsi_polyline_set(mdsi_polyline *polyline, size_t index, mdsi_vec point) {
    mdsi_store(mdsi_polyline_numbers(polyline, index), polyline->dimension, point);
}

/* The coordinates must be at most MDSI_HUGE. */
mds_status mdsi_polyline_add(mdsi_polyline *polyline, mdsi_vec point, mds_error *error);

/* Makes a curve of two points or more, with pieces of width 1, and leaves `polyline` empty. It is
 * closed if its ends are equal. */
mds_status mdsi_polyline_finish(mdsi_polyline *polyline, mds_curve **result, mds_error *error);

#endif
