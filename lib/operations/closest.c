/* The closest point. The squared distance to a piece has its minima where a polynomial, the
 * numerator of (C - point) . C', turns from negative to positive. Halving its Bernstein form never
 * adds a change of sign, so they are all found, even where every point is equally near. */
#include "lib/base/error.h"
#include "lib/curve/curve.h"
#include "lib/operations/product.h"
#include <mdspline/operations.h>

enum { MAX_DEPTH = 60, HALVINGS_PER_ROOT = 2 * MAX_DEPTH };

typedef struct search {
    const mds_curve *curve;
    mdsi_vec point;
    size_t index;
    mdsi_bezier piece;
    int budget; /* of halvings on this piece, against changes of sign that rounding makes */
    double t;
    double distance;
} search;

static void consider(search *best, mdsi_vec point, double t) {
    const double distance = mdsi_distance(point, best->point);
    if (distance < best->distance) {
        best->distance = distance;
        best->t = t;
    }
}

static bool rises(const mdsi_polynomial *slope) {
    for (int i = 0; i < slope->degree; i++) {
        if (slope->coefficients[i] < 0 && slope->coefficients[i + 1] >= 0) {
            return true;
        }
    }
    return false;
}

/* Uses up `slope`, which is the polynomial on [from, to]. */
static void find_minima(search *best, mdsi_polynomial *slope, double from, double to, int depth) {
    if (!rises(slope)) {
        return;
    }
    const double middle = (from + to) / 2;
    if (depth == MAX_DEPTH || middle == from || middle == to || --best->budget < 0) {
        const double *breaks = best->curve->space.breaks + best->index;
        consider(best, mdsi_bezier_point(&best->piece, to),
                 mdsi_min(breaks[0] + to * (breaks[1] - breaks[0]), breaks[1]));
        return;
    }
    mdsi_polynomial left = {.degree = slope->degree};
    for (int done = 0; done <= left.degree; done++) {
        left.coefficients[done] = slope->coefficients[0];
        for (int i = 0; i < left.degree - done; i++) {
            slope->coefficients[i] = (slope->coefficients[i] + slope->coefficients[i + 1]) / 2;
        }
    }
    find_minima(best, &left, from, middle, depth + 1);
    find_minima(best, slope, middle, to, depth + 1);
}

static void search_piece(search *best) {
    mdsi_polynomial slope = {0};
    for (int axis = 0; axis < best->curve->dimension; axis++) {
        mdsi_polynomial offset;
        mdsi_polynomial velocity;
        mdsi_piece_numerator(&best->piece, axis, best->point, &offset);
        mdsi_piece_velocity(&best->piece, axis, &velocity);
        slope.degree = offset.degree + velocity.degree;
        mdsi_add_product(&slope, 1, &offset, &velocity);
    }
    best->budget = HALVINGS_PER_ROOT * slope.degree;
    find_minima(best, &slope, 0, 1, 0);
}

mds_status mds_curve_closest(const mds_curve *curve, const double *point, double *t,
                             double *distance, mds_error *error) {
    for (int axis = 0; axis < curve->dimension; axis++) {
        if (!(fabs(point[axis]) <= MDSI_HUGE)) {
            return mdsi_fail(
                error, MDS_ERROR_ARGUMENT,
                "the point has the coordinate %g; the limit is a finite number up to %g",
                point[axis], MDSI_HUGE);
        }
    }
    search best = {
        .curve = curve, .point = mdsi_load(point, curve->dimension), .distance = INFINITY};
    for (size_t i = 0; i <= curve->space.piece_count; i++) {
        consider(&best, mdsi_curve_at_break(curve, i), curve->space.breaks[i]);
    }
    for (; best.index < curve->space.piece_count; best.index++) {
        mdsi_curve_piece(curve, best.index, &best.piece);
        const mdsi_box hull = mdsi_bezier_hull(&best.piece);
        if (mdsi_norm(mdsi_box_offset(&hull, best.point)) < best.distance) {
            search_piece(&best);
        }
    }
    if (t) {
        *t = best.t;
    }
    if (distance) {
        *distance = best.distance;
    }
    return MDS_OK;
}
