#include "converters/quantize/landmarks.h"

#include "formats/mdz/coder.h"
#include "lib/geometry/angles.h"

/* In tolerances. A shorter line or arc is a detail that may be absorbed. */
#define FIRM_LENGTH 2.0

/* Pieces that are this share of the tolerance from one conic are that conic. */
#define CONIC_SHARE (1.0 / 64)

/* A longer arc has too short a chord to fix it. */
#define MAX_SWEEP (1.9 * MDSI_PI)

void mdsi_source_piece(const mdsi_source *source, size_t index, mdsi_bezier *piece) {
    mdsi_curve_piece(source->curve, index, piece);
    for (int i = 0; source->plane.facing != MDZ_FLAT && i <= piece->degree; i++) {
        piece->points[i] = mdsi_mdz_into_plane(&source->plane, piece->points[i]);
    }
}

bool mdsi_source_arc(const mdsi_source *source, size_t index, mdsi_arc *arc, bool *circular) {
    if (!source->curve->weights || source->curve->space.degrees[index] != 2) {
        return false;
    }
    mdsi_bezier piece;
    mdsi_source_piece(source, index, &piece);
    return mdsi_arc_from_bezier(&piece, mdsi_max(source->noise, CONIC_SHARE * source->tolerance),
                                arc, circular);
}

static void measure_pieces(mdsi_source *source) {
    const size_t count = source->curve->space.piece_count;
    mdsi_landmark *marks = source->marks;
    double station = 0;
    for (size_t i = 0; i < count; i++) {
        mdsi_bezier piece;
        mdsi_source_piece(source, i, &piece);
        marks[i] = (mdsi_landmark){
            .point = piece.points[0],
            .tangents = {mdsi_bezier_start_tangent(&piece), mdsi_bezier_end_tangent(&piece)},
            .station = station,
            .arc_end = i + 1,
            .degree = piece.degree};
        const double polygon = mdsi_bezier_reach(&piece);
        const double chord = mdsi_distance(piece.points[0], piece.points[piece.degree]);
        station += (polygon + chord) / 2;
    }
    marks[count] =
        (mdsi_landmark){.point = mdsi_mdz_into_plane(&source->plane, mdsi_curve_end(source->curve)),
                        .station = station};
}

static double turn_cosine(const mdsi_source *source, size_t join) {
    const size_t count = source->curve->space.piece_count;
    if (join % count == 0 && !source->curve->closed) {
        return -1;
    }
    return mdsi_dot(source->marks[(join + count - 1) % count].tangents[1],
                    source->marks[join % count].tangents[0]);
}

static double length_of(const mdsi_source *source, size_t piece) {
    return source->marks[piece + 1].station - source->marks[piece].station;
}

/* Whether a line goes on into another of about its length, as in a flattened curve. */
static bool is_facet(const mdsi_source *source, size_t piece, size_t join) {
    const size_t count = source->curve->space.piece_count;
    const size_t other = (join == piece ? piece + count - 1 : piece + 1) % count;
    return source->marks[other].degree == 1 && turn_cosine(source, join) > MDSI_CORNER_COSINE &&
           length_of(source, piece) < 4 * length_of(source, other);
}

static void mark_lines_and_joins(mdsi_source *source) {
    const size_t count = source->curve->space.piece_count;
    const double firm = FIRM_LENGTH * source->tolerance;
    const double angle = source->goal->corner_angle;
    const double sharpest = angle > 0 ? cos(angle) : MDSI_CORNER_COSINE;
    /* By default a corner needs longer sides, so that the steps of a traced outline are none. */
    const double least = angle > 0 ? firm / 2 : 2 * firm;
    for (size_t i = 0; i <= count; i++) {
        mdsi_landmark *mark = &source->marks[i];
        const double cosine = turn_cosine(source, i);
        mark->smooth = cosine > MDSI_DRAWN_SMOOTH_COSINE;
        mark->corner =
            i == 0 || i == count ||
            (cosine < sharpest && length_of(source, i - 1) > least && length_of(source, i) > least);
        if (mark->degree == 1 && length_of(source, i) > firm) {
            const mdsi_vec line = mdsi_sub(mark[1].point, mark->point);
            const int axes = (fabs(line.x) <= source->noise ? MDSI_KEEP_X : 0) |
                             (fabs(line.y) <= source->noise ? MDSI_KEEP_Y : 0);
            const bool alone = length_of(source, i) > 4 * firm && !is_facet(source, i, i) &&
                               !is_facet(source, i, i + 1);
            mark->keep = axes || alone ? MDSI_KEEP_LINE | axes : 0;
        }
    }
}

