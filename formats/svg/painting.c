/* From an element and its computed style to shapes of the document. */
#include "formats/svg/walk.h"

#include "lib/base/memory.h"

/* context-fill and context-stroke are the paints of the `use` or of the marked shape. */
static mds_status color_of(mdsi_svg_walk *walk, const mdsi_svg_frame *frame, bool stroke,
                           mds_color *color) {
    const mdsi_svg_frame *owner = frame;
    const mdsi_svg_paint *paint = stroke ? &frame->style.stroke : &frame->style.fill;
    while (paint->context && owner->context > 0) {
        owner = &walk->frames[owner->context];
        paint = paint->context == SVG_CONTEXT_FILL ? &owner->style.fill : &owner->style.stroke;
    }
    const double opacity = stroke ? frame->style.stroke_opacity : frame->style.fill_opacity;
    MDSI_CHECK(
        mdsi_svg_paint_color(walk->file, &owner->style, paint, frame->opacity * opacity, color));
    if (paint->server != MDSI_NOT_FOUND && *color) {
        const bool pattern = walk->file->tree.nodes[paint->server].kind == SVG_PATTERN;
        walk->file->flattened_paint |= !pattern && frame->canvas == SVG_ON_PAGE;
        mdsi_svg_leave_out(walk, frame, pattern, "pattern");
        walk->mask_gradients += !pattern && frame->canvas != SVG_ON_PAGE;
    }
    *color |= *color && frame->canvas == SVG_ON_ALPHA ? 0xFFFFFFU : 0;
    return MDS_OK;
}

/* A list that is malformed, has a negative length or adds up to nothing is a solid line. */
static mds_status set_dashes(mdsi_svg_walk *walk, const mdsi_svg_frame *frame, double scale,
                             mds_style *style) {
    size_t count = 0;
    double sum = 0;
    MDSI_CHECK(mdsi_svg_spend(walk->file, frame->node, 16 * (double)strlen(frame->style.dashes)));
    for (const char *text = frame->style.dashes; *text; text = mdsi_svg_skip_separator(text)) {
        mdsi_svg_length length;
        text = mdsi_svg_length_scan(text, &length);
        if (!text || length.value < 0) {
            return MDS_OK;
        }
        if (!MDSI_RESERVE(walk->dashes, walk->dash_capacity, count + 1)) {
            return mdsi_no_memory(walk->file->reader->error);
        }
        walk->dashes[count] = mdsi_svg_tidy(
            scale * mdsi_svg_length_resolve(length, &frame->metrics, SVG_ALONG_DIAGONAL));
        sum += walk->dashes[count++];
    }
    if (sum > 0 && sum <= MDSI_HUGE) {
        style->dashes = walk->dashes;
        style->dash_count = count;
        style->dash_offset =
            mdsi_svg_tidy(scale * mdsi_svg_length_resolve(frame->style.dash_offset, &frame->metrics,
                                                          SVG_ALONG_DIAGONAL));
    }
    return MDS_OK;
}

/* How many user units one of pathLength's stands for. */
static mds_status path_unit(mdsi_svg_file *file, const mdsi_svg_frame *frame, double *unit) {
    double stated = 0;
    *unit = 1;
    mdsi_svg_numbers_parse(mdsi_svg_attribute(&file->tree, frame->node, SVG_PATH_LENGTH), &stated,
                           1);
    if (!(stated > 0) || !mdsi_svg_is_shape(file->tree.nodes[frame->node].kind)) {
        return MDS_OK;
    }
    mdsi_svg_trace trace = {0};
    const mds_status status =
        mdsi_svg_trace_shape(file, frame->node, &frame->style, &frame->metrics, NULL, &trace);
    *unit = mdsi_svg_trace_length(&trace) / stated;
    mdsi_svg_trace_free(&trace);
    return status;
}

/* The pen is round under a map that keeps angles, but a square dot still turns with the axes. */
static void set_pen(const mdsi_affine *map, double scale, bool square, double pen[4]) {
    const mdsi_vec x = mdsi_scale(map->x, 1 / scale);
    const mdsi_vec y = mdsi_scale(map->y, 1 / scale);
    const bool round = fabs(mdsi_dot(x, y)) + fabs(mdsi_dot(x, x) - mdsi_dot(y, y)) <= MDSI_EXACT;
    if (!round || (square && x.x != 0 && x.y != 0)) {
        memcpy(pen, (const double[]){x.x, x.y, y.x, y.y}, 4 * sizeof *pen);
    }
}

