/* Chains the loose pieces of a drawing into curves. */
#ifndef MDSI_JOIN_ENTITIES_H
#define MDSI_JOIN_ENTITIES_H

#include "formats/messages.h"
#include "lib/document/document.h"

typedef struct mdsi_joining {
    double gap;
    /* Every open curve is loose, though a filled one can only close on itself. Otherwise only those
     * are that have a shape to themselves, as the entities of a CAD file do. */
    bool paths;
    bool across;  /* layers and colours keep nothing apart */
    bool widths;  /* stroke widths keep pieces apart */
    bool bridges; /* a gap that is more than rounding gets a line, and no end moves */
    bool glance;  /* only count */

    size_t joints;        /* made */
    size_t gaps;          /* those of them that got a line */
    double widest_gap;    /* of those */
    double moved;         /* the farthest that any point did */
    size_t junction_ends; /* left unjoined */
    size_t slips;         /* small gaps that are left, if `survey` is set */
    double widest_slip;
    bool survey;
} mdsi_joining;

/* Two loose pieces of one layer and colour are joined where their ends meet and no third end does.
 * Ends meet if only rounding parts them or, failing that, if they are within `gap`; a `gap` that is
 * not 0 is exceeded only by noise. A chain has the place, direction and style of its earliest
 * piece. After a failure, the document can only be freed. */
mds_status mdsi_join_pieces(mds_document *document, mdsi_joining *joining, mds_error *error);

/* Notes what was left open. */
void mdsi_joining_report(const mdsi_joining *joining, mds_unit unit, mdsi_messages *messages);

#endif
