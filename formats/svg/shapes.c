/* The basic shapes, with the start and the direction that SVG 2 gives their equivalent paths. */
#include "formats/svg/pen.h"

typedef struct shape {
    mdsi_svg_pen *pen;
    size_t node;
    const mdsi_svg_style *style;
    const mdsi_svg_metrics *metrics;
} shape;

static double ticks_of(const shape *s, mdsi_svg_key key, double otherwise) {
    mdsi_svg_length length;
    if (mdsi_svg_length_parse(mdsi_svg_geometry(s->style, key), &length)) {
        return mdsi_svg_ticks(mdsi_svg_length_resolve(length, s->metrics, mdsi_svg_axis_of(key)));
    }
    return mdsi_svg_ticks(mdsi_svg_length_of(s->pen->file, s->node, key, s->metrics, otherwise));
}

static mdsi_vec pair_of(const shape *s, mdsi_svg_key x_key, mdsi_svg_key y_key) {
    const double x = ticks_of(s, x_key, 0);
    return (mdsi_vec){x, ticks_of(s, y_key, 0), 0};
}

/* A radius that is missing or negative takes the other's value. */
static mdsi_vec radii_of(const shape *s) {
    const double rx = ticks_of(s, SVG_RX, -1);
    const double ry = ticks_of(s, SVG_RY, -1);
    return (mdsi_vec){mdsi_max(0, rx < 0 ? ry : rx), mdsi_max(0, ry < 0 ? rx : ry), 0};
}

static mds_status draw_line(const shape *s) {
    mdsi_svg_pen_move(s->pen, pair_of(s, SVG_X1, SVG_Y1));
    mdsi_svg_pen_line(s->pen, pair_of(s, SVG_X2, SVG_Y2));
    return mdsi_svg_pen_finish(s->pen, false);
}

static mds_status draw_rect(const shape *s) {
    static const mdsi_vec sides[] = {{1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}, {1, 0, 0}};
    const mdsi_vec low = pair_of(s, SVG_X, SVG_Y);
    const mdsi_vec size = pair_of(s, SVG_WIDTH, SVG_HEIGHT);
    if (!(size.x > 0 && size.y > 0)) {
        return MDS_OK;
    }
    const mdsi_vec high = mdsi_add(low, size);
    const mdsi_vec corners[] = {{high.x, low.y, 0}, high, {low.x, high.y, 0}, low};
    const mdsi_vec given = radii_of(s);
    const bool round = given.x > 0 && given.y > 0;
    const double radii[] = {round ? mdsi_min(given.x, size.x / 2) : 0,
                            round ? mdsi_min(given.y, size.y / 2) : 0};
    /* A side that the corners use up must not come back as a rounding error. */
    const bool straight[] = {size.x - 2 * radii[0] > 1e-12 * size.x,
                             size.y - 2 * radii[1] > 1e-12 * size.y};
    mdsi_svg_pen_move(s->pen, mdsi_add_scaled(low, sides[0], radii[0]));
    for (int i = 0; i < 4; i++) {
        if (straight[i % 2]) {
            mdsi_svg_pen_line(s->pen, mdsi_add_scaled(corners[i], sides[i], -radii[i % 2]));
        }
        mdsi_svg_pen_corner(s->pen, corners[i],
                            mdsi_add_scaled(corners[i], sides[i + 1], radii[(i + 1) % 2]));
    }
    return mdsi_svg_pen_finish(s->pen, true);
}

mds_status mdsi_svg_draw_box(mdsi_svg_pen *pen, mdsi_vec corner, mdsi_vec size) {
    if (!(size.x > 0 && size.y > 0)) {
        return MDS_OK;
    }
    const mdsi_vec low = {mdsi_svg_ticks(corner.x), mdsi_svg_ticks(corner.y), 0};
    const mdsi_vec high = {low.x + mdsi_svg_ticks(size.x), low.y + mdsi_svg_ticks(size.y), 0};
    mdsi_svg_pen_move(pen, low);
    mdsi_svg_pen_line(pen, (mdsi_vec){high.x, low.y, 0});
    mdsi_svg_pen_line(pen, high);
    mdsi_svg_pen_line(pen, (mdsi_vec){low.x, high.y, 0});
    return mdsi_svg_pen_finish(pen, true);
}

mds_status mdsi_svg_draw_oval(mdsi_svg_pen *pen, mdsi_vec center, mdsi_vec radii) {
    if (!(radii.x > 0 && radii.y > 0)) {
        return MDS_OK;
    }
    const mdsi_vec spokes[] = {
        {radii.x, 0, 0}, {0, radii.y, 0}, {-radii.x, 0, 0}, {0, -radii.y, 0}};
    mdsi_svg_pen_move(pen, mdsi_add(center, spokes[0]));
    for (int i = 0; i < 4; i++) {
        const mdsi_vec end = mdsi_add(center, spokes[(i + 1) % 4]);
        mdsi_svg_pen_corner(pen, mdsi_add(end, spokes[i]), end);
    }
    return mdsi_svg_pen_finish(pen, true);
}

static mds_status draw_ellipse(const shape *s, mdsi_vec radii) {
    return mdsi_svg_draw_oval(s->pen, pair_of(s, SVG_CX, SVG_CY), radii);
}

mds_status mdsi_svg_draw_shape(mdsi_svg_pen *pen, size_t node, const mdsi_svg_style *style,
                               const mdsi_svg_metrics *metrics) {
    const mdsi_svg_tree *tree = &pen->file->tree;
    const mdsi_svg_kind kind = tree->nodes[node].kind;
    const shape s = {pen, node, style, metrics};
    switch (kind) {
    case SVG_LINE:
        return draw_line(&s);
    case SVG_RECT:
        return draw_rect(&s);
    case SVG_CIRCLE:
        return draw_ellipse(&s, mdsi_scale((mdsi_vec){1, 1, 0}, ticks_of(&s, SVG_R, 0)));
    case SVG_ELLIPSE:
        return draw_ellipse(&s, radii_of(&s));
    case SVG_POLYLINE:
    case SVG_POLYGON:
        return mdsi_svg_draw_points(pen, mdsi_svg_attribute(tree, node, SVG_POINTS),
                                    kind == SVG_POLYGON);
    case SVG_TEXT_PATH:
        return mdsi_svg_draw_path(pen, mdsi_svg_attribute(tree, node, SVG_OWN_PATH));
    default:
        return mdsi_svg_draw_path(pen, mdsi_svg_attribute(tree, node, SVG_D));
    }
}
