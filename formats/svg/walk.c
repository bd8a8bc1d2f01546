#include "formats/svg/walk.h"

#include "lib/base/memory.h"

#include <stdlib.h>

static mds_status walk_nodes(mdsi_svg_walk *walk, size_t first, size_t end, size_t root_depth,
                             size_t level);
static mds_status draw_content(mdsi_svg_walk *walk, size_t level);

static mdsi_svg_kind kind_of(const mdsi_svg_walk *walk, const mdsi_svg_frame *frame) {
    return walk->file->tree.nodes[frame->node].kind;
}

/* The result must not depend on the locale, so the reader's language is English. */
static bool speaks(const char *languages) {
    for (const char *tag = languages; tag; tag = strchr(tag, ',')) {
        tag = mdsi_svg_skip_separator(tag);
        if (mdsi_svg_starts(tag, "en") && strchr("-, ", tag[2])) {
            return true;
        }
    }
    return false;
}

/* As in SVG 2, requiredFeatures always holds. Illustrator relies on no extension being known. */
bool mdsi_svg_meets_conditions(const mdsi_svg_tree *tree, size_t node) {
    const char *languages = mdsi_svg_attribute(tree, node, SVG_SYSTEM_LANGUAGE);
    return !mdsi_svg_attribute(tree, node, SVG_REQUIRED_EXTENSIONS) &&
           (!languages || speaks(languages));
}

static bool is_drawn_in(const mdsi_svg_walk *walk, size_t node, mdsi_svg_frame *parent) {
    const mdsi_svg_tree *tree = &walk->file->tree;
    const mdsi_svg_kind kind = tree->nodes[node].kind;
    if (!mdsi_svg_is_drawn(kind) || (kind == SVG_SYMBOL && kind_of(walk, parent) != SVG_USE) ||
        parent->chosen || !mdsi_svg_meets_conditions(tree, node)) {
        return false;
    }
    /* A clip path holds only shapes and text, and instances of them. */
    if (parent->canvas == SVG_ON_CLIP && !mdsi_svg_is_shape(kind) && !mdsi_svg_is_text(kind) &&
        !(kind == SVG_USE && kind_of(walk, parent) != SVG_USE)) {
        return false;
    }
    if (tree->nodes[node].cyclic) {
        const char *id = mdsi_svg_attribute(tree, node, SVG_HREF);
        id = id ? id : mdsi_svg_attribute(tree, node, SVG_XLINK_HREF);
        mdsi_svg_fault_add(&walk->file->cycles, tree->nodes[node].line, id ? id : "");
        return false;
    }
    parent->chosen = kind_of(walk, parent) == SVG_SWITCH;
    return true;
}

mds_status mdsi_svg_walk_children(mdsi_svg_walk *walk, size_t level) {
    const size_t index = walk->frames[level].node;
    const mdsi_svg_node *node = &walk->file->tree.nodes[index];
    walk->depth = level + 1;
    return walk_nodes(walk, index + 1, node->end, node->depth, level);
}

static mdsi_vec position_of(mdsi_svg_file *file, const mdsi_svg_frame *frame) {
    const double x = mdsi_svg_length_of(file, frame->node, SVG_X, &frame->metrics, 0);
    return (mdsi_vec){x, mdsi_svg_length_of(file, frame->node, SVG_Y, &frame->metrics, 0), 0};
}

/* Draws the element once without keeping it. Its parent is copied too, since a viewport asks it. */
mds_status mdsi_svg_measure(mdsi_svg_walk *walk, size_t level, size_t top, mdsi_box *box) {
    const size_t copy = top + 2;
    const mdsi_svg_node *node = &walk->file->tree.nodes[walk->frames[level].node];
    MDSI_CHECK(mdsi_reader_nest(walk->file->reader, copy + 1, "references", node->line));
    *box = MDSI_EMPTY_BOX;
    walk->frames[copy - 1] = walk->frames[level - (level > 0)];
    walk->frames[copy] = walk->frames[level];
    walk->frames[copy].map = MDSI_IDENTITY;
    walk->frames[copy].box = box;
    MDSI_CHECK(draw_content(walk, copy));
    return mdsi_svg_is_container(node->kind) ? mdsi_svg_walk_children(walk, copy) : MDS_OK;
}

