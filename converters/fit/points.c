/* Fitting an array of points, for callers of the library. */
#include "converters/pipeline/options.h"
#include "lib/base/error.h"
#include "lib/curve/builder.h"
#include <mdspline/convert.h>
#include <mdspline/fit.h>

static mds_status join_points(int dimension, size_t count, const double *points,
                              const mds_options *options, mds_curve **polyline, mds_error *error) {
    if (dimension < 2 || dimension > 3 || count < 2 || !points) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "a fit needs at least two points, of dimension 2 or 3");
    }
    mdsi_builder builder = {.max_points = options->max_control_points, .dimension = dimension};
    mdsi_builder_move(&builder, mdsi_load(points, dimension));
    for (size_t i = 1; i < count; i++) {
        mdsi_builder_line(&builder, mdsi_load(points + i * (size_t)dimension, dimension));
    }
    const mds_status status = mdsi_builder_finish(&builder, NULL, true, polyline, error);
    mdsi_builder_free(&builder);
    return status;
}

mds_status mds_curve_fit(int dimension, size_t count, const double *points,
                         const mds_options *options, mds_curve **result, double *bound,
                         mds_error *error) {
    *result = NULL;
    mds_options settled;
    MDSI_CHECK(mdsi_options_settle(options, &settled, error));
    settled.fit = settled.fit ? settled.fit : MDS_FIT_POINTS;
    mds_curve *polyline = NULL;
    MDSI_CHECK(join_points(dimension, count, points, &settled, &polyline, error));
    const mds_status status = mds_curve_convert(polyline, &settled, result, bound, error);
    mds_curve_free(polyline);
    return status;
}
