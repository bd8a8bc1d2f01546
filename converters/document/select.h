/* Keeps the shapes that the options name by layer, name or colour. */
#ifndef MDSI_SELECT_H
#define MDSI_SELECT_H

#include "formats/messages.h"
#include "lib/document/document.h"

/* A list item that matches nothing is a warning, and an empty selection is an error. */
mds_status mdsi_select(mds_document *document, const mds_options *options, mdsi_messages *messages,
                       mds_error *error);

#endif
