/* A text's spans and characters, with white space settled and each character's position. */
#include "formats/svg/text.h"

#include "formats/common/text/text.h"
#include "lib/base/memory.h"

/* A span keeps a whole frame. */
#define WORK_A_SPAN 1024

typedef struct gathering {
    mdsi_svg_text *text;
    size_t span;
    unsigned new_lines;
    bool loose_space; /* the last character is a space that may collapse */
} gathering;

mds_status mdsi_svg_span_measure(mdsi_svg_text *text, mdsi_svg_span *span) {
    const bool measured = span->measured;
    span->measured = true;
    return measured ? MDS_OK
                    : mdsi_fonts_measure(text->walk->file->fonts, &span->font,
                                         mdsi_svg_text_line(text), &span->metrics);
}

static mdsi_font font_of(const mdsi_svg_style *style) {
    return (mdsi_font){.families = style->font.families,
                       .size = style->font_size,
                       .weight = style->font.weight,
                       .stretch = style->font.stretch,
                       .slant = (mdsi_slant)style->font.slant,
                       .small_caps = style->font.small_caps,
                       .no_kerning = style->font.no_kerning,
                       .no_ligatures = style->font.no_ligatures || style->letter_spacing.value != 0,
                       .language = style->language};
}

static mds_status shift_baseline(mdsi_svg_text *text, mdsi_svg_span *span) {
    const char *value = span->frame.style.baseline_shift;
    const int script = value ? mdsi_svg_choice(value, "sub super") : -1;
    mdsi_svg_length length;
    if (script >= 0) {
        MDSI_CHECK(mdsi_svg_span_measure(text, span));
        span->shift += script == 0 ? span->metrics.subscript : span->metrics.superscript;
    } else if (mdsi_svg_length_parse(value, &length)) {
        span->shift += mdsi_svg_length_in_font(length, &span->frame.metrics);
    }
    return MDS_OK;
}

static void begin_span(mdsi_svg_text *text, mdsi_svg_span *span, unsigned decorations) {
    span->first = span->end = text->count;
    span->font = font_of(&span->frame.style);
    span->measured = false;
    for (unsigned i = 0; i < SVG_DECORATION_COUNT; i++) {
        span->decorators[i] = decorations >> i & 1 ? text->span_count : span->decorators[i];
    }
    text->span_count++;
}

/* Makes a node the current span, unless it is not drawn. */
static mds_status open_span(gathering *g, size_t node) {
    mdsi_svg_text *text = g->text;
    mdsi_svg_file *file = text->walk->file;
    const mdsi_svg_kind kind = file->tree.nodes[node].kind;
    mdsi_svg_leave_out(text->walk, &text->spans[g->span].frame, kind == SVG_TEXT_REFERENCE, "tref");
    if ((kind != SVG_SPAN && kind != SVG_TEXT_PATH && kind != SVG_GROUP) ||
        !mdsi_svg_meets_conditions(&file->tree, node)) {
        return MDS_OK;
    }
    if (!MDSI_RESERVE(text->spans, text->span_capacity, text->span_count + 1)) {
        return mdsi_no_memory(file->reader->error);
    }
    mdsi_svg_span *span = &text->spans[text->span_count];
    *span = text->spans[g->span];
    span->parent = g->span;
    MDSI_CHECK(mdsi_svg_inherit(file, node, &text->spans[g->span].frame, &span->frame));
    const bool lost =
        kind == SVG_TEXT_PATH && mdsi_svg_track_node(&file->tree, node) == MDSI_NOT_FOUND;
    mdsi_svg_leave_out(text->walk, &span->frame, lost, "broken or external reference");
    if (lost || (span->frame.style.undisplayed && !file->reader->options->hidden)) {
        return MDS_OK;
    }
    const mdsi_svg_style *style = &span->frame.style;
    mdsi_svg_leave_out(text->walk, &span->frame, style->filtered, "filter");
    mdsi_svg_leave_out(text->walk, &span->frame, style->clip_path || style->mask, "clip");
    span->frame.opacity *= style->opacity;
    span->path = kind == SVG_TEXT_PATH ? text->span_count : span->path;
    /* Inkscape's lines have their own y, unless a script wrote them. */
    g->new_lines += text->span_count > 1 && g->span == 0 &&
                    mdsi_svg_is(mdsi_svg_attribute(&file->tree, node, SVG_SODIPODI_ROLE), "line");
    g->span = text->span_count;
    begin_span(text, span, style->decorations);
    MDSI_CHECK(shift_baseline(text, span));
    return mdsi_svg_spend(file, node, WORK_A_SPAN);
}

/* For the Latin, Greek and Cyrillic letters whose two cases pair up simply. The C library's
 * functions would make the result depend on the locale. */
