/* Runs the passes of compaction, and keeps the best curve that proves to hold the source's shape.
 *
 * Rounding noise can hide a smooth join, and a loose test can take one that is nearly smooth and so
 * spoil its neighbours. So the first pass allows only noise, and a looser one follows only while
 * something was refused that the resolution would allow. Most curves take one pass. */
#include "converters/compact/compact.h"

#include "converters/compact/compactor.h"
#include "lib/base/memory.h"
#include <mdspline/convert.h>
#include <stdlib.h>

#define FIRST_TOLERANCE_IN_NOISE 8
#define TOLERANCE_STEP 32

typedef struct search {
    mdsi_compactor job;
    const mdsi_goal *goal;
    mds_curve *best;
    size_t cost, second_cost; /* of the best, which at first is the source */
    mds_error *error;
} search;

static bool keeps_smooth_joins(mds_form form) {
    return form == MDS_FORM_MD || form == MDS_FORM_BSPLINE || form == MDS_FORM_NATIVE;
}

/* The control points that a curve of this space has in the goal's form. CAD entities are counted by
 * their Bézier points first, so that a line or an arc is always found. `*second` breaks ties. */
static size_t cost_of(const mdsi_layout *layout, const mdsi_goal *goal, size_t *second) {
    size_t degrees = 0;
    size_t continuities = 0;
    int highest = goal->degree;
    for (size_t i = 0; i < layout->piece_count; i++) {
        degrees += (size_t)layout->degrees[i];
        continuities += i > 0 ? (size_t)layout->continuities[i - 1] : 0;
        highest = layout->degrees[i] > highest ? layout->degrees[i] : highest;
    }
    *second = degrees + 1;
    switch (goal->form) {
    case MDS_FORM_MD:
        return degrees + 1 - continuities -
               (layout->periodic ? (size_t)layout->seam_continuity + 1 : 0);
    case MDS_FORM_BSPLINE:
        return layout->piece_count * (size_t)highest + 1 - continuities;
    case MDS_FORM_NATIVE:
        *second = degrees + 1 - continuities;
        return degrees + 1;
    default:
        return degrees + 1;
    }
}

/* Takes the chain in the space found, with this seam (or -1), if that is better and it fits. */
static mds_status offer(search *state, int seam, bool *fits) {
    const mdsi_compactor *job = &state->job;
    const mdsi_layout layout = {.piece_count = job->link_count,
                                .breaks = job->breaks,
                                .degrees = job->degrees,
                                .continuities = job->continuities + 1,
                                .periodic = seam >= 0,
                                .seam_continuity = seam >= 0 ? seam : 0};
    size_t second = 0;
    const size_t cost = cost_of(&layout, state->goal, &second);
    *fits = true;
    if (cost > state->cost || (cost == state->cost && second >= state->second_cost)) {
        return MDS_OK;
    }
    mds_curve *curve = NULL;
    const mds_status status = mdsi_curve_from_chain(
        &layout, job->source->dimension, job->points, job->rational ? job->weights : NULL,
        job->source->closed, 2 * job->resolution, &curve, NULL);
    *fits = curve != NULL;
    if (curve) {
        mds_curve_free(state->best);
        state->best = curve;
        state->cost = cost;
        state->second_cost = second;
    }
    /* Any other failure is of widths too extreme for a space, and the source stays. */
    return status == MDS_ERROR_MEMORY ? mdsi_no_memory(state->error) : MDS_OK;
}

static mds_status offer_seams(search *state) {
    mdsi_compactor *job = &state->job;
    const mdsi_tidy_piece *last = &job->links[job->link_count - 1];
    if (job->weights[last->offset + (size_t)last->degree] != job->weights[0]) {
        return MDS_OK;
    }
    bool fits = true;
    if (job->source->space.periodic) {
        MDSI_CHECK(offer(state, 0, &fits));
    }
    const int most = mdsi_most_continuity(last->degree, job->links[0].degree);
    fits = most > 0 && mdsi_compactor_fit_seam(job);
    for (int seam = 1; fits && seam <= most; seam++) {
        MDSI_CHECK(offer(state, seam, &fits));
    }
    return MDS_OK;
}

/* Offers the space found as an open one, and then with each seam that it may have. */
static mds_status offer_space(search *state, bool *fits) {
    MDSI_CHECK(offer(state, -1, fits));
    const bool has_seam = state->goal->form == MDS_FORM_MD && state->job.source->closed;
    return *fits && has_seam ? offer_seams(state) : MDS_OK;
}

