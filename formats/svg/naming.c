/* The names of shapes, layers and groups. */
#include "formats/svg/walk.h"

/* Illustrator, and our writer, put a name that cannot be an id into data-name. */
const char *mdsi_svg_name_of(const mdsi_svg_tree *tree, size_t node) {
    const char *name = mdsi_svg_attribute(tree, node, SVG_DATA_NAME);
    return name && *name ? name : mdsi_svg_attribute(tree, node, SVG_ID);
}

mds_status mdsi_svg_name_shape(mdsi_svg_walk *walk, const mdsi_svg_frame *frame,
                               mdsi_shape *shape) {
    const mdsi_svg_tree *tree = &walk->file->tree;
    mds_style *style = &shape->style;
    if (frame->canvas != SVG_ON_PAGE) {
        return MDS_OK;
    }
    const size_t named = frame->instance != MDSI_NOT_FOUND ? frame->instance : frame->node;
    style->name = mdsi_svg_name_of(tree, named);
    size_t steps = mdsi_svg_entries_end(tree, named) - tree->nodes[named].first_entry;
    if (frame->layer != MDSI_NOT_FOUND) {
        const char *label = mdsi_svg_attribute(tree, frame->layer, SVG_INKSCAPE_LABEL);
        style->layer = label && *label ? label : mdsi_svg_name_of(tree, frame->layer);
        steps += mdsi_svg_entries_end(tree, frame->layer) - tree->nodes[frame->layer].first_entry;
    }
    steps += (style->name ? strlen(style->name) : 0) + (style->layer ? strlen(style->layer) : 0);
    return mdsi_svg_spend(walk->file, frame->node, 2 * (double)steps);
}
