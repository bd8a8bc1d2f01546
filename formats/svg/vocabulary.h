/* The elements, attributes and properties that the reader knows. */
#ifndef MDSI_SVG_VOCABULARY_H
#define MDSI_SVG_VOCABULARY_H

#include "formats/common/text/xml.h"

#define MDSI_SVG_URI "http://www.w3.org/2000/svg"
#define MDSI_INKSCAPE_URI "http://www.inkscape.org/namespaces/inkscape"

typedef enum mdsi_svg_kind {
    SVG_UNDRAWN, /* defs, metadata, and whatever is unknown */
    SVG_ANIMATION,
    SVG_SCRIPT,
    SVG_RECOLORING, /* a part of a filter that changes colours */
    SVG_STOP,
    SVG_DESCRIPTION,
    SVG_CHARACTERS, /* no element, but character data in a text */
    SVG_SPAN,
    SVG_TEXT_PATH,
    SVG_TEXT_REFERENCE,
    /* From here on, the definitions. */
    SVG_STYLE_SHEET,
    SVG_LINEAR_GRADIENT,
    SVG_RADIAL_GRADIENT,
    SVG_PATTERN,
    SVG_CLIP_ELEMENT,
    SVG_MASK_ELEMENT,
    SVG_MARKER_ELEMENT,
    /* From here on, elements are drawn where they stand; but a symbol only through a use. */
    SVG_VIEWPORT,
    SVG_SYMBOL,
    SVG_GROUP,
    SVG_SWITCH,
    SVG_USE,
    SVG_TEXT,
    SVG_FLOWED_TEXT,
    SVG_IMAGE,
    SVG_FOREIGN_OBJECT,
    /* From here on, the shapes. */
    SVG_PATH,
    SVG_LINE,
    SVG_POLYLINE,
    SVG_POLYGON,
    SVG_RECT,
    SVG_CIRCLE,
    SVG_ELLIPSE
} mdsi_svg_kind;

static inline bool mdsi_svg_is_drawn(mdsi_svg_kind kind) {
    return kind >= SVG_VIEWPORT;
}
static inline bool mdsi_svg_is_container(mdsi_svg_kind kind) {
    return kind >= SVG_VIEWPORT && kind <= SVG_SWITCH;
}
static inline bool mdsi_svg_is_gradient(mdsi_svg_kind kind) {
    return kind == SVG_LINEAR_GRADIENT || kind == SVG_RADIAL_GRADIENT;
}
static inline bool mdsi_svg_is_text(mdsi_svg_kind kind) {
    return kind == SVG_TEXT || kind == SVG_FLOWED_TEXT;
}
static inline bool mdsi_svg_is_shape(mdsi_svg_kind kind) {
    return kind >= SVG_PATH;
}

/* Whether any other element, before or after it, may depend on this one. */
static inline bool mdsi_svg_is_definition(mdsi_svg_kind kind) {
    return kind >= SVG_STYLE_SHEET && kind <= SVG_MARKER_ELEMENT;
}