mds_status mdsi_svg_apply_transform(mdsi_svg_walk *walk, size_t level) {
    mdsi_svg_frame *frame = &walk->frames[level];
    mdsi_svg_metrics metrics = frame->metrics;
    mdsi_box box = MDSI_EMPTY_BOX;
    if (frame->style.own_box && level > 0 && walk->file->survey.needs_tree) {
        MDSI_CHECK(mdsi_svg_measure(walk, level, level, &box));
        const mdsi_vec shift =
            kind_of(walk, frame) == SVG_USE ? position_of(walk->file, frame) : (mdsi_vec){0, 0, 0};
        box = (mdsi_box){mdsi_add(box.min, shift), mdsi_add(box.max, shift)};
    }
    const bool boxed = box.min.x <= box.max.x;
    metrics.viewport = boxed        ? mdsi_sub(box.max, box.min)
                       : level == 0 ? walk->page.size
                                    : metrics.viewport;
    mdsi_affine map;
    if (!mdsi_svg_transform_parse(frame->style.transform, &metrics, &map)) {
        mdsi_svg_fault_add(&walk->file->bad_values, walk->file->tree.nodes[frame->node].line,
                           frame->style.transform);
        return MDS_OK;
    }
    /* The root is a CSS box, and turns about its centre. */
    mdsi_vec origin = mdsi_scale(metrics.viewport, level == 0 ? 0.5 : 0);
    if (frame->style.transform_origin) {
        mdsi_svg_origin_parse(frame->style.transform_origin, &metrics, &origin);
    }
    origin = boxed ? mdsi_add(origin, box.min) : origin;
    map.origin = mdsi_add(map.origin, mdsi_sub(origin, mdsi_map_vector(&map, origin)));
    frame->map = mdsi_compose(&frame->map, &map);
    return MDS_OK;
}

/* The width or height of a nested viewport. That of a `use` overrides it. */
static double viewport_side(const mdsi_svg_walk *walk, size_t level, mdsi_svg_key key,
                            double whole) {
    const mdsi_svg_frame *frame = &walk->frames[level];
    const mdsi_svg_frame *parent = frame - 1;
    double side = kind_of(walk, parent) == SVG_USE
                      ? mdsi_svg_length_of(walk->file, parent->node, key, &parent->metrics, -1)
                      : -1;
    side = side < 0 ? mdsi_svg_length_of(walk->file, frame->node, key, &frame->metrics, -1) : side;
    return side < 0 ? whole : side;
}

static mds_status open_viewport(mdsi_svg_walk *walk, size_t level) {
    mdsi_svg_frame *frame = &walk->frames[level];
    const double width = viewport_side(walk, level, SVG_WIDTH, frame->metrics.viewport.x);
    const mdsi_vec size = {width, viewport_side(walk, level, SVG_HEIGHT, frame->metrics.viewport.y),
                           0};
    mdsi_svg_translate(&frame->map, position_of(walk->file, frame));
    frame->hidden |= size.x == 0 || size.y == 0;
    frame->metrics.viewport = size;
    if (!frame->style.overflows) {
        MDSI_CHECK(mdsi_svg_clip_to_box(walk, frame, (mdsi_vec){0, 0, 0}, size));
    }
    const mdsi_affine view =
        mdsi_svg_view_of(&walk->file->tree, frame->node, size, &frame->metrics.viewport);
    frame->map = mdsi_compose(&frame->map, &view);
    return MDS_OK;
}

void mdsi_svg_leave_out(mdsi_svg_walk *walk, const mdsi_svg_frame *frame, bool present,
                        const char *kind) {
    if (present && !frame->box &&
        (walk->file->reader->options->hidden || !(frame->hidden || frame->style.invisible))) {
        mdsi_tally_add(&walk->file->left_out, kind, 1);
        /* A blur leaves a mask much as it is, and other filters may not. */
        walk->unread += strcmp(kind, "filter") != 0 || walk->file->survey.recolors;
    }
}

