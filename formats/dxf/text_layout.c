/* Sets a passage in lines. A line is runs of text, tabs and stacks; each run is shaped as a whole.
 */
#include "formats/dxf/text.h"

#include "lib/base/memory.h"
#include <stdlib.h>

/* In the heights of capitals. */
#define LINE_SPACING (5.0 / 3)
#define TAB_SPACING 4
#define UPPER_BASELINE 1.4
#define BAR_LEVEL 1.2
#define RULE_THICKNESS 0.06

/* A line that was made to fit exactly may come out longer by rounding. */
#define SLACK 1e-6

typedef struct row {
    size_t first_mark;
    double slack_share; /* how much of the frame's width it moves right by */
} row;

typedef struct setter {
    mdsi_dxf_source *source;
    const mdsi_dxf_frame *frame;
    const mdsi_dxf_passage *passage;
    mdsi_dxf_layout *layout;
    mdsi_text_span *spans;
    size_t span_capacity;
    mdsi_text_line shaped;
    row *rows;
    size_t row_count, row_capacity;
    /* Of the line being set, from its left end on its baseline. */
    double x;
    double height;      /* of its tallest capital */
    double top, bottom; /* of its capitals, with those that are raised or lowered */
    double last_bottom; /* of the line before */
} setter;

static const mdsi_dxf_format *format_at(const setter *s, size_t character) {
    return &s->passage->formats[s->passage->format_of[character]];
}

static mds_status add_mark(setter *s, mdsi_dxf_mark mark) {
    mdsi_dxf_layout *layout = s->layout;
    if (!MDSI_RESERVE(layout->marks, layout->capacity, layout->count + 1)) {
        return mdsi_no_memory(s->source->reader->error);
    }
    layout->marks[layout->count++] = mark;
    return MDS_OK;
}

static mds_status add_rule(setter *s, double from, double to, double y, double height) {
    const double thickness = RULE_THICKNESS * height;
    const mdsi_dxf_mark mark = {
        .at = {from, y - thickness / 2, 0}, .width = to - from, .height = thickness};
    return to > from ? add_mark(s, mark) : MDS_OK;
}

static mds_status shape(setter *s, size_t first, size_t end) {
    mdsi_fonts *fonts = s->source->lettering->fonts;
    const size_t line = s->source->drawing.outline.line;
    size_t count = 0;
    for (size_t i = first; i < end; i++) {
        if (i == first || format_at(s, i) != format_at(s, i - 1)) {
            if (!MDSI_RESERVE(s->spans, s->span_capacity, count + 1)) {
                return mdsi_no_memory(s->source->reader->error);
            }
            mdsi_font font = format_at(s, i)->font;
            mdsi_font_metrics metrics;
            font.size = 1;
            MDSI_CHECK(mdsi_fonts_measure(fonts, &font, line, &metrics));
            font.size = format_at(s, i)->height / metrics.cap_height;
            font.no_ligatures = format_at(s, i)->tracking != 1;
            s->spans[count++] = (mdsi_text_span){.font = font};
        }
        s->spans[count - 1].count++;
    }
    return mdsi_fonts_shape(fonts, s->passage->characters + first, s->spans, count, MDSI_FLOW_AUTO,
                            line, &s->shaped);
}

static mds_status add_rules(setter *s, const mdsi_dxf_format *format, double from, double y) {
    static const struct {
        unsigned rule;
        double level;
    } rules[] = {{MDSI_DXF_UNDERLINE, -0.2}, {MDSI_DXF_OVERLINE, 1.2}, {MDSI_DXF_STRIKE, 0.5}};
    for (size_t i = 0; i < MDSI_COUNT(rules); i++) {
        if (format->rules & rules[i].rule) {
            MDSI_CHECK(
                add_rule(s, from, s->x, y + rules[i].level * format->height, format->height));
        }
    }
    return MDS_OK;
}

