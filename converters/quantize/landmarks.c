#include "converters/quantize/landmarks.h"

#include "formats/mdz/coder.h"

/* In tolerances. A shorter line or arc is a detail that may be absorbed. */
#define FIRM_LENGTH 2.0

/* Cosines of turns: one that is meant to be smooth, and one that a flattened curve may have. */
#define SMOOTH_TURN 0.9995
#define GENTLE_TURN 0.87

/* A longer arc has too short a chord to fix it. */
#define MAX_SWEEP (1.9 * MDSI_PI)

void mdsi_survey_piece(const mdsi_survey *survey, size_t index, mdsi_bezier *piece) {
    mdsi_curve_piece(survey->curve, index, piece);
    for (int i = 0; survey->plane.facing != MDZ_FLAT && i <= piece->degree; i++) {
        piece->points[i] = mdsi_mdz_into_plane(&survey->plane, piece->points[i]);
    }
}

bool mdsi_survey_arc(const mdsi_survey *survey, size_t index, mdsi_arc *arc, bool *circular) {
    if (!survey->curve->weights || survey->curve->space.degrees[index] != 2) {
        return false;
    }
    mdsi_bezier piece;
    mdsi_survey_piece(survey, index, &piece);
    return mdsi_arc_from_bezier(&piece, mdsi_max(survey->noise, survey->tolerance / 64), arc,
                                circular);
}

static void measure_pieces(mdsi_survey *survey) {
    const size_t count = survey->curve->space.piece_count;
    mdsi_landmark *marks = survey->marks;
    double reach = 0;
    for (size_t i = 0; i < count; i++) {
        mdsi_bezier piece;
        mdsi_survey_piece(survey, i, &piece);
        marks[i] = (mdsi_landmark){
            .point = piece.points[0],
            .tangents = {mdsi_bezier_start_tangent(&piece), mdsi_bezier_end_tangent(&piece)},
            .reach = reach,
            .arc_end = i + 1,
            .degree = piece.degree};
        const double polygon = mdsi_bezier_reach(&piece);
        const double chord = mdsi_distance(piece.points[0], piece.points[piece.degree]);
        reach += (polygon + chord) / 2;
    }
    marks[count] =
        (mdsi_landmark){.point = mdsi_mdz_into_plane(&survey->plane, mdsi_curve_end(survey->curve)),
                        .reach = reach};
}

static double turn_cosine(const mdsi_survey *survey, size_t join) {
    const size_t count = survey->curve->space.piece_count;
    if (join % count == 0 && !survey->curve->closed) {
        return -1;
    }
    return mdsi_dot(survey->marks[(join + count - 1) % count].tangents[1],
                    survey->marks[join % count].tangents[0]);
}

static double length_of(const mdsi_survey *survey, size_t piece) {
    return survey->marks[piece + 1].reach - survey->marks[piece].reach;
}

/* Whether a line goes on into another of about its length, as in a flattened curve. */
static bool is_facet(const mdsi_survey *survey, size_t piece, size_t join) {
    const size_t count = survey->curve->space.piece_count;
    const size_t other = (join == piece ? piece + count - 1 : piece + 1) % count;
    return survey->marks[other].degree == 1 && turn_cosine(survey, join) > GENTLE_TURN &&
           length_of(survey, piece) < 4 * length_of(survey, other);
}

static void mark_lines_and_joins(mdsi_survey *survey) {
    const size_t count = survey->curve->space.piece_count;
    const double firm = FIRM_LENGTH * survey->tolerance;
    const double angle = survey->goal->corner_angle;
    const double sharpest = angle > 0 ? cos(angle) : GENTLE_TURN;
    const double least = angle > 0 ? firm / 2 : 2 * firm;
    for (size_t i = 0; i <= count; i++) {
        mdsi_landmark *mark = &survey->marks[i];
        const double cosine = turn_cosine(survey, i);
        mark->smooth = cosine > SMOOTH_TURN;
        mark->corner =
            i == 0 || i == count ||
            (cosine < sharpest && length_of(survey, i - 1) > least && length_of(survey, i) > least);
        if (mark->degree == 1 && length_of(survey, i) > firm) {
            const mdsi_vec line = mdsi_sub(mark[1].point, mark->point);
            const int axes = (fabs(line.x) <= survey->noise ? MDSI_KEEP_X : 0) |
                             (fabs(line.y) <= survey->noise ? MDSI_KEEP_Y : 0);
            const bool alone = length_of(survey, i) > 4 * firm && !is_facet(survey, i, i) &&
                               !is_facet(survey, i, i + 1);
            mark->keep = axes || alone ? MDSI_KEEP_LINE | axes : 0;
        }
    }
}

static bool same_conic(const mdsi_arc *a, const mdsi_arc *b, double slack) {
    return mdsi_distance(a->center, b->center) <= slack &&
           fabs(mdsi_norm(a->u) - mdsi_norm(b->u)) <= slack &&
           fabs(mdsi_norm(a->v) - mdsi_norm(b->v)) <= slack &&
           (mdsi_cross(a->u, a->v).z > 0) == (mdsi_cross(b->u, b->v).z > 0);
}

