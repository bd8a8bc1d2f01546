#include "converters/pipeline/dashed.h"

#include <mdspline/convert.h>

mds_status mdsi_reshape_dashed(const mds_curve *curve, const mdsi_goal *goal, mds_curve **result,
                               double *bound, mds_error *error) {
    MDSI_CHECK(mdsi_reshape(curve, goal, result, bound, error));
    if (!*result || !curve->closed ||
        mdsi_distance(mdsi_curve_start(*result), mdsi_curve_start(curve)) <= goal->tolerance) {
        return MDS_OK;
    }
    /* The steps keep the ends of an open curve, and this one has no seam to make it periodic. */
    mds_curve *cut = NULL;
    mds_curve *kept = NULL;
    double kept_bound = 0;
    mds_status status = curve->space.periodic ? mds_curve_to_bezier(curve, &cut, error)
                                              : mds_curve_copy(curve, &cut, error);
    if (status == MDS_OK) {
        cut->closed = false;
        status = mdsi_reshape(cut, goal, &kept, &kept_bound, error);
    }
    if (status == MDS_OK && !kept) {
        kept = cut;
        cut = NULL;
    }
    mds_curve_free(cut);
    if (status != MDS_OK || mdsi_distance(mdsi_curve_start(kept), mdsi_curve_end(kept)) == 0) {
        mds_curve_free(*result);
        *result = kept;
        *bound = kept_bound;
    } else {
        mds_curve_free(kept);
    }
    if (*result) {
        (*result)->closed = true;
    }
    return status;
}
