/* Prints the IGES entity for one segment of a curve. */
#ifndef MDSI_IGES_GEOMETRY_H
#define MDSI_IGES_GEOMETRY_H

#include "formats/iges/printer.h"
#include "lib/geometry/segments.h"

typedef struct mdsi_iges_geometry {
    mdsi_iges_printer printer;
    mdsi_segments segments;
    int64_t turnover; /* the matrix that all clockwise arcs share; 0 until one needs it */
} mdsi_iges_geometry;

/* Prints the segment's matrix if it needs one, then its own parameters, and sets the type, form
 * and matrix of its entry. The caller adds any properties and ends the entity. */
mds_status mdsi_iges_put_segment(mdsi_iges_geometry *geometry, const mdsi_segment *segment,
                                 mdsi_iges_entry *entry, mds_error *error);

#endif
