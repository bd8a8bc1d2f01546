/* Draws the guide through the points, then takes the smaller of two curves: splines fitted to the
 * points, which is best among noise, or the simplified guide, which finds lines and arcs.
 * Where the noise passes the tolerance there are none to find, and the guide loses knots instead.
 */
#include "converters/fit/fit.h"

#include "converters/compact/compact.h"
#include "converters/fit/knot_removal.h"
#include "converters/fit/windows.h"
#include "converters/lower/representable.h"
#include "converters/simplify/simplify.h"

/* Noise above this share of the tolerance hampers whatever has to follow the guide. */
#define NOISY 0.25

/* Of the tolerance: kept back for rounding, and the least that is left for lowering. */
#define ROUNDING_SHARE (1.0 / 512)
#define LOWERING_SHARE 0.15

/* Windows that take more pieces than this for each point are following noise, which knot removal
 * does better. At half as many, they have smoothed it. */
#define SMOOTHED_SHARE 0.1

/* A short table is quickly fitted, so it gets a wider search. */
enum { SHORT_TABLE = 5000, EXTRA_EFFORT = 3, MAX_EFFORT = 9 };

typedef struct candidate {
    mds_curve *curve;
    double bound;
} candidate;

typedef struct contest {
    mdsi_goal goal; /* with what the sequence has left of the tolerance */
    mdsi_data_points data;
    candidate guide, fitted;
    mds_error *error;
} contest;

static mds_status improve(const contest *self, candidate *entry, mdsi_step *step) {
    mds_curve *next = NULL;
    double bound = 0;
    MDSI_CHECK(step(entry->curve, &self->goal, &next, &bound, self->error));
    if (next) {
        mds_curve_free(entry->curve);
        *entry = (candidate){next, entry->bound + bound};
    }
    return MDS_OK;
}

static mds_status fit_points(contest *self, mdsi_goal goal, double most_pieces) {
    goal.effort += self->data.count <= SHORT_TABLE ? EXTRA_EFFORT : 0;
    goal.effort = goal.effort < MAX_EFFORT ? goal.effort : MAX_EFFORT;
    return mdsi_fit_windows(&self->data, self->guide.curve, &goal, most_pieces, &self->fitted.curve,
                            &self->fitted.bound, self->error);
}

/* Lines and arcs are left to lowering, which needs a smooth curve and some of the tolerance. */
static mds_status smooth_for_lowering(contest *self) {
    mdsi_goal goal = self->goal;
    goal.form = MDS_FORM_MD;
    goal.degree = 0;
    goal.max_degree = MDS_MAX_DEGREE;
    goal.tolerance = mdsi_min((1 - LOWERING_SHARE) * goal.tolerance, 1.5 * self->data.noise);
    return fit_points(self, goal, INFINITY);
}

/* To CAD, an arc is as plain as a line. */
static size_t cost(const contest *self, const mds_curve *curve) {
    size_t count = mdsi_count_in_form(curve, &self->goal);
    for (size_t i = 0; self->goal.form == MDS_FORM_NATIVE && i < curve->space.piece_count; i++) {
        mdsi_bezier piece;
        mdsi_curve_piece(curve, i, &piece);
        count -= piece.rational;
    }
    return count;
}

/* Knot removal makes cubics, and saves points only in a form that keeps smooth joins. Where
 * most points are corners, lines do better. */
static bool suits_knot_removal(const contest *self) {
    const mdsi_goal *goal = &self->goal;
    size_t corners = 0;
    for (size_t i = 0; i < self->data.count; i++) {
        corners += self->data.corners[i];
    }
    return self->data.zigzag && 2 * corners < self->data.count && goal->max_degree >= 3 &&
           (goal->form == MDS_FORM_MD || goal->form == MDS_FORM_NATIVE ||
            (goal->form == MDS_FORM_BSPLINE && (goal->degree == 0 || goal->degree == 3)));
}

