/* The derivative of t is 1, the sum of the derivative space's basis. So neighbouring Greville
 * abscissae differ by the integral of one of its functions, which the joiner keeps. */
#include "lib/base/error.h"
#include "lib/space/connections.h"
#include "lib/space/extraction.h"
#include "lib/space/joining.h"
#include <mdspline/basis.h>

/* legs[i] lies between abscissae i and i + 1. The last join to reach a leg leaves its value. */
static void find_legs(const mds_space *space, double *legs) {
    const mdsi_window window = mdsi_window_around(space, 0, (ptrdiff_t)space->piece_count);
    mdsi_joiner joiner;
    mdsi_cut cut;
    for (ptrdiff_t piece = window.low; piece < window.high; piece++) {
        const int degree = mdsi_window_degree(space, piece);
        if (piece == window.low) {
            mdsi_joiner_start(&joiner, degree, mdsi_window_width(space, piece));
        } else {
            mdsi_joiner_add(&joiner, degree, mdsi_window_width(space, piece));
            while (joiner.continuity < mdsi_window_continuity(space, piece)) {
                mdsi_joiner_raise(&joiner, &cut);
            }
        }
        const ptrdiff_t first = mdsi_window_first(space, piece > window.low ? piece - 1 : piece);
        for (ptrdiff_t i = first; i < mdsi_window_first(space, piece) + degree; i++) {
            if (i >= 0 && (size_t)i < space->dimension) {
                legs[i] = joiner.integrals[1][i - first];
            }
        }
    }
}

/* The abscissa of function 0, which makes the spline's value at the first break-point right. */
static mds_status find_anchor(const mds_space *space, const double *legs, double *anchor,
                              mds_error *error) {
    double matrix[MDSI_MAX_ORDER * MDSI_MAX_ORDER];
    MDSI_CHECK(mdsi_extraction_matrix(space, 0, matrix, error));
    double offset = 0;
    *anchor = space->breaks[0];
    for (size_t i = 1; i <= (size_t)space->continuities[0]; i++) {
        offset += legs[(i - 1) % space->dimension];
        *anchor -= offset * matrix[i * ((size_t)space->degrees[0] + 1)];
    }
    return MDS_OK;
}

mds_status mds_space_greville(const mds_space *space, double *abscissae, mds_error *error) {
    if (mdsi_space_is_geometric(space)) {
        return mdsi_fail(error, MDS_ERROR_UNSUPPORTED,
                         "a space with connection matrices has no Greville abscissae");
    }
    abscissae[space->dimension - 1] = 0;
    find_legs(space, abscissae);
    mdsi_wide sum = {0, 0};
    MDSI_CHECK(find_anchor(space, abscissae, &sum.high, error));
    size_t join = 0;
    for (size_t i = 0; i < space->dimension; i++) {
        for (; join <= space->piece_count && space->firsts[join] == i; join++) {
            sum = space->continuities[join] == 0 ? mdsi_wide_of(space->breaks[join]) : sum;
        }
        const double leg = abscissae[i];
        abscissae[i] = sum.high;
        sum = mdsi_wide_add(sum, mdsi_wide_of(leg));
    }
    return MDS_OK;
}
