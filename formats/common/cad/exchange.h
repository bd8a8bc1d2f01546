/* The choices that the IGES and STEP writers make alike. */
#ifndef MDSI_EXCHANGE_H
#define MDSI_EXCHANGE_H

#include "formats/writer.h"
#include "lib/geometry/segments.h"

/* The numbers by which a file refers to its entities. Zeroed is empty; free `items`. */
typedef struct mdsi_ids {
    int64_t *items;
    size_t count, capacity;
} mdsi_ids;

mds_status mdsi_ids_add(mdsi_ids *list, int64_t id, mds_error *error);

/* The entity that defines each colour. Zeroed is empty. */
typedef struct mdsi_palette {
    mdsi_names colors; /* as text */
    mdsi_ids entities;
} mdsi_palette;

/* `**entity` is 0 for a new colour, and the caller's to set before the next call. */
mds_status mdsi_palette_find(mdsi_palette *palette, mds_color color, int64_t **entity,
                             mds_error *error);

/* Leaves it empty. */
void mdsi_palette_free(mdsi_palette *palette);

/* The orthonormal frame at an arc's centre, with x along its u, in which it runs counter-clockwise.
 */
mdsi_affine mdsi_exchange_frame(const mdsi_arc *arc);

/* The one opaque colour of a shape's curves, or 0. */
static inline mds_color mdsi_exchange_color(const mds_style *style) {
    const mds_color color = style->stroke ? style->stroke : style->fill;
    return color ? MDS_RGB(color) : 0;
}

/* The largest coordinate in the document. */
double mdsi_exchange_extent(const mdsi_writer *writer);

/* The distance below which a reader should take two points for one: a power of ten. */
double mdsi_exchange_resolution(const mdsi_writer *writer);

/* The kind of entity to write. An arc whose ends a reader could mistake for those of a full turn
 * is safer as a spline. */
mdsi_segment_kind mdsi_exchange_kind(const mdsi_segment *segment);

/* Makes the segment's B-spline, if it is to be written as one. */
static inline mds_status mdsi_exchange_prepare(mdsi_segments *segments, const mdsi_segment *segment,
                                               mds_error *error) {
    return mdsi_exchange_kind(segment) == MDSI_SEGMENT_SPLINE
               ? mdsi_segments_spline(segments, segment, error)
               : MDS_OK;
}

/* Whether a curve is written as a composite. A lone open segment is, if it shares its shape: it
 * would be read as a loose entity otherwise. */
static inline bool mdsi_exchange_is_composite(const mdsi_segments *segments,
                                              const mdsi_shape *shape) {
    return segments->count > 1 || (shape->curve_count > 1 && !segments->curve->closed);
}

#endif