static mds_status compete_among_noise(contest *self) {
    mdsi_goal goal = self->goal;
    goal.tolerance *= 1 - ROUNDING_SHARE;
    MDSI_CHECK(self->data.rough ? MDS_OK : fit_points(self, goal, SMOOTHED_SHARE));
    size_t least = SIZE_MAX;
    if (self->fitted.curve) {
        MDSI_CHECK(improve(self, &self->fitted, mdsi_compact));
        least = cost(self, self->fitted.curve);
    }
    if ((double)least < SMOOTHED_SHARE / 2 * (double)self->data.count) {
        return MDS_OK;
    }
    candidate thinned = {0};
    MDSI_CHECK(mdsi_remove_knots(&self->data, self->guide.curve, &goal, &thinned.curve,
                                 &thinned.bound, self->error));
    const bool wins = thinned.curve && cost(self, thinned.curve) < least;
    mds_curve_free(wins ? self->fitted.curve : thinned.curve);
    self->fitted = wins ? thinned : self->fitted;
    return MDS_OK;
}

/* Leaves `fitted` only if it wins. */
static mds_status compete(contest *self) {
    const bool noisy = self->data.noise > NOISY * self->goal.tolerance;
    if (self->goal.form == MDS_FORM_ARCS || mdsi_goal_wants_lines(&self->goal)) {
        return noisy ? smooth_for_lowering(self) : MDS_OK;
    }
    mdsi_goal goal = self->goal;
    goal.tolerance *= 1 - ROUNDING_SHARE;
    MDSI_CHECK(fit_points(self, goal, INFINITY));
    if (!self->fitted.curve) {
        return MDS_OK;
    }
    MDSI_CHECK(improve(self, &self->fitted, mdsi_compact));
    const size_t fitted_cost = cost(self, self->fitted.curve);
    if ((noisy && fitted_cost < self->data.count / 8) || self->goal.max_degree < 3) {
        return MDS_OK;
    }
    MDSI_CHECK(improve(self, &self->guide, mdsi_compact));
    MDSI_CHECK(improve(self, &self->guide, mdsi_simplify));
    if (cost(self, self->guide.curve) < fitted_cost) {
        mds_curve_free(self->fitted.curve);
        self->fitted.curve = NULL;
    }
    return MDS_OK;
}

/* Around a loop of several windows, speeds need not come back to the first, so compaction can leave
 * the seam open though its tangents agree. It is then a C0 join of a periodic space. */
static mds_status make_periodic(const mds_curve *curve, const mdsi_goal *goal, mds_curve **result,
                                double *bound, mds_error *error) {
    *result = NULL;
    *bound = 0;
    if (goal->form != MDS_FORM_MD || !curve->closed || curve->space.periodic || curve->weights) {
        return MDS_OK;
    }
    mdsi_layout layout = mdsi_space_layout(&curve->space);
    layout.periodic = true;
    return mdsi_curve_make(&layout, curve->dimension, curve->points, NULL, true, result, error);
}

static candidate *winner(contest *self) {
    return self->fitted.curve ? &self->fitted : &self->guide;
}

static mds_status fit(contest *self, const mds_curve *polyline) {
    mdsi_data_points *data = &self->data;
    MDSI_CHECK(mdsi_data_points_make(polyline, self->goal.fit == MDS_FIT_CLOSED,
                                     self->goal.tolerance, data, self->error));
    if (data->count < 2) {
        return MDS_OK;
    }
    self->goal.tolerance -= data->strayed;
    MDSI_CHECK(mdsi_find_corners(data, self->goal.corner_angle, self->error));
    MDSI_CHECK(mdsi_interpolate_guide(data, polyline->dimension, &self->guide.curve, self->error));
    if (suits_knot_removal(self)) {
        MDSI_CHECK(compete_among_noise(self));
    } else if (!data->rough) {
        MDSI_CHECK(compete(self));
    }
    return improve(self, winner(self), make_periodic);
}

mds_status mdsi_fit(const mds_curve *curve, const mdsi_goal *goal, mds_curve **result,
                    double *bound, mds_error *error) {
    *result = NULL;
    *bound = 0;
    if (curve->space.max_degree > 1 || curve->dimension == 1) {
        return MDS_OK;
    }
    contest self = {.goal = *goal, .error = error};
    const mds_status status = fit(&self, curve);
    candidate *best = winner(&self);
    if (status == MDS_OK && best->curve) {
        *result = best->curve;
        *bound = best->bound + self.data.strayed;
        best->curve = NULL;
    }
    mds_curve_free(self.guide.curve);
    mds_curve_free(self.fitted.curve);
    mdsi_data_points_free(&self.data);
    return status;
}
