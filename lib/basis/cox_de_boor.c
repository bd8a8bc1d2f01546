/* Algorithm 1 of the paper (section 4.1). On a piece every phi is linear, so the recurrence is run
 * once, on Bernstein coefficients, for all of the piece's parameters. */
#include "lib/base/error.h"
#include "lib/basis/basis.h"

/* A linear function on a piece and its complement, by their values at the two ends. */
typedef struct ramp {
    double phi[2];
    double rest[2];
} ramp;

/* The phi that rises over the support of a function `drop` levels below the basis. At the last step
 * a piece counts for its width over its degree; the paper's other cases have equal degrees. */
static ramp find_ramp(const mds_space *space, ptrdiff_t function, ptrdiff_t piece, int drop) {
    double sums[3] = {0, 0, 0}; /* before the piece, on it, and after it */
    const ptrdiff_t end = mdsi_window_end(space, function - drop, piece);
    for (ptrdiff_t j = mdsi_window_start(space, function, piece); j <= end; j++) {
        sums[(j >= piece) + (j > piece)] +=
            mdsi_window_width(space, j) / (drop == 1 ? mdsi_window_degree(space, j) : 1);
    }
    const double total = sums[0] + sums[1] + sums[2];
    return (ramp){{sums[0] / total, (sums[0] + sums[1]) / total},
                  {(sums[1] + sums[2]) / total, sums[2] / total}};
}

/* Adds a linear function times a polynomial of degree `degree` - 1. */
static void add_product(const double line[2], const double *factor, int degree, double *sum) {
    for (int h = 0; h < degree; h++) {
        sum[h] += line[0] * factor[h] * (degree - h) / degree;
        sum[h + 1] += line[1] * factor[h] * (h + 1) / degree;
    }
}

static void fill_piece(mds_basis *basis, ptrdiff_t piece) {
    const mds_space *space = basis->space;
    const int degree = space->degrees[piece];
    const ptrdiff_t first = space->firsts[piece];
    mdsi_basis_row(basis, first + degree, piece)[0] = 1;
    for (int drop = degree; drop > 0; drop--) {
        for (ptrdiff_t function = first + drop; function <= first + degree; function++) {
            const ramp line = find_ramp(space, function, piece, drop);
            double *row = mdsi_basis_row(basis, function, piece);
            double old[MDSI_MAX_ORDER];
            for (int h = 0; h <= degree - drop; h++) {
                old[h] = row[h];
                row[h] = 0;
            }
            add_product(line.rest, old, degree - drop + 1, row - (degree + 1));
            add_product(line.phi, old, degree - drop + 1, row);
        }
    }
}

mds_status mdsi_basis_by_cox_de_boor(mds_basis *basis, mds_error *error) {
    const mds_space *space = basis->space;
    for (ptrdiff_t piece = 0; piece < (ptrdiff_t)space->piece_count; piece++) {
        const int before = mdsi_window_degree(space, piece - 1);
        if (space->continuities[piece] > 1 && before != space->degrees[piece]) {
            return mdsi_fail(error, MDS_ERROR_UNSUPPORTED,
                             "the Cox-de Boor recurrence (Algorithm 1) takes at most C1 between "
                             "different degrees, but break-point %td (at %.15g) is C%d between "
                             "degrees %d and %d",
                             piece, space->breaks[piece], space->continuities[piece], before,
                             space->degrees[piece]);
        }
        fill_piece(basis, piece);
    }
    return MDS_OK;
}
