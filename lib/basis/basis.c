/* Making a basis, and reading values, derivatives and integrals from its extraction matrices. */
#include "lib/basis/basis.h"

#include "lib/base/error.h"
#include "lib/base/memory.h"
#include "lib/space/connections.h"
#include "lib/space/extraction.h"
#include <stdlib.h>
#include <string.h>

/* A gibibyte. */
#define MAX_NUMBERS ((size_t)1 << 27U)

void mdsi_basis_differences(mds_basis *basis, size_t piece, int top) {
    const int degree = basis->space->degrees[piece];
    double *row = basis->numbers + basis->offsets[piece] + (ptrdiff_t)top * (degree + 1);
    for (int i = top; i <= degree; i++, row += degree + 1) {
        for (int h = 0; h <= degree - top; h++) {
            row[h] = (i == top ? 1 : row[h]) - (i < degree ? row[degree + 1 + h] : 0);
        }
    }
}

static mds_status allocate(mds_basis *basis, const mds_space *space, mds_error *error) {
    const mdsi_layout layout = mdsi_space_layout(space);
    MDSI_CHECK(mdsi_space_make(&layout, &basis->space, error));
    basis->offsets = mdsi_allocate(space->piece_count, sizeof *basis->offsets);
    if (!basis->offsets) {
        return mdsi_no_memory(error);
    }
    size_t total = 0;
    size_t piece = 0;
    do {
        const size_t order = (size_t)space->degrees[piece] + 1;
        basis->offsets[piece] = total;
        total += order * order;
        if (total > MAX_NUMBERS) {
            return mdsi_fail(error, MDS_ERROR_LIMIT,
                             "the basis of these %zu pieces is past the limit of 1 GiB",
                             space->piece_count);
        }
    } while (++piece < space->piece_count);
    basis->numbers = calloc(total, sizeof *basis->numbers);
    return basis->numbers ? MDS_OK : mdsi_no_memory(error);
}

static mds_status build(mds_basis *basis, const mds_space *space, mds_method method,
                        mds_error *error) {
    if ((method == MDS_METHOD_INTEGRAL || method == MDS_METHOD_COX_DE_BOOR) &&
        mdsi_space_is_geometric(space)) {
        return mdsi_fail(error, MDS_ERROR_UNSUPPORTED,
                         "the %s recurrence takes no connection matrices; use joining or "
                         "transition functions",
                         method == MDS_METHOD_INTEGRAL ? "integral" : "Cox-de Boor");
    }
    MDSI_CHECK(allocate(basis, space, error));
    switch (method) {
    case MDS_METHOD_JOINING:
        return mdsi_extraction_matrices(space, 0, (ptrdiff_t)space->piece_count, basis->numbers,
                                        error);
    case MDS_METHOD_TRANSITION:
        return mdsi_basis_by_transitions(basis, error);
    case MDS_METHOD_INTEGRAL:
        mdsi_basis_by_integrals(basis);
        return MDS_OK;
    case MDS_METHOD_COX_DE_BOOR:
        return mdsi_basis_by_cox_de_boor(basis, error);
    }
    return mdsi_fail(error, MDS_ERROR_ARGUMENT, "there is no method %d", (int)method);
}

static mds_status create(const mds_space *space, mds_method method, int drop, mds_basis **result,
                         mds_error *error) {
    *result = calloc(1, sizeof **result);
    if (!*result) {
        return mdsi_no_memory(error);
    }
    (*result)->drop = drop;
    const mds_status status = build(*result, space, method, error);
    if (status != MDS_OK) {
        mds_basis_free(*result);
        *result = NULL;
    }
    return status;
}

mds_status mds_basis_create(const mds_space *space, mds_method method, mds_basis **result,
                            mds_error *error) {
    return create(space, method, 0, result, error);
}

mds_status mds_basis_create_level(const mds_space *space, int level, mds_basis **result,
                                  mds_error *error) {
    *result = NULL;
    if (level < 0 || level > space->max_degree) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "there is no level %d; they run from 0 to the highest degree, %d", level,
                         space->max_degree);
    }
    return create(space, MDS_METHOD_INTEGRAL, space->max_degree - level, result, error);
}

