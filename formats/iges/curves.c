#include "formats/iges/curves.h"

#include "formats/common/cad/surface.h"
#include "lib/base/memory.h"
#include "lib/bezier/conic.h"

#include <stdlib.h>

enum { FORM_PARABOLA = 3, FORM_CLOSED_POLYLINE = 63 };

typedef struct source {
    const mdsi_iges_file *file;
    const mdsi_iges_entity *entity;
    const mdsi_iges_record *record;
    mdsi_outline *outline;
    mdsi_builder *builder;
    size_t used;
    size_t optional; /* how many of those writers leave out, even before the lists of pointers */
} source;

bool mdsi_iges_is_curve(const mdsi_iges_entity *entity) {
    switch (entity->type) {
    case MDSI_IGES_ARC:
    case MDSI_IGES_CONIC:
    case MDSI_IGES_CUBICS:
    case MDSI_IGES_BSPLINE:
        return true;
    case MDSI_IGES_LINE: /* its other forms are unbounded */
        return entity->form == 0;
    case MDSI_IGES_POINTS: /* its other forms are loose points and drafting marks */
        return (entity->form >= 11 && entity->form <= 13) || entity->form == FORM_CLOSED_POLYLINE;
    default:
        return false;
    }
}

double mdsi_iges_curve_weight(const mdsi_iges_entity *entity, const mdsi_iges_record *head) {
    const double count = entity->type == MDSI_IGES_BSPLINE || mdsi_iges_has_border(entity)
                             ? mdsi_iges_value(head, 0)
                         : entity->type == MDSI_IGES_POINTS ? mdsi_iges_value(head, 1)
                         : entity->type == MDSI_IGES_CUBICS ? 3 * mdsi_iges_value(head, 3)
                                                            : 1;
    /* A count that the record cannot hold is reported when the curve is read. */
    return mdsi_min(mdsi_max(count, 1), (double)entity->length);
}

static mdsi_vec plane_point(const mdsi_iges_record *record, size_t index, double z) {
    return (mdsi_vec){mdsi_iges_value(record, index), mdsi_iges_value(record, index + 1), z};
}

static mds_status need(const source *in, size_t count) {
    return in->record->count >= count
               ? MDS_OK
               : mdsi_iges_fail(in->file, in->entity, "has %zu parameters; its counts call for %zu",
                                in->record->count, count);
}

static mds_status read_line(source *in) {
    in->used = 6;
    mdsi_builder_move(in->builder, mdsi_iges_point(in->record, 0));
    mdsi_builder_line(in->builder, mdsi_iges_point(in->record, 3));
    return mdsi_outline_add_built(in->outline);
}

static mds_status add_conic(source *in, const mdsi_conic *conic, mdsi_vec start, mdsi_vec end) {
    const size_t first = in->outline->parts.count;
    mdsi_conic_draw(conic, mdsi_conic_parameter(conic, start), mdsi_conic_parameter(conic, end),
                    true, in->builder);
    MDSI_CHECK(mdsi_outline_add_built(in->outline));
    return mdsi_outline_pin(in->outline, first, start, end);
}

static mds_status read_arc(source *in) {
    in->used = 7;
    const double z = mdsi_iges_value(in->record, 0);
    const mdsi_vec center = plane_point(in->record, 1, z);
    const mdsi_vec start = plane_point(in->record, 3, z);
    const mdsi_vec u = mdsi_sub(start, center);
    const mdsi_conic circle = {MDSI_CONIC_ELLIPSE, center, u, {-u.y, u.x, 0}};
    return add_conic(in, &circle, start, plane_point(in->record, 5, z));
}

