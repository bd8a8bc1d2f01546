/* The passes that make a region.
 *
 * A pass draws its borders from the true pieces, while it was the bent edges that it kept clear of
 * each other. So one that bent anything is followed by another on its result, with a smaller
 * radius, until one finds nothing to do. */
#include "lib/base/memory.h"
#include "lib/region/faces.h"
#include <stdlib.h>

/* Of the tolerance: the first radius. The moves of all passes seldom add up to four radii. */
#define RADIUS_SHARE 0.22

/* The second pass has this share of the first one's radius, and each later one of the one before.
 */
#define SECOND_RADIUS 0.6
#define LATER_RADIUS 0.85

/* A new attempt has this share of the last one's radius. It is no simple fraction, so that what
 * happened to lie at a critical distance no longer does. */
#define RETRY_RADIUS 0.37

/* In roundings of the coordinates: what a chain of cuts may pile up, and the least radius. */
enum { NOISE = 16, LEAST_RADIUS = 16 * NOISE };

enum { MAX_PASSES = 10, MAX_ATTEMPTS = 12 };

typedef struct attempt {
    double radius, noise;
    double moved;
    bool tangled, settled;
    mdsi_loops result;
} attempt;

static mds_status draw_faces(mdsi_faces *faces, const mdsi_rule *rule, mdsi_loops *result,
                             double *moved) {
    MDSI_CHECK(rule->prepare ? rule->prepare(rule->context, faces, rule) : MDS_OK);
    size_t *labels = calloc(faces->count, sizeof *labels);
    if (!labels) {
        return mdsi_no_memory(faces->graph->error);
    }
    mds_status status = mdsi_faces_label(faces, rule, labels);
    status = status == MDS_OK ? mdsi_faces_borders(faces, labels, result, moved) : status;
    free(labels);
    return status;
}

/* Replaces the attempt's result, unless the graph is tangled. */
static mds_status take_pass(const mdsi_loops *loops, const mdsi_rule *rule, double radius,
                            const mdsi_allowance *allowance, attempt *state) {
    mdsi_graph graph = {.loops = loops,
                        .radius = radius,
                        .noise = state->noise,
                        .max_points =
                            allowance->max_points ? allowance->max_points : MDSI_MAX_POINTS,
                        .error = allowance->error};
    mdsi_faces faces = {.graph = &graph};
    mdsi_loops result = {.max_points = allowance->max_points};
    double moved = 0;
    mds_status status = mdsi_graph_build(&graph);
    status = status == MDS_OK && !graph.tangled ? mdsi_faces_find(&faces) : status;
    status =
        status == MDS_OK && !graph.tangled ? draw_faces(&faces, rule, &result, &moved) : status;
    state->tangled = graph.tangled;
    if (!graph.tangled) {
        moved = mdsi_max(moved, graph.drift);
        state->moved += moved > state->noise ? moved : 0;
        state->settled = moved <= state->noise || result.count == 0;
        mdsi_loops_free(&state->result);
        state->result = result;
    }
    mdsi_faces_free(&faces);
    mdsi_graph_free(&graph);
    return status;
}

static size_t keep_label(void *context, const mdsi_cover *cover) {
    (void)context;
    const size_t label = mdsi_cover_before(cover, MDSI_NOT_FOUND);
    return label == MDSI_NOT_FOUND ? 0 : label;
}

static mds_status take_passes(const mdsi_loops *loops, const mdsi_rule *rule,
                              const mdsi_allowance *allowance, attempt *state) {
    MDSI_CHECK(take_pass(loops, rule, state->radius, allowance, state));
    if (state->tangled) {
        return MDS_OK;
    }
    double radius = SECOND_RADIUS * state->radius;
    for (int pass = 1; pass < MAX_PASSES && !state->settled; pass++) {
        const mdsi_loops *last = &state->result;
        const mdsi_rule again = {.operand_count = last->items[last->count - 1].operand + 1,
                                 .fill = MDSI_FILL_POSITIVE,
                                 .label = keep_label};
        MDSI_CHECK(take_pass(last, &again, mdsi_max(radius, 4 * state->noise), allowance, state));
        radius *= LATER_RADIUS;
    }
    state->tangled = false;
    return MDS_OK;
}

mds_status mdsi_region_solve(const mdsi_loops *loops, const mdsi_rule *rule,
                             mdsi_allowance *allowance, mdsi_loops *result) {
    MDSI_CHECK(mdsi_loops_status(loops, allowance->error));
    const mdsi_box box = mdsi_loops_hull(loops);
    if (!(mdsi_box_diagonal(&box) > 1 / MDSI_HUGE)) {
        return MDS_OK;
    }
    const double rounding = mdsi_box_noise(&box);
    const double least = LEAST_RADIUS * rounding;
    const double widest = mdsi_max(least, RADIUS_SHARE * allowance->tolerance);
    attempt best = {.tangled = true};
    mds_status status = MDS_OK;
    double radius = widest;
    for (int i = 0; i < MAX_ATTEMPTS && status == MDS_OK; i++) {
        /* Once rounding allows no smaller radius, larger ones are all that is left to try. */
        attempt next = {.radius = radius >= least ? radius : least * least / radius,
                        .noise = NOISE * rounding};
        status = take_passes(loops, rule, allowance, &next);
        const bool better =
            !next.tangled && (best.tangled || next.settled > best.settled ||
                              (next.settled == best.settled && next.moved < best.moved));
        mdsi_loops_free(better ? &best.result : &next.result);
        best = better ? next : best;
        radius *= RETRY_RADIUS;
        if (best.settled && (best.moved <= allowance->tolerance || radius < least)) {
            break;
        }
    }
    *result = best.result;
    allowance->moved = mdsi_max(allowance->moved, best.moved);
    allowance->unsettled |= !best.settled;
    if (status == MDS_OK && best.tangled) {
        return mdsi_fail(allowance->error, MDS_ERROR_LIMIT,
                         "the outlines are too crowded to be told apart at the limit of rounding");
    }
    return status;
}
