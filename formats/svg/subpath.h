/* Writes one curve as a subpath, with as few digits as the writer's slack allows. */
#ifndef MDSI_SVG_SUBPATH_H
#define MDSI_SVG_SUBPATH_H

#include "formats/writer.h"
#include "lib/geometry/segments.h"

/* `corner` is the page's top-left corner, which becomes the origin. `segments` is scratch memory.
 */
mds_status mdsi_svg_write_subpath(mdsi_writer *writer, mdsi_segments *segments, mdsi_vec corner,
                                  const mds_curve *curve);

#endif
