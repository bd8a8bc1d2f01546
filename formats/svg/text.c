/* Paints a text's glyphs and decorations: as one shape, while their paint stays the same. */
#include "formats/svg/text.h"

#include <stdlib.h>

static bool is_same_paint(const mds_style *a, const mds_style *b) {
    return a->fill == b->fill && a->stroke == b->stroke && a->stroke_width == b->stroke_width &&
           a->line_cap == b->line_cap && a->line_join == b->line_join &&
           a->miter_limit == b->miter_limit && a->stroke_first == b->stroke_first &&
           a->dash_count == b->dash_count && a->dash_offset == b->dash_offset &&
           (a->dash_count == 0 ||
            memcmp(a->dashes, b->dashes, a->dash_count * sizeof *a->dashes) == 0);
}

/* Makes the document's last shape one with the span's paint, unless it has none. */
static mds_status take_paint(mdsi_svg_text *text, size_t span) {
    if (span == text->painted) {
        return MDS_OK;
    }
    mdsi_reader *reader = text->walk->file->reader;
    mds_document *document = reader->document;
    const mdsi_svg_frame *frame = &text->spans[span].frame;
    mdsi_shape shape;
    MDSI_CHECK(mdsi_svg_paint_shape(text->walk, frame, &shape));
    shape.style.fill_rule = MDS_FILL_NONZERO;
    text->painted = span;
    text->unpainted = mdsi_svg_is_hidden(text->walk, frame, &shape.style);
    if (text->unpainted ||
        (text->has_shape &&
         is_same_paint(&shape.style, &document->shapes[document->shape_count - 1].style))) {
        return MDS_OK;
    }
    text->has_shape = true;
    MDSI_CHECK(mdsi_svg_name_shape(text->walk, frame, &shape));
    return mdsi_locate(reader->error, mdsi_document_add_like(document, &shape, reader->error),
                       mdsi_svg_text_line(text), NULL);
}

/* From a cluster's own coordinates, in which y is up, to the document's. */
static mdsi_affine map_of(const mdsi_svg_text *text, size_t cluster, double stretch) {
    mdsi_affine map = mdsi_compose(&text->spans[0].frame.map, &text->places[cluster].map);
    map.x = mdsi_scale(map.x, stretch);
    map.y = mdsi_scale(map.y, -1);
    return map;
}

/* A band along a run of clusters. It turns as glyphs do, so that they unite where they cross. */
static mds_status add_band(mdsi_svg_text *text, size_t cluster, double width, int kind) {
    mdsi_svg_span *span = &text->spans[mdsi_svg_span_of(text, cluster)];
    mdsi_reader *reader = text->walk->file->reader;
    MDSI_CHECK(mdsi_svg_span_measure(text, span));
    const mdsi_font_metrics *m = &span->metrics;
    const double heights[] = {m->underline, m->ascent, m->strikeout};
    const double low = heights[kind] - m->underline_thickness / 2;
    const double high = low + m->underline_thickness;
    if (!(width > 0 && high > low) || span->frame.style.invisible) {
        return MDS_OK;
    }
    MDSI_CHECK(take_paint(text, span->decorators[kind]));
    if (text->unpainted) {
        return MDS_OK;
    }
    const mdsi_vec corners[] = {{0, low, 0}, {width, low, 0}, {width, high, 0}, {0, high, 0}};
    mdsi_builder_move(&reader->builder, corners[0]);
    for (size_t i = 1; i <= 4; i++) {
        mdsi_builder_line(&reader->builder, corners[i % 4]);
    }
    const mdsi_affine map = map_of(text, cluster, 1);
    return mdsi_reader_add_built(reader, &map, true, mdsi_svg_text_line(text));
}

static mds_status decorate(mdsi_svg_text *text, int kind) {
    const size_t count = text->line.cluster_count;
    for (size_t i = 0, end = 0; i < count; i = end) {
        const size_t span = mdsi_svg_span_of(text, i);
        double width = text->places[i].advance;
        for (end = i + 1;
             end < count && text->places[end].follows && mdsi_svg_span_of(text, end) == span;
             end++) {
            width += text->places[end].advance;
        }
        if (text->spans[span].decorators[kind] != MDSI_NOT_FOUND && !text->places[i].hidden) {
            MDSI_CHECK(add_band(text, i, width, kind));
        }
    }
    return MDS_OK;
}

