/* The plane that curves lie in. */
#ifndef MDSI_PLANE_H
#define MDSI_PLANE_H

#include "lib/curve/curve.h"

/* A drawing this thin, as a part of its size, is planar but for the rounding of its file. */
#define MDSI_PLANAR 1e-6

static inline double mdsi_plane_thickness(const mdsi_box *box) {
    return mdsi_max(MDSI_PLANAR * mdsi_box_diagonal(box), mdsi_box_noise(box));
}

/* The unit vectors that go to the right, up, and towards the viewer. */
typedef struct mdsi_camera {
    mdsi_vec right, up, back;
} mdsi_camera;

/* Whether any curve has three coordinates. */
bool mdsi_is_spatial(const mdsi_curve_list *curves);

/* How far apart the Bézier points are along a unit vector. */
double mdsi_depth_along(const mdsi_curve_list *curves, mdsi_vec direction);

/* Faces the drawing's plane from the side of the nearest standard view. A plane near the
 * horizontal keeps x to the right, and any other keeps z up. */
mdsi_camera mdsi_facing_camera(const mdsi_curve_list *curves, double thickness);

/* Onto the plane z = 0. */
mdsi_affine mdsi_camera_projection(const mdsi_camera *eye);

/* The maps between a plane in space and the plane z = 0, both rigid. */
typedef struct mdsi_plane {
    mdsi_affine down, up;
    mdsi_vec normal;
    double moved; /* the farthest that a curve was from it */
} mdsi_plane;

/* False if the curves, of which there must be one, are thicker than that. */
bool mdsi_plane_find(const mdsi_curve_list *curves, double thickness, mdsi_plane *plane);

/* Maps the curves from `first` on in place, to this many coordinates. */
mds_status mdsi_curves_map(mdsi_curve_list *curves, size_t first, const mdsi_affine *map,
                           int dimension, mds_error *error);

#endif
