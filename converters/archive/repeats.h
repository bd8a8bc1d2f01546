/* An outline that is drawn in many places, such as a glyph, is rounded differently in each. */
#ifndef MDSI_REPEATS_H
#define MDSI_REPEATS_H

#include "lib/document/document.h"

/* A copy of the document in which such outlines are one path, moved by whole steps of a grid so
 * fine that the result counts as exact. NULL unless they are much of the drawing. */
mds_status mdsi_unify_repeats(const mds_document *document, mds_document **result,
                              mds_error *error);

#endif
