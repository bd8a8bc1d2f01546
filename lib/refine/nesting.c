/* The corner cut of section 5 of the paper, N(i) = alpha(i) M(i) + beta(i+1) M(i+1) for coarse
 * functions N and fine ones M. Where N(i) starts only M(i) counts, and where it ends only M(i+1),
 * so alpha and beta are ratios of outermost Bernstein coefficients, which joining gives to full
 * relative accuracy. */
#include "lib/refine/nesting.h"

#include "lib/base/error.h"
#include "lib/base/memory.h"
#include "lib/space/draft.h"
#include "lib/space/extraction.h"
#include "lib/space/joining.h"
#include <stdlib.h>

/* A function is coefficient * (distance / width)^power at one end of its support, to first order.
 */
typedef struct tail {
    double coefficient;
    double width;
    int power;
} tail;

typedef struct tails {
    tail starts[MDSI_MAX_ORDER + 1];
    tail ends[MDSI_MAX_ORDER + 1];
} tails;

/* Control points, with weights that are 1 if the curve has none. */
typedef struct polygon {
    mdsi_vec *points;
    double *weights;
} polygon;

static tail tail_on(const mds_space *space, ptrdiff_t piece, const double *matrix, int row,
                    bool start) {
    const int degree = mdsi_window_degree(space, piece);
    double coefficient = matrix[(ptrdiff_t)row * (degree + 2)];
    for (int i = 0; i < row; i++) {
        coefficient = coefficient * (degree - i) / (i + 1);
    }
    return (tail){coefficient, mdsi_window_width(space, piece), start ? row : degree - row};
}

/* The tails of `count` functions from `first` on. A later piece overwrites an end, and an earlier
 * one has already set a start. */
static mds_status find_tails(const mds_space *space, ptrdiff_t first, int count, ptrdiff_t near,
                             tails *found, mds_error *error) {
    const ptrdiff_t from = mdsi_window_start(space, first, near);
    const ptrdiff_t to = mdsi_window_end(space, first + count - 1, near) + 1;
    const size_t most = (size_t)space->max_degree + 1;
    double *matrices = mdsi_allocate((size_t)(to - from), most * most * sizeof *matrices);
    if (!matrices) {
        return mdsi_no_memory(error);
    }
    const mds_status status = mdsi_extraction_matrices(space, from, to, matrices, error);
    const double *matrix = matrices;
    *found = (tails){0};
    for (ptrdiff_t piece = from; status == MDS_OK && piece < to; piece++) {
        const int degree = mdsi_window_degree(space, piece);
        for (int row = 0; row <= degree; row++) {
            const ptrdiff_t i = mdsi_window_first(space, piece) + row - first;
            if (i >= 0 && i < count) {
                if (found->starts[i].width == 0) {
                    found->starts[i] = tail_on(space, piece, matrix, row, true);
                }
                found->ends[i] = tail_on(space, piece, matrix, row, false);
            }
        }
        matrix += (ptrdiff_t)(degree + 1) * (degree + 1);
    }
    free(matrices);
    return status;
}

/* NaN if a coefficient has lost bits to underflow. */
static double tail_ratio(tail coarse, tail fine) {
    if (!(mdsi_min(coarse.coefficient, fine.coefficient) > DBL_MIN / DBL_EPSILON)) {
        return NAN;
    }
    double ratio = coarse.coefficient / fine.coefficient;
    for (int i = 0; i < coarse.power; i++) {
        ratio *= fine.width / coarse.width;
    }
    return ratio;
}

static mds_status find_cut(const mdsi_nesting *nesting, mdsi_cut *cut, mds_error *error) {
    const ptrdiff_t piece = (ptrdiff_t)nesting->piece;
    const ptrdiff_t first = mdsi_window_first(nesting->coarse, piece);
    const int order = cut->order = nesting->order;
    tails coarse;
    tails fine;
    MDSI_CHECK(find_tails(nesting->coarse, first, order + 1, piece, &coarse, error));
    MDSI_CHECK(find_tails(nesting->fine, first, order + 2, piece, &fine, error));
    cut->a[0] = cut->b[order] = 1;
    for (int z = 1; z <= order; z++) {
        double alpha = tail_ratio(coarse.starts[z], fine.starts[z]);
        double beta = tail_ratio(coarse.ends[z - 1], fine.ends[z]);
        alpha = isnan(alpha) ? mdsi_max(0, 1 - beta) : alpha;
        beta = isnan(beta) ? mdsi_max(0, 1 - alpha) : beta;
        if (!(fabs(alpha + beta - 1) <= 1e-12)) {
            return mdsi_fail(error, MDS_ERROR_LIMIT,
                             "the pieces around break-point %zu are too uneven for their degrees",
                             nesting->piece % nesting->coarse->piece_count);
        }
        cut->a[z] = alpha / (alpha + beta);
        cut->b[z - 1] = beta / (alpha + beta);
    }
    return MDS_OK;
}

