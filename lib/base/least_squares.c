#include "lib/base/least_squares.h"

#include "lib/base/memory.h"
#include <stdlib.h>
#include <string.h>

/* A pivot that cancellation has brought this far below its entry holds only rounding. */
#define LOST_PIVOT 1e-13

static size_t first_column(const mdsi_least_squares *problem, size_t row) {
    return row < problem->banded && row >= problem->width ? row + 1 - problem->width : 0;
}

/* Indexed by column, from first_column to the diagonal. */
static double *matrix_row(const mdsi_least_squares *problem, size_t row) {
    if (row < problem->banded) {
        return problem->matrix + (row + 1) * (problem->width - 1);
    }
    return problem->matrix + problem->banded * problem->width +
           (row - problem->banded) * problem->size;
}

mds_status mdsi_least_squares_start(mdsi_least_squares *problem, size_t size, size_t width,
                                    size_t sides, bool cyclic, mds_error *error) {
    const size_t full = !cyclic ? 0 : width - 1 < size ? width - 1 : size;
    const size_t entries = (size - full) * width + full * size;
    if (!MDSI_RESERVE(problem->matrix, problem->capacity, entries + size * sides + 1)) {
        return mdsi_no_memory(error);
    }
    problem->size = size;
    problem->width = width;
    problem->sides = sides;
    problem->banded = size - full;
    problem->values = problem->matrix + entries;
    memset(problem->matrix, 0, (entries + size * sides) * sizeof(double));
    return MDS_OK;
}

static void add_wrapped(mdsi_least_squares *problem, size_t first, const double *row, size_t count,
                        const double *wanted, double weight) {
    for (size_t i = 0, unknown = first % problem->size; i < count; i++) {
        double *entries = matrix_row(problem, unknown);
        for (size_t j = 0, column = first % problem->size; j < count; j++) {
            if (column <= unknown) {
                entries[column] += weight * row[i] * row[j];
            }
            column = column + 1 < problem->size ? column + 1 : 0;
        }
        for (size_t side = 0; side < problem->sides; side++) {
            problem->values[unknown * problem->sides + side] += weight * row[i] * wanted[side];
        }
        unknown = unknown + 1 < problem->size ? unknown + 1 : 0;
    }
}

void mdsi_least_squares_add(mdsi_least_squares *problem, size_t first, const double *row,
                            size_t count, const double *wanted, double weight) {
    if (first + count > problem->size) {
        add_wrapped(problem, first, row, count, wanted, weight);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        if (row[i] == 0) {
            continue;
        }
        const double factor = weight * row[i];
        double *entries = matrix_row(problem, first + i) + first;
        for (size_t j = 0; j <= i; j++) {
            entries[j] += factor * row[j];
        }
        for (size_t side = 0; side < problem->sides; side++) {
            problem->values[(first + i) * problem->sides + side] += factor * wanted[side];
        }
    }
}

void mdsi_least_squares_add_products(mdsi_least_squares *problem, const size_t *unknowns,
                                     size_t count, const double *products, const double *wanted) {
    for (size_t i = 0; i < count; i++) {
        const size_t row = unknowns[i];
        double *entries = matrix_row(problem, row);
        for (size_t j = 0; j < i; j++, products++) {
            if (unknowns[j] < row) {
                entries[unknowns[j]] += *products;
            } else {
                matrix_row(problem, unknowns[j])[row] += (unknowns[j] == row ? 2 : 1) * *products;
            }
        }
        entries[row] += *products++;
        problem->values[row] += wanted[i];
    }
}

void mdsi_least_squares_hold(mdsi_least_squares *problem, size_t unknown, double weight) {
    matrix_row(problem, unknown)[unknown] += weight;
}

/* Turns one row into that of L D L', with 1 / D on the diagonal, and substitutes forwards. */
static void factor_row(mdsi_least_squares *problem, size_t row, double damping) {
    double *entries = matrix_row(problem, row);
    size_t first = first_column(problem, row);
    while (first < row && entries[first] == 0) {
        first++;
    }
    for (size_t column = first; column < row; column++) {
        const double *above = matrix_row(problem, column);
        const size_t start = first_column(problem, column);
        double sum = entries[column];
        for (size_t k = start > first ? start : first; k < column; k++) {
            sum -= entries[k] * above[k];
        }
        entries[column] = sum;
    }
    double pivot = entries[row] * (1 + damping);
    for (size_t column = first; column < row; column++) {
        const double factor = entries[column] * matrix_row(problem, column)[column];
        pivot -= factor * entries[column];
        entries[column] = factor;
    }
    for (size_t side = 0; side < problem->sides; side++) {
        double *values = problem->values + side;
        double sum = values[row * problem->sides];
        for (size_t column = first; column < row; column++) {
            sum -= entries[column] * values[column * problem->sides];
        }
        values[row * problem->sides] = sum;
    }
    entries[row] = pivot > LOST_PIVOT * entries[row] ? 1 / pivot : 0;
}

double mdsi_least_squares_solve(mdsi_least_squares *problem, double damping) {
    double gain = 0;
    const size_t sides = problem->sides;
    for (size_t row = 0; row < problem->size; row++) {
        factor_row(problem, row, damping);
    }
    for (size_t row = 0; row < problem->size; row++) {
        for (size_t side = 0; side < sides; side++) {
            const double value = problem->values[row * sides + side];
            problem->values[row * sides + side] *= matrix_row(problem, row)[row];
            gain += value * problem->values[row * sides + side];
        }
    }
    for (size_t row = problem->size; row-- > 0;) {
        const double *entries = matrix_row(problem, row);
        for (size_t side = 0; side < sides; side++) {
            const double value = problem->values[row * sides + side];
            for (size_t column = first_column(problem, row); column < row; column++) {
                problem->values[column * sides + side] -= entries[column] * value;
            }
        }
    }
    return gain;
}

void mdsi_least_squares_free(mdsi_least_squares *problem) {
    free(problem->matrix);
    *problem = (mdsi_least_squares){0};
}
