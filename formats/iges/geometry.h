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

/* Sets the entry's type, and starts the parameters with it. */
void mdsi_iges_start_entity(mdsi_iges_printer *printer, mdsi_iges_entry *entry, int type);

void mdsi_iges_put_point(mdsi_iges_printer *printer, mdsi_vec point);

/* For a segment that was prepared in `segments`, prints its matrix if it needs one, then its own
 * parameters, and sets the type, form and matrix of its entry. The caller adds any properties and
 * ends the entity. */
void mdsi_iges_put_segment(mdsi_iges_geometry *geometry, const mdsi_segment *segment,
                           mdsi_iges_entry *entry);

#endif
