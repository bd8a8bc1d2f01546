/* Chains the loose entities of a CAD drawing into curves. */
#ifndef MDSI_JOIN_ENTITIES_H
#define MDSI_JOIN_ENTITIES_H

#include "formats/messages.h"
#include "lib/document/document.h"

/* An entity is loose if it is open and has a shape to itself. Two of one layer and colour are
 * joined where their ends meet and no third end does. Ends meet if only rounding parts them or,
 * failing that, if they are within `gap`; a `gap` that is not 0 is never exceeded. A chain has the
 * place, direction and style of its earliest entity. Raises `document->moved`. After a failure,
 * the document can only be freed. */
mds_status mdsi_chain_entities(mds_document *document, double gap, mdsi_messages *messages,
                               mds_error *error);

#endif
