/* Finds the nearest point of a set of curves, through a tree of boxes around their pieces. */
#ifndef MDSI_NEAREST_H
#define MDSI_NEAREST_H

#include "converters/compare/hatches.h"
#include "lib/geometry/box_tree.h"

/* A point of one of the curves, and how far it is from another point. */
typedef struct mdsi_foot {
    size_t curve, piece;
    double u;
    double distance;
    const mdsi_hatch *hatch; /* or NULL: the one in which the piece was found */
} mdsi_foot;

typedef struct mdsi_piece_tree {
    const mdsi_curve_list *curves;
    mdsi_piece_id *pieces; /* those that are in no hatch */
    size_t count;
    mdsi_hatches hatches;
    mdsi_box_tree boxes; /* of `pieces`, and from index `count` on of the hatches */
    double floor;        /* distances are found to this, and to a small share of themselves */
} mdsi_piece_tree;

/* The curves, of which there must be one, are borrowed. Free the tree after a failure too. */
mds_status mdsi_piece_tree_build(mdsi_piece_tree *tree, const mdsi_curve_list *curves, double floor,
                                 mds_error *error);

/* The nearest point, or one that is within `enough`. The search starts at `hint`. */
mdsi_foot mdsi_piece_tree_nearest(const mdsi_piece_tree *tree, mdsi_vec point, mdsi_foot hint,
                                  double enough);

/* The same among the few pieces on either side of `hint` in its curve. */
mdsi_foot mdsi_piece_tree_follow(const mdsi_piece_tree *tree, mdsi_vec point, mdsi_foot hint,
                                 double enough);

void mdsi_piece_tree_free(mdsi_piece_tree *tree);

#endif
