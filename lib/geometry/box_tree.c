/* Each node is split at the median of its longest side, so the depth is logarithmic however the
 * items cluster. */
#include "lib/geometry/box_tree.h"

#include "lib/base/memory.h"
#include <stdlib.h>

#define LEAF_SIZE 12

mds_status mdsi_box_tree_add(mdsi_box_tree *tree, mdsi_box box, size_t index, mds_error *error) {
    if (!MDSI_RESERVE(tree->items, tree->capacity, tree->count + 1)) {
        return mdsi_no_memory(error);
    }
    tree->items[tree->count++] = (mdsi_box_item){box, index};
    return MDS_OK;
}

static double key_of(const mdsi_box_item *item, int axis) {
    const mdsi_box *box = &item->box;
    return axis == 0 ? box->min.x + box->max.x
                     : (axis == 1 ? box->min.y + box->max.y : box->min.z + box->max.z);
}

/* Hoare's selection. Scattered pivots keep it linear on the regular patterns of drawings. */
static inline __attribute__((always_inline)) void split_at_median(mdsi_box_item *items,
                                                                  size_t count, int axis) {
    const ptrdiff_t median = (ptrdiff_t)(count / 2);
    uint64_t scatter = count;
    for (ptrdiff_t low = 0, high = (ptrdiff_t)count - 1; low < high;) {
        scatter = scatter * 6364136223846793005U + 1442695040888963407U;
        const double pivot = key_of(&items[low + (ptrdiff_t)(scatter >> 33) % (high - low)], axis);
        ptrdiff_t left = low;
        ptrdiff_t right = high;
        while (left <= right) {
            while (key_of(&items[left], axis) < pivot) {
                left++;
            }
            while (key_of(&items[right], axis) > pivot) {
                right--;
            }
            if (left <= right) {
                const mdsi_box_item swapped = items[left];
                items[left++] = items[right];
                items[right--] = swapped;
            }
        }
        low = right < median ? left : low;
        high = median < left ? right : high;
    }
}

static mdsi_box union_of(const mdsi_box *a, const mdsi_box *b) {
    return (mdsi_box){
        {mdsi_min(a->min.x, b->min.x), mdsi_min(a->min.y, b->min.y), mdsi_min(a->min.z, b->min.z)},
        {mdsi_max(a->max.x, b->max.x), mdsi_max(a->max.y, b->max.y), mdsi_max(a->max.z, b->max.z)}};
}

static void split(mdsi_box_item *items, size_t count) {
    mdsi_box centers = MDSI_EMPTY_BOX;
    for (size_t i = 0; i < count; i++) {
        mdsi_box_add(&centers, mdsi_add(items[i].box.min, items[i].box.max));
    }
    const mdsi_vec size = mdsi_sub(centers.max, centers.min);
    if (size.x >= size.y && size.x >= size.z) {
        split_at_median(items, count, 0);
    } else if (size.y >= size.z) {
        split_at_median(items, count, 1);
    } else {
        split_at_median(items, count, 2);
    }
}

static void build_node(mdsi_box *nodes, size_t node, mdsi_box_item *items, size_t count) {
    if (count > LEAF_SIZE) {
        split(items, count);
        build_node(nodes, 2 * node, items, count / 2);
        build_node(nodes, 2 * node + 1, items + count / 2, count - count / 2);
        nodes[node] = union_of(&nodes[2 * node], &nodes[2 * node + 1]);
        return;
    }
    mdsi_box box = MDSI_EMPTY_BOX;
    for (size_t i = 0; i < count; i++) {
        box = union_of(&box, &items[i].box);
    }
    nodes[node] = box;
}

mds_status mdsi_box_tree_build(mdsi_box_tree *tree, mds_error *error) {
    size_t nodes = 2;
    for (size_t count = tree->count; count > LEAF_SIZE; count -= count / 2) {
        nodes *= 2;
    }
    if (!MDSI_RESERVE(tree->nodes, tree->node_capacity, nodes)) {
        return mdsi_no_memory(error);
    }
    build_node(tree->nodes, 1, tree->items, tree->count);
    return MDS_OK;
}

typedef struct search {
    const mdsi_box *nodes;
    mdsi_vec point;
    double reach;
    mdsi_box_visitor *visit;
    void *context;
    mdsi_node_filter *filter;
} search;

