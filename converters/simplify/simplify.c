#include "converters/simplify/simplify.h"

#include "converters/fitter/spline.h"
#include "converters/simplify/passes.h"
#include "lib/geometry/angles.h"

/* The share of the tolerance that is kept for the rounding of the result. */
#define RESERVE (1.0 / 512)

/* Two chains, each pass reading one and writing the other. */
typedef struct simplification {
    mdsi_plan plan;
    mdsi_chain chains[2];
    mdsi_chain *chain; /* the latest */
    bool found_arcs;
    mds_error *error;
} simplification;

static mdsi_plan plan_for(const mds_curve *curve, const mdsi_goal *goal) {
    const mds_form form = goal->form;
    const int most = form == MDS_FORM_NATIVE ? 3 : MDSI_SPLINE_MAX_DEGREE;
    mdsi_plan plan = {
        .tolerance = goal->tolerance * (1 - RESERVE),
        .resolution = mdsi_curve_resolution(curve),
        .corner_cosine = goal->corner_angle > 0 ? cos(goal->corner_angle) : MDSI_CORNER_COSINE,
        .dimension = curve->dimension,
        .effort = goal->effort > 0 ? goal->effort : MDSI_DEFAULT_EFFORT,
        .min_degree = 1,
        .max_degree = goal->max_degree > 0 && goal->max_degree < most ? goal->max_degree : most,
        .bezier = form == MDS_FORM_BEZIER,
        .blends = form == MDS_FORM_MD || form == MDS_FORM_BSPLINE,
        .blends_arcs = form == MDS_FORM_MD && !goal->packed,
        .finds_arcs = form == MDS_FORM_NATIVE && goal->rational != MDSI_RATIONAL_NONE,
        .periodic = form == MDS_FORM_MD};
    plan.finds_arcs = plan.finds_arcs && plan.max_degree > 1;
    return plan;
}

static mdsi_chain *other_chain(simplification *self) {
    mdsi_chain *other = &self->chains[self->chain == &self->chains[0]];
    other->count = 0;
    other->closed = self->chain->closed;
    return other;
}

static mds_status go_on_with(simplification *self, mdsi_chain *chain) {
    self->chain = chain;
    return chain->failed ? mdsi_no_memory(self->error) : MDS_OK;
}

static mds_status run_pass(simplification *self,
                           void (*pass)(const mdsi_plan *, const mdsi_chain *, mdsi_chain *)) {
    mdsi_chain *next = other_chain(self);
    pass(&self->plan, self->chain, next);
    return go_on_with(self, next);
}

static mds_status move_seam(simplification *self) {
    const size_t seam = mdsi_choose_seam(self->chain);
    if (seam == 0) {
        return MDS_OK;
    }
    mdsi_chain *next = other_chain(self);
    for (size_t i = 0; i < self->chain->count; i++) {
        mdsi_chain_copy(next, self->chain, (seam + i) % self->chain->count);
    }
    return go_on_with(self, next);
}

/* Reads the curve, without its slivers. */
static mds_status load(simplification *self, const mds_curve *curve) {
    mdsi_chain *chain = &self->chains[0];
    chain->count = 0;
    chain->closed = curve->closed;
    for (size_t i = 0; i < curve->space.piece_count; i++) {
        mdsi_bezier piece;
        mdsi_curve_piece(curve, i, &piece);
        mdsi_chain_add(chain, piece.degree, piece.points, piece.rational ? piece.weights : NULL, 0);
    }
    MDSI_CHECK(go_on_with(self, chain));
    mdsi_chain *next = other_chain(self);
    mdsi_drop_slivers(&self->plan, chain, next);
    return go_on_with(self, next);
}

static mds_status refit(simplification *self) {
    mdsi_mark_corners(&self->plan, self->chain);
    MDSI_CHECK(move_seam(self));
    MDSI_CHECK(run_pass(self, mdsi_merge_lines));
    if (self->plan.max_degree == 1) {
        return MDS_OK;
    }
    mdsi_mark_lines(&self->plan, self->chain);
    MDSI_CHECK(move_seam(self));
    MDSI_CHECK(run_pass(self, mdsi_find_arcs));
    mdsi_chain *next = other_chain(self);
    MDSI_CHECK(mdsi_refit(&self->plan, self->chain, next, self->error));
    return go_on_with(self, next);
}

static mds_status finish(simplification *self, double tolerance, mds_curve **result,
                         double *bound) {
    const double spent = mdsi_chain_spent(self->chain, 0, self->chain->count);
    double moved = 0;
    MDSI_CHECK(
        mdsi_assemble(&self->plan, self->chain, tolerance - spent, result, &moved, self->error));
    *bound = spent + moved > self->plan.resolution ? mdsi_min(tolerance, spent + moved) : 0;
    return MDS_OK;
}

