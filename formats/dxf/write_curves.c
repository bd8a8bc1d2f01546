/* The entities of one curve. Lines and circular arcs become edges, which make one polyline if the
 * curve has nothing else and lies in a plane. */
#include "formats/dxf/sink.h"

#include "formats/common/cad/exchange.h"
#include "lib/base/memory.h"

#define FLATTEST_ELLIPSE 1e-6 /* AutoCAD's least ratio of axes */

enum { CLOSED = 1, SPATIAL = 8, SPATIAL_VERTEX = 32, RATIONAL = 4, PLANAR = 8 };

typedef struct mdsi_dxf_edge {
    mdsi_vec start, end;
    mdsi_vec normal; /* about which an arc turns; zero for a line */
    double bulge;    /* not negative */
} edge;

static const mdsi_vec upward = {0, 0, 1};

static inline void put_real(mdsi_dxf_sink *sink, int code, double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    mdsi_dxf_recent *known =
        &sink->recent[(bits * UINT64_C(0x9E3779B97F4A7C15)) >> (64 - MDSI_DXF_RECENT_BITS)];
    if (known->value != value || known->length == 0) {
        known->value = value;
        known->length = mdsi_real_format(value, known->text) + 1;
        known->text[known->length - 1] = '\n';
    }
    char *text = mdsi_dxf_put_code(sink->output, code);
    sink->output->cursor = (char *)memcpy(text, known->text, sizeof known->text) + known->length;
}

static inline void put_point(mdsi_dxf_sink *sink, int code, mdsi_vec point) {
    put_real(sink, code, point.x);
    put_real(sink, code + 10, point.y);
    if (point.z == 0) {
        mdsi_dxf_put_text(sink->output, code + 20, "0.0");
    } else {
        put_real(sink, code + 20, point.z);
    }
}

static void put_handle_and_attributes(mdsi_dxf_sink *sink) {
    mdsi_output *output = sink->output;
    if (!sink->r12) {
        mdsi_dxf_put_handle(output, 5, sink->handle++);
    }
    char *text = mdsi_output_reserve(output, sink->attributes_size);
    output->cursor =
        (char *)memcpy(text, sink->attributes, sink->attributes_size) + sink->attributes_size;
}

static inline void begin(mdsi_dxf_sink *sink, const char *type, const char *subclass) {
    mdsi_dxf_put_text(sink->output, 0, type);
    put_handle_and_attributes(sink);
    if (!sink->r12 && subclass) {
        mdsi_dxf_put_text(sink->output, 100, subclass);
    }
}

static void end(mdsi_dxf_sink *sink) {
    if (sink->extension_size > 0) {
        mdsi_output_bytes(sink->output, sink->extension, sink->extension_size);
    } else if (sink->goes_on) {
        mdsi_dxf_put(sink->output, "1001\n" MDSI_DXF_APPLICATION "\n");
    }
    if (sink->goes_on) {
        mdsi_dxf_put(sink->output, "1070\n1\n");
    }
}

static void put_normal(mdsi_dxf_sink *sink, mdsi_vec normal) {
    if (!mdsi_equal(normal, upward)) {
        put_point(sink, 210, normal);
    }
}

/* Many readers ignore the normal, so a level arc is always given as seen from above. */
static mdsi_vec upright(mdsi_vec normal) {
    return normal.x == 0 && normal.y == 0 ? upward : mdsi_scale(normal, normal.z < 0 ? -1 : 1);
}

static mdsi_vec normal_of(mdsi_vec first, mdsi_vec second) {
    return mdsi_normalize(mdsi_cross(mdsi_normalize(first), mdsi_normalize(second)));
}

static mdsi_vec in_plane(const mdsi_affine *plane, mdsi_vec point) {
    return (mdsi_vec){mdsi_dot(point, plane->x), mdsi_dot(point, plane->y),
                      mdsi_dot(point, plane->z)};
}

static void write_line(mdsi_dxf_sink *sink, mdsi_vec from, mdsi_vec to) {
    begin(sink, "LINE", "AcDbLine");
    put_point(sink, 10, from);
    put_point(sink, 11, to);
    end(sink);
}

static double degrees_to(const mdsi_affine *plane, mdsi_vec offset) {
    const double angle = atan2(mdsi_dot(offset, plane->y), mdsi_dot(offset, plane->x));
    const double degrees = angle / MDSI_PI * 180;
    return degrees >= 0 ? degrees : (degrees + 360 < 360 ? degrees + 360 : 0);
}

