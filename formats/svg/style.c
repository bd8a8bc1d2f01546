/* Declarations are applied from the weakest to the strongest, and one that is malformed changes
 * nothing, so the one before it stands. */
#include "formats/svg/style.h"

#include "formats/common/text/text.h"
#include "lib/base/memory.h"

#include <stddef.h>

static const mdsi_svg_style initial = {.fill = {MDSI_NOT_FOUND, MDS_RGB(0), false, 0},
                                       .stroke = {MDSI_NOT_FOUND, 0, false, 0},
                                       .stop = {MDSI_NOT_FOUND, MDS_RGB(0), false, 0},
                                       .fill_opacity = 1,
                                       .stroke_opacity = 1,
                                       .stop_opacity = 1,
                                       .opacity = 1,
                                       .stroke_width = {1, NULL},
                                       .miter_limit = 4,
                                       .order = {0, 1, 2},
                                       .font_size = MDSI_SVG_FONT_SIZE,
                                       .color = MDS_RGB(0)};

#define FIRST_NOT_INHERITED offsetof(mdsi_svg_style, stop)

typedef enum grammar {
    NO_PROPERTY,
    PAINT,
    COLOR,
    FRACTION,
    NUMBER, /* not negative */
    LENGTH,
    WIDTH, /* a length that is not negative */
    ORDER,
    REFERENCE,    /* one or several */
    LASTING_TEXT, /* NULL for "none" */
    FONT_SIZE,
    TEXT,
    GEOMETRY, /* a length, kept as text; the attribute is left for the shape to read */
    CHOICE,   /* an int: the keyword's place in `keywords` */
    ANY_OF,   /* a bool: whether it is one of `keywords` */
    NONE_OF   /* the opposite */
} grammar;

typedef struct property {
    size_t offset, size;
    grammar grammar;
    const char *keywords[5];
} property;

#define FIELD(name) offsetof(mdsi_svg_style, name), sizeof initial.name

static const property properties[SVG_UNKNOWN_KEY] = {
    [SVG_FILL] = {FIELD(fill), PAINT, {0}},
    [SVG_STROKE] = {FIELD(stroke), PAINT, {0}},
    [SVG_STOP_COLOR] = {FIELD(stop), PAINT, {0}},
    [SVG_COLOR] = {FIELD(color), COLOR, {0}},
    [SVG_FILL_OPACITY] = {FIELD(fill_opacity), FRACTION, {0}},
    [SVG_STROKE_OPACITY] = {FIELD(stroke_opacity), FRACTION, {0}},
    [SVG_STOP_OPACITY] = {FIELD(stop_opacity), FRACTION, {0}},
    [SVG_OPACITY] = {FIELD(opacity), FRACTION, {0}},
    [SVG_STROKE_WIDTH] = {FIELD(stroke_width), WIDTH, {0}},
    [SVG_FONT_SIZE] = {FIELD(font_size), FONT_SIZE, {0}},
    [SVG_TRANSFORM] = {FIELD(transform), TEXT, {0}},
    [SVG_TRANSFORM_ORIGIN] = {FIELD(transform_origin), TEXT, {0}},
    [SVG_X] = {FIELD(geometry[0]), GEOMETRY, {0}},
    [SVG_Y] = {FIELD(geometry[1]), GEOMETRY, {0}},
    [SVG_WIDTH] = {FIELD(geometry[2]), GEOMETRY, {0}},
    [SVG_HEIGHT] = {FIELD(geometry[3]), GEOMETRY, {0}},
    [SVG_CX] = {FIELD(geometry[4]), GEOMETRY, {0}},
    [SVG_CY] = {FIELD(geometry[5]), GEOMETRY, {0}},
    [SVG_R] = {FIELD(geometry[6]), GEOMETRY, {0}},
    [SVG_RX] = {FIELD(geometry[7]), GEOMETRY, {0}},
    [SVG_RY] = {FIELD(geometry[8]), GEOMETRY, {0}},
    [SVG_FILL_RULE] = {FIELD(fill_rule), CHOICE, {"nonzero", "evenodd"}},
    [SVG_CLIP_RULE] = {FIELD(clip_rule), CHOICE, {"nonzero", "evenodd"}},
    [SVG_STROKE_LINECAP] = {FIELD(line_cap), CHOICE, {"butt", "round", "square"}},
    [SVG_STROKE_LINEJOIN] = {FIELD(line_join),
                             CHOICE,
                             {"miter", "round", "bevel", "miter-clip", "arcs"}},
    [SVG_VISIBILITY] = {FIELD(invisible), CHOICE, {"visible", "hidden", "collapse"}},
    [SVG_DISPLAY] = {FIELD(undisplayed), ANY_OF, {"none"}},
    [SVG_TRANSFORM_BOX] = {FIELD(own_box), ANY_OF, {"fill-box", "content-box", "stroke-box"}},
    [SVG_OVERFLOW] = {FIELD(overflows), ANY_OF, {"visible", "auto"}},
    [SVG_VECTOR_EFFECT] = {FIELD(fixed_stroke), ANY_OF, {"non-scaling-stroke"}},
    [SVG_STROKE_MITERLIMIT] = {FIELD(miter_limit), NUMBER, {0}},
    [SVG_STROKE_DASHARRAY] = {FIELD(dashes), LASTING_TEXT, {0}},
    [SVG_STROKE_DASHOFFSET] = {FIELD(dash_offset), LENGTH, {0}},
    [SVG_PAINT_ORDER] = {FIELD(order), ORDER, {0}},
    [SVG_MARKER] = {FIELD(markers), REFERENCE, {0}},
    [SVG_MARKER_START] = {FIELD(markers[0]), REFERENCE, {0}},
    [SVG_MARKER_MID] = {FIELD(markers[1]), REFERENCE, {0}},
    [SVG_MARKER_END] = {FIELD(markers[2]), REFERENCE, {0}},
    [SVG_CLIP_PATH] = {FIELD(clip_path), REFERENCE, {0}},
    [SVG_MASK] = {FIELD(mask), REFERENCE, {0}},
    [SVG_MASK_TYPE] = {FIELD(alpha_mask), ANY_OF, {"alpha"}},
    [SVG_FILTER] = {FIELD(filtered), NONE_OF, {"none"}},
    [SVG_MIX_BLEND_MODE] = {FIELD(blended), NONE_OF, {"normal"}},
    [SVG_CSS_ANIMATION] = {FIELD(animated), NONE_OF, {"none"}},
    [SVG_CSS_ANIMATION_NAME] = {FIELD(animated), NONE_OF, {"none"}},
    [SVG_D] = {FIELD(has_path), NONE_OF, {"none"}},
};

