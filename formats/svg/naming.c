/* The names of shapes, layers and groups. */
#include "formats/svg/walk.h"

#include "formats/common/text/text.h"
#include "lib/base/memory.h"

/* Illustrator, and our writer, put a name that cannot be an id into data-name. */
const char *mdsi_svg_name_of(const mdsi_svg_tree *tree, size_t node) {
    const char *name = mdsi_svg_attribute(tree, node, SVG_DATA_NAME);
    return name && *name ? name : mdsi_svg_attribute(tree, node, SVG_ID);
}

/* The length of an escape such as _x20_ or _x0020_ at the text, or 0. */
static size_t take_escape(const char *text, uint32_t *code) {
    const size_t digits =
        text[0] == '_' && text[1] == 'x' ? strspn(text + 2, "0123456789abcdefABCDEF") : 0;
    const bool escape = digits >= 2 && digits <= 8 && text[2 + digits] == '_' &&
                        mdsi_hex_parse(text + 2, digits, code) && *code > 0;
    return escape ? digits + 3 : 0;
}

/* An id as Illustrator or CorelDRAW shows it. Both escape what an id cannot hold. Illustrator also
 * writes a space as _, and ends a name that is taken with a number between two more. */
static size_t decode(const char *id, bool illustrator, char *name, size_t size) {
    size_t length = 0;
    while (*id && length + 4 <= size) {
        uint32_t code = 0;
        const size_t escape = take_escape(id, &code);
        const size_t digits = illustrator && *id == '_' ? strspn(id + 1, "0123456789") : 0;
        if (digits > 0 && strcmp(id + 1 + digits, "_") == 0) {
            return length;
        }
        if (escape > 0) {
            length += mdsi_utf8_put(code, name + length);
        } else {
            name[length++] = (char)(illustrator && *id == '_' ? ' ' : *id);
        }
        id += escape > 0 ? escape : 1;
    }
    return *id ? 0 : length;
}

mds_status mdsi_svg_name_group(mdsi_svg_walk *walk, size_t level) {
    static const mdsi_svg_key keys[] = {SVG_INKSCAPE_LABEL, SVG_DATA_NAME, SVG_SERIF_ID, SVG_ID};
    mdsi_svg_file *file = walk->file;
    mdsi_svg_frame *frame = &walk->frames[level];
    const mdsi_svg_kind kind = file->tree.nodes[frame->node].kind;
    /* Some editors save a layer of one object as that object. */
    const bool layer =
        mdsi_svg_is_container(kind) || kind == SVG_USE || (level == 1 && !file->survey.has_layers);
    mdsi_groups *groups = &file->document->groups;
    const char *text = NULL;
    size_t count = 0;
    bool ok = true;
    for (size_t i = 0; i < MDSI_COUNT(keys); i++) {
        text = mdsi_svg_attribute(&file->tree, frame->node, keys[i]);
        count += text != NULL;
        ok = ok && (!text || mdsi_groups_add(groups, text, strlen(text), layer, &frame->group));
    }
    for (int i = 0; i < 2 && text && count == 1 && strchr(text, '_'); i++) {
        char name[1024];
        const size_t length = decode(text, i == 1, name, sizeof name);
        ok = ok && (length == 0 || mdsi_groups_add(groups, name, length, layer, &frame->group));
    }
    return ok ? MDS_OK : mdsi_no_memory(file->reader->error);
}

mds_status mdsi_svg_name_shape(mdsi_svg_walk *walk, const mdsi_svg_frame *frame,
                               mdsi_shape *shape) {
    const mdsi_svg_tree *tree = &walk->file->tree;
    mds_style *style = &shape->style;
    if (frame->canvas != SVG_ON_PAGE) {
        return MDS_OK;
    }
    const size_t named = frame->instance != MDSI_NOT_FOUND ? frame->instance : frame->node;
    shape->staging.group = frame->group;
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
