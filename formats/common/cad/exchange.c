#include "formats/common/cad/exchange.h"

#include "formats/common/text/number.h"
#include "lib/base/memory.h"

#include <stdlib.h>

#define USUAL_RESOLUTION 1e-7
#define SHORTEST_SWEEP 1e-4

mds_status mdsi_ids_add(mdsi_ids *list, int64_t id, mds_error *error) {
    if (!MDSI_RESERVE(list->items, list->capacity, list->count + 1)) {
        return mdsi_no_memory(error);
    }
    list->items[list->count++] = id;
    return MDS_OK;
}

mds_status mdsi_palette_find(mdsi_palette *palette, mds_color color, int64_t **entity,
                             mds_error *error) {
    char text[MDS_NUMBER_SIZE];
    const size_t index = mdsi_names_add(&palette->colors, text, mdsi_integer_format(color, text));
    if (index == MDSI_NOT_FOUND) {
        return mdsi_no_memory(error);
    }
    if (index == palette->entities.count) {
        MDSI_CHECK(mdsi_ids_add(&palette->entities, 0, error));
    }
    *entity = &palette->entities.items[index];
    return MDS_OK;
}

void mdsi_palette_free(mdsi_palette *palette) {
    mdsi_names_free(&palette->colors);
    free(palette->entities.items);
    *palette = (mdsi_palette){0};
}

mdsi_affine mdsi_exchange_frame(const mdsi_arc *arc) {
    const mdsi_vec x = mdsi_normalize(arc->u);
    const mdsi_vec z = mdsi_normalize(mdsi_cross(x, mdsi_normalize(arc->v)));
    return (mdsi_affine){x, mdsi_cross(z, x), z, arc->center};
}

double mdsi_exchange_extent(const mdsi_writer *writer) {
    const mdsi_box *box = &writer->bounds;
    return box->min.x <= box->max.x ? mdsi_max(mdsi_magnitude(box->min), mdsi_magnitude(box->max))
                                    : 0;
}

double mdsi_exchange_resolution(const mdsi_writer *writer) {
    /* Finer than usual for a tiny drawing, and never finer than its numbers. */
    const double fine = mdsi_min(USUAL_RESOLUTION, 1e-8 * mdsi_box_diagonal(&writer->bounds));
    const double resolution = mdsi_max(fine, 1e-14 * mdsi_exchange_extent(writer));
    return resolution > 1e-300
               ? mdsi_decimal_value((mdsi_decimal){1, (int)lround(log10(resolution))})
               : USUAL_RESOLUTION;
}

mdsi_segment_kind mdsi_exchange_kind(const mdsi_segment *segment) {
    const bool arc = segment->kind == MDSI_SEGMENT_CIRCLE || segment->kind == MDSI_SEGMENT_ELLIPSE;
    return arc && segment->arc.sweep < SHORTEST_SWEEP ? MDSI_SEGMENT_SPLINE : segment->kind;
}
