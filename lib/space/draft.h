/* The layout of a space, put together from the pieces of others. */
#ifndef MDSI_DRAFT_H
#define MDSI_DRAFT_H

#include "lib/space/window.h"

/* A piece, with the join at its end. The matrix is borrowed. */
typedef struct mdsi_draft_piece {
    double end;
    int degree;
    int continuity;
    const double *connection;
} mdsi_draft_piece;

/* Start with the first two fields set and the rest zero. The last piece's join is the seam of a
 * periodic space, and is ignored in any other. */
typedef struct mdsi_draft {
    double start;
    bool periodic;
    bool failed; /* memory ran out; mdsi_draft_finish reports it */
    size_t count;
    size_t capacity;
    mdsi_draft_piece *pieces;
} mdsi_draft;

/* A break-point and a piece of a space, numbered as in lib/space/window.h. */
double mdsi_window_break(const mds_space *space, ptrdiff_t break_index);
mdsi_draft_piece mdsi_window_piece(const mds_space *space, ptrdiff_t piece);

void mdsi_draft_add(mdsi_draft *draft, mdsi_draft_piece piece);

/* Adds pieces `from` to `to` - 1, with `shift` added to their break-points. */
void mdsi_draft_copy(mdsi_draft *draft, const mds_space *space, ptrdiff_t from, ptrdiff_t to,
                     double shift);

/* Makes the space, and frees the draft whatever the result. */
mds_status mdsi_draft_finish(mdsi_draft *draft, mds_space **result, mds_error *error);

#endif
