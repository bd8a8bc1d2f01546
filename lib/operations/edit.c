/* Parts, joins and reversal: operations that keep a curve's pieces and joins as they are. */
#include "lib/base/error.h"
#include "lib/base/memory.h"
#include "lib/base/wide.h"
#include "lib/curve/curve.h"
#include "lib/space/draft.h"
#include <mdspline/operations.h>
#include <mdspline/refine.h>

#include <stdlib.h>

/* What a new curve is made from. */
typedef struct parts {
    mds_space *space;
    mdsi_vec *points;
    double *weights; /* or NULL */
} parts;

static mds_status start_parts(parts *made, mdsi_draft *draft, bool weighted, mds_error *error) {
    MDSI_CHECK(mdsi_draft_finish(draft, &made->space, error));
    made->points = calloc(made->space->dimension, sizeof *made->points);
    made->weights = weighted ? calloc(made->space->dimension, sizeof *made->weights) : NULL;
    return made->points && (made->weights || !weighted) ? MDS_OK : mdsi_no_memory(error);
}

/* Sets `count` points from `at` on, to the curve's points `first`, first + step, and so on. */
static void take_points(parts *made, size_t at, size_t count, const mds_curve *curve,
                        ptrdiff_t first, ptrdiff_t step) {
    for (size_t i = 0; i < count; i++) {
        const size_t index = mdsi_wrap(first + step * (ptrdiff_t)i, curve->space.dimension);
        made->points[at + i] = mdsi_curve_control_point(curve, index);
        if (made->weights) {
            made->weights[at + i] = curve->weights ? curve->weights[index] : 1;
        }
    }
}

/* Frees the parts, having made the curve if `status` is MDS_OK. */
static mds_status finish_parts(parts *made, mds_status status, int dimension, bool closed,
                               mds_curve **result, mds_error *error) {
    if (status == MDS_OK) {
        const mdsi_layout layout = mdsi_space_layout(made->space);
        status = mdsi_curve_from_vectors(&layout, dimension, made->points, made->weights, closed,
                                         result, error);
    }
    mds_space_free(made->space);
    free(made->points);
    free(made->weights);
    return status;
}

/* A window's pieces and points as an open curve, which differs only where a cut-off function is. */
static mds_status clamp(const mds_curve *curve, mdsi_window window, mds_curve **result,
                        mds_error *error) {
    const mds_space *space = &curve->space;
    mdsi_draft draft = {.start = mdsi_window_break(space, window.low)};
    mdsi_draft_copy(&draft, space, window.low, window.high, 0);
    parts made = {0};
    const mds_status status = start_parts(&made, &draft, curve->weights != NULL, error);
    if (status == MDS_OK) {
        take_points(&made, 0, made.space->dimension, curve, mdsi_window_first(space, window.low),
                    1);
    }
    return finish_parts(&made, status, curve->dimension, false, result, error);
}

/* Inserts knots at t until it is a C0 join or an end, and gives its break-point. */
static mds_status sever(mds_curve **curve, double t, ptrdiff_t *break_index, mds_error *error) {
    for (;;) {
        const mds_space *space = &(*curve)->space;
        size_t index = mds_space_find_piece(space, t);
        index += t == space->breaks[index + 1] ? 1 : 0;
        if (t == space->breaks[index] && space->continuities[index] == 0) {
            *break_index = (ptrdiff_t)index;
            return MDS_OK;
        }
        mds_curve *finer = NULL;
        MDSI_CHECK(mds_curve_insert_knot(*curve, t, &finer, error));
        mds_curve_free(*curve);
        *curve = finer;
    }
}

/* The pieces that [from, to] touches, where `from` lies in the domain. */
static mdsi_window touched(const mds_space *space, double from, double to) {
    mdsi_window pieces = {(ptrdiff_t)mds_space_find_piece(space, from), 0};
    for (pieces.high = pieces.low + 1; mdsi_window_break(space, pieces.high) < to;) {
        pieces.high++;
    }
    return pieces;
}

