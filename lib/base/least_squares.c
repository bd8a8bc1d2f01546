#include "lib/base/least_squares.h"

#include "lib/base/memory.h"
#include <stdlib.h>
#include <string.h>

/* A pivot that cancellation has brought this far below its entry holds only rounding. */
#define LOST_PIVOT 1e-13

static size_t first_column(const mdsi_band *band, size_t row) {
    return row < band->banded && row >= band->width ? row + 1 - band->width : 0;
}

/* Indexed by column, from first_column to the diagonal. */
static double *matrix_row(const mdsi_band *band, size_t row) {
    if (row < band->banded) {
        return band->matrix + (row + 1) * (band->width - 1);
    }
    return band->matrix + band->banded * band->width + (row - band->banded) * band->size;
}

mds_status mdsi_band_start(mdsi_band *band, size_t size, size_t width, size_t sides, bool cyclic,
                           mds_error *error) {
    const size_t full = !cyclic ? 0 : width - 1 < size ? width - 1 : size;
    const size_t entries = (size - full) * width + full * size;
    if (!MDSI_RESERVE(band->matrix, band->capacity, entries + size * sides + 1)) {
        return mdsi_no_memory(error);
    }
    band->size = size;
    band->width = width;
    band->sides = sides;
    band->banded = size - full;
    band->values = band->matrix + entries;
    memset(band->matrix, 0, (entries + size * sides) * sizeof(double));
    return MDS_OK;
}

static void add_wrapped(mdsi_band *band, size_t first, const double *row, size_t count,
                        const double *wanted, double weight) {
    for (size_t i = 0, unknown = first % band->size; i < count; i++) {
        double *entries = matrix_row(band, unknown);
        for (size_t j = 0, column = first % band->size; j < count; j++) {
            if (column <= unknown) {
                entries[column] += weight * row[i] * row[j];
            }
            column = column + 1 < band->size ? column + 1 : 0;
        }
        for (size_t side = 0; side < band->sides; side++) {
            band->values[unknown * band->sides + side] += weight * row[i] * wanted[side];
        }
        unknown = unknown + 1 < band->size ? unknown + 1 : 0;
    }
}

void mdsi_band_add(mdsi_band *band, size_t first, const double *row, size_t count,
                   const double *wanted, double weight) {
    if (first + count > band->size) {
        add_wrapped(band, first, row, count, wanted, weight);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        if (row[i] == 0) {
            continue;
        }
        const double factor = weight * row[i];
        double *entries = matrix_row(band, first + i) + first;
        for (size_t j = 0; j <= i; j++) {
            entries[j] += factor * row[j];
        }
        for (size_t side = 0; side < band->sides; side++) {
            band->values[(first + i) * band->sides + side] += factor * wanted[side];
        }
    }
}

void mdsi_band_add_products(mdsi_band *band, const size_t *unknowns, size_t count,
                            const double *products, const double *wanted) {
    for (size_t i = 0; i < count; i++) {
        const size_t row = unknowns[i];
        double *entries = matrix_row(band, row);
        for (size_t j = 0; j < i; j++, products++) {
            if (unknowns[j] < row) {
                entries[unknowns[j]] += *products;
            } else {
                matrix_row(band, unknowns[j])[row] += (unknowns[j] == row ? 2 : 1) * *products;
            }
        }
        entries[row] += *products++;
        band->values[row] += wanted[i];
    }
}

void mdsi_band_hold(mdsi_band *band, size_t unknown, double weight) {
    matrix_row(band, unknown)[unknown] += weight;
}

/* Turns one row into that of L D L', with 1 / D on the diagonal, and substitutes forwards. */
static void factor_row(mdsi_band *band, size_t row, double damping) {
    double *entries = matrix_row(band, row);
    size_t first = first_column(band, row);
    while (first < row && entries[first] == 0) {
        first++;
    }
    for (size_t column = first; column < row; column++) {
        const double *above = matrix_row(band, column);
        const size_t start = first_column(band, column);
        double sum = entries[column];
        for (size_t k = start > first ? start : first; k < column; k++) {
            sum -= entries[k] * above[k];
        }
        entries[column] = sum;
    }
    double pivot = entries[row] * (1 + damping);
    for (size_t column = first; column < row; column++) {
        const double factor = entries[column] * matrix_row(band, column)[column];
        pivot -= factor * entries[column];
        entries[column] = factor;
    }
    for (size_t side = 0; side < band->sides; side++) {
        double *values = band->values + side;
        double sum = values[row * band->sides];
        for (size_t column = first; column < row; column++) {
            sum -= entries[column] * values[column * band->sides];
        }
        values[row * band->sides] = sum;
    }
    entries[row] = pivot > LOST_PIVOT * entries[row] ? 1 / pivot : 0;
}

double mdsi_band_solve(mdsi_band *band, double damping) {
    double gain = 0;
    const size_t sides = band->sides;
    for (size_t row = 0; row < band->size; row++) {
        factor_row(band, row, damping);
    }
    for (size_t row = 0; row < band->size; row++) {
        for (size_t side = 0; side < sides; side++) {
            const double value = band->values[row * sides + side];
            band->values[row * sides + side] *= matrix_row(band, row)[row];
            gain += value * band->values[row * sides + side];
        }
    }
    for (size_t row = band->size; row-- > 0;) {
        const double *entries = matrix_row(band, row);
        for (size_t side = 0; side < sides; side++) {
            const double value = band->values[row * sides + side];
            for (size_t column = first_column(band, row); column < row; column++) {
                band->values[column * sides + side] -= entries[column] * value;
            }
        }
    }
    return gain;
}

void mdsi_band_free(mdsi_band *band) {
    free(band->matrix);
    *band = (mdsi_band){0};
}
