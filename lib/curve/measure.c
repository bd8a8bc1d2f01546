/* Points, derivatives, boxes and lengths of a curve, from its Bézier form. */
#include "lib/base/error.h"
#include "lib/base/memory.h"
#include "lib/curve/curve.h"

#include <float.h>
#include <stdlib.h>

mds_status mds_curve_evaluate(const mds_curve *curve, double t, double *point, mds_error *error) {
    return mds_curve_derivatives(curve, t, 0, MDS_FROM_RIGHT, point, error);
}

mds_status mds_curve_derivatives(const mds_curve *curve, double t, int order, mds_side side,
                                 double *vectors, mds_error *error) {
    if (order < 0) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "the order of a derivative cannot be %d",
                         order);
    }
    size_t index = 0;
    double u = 0;
    MDSI_CHECK(mdsi_space_locate(&curve->space, t, side == MDS_FROM_LEFT, &index, &u, error));
    mdsi_vec local[MDSI_MAX_ORDER];
    mdsi_vec *derivatives =
        order < MDSI_MAX_ORDER ? local : mdsi_allocate((size_t)order + 1, sizeof *derivatives);
    if (!derivatives) {
        return mdsi_no_memory(error);
    }
    mdsi_bezier piece;
    mdsi_curve_piece(curve, index, &piece);
    mdsi_bezier_derivatives(&piece, u, order, derivatives);
    double factor = 1;
    for (size_t r = 0; r <= (size_t)order; r++) {
        mdsi_store(vectors + r * (size_t)curve->dimension, curve->dimension,
                   mdsi_scale(derivatives[r], factor));
        factor = mdsi_min(factor / mdsi_space_width(&curve->space, index), DBL_MAX);
    }
    if (derivatives != local) {
        free(derivatives);
    }
    return MDS_OK;
}

void mdsi_curve_hull(const mds_curve *curve, mdsi_box *box) {
    mdsi_box hull = *box;
    const size_t count = mdsi_curve_bezier_count(curve);
    if (curve->dimension == 2) {
        for (const double *p = curve->bezier_points, *end = p + 2 * count; p < end; p += 2) {
            hull.min = (mdsi_vec){mdsi_min(hull.min.x, p[0]), mdsi_min(hull.min.y, p[1]), 0};
            hull.max = (mdsi_vec){mdsi_max(hull.max.x, p[0]), mdsi_max(hull.max.y, p[1]), 0};
        }
        hull.min.z = mdsi_min(box->min.z, 0);
        hull.max.z = mdsi_max(box->max.z, 0);
    } else {
        for (size_t i = 0; i < count; i++) {
            mdsi_box_add(&hull, mdsi_curve_bezier_point(curve, i));
        }
    }
    *box = hull;
}

static bool box_holds(const mdsi_box *box, mdsi_vec p) {
    return p.x >= box->min.x && p.x <= box->max.x && p.y >= box->min.y && p.y <= box->max.y &&
           p.z >= box->min.z && p.z <= box->max.z;
}

void mdsi_curve_bounds(const mds_curve *curve, mdsi_box *box) {
    const mds_space *space = &curve->space;
    mdsi_box grown = *box;
    /* With all the ends in first, few pieces reach outside. */
    for (size_t i = 0; i <= space->piece_count; i++) {
        mdsi_box_add(&grown, mdsi_curve_at_break(curve, i));
    }
    for (size_t index = 0; index < space->piece_count; index++) {
        size_t i = space->offsets[index] + 1;
        while (i < space->offsets[index + 1] &&
               box_holds(&grown, mdsi_curve_bezier_point(curve, i))) {
            i++;
        }
        if (i < space->offsets[index + 1]) {
            mdsi_bezier piece;
            mdsi_curve_piece(curve, index, &piece);
            mdsi_bezier_bounds(&piece, &grown);
        }
    }
    *box = grown;
}

double mdsi_curve_resolution(const mds_curve *curve) {
    mdsi_box hull = MDSI_EMPTY_BOX;
    mdsi_curve_hull(curve, &hull);
    return mdsi_box_resolution(&hull);
}

void mds_curve_bounds(const mds_curve *curve, double min[3], double max[3]) {
    mdsi_box box = MDSI_EMPTY_BOX;
    mdsi_curve_bounds(curve, &box);
    mdsi_store(min, 3, box.min);
    mdsi_store(max, 3, box.max);
}

double mds_curve_length(const mds_curve *curve) {
    double length = 0;
    for (size_t index = 0; index < curve->space.piece_count; index++) {
        mdsi_bezier piece;
        mdsi_curve_piece(curve, index, &piece);
        length += mdsi_bezier_length(&piece, 0, 1);
    }
    return length;
}
