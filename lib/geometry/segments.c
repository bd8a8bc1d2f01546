#include "lib/geometry/segments.h"

#include "lib/base/error.h"
#include "lib/base/memory.h"
#include "lib/curve/bspline.h"
#include <stdlib.h>

/* CAD systems merge knots that are closer than a fixed distance, 1e-6 at the widest. */
#define NARROWEST_SPAN 0x1p-13

static bool stays_near(const mdsi_bezier *piece, mdsi_vec point, double distance) {
    for (int i = piece->degree; i >= 0; i--) {
        if (mdsi_magnitude(mdsi_sub(piece->points[i], point)) > distance) {
            return false;
        }
    }
    return true;
}

/* Two circular arcs that meet go on as one if they turn about one centre and one normal. */
static bool share_circle(const mdsi_arc *a, const mdsi_arc *b, double tolerance) {
    const double radius = mdsi_norm(a->u);
    return mdsi_distance(a->center, b->center) <= tolerance / 4 &&
           mdsi_distance(mdsi_cross(a->u, a->v), mdsi_cross(b->u, b->v)) <= radius * tolerance / 4;
}

/* Grows an arc by a piece that goes on along it, up to a full turn. */
static bool extend_arc(mdsi_segment *segment, const mdsi_segment *next, const mdsi_bezier *piece,
                       double tolerance) {
    mdsi_arc *arc = &segment->arc;
    double sweep = arc->sweep + next->arc.sweep;
    const bool plain =
        next->kind == MDSI_SEGMENT_CIRCLE && share_circle(arc, &next->arc, tolerance);
    if (!plain && !(mdsi_arc_continuation(arc, piece, tolerance, &sweep) <= tolerance)) {
        return false;
    }
    const bool whole =
        sweep > MDSI_PI && mdsi_distance(piece->points[2], segment->start) <= tolerance;
    if (!whole && sweep >= 2 * MDSI_PI) {
        return false;
    }
    segment->whole = whole;
    arc->sweep = whole ? 2 * MDSI_PI : sweep;
    return true;
}

static void classify(mdsi_segment *segment, const mdsi_bezier *piece, double tolerance) {
    bool circular = false;
    if (piece->degree == 1) {
        segment->kind = MDSI_SEGMENT_LINE;
    } else if (mdsi_arc_from_bezier(piece, tolerance, &segment->arc, &circular)) {
        segment->kind = circular ? MDSI_SEGMENT_CIRCLE : MDSI_SEGMENT_ELLIPSE;
    }
}

/* Whether the piece that `next` holds belongs to the segment before it. */
static bool goes_on(const mds_curve *curve, mdsi_segment *last, const mdsi_segment *next,
                    const mdsi_bezier *piece, double tolerance) {
    if (last->kind != next->kind || next->kind == MDSI_SEGMENT_LINE || last->whole ||
        last->first_piece + last->piece_count != next->first_piece) {
        return false;
    }
    if (next->kind != MDSI_SEGMENT_SPLINE) {
        return extend_arc(last, next, piece, tolerance);
    }
    /* However slight the bend, Open CASCADE's booleans refuse a spline with a C0 knot inside. */
    return mdsi_space_parametric_continuity(&curve->space, next->first_piece) > 0;
}

mds_status mdsi_segments_cut(mdsi_segments *segments, const mds_curve *curve, mds_form form,
                             mds_error *error) {
    segments->curve = curve;
    segments->count = 0;
    const size_t piece_count = curve->space.piece_count;
    const double resolution = mdsi_curve_resolution(curve);
    mdsi_vec current = mdsi_curve_start(curve);
    for (size_t index = 0; index < piece_count; index++) {
        mdsi_bezier piece;
        mdsi_curve_piece(curve, index, &piece);
        if (stays_near(&piece, current, resolution)) {
            continue;
        }
        if (!MDSI_RESERVE(segments->items, segments->capacity, segments->count + 1)) {
            return mdsi_no_memory(error);
        }
        mdsi_segment *next = &segments->items[segments->count];
        *next = (mdsi_segment){.kind = MDSI_SEGMENT_SPLINE,
                               .start = current,
                               .end = piece.points[piece.degree],
                               .first_piece = index,
                               .piece_count = 1};
        current = next->end;
        if (form != MDS_FORM_BSPLINE && form != MDS_FORM_BEZIER) {
            classify(next, &piece, resolution);
        }
        if (segments->count > 0 && form != MDS_FORM_BEZIER &&
            (form == MDS_FORM_BSPLINE || goes_on(curve, next - 1, next, &piece, 4 * resolution))) {
            next[-1].end = current;
            next[-1].piece_count = index + 1 - next[-1].first_piece;
        } else {
            segments->count++;
        }
    }
    if (segments->count > 0) {
        segments->items[segments->count - 1].end = mdsi_curve_end(curve);
    }
    return MDS_OK;
}

bool mdsi_segments_none(const mds_curve *curve) {
    const mdsi_vec start = mdsi_curve_start(curve);
    const double noise = mdsi_box_noise(&(mdsi_box){start, start});
    for (size_t i = 1; i < mdsi_curve_bezier_count(curve); i++) {
        if (mdsi_magnitude(mdsi_sub(mdsi_curve_bezier_point(curve, i), start)) > noise) {
            return false;
        }
    }
    return true;
}

/* Scaling by a power of two changes no digit of the shape. */
static void spread_knots(double *knots, size_t count) {
    double narrowest = INFINITY;
    for (size_t i = 1; i < count; i++) {
        narrowest =
            knots[i] > knots[i - 1] ? mdsi_min(narrowest, knots[i] - knots[i - 1]) : narrowest;
    }
    if (narrowest < NARROWEST_SPAN) {
        const double scale = exp2(ceil(log2(NARROWEST_SPAN / narrowest)));
        for (size_t i = 0; i < count; i++) {
            knots[i] *= scale;
        }
    }
}

