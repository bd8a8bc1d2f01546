/* Paints as flat colours: a gradient's mean, and the first colour of a pattern. */
#include "formats/svg/style.h"

/* For a pattern with no shape in it, such as an image. */
#define UNKNOWN_PATTERN MDS_RGB(0x808080)

static const mdsi_svg_metrics any_metrics = {.dpi = MDSI_SVG_DPI};

static mds_color flat_color(const mdsi_svg_style *style, const mdsi_svg_paint *paint) {
    return paint->current ? style->color : paint->color;
}

/* Whatever leaves a mark, however faint, keeps an alpha of 1. */
static mds_color fade(mds_color color, double opacity) {
    const double alpha = (color >> 24) * opacity;
    return alpha > 0 ? (mds_color)mdsi_max(1, alpha + 0.5) << 24 | (color & 0xFFFFFF) : 0;
}

/* A server with no children takes those of the one that it refers to. */
static size_t content_of(const mdsi_svg_tree *tree, size_t node) {
    for (size_t step = 0; step < MDSI_MAX_NESTING && !tree->nodes[node].has_children; step++) {
        const size_t next = mdsi_svg_tree_target(tree, node);
        if (next == MDSI_NOT_FOUND || tree->nodes[next].kind != tree->nodes[node].kind) {
            break;
        }
        node = next;
    }
    return node;
}

/* The sums are of blue, green and red, each weighted by alpha, and of alpha. */
static void add_color(double sums[4], mds_color color, double share) {
    const double weight = (color >> 24) * share;
    for (unsigned i = 0; i < 3; i++) {
        sums[i] += weight * (color >> 8 * i & 0xFF);
    }
    sums[3] += weight;
}

static mds_status gradient_color(mdsi_svg_file *file, size_t gradient, mds_color *color) {
    const mdsi_svg_tree *tree = &file->tree;
    mdsi_svg_style parent;
    MDSI_CHECK(mdsi_svg_style_in_place(file, gradient, &any_metrics, &parent));
    double sums[4] = {0};
    double reached = 0;
    mds_color last = 0;
    bool started = false;
    for (size_t i = gradient + 1; i < tree->nodes[gradient].end; i = tree->nodes[i].end) {
        if (tree->nodes[i].kind != SVG_STOP) {
            continue;
        }
        mdsi_svg_style style;
        MDSI_CHECK(mdsi_svg_cascade(file, i, &parent, &any_metrics, &style));
        const mds_color stop = fade(flat_color(&style, &style.stop), style.stop_opacity);
        double offset = 0;
        mdsi_svg_fraction_parse(mdsi_svg_attribute(tree, i, SVG_OFFSET), &offset);
        const double width = mdsi_max(0, offset - reached);
        add_color(sums, started ? last : stop, width / 2);
        add_color(sums, stop, width / 2);
        reached += width;
        last = stop;
        started = true;
    }
    add_color(sums, last, 1 - reached);
    *color = fade(MDS_RGB(0), mdsi_min(1, sums[3] / 255));
    for (unsigned i = 0; i < 3 && sums[3] > 0; i++) {
        *color |= (mds_color)(sums[i] / sums[3] + 0.5) << 8 * i;
    }
    return MDS_OK;
}

static mds_status pattern_color(mdsi_svg_file *file, size_t pattern, mds_color *color) {
    const mdsi_svg_tree *tree = &file->tree;
    *color = 0;
    for (size_t i = pattern + 1; i < tree->nodes[pattern].end && !*color; i++) {
        if (mdsi_svg_is_shape(tree->nodes[i].kind)) {
            mdsi_svg_style style;
            MDSI_CHECK(mdsi_svg_style_in_place(file, i, &any_metrics, &style));
            *color = fade(flat_color(&style, &style.fill), style.fill_opacity);
            *color =
                *color ? *color : fade(flat_color(&style, &style.stroke), style.stroke_opacity);
        }
    }
    if (!*color && tree->nodes[pattern].has_children) {
        *color = UNKNOWN_PATTERN;
    }
    return mdsi_svg_spend(file, pattern, (double)(tree->nodes[pattern].end - pattern));
}

static mds_status settle_server(mdsi_svg_file *file, size_t server) {
    mdsi_svg_node *node = &file->tree.nodes[server];
    if (node->has_memo) {
        return MDS_OK;
    }
    const size_t content = content_of(&file->tree, server);
    mdsi_svg_node *owner = &file->tree.nodes[content];
    if (!owner->has_memo) {
        MDSI_CHECK((node->kind == SVG_GRADIENT ? gradient_color
                                               : pattern_color)(file, content, &owner->memo.color));
        owner->has_memo = true;
    }
    node->memo = owner->memo;
    node->has_memo = true;
    return MDS_OK;
}

mds_status mdsi_svg_paint_color(mdsi_svg_file *file, const mdsi_svg_style *style,
                                const mdsi_svg_paint *paint, double opacity, mds_color *color) {
    *color = flat_color(style, paint);
    if (paint->server != MDSI_NOT_FOUND) {
        MDSI_CHECK(settle_server(file, paint->server));
        *color = file->tree.nodes[paint->server].memo.color;
    }
    *color = fade(*color, opacity);
    return MDS_OK;
}
