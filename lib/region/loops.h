/* Closed chains of Bézier pieces in the plane z = 0: what regions are made from, and made of. */
#ifndef MDSI_LOOPS_H
#define MDSI_LOOPS_H

#include "lib/base/error.h"
#include "lib/bezier/planar.h"
#include "lib/curve/builder.h"

/* The control points of many pieces. Zeroed is empty. */
typedef struct mdsi_pool {
    mdsi_vec *points;
    double *weights;
    size_t count, capacity;
} mdsi_pool;

/* A piece in a pool. */
typedef struct mdsi_stored {
    size_t first;
    int degree;
    bool rational;
} mdsi_stored;

/* False if memory runs out. */
bool mdsi_pool_put(mdsi_pool *pool, const mdsi_bezier *piece, mdsi_stored *stored);
void mdsi_pool_get(const mdsi_pool *pool, const mdsi_stored *stored, mdsi_bezier *piece);
void mdsi_pool_free(mdsi_pool *pool);

typedef struct mdsi_loop_piece {
    mdsi_stored stored;
    double width;
    size_t operand;
    const mds_curve *whole; /* borrowed: the curve of which this is a piece, uncut and unmoved */
    bool reversed;          /* against that curve */
    bool junction;          /* a third label has a corner at its start */
} mdsi_loop_piece;

typedef struct mdsi_loop {
    size_t first, count; /* of its pieces */
    size_t operand;      /* the loops of one operand are filled together */
    bool hole;           /* in a solved region */
} mdsi_loop;

/* Zeroed is empty. Adding cannot fail: mdsi_loops_status tells what went wrong. */
typedef struct mdsi_loops {
    mdsi_pool pool;
    mdsi_loop_piece *pieces;
    size_t piece_count, piece_capacity;
    mdsi_loop *items;
    size_t count, capacity;
    size_t max_points; /* 0 for the default */
    mds_status failure;
} mdsi_loops;

/* Starts a loop. It must end where it starts: see mdsi_loops_close. */
void mdsi_loops_start(mdsi_loops *loops, size_t operand);

/* Adds a piece, and first a line to its start if the loop is elsewhere. The result, which lasts
 * until the next piece, may be NULL after a failure. */
mdsi_loop_piece *mdsi_loops_add(mdsi_loops *loops, const mdsi_bezier *piece, double width);

/* Adds a line from the end of the loop so far, which has a piece, unless it is there. */
void mdsi_loops_line(mdsi_loops *loops, mdsi_vec end);

/* Ends the loop with a line if it needs one, and drops it if it has no piece. */
void mdsi_loops_close(mdsi_loops *loops);

/* One loop: a curve seen from the top, closed by its chord. The curve must outlive the loops, and
 * all that are made from them. */
void mdsi_loops_add_curve(mdsi_loops *loops, const mds_curve *curve, size_t operand);

/* Copies `count` loops of another set, from `first` on, as one operand. */
void mdsi_loops_append(mdsi_loops *loops, const mdsi_loops *other, size_t first, size_t count,
                       size_t operand);

/* Maps the loops from `first` on. */
void mdsi_loops_map(mdsi_loops *loops, size_t first, const mdsi_affine *map);

static inline void mdsi_loops_piece(const mdsi_loops *loops, size_t index, mdsi_bezier *piece) {
    mdsi_pool_get(&loops->pool, &loops->pieces[index].stored, piece);
}

static inline mdsi_box mdsi_loops_hull(const mdsi_loops *loops) {
    return mdsi_box_of(loops->pool.points, loops->pool.count);
}

/* What a piece costs in memory while it is welded, in control points. */
#define MDSI_POINTS_A_PIECE 32

/* Fails if so many pieces are past the limit on control points, or its default if that is 0. */
mds_status mdsi_afford_pieces(size_t count, size_t max_points, mds_error *error);

mds_status mdsi_loops_status(const mdsi_loops *loops, mds_error *error);

/* One loop as a closed curve: the very curve that it came from, if it is all of one. */
mds_status mdsi_loops_curve(const mdsi_loops *loops, size_t loop, mdsi_builder *builder,
                            mds_curve **result, mds_error *error);

/* Drops all but the first `count` loops, and keeps the memory. */
void mdsi_loops_keep(mdsi_loops *loops, size_t count);

/* Leaves them empty, with their limit. */
void mdsi_loops_free(mdsi_loops *loops);

#endif
