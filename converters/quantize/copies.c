/* Curves that are one outline moved about (glyphs, holes, instances) would each round in their own
 * way. Quantized once and moved by whole steps, they stay equal, and the archive stores one. */
#include "converters/quantize/quantize.h"
#include "formats/mdz/recognize.h"
#include "lib/base/memory.h"
#include "lib/geometry/distance_bound.h"

#include <stdlib.h>

/* Of the tolerance: how far copies may differ, and what the first may use if the others have to
 * be shifted to the grid too. */
#define LIKENESS 0.0625
#define SHAPE_SHARE 0.5

/* Fewer repeated pieces than this do not pay for a finer grid. */
enum { LEAST_PIECES = 40, MAX_PROBES = 8, FINER_RUNGS = 7 };

typedef struct family {
    size_t next; /* the next copy, or 0 */
    size_t last; /* in the first of a family: its last copy, or itself */
    size_t size; /* in the first of a family; else 0 */
} family;

typedef struct copying {
    mds_curve **curves;
    size_t count;
    const mdsi_goal *goal;
    family *families;
    size_t *slots; /* 2 * count of them: the first of a family + 1, or 0 */
    mdsi_builder builder;
    bool *done;
    double bound;
    mds_error *error;
} copying;

static mdsi_vec offset_between(const mds_curve *from, const mds_curve *to) {
    return mdsi_sub(mdsi_curve_start(to), mdsi_curve_start(from));
}

/* Two Bézier points, coarsely. The odd shift keeps round numbers off the edges of the cells. */
static uint64_t hash_of(const mds_curve *curve, double tolerance) {
    const size_t count = mdsi_curve_bezier_count(curve);
    uint64_t hash = count;
    for (size_t i = 1; i <= 2; i++) {
        const mdsi_vec leg =
            mdsi_sub(mdsi_curve_bezier_point(curve, i * count / 3), mdsi_curve_start(curve));
        const double parts[3] = {leg.x, leg.y, leg.z};
        for (int axis = 0; axis < 3; axis++) {
            hash = (hash + (uint64_t)mdsi_mdz_round(parts[axis] / tolerance + 0.137)) *
                   0x9E3779B97F4A7C15U;
            hash ^= hash >> 29;
        }
    }
    return hash;
}

static bool is_alike(const mds_curve *a, const mds_curve *b, double tolerance) {
    const size_t count = mdsi_curve_bezier_count(a);
    const mdsi_vec offset = offset_between(a, b);
    bool alike = count == mdsi_curve_bezier_count(b) &&
                 a->space.piece_count == b->space.piece_count && a->closed == b->closed &&
                 a->dimension == b->dimension && !a->weights == !b->weights;
    for (size_t i = 1; alike && i < count; i++) {
        const mdsi_vec moved = mdsi_add(mdsi_curve_bezier_point(a, i), offset);
        const mdsi_vec legs[2] = {
            mdsi_sub(mdsi_curve_bezier_point(a, i), mdsi_curve_bezier_point(a, i - 1)),
            mdsi_sub(mdsi_curve_bezier_point(b, i), mdsi_curve_bezier_point(b, i - 1))};
        alike = mdsi_distance(moved, mdsi_curve_bezier_point(b, i)) <= LIKENESS * tolerance &&
                (legs[0].x == 0 || legs[1].x != 0) && (legs[0].y == 0 || legs[1].y != 0) &&
                (legs[0].z == 0 || legs[1].z != 0);
    }
    return alike;
}

static void join_family(copying *state, size_t index) {
    const mds_curve *curve = state->curves[index];
    const size_t start = (size_t)(hash_of(curve, state->goal->tolerance) % (2 * state->count));
    state->families[index] = (family){.last = index, .size = 1};
    for (size_t probe = 0; probe < MAX_PROBES; probe++) {
        size_t *slot = &state->slots[(start + probe) % (2 * state->count)];
        if (*slot == 0) {
            *slot = index + 1;
            return;
        }
        family *first = &state->families[*slot - 1];
        if (is_alike(state->curves[*slot - 1], curve, state->goal->tolerance)) {
            state->families[first->last].next = index;
            state->families[index].size = 0;
            first->last = index;
            first->size++;
            return;
        }
    }
}

/* Whether every copy is a whole number of steps from the first. */
static bool is_pitch(const copying *state, size_t first, const mdsi_mdz_grid *grid) {
    const double noise = mdsi_mdz_measure(grid, state->goal->tolerance / 1024);
    for (size_t i = state->families[first].next; i != 0; i = state->families[i].next) {
        const mdsi_vec offset = offset_between(state->curves[first], state->curves[i]);
        const double parts[3] = {offset.x, offset.y, offset.z};
        for (int axis = 0; axis < 3; axis++) {
            const double steps = mdsi_mdz_measure(grid, parts[axis]);
            if (fabs(steps - (double)mdsi_mdz_round(steps)) > noise) {
                return false;
            }
        }
    }
    return true;
}

