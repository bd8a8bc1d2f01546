#include "lib/space/extraction.h"

#include "lib/base/error.h"
#include "lib/base/memory.h"
#include "lib/space/connections.h"
#include "lib/space/joining.h"
#include "lib/space/window.h"
#include <stdlib.h>
#include <string.h>

/* Long curves go a block of pieces at a time, which bounds the memory that their cuts take. */
enum { BLOCK = 512, LOCAL_NUMBERS = 1024 };

/* The control points of a window, in rows of `stride` numbers and then a weight if there is one. */
typedef struct workspace {
    const mds_space *space;
    size_t stride;
    bool weighted;
    size_t row;
    mdsi_window window;
    ptrdiff_t first; /* the function in row 0 */
    size_t count;    /* of functions */
    double *rows;
    double *cuts; /* for each step its a(1..order) and b(0..order-1), as a stack */
    double *heap;
    size_t heap_capacity;
    double local[LOCAL_NUMBERS];
} workspace;

static void workspace_start(workspace *work, const mds_space *space, size_t stride, bool weighted) {
    work->space = space;
    work->stride = stride;
    work->weighted = weighted;
    work->row = stride + (weighted ? 1 : 0);
    work->heap = NULL;
    work->heap_capacity = 0;
}

static mds_status open_window(workspace *work, ptrdiff_t from, ptrdiff_t to, mds_error *error) {
    const mds_space *space = work->space;
    const mdsi_window window = mdsi_window_around(space, from, to);
    work->window = window;
    work->first = mdsi_window_first(space, window.low);
    work->count = (size_t)(mdsi_window_first(space, window.high) +
                           mdsi_window_continuity(space, window.high) + 1 - work->first);
    const size_t row_numbers = (work->count + (size_t)space->max_degree + 1) * work->row;
    size_t numbers = row_numbers;
    for (ptrdiff_t join = window.low + 1; join < window.high; join++) {
        const size_t continuity = (size_t)mdsi_window_continuity(space, join);
        numbers += continuity * (continuity + 1);
    }
    if (numbers > LOCAL_NUMBERS && !MDSI_RESERVE(work->heap, work->heap_capacity, numbers)) {
        return mdsi_no_memory(error);
    }
    work->rows = numbers > LOCAL_NUMBERS ? work->heap : work->local;
    work->cuts = work->rows + row_numbers;
    return MDS_OK;
}

/* The row of the point that a join's two pieces share while it is C0. */
static double *shared_row(const workspace *work, ptrdiff_t join) {
    const ptrdiff_t index =
        mdsi_window_first(work->space, join) +
        (join > work->window.low ? mdsi_window_continuity(work->space, join) : 0);
    return work->rows + (size_t)(index - work->first) * work->row;
}

static void copy_numbers(double *to, const double *from, size_t count) {
    for (size_t i = 0; i < count; i++) {
        to[i] = from[i];
    }
}

static mds_status push_cuts(workspace *work, mds_error *error) {
    const mds_space *space = work->space;
    double *bottom = work->cuts;
    mdsi_joiner joiner;
    mdsi_cut cut;
    for (ptrdiff_t join = work->window.low + 1; join < work->window.high; join++) {
        const int continuity = mdsi_window_continuity(space, join);
        if (continuity == 0) {
            continue;
        }
        if (join - 1 == work->window.low || mdsi_window_continuity(space, join - 1) == 0) {
            mdsi_joiner_start(&joiner, mdsi_window_degree(space, join - 1),
                              mdsi_window_width(space, join - 1));
        }
        mdsi_joiner_add(&joiner, mdsi_window_degree(space, join), mdsi_window_width(space, join));
        for (size_t order = 1; order <= (size_t)continuity; order++) {
            mdsi_joiner_raise(&joiner, &cut);
            copy_numbers(work->cuts, cut.a + 1, order);
            copy_numbers(work->cuts + order, cut.b, order);
            work->cuts += 2 * order;
        }
    }
    return space->connections ? mdsi_geometric_cuts(space, work->window, bottom, error) : MDS_OK;
}

/* Replaces `right` by b left + a right. A number that the two share stays exactly as it is. */
static void blend(const workspace *work, double b, const double *left, double a, double *right) {
    const size_t stride = work->stride;
    if (work->weighted && left[stride] != right[stride]) {
        b *= left[stride];
        a *= right[stride];
        right[stride] = a + b;
        b /= right[stride];
        a /= right[stride];
    }
    for (size_t i = 0; i < stride; i++) {
        right[i] = left[i] == right[i] ? left[i] : b * left[i] + a * right[i];
    }
}

/* Cuts corners until the last piece still in the rows, which starts at `join`, is a Bézier piece.
 * Returns the row of its first point. */
