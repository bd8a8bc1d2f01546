#include "lib/geometry/thinning.h"

/* The edges lie in the hull of their vertices, and run from one end of the chord to the other. */
static double chord_distance(const mdsi_polygon *polygon, size_t from, size_t to, double limit) {
    const mdsi_vec start = mdsi_polygon_vertex(polygon, from);
    const mdsi_vec end = mdsi_polygon_vertex(polygon, to);
    double largest = 0;
    for (size_t i = from + 1; i < to && largest <= limit; i++) {
        largest =
            mdsi_max(largest, mdsi_segment_distance(mdsi_polygon_vertex(polygon, i), start, end));
    }
    return largest;
}

size_t mdsi_longest_chord(const mdsi_polygon *polygon, size_t from, size_t last, double limit,
                          double *stray) {
    size_t good = from + 1;
    size_t bad = last + 1;
    *stray = 0;
    while (bad - good > 1) {
        const size_t doubled = 2 * good - from < last ? 2 * good - from : last;
        const size_t next = bad > last ? doubled : good + (bad - good) / 2;
        const double distance = chord_distance(polygon, from, next, limit);
        if (distance <= limit) {
            good = next;
            *stray = distance;
        } else {
            bad = next;
        }
    }
    return good;
}
