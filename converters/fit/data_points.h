/* The sequence of points to fit, in order and with no two neighbours equal. */
#ifndef MDSI_FIT_DATA_POINTS_H
#define MDSI_FIT_DATA_POINTS_H

#include "converters/pipeline/goal.h"
#include "lib/space/window.h"

typedef struct mdsi_data_points {
    mdsi_vec *points; /* a closed sequence does not repeat its first */
    bool *corners;    /* the ends of an open sequence count as corners */
    size_t count;
    bool closed;
    bool rough;     /* the points scatter by more than the tolerance */
    bool zigzag;    /* their turns rise and fall from one to the next, as noise makes them */
    double noise;   /* about how far the points scatter, up to the tolerance */
    double strayed; /* how far any point that was left out is from one that was kept */
} mdsi_data_points;

/* Takes the vertices of a polyline. Free the sequence even after a failure. */
mds_status mdsi_data_points_make(const mds_curve *polyline, bool close, double tolerance,
                                 mdsi_data_points *data, mds_error *error);
void mdsi_data_points_free(mdsi_data_points *data);

/* Indices wrap around in a closed sequence, and stop at the ends of an open one. */
static inline size_t mdsi_data_index(const mdsi_data_points *data, ptrdiff_t index) {
    if (data->closed && data->count > 0) {
        return mdsi_wrap(index, data->count);
    }
    return index < 0 ? 0 : (size_t)index < data->count ? (size_t)index : data->count - 1;
}

static inline mdsi_vec mdsi_data_point(const mdsi_data_points *data, ptrdiff_t index) {
    return data->points[mdsi_data_index(data, index)];
}

/* From a point to the next. */
static inline mdsi_vec mdsi_data_edge(const mdsi_data_points *data, ptrdiff_t index) {
    return mdsi_sub(mdsi_data_point(data, index + 1), mdsi_data_point(data, index));
}

static inline size_t mdsi_data_edge_count(const mdsi_data_points *data) {
    return data->count - !data->closed;
}

/* corners.c. With a `corner_angle` above 0, every sharper turn is a corner and no other. */
mds_status mdsi_find_corners(mdsi_data_points *data, double corner_angle, mds_error *error);

/* guide.c. The turn at a point, in radians; 0 at a corner. */
double mdsi_data_turn(const mdsi_data_points *data, ptrdiff_t index);

/* The guide is a fair curve through every point, one piece an edge. A piece keeps within
 * l * min(a, 1) / 3 of its chord, where l is the chord's length and a the larger turn, in radians,
 * at those of its ends that are not corners. */
mds_status mdsi_interpolate_guide(const mdsi_data_points *data, int dimension, mds_curve **result,
                                  mds_error *error);

#endif
