/* Making curves, and reading their parts. */
#include "lib/curve/curve.h"

#include "lib/base/error.h"
#include "lib/base/memory.h"
#include "lib/space/extraction.h"
#include "lib/space/inversion.h"
#include <stdlib.h>
#include <string.h>

static mds_status check_points(size_t count, size_t stride, const double *points,
                               const double *weights, mds_error *error) {
    for (size_t i = 0; i < count * stride; i++) {
        if (!(fabs(points[i]) <= MDSI_HUGE)) {
            return mdsi_fail(
                error, MDS_ERROR_ARGUMENT,
                "control point %zu has the coordinate %g; the limit is a finite number up to %g",
                i / stride, points[i], MDSI_HUGE);
        }
    }
    for (size_t i = 0; weights && i < count; i++) {
        if (!(weights[i] >= 1 / MDSI_HUGE && weights[i] <= MDSI_HUGE)) {
            return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                             "control point %zu has the weight %g; weights must be positive, "
                             "within the limits %g and %g",
                             i, weights[i], 1 / MDSI_HUGE, MDSI_HUGE);
        }
    }
    return MDS_OK;
}

mds_status mdsi_curve_allocate(const mdsi_layout *layout, int dimension, bool weighted, bool closed,
                               mds_curve **result, mds_error *error) {
    if (dimension < 1 || dimension > 3) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "the dimension is %d; it must be 1, 2 or 3",
                         dimension);
    }
    mds_space space;
    size_t bezier_count = 0;
    size_t space_bytes = 0;
    MDSI_CHECK(mdsi_space_plan(layout, &space, &bezier_count, &space_bytes, error));
    const size_t stride = (size_t)dimension;
    const size_t row = stride + (weighted ? 1 : 0);
    const bool separate = space.smooth || space.periodic;
    const size_t numbers = (space.dimension + (separate ? bezier_count : 0)) * row;
    mds_curve *curve = malloc(sizeof *curve + numbers * sizeof(double) + space_bytes);
    if (!curve) {
        return mdsi_no_memory(error);
    }
    double *points = (double *)(curve + 1);
    double *bezier_points = separate ? points + space.dimension * row : points;
    *curve = (mds_curve){.space = space,
                         .dimension = dimension,
                         .closed = closed || space.periodic,
                         .points = points,
                         .weights = weighted ? points + space.dimension * stride : NULL,
                         .bezier_points = bezier_points,
                         .bezier_weights = weighted ? bezier_points + bezier_count * stride : NULL};
    curve->space.breaks = points + numbers;
    *result = curve;
    return MDS_OK;
}

/* Gives a curve whose points are yet to be set. */
static mds_status allocate(const mdsi_layout *layout, int dimension, bool weighted, bool closed,
                           mds_curve **result, mds_error *error) {
    MDSI_CHECK(mdsi_curve_allocate(layout, dimension, weighted, closed, result, error));
    mdsi_space_place(layout, &(*result)->space, (*result)->space.breaks);
    return MDS_OK;
}

/* Checks the control points, and makes the Bézier form. */
static mds_status complete(mds_curve *curve, mds_error *error) {
    const size_t stride = (size_t)curve->dimension;
    MDSI_CHECK(check_points(curve->space.dimension, stride, curve->points, curve->weights, error));
    if (curve->bezier_points != curve->points) {
        MDSI_CHECK(mdsi_expand(&curve->space, stride, curve->points, curve->weights,
                               curve->bezier_points, curve->bezier_weights, error));
    }
    if (curve->closed && !mdsi_equal(mdsi_curve_start(curve), mdsi_curve_end(curve))) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "the curve is marked closed, but its last point is %g from its first",
                         mdsi_distance(mdsi_curve_start(curve), mdsi_curve_end(curve)));
    }
    return MDS_OK;
}

mds_status mdsi_curve_complete(mds_curve **result, mds_error *error) {
    const mds_status status = complete(*result, error);
    if (status != MDS_OK) {
        free(*result);
        *result = NULL;
    }
    return status;
}

