/* A trail: the points to fit, in order and with no two neighbours equal. */
#ifndef MDSI_FIT_DATA_POINTS_H
#define MDSI_FIT_DATA_POINTS_H

#include "converters/pipeline/goal.h"
#include "lib/space/window.h"

typedef struct mdsi_trail {
    mdsi_vec *points; /* a closed trail does not repeat its first */
    bool *corners;    /* the ends of an open trail count as corners */
    size_t count;
    bool closed;
    bool rough;     /* the points scatter by more than the tolerance */
    double noise;   /* about how far the points scatter, up to the tolerance */
    double strayed; /* how far any point that was left out is from one that was kept */
} mdsi_trail;

/* Takes the vertices of a polyline. Free the trail even after a failure. */
mds_status mdsi_trail_make(const mds_curve *polyline, bool close, double tolerance,
                           mdsi_trail *trail, mds_error *error);
void mdsi_trail_free(mdsi_trail *trail);

/* Indices wrap around in a closed trail, and stop at the ends of an open one. */
static inline size_t mdsi_trail_index(const mdsi_trail *trail, ptrdiff_t index) {
    if (trail->closed && trail->count > 0) {
        return mdsi_wrap(index, trail->count);
    }
    return index < 0 ? 0 : (size_t)index < trail->count ? (size_t)index : trail->count - 1;
}

static inline mdsi_vec mdsi_trail_point(const mdsi_trail *trail, ptrdiff_t index) {
    return trail->points[mdsi_trail_index(trail, index)];
}

/* From a point to the next. */
static inline mdsi_vec mdsi_trail_edge(const mdsi_trail *trail, ptrdiff_t index) {
    return mdsi_sub(mdsi_trail_point(trail, index + 1), mdsi_trail_point(trail, index));
}

static inline size_t mdsi_trail_edge_count(const mdsi_trail *trail) {
    return trail->count - !trail->closed;
}

/* corners.c. With a `corner_angle` above 0, every sharper turn is a corner and no other. */
mds_status mdsi_trail_find_corners(mdsi_trail *trail, double corner_angle, mds_error *error);

/* guide.c. The guide is a fair curve through every point, one piece an edge. A piece keeps within
 * l * min(a, 1) / 3 of its chord, where l is the chord's length and a the larger turn, in radians,
 * at those of its ends that are not corners. */
mds_status mdsi_trail_guide(const mdsi_trail *trail, int dimension, mds_curve **result,
                            mds_error *error);

#endif
