#include "lib/curve/polyline.h"

#include "lib/base/error.h"
#include <stdlib.h>

/* Keeps room for `capacity` points, and `extra` bytes after them. */
static bool resize(mdsi_polyline *polyline, size_t capacity, size_t extra) {
    const size_t bytes = capacity * (size_t)polyline->dimension * sizeof(double);
    mds_curve *block = realloc(polyline->block, sizeof *block + bytes + extra);
    if (block) {
        polyline->block = block;
        polyline->capacity = capacity;
    }
    return block;
}

mds_status mdsi_polyline_add(mdsi_polyline *polyline, mdsi_vec point, mds_error *error) {
    const size_t count = polyline->count;
    if (count >= UINT32_MAX || count > SIZE_MAX / 128) {
        return mdsi_fail(error, MDS_ERROR_LIMIT, "%zu pieces are past the limit of one curve",
                         count);
    }
    if (count == polyline->capacity && !resize(polyline, count + count / 2 + 16, 0)) {
        return mdsi_no_memory(error);
    }
    /* Adding 0 turns a negative zero into a plain one. */
    mdsi_polyline_set(polyline, polyline->count++, mdsi_add(point, (mdsi_vec){0, 0, 0}));
    return MDS_OK;
}

mds_status mdsi_polyline_finish(mdsi_polyline *polyline, mds_curve **result, mds_error *error) {
    const size_t count = polyline->count;
    *result = NULL;
    if (!resize(polyline, count, count * (sizeof(double) + 2 * sizeof(int) + sizeof(uint32_t)))) {
        return mdsi_no_memory(error);
    }
    mds_space space = {.piece_count = count - 1, .dimension = count, .max_degree = 1};
    space.breaks = mdsi_polyline_numbers(polyline, count);
    space.degrees = (int *)(space.breaks + count);
    space.continuities = space.degrees + count;
    space.firsts = space.offsets = (uint32_t *)(space.continuities + count);
    for (size_t i = 0; i < count; i++) {
        space.breaks[i] = (double)i;
        space.degrees[i] = 1;
        space.continuities[i] = 0;
        space.offsets[i] = (uint32_t)i;
    }
    double *points = mdsi_polyline_numbers(polyline, 0);
    const bool closed =
        mdsi_equal(mdsi_polyline_get(polyline, 0), mdsi_polyline_get(polyline, count - 1));
    *result = polyline->block;
    **result = (mds_curve){.space = space,
                           .dimension = polyline->dimension,
                           .closed = closed,
                           .points = points,
                           .bezier_points = points};
    *polyline = (mdsi_polyline){0};
    return MDS_OK;
}
