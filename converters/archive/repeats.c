#include "converters/archive/repeats.h"

#include "formats/mdz/recognize.h"
#include "lib/base/error.h"
#include "lib/base/memory.h"
#include <stdlib.h>
#include <string.h>

/* No point moves by three steps. The writer finds no grid finer than FINEST of the coordinates. */
#define COARSEST (MDSI_EXACT / 10)
#define FINEST 2e-12

enum { LEAST_REPEATED_PIECES = 200, STEPS_A_CELL = 4096 };

typedef struct unifying {
    const mds_document *document;
    mdsi_mdz_grid grid;
    mdsi_names keys;
    size_t *firsts;    /* by key */
    size_t *originals; /* by curve: the first that is like it, or MDSI_NOT_FOUND if no other is */
    mdsi_builder builder;
    mds_error *error;
} unifying;

static mdsi_vec from_start(const mds_curve *curve, size_t index) {
    return mdsi_sub(mdsi_curve_control_point(curve, index), mdsi_curve_start(curve));
}

static bool is_alike(const mds_curve *a, const mds_curve *b, double step) {
    const size_t pieces = a->space.piece_count;
    bool alike = pieces == b->space.piece_count && a->closed == b->closed &&
                 memcmp(a->space.degrees, b->space.degrees, pieces * sizeof(int)) == 0;
    for (size_t i = 1; alike && i < a->space.dimension; i++) {
        alike = mdsi_distance(from_start(a, i), from_start(b, i)) <= step / 2;
    }
    return alike;
}

/* The key is three points, coarsely. The odd shift keeps round numbers off the edges of the cells.
 */
static mds_status find_original(unifying *state, size_t index) {
    mds_curve *const *curves = state->document->curves.items;
    const mds_curve *curve = curves[index];
    mdsi_mdz_tracer tracer;
    state->originals[index] = MDSI_NOT_FOUND;
    if (curve->dimension != 2 || curve->weights || !mdsi_mdz_tracer_open(&tracer, curve)) {
        return MDS_OK;
    }
    const double step = mdsi_mdz_value(&state->grid, 1);
    uint64_t hash = curve->space.dimension;
    for (size_t i = 1; i <= 3; i++) {
        const mdsi_vec cell = mdsi_scale(from_start(curve, i * curve->space.dimension / 4),
                                         1 / (step * STEPS_A_CELL));
        hash = (hash * 0x9E3779B97F4A7C15U + (uint64_t)mdsi_mdz_round(cell.x + 0.137)) *
                   0x9E3779B97F4A7C15U +
               (uint64_t)mdsi_mdz_round(cell.y + 0.137);
    }
    char key[24];
    mdsi_print(key, sizeof key, "%llx", (unsigned long long)hash);
    const size_t known = state->keys.count;
    const size_t number = mdsi_names_add(&state->keys, key, strlen(key));
    if (number == MDSI_NOT_FOUND) {
        return mdsi_no_memory(state->error);
    }
    state->firsts[known] = index;
    const size_t first = state->firsts[number];
    if (first != index && is_alike(curves[first], curve, step)) {
        state->originals[index] = state->originals[first] = first;
    }
    return MDS_OK;
}

/* A handle along an axis stays so. */
static void set_handle(const mdsi_mdz_pen *pen, mdsi_mdz_segment *segment, int handle,
                       mdsi_vec vector) {
    static const mdsi_mdz_mode modes[2][2] = {{MDZ_FREE, MDZ_ALONG_X},
                                              {MDZ_ALONG_Y, MDZ_RETRACTED}};
    mdsi_vec axes[2];
    segment->modes[handle] = modes[vector.x == 0][vector.y == 0];
    mdsi_mdz_handle_axes(pen, segment, handle, axes);
    for (int i = 0; i < 2; i++) {
        segment->handles[handle][i] = mdsi_mdz_place(&pen->grid, 4 * mdsi_dot(vector, axes[i]));
    }
}

