#include "formats/svg/paint.h"

#include "lib/base/memory.h"

#include <stdlib.h>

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
        if (next == MDSI_NOT_FOUND || !(mdsi_svg_is_gradient(tree->nodes[node].kind)
                                            ? mdsi_svg_is_gradient(tree->nodes[next].kind)
                                            : tree->nodes[next].kind == SVG_PATTERN)) {
            break;
        }
        node = next;
    }
    return node;
}

void mdsi_svg_mix(double sums[4], mds_color color, double share) {
    const double weight = (color >> 24) * share;
    for (unsigned i = 0; i < 3; i++) {
        sums[i] += weight * (color >> 8 * i & 0xFF);
    }
    sums[3] += weight;
}

mds_color mdsi_svg_mean(const double sums[4], double opacity) {
    mds_color color = fade(MDS_RGB(0), mdsi_min(1, sums[3] * opacity / 255));
    for (unsigned i = 0; i < 3 && color; i++) {
        color |= (mds_color)(sums[i] / sums[3] + 0.5) << 8 * i;
    }
    return color;
}

mds_status mdsi_svg_stops_of(mdsi_svg_file *file, size_t gradient, mdsi_svg_stops *stops) {
    const mdsi_svg_tree *tree = &file->tree;
    const size_t owner = content_of(tree, gradient);
    mdsi_svg_style parent;
    MDSI_CHECK(mdsi_svg_style_in_place(file, owner, &any_metrics, &parent));
    double reached = 0;
    for (size_t i = owner + 1; i < tree->nodes[owner].end; i = tree->nodes[i].end) {
        if (tree->nodes[i].kind != SVG_STOP) {
            continue;
        }
        mdsi_svg_style style;
        MDSI_CHECK(mdsi_svg_cascade(file, i, &parent, &any_metrics, &style));
        if (!MDSI_RESERVE(stops->items, stops->capacity, stops->count + 1)) {
            return mdsi_no_memory(file->reader->error);
        }
        double offset = 0;
        mdsi_svg_fraction_parse(mdsi_svg_attribute(tree, i, SVG_OFFSET), &offset);
        reached = mdsi_max(reached, offset);
        /* A clear stop still lends its hue to the ramp. */
        const mds_color color = flat_color(&style, &style.stop);
        stops->items[stops->count++] =
            (mdsi_svg_stop){reached, fade(color, style.stop_opacity) | (color & 0xFFFFFF)};
    }
    return mdsi_svg_spend(file, owner, (double)(tree->nodes[owner].end - owner));
}

static mds_status settle_gradient(mdsi_svg_file *file, size_t gradient) {
    mdsi_svg_stops stops = {0};
    const mds_status status = mdsi_svg_stops_of(file, gradient, &stops);
    double sums[4] = {0};
    unsigned least = 255;
    unsigned most = 0;
    for (size_t i = 0; i < stops.count; i++) {
        const mdsi_svg_stop *stop = &stops.items[i];
        const double from = i > 0 ? (stop[-1].offset + stop->offset) / 2 : 0;
        const double to = i + 1 < stops.count ? (stop->offset + stop[1].offset) / 2 : 1;
        mdsi_svg_mix(sums, stop->color, to - from);
        least = stop->color >> 24 < least ? stop->color >> 24 : least;
        most = stop->color >> 24 > most ? stop->color >> 24 : most;
    }
    free(stops.items);
    mdsi_svg_node *node = &file->tree.nodes[gradient];
    node->memo.paint.color = mdsi_svg_mean(sums, 1);
    node->memo.paint.least = (uint8_t)least;
    node->memo.paint.most = (uint8_t)most;
    return status;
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
        MDSI_CHECK(node->kind == SVG_PATTERN
                       ? pattern_color(file, content, &owner->memo.paint.color)
                       : settle_gradient(file, content));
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
        *color = file->tree.nodes[paint->server].memo.paint.color;
    }
    *color = fade(*color, opacity);
    return MDS_OK;
}
