/* The cascade: from attributes, sheets and the parent to an element's style. */
#ifndef MDSI_SVG_STYLE_H
#define MDSI_SVG_STYLE_H

#include "formats/svg/file.h"

typedef struct mdsi_svg_paint {
    size_t server;   /* a gradient or a pattern, or MDSI_NOT_FOUND */
    mds_color color; /* where there is no server */
    bool current;    /* the property `color` stands for `color` */
} mdsi_svg_paint;

typedef struct mdsi_svg_style {
    mdsi_svg_paint fill, stroke;
    double fill_opacity, stroke_opacity;
    mdsi_svg_length stroke_width;
    double font_size;
    mds_color color;
    int fill_rule, line_cap, line_join; /* the values of the public enumerations */
    int invisible;
    bool dashed;
    bool markers[3]; /* at the start, in the middle, at the end */

    /* The rest is not inherited. The texts last until the tree grows. */
    mdsi_svg_paint stop;
    double stop_opacity, opacity;
    const char *transform, *transform_origin;
    const char *geometry[9]; /* see mdsi_svg_geometry */
    bool undisplayed, own_box, overflows, fixed_stroke;
    bool clipped, masked, filtered, blended, animated;
    bool has_path; /* CSS gives the property `d` */
} mdsi_svg_style;

/* `parent` is NULL for the root. The metrics are the parent's. */
mds_status mdsi_svg_cascade(mdsi_svg_file *file, size_t node, const mdsi_svg_style *parent,
                            const mdsi_svg_metrics *metrics, mdsi_svg_style *style);

/* What CSS gives for x, y, width, height, cx, cy, r, rx or ry; NULL if nothing, or for other keys.
 */
const char *mdsi_svg_geometry(const mdsi_svg_style *style, mdsi_svg_key key);

/* The one colour that stands for a paint at this opacity; 0 if it leaves no mark. */
mds_status mdsi_svg_paint_color(mdsi_svg_file *file, const mdsi_svg_style *style,
                                const mdsi_svg_paint *paint, double opacity, mds_color *color);

#endif