static mds_status redraw(unifying *state, const mds_curve *original, mdsi_vec start,
                         mds_curve **result) {
    static const mdsi_mdz_type types[] = {MDZ_LINE, MDZ_QUADRATIC, MDZ_CUBIC};
    const mdsi_mdz_plane plane = {MDZ_FLAT, 0};
    const mdsi_mdz_grid *grid = &state->grid;
    mdsi_mdz_pen pen = {.grid = *grid,
                        .start = {mdsi_mdz_place(grid, start.x), mdsi_mdz_place(grid, start.y)}};
    memcpy(pen.at, pen.start, sizeof pen.at);
    mdsi_mdz_build_start(&state->builder, &plane, &pen);
    for (size_t piece = 0; piece < original->space.piece_count; piece++) {
        const size_t first = original->space.offsets[piece];
        const size_t last = original->space.offsets[piece + 1];
        const mdsi_vec end = from_start(original, last);
        mdsi_mdz_segment segment = {.type = types[last - first - 1],
                                    .end = {pen.start[0] + mdsi_mdz_place(grid, end.x),
                                            pen.start[1] + mdsi_mdz_place(grid, end.y)}};
        for (int i = 0; i < mdsi_mdz_handle_count(segment.type); i++) {
            set_handle(&pen, &segment, i,
                       mdsi_sub(from_start(original, first + 1 + (size_t)i),
                                from_start(original, i ? last : first)));
        }
        mdsi_mdz_stroke stroke;
        mdsi_mdz_draw(&pen, &segment, &stroke);
        mdsi_mdz_advance(&pen, &segment, &stroke);
        mdsi_mdz_build(&state->builder, &plane, &stroke);
    }
    return mdsi_builder_finish(&state->builder, NULL, original->closed, result, state->error);
}

static mds_status unify(unifying *state, mds_document **result) {
    const mdsi_curve_list *curves = &state->document->curves;
    size_t pieces = 0;
    size_t repeated = 0;
    for (size_t i = 0; i < curves->count; i++) {
        MDSI_CHECK(find_original(state, i));
        pieces += curves->items[i]->space.piece_count;
        repeated += state->originals[i] < i ? curves->items[i]->space.piece_count : 0;
    }
    if (repeated < LEAST_REPEATED_PIECES || repeated < pieces / 3) {
        return MDS_OK;
    }
    MDSI_CHECK(mds_document_copy(state->document, result, state->error));
    for (size_t i = 0; i < curves->count; i++) {
        if (state->originals[i] != MDSI_NOT_FOUND) {
            mds_curve *curve = NULL;
            MDSI_CHECK(redraw(state, curves->items[state->originals[i]],
                              mdsi_curve_start(curves->items[i]), &curve));
            mds_curve_free((*result)->curves.items[i]);
            (*result)->curves.items[i] = curve;
        }
    }
    return MDS_OK;
}

mds_status mdsi_unify_repeats(const mds_document *document, mds_document **result,
                              mds_error *error) {
    *result = NULL;
    const size_t count = document->curves.count;
    if (count < 2 || mdsi_document_point_count(document) < LEAST_REPEATED_PIECES) {
        return MDS_OK;
    }
    const mdsi_box box = mdsi_document_bounds(document);
    const double step = pow(10, floor(log10(COARSEST * mdsi_box_diagonal(&box))));
    if (!(step > FINEST * mdsi_max(mdsi_magnitude(box.min), mdsi_magnitude(box.max)) &&
          step > 1e-100)) {
        return MDS_OK;
    }
    unifying state = {.document = document,
                      .grid = mdsi_mdz_rung(mdsi_mdz_rung_for(1.01 * step)),
                      .firsts = mdsi_allocate(count, sizeof *state.firsts),
                      .originals = mdsi_allocate(count, sizeof *state.originals),
                      .builder = {.max_points = SIZE_MAX},
                      .error = error};
    const mds_status status =
        state.firsts && state.originals ? unify(&state, result) : mdsi_no_memory(error);
    mdsi_names_free(&state.keys);
    mdsi_builder_free(&state.builder);
    free(state.firsts);
    free(state.originals);
    if (status != MDS_OK) {
        mds_document_free(*result);
        *result = NULL;
    }
    return status;
}
