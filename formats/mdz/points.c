/* The control points of a spline. Each is a grid point, and then, unless the whole curve lies on
 * the grid, each coordinate is a nudge away from one of several bases. Those repeat the arithmetic
 * that left imported coordinates a little off their decimals. */
#include "formats/mdz/codec.h"

#include "lib/base/memory.h"
#include <limits.h>

enum { KNOWN, PLAIN, RELATIVE, FLIPPED, KNOWN_LENGTH, COLLINEAR, BASES };

typedef struct chain {
    mdsi_mdz_codec *codec;
    size_t stride;
    bool on_grid;
    int role;         /* of the leg in hand, from 0 to 3 */
    mdsi_vec tangent; /* the last leg between grid points that was not zero */
    double leg[2];    /* the last leg between the very points */
    int64_t start[2];
} chain;

static mdsi_mdz_known *slot_of(mdsi_mdz_known *table, int64_t key) {
    return &table[(uint64_t)key % MDZ_KNOWN_SLOTS];
}

/* NaN if there is none. */
static double look_up(mdsi_mdz_known *table, int64_t key) {
    const mdsi_mdz_known *slot = slot_of(table, key);
    return key > 0 && slot->key == key ? slot->value : (double)NAN;
}

/* Positive, and different for every place on every axis. */
static int64_t key_of(int64_t place, size_t axis) {
    return (place + MDZ_MAX_WHOLE) * 3 + (int64_t)axis + 1;
}

/* A base that does not apply is NaN. */
static void find_bases(chain *state, const double *point, size_t axis, int64_t delta,
                       double bases[BASES]) {
    mdsi_mdz_codec *codec = state->codec;
    mdsi_mdz_splines *memory = &codec->splines;
    const mdsi_mdz_grid *grid = &codec->steps.grid;
    const int64_t place = codec->steps.at[axis];
    const double last = memory->at[axis];
    const double top = codec->page[1] + codec->page[3];
    const double step = mdsi_mdz_value(grid, (double)delta);
    double length = NAN;
    for (int i = 0; i < 3 && isnan(length); i++) {
        length = look_up(memory->lengths, mdsi_mdz_abs(delta) + (i == 2 ? -1 : i));
    }
    bases[KNOWN] = look_up(memory->coordinates, key_of(place, axis));
    bases[PLAIN] = mdsi_mdz_value(grid, (double)place);
    bases[RELATIVE] = last + step;
    bases[FLIPPED] = axis == 1
                         ? top - mdsi_mdz_value(grid, (double)(mdsi_mdz_place(grid, top) - place))
                         : (double)NAN;
    bases[KNOWN_LENGTH] = delta < 0 ? last - length : last + length;
    bases[COLLINEAR] =
        axis == 1 ? last + (point[0] - memory->at[0]) * state->leg[1] / state->leg[0] : (double)NAN;
}

/* A base that is only a little nearer than the plain one is so by chance. */
static int best_base(const double bases[BASES], double value) {
    int best = PLAIN;
    int least = INT_MAX;
    for (int base = 0; base < BASES; base++) {
        const int length = mdsi_mdz_nudge_length(bases[base], value);
        const int cost = length + (base != PLAIN && length > 12 ? 4 : 0);
        best = cost < least ? base : best;
        least = cost < least ? cost : least;
    }
    return best;
}

static double code_coordinate(chain *state, const double *point, size_t axis, int64_t delta,
                              double value) {
    mdsi_mdz_codec *codec = state->codec;
    mdsi_mdz_splines *memory = &codec->splines;
    double bases[BASES];
    find_bases(state, point, axis, delta, bases);
    int base = codec->coder.writing ? best_base(bases, value) : 0;
    const int known = !isnan(bases[KNOWN]) * 4 + !isnan(bases[KNOWN_LENGTH]) * 2 + (delta == 0);
    const int rows[3] = {
        MDZ_BASE_KNOWN + ((int)axis * 8 + known) * 5,
        MDZ_BASE_LAST + ((int)axis * BASES + memory->last_bases[axis]) * 5,
        MDZ_BASE_ROLE +
            (((axis == 1) * 4 + state->role) * 2 + (bases[PLAIN] == bases[RELATIVE])) * 5};
    base = mdsi_mdz_choice(&codec->coder, rows, 3, 5, BASES - 1, base);
    memory->last_bases[axis] = base == KNOWN ? memory->last_bases[axis] : base;
    value = mdsi_mdz_code_nudge(&codec->coder, MDZ_POINT_NUDGE + base, bases[base], value);
    const int64_t key = key_of(codec->steps.at[axis], axis);
    *slot_of(memory->coordinates, key) = (mdsi_mdz_known){key, value};
    if (delta != 0) {
        *slot_of(memory->lengths, mdsi_mdz_abs(delta)) =
            (mdsi_mdz_known){mdsi_mdz_abs(delta), fabs(value - memory->at[axis])};
    }
    return value;
}