/* Grows an arc by piece `index`, if that is of its kind and goes on along it. */
static bool extend_arc(const mdsi_source *source, size_t index, bool circular, double most_sweep,
                       mdsi_arc *arc) {
    mdsi_arc own;
    bool own_circular = false;
    if (!mdsi_source_arc(source, index, &own, &own_circular) || own_circular != circular) {
        return false;
    }
    mdsi_bezier piece;
    mdsi_source_piece(source, index, &piece);
    double sweep = 0;
    if (isinf(mdsi_arc_continuation(arc, &piece, CONIC_SHARE * source->tolerance, &sweep)) ||
        sweep >= most_sweep) {
        return false;
    }
    arc->sweep = sweep;
    return true;
}

/* Pieces of one circle or ellipse become one arc. */
static void mark_arcs(mdsi_source *source) {
    const size_t count = source->curve->space.piece_count;
    mdsi_landmark *marks = source->marks;
    for (size_t first = 0; first < count; first = marks[first].arc_end) {
        mdsi_arc arc;
        bool circular = false;
        if (!mdsi_source_arc(source, first, &arc, &circular)) {
            continue;
        }
        size_t end = first + 1;
        while (end < count && marks[end].smooth &&
               extend_arc(source, end, circular, MAX_SWEEP, &arc)) {
            end++;
        }
        const bool firm =
            marks[end].station - marks[first].station > FIRM_LENGTH * source->tolerance;
        marks[first].arc_end = end;
        marks[first].sweep = arc.sweep;
        for (size_t i = first; firm && i < end; i++) {
            marks[i].keep = circular ? MDSI_KEEP_CIRCLE : MDSI_KEEP_OVAL;
        }
    }
}

bool mdsi_source_is_ring(const mdsi_source *source) {
    const size_t count = source->curve->space.piece_count;
    const size_t second = source->marks[0].arc_end;
    mdsi_arc arc;
    bool circular = false;
    if (!source->curve->closed || source->goal->rational == MDSI_RATIONAL_NONE ||
        !source->marks[0].keep || second == count || source->marks[second].arc_end != count ||
        !mdsi_source_arc(source, 0, &arc, &circular)) {
        return false;
    }
    arc.sweep = source->marks[0].sweep;
    return extend_arc(source, second, circular, INFINITY, &arc);
}

static double coordinate(const mdsi_landmark *mark, int axis) {
    return axis ? mark->point.y : mark->point.x;
}

/* A tiny piece between two long ones, such as rounded coordinates leave where an outline closes. */
static bool is_sliver(const mdsi_source *source, size_t piece) {
    const size_t count = source->curve->space.piece_count;
    const double least = mdsi_max(source->tolerance, 8 * length_of(source, piece));
    return length_of(source, piece) <= source->tolerance / 2 &&
           length_of(source, (piece + 1) % count) > least &&
           length_of(source, (piece + count - 1) % count) > least;
}

/* Whether the end of a piece is to have the coordinate that its start shares with node `first`. */
static bool is_level(const mdsi_source *source, size_t first, size_t piece, int axis) {
    const double end = coordinate(&source->marks[piece + 1], axis);
    return fabs(end - coordinate(&source->marks[piece], axis)) <= source->noise ||
           (is_sliver(source, piece) &&
            fabs(end - coordinate(&source->marks[first], axis)) <= source->tolerance / 2);
}

/* Break-points that share a coordinate keep sharing it, across the seam too. */
static void place_nodes(mdsi_source *source, int axis) {
    const size_t count = source->curve->space.piece_count;
    const bool closed = source->curve->closed;
    mdsi_landmark *marks = source->marks;
    for (size_t first = 0, last = 0; first <= count; first = ++last) {
        while (last < count && is_level(source, first, last, axis)) {
            last++;
        }
        const bool at_seam = closed && last == count && first > 0;
        const int64_t place = at_seam
                                  ? marks[0].node[axis]
                                  : mdsi_mdz_place(&source->grid, coordinate(&marks[first], axis));
        for (size_t i = first; i <= last; i++) {
            marks[i].node[axis] = place;
        }
    }
}

/* A long step to a round coordinate is cheap, as the archive predicts those. */
double mdsi_step_bits(const mdsi_mdz_grid *grid, const int64_t from[2], const int64_t to[2]) {
    double bits = 3;
    for (int axis = 0; axis < 2; axis++) {
        const int length = mdsi_mdz_length((uint64_t)mdsi_mdz_abs(to[axis] - from[axis]));
        bits += length > 4 && 2 * to[axis] % grid->parts == 0 ? 3.5 : 1 + length;
    }
    return bits;
}

void mdsi_set_landmarks(mdsi_source *source) {
    const size_t count = source->curve->space.piece_count;
    mdsi_landmark *marks = source->marks;
    measure_pieces(source);
    mark_lines_and_joins(source);
    mark_arcs(source);
    place_nodes(source, 0);
    place_nodes(source, 1);
    for (size_t i = 0; i < count; i++) {
        /* A line stores only its end, an arc a height too, and a cubic its handles. */
        const double shape = marks[i].degree == 1 ? 0 : (marks[i].keep ? 3 : 7);
        marks[i + 1].bits =
            marks[i].bits + shape + mdsi_step_bits(&source->grid, marks[i].node, marks[i + 1].node);
    }
}
