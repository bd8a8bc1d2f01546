/* A spatial index: finds the boxes that lie near a point or meet a box. */
#ifndef MDSI_BOX_TREE_H
#define MDSI_BOX_TREE_H

#include "lib/base/error.h"
#include "lib/base/vector.h"

typedef struct mdsi_box_item {
    mdsi_box box;
    size_t index; /* the caller's */
} mdsi_box_item;

/* Zeroed is empty. Setting `count` to 0 starts again in the same memory. */
typedef struct mdsi_box_tree {
    mdsi_box_item *items;
    size_t count;
    size_t capacity;
    mdsi_box *nodes; /* node n, from 1, is halved into nodes 2n and 2n + 1 */
    size_t node_capacity;
} mdsi_box_tree;

/* Returns false to end the search. */
typedef bool mdsi_box_visitor(void *context, size_t index);

mds_status mdsi_box_tree_add(mdsi_box_tree *tree, mdsi_box box, size_t index, mds_error *error);

/* Comes between adding and searching. */
mds_status mdsi_box_tree_build(mdsi_box_tree *tree, mds_error *error);

/* Visits each item whose box is within `reach` of the point. False if a visitor ended it. */
bool mdsi_box_tree_search(const mdsi_box_tree *tree, mdsi_vec point, double reach,
                          mdsi_box_visitor *visit, void *context);

/* The same for each item whose box meets this one, which the visitor may shrink. */
bool mdsi_box_tree_overlaps(const mdsi_box_tree *tree, const mdsi_box *box, mdsi_box_visitor *visit,
                            void *context);

/* Returns false to pass over a node, which is below `node_capacity` and holds these items. */
typedef bool mdsi_node_filter(void *context, size_t node, const mdsi_box_item *items, size_t count);

/* The same, for a caller that has tighter bounds of its own. */
bool mdsi_box_tree_filter(const mdsi_box_tree *tree, const mdsi_box *box, mdsi_node_filter *filter,
                          mdsi_box_visitor *visit, void *context);

/* The same for each item whose box is nearer than `*radius`, about the nearest first. The visitor
 * lowers the radius as it finds things, which is what makes this quick. */
bool mdsi_box_tree_nearest(const mdsi_box_tree *tree, mdsi_vec point, const double *radius,
                           mdsi_box_visitor *visit, void *context);

void mdsi_box_tree_free(mdsi_box_tree *tree);

static inline bool mdsi_box_is_near(const mdsi_box *box, mdsi_vec p, double reach) {
    const mdsi_vec offset = mdsi_box_offset(box, p);
    return mdsi_dot(offset, offset) <= reach * reach;
}

#endif
