#include "converters/fit/data_points.h"

#include "lib/base/memory.h"
#include "lib/geometry/distance_bound.h"
#include <stdlib.h>

/* Points that cluster within this share of the tolerance, and of the edge beside them, are one
 * point that was measured again: the way from one to the next says nothing about the curve. */
#define CLUSTER_OF_TOLERANCE 0.25
#define CLUSTER_OF_EDGE 0.02

static bool is_cluster(double radius, double edge, double tolerance) {
    return radius <= mdsi_min(CLUSTER_OF_TOLERANCE * tolerance, CLUSTER_OF_EDGE * edge);
}

static void drop_repeats(mdsi_data_points *data) {
    size_t kept = 1;
    for (size_t i = 1; i < data->count; i++) {
        if (mdsi_distance(data->points[i], data->points[kept - 1]) > 0) {
            data->points[kept++] = data->points[i];
        }
    }
    data->count = kept;
}

static void drop_clusters(mdsi_data_points *data, double tolerance) {
    mdsi_vec *points = data->points;
    size_t kept = 0;
    for (size_t first = 0, end = 1; first < data->count; first = end++) {
        double radius = 0;
        double edge = 0;
        for (; end < data->count; end++) {
            edge = mdsi_distance(points[first], points[end]);
            if (edge > CLUSTER_OF_TOLERANCE * tolerance) {
                break;
            }
            radius = mdsi_max(radius, edge);
        }
        if (end == data->count && kept > 0) {
            edge = mdsi_distance(points[first], points[kept - 1]);
        }
        const bool cluster = is_cluster(radius, edge, tolerance);
        for (size_t i = first; i < (cluster ? first + 1 : end); i++) {
            points[kept++] = points[i];
        }
        data->strayed = mdsi_max(data->strayed, cluster ? radius : 0);
    }
    data->count = kept;
}

/* The last point of a closed sequence may be its first again, or nearly so. */
static void drop_return(mdsi_data_points *data, double tolerance) {
    const double before = data->strayed;
    while (data->count > 2) {
        const ptrdiff_t last = (ptrdiff_t)data->count - 1;
        const double gap = mdsi_norm(mdsi_data_edge(data, last));
        if (!is_cluster(gap, mdsi_norm(mdsi_data_edge(data, last - 1)), tolerance)) {
            return;
        }
        data->strayed = mdsi_max(data->strayed, before + gap);
        data->count--;
    }
}

/* From the chord of its neighbours to a point. */
static mdsi_vec sagitta(const mdsi_data_points *data, ptrdiff_t index) {
    const mdsi_vec in = mdsi_data_edge(data, index - 1);
    const mdsi_vec along = mdsi_normalize(mdsi_add(in, mdsi_data_edge(data, index)));
    return mdsi_add_scaled(in, along, -mdsi_dot(in, along));
}

/* Sagittas change slowly along a smooth curve, and by about twice the deviation of any noise. */
static void estimate_noise(mdsi_data_points *data, double tolerance) {
    double sum = 0;
    mdsi_vec before = {0, 0, 0};
    size_t outliers = 0, reversals = 0;
    for (ptrdiff_t i = 2; i + 2 < (ptrdiff_t)data->count; i++) {
        const mdsi_vec expected = mdsi_lerp(sagitta(data, i - 1), sagitta(data, i + 1), 0.5);
        const mdsi_vec found = sagitta(data, i);
        const double change = mdsi_distance(found, expected);
        reversals += mdsi_dot(mdsi_sub(found, expected), before) < 0 && change > tolerance / 8;
        before = mdsi_sub(found, expected);
        sum += mdsi_min(change, tolerance);
        outliers += change > mdsi_max(1.5 * tolerance, mdsi_norm(found));
    }
    data->noise = data->count > 4 ? mdsi_min(tolerance, 2 * sum / (double)(data->count - 4)) : 0;
    /* White noise reverses four changes in five, and a corner only two. */
    data->zigzag = reversals > 32 + data->count / 2;
    data->rough = outliers > 16 + data->count / 4;
}

mds_status mdsi_data_points_make(const mds_curve *polyline, bool close, double tolerance,
                                 mdsi_data_points *data, mds_error *error) {
    const size_t count = polyline->space.piece_count + 1;
    *data = (mdsi_data_points){.points = mdsi_allocate(count, sizeof *data->points),
                               .corners = calloc(count, sizeof *data->corners),
                               .count = count,
                               .closed = close || polyline->closed};
    if (!data->points || !data->corners) {
        return mdsi_no_memory(error);
    }
    for (size_t i = 0; i < count; i++) {
        data->points[i] = mdsi_curve_at_break(polyline, i);
    }
    drop_repeats(data);
    drop_clusters(data, tolerance);
    if (data->closed) {
        drop_return(data, tolerance);
    }
    estimate_noise(data, tolerance);
    return MDS_OK;
}

void mdsi_data_points_free(mdsi_data_points *data) {
    free(data->points);
    free(data->corners);
}
