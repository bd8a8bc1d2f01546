/* What happens to a document between a reader and a writer. */
#ifndef MDSI_PIPELINE_H
#define MDSI_PIPELINE_H

#include "converters/pipeline/goal.h"

typedef struct mdsi_pipeline {
    mds_options options;
    const mdsi_format *format; /* of the output, or NULL */
    mdsi_target target;
    mdsi_messages messages;
    mds_error *error;

    /* Set by mdsi_pipeline_run, in the output's unit. */
    bool resized;
    double moved_before; /* by the steps before the one from paint to parts that is at hand */
    double parts_moved;  /* by those steps */
    bool weld_advised;   /* a note has named --weld */
    mdsi_box bounds;
    double slack; /* what is left of a given tolerance, for the writer */
    mds_report report;
} mdsi_pipeline;

/* Settles the options and the output's format, which they name or else `path` does. With no path,
 * there may be none. The pipeline owns no memory, and must not be moved. */
mds_status mdsi_pipeline_start(mdsi_pipeline *pipeline, const mds_options *options,
                               const char *path, mds_error *error);

/* Converts the document in place. After a failure it is fit only to be freed. */
mds_status mdsi_pipeline_run(mdsi_pipeline *pipeline, mds_document *document);

/* each_curve.c. Takes every curve through mdsi_reshape. `*bound` is the largest distance. */
mds_status mdsi_reshape_curves(mdsi_pipeline *pipeline, mds_document *document,
                               const mdsi_goal *goal, double *bound);

/* mosaic.c. The same for regions that share borders, which they still do afterwards. */
mds_status mdsi_reshape_mosaic(mdsi_pipeline *pipeline, mds_document *document,
                               const mdsi_goal *goal, double *bound);

/* Fails if the options are strict and there was a warning; else fills `report`, if there is one. */
mds_status mdsi_pipeline_finish(const mdsi_pipeline *pipeline, mds_report *report);

#endif
