/* Between control points and Bézier points, in time linear in the number of pieces. */
#ifndef MDSI_EXTRACTION_H
#define MDSI_EXTRACTION_H

#include "lib/space/space.h"

/* Writes the Bézier chain of all pieces from control points of `stride` numbers each. Weights, if
 * not NULL, go with Cartesian points. A point at a C0 join is copied exactly. */
mds_status mdsi_expand(const mds_space *space, size_t stride, const double *points,
                       const double *weights, double *bezier_points, double *bezier_weights,
                       mds_error *error);

/* The way back, for a chain that lies in the space (which has no connection matrices). It divides
 * by small numbers, and any other chain gives a wrong answer: expand the result to judge it. */
mds_status mdsi_contract(const mds_space *space, size_t stride, const double *bezier_points,
                         const double *bezier_weights, double *points, double *weights,
                         mds_error *error);

/* Writes the (degree + 1)^2 extraction matrix of a piece: row i holds the Bernstein coefficients
 * of basis function firsts[piece] + i (modulo the dimension, if periodic). */
mds_status mdsi_extraction_matrix(const mds_space *space, size_t piece, double *matrix,
                                  mds_error *error);

/* The same for pieces `from` to `to` - 1, one after the other, numbered as in lib/space/window.h.
 */
mds_status mdsi_extraction_matrices(const mds_space *space, ptrdiff_t from, ptrdiff_t to,
                                    double *matrices, mds_error *error);

/* Fails, as the calls above would, if the space's connection matrices give no B-spline basis. */
mds_status mdsi_check_basis(const mds_space *space, mds_error *error);

#endif