static const double *detach_piece(workspace *work, ptrdiff_t join) {
    double *shared = shared_row(work, join);
    const size_t row = work->row;
    const size_t degree = (size_t)mdsi_window_degree(work->space, join);
    size_t order = join > work->window.low ? (size_t)mdsi_window_continuity(work->space, join) : 0;
    for (; order > 0; order--) {
        work->cuts -= 2 * order;
        memmove(shared + row, shared, (degree - order + 1) * row * sizeof *shared);
        for (size_t z = order; z > 0; z--) {
            double *point = shared - (order - z) * row;
            blend(work, work->cuts[order + z - 1], point - row, work->cuts[z - 1], point);
        }
    }
    return shared;
}

/* Writes the chain of pieces `from` to `to` - 1 out of the rows, which it uses up. */
static void unroll(workspace *work, size_t from, size_t to, double *points, double *weights) {
    const mds_space *space = work->space;
    for (ptrdiff_t piece = work->window.high - 1; piece >= (ptrdiff_t)from; piece--) {
        const double *rows = detach_piece(work, piece);
        for (size_t i = 0; piece < (ptrdiff_t)to && i <= (size_t)space->degrees[piece]; i++) {
            const size_t index = space->offsets[piece] - space->offsets[from] + i;
            copy_numbers(points + index * work->stride, rows + i * work->row, work->stride);
            if (weights) {
                weights[index] = rows[i * work->row + work->stride];
            }
        }
    }
}

static size_t block_end(const mds_space *space, size_t from) {
    return space->piece_count - from > BLOCK ? from + BLOCK : space->piece_count;
}

static mds_status expand(workspace *work, const double *points, const double *weights,
                         double *bezier_points, double *bezier_weights, mds_error *error) {
    const mds_space *space = work->space;
    const size_t stride = work->stride;
    for (size_t from = 0; from < space->piece_count; from += BLOCK) {
        MDSI_CHECK(open_window(work, (ptrdiff_t)from, (ptrdiff_t)block_end(space, from), error));
        MDSI_CHECK(push_cuts(work, error));
        for (size_t i = 0; i < work->count; i++) {
            const size_t index = mdsi_wrap(work->first + (ptrdiff_t)i, space->dimension);
            copy_numbers(work->rows + i * work->row, points + index * stride, stride);
            if (weights) {
                work->rows[i * work->row + stride] = weights[index];
            }
        }
        const size_t offset = space->offsets[from];
        unroll(work, from, block_end(space, from), bezier_points + offset * stride,
               weights ? bezier_weights + offset : NULL);
    }
    if (space->periodic) {
        const size_t last = space->offsets[space->piece_count];
        copy_numbers(bezier_points + last * stride, bezier_points, stride);
        if (weights) {
            bezier_weights[last] = bezier_weights[0];
        }
    }
    return MDS_OK;
}

mds_status mdsi_expand(const mds_space *space, size_t stride, const double *points,
                       const double *weights, double *bezier_points, double *bezier_weights,
                       mds_error *error) {
    workspace work;
    workspace_start(&work, space, stride, weights != NULL);
    const mds_status status = expand(&work, points, weights, bezier_points, bezier_weights, error);
    free(work.heap);
    return status;
}

static size_t matrix_size(const mds_space *space, ptrdiff_t piece) {
    const size_t order = (size_t)mdsi_window_degree(space, piece) + 1;
    return order * order;
}

/* Functions that are `stride` apart never meet on a piece, so they can share a coordinate. */
static mds_status extract(workspace *work, ptrdiff_t from, ptrdiff_t to, double *end,
                          mds_error *error) {
    const size_t stride = work->stride;
    MDSI_CHECK(open_window(work, from, to, error));
    MDSI_CHECK(push_cuts(work, error));
    memset(work->rows, 0, work->count * stride * sizeof *work->rows);
    for (size_t i = 0; i < work->count; i++) {
        work->rows[i * stride + i % stride] = 1;
    }
    for (ptrdiff_t piece = work->window.high - 1; piece >= from; piece--) {
        const double *rows = detach_piece(work, piece);
        if (piece >= to) {
            continue;
        }
        const size_t order = (size_t)mdsi_window_degree(work->space, piece) + 1;
        const size_t first = (size_t)(mdsi_window_first(work->space, piece) - work->first);
        end -= order * order;
        for (size_t i = 0; i < order; i++) {
            const double *column = rows + (first + i) % stride;
            for (size_t h = 0; h < order; h++) {
                end[i * order + h] = column[h * stride];
            }
        }
    }
    return MDS_OK;
}

mds_status mdsi_extraction_matrices(const mds_space *space, ptrdiff_t from, ptrdiff_t to,
                                    double *matrices, mds_error *error) {
    workspace work;
    workspace_start(&work, space, (size_t)space->max_degree + 1, false);
    mds_status status = MDS_OK;
    for (ptrdiff_t start = from; status == MDS_OK && start < to; start += BLOCK) {
        const ptrdiff_t end = to - start > BLOCK ? start + BLOCK : to;
        for (ptrdiff_t piece = start; piece < end; piece++) {
            matrices += matrix_size(space, piece);
        }
        status = extract(&work, start, end, matrices, error);
    }
    free(work.heap);
    return status;
}

