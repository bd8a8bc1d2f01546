/* Chooses how many digits each curve is written with. */
#ifndef MDSI_SVG_ROUNDING_H
#define MDSI_SVG_ROUNDING_H

#include "formats/svg/subpath.h"

/* Gives each curve of the document the fewest that the writer's slack allows and that keep the
 * drawing's topology. `grids` starts zeroed. */
mds_status mdsi_svg_choose_grids(mdsi_svg_subpaths *paths, mdsi_svg_grid *grids);

#endif
