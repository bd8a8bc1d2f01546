#include "converters/pipeline/programs.h"

mds_status mdsi_program_settle(mds_options *options, const mdsi_format *format, mds_error *error) {
    if (options->program || options->faces || options->extrude.value > 0) {
        return mdsi_fail(error, MDS_ERROR_UNSUPPORTED, "%s takes no --for, --faces or --extrude",
                         format ? format->name : "a document");
    }
    return MDS_OK;
}