mds_status mdsi_curve_make(const mdsi_layout *layout, int dimension, const double *points,
                           const double *weights, bool closed, mds_curve **result,
                           mds_error *error) {
    *result = NULL;
    if (!points) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "a curve needs control points");
    }
    MDSI_CHECK(allocate(layout, dimension, weights != NULL, closed, result, error));
    mds_curve *curve = *result;
    memcpy(curve->points, points, curve->space.dimension * (size_t)dimension * sizeof *points);
    if (weights) {
        memcpy(curve->weights, weights, curve->space.dimension * sizeof *weights);
    }
    return mdsi_curve_complete(result, error);
}

mds_status mdsi_curve_from_vectors(const mdsi_layout *layout, int dimension, const mdsi_vec *points,
                                   const double *weights, bool closed, mds_curve **result,
                                   mds_error *error) {
    *result = NULL;
    MDSI_CHECK(allocate(layout, dimension, weights != NULL, closed, result, error));
    mds_curve *curve = *result;
    for (size_t i = 0; i < curve->space.dimension; i++) {
        mdsi_store(curve->points + i * (size_t)dimension, dimension, points[i]);
    }
    if (weights) {
        memcpy(curve->weights, weights, curve->space.dimension * sizeof *weights);
    }
    return mdsi_curve_complete(result, error);
}

/* Weights that are off by a fraction e move a piece by at most e / (1 - e) of its size. */
double mdsi_curve_chain_distance(const mds_curve *curve, const double *bezier_points,
                                 const double *bezier_weights) {
    const int dimension = curve->dimension;
    double squared = 0;
    double fraction = 0;
    for (size_t i = 0; i < mdsi_curve_bezier_count(curve); i++) {
        const size_t at = i * (size_t)dimension;
        const mdsi_vec miss = mdsi_sub(mdsi_load(curve->bezier_points + at, dimension),
                                       mdsi_load(bezier_points + at, dimension));
        squared = mdsi_max(squared, mdsi_dot(miss, miss));
        if (bezier_weights && curve->bezier_weights) {
            fraction = mdsi_max(fraction, fabs(curve->bezier_weights[i] / bezier_weights[i] - 1));
        }
    }
    mdsi_box hull = MDSI_EMPTY_BOX;
    if (fraction > 0) {
        mdsi_curve_hull(curve, &hull);
    }
    return fraction < 1 ? sqrt(squared) + fraction / (1 - fraction) * mdsi_box_diagonal(&hull)
                        : (double)INFINITY;
}

static int smoothest_join(const mdsi_layout *layout) {
    int smoothest = layout->periodic ? layout->seam_continuity : 0;
    for (size_t i = 0; layout->continuities && i + 1 < layout->piece_count; i++) {
        smoothest = layout->continuities[i] > smoothest ? layout->continuities[i] : smoothest;
    }
    return smoothest;
}

mds_status mdsi_curve_from_chain(const mdsi_layout *layout, int dimension,
                                 const double *bezier_points, const double *bezier_weights,
                                 bool closed, double tolerance, mds_curve **result,
                                 mds_error *error) {
    *result = NULL;
    MDSI_CHECK(allocate(layout, dimension, bezier_weights != NULL, closed, result, error));
    mds_curve *curve = *result;
    const int attempts = smoothest_join(layout) >= MDSI_DRIFTING_CONTINUITY ? 2 : 1;
    mds_status status = MDS_OK;
    for (int i = 0; i < attempts && status != MDS_ERROR_MEMORY; i++) {
        status = (i == 0 ? mdsi_contract : mdsi_contract_by_piece)(
            &curve->space, (size_t)dimension, bezier_points, bezier_weights, curve->points,
            curve->weights, NULL);
        status = status == MDS_OK ? complete(curve, NULL) : status;
        if (status == MDS_OK &&
            mdsi_curve_chain_distance(curve, bezier_points, bezier_weights) <= tolerance) {
            return MDS_OK;
        }
    }
    free(curve);
    *result = NULL;
    return status == MDS_ERROR_MEMORY ? mdsi_no_memory(error) : MDS_OK;
}

