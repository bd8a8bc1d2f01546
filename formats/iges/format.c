#include "formats/iges/iges.h"

#include "formats/iges/file.h"

const mdsi_iges_unit mdsi_iges_units[12] = {
    {"", 0},    {"INCH", 25.4}, {"MM", 1},       {"", 0},       {"FT", 304.8}, {"MI", 1609344},
    {"M", 1e3}, {"KM", 1e6},    {"MIL", 0.0254}, {"UM", 0.001}, {"CM", 10},    {"UIN", 0.0000254}};

const mds_color mdsi_iges_colors[9] = {0,
                                       MDS_RGB(0x000000),
                                       MDS_RGB(0xFF0000),
                                       MDS_RGB(0x00FF00),
                                       MDS_RGB(0x0000FF),
                                       MDS_RGB(0xFFFF00),
                                       MDS_RGB(0xFF00FF),
                                       MDS_RGB(0x00FFFF),
                                       MDS_RGB(0xFFFFFF)};

const mdsi_format mdsi_format_iges = {
    .name = "iges",
    .extensions = {"igs", "iges"},
    .loose = true,
    .solids = true,
    .target = {.form = MDS_FORM_NATIVE,
               .max_degree = MDSI_MAX_CAD_DEGREE,
               .max_dimension = 3,
               .units = MDSI_CAD_UNITS},
    .sniff = mdsi_iges_sniff,
    .read = mdsi_iges_read,
    .write = mdsi_iges_write,
};
