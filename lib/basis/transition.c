/* Transition functions from their Hermite systems (sections 4.2 and 6 of the paper). The unknowns
 * are Bernstein coefficients. The systems can be very ill-conditioned, so each is solved in wide
 * numbers, twice with different rounding, and counts only if the two solutions agree. */
#include "lib/base/error.h"
#include "lib/base/memory.h"
#include "lib/basis/basis.h"
#include "lib/space/connections.h"

#include <stdlib.h>
#include <string.h>

#define AGREEMENT 1e-12

/* The system of one function. Row r has the columns from r - band to r + 2 band, which leaves room
 * for pivoting, and then its right-hand side. */
typedef struct hermite {
    const mds_space *space;
    ptrdiff_t function;
    ptrdiff_t start, end; /* the first and last piece on which it is not constant */
    ptrdiff_t size;
    ptrdiff_t band;
    mdsi_wide *cells;
    size_t capacity;
} hermite;

static mdsi_wide *cell(const hermite *system, ptrdiff_t row, ptrdiff_t column) {
    return system->cells + row * (3 * system->band + 2) + (column - row + system->band);
}

static mdsi_wide *right_side(const hermite *system, ptrdiff_t row) {
    return cell(system, row, row + 2 * system->band + 1);
}

/* Adds `factor` times the derivative of that order, from the coefficients that start at `cells`. */
static void add_derivative(mdsi_wide *cells, int degree, int order, mdsi_wide factor) {
    for (int i = 0; i < order; i++) {
        factor = mdsi_wide_scale(factor, degree - i);
    }
    double binomial = order % 2 ? -1 : 1;
    for (int i = 0; i <= order; i++) {
        cells[i] = mdsi_wide_add(cells[i], mdsi_wide_scale(factor, binomial));
        binomial = -binomial * (order - i) / (i + 1);
    }
}

/* The condition of order r at a join, whose right-hand piece starts at `column`. The row is scaled
 * so that its largest entry is near `unit`. */
static void add_condition(const hermite *system, ptrdiff_t row, ptrdiff_t column, ptrdiff_t join,
                          int r, double unit) {
    const mds_space *space = system->space;
    mdsi_wide factors[MDSI_MAX_ORDER];
    factors[0] = mdsi_wide_of(r == 0 ? 1 : 0);
    mdsi_join_factors(space, join, r, factors);
    for (int l = 0; l <= r; l++) {
        add_derivative(cell(system, row, column - 1 - l), mdsi_window_degree(space, join - 1), l,
                       factors[l]);
    }
    add_derivative(cell(system, row, column), mdsi_window_degree(space, join), r, mdsi_wide_of(-1));
    mdsi_wide *cells = cell(system, row, column - 1 - r);
    double largest = 0;
    for (int i = 0; i < 2 * r + 2; i++) {
        largest = mdsi_max(largest, fabs(cells[i].high));
    }
    for (int i = 0; i < 2 * r + 2; i++) {
        cells[i] = mdsi_wide_scale(cells[i], unit / largest);
    }
}

/* The function starts with zeros, joins up, and ends with ones. */
static void assemble(const hermite *system, double unit) {
    const mds_space *space = system->space;
    memset(system->cells, 0, (size_t)(system->size * (3 * system->band + 2)) * sizeof(mdsi_wide));
    ptrdiff_t row = 0;
    for (; row < system->function - mdsi_window_first(space, system->start); row++) {
        *cell(system, row, row) = mdsi_wide_of(1);
    }
    ptrdiff_t column = 0;
    for (ptrdiff_t join = system->start + 1; join <= system->end; join++) {
        column += mdsi_window_degree(space, join - 1) + 1;
        for (int r = 0; r <= mdsi_window_continuity(space, join); r++) {
            add_condition(system, row++, column, join, r, unit);
        }
    }
    for (; row < system->size; row++) {
        *cell(system, row, row) = *right_side(system, row) = mdsi_wide_of(1);
    }
}

static ptrdiff_t at_most(const hermite *system, ptrdiff_t index) {
    return index < system->size ? index : system->size - 1;
}

static void swap_cells(mdsi_wide *a, mdsi_wide *b) {
    const mdsi_wide kept = *a;
    *a = *b;
    *b = kept;
}

/* Takes `factor` times `source` from `target`. */
static void take(mdsi_wide *target, mdsi_wide factor, const mdsi_wide *source) {
    if (source->high != 0) {
        *target = mdsi_wide_sub(*target, mdsi_wide_mul(factor, *source));
    }
}

