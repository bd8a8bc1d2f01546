#include "converters/lower/polylines.h"

#include "lib/geometry/thinning.h"

static void draw_line(mdsi_march *march, mdsi_vec end, double width) {
    mdsi_bezier line;
    mdsi_bezier_set(&line, 1, (mdsi_vec[]){mdsi_builder_current(&march->builder), end}, NULL);
    mdsi_builder_bezier(&march->builder, &line, width);
}

static double edge_length(const mdsi_polygon *polygon, size_t edge) {
    return mdsi_distance(mdsi_polygon_vertex(polygon, edge),
                         mdsi_polygon_vertex(polygon, edge + 1));
}

void mdsi_thin_lines(mdsi_march *march, size_t first, size_t end) {
    const mds_curve *curve = march->stretch.curve;
    const double *breaks = curve->space.breaks + first;
    const size_t dimension = (size_t)curve->dimension;
    const mdsi_polygon polygon = {curve->bezier_points + curve->space.offsets[first] * dimension,
                                  dimension * sizeof(double), curve->dimension};
    const size_t count = end - first;
    /* The edges from `from` to `last` are as many as one span may stand for. */
    size_t last = isfinite(march->longest) ? 0 : count;
    double length = 0;
    for (size_t from = 0; from < count;) {
        while (last < count &&
               (last == from || length + edge_length(&polygon, last) <= march->longest)) {
            length += edge_length(&polygon, last++);
        }
        double bound = 0;
        const size_t to = mdsi_longest_chord(&polygon, from, last, march->tolerance, &bound);
        draw_line(march, mdsi_polygon_vertex(&polygon, to), breaks[to] - breaks[from]);
        march->bound = mdsi_max(march->bound, bound);
        for (; from < to; from++) {
            length -= last < count ? edge_length(&polygon, from) : 0;
        }
    }
}

void mdsi_divide_circle(mdsi_march *march, size_t first, size_t end, const mdsi_arc *arc,
                        double slop) {
    const mds_curve *curve = march->stretch.curve;
    const double radius = mdsi_norm(arc->u);
    /* A chord over the angle a lies 2 r sin^2(a / 4) inside its arc. A circle gets at least 3. */
    const double room = (march->tolerance - slop) * (1 - 1e-12) / (2 * radius);
    const double widest = mdsi_min(4 * asin(sqrt(mdsi_min(room, 1))), 2.1);
    const double count = ceil(arc->sweep / widest), step = arc->sweep / count;
    const double width = (curve->space.breaks[end] - curve->space.breaks[first]) / count;
    for (size_t i = 1; (double)i < count && march->builder.failure == MDS_OK; i++) {
        draw_line(march, mdsi_arc_point(arc, arc->start + (double)i * step), width);
    }
    draw_line(march, mdsi_curve_at_break(curve, end), width);
    march->bound = mdsi_max(march->bound, 2 * radius * sin(step / 4) * sin(step / 4) + slop);
}