static void write_circular(mdsi_dxf_sink *sink, const mdsi_segment *segment) {
    mdsi_output *output = sink->output;
    const mdsi_arc *arc = &segment->arc;
    const mdsi_vec normal = normal_of(arc->u, arc->v);
    const mdsi_affine plane = mdsi_dxf_plane(upright(normal));
    begin(sink, segment->whole ? "CIRCLE" : "ARC", "AcDbCircle");
    put_point(sink, 10, in_plane(&plane, arc->center));
    put_real(sink, 40, mdsi_norm(arc->u));
    put_normal(sink, plane.z);
    if (!segment->whole) {
        const bool forward = mdsi_dot(normal, plane.z) > 0;
        const double start = degrees_to(&plane, mdsi_sub(segment->start, arc->center));
        const double finish = degrees_to(&plane, mdsi_sub(segment->end, arc->center));
        if (!sink->r12) {
            mdsi_dxf_put_text(output, 100, "AcDbArc");
        }
        put_real(sink, 50, forward ? start : finish);
        put_real(sink, 51, forward ? finish : start);
    }
    end(sink);
}

static double within_turn(double angle) {
    return angle - 2 * MDSI_PI * floor(angle / (2 * MDSI_PI));
}

static void write_ellipse(mdsi_dxf_sink *sink, const mdsi_segment *segment) {
    const mdsi_arc *arc = &segment->arc;
    const mdsi_vec normal = normal_of(arc->u, arc->v);
    const double start =
        mdsi_dot(normal, upright(normal)) > 0 ? arc->start : -(arc->start + arc->sweep);
    begin(sink, "ELLIPSE", "AcDbEllipse");
    put_point(sink, 10, arc->center);
    put_point(sink, 11, arc->u);
    put_point(sink, 210, upright(normal));
    put_real(sink, 40, mdsi_min(1, mdsi_norm(arc->v) / mdsi_norm(arc->u)));
    put_real(sink, 41, segment->whole ? 0 : within_turn(start));
    put_real(sink, 42, segment->whole ? 2 * MDSI_PI : within_turn(start + arc->sweep));
    end(sink);
}

static mds_status write_spline(mdsi_dxf_sink *sink, const mdsi_segment *segment);

static mds_status write_in_halves(mdsi_dxf_sink *sink, const mdsi_segment *segment) {
    mdsi_segment halves[2] = {*segment, *segment};
    halves[0].piece_count /= 2;
    halves[1].piece_count -= halves[0].piece_count;
    halves[1].first_piece += halves[0].piece_count;
    halves[0].end = halves[1].start =
        mdsi_curve_at_break(sink->segments.curve, halves[1].first_piece);
    const bool goes_on = sink->goes_on;
    sink->goes_on = true;
    MDSI_CHECK(write_spline(sink, &halves[0]));
    sink->goes_on = goes_on;
    return write_spline(sink, &halves[1]);
}

/* The closed flag is left off: some readers take it to mean periodic, and wrap the points. */
static mds_status write_spline(mdsi_dxf_sink *sink, const mdsi_segment *segment) {
    mdsi_output *output = sink->output;
    const mdsi_segments *spline = &sink->segments;
    MDSI_CHECK(mdsi_segments_spline(&sink->segments, segment, sink->error));
    const size_t knot_count = spline->point_count + (size_t)spline->degree + 1;
    if (knot_count > INT16_MAX) { /* the most that its group can count */
        return write_in_halves(sink, segment);
    }
    bool level = true;
    for (size_t i = 1; i < spline->point_count; i++) {
        level = level && spline->points[i].z == spline->points[0].z;
    }
    begin(sink, "SPLINE", "AcDbSpline");
    if (level) {
        mdsi_dxf_put(output, "210\n0.0\n220\n0.0\n230\n1.0\n");
    }
    mdsi_dxf_put_integer(output, 70, (level ? PLANAR : 0) | (spline->weights ? RATIONAL : 0));
    mdsi_dxf_put_integer(output, 71, spline->degree);
    mdsi_dxf_put_integer(output, 72, (int64_t)knot_count);
    mdsi_dxf_put_integer(output, 73, (int64_t)spline->point_count);
    mdsi_dxf_put(output, " 74\n0\n");
    for (size_t i = 0; i < knot_count; i++) {
        put_real(sink, 40, spline->knots[i] - spline->knots[0]);
    }
    for (size_t i = 0; i < spline->point_count; i++) {
        put_point(sink, 10, spline->points[i]);
        if (spline->weights) {
            put_real(sink, 41, spline->weights[i]);
        }
    }
    end(sink);
    sink->highest_degree =
        spline->degree > sink->highest_degree ? spline->degree : sink->highest_degree;
    return MDS_OK;
}

