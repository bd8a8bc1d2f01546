/* Rounds the control points and the widths of a curve, and keeps the rest of its space. */
#include "converters/quantize/quantize.h"
#include "formats/mdz/grid.h"
#include "lib/base/memory.h"
#include "lib/geometry/distance_bound.h"

#include <stdlib.h>

enum { ROUNDINGS = 4, MAX_GRIDS = 4 };

/* The narrowest width becomes this whole number, and 0 keeps the break-points. */
static const double narrowest_widths[ROUNDINGS] = {1, 8, 64, 0};

typedef struct rounding {
    const mds_curve *curve;
    const mdsi_goal *goal;
    double *points, *breaks;
    mds_error *error;
} rounding;

/* Rounding would turn a circle into another conic. */
static bool has_conic(const mds_curve *curve) {
    for (size_t i = 0; curve->weights && i < curve->space.piece_count; i++) {
        mdsi_bezier piece;
        mdsi_curve_piece(curve, i, &piece);
        if (piece.rational && piece.degree == 2) {
            return true;
        }
    }
    return false;
}

/* These two return roughly the bits of what they made. A coordinate that is its neighbour's but
 * for noise stays equal to it, so that lines along an axis stay so. */
static double round_points(rounding *state, const mdsi_mdz_grid *grid) {
    const mds_curve *curve = state->curve;
    const size_t stride = (size_t)curve->dimension;
    const size_t count = curve->space.dimension * stride;
    const double noise = mdsi_curve_resolution(curve);
    double bits = curve->weights ? 32 * (double)curve->space.dimension : 0;
    for (size_t i = 0; i < count; i++) {
        const double place = (double)mdsi_mdz_place(grid, curve->points[i]);
        const bool level =
            i >= stride && fabs(curve->points[i] - curve->points[i - stride]) <= noise;
        state->points[i] = level ? state->points[i - stride] : mdsi_mdz_value(grid, place);
        const double leg = i < stride ? 0 : state->points[i] - state->points[i - stride];
        bits += 2 + log2(1 + fabs(mdsi_mdz_measure(grid, leg)));
    }
    for (size_t i = 0; curve->closed && !curve->space.periodic && i < stride; i++) {
        state->points[count - stride + i] = state->points[i];
    }
    return bits;
}

static double round_widths(rounding *state, double narrowest) {
    const mds_space *space = &state->curve->space;
    double least = INFINITY;
    for (size_t i = 0; i < space->piece_count; i++) {
        least = mdsi_min(least, mdsi_space_width(space, i));
    }
    double bits = 0;
    state->breaks[0] = narrowest > 0 ? 0 : space->breaks[0];
    for (size_t i = 0; i < space->piece_count; i++) {
        const double width = mdsi_min(mdsi_space_width(space, i) / least, 1e6);
        const double rounded = space->smooth ? nearbyint(width * narrowest) : 1;
        state->breaks[i + 1] = narrowest > 0 ? state->breaks[i] + rounded : space->breaks[i + 1];
        bits += narrowest > 0 ? 3 + 1.5 * log2(rounded) : 56;
    }
    return bits;
}

static mds_status try_rounding(rounding *state, double bits, mdsi_quantized *result) {
    const mds_curve *curve = state->curve;
    mdsi_layout layout = mdsi_space_layout(&curve->space);
    layout.breaks = state->breaks;
    mds_curve *rounded = NULL;
    const mds_status status = mdsi_curve_make(&layout, curve->dimension, state->points,
                                              curve->weights, curve->closed, &rounded, NULL);
    if (status != MDS_OK) {
        return status == MDS_ERROR_MEMORY ? mdsi_no_memory(state->error) : MDS_OK;
    }
    const double tolerance = state->goal->tolerance;
    const mdsi_run before = mdsi_run_of_curve(curve, 0, layout.piece_count);
    const mdsi_run after = mdsi_run_of_curve(rounded, 0, layout.piece_count);
    double bound = mdsi_curve_chain_distance(rounded, curve->bezier_points, curve->bezier_weights);
    bound = bound <= tolerance || curve->dimension == 1
                ? bound
                : mdsi_bound_runs(&before, &after, tolerance, tolerance);
    if (bound <= tolerance) {
        *result = (mdsi_quantized){.curve = rounded, .bound = bound, .bits = bits};
    } else {
        mds_curve_free(rounded);
    }
    return MDS_OK;
}

static mds_status search(rounding *state, int rung, mdsi_quantized *result) {
    const mds_curve *curve = state->curve;
    const bool free_widths =
        state->goal->form == MDS_FORM_MD && curve->dimension > 1 && !curve->space.connections;
    for (int attempt = 0; attempt < MAX_GRIDS && !result->curve; attempt++) {
        const mdsi_mdz_grid grid = mdsi_mdz_rung(rung + 2 * attempt);
        const double bits = round_points(state, &grid);
        /* A finer grid costs less than widths in full. */
        const int last = free_widths && attempt == 0 ? ROUNDINGS - 2 : ROUNDINGS - 1;
        for (int i = free_widths ? 0 : last; i <= last && !result->curve; i++) {
            MDSI_CHECK(
                try_rounding(state, bits + round_widths(state, narrowest_widths[i]), result));
        }
    }
    return MDS_OK;
}

mds_status mdsi_quantize_points(const mds_curve *curve, const mdsi_goal *goal, int rung,
                                mdsi_quantized *result, mds_error *error) {
    *result = (mdsi_quantized){0};
    if (has_conic(curve)) {
        return MDS_OK;
    }
    /* A curve that is smaller than the tolerance must not shrink to a point. */
    mdsi_box hull = MDSI_EMPTY_BOX;
    mdsi_curve_hull(curve, &hull);
    const double size = mdsi_box_diagonal(&hull);
    const int own = size > 0 ? mdsi_mdz_rung_for(size / 4) : rung;
    rounding state = {
        curve, goal,
        mdsi_allocate(curve->space.dimension, (size_t)curve->dimension * sizeof(double)),
        mdsi_allocate(curve->space.piece_count + 1, sizeof(double)), error};
    const mds_status status = state.points && state.breaks
                                  ? search(&state, own > rung ? own : rung, result)
                                  : mdsi_no_memory(error);
    free(state.points);
    free(state.breaks);
    return status;
}
