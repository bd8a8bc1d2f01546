/* Drawing a line that has been shaped. */
#include "formats/font/font.h"

#include <stdlib.h>

void mdsi_text_line_free(mdsi_text_line *text) {
    free(text->clusters);
    free(text->glyphs);
    *text = (mdsi_text_line){0};
}

void mdsi_glyph_draw(const mdsi_glyph *glyph, size_t contour, mdsi_builder *builder) {
    const mds_curve *curve = glyph->outline->contours.items[contour];
    mdsi_builder_move(builder, mdsi_curve_start(curve));
    mdsi_builder_curve(builder, curve, false);
    for (size_t i = 0; i < builder->point_count; i++) {
        builder->points[i] = mdsi_add_scaled(glyph->offset, builder->points[i], glyph->scale);
    }
}

mds_status mdsi_reader_add_cluster(mdsi_reader *reader, const mdsi_text_line *text, size_t cluster,
                                   const mdsi_affine *map, size_t line) {
    for (size_t i = 0; i < text->clusters[cluster].glyph_count; i++) {
        const mdsi_glyph *glyph = &text->glyphs[text->clusters[cluster].first_glyph + i];
        for (size_t contour = 0; contour < glyph->outline->contours.count; contour++) {
            mdsi_glyph_draw(glyph, contour, &reader->builder);
            MDSI_CHECK(mdsi_reader_add_built(reader, map, true, line));
        }
    }
    return MDS_OK;
}
