/* Tells corners from bends. The turn at a point is measured between two arms that are long beside
 * the noise, and judged against the turns at the ends of those arms. */
#include "converters/fit/data_points.h"

#include "lib/base/memory.h"
#include "lib/geometry/angles.h"
#include <stdlib.h>

/* Below FAINT a turn is never a corner, and above SHARP nearly always. */
#define FAINT (2 * MDSI_DEGREE)
#define SHARP (80 * MDSI_DEGREE)

/* An arm is this many times the noise, which then turns it by less than 6 degrees. */
#define ARM 10

enum { BACK, AHEAD };

typedef struct bend {
    double turn;
    double lengths[2];  /* of the arms */
    ptrdiff_t steps[2]; /* to their ends: the first is negative */
} bend;

typedef struct corner_search {
    const mdsi_data_points *data;
    bend *bends;
    double noise;
} corner_search;

static const bend *bend_at(const corner_search *self, ptrdiff_t index) {
    return &self->bends[mdsi_data_index(self->data, index)];
}

/* The end of an arm never moves back, which keeps this linear. */
static void stretch_arms(corner_search *self, int side) {
    const mdsi_data_points *data = self->data;
    const ptrdiff_t count = (ptrdiff_t)data->count;
    const ptrdiff_t way = side == AHEAD ? 1 : -1;
    ptrdiff_t steps = 1;
    for (ptrdiff_t passed = 0; passed < count; passed++) {
        const ptrdiff_t at = side == AHEAD ? passed : count - 1 - passed;
        const ptrdiff_t most = data->closed ? count / 4 : count - 1 - passed;
        steps -= steps > 1;
        double length = mdsi_distance(data->points[at], mdsi_data_point(data, at + way * steps));
        while (length < ARM * self->noise && steps < most) {
            steps++;
            length = mdsi_distance(data->points[at], mdsi_data_point(data, at + way * steps));
        }
        self->bends[at].steps[side] = way * steps;
        self->bends[at].lengths[side] = length;
    }
}

static double shorter_arm(const bend *at) {
    return mdsi_min(at->lengths[BACK], at->lengths[AHEAD]);
}

static void measure_turns(corner_search *self) {
    const mdsi_data_points *data = self->data;
    for (ptrdiff_t i = 0; i < (ptrdiff_t)data->count; i++) {
        bend *here = &self->bends[i];
        const mdsi_vec in = mdsi_sub(data->points[i], mdsi_data_point(data, i + here->steps[BACK]));
        const mdsi_vec out =
            mdsi_sub(mdsi_data_point(data, i + here->steps[AHEAD]), data->points[i]);
        here->turn = shorter_arm(here) > ARM / 2.0 * self->noise
                         ? mdsi_angle(mdsi_normalize(in), mdsi_normalize(out))
                         : 0;
    }
}

/* Whether no point inside its arms turns more. Looking outwards makes this n log n in all. */
static bool is_peak(const corner_search *self, ptrdiff_t index) {
    const bend *here = bend_at(self, index);
    for (ptrdiff_t i = 1; i < -here->steps[BACK] || i < here->steps[AHEAD]; i++) {
        if ((i < -here->steps[BACK] && bend_at(self, index - i)->turn >= here->turn) ||
            (i < here->steps[AHEAD] && bend_at(self, index + i)->turn > here->turn)) {
            return false;
        }
    }
    return true;
}

static double curvature(const bend *at) {
    return 2 * at->turn / (at->lengths[BACK] + at->lengths[AHEAD]);
}

static bool is_corner(const corner_search *self, ptrdiff_t index) {
    const bend *here = bend_at(self, index);
    double beside = 0;
    bool straight = false; /* on one side */
    bool rounded = true;   /* the curvature climbs towards it on both, as at an airfoil's nose */
    for (int side = BACK; side <= AHEAD; side++) {
        const ptrdiff_t next = index + here->steps[side];
        const bend *near = bend_at(self, next);
        const bend *far = bend_at(self, next + near->steps[side]);
        beside = mdsi_max(beside, near->turn);
        straight |= near != far && mdsi_max(near->turn, far->turn) < here->turn / 50;
        rounded &= near->turn > here->turn / 12 && near->turn < here->turn / 2 && far->turn > 0 &&
                   far->turn < near->turn && curvature(near) > 1.5 * curvature(far);
    }
    if (rounded) {
        return false;
    }
    const bool uneven = mdsi_max(here->lengths[BACK], here->lengths[AHEAD]) > 4 * shorter_arm(here);
    if (here->turn > SHARP || (here->turn > MDSI_CORNER_ANGLE && (straight || uneven))) {
        return true;
    }
    const bool has_neighbours = self->data->count > 4;
    return has_neighbours && here->turn > (here->turn > MDSI_CORNER_ANGLE ? 4 : 8) * beside &&
           here->turn > FAINT + 4 * self->noise / shorter_arm(here);
}

/* Where most points are corners, the table lists those of a polygon. */
static void complete_polygon(const corner_search *self, bool *corners) {
    const mdsi_data_points *data = self->data;
    size_t count = 0;
    for (size_t i = 0; i < data->count; i++) {
        count += corners[i];
    }
    for (size_t i = 0; 2 * count >= data->count && i < data->count; i++) {
        corners[i] |= self->bends[i].turn > MDSI_CORNER_ANGLE;
    }
}

mds_status mdsi_find_corners(mdsi_data_points *data, double corner_angle, mds_error *error) {
    corner_search self = {data, calloc(data->count, sizeof *self.bends), data->noise};
    if (!self.bends) {
        return mdsi_no_memory(error);
    }
    stretch_arms(&self, BACK);
    stretch_arms(&self, AHEAD);
    measure_turns(&self);
    for (ptrdiff_t i = 0; i < (ptrdiff_t)data->count; i++) {
        const bool sharp =
            corner_angle > 0 ? self.bends[i].turn > corner_angle : is_corner(&self, i);
        data->corners[i] = sharp && is_peak(&self, i);
    }
    if (!(corner_angle > 0)) {
        complete_polygon(&self, data->corners);
    }
    if (!data->closed) {
        data->corners[0] = data->corners[data->count - 1] = true;
    }
    free(self.bends);
    return MDS_OK;
}