typedef struct cascade {
    mdsi_svg_file *file;
    const mdsi_svg_style *parent;
    const mdsi_svg_metrics *metrics;
    mdsi_svg_style *style;
    bool failed; /* memory ran out */
} cascade;

/* What follows a colour, such as icc-color(...), refines it and can be ignored. */
static bool parse_color(const char *text, mds_color *color) {
    size_t length = strcspn(text, "(" MDSI_SVG_SPACES);
    if (text[length] == '(') {
        length = strcspn(text, ")");
        length += text[length] == ')';
    }
    mds_color found = 0;
    if (!mdsi_text_is(text, length, "transparent") && !mdsi_color_parse(text, length, &found)) {
        return false;
    }
    *color = found;
    return true;
}

/* Takes "url(...)" from the text, and gives the reference: see mdsi_svg_style. */
static size_t take_url(const mdsi_svg_tree *tree, const char **text) {
    const char *start = *text + 4 + strspn(*text + 4, "\"'" MDSI_SVG_SPACES);
    const char *end = start + strcspn(start, ")");
    *text = mdsi_svg_skip_spaces(*end ? end + 1 : end);
    while (end > start && strchr("\"'" MDSI_SVG_SPACES, end[-1])) {
        end--;
    }
    const size_t node = mdsi_svg_tree_find(tree, start, (size_t)(end - start));
    return node == MDSI_NOT_FOUND && *start == '#' ? 0 : node;
}

static size_t take_server(const mdsi_svg_tree *tree, const char **text) {
    const size_t node = take_url(tree, text);
    const bool serves = node != MDSI_NOT_FOUND && (tree->nodes[node].kind == SVG_GRADIENT ||
                                                   tree->nodes[node].kind == SVG_PATTERN);
    return serves ? node : MDSI_NOT_FOUND;
}

static void parse_reference(const mdsi_svg_tree *tree, const property *p, const char *text,
                            size_t *nodes) {
    const mdsi_svg_kind kind = p == &properties[SVG_CLIP_PATH] ? SVG_CLIP_ELEMENT
                               : p == &properties[SVG_MASK]    ? SVG_MASK_ELEMENT
                                                               : SVG_MARKER_ELEMENT;
    size_t node = strchr(text, '(') ? MDSI_NOT_FOUND : 0;
    node = mdsi_svg_starts(text, "url(") ? take_url(tree, &text) : node;
    for (size_t i = 0; i < p->size / sizeof *nodes; i++) {
        nodes[i] = node == MDSI_NOT_FOUND || tree->nodes[node].kind == kind ? node : 0;
    }
}