void mds_basis_free(mds_basis *basis) {
    if (basis) {
        mds_space_free(basis->space);
        free(basis->offsets);
        free(basis->numbers);
        free(basis);
    }
}

const mds_space *mds_basis_space(const mds_basis *basis) {
    return basis->space;
}

const double *mds_basis_extraction(const mds_basis *basis, size_t piece, size_t *first,
                                   size_t *count) {
    const mds_space *space = basis->space;
    *first = *count = 0;
    if (piece >= space->piece_count) {
        return NULL;
    }
    if (space->degrees[piece] >= basis->drop) {
        *first = (space->firsts[piece] + (size_t)basis->drop) % space->dimension;
        *count = (size_t)(space->degrees[piece] - basis->drop) + 1;
    }
    return basis->numbers + basis->offsets[piece];
}

/* Uses up the `count` Bernstein coefficients. */
static double derivative_at(double *row, size_t count, size_t order, double u, double width) {
    if (order >= count) {
        return 0;
    }
    for (size_t step = 1; step < count; step++) {
        const double factor = (double)(count - step) / width;
        for (size_t h = 0; h + step < count; h++) {
            row[h] =
                step <= order ? factor * (row[h + 1] - row[h]) : (1 - u) * row[h] + u * row[h + 1];
        }
    }
    return row[0] + 0.0;
}

/* The sum of rows `from` on. A sum near 1 is taken from the other rows, so a constant is exact. */
static void tail_sum(const double *matrix, size_t count, size_t from, double *sum) {
    for (size_t h = 0; h < count; h++) {
        double parts[2] = {0, 0};
        for (size_t i = 0; i < count; i++) {
            parts[i >= from] += matrix[i * count + h];
        }
        sum[h] = parts[1] <= parts[0] ? parts[1] : 1 - parts[0];
    }
}

static mds_status evaluate(const mds_basis *basis, double t, int order, mds_side side,
                           bool transitions, mds_basis_values *result, mds_error *error) {
    result->first = result->count = 0;
    if (order < 0) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "the order of a derivative cannot be %d",
                         order);
    }
    size_t piece = 0;
    double u = 0;
    MDSI_CHECK(mdsi_space_locate(basis->space, t, side == MDS_FROM_LEFT, &piece, &u, error));
    const double *matrix = mds_basis_extraction(basis, piece, &result->first, &result->count);
    const size_t count = result->count;
    for (size_t i = 0; matrix && i < count; i++) {
        double row[MDSI_MAX_ORDER];
        if (transitions) {
            tail_sum(matrix, count, i, row);
        } else {
            memcpy(row, matrix + i * count, count * sizeof *row);
        }
        result->values[i] =
            derivative_at(row, count, (size_t)order, u, mdsi_space_width(basis->space, piece));
    }
    return MDS_OK;
}

mds_status mds_basis_evaluate(const mds_basis *basis, double t, int order, mds_side side,
                              mds_basis_values *result, mds_error *error) {
    return evaluate(basis, t, order, side, false, result, error);
}

mds_status mds_basis_transitions(const mds_basis *basis, double t, int order, mds_side side,
                                 mds_basis_values *result, mds_error *error) {
    if (basis->space->periodic) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "a periodic space has no transition functions");
    }
    return evaluate(basis, t, order, side, true, result, error);
}

void mds_basis_integrals(const mds_basis *basis, double *integrals) {
    const mds_space *space = basis->space;
    memset(integrals, 0, space->dimension * sizeof *integrals);
    for (size_t piece = 0; piece < space->piece_count; piece++) {
        size_t first = 0;
        size_t count = 0;
        const double *matrix = mds_basis_extraction(basis, piece, &first, &count);
        for (size_t i = 0; i < count; i++) {
            double sum = 0;
            for (size_t h = 0; h < count; h++) {
                sum += matrix[i * count + h];
            }
            integrals[(first + i) % space->dimension] +=
                sum * mdsi_space_width(space, piece) / (double)count;
        }
    }
}