/* Takes `count` control points from `first` on, and makes room for the knots. */
static mds_status take_points(mdsi_segments *segments, int dimension, const double *points,
                              const double *weights, size_t first, size_t count, mds_error *error) {
    if (!MDSI_RESERVE(segments->points, segments->point_capacity, count) ||
        !MDSI_RESERVE(segments->numbers, segments->number_capacity, 2 * count + MDSI_MAX_ORDER)) {
        return mdsi_no_memory(error);
    }
    bool rational = false;
    for (size_t i = 0; i < count; i++) {
        segments->points[i] = mdsi_load(points + (first + i) * (size_t)dimension, dimension);
        if (weights) {
            segments->numbers[i] = weights[first + i];
            rational = rational || weights[first + i] != weights[first];
        }
    }
    segments->point_count = count;
    segments->weights = rational ? segments->numbers : NULL;
    segments->knots = segments->numbers + count;
    return MDS_OK;
}

static mds_status take_piece(mdsi_segments *segments, size_t piece, mds_error *error) {
    const mds_curve *curve = segments->curve;
    const size_t order = (size_t)segments->degree + 1;
    if (curve->space.degrees[piece] == segments->degree) {
        MDSI_CHECK(take_points(segments, curve->dimension, curve->bezier_points,
                               curve->bezier_weights, curve->space.offsets[piece], order, error));
    } else {
        mdsi_bezier raised;
        double points[3 * MDSI_MAX_ORDER];
        mdsi_curve_piece(curve, piece, &raised);
        mdsi_bezier_elevate(&raised, segments->degree);
        for (size_t i = 0; i < order; i++) {
            mdsi_store(points + 3 * i, 3, raised.points[i]);
        }
        MDSI_CHECK(take_points(segments, 3, points, raised.weights, 0, order, error));
    }
    for (size_t i = 0; i < 2 * order; i++) {
        segments->knots[i] = curve->space.breaks[i < order ? piece : piece + 1];
    }
    return MDS_OK;
}

/* Whether the segment's pieces have control points of their own, which are a B-spline's. */
static bool stands_alone(const mds_space *space, const mdsi_segment *segment, int degree) {
    const size_t end = segment->first_piece + segment->piece_count;
    return !space->periodic && !space->connections &&
           space->continuities[segment->first_piece] <= 0 && space->continuities[end] <= 0 &&
           (size_t)(space->offsets[end] - space->offsets[segment->first_piece]) ==
               segment->piece_count * (size_t)degree;
}

static mds_status take_in_place(mdsi_segments *segments, const mdsi_segment *segment,
                                mds_error *error) {
    const mds_curve *curve = segments->curve;
    const mds_space *space = &curve->space;
    const size_t end = segment->first_piece + segment->piece_count;
    const size_t first = space->firsts[segment->first_piece];
    MDSI_CHECK(take_points(segments, curve->dimension, curve->points, curve->weights, first,
                           space->firsts[end - 1] - first + (size_t)segments->degree + 1, error));
    double *knot = segments->knots;
    for (size_t i = segment->first_piece; i <= end; i++) {
        const int continuity = i == segment->first_piece || i == end ? -1 : space->continuities[i];
        for (int count = segments->degree - continuity; count > 0; count--) {
            *knot++ = space->breaks[i];
        }
    }
    return MDS_OK;
}

static mds_status take_run(mdsi_segments *segments, const mdsi_segment *segment, mds_error *error) {
    if (stands_alone(&segments->curve->space, segment, segments->degree)) {
        return take_in_place(segments, segment, error);
    }
    mds_curve *run = NULL;
    MDSI_CHECK(mdsi_curve_pieces(segments->curve, segment->first_piece, segment->piece_count,
                                 segments->degree, &run, error));
    const mds_status status = take_points(segments, run->dimension, run->points, run->weights, 0,
                                          run->space.dimension, error);
    if (status == MDS_OK) {
        mdsi_curve_knots(run, segments->knots);
    }
    mds_curve_free(run);
    return status;
}

static bool has_weights(const mds_curve *curve, const mdsi_segment *segment) {
    const size_t first = curve->space.offsets[segment->first_piece];
    const size_t last = curve->space.offsets[segment->first_piece + segment->piece_count];
    for (size_t i = first; curve->bezier_weights && i < last; i++) {
        if (curve->bezier_weights[i] != curve->bezier_weights[last]) {
            return true;
        }
    }
    return false;
}

mds_status mdsi_segments_spline(mdsi_segments *segments, const mdsi_segment *segment,
                                mds_error *error) {
    segments->degree = mdsi_segment_degree(segments->curve, segment);
    if (segments->raise_quadratics && segments->degree == 2 &&
        !has_weights(segments->curve, segment)) {
        segments->degree = 3;
    }
    MDSI_CHECK(segment->piece_count == 1 ? take_piece(segments, segment->first_piece, error)
                                         : take_run(segments, segment, error));
    segments->points[0] = segment->start;
    segments->points[segments->point_count - 1] = segment->end;
    spread_knots(segments->knots, segments->point_count + (size_t)segments->degree + 1);
    return MDS_OK;
}

int mdsi_segment_degree(const mds_curve *curve, const mdsi_segment *segment) {
    int degree = 1;
    for (size_t i = 0; i < segment->piece_count; i++) {
        const int own = curve->space.degrees[segment->first_piece + i];
        degree = own > degree ? own : degree;
    }
    return degree;
}

void mdsi_segments_free(mdsi_segments *segments) {
    free(segments->items);
    free(segments->points);
    free(segments->numbers);
    *segments = (mdsi_segments){0};
}
