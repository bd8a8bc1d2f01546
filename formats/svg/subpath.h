/* Writes one curve as a subpath, with as few digits as the writer's slack allows. */
#ifndef MDSI_SVG_SUBPATH_H
#define MDSI_SVG_SUBPATH_H

#include "formats/writer.h"
#include "lib/curve/builder.h"
#include "lib/geometry/segments.h"

/* Start from {writer, corner}, and free `segments`. */
typedef struct mdsi_svg_subpaths {
    mdsi_writer *writer;
    mdsi_vec corner;        /* the page's top-left corner, which becomes the origin */
    mdsi_segments segments; /* scratch memory */
} mdsi_svg_subpaths;

/* The decimal grid of one subpath. Zeroed is the finest, which is exact. */
typedef struct mdsi_svg_grid {
    double allowed; /* how far the curve may move */
    int places;
} mdsi_svg_grid;

/* Chooses the coarsest grid that keeps within `slack`. Unless that is the finest, it draws in
 * `builder` the curve that a reader will get, and sets how far that is from this one. */
mds_status mdsi_svg_choose_grid(mdsi_svg_subpaths *paths, const mds_curve *curve, double slack,
                                mdsi_svg_grid *grid, mdsi_builder *builder, double *moved);

mds_status mdsi_svg_write_subpath(mdsi_svg_subpaths *paths, const mds_curve *curve,
                                  mdsi_svg_grid grid);

#endif
