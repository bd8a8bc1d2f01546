/* Where a spline passes nearest to each sample. */
#ifndef MDSI_FITTER_FOOT_POINTS_H
#define MDSI_FITTER_FOOT_POINTS_H

#include "converters/fitter/fitter.h"

/* Descends from each sample's `t`, and sets that, its `normal` and its `error`. */
void mdsi_find_foot_points(mdsi_fitting *fitting, const mdsi_spline *spline);

/* The piece that holds t, searched for from `piece`. */
static inline int mdsi_spline_piece_near(const mdsi_spline *spline, double t, int piece) {
    while (piece + 1 < spline->piece_count && t >= spline->breaks[piece + 1]) {
        piece++;
    }
    while (piece > 0 && t < spline->breaks[piece]) {
        piece--;
    }
    return piece;
}

/* The derivative of the spline at t. */
mdsi_vec mdsi_spline_velocity(const mdsi_spline *spline, int piece, double t);

#endif
