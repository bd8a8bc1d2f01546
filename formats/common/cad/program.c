#include "formats/common/cad/program.h"

#include "formats/common/text/text.h"
#include "lib/base/error.h"
#include "lib/base/memory.h"
#include <string.h>

static const mdsi_program programs[] = {
    {"freecad", {"step", "iges", "dxf"}, .lone_wires = true},
    {"openscad",
     {"dxf", "svg"},
     MDS_FORM_POLYLINE,
     .any_format = true,
     .unit = MDS_UNIT_MM,
     .only_regions = true},
    {"inkscape", {"dxf", "svg"}, .max_degree = 3, .no_weights = true, .unit = MDS_UNIT_MM},
    {"librecad", {"dxf"}, .max_degree = 3, .no_weights = true},
    {"solvespace", {"dxf"}, MDS_FORM_ARCS, .unit = MDS_UNIT_MM},
    {"laser", {"dxf", "svg"}, MDS_FORM_ARCS, .any_format = true, .index_colors = true},
};

mds_status mdsi_program_find(const char *name, const mdsi_program **program, mds_error *error) {
    char names[128] = "";
    for (size_t i = 0; i < MDSI_COUNT(programs); i++) {
        if (mdsi_text_is(name, strlen(name), programs[i].name)) {
            *program = &programs[i];
            return MDS_OK;
        }
        const size_t length = strlen(names);
        mdsi_print(names + length, sizeof names - length, "%s%s", i ? ", " : "", programs[i].name);
    }
    return mdsi_fail(error, MDS_ERROR_ARGUMENT, "no program is called '%.40s': --for takes %s",
                     name, names);
}

const mdsi_program *mdsi_program_of(const mds_options *options) {
    static const mdsi_program none = {0};
    const mdsi_program *program = &none;
    if (options->program) {
        (void)mdsi_program_find(options->program, &program, NULL);
    }
    return program;
}
