/* Moves the control points and knots of one spline towards the samples of a fitting.
 *
 * Each step is a damped Gauss-Newton (Levenberg-Marquardt) one on the distances along the spline's
 * normals, after which every sample finds its nearest point again. Lawson's reweighting then leads
 * from least squares towards the least largest error. */
#ifndef MDSI_FITTER_DESCENT_H
#define MDSI_FITTER_DESCENT_H

#include "converters/fitter/fitter.h"

/* Set the first three. The spline's break-points and rough control points are the first guess. */
typedef struct mdsi_descent {
    mdsi_fitting *fitting;
    mdsi_spline *spline;
    int max_steps;     /* the most steps in one run */
    double worst;      /* the largest error */
    double attainable; /* about the least that `worst` can become */

    double squares, total_weight; /* the sums of weight * error^2 and of weight */
    double damping;
    double margin;      /* added to OUT_OF_REACH while early steps overestimate the error */
    size_t size, width; /* of the linear problem */
    /* The first unknown of each control point and break-point, and how many a point has. */
    int point_unknowns[MDSI_SPLINE_MAX_POINTS];
    int point_freedoms[MDSI_SPLINE_MAX_POINTS];
    int break_unknowns[MDSI_SPLINE_MAX_POINTS + 1]; /* -1 if it is fixed */
    bool pinned[2];                                 /* the end has slid as far as it may */
} mdsi_descent;

/* Fits the control points to the samples at their `initial_t`. */
mds_status mdsi_descent_start(mdsi_descent *descent, mds_error *error);

/* Steps until `worst` is at most `target`, or that looks out of reach. */
mds_status mdsi_descent_run(mdsi_descent *descent, double target, mds_error *error);

#endif