size_t mdsi_count_in_form(const mds_curve *curve, const mdsi_goal *goal) {
    const mds_space *space = &curve->space;
    const size_t chain_count = mdsi_curve_bezier_count(curve);
    if (goal->form == MDS_FORM_MD || goal->form == MDS_FORM_BEZIER) {
        return goal->form == MDS_FORM_MD ? space->dimension : chain_count;
    }
    const int degree = goal->degree > space->max_degree ? goal->degree : space->max_degree;
    size_t count =
        goal->form == MDS_FORM_BSPLINE ? space->piece_count * (size_t)degree + 1 : chain_count;
    for (size_t join = 1; join < space->piece_count; join++) {
        const bool apart = space->degrees[join - 1] == 1 || space->degrees[join] == 1;
        count -= apart && goal->form == MDS_FORM_NATIVE ? 0 : (size_t)space->continuities[join];
    }
    return count;
}

/* Runs every pass, and keeps the outcome if it beats `*result`, or the curve if that is NULL. */
static mds_status attempt(simplification *self, const mds_curve *curve, const mdsi_goal *goal,
                          mds_curve **result, double *bound) {
    MDSI_CHECK(load(self, curve));
    const bool tidier = self->chain->count < curve->space.piece_count;
    MDSI_CHECK(refit(self));
    mds_curve *next = NULL;
    double reached = 0;
    MDSI_CHECK(finish(self, goal->tolerance, &next, &reached));
    if (!next) {
        return MDS_OK;
    }
    const size_t count = mdsi_count_in_form(next, goal);
    const size_t before = mdsi_count_in_form(*result ? *result : curve, goal);
    self->found_arcs = self->plan.finds_arcs && next->weights;
    if (count < before || (count == before && !*result && (self->found_arcs || tidier))) {
        mds_curve_free(*result);
        *result = next;
        *bound = reached;
    } else {
        mds_curve_free(next);
    }
    return MDS_OK;
}

/* One degree serves a whole B-spline: the one asked for, or the better of its own and 3. */
static mds_status attempt_bsplines(simplification *self, const mds_curve *curve,
                                   const mdsi_goal *goal, mds_curve **result, double *bound) {
    mdsi_plan *plan = &self->plan;
    const int most = plan->max_degree;
    const int own = goal->degree > 0 ? goal->degree : curve->space.max_degree;
    plan->min_degree = plan->max_degree = own < most ? own : most;
    MDSI_CHECK(attempt(self, curve, goal, result, bound));
    if (goal->degree > 0 || own == 3 || most < 3) {
        return MDS_OK;
    }
    plan->min_degree = plan->max_degree = 3;
    return attempt(self, curve, goal, result, bound);
}

static mds_status simplify(simplification *self, const mds_curve *curve, const mdsi_goal *goal,
                           mds_curve **result, double *bound) {
    if (goal->form == MDS_FORM_BSPLINE) {
        return attempt_bsplines(self, curve, goal, result, bound);
    }
    MDSI_CHECK(attempt(self, curve, goal, result, bound));
    if (*result || !self->found_arcs) {
        return MDS_OK;
    }
    /* Arcs cut out of a smooth run can cost more than they save. */
    self->plan.finds_arcs = false;
    return attempt(self, curve, goal, result, bound);
}

static mds_status absorb(simplification *self, const mds_curve *curve, const mdsi_goal *goal,
                         mds_curve **result, double *bound) {
    self->plan.bezier = true;
    MDSI_CHECK(load(self, curve));
    return self->chain->count < curve->space.piece_count
               ? finish(self, goal->tolerance, result, bound)
               : MDS_OK;
}

static mds_status run(mds_status (*work)(simplification *, const mds_curve *, const mdsi_goal *,
                                         mds_curve **, double *),
                      const mds_curve *curve, const mdsi_goal *goal, mds_curve **result,
                      double *bound, mds_error *error) {
    *result = NULL;
    *bound = 0;
    simplification self = {.plan = plan_for(curve, goal), .error = error};
    /* A curve of dimension 1 is a function, whose shape says nothing of it. */
    if (curve->dimension == 1 || !(self.plan.tolerance > self.plan.resolution)) {
        return MDS_OK;
    }
    const mds_status status = work(&self, curve, goal, result, bound);
    if (status != MDS_OK) {
        mds_curve_free(*result);
        *result = NULL;
    }
    mdsi_chain_free(&self.chains[0]);
    mdsi_chain_free(&self.chains[1]);
    return status;
}

mds_status mdsi_simplify(const mds_curve *curve, const mdsi_goal *goal, mds_curve **result,
                         double *bound, mds_error *error) {
    return run(simplify, curve, goal, result, bound, error);
}

mds_status mdsi_absorb_slivers(const mds_curve *curve, const mdsi_goal *goal, mds_curve **result,
                               double *bound, mds_error *error) {
    return run(absorb, curve, goal, result, bound, error);
}
