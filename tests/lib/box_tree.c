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
