/* Prints a boundary representation as STEP instances. Names are already escaped. */
#ifndef MDSI_STEP_WRITE_TOPOLOGY_H
#define MDSI_STEP_WRITE_TOPOLOGY_H

#include "formats/common/cad/brep.h"
#include "formats/step/printer.h"

/* A MANIFOLD_SOLID_BREP, a SHELL_BASED_SURFACE_MODEL of one face, or with no face an
 * EDGE_BASED_WIREFRAME_MODEL. `scratch` is the caller's to free. */
mds_status mdsi_step_print_body(mdsi_step_printer *printer, const mdsi_brep *brep, const char *name,
                                mdsi_ids *scratch, int64_t *id);

#endif
