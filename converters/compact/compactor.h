/* The Bézier chain that compaction works on, and its one test: whether a point can go. */
#ifndef MDSI_COMPACTOR_H
#define MDSI_COMPACTOR_H

#include "lib/curve/curve.h"
#include "lib/space/joining.h"

typedef struct mdsi_weighted {
    mdsi_vec point;
    double weight;
} mdsi_weighted;

/* A piece of the chain, on [from, to] in the source's parameter. */
typedef struct mdsi_tidy_piece {
    double from, to;
    size_t offset; /* of its first point */
    int degree;
} mdsi_tidy_piece;

typedef struct mdsi_compactor {
    const mds_curve *source;
    double size;       /* the diagonal of its box */
    double resolution; /* the most that a piece may move */
    double tolerance;  /* the most that one change may move it in this pass */
    double refused;    /* the least movement above the tolerance that this pass met */

    mdsi_tidy_piece *links;
    size_t link_count;
    double *points; /* source->dimension numbers each */
    double *weights;
    bool rational;

    /* The space found for the chain. */
    double *breaks;
    int *degrees;
    int *continuities; /* by break-point */
} mdsi_compactor;

static inline mdsi_weighted mdsi_compactor_node(const mdsi_compactor *job, size_t index) {
    const int dimension = job->source->dimension;
    return (mdsi_weighted){mdsi_load(job->points + index * (size_t)dimension, dimension),
                           job->weights[index]};
}

static inline bool mdsi_compactor_allows(mdsi_compactor *job, double movement) {
    if (movement <= job->tolerance) {
        return true;
    }
    job->refused = mdsi_min(job->refused, movement);
    return false;
}

/* Undoes a cut on the order + 2 first of `count` nodes, and closes the gap that this leaves, if the
 * curve moves little enough. Returns how far it moves; or INFINITY, with the nodes as they were. */
double mdsi_compactor_undo(mdsi_compactor *job, const mdsi_cut *cut, mdsi_weighted *nodes,
                           size_t count);

/* The ratio of the right piece's width to the left's that makes their join C1, or 0 if none does.
 * `around` is the shared point and its two neighbours. The `given` ratio is kept if it serves. */
double mdsi_compactor_ratio(const mdsi_compactor *job, const mdsi_weighted around[3],
                            int left_degree, int right_degree, double given);

/* True only if no pass would save a control point. `entities` is as in mdsi_compactor_smooth. */
bool mdsi_is_surely_compact(const mds_curve *curve, bool entities, double resolution);

/* Fills the chain with the source's pieces, each at its true degree, and merges neighbours that are
 * one piece. With `move_start`, those at the two ends of a closed curve too. */
void mdsi_compactor_tidy(mdsi_compactor *job, bool move_start);

/* The space of the chain with every join C0. */
void mdsi_compactor_corners(mdsi_compactor *job);

/* The smoothest open space that holds the chain. With `entities`, lines and conics stay apart.
 * A join is judged on the control points of the run before it, so the space is sure to fit; returns
 * whether their drift may have hidden one. With `pairwise`, it is judged on its two pieces alone.
 */
bool mdsi_compactor_smooth(mdsi_compactor *job, bool entities, bool pairwise);

/* Rescales the space's last smooth run, if need be, so that the seam is C1. False if it cannot be.
 */
bool mdsi_compactor_fit_seam(mdsi_compactor *job);

#endif
