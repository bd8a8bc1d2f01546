#include "converters/compare/twins.h"

#include "lib/base/memory.h"
#include "lib/geometry/box_tree.h"
#include <stdlib.h>

/* Only a heap of near copies has more curves that are worth a look. */
enum { MAX_TRIED = 64 };

/* What no change of start, direction or pieces alters. */
typedef struct likeness {
    mdsi_box box;
    mdsi_vec centroid; /* roughly; it tells apart the shapes that fill one box */
} likeness;

static mdsi_vec centroid_of(const mds_curve *curve) {
    enum { CHORDS = 8 };
    mdsi_vec centroid = mdsi_curve_start(curve), from = centroid;
    double length = 0;
    for (size_t i = 0; i < curve->space.piece_count; i++) {
        mdsi_bezier piece;
        mdsi_curve_piece(curve, i, &piece);
        const int chords = piece.degree == 1 ? 1 : CHORDS;
        for (int j = 1; j <= chords; j++) {
            const mdsi_vec to = mdsi_bezier_point(&piece, (double)j / chords);
            const double chord = mdsi_distance(from, to);
            length += chord;
            if (chord > 0) {
                centroid = mdsi_lerp(centroid, mdsi_lerp(from, to, 0.5), chord / length);
            }
            from = to;
        }
    }
    return centroid;
}

static void describe(const mdsi_curve_list *curves, likeness *all) {
    for (size_t i = 0; i < curves->count; i++) {
        all[i] = (likeness){MDSI_EMPTY_BOX, centroid_of(curves->items[i])};
        mdsi_curve_bounds(curves->items[i], &all[i].box);
    }
}

static double difference(const likeness *a, const likeness *b) {
    return mdsi_distance(a->box.min, b->box.min) + mdsi_distance(a->box.max, b->box.max) +
           mdsi_distance(a->centroid, b->centroid);
}

/* Two keys are no farther apart than `difference` says, as the directions are no longer than 1.
 * They are skew, so that rows, columns and rings of curves all get different keys. */
static mdsi_vec key_of(const likeness *curve) {
    return (mdsi_vec){mdsi_dot(curve->box.min, (mdsi_vec){0.31, -0.83, 0.23}),
                      mdsi_dot(curve->box.max, (mdsi_vec){0.89, 0.37, 0.19}),
                      mdsi_dot(curve->centroid, (mdsi_vec){0.43, 0.79, 0.29})};
}

typedef struct search {
    const likeness *own, *others;
    double least;
    size_t twin;
    int tried;
} search;

static bool try_twin(void *context, size_t index) {
    search *self = context;
    const double apart = difference(self->own, &self->others[index]);
    if (apart < self->least) {
        self->least = apart;
        self->twin = index;
    }
    return ++self->tried < MAX_TRIED;
}

static mds_status pair_up(const likeness *own, size_t own_count, const likeness *others,
                          size_t count, size_t *twins, mds_error *error) {
    mdsi_box_tree tree = {0};
    mds_status status = MDS_OK;
    for (size_t i = 0; i < count && status == MDS_OK; i++) {
        const mdsi_vec key = key_of(&others[i]);
        status = mdsi_box_tree_add(&tree, (mdsi_box){key, key}, i, error);
    }
    status = status == MDS_OK ? mdsi_box_tree_build(&tree, error) : status;
    for (size_t i = 0; i < own_count && status == MDS_OK; i++) {
        search job = {&own[i], others, mdsi_box_diagonal(&own[i].box) / 4, MDSI_NOT_FOUND, 0};
        mdsi_box_tree_nearest(&tree, key_of(&own[i]), &job.least, try_twin, &job);
        twins[i] = job.twin;
    }
    mdsi_box_tree_free(&tree);
    return status;
}

mds_status mdsi_find_twins(const mdsi_curve_list *lists[2], size_t *twins[2], mds_error *error) {
    const size_t counts[] = {lists[0]->count, lists[1]->count};
    likeness *first = mdsi_allocate(counts[0] + counts[1], sizeof *first);
    twins[0] = mdsi_allocate(counts[0], sizeof *twins[0]);
    twins[1] = mdsi_allocate(counts[1], sizeof *twins[1]);
    if (!first || !twins[0] || !twins[1]) {
        free(first);
        return mdsi_no_memory(error);
    }
    likeness *second = first + counts[0];
    describe(lists[0], first);
    describe(lists[1], second);
    mds_status status = pair_up(first, counts[0], second, counts[1], twins[0], error);
    if (status == MDS_OK) {
        status = pair_up(second, counts[1], first, counts[0], twins[1], error);
    }
    free(first);
    return status;
}