/* Takes the step to the next grid point, which is the start again if `closes`. */
static void code_places(chain *state, bool first, bool closes, const double *given) {
    mdsi_mdz_codec *codec = state->codec;
    mdsi_mdz_steps *steps = &codec->steps;
    int64_t to[3] = {0, 0, 0};
    for (size_t axis = 0; given && axis < state->stride; axis++) {
        to[axis] = mdsi_mdz_place(&steps->grid, given[axis]);
    }
    if (state->stride > 1) {
        const mdsi_mdz_type type = first ? MDZ_MOVE : (mdsi_mdz_type)(MDZ_LEG + state->role);
        mdsi_mdz_outlook outlook;
        mdsi_mdz_look(steps, state->tangent, first ? steps->at : state->start, &outlook);
        if (!closes) {
            mdsi_mdz_code_step(&codec->coder, steps, &outlook, type, to);
        }
        const int64_t *delta =
            mdsi_mdz_take_step(steps, &outlook, type, closes ? state->start : to)->delta;
        if (first) {
            memcpy(state->start, to, sizeof state->start);
        } else if (delta[0] != 0 || delta[1] != 0) {
            state->tangent = (mdsi_vec){(double)delta[0], (double)delta[1], 0};
        }
    }
    if (state->stride != 2 && !closes) {
        const size_t axis = state->stride - 1;
        mdsi_mdz_code_lone_step(&codec->coder, steps, (int)axis, to[axis]);
    }
}

/* `start` is the first point if this one repeats it, or else NULL. */
static void code_point(chain *state, bool first, const double *start, const double *given,
                       double *point) {
    mdsi_mdz_steps *steps = &state->codec->steps;
    double *last = state->codec->splines.at;
    int64_t before[3];
    memcpy(before, steps->at, sizeof before);
    code_places(state, first, start != NULL, given);
    for (size_t axis = 0; axis < state->stride; axis++) {
        if (start) {
            point[axis] = start[axis];
        } else if (state->on_grid) {
            point[axis] = mdsi_mdz_value(&steps->grid, (double)steps->at[axis]);
        } else {
            point[axis] = code_coordinate(state, point, axis, steps->at[axis] - before[axis],
                                          given ? given[axis] : 0);
        }
    }
    for (size_t axis = 0; axis < state->stride; axis++) {
        if (axis < 2) {
            state->leg[axis] = point[axis] - last[axis];
        }
        last[axis] = point[axis];
    }
}

static bool lies_on_grid(const mdsi_mdz_grid *grid, const double *numbers, size_t count) {
    size_t i = 0;
    while (i < count && mdsi_mdz_on_grid(grid, numbers[i])) {
        i++;
    }
    return i == count;
}

/* Moves past the pieces up to the next C0 join or the end, and counts their control points. */
static size_t legs_to_corner(const mdsi_layout *layout, size_t *piece) {
    size_t legs = 0;
    for (int continuity = 1; continuity > 0 && *piece < layout->piece_count; ++*piece) {
        continuity = *piece + 1 < layout->piece_count ? layout->continuities[*piece] : 0;
        legs += (size_t)(layout->degrees[*piece] - continuity);
    }
    return legs;
}

mds_status mdsi_mdz_code_points(mdsi_mdz_codec *codec, const mdsi_layout *layout, size_t count,
                                int dimension, bool closed, const double *given) {
    const size_t stride = (size_t)dimension;
    const size_t last = (count - 1) * stride;
    if (!MDSI_RESERVE(codec->arrays.points, codec->arrays.capacities[6], count * stride) ||
        !codec->arrays.points) {
        return mdsi_no_memory(codec->error);
    }
    double *points = codec->arrays.points;
    chain state = {.codec = codec, .stride = stride};
    state.on_grid =
        mdsi_mdz_code_flag(&codec->coder, MDZ_LAYOUT, MDZ_ON_GRID,
                           given && lies_on_grid(&codec->steps.grid, given, last + stride));
    /* The ends of a closed curve are equal, but may be zeros of different signs. */
    bool repeats = closed && !layout->periodic;
    for (size_t axis = 0; given && axis < stride; axis++) {
        repeats = repeats && mdsi_mdz_same(given[axis], given[last + axis]);
    }
    repeats = closed && !layout->periodic &&
              mdsi_mdz_code_flag(&codec->coder, MDZ_LAYOUT, MDZ_SAME_END, repeats);
    size_t piece = 0;
    size_t corner = 0; /* the next control point that lies on a C0 join or an end */
    bool left_corner = true;
    for (size_t i = 0; i < count && !codec->coder.damaged; i++) {
        mdsi_mdz_phrase(codec, MDZ_PART_PHRASE);
        corner += corner < i ? legs_to_corner(layout, &piece) : 0;
        state.role = !left_corner + 2 * (i != corner);
        left_corner = i == corner;
        code_point(&state, i == 0, repeats && i + 1 == count ? points : NULL,
                   given ? given + i * stride : NULL, points + i * stride);
    }
    return mdsi_mdz_check(codec);
}