/* What is not named follows in the usual order. */
static void parse_order(const char *text, mdsi_svg_order *order) {
    static const char *const names[] = {"fill", "stroke", "markers"};
    uint8_t places[] = {3, 3, 3};
    uint8_t count = 0;
    for (text = mdsi_svg_is(text, "normal") ? "" : text; *text; count++) {
        const size_t length = strcspn(text, MDSI_SVG_SPACES);
        size_t i = 0;
        while (i < 3 && !mdsi_text_is(text, length, names[i])) {
            i++;
        }
        if (i == 3 || places[i] < 3) {
            return;
        }
        places[i] = count;
        text = mdsi_svg_skip_spaces(text + length);
    }
    for (size_t i = 0; i < 3; i++) {
        places[i] = places[i] < 3 ? places[i] : count++;
    }
    *order = (mdsi_svg_order){places[0], places[1], places[2]};
}

static const char *keep(cascade *c, const char *text) {
    const size_t index = mdsi_names_add(&c->file->texts, text, strlen(text));
    c->failed |= index == MDSI_NOT_FOUND;
    return index == MDSI_NOT_FOUND ? NULL : c->file->texts.items[index];
}

/* Variables are not evaluated, but a shape that is painted with one must not be lost: it takes the
 * fallback, or else the current colour. */
static void parse_paint(const mdsi_svg_tree *tree, const char *text, mdsi_svg_paint *result) {
    mdsi_svg_paint paint = {MDSI_NOT_FOUND, 0, false, 0};
    if (mdsi_svg_starts(text, "url(")) {
        paint.server = take_server(tree, &text);
    }
    if (mdsi_svg_starts(text, "var(")) {
        const char *fallback = mdsi_svg_skip_separator(text + strcspn(text, ","));
        const size_t length = strlen(fallback);
        paint.current = length == 0 || !(mdsi_svg_starts(fallback, "none") ||
                                         mdsi_color_parse(fallback, length - 1, &paint.color));
    } else if (mdsi_svg_starts(text, "currentcolor") || mdsi_svg_starts(text, "context-")) {
        paint.current = true;
        paint.context = mdsi_svg_starts(text, "context-fill")     ? SVG_CONTEXT_FILL
                        : mdsi_svg_starts(text, "context-stroke") ? SVG_CONTEXT_STROKE
                                                                  : 0;
    } else if (*text && !mdsi_svg_is(text, "none") && !parse_color(text, &paint.color)) {
        return;
    }
    *result = paint;
}

static void parse_font_size(const cascade *c, const char *text, double *size) {
    static const struct {
        const char *name, *size;
    } keywords[] = {{"xx-small", "9"},  {"x-small", "10"},    {"small", "13"},
                    {"medium", "16"},   {"large", "18"},      {"x-large", "24"},
                    {"xx-large", "32"}, {"smaller", "83.3%"}, {"larger", "120%"}};
    for (size_t i = 0; *text > '9' && i < MDSI_COUNT(keywords); i++) {
        text = mdsi_svg_is(text, keywords[i].name) ? keywords[i].size : text;
    }
    mdsi_svg_metrics metrics = *c->metrics;
    metrics.font_size = c->parent->font_size;
    metrics.viewport.x = c->parent->font_size;
    mdsi_svg_length length;
    if (mdsi_svg_length_parse(text, &length) && length.value >= 0) {
        *size = mdsi_svg_length_resolve(length, &metrics, SVG_ALONG_X);
    }
}

static void parse_keyword(const property *p, const char *text, void *field) {
    size_t place = 0;
    while (place < MDSI_COUNT(p->keywords) && p->keywords[place] &&
           !mdsi_svg_is(text, p->keywords[place])) {
        place++;
    }
    const bool found = place < MDSI_COUNT(p->keywords) && p->keywords[place];
    if (p->grammar != CHOICE) {
        *(bool *)field = found == (p->grammar == ANY_OF);
    } else if (found) {
        *(int *)field = (int)place;
    }
}

static void parse_length(grammar kind, const char *text, void *field) {
    mdsi_svg_length length;
    if (!mdsi_svg_length_parse(text, &length)) {
        return;
    }
    if (kind == GEOMETRY) {
        *(const char **)field = text;
    } else if (kind == LENGTH || (kind == WIDTH && length.value >= 0)) {
        *(mdsi_svg_length *)field = length;
    } else if (kind == NUMBER && length.value >= 0 && !length.unit) {
        *(double *)field = length.value;
    }
}

/* The style from which a keyword that suits any property takes the value; NULL for other text. */
static const mdsi_svg_style *donor(const cascade *c, const property *p, const char *text) {
    if ((*text | 0x20) != 'i' && (*text | 0x20) != 'u') {
        return NULL;
    }
    if (mdsi_svg_is(text, "unset")) {
        return p->offset < FIRST_NOT_INHERITED ? c->parent : &initial;
    }
    if (mdsi_svg_is(text, "inherit")) {
        return p->grammar == TEXT || p->grammar == GEOMETRY ? &initial : c->parent;
    }
    return mdsi_svg_is(text, "initial") ? &initial : NULL;
}

