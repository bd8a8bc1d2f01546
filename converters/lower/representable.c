#include "converters/lower/representable.h"
#include "converters/lower/lower.h"
#include "converters/lower/march.h"

/* A limit on the degree above this is a format's own, and no wish for pieces that high. */
enum { MODEST_DEGREE = 9 };

static int highest_degree(const mdsi_goal *goal) {
    if (mdsi_goal_wants_lines(goal)) {
        return 1;
    }
    const int limit = goal->max_degree > 0 ? goal->max_degree : MDS_MAX_DEGREE;
    if (goal->form == MDS_FORM_BSPLINE && goal->degree > 0 && goal->degree < limit) {
        return goal->degree;
    }
    return goal->form == MDS_FORM_ARCS ? 2 : limit;
}

int mdsi_goal_new_degree(const mdsi_goal *goal, const mds_curve *curve) {
    const int highest = highest_degree(goal);
    if (highest <= MODEST_DEGREE) {
        return highest;
    }
    const int own = curve->space.max_degree > 3 ? curve->space.max_degree : 3;
    const int allowed = highest < MDSI_MAX_FITTED_DEGREE ? highest : MDSI_MAX_FITTED_DEGREE;
    return own < allowed ? own : allowed;
}

bool mdsi_goal_holds_piece(const mdsi_goal *goal, const mdsi_bezier *piece, double resolution) {
    if (piece->degree > highest_degree(goal)) {
        return false;
    }
    const bool arcs = goal->form == MDS_FORM_ARCS;
    if (!piece->rational) {
        return piece->degree == 1 || !arcs;
    }
    if (goal->rational == MDSI_RATIONAL_NONE || mdsi_goal_wants_lines(goal)) {
        return false;
    }
    if (goal->rational == MDSI_RATIONAL_ANY && !arcs) {
        return true;
    }
    mdsi_arc arc;
    bool circular = false;
    return mdsi_arc_from_bezier(piece, resolution, &arc, &circular) && (circular || !arcs);
}

bool mdsi_goal_holds(const mdsi_goal *goal, const mds_curve *curve) {
    if (curve->space.max_degree > highest_degree(goal)) {
        return false;
    }
    if (goal->form != MDS_FORM_ARCS && (!curve->weights || (goal->rational == MDSI_RATIONAL_ANY &&
                                                            !mdsi_goal_wants_lines(goal)))) {
        return true;
    }
    const double resolution = mdsi_curve_resolution(curve);
    for (size_t i = 0; i < curve->space.piece_count; i++) {
        mdsi_bezier piece;
        mdsi_curve_piece(curve, i, &piece);
        if (!mdsi_goal_holds_piece(goal, &piece, resolution)) {
            return false;
        }
    }
    return true;
}

/* How many chords, or arcs, the part of a piece on [from, from + width] needs. Their errors fall
 * with the square and the cube of their lengths. */
static double spans_needed(const mdsi_bezier *piece, double from, double width, bool arcs,
                           double tolerance) {
    mdsi_vec points[5];
    for (int i = 0; i < 5; i++) {
        points[i] = mdsi_bezier_point(piece, from + width * i / 4);
    }
    if (arcs) {
        return cbrt(mdsi_arc_miss(points) / tolerance);
    }
    return sqrt(mdsi_segment_distance(points[1], points[0], points[2]) / tolerance) +
           sqrt(mdsi_segment_distance(points[3], points[2], points[4]) / tolerance);
}

/* Pieces that need only a few count for nothing, since a span may pass over several. */
static double piece_forecast(const mdsi_bezier *piece, bool arcs, double tolerance) {
    if (spans_needed(piece, 0, 1, false, tolerance) < 8) {
        return 0;
    }
    const int parts = 2 * piece->degree;
    double spans = 0;
    for (int i = 0; i < parts; i++) {
        spans += spans_needed(piece, (double)i / parts, 1.0 / parts, arcs, tolerance);
    }
    return (arcs ? 2 : 1) * mdsi_max(0, 0.97 * spans - 2);
}

/* Roughly how many control points lowering will make, erring low. Polynomials never multiply fast
 * enough to matter. */
static double forecast(const mds_curve *curve, const mdsi_goal *goal) {
    const bool arcs = !mdsi_goal_wants_lines(goal);
    if (curve->space.max_degree == 1 || (arcs && goal->form != MDS_FORM_ARCS) ||
        !(goal->tolerance > 0)) {
        return 0;
    }
    const double resolution = mdsi_curve_resolution(curve);
    double points = 0;
    for (size_t i = 0; i < curve->space.piece_count; i++) {
        mdsi_bezier piece;
        mdsi_curve_piece(curve, i, &piece);
        if (!mdsi_goal_holds_piece(goal, &piece, resolution)) {
            points += piece_forecast(&piece, arcs, goal->tolerance);
        }
    }
    return points;
}

mds_status mdsi_lower_afford(mds_curve *const *curves, size_t count, const mdsi_goal *goal,
                             mds_error *error) {
    double points = 0;
    for (size_t i = 0; i < count; i++) {
        points += forecast(curves[i], goal);
        if (points > (double)goal->max_points) {
            return mdsi_fail(error, MDS_ERROR_LIMIT,
                             "the tolerance is too fine: it takes more control points than "
                             "the limit of %zu, which --max-points raises",
                             goal->max_points);
        }
    }
    return MDS_OK;
}