static mds_status run_pass(search *state) {
    mdsi_compactor *job = &state->job;
    const mds_form form = state->goal->form;
    mdsi_compactor_tidy(job, form == MDS_FORM_MD);
    if (job->link_count == 0) {
        return MDS_OK;
    }
    bool fits = false;
    if (keeps_smooth_joins(form)) {
        const bool drifted = mdsi_compactor_smooth(job, form == MDS_FORM_NATIVE, false);
        MDSI_CHECK(offer_space(state, &fits));
        if (drifted) {
            mdsi_compactor_smooth(job, form == MDS_FORM_NATIVE, true);
            bool smoother_fits = false;
            MDSI_CHECK(offer_space(state, &smoother_fits));
            fits = fits || smoother_fits;
        }
    }
    if (!fits) {
        mdsi_compactor_corners(job);
        MDSI_CHECK(offer_space(state, &fits));
    }
    return MDS_OK;
}

static mds_status run_passes(search *state, double noise) {
    mdsi_compactor *job = &state->job;
    job->tolerance = mdsi_min(FIRST_TOLERANCE_IN_NOISE * noise, job->resolution);
    do {
        job->refused = INFINITY;
        MDSI_CHECK(run_pass(state));
        job->tolerance =
            mdsi_min(mdsi_max(TOLERANCE_STEP * job->tolerance, 4 * job->refused), job->resolution);
    } while (job->refused <= job->resolution);
    return MDS_OK;
}

/* The box of the break-points is cheap, and inside the true one. */
static mdsi_box inner_box(const mds_curve *curve) {
    mdsi_box box = MDSI_EMPTY_BOX;
    for (size_t i = 0; i <= curve->space.piece_count; i++) {
        mdsi_box_add(&box, mdsi_curve_at_break(curve, i));
    }
    if (curve->space.max_degree == 1) {
        return box;
    }
    mdsi_box hull = box;
    mdsi_curve_hull(curve, &hull);
    if (2 * mdsi_box_diagonal(&box) < mdsi_box_diagonal(&hull)) {
        mdsi_curve_bounds(curve, &box);
    }
    return box;
}

/* One allocation holds every array; `links` is its start. */
static bool allocate(mdsi_compactor *job) {
    const size_t pieces = job->source->space.piece_count + 1;
    const size_t points = mdsi_curve_bezier_count(job->source);
    const size_t stride = (size_t)job->source->dimension;
    job->links = malloc(pieces * (sizeof(mdsi_tidy_piece) + sizeof(double) + 2 * sizeof(int)) +
                        points * (stride + 1) * sizeof(double));
    if (!job->links) {
        return false;
    }
    job->points = (double *)(job->links + pieces);
    job->weights = job->points + points * stride;
    job->breaks = job->weights + points;
    job->degrees = (int *)(job->breaks + pieces);
    job->continuities = job->degrees + pieces;
    return true;
}

mds_status mdsi_compact(const mds_curve *curve, const mdsi_goal *goal, mds_curve **result,
                        double *bound, mds_error *error) {
    *result = NULL;
    *bound = 0;
    if (mdsi_curve_bezier_count(curve) == 2) {
        return MDS_OK;
    }
    const mdsi_box box = goal->whole ? *goal->whole : inner_box(curve);
    if (mdsi_is_surely_compact(curve, goal->form == MDS_FORM_NATIVE, mdsi_box_resolution(&box))) {
        return MDS_OK;
    }
    search state = {.job = {.source = curve,
                            .size = mdsi_box_diagonal(&box),
                            .resolution = mdsi_box_resolution(&box)},
                    .goal = goal,
                    .error = error};
    const mdsi_layout layout = mdsi_space_layout(&curve->space);
    state.cost = cost_of(&layout, goal, &state.second_cost);
    if (!allocate(&state.job)) {
        return mdsi_no_memory(error);
    }
    const mds_status status = run_passes(&state, mdsi_box_noise(&box));
    free(state.job.links);
    if (status == MDS_OK) {
        *result = state.best;
    } else {
        mds_curve_free(state.best);
    }
    return status;
}

mds_status mds_curve_compact(const mds_curve *curve, mds_curve **result, mds_error *error) {
    double bound = 0;
    MDSI_CHECK(mdsi_compact(curve, &(mdsi_goal){.form = MDS_FORM_MD}, result, &bound, error));
    return *result ? MDS_OK : mds_curve_copy(curve, result, error);
}
