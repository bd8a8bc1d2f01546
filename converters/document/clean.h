/* Makes a drawing fit to cut: no doubled edges, loose pieces, gaps or tiny edges. */
#ifndef MDSI_CLEAN_H
#define MDSI_CLEAN_H

#include "formats/messages.h"
#include "lib/document/document.h"

/* `tolerance` is the user's in the document's present size and unit, or 0 if none was given. With
 * `cuts`, the curves go to a weld as cut lines. Raises `document->moved`. After a failure,
 * the document can only be freed. */
mds_status mdsi_clean(mds_document *document, double tolerance, bool cuts, mdsi_messages *messages,
                      mds_error *error);

/* Whether that would change anything, by default, in a drawing that lies in `box`. The document may
 * be a view that has only some of the shapes of its curves. */
mds_status mdsi_clean_would_change(const mds_document *document, const mdsi_box *box, bool joins,
                                   bool *would, mds_error *error);

#endif
