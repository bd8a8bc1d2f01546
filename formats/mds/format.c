/* The XML format's row in the table, and its keywords. */
#include "formats/common/text/xml.h"
#include "formats/mds/mds.h"

const char *const mdsi_mds_fill_rules[] = {"nonzero", "evenodd", NULL};
const char *const mdsi_mds_line_caps[] = {"butt", "round", "square", NULL};
const char *const mdsi_mds_line_joins[] = {"miter", "round", "bevel", NULL};
const char *const mdsi_mds_paint_orders[] = {"fill", "stroke", NULL};

static bool sniff(const mdsi_input *input) {
    return mdsi_xml_root_is(input, "mdspline");
}

const mdsi_format mdsi_format_mds = {
    .name = "mds",
    .extensions = {"mds"},
    .lossless = true,
    .painted = true,
    .target = {.form = MDS_FORM_MD, .max_degree = MDS_MAX_DEGREE, .max_dimension = 3},
    .sniff = sniff,
    .read = mdsi_mds_read,
    .write = mdsi_mds_write,
};
