/* The spaces that insertion, elevation and their inverses lead to, and the inverses' bounds. */
#include "lib/base/error.h"
#include "lib/refine/nesting.h"
#include "lib/space/draft.h"
#include <mdspline/refine.h>
#include <stdlib.h>

typedef double matrix_buffer[MDSI_MAX_ORDER * MDSI_MAX_ORDER];

/* The space with one piece replaced by `count` others. */
static mds_status splice(const mds_space *space, size_t index, const mdsi_draft_piece *pieces,
                         size_t count, mds_space **result, mds_error *error) {
    mdsi_draft draft = {.start = space->breaks[0], .periodic = space->periodic};
    mdsi_draft_copy(&draft, space, 0, (ptrdiff_t)index, 0);
    for (size_t i = 0; i < count; i++) {
        mdsi_draft_add(&draft, pieces[i]);
    }
    mdsi_draft_copy(&draft, space, (ptrdiff_t)index + 1, (ptrdiff_t)space->piece_count, 0);
    return mdsi_draft_finish(&draft, result, error);
}

/* Sets the continuity at a piece's end. Its matrix is cut short, or goes on as the identity. */
static void set_continuity(mdsi_draft_piece *piece, int continuity, matrix_buffer buffer) {
    const int old = piece->continuity;
    piece->continuity = continuity;
    for (int row = 0; piece->connection && row <= continuity; row++) {
        for (int column = 0; column <= continuity; column++) {
            buffer[row * (continuity + 1) + column] =
                row <= old && column <= old ? piece->connection[row * (old + 1) + column]
                                            : (row == column ? 1 : 0);
        }
    }
    piece->connection = piece->connection ? buffer : NULL;
}

/* Moves a curve into the space that `splice` makes. `piece` and `order` are as in mdsi_nesting. */
static mds_status refine(const mds_curve *curve, size_t index, const mdsi_draft_piece *pieces,
                         size_t count, size_t piece, int order, mds_curve **result,
                         mds_error *error) {
    mds_space *fine = NULL;
    MDSI_CHECK(splice(&curve->space, index, pieces, count, &fine, error));
    const mdsi_nesting nesting = {&curve->space, fine, piece, order};
    const mds_status status = mdsi_nesting_refine(&nesting, curve, result, error);
    mds_space_free(fine);
    return status;
}

mds_status mds_curve_insert_knot(const mds_curve *curve, double t, mds_curve **result,
                                 mds_error *error) {
    *result = NULL;
    const mds_space *space = &curve->space;
    const double first = space->breaks[0];
    const double last = space->breaks[space->piece_count];
    if (!(t >= first && t <= last) || (!space->periodic && (t == first || t == last))) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "a knot at %.15g is not inside the curve's domain, %.15g to %.15g", t,
                         first, last);
    }
    size_t index = 0;
    double u = 0;
    MDSI_CHECK(mdsi_space_locate(space, t, true, &index, &u, error));
    mdsi_draft_piece piece = mdsi_window_piece(space, (ptrdiff_t)index);
    if (t != first && t != piece.end) {
        const mdsi_draft_piece halves[2] = {{t, piece.degree, piece.degree - 1, NULL}, piece};
        return refine(curve, index, halves, 2, index, piece.degree, result, error);
    }
    const int order = piece.continuity;
    if (order == 0) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "the join at %.15g is already C0; another knot would break the curve", t);
    }
    matrix_buffer buffer;
    set_continuity(&piece, order - 1, buffer);
    return refine(curve, index, &piece, 1, index + 1, order, result, error);
}

static mds_status check_piece(const mds_space *space, size_t piece, mds_error *error) {
    if (piece >= space->piece_count) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "there is no piece %zu; the last is %zu", piece,
                         space->piece_count - 1);
    }
    return MDS_OK;
}

mds_status mds_curve_elevate(const mds_curve *curve, size_t piece, mds_curve **result,
                             mds_error *error) {
    *result = NULL;
    MDSI_CHECK(check_piece(&curve->space, piece, error));
    mdsi_draft_piece raised = mdsi_window_piece(&curve->space, (ptrdiff_t)piece);
    raised.degree++;
    return refine(curve, piece, &raised, 1, piece, raised.degree - 1, result, error);
}

/* For two pieces of one degree. Weights that are off by a fraction e move a piece by at most
 * e / (1 - e) of its size, and never out of its hull. */
static double piece_distance(const mdsi_bezier *a, const mdsi_bezier *b) {
    double distance = 0;
    double low = INFINITY;
    double high = 0;
    mdsi_box hull = MDSI_EMPTY_BOX;
    for (int i = 0; i <= a->degree; i++) {
        distance = mdsi_max(distance, mdsi_distance(a->points[i], b->points[i]));
        low = mdsi_min(low, a->weights[i] / b->weights[i]);
        high = mdsi_max(high, a->weights[i] / b->weights[i]);
        mdsi_box_add(&hull, a->points[i]);
    }
    return distance + mdsi_min((high - low) / (2 * low), 1) * mdsi_box_diagonal(&hull) +
           mdsi_box_noise(&hull);
}

/* Compares the Bézier forms, so the bound does not rest on the cut that it judges. */
static double distance_bound(const mds_curve *fine, const mds_curve *coarse) {
    const double *breaks = fine->space.breaks;
    double bound = 0;
    size_t holder = 0;
    for (size_t index = 0; index < fine->space.piece_count; index++) {
        while (coarse->space.breaks[holder + 1] <= breaks[index]) {
            holder++;
        }
        const double start = coarse->space.breaks[holder];
        const double width = mdsi_space_width(&coarse->space, holder);
        mdsi_bezier piece;
        mdsi_bezier part;
        mdsi_curve_piece(fine, index, &piece);
        mdsi_curve_piece(coarse, holder, &part);
        mdsi_bezier_part(&part, (breaks[index] - start) / width,
                         (breaks[index + 1] - start) / width, &part);
        mdsi_bezier_elevate(&part, piece.degree);
        bound = mdsi_max(bound, piece_distance(&piece, &part));
    }
    return bound;
}

