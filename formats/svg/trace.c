#include "formats/svg/pen.h"

#include "lib/base/memory.h"

#include <stdlib.h>

void mdsi_svg_trace_move(mdsi_svg_trace *trace, mdsi_vec point) {
    if (trace->just_closed) {
        trace->just_closed = false;
    } else if (MDSI_RESERVE(trace->vertices, trace->vertex_capacity, trace->vertex_count + 1)) {
        trace->vertices[trace->vertex_count++] =
            (mdsi_svg_vertex){.point = {point.x / MDSI_SVG_TICKS, point.y / MDSI_SVG_TICKS, 0}};
    } else {
        trace->failed = true;
    }
}

/* A segment of no length keeps the direction of the one before. */
void mdsi_svg_trace_segment(mdsi_svg_trace *trace, const mdsi_vec *points, size_t count) {
    mdsi_svg_trace_move(trace, points[count - 1]);
    if (trace->failed || trace->vertex_count < 2) {
        return;
    }
    mdsi_svg_vertex *to = &trace->vertices[trace->vertex_count - 1];
    mdsi_svg_vertex *from = to - 1;
    from->out = to->in = from->in;
    for (size_t i = 1; i < count; i++) {
        if (!mdsi_equal(points[count - i], points[0])) {
            from->out = mdsi_sub(points[count - i], points[0]);
        }
        if (!mdsi_equal(points[i - 1], points[count - 1])) {
            to->in = mdsi_sub(points[count - 1], points[i - 1]);
        }
    }
}

mds_status mdsi_svg_trace_shape(mdsi_svg_file *file, size_t node, const mdsi_svg_style *style,
                                const mdsi_svg_metrics *metrics, const mdsi_affine *map,
                                mdsi_svg_trace *trace) {
    const mds_style plain = MDS_STYLE_INIT;
    const mdsi_svg_fault faults[] = {file->bad_data, file->bad_values};
    mdsi_box box = MDSI_EMPTY_BOX;
    mdsi_svg_pen pen = {.file = file,
                        .line = file->tree.nodes[node].line,
                        .map = map ? *map : MDSI_IDENTITY,
                        .style = &plain,
                        .box = &box,
                        .trace = trace};
    MDSI_CHECK(mdsi_svg_draw_shape(&pen, node, style, metrics));
    /* Drawing the shape itself counts its faults. */
    file->bad_data = faults[0];
    file->bad_values = faults[1];
    return trace->failed ? mdsi_no_memory(file->reader->error) : mdsi_svg_spend(file, node, 0);
}

double mdsi_svg_trace_length(const mdsi_svg_trace *trace) {
    double length = 0;
    for (size_t i = 0; i < trace->curves.count; i++) {
        for (size_t j = 0; j < trace->curves.items[i]->space.piece_count; j++) {
            mdsi_bezier piece;
            mdsi_curve_piece(trace->curves.items[i], j, &piece);
            length += mdsi_bezier_length(&piece, 0, 1);
        }
    }
    return length;
}

void mdsi_svg_trace_free(mdsi_svg_trace *trace) {
    mdsi_curve_list_free(&trace->curves);
    free(trace->vertices);
}