/* Draws the path that `tracer` is at the start of, moved so as to stand for `curve`. */
static void redraw(copying *state, mdsi_mdz_tracer tracer, mdsi_vec offset,
                   const mdsi_mdz_plane *plane) {
    const mdsi_vec flat = mdsi_mdz_into_plane(plane, offset);
    const int64_t steps[2] = {mdsi_mdz_place(&tracer.pen.grid, flat.x),
                              mdsi_mdz_place(&tracer.pen.grid, flat.y)};
    mdsi_mdz_pen pen = tracer.pen;
    for (int axis = 0; axis < 2; axis++) {
        pen.at[axis] = pen.start[axis] += steps[axis];
    }
    mdsi_mdz_build_start(&state->builder, plane, &pen);
    mdsi_mdz_segment segment;
    while (tracer.piece < tracer.curve->space.piece_count &&
           mdsi_mdz_tracer_next(&tracer, &segment)) {
        segment.end[0] += steps[0];
        segment.end[1] += steps[1];
        mdsi_mdz_stroke stroke;
        if (mdsi_mdz_draw(&pen, &segment, &stroke)) {
            mdsi_mdz_advance(&pen, &segment, &stroke);
            mdsi_mdz_build(&state->builder, plane, &stroke);
        }
    }
}

/* A copy that cannot be proved is left to be quantized by itself. */
static mds_status move_to(copying *state, const mdsi_mdz_tracer *tracer, mdsi_vec origin,
                          size_t index) {
    const mds_curve *curve = state->curves[index];
    const double tolerance = state->goal->tolerance;
    mdsi_mdz_plane plane;
    if (!mdsi_mdz_plane_of(curve, mdsi_curve_resolution(curve), &plane) ||
        plane.facing != tracer->plane.facing) {
        return MDS_OK;
    }
    redraw(state, *tracer, mdsi_sub(mdsi_curve_start(curve), origin), &plane);
    mds_curve *moved = NULL;
    MDSI_CHECK(mdsi_builder_finish(&state->builder, NULL, curve->closed, &moved, state->error));
    if (!moved) {
        return MDS_OK;
    }
    const mdsi_run before = mdsi_run_of_curve(curve, 0, curve->space.piece_count);
    const mdsi_run after = mdsi_run_of_curve(moved, 0, moved->space.piece_count);
    const double bound = mdsi_bound_runs(&before, &after, tolerance, tolerance);
    state->done[index] = bound <= tolerance && moved->closed == curve->closed;
    mds_curve_free(state->done[index] ? state->curves[index] : moved);
    if (state->done[index]) {
        state->curves[index] = moved;
        state->bound = mdsi_max(state->bound, bound);
    }
    return MDS_OK;
}

/* A grid that has the pitch of a pattern keeps it exact, and needs none of the tolerance. */
static mds_status quantize_family(copying *state, size_t first) {
    mdsi_goal goal = *state->goal;
    const int usual = mdsi_quantize_rung(goal.tolerance);
    int rung = usual;
    mdsi_mdz_grid grid = mdsi_mdz_rung(rung);
    while (rung <= usual + FINER_RUNGS && !is_pitch(state, first, &grid)) {
        grid = mdsi_mdz_rung(++rung);
    }
    if (rung > usual + FINER_RUNGS) {
        goal.tolerance *= SHAPE_SHARE;
        rung = mdsi_quantize_rung(goal.tolerance);
    }
    mdsi_quantized quantized;
    MDSI_CHECK(mdsi_quantize_path(state->curves[first], &goal, rung, &quantized, state->error));
    const mdsi_vec origin = mdsi_curve_start(state->curves[first]);
    grid = mdsi_mdz_rung(quantized.rung);
    mdsi_mdz_tracer tracer;
    mds_status status = MDS_OK;
    if (quantized.curve && mdsi_mdz_tracer_open(&tracer, quantized.curve) &&
        mdsi_mdz_tracer_start(&tracer, &grid)) {
        size_t index = first;
        do {
            status = move_to(state, &tracer, origin, index);
            index = state->families[index].next;
        } while (index != 0 && status == MDS_OK);
    }
    mds_curve_free(quantized.curve);
    return status;
}

static mds_status quantize_families(copying *state) {
    for (size_t i = 0; i < state->count; i++) {
        join_family(state, i);
    }
    for (size_t i = 0; i < state->count; i++) {
        const size_t size = state->families[i].size;
        if (size > 1 && (size - 1) * state->curves[i]->space.piece_count >= LEAST_PIECES) {
            MDSI_CHECK(quantize_family(state, i));
        }
    }
    return MDS_OK;
}

mds_status mdsi_quantize_copies(mdsi_curve_list *curves, const mdsi_goal *goal, bool **done,
                                double *bound, mds_error *error) {
    *done = NULL;
    *bound = 0;
    if (!goal->packed || !goal->lossy || goal->form != MDS_FORM_MD || goal->fit ||
        curves->count < 2) {
        return MDS_OK;
    }
    copying state = {.curves = curves->items,
                     .count = curves->count,
                     .goal = goal,
                     .families = mdsi_allocate(curves->count, sizeof *state.families),
                     .slots = calloc(2 * curves->count, sizeof *state.slots),
                     .builder = {.max_points = goal->max_points},
                     .done = calloc(curves->count, sizeof *state.done),
                     .error = error};
    const mds_status status = state.families && state.slots && state.done
                                  ? quantize_families(&state)
                                  : mdsi_no_memory(error);
    free(state.families);
    free(state.slots);
    mdsi_builder_free(&state.builder);
    *done = state.done;
    *bound = state.bound;
    return status;
}
