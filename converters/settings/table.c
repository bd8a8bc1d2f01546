#include "converters/settings/table.h"

#include "converters/settings/values.h"
#include "lib/base/memory.h"

#define FIELD(kind, name) MDSI_OPTION_##kind, offsetof(mds_options, name)

/* clang-format off */
const mdsi_option mdsi_option_table[] = {
    {{"to", "FORMAT", "the output's format, if its extension does not tell",
      MDS_GROUP_OUTPUT}, FIELD(FORMAT, to), 0, 0},
    {{"for", "freecad|openscad|inkscape|librecad|solvespace|laser",
      "write what this program reads",
      MDS_GROUP_OUTPUT}, FIELD(WORD, program), 0, 0},
    {{"faces", NULL, "planar faces with holes, in STEP and IGES",
      MDS_GROUP_OUTPUT}, FIELD(SWITCH, faces), 0, 0},
    {{"extrude", "LENGTH", "solids of this height, in STEP and IGES",
      MDS_GROUP_OUTPUT}, FIELD(LENGTH, extrude), 0, 0},
    {{"tolerance", "LENGTH", "how far a point may move: 0.01mm, 0.1% or a bare number",
      MDS_GROUP_OUTPUT}, FIELD(LENGTH, tolerance), 0, 0},
    {{"form", "md|keep|bspline|bezier|native|arcs|polyline", "what each curve becomes",
      MDS_GROUP_OUTPUT}, FIELD(CHOICE, form), 1, 0},
    {{"degree", "N", "one B-spline of this degree for each curve",
      MDS_GROUP_OUTPUT}, FIELD(INTEGER, degree), 1, MDS_MAX_DEGREE},
    {{"max-degree", "N", "approximate pieces of a higher degree",
      MDS_GROUP_OUTPUT}, FIELD(INTEGER, max_degree), 1, MDS_MAX_DEGREE},
    {{"polynomial", NULL, "approximate arcs and other weighted pieces",
      MDS_GROUP_OUTPUT}, FIELD(SWITCH, polynomial), 0, 0},
    {{"corner-angle", "DEGREES", "a sharper turn stays a corner under a tolerance",
      MDS_GROUP_OUTPUT}, FIELD(POSITIVE, corner_angle), 0, 0},
    {{"effort", "N", "1 (fastest) to 9 (smallest); 5 by default",
      MDS_GROUP_OUTPUT}, FIELD(INTEGER, effort), 1, 9},
    {{"jobs", "N", "threads; all cores by default",
      MDS_GROUP_OUTPUT}, FIELD(INTEGER, jobs), 1, 1024},
    {{"dxf-version", "r2000|r12|r2004", "r12 has lines and arcs only; r2004 has true colour",
      MDS_GROUP_OUTPUT}, FIELD(CHOICE, dxf_version), 0, 0},

    {{"weld", "all|color|shape", "the outlines of what is painted",
      MDS_GROUP_PARTS}, FIELD(CHOICE, weld), 1, 0},
    {{"erase", "COLOR,...", "paint of these colours removes what is under it",
      MDS_GROUP_PARTS}, FIELD(COLORS, erase), 0, 0},
    {{"offset", "LENGTH", "grow each region, or shrink it if negative",
      MDS_GROUP_PARTS}, FIELD(SIGNED_LENGTH, offset), 0, 0},
    {{"strokes", "paint|cut", "a stroke is the band that it covers, or a cut line",
      MDS_GROUP_PARTS}, FIELD(CHOICE, strokes), 1, 0},
    {{"expand", "strokes|dashes|markers|text|all", "turn these into outlines; a list",
      MDS_GROUP_PARTS}, FIELD(BITS, expand), 0, 0},
    {{"crop", NULL, "cut at the page",
      MDS_GROUP_PARTS}, FIELD(SWITCH, crop), 0, 0},
    {{"clean", NULL, "remove doubled edges, join loose pieces, absorb tiny edges",
      MDS_GROUP_PARTS}, FIELD(SWITCH, clean), 0, 0},

    {{"units", MDSI_UNIT_CHOICES, "the output's unit",
      MDS_GROUP_SIZE}, FIELD(UNIT, unit), 0, 0},
    {{"scale", "FACTOR", "resize about the origin",
      MDS_GROUP_SIZE}, FIELD(POSITIVE, scale), 0, 0},
    {{"width", "LENGTH", "resize the curves to this width",
      MDS_GROUP_SIZE}, FIELD(LENGTH, width), 0, 0},
    {{"height", "LENGTH", "or to this height; with both, to fit in both",
      MDS_GROUP_SIZE}, FIELD(LENGTH, height), 0, 0},
    {{"view", "top|front|right|iso", "project 3D curves onto a plane",
      MDS_GROUP_SIZE}, FIELD(CHOICE, view), 1, 0},

    {{"from", "FORMAT", "the input's format, if its content does not tell",
      MDS_GROUP_INPUT}, FIELD(FORMAT, from), 0, 0},
    {{"input-units", MDSI_UNIT_CHOICES, "replace the unit that the input gives",
      MDS_GROUP_INPUT}, FIELD(UNIT, input_unit), 0, 0},
    {{"dpi", "N", "SVG pixels in an inch",
      MDS_GROUP_INPUT}, FIELD(POSITIVE, dpi), 0, 0},
    {{"layer", "NAME,...", "keep only the shapes on these layers",
      MDS_GROUP_INPUT}, FIELD(LIST, layers), 0, 0},
    {{"name", "NAME,...", "keep only the shapes with these names",
      MDS_GROUP_INPUT}, FIELD(LIST, names), 0, 0},
    {{"color", "COLOR,...", "keep only the shapes stroked or filled with these",
      MDS_GROUP_INPUT}, FIELD(COLORS, colors), 0, 0},
    {{"member", "NAME", "one drawing of an archive",
      MDS_GROUP_INPUT}, FIELD(TEXT, member), 0, 0},
    {{"columns", "A,B[,C]", "the columns of a table that hold x, y and z",
      MDS_GROUP_INPUT}, FIELD(TEXT, columns), 0, 0},
    {{"font-dir", "DIR", "more fonts for text",
      MDS_GROUP_INPUT}, FIELD(LIST, font_dirs), 0, 0},
    {{"font", "FAMILY", "the font that stands in for a missing one",
      MDS_GROUP_INPUT}, FIELD(TEXT, font), 0, 0},
    {{"hidden", NULL, "also read what is hidden, unpainted or switched off",
      MDS_GROUP_INPUT}, FIELD(SWITCH, hidden), 0, 0},
    {{"join-tolerance", "LENGTH", "close gaps this wide between loose pieces",
      MDS_GROUP_INPUT}, FIELD(LENGTH, join_tolerance), 0, 0},
    {{"no-join", NULL, "leave CAD entities unchained",
      MDS_GROUP_INPUT}, FIELD(SWITCH, no_join), 0, 0},
    {{"max-input", "BYTES", "the limit after decompression; 1G by default",
      MDS_GROUP_INPUT}, FIELD(SIZE, max_input_bytes), 0, 0},
    {{"max-points", "N", "the limit on control points; 50000000 by default",
      MDS_GROUP_INPUT}, FIELD(SIZE, max_control_points), 0, 0},
    {{"strict", NULL, "fail on any warning",
      MDS_GROUP_INPUT}, FIELD(SWITCH, strict), 0, 0},

    {{"fit", "points|closed", "take polylines for points on smooth curves",
      MDS_GROUP_LIBRARY}, FIELD(CHOICE, fit), 1, 0},
    {{"gzip", NULL, "compress the output",
      MDS_GROUP_LIBRARY}, FIELD(SWITCH, gzip), 0, 0},
};
/* clang-format on */

const size_t mdsi_option_count = MDSI_COUNT(mdsi_option_table);

const mds_option *mds_option_at(size_t index) {
    return index < mdsi_option_count ? &mdsi_option_table[index].about : NULL;
}
