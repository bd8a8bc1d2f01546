/* Brings a drawing in space into the plane. */
#ifndef MDSI_PROJECT_H
#define MDSI_PROJECT_H

#include "formats/messages.h"
#include "lib/document/document.h"

/* Projects the curves along a view, with a warning if that loses depth. MDS_VIEW_AUTO lays a
 * planar drawing flat at true size, and sees any other from the top. Curves that become points are
 * left out. After a failure, the document can only be freed. */
mds_status mdsi_project(mds_document *document, mds_view view, mdsi_messages *messages,
                        mds_error *error);

/* The projection of a view onto the plane z = 0. */
mdsi_affine mdsi_view_map(mds_view view);

#endif
