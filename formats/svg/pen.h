/* Draws the subpaths of one shape, and makes curves of those that are painted.
 *
 * The pen works in ticks, billionths of a user unit. Decimals of up to nine places are then whole
 * numbers, so relative coordinates add up exactly, an outline that closes on paper closes here, and
 * one last division gives the double nearest to the true decimal. */
#ifndef MDSI_SVG_PEN_H
#define MDSI_SVG_PEN_H

#include "formats/svg/endpoint.h"
#include "formats/svg/trace.h"

#define MDSI_SVG_TICKS 1e9
#define MDSI_SVG_TICK_PLACES 9

typedef struct mdsi_svg_pen {
    mdsi_svg_file *file;
    size_t line;
    mdsi_affine map;        /* from user units to the document */
    const mds_style *style; /* of the shape, which is added with its first curve */
    mdsi_staging staging;
    bool caps;             /* the stroke will be given its width, so its ends and dots matter */
    mdsi_svg_trace *trace; /* or NULL; it needs `box` */
    mdsi_box *box;         /* if set, curves only grow this and are not kept */
    size_t curve_count;
    int places; /* the most decimal places that the path data has shown */
    mdsi_vec start, current;
} mdsi_svg_pen;

/* `value`, or the whole number from which only the rounding of terms of this size parts it. */
static inline double mdsi_svg_whole(double value, double size) {
    const double whole = (value + 0x1.8p52) - 0x1.8p52;
    return fabs(value - whole) <= 2e-15 * size ? whole : value;
}

static inline double mdsi_svg_ticks(double units) {
    return mdsi_svg_whole(units * MDSI_SVG_TICKS, fabs(units * MDSI_SVG_TICKS));
}

/* A length without the noise of its scaling. */
static inline double mdsi_svg_tidy(double units) {
    return mdsi_svg_ticks(units) / MDSI_SVG_TICKS;
}

/* Starts a subpath, after the last was finished. */
void mdsi_svg_pen_move(mdsi_svg_pen *pen, mdsi_vec point);

/* These skip a piece that has no length. */
void mdsi_svg_pen_line(mdsi_svg_pen *pen, mdsi_vec end);
void mdsi_svg_pen_quadratic(mdsi_svg_pen *pen, mdsi_vec control, mdsi_vec end);
void mdsi_svg_pen_cubic(mdsi_svg_pen *pen, mdsi_vec first, mdsi_vec second, mdsi_vec end);
void mdsi_svg_pen_arc(mdsi_svg_pen *pen, const mdsi_svg_arc *arc);

/* The quarter of an ellipse that fits into a corner. */
void mdsi_svg_pen_corner(mdsi_svg_pen *pen, mdsi_vec corner, mdsi_vec end);

/* Ends the subpath, which has had at least one command that draws. */
mds_status mdsi_svg_pen_finish(mdsi_svg_pen *pen, bool close);

/* Draws path data, or the points of a polyline or polygon, up to any error. The text is NULL, or a
 * value in a store, whose padding is read. */
mds_status mdsi_svg_draw_path(mdsi_svg_pen *pen, const char *data);
mds_status mdsi_svg_draw_points(mdsi_svg_pen *pen, const char *points, bool close);

typedef struct mdsi_svg_path_size {
    size_t points; /* with two for each arc */
    size_t arcs, subpaths;
} mdsi_svg_path_size;

/* Adds what path data, or with no `commands` a list of points, holds. */
void mdsi_svg_path_count(const char *data, bool commands, mdsi_svg_path_size *size);

/* A rectangle in user units; nothing unless both sides are above 0. */
mds_status mdsi_svg_draw_box(mdsi_svg_pen *pen, mdsi_vec corner, mdsi_vec size);

/* An ellipse in ticks, likewise. */
mds_status mdsi_svg_draw_oval(mdsi_svg_pen *pen, mdsi_vec center, mdsi_vec radii);

/* Draws any kind of shape. */
mds_status mdsi_svg_draw_shape(mdsi_svg_pen *pen, size_t node, const mdsi_svg_style *style,
                               const mdsi_svg_metrics *metrics);

#endif