static void apply(cascade *c, const property *p, const char *text) {
    void *field = (char *)c->style + p->offset;
    const mdsi_svg_style *from = donor(c, p, text);
    if (from) {
        memcpy(field, (const char *)from + p->offset, p->size);
        return;
    }
    switch (p->grammar) {
    case PAINT:
        parse_paint(&c->file->tree, text, field);
        break;
    case COLOR:
        parse_color(text, field);
        break;
    case FRACTION:
        mdsi_svg_fraction_parse(text, field);
        break;
    case FONT_SIZE:
        parse_font_size(c, text, field);
        break;
    case ORDER:
        parse_order(text, field);
        break;
    case REFERENCE:
        parse_reference(&c->file->tree, p, text, field);
        break;
    case TEXT:
        *(const char **)field = text;
        break;
    case LASTING_TEXT:
        *(const char **)field = mdsi_svg_is(text, "none") ? NULL : keep(c, text);
        break;
    case CHOICE:
    case ANY_OF:
    case NONE_OF:
        parse_keyword(p, text, field);
        break;
    default:
        parse_length(p->grammar, text, field);
    }
}

static void apply_entries(cascade *c, const mdsi_svg_store *store, size_t first, size_t end,
                          mdsi_svg_source source) {
    for (size_t i = first; i < end; i++) {
        const mdsi_svg_entry *entry = &store->entries[i];
        const char *text = mdsi_svg_store_value(store, i);
        const grammar kind = entry->source == source && entry->key < SVG_UNKNOWN_KEY
                                 ? properties[entry->key].grammar
                                 : NO_PROPERTY;
        const bool only_css = kind == GEOMETRY || entry->key == SVG_D || entry->key == SVG_MARKER;
        if (kind != NO_PROPERTY && (!only_css || source != SVG_FROM_ATTRIBUTE) && *text) {
            apply(c, &properties[entry->key], text);
        }
    }
}

mds_status mdsi_svg_cascade(mdsi_svg_file *file, size_t node, const mdsi_svg_style *parent,
                            const mdsi_svg_metrics *metrics, mdsi_svg_style *style) {
    const mdsi_svg_tree *tree = &file->tree;
    const mdsi_svg_sheet *sheet = &file->sheet;
    cascade c = {file, parent ? parent : &initial, metrics, style, false};
    const size_t first = tree->nodes[node].first_entry;
    const size_t end = mdsi_svg_entries_end(tree, node);
    *style = initial;
    memcpy(style, c.parent, FIRST_NOT_INHERITED);
    if (!mdsi_svg_sheet_match(&file->sheet, tree, node, &file->work)) {
        return mdsi_no_memory(file->reader->error);
    }
    MDSI_CHECK(
        mdsi_svg_spend(file, node, 16 + (double)mdsi_svg_store_span(&tree->store, first, end)));
    apply_entries(&c, &tree->store, first, end, SVG_FROM_ATTRIBUTE);
    for (mdsi_svg_source source = SVG_FROM_CSS; source <= SVG_FROM_IMPORTANT_CSS; source++) {
        for (size_t i = 0; i < sheet->match_count; i++) {
            apply_entries(&c, &sheet->declarations, sheet->matches[i].first_entry,
                          sheet->matches[i].end_entry, source);
        }
        apply_entries(&c, &tree->store, first, end, source);
    }
    return c.failed ? mdsi_no_memory(file->reader->error) : MDS_OK;
}

mds_status mdsi_svg_style_in_place(mdsi_svg_file *file, size_t node,
                                   const mdsi_svg_metrics *metrics, mdsi_svg_style *style) {
    size_t line[MDSI_MAX_NESTING];
    size_t count = 0;
    for (size_t i = node; i != 0; i = file->tree.nodes[i].parent) {
        line[count++] = i;
    }
    MDSI_CHECK(mdsi_svg_cascade(file, 0, NULL, metrics, style));
    while (count > 0) {
        const mdsi_svg_style parent = *style;
        MDSI_CHECK(mdsi_svg_cascade(file, line[--count], &parent, metrics, style));
    }
    return MDS_OK;
}

const char *mdsi_svg_geometry(const mdsi_svg_style *style, mdsi_svg_key key) {
    const property *p = &properties[key];
    return p->grammar == GEOMETRY
               ? style->geometry[(p->offset - offsetof(mdsi_svg_style, geometry)) / p->size]
               : NULL;
}
