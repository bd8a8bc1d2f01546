#include "converters/fit/corridor.h"

#include "lib/geometry/distance_bound.h"

/* The guide is only a guess between the points, so this share of the height of its control polygon
 * is free. That is at most a fifth of the bulge that the guide may have. */
#define ROOM 0.1

void mdsi_spline_piece(const mdsi_spline *spline, int index, mdsi_bezier *piece) {
    mdsi_vec points[MDSI_SPLINE_MAX_DEGREE + 1];
    mdsi_spline_bezier_points(spline, index, points);
    mdsi_bezier_set(piece, spline->degree, points, NULL);
}

static void load(mdsi_corridor *self, const mdsi_spline *spline) {
    self->count = 0;
    for (int turn = 0; turn <= spline->periodic; turn++) {
        for (int i = 0; i < spline->piece_count; i++) {
            mdsi_spline_piece(spline, i, &self->pieces[self->count]);
            self->breaks[self->count++] = turn + spline->breaks[i];
        }
        self->breaks[self->count] = turn + 1;
    }
}

/* Moves `*piece` to the one that holds t, and returns the parameter in it. */
static double locate(const mdsi_corridor *self, double t, size_t *piece) {
    while (*piece + 1 < self->count && t > self->breaks[*piece + 1]) {
        ++*piece;
    }
    while (*piece > 0 && t < self->breaks[*piece]) {
        --*piece;
    }
    return (t - self->breaks[*piece]) / (self->breaks[*piece + 1] - self->breaks[*piece]);
}

static double hull_distance(const mdsi_bezier *piece, mdsi_vec from, mdsi_vec to) {
    double distance = 0;
    for (int i = 0; i <= piece->degree; i++) {
        distance = mdsi_max(distance, mdsi_segment_distance(piece->points[i], from, to));
    }
    return distance;
}

/* How far a run of the spline strays from one edge, beyond what is free. */
static double stray(const mdsi_corridor *self, const mdsi_run *run, size_t edge, double enough) {
    mdsi_bezier guide;
    mdsi_curve_piece(self->guide, edge % self->guide->space.piece_count, &guide);
    const mdsi_vec from = guide.points[0];
    const mdsi_vec to = guide.points[guide.degree];
    const double room = ROOM * hull_distance(&guide, from, to);
    double distance = 0;
    for (size_t i = 0; i < run->count; i++) {
        const double low = i == 0 ? run->from : 0;
        const double high = i + 1 == run->count ? run->to : 1;
        if (low < high) {
            mdsi_bezier part;
            mdsi_bezier_part(&run->pieces[run->first + i], low, high, &part);
            distance = mdsi_max(distance, hull_distance(&part, from, to));
        }
    }
    if (distance > enough + room) {
        const mdsi_run wanted = mdsi_run_of_pieces(&guide, 1);
        distance = mdsi_min(
            distance, mdsi_bound_runs(run, &wanted, self->fitting->limit + room, enough + room));
    }
    return distance - room;
}

/* An open spline is followed from end to end, wherever its first and last samples have their feet.
 */
static double foot(const mdsi_fitting *fitting, size_t index) {
    if (index + 1 == fitting->count) {
        return fitting->periodic ? fitting->samples[0].t : 1;
    }
    return index == 0 && !fitting->periodic ? 0 : fitting->samples[index].t;
}

bool mdsi_corridor_accept(void *corridor, const mdsi_spline *spline) {
    mdsi_corridor *self = corridor;
    const mdsi_fitting *fitting = self->fitting;
    load(self, spline);
    double bound = 0;
    size_t piece = 0;
    for (size_t i = 0; i < fitting->count; i++) {
        const double u = locate(self, foot(fitting, i), &piece);
        double distance = 0;
        mdsi_nearest_parameter(&self->pieces[piece], fitting->samples[i].point, u, 0, 1, &distance);
        bound = mdsi_max(bound, distance);
    }
    double travelled = 0;
    for (size_t i = 0; i + 1 < fitting->count && bound <= fitting->limit; i++) {
        /* Among noisy points a step may go back. */
        double step = foot(fitting, i + 1) - foot(fitting, i);
        step -= spline->periodic ? nearbyint(step) : 0;
        travelled += step;
        double low = foot(fitting, i) + mdsi_min(step, 0);
        low = spline->periodic ? low - floor(low) : mdsi_max(low, 0);
        mdsi_run run = {.pieces = self->pieces, .from = locate(self, low, &piece)};
        run.first = piece;
        run.to = mdsi_min(1, locate(self, low + fabs(step), &piece));
        run.count = piece - run.first + 1;
        bound = mdsi_max(bound, stray(self, &run, self->first + i, bound));
    }
    if (!(bound <= fitting->limit && travelled > 0.5)) {
        return false;
    }
    self->bound = bound;
    return true;
}
