/* The geometry of lines, arcs and polylines, and the choice of reader for every entity. */
#include "formats/dxf/source.h"

#include "lib/base/memory.h"

/* Programs print a full turn with as few as six digits: 6.28318. */
#define TURN_ROUNDING 1e-5

enum { CLOSED = 1, PERIODIC = 2, SPATIAL = 8, MESH = 16 | 64, FRAME_VERTEX = 16 };

static mdsi_vec normal_of(mdsi_dxf_record *record) {
    const mdsi_vec normal = mdsi_normalize(mdsi_dxf_point(record, 210));
    return mdsi_magnitude(normal) > 0.5 ? normal : (mdsi_vec){0, 0, 1};
}

mdsi_affine mdsi_dxf_object_map(mdsi_dxf_record *record) {
    return mdsi_dxf_plane(normal_of(record));
}

/* Adds what the builder holds, which is in the record's object coordinates if `planar`. */
static mds_status add_built(mdsi_dxf_source *source, mdsi_dxf_record *record, bool planar) {
    const mdsi_affine map = planar ? mdsi_dxf_object_map(record) : MDSI_IDENTITY;
    const size_t first = source->drawing.outline.parts.count;
    MDSI_CHECK(mdsi_dxf_record_check(record, source->reader));
    MDSI_CHECK(mdsi_outline_add_built(&source->drawing.outline));
    return mdsi_outline_map(&source->drawing.outline, first, &map);
}

static mds_status draw_line(mdsi_dxf_source *source, mdsi_dxf_record *record) {
    mdsi_builder_move(&source->reader->builder, mdsi_dxf_point(record, 10));
    mdsi_builder_line(&source->reader->builder, mdsi_dxf_point(record, 11));
    return add_built(source, record, false);
}

void mdsi_dxf_draw_arc(mdsi_builder *builder, mdsi_arc arc, double from, double to, int direction) {
    const double turn = 2 * MDSI_PI;
    const bool whole =
        fabs(to - from) > MDSI_PI && fabs(remainder(to - from, turn)) <= TURN_ROUNDING;
    const double sweep = fmod(direction * (to - from), turn);
    arc.start = from;
    arc.sweep = direction * (whole ? turn : sweep + (sweep < 0 ? turn : 0));
    mdsi_builder_move(builder, mdsi_arc_point(&arc, from));
    if (arc.sweep != 0) {
        mdsi_builder_arc(builder, &arc, mdsi_arc_point(&arc, whole ? from : to));
    }
}

static mds_status draw_circular(mdsi_dxf_source *source, mdsi_dxf_record *record, double from,
                                double to) {
    const double radius = fabs(mdsi_dxf_number(record, 40, 0));
    const mdsi_arc arc = {mdsi_dxf_point(record, 10), {radius, 0, 0}, {0, radius, 0}, 0, 0};
    mdsi_dxf_draw_arc(&source->reader->builder, arc, from, to, 1);
    return add_built(source, record, true);
}

static mds_status draw_circle(mdsi_dxf_source *source, mdsi_dxf_record *record) {
    return draw_circular(source, record, 0, 2 * MDSI_PI);
}

static mds_status draw_arc(mdsi_dxf_source *source, mdsi_dxf_record *record) {
    const double from = MDSI_DXF_RADIANS(mdsi_dxf_number(record, 50, 0));
    return draw_circular(source, record, from, MDSI_DXF_RADIANS(mdsi_dxf_number(record, 51, 360)));
}

static mds_status draw_ellipse(mdsi_dxf_source *source, mdsi_dxf_record *record) {
    mdsi_arc arc = {.center = mdsi_dxf_point(record, 10), .u = mdsi_dxf_point(record, 11)};
    arc.v = mdsi_scale(mdsi_cross(normal_of(record), arc.u), mdsi_dxf_number(record, 40, 1));
    const double from = mdsi_dxf_number(record, 41, 0);
    const double to = mdsi_dxf_number(record, 42, 2 * MDSI_PI);
    mdsi_dxf_draw_arc(&source->reader->builder, arc, from, to == from ? from + 2 * MDSI_PI : to, 1);
    return add_built(source, record, false);
}

void mdsi_dxf_polyline_add(mdsi_dxf_polyline *polyline, mdsi_vec point, double bulge) {
    if (!polyline->started) {
        mdsi_builder_move(polyline->builder, point);
    } else if (!mdsi_equal(point, mdsi_builder_current(polyline->builder))) {
        mdsi_builder_bulge(polyline->builder, polyline->bulge, point);
    }
    polyline->started = true;
    polyline->bulge = bulge;
}