static mds_status read_conic(source *in) {
    in->used = 11;
    double coefficients[6];
    for (size_t i = 0; i < MDSI_COUNT(coefficients); i++) {
        coefficients[i] = mdsi_iges_value(in->record, i);
    }
    const double z = mdsi_iges_value(in->record, 6);
    const mdsi_vec start = plane_point(in->record, 7, z);
    /* The form only settles what the rounded coefficients leave in doubt. */
    const int form = in->entity->form;
    const double flatness = form == FORM_PARABOLA ? 1e-6 : form == 0 ? 1e-12 : 0;
    mdsi_conic conic;
    if (!mdsi_conic_from_equation(coefficients, start, flatness, &conic)) {
        return mdsi_iges_fail(in->file, in->entity, "has an equation that is no %s",
                              "ellipse, parabola or hyperbola");
    }
    return add_conic(in, &conic, start, plane_point(in->record, 9, z));
}

static mds_status read_polyline(source *in) {
    const double layout = mdsi_iges_value(in->record, 0);
    if (layout != 1 && layout != 2 && layout != 3) {
        return mdsi_iges_fail(in->file, in->entity, "has data of kind %g, not 1, 2 or 3", layout);
    }
    const bool planar = layout == 1;
    const size_t stride = planar ? 2 : layout == 2 ? 3 : 6;
    size_t count = 0;
    MDSI_CHECK(mdsi_iges_count(in->file, in->entity, in->record, 1, stride, &count));
    for (size_t i = 0; i < count; i++) {
        const mdsi_vec point =
            planar ? plane_point(in->record, 3 + i * stride, mdsi_iges_value(in->record, 2))
                   : mdsi_iges_point(in->record, 2 + i * stride);
        if (i == 0) {
            mdsi_builder_move(in->builder, point);
        } else if (!mdsi_equal(point, mdsi_builder_current(in->builder))) {
            mdsi_builder_line(in->builder, point);
        }
    }
    if (in->entity->form == FORM_CLOSED_POLYLINE && count > 2) {
        mdsi_builder_close(in->builder, 0);
    }
    in->used = (planar ? 3 : 2) + count * stride;
    return mdsi_outline_add_built(in->outline);
}

/* a + b s + c s^2 + d s^3 for s from 0 to `width`, where k holds a to d for x, then y, then z. */
static void make_cubic(const double *k, double width, mdsi_bezier *piece) {
    const mdsi_vec a = {k[0], k[4], k[8]};
    const mdsi_vec b = mdsi_scale((mdsi_vec){k[1], k[5], k[9]}, width);
    const mdsi_vec c = mdsi_scale((mdsi_vec){k[2], k[6], k[10]}, width * width);
    const mdsi_vec d = mdsi_scale((mdsi_vec){k[3], k[7], k[11]}, width * width * width);
    const mdsi_vec points[4] = {a, mdsi_add_scaled(a, b, 1.0 / 3),
                                mdsi_add_scaled(a, mdsi_add_scaled(c, b, 2), 1.0 / 3),
                                mdsi_add(a, mdsi_add(b, mdsi_add(c, d)))};
    mdsi_bezier_set(piece, 3, points, NULL);
}

static mds_status read_cubics(source *in) {
    const size_t first = in->outline->parts.count;
    size_t count = 0;
    MDSI_CHECK(mdsi_iges_count(in->file, in->entity, in->record, 3, 13, &count));
    MDSI_CHECK(need(in, 5 + 13 * count));
    in->used = 17 + 13 * count;
    in->optional = 12;
    const double *breaks = in->record->values + 4;
    for (size_t i = 0; i < count; i++) {
        const double width = breaks[i + 1] - breaks[i];
        if (width < 0) {
            return mdsi_iges_fail(in->file, in->entity, "has break-points that fall at number %zu",
                                  i + 2);
        }
        if (width > 0) {
            mdsi_bezier piece;
            make_cubic(breaks + count + 1 + 12 * i, width, &piece);
            mdsi_builder_bezier(in->builder, &piece, width);
            MDSI_CHECK(mdsi_outline_add_built(in->outline));
        }
    }
    return mdsi_outline_join(in->outline, first);
}

/* The points that follow their weights, for free(); NULL if memory runs out. */
static mdsi_vec *read_control_points(const mdsi_iges_record *record, size_t weights, size_t count,
                                     bool *rational) {
    mdsi_vec *points = mdsi_allocate(count, sizeof *points);
    for (size_t i = 0; points && i < count; i++) {
        points[i] = mdsi_iges_point(record, weights + count + 3 * i);
        *rational = *rational || record->values[weights + i] != record->values[weights];
    }
    return points;
}

