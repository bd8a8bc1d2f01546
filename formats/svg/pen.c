#include "formats/svg/pen.h"

static mdsi_builder *builder_of(const mdsi_svg_pen *pen) {
    return &pen->file->reader->builder;
}

void mdsi_svg_pen_move(mdsi_svg_pen *pen, mdsi_vec point) {
    if (pen->trace) {
        mdsi_svg_trace_move(pen->trace, point);
    }
    mdsi_builder_move(builder_of(pen), point);
    pen->start = point;
    pen->current = point;
}

void mdsi_svg_pen_line(mdsi_svg_pen *pen, mdsi_vec end) {
    if (pen->trace) {
        mdsi_svg_trace_segment(pen->trace, (const mdsi_vec[]){pen->current, end}, 2);
    }
    if (!mdsi_equal(end, pen->current)) {
        mdsi_builder_line(builder_of(pen), end);
        pen->current = end;
    }
}

void mdsi_svg_pen_quadratic(mdsi_svg_pen *pen, mdsi_vec control, mdsi_vec end) {
    if (pen->trace) {
        mdsi_svg_trace_segment(pen->trace, (const mdsi_vec[]){pen->current, control, end}, 3);
    }
    if (!mdsi_equal(end, pen->current) || !mdsi_equal(control, end)) {
        mdsi_builder_quadratic(builder_of(pen), control, end);
        pen->current = end;
    }
}

void mdsi_svg_pen_cubic(mdsi_svg_pen *pen, mdsi_vec first, mdsi_vec second, mdsi_vec end) {
    if (pen->trace) {
        mdsi_svg_trace_segment(pen->trace, (const mdsi_vec[]){pen->current, first, second, end}, 4);
    }
    if (!mdsi_equal(end, pen->current) || !mdsi_equal(first, end) || !mdsi_equal(second, end)) {
        mdsi_builder_cubic(builder_of(pen), first, second, end);
        pen->current = end;
    }
}

void mdsi_svg_pen_arc(mdsi_svg_pen *pen, const mdsi_svg_arc *arc) {
    mdsi_arc centered;
    if (mdsi_svg_arc_centered(arc, &centered)) {
        const mdsi_builder *builder = builder_of(pen);
        const size_t first = builder->point_count - 1;
        mdsi_builder_arc(builder_of(pen), &centered, arc->to);
        if (pen->trace && builder->failure == MDS_OK) {
            mdsi_svg_trace_segment(pen->trace, builder->points + first,
                                   builder->point_count - first);
        }
        pen->current = arc->to;
    } else {
        mdsi_svg_pen_line(pen, arc->to);
    }
}

void mdsi_svg_pen_corner(mdsi_svg_pen *pen, mdsi_vec corner, mdsi_vec end) {
    if (!mdsi_equal(end, pen->current)) {
        if (pen->trace) {
            mdsi_svg_trace_segment(pen->trace, (const mdsi_vec[]){pen->current, corner, end}, 3);
        }
        mdsi_builder_conic(builder_of(pen), corner, sqrt(0.5), end);
        pen->current = end;
    }
}

/* Whether all control points lie on one line, so that a fill paints nothing. */
static bool is_flat(const mdsi_builder *builder) {
    const mdsi_vec *points = builder->points;
    mdsi_vec reach = {0, 0, 0};
    for (size_t i = 1; i < builder->point_count; i++) {
        const mdsi_vec offset = mdsi_sub(points[i], points[0]);
        const double size = mdsi_max(mdsi_dot(offset, offset), mdsi_dot(reach, reach));
        if (!(fabs(mdsi_cross(reach, offset).z) <= 1e-13 * size && isfinite(size))) {
            return false;
        }
        reach = size > mdsi_dot(reach, reach) ? offset : reach;
    }
    return true;
}

/* A gap is the work of rounding if the data's decimals can add up to it, or if it is minute; and it
 * is no side of the outline, however thin that is. */
static bool is_sliver(const mdsi_svg_pen *pen, double gap, const mdsi_box *hull) {
    const double diagonal = mdsi_box_diagonal(hull);
    const double thickness = mdsi_min(hull->max.x - hull->min.x, hull->max.y - hull->min.y);
    if (gap > diagonal / 100 || gap > thickness / 4) {
        return false;
    }
    const double step = pen->places > 0 ? pow(10, MDSI_SVG_TICK_PLACES - pen->places) : 0;
    return gap <= 1e-3 * diagonal ||
           gap <= step * sqrt(0.5) * (double)(builder_of(pen)->piece_count + 1);
}

