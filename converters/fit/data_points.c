#include "converters/fit/data_points.h"

#include "lib/base/memory.h"
#include "lib/geometry/distance_bound.h"
#include <stdlib.h>

/* Points that huddle within this share of the tolerance, and of the edge beside them, are one point
 * that was measured again: the way from one to the next says nothing about the curve. */
#define HUDDLE_OF_TOLERANCE 0.25
#define HUDDLE_OF_EDGE 0.02

static bool is_huddle(double radius, double edge, double tolerance) {
    return radius <= mdsi_min(HUDDLE_OF_TOLERANCE * tolerance, HUDDLE_OF_EDGE * edge);
}

static void drop_repeats(mdsi_trail *trail) {
    size_t kept = 1;
    for (size_t i = 1; i < trail->count; i++) {
        if (mdsi_distance(trail->points[i], trail->points[kept - 1]) > 0) {
            trail->points[kept++] = trail->points[i];
        }
    }
    trail->count = kept;
}

static void drop_huddles(mdsi_trail *trail, double tolerance) {
    mdsi_vec *points = trail->points;
    size_t kept = 0;
    for (size_t first = 0, end = 1; first < trail->count; first = end++) {
        double radius = 0;
        double edge = 0;
        for (; end < trail->count; end++) {
            edge = mdsi_distance(points[first], points[end]);
            if (edge > HUDDLE_OF_TOLERANCE * tolerance) {
                break;
            }
            radius = mdsi_max(radius, edge);
        }
        if (end == trail->count && kept > 0) {
            edge = mdsi_distance(points[first], points[kept - 1]);
        }
        const bool huddle = is_huddle(radius, edge, tolerance);
        for (size_t i = first; i < (huddle ? first + 1 : end); i++) {
            points[kept++] = points[i];
        }
        trail->strayed = mdsi_max(trail->strayed, huddle ? radius : 0);
    }
    trail->count = kept;
}

/* The last point of a closed trail may be its first again, or nearly so. */
static void drop_return(mdsi_trail *trail, double tolerance) {
    const double before = trail->strayed;
    while (trail->count > 2) {
        const ptrdiff_t last = (ptrdiff_t)trail->count - 1;
        const double gap = mdsi_norm(mdsi_trail_edge(trail, last));
        if (!is_huddle(gap, mdsi_norm(mdsi_trail_edge(trail, last - 1)), tolerance)) {
            return;
        }
        trail->strayed = mdsi_max(trail->strayed, before + gap);
        trail->count--;
    }
}

/* From the chord of its neighbours to a point. */
static mdsi_vec sag(const mdsi_trail *trail, ptrdiff_t index) {
    const mdsi_vec in = mdsi_trail_edge(trail, index - 1);
    const mdsi_vec along = mdsi_normalize(mdsi_add(in, mdsi_trail_edge(trail, index)));
    return mdsi_add_scaled(in, along, -mdsi_dot(in, along));
}

/* Sags change slowly along a smooth curve, and by about twice the deviation of any noise. */
static void estimate_noise(mdsi_trail *trail, double tolerance) {
    double sum = 0;
    size_t jolts = 0;
    for (ptrdiff_t i = 2; i + 2 < (ptrdiff_t)trail->count; i++) {
        const mdsi_vec expected = mdsi_lerp(sag(trail, i - 1), sag(trail, i + 1), 0.5);
        const mdsi_vec found = sag(trail, i);
        const double change = mdsi_distance(found, expected);
        sum += mdsi_min(change, tolerance);
        jolts += change > mdsi_max(1.5 * tolerance, mdsi_norm(found));
    }
    trail->noise = trail->count > 4 ? mdsi_min(tolerance, 2 * sum / (double)(trail->count - 4)) : 0;
    trail->rough = jolts > 16 + trail->count / 4;
}

mds_status mdsi_trail_make(const mds_curve *polyline, bool close, double tolerance,
                           mdsi_trail *trail, mds_error *error) {
    const size_t count = polyline->space.piece_count + 1;
    *trail = (mdsi_trail){.points = mdsi_allocate(count, sizeof *trail->points),
                          .corners = calloc(count, sizeof *trail->corners),
                          .count = count,
                          .closed = close || polyline->closed};
    if (!trail->points || !trail->corners) {
        return mdsi_no_memory(error);
    }
    for (size_t i = 0; i < count; i++) {
        trail->points[i] = mdsi_curve_at_break(polyline, i);
    }
    drop_repeats(trail);
    drop_huddles(trail, tolerance);
    if (trail->closed) {
        drop_return(trail, tolerance);
    }
    estimate_noise(trail, tolerance);
    return MDS_OK;
}

void mdsi_trail_free(mdsi_trail *trail) {
    free(trail->points);
    free(trail->corners);
}