static mds_status draw_instance(mdsi_svg_walk *walk, size_t level) {
    const mdsi_svg_tree *tree = &walk->file->tree;
    mdsi_svg_frame *frame = &walk->frames[level];
    const size_t target = mdsi_svg_tree_target(tree, frame->node);
    if (target == MDSI_NOT_FOUND) {
        mdsi_svg_leave_out(walk, frame, true, "broken or external reference");
        return MDS_OK;
    }
    if (frame->instance == MDSI_NOT_FOUND && mdsi_svg_name_of(tree, frame->node)) {
        frame->instance = frame->node;
    }
    walk->depth = level + 1;
    return walk_nodes(walk, target, tree->nodes[target].end, tree->nodes[target].depth, level + 1);
}

static bool is_layer(const mdsi_svg_file *file, size_t node, size_t level) {
    return file->survey.has_layers
               ? mdsi_svg_is(mdsi_svg_attribute(&file->tree, node, SVG_INKSCAPE_GROUPMODE), "layer")
               : level == 1;
}

/* Everything that happens inside the element's transform, but its children. */
static mds_status draw_content(mdsi_svg_walk *walk, size_t level) {
    mdsi_svg_frame *frame = &walk->frames[level];
    const mdsi_svg_kind kind = kind_of(walk, frame);
    if (mdsi_svg_is_shape(kind)) {
        mdsi_svg_leave_out(walk, frame, kind == SVG_PATH && frame->style.has_path, "CSS path");
        return mdsi_svg_add_shape(walk, level);
    }
    if (mdsi_svg_is_text(kind)) {
        return mdsi_svg_add_text(walk, frame);
    }
    if (kind == SVG_USE) {
        return draw_instance(walk, level);
    }
    if (frame->node > 0 && (kind == SVG_VIEWPORT || kind == SVG_SYMBOL)) {
        return open_viewport(walk, level);
    }
    if (kind == SVG_GROUP && is_layer(walk->file, frame->node, level)) {
        frame->layer = frame->node;
    }
    mdsi_svg_leave_out(walk, frame, kind == SVG_IMAGE, "image");
    mdsi_svg_leave_out(walk, frame, kind == SVG_FOREIGN_OBJECT, "foreign object");
    return MDS_OK;
}

static mds_status start_root(mdsi_svg_walk *walk, mdsi_svg_frame *frame) {
    *frame =
        (mdsi_svg_frame){.metrics = {.dpi = MDSI_SVG_DPI, .root_font_size = MDSI_SVG_FONT_SIZE},
                         .opacity = 1,
                         .layer = MDSI_NOT_FOUND,
                         .instance = MDSI_NOT_FOUND};
    MDSI_CHECK(mdsi_svg_cascade(walk->file, 0, NULL, &frame->metrics, &frame->style));
    frame->metrics.font_size = frame->style.font_size;
    frame->metrics.root_font_size = frame->style.font_size;
    MDSI_CHECK(mdsi_svg_page_open(walk->file, &frame->style, &frame->metrics, &walk->page));
    frame->map = walk->page.map;
    frame->hidden = walk->page.empty;
    return MDS_OK;
}

mds_status mdsi_svg_inherit(mdsi_svg_file *file, size_t node, const mdsi_svg_frame *parent,
                            mdsi_svg_frame *frame) {
    memcpy(frame, parent, offsetof(mdsi_svg_frame, style));
    frame->node = node;
    frame->chosen = false;
    MDSI_CHECK(mdsi_svg_cascade(file, node, &parent->style, &parent->metrics, &frame->style));
    frame->metrics.font_size = frame->style.font_size;
    frame->decorations |= frame->style.decorations;
    /* Boxes inside boxes double the visits at each level, and no count of points sees that. */
    return frame->box ? mdsi_svg_spend(file, node, 1024) : MDS_OK;
}

mds_status mdsi_svg_open_definition(mdsi_svg_walk *walk, size_t node, size_t level) {
    MDSI_CHECK(mdsi_reader_nest(walk->file->reader, level + 1, "references",
                                walk->file->tree.nodes[node].line));
    mdsi_svg_frame *frame = &walk->frames[level];
    *frame = frame[-1];
    frame->node = node;
    frame->chosen = false;
    MDSI_CHECK(mdsi_svg_style_in_place(walk->file, node, &frame->metrics, &frame->style));
    frame->metrics.font_size = frame->style.font_size;
    return MDS_OK;
}

