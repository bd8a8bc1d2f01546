/* The small B-splines that fitting works on: one degree, and one multiplicity for every knot. */
#ifndef MDSI_FITTER_SPLINE_H
#define MDSI_FITTER_SPLINE_H

#include "lib/bezier/bezier.h"

enum { MDSI_SPLINE_MAX_DEGREE = 7, MDSI_SPLINE_MAX_POINTS = 48 };

/* Clamped unless periodic. Piece j has the control points from j * multiplicity on. */
typedef struct mdsi_spline {
    int degree;
    int multiplicity;
    int piece_count;
    bool periodic;
    double breaks[MDSI_SPLINE_MAX_POINTS + 1]; /* from 0 to 1 */
    mdsi_vec points[MDSI_SPLINE_MAX_POINTS];
} mdsi_spline;

static inline int mdsi_spline_point_count(const mdsi_spline *spline) {
    return spline->periodic ? spline->piece_count * spline->multiplicity
                            : (spline->piece_count - 1) * spline->multiplicity + spline->degree + 1;
}

/* What one piece depends on. */
typedef struct mdsi_spline_window {
    int point_indices[MDSI_SPLINE_MAX_DEGREE + 1];
    mdsi_vec points[MDSI_SPLINE_MAX_DEGREE + 1];
    int break_indices[2 * MDSI_SPLINE_MAX_DEGREE];
    double knots[2 * MDSI_SPLINE_MAX_DEGREE]; /* the piece lies between the middle two */
} mdsi_spline_window;

void mdsi_spline_window_at(const mdsi_spline *spline, int piece, mdsi_spline_window *window);

/* Writes the degree + 1 Bézier points of a piece. */
void mdsi_spline_bezier_points(const mdsi_spline *spline, int piece, mdsi_vec *points);

/* The Greville abscissa of a control point; in a periodic spline it may lie outside [0, 1]. */
double mdsi_spline_abscissa(const mdsi_spline *spline, int index);

void mdsi_spline_copy(const mdsi_spline *spline, mdsi_spline *result);

#endif
