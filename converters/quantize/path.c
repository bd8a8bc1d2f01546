/* Marches along a curve, taking at each place the segment that saves the most bits. */
#include "converters/quantize/quantize.h"
#include "converters/quantize/segment_search.h"
#include "lib/base/memory.h"

#include <stdlib.h>

/* The longest run of pieces for one segment, which keeps the time linear. */
enum { MAX_RUN = 1024, MAX_HALVINGS = 12, MAX_GRIDS = 7 };

/* More segments than this for one piece cost more than the piece as a spline. */
enum { MAX_SEGMENTS_A_PIECE = 64 };

/* A grid point is at most 0.71 of a step from any point, and curves need a little more. */
#define STEP_IN_TOLERANCES 1.3

typedef struct march {
    mdsi_source source;
    mdsi_builder builder;
    mdsi_mdz_pen pen;
    size_t piece; /* the pen stands for the point at `from` on this piece */
    double from;
    double bound, bits;
    int rung;
} march;

static void take(march *state, const mdsi_replacement *part) {
    state->bound = mdsi_max(state->bound, part->bound);
    state->bits += part->bits;
    if (part->stroke.count > 0) {
        mdsi_mdz_advance(&state->pen, &part->segment, &part->stroke);
        mdsi_mdz_build(&state->builder, &state->source.plane, &part->stroke);
    }
}

static bool try_run(const march *state, size_t end, double to, mdsi_replacement *part) {
    const mdsi_run run = {.curve = state->source.curve,
                          .first = state->piece,
                          .count = end - state->piece,
                          .from = state->from,
                          .to = to};
    return mdsi_find_segment(&state->source, &state->pen, &run, part);
}

/* The break-point up to `count` pieces past `end` and before `limit` that a segment may end at:
 * none passes a corner, or ends inside an exact arc. */
static size_t farther(const march *state, size_t end, size_t count, size_t limit) {
    const mdsi_landmark *marks = state->source.marks;
    for (; count > 0 && !marks[end].corner && marks[end].arc_end < limit; count--) {
        end = marks[end].arc_end;
    }
    return end;
}

/* Doubles the run while a segment is found, then closes in on the longest. */
static size_t extend(const march *state, size_t end, mdsi_replacement *best) {
    const mdsi_landmark *marks = state->source.marks;
    size_t best_end = end;
    size_t failed = state->piece + MAX_RUN;
    bool growing = true;
    for (size_t stride = 1; stride > 0; stride = growing ? 2 * stride : stride / 2) {
        const size_t next = farther(state, end, stride, failed);
        mdsi_replacement part;
        if (next == end) {
            break;
        }
        if (!try_run(state, next, 1, &part)) {
            failed = next;
            growing = false;
            continue;
        }
        end = next;
        if (part.bits - marks[end].bits < best->bits - marks[best_end].bits) {
            *best = part;
            best_end = end;
        }
    }
    return best_end;
}

/* For a piece that no one segment can follow. An exact arc is not cut: it needs a finer grid. */
static bool take_part_of_piece(march *state) {
    const mdsi_landmark *mark = &state->source.marks[state->piece];
    const bool may_bend = state->source.goal->rational != MDSI_RATIONAL_NONE;
    for (int i = 1; i <= MAX_HALVINGS && mark->degree > 1 && !(mark->keep && may_bend); i++) {
        const double to = state->from + (1 - state->from) / (i < 4 ? i + 1 : 1 << (i - 1));
        mdsi_replacement part;
        if (try_run(state, state->piece + 1, to, &part)) {
            take(state, &part);
            state->from = to;
            return true;
        }
    }
    return false;
}

static bool take_segments(march *state) {
    const size_t count = state->source.curve->space.piece_count;
    for (int parts = 0; state->piece < count;) {
        size_t end = state->source.marks[state->piece].arc_end;
        mdsi_replacement part;
        if (try_run(state, end, 1, &part)) {
            end = extend(state, end, &part);
            take(state, &part);
            state->piece = end;
            state->from = 0;
            parts = 0;
        } else if (++parts == MAX_SEGMENTS_A_PIECE || !take_part_of_piece(state)) {
            return false;
        }
    }
    return true;
}

static bool follow(march *state) {
    mdsi_source *source = &state->source;
    source->grid = mdsi_mdz_rung(state->rung);
    mdsi_set_landmarks(source);
    const int64_t *start = source->marks[0].node;
    state->pen = (mdsi_mdz_pen){
        .grid = source->grid, .at = {start[0], start[1]}, .start = {start[0], start[1]}};
    state->piece = 0;
    state->from = state->bound = state->bits = 0;
    mdsi_mdz_build_start(&state->builder, &source->plane, &state->pen);
    mdsi_replacement halves[2];
    if (mdsi_find_halves(source, &state->pen, halves)) {
        take(state, &halves[0]);
        take(state, &halves[1]);
        return true;
    }
    return !mdsi_source_is_ring(source) && take_segments(state);
}

static bool find_path(march *state) {
    mdsi_source *source = &state->source;
    for (int attempt = 0; attempt < MAX_GRIDS; attempt++) {
        if (!follow(state)) {
            /* Half the step, and a hair for rounding. */
            state->rung = mdsi_mdz_rung_for(0.51 * mdsi_mdz_value(&source->grid, 1));
        } else if (state->builder.piece_count == 0) {
            /* A curve that is smaller than the tolerance must not shrink to a point. */
            const double length = source->marks[source->curve->space.piece_count].station;
            source->tolerance = mdsi_min(source->tolerance / 4, length / 8);
            if (!(source->tolerance > 4 * source->noise)) {
                return false;
            }
            state->rung = mdsi_quantize_rung(source->tolerance);
        } else {
            return true;
        }
    }
    return false;
}

int mdsi_quantize_rung(double tolerance) {
    return mdsi_mdz_rung_for(STEP_IN_TOLERANCES * tolerance);
}

mds_status mdsi_quantize_path(const mds_curve *curve, const mdsi_goal *goal, int rung,
                              mdsi_quantized *result, mds_error *error) {
    *result = (mdsi_quantized){0};
    march state = {.source = {.curve = curve,
                              .goal = goal,
                              .tolerance = goal->tolerance,
                              .noise = mdsi_curve_resolution(curve)},
                   .builder = {.max_points = goal->max_points},
                   .rung = rung};
    if (!mdsi_mdz_plane_of(curve, state.source.noise, &state.source.plane)) {
        return MDS_OK;
    }
    state.source.marks = mdsi_allocate(curve->space.piece_count + 1, sizeof *state.source.marks);
    mds_status status = state.source.marks ? MDS_OK : mdsi_no_memory(error);
    if (status == MDS_OK && (find_path(&state) || state.builder.failure != MDS_OK)) {
        status = mdsi_builder_finish(&state.builder, NULL, curve->closed, &result->curve, error);
        result->bound = state.bound;
        result->bits = state.bits;
        result->rung = state.rung;
    }
    free(state.source.marks);
    mdsi_builder_free(&state.builder);
    return status;
}