static mds_status paint_stroke(mdsi_svg_walk *walk, const mdsi_svg_frame *frame,
                               mdsi_shape *shape) {
    const mdsi_svg_style *given = &frame->style;
    const mdsi_affine *map = given->fixed_stroke ? &walk->page.map : &frame->map;
    /* Under an uneven scale, this gives the width that keeps the stroke's area. */
    const double scale = sqrt(fabs(mdsi_cross(map->x, map->y).z));
    const double width =
        scale * mdsi_svg_length_resolve(given->stroke_width, &frame->metrics, SVG_ALONG_DIAGONAL);
    mds_style *style = &shape->style;
    MDSI_CHECK(width > 0 ? color_of(walk, frame, true, &style->stroke) : MDS_OK);
    if (!style->stroke) {
        return MDS_OK;
    }
    style->stroke_width = mdsi_svg_tidy(width);
    style->line_cap = (mds_line_cap)given->line_cap;
    style->line_join =
        given->line_join > MDS_JOIN_BEVEL ? MDS_JOIN_MITER : (mds_line_join)given->line_join;
    if (style->line_join == MDS_JOIN_MITER && given->miter_limit != 4) {
        style->miter_limit = mdsi_min(mdsi_max(1, given->miter_limit), MDSI_HUGE);
    }
    style->stroke_first = style->fill && given->order.stroke < given->order.fill;
    set_pen(map, scale, style->line_cap == MDS_CAP_SQUARE, shape->staging.pen);
    if (!given->dashes) {
        return MDS_OK;
    }
    double unit = 1;
    MDSI_CHECK(path_unit(walk->file, frame, &unit));
    return set_dashes(walk, frame, scale * unit, style);
}

mds_status mdsi_svg_paint_shape(mdsi_svg_walk *walk, const mdsi_svg_frame *frame,
                                mdsi_shape *shape) {
    *shape = (mdsi_shape){.style = MDS_STYLE_INIT,
                          .staging = {.clip = frame->clip, .role = frame->role}};
    mds_style *style = &shape->style;
    if (frame->canvas == SVG_ON_CLIP) {
        style->fill = MDSI_SVG_WHITE;
        style->fill_rule = (mds_fill_rule)frame->style.clip_rule;
        return MDS_OK;
    }
    if (walk->file->tree.nodes[frame->node].kind != SVG_LINE) {
        MDSI_CHECK(color_of(walk, frame, false, &style->fill));
    }
    style->fill_rule = style->fill ? (mds_fill_rule)frame->style.fill_rule : MDS_FILL_NONZERO;
    return paint_stroke(walk, frame, shape);
}

static mds_status draw_painted(mdsi_svg_walk *walk, const mdsi_svg_frame *frame,
                               const mdsi_shape *shape) {
    mdsi_svg_file *file = walk->file;
    mdsi_svg_pen pen = {
        .file = file,
        .line = file->tree.nodes[frame->node].line,
        .map = frame->map,
        .style = &shape->style,
        .staging = shape->staging,
        .caps = shape->style.stroke &&
                (frame->canvas != SVG_ON_PAGE || mdsi_svg_expands(file, MDS_EXPAND_STROKES))};
    return mdsi_svg_draw_shape(&pen, frame->node, &frame->style, &frame->metrics);
}

/* In a mask the weak part of a gradient darkens what is under it, so it is drawn too. */
static mds_status draw_coat(mdsi_svg_walk *walk, const mdsi_svg_frame *frame, mdsi_shape shape,
                            bool stroke, const mdsi_svg_coat *coat) {
    mds_color *color = stroke ? &shape.style.stroke : &shape.style.fill;
    shape.style.fill = shape.style.stroke = 0;
    *color = frame->canvas == SVG_ON_PAGE ? 0 : coat->weak;
    MDSI_CHECK(*color ? draw_painted(walk, frame, &shape) : MDS_OK);
    walk->file->faded_coats += frame->canvas == SVG_ON_PAGE && coat->clip != frame->clip;
    *color = coat->color;
    shape.staging.clip = coat->clip;
    return *color ? draw_painted(walk, frame, &shape) : MDS_OK;
}

