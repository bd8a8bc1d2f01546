#include "converters/compare/nearest.h"

#include "lib/base/memory.h"
#include "lib/geometry/distance_bound.h"
#include <stdlib.h>

enum { LEAF = 4, KEY_BITS = 21, MAX_DEPTH = 40, REACH = 32 };

/* A part is not halved for a point that is nearer by less than this share. */
#define PRECISION 1e-5

typedef struct mdsi_tree_item {
    uint64_t key;
    size_t curve, piece;
} item;

static void add_hull(const mdsi_piece_tree *tree, const item *at, mdsi_box *box) {
    const mds_curve *curve = tree->curves->items[at->curve];
    const uint32_t *offsets = curve->space.offsets;
    for (size_t i = offsets[at->piece]; i <= offsets[at->piece + 1]; i++) {
        mdsi_box_add(box, mdsi_curve_bezier_point(curve, i));
    }
}

/* Morton's order: the bits of the coordinates, interleaved. */
static uint64_t key_of(mdsi_vec point, const mdsi_box *all) {
    const double size = mdsi_magnitude(mdsi_sub(all->max, all->min));
    double shares[3];
    mdsi_store(shares, 3, mdsi_sub(point, all->min));
    uint64_t key = 0;
    for (unsigned axis = 0; axis < 3 && size > 0; axis++) {
        const uint64_t cell = (uint64_t)(mdsi_max(0, shares[axis] / size) * ((1U << KEY_BITS) - 2));
        for (unsigned bit = 0; bit < KEY_BITS && cell > 0; bit++) {
            key |= (cell >> bit & 1U) << (3 * bit + axis);
        }
    }
    return key;
}

static int compare_items(const void *first, const void *second) {
    const item *a = first;
    const item *b = second;
    if (a->key != b->key) {
        return a->key < b->key ? -1 : 1;
    }
    if (a->curve != b->curve) {
        return a->curve < b->curve ? -1 : 1;
    }
    return (a->piece > b->piece) - (a->piece < b->piece);
}

static void fill_boxes(mdsi_piece_tree *tree, size_t node, size_t first, size_t end) {
    mdsi_box box = MDSI_EMPTY_BOX;
    if (end - first > LEAF) {
        fill_boxes(tree, 2 * node, first, first + (end - first) / 2);
        fill_boxes(tree, 2 * node + 1, first + (end - first) / 2, end);
        box = tree->boxes[2 * node];
        mdsi_box_add(&box, tree->boxes[2 * node + 1].min);
        mdsi_box_add(&box, tree->boxes[2 * node + 1].max);
    } else {
        for (size_t i = first; i < end; i++) {
            add_hull(tree, &tree->items[i], &box);
        }
    }
    tree->boxes[node] = box;
}

mds_status mdsi_piece_tree_build(mdsi_piece_tree *tree, const mdsi_curve_list *curves, double floor,
                                 mds_error *error) {
    *tree = (mdsi_piece_tree){.curves = curves, .floor = floor};
    mdsi_box all = MDSI_EMPTY_BOX;
    for (size_t i = 0; i < curves->count; i++) {
        tree->count += curves->items[i]->space.piece_count;
        mdsi_curve_hull(curves->items[i], &all);
    }
    size_t nodes = 2;
    for (size_t most = tree->count; most > LEAF; most -= most / 2) {
        nodes *= 2;
    }
    tree->items = mdsi_allocate(tree->count, sizeof *tree->items);
    tree->boxes = mdsi_allocate(nodes, sizeof *tree->boxes);
    if (!tree->items || !tree->boxes) {
        return mdsi_no_memory(error);
    }
    item *next = tree->items;
    for (size_t i = 0; i < curves->count; i++) {
        const mds_curve *curve = curves->items[i];
        for (size_t j = 0; j < curve->space.piece_count; j++) {
            const mdsi_vec middle =
                mdsi_lerp(mdsi_curve_at_break(curve, j), mdsi_curve_at_break(curve, j + 1), 0.5);
            *next++ = (item){key_of(middle, &all), i, j};
        }
    }
    qsort(tree->items, tree->count, sizeof *tree->items, compare_items);
    fill_boxes(tree, 1, 0, tree->count);
    return MDS_OK;
}

