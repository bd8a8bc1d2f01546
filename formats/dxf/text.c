/* Where the entities TEXT, ATTRIB, ATTDEF and MTEXT put their characters. */
#include "formats/dxf/text.h"

#include "formats/common/text/text.h"
#include "lib/base/memory.h"
#include <stdlib.h>

/* That of AutoCAD's metric template. */
#define USUAL_HEIGHT 2.5

enum { LEFT, CENTER, RIGHT, ALIGNED, MIDDLE, FIT };
enum { BASELINE, BOTTOM, HALFWAY, TOP };
enum { BACKWARD = 2, UPSIDE_DOWN = 4 };
enum { FILLED = 1, IN_WINDOW_COLOR = 2, FRAMED = 16 };
enum { EMBEDDED_OBJECT = 101, NAME_LENGTH = 200 };

mds_status mdsi_dxf_lettering_create(mdsi_dxf_source *source) {
    source->lettering = calloc(1, sizeof *source->lettering);
    return source->lettering ? mdsi_fonts_create(source->reader, &source->lettering->fonts)
                             : mdsi_no_memory(source->reader->error);
}

void mdsi_dxf_lettering_free(mdsi_dxf_lettering *lettering) {
    if (lettering) {
        mdsi_fonts_free(lettering->fonts);
        mdsi_names_free(&lettering->style_names);
        free(lettering->styles);
        free(lettering->bytes);
        free(lettering->passage.characters);
        free(lettering->passage.format_of);
        free(lettering->passage.formats);
        free(lettering->layout.marks);
        free(lettering);
    }
}

/* A long MTEXT comes in groups 3 and a last group 1, cut anywhere, even within a character. */
static mds_status read_passage(mdsi_dxf_source *source, mdsi_dxf_record *record, bool multiline,
                               const mdsi_dxf_format *format) {
    mdsi_dxf_lettering *lettering = source->lettering;
    size_t length = 0;
    for (int code = multiline ? 3 : 1; code > 0; code -= 2) {
        mdsi_dxf_record reading = *record;
        for (bool more = true; more && mdsi_dxf_step(&reading);) {
            const mdsi_dxf_value part =
                reading.rest.code == code ? mdsi_dxf_verbatim(&reading.rest) : (mdsi_dxf_value){0};
            if (!MDSI_RESERVE(lettering->bytes, lettering->byte_capacity,
                              length + part.length + 1)) {
                return mdsi_no_memory(source->reader->error);
            }
            memcpy(lettering->bytes + length, part.text ? part.text : "", part.length);
            length += part.length;
            more = multiline || !part.text;
        }
    }
    /* Some programs pad their lines. */
    while (length > 0 && lettering->bytes[length - 1] == ' ' &&
           (length < 2 || lettering->bytes[length - 2] != '^')) {
        length--;
    }
    char *text =
        mdsi_dxf_string(source, (mdsi_dxf_value){.text = lettering->bytes, .length = length});
    const mds_status status = text ? mdsi_dxf_read_codes(source, text, multiline, format)
                                   : mdsi_no_memory(source->reader->error);
    free(text);
    return status;
}

static double first_positive(double own, double usual) {
    return own > 0 ? own : usual;
}

static mdsi_dxf_format format_of(const mdsi_dxf_source *source, mdsi_dxf_record *record,
                                 const mdsi_dxf_style *style) {
    return (mdsi_dxf_format){.font = style->font,
                             .ink = source->lettering->ink,
                             .height = first_positive(fabs(mdsi_dxf_number(record, 40, 0)),
                                                      first_positive(style->height, USUAL_HEIGHT)),
                             .width = first_positive(style->width, 1),
                             .shear = tan(MDSI_DXF_RADIANS(style->oblique)),
                             .tracking = 1};
}

static mdsi_affine turned(mdsi_vec along, double scale_x, double scale_y, mdsi_vec origin) {
    return (mdsi_affine){mdsi_scale(along, scale_x),
                         mdsi_scale((mdsi_vec){-along.y, along.x, 0}, scale_y),
                         {0, 0, 1},
                         origin};
}

/* How far above the baseline a line of text is held. */
static mds_status find_anchor(mdsi_dxf_source *source, const mdsi_dxf_format *format, int vertical,
                              double *anchor) {
    *anchor = format->height * (vertical == HALFWAY ? 0.5 : vertical == TOP);
    if (vertical == BOTTOM) {
        mdsi_font font = format->font;
        mdsi_font_metrics metrics;
        font.size = 1;
        MDSI_CHECK(mdsi_fonts_measure(source->lettering->fonts, &font, source->drawing.outline.line,
                                      &metrics));
        *anchor = format->height * metrics.descender / metrics.cap_height;
    }
    return MDS_OK;
}

/* The first point is where the baseline starts in the writer's font, so the second holds any text
 * that is not flush left. */