static void copy_point(const polygon *from, size_t i, polygon *to, size_t j) {
    to->points[j] = from->points[i];
    to->weights[j] = from->weights[i];
}

static void cut_corners(const mdsi_cut *cut, size_t first, size_t count, const polygon *coarse,
                        polygon *fine) {
    const size_t order = (size_t)cut->order;
    for (size_t z = 0; z <= count; z++) {
        const size_t from = (first + z - (z > order ? 1 : 0)) % count;
        const size_t to = (first + z) % (count + 1);
        copy_point(coarse, from, fine, to);
        if (z >= 1 && z <= order) {
            const size_t before = (from + count - 1) % count;
            const mdsi_vec points[2] = {coarse->points[before], coarse->points[from]};
            const double weights[2] = {coarse->weights[before], coarse->weights[from]};
            mdsi_mix(points, weights, cut->a[z], &fine->points[to], &fine->weights[to]);
        }
    }
}

/* Turns f into g, in rows of four numbers, so that the largest miss of an equation is least. The
 * residual is a linear form w . f, and moving each f(z) equally against the sign of w(z) ends it.
 */
static void undo_evenly(const mdsi_cut *cut, double (*rows)[4]) {
    const size_t order = (size_t)cut->order;
    double form[MDSI_MAX_ORDER + 1];
    double total = 0;
    for (size_t z = 1; z <= order; z++) {
        double unit[MDSI_MAX_ORDER + 1] = {0};
        unit[z] = 1;
        mdsi_cut_undo(cut, unit, 1, &form[z]);
        total += fabs(form[z]);
    }
    for (size_t axis = 0; axis < 4; axis++) {
        double f[2][MDSI_MAX_ORDER + 1];
        double residual = 0;
        for (size_t z = 0; z <= order + 1; z++) {
            f[0][z] = f[1][z] = rows[z][axis];
        }
        mdsi_cut_undo(cut, f[0], 1, &residual);
        for (size_t z = 1; z <= order; z++) {
            f[1][z] -= (form[z] < 0 ? -residual : residual) / total;
        }
        mdsi_cut_undo(cut, f[1], 1, &residual);
        for (size_t z = 0; z <= order; z++) {
            rows[z][axis] = f[1][z];
        }
    }
}

static void restore_corners(const mdsi_cut *cut, size_t first, size_t count, const polygon *fine,
                            polygon *coarse) {
    const size_t order = (size_t)cut->order;
    for (size_t z = 0; z < count; z++) {
        copy_point(fine, (first + z + (z > 0 ? 1 : 0)) % (count + 1), coarse, (first + z) % count);
    }
    const mdsi_vec origin = fine->points[first % (count + 1)];
    double rows[MDSI_MAX_ORDER + 1][4] = {{0}};
    for (size_t z = 0; z <= order + 1; z++) {
        const size_t from = (first + z) % (count + 1);
        rows[z][3] = fine->weights[from];
        mdsi_store(rows[z], 3, mdsi_scale(mdsi_sub(fine->points[from], origin), rows[z][3]));
    }
    undo_evenly(cut, rows);
    for (size_t z = 1; z < order; z++) {
        const size_t to = (first + z) % count;
        coarse->points[to] = mdsi_add_scaled(origin, mdsi_load(rows[z], 3), 1 / rows[z][3]);
        coarse->weights[to] = rows[z][3];
    }
}

typedef struct transfer {
    const mdsi_nesting *nesting;
    bool refining;
    polygon now, next;
    mds_space *covers[2];
} transfer;

