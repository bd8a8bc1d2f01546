/* The boundary loops of a HATCH. Its codes change their meaning, so they are read in order: each
 * function starts at its first group, and stops at the first that is not its own. */
#include "formats/dxf/source.h"

enum { LOOP = 92, EDGE = 72, SOURCES = 97, STYLE = 75 };
enum { POLYLINE_LOOP = 2, TEXT_BOX = 8 };
enum { LINE_EDGE = 1, ARC_EDGE, ELLIPSE_EDGE, SPLINE_EDGE };
enum { OUTERMOST_STYLE = 1, IGNORE_STYLE = 2 };

/* The current group's number, after which the next group is current. */
static double take(mdsi_dxf_record *record) {
    const double number = mdsi_dxf_current(record, 0);
    mdsi_dxf_step(record);
    return number;
}

/* The pattern and the seed points, which follow the loops, use their codes again. */
static bool ends_loop(int code) {
    return code < 0 || code == LOOP || code == STYLE || code == 76 || code == 78 || code == 98;
}

static bool ends_edge(int code) {
    return code == EDGE || ends_loop(code);
}

static mds_status add_built(mdsi_dxf_source *source, mdsi_dxf_record *record) {
    MDSI_CHECK(mdsi_dxf_record_check(record, source->reader));
    return mdsi_outline_add_built(&source->drawing.outline);
}

/* Whatever its flag says, a hatch fills a polyline as if it were closed. */
static mds_status draw_polyline(mdsi_dxf_source *source, mdsi_dxf_record *record) {
    mdsi_dxf_points_start(&source->vertices);
    for (; !ends_loop(record->rest.code) && record->rest.code != SOURCES; mdsi_dxf_step(record)) {
        MDSI_CHECK(mdsi_dxf_vertex_take(source, record));
    }
    mdsi_dxf_polyline polyline = {.builder = &source->reader->builder};
    MDSI_CHECK(mdsi_dxf_vertices_draw(source, record, 0, &polyline));
    mdsi_dxf_polyline_close(&polyline);
    return add_built(source, record);
}

/* The groups of a line, an arc or an ellipse. */
typedef struct edge {
    mdsi_vec first, second; /* ends, or a centre and a major axis */
    double size;            /* a radius, or the ratio of the axes */
    double from, to, counter_clockwise;
} edge;

static edge take_edge(mdsi_dxf_record *record, bool elliptic) {
    edge e = {.size = elliptic, .to = 360, .counter_clockwise = 1};
    double *const fields[] = {
        [10] = &e.first.x, [20] = &e.first.y, [11] = &e.second.x, [21] = &e.second.y,
        [40] = &e.size,    [50] = &e.from,    [51] = &e.to,       [73] = &e.counter_clockwise};
    for (; !ends_edge(record->rest.code) && record->rest.code != SOURCES; mdsi_dxf_step(record)) {
        double *field = record->rest.code <= 73 ? fields[record->rest.code] : NULL;
        if (field) {
            *field = mdsi_dxf_current(record, *field);
        }
    }
    return e;
}

/* The parameter of the point at a polar angle, in the same turn. */
static double parameter_at(double degrees, double ratio) {
    const double angle = MDSI_DXF_RADIANS(degrees);
    const mdsi_vec direction = mdsi_direction(angle);
    return angle + remainder(atan2(direction.y, direction.x * ratio) - angle, 2 * MDSI_PI);
}

/* A clockwise edge measures its angles clockwise too. */
static void draw_arc(mdsi_builder *builder, const edge *e, bool elliptic) {
    mdsi_arc arc = {.center = e->first, .u = elliptic ? e->second : (mdsi_vec){e->size, 0, 0}};
    const double ratio = elliptic ? fabs(e->size) : 1;
    arc.v = (mdsi_vec){-arc.u.y * ratio, arc.u.x * ratio, 0};
    const int direction = e->counter_clockwise != 0 ? 1 : -1;
    mdsi_dxf_draw_arc(builder, arc, direction * parameter_at(e->from, ratio),
                      direction * parameter_at(e->to, ratio), direction);
}

static mds_status draw_spline(mdsi_dxf_source *source, mdsi_dxf_record *record) {
    mdsi_dxf_spline_start(source);
    for (; !ends_edge(record->rest.code); mdsi_dxf_step(record)) {
        if (record->rest.code == 94) {
            source->spline.degree = (int)mdsi_min(fabs(mdsi_dxf_current(record, 0)), INT32_MAX);
        } else if (record->rest.code == 74) {
            source->spline.closed = mdsi_dxf_current(record, 0) != 0;
        }
        MDSI_CHECK(mdsi_dxf_spline_take(source, record, 42));
    }
    return mdsi_dxf_spline_draw(source, record);
}

static mds_status draw_edge(mdsi_dxf_source *source, mdsi_dxf_record *record) {
    mdsi_builder *builder = &source->reader->builder;
    const size_t line = record->rest.line;
    const double type = take(record);
    if (type == SPLINE_EDGE) {
        return draw_spline(source, record);
    }
    const edge e = take_edge(record, type == ELLIPSE_EDGE);
    if (type == LINE_EDGE) {
        mdsi_builder_move(builder, e.first);
        mdsi_builder_line(builder, e.second);
    } else if (type == ARC_EDGE || type == ELLIPSE_EDGE) {
        draw_arc(builder, &e, type == ELLIPSE_EDGE);
    } else {
        return mdsi_reader_fail(source->reader, line,
                                "a HATCH has an edge of type %g; the types are 1 to 4", type);
    }
    return add_built(source, record);
}

static mds_status draw_edges(mdsi_dxf_source *source, mdsi_dxf_record *record) {
    mdsi_outline *outline = &source->drawing.outline;
    const size_t first = outline->parts.count;
    while (!ends_loop(record->rest.code)) {
        if (record->rest.code == EDGE) {
            MDSI_CHECK(draw_edge(source, record));
        } else {
            mdsi_dxf_step(record);
        }
    }
    return mdsi_dxf_close_loop(outline, first, &source->gaps_bridged);
}

mds_status mdsi_dxf_draw_hatch(mdsi_dxf_source *source, mdsi_dxf_record *record) {
    mdsi_outline *outline = &source->drawing.outline;
    const size_t first = outline->parts.count;
    for (mdsi_dxf_step(record); record->rest.code >= 0;) {
        if (record->rest.code != LOOP) {
            mdsi_dxf_step(record);
            continue;
        }
        /* A text box only keeps the pattern away from a label. */
        const int flags = (int)fmod(take(record), 16);
        if (!(flags & TEXT_BOX)) {
            MDSI_CHECK(flags & POLYLINE_LOOP ? draw_polyline(source, record)
                                             : draw_edges(source, record));
        }
    }
    const int style = mdsi_dxf_integer(record, STYLE, 0);
    if (style == OUTERMOST_STYLE || style == IGNORE_STYLE) {
        MDSI_CHECK(mdsi_dxf_drop_islands(outline, first, style == OUTERMOST_STYLE ? 1 : 0));
    }
    mdsi_affine map = mdsi_dxf_object_map(record);
    map.origin = mdsi_scale(map.z, mdsi_dxf_number(record, 30, 0));
    return mdsi_outline_map(outline, first, &map);
}