static mds_status narrow(mdsi_svg_walk *walk, size_t level, bool stroke, mdsi_svg_coat *coat) {
    const mdsi_svg_frame *frame = &walk->frames[level];
    const mdsi_svg_file *file = walk->file;
    const size_t server = stroke ? frame->style.stroke.server : frame->style.fill.server;
    const bool masks = frame->canvas != SVG_ON_PAGE;
    const mds_options *options = file->reader->options;
    if (server == MDSI_NOT_FOUND || !coat->color || frame->canvas == SVG_ON_CLIP ||
        !mdsi_svg_is_gradient(file->tree.nodes[server].kind) || options->hidden ||
        !(masks || (options->weld && options->strokes != MDS_STROKES_CUT))) {
        return MDS_OK;
    }
    MDSI_CHECK(mdsi_svg_part_gradient(walk, level, stroke, coat));
    walk->mask_gradients -= masks && coat->exact;
    return MDS_OK;
}

static mds_status draw(mdsi_svg_walk *walk, size_t level, bool fill, bool stroke) {
    const mdsi_svg_frame *frame = &walk->frames[level];
    mdsi_shape shape;
    MDSI_CHECK(mdsi_svg_paint_shape(walk, frame, &shape));
    if (mdsi_svg_is_hidden(walk, frame, &shape.style)) {
        return MDS_OK;
    }
    MDSI_CHECK(mdsi_svg_name_shape(walk, frame, &shape));
    mdsi_svg_coat coats[] = {{.color = fill ? shape.style.fill : 0, .clip = frame->clip},
                             {.color = stroke ? shape.style.stroke : 0, .clip = frame->clip}};
    MDSI_CHECK(narrow(walk, level, false, &coats[0]));
    MDSI_CHECK(narrow(walk, level, true, &coats[1]));
    if (fill && stroke && coats[0].clip == coats[1].clip &&
        (coats[0].color || coats[1].color || !(shape.style.fill || shape.style.stroke))) {
        shape.style.fill = coats[0].color;
        shape.style.stroke = coats[1].color;
        return draw_painted(walk, frame, &shape);
    }
    const bool first = shape.style.stroke_first;
    MDSI_CHECK(draw_coat(walk, frame, shape, first, &coats[first]));
    return draw_coat(walk, frame, shape, !first, &coats[!first]);
}

bool mdsi_svg_is_hidden(mdsi_svg_walk *walk, const mdsi_svg_frame *frame, const mds_style *style) {
    const bool hidden =
        !walk->file->reader->options->hidden &&
        (frame->hidden || frame->style.invisible || !(style->fill || style->stroke));
    walk->file->document->hidden_count += hidden && frame->canvas == SVG_ON_PAGE;
    return hidden;
}

/* Markers that are painted between the fill and the stroke part the shape in two. */
static mds_status draw_marked(mdsi_svg_walk *walk, size_t level, mdsi_svg_trace *trace) {
    const mdsi_svg_frame *frame = &walk->frames[level];
    const mdsi_svg_order order = frame->style.order;
    const bool fill = order.fill < order.markers;
    const bool stroke = order.stroke < order.markers;
    MDSI_CHECK(
        mdsi_svg_trace_shape(walk->file, frame->node, &frame->style, &frame->metrics, NULL, trace));
    MDSI_CHECK(fill || stroke ? draw(walk, level, fill, stroke) : MDS_OK);
    MDSI_CHECK(mdsi_svg_add_markers(walk, level, trace));
    return fill && stroke ? MDS_OK : draw(walk, level, !fill, !stroke);
}

mds_status mdsi_svg_add_shape(mdsi_svg_walk *walk, size_t level) {
    mdsi_svg_file *file = walk->file;
    const mdsi_svg_frame *frame = &walk->frames[level];
    const mdsi_svg_node *node = &file->tree.nodes[frame->node];
    const mdsi_svg_style *given = &frame->style;
    if (frame->box) {
        const mds_style style = MDS_STYLE_INIT;
        mdsi_svg_pen pen = {.file = file,
                            .line = node->line,
                            .map = frame->map,
                            .style = &style,
                            .box = frame->box};
        return frame->hidden ? MDS_OK
                             : mdsi_svg_draw_shape(&pen, frame->node, given, &frame->metrics);
    }
    const bool marked = (given->markers[0] || given->markers[1] || given->markers[2]) &&
                        !frame->hidden && !given->invisible && frame->canvas != SVG_ON_CLIP;
    if (marked && (frame->canvas != SVG_ON_PAGE || mdsi_svg_expands(file, MDS_EXPAND_MARKERS))) {
        mdsi_svg_trace trace = {0};
        const mds_status status = draw_marked(walk, level, &trace);
        mdsi_svg_trace_free(&trace);
        return status;
    }
    /* Browsers do not mark rectangles and ellipses, so their lack is no loss to warn of. */
    mdsi_svg_leave_out(walk, frame, marked && node->kind <= SVG_POLYGON, "marker");
    return draw(walk, level, true, true);
}