static mds_status take_step(transfer *work, const mdsi_nesting *step, mds_error *error) {
    mdsi_cut cut;
    MDSI_CHECK(find_cut(step, &cut, error));
    const polygon from = work->now;
    (work->refining ? cut_corners : restore_corners)(&cut, step->coarse->firsts[step->piece],
                                                     step->coarse->dimension, &from, &work->next);
    work->now = work->next;
    work->next = from;
    return MDS_OK;
}

/* `turns` periods as one, the first `changed` of them fine. */
static mds_status make_cover(const mdsi_nesting *nesting, size_t turns, size_t changed,
                             mds_space **result, mds_error *error) {
    mds_space_free(*result);
    mdsi_draft draft = {.start = nesting->coarse->breaks[0], .periodic = true};
    for (size_t turn = 0; turn < turns; turn++) {
        const mds_space *space = turn < changed ? nesting->fine : nesting->coarse;
        mdsi_draft_copy(&draft, space, (ptrdiff_t)(turn * space->piece_count),
                        (ptrdiff_t)((turn + 1) * space->piece_count), 0);
    }
    return mdsi_draft_finish(&draft, result, error);
}

/* In a short periodic space a function meets the change more than once. So the change is made in
 * each period of a space that covers it several times, and any one period is the answer. */
static mds_status take_steps(transfer *work, size_t turns, mds_error *error) {
    const mdsi_nesting *nesting = work->nesting;
    if (turns == 1) {
        return take_step(work, nesting, error);
    }
    for (size_t i = 0; i < turns; i++) {
        const size_t turn = work->refining ? i : turns - 1 - i;
        MDSI_CHECK(make_cover(nesting, turns, turn, &work->covers[0], error));
        MDSI_CHECK(make_cover(nesting, turns, turn + 1, &work->covers[1], error));
        const mdsi_nesting step = {work->covers[0], work->covers[1],
                                   turn * nesting->fine->piece_count + nesting->piece,
                                   nesting->order};
        MDSI_CHECK(take_step(work, &step, error));
    }
    return MDS_OK;
}

static mds_status carry(transfer *work, size_t turns, const mds_curve *curve, mds_curve **result,
                        mds_error *error) {
    for (size_t i = 0; i < turns * curve->space.dimension; i++) {
        work->now.points[i] = mdsi_curve_control_point(curve, i % curve->space.dimension);
        work->now.weights[i] = curve->weights ? curve->weights[i % curve->space.dimension] : 1;
    }
    MDSI_CHECK(take_steps(work, turns, error));
    const mds_space *target = work->refining ? work->nesting->fine : work->nesting->coarse;
    for (size_t i = 0; !work->refining && i < target->dimension; i++) {
        if (!(work->now.weights[i] > 0)) {
            return MDS_OK;
        }
    }
    const mdsi_layout layout = mdsi_space_layout(target);
    return mdsi_curve_from_vectors(&layout, curve->dimension, work->now.points,
                                   curve->weights ? work->now.weights : NULL, curve->closed, result,
                                   error);
}

static mds_status run(const mdsi_nesting *nesting, bool refining, const mds_curve *curve,
                      mds_curve **result, mds_error *error) {
    *result = NULL;
    const size_t turns = (size_t)nesting->order / nesting->coarse->dimension + 1;
    const size_t count = turns * nesting->fine->dimension;
    mdsi_vec *points = calloc(2 * count, sizeof *points);
    double *weights = calloc(2 * count, sizeof *weights);
    mds_status status = points && weights ? MDS_OK : mdsi_no_memory(error);
    if (status == MDS_OK) {
        transfer work = {
            nesting, refining, {points, weights}, {points + count, weights + count}, {0}};
        status = carry(&work, turns, curve, result, error);
        mds_space_free(work.covers[0]);
        mds_space_free(work.covers[1]);
    }
    free(points);
    free(weights);
    return status;
}

mds_status mdsi_nesting_refine(const mdsi_nesting *nesting, const mds_curve *curve,
                               mds_curve **result, mds_error *error) {
    return run(nesting, true, curve, result, error);
}

mds_status mdsi_nesting_coarsen(const mdsi_nesting *nesting, const mds_curve *curve,
                                mds_curve **result, mds_error *error) {
    return run(nesting, false, curve, result, error);
}
