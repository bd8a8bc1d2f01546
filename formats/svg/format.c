#include "formats/common/text/xml.h"
#include "formats/svg/svg.h"

static bool sniff(const mdsi_input *input) {
    return mdsi_xml_root_is(input, "svg");
}

const mdsi_format mdsi_format_svg = {
    .name = "svg",
    .extensions = {"svg"},
    .painted = true,
    .target = {.form = MDS_FORM_BEZIER,
               .max_degree = 3,
               .rational = MDSI_RATIONAL_ELLIPSES,
               .max_dimension = 2,
               .units = ~MDSI_UNIT_BIT(MDS_UNIT_NONE),
               .rounds = true},
    .sniff = sniff,
    .read = mdsi_svg_read,
    .write = mdsi_svg_write,
};
