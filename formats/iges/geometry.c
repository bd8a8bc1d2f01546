#include "formats/iges/geometry.h"

#include "formats/common/cad/exchange.h"

enum { FORM_ELLIPSE = 1 };

static void put_pair(mdsi_iges_printer *printer, mdsi_vec point) {
    mdsi_iges_put_real(printer, point.x);
    mdsi_iges_put_real(printer, point.y);
}

void mdsi_iges_put_point(mdsi_iges_printer *printer, mdsi_vec point) {
    put_pair(printer, point);
    mdsi_iges_put_real(printer, point.z);
}

void mdsi_iges_start_entity(mdsi_iges_printer *printer, mdsi_iges_entry *entry, int type) {
    entry->type = type;
    mdsi_iges_put_integer(printer, type);
}

static int64_t print_matrix(mdsi_iges_printer *printer, const mdsi_affine *map) {
    const double rows[12] = {map->x.x, map->y.x, map->z.x, map->origin.x,
                             map->x.y, map->y.y, map->z.y, map->origin.y,
                             map->x.z, map->y.z, map->z.z, map->origin.z};
    mdsi_iges_entry entry = {0};
    mdsi_iges_start_entity(printer, &entry, MDSI_IGES_MATRIX);
    for (size_t i = 0; i < 12; i++) {
        mdsi_iges_put_real(printer, rows[i]);
    }
    return mdsi_iges_end_entity(printer, &entry);
}

static mdsi_vec in_frame(const mdsi_affine *frame, mdsi_vec point) {
    const mdsi_vec offset = mdsi_sub(point, frame->origin);
    return (mdsi_vec){mdsi_dot(offset, frame->x), mdsi_dot(offset, frame->y),
                      mdsi_dot(offset, frame->z)};
}

/* IGES arcs run counter-clockwise. A level one that does not is turned over about the x axis,
 * which only changes signs, so its ends stay the very numbers of its neighbours'. */
static void put_circle(mdsi_iges_geometry *geometry, const mdsi_segment *segment,
                       mdsi_iges_entry *entry) {
    mdsi_iges_printer *printer = &geometry->printer;
    const mdsi_arc *arc = &segment->arc;
    mdsi_affine frame = mdsi_exchange_frame(arc);
    if (arc->u.z != 0 || arc->v.z != 0) {
        entry->matrix = print_matrix(printer, &frame);
    } else if (frame.z.z < 0) {
        frame = (mdsi_affine){.x.x = 1, .y.y = -1, .z.z = -1};
        if (geometry->turnover == 0) {
            geometry->turnover = print_matrix(printer, &frame);
        }
        entry->matrix = geometry->turnover;
    } else {
        frame = MDSI_IDENTITY;
    }
    const mdsi_vec center = in_frame(&frame, arc->center);
    mdsi_iges_start_entity(printer, entry, MDSI_IGES_ARC);
    mdsi_iges_put_real(printer, center.z);
    put_pair(printer, center);
    put_pair(printer, in_frame(&frame, segment->start));
    put_pair(printer, in_frame(&frame, segment->whole ? segment->start : segment->end));
}

/* The equation is scaled so that A C = 1: readers tell the kind of conic by comparing such
 * products with fixed thresholds. */
static void put_ellipse(mdsi_iges_printer *printer, const mdsi_segment *segment,
                        mdsi_iges_entry *entry) {
    const mdsi_affine frame = mdsi_exchange_frame(&segment->arc);
    const double a = mdsi_norm(segment->arc.u);
    const double b = mdsi_norm(segment->arc.v);
    const double equation_and_z[7] = {b / a, 0, a / b, 0, 0, -a * b, 0};
    entry->matrix = print_matrix(printer, &frame);
    entry->form = FORM_ELLIPSE;
    mdsi_iges_start_entity(printer, entry, MDSI_IGES_CONIC);
    for (size_t i = 0; i < 7; i++) {
        mdsi_iges_put_real(printer, equation_and_z[i]);
    }
    put_pair(printer, in_frame(&frame, segment->start));
    put_pair(printer, in_frame(&frame, segment->whole ? segment->start : segment->end));
}

/* The normal of the one plane that holds the control points, or else zero. */
static mdsi_vec find_plane(const mdsi_vec *points, size_t count) {
    const mdsi_box box = mdsi_box_of(points, count);
    if (box.min.z == box.max.z) {
        return (mdsi_vec){0, 0, 1};
    }
    mdsi_vec longest = {0, 0, 0};
    for (size_t i = 1; i < count; i++) {
        const mdsi_vec offset = mdsi_sub(points[i], points[0]);
        longest = mdsi_norm(offset) > mdsi_norm(longest) ? offset : longest;
    }
    mdsi_vec normal = {0, 0, 0};
    for (size_t i = 1; i < count; i++) {
        const mdsi_vec across = mdsi_cross(mdsi_normalize(longest), mdsi_sub(points[i], points[0]));
        normal = mdsi_norm(across) > mdsi_norm(normal) ? across : normal;
    }
    const double tolerance = mdsi_box_resolution(&box);
    bool planar = mdsi_norm(normal) > tolerance;
    normal = mdsi_normalize(normal);
    for (size_t i = 1; i < count; i++) {
        planar = planar && fabs(mdsi_dot(mdsi_sub(points[i], points[0]), normal)) <= tolerance;
    }
    return planar ? normal : (mdsi_vec){0, 0, 0};
}

static void put_spline(mdsi_iges_printer *printer, const mdsi_segments *spline,
                       mdsi_iges_entry *entry) {
    const size_t count = spline->point_count;
    const size_t degree = (size_t)spline->degree;
    const mdsi_vec normal = find_plane(spline->points, count);
    const bool closed = mdsi_equal(spline->points[0], spline->points[count - 1]);
    const int64_t head[6] = {(int64_t)count - 1,         spline->degree,
                             mdsi_magnitude(normal) > 0, closed,
                             !spline->weights,           0};
    mdsi_iges_start_entity(printer, entry, MDSI_IGES_BSPLINE);
    for (size_t i = 0; i < 6; i++) {
        mdsi_iges_put_integer(printer, head[i]);
    }
    for (size_t i = 0; i <= count + degree; i++) {
        mdsi_iges_put_real(printer, spline->knots[i]);
    }
    for (size_t i = 0; i < count; i++) {
        mdsi_iges_put_real(printer, spline->weights ? spline->weights[i] : 1);
    }
    for (size_t i = 0; i < count; i++) {
        mdsi_iges_put_point(printer, spline->points[i]);
    }
    mdsi_iges_put_real(printer, spline->knots[degree]);
    mdsi_iges_put_real(printer, spline->knots[count]);
    mdsi_iges_put_point(printer, normal);
}

void mdsi_iges_put_segment(mdsi_iges_geometry *geometry, const mdsi_segment *segment,
                           mdsi_iges_entry *entry) {
    mdsi_iges_printer *printer = &geometry->printer;
    switch (mdsi_exchange_kind(segment)) {
    case MDSI_SEGMENT_LINE:
        mdsi_iges_start_entity(printer, entry, MDSI_IGES_LINE);
        mdsi_iges_put_point(printer, segment->start);
        mdsi_iges_put_point(printer, segment->end);
        break;
    case MDSI_SEGMENT_CIRCLE:
        put_circle(geometry, segment, entry);
        break;
    case MDSI_SEGMENT_ELLIPSE:
        put_ellipse(printer, segment, entry);
        break;
    case MDSI_SEGMENT_SPLINE:
        put_spline(printer, &geometry->segments, entry);
        break;
    }
}
