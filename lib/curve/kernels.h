/* The inner loop of batch evaluation, for each kind of processor.
 *
 * With u and v the fractions of the piece before and after t, the Bernstein sum is nested as
 * ((c0 v + c1 u) v + c2 u^2) v + ..., where c holds the binomials. Every term keeps its sign, so it
 * is as stable as de Casteljau's algorithm at any degree, in linear time. */
#ifndef MDSI_KERNELS_H
#define MDSI_KERNELS_H

#include <mdspline/curve.h>

/* x, y and z from the piece's origin, and 1; each times the weight and the binomial. */
typedef struct mdsi_term {
    double lanes[4];
} mdsi_term;

typedef struct mdsi_prepared {
    double start, end, inverse_width;
    double origin[4];
    const mdsi_term *terms; /* degree + 1 */
    int degree;
    bool rational;
} mdsi_prepared;

/* Evaluates parameters for as long as they lie in [start, end), and returns how many did. */
typedef size_t mdsi_kernel(const mdsi_prepared *piece, size_t dimension, size_t count,
                           const double *parameters, double *vectors);

mdsi_kernel mdsi_portable_kernel;

/* The fastest that this processor can run. */
mdsi_kernel *mdsi_best_kernel(void);

/* mds_curve_evaluate_many, with the choice made. */
mds_status mdsi_evaluate_with(mdsi_kernel *kernel, const mds_curve *curve, size_t count,
                              const double *parameters, int order, double *vectors,
                              mds_error *error);

#endif
