#include "converters/compare/twins.h"

#include "lib/base/memory.h"
#include <stdlib.h>

/* How many curves are tried on either side of a key. */
enum { REACH = 256 };

/* What no change of start, direction or pieces alters. */
typedef struct likeness {
    double key; /* two keys differ by no more than `difference` does */
    size_t curve;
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

static int by_key(const void *left, const void *right) {
    const likeness *a = left;
    const likeness *b = right;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key)
                            : (a->curve > b->curve) - (a->curve < b->curve);
}

/* The key's three directions are no longer than 1, and skew, so that rows, columns and rings of
 * curves all get different keys. */
static void describe(const mdsi_curve_list *curves, likeness *all) {
    for (size_t i = 0; i < curves->count; i++) {
        likeness *own = &all[i];
        *own = (likeness){0, i, MDSI_EMPTY_BOX, centroid_of(curves->items[i])};
        mdsi_curve_bounds(curves->items[i], &own->box);
        own->key = mdsi_dot(own->box.min, (mdsi_vec){0.31, -0.83, 0.23}) +
                   mdsi_dot(own->box.max, (mdsi_vec){0.89, 0.37, 0.19}) +
                   mdsi_dot(own->centroid, (mdsi_vec){0.43, 0.79, 0.29});
    }
    qsort(all, curves->count, sizeof *all, by_key);
}

static double difference(const likeness *a, const likeness *b) {
    return mdsi_distance(a->box.min, b->box.min) + mdsi_distance(a->box.max, b->box.max) +
           mdsi_distance(a->centroid, b->centroid);
}

/* Looks up and down from `place`, where the curve's key would stand among the others. */
static size_t twin_of(const likeness *own, const likeness *others, size_t count, size_t place) {
    double least = mdsi_box_diagonal(&own->box) / 4;
    size_t twin = MDSI_NOT_FOUND;
    for (size_t step = 0; step < 2 * (size_t)REACH; step++) {
        const size_t at = step % 2 ? place - 1 - step / 2 : place + step / 2;
        if (at < count && fabs(others[at].key - own->key) < least) {
            const double apart = difference(own, &others[at]);
            twin = apart < least ? others[at].curve : twin;
            least = mdsi_min(least, apart);
        }
    }
    return twin;
}

static void pair_up(const likeness *own, size_t own_count, const likeness *others, size_t count,
                    size_t *twins) {
    for (size_t i = 0, place = 0; i < own_count; i++) {
        while (place < count && others[place].key < own[i].key) {
            place++;
        }
        twins[own[i].curve] = twin_of(&own[i], others, count, place);
    }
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
    pair_up(first, counts[0], second, counts[1], twins[0]);
    pair_up(second, counts[1], first, counts[0], twins[1]);
    free(first);
    return MDS_OK;
}
