/* Tells corners from bends. The turn at a point is measured between two arms that are long beside
 * the noise, and judged against the turns at the ends of those arms. */
#include "converters/fit/data_points.h"

#include "lib/base/memory.h"
#include <stdlib.h>

#define DEGREES (MDSI_PI / 180)

/* Below FAINT a turn is never a corner, and above SHARP nearly always. */
#define FAINT (2 * DEGREES)
#define CLEAR (30 * DEGREES)
#define SHARP (80 * DEGREES)

/* An arm is this many times the noise, which then turns it by less than 6 degrees. */
#define ARM 10

enum { BACK, AHEAD };

typedef struct bend {
    double turn;
    double lengths[2];  /* of the arms */
    ptrdiff_t steps[2]; /* to their ends: the first is negative */
} bend;

typedef struct survey {
    const mdsi_trail *trail;
    bend *bends;
    double noise;
} survey;

static const bend *bend_at(const survey *self, ptrdiff_t index) {
    return &self->bends[mdsi_trail_index(self->trail, index)];
}

/* The end of an arm never moves back, which keeps this linear. */
static void stretch_arms(survey *self, int side) {
    const mdsi_trail *trail = self->trail;
    const ptrdiff_t count = (ptrdiff_t)trail->count;
    const ptrdiff_t way = side == AHEAD ? 1 : -1;
    ptrdiff_t steps = 1;
    for (ptrdiff_t passed = 0; passed < count; passed++) {
        const ptrdiff_t at = side == AHEAD ? passed : count - 1 - passed;
        const ptrdiff_t most = trail->closed ? count / 4 : count - 1 - passed;
        steps -= steps > 1;
        double length = mdsi_distance(trail->points[at], mdsi_trail_point(trail, at + way * steps));
        while (length < ARM * self->noise && steps < most) {
            steps++;
            length = mdsi_distance(trail->points[at], mdsi_trail_point(trail, at + way * steps));
        }
        self->bends[at].steps[side] = way * steps;
        self->bends[at].lengths[side] = length;
    }
}

static double shorter_arm(const bend *at) {
    return mdsi_min(at->lengths[BACK], at->lengths[AHEAD]);
}

static void measure_turns(survey *self) {
    const mdsi_trail *trail = self->trail;
    for (ptrdiff_t i = 0; i < (ptrdiff_t)trail->count; i++) {
        bend *here = &self->bends[i];
        const mdsi_vec in =
            mdsi_sub(trail->points[i], mdsi_trail_point(trail, i + here->steps[BACK]));
        const mdsi_vec out =
            mdsi_sub(mdsi_trail_point(trail, i + here->steps[AHEAD]), trail->points[i]);
        here->turn = shorter_arm(here) > ARM / 2.0 * self->noise
                         ? mdsi_angle(mdsi_normalize(in), mdsi_normalize(out))
                         : 0;
    }
}

/* Whether no point inside its arms turns more. Looking outwards makes this n log n in all. */
static bool is_peak(const survey *self, ptrdiff_t index) {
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

static bool is_corner(const survey *self, ptrdiff_t index) {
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
    if (here->turn > SHARP || (here->turn > CLEAR && (straight || uneven))) {
        return true;
    }
    const bool has_neighbours = self->trail->count > 4;
    return has_neighbours && here->turn > (here->turn > CLEAR ? 4 : 8) * beside &&
           here->turn > FAINT + 4 * self->noise / shorter_arm(here);
}

/* Where most points are corners, the table lists those of a polygon. */
static void complete_polygon(const survey *self, bool *corners) {
    const mdsi_trail *trail = self->trail;
    size_t count = 0;
    for (size_t i = 0; i < trail->count; i++) {
        count += corners[i];
    }
    for (size_t i = 0; 2 * count >= trail->count && i < trail->count; i++) {
        corners[i] |= self->bends[i].turn > CLEAR;
    }
}

mds_status mdsi_trail_find_corners(mdsi_trail *trail, double corner_angle, mds_error *error) {
    survey self = {trail, calloc(trail->count, sizeof *self.bends), trail->noise};
    if (!self.bends) {
        return mdsi_no_memory(error);
    }
    stretch_arms(&self, BACK);
    stretch_arms(&self, AHEAD);
    measure_turns(&self);
    for (ptrdiff_t i = 0; i < (ptrdiff_t)trail->count; i++) {
        const bool sharp =
            corner_angle > 0 ? self.bends[i].turn > corner_angle : is_corner(&self, i);
        trail->corners[i] = sharp && is_peak(&self, i);
    }
    if (!(corner_angle > 0)) {
        complete_polygon(&self, trail->corners);
    }
    if (!trail->closed) {
        trail->corners[0] = trail->corners[trail->count - 1] = true;
    }
    free(self.bends);
    return MDS_OK;
}