static mds_status cut_out(const mds_curve *curve, double from, double to, mds_curve **work,
                          mds_curve **result, mds_error *error) {
    mdsi_window pieces = touched(&curve->space, from, to);
    MDSI_CHECK(
        clamp(curve, mdsi_window_around(&curve->space, pieces.low, pieces.high), work, error));
    MDSI_CHECK(sever(work, from, &pieces.low, error));
    MDSI_CHECK(sever(work, to, &pieces.high, error));
    return clamp(*work, pieces, result, error);
}

/* Moves one end of an open-space curve by no more than rounding. An end's control point is its
 * Bézier point, so the Bézier form stays true to rounding too. */
static void pin(mds_curve *curve, bool end, mdsi_vec point) {
    const size_t stride = (size_t)curve->dimension;
    mdsi_store(curve->points + (end ? curve->space.dimension - 1 : 0) * stride, curve->dimension,
               point);
    mdsi_store(curve->bezier_points + (end ? mdsi_curve_bezier_count(curve) - 1 : 0) * stride,
               curve->dimension, point);
}

mds_status mds_curve_part(const mds_curve *curve, double from, double to, mds_curve **result,
                          mds_error *error) {
    *result = NULL;
    const mds_space *space = &curve->space;
    const double first = space->breaks[0];
    const double last = space->breaks[space->piece_count];
    const double limit = space->periodic && from > first ? from + (last - first) : last;
    if (!(from >= first && from < last && from < to && to <= limit)) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "[%.15g, %.15g] is not a part of the curve's domain, [%.15g, %.15g]", from,
                         to, first, last);
    }
    mds_curve *work = NULL;
    const mds_status status = cut_out(curve, from, to, &work, result, error);
    mds_curve_free(work);
    if (status == MDS_OK && curve->closed && to == limit && (space->periodic || from == first)) {
        pin(*result, true, mdsi_curve_start(*result));
        (*result)->closed = true;
    }
    return status;
}

mds_status mds_curve_split(const mds_curve *curve, double t, mds_curve **left, mds_curve **right,
                           mds_error *error) {
    *left = *right = NULL;
    const double first = curve->space.breaks[0];
    const double last = curve->space.breaks[curve->space.piece_count];
    if (!(t > first && t < last)) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "%.15g is not inside the curve's domain, %.15g to %.15g", t, first, last);
    }
    MDSI_CHECK(mds_curve_part(curve, first, t, left, error));
    const mds_status status = mds_curve_part(curve, t, last, right, error);
    if (status != MDS_OK) {
        mds_curve_free(*left);
        *left = NULL;
        return status;
    }
    pin(*right, false, mdsi_curve_end(*left));
    if (curve->closed) {
        pin(*right, true, mdsi_curve_start(*left));
    }
    return MDS_OK;
}

static mds_status join_open(const mds_curve *first, const mds_curve *second, mds_curve **result,
                            mds_error *error) {
    const mds_space *head = &first->space;
    const mds_space *tail = &second->space;
    mdsi_draft draft = {.start = head->breaks[0]};
    mdsi_draft_copy(&draft, head, 0, (ptrdiff_t)head->piece_count, 0);
    mdsi_draft_copy(&draft, tail, 0, (ptrdiff_t)tail->piece_count,
                    head->breaks[head->piece_count] - tail->breaks[0]);
    parts made = {0};
    const mds_status status = start_parts(&made, &draft, first->weights || second->weights, error);
    if (status == MDS_OK) {
        take_points(&made, 0, head->dimension, first, 0, 1);
        take_points(&made, head->dimension, tail->dimension - 1, second, 1, 1);
        for (size_t i = head->dimension; made.weights && i < made.space->dimension; i++) {
            made.weights[i] *=
                made.weights[head->dimension - 1] / (second->weights ? second->weights[0] : 1);
        }
    }
    return finish_parts(&made, status,
                        first->dimension > second->dimension ? first->dimension : second->dimension,
                        mdsi_equal(mdsi_curve_start(first), mdsi_curve_end(second)), result, error);
}

