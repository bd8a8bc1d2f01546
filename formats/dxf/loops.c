/* Makes the edges of a hatch into closed loops, and finds which loops are islands. */
#include "formats/dxf/source.h"

#include "lib/base/memory.h"
#include "lib/geometry/enclosure.h"
#include <stdlib.h>

/* A hatch declares its loops closed, so a gap up to this part of a loop's size is rounding. */
#define LOOP_ROUNDING 1e-4

enum { SAMPLES = 3 };

static void swap(mdsi_outline *outline, size_t a, size_t b) {
    mds_curve *const kept = outline->parts.items[a];
    outline->parts.items[a] = outline->parts.items[b];
    outline->parts.items[b] = kept;
}

static mds_status turn(mdsi_outline *outline, size_t part) {
    const size_t top = outline->parts.count - 1;
    swap(outline, part, top);
    const mds_status status = mdsi_outline_reverse(outline, top);
    swap(outline, part, top);
    return status;
}

/* Moves the closed parts to the front, and returns the index of the first that is open. */
static size_t set_closed_aside(mdsi_outline *outline, size_t first) {
    for (size_t i = first; i < outline->parts.count; i++) {
        if (outline->parts.items[i]->closed) {
            swap(outline, first++, i);
        }
    }
    return first;
}

static double distance_to_ends(const mds_curve *curve, mdsi_vec point) {
    return mdsi_min(mdsi_distance(mdsi_curve_start(curve), point),
                    mdsi_distance(mdsi_curve_end(curve), point));
}

/* After each part puts the one whose end is nearest, if that is within reach, the right way round.
 */
static mds_status order_parts(mdsi_outline *outline, size_t first, double reach) {
    mds_curve **parts = outline->parts.items;
    const size_t count = outline->parts.count;
    for (size_t i = first; i + 1 < count; i++) {
        MDSI_CHECK(mdsi_reader_visit(outline->reader, 16 * (count - i), outline->line));
        const mdsi_vec end = mdsi_curve_end(parts[i]);
        size_t best = i + 1;
        double least = INFINITY;
        for (size_t j = i + 1; j < count; j++) {
            const double distance = distance_to_ends(parts[j], end);
            best = distance < least ? j : best;
            least = mdsi_min(distance, least);
        }
        if (least <= reach) {
            swap(outline, i + 1, best);
            const bool forward = mdsi_distance(mdsi_curve_start(parts[i + 1]), end) <= least;
            MDSI_CHECK(forward ? MDS_OK : turn(outline, i + 1));
        }
    }
    return MDS_OK;
}

/* A chain that is met in its middle grows from one end in the first round, and from the other in
 * the second. `*open` is the first open part, before and after. */
static mds_status join_in_any_order(mdsi_outline *outline, size_t *open) {
    for (int round = 0; round < 2 && outline->parts.count - *open > 1; round++) {
        for (size_t i = *open; round > 0 && i < outline->parts.count; i++) {
            MDSI_CHECK(turn(outline, i));
        }
        MDSI_CHECK(order_parts(outline, *open, outline->resolution));
        MDSI_CHECK(mdsi_outline_join(outline, *open));
        *open = set_closed_aside(outline, *open);
    }
    return MDS_OK;
}

/* CAD programs fill a loop as if lines crossed its gaps. One straight edge bounds nothing. */
static mds_status bridge(mdsi_outline *outline, size_t open, size_t *gaps) {
    mdsi_curve_list *parts = &outline->parts;
    if (open == parts->count ||
        (open + 1 == parts->count && parts->items[open]->space.dimension == 2)) {
        return MDS_OK;
    }
    MDSI_CHECK(order_parts(outline, open, INFINITY));
    mdsi_builder *builder = &outline->reader->builder;
    mdsi_builder_move(builder, mdsi_curve_start(parts->items[open]));
    for (size_t i = open; i < parts->count; i++) {
        if (!mdsi_equal(mdsi_builder_current(builder), mdsi_curve_start(parts->items[i]))) {
            mdsi_builder_line(builder, mdsi_curve_start(parts->items[i]));
        }
        mdsi_builder_curve(builder, parts->items[i], false);
        mds_curve_free(parts->items[i]);
    }
    mdsi_builder_close(builder, 0);
    *gaps += parts->count - open;
    parts->count = open;
    return mdsi_outline_add_built(outline);
}

static mds_status close_loop(mdsi_outline *outline, size_t first, size_t *gaps) {
    MDSI_CHECK(mdsi_outline_join(outline, first));
    size_t open = set_closed_aside(outline, first);
    MDSI_CHECK(join_in_any_order(outline, &open));
    return bridge(outline, open, gaps);
}

mds_status mdsi_dxf_close_loop(mdsi_outline *outline, size_t first, size_t *gaps) {
    mdsi_box box = MDSI_EMPTY_BOX;
    for (size_t i = first; i < outline->parts.count; i++) {
        mdsi_curve_hull(outline->parts.items[i], &box);
    }
    outline->resolution = LOOP_ROUNDING * mdsi_box_diagonal(&box);
    const mds_status status = close_loop(outline, first, gaps);
    outline->resolution = 0;
    return status;
}

typedef struct loop {
    mdsi_box box;
    double area;
    size_t depth;
} loop;

/* Loops may touch, so several points vote. */
static bool lies_in(const mds_curve *inner, const mds_curve *outer) {
    int votes = 0;
    for (int i = 0; i < SAMPLES; i++) {
        const double place = (i + 0.4) / SAMPLES * (double)inner->space.piece_count;
        mdsi_bezier piece;
        mdsi_curve_piece(inner, (size_t)place, &piece);
        const mdsi_vec point = mdsi_bezier_point(&piece, place - floor(place));
        votes += mdsi_curve_winding(outer, point, (mdsi_vec){0, 0, 1}) % 2 != 0;
    }
    return 2 * votes > SAMPLES;
}

static mds_status find_depths(mdsi_outline *outline, mds_curve *const *curves, loop *loops,
                              size_t count) {
    for (size_t i = 0; i < count; i++) {
        loops[i] = (loop){MDSI_EMPTY_BOX, fabs(mdsi_curve_vector_area(curves[i]).z), 0};
        mdsi_curve_hull(curves[i], &loops[i].box);
    }
    for (size_t i = 0; i < count; i++) {
        size_t work = 4 * count;
        for (size_t j = 0; j < count && loops[i].depth < 2; j++) {
            if (loops[j].area > loops[i].area && mdsi_boxes_meet(&loops[i].box, &loops[j].box)) {
                loops[i].depth += lies_in(curves[i], curves[j]);
                work += 32 * mdsi_curve_bezier_count(curves[j]);
            }
        }
        MDSI_CHECK(mdsi_reader_visit(outline->reader, work, outline->line));
    }
    return MDS_OK;
}

/* Geometry decides, since few programs set the flags that mark a loop as outermost. */
mds_status mdsi_dxf_drop_islands(mdsi_outline *outline, size_t first, size_t deepest) {
    const size_t count = outline->parts.count - first;
    if (count < 2) {
        return MDS_OK;
    }
    mds_curve **curves = outline->parts.items + first;
    loop *loops = mdsi_allocate(count, sizeof *loops);
    const mds_status status =
        loops ? find_depths(outline, curves, loops, count) : mdsi_no_memory(outline->reader->error);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (status == MDS_OK && loops[i].depth > deepest) {
            mds_curve_free(curves[i]);
        } else {
            curves[kept++] = curves[i];
        }
    }
    outline->parts.count = first + kept;
    free(loops);
    return status;
}
