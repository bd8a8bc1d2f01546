/* What every writer is given. */
#ifndef MDSI_WRITER_H
#define MDSI_WRITER_H

#include "formats/common/io/output.h"
#include "formats/messages.h"
#include "lib/document/document.h"

typedef struct mdsi_writer {
    const mds_document *document; /* already lowered to the format's target */
    const mds_options *options;   /* never NULL */
    mds_form form;                /* never MDS_FORM_DEFAULT */
    mdsi_box bounds;              /* of the curves; empty if there are none */
    double slack;                 /* how far the writer's rounding may move the curves; often 0 */
    double moved;                 /* set by the writer: how far it did */
    mdsi_output *output;
    mdsi_messages *messages;
    mds_error *error;
} mdsi_writer;

#endif