mds_status mds_curve_join(const mds_curve *first, const mds_curve *second, double gap,
                          mds_curve **result, mds_error *error) {
    *result = NULL;
    const double distance = mdsi_distance(mdsi_curve_end(first), mdsi_curve_start(second));
    if (!(distance <= gap)) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "the second curve starts %g from the end of the first; the gap may be %g",
                         distance, gap);
    }
    const mds_curve *curves[2] = {first, second};
    mds_curve *opened[2] = {NULL, NULL};
    mds_status status = MDS_OK;
    for (int i = 0; i < 2 && status == MDS_OK; i++) {
        const mds_space *space = &curves[i]->space;
        if (space->periodic) {
            status = mds_curve_part(curves[i], space->breaks[0], space->breaks[space->piece_count],
                                    &opened[i], error);
            curves[i] = opened[i];
        }
    }
    status = status == MDS_OK ? join_open(curves[0], curves[1], result, error) : status;
    mds_curve_free(opened[0]);
    mds_curve_free(opened[1]);
    return status;
}

/* Run backwards, a join has the inverse matrix, and odd derivatives change sign. */
static void reverse_matrix(const double *matrix, int size, double *reversed) {
    for (int column = 0; column < size; column++) {
        mdsi_wide inverse[MDSI_MAX_ORDER];
        for (int row = column; row < size; row++) {
            mdsi_wide sum = mdsi_wide_of(row == column ? 1 : 0);
            for (int i = column; i < row; i++) {
                sum = mdsi_wide_sub(sum, mdsi_wide_scale(inverse[i], matrix[row * size + i]));
            }
            inverse[row] = mdsi_wide_div(sum, mdsi_wide_of(matrix[row * size + row]));
            reversed[row * size + column] = 0.0 + inverse[row].high * ((row + column) % 2 ? -1 : 1);
        }
    }
}

static void draft_reversed(const mds_space *space, double *matrices, mdsi_draft *draft) {
    const double first = space->breaks[0];
    const mdsi_wide sum = mdsi_wide_sum(first, space->breaks[space->piece_count]);
    *draft = (mdsi_draft){.start = first, .periodic = space->periodic};
    for (size_t piece = space->piece_count; piece-- > 0;) {
        const int size = space->continuities[piece] + 1;
        const double *matrix = mds_space_connection(space, piece);
        const double end = piece ? mdsi_wide_sub(sum, mdsi_wide_of(space->breaks[piece])).high
                                 : space->breaks[space->piece_count];
        mdsi_draft_add(draft, (mdsi_draft_piece){end, space->degrees[piece], size - 1,
                                                 matrix ? matrices : NULL});
        if (matrix) {
            reverse_matrix(matrix, size, matrices);
            matrices += (ptrdiff_t)size * size;
        }
    }
}

mds_status mds_curve_reverse(const mds_curve *curve, mds_curve **result, mds_error *error) {
    *result = NULL;
    const mds_space *space = &curve->space;
    size_t numbers = 1;
    for (size_t join = 0; join < space->piece_count; join++) {
        const size_t size = (size_t)space->continuities[join] + 1;
        numbers += mds_space_connection(space, join) ? size * size : 0;
    }
    double *matrices = calloc(numbers, sizeof *matrices);
    if (!matrices) {
        return mdsi_no_memory(error);
    }
    mdsi_draft draft;
    draft_reversed(space, matrices, &draft);
    parts made = {0};
    const mds_status status = start_parts(&made, &draft, curve->weights != NULL, error);
    free(matrices);
    if (status == MDS_OK) {
        const size_t last = space->firsts[space->piece_count] + (size_t)space->continuities[0];
        take_points(&made, 0, space->dimension, curve, (ptrdiff_t)last, -1);
    }
    return finish_parts(&made, status, curve->dimension, curve->closed, result, error);
}
