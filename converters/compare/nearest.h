/* Finds the nearest point of a set of curves, through a tree of boxes around their pieces. */
#ifndef MDSI_NEAREST_H
#define MDSI_NEAREST_H

#include "lib/base/error.h"
#include "lib/curve/curve.h"

/* A point of one of the curves, and how far it is from another point. */
typedef struct mdsi_foot {
    size_t curve, piece;
    double u;
    double distance;
} mdsi_foot;

typedef struct mdsi_piece_tree {
    const mdsi_curve_list *curves;
    struct mdsi_tree_item *items; /* the pieces, near ones together */
    size_t count;
    mdsi_box *boxes; /* node i has the children 2 i and 2 i + 1, which halve its items */
    double floor;    /* distances are found to this, and to a small share of themselves */
} mdsi_piece_tree;

/* The curves, of which there must be one, are borrowed. Free the tree after a failure too. */
mds_status mdsi_piece_tree_build(mdsi_piece_tree *tree, const mdsi_curve_list *curves, double floor,
                                 mds_error *error);

/* The nearest point, or the first found that is within `enough`. The search starts at `hint`. */
mdsi_foot mdsi_piece_tree_nearest(const mdsi_piece_tree *tree, mdsi_vec point, mdsi_foot hint,
                                  double enough);

/* The same among the few pieces on either side of `hint` in its curve. */
mdsi_foot mdsi_piece_tree_follow(const mdsi_piece_tree *tree, mdsi_vec point, mdsi_foot hint,
                                 double enough);

void mdsi_piece_tree_free(mdsi_piece_tree *tree);

#endif