/* Pieces of one circle or ellipse become one arc. */
static void mark_arcs(mdsi_survey *survey) {
    const size_t count = survey->curve->space.piece_count;
    mdsi_landmark *marks = survey->marks;
    for (size_t first = 0; first < count; first = marks[first].arc_end) {
        mdsi_arc arc;
        mdsi_arc next;
        bool circular = false;
        bool also = false;
        if (!mdsi_survey_arc(survey, first, &arc, &circular)) {
            continue;
        }
        size_t end = first + 1;
        while (end < count && marks[end].smooth && mdsi_survey_arc(survey, end, &next, &also) &&
               also == circular && same_conic(&arc, &next, survey->tolerance / 64) &&
               arc.sweep + next.sweep < MAX_SWEEP) {
            arc.sweep += next.sweep;
            end++;
        }
        const bool firm = marks[end].reach - marks[first].reach > FIRM_LENGTH * survey->tolerance;
        marks[first].arc_end = end;
        marks[first].sweep = arc.sweep;
        for (size_t i = first; firm && i < end; i++) {
            marks[i].keep = circular ? MDSI_KEEP_CIRCLE : MDSI_KEEP_OVAL;
        }
    }
}

bool mdsi_survey_is_ring(const mdsi_survey *survey) {
    const size_t count = survey->curve->space.piece_count;
    const size_t second = survey->marks[0].arc_end;
    mdsi_arc arcs[2];
    bool circular = false;
    return survey->curve->closed && survey->goal->rational != MDSI_RATIONAL_NONE &&
           survey->marks[0].keep && second < count && survey->marks[second].arc_end == count &&
           mdsi_survey_arc(survey, 0, &arcs[0], &circular) &&
           mdsi_survey_arc(survey, second, &arcs[1], &circular) &&
           same_conic(&arcs[0], &arcs[1], survey->tolerance / 64);
}

static double coordinate(const mdsi_landmark *mark, int axis) {
    return axis ? mark->point.y : mark->point.x;
}

/* A tiny piece between two long ones, such as rounded coordinates leave where an outline closes. */
static bool is_sliver(const mdsi_survey *survey, size_t piece) {
    const size_t count = survey->curve->space.piece_count;
    const double least = mdsi_max(survey->tolerance, 8 * length_of(survey, piece));
    return length_of(survey, piece) <= survey->tolerance / 2 &&
           length_of(survey, (piece + 1) % count) > least &&
           length_of(survey, (piece + count - 1) % count) > least;
}

/* Whether the end of a piece is to have the coordinate that its start shares with node `first`. */
static bool is_level(const mdsi_survey *survey, size_t first, size_t piece, int axis) {
    const double end = coordinate(&survey->marks[piece + 1], axis);
    return fabs(end - coordinate(&survey->marks[piece], axis)) <= survey->noise ||
           (is_sliver(survey, piece) &&
            fabs(end - coordinate(&survey->marks[first], axis)) <= survey->tolerance / 2);
}

/* Break-points that share a coordinate keep sharing it, across the seam too. */
static void place_nodes(mdsi_survey *survey, int axis) {
    const size_t count = survey->curve->space.piece_count;
    const bool closed = survey->curve->closed;
    mdsi_landmark *marks = survey->marks;
    for (size_t first = 0, last = 0; first <= count; first = ++last) {
        while (last < count && is_level(survey, first, last, axis)) {
            last++;
        }
        const bool at_seam = closed && last == count && first > 0;
        const int64_t place = at_seam
                                  ? marks[0].node[axis]
                                  : mdsi_mdz_place(&survey->grid, coordinate(&marks[first], axis));
        for (size_t i = first; i <= last; i++) {
            marks[i].node[axis] = place;
        }
    }
}

double mdsi_step_bits(const mdsi_mdz_grid *grid, const int64_t from[2], const int64_t to[2]) {
    double bits = 3;
    for (int axis = 0; axis < 2; axis++) {
        const int length = mdsi_mdz_length((uint64_t)mdsi_mdz_abs(to[axis] - from[axis]));
        bits += length > 4 && 2 * to[axis] % grid->parts == 0 ? 3.5 : 1 + length;
    }
    return bits;
}

void mdsi_survey_fill(mdsi_survey *survey) {
    const size_t count = survey->curve->space.piece_count;
    mdsi_landmark *marks = survey->marks;
    measure_pieces(survey);
    mark_lines_and_joins(survey);
    mark_arcs(survey);
    place_nodes(survey, 0);
    place_nodes(survey, 1);
    for (size_t i = 0; i < count; i++) {
        const double shape = marks[i].degree == 1 ? 0 : (marks[i].keep ? 3 : 7);
        marks[i + 1].bits =
            marks[i].bits + shape + mdsi_step_bits(&survey->grid, marks[i].node, marks[i + 1].node);
    }
}