typedef struct search {
    const mdsi_piece_tree *tree;
    mdsi_vec point;
    double enough;
    mdsi_foot best;
} search;

static bool may_improve(const search *self, double least) {
    return self->best.distance > self->enough && least < self->best.distance;
}

/* No point of a piece is nearer than its chord, less the thickness of its hull. */
static double least_distance(const mdsi_bezier *part, mdsi_vec point) {
    return mdsi_segment_distance(point, part->points[0], part->points[part->degree]) -
           mdsi_bezier_bow(part);
}

/* `at` says where the part starts, and it is 2^-depth of its piece. */
static void search_part(search *self, const mdsi_bezier *part, mdsi_foot at, int depth) {
    const double least = least_distance(part, self->point);
    if (!may_improve(self, least)) {
        return;
    }
    mdsi_foot found = at;
    found.u += ldexp(mdsi_nearest_parameter(part, self->point, 0.5, 0, 1, &found.distance), -depth);
    self->best = found.distance < self->best.distance ? found : self->best;
    if (depth < MAX_DEPTH &&
        may_improve(self, least + PRECISION * self->best.distance + self->tree->floor)) {
        mdsi_bezier halves[2];
        mdsi_bezier_split(part, 0.5, &halves[0], &halves[1]);
        search_part(self, &halves[0], at, depth + 1);
        at.u += ldexp(0.5, -depth);
        search_part(self, &halves[1], at, depth + 1);
    }
}

static void search_piece(search *self, size_t curve, size_t piece) {
    mdsi_bezier whole;
    mdsi_curve_piece(self->tree->curves->items[curve], piece, &whole);
    search_part(self, &whole, (mdsi_foot){.curve = curve, .piece = piece}, 0);
}

static double box_distance(const mdsi_box *box, mdsi_vec point) {
    return mdsi_norm(mdsi_box_offset(box, point));
}

static void search_node(search *self, size_t node, size_t first, size_t end) {
    const mdsi_piece_tree *tree = self->tree;
    if (end - first <= LEAF) {
        for (const item *at = &tree->items[first]; at < &tree->items[end]; at++) {
            search_piece(self, at->curve, at->piece);
        }
        return;
    }
    const size_t cuts[3] = {first, first + (end - first) / 2, end};
    const double distances[2] = {box_distance(&tree->boxes[2 * node], self->point),
                                 box_distance(&tree->boxes[2 * node + 1], self->point)};
    for (size_t i = 0, side = distances[1] < distances[0]; i < 2; i++, side = !side) {
        if (may_improve(self, distances[side])) {
            search_node(self, 2 * node + side, cuts[side], cuts[side + 1]);
        }
    }
}

static search start_at(const mdsi_piece_tree *tree, mdsi_vec point, mdsi_foot hint, double enough) {
    mdsi_bezier piece;
    mdsi_curve_piece(tree->curves->items[hint.curve], hint.piece, &piece);
    hint.u = mdsi_nearest_parameter(&piece, point, hint.u, 0, 1, &hint.distance);
    return (search){tree, point, enough, hint};
}

mdsi_foot mdsi_piece_tree_nearest(const mdsi_piece_tree *tree, mdsi_vec point, mdsi_foot hint,
                                  double enough) {
    search self = start_at(tree, point, hint, enough);
    if (may_improve(&self, 0)) {
        search_node(&self, 1, 0, tree->count);
    }
    return self.best;
}

mdsi_foot mdsi_piece_tree_follow(const mdsi_piece_tree *tree, mdsi_vec point, mdsi_foot hint,
                                 double enough) {
    search self = start_at(tree, point, hint, enough);
    const size_t count = tree->curves->items[hint.curve]->space.piece_count;
    /* The order is 0, +1, -1, +2 and so on, around the curve. */
    for (size_t i = 0; i < count && i < REACH && may_improve(&self, 0); i++) {
        const size_t step = i % 2 ? (i + 1) / 2 : count - i / 2;
        search_piece(&self, hint.curve, (hint.piece + step) % count);
    }
    return self.best;
}

void mdsi_piece_tree_free(mdsi_piece_tree *tree) {
    free(tree->items);
    free(tree->boxes);
}