static int mapped_dimension(const mds_curve *curve, const mdsi_affine *map) {
    int dimension = curve->dimension;
    for (size_t i = 0; dimension < 3 && i < curve->space.dimension; i++) {
        const mdsi_vec image = mdsi_map_point(map, mdsi_curve_control_point(curve, i));
        dimension = image.z != 0 ? 3 : (image.y != 0 ? 2 : dimension);
    }
    return dimension;
}

mds_status mdsi_curve_map(const mds_curve *curve, const mdsi_affine *map, int dimension,
                          mds_curve **result, mds_error *error) {
    *result = NULL;
    dimension = dimension ? dimension : mapped_dimension(curve, map);
    const mdsi_layout layout = mdsi_space_layout(&curve->space);
    MDSI_CHECK(allocate(&layout, dimension, curve->weights != NULL, curve->closed, result, error));
    mds_curve *image = *result;
    for (size_t i = 0; i < curve->space.dimension; i++) {
        mdsi_store(image->points + i * (size_t)dimension, dimension,
                   mdsi_map_point(map, mdsi_curve_control_point(curve, i)));
    }
    if (curve->weights) {
        memcpy(image->weights, curve->weights, curve->space.dimension * sizeof(double));
    }
    return mdsi_curve_complete(result, error);
}

void mdsi_curve_piece(const mds_curve *curve, size_t piece, mdsi_bezier *result) {
    const size_t offset = curve->space.offsets[piece];
    const int degree = curve->space.degrees[piece];
    const double *weights = curve->bezier_weights ? curve->bezier_weights + offset : NULL;
    bool rational = false;
    for (int i = 1; weights && i <= degree; i++) {
        rational = rational || weights[i] != weights[0];
    }
    result->degree = degree;
    result->rational = rational;
    int i = 0;
    if (curve->dimension == 2) {
        const double *point = curve->bezier_points + 2 * offset;
        do {
            result->points[i] = (mdsi_vec){point[0], point[1], 0};
            result->weights[i] = rational ? weights[i] : 1;
            point += 2;
        } while (++i <= degree);
        return;
    }
    do {
        result->points[i] = mdsi_curve_bezier_point(curve, offset + (size_t)i);
        result->weights[i] = rational ? weights[i] : 1;
    } while (++i <= degree);
}

mds_status mdsi_curve_list_add(mdsi_curve_list *list, mds_curve *curve, mds_error *error) {
    if (!MDSI_RESERVE(list->items, list->capacity, list->count + 1)) {
        free(curve);
        return mdsi_no_memory(error);
    }
    list->items[list->count++] = curve;
    return MDS_OK;
}

void mdsi_curve_list_free(mdsi_curve_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i]);
    }
    free(list->items);
    *list = (mdsi_curve_list){0};
}

mds_status mds_curve_create(const mds_space *space, int dimension, const double *points,
                            const double *weights, bool closed, mds_curve **result,
                            mds_error *error) {
    const mdsi_layout layout = mdsi_space_layout(space);
    return mdsi_curve_make(&layout, dimension, points, weights, closed, result, error);
}

mds_status mds_curve_copy(const mds_curve *curve, mds_curve **result, mds_error *error) {
    return mds_curve_create(&curve->space, curve->dimension, curve->points, curve->weights,
                            curve->closed, result, error);
}

mds_status mds_curve_transform(const mds_curve *curve, const double matrix[12], mds_curve **result,
                               mds_error *error) {
    const double *m = matrix;
    const mdsi_affine map = {
        {m[0], m[4], m[8]}, {m[1], m[5], m[9]}, {m[2], m[6], m[10]}, {m[3], m[7], m[11]}};
    return mdsi_curve_map(curve, &map, 0, result, error);
}

void mds_curve_free(mds_curve *curve) {
    free(curve);
}

const mds_space *mds_curve_space(const mds_curve *curve) {
    return &curve->space;
}

const double *mds_curve_points(const mds_curve *curve) {
    return curve->points;
}

const double *mds_curve_weights(const mds_curve *curve) {
    return curve->weights;
}

int mds_curve_dimension(const mds_curve *curve) {
    return curve->dimension;
}

size_t mds_curve_point_count(const mds_curve *curve) {
    return curve->space.dimension;
}

bool mds_curve_is_closed(const mds_curve *curve) {
    return curve->closed;
}
