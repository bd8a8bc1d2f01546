/* From paint to parts: the steps that turn a drawing's paths into its picture's own outlines. They
 * raise `document->moved`, and after a failure the document can only be freed. */
#ifndef MDSI_PARTS_H
#define MDSI_PARTS_H

#include "converters/pipeline/pipeline.h"

/* Applies the clips of a document just read, unless the options will expand what they cut. */
mds_status mdsi_clip_after_reading(mds_document *document, const mds_options *options,
                                   mdsi_messages *messages, mds_error *error);

/* Cleans, expands, clips and welds, as far as the options ask. */
mds_status mdsi_make_parts(mdsi_pipeline *pipeline, mds_document *document);

/* Offsets the welded regions, in the output's size. */
mds_status mdsi_offset_parts(mdsi_pipeline *pipeline, mds_document *document);

/* picture_notes.c. Warns of dashes that the output loses, and notes where it is not the picture. */
void mdsi_advise_on_picture(mdsi_pipeline *pipeline, const mds_document *document);

/* The same file. Notes a white background that a weld of paint will take for material. */
void mdsi_advise_on_background(mdsi_pipeline *pipeline, const mds_document *document);

/* Of the diagonal: a stroke up to this wide is a line to cut along, rather than paint. */
#define MDSI_HAIRLINE 0.005

#endif
