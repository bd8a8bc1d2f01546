/* Paints as flat colours: a gradient's mean, and the first colour of a pattern. */
#ifndef MDSI_SVG_PAINT_H
#define MDSI_SVG_PAINT_H

#include "formats/svg/style.h"

/* The one colour that stands for a paint at this opacity; 0 if it leaves no mark. */
mds_status mdsi_svg_paint_color(mdsi_svg_file *file, const mdsi_svg_style *style,
                                const mdsi_svg_paint *paint, double opacity, mds_color *color);

typedef struct mdsi_svg_stop {
    double offset;
    mds_color color;
} mdsi_svg_stop;

/* Zeroed is empty. Offsets never fall. */
typedef struct mdsi_svg_stops {
    mdsi_svg_stop *items;
    size_t count, capacity;
} mdsi_svg_stops;

/* The caller frees the items, even on failure. */
mds_status mdsi_svg_stops_of(mdsi_svg_file *file, size_t gradient, mdsi_svg_stops *stops);

/* The sums are of blue, green and red, each weighted by alpha, and of alpha. Their mean has that
 * last sum, times `opacity`, as its alpha. */
void mdsi_svg_mix(double sums[4], mds_color color, double share);
mds_color mdsi_svg_mean(const double sums[4], double opacity);

#endif