static mds_status read_bspline(source *in) {
    size_t last = 0;
    size_t degree = 0;
    MDSI_CHECK(mdsi_iges_count(in->file, in->entity, in->record, 0, 5, &last));
    MDSI_CHECK(mdsi_iges_count(in->file, in->entity, in->record, 1, 1, &degree));
    const size_t count = last + 1;
    const size_t weights = 6 + count + degree + 1;
    const size_t range = weights + 4 * count;
    MDSI_CHECK(need(in, range));
    in->used = range + 5;
    in->optional = 3;
    bool rational = false;
    mdsi_vec *points = read_control_points(in->record, weights, count, &rational);
    if (!points) {
        return mdsi_no_memory(in->file->reader->error);
    }
    const double *values = in->record->values;
    const mdsi_bspline spline = {.degree = (int)degree,
                                 .point_count = count,
                                 .knot_count = count + degree + 1,
                                 .knots = values + 6,
                                 .points = points,
                                 .weights = rational ? values + weights : NULL,
                                 .from = mdsi_iges_value(in->record, range),
                                 .to = mdsi_iges_value(in->record, range + 1)};
    const mds_status status = mdsi_outline_add_bspline(in->outline, &spline, "entity 126");
    free(points);
    return status;
}

static mds_status read_border(source *in) {
    mdsi_surface surface = {0};
    size_t at = 9;
    for (size_t i = 0; i < 2; i++) {
        size_t last = 0;
        size_t degree = 0;
        MDSI_CHECK(mdsi_iges_count(in->file, in->entity, in->record, i, 5, &last));
        MDSI_CHECK(mdsi_iges_count(in->file, in->entity, in->record, 2 + i, 1, &degree));
        MDSI_CHECK(need(in, at + last + degree + 2));
        surface.along[i] = (mdsi_bspline){.degree = (int)degree,
                                          .point_count = last + 1,
                                          .knot_count = last + degree + 2,
                                          .knots = in->record->values + at};
        at += last + degree + 2;
    }
    const size_t count = surface.along[0].point_count * surface.along[1].point_count;
    const size_t range = at + 4 * count;
    MDSI_CHECK(need(in, range));
    in->used = range + 4;
    for (size_t i = 0; i < 2; i++) {
        surface.along[i].from = mdsi_iges_value(in->record, range + 2 * i);
        surface.along[i].to = mdsi_iges_value(in->record, range + 2 * i + 1);
        surface.strides[i] = i == 0 ? 1 : surface.along[0].point_count;
    }
    bool rational = false;
    mdsi_vec *points = read_control_points(in->record, at, count, &rational);
    if (!points) {
        return mdsi_no_memory(in->file->reader->error);
    }
    surface.points = points;
    surface.weights = rational ? in->record->values + at : NULL;
    const mds_status status = mdsi_outline_add_border(in->outline, &surface, "entity 128");
    free(points);
    return status;
}

static mds_status read_curve(source *in) {
    switch (in->entity->type) {
    case MDSI_IGES_SURFACE:
        return read_border(in);
    case MDSI_IGES_ARC:
        return read_arc(in);
    case MDSI_IGES_CONIC:
        return read_conic(in);
    case MDSI_IGES_POINTS:
        return read_polyline(in);
    case MDSI_IGES_LINE:
        return read_line(in);
    case MDSI_IGES_CUBICS:
        return read_cubics(in);
    default:
        return read_bspline(in);
    }
}

mds_status mdsi_iges_read_curve(const mdsi_iges_file *file, mdsi_iges_entity *entity,
                                const mdsi_iges_record *record, mdsi_outline *outline,
                                size_t *used) {
    source in = {file, entity, record, outline, &file->reader->builder, 0, 0};
    outline->line = entity->line;
    MDSI_CHECK(read_curve(&in));
    *used = in.used;
    return mdsi_iges_check_surplus(file, entity, record, in.used - in.optional, in.used);
}
