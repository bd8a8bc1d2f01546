/* A hatch is a row of nearly parallel lines in the plane z = 0, each beside the one before. Boxes
 * along the axes cannot tell such lines apart, and a curve that crosses them meets every one. In a
 * frame of the hatch's own, both questions take logarithmic time. */
#ifndef MDSI_COMPARE_HATCHES_H
#define MDSI_COMPARE_HATCHES_H

#include "lib/base/error.h"
#include "lib/curve/curve.h"

typedef struct mdsi_piece_id {
    size_t curve, piece;
} mdsi_piece_id;

typedef struct mdsi_hatch {
    mdsi_vec origin, along; /* its frame: x runs along the lines, and y across them */
    struct mdsi_hatch_line *lines;
    size_t count;
    mdsi_box box; /* in the drawing's frame */
} mdsi_hatch;

/* Zeroed is empty. */
typedef struct mdsi_hatches {
    mdsi_hatch *items;
    size_t count, capacity;
} mdsi_hatches;

/* Moves the pieces that make up hatches out of the list. Free `result` after a failure too. */
mds_status mdsi_find_hatches(const mdsi_curve_list *curves, mdsi_piece_id *pieces, size_t *count,
                             mdsi_hatches *result, mds_error *error);
void mdsi_hatches_free(mdsi_hatches *hatches);

/* Returns false to end the search. */
typedef bool mdsi_hatch_visitor(void *context, const mdsi_hatch *hatch, mdsi_piece_id line);

/* As mdsi_box_tree_nearest, for the lines of a hatch. */
bool mdsi_hatch_nearest(const mdsi_hatch *hatch, mdsi_vec point, const double *radius,
                        mdsi_hatch_visitor *visit, void *context);

/* True only if every point of the piece is within `limit` of a line of the hatch. */
bool mdsi_hatch_covers(const mdsi_hatch *hatch, const mdsi_bezier *piece, double limit);

#endif
