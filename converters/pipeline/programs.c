#include "converters/pipeline/programs.h"

#include "formats/common/cad/brep.h"
#include "formats/common/cad/program.h"

static mds_status check_opens(const mdsi_program *program, const mdsi_format *format,
                              mds_error *error) {
    char names[MDSI_FORMAT_LIST_SIZE] = "";
    for (const char *const *name = program->formats; *name; name++) {
        if (strcmp(*name, format->name) == 0) {
            return MDS_OK;
        }
        const size_t length = strlen(names);
        mdsi_print(names + length, sizeof names - length, "%s%s",
                   length == 0 ? "" : (name[1] ? ", " : " or "), *name);
    }
    return mdsi_fail(error, MDS_ERROR_ARGUMENT, "--for %s writes %s, not %s", program->name, names,
                     format->name);
}

mds_status mdsi_program_settle(mds_options *options, const mdsi_format *format, mds_error *error) {
    if (mdsi_brep_wanted(options) && !(format && format->solids)) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "%s has no %s: %s is for STEP and IGES",
                         format ? format->name : "a document", options->faces ? "faces" : "solids",
                         options->faces ? "--faces" : "--extrude");
    }
    if (!options->program) {
        return MDS_OK;
    }
    const mdsi_program *program = NULL;
    MDSI_CHECK(mdsi_program_find(options->program, &program, error));
    MDSI_CHECK(format ? check_opens(program, format, error) : MDS_OK);
    if (program->any_format || !format || strcmp(format->name, "dxf") == 0) {
        options->form = options->form ? options->form : program->form;
        const bool given = options->max_degree || options->degree;
        options->max_degree = given ? options->max_degree : program->max_degree;
        options->unit = options->unit ? options->unit : program->unit;
    }
    return MDS_OK;
}
