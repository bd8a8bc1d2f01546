/* With no form and no tolerance, an archive may hold a curve from another format in any exact form.
 */
#ifndef MDSI_CHEAPEST_H
#define MDSI_CHEAPEST_H

#include "lib/document/document.h"

/* Gives each curve the form that costs the fewest bits in this version of .mdz: as it is, without
 * its reader's rounding, compacted, or as a copy of another. */
mds_status mdsi_choose_cheapest(mds_document *document, int version, int jobs, mds_error *error);

#endif
