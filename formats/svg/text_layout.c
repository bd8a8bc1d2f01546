/* Shapes a chunk of text and places its clusters, by the steps of SVG 2's text layout. */
#include "formats/svg/text.h"

#include "lib/base/memory.h"

#define USUAL_LINE_HEIGHT 1.25 /* Inkscape's */

static size_t path_of(const mdsi_svg_text *text, size_t character) {
    return text->spans[text->characters[character].span].path;
}

static bool starts_chunk(const mdsi_svg_text *text, size_t i) {
    const mdsi_svg_character *c = &text->characters[i];
    return !isnan(c->position[SVG_AT_X]) || path_of(text, i) != path_of(text, i - 1) ||
           (!path_of(text, i) && (c->new_lines > 0 || !isnan(c->position[SVG_AT_Y])));
}

/* Letters that are moved one by one form no ligatures. */
static mds_status shape(mdsi_svg_text *text) {
    mdsi_svg_file *file = text->walk->file;
    size_t count = 0;
    for (size_t i = text->first; i < text->end; i++) {
        const mdsi_svg_character *c = &text->characters[i];
        const mdsi_svg_span *span = &text->spans[c->span];
        if (i > text->first && c->span == c[-1].span) {
            text->runs[count - 1].font.no_ligatures |=
                c->position[SVG_BY_X] != 0 || c->position[SVG_BY_Y] != 0;
            text->runs[count - 1].count++;
            continue;
        }
        if (!MDSI_RESERVE(text->runs, text->run_capacity, count + 1)) {
            return mdsi_no_memory(file->reader->error);
        }
        const mdsi_flow flow =
            span->frame.style.right_to_left ? MDSI_RIGHT_TO_LEFT : MDSI_LEFT_TO_RIGHT;
        text->runs[count++] = (mdsi_text_span){
            1, span->font, span->frame.style.bidi >= SVG_OVERRIDE ? flow : MDSI_FLOW_AUTO};
    }
    MDSI_CHECK(mdsi_fonts_shape(file->fonts, text->codes + text->first, text->runs, count,
                                text->spans[0].frame.style.right_to_left ? MDSI_RIGHT_TO_LEFT
                                                                         : MDSI_LEFT_TO_RIGHT,
                                mdsi_svg_text_line(text), &text->line));
    return MDSI_RESERVE(text->places, text->place_capacity, text->line.cluster_count)
               ? MDS_OK
               : mdsi_no_memory(file->reader->error);
}

static void space_out(mdsi_svg_text *text) {
    for (size_t i = 0; i < text->line.cluster_count; i++) {
        const mdsi_cluster *cluster = &text->line.clusters[i];
        const mdsi_svg_frame *frame = &text->spans[mdsi_svg_span_of(text, i)].frame;
        const uint32_t code = text->codes[text->first + cluster->first];
        double advance = cluster->advance;
        if (!cluster->cursive && i + 1 < text->line.cluster_count) {
            advance += mdsi_svg_length_resolve(frame->style.letter_spacing, &frame->metrics,
                                               SVG_ALONG_DIAGONAL);
        }
        if (code == ' ' || code == 0xA0) {
            advance += mdsi_svg_length_resolve(frame->style.word_spacing, &frame->metrics,
                                               SVG_ALONG_DIAGONAL);
        }
        text->places[i] = (mdsi_svg_place){.advance = advance, .stretch = 1};
        for (size_t j = 0; j < cluster->count; j++) {
            text->characters[text->first + cluster->first + j].cluster = i;
        }
    }
}

/* textLength, for a span that lies within the chunk. */
static void fit_length(mdsi_svg_text *text, const mdsi_svg_span *span) {
    mdsi_svg_file *file = text->walk->file;
    const double wanted =
        mdsi_svg_length_of(file, span->frame.node, SVG_TEXT_LENGTH, &span->frame.metrics, -1);
    const size_t end = span->end < text->count ? span->end : text->count;
    if (wanted < 0 || end > text->end || end <= span->first) {
        return;
    }
    size_t left = SIZE_MAX;
    size_t right = 0;
    for (size_t i = span->first; i < end; i++) {
        const size_t cluster = text->characters[i].cluster;
        left = cluster < left ? cluster : left;
        right = cluster > right ? cluster : right;
    }
    double length = 0;
    for (size_t i = left; i <= right; i++) {
        length += text->places[i].advance;
    }
    const bool stretches = mdsi_svg_is(
        mdsi_svg_attribute(&file->tree, span->frame.node, SVG_LENGTH_ADJUST), "spacingandglyphs");
    for (size_t i = left; i <= right; i++) {
        if (stretches && length > 0) {
            text->places[i].advance *= wanted / length;
            text->places[i].stretch *= wanted / length;
        } else if (i < right) {
            text->places[i].advance += (wanted - length) / (double)(right - left);
        }
    }
}

/* Inner spans come later, and are fitted first. */
static void fit_lengths(mdsi_svg_text *text) {
    const size_t first = text->next_span;
    while (text->next_span < text->span_count && text->spans[text->next_span].first < text->end) {
        text->next_span++;
    }
    for (size_t i = text->next_span; i > first; i--) {
        fit_length(text, &text->spans[i - 1]);
    }
}

