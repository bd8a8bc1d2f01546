/* Finds the piece of each parameter and prepares it for a kernel. Sorted parameters meet each piece
 * once and need no memory. When pieces come round again, all are prepared and indexed. */
#include <mdspline/evaluate.h>

#include "lib/base/error.h"
#include "lib/base/memory.h"
#include "lib/curve/curve.h"
#include "lib/curve/kernels.h"
#include <stdlib.h>
#include <string.h>

enum { CELLS_PER_PIECE = 4, FEW_PREPARATIONS = 8, HIGHEST_ORDER = 2 * MDS_MAX_DEGREE };

typedef struct evaluator {
    const mds_curve *curve;
    int order;
    size_t preparations;
    mdsi_prepared current;
    mdsi_term current_terms[MDSI_MAX_ORDER];

    mdsi_prepared *pieces; /* NULL until they are indexed */
    mdsi_term *terms;
    uint32_t *cells; /* by equal cell of the domain: the last piece that starts in an earlier one */
    size_t cell_count;
    double cell_scale;
} evaluator;

static void differentiate(mdsi_bezier *piece, double width) {
    for (int i = 0; i < piece->degree; i++) {
        piece->points[i] =
            mdsi_scale(mdsi_sub(piece->points[i + 1], piece->points[i]), piece->degree / width);
    }
    if (piece->degree > 0) {
        piece->degree--;
    } else {
        piece->points[0] = (mdsi_vec){0, 0, 0};
    }
}

/* Measuring from the first point keeps that point exact, and any coordinate that is constant. A
 * piece that the kernels cannot take is given an empty interval. */
static void prepare(const evaluator *state, size_t index, mdsi_term *terms, mdsi_prepared *result) {
    const mds_space *space = &state->curve->space;
    const double width = mdsi_space_width(space, index);
    mdsi_bezier piece;
    mdsi_curve_piece(state->curve, index, &piece);
    if ((piece.rational && state->order > 0) || isinf(1 / width)) {
        *result = (mdsi_prepared){0};
        return;
    }
    for (int i = 0; i < state->order; i++) {
        differentiate(&piece, width);
    }
    const mdsi_vec origin = piece.points[0];
    *result = (mdsi_prepared){.start = space->breaks[index],
                              .end = space->breaks[index + 1],
                              .inverse_width = 1 / width,
                              .origin = {origin.x, origin.y, origin.z, 0},
                              .terms = terms,
                              .degree = piece.degree,
                              .rational = piece.rational};
    double binomial = 1;
    for (int i = 0; i <= piece.degree; i++) {
        const double factor = binomial * piece.weights[i];
        const mdsi_vec offset = mdsi_scale(mdsi_sub(piece.points[i], origin), factor);
        terms[i] = (mdsi_term){{offset.x, offset.y, offset.z, factor}};
        binomial = binomial * (piece.degree - i) / (i + 1);
    }
}

/* Never decreases with t, however it rounds, which is all that the index relies on. */
static size_t cell_of(const evaluator *state, double t) {
    const double place = (t - state->curve->space.breaks[0]) * state->cell_scale;
    return (size_t)(ptrdiff_t)mdsi_min(place, (double)(ptrdiff_t)state->cell_count - 1);
}

static mds_status index_pieces(evaluator *state, mds_error *error) {
    const mds_space *space = &state->curve->space;
    const size_t count = space->piece_count;
    state->cell_count = CELLS_PER_PIECE * count;
    state->cell_scale = (double)state->cell_count / (space->breaks[count] - space->breaks[0]);
    state->pieces = mdsi_allocate(count, sizeof *state->pieces);
    state->terms = mdsi_allocate(space->offsets[count] + count, sizeof *state->terms);
    state->cells = mdsi_allocate(state->cell_count + 1, sizeof *state->cells);
    if (!state->pieces || !state->terms || !state->cells) {
        return mdsi_no_memory(error);
    }
    size_t cell = 0;
    for (size_t i = 0; i < count; i++) {
        prepare(state, i, state->terms + space->offsets[i] + i, &state->pieces[i]);
        const size_t last =
            i + 1 < count ? cell_of(state, space->breaks[i + 1]) : state->cell_count;
        while (cell <= last) {
            state->cells[cell++] = (uint32_t)i;
        }
    }
    return MDS_OK;
}

/* The last of `count` pieces from `first` that starts at or before t. */
static size_t search(const double *breaks, size_t first, size_t count, double t) {
    do {
        const size_t half = count / 2;
        first += breaks[first + half] <= t ? half : 0;
        count -= half;
    } while (count > 1);
    return first;
}

static const mdsi_prepared *piece_at(evaluator *state, double t) {
    const mds_space *space = &state->curve->space;
    if (state->pieces) {
        const uint32_t *cell = state->cells + cell_of(state, t);
        return &state->pieces[search(space->breaks, cell[0], cell[1] - cell[0] + 1, t)];
    }
    state->preparations++;
    prepare(state, search(space->breaks, 0, space->piece_count, t), state->current_terms,
            &state->current);
    return &state->current;
}

/* The curve's end, parameters outside it, and the derivatives of rational pieces. */
static mds_status evaluate_one(const evaluator *state, double t, double *vector, mds_error *error) {
    const size_t dimension = (size_t)state->curve->dimension;
    double vectors[3 * (HIGHEST_ORDER + 1)];
    MDSI_CHECK(
        mds_curve_derivatives(state->curve, t, state->order, MDS_FROM_RIGHT, vectors, error));
    memcpy(vector, vectors + (size_t)state->order * dimension, dimension * sizeof *vector);
    return MDS_OK;
}

static mds_status evaluate_all(evaluator *state, mdsi_kernel *kernel, size_t count,
                               const double *parameters, double *vectors, mds_error *error) {
    const mds_space *space = &state->curve->space;
    const size_t dimension = (size_t)state->curve->dimension;
    for (size_t i = 0; i < count;) {
        if (!state->pieces && state->preparations > space->piece_count + FEW_PREPARATIONS) {
            MDSI_CHECK(index_pieces(state, error));
        }
        const double t = parameters[i];
        double *vector = vectors + i * dimension;
        const bool inside = t >= space->breaks[0] && t < space->breaks[space->piece_count];
        const size_t done =
            inside ? kernel(piece_at(state, t), dimension, count - i, parameters + i, vector) : 0;
        if (done == 0) {
            MDSI_CHECK(evaluate_one(state, t, vector, error));
        }
        i += done + (done == 0);
    }
    return MDS_OK;
}

mds_status mdsi_evaluate_with(mdsi_kernel *kernel, const mds_curve *curve, size_t count,
                              const double *parameters, int order, double *vectors,
                              mds_error *error) {
    if (order < 0 || order > HIGHEST_ORDER) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "the order of a derivative must be from 0 to %d, not %d", HIGHEST_ORDER,
                         order);
    }
    evaluator state = {.curve = curve, .order = order};
    const mds_status status = evaluate_all(&state, kernel, count, parameters, vectors, error);
    free(state.pieces);
    free(state.terms);
    free(state.cells);
    return status;
}

mds_status mds_curve_evaluate_many(const mds_curve *curve, size_t count, const double *parameters,
                                   int order, double *vectors, mds_error *error) {
    return mdsi_evaluate_with(mdsi_best_kernel(), curve, count, parameters, order, vectors, error);
}
