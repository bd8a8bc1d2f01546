/* A stretch of a space that is long enough to stand for it.
 *
 * Clamping a space at two break-points changes only the basis functions that cross them. So work
 * on some pieces needs only a few more on each side, and a periodic space is just one whose pieces
 * go on for ever: piece and function indices here may be negative, or past the end. */
#ifndef MDSI_WINDOW_H
#define MDSI_WINDOW_H

#include "lib/space/space.h"

typedef struct mdsi_window {
    ptrdiff_t low, high; /* break-points */
} mdsi_window;

/* index / count, rounded down. Nothing turns in an empty range. */
static inline ptrdiff_t mdsi_turns(ptrdiff_t index, size_t count) {
    const ptrdiff_t size = (ptrdiff_t)count;
    return size > 0 ? (index < 0 ? index - size + 1 : index) / size : 0;
}

/* The remainder of index / count that is never negative. */
static inline size_t mdsi_wrap(ptrdiff_t index, size_t count) {
    if (index >= 0 && (size_t)index < count) {
        return (size_t)index;
    }
    return (size_t)(index - mdsi_turns(index, count) * (ptrdiff_t)count);
}

static inline int mdsi_window_degree(const mds_space *space, ptrdiff_t piece) {
    return space->degrees[mdsi_wrap(piece, space->piece_count)];
}

static inline int mdsi_window_continuity(const mds_space *space, ptrdiff_t break_index) {
    return space->continuities[mdsi_wrap(break_index, space->piece_count)];
}

static inline double mdsi_window_width(const mds_space *space, ptrdiff_t piece) {
    return mdsi_space_width(space, mdsi_wrap(piece, space->piece_count));
}

/* The first basis function of the piece that starts at a break-point. */
static inline ptrdiff_t mdsi_window_first(const mds_space *space, ptrdiff_t break_index) {
    const size_t inside = mdsi_wrap(break_index, space->piece_count);
    if ((ptrdiff_t)inside == break_index) {
        return space->firsts[inside];
    }
    const ptrdiff_t turns = mdsi_turns(break_index, space->piece_count);
    return (ptrdiff_t)space->firsts[inside] + turns * (ptrdiff_t)space->firsts[space->piece_count];
}

/* The piece on which a basis function starts, and that on which it ends, sought from a piece that
 * it lives on. */
static inline ptrdiff_t mdsi_window_start(const mds_space *space, ptrdiff_t function,
                                          ptrdiff_t piece) {
    while ((space->periodic || piece > 0) &&
           function <= mdsi_window_first(space, piece) + mdsi_window_continuity(space, piece)) {
        piece--;
    }
    return piece;
}

static inline ptrdiff_t mdsi_window_end(const mds_space *space, ptrdiff_t function,
                                        ptrdiff_t piece) {
    while ((space->periodic || piece + 1 < (ptrdiff_t)space->piece_count) &&
           function >= mdsi_window_first(space, piece + 1)) {
        piece++;
    }
    return piece;
}

/* The least window that leaves whole every function of the pieces from `from` to `to` - 1. */
static inline mdsi_window mdsi_window_around(const mds_space *space, ptrdiff_t from, ptrdiff_t to) {
    const ptrdiff_t first = mdsi_window_first(space, from);
    const ptrdiff_t last = mdsi_window_first(space, to - 1) + mdsi_window_degree(space, to - 1);
    mdsi_window window = {from, to};
    while (mdsi_window_continuity(space, window.low) > 0 &&
           mdsi_window_first(space, window.low) + mdsi_window_continuity(space, window.low) >=
               first) {
        window.low--;
    }
    while (mdsi_window_continuity(space, window.high) > 0 &&
           mdsi_window_first(space, window.high) <= last) {
        window.high++;
    }
    return window;
}

#endif