/* In the order of strcmp. */
/* clang-format off */
#define MDSI_SVG_KEYS(KEY) \
    KEY(SVG_VARIABLE, "--") KEY(SVG_ALIGNMENT_BASELINE, "alignment-baseline") \
    KEY(SVG_CSS_ANIMATION, "animation") KEY(SVG_CSS_ANIMATION_NAME, "animation-name") \
    KEY(SVG_BASELINE_SHIFT, "baseline-shift") KEY(SVG_CLASS, "class") \
    KEY(SVG_CLIP_PATH, "clip-path") KEY(SVG_CLIP_RULE, "clip-rule") \
    KEY(SVG_CLIP_PATH_UNITS, "clipPathUnits") KEY(SVG_COLOR, "color") KEY(SVG_CX, "cx") \
    KEY(SVG_CY, "cy") KEY(SVG_D, "d") KEY(SVG_DATA_ORIGIN, "data-mdspline-origin") \
    KEY(SVG_DATA_NAME, "data-name") KEY(SVG_DIRECTION, "direction") KEY(SVG_DISPLAY, "display") \
    KEY(SVG_DOMINANT_BASELINE, "dominant-baseline") KEY(SVG_DX, "dx") KEY(SVG_DY, "dy") \
    KEY(SVG_FILL, "fill") KEY(SVG_FILL_OPACITY, "fill-opacity") KEY(SVG_FILL_RULE, "fill-rule") \
    KEY(SVG_FILTER, "filter") KEY(SVG_FONT, "font") KEY(SVG_FONT_FAMILY, "font-family") \
    KEY(SVG_FONT_FEATURE_SETTINGS, "font-feature-settings") \
    KEY(SVG_FONT_KERNING, "font-kerning") KEY(SVG_FONT_SIZE, "font-size") \
    KEY(SVG_FONT_STRETCH, "font-stretch") KEY(SVG_FONT_STYLE, "font-style") \
    KEY(SVG_FONT_VARIANT, "font-variant") KEY(SVG_FONT_VARIANT_CAPS, "font-variant-caps") \
    KEY(SVG_FONT_VARIANT_LIGATURES, "font-variant-ligatures") \
    KEY(SVG_FONT_VARIANT_NUMERIC, "font-variant-numeric") \
    KEY(SVG_FONT_VARIANT_POSITION, "font-variant-position") \
    KEY(SVG_FONT_VARIATION_SETTINGS, "font-variation-settings") \
    KEY(SVG_FONT_WEIGHT, "font-weight") \
    KEY(SVG_FR, "fr") KEY(SVG_FX, "fx") KEY(SVG_FY, "fy") \
    KEY(SVG_GRADIENT_TRANSFORM, "gradientTransform") KEY(SVG_GRADIENT_UNITS, "gradientUnits") \
    KEY(SVG_HEIGHT, "height") KEY(SVG_HREF, "href") KEY(SVG_ID, "id") \
    KEY(SVG_INKSCAPE_GROUPMODE, "inkscape:groupmode") KEY(SVG_INKSCAPE_LABEL, "inkscape:label") \
    KEY(SVG_INKSCAPE_VERSION, "inkscape:version") KEY(SVG_KERNING, "kerning") \
    KEY(SVG_LANG, "lang") KEY(SVG_LENGTH_ADJUST, "lengthAdjust") \
    KEY(SVG_LETTER_SPACING, "letter-spacing") KEY(SVG_LINE_HEIGHT, "line-height") \
    KEY(SVG_MARKER, "marker") KEY(SVG_MARKER_END, "marker-end") KEY(SVG_MARKER_MID, "marker-mid") \
    KEY(SVG_MARKER_START, "marker-start") KEY(SVG_MARKER_HEIGHT, "markerHeight") \
    KEY(SVG_MARKER_UNITS, "markerUnits") KEY(SVG_MARKER_WIDTH, "markerWidth") \
    KEY(SVG_MASK, "mask") KEY(SVG_MASK_TYPE, "mask-type") \
    KEY(SVG_MASK_CONTENT_UNITS, "maskContentUnits") KEY(SVG_MASK_UNITS, "maskUnits") \
    KEY(SVG_MIX_BLEND_MODE, "mix-blend-mode") KEY(SVG_OFFSET, "offset") \
    KEY(SVG_OPACITY, "opacity") KEY(SVG_ORIENT, "orient") KEY(SVG_OVERFLOW, "overflow") \
    KEY(SVG_PAINT_ORDER, "paint-order") KEY(SVG_OWN_PATH, "path") \
    KEY(SVG_PATH_LENGTH, "pathLength") KEY(SVG_POINTS, "points") \
    KEY(SVG_PRESERVE_ASPECT_RATIO, "preserveAspectRatio") KEY(SVG_R, "r") KEY(SVG_REF_X, "refX") \
    KEY(SVG_REF_Y, "refY") KEY(SVG_REQUIRED_EXTENSIONS, "requiredExtensions") \
    KEY(SVG_ROTATE, "rotate") KEY(SVG_RX, "rx") KEY(SVG_RY, "ry") KEY(SVG_SERIF_ID, "serif:id") \
    KEY(SVG_SIDE, "side") KEY(SVG_SODIPODI_ROLE, "sodipodi:role") \
    KEY(SVG_SODIPODI_VERSION, "sodipodi:version") KEY(SVG_SPREAD_METHOD, "spreadMethod") \
    KEY(SVG_SRC, "src") KEY(SVG_START_OFFSET, "startOffset") KEY(SVG_STOP_COLOR, "stop-color") \
    KEY(SVG_STOP_OPACITY, "stop-opacity") KEY(SVG_STROKE, "stroke") \
    KEY(SVG_STROKE_DASHARRAY, "stroke-dasharray") KEY(SVG_STROKE_DASHOFFSET, "stroke-dashoffset") \
    KEY(SVG_STROKE_LINECAP, "stroke-linecap") KEY(SVG_STROKE_LINEJOIN, "stroke-linejoin") \
    KEY(SVG_STROKE_MITERLIMIT, "stroke-miterlimit") KEY(SVG_STROKE_OPACITY, "stroke-opacity") \
    KEY(SVG_STROKE_WIDTH, "stroke-width") KEY(SVG_STYLE, "style") \
    KEY(SVG_SYSTEM_LANGUAGE, "systemLanguage") KEY(SVG_TEXT_ANCHOR, "text-anchor") \
    KEY(SVG_TEXT_DECORATION, "text-decoration") \
    KEY(SVG_TEXT_DECORATION_LINE, "text-decoration-line") \
    KEY(SVG_TEXT_TRANSFORM, "text-transform") KEY(SVG_TEXT_LENGTH, "textLength") \
    KEY(SVG_TRANSFORM, "transform") KEY(SVG_TRANSFORM_BOX, "transform-box") \
    KEY(SVG_TRANSFORM_ORIGIN, "transform-origin") KEY(SVG_UNICODE_BIDI, "unicode-bidi") \
    KEY(SVG_VECTOR_EFFECT, "vector-effect") KEY(SVG_VIEW_BOX, "viewBox") \
    KEY(SVG_VISIBILITY, "visibility") KEY(SVG_WHITE_SPACE, "white-space") KEY(SVG_WIDTH, "width") \
    KEY(SVG_WORD_SPACING, "word-spacing") KEY(SVG_WRITING_MODE, "writing-mode") KEY(SVG_X, "x") \
    KEY(SVG_X1, "x1") KEY(SVG_X2, "x2") KEY(SVG_XLINK_HREF, "xlink:href") \
    KEY(SVG_XML_LANG, "xml:lang") KEY(SVG_XML_SPACE, "xml:space") KEY(SVG_Y, "y") \
    KEY(SVG_Y1, "y1") KEY(SVG_Y2, "y2")
/* clang-format on */

#define MDSI_SVG_ENUMERATOR(key, name) key,
typedef enum mdsi_svg_key { MDSI_SVG_KEYS(MDSI_SVG_ENUMERATOR) SVG_UNKNOWN_KEY } mdsi_svg_key;

mdsi_svg_kind mdsi_svg_kind_named(const char *name, size_t length);
mdsi_svg_key mdsi_svg_key_named(const char *name, size_t length);
mdsi_svg_key mdsi_svg_key_of(const mdsi_xml_attribute *attribute);

#endif