static uint32_t in_case(uint32_t code, bool upper) {
    static const struct {
        uint32_t first, last, to_lower;
    } capitals[] = {{'A', 'Z', 32},     {0xC0, 0xD6, 32},   {0xD8, 0xDE, 32},   {0x100, 0x12E, 1},
                    {0x132, 0x136, 1},  {0x139, 0x147, 1},  {0x14A, 0x176, 1},  {0x179, 0x17D, 1},
                    {0x391, 0x3A1, 32}, {0x3A3, 0x3AB, 32}, {0x400, 0x40F, 80}, {0x410, 0x42F, 32}};
    for (size_t i = 0; i < MDSI_COUNT(capitals); i++) {
        const uint32_t step = capitals[i].to_lower;
        const uint32_t capital = upper ? code - step : code;
        if (capital >= capitals[i].first && capital <= capitals[i].last &&
            (step > 1 || (capital - capitals[i].first) % 2 == 0)) {
            return upper ? capital : code + step;
        }
    }
    return code;
}

static bool add_character(gathering *g, uint32_t code) {
    mdsi_svg_text *text = g->text;
    const mdsi_svg_style *style = &text->spans[g->span].frame.style;
    const bool space = code < 128 && mdsi_svg_is_space((char)code);
    const bool loose = space && !style->keeps_spaces && style->white_space < SVG_PRE;
    if (code == '\n' && style->white_space >= SVG_PRE_LINE) {
        g->new_lines++;
        return true;
    }
    const bool starts_word = text->count == 0 || text->codes[text->count - 1] == ' ';
    if (loose && (starts_word || g->new_lines > 0)) {
        return true;
    }
    if (!MDSI_RESERVE(text->codes, text->code_capacity, text->count + 1) ||
        !MDSI_RESERVE(text->characters, text->character_capacity, text->count + 1)) {
        return false;
    }
    if (style->letter_case && (style->letter_case != SVG_CAPITALIZE || starts_word)) {
        code = in_case(code, style->letter_case != SVG_LOWERCASE);
    }
    text->codes[text->count] = space ? ' ' : code;
    text->characters[text->count++] =
        (mdsi_svg_character){.position = {NAN, NAN}, .span = g->span, .new_lines = g->new_lines};
    g->new_lines = 0;
    g->loose_space = loose;
    return true;
}

static mds_status add_characters(gathering *g, size_t node) {
    mdsi_svg_file *file = g->text->walk->file;
    const char *c = mdsi_svg_store_value(&file->tree.store, file->tree.nodes[node].first_entry);
    const size_t length = strlen(c);
    MDSI_CHECK(mdsi_svg_charge_copies(file, node, 1, "characters of text"));
    for (const char *end = c + length; c < end;) {
        if (!add_character(g, mdsi_utf8_next(&c, end))) {
            return mdsi_no_memory(file->reader->error);
        }
    }
    return MDS_OK;
}

/* The last angle holds for the rest of the span. */
static void read_list(mdsi_svg_text *text, const mdsi_svg_span *span, int which) {
    static const mdsi_svg_key keys[] = {SVG_X, SVG_Y, SVG_DX, SVG_DY, SVG_ROTATE};
    const char *list = mdsi_svg_attribute(&text->walk->file->tree, span->frame.node, keys[which]);
    const size_t end = span->end < text->count ? span->end : text->count;
    double value = NAN;
    for (size_t i = span->first; i < end; i++) {
        mdsi_svg_length length;
        list = list ? mdsi_svg_length_scan(list, &length) : NULL;
        if (list) {
            value = mdsi_svg_length_resolve(length, &span->frame.metrics,
                                            which % 2 ? SVG_ALONG_Y : SVG_ALONG_X);
            list = mdsi_svg_skip_separator(list);
        } else if (which != SVG_TURN || isnan(value)) {
            return;
        }
        text->characters[i].position[which] = value;
    }
}

static void read_positions(mdsi_svg_text *text) {
    for (size_t i = 0; i < text->span_count; i++) {
        for (int which = 0; which < SVG_POSITION_COUNT && (i == 0 || text->spans[i].path != i);
             which++) {
            read_list(text, &text->spans[i], which);
        }
    }
}

mds_status mdsi_svg_text_gather(mdsi_svg_text *text, const mdsi_svg_frame *frame) {
    const mdsi_svg_node *nodes = text->walk->file->tree.nodes;
    if (!MDSI_RESERVE(text->spans, text->span_capacity, 1)) {
        return mdsi_no_memory(text->walk->file->reader->error);
    }
    text->spans[0] = (mdsi_svg_span){
        .frame = *frame, .decorators = {MDSI_NOT_FOUND, MDSI_NOT_FOUND, MDSI_NOT_FOUND}};
    text->spans[0].frame.instance =
        frame->instance != MDSI_NOT_FOUND ? frame->instance : frame->node;
    text->spans[0].frame.role = frame->role ? frame->role : MDSI_ROLE_TEXT;
    begin_span(text, text->spans, frame->decorations);
    gathering g = {.text = text};
    for (size_t i = frame->node + 1; i < nodes[frame->node].end;) {
        const size_t outer = g.span;
        MDSI_CHECK(nodes[i].kind == SVG_CHARACTERS ? add_characters(&g, i) : open_span(&g, i));
        i = g.span == outer ? nodes[i].end : i + 1;
        while (g.span > 0 && i >= nodes[text->spans[g.span].frame.node].end) {
            text->spans[g.span].end = text->count;
            g.span = text->spans[g.span].parent;
        }
    }
    text->count -= g.loose_space;
    text->spans[0].end = text->count;
    read_positions(text);
    return MDS_OK;
}
