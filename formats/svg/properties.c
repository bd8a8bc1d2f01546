#include "formats/svg/properties.h"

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
                                       .font = {.weight = 400, .stretch = 100},
                                       .order = {0, 1, 2},
                                       .font_size = MDSI_SVG_FONT_SIZE,
                                       .color = MDS_RGB(0)};

/* What text that gives no size had in the editor. */
#define INKSCAPE_FONT_SIZE 12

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
    FONT_WEIGHT,
    FONT_STRETCH,
    FONT,
    SPACING, /* a length, or "normal" for 0 */
    DECORATION,
    TEXT,
    GEOMETRY, /* a length, kept as text; the attribute is left for the shape to read */
    CHOICE,   /* a uint8_t: the keyword's place in `keywords` */
    ANY_OF,   /* a bool: whether it is one of `keywords` */
    NONE_OF   /* the opposite */
} grammar;

typedef struct property {
    size_t offset, size;
    bool of_text; /* only text needs it */
    grammar grammar;
    const char *keywords; /* with a space between them */
} property;

#define FIELD(name) offsetof(mdsi_svg_style, name), sizeof initial.name, false
#define OF_TEXT(name) offsetof(mdsi_svg_style, name), sizeof initial.name, true

/* See mdsi_svg_baseline. */
#define BASELINES \
    "auto baseline alphabetic middle central hanging mathematical before-edge text-before-edge " \
    "text-top after-edge text-after-edge text-bottom ideographic"