static mds_status set_single_line(mdsi_dxf_source *source, mdsi_dxf_record *record,
                                  const mdsi_dxf_style *style, mdsi_affine *map) {
    const int horizontal = mdsi_dxf_integer(record, 72, LEFT);
    const bool stretched = horizontal == ALIGNED || horizontal == FIT;
    int vertical = mdsi_dxf_integer(record, mdsi_dxf_is(record->type, "TEXT") ? 73 : 74, BASELINE);
    vertical = stretched ? BASELINE : (horizontal == MIDDLE ? HALFWAY : vertical);
    mdsi_dxf_format format = format_of(source, record, style);
    format.width = first_positive(mdsi_dxf_number(record, 41, 1), 1);
    format.shear = tan(MDSI_DXF_RADIANS(mdsi_dxf_number(record, 51, 0)));
    format.paragraph.align =
        horizontal == CENTER || horizontal == MIDDLE ? 0.5 : horizontal == RIGHT;
    const mdsi_dxf_frame frame = {.height = format.height, .align = format.paragraph.align};
    MDSI_CHECK(read_passage(source, record, false, &format));
    MDSI_CHECK(mdsi_dxf_lay_out(source, &frame));

    const mdsi_vec start = mdsi_dxf_point(record, 10);
    const bool held = (horizontal || vertical) && mdsi_dxf_text(record, 11).text;
    mdsi_vec second = held ? mdsi_dxf_point(record, 11) : start;
    second.z = mdsi_dxf_number(record, 31, start.z);
    const int flips = mdsi_dxf_integer(record, 71, 0);
    const double signs[2] = {flips & BACKWARD ? -1 : 1, flips & UPSIDE_DOWN ? -1 : 1};
    const mdsi_vec chord = {second.x - start.x, second.y - start.y, 0};
    const double width = source->lettering->layout.width;
    mdsi_affine local = turned(mdsi_direction(MDSI_DXF_RADIANS(mdsi_dxf_number(record, 50, 0))),
                               signs[0], signs[1], held ? second : start);
    if (stretched && mdsi_norm(chord) > 0 && width > 0) {
        const double factor = mdsi_norm(chord) / width;
        local = turned(mdsi_normalize(chord), signs[0] * factor,
                       signs[1] * (horizontal == FIT ? 1 : factor), signs[0] < 0 ? second : start);
    }
    double anchor = 0;
    MDSI_CHECK(width > 0 ? find_anchor(source, &format, vertical, &anchor) : MDS_OK);
    local.origin = mdsi_add_scaled(local.origin, local.y, -anchor);
    const mdsi_affine plane = mdsi_dxf_object_map(record);
    *map = mdsi_compose(&plane, &local);
    return MDS_OK;
}

/* Its point and its direction are in world coordinates. The attachments run from 1 at the top left
 * to 9 at the bottom right. */
static mds_status set_multiple_lines(mdsi_dxf_source *source, mdsi_dxf_record *record,
                                     const mdsi_dxf_style *style, mdsi_affine *map) {
    const int given = mdsi_dxf_integer(record, 71, 1);
    const div_t attachment = div(given >= 1 && given <= 9 ? given - 1 : 0, 3);
    mdsi_dxf_format format = format_of(source, record, style);
    format.paragraph.align = attachment.rem / 2.0;
    const mdsi_dxf_frame frame = {.height = format.height,
                                  .width = mdsi_dxf_number(record, 41, 0),
                                  .align = format.paragraph.align,
                                  .spacing = first_positive(mdsi_dxf_number(record, 44, 1), 1),
                                  .exact_spacing = mdsi_dxf_integer(record, 73, 1) == 2};
    MDSI_CHECK(read_passage(source, record, true, &format));
    MDSI_CHECK(mdsi_dxf_lay_out(source, &frame));
    /* A background in the window's colour only keeps lines from behind the text. */
    const int box = mdsi_dxf_integer(record, 90, 0);
    mdsi_tally_add(&source->lettering->lost, "MTEXT frame", (box & FRAMED) != 0);
    mdsi_tally_add(&source->lettering->lost, "MTEXT background",
                   (box & (FILLED | IN_WINDOW_COLOR)) == FILLED);

    const mdsi_affine plane = mdsi_dxf_object_map(record);
    const mdsi_vec direction = mdsi_dxf_point(record, 11);
    mdsi_vec along =
        mdsi_normalize((mdsi_vec){mdsi_dot(direction, plane.x), mdsi_dot(direction, plane.y), 0});
    if (mdsi_magnitude(along) == 0) {
        along = mdsi_direction(MDSI_DXF_RADIANS(mdsi_dxf_number(record, 50, 0)));
    }
    const mdsi_affine local = turned(along, 1, 1, (mdsi_vec){0, 0, 0});
    const mdsi_dxf_layout *layout = &source->lettering->layout;
    const double anchor = layout->top + (layout->bottom - layout->top) * attachment.quot / 2;
    *map = mdsi_compose(&plane, &local);
    map->origin = mdsi_add_scaled(mdsi_dxf_point(record, 10), map->y, -anchor);
    return MDS_OK;
}

/* From 2018 on, an attribute of several lines holds an MTEXT, which says more than its own groups.
 */
