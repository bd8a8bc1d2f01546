/* Tells which format an input has. */
#ifndef MDSI_PIPELINE_RECOGNIZE_H
#define MDSI_PIPELINE_RECOGNIZE_H

#include "formats/format.h"

/* Also decodes the input, unless the format is binary. `path` may be NULL. */
mds_status mdsi_recognize(mdsi_input *input, const char *path, const mds_options *options,
                          const mdsi_format **format, mds_error *error);

#endif
