#include "lib/geometry/plane.h"

#include "lib/base/error.h"

bool mdsi_is_spatial(const mdsi_curve_list *curves) {
    for (size_t i = 0; i < curves->count; i++) {
        if (curves->items[i]->dimension == 3) {
            return true;
        }
    }
    return false;
}

/* The part of `v` that is perpendicular to a unit vector, or all of it if that is zero. */
static mdsi_vec across(mdsi_vec v, mdsi_vec unit) {
    return mdsi_add_scaled(v, unit, -mdsi_dot(v, unit));
}

/* The longest offset of a Bézier point from the drawing's first, measured across `axis`. */
static mdsi_vec farthest(const mdsi_curve_list *curves, mdsi_vec axis) {
    const mdsi_vec origin = mdsi_curve_start(curves->items[0]);
    mdsi_vec best = {0, 0, 0};
    for (size_t i = 0; i < curves->count; i++) {
        const mds_curve *curve = curves->items[i];
        for (size_t j = 0; j < mdsi_curve_bezier_count(curve); j++) {
            const mdsi_vec offset =
                across(mdsi_sub(mdsi_curve_bezier_point(curve, j), origin), axis);
            best = mdsi_dot(offset, offset) > mdsi_dot(best, best) ? offset : best;
        }
    }
    return best;
}

double mdsi_depth_along(const mdsi_curve_list *curves, mdsi_vec direction) {
    double low = INFINITY;
    double high = -INFINITY;
    for (size_t i = 0; i < curves->count; i++) {
        const mds_curve *curve = curves->items[i];
        for (size_t j = 0; j < mdsi_curve_bezier_count(curve); j++) {
            const double depth = mdsi_dot(mdsi_curve_bezier_point(curve, j), direction);
            low = mdsi_min(low, depth);
            high = mdsi_max(high, depth);
        }
    }
    return high - low;
}

mdsi_camera mdsi_facing_camera(const mdsi_curve_list *curves, double thickness) {
    const mdsi_vec x = {1, 0, 0};
    const mdsi_vec z = {0, 0, 1};
    const mdsi_vec along = mdsi_normalize(farthest(curves, (mdsi_vec){0, 0, 0}));
    const mdsi_vec side = farthest(curves, along);
    const mdsi_vec normal = mdsi_norm(side) > thickness
                                ? mdsi_normalize(mdsi_cross(along, mdsi_normalize(side)))
                                : mdsi_normalize(across(fabs(along.z) < 0.9 ? z : x, along));
    const double largest = mdsi_magnitude(normal) * (1 - MDSI_PLANAR);
    const bool level = fabs(normal.z) >= largest;
    const double sign = level ? normal.z : (fabs(normal.y) >= largest ? -normal.y : normal.x);
    const mdsi_vec back = mdsi_scale(normal, sign < 0 ? -1 : 1);
    const mdsi_vec right = mdsi_normalize(level ? across(x, back) : mdsi_cross(z, back));
    return (mdsi_camera){right, mdsi_cross(back, right), back};
}

mdsi_affine mdsi_camera_projection(const mdsi_camera *eye) {
    return (mdsi_affine){.x = {eye->right.x, eye->up.x, 0},
                         .y = {eye->right.y, eye->up.y, 0},
                         .z = {eye->right.z, eye->up.z, 0}};
}

bool mdsi_plane_find(const mdsi_curve_list *curves, double thickness, mdsi_plane *plane) {
    const mdsi_camera eye = mdsi_facing_camera(curves, thickness);
    const double height = mdsi_dot(mdsi_curve_start(curves->items[0]), eye.back);
    *plane = (mdsi_plane){.down = mdsi_camera_projection(&eye),
                          .up = {eye.right, eye.up, eye.back, mdsi_scale(eye.back, height)},
                          .normal = eye.back,
                          .moved = mdsi_depth_along(curves, eye.back)};
    return plane->moved <= thickness;
}

mds_status mdsi_curves_map(mdsi_curve_list *curves, size_t first, const mdsi_affine *map,
                           int dimension, mds_error *error) {
    for (size_t i = first; i < curves->count; i++) {
        mds_curve *image = NULL;
        MDSI_CHECK(mdsi_curve_map(curves->items[i], map, dimension, &image, error));
        mds_curve_free(curves->items[i]);
        curves->items[i] = image;
    }
    return MDS_OK;
}