static mds_status paint_chunk(mdsi_svg_text *text) {
    MDSI_CHECK(decorate(text, SVG_UNDERLINE));
    MDSI_CHECK(decorate(text, SVG_OVERLINE));
    for (size_t i = 0; i < text->line.cluster_count; i++) {
        const size_t span = mdsi_svg_span_of(text, i);
        const mdsi_svg_place *place = &text->places[i];
        if (place->hidden || text->line.clusters[i].glyph_count == 0 ||
            !(place->stretch * text->spans[span].font.size > 0)) {
            continue;
        }
        MDSI_CHECK(take_paint(text, span));
        const mdsi_affine map = map_of(text, i, place->stretch);
        MDSI_CHECK(text->unpainted ? MDS_OK
                                   : mdsi_reader_add_cluster(text->walk->file->reader, &text->line,
                                                             i, &map, mdsi_svg_text_line(text)));
    }
    return decorate(text, SVG_LINE_THROUGH);
}

/* The box of a text is that of its glyphs' cells, not of their ink. */
static mds_status measure_chunk(mdsi_svg_text *text, mdsi_box *box) {
    for (size_t i = 0; i < text->line.cluster_count; i++) {
        mdsi_svg_span *span = &text->spans[mdsi_svg_span_of(text, i)];
        MDSI_CHECK(mdsi_svg_span_measure(text, span));
        const mdsi_affine map = map_of(text, i, text->places[i].stretch);
        for (int corner = 0; corner < 4 && !text->places[i].hidden; corner++) {
            const mdsi_vec point = {corner & 1 ? text->line.clusters[i].advance : 0,
                                    corner & 2 ? span->metrics.ascent : span->metrics.descent, 0};
            mdsi_box_add(box, mdsi_map_point(&map, point));
        }
    }
    return MDS_OK;
}

/* These pick other glyphs than the ones that we draw. */
static bool has_font_settings(const mdsi_svg_text *text) {
    for (size_t i = 0; i < text->span_count; i++) {
        const mdsi_svg_font *font = &text->spans[i].frame.style.font;
        if (font->features || font->numerals || font->position || font->axes) {
            return true;
        }
    }
    return false;
}

static mds_status draw(mdsi_svg_text *text, const mdsi_svg_frame *frame) {
    mdsi_svg_file *file = text->walk->file;
    if (!file->fonts) {
        MDSI_CHECK(mdsi_fonts_create(file->reader, &file->fonts));
        MDSI_CHECK(mdsi_svg_embed_fonts(file, file->tree.nodes[frame->node].line));
    }
    MDSI_CHECK(mdsi_svg_text_gather(text, frame));
    mdsi_tally_add(&file->left_out, "font setting", !frame->box && has_font_settings(text));
    for (; text->first < text->count; text->first = text->end) {
        MDSI_CHECK(mdsi_svg_text_lay_out(text));
        MDSI_CHECK(frame->box ? measure_chunk(text, frame->box) : paint_chunk(text));
    }
    return MDS_OK;
}

mds_status mdsi_svg_add_text(mdsi_svg_walk *walk, const mdsi_svg_frame *frame) {
    const mdsi_svg_node *node = &walk->file->tree.nodes[frame->node];
    const bool flowed = node->kind == SVG_FLOWED_TEXT;
    if (!walk->file->draws_text || flowed || frame->style.vertical) {
        const char *kind = flowed ? "flowed text" : "vertical text";
        mdsi_svg_leave_out(walk, frame, !walk->file->draws_text || node->has_characters,
                           walk->file->draws_text ? kind : "text");
        return MDS_OK;
    }
    if (frame->hidden && (frame->box || !walk->file->reader->options->hidden)) {
        walk->file->document->hidden_count += !frame->box && frame->canvas == SVG_ON_PAGE;
        return MDS_OK;
    }
    mdsi_svg_text text = {.walk = walk, .painted = MDSI_NOT_FOUND};
    const mds_status status = draw(&text, frame);
    mdsi_svg_track_free(&text.track);
    mdsi_text_line_free(&text.line);
    free(text.spans);
    free(text.codes);
    free(text.characters);
    free(text.runs);
    free(text.places);
    return status;
}
