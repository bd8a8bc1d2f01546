/* The notes that say, with no option given, that a drawing will not cut or extrude as it is. */
#ifndef MDSI_ADVICE_H
#define MDSI_ADVICE_H

#include "converters/pipeline/pipeline.h"

/* Names --clean if it would change something, and --weld if closed outlines of a picture cross on
 * their way to CAD. To stay cheap, it looks at only a strip of a large drawing. */
mds_status mdsi_advise_on_cutting(mdsi_pipeline *pipeline, const mds_document *document);

#endif
