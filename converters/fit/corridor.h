/* Proves that a spline passes the points of a sequence, and does not swing between them. */
#ifndef MDSI_CORRIDOR_H
#define MDSI_CORRIDOR_H

#include "converters/fitter/fitter.h"
#include "lib/curve/curve.h"

typedef struct mdsi_corridor {
    const mds_curve *guide;
    const mdsi_fitting *fitting; /* its samples are the guide's break-points from `first` on */
    size_t first;
    double bound; /* of the last spline accepted */
    /* The spline on trial; twice over if it is periodic. */
    mdsi_bezier pieces[2 * MDSI_SPLINE_MAX_POINTS];
    double breaks[2 * MDSI_SPLINE_MAX_POINTS + 1];
    size_t count;
} mdsi_corridor;

/* For mdsi_fit_options. It accepts a spline with a bound within the fitting's limit: each sample is
 * that near, and between two of them the spline is that near to the guide or to its chord, give or
 * take a little of the guide's bulge. */
bool mdsi_corridor_accept(void *corridor, const mdsi_spline *spline);

void mdsi_spline_piece(const mdsi_spline *spline, int index, mdsi_bezier *piece);

#endif
