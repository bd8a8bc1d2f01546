#include "lib/geometry/box_tree.h"
#include "tests/support/support.h"

static bool add_up(void *context, size_t index) {
    *(size_t *)context += index * index + 1;
    return true;
}

/* Whole coordinates make many boxes tie, and their distances exact. */
Test(box_tree, finds_what_a_scan_finds) {
    uint64_t state = 3;
    mdsi_box_tree tree = {0};
    static mdsi_box boxes[1000];
    for (size_t count = 0; count < MDSI_COUNT(boxes); count += count / 2 + 1) {
        tree.count = 0;
        for (size_t i = 0; i < count; i++) {
            const mdsi_vec corner = {random_integer(&state, 0, 20), random_integer(&state, 0, 9),
                                     0};
            boxes[i] = (mdsi_box){corner, mdsi_add(corner, (mdsi_vec){(double)(i % 3), 0, 0})};
            assert_ok(mdsi_box_tree_add(&tree, boxes[i], i, &error));
        }
        assert_ok(mdsi_box_tree_build(&tree, &error));
        for (int x = -2; x < 24; x++) {
            size_t found = 0;
            size_t expected = 0;
            mdsi_box_tree_search(&tree, (mdsi_vec){x, 4, 0}, 2, add_up, &found);
            for (size_t i = 0; i < count; i++) {
                const double dx = fmax(0, fmax(boxes[i].min.x - x, x - boxes[i].max.x));
                expected += hypot(dx, boxes[i].min.y - 4) <= 2 ? i * i + 1 : 0;
            }
            cr_assert_eq(found, expected);
        }
    }
    mdsi_box_tree_free(&tree);
}

typedef struct nearest {
    const mdsi_vec *points;
    mdsi_vec target;
    double radius;
    size_t visits;
} nearest;

static bool come_nearer(void *context, size_t index) {
    nearest *self = context;
    self->radius = fmin(self->radius, mdsi_distance(self->points[index], self->target));
    self->visits++;
    return true;
}

Test(box_tree, finds_the_nearest_in_a_few_visits) {
    uint64_t state = 4;
    mdsi_box_tree tree = {0};
    static mdsi_vec points[2000];
    for (size_t i = 0; i < MDSI_COUNT(points); i++) {
        points[i] = (mdsi_vec){random_between(&state, 0, 1), random_between(&state, 0, 1),
                               random_between(&state, 0, 1)};
        assert_ok(mdsi_box_tree_add(&tree, (mdsi_box){points[i], points[i]}, i, &error));
    }
    assert_ok(mdsi_box_tree_build(&tree, &error));
    for (int round = 0; round < 50; round++) {
        nearest found = {points, {round / 40.0, 0.3, round / 70.0}, INFINITY, 0};
        nearest scanned = found;
        mdsi_box_tree_nearest(&tree, found.target, &found.radius, come_nearer, &found);
        for (size_t i = 0; i < MDSI_COUNT(points); i++) {
            come_nearer(&scanned, i);
        }
        cr_assert(found.radius == scanned.radius && found.visits < 10);
    }
    mdsi_box_tree_free(&tree);
}