static bool is_identity(const double *matrix, int continuity) {
    for (int i = 0; matrix && i < (continuity + 1) * (continuity + 1); i++) {
        if (matrix[i] != (i % (continuity + 2) == 0 ? 1 : 0)) {
            return false;
        }
    }
    return true;
}

/* The space with one piece replaced, less any break-point whose sides become one polynomial.
 * `*holder` is the piece that then holds the replaced one. */
static mds_status coarse_space(const mds_space *space, size_t index, mdsi_draft_piece replacement,
                               mds_space **result, size_t *holder, mds_error *error) {
    const size_t count = space->piece_count;
    mdsi_draft draft = {.start = space->breaks[0], .periodic = space->periodic};
    size_t stuck = SIZE_MAX;
    for (size_t i = 0; i < count; i++) {
        const mdsi_draft_piece piece =
            i == index ? replacement : mdsi_window_piece(space, (ptrdiff_t)i);
        const size_t next = (i + 1) % count;
        *holder = i == index ? draft.count : *holder;
        if (piece.continuity != piece.degree ||
            piece.degree != (next == index ? replacement.degree : space->degrees[next])) {
            mdsi_draft_add(&draft, piece);
        } else if (next == 0 || !is_identity(piece.connection, piece.continuity)) {
            stuck = next;
        }
    }
    if (stuck != SIZE_MAX) {
        free(draft.pieces);
        return mdsi_fail(
            error, MDS_ERROR_UNSUPPORTED, "break-point %zu (at %.15g) would have to go, but %s",
            stuck, space->breaks[stuck], stuck ? "it has a connection matrix" : "it is the seam");
    }
    return mdsi_draft_finish(&draft, result, error);
}

/* `order` is the new continuity at the replaced piece's end, or 0 if its degree is what changes. */
static mds_status coarsen(const mds_curve *curve, size_t index, mdsi_draft_piece replacement,
                          int order, double tolerance, mds_curve **result, double *bound,
                          mds_error *error) {
    if (!(tolerance >= 0)) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "the tolerance cannot be %g", tolerance);
    }
    mds_space *coarse = NULL;
    size_t holder = 0;
    MDSI_CHECK(coarse_space(&curve->space, index, replacement, &coarse, &holder, error));
    const bool at_join = order > 0 && coarse->piece_count == curve->space.piece_count;
    const mdsi_nesting nesting = {coarse, &curve->space, at_join ? holder + 1 : holder,
                                  at_join ? order : replacement.degree};
    const mds_status status = mdsi_nesting_coarsen(&nesting, curve, result, error);
    mds_space_free(coarse);
    MDSI_CHECK(status);
    const double distance = *result ? distance_bound(curve, *result) : (double)INFINITY;
    if (bound) {
        *bound = distance;
    }
    if (!*result) {
        return mdsi_fail(error, MDS_ERROR_LIMIT,
                         "the curve would need a weight that is not positive");
    }
    if (distance > tolerance) {
        mds_curve_free(*result);
        *result = NULL;
        return mdsi_fail(error, MDS_ERROR_LIMIT,
                         "the curve would move by up to %.3g; the tolerance is %.3g", distance,
                         tolerance);
    }
    return MDS_OK;
}

mds_status mds_curve_remove_knot(const mds_curve *curve, size_t break_index,
                                 const double *connection, double tolerance, mds_curve **result,
                                 double *bound, mds_error *error) {
    *result = NULL;
    const mds_space *space = &curve->space;
    if (break_index >= space->piece_count || (break_index == 0 && !space->periodic)) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "break-point %zu is not a join", break_index);
    }
    const size_t index = (break_index ? break_index : space->piece_count) - 1;
    mdsi_draft_piece piece = mdsi_window_piece(space, (ptrdiff_t)index);
    const int order = piece.continuity + 1;
    if (order > piece.degree || order > space->degrees[break_index]) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "break-point %zu (at %.15g) has no knot to remove: C%d is the most "
                         "between degrees %d and %d",
                         break_index, space->breaks[break_index], piece.continuity, piece.degree,
                         space->degrees[break_index]);
    }
    matrix_buffer buffer = {0};
    set_continuity(&piece, order, buffer);
    for (int i = 0; connection && i < order * (order + 1); i++) {
        if (connection[i] != (piece.connection ? buffer[i] : (i % (order + 2) == 0 ? 1 : 0))) {
            return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                             "the new connection matrix must add one row to the present one");
        }
    }
    piece.connection = connection ? connection : piece.connection;
    return coarsen(curve, index, piece, order, tolerance, result, bound, error);
}

mds_status mds_curve_reduce(const mds_curve *curve, size_t piece, double tolerance,
                            mds_curve **result, double *bound, mds_error *error) {
    *result = NULL;
    const mds_space *space = &curve->space;
    MDSI_CHECK(check_piece(space, piece, error));
    mdsi_draft_piece lowered = mdsi_window_piece(space, (ptrdiff_t)piece);
    if (--lowered.degree == 0) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "piece %zu has degree 1, the lowest", piece);
    }
    for (size_t join = piece; join <= piece + 1; join++) {
        if (space->continuities[join] > lowered.degree) {
            return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                             "piece %zu cannot have degree %d beside the C%d join at %.15g; insert "
                             "a knot there first",
                             piece, lowered.degree, space->continuities[join], space->breaks[join]);
        }
    }
    return coarsen(curve, piece, lowered, 0, tolerance, result, bound, error);
}