void mdsi_dxf_polyline_close(mdsi_dxf_polyline *polyline) {
    mdsi_builder *builder = polyline->builder;
    const mdsi_box box = mdsi_box_of(builder->points, builder->point_count);
    if (builder->piece_count == 0) {
        return;
    }
    const double resolution = mdsi_box_resolution(&box);
    if (mdsi_distance(builder->points[0], mdsi_builder_current(builder)) > resolution) {
        mdsi_dxf_polyline_add(polyline, builder->points[0], 0);
    }
    mdsi_builder_close(builder, resolution);
}

static mds_status finish_polyline(mdsi_dxf_source *source, mdsi_dxf_record *record,
                                  mdsi_dxf_polyline *polyline, bool planar, bool wide) {
    if (mdsi_dxf_integer(record, 70, 0) & CLOSED) {
        mdsi_dxf_polyline_close(polyline);
    }
    mdsi_tally_add(&source->drawing.skipped, "polyline width", wide);
    return add_built(source, record, planar);
}

mds_status mdsi_dxf_vertex_take(mdsi_dxf_source *source, mdsi_dxf_record *record) {
    const int code = record->rest.code;
    const size_t axis = code == 42 ? 2 : code == 20;
    return code == 10 || axis > 0
               ? mdsi_dxf_points_take(&source->vertices, record, axis, source->reader)
               : MDS_OK;
}

mds_status mdsi_dxf_vertices_draw(mdsi_dxf_source *source, const mdsi_dxf_record *record,
                                  double elevation, mdsi_dxf_polyline *polyline) {
    MDSI_CHECK(mdsi_dxf_points_settle(&source->vertices, record, source->reader));
    for (size_t i = 0; i < source->vertices.count; i++) {
        const mdsi_vec vertex = source->vertices.items[i];
        mdsi_dxf_polyline_add(polyline, (mdsi_vec){vertex.x, vertex.y, elevation}, vertex.z);
    }
    return MDS_OK;
}

static mds_status draw_light_polyline(mdsi_dxf_source *source, mdsi_dxf_record *record) {
    bool wide = false;
    mdsi_dxf_points_start(&source->vertices);
    while (mdsi_dxf_step(record)) {
        const int code = record->rest.code;
        wide =
            wide || ((code == 40 || code == 41 || code == 43) && mdsi_dxf_current(record, 0) > 0);
        MDSI_CHECK(mdsi_dxf_vertex_take(source, record));
    }
    mdsi_dxf_polyline polyline = {.builder = &source->reader->builder};
    MDSI_CHECK(mdsi_dxf_vertices_draw(source, record, mdsi_dxf_number(record, 38, 0), &polyline));
    return finish_polyline(source, record, &polyline, true, wide);
}

/* The corners zigzag, so the outline takes the fourth before the third. A triangle has no fourth.
 */
static mds_status draw_solid(mdsi_dxf_source *source, mdsi_dxf_record *record) {
    const int codes[] = {10, 11, mdsi_dxf_text(record, 13).text ? 13 : 12, 12};
    const double elevation = mdsi_dxf_number(record, 30, mdsi_dxf_number(record, 38, 0));
    mdsi_dxf_polyline polyline = {.builder = &source->reader->builder};
    mdsi_vec corners[MDSI_COUNT(codes)];
    for (size_t i = 0; i < MDSI_COUNT(codes); i++) {
        corners[i] = mdsi_dxf_point(record, codes[i]);
        corners[i].z = elevation;
    }
    bool spread = false;
    for (size_t i = 0; i < MDSI_COUNT(corners); i++) {
        const mdsi_vec before = mdsi_sub(corners[(i + 3) % 4], corners[i]);
        spread = spread || mdsi_cross(before, mdsi_sub(corners[(i + 1) % 4], corners[i])).z != 0;
    }
    for (size_t i = 0; i < (spread ? MDSI_COUNT(corners) : 1); i++) {
        mdsi_dxf_polyline_add(&polyline, corners[i], 0);
    }
    mdsi_dxf_polyline_close(&polyline);
    return add_built(source, record, true);
}

static bool has_width(mdsi_dxf_record *record) {
    return mdsi_dxf_number(record, 40, 0) > 0 || mdsi_dxf_number(record, 41, 0) > 0;
}