/* `baseline` is that of a stack's part, or NULL. */
static mds_status set_run(setter *s, size_t first, size_t end, const double *baseline) {
    MDSI_CHECK(shape(s, first, end));
    const mdsi_text_line *shaped = &s->shaped;
    double start = s->x;
    for (size_t i = 0; i < shaped->cluster_count; i++) {
        const mdsi_cluster *cluster = &shaped->clusters[i];
        const mdsi_dxf_format *format = format_at(s, first + cluster->first);
        const double y =
            baseline ? *baseline
                     : format->level * (s->height - format->height) + format->rise * format->height;
        for (size_t j = 0; j < cluster->glyph_count; j++) {
            const mdsi_glyph *glyph = &shaped->glyphs[cluster->first_glyph + j];
            const double x = format->width * glyph->offset.x + format->shear * glyph->offset.y;
            MDSI_CHECK(add_mark(s, (mdsi_dxf_mark){glyph->outline,
                                                   {s->x + x, y + glyph->offset.y, 0},
                                                   format->width * glyph->scale,
                                                   glyph->scale,
                                                   format->shear}));
        }
        s->x += cluster->advance * format->width * (cluster->cursive ? 1 : format->tracking);
        s->top = mdsi_max(s->top, y + format->height);
        s->bottom = mdsi_min(s->bottom, y);
        if (i + 1 == shaped->cluster_count || format_at(s, first + cluster[1].first) != format) {
            MDSI_CHECK(add_rules(s, format, start, y));
            start = s->x;
        }
    }
    return MDS_OK;
}

static void shift_marks(mdsi_dxf_layout *layout, size_t first, size_t end, double x, double y) {
    for (size_t i = first; i < end; i++) {
        layout->marks[i].at = mdsi_add(layout->marks[i].at, (mdsi_vec){x, y, 0});
    }
}

static size_t end_of_run(const setter *s, size_t first, size_t end) {
    while (first < end && s->passage->characters[first] >= ' ') {
        first++;
    }
    return first;
}

/* `*next` is at the stack's start, and moves past its end. A fraction's parts are centred. */
static mds_status set_stack(setter *s, size_t *next, size_t end) {
    const mdsi_dxf_format *format = format_at(s, *next);
    const double low = format->level * (s->height - (UPPER_BASELINE + 1) * format->height);
    const double baselines[2] = {low + UPPER_BASELINE * format->height, low};
    const double start = s->x;
    size_t marks[3] = {s->layout->count};
    double widths[2];
    bool bar = false;
    for (size_t part = 0; part < 2; part++) {
        const size_t first = *next + (*next < end);
        bar = *next < end && s->passage->characters[*next] == MDSI_DXF_STACK_BAR;
        *next = end_of_run(s, first, end);
        s->x = start;
        MDSI_CHECK(set_run(s, first, *next, &baselines[part]));
        widths[part] = s->x - start;
        marks[part + 1] = s->layout->count;
    }
    *next += *next < end;
    const double width = mdsi_max(widths[0], widths[1]);
    s->x = start + width;
    for (size_t part = 0; bar && part < 2; part++) {
        shift_marks(s->layout, marks[part], marks[part + 1], (width - widths[part]) / 2, 0);
    }
    return bar ? add_rule(s, start, s->x, low + BAR_LEVEL * format->height, format->height)
               : MDS_OK;
}

static void set_tab(setter *s, const mdsi_dxf_paragraph *paragraph) {
    const double at = s->x / s->frame->height + SLACK;
    double stop = at < paragraph->left ? paragraph->left : INFINITY;
    for (size_t i = 0; i < MDSI_DXF_TAB_STOPS; i++) {
        stop = paragraph->tabs[i] > at ? mdsi_min(stop, paragraph->tabs[i]) : stop;
    }
    s->x = s->frame->height * (isinf(stop) ? TAB_SPACING * (floor(at / TAB_SPACING) + 1) : stop);
}

static mds_status set_characters(setter *s, size_t first, size_t end) {
    while (first < end) {
        const size_t stop = end_of_run(s, first, end);
        if (stop > first) {
            MDSI_CHECK(set_run(s, first, stop, NULL));
            first = stop;
        } else if (s->passage->characters[first] == MDSI_DXF_STACK_START) {
            MDSI_CHECK(set_stack(s, &first, end));
        } else {
            set_tab(s, &format_at(s, first++)->paragraph);
        }
    }
    return MDS_OK;
}

static double line_start(const setter *s, size_t first) {
    const mdsi_dxf_paragraph *paragraph = &format_at(s, first)->paragraph;
    const bool opens = first == 0 || s->passage->characters[first - 1] == '\n';
    return s->frame->height * (paragraph->left + (opens ? paragraph->indent : 0));
}

