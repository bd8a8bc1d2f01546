/* The inside of a basis: each method fills in the pieces' extraction matrices. */
#ifndef MDSI_BASIS_H
#define MDSI_BASIS_H

#include "lib/bezier/bezier.h"
#include "lib/space/window.h"
#include <mdspline/basis.h>

struct mds_basis {
    mds_space *space;
    int drop; /* how many levels below the basis itself; a piece's degree is that much less */
    size_t *offsets; /* by piece, into `numbers` */
    double *numbers; /* (degree + 1)^2 for each piece, zero at first */
};

/* The Bernstein coefficients of a function on a piece, both numbered as in lib/space/window.h. */
static inline double *mdsi_basis_row(const mds_basis *basis, ptrdiff_t function, ptrdiff_t piece) {
    const mds_space *space = basis->space;
    return basis->numbers + basis->offsets[mdsi_wrap(piece, space->piece_count)] +
           (function - mdsi_window_first(space, piece)) * (mdsi_window_degree(space, piece) + 1);
}

/* N(i) = f(i) - f(i+1), on the functions of a piece from row `top` on. Their rows hold transition
 * functions, save the first, whose own is the constant 1. */
void mdsi_basis_differences(mds_basis *basis, size_t piece, int top);

mds_status mdsi_basis_by_transitions(mds_basis *basis, mds_error *error);

/* Stops `basis->drop` levels early. */
void mdsi_basis_by_integrals(mds_basis *basis);

mds_status mdsi_basis_by_cox_de_boor(mds_basis *basis, mds_error *error);

#endif