static mds_status draw_polyline(mdsi_dxf_source *source, mdsi_dxf_record *record,
                                mdsi_dxf_cursor *cursor) {
    const int flags = mdsi_dxf_integer(record, 70, 0);
    const bool planar = !(flags & SPATIAL);
    const bool raised = mdsi_dxf_text(record, 30).length > 0;
    double elevation = mdsi_dxf_number(record, 30, 0);
    bool wide = has_width(record);
    mdsi_dxf_polyline polyline = {.builder = &source->reader->builder};
    while (mdsi_dxf_is(cursor->value, "VERTEX")) {
        mdsi_dxf_record vertex;
        mdsi_dxf_record_read(&vertex, cursor);
        mdsi_vec point = mdsi_dxf_point(&vertex, 10);
        elevation = raised || polyline.started ? elevation : point.z;
        point.z = planar ? elevation : point.z;
        if (!(mdsi_dxf_integer(&vertex, 70, 0) & FRAME_VERTEX)) {
            mdsi_dxf_polyline_add(&polyline, point, planar ? mdsi_dxf_number(&vertex, 42, 0) : 0);
        }
        wide = wide || has_width(&vertex);
        MDSI_CHECK(mdsi_dxf_record_check(&vertex, source->reader));
    }
    return finish_polyline(source, record, &polyline, planar, wide);
}

/* A HELIX is a spline, followed by the numbers that it was made from. */
static mds_status draw_spline(mdsi_dxf_source *source, mdsi_dxf_record *record) {
    mdsi_dxf_spline_start(source);
    source->spline.closed = (mdsi_dxf_integer(record, 70, 0) & (CLOSED | PERIODIC)) != 0;
    source->spline.degree = mdsi_dxf_integer(record, 71, 0);
    while (mdsi_dxf_step(record) &&
           !(record->rest.code == 100 && mdsi_dxf_is(record->rest.value, "AcDbHelix"))) {
        MDSI_CHECK(mdsi_dxf_spline_take(source, record, 41));
    }
    return mdsi_dxf_spline_draw(source, record);
}

void mdsi_dxf_skip(mdsi_dxf_source *source, const mdsi_dxf_record *record, const char *remark) {
    char type[MDSI_DXF_QUOTE_SIZE];
    char kind[2 * MDSI_DXF_QUOTE_SIZE];
    mdsi_print(kind, sizeof kind, "%s%s", mdsi_dxf_quote(record->type, type), remark);
    mdsi_tally_add(&source->drawing.skipped, kind, 1);
}

/* `*remark` is for an entity that gives no curve, and NULL if nothing is lost with it. Some
 * programs draw an arc between equal angles as a circle. */
static mds_status draw(mdsi_dxf_source *source, mdsi_dxf_record *record, mdsi_dxf_cursor *cursor,
                       const char **remark) {
    static const struct {
        const char *type;
        mds_status (*draw)(mdsi_dxf_source *source, mdsi_dxf_record *record);
    } readers[] = {{"LINE", draw_line},     {"ARC", draw_arc},
                   {"SPLINE", draw_spline}, {"LWPOLYLINE", draw_light_polyline},
                   {"CIRCLE", draw_circle}, {"ELLIPSE", draw_ellipse},
                   {"HELIX", draw_spline},  {"HATCH", mdsi_dxf_draw_hatch},
                   {"SOLID", draw_solid},   {"TRACE", draw_solid}};
    for (size_t i = 0; i < MDSI_COUNT(readers); i++) {
        if (mdsi_dxf_is(record->type, readers[i].type)) {
            *remark = readers[i].draw == draw_arc && mdsi_dxf_number(record, 40, 0) != 0
                          ? " of no length"
                          : NULL;
            return readers[i].draw(source, record);
        }
    }
    if (!mdsi_dxf_is(record->type, "POLYLINE")) {
        return MDS_OK;
    }
    const bool mesh = (mdsi_dxf_integer(record, 70, 0) & MESH) != 0;
    *remark = mesh ? " mesh" : NULL;
    return mesh ? MDS_OK : draw_polyline(source, record, cursor);
}

mds_status mdsi_dxf_draw(mdsi_dxf_source *source, mdsi_dxf_record *record,
                         mdsi_dxf_cursor *cursor) {
    mdsi_outline *outline = &source->drawing.outline;
    const size_t first = outline->parts.count;
    const char *remark = "";
    outline->line = record->line;
    mds_status status = draw(source, record, cursor, &remark);
    status = status == MDS_OK ? mdsi_dxf_record_check(record, source->reader) : status;
    if (status == MDS_OK && outline->parts.count == first) {
        if (remark) {
            mdsi_dxf_skip(source, record, remark);
        } else {
            source->empty_count++;
        }
    }
    return mdsi_outline_recover(outline, first, status);
}
