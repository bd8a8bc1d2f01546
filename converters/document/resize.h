/* The unit and the size of the output. */
#ifndef MDSI_RESIZE_H
#define MDSI_RESIZE_H

#include "converters/pipeline/pipeline.h"

/* Gives the document the output's unit, and the scale, width or height of the options. */
mds_status mdsi_resize(mdsi_pipeline *pipeline, mds_document *document);

/* The options' tolerance as a length in the document as it is now; 0 if there is none. */
double mdsi_tolerance_before_resize(const mdsi_pipeline *pipeline, const mds_document *document);

#endif
