#include "formats/step/step.h"

const mdsi_format mdsi_format_step = {
    .name = "step",
    .extensions = {"step", "stp", "p21"},
    .loose = true,
    .solids = true,
    .target = {.form = MDS_FORM_NATIVE,
               .max_degree = MDSI_MAX_CAD_DEGREE,
               .max_dimension = 3,
               .units = MDSI_CAD_UNITS},
    .sniff = mdsi_step_sniff,
    .read = mdsi_step_read,
    .write = mdsi_step_write,
};