/* A step of Gaussian elimination with partial pivoting. */
static void eliminate(const hermite *system, ptrdiff_t k) {
    const ptrdiff_t last_row = at_most(system, k + system->band);
    const ptrdiff_t last_column = at_most(system, k + 2 * system->band);
    ptrdiff_t pivot = k;
    for (ptrdiff_t row = k + 1; row <= last_row; row++) {
        pivot = fabs(cell(system, row, k)->high) > fabs(cell(system, pivot, k)->high) ? row : pivot;
    }
    for (ptrdiff_t column = k; column <= last_column; column++) {
        swap_cells(cell(system, k, column), cell(system, pivot, column));
    }
    swap_cells(right_side(system, k), right_side(system, pivot));
    for (ptrdiff_t row = k + 1; row <= last_row; row++) {
        if (cell(system, row, k)->high != 0) {
            const mdsi_wide factor = mdsi_wide_div(*cell(system, row, k), *cell(system, k, k));
            for (ptrdiff_t column = k + 1; column <= last_column; column++) {
                take(cell(system, row, column), factor, cell(system, k, column));
            }
            take(right_side(system, row), factor, right_side(system, k));
        }
    }
}

/* Leaves the solution in the right-hand sides. */
static void solve(const hermite *system, double unit) {
    assemble(system, unit);
    for (ptrdiff_t k = 0; k < system->size; k++) {
        eliminate(system, k);
    }
    for (ptrdiff_t row = system->size - 1; row >= 0; row--) {
        mdsi_wide *value = right_side(system, row);
        for (ptrdiff_t column = row + 1; column <= at_most(system, row + 2 * system->band);
             column++) {
            take(value, *right_side(system, column), cell(system, row, column));
        }
        *value = mdsi_wide_div(*value, *cell(system, row, row));
    }
}

/* Writes the solution into the basis, and returns whether it is what was there. */
static bool store(const hermite *system, mds_basis *basis) {
    bool agrees = true;
    ptrdiff_t row = 0;
    for (ptrdiff_t piece = system->start; piece <= system->end; piece++) {
        double *coefficients = mdsi_basis_row(basis, system->function, piece);
        for (int h = 0; h <= mdsi_window_degree(system->space, piece); h++) {
            const double value = right_side(system, row++)->high + 0.0;
            agrees = agrees && fabs(value - coefficients[h]) <= AGREEMENT;
            coefficients[h] = value;
        }
    }
    return agrees;
}

static mds_status find_function(hermite *system, mds_basis *basis, mds_error *error) {
    const mds_space *space = system->space;
    system->end = mdsi_window_end(space, system->function - 1, system->start);
    system->size = 0;
    for (ptrdiff_t piece = system->start; piece <= system->end; piece++) {
        system->size += mdsi_window_degree(space, piece) + 1;
    }
    const size_t cells = (size_t)(system->size * (3 * system->band + 2));
    if (!MDSI_RESERVE(system->cells, system->capacity, cells) || !system->cells) {
        return mdsi_no_memory(error);
    }
    solve(system, 0.77);
    store(system, basis);
    solve(system, 1);
    if (!store(system, basis)) {
        return mdsi_fail(error, MDS_ERROR_LIMIT,
                         "the Hermite system of the transition function that starts at "
                         "break-point %td (at %.15g) is too ill-conditioned; use joining",
                         system->start, space->breaks[system->start]);
    }
    return MDS_OK;
}

static mds_status find_all(hermite *system, mds_basis *basis, mds_error *error) {
    const mds_space *space = basis->space;
    for (size_t piece = 0; piece < space->piece_count; piece++) {
        for (int row = space->continuities[piece] + 1; row <= space->degrees[piece]; row++) {
            system->function = (ptrdiff_t)space->firsts[piece] + row;
            system->start = (ptrdiff_t)piece;
            MDSI_CHECK(find_function(system, basis, error));
        }
    }
    for (size_t piece = 0; piece < space->piece_count; piece++) {
        mdsi_basis_differences(basis, piece, 0);
    }
    return MDS_OK;
}

mds_status mdsi_basis_by_transitions(mds_basis *basis, mds_error *error) {
    hermite system = {.space = basis->space, .band = 2 * (ptrdiff_t)basis->space->max_degree + 1};
    const mds_status status = find_all(&system, basis, error);
    free(system.cells);
    return status;
}
