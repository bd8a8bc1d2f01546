/* Linear least squares whose rows each touch a few neighbouring unknowns, as those of a spline do.
 * The normal equations get Cholesky's L D L' factors within their envelope, so time and memory are
 * linear. */
#ifndef MDSI_LEAST_SQUARES_H
#define MDSI_LEAST_SQUARES_H

#include "lib/base/error.h"

/* Zeroed is ready, and memory is kept from one problem to the next. */
typedef struct mdsi_least_squares {
    size_t size;    /* unknowns */
    size_t width;   /* the most that a row touches */
    size_t sides;   /* right-hand sides */
    size_t banded;  /* rows of the matrix from this one on are full: they take what wraps around */
    double *matrix; /* the lower triangle */
    double *values; /* `sides` numbers an unknown: the right-hand sides, then the solution */
    size_t capacity;
} mdsi_least_squares;

/* Starts an empty problem. Only in a `cyclic` one may a row run past the last unknown. */
mds_status mdsi_least_squares_start(mdsi_least_squares *problem, size_t size, size_t width,
                                    size_t sides, bool cyclic, mds_error *error);

/* Asks, with a weight on the squared error, that the sum of row[i] x[first + i] be `wanted`. */
void mdsi_least_squares_add(mdsi_least_squares *problem, size_t first, const double *row,
                            size_t count, const double *wanted, double weight);

/* Adds rows that the caller has multiplied out, to a problem with one side: `products` is the lower
 * triangle, by rows, of their normal equations in `unknowns`, which may repeat. */
void mdsi_least_squares_add_products(mdsi_least_squares *problem, const size_t *unknowns,
                                     size_t count, const double *products, const double *wanted);

/* Asks, with a weight, that one unknown be 0. */
void mdsi_least_squares_hold(mdsi_least_squares *problem, size_t unknown, double weight);

/* Leaves the solution in `values`, and uses up the problem. Each diagonal entry first grows by
 * `damping` times itself. An unknown that the rows leave undecided gets 0. Returns by how much
 * the solution lowers the sum of squared errors from that of all zeros. */
double mdsi_least_squares_solve(mdsi_least_squares *problem, double damping);

void mdsi_least_squares_free(mdsi_least_squares *problem);

#endif