/* An empty line has the height of its line break. */
static mds_status set_line(setter *s, size_t first, size_t end) {
    mdsi_dxf_layout *layout = s->layout;
    if (!MDSI_RESERVE(s->rows, s->row_capacity, s->row_count + 1)) {
        return mdsi_no_memory(s->source->reader->error);
    }
    const mdsi_dxf_paragraph *paragraph = &format_at(s, first)->paragraph;
    s->height = format_at(s, first)->height;
    for (size_t i = first; i < end; i++) {
        s->height = mdsi_max(s->height, format_at(s, i)->height);
    }
    s->x = line_start(s, first);
    s->top = s->height;
    s->bottom = 0;
    const size_t first_mark = layout->count;
    MDSI_CHECK(set_characters(s, first, end));
    const double width = s->x + s->frame->height * paragraph->right;
    const double pitch = LINE_SPACING * s->frame->spacing;
    if (s->row_count == 0) {
        layout->top = s->top;
    } else if (s->frame->exact_spacing) {
        layout->bottom -= pitch * s->frame->height;
    } else {
        layout->bottom -= pitch * s->height + (s->top - s->height) - s->last_bottom;
    }
    s->last_bottom = s->bottom;
    shift_marks(layout, first_mark, layout->count, -paragraph->align * width, layout->bottom);
    layout->width = mdsi_max(layout->width, width);
    s->rows[s->row_count++] = (row){first_mark, paragraph->align - s->frame->align};
    return MDS_OK;
}

static bool is_ideograph(uint32_t c) {
    return (c >= 0x3040 && c <= 0x9FFF) || (c >= 0xF900 && c <= 0xFAFF) ||
           (c >= 0x20000 && c <= 0x3FFFF);
}

/* A word brings the spaces before it. Each ideograph is one, and a stack is never broken. */
static size_t end_of_word(const uint32_t *characters, size_t first, size_t end) {
    while (first < end && (characters[first] == ' ' || characters[first] == '\t')) {
        first++;
    }
    bool stacked = false;
    for (size_t i = first; i < end; i++) {
        const uint32_t c = characters[i];
        if (!stacked && i > first && (c == ' ' || c == '\t' || is_ideograph(c))) {
            return i;
        }
        stacked = c == MDSI_DXF_STACK_START || (stacked && c != MDSI_DXF_STACK_END);
    }
    return end;
}

/* Finds how many words fit by setting them and taking them back. The first always does. */
static mds_status find_break(setter *s, size_t first, size_t end, size_t *result) {
    const size_t marks = s->layout->count;
    const double room =
        (1 + SLACK) * s->frame->width - s->frame->height * format_at(s, first)->paragraph.right;
    s->x = line_start(s, first);
    for (*result = first; *result < end;) {
        const size_t stop = end_of_word(s->passage->characters, *result, end);
        MDSI_CHECK(set_characters(s, *result, stop));
        s->layout->count = marks;
        if (s->x > room && *result > first) {
            break;
        }
        *result = stop;
    }
    return MDS_OK;
}

static mds_status set_paragraph(setter *s, size_t first, size_t end) {
    do {
        size_t stop = end;
        MDSI_CHECK(s->frame->width > 0 ? find_break(s, first, end, &stop) : MDS_OK);
        MDSI_CHECK(set_line(s, first, stop));
        for (first = stop; first < end && s->passage->characters[first] == ' ';) {
            first++;
        }
    } while (first < end);
    return MDS_OK;
}

static mds_status set_passage(setter *s) {
    mdsi_dxf_layout *layout = s->layout;
    for (size_t first = 0, end = 0; first < s->passage->count; first = ++end) {
        while (end < s->passage->count && s->passage->characters[end] != '\n') {
            end++;
        }
        MDSI_CHECK(set_paragraph(s, first, end));
    }
    const double width = s->frame->width > 0 ? s->frame->width : layout->width;
    for (size_t i = 0; i < s->row_count; i++) {
        const size_t end = i + 1 < s->row_count ? s->rows[i + 1].first_mark : layout->count;
        shift_marks(layout, s->rows[i].first_mark, end, s->rows[i].slack_share * width, 0);
    }
    return MDS_OK;
}

mds_status mdsi_dxf_lay_out(mdsi_dxf_source *source, const mdsi_dxf_frame *frame) {
    mdsi_dxf_layout *layout = &source->lettering->layout;
    *layout = (mdsi_dxf_layout){.marks = layout->marks, .capacity = layout->capacity};
    setter s = {
        .source = source, .frame = frame, .passage = &source->lettering->passage, .layout = layout};
    const mds_status status = set_passage(&s);
    mdsi_text_line_free(&s.shaped);
    free(s.spans);
    free(s.rows);
    return status;
}
