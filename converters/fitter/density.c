/* Estimates from the turning of the samples where a spline needs its control points. */
#include "converters/fitter/fitter.h"
#include "lib/geometry/distance_bound.h"
#include "lib/geometry/thinning.h"

/* A straight part is given this turn, in radians over the whole length, so that it keeps a share
 * of the parameter. */
#define LEAST_TURN 0.3

/* Consecutive samples, taken as one straight edge. */
typedef struct edge {
    size_t from, to;
    mdsi_vec direction;
    double length;
} edge;

static edge edge_from(const mdsi_fitting *fitting, size_t from, size_t last, double noise) {
    const mdsi_sample *samples = fitting->samples;
    const mdsi_polygon polygon = {&samples->point, sizeof *samples, 3};
    double stray = 0;
    const size_t to =
        noise > 0 ? mdsi_longest_chord(&polygon, from, last, noise, &stray) : from + 1;
    const mdsi_vec chord = mdsi_sub(samples[to].point, samples[from].point);
    const double length = mdsi_norm(chord);
    return (edge){from, to, length > 0 ? mdsi_scale(chord, 1 / length) : chord, length};
}

/* The turn between two edges, for each unit of length. */
static double curvature(const edge *a, const edge *b) {
    const double length = a->length + b->length;
    return a->length > 0 && b->length > 0 ? 2 * mdsi_distance(a->direction, b->direction) / length
                                          : 0;
}

/* Gives the samples of an edge their share of its `initial_t` and `demand`. */
static void spread(mdsi_fitting *fitting, const edge *along, double bend) {
    mdsi_sample *samples = fitting->samples;
    const mdsi_sample *first = &samples[along->from];
    const double turn = bend * along->length;
    const double size = along->length / fitting->length;
    const double eased = turn + LEAST_TURN * size;
    const double initial_t = sqrt(size * sqrt(size * eased));
    const double demand =
        sqrt(sqrt(turn * turn * turn * along->length / (MDSI_PARABOLA_ERROR * fitting->limit)));
    fitting->turn += turn;
    double share = 0;
    for (size_t i = along->from + 1; i <= along->to; i++) {
        if (i < along->to && along->length > 0) {
            const mdsi_vec offset = mdsi_sub(samples[i].point, first->point);
            share = mdsi_max(share, mdsi_dot(offset, along->direction) / along->length);
        }
        share = i < along->to ? mdsi_min(share, 1) : 1;
        samples[i].initial_t = first->initial_t + share * initial_t;
        samples[i].demand = first->demand + share * demand;
    }
}

void mdsi_fit_measure(mdsi_fitting *fitting, double noise) {
    mdsi_sample *samples = fitting->samples;
    const size_t first = fitting->beyond[0];
    const size_t last = fitting->count - 1 - fitting->beyond[1];
    fitting->length = fitting->turn = 0;
    for (size_t i = first; i < last; i++) {
        fitting->length += mdsi_distance(samples[i].point, samples[i + 1].point);
    }
    samples[first].initial_t = samples[first].demand = 0;
    edge here = edge_from(fitting, first, last, noise);
    double before = -1;
    while (here.to < last) {
        const edge next = edge_from(fitting, here.to, last, noise);
        const double after = curvature(&here, &next);
        spread(fitting, &here, before < 0 ? after : (before + after) / 2);
        before = after;
        here = next;
    }
    spread(fitting, &here, mdsi_max(0, before));
    fitting->demand = samples[last].demand;
    const double scale = 1 / samples[last].initial_t;
    for (size_t i = 0; i < fitting->count; i++) {
        samples[i].initial_t = i <= first ? 0 : i >= last ? 1 : samples[i].initial_t * scale;
        samples[i].demand = i <= first ? 0 : i >= last ? fitting->demand : samples[i].demand;
    }
}
