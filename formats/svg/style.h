/* The cascade: from attributes, sheets and the parent to an element's style. */
#ifndef MDSI_SVG_STYLE_H
#define MDSI_SVG_STYLE_H

#include "formats/svg/file.h"

#define MDSI_SVG_WHITE MDS_RGB(0xFFFFFF)

enum { SVG_CONTEXT_FILL = 1, SVG_CONTEXT_STROKE };

typedef struct mdsi_svg_paint {
    size_t server;   /* a gradient or a pattern, or MDSI_NOT_FOUND */
    mds_color color; /* where there is no server */
    bool current;    /* the property `color` stands for `color` */
    uint8_t context; /* if not 0, the context's paint stands for all this, where there is one */
} mdsi_svg_paint;

/* When each is painted: 0, 1 or 2. */
typedef struct mdsi_svg_order {
    uint8_t fill, stroke, markers;
} mdsi_svg_order;

/* What the shorthand `font` sets, but for the size. */
typedef struct mdsi_svg_font {
    const char *families;        /* or NULL */
    mdsi_svg_length line_height; /* 0 for the usual one */
    double stretch;
    int weight;
    uint8_t slant; /* an mdsi_slant */
    bool small_caps, no_kerning, no_ligatures;
    bool features, numerals, position, axes; /* asked for, and not applied */
} mdsi_svg_font;

/* Other names for a baseline have the values that follow it. */
typedef enum mdsi_svg_baseline {
    SVG_ALPHABETIC = 2, /* those before it leave the choice to the dominant baseline */
    SVG_MIDDLE,
    SVG_CENTRAL,
    SVG_HANGING,
    SVG_MATHEMATICAL,
    SVG_TOP,
    SVG_BOTTOM = SVG_TOP + 3
} mdsi_svg_baseline;

enum { SVG_UPPERCASE = 1, SVG_LOWERCASE, SVG_CAPITALIZE };
enum { SVG_EMBED = 1, SVG_ISOLATE, SVG_OVERRIDE };
enum { SVG_PRE_LINE = 2, SVG_PRE };
enum { SVG_UNDERLINE, SVG_OVERLINE, SVG_LINE_THROUGH, SVG_DECORATION_COUNT };

/* A reference to a clip path, a mask or a marker is its node; 0 for none, or for an id that has no
 * such element; and MDSI_NOT_FOUND for what cannot be followed. */
typedef struct mdsi_svg_style {
    mdsi_svg_paint fill, stroke;
    double fill_opacity, stroke_opacity;
    mdsi_svg_length stroke_width, dash_offset;
    const char *dashes; /* or NULL */
    double miter_limit;
    double font_size;
    mds_color color;
    uint8_t fill_rule, clip_rule, line_cap, line_join; /* the values of the public enumerations */
    uint8_t invisible;
    mdsi_svg_order order;
    size_t markers[3]; /* at the start, in the middle, at the end */
    size_t scope;      /* of variables */
    mdsi_svg_font font;
    mdsi_svg_length letter_spacing, word_spacing;
    const char *language;
    uint8_t anchor; /* in halves of the text's width */
    uint8_t baseline, letter_case, white_space;
    bool right_to_left, vertical, keeps_spaces;

    /* The rest is not inherited. The texts last until the tree grows. */
    mdsi_svg_paint stop;
    double stop_opacity, opacity;
    const char *transform, *transform_origin, *baseline_shift;
    const char *geometry[9]; /* see mdsi_svg_geometry */
    size_t clip_path, mask;
    bool alpha_mask, undisplayed, own_box, overflows, fixed_stroke;
    bool filtered, blended, animated;
    bool has_path; /* CSS gives the property `d` */
    uint8_t alignment, bidi;
    uint8_t decorations; /* a bit for each */
} mdsi_svg_style;

/* `parent` is NULL for the root. The metrics are the parent's. */
mds_status mdsi_svg_cascade(mdsi_svg_file *file, size_t node, const mdsi_svg_style *parent,
                            const mdsi_svg_metrics *metrics, mdsi_svg_style *style);

/* The style of a node where it stands, not where it is used. */
mds_status mdsi_svg_style_in_place(mdsi_svg_file *file, size_t node,
                                   const mdsi_svg_metrics *metrics, mdsi_svg_style *style);

/* What CSS gives for x, y, width, height, cx, cy, r, rx or ry; NULL if nothing, or for other keys.
 */
const char *mdsi_svg_geometry(const mdsi_svg_style *style, mdsi_svg_key key);

#endif