static void put_bulge(mdsi_dxf_sink *sink, const edge *leaving, const mdsi_affine *plane) {
    if (leaving && leaving->bulge != 0) {
        put_real(sink, 42, copysign(leaving->bulge, mdsi_dot(leaving->normal, plane->z)));
    }
}

/* With no plane, it is a 3D polyline of lines. */
static void write_heavy_polyline(mdsi_dxf_sink *sink, const edge *edges, size_t count, bool closed,
                                 const mdsi_affine *plane) {
    mdsi_output *output = sink->output;
    const double elevation = plane ? in_plane(plane, edges[0].start).z : 0;
    begin(sink, "POLYLINE", "AcDb3dPolyline");
    mdsi_dxf_put_integer(output, 66, 1);
    put_point(sink, 10, (mdsi_vec){0, 0, elevation});
    mdsi_dxf_put_integer(output, 70, (closed ? CLOSED : 0) | (plane ? 0 : SPATIAL));
    put_normal(sink, plane ? plane->z : upward);
    end(sink);
    for (size_t i = 0; i < count + !closed; i++) {
        const mdsi_vec point = i < count ? edges[i].start : edges[count - 1].end;
        begin(sink, "VERTEX", "AcDbVertex\n100\nAcDb3dPolylineVertex");
        if (plane) {
            const mdsi_vec local = in_plane(plane, point);
            put_point(sink, 10, (mdsi_vec){local.x, local.y, elevation});
            put_bulge(sink, i < count ? &edges[i] : NULL, plane);
        } else {
            put_point(sink, 10, point);
            mdsi_dxf_put_integer(output, 70, SPATIAL_VERTEX);
        }
    }
    begin(sink, "SEQEND", NULL);
}

static void write_polyline(mdsi_dxf_sink *sink, const edge *edges, size_t count, bool closed,
                           const mdsi_affine *plane) {
    mdsi_output *output = sink->output;
    if (sink->r12 || !plane) {
        write_heavy_polyline(sink, edges, count, closed, plane);
        return;
    }
    const double elevation = in_plane(plane, edges[0].start).z;
    begin(sink, "LWPOLYLINE", "AcDbPolyline");
    mdsi_dxf_put_integer(output, 90, (int64_t)(count + !closed));
    mdsi_dxf_put_integer(output, 70, closed ? CLOSED : 0);
    if (elevation != 0) {
        put_real(sink, 38, elevation);
    }
    for (size_t i = 0; i < count + !closed; i++) {
        const mdsi_vec point = in_plane(plane, i < count ? edges[i].start : edges[count - 1].end);
        put_real(sink, 10, point.x);
        put_real(sink, 20, point.y);
        put_bulge(sink, i < count ? &edges[i] : NULL, plane);
    }
    put_normal(sink, plane->z);
    end(sink);
}

/* The bulge comes from the piece's middle point, which serves an arc too flat to have a centre. */
static edge edge_of_piece(const mds_curve *curve, size_t index) {
    mdsi_bezier piece;
    mdsi_curve_piece(curve, index, &piece);
    edge result = {.start = piece.points[0], .end = piece.points[piece.degree]};
    const mdsi_vec middle = mdsi_bezier_point(&piece, 0.5);
    const mdsi_vec first = mdsi_sub(middle, result.start);
    const mdsi_vec second = mdsi_sub(result.end, middle);
    result.normal = normal_of(first, second);
    result.bulge = mdsi_magnitude(result.normal) > 0 ? tan(mdsi_angle(first, second) / 2) : 0;
    return result;
}

static mds_status add_edges(mdsi_dxf_sink *sink, const mdsi_segment *segment) {
    if (!MDSI_RESERVE(sink->edges, sink->edge_capacity,
                      sink->edge_count + segment->piece_count + 1)) {
        return mdsi_no_memory(sink->error);
    }
    edge *edges = sink->edges + sink->edge_count;
    size_t count = 1;
    if (segment->kind == MDSI_SEGMENT_LINE) {
        edges[0] = (edge){.bulge = 0};
    } else if (segment->kind == MDSI_SEGMENT_CIRCLE) {
        /* Towards a full turn, the bulge grows without bound. */
        const mdsi_arc *arc = &segment->arc;
        count = arc->sweep > 1.75 * MDSI_PI ? 2 : 1;
        const double sweep = arc->sweep / (double)count;
        const double bulge = fabs(sweep - MDSI_PI) < 4 * DBL_EPSILON ? 1 : tan(sweep / 4);
        edges[0] = edges[1] = (edge){.normal = normal_of(arc->u, arc->v), .bulge = bulge};
        if (count == 2) {
            edges[0].end = edges[1].start = mdsi_arc_point(arc, arc->start + sweep);
        }
    } else {
        count = segment->piece_count;
        for (size_t i = 0; i < count; i++) {
            edges[i] = edge_of_piece(sink->segments.curve, segment->first_piece + i);
        }
    }
    edges[0].start = segment->start;
    edges[count - 1].end = segment->end;
    sink->edge_count += count;
    return MDS_OK;
}

