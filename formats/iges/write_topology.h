/* Prints a boundary representation as IGES entities. */
#ifndef MDSI_IGES_WRITE_TOPOLOGY_H
#define MDSI_IGES_WRITE_TOPOLOGY_H

#include "formats/common/cad/brep.h"
#include "formats/common/cad/exchange.h"
#include "formats/iges/geometry.h"

/* Prints all that the body depends on, then the parameters of its solid, or of a trimmed surface
 * for a lone face. The caller ends that entity, and frees `scratch`. */
mds_status mdsi_iges_put_body(mdsi_iges_geometry *geometry, const mdsi_brep *brep,
                              mdsi_iges_entry *entry, mdsi_ids *scratch);

#endif