static const property properties[SVG_UNKNOWN_KEY] = {
    [SVG_FILL] = {FIELD(fill), PAINT, NULL},
    [SVG_STROKE] = {FIELD(stroke), PAINT, NULL},
    [SVG_STOP_COLOR] = {FIELD(stop), PAINT, NULL},
    [SVG_COLOR] = {FIELD(color), COLOR, NULL},
    [SVG_FILL_OPACITY] = {FIELD(fill_opacity), FRACTION, NULL},
    [SVG_STROKE_OPACITY] = {FIELD(stroke_opacity), FRACTION, NULL},
    [SVG_STOP_OPACITY] = {FIELD(stop_opacity), FRACTION, NULL},
    [SVG_OPACITY] = {FIELD(opacity), FRACTION, NULL},
    [SVG_STROKE_WIDTH] = {FIELD(stroke_width), WIDTH, NULL},
    [SVG_FONT_SIZE] = {FIELD(font_size), FONT_SIZE, NULL},
    [SVG_TRANSFORM] = {FIELD(transform), TEXT, NULL},
    [SVG_TRANSFORM_ORIGIN] = {FIELD(transform_origin), TEXT, NULL},
    [SVG_X] = {FIELD(geometry[0]), GEOMETRY, NULL},
    [SVG_Y] = {FIELD(geometry[1]), GEOMETRY, NULL},
    [SVG_WIDTH] = {FIELD(geometry[2]), GEOMETRY, NULL},
    [SVG_HEIGHT] = {FIELD(geometry[3]), GEOMETRY, NULL},
    [SVG_CX] = {FIELD(geometry[4]), GEOMETRY, NULL},
    [SVG_CY] = {FIELD(geometry[5]), GEOMETRY, NULL},
    [SVG_R] = {FIELD(geometry[6]), GEOMETRY, NULL},
    [SVG_RX] = {FIELD(geometry[7]), GEOMETRY, NULL},
    [SVG_RY] = {FIELD(geometry[8]), GEOMETRY, NULL},
    [SVG_FILL_RULE] = {FIELD(fill_rule), CHOICE, "nonzero evenodd"},
    [SVG_CLIP_RULE] = {FIELD(clip_rule), CHOICE, "nonzero evenodd"},
    [SVG_STROKE_LINECAP] = {FIELD(line_cap), CHOICE, "butt round square"},
    [SVG_STROKE_LINEJOIN] = {FIELD(line_join), CHOICE, "miter round bevel miter-clip arcs"},
    [SVG_VISIBILITY] = {FIELD(invisible), CHOICE, "visible hidden collapse"},
    [SVG_DISPLAY] = {FIELD(undisplayed), ANY_OF, "none"},
    [SVG_TRANSFORM_BOX] = {FIELD(own_box), ANY_OF, "fill-box content-box stroke-box"},
    [SVG_OVERFLOW] = {FIELD(overflows), ANY_OF, "visible auto"},
    [SVG_VECTOR_EFFECT] = {FIELD(fixed_stroke), ANY_OF, "non-scaling-stroke"},
    [SVG_STROKE_MITERLIMIT] = {FIELD(miter_limit), NUMBER, NULL},
    [SVG_STROKE_DASHARRAY] = {FIELD(dashes), LASTING_TEXT, NULL},
    [SVG_STROKE_DASHOFFSET] = {FIELD(dash_offset), LENGTH, NULL},
    [SVG_PAINT_ORDER] = {FIELD(order), ORDER, NULL},
    [SVG_MARKER] = {FIELD(markers), REFERENCE, NULL},
    [SVG_MARKER_START] = {FIELD(markers[0]), REFERENCE, NULL},
    [SVG_MARKER_MID] = {FIELD(markers[1]), REFERENCE, NULL},
    [SVG_MARKER_END] = {FIELD(markers[2]), REFERENCE, NULL},
    [SVG_CLIP_PATH] = {FIELD(clip_path), REFERENCE, NULL},
    [SVG_MASK] = {FIELD(mask), REFERENCE, NULL},
    [SVG_MASK_TYPE] = {FIELD(alpha_mask), ANY_OF, "alpha"},
    [SVG_FILTER] = {FIELD(filtered), NONE_OF, "none"},
    [SVG_MIX_BLEND_MODE] = {FIELD(blended), NONE_OF, "normal"},
    [SVG_CSS_ANIMATION] = {FIELD(animated), NONE_OF, "none"},
    [SVG_CSS_ANIMATION_NAME] = {FIELD(animated), NONE_OF, "none"},
    [SVG_FONT] = {FIELD(font), FONT, NULL},
    [SVG_FONT_FAMILY] = {OF_TEXT(font.families), LASTING_TEXT, NULL},
    [SVG_FONT_WEIGHT] = {OF_TEXT(font.weight), FONT_WEIGHT, NULL},
    [SVG_FONT_STRETCH] = {OF_TEXT(font.stretch), FONT_STRETCH, NULL},
    [SVG_FONT_STYLE] = {OF_TEXT(font.slant), CHOICE, "normal oblique italic"},
    [SVG_FONT_VARIANT] = {OF_TEXT(font.small_caps), ANY_OF, "small-caps"},
    [SVG_FONT_VARIANT_CAPS] = {OF_TEXT(font.small_caps), ANY_OF, "small-caps"},
    [SVG_FONT_VARIANT_LIGATURES] = {OF_TEXT(font.no_ligatures), ANY_OF, "none no-common-ligatures"},
    [SVG_FONT_FEATURE_SETTINGS] = {OF_TEXT(font.features), NONE_OF, "normal"},
    [SVG_FONT_VARIANT_NUMERIC] = {OF_TEXT(font.numerals), NONE_OF, "normal"},
    [SVG_FONT_VARIANT_POSITION] = {OF_TEXT(font.position), NONE_OF, "normal"},
    [SVG_FONT_VARIATION_SETTINGS] = {OF_TEXT(font.axes), NONE_OF, "normal"},
    [SVG_FONT_KERNING] = {OF_TEXT(font.no_kerning), ANY_OF, "none"},
    [SVG_KERNING] = {OF_TEXT(font.no_kerning), ANY_OF, "0"},
    [SVG_LINE_HEIGHT] = {OF_TEXT(font.line_height), SPACING, NULL},
    [SVG_LETTER_SPACING] = {OF_TEXT(letter_spacing), SPACING, NULL},
    [SVG_WORD_SPACING] = {OF_TEXT(word_spacing), SPACING, NULL},
    [SVG_LANG] = {OF_TEXT(language), LASTING_TEXT, NULL},
    [SVG_XML_LANG] = {OF_TEXT(language), LASTING_TEXT, NULL},
    [SVG_TEXT_ANCHOR] = {OF_TEXT(anchor), CHOICE, "start middle end"},
    [SVG_TEXT_TRANSFORM] = {OF_TEXT(letter_case), CHOICE, "none uppercase lowercase capitalize"},
    [SVG_DIRECTION] = {OF_TEXT(right_to_left), ANY_OF, "rtl"},
    [SVG_UNICODE_BIDI] = {OF_TEXT(bidi), CHOICE,
                          "normal embed isolate bidi-override isolate-override"},
    [SVG_WRITING_MODE] = {OF_TEXT(vertical), ANY_OF, "tb tb-rl vertical-rl vertical-lr"},
    [SVG_XML_SPACE] = {OF_TEXT(keeps_spaces), ANY_OF, "preserve"},
    [SVG_WHITE_SPACE] = {OF_TEXT(white_space), CHOICE,
                         "normal nowrap pre-line pre pre-wrap break-spaces"},
    [SVG_DOMINANT_BASELINE] = {OF_TEXT(baseline), CHOICE, BASELINES},
    [SVG_ALIGNMENT_BASELINE] = {OF_TEXT(alignment), CHOICE, BASELINES},
    [SVG_BASELINE_SHIFT] = {OF_TEXT(baseline_shift), TEXT, NULL},
    [SVG_TEXT_DECORATION] = {OF_TEXT(decorations), DECORATION, NULL},
    [SVG_TEXT_DECORATION_LINE] = {OF_TEXT(decorations), DECORATION, NULL},
    [SVG_D] = {FIELD(has_path), NONE_OF, "none"},
};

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
    const bool serves = node != MDSI_NOT_FOUND && (mdsi_svg_is_gradient(tree->nodes[node].kind) ||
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

const char *mdsi_svg_keep(mdsi_svg_styling *styling, const char *text) {
    const size_t index = mdsi_names_add(&styling->file->texts, text, strlen(text));
    styling->failed |= index == MDSI_NOT_FOUND;
    return index == MDSI_NOT_FOUND ? NULL : styling->file->texts.items[index];
}

static void parse_paint(const mdsi_svg_tree *tree, const char *text, mdsi_svg_paint *result) {
    mdsi_svg_paint paint = {MDSI_NOT_FOUND, 0, false, 0};
    if (mdsi_svg_starts(text, "url(")) {
        paint.server = take_server(tree, &text);
    }
    if (mdsi_svg_starts(text, "currentcolor") || mdsi_svg_starts(text, "context-")) {
        paint.current = true;
        paint.context = mdsi_svg_starts(text, "context-fill")     ? SVG_CONTEXT_FILL
                        : mdsi_svg_starts(text, "context-stroke") ? SVG_CONTEXT_STROKE
                                                                  : 0;
    } else if (*text && !mdsi_svg_is(text, "none") && !parse_color(text, &paint.color)) {
        return;
    }
    *result = paint;
}

static uint8_t parse_decorations(const char *text) {
    static const char *const names[] = {"underline", "overline", "line-through"};
    unsigned bits = 0;
    for (; *text; text = mdsi_svg_skip_spaces(text + strcspn(text, MDSI_SVG_SPACES))) {
        for (unsigned i = 0; i < MDSI_COUNT(names); i++) {
            bits |= mdsi_text_is(text, strcspn(text, MDSI_SVG_SPACES), names[i]) ? 1U << i : 0;
        }
    }
    return (uint8_t)bits;
}

static void parse_keyword(const property *p, const char *text, void *field) {
    const int place = mdsi_svg_choice(text, p->keywords);
    if (p->grammar != CHOICE) {
        *(bool *)field = (place >= 0) == (p->grammar == ANY_OF);
    } else if (place >= 0) {
        *(uint8_t *)field = (uint8_t)place;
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

enum { OWN_VALUE, PARENTS_VALUE, INITIAL_VALUE };

/* Whose value the text stands for, if it is a keyword that suits any property. */
static int donor(const property *p, const char *text) {
    if ((*text | 0x20) != 'i' && (*text | 0x20) != 'u') {
        return OWN_VALUE;
    }
    if (mdsi_svg_is(text, "unset")) {
        return p->offset < FIRST_NOT_INHERITED ? PARENTS_VALUE : INITIAL_VALUE;
    }
    if (mdsi_svg_is(text, "inherit")) {
        return p->grammar == TEXT || p->grammar == GEOMETRY ? INITIAL_VALUE : PARENTS_VALUE;
    }
    return mdsi_svg_is(text, "initial") ? INITIAL_VALUE : OWN_VALUE;
}

static void apply(mdsi_svg_styling *styling, const property *p, const char *text) {
    void *field = (char *)styling->style + p->offset;
    const int whose = donor(p, text);
    if (whose != OWN_VALUE) {
        const mdsi_svg_style *from = whose == PARENTS_VALUE ? styling->parent : &initial;
        memcpy(field, (const char *)from + p->offset, p->size);
        return;
    }
    switch (p->grammar) {
    case PAINT:
        parse_paint(&styling->file->tree, text, field);
        break;
    case COLOR:
        parse_color(text, field);
        break;
    case FRACTION:
        mdsi_svg_fraction_parse(text, field);
        break;
    case FONT_SIZE:
        mdsi_svg_font_size_parse(styling, text, field);
        break;
    case FONT_WEIGHT:
        mdsi_svg_font_weight_parse(text, styling->parent->font.weight, field);
        break;
    case FONT_STRETCH:
        mdsi_svg_font_stretch_parse(text, field);
        break;
    case FONT:
        mdsi_svg_font_parse(styling, text);
        break;
    case DECORATION:
        *(uint8_t *)field = parse_decorations(text);
        break;
    case SPACING:
        parse_length(LENGTH, mdsi_svg_is(text, "normal") ? "0" : text, field);
        break;
    case ORDER:
        parse_order(text, field);
        break;
    case REFERENCE:
        parse_reference(&styling->file->tree, p, text, field);
        break;
    case TEXT:
        *(const char **)field = text;
        break;
    case LASTING_TEXT:
        *(const char **)field = mdsi_svg_is(text, "none") ? NULL : mdsi_svg_keep(styling, text);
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

void mdsi_svg_styling_begin(mdsi_svg_styling *styling) {
    const bool root = !styling->parent;
    styling->parent = root ? &initial : styling->parent;
    memcpy(styling->style, styling->parent, FIRST_NOT_INHERITED);
    memcpy((char *)styling->style + FIRST_NOT_INHERITED,
           (const char *)&initial + FIRST_NOT_INHERITED, sizeof initial - FIRST_NOT_INHERITED);
    const mdsi_svg_tree *tree = &styling->file->tree;
    if (root && styling->file->draws_text &&
        (mdsi_svg_attribute(tree, 0, SVG_INKSCAPE_VERSION) ||
         mdsi_svg_attribute(tree, 0, SVG_SODIPODI_VERSION))) {
        styling->style->font_size = INKSCAPE_FONT_SIZE;
    }
}

/* A variable with no value may get one from the page that shows the file. A shape that is painted
 * with it must not be lost, so it takes the current colour. */
static const char *resolve(mdsi_svg_styling *styling, const property *p, const char *text) {
    mdsi_svg_file *file = styling->file;
    text = mdsi_svg_variables_resolve(&file->variables, styling->style->scope, text, &file->work);
    text = text && *text ? mdsi_svg_keep(styling, text) : NULL;
    return text ? text : p->grammar == PAINT ? "currentColor" : "unset";
}

void mdsi_svg_declare(mdsi_svg_styling *styling, const mdsi_svg_entry *entry, const char *text) {
    const unsigned key = entry->key;
    const property *p = &properties[key];
    const bool only_css =
        p->grammar == GEOMETRY || key == SVG_D || key == SVG_MARKER || key == SVG_FONT;
    if (p->grammar == NO_PROPERTY || (only_css && entry->source == SVG_FROM_ATTRIBUTE) || !*text ||
        (p->of_text && !styling->file->draws_text)) {
        return;
    }
    const bool varies = strchr(text, '(') && mdsi_svg_variable_find(text, text + strlen(text));
    apply(styling, p, varies ? resolve(styling, p, text) : text);
}

const char *mdsi_svg_geometry(const mdsi_svg_style *style, mdsi_svg_key key) {
    const property *p = &properties[key];
    return p->grammar == GEOMETRY
               ? style->geometry[(p->offset - offsetof(mdsi_svg_style, geometry)) / p->size]
               : NULL;
}