static bool lies_across(const mds_curve *curve, mdsi_vec normal) {
    const mdsi_vec origin = mdsi_curve_start(curve);
    const double tolerance = 4 * mdsi_curve_resolution(curve);
    for (size_t i = 1; i < mdsi_curve_bezier_count(curve); i++) {
        if (fabs(mdsi_dot(mdsi_sub(mdsi_curve_bezier_point(curve, i), origin), normal)) >
            tolerance) {
            return false;
        }
    }
    return true;
}

/* False if the edges have arcs and share no plane. */
static bool write_as_polyline(mdsi_dxf_sink *sink, const mds_curve *curve) {
    const edge *roundest = sink->edges;
    for (size_t i = 1; i < sink->edge_count; i++) {
        roundest = sink->edges[i].bulge > roundest->bulge ? &sink->edges[i] : roundest;
    }
    const bool level = curve->dimension < 3 || lies_across(curve, upward);
    const bool straight = roundest->bulge == 0;
    if (!level && !straight && !lies_across(curve, roundest->normal)) {
        return false;
    }
    const mdsi_affine plane = mdsi_dxf_plane(level ? upward : upright(roundest->normal));
    write_polyline(sink, sink->edges, sink->edge_count,
                   mdsi_equal(mdsi_curve_start(curve), mdsi_curve_end(curve)),
                   level || !straight ? &plane : NULL);
    return true;
}

/* Even what is too flat to be recognised is an arc in the form of arcs. */
static bool is_edge(const mdsi_dxf_sink *sink, const mdsi_segment *segment) {
    return segment->kind == MDSI_SEGMENT_LINE || segment->kind == MDSI_SEGMENT_CIRCLE ||
           sink->writer->form == MDS_FORM_ARCS;
}

/* An arc that a reader could mistake for a full turn, or for none, is safer as a bulge. */
static bool is_plain_arc(const mdsi_segment *segment) {
    mdsi_segment rest = *segment;
    rest.arc.sweep = 2 * MDSI_PI - segment->arc.sweep;
    return mdsi_exchange_kind(segment) == segment->kind &&
           (segment->whole || mdsi_exchange_kind(&rest) == segment->kind);
}

static mds_status write_segment(mdsi_dxf_sink *sink, const mdsi_segment *segment) {
    if (segment->kind == MDSI_SEGMENT_LINE) {
        write_line(sink, segment->start, segment->end);
    } else if (segment->kind == MDSI_SEGMENT_CIRCLE && is_plain_arc(segment)) {
        write_circular(sink, segment);
    } else if (is_edge(sink, segment)) {
        sink->edge_count = 0;
        MDSI_CHECK(add_edges(sink, segment));
        for (const edge *next = sink->edges; next < sink->edges + sink->edge_count; next++) {
            const mdsi_affine plane = mdsi_dxf_plane(upright(next->normal));
            write_polyline(sink, next, 1, false, next->bulge > 0 ? &plane : NULL);
        }
    } else if (segment->kind == MDSI_SEGMENT_ELLIPSE && is_plain_arc(segment) &&
               mdsi_norm(segment->arc.v) > FLATTEST_ELLIPSE * mdsi_norm(segment->arc.u)) {
        write_ellipse(sink, segment);
    } else {
        return write_spline(sink, segment);
    }
    return MDS_OK;
}

mds_status mdsi_dxf_write_curve(mdsi_dxf_sink *sink, const mds_curve *curve) {
    mdsi_segments *segments = &sink->segments;
    MDSI_CHECK(mdsi_segments_cut(segments, curve, sink->writer->form, sink->error));
    bool edges_only = segments->count > 1;
    for (size_t i = 0; edges_only && i < segments->count; i++) {
        edges_only = is_edge(sink, &segments->items[i]);
    }
    sink->edge_count = 0;
    for (size_t i = 0; edges_only && i < segments->count; i++) {
        MDSI_CHECK(add_edges(sink, &segments->items[i]));
    }
    if (edges_only && write_as_polyline(sink, curve)) {
        return MDS_OK;
    }
    for (size_t i = 0; i < segments->count; i++) {
        sink->goes_on = i + 1 < segments->count;
        MDSI_CHECK(write_segment(sink, &segments->items[i]));
    }
    return MDS_OK;
}
