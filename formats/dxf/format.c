/* DXF's row in the table. */
#include "formats/common/cad/program.h"
#include "formats/dxf/dxf.h"
#include "formats/dxf/groups.h"
#include "formats/dxf/sink.h"

static bool sniff(const mdsi_input *input) {
    if (mdsi_dxf_is_binary(input)) {
        return true;
    }
    mdsi_dxf_cursor cursor = mdsi_dxf_start(input);
    return mdsi_dxf_next(&cursor) && cursor.code == 0 && mdsi_dxf_is(cursor.value, "SECTION");
}

static mds_status adjust(const mds_options *options, mdsi_target *target, mds_error *error) {
    if (options->tolerance.value > 0 && !options->max_degree && !options->degree) {
        target->max_degree = MDSI_DXF_USUAL_DEGREE;
    }
    if (mdsi_program_of(options)->no_weights) {
        target->rational = MDSI_RATIONAL_ELLIPSES;
    }
    if (options->dxf_version != MDS_DXF_R12) {
        return MDS_OK;
    }
    if (target->form == MDS_FORM_NATIVE) {
        target->form = MDS_FORM_ARCS;
    }
    return target->form == MDS_FORM_ARCS || target->form == MDS_FORM_POLYLINE
               ? MDS_OK
               : mdsi_fail(error, MDS_ERROR_ARGUMENT,
                           "DXF R12 has no splines: use --form arcs or polyline, or write R2000");
}

const mdsi_format mdsi_format_dxf = {
    .name = "dxf",
    .extensions = {"dxf"},
    .loose = true,
    .target = {.form = MDS_FORM_NATIVE,
               .max_degree = MDSI_MAX_CAD_DEGREE,
               .max_dimension = 3,
               .units = MDSI_CAD_UNITS},
    .adjust = adjust,
    .sniff = sniff,
    .read = mdsi_dxf_read,
    .write = mdsi_dxf_write,
};