static mds_status apply_effects(mdsi_svg_walk *walk, size_t level) {
    const mdsi_svg_frame *frame = &walk->frames[level];
    if (frame->canvas != SVG_ON_CLIP) {
        mdsi_svg_leave_out(walk, frame, frame->style.filtered, "filter");
        mdsi_svg_leave_out(walk, frame, frame->style.blended, "blend mode");
    }
    mdsi_svg_leave_out(walk, frame, frame->style.animated, "animation");
    return frame->style.clip_path || frame->style.mask ? mdsi_svg_clip(walk, level) : MDS_OK;
}

/* Leaves `walk->depth` above `level` if the node's children are to be drawn. */
static mds_status enter(mdsi_svg_walk *walk, size_t node, size_t level) {
    walk->depth = level;
    if (level > 0 && !is_drawn_in(walk, node, &walk->frames[level - 1])) {
        return MDS_OK;
    }
    MDSI_CHECK(mdsi_reader_nest(walk->file->reader, level + 1, "references",
                                walk->file->tree.nodes[node].line));
    mdsi_svg_frame *frame = &walk->frames[level];
    MDSI_CHECK(level == 0 ? start_root(walk, frame)
                          : mdsi_svg_inherit(walk->file, node, frame - 1, frame));
    if (level > 0 && kind_of(walk, frame - 1) == SVG_USE) {
        frame->context = level - 1;
    }
    const mdsi_svg_kind kind = kind_of(walk, frame);
    frame->opacity *= frame->style.opacity;
    frame->hidden |= frame->style.undisplayed && kind != SVG_SYMBOL;
    /* As in SVG 1.1, a symbol has no transform. */
    if (frame->style.transform && kind != SVG_SYMBOL) {
        MDSI_CHECK(mdsi_svg_apply_transform(walk, level));
    }
    /* A map that flattens the plane paints nothing. */
    if (mdsi_cross(frame->map.x, frame->map.y).z == 0) {
        walk->depth = level;
        return MDS_OK;
    }
    if (level == 0) {
        frame->map = mdsi_compose(&frame->map, &walk->page.view);
    } else if (kind == SVG_USE) {
        mdsi_svg_translate(&frame->map, position_of(walk->file, frame));
    }
    const mds_options *options = walk->file->reader->options;
    if ((options->layers || options->names) && !frame->box && frame->canvas == SVG_ON_PAGE) {
        MDSI_CHECK(mdsi_svg_name_group(walk, level));
    }
    MDSI_CHECK(apply_effects(walk, level));
    MDSI_CHECK(draw_content(walk, level));
    walk->depth = level + mdsi_svg_is_container(kind);
    return MDS_OK;
}

/* Nodes at `root_depth` in the tree are drawn at `level`. */
static mds_status walk_nodes(mdsi_svg_walk *walk, size_t first, size_t end, size_t root_depth,
                             size_t level) {
    for (size_t i = first; i < end;) {
        const mdsi_svg_node *node = &walk->file->tree.nodes[i];
        const size_t own_level = level + node->depth - root_depth;
        MDSI_CHECK(mdsi_svg_spend(walk->file, i, 4));
        if (own_level <= walk->depth) {
            MDSI_CHECK(enter(walk, i, own_level));
        }
        i = walk->depth <= own_level && node->end > 0 ? node->end : i + 1;
    }
    return MDS_OK;
}

mds_status mdsi_svg_walk_on(mdsi_svg_walk *walk, size_t first) {
    if (!walk->frames) {
        walk->frames = mdsi_allocate(MDSI_MAX_NESTING, sizeof *walk->frames);
    }
    if (!walk->frames) {
        return mdsi_no_memory(walk->file->reader->error);
    }
    return walk_nodes(walk, first, walk->file->tree.count, 0, 0);
}

void mdsi_svg_walk_free(mdsi_svg_walk *walk) {
    free(walk->frames);
    free(walk->dashes);
}
