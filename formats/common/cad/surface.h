/* The border of a B-spline surface, for a file that gives no curves to bound it. */
#ifndef MDSI_SURFACE_H
#define MDSI_SURFACE_H

#include "formats/common/cad/outline.h"

/* Borrowed and unchecked, but each array has the length that the counts call for. */
typedef struct mdsi_surface {
    mdsi_bspline along[2]; /* the degree, counts, knots and range of u and of v; no points */
    size_t strides[2];     /* from a control point to the next along u, and along v */
    const mdsi_vec *points;
    const double *weights; /* or NULL */
} mdsi_surface;

/* Adds the four sides, but for those that are a point. `what` names the entity in an error. */
mds_status mdsi_outline_add_border(mdsi_outline *outline, const mdsi_surface *surface,
                                   const char *what);

#endif
