/* The order of the steps on one curve, and how they share the tolerance. */
#include "converters/compact/compact.h"
#include "converters/fit/fit.h"
#include "converters/lower/lower.h"
#include "converters/lower/representable.h"
#include "converters/pipeline/forms.h"
#include "converters/pipeline/sections.h"
#include "converters/quantize/quantize.h"
#include "converters/simplify/simplify.h"

/* Of the tolerance: what slivers may take from lowering, and what lowering may take from the
 * fitting that follows it. */
#define SLIVER_SHARE 0.5
#define LOWERING_SHARE 0.0625

/* A fit that has used this share leaves simplification nothing but a long search. */
#define SPENT_SHARE 0.98

typedef struct progress {
    const mds_curve *curve; /* the latest */
    mds_curve *owned;       /* the same, once a step has changed it */
    double bound;
    mds_error *error;
} progress;

/* Runs a step on what is left of the tolerance. */
static mds_status take_step(progress *state, mdsi_step *step, const mdsi_goal *goal) {
    mdsi_goal rest = *goal;
    rest.tolerance -= state->bound;
    mds_curve *next = NULL;
    double bound = 0;
    MDSI_CHECK(step(state->curve, &rest, &next, &bound, state->error));
    if (next) {
        mds_curve_free(state->owned);
        state->curve = state->owned = next;
        state->bound += bound;
    }
    return MDS_OK;
}

/* New pieces share only tangents. Where the form keeps continuities, compaction makes that C1. */
static mds_status lower(progress *state, const mdsi_goal *goal) {
    const bool held = mdsi_goal_holds(goal, state->curve);
    if (held && !goal->lossy) {
        return MDS_OK;
    }
    MDSI_CHECK(take_step(state, mdsi_lower, goal));
    const bool smooth = goal->form == MDS_FORM_MD || goal->form == MDS_FORM_BSPLINE ||
                        goal->form == MDS_FORM_NATIVE;
    return !held && smooth && goal->compact ? take_step(state, mdsi_compact, goal) : MDS_OK;
}

static mdsi_goal share_of(const progress *state, const mdsi_goal *goal, double share) {
    mdsi_goal part = *goal;
    part.tolerance = state->bound + share * (goal->tolerance - state->bound);
    return part;
}

static mds_status lower_and_simplify(progress *state, const mdsi_goal *goal, double share) {
    const mdsi_goal first = share_of(state, goal, share);
    MDSI_CHECK(lower(state, &first));
    return take_step(state, mdsi_simplify, goal);
}

/* Lowering may have the whole tolerance, or stay close and leave it to fitting. Either can win. */
static mds_status take_better_way(progress *state, const mdsi_goal *goal) {
    progress ways[2] = {*state, *state};
    ways[0].owned = ways[1].owned = NULL;
    mds_status status = lower_and_simplify(&ways[0], goal, 1);
    status = status == MDS_OK ? lower_and_simplify(&ways[1], goal, LOWERING_SHARE) : status;
    const bool second = status == MDS_OK && mdsi_count_in_form(ways[1].curve, goal) <
                                                mdsi_count_in_form(ways[0].curve, goal);
    mds_curve_free(ways[!second].owned);
    if (ways[second].owned) {
        mds_curve_free(state->owned);
        *state = ways[second];
    }
    /* Only the finer lowering can be past a limit while the other has a result. */
    return status == MDS_ERROR_LIMIT && ways[0].owned ? MDS_OK : status;
}

static mds_status approximate(progress *state, const mdsi_goal *goal) {
    if (!goal->lossy || !goal->compact) {
        return lower(state, goal);
    }
    const bool held = mdsi_goal_holds(goal, state->curve);
    if (goal->form == MDS_FORM_ARCS || mdsi_goal_wants_lines(goal)) {
        const mdsi_goal first = share_of(state, goal, held ? 1 : SLIVER_SHARE);
        MDSI_CHECK(take_step(state, mdsi_absorb_slivers, &first));
        return lower(state, goal);
    }
    if (held && goal->fit && state->bound > SPENT_SHARE * goal->tolerance) {
        return MDS_OK;
    }
    return held ? take_step(state, mdsi_simplify, goal) : take_better_way(state, goal);
}

static mds_status compact_and_approximate(progress *state, const mdsi_goal *goal) {
    MDSI_CHECK(goal->compact ? take_step(state, mdsi_compact, goal) : MDS_OK);
    return approximate(state, goal);
}

static mds_status run(mds_status (*steps)(progress *, const mdsi_goal *), const mds_curve *curve,
                      const mdsi_goal *goal, mds_curve **result, double *bound, mds_error *error) {
    progress state = {.curve = curve, .error = error};
    const mds_status status = steps(&state, goal);
    if (status != MDS_OK) {
        mds_curve_free(state.owned);
        state.owned = NULL;
    }
    *result = state.owned;
    *bound = state.bound;
    return status;
}

static mds_status reshape_section(const mds_curve *curve, const mdsi_goal *goal, mds_curve **result,
                                  double *bound, mds_error *error) {
    return run(compact_and_approximate, curve, goal, result, bound, error);
}

static mds_status take_steps(progress *state, const mdsi_goal *goal) {
    if (goal->packed && goal->lossy) {
        return take_step(state, mdsi_quantize, goal);
    }
    if (goal->fit) {
        MDSI_CHECK(take_step(state, mdsi_fit, goal));
        MDSI_CHECK(compact_and_approximate(state, goal));
    } else {
        MDSI_CHECK(mdsi_step_in_sections(reshape_section, state->curve, goal, &state->owned,
                                         &state->bound, state->error));
        state->curve = state->owned ? state->owned : state->curve;
    }
    return take_step(state, mdsi_give_form, goal);
}

mds_status mdsi_reshape(const mds_curve *curve, const mdsi_goal *goal, mds_curve **result,
                        double *bound, mds_error *error) {
    return run(take_steps, curve, goal, result, bound, error);
}
