#include "converters/compare/nearest.h"

#include "lib/base/memory.h"
#include <stdlib.h>

enum { MAX_DEPTH = 40, MAX_FOLLOWED = 32 };

/* A part is not halved for a point that is nearer by less than this share. */
#define PRECISION 1e-5

static mdsi_box hull_of(const mdsi_curve_list *curves, mdsi_piece_id id) {
    const mds_curve *curve = curves->items[id.curve];
    const uint32_t *offsets = curve->space.offsets;
    mdsi_box box = MDSI_EMPTY_BOX;
    for (size_t i = offsets[id.piece]; i <= offsets[id.piece + 1]; i++) {
        mdsi_box_add(&box, mdsi_curve_bezier_point(curve, i));
    }
    return box;
}

mds_status mdsi_piece_tree_build(mdsi_piece_tree *tree, const mdsi_curve_list *curves, double floor,
                                 mds_error *error) {
    *tree = (mdsi_piece_tree){.curves = curves, .floor = floor};
    for (size_t i = 0; i < curves->count; i++) {
        tree->count += curves->items[i]->space.piece_count;
    }
    mdsi_piece_id *next = tree->pieces = mdsi_allocate(tree->count, sizeof *tree->pieces);
    if (!next) {
        return mdsi_no_memory(error);
    }
    for (size_t i = 0; i < curves->count; i++) {
        for (size_t j = 0; j < curves->items[i]->space.piece_count; j++) {
            *next++ = (mdsi_piece_id){i, j};
        }
    }
    MDSI_CHECK(mdsi_find_hatches(curves, tree->pieces, &tree->count, &tree->hatches, error));
    for (size_t i = 0; i < tree->count + tree->hatches.count; i++) {
        const mdsi_box box = i < tree->count ? hull_of(curves, tree->pieces[i])
                                             : tree->hatches.items[i - tree->count].box;
        MDSI_CHECK(mdsi_box_tree_add(&tree->boxes, box, i, error));
    }
    return mdsi_box_tree_build(&tree->boxes, error);
}

typedef struct search {
    const mdsi_piece_tree *tree;
    mdsi_vec point;
    double enough;
    mdsi_foot best;
    int max_depth; /* of halving */
} search;

static bool may_improve(const search *self, double least) {
    return self->best.distance > self->enough && least < self->best.distance;
}

/* No point of a piece is nearer than its chord, less the thickness of its hull. */
static double least_distance(const mdsi_bezier *part, mdsi_vec point) {
    return mdsi_segment_distance(point, part->points[0], part->points[part->degree]) -
           mdsi_bezier_bow(part);
}

/* Descent is slow from afar, and is spared where the guess is near enough by a wide margin. */
static double descend(const search *self, const mdsi_bezier *piece, double guess,
                      double *distance) {
    *distance = mdsi_distance(mdsi_bezier_point(piece, guess), self->point);
    return 2 * *distance < self->enough
               ? guess
               : mdsi_nearest_parameter(piece, self->point, guess, 0, 1, distance);
}

/* `at` says where the part starts, and it is 2^-depth of its piece. */
static void search_part(search *self, const mdsi_bezier *part, mdsi_foot at, int depth) {
    const double least = least_distance(part, self->point);
    if (!may_improve(self, least)) {
        return;
    }
    const mdsi_vec chord = mdsi_sub(part->points[part->degree], part->points[0]);
    const double along = mdsi_dot(mdsi_sub(self->point, part->points[0]), chord);
    const double guess = along > 0 ? mdsi_min(1, along / mdsi_dot(chord, chord)) : 0;
    mdsi_foot found = at;
    found.u += ldexp(descend(self, part, guess, &found.distance), -depth);
    self->best = found.distance < self->best.distance ? found : self->best;
    if (depth < self->max_depth &&
        may_improve(self, least + PRECISION * self->best.distance + self->tree->floor)) {
        mdsi_bezier halves[2];
        mdsi_bezier_split(part, 0.5, &halves[0], &halves[1]);
        search_part(self, &halves[0], at, depth + 1);
        at.u += ldexp(0.5, -depth);
        search_part(self, &halves[1], at, depth + 1);
    }
}

static void search_piece(search *self, mdsi_foot at) {
    mdsi_bezier whole;
    mdsi_curve_piece(self->tree->curves->items[at.curve], at.piece, &whole);
    search_part(self, &whole, at, 0);
}

static bool visit_piece(void *context, const mdsi_hatch *hatch, mdsi_piece_id id) {
    search_piece(context, (mdsi_foot){.curve = id.curve, .piece = id.piece, .hatch = hatch});
    return may_improve(context, 0);
}

static bool visit_item(void *context, size_t index) {
    search *self = context;
    const mdsi_piece_tree *tree = self->tree;
    if (index < tree->count) {
        return visit_piece(self, NULL, tree->pieces[index]);
    }
    return mdsi_hatch_nearest(&tree->hatches.items[index - tree->count], self->point,
                              &self->best.distance, visit_piece, self);
}

static search start_at(const mdsi_piece_tree *tree, mdsi_vec point, mdsi_foot hint, double enough) {
    mdsi_bezier piece;
    mdsi_curve_piece(tree->curves->items[hint.curve], hint.piece, &piece);
    search self = {tree, point, enough, hint, MAX_DEPTH};
    const mdsi_box hull = mdsi_bezier_hull(&piece);
    if (mdsi_box_is_near(&hull, point, enough)) {
        self.best.u = descend(&self, &piece, hint.u, &self.best.distance);
    } else {
        self.best.distance = mdsi_distance(mdsi_bezier_point(&piece, hint.u), point);
    }
    return self;
}

mdsi_foot mdsi_piece_tree_nearest(const mdsi_piece_tree *tree, mdsi_vec point, mdsi_foot hint,
                                  double enough) {
    search self = start_at(tree, point, hint, enough);
    /* Descent alone mostly finds one that is near enough, and else spares most halving. */
    for (self.max_depth = 0; self.max_depth <= MAX_DEPTH && may_improve(&self, 0);
         self.max_depth += MAX_DEPTH) {
        mdsi_box_tree_nearest(&tree->boxes, point, &self.best.distance, visit_item, &self);
    }
    return self.best;
}

mdsi_foot mdsi_piece_tree_follow(const mdsi_piece_tree *tree, mdsi_vec point, mdsi_foot hint,
                                 double enough) {
    search self = start_at(tree, point, hint, enough);
    const size_t count = tree->curves->items[hint.curve]->space.piece_count;
    /* The order is 0, +1, -1, +2 and so on, around the curve. */
    for (size_t i = 0; i < count && i < MAX_FOLLOWED && may_improve(&self, 0); i++) {
        const size_t step = i % 2 ? (i + 1) / 2 : count - i / 2;
        search_piece(&self, (mdsi_foot){.curve = hint.curve, .piece = (hint.piece + step) % count});
    }
    return self.best;
}

void mdsi_piece_tree_free(mdsi_piece_tree *tree) {
    free(tree->pieces);
    mdsi_hatches_free(&tree->hatches);
    mdsi_box_tree_free(&tree->boxes);
}
