#include "lib/geometry/edges.h"
#include "tests/support/support.h"

enum { CURVES = 300 };

typedef struct visits {
    bool seen[4 * CURVES];
    size_t count;
} visits;

static bool see(void *context, size_t index) {
    visits *log = context;
    log->seen[index] = true;
    log->count++;
    return true;
}

static mds_curve *curve_of_kind(int kind, int i, uint64_t *state) {
    if (kind == 0) {
        return whole_ellipse((mdsi_vec){1e3, 7, 0}, 10 + 0.1 * i, 10 + 0.1 * i);
    }
    if (kind == 1) {
        mdsi_builder builder = {0};
        mdsi_builder_move(&builder, (mdsi_vec){0.1 * i, 0, 0});
        mdsi_builder_line(&builder, (mdsi_vec){0.1 * i + 50, 70, 0});
        return finish_curve(&builder, NULL);
    }
    mds_space *space = random_space(state, 1, 6, 1, false);
    mds_curve *curve = random_curve(state, space, 2 + i % 2, i % 3 == 0);
    mds_space_free(space);
    return curve;
}

/* Each edge is looked for by a short piece that stops just short of some point of it. */
Test(edges, hatching_and_rings_give_few_candidates_and_miss_none) {
    uint64_t state = 16;
    for (int kind = 0; kind < 3; kind++) {
        mdsi_curve_list curves = {0};
        mdsi_edges edges = {0};
        for (int i = 0; i < CURVES; i++) {
            assert_ok(mdsi_curve_list_add(&curves, curve_of_kind(kind, i, &state), &error));
            assert_ok(mdsi_edges_add(&edges, curves.items[i], (size_t)i, 0, &error));
        }
        assert_ok(mdsi_edges_build(&edges, &error));
        for (size_t i = 0; i < edges.count; i++) {
            mdsi_bezier piece;
            visits whole = {0};
            mdsi_edge_piece(&edges.items[i], &piece);
            mdsi_edges_near(&edges, &piece, 0.01, see, &whole);
            cr_assert(whole.seen[i] && (kind == 2 || whole.count <= 4), "%d: %zu", kind,
                      whole.count);

            const mdsi_vec on = mdsi_bezier_point(&piece, random_between(&state, 0, 1));
            const mdsi_vec way = mdsi_direction(random_between(&state, 0, 7));
            const mdsi_vec points[] = {mdsi_add_scaled(on, way, 0.0099), mdsi_add(on, way),
                                       mdsi_add(on, (mdsi_vec){way.x - way.y, way.y + way.x, 0})};
            visits near = {0};
            mdsi_bezier_set(&piece, 1 + (int)(i % 2), points, NULL);
            mdsi_edges_near(&edges, &piece, 0.01, see, &near);
            cr_assert(near.seen[i], "kind %d, edge %zu", kind, i);
        }
        mdsi_edges_free(&edges);
        mdsi_curve_list_free(&curves);
    }
}
