#include "converters/quantize/quantize.h"

#include "formats/mdz/grid.h"

/* Of the tolerance, for compaction ahead of the rounding of control points. */
#define COMPACTION_SHARE 0.625

/* What a freely curved path takes, over its estimate. */
#define PATH_EXCESS 1.2

static mds_status quantize_spline(const mds_curve *curve, const mdsi_goal *goal,
                                  mdsi_quantized *result, mds_error *error) {
    mdsi_goal part = *goal;
    part.packed = false;
    part.tolerance *= COMPACTION_SHARE;
    mds_curve *reshaped = NULL;
    double spent = 0;
    MDSI_CHECK(mdsi_reshape(curve, &part, &reshaped, &spent, error));

    /* Two grids serve a whole document, whatever each curve has spent. */
    const double least = spent > 0 ? goal->tolerance - part.tolerance : goal->tolerance;
    const int rung = mdsi_mdz_rung_for(2 * least / sqrt(curve->dimension));
    part.tolerance = goal->tolerance - spent;
    const mds_status status =
        mdsi_quantize_points(reshaped ? reshaped : curve, &part, rung, result, error);
    if (status == MDS_OK && !result->curve) {
        *result = (mdsi_quantized){.curve = reshaped, .bits = INFINITY};
        reshaped = NULL;
    }
    result->bound += spent;
    mds_curve_free(reshaped);
    return status;
}

/* A spline stores fewer points than a path, but has widths too, and needs a finer grid. It wins
 * only where the path has gained nothing on the Bézier form of a smooth curve. */
static bool spline_may_win(const mds_curve *curve, const mds_curve *path) {
    return curve->space.smooth && path->space.piece_count > 4 &&
           path->space.dimension > 2 * curve->space.dimension;
}

mds_status mdsi_quantize(const mds_curve *curve, const mdsi_goal *goal, mds_curve **result,
                         double *bound, mds_error *error) {
    mdsi_quantized path = {0};
    mdsi_quantized spline = {0};
    mds_status status = MDS_OK;
    if (goal->form == MDS_FORM_MD && !goal->fit) {
        status = mdsi_quantize_path(curve, goal, mdsi_quantize_rung(goal->tolerance), &path, error);
    }
    if (status == MDS_OK && (!path.curve || spline_may_win(curve, path.curve))) {
        status = quantize_spline(curve, goal, &spline, error);
    }
    const bool take_path = path.curve && !(spline.curve && spline.bits < PATH_EXCESS * path.bits);
    mds_curve_free(take_path ? spline.curve : path.curve);
    *result = take_path ? path.curve : spline.curve;
    *bound = take_path ? path.bound : spline.bound;
    if (status != MDS_OK) {
        mds_curve_free(*result);
        *result = NULL;
    }
    return status;
}
