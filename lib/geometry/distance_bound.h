/* Proves how far apart two curves are. Every lossy step answers to this.
 *
 * Both curves are cut at matching places, and each pair of parts is run at matching speeds. Their
 * difference is then a Bézier curve with positive weights, which lies in the hull of its control
 * points. So the bound is two-sided: no point of either curve is farther from the other. */
#ifndef MDSI_DISTANCE_BOUND_H
#define MDSI_DISTANCE_BOUND_H

#include "lib/curve/curve.h"

/* Consecutive pieces: `count` of them from `first` on, in `pieces`, in `curve` (where they may wrap
 * around) or from `fetch`, whichever is set. Only the part from `from` in the first piece to `to`
 * in the last counts. */
typedef struct mdsi_run {
    const mdsi_bezier *pieces;
    const mds_curve *curve;
    size_t first, count;
    double from, to;
    void (*fetch)(const void *context, size_t index, mdsi_bezier *piece);
    const void *context;
} mdsi_run;

static inline mdsi_run mdsi_run_of_pieces(const mdsi_bezier *pieces, size_t count) {
    return (mdsi_run){.pieces = pieces, .count = count, .to = 1};
}

static inline mdsi_run mdsi_run_of_curve(const mds_curve *curve, size_t first, size_t count) {
    return (mdsi_run){.curve = curve, .first = first, .count = count, .to = 1};
}

/* These match start with start and end with end. They return a bound of at most `limit`, or
 * INFINITY if they cannot prove one, in bounded time a piece and with no allocation.
 *
 * A bound of `enough` or less is not tightened. Above that, it is within a few percent of the
 * distance. So enough = limit is the quickest yes or no, and limit / 16 gives a figure to report.
 */
double mdsi_bound_pieces(const mdsi_bezier *a, const mdsi_bezier *b, double limit, double enough);
double mdsi_bound_runs(const mdsi_run *a, const mdsi_run *b, double limit, double enough);

#endif