/* How far the alphabetic baseline lies below the line that the span is aligned on. The hanging and
 * mathematical ones are the shares of the ascent that browsers take. */
static mds_status drop_of(mdsi_svg_text *text, mdsi_svg_span *span, double *drop) {
    const mdsi_svg_style *style = &span->frame.style;
    const int baseline = style->alignment >= SVG_ALPHABETIC ? style->alignment : style->baseline;
    *drop = -span->shift;
    if (baseline > SVG_ALPHABETIC) {
        MDSI_CHECK(mdsi_svg_span_measure(text, span));
        const mdsi_font_metrics *m = &span->metrics;
        const double heights[] = {m->x_height / 2, (m->ascent + m->descent) / 2, 0.8 * m->ascent,
                                  m->ascent / 2};
        *drop += baseline >= SVG_BOTTOM ? m->descent
                 : baseline >= SVG_TOP  ? m->ascent
                                        : heights[baseline - SVG_MIDDLE];
    }
    return MDS_OK;
}

/* On a path, x is the distance along it and y that from it. */
static void move_to_start(mdsi_svg_text *text) {
    const mdsi_svg_character *c = &text->characters[text->first];
    const mdsi_svg_frame *frame = &text->spans[c->span].frame;
    const size_t path = path_of(text, text->first);
    const double x = c->position[SVG_AT_X];
    const double y = c->position[SVG_AT_Y];
    if (path) {
        const bool first = text->first == 0 || path != path_of(text, text->first - 1);
        text->pen = (mdsi_vec){text->track.start + (isnan(x) ? 0 : x), first ? 0 : text->pen.y, 0};
        return;
    }
    const mdsi_svg_length given = frame->style.font.line_height;
    const double height =
        given.unit ? mdsi_svg_length_in_font(given, &frame->metrics)
                   : frame->style.font_size * (given.value > 0 ? given.value : USUAL_LINE_HEIGHT);
    text->pen.x = !isnan(x) ? x : c->new_lines > 0 ? text->margin : text->pen.x;
    text->pen.y = !isnan(y) ? y : text->pen.y + c->new_lines * height;
    text->margin = text->first == 0 ? text->pen.x : text->margin;
}

static mds_status place_in_line(mdsi_svg_text *text) {
    for (size_t i = 0; i < text->line.cluster_count; i++) {
        const double *position =
            text->characters[text->first + text->line.clusters[i].first].position;
        mdsi_svg_place *place = &text->places[i];
        double drop = 0;
        MDSI_CHECK(drop_of(text, &text->spans[mdsi_svg_span_of(text, i)], &drop));
        text->pen = mdsi_add(text->pen, (mdsi_vec){position[SVG_BY_X], position[SVG_BY_Y], 0});
        const mdsi_vec x = mdsi_direction(fmod(position[SVG_TURN], 360) * (MDSI_PI / 180));
        place->map = mdsi_svg_matrix(x.x, x.y, -x.y, x.x, text->pen.x, text->pen.y + drop);
        place->follows = i > 0 && position[SVG_BY_X] == 0 && position[SVG_BY_Y] == 0 && x.x == 1 &&
                         place[-1].map.x.x == 1;
        text->pen.x += place->advance;
    }
    return MDS_OK;
}

static void anchor(mdsi_svg_text *text) {
    const mdsi_svg_style *style = &text->spans[text->characters[text->first].span].frame.style;
    const int halves = style->right_to_left ? 2 - style->anchor : style->anchor;
    const double shift = (text->pen.x - text->places[0].map.origin.x) * halves / 2;
    for (size_t i = 0; i < text->line.cluster_count; i++) {
        text->places[i].map.origin.x -= shift;
    }
    text->pen.x -= shift;
}

/* A cluster stands on the tangent at its middle. */
static void bend(mdsi_svg_text *text) {
    for (size_t i = 0; i < text->line.cluster_count; i++) {
        mdsi_svg_place *place = &text->places[i];
        const double half = text->line.clusters[i].advance * place->stretch / 2;
        mdsi_affine axes;
        place->follows = false;
        place->hidden = !mdsi_svg_track_axes(&text->track, place->map.origin.x + half, &axes);
        if (!place->hidden) {
            place->map.origin.x = -half;
            place->map = mdsi_compose(&axes, &place->map);
        }
        if (!place->hidden &&
            (text->end == text->count || path_of(text, text->end) != text->track.span)) {
            text->pen = mdsi_map_point(&axes, (mdsi_vec){place->advance - half, 0, 0});
        }
    }
}

mds_status mdsi_svg_text_lay_out(mdsi_svg_text *text) {
    const size_t path = path_of(text, text->first);
    text->end = text->first + 1;
    while (text->end < text->count && !starts_chunk(text, text->end)) {
        text->end++;
    }
    MDSI_CHECK(path && path != text->track.span ? mdsi_svg_track_open(text, path) : MDS_OK);
    MDSI_CHECK(shape(text));
    space_out(text);
    fit_lengths(text);
    move_to_start(text);
    MDSI_CHECK(place_in_line(text));
    anchor(text);
    if (path) {
        bend(text);
    }
    return MDS_OK;
}