mds_status mdsi_extraction_matrix(const mds_space *space, size_t piece, double *matrix,
                                  mds_error *error) {
    return mdsi_extraction_matrices(space, (ptrdiff_t)piece, (ptrdiff_t)piece + 1, matrix, error);
}

mds_status mdsi_check_basis(const mds_space *space, mds_error *error) {
    workspace work;
    workspace_start(&work, space, 0, false);
    mds_status status = MDS_OK;
    for (size_t from = 0; status == MDS_OK && from < space->piece_count; from += BLOCK) {
        status = open_window(&work, (ptrdiff_t)from, (ptrdiff_t)block_end(space, from), error);
        status = status == MDS_OK ? push_cuts(&work, error) : status;
    }
    free(work.heap);
    return status;
}

/* Appends a piece's Bézier points to the rows, in homogeneous form, and undoes its join's cuts. */
static void attach_piece(workspace *work, mdsi_joiner *joiner, ptrdiff_t piece,
                         const double *points, const double *weights) {
    const mds_space *space = work->space;
    const int degree = mdsi_window_degree(space, piece);
    const size_t offset = space->offsets[mdsi_wrap(piece, space->piece_count)];
    const size_t row = work->row;
    double *shared = shared_row(work, piece);
    for (size_t i = 0; i <= (size_t)degree; i++) {
        const double weight = weights ? weights[offset + i] : 1;
        for (size_t axis = 0; axis < row; axis++) {
            shared[i * row + axis] =
                axis < work->stride ? points[(offset + i) * work->stride + axis] * weight : weight;
        }
    }
    const int continuity = piece > work->window.low ? mdsi_window_continuity(space, piece) : 0;
    if (continuity == 0) {
        mdsi_joiner_start(joiner, degree, mdsi_window_width(space, piece));
        return;
    }
    mdsi_joiner_add(joiner, degree, mdsi_window_width(space, piece));
    for (size_t order = 1; order <= (size_t)continuity; order++) {
        mdsi_cut cut;
        mdsi_joiner_raise(joiner, &cut);
        double *residual = work->rows + (work->count + (size_t)space->max_degree) * row;
        mdsi_cut_undo(&cut, shared - order * row, row, residual);
        memmove(shared + row, shared + 2 * row, ((size_t)degree - order) * row * sizeof *shared);
    }
}

static mds_status contract(workspace *work, const double *bezier_points,
                           const double *bezier_weights, double *points, double *weights,
                           mds_error *error) {
    const mds_space *space = work->space;
    const size_t stride = work->stride;
    mdsi_joiner joiner;
    for (size_t from = 0; from < space->piece_count; from += BLOCK) {
        const size_t to = block_end(space, from);
        MDSI_CHECK(open_window(work, (ptrdiff_t)from, (ptrdiff_t)to, error));
        memset(work->rows, 0, work->count * work->row * sizeof *work->rows);
        for (ptrdiff_t piece = work->window.low; piece < work->window.high; piece++) {
            attach_piece(work, &joiner, piece, bezier_points, bezier_weights);
        }
        for (size_t i = space->firsts[from]; i <= space->firsts[to] && i < space->dimension; i++) {
            const double *row = work->rows + (size_t)((ptrdiff_t)i - work->first) * work->row;
            for (size_t axis = 0; axis < stride; axis++) {
                points[i * stride + axis] = bezier_weights ? row[axis] / row[stride] : row[axis];
            }
            if (bezier_weights) {
                weights[i] = row[stride];
            }
        }
    }
    return MDS_OK;
}

/* A Bézier point that neither of its piece's joins reaches is a control point as it stands. */
static void copy_untouched(const mds_space *space, size_t stride, const double *bezier_points,
                           double *points) {
    for (size_t piece = 0; piece < space->piece_count; piece++) {
        for (int i = space->continuities[piece];
             i <= space->degrees[piece] - space->continuities[piece + 1]; i++) {
            const size_t index = mdsi_wrap((ptrdiff_t)space->firsts[piece] + i, space->dimension);
            copy_numbers(points + index * stride,
                         bezier_points + (space->offsets[piece] + (size_t)i) * stride, stride);
        }
    }
}

mds_status mdsi_contract(const mds_space *space, size_t stride, const double *bezier_points,
                         const double *bezier_weights, double *points, double *weights,
                         mds_error *error) {
    workspace work;
    workspace_start(&work, space, stride, bezier_weights != NULL);
    const mds_status status =
        contract(&work, bezier_points, bezier_weights, points, weights, error);
    free(work.heap);
    if (status == MDS_OK && bezier_weights) {
        copy_untouched(space, stride, bezier_points, points);
    }
    return status;
}