/* Closes the outline if that is asked for, or if only the rounding of doubles keeps it open. */
static void close_outline(mdsi_svg_pen *pen, bool close) {
    mdsi_builder *builder = builder_of(pen);
    const mdsi_box hull = mdsi_box_of(builder->points, builder->point_count);
    const mdsi_vec edge = mdsi_sub(pen->start, pen->current);
    const double gap = mdsi_norm(edge);
    const double nothing =
        mdsi_max(MDSI_EXACT / 100 * mdsi_box_diagonal(&hull), mdsi_box_noise(&hull));
    if (!isfinite(nothing)) {
        return; /* making the curve will refuse it */
    }
    if (close && gap > nothing && !pen->box && is_sliver(pen, gap, &hull)) {
        mds_document *document = pen->file->reader->document;
        document->sliver = mdsi_max(document->sliver,
                                    mdsi_norm(mdsi_map_vector(&pen->map, edge)) / MDSI_SVG_TICKS);
    }
    if (close || gap <= nothing) {
        mdsi_builder_close(builder, nothing);
    }
}

static double map_coordinate(mdsi_vec point, double by_x, double by_y, double offset) {
    const double x = point.x * by_x;
    const double y = point.y * by_y;
    return mdsi_svg_whole(x + y + offset, fabs(x) + fabs(y) + fabs(offset)) / MDSI_SVG_TICKS;
}

static void map_points(mdsi_builder *builder, const mdsi_affine *map) {
    const mdsi_affine m = *map;
    const mdsi_vec origin = mdsi_scale(m.origin, MDSI_SVG_TICKS);
    for (size_t i = 0; i < builder->point_count; i++) {
        const mdsi_vec point = builder->points[i];
        builder->points[i].x = map_coordinate(point, m.x.x, m.y.x, origin.x);
        builder->points[i].y = map_coordinate(point, m.x.y, m.y.y, origin.y);
    }
}

static mds_status measure(mdsi_svg_pen *pen) {
    mds_error *error = pen->file->reader->error;
    mds_curve *curve = NULL;
    pen->file->work -= 64 * (double)builder_of(pen)->point_count;
    MDSI_CHECK(mdsi_locate(error, mdsi_builder_finish(builder_of(pen), NULL, false, &curve, error),
                           pen->line, NULL));
    if (curve) {
        mdsi_curve_bounds(curve, pen->box);
    }
    if (curve && pen->trace) {
        return mdsi_curve_list_add(&pen->trace->curves, curve, error);
    }
    mds_curve_free(curve);
    return MDS_OK;
}

mds_status mdsi_svg_pen_finish(mdsi_svg_pen *pen, bool close) {
    mdsi_reader *reader = pen->file->reader;
    mdsi_builder *builder = builder_of(pen);
    if (builder->failure != MDS_OK) {
        return mdsi_reader_add_built(reader, NULL, false, pen->line);
    }
    const mds_style *style = pen->style;
    if (pen->trace && close) {
        mdsi_svg_trace_segment(pen->trace, (const mdsi_vec[]){pen->current, pen->start}, 2);
        pen->trace->just_closed = true;
    }
    if (builder->piece_count == 0) {
        const bool dot = style->stroke && style->line_cap != MDS_CAP_BUTT;
        mdsi_tally_add(&pen->file->left_out, "dot", dot && !pen->caps);
        if (!dot || !pen->caps) {
            return MDS_OK;
        }
        mdsi_builder_line(builder, pen->start);
        close = false;
    }
    const bool unpainted = !style->stroke && is_flat(builder);
    if (unpainted && !reader->options->hidden && !pen->box) {
        return MDS_OK;
    }
    if (!mdsi_equal(pen->current, pen->start)) {
        close_outline(pen, close || (style->fill && !style->stroke && !unpainted));
    }
    map_points(builder, &pen->map);
    if (pen->box) {
        return measure(pen);
    }
    if (pen->curve_count++ == 0) {
        MDSI_CHECK(mdsi_locate(reader->error,
                               mds_document_add_shape(reader->document, style, reader->error),
                               pen->line, NULL));
        reader->document->shapes[reader->document->shape_count - 1].staging = pen->staging;
    }
    return mdsi_reader_add_built(reader, NULL, close || !pen->caps, pen->line);
}
