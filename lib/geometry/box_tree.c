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

static double key_of(const mdsi_box_item *item, mdsi_vec axis) {
    return mdsi_dot(mdsi_add(item->box.min, item->box.max), axis);
}

/* Hoare's selection. Scattered pivots keep it linear on the regular patterns of drawings. */
static void split_at_median(mdsi_box_item *items, size_t count, mdsi_vec axis) {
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

static void build_node(mdsi_box_tree *tree, size_t node, mdsi_box_item *items, size_t count) {
    mdsi_box box = MDSI_EMPTY_BOX;
    mdsi_box centers = MDSI_EMPTY_BOX;
    for (size_t i = 0; i < count; i++) {
        mdsi_box_add(&box, items[i].box.min);
        mdsi_box_add(&box, items[i].box.max);
        mdsi_box_add(&centers, mdsi_add(items[i].box.min, items[i].box.max));
    }
    tree->nodes[node] = box;
    if (count > LEAF_SIZE) {
        const mdsi_vec size = mdsi_sub(centers.max, centers.min);
        const double longest = mdsi_magnitude(size);
        const bool x = size.x == longest;
        const bool y = !x && size.y == longest;
        split_at_median(items, count, (mdsi_vec){x, y, !x && !y});
        build_node(tree, 2 * node, items, count / 2);
        build_node(tree, 2 * node + 1, items + count / 2, count - count / 2);
    }
}

mds_status mdsi_box_tree_build(mdsi_box_tree *tree, mds_error *error) {
    size_t nodes = 2;
    for (size_t count = tree->count; count > LEAF_SIZE; count -= count / 2) {
        nodes *= 2;
    }
    if (!MDSI_RESERVE(tree->nodes, tree->node_capacity, nodes)) {
        return mdsi_no_memory(error);
    }
    build_node(tree, 1, tree->items, tree->count);
    return MDS_OK;
}

typedef struct search {
    const mdsi_box *nodes;
    mdsi_vec point;
    double reach;
    mdsi_box_visitor *visit;
    void *context;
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
    const search job = {tree->nodes, point, reach, visit, context};
    return search_node(&job, 1, tree->items, tree->count);
}

static bool overlaps_node(const search *job, const mdsi_box *box, size_t node,
                          const mdsi_box_item *items, size_t count) {
    if (!mdsi_boxes_meet(&job->nodes[node], box)) {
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
    const search job = {.nodes = tree->nodes, .visit = visit, .context = context};
    return overlaps_node(&job, box, 1, tree->items, tree->count);
}

void mdsi_box_tree_free(mdsi_box_tree *tree) {
    free(tree->items);
    free(tree->nodes);
    *tree = (mdsi_box_tree){0};
}