static bool find_embedded_text(const mdsi_dxf_record *record, mdsi_dxf_record *embedded) {
    mdsi_dxf_cursor cursor = record->rest;
    while (mdsi_dxf_next(&cursor) && cursor.code != 0) {
        if (cursor.code == EMBEDDED_OBJECT) {
            mdsi_dxf_record_read(embedded, &cursor);
            return mdsi_dxf_text(embedded, 1).text != NULL;
        }
    }
    return false;
}

static mds_status draw_mark(mdsi_dxf_source *source, const mdsi_dxf_mark *mark,
                            const mdsi_affine *map) {
    static const mdsi_vec square[] = {{1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 0}};
    mdsi_builder *builder = &source->reader->builder;
    const mdsi_affine local = {
        {mark->width, 0, 0}, {mark->shear * mark->height, mark->height, 0}, {0, 0, 1}, mark->at};
    const mdsi_affine whole = mdsi_compose(map, &local);
    const mdsi_glyph glyph = {.outline = mark->outline, .scale = 1};
    for (size_t contour = 0; contour < (mark->outline ? mark->outline->contours.count : 1);
         contour++) {
        if (mark->outline) {
            mdsi_glyph_draw(&glyph, contour, builder);
        } else {
            mdsi_builder_move(builder, (mdsi_vec){0, 0, 0});
            for (size_t i = 0; i < MDSI_COUNT(square); i++) {
                mdsi_builder_line(builder, square[i]);
            }
        }
        for (size_t i = 0; i < builder->point_count; i++) {
            builder->points[i] = mdsi_map_point(&whole, builder->points[i]);
        }
        MDSI_CHECK(mdsi_outline_add_built(&source->drawing.outline));
    }
    return MDS_OK;
}

/* The characters on one line, as far as a name can be long. */
static mds_status name_passage(mdsi_dxf_source *source, const char **name) {
    const mdsi_dxf_passage *passage = &source->lettering->passage;
    char text[NAME_LENGTH + 5];
    size_t length = 0;
    for (size_t i = 0; i < passage->count && length < NAME_LENGTH; i++) {
        const uint32_t c =
            passage->characters[i] == MDSI_DXF_STACK_BAR ? '/' : passage->characters[i];
        if (c > ' ' || (length > 0 && text[length - 1] != ' ')) {
            length += mdsi_utf8_put(c > ' ' ? c : ' ', text + length);
        }
    }
    text[length] = '\0';
    return mdsi_drawing_name(&source->drawing, strdup(length > 0 ? text : "text"), name);
}

/* A shape has one colour, so a text of several keeps its entity's. */
static mdsi_dxf_ink common_ink(mdsi_dxf_lettering *lettering) {
    const mdsi_dxf_passage *passage = &lettering->passage;
    const mdsi_dxf_ink *last = NULL;
    for (size_t i = 0; i < passage->count; i++) {
        const mdsi_dxf_ink *ink = &passage->formats[passage->format_of[i]].ink;
        if (passage->characters[i] <= ' ') {
            continue;
        }
        if (last && (ink->color != last->color || ink->by_block != last->by_block)) {
            mdsi_tally_add(&lettering->lost, "MTEXT change of colour", 1);
            return lettering->ink;
        }
        last = ink;
    }
    return last ? *last : lettering->ink;
}

mds_status mdsi_dxf_draw_text(mdsi_dxf_source *source, mdsi_dxf_record *record, mdsi_dxf_ink *ink,
                              const char **name) {
    const bool multiline = mdsi_dxf_is(record->type, "MTEXT");
    mdsi_dxf_style style;
    mdsi_dxf_record embedded;
    mdsi_affine map;
    source->drawing.outline.line = record->line;
    source->lettering->ink = *ink;
    /* An attribute's later subclasses use the codes of its point again. */
    record->repeated = 0;
    MDSI_CHECK(mdsi_dxf_style_of(source, record, &style));
    if (!multiline && find_embedded_text(record, &embedded)) {
        MDSI_CHECK(set_multiple_lines(source, &embedded, &style, &map));
        MDSI_CHECK(mdsi_dxf_record_check(&embedded, source->reader));
    } else {
        MDSI_CHECK(multiline ? set_multiple_lines(source, record, &style, &map)
                             : set_single_line(source, record, &style, &map));
    }
    MDSI_CHECK(mdsi_dxf_record_check(record, source->reader));
    const mdsi_dxf_layout *layout = &source->lettering->layout;
    double points = 0;
    for (size_t i = 0; i < layout->count; i++) {
        points += layout->marks[i].outline ? (double)layout->marks[i].outline->point_count : 5;
    }
    /* The blocks' own texts are in memory too, though not yet in the document. */
    source->lettering->point_count += points;
    MDSI_CHECK(mdsi_reader_afford(
        source->reader,
        mdsi_max(points, source->lettering->point_count - (double)source->reader->point_count),
        record->line));
    for (size_t i = 0; i < layout->count; i++) {
        MDSI_CHECK(draw_mark(source, &layout->marks[i], &map));
    }
    mdsi_tally_add(&source->lettering->lost, "vertical direction of text", style.vertical);
    *ink = common_ink(source->lettering);
    return name_passage(source, name);
}