static bool search_node(const search *job, size_t node, const mdsi_box_item *items, size_t count) {
    if (!mdsi_box_is_near(&job->nodes[node], job->point, job->reach)) {
        return true;
    }
    if (count > LEAF_SIZE) {
        return search_node(job, 2 * node, items, count / 2) &&
               search_node(job, 2 * node + 1, items + count / 2, count - count / 2);
    }
    for (size_t i = 0; i < count; i++) {
        if (mdsi_box_is_near(&items[i].box, job->point, job->reach) &&
            !job->visit(job->context, items[i].index)) {
            return false;
        }
    }
    return true;
}

bool mdsi_box_tree_search(const mdsi_box_tree *tree, mdsi_vec point, double reach,
                          mdsi_box_visitor *visit, void *context) {
    const search job = {tree->nodes, point, reach, visit, context, NULL};
    return search_node(&job, 1, tree->items, tree->count);
}

static bool overlaps_node(const search *job, const mdsi_box *box, size_t node,
                          const mdsi_box_item *items, size_t count) {
    if (!mdsi_boxes_meet(&job->nodes[node], box) ||
        (job->filter && !job->filter(job->context, node, items, count))) {
        return true;
    }
    if (count > LEAF_SIZE) {
        return overlaps_node(job, box, 2 * node, items, count / 2) &&
               overlaps_node(job, box, 2 * node + 1, items + count / 2, count - count / 2);
    }
    for (size_t i = 0; i < count; i++) {
        if (mdsi_boxes_meet(&items[i].box, box) && !job->visit(job->context, items[i].index)) {
            return false;
        }
    }
    return true;
}

bool mdsi_box_tree_overlaps(const mdsi_box_tree *tree, const mdsi_box *box, mdsi_box_visitor *visit,
                            void *context) {
    return mdsi_box_tree_filter(tree, box, NULL, visit, context);
}

bool mdsi_box_tree_filter(const mdsi_box_tree *tree, const mdsi_box *box, mdsi_node_filter *filter,
                          mdsi_box_visitor *visit, void *context) {
    const search job = {.nodes = tree->nodes, .visit = visit, .context = context, .filter = filter};
    return overlaps_node(&job, box, 1, tree->items, tree->count);
}

static double squared_distance(const mdsi_box *box, mdsi_vec point) {
    const mdsi_vec offset = mdsi_box_offset(box, point);
    return mdsi_dot(offset, offset);
}

/* Each round takes the nearest item that is left, so most are never visited. */
static bool nearest_in_leaf(const search *job, const double *radius, const mdsi_box_item *items,
                            size_t count) {
    double squares[LEAF_SIZE];
    for (size_t i = 0; i < count; i++) {
        squares[i] = squared_distance(&items[i].box, job->point);
    }
    for (;;) {
        size_t best = count;
        double least = *radius * *radius;
        for (size_t i = 0; i < count; i++) {
            best = squares[i] < least ? i : best;
            least = mdsi_min(squares[i], least);
        }
        if (best == count) {
            return true;
        }
        if (!job->visit(job->context, items[best].index)) {
            return false;
        }
        squares[best] = INFINITY;
    }
}

static bool nearest_in_node(const search *job, const double *radius, size_t node,
                            const mdsi_box_item *items, size_t count) {
    if (count <= LEAF_SIZE) {
        return nearest_in_leaf(job, radius, items, count);
    }
    const size_t cuts[3] = {0, count / 2, count};
    const double squares[2] = {squared_distance(&job->nodes[2 * node], job->point),
                               squared_distance(&job->nodes[2 * node + 1], job->point)};
    for (size_t i = 0, side = squares[1] < squares[0]; i < 2; i++, side = !side) {
        if (squares[side] < *radius * *radius &&
            !nearest_in_node(job, radius, 2 * node + side, items + cuts[side],
                             cuts[side + 1] - cuts[side])) {
            return false;
        }
    }
    return true;
}

bool mdsi_box_tree_nearest(const mdsi_box_tree *tree, mdsi_vec point, const double *radius,
                           mdsi_box_visitor *visit, void *context) {
    const search job = {.nodes = tree->nodes, .point = point, .visit = visit, .context = context};
    return nearest_in_node(&job, radius, 1, tree->items, tree->count);
}

void mdsi_box_tree_free(mdsi_box_tree *tree) {
    free(tree->items);
    free(tree->nodes);
    *tree = (mdsi_box_tree){0};
}
