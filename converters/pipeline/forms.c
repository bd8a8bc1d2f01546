#include "converters/pipeline/forms.h"

#include "lib/curve/bspline.h"
#include "lib/geometry/segments.h"
#include <mdspline/convert.h>

static bool is_plain(const mds_space *space) {
    return !space->periodic && !space->connections;
}

static bool is_bspline(const mds_space *space, int degree) {
    for (size_t piece = 0; piece < space->piece_count; piece++) {
        if (space->degrees[piece] != degree) {
            return false;
        }
    }
    return is_plain(space);
}

mds_status mds_curve_to_bezier(const mds_curve *curve, mds_curve **result, mds_error *error) {
    const mdsi_layout layout = {.piece_count = curve->space.piece_count,
                                .breaks = curve->space.breaks,
                                .degrees = curve->space.degrees};
    return mdsi_curve_make(&layout, curve->dimension, curve->bezier_points, curve->bezier_weights,
                           curve->closed, result, error);
}

mds_status mds_curve_to_bspline(const mds_curve *curve, int degree, mds_curve **result,
                                mds_error *error) {
    *result = NULL;
    const mds_space *space = &curve->space;
    degree = degree ? degree : space->max_degree;
    if (degree < space->max_degree || degree > MDS_MAX_DEGREE) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "a curve of degree %d is a B-spline of degree %d to %d, not %d",
                         space->max_degree, space->max_degree, MDS_MAX_DEGREE, degree);
    }
    return mdsi_curve_pieces(curve, 0, space->piece_count, degree, result, error);
}

mds_status mds_curve_knots(const mds_curve *curve, double *knots, mds_error *error) {
    if (!is_bspline(&curve->space, curve->space.max_degree)) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "only a B-spline has knots: call mds_curve_to_bspline first");
    }
    mdsi_curve_knots(curve, knots);
    return MDS_OK;
}

static bool is_conic(const mds_curve *curve, size_t piece) {
    const double *weights = curve->bezier_weights;
    const size_t at = curve->space.offsets[piece];
    return weights && curve->space.degrees[piece] == 2 &&
           (weights[at] != weights[at + 1] || weights[at] != weights[at + 2]);
}

/* A quick test that most curves pass: cutting them into entities would change nothing. */
static bool is_surely_native(const mds_curve *curve) {
    const mds_space *space = &curve->space;
    for (size_t join = 1; join < space->piece_count; join++) {
        const int left = space->degrees[join - 1];
        const int right = space->degrees[join];
        const bool apart =
            left == 1 || right == 1 || is_conic(curve, join - 1) || is_conic(curve, join);
        if (apart ? space->continuities[join] > 0 : left != right) {
            return false;
        }
    }
    return is_plain(space);
}

static mds_status join_segments(const mds_curve *curve, mdsi_segments *segments,
                                mdsi_builder *builder, mds_curve **result, mds_error *error) {
    MDSI_CHECK(mdsi_segments_cut(segments, curve, MDS_FORM_NATIVE, error));
    for (size_t i = 0; i < segments->count; i++) {
        const mdsi_segment *segment = &segments->items[i];
        mds_curve *run = NULL;
        MDSI_CHECK(mdsi_curve_pieces(curve, segment->first_piece, segment->piece_count,
                                     mdsi_segment_degree(curve, segment), &run, error));
        mdsi_builder_curve(builder, run, false);
        mds_curve_free(run);
    }
    if (builder->point_count > 0) {
        builder->points[0] = mdsi_curve_start(curve);
        builder->points[builder->point_count - 1] = mdsi_curve_end(curve);
    }
    return mdsi_builder_finish(builder, NULL, curve->closed, result, error);
}

static mds_status to_native(const mds_curve *curve, const mdsi_goal *goal, mds_curve **result,
                            mds_error *error) {
    mdsi_segments segments = {0};
    mdsi_builder builder = {.max_points = goal->max_points, .dimension = curve->dimension};
    const mds_status status = join_segments(curve, &segments, &builder, result, error);
    mdsi_segments_free(&segments);
    mdsi_builder_free(&builder);
    return status;
}

/* Each degree that a piece gains is one more control point. */
static size_t points_at_degree(const mds_space *space, int degree) {
    const size_t gained = space->piece_count * (size_t)degree - space->offsets[space->piece_count];
    return space->dimension + gained;
}

static mds_status fail_degree(int degree, const mdsi_goal *goal, mds_error *error) {
    return mdsi_fail(error, MDS_ERROR_LIMIT,
                     "degree %d takes more control points than the limit of %zu, which "
                     "--max-points raises",
                     degree, goal->max_points);
}

mds_status mdsi_form_afford(mds_curve *const *curves, size_t count, const mdsi_goal *goal,
                            mds_error *error) {
    if (goal->form != MDS_FORM_BSPLINE || goal->lossy) {
        return MDS_OK;
    }
    size_t points = 0;
    for (size_t i = 0; i < count; i++) {
        const mds_space *space = &curves[i]->space;
        points += goal->degree > space->max_degree ? points_at_degree(space, goal->degree) : 0;
    }
    return points > goal->max_points ? fail_degree(goal->degree, goal, error) : MDS_OK;
}

static mds_status to_bspline(const mds_curve *curve, const mdsi_goal *goal, mds_curve **result,
                             mds_error *error) {
    const mds_space *space = &curve->space;
    const int degree = goal->degree > space->max_degree ? goal->degree : space->max_degree;
    if (is_bspline(space, degree)) {
        return MDS_OK;
    }
    /* Raised, an arc would be a weighted cubic, which such a target does not hold. */
    if (curve->weights && degree > 2 && goal->rational == MDSI_RATIONAL_ELLIPSES) {
        return mds_curve_to_bezier(curve, result, error);
    }
    if (points_at_degree(space, degree) > goal->max_points) {
        return fail_degree(degree, goal, error);
    }
    return mds_curve_to_bspline(curve, degree, result, error);
}

mds_status mdsi_give_form(const mds_curve *curve, const mdsi_goal *goal, mds_curve **result,
                          double *bound, mds_error *error) {
    *result = NULL;
    *bound = 0;
    if (goal->form == MDS_FORM_BSPLINE) {
        return to_bspline(curve, goal, result, error);
    }
    if (goal->form == MDS_FORM_NATIVE) {
        return is_surely_native(curve) ? MDS_OK : to_native(curve, goal, result, error);
    }
    const bool chain = goal->form != MDS_FORM_MD && goal->form != MDS_FORM_KEEP;
    if (chain && (curve->space.smooth || !is_plain(&curve->space))) {
        return mds_curve_to_bezier(curve, result, error);
    }
    return MDS_OK;
}
