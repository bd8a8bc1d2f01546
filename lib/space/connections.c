/* A join is raised one order at a time, as in lib/space/joining.c, but each cut comes from the
 * jumps of the transition functions, which can cancel. So the work is done in wide numbers, and
 * twice with different rounding, and a cut counts only if the two agree. */
#include "lib/space/connections.h"

#include "lib/base/error.h"
#include "lib/bezier/bezier.h"
#include <stdlib.h>
#include <string.h>

#define AGREEMENT 1e-14

/* The transition functions that are not constant on the last piece, a row each. A row holds the
 * function's jumps of orders 1 to `jumps` at the piece's start, then its derivatives of orders 1 to
 * `ends` at the piece's end. All are multiplied by `unit`, which only changes the rounding. */
typedef struct lane {
    mdsi_wide unit;
    int count;
    int jumps;
    int ends;
    mdsi_wide *rows;
    mdsi_wide *spare;
} lane;

mds_status mdsi_check_connection(const double *matrix, int order, size_t break_index, double at,
                                 mds_error *error) {
    for (int row = 0; row <= order; row++) {
        for (int column = 0; column <= order; column++) {
            const double entry = matrix[row * (order + 1) + column];
            const char *rule = NULL;
            if (!(fabs(entry) <= MDSI_HUGE)) {
                rule = "its entries must be finite, and at most 1e100";
            } else if (column == 0 && entry != (row == 0 ? 1 : 0)) {
                rule = "its first column must be 1, 0, ..., 0";
            } else if (column > row && entry != 0) {
                rule = "it must be lower triangular";
            } else if (column == row && entry <= 0) {
                rule = "its diagonal must be positive";
            }
            if (rule) {
                return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                                 "the connection matrix of break-point %zu (at %.15g) has %g in "
                                 "row %d, column %d; %s",
                                 break_index, at, entry, row + 1, column + 1, rule);
            }
        }
    }
    return MDS_OK;
}

static bool is_geometric(const mds_space *space, ptrdiff_t join) {
    const size_t index = mdsi_wrap(join, space->piece_count);
    return mdsi_space_parametric_continuity(space, index) < space->continuities[index];
}

bool mdsi_space_is_geometric(const mds_space *space) {
    for (size_t join = 0; space->connections && join < space->piece_count; join++) {
        if (is_geometric(space, (ptrdiff_t)join)) {
            return true;
        }
    }
    return false;
}

void mdsi_join_factors(const mds_space *space, ptrdiff_t join, int r, mdsi_wide *factors) {
    const double *matrix =
        space->connections ? space->connections[mdsi_wrap(join, space->piece_count)] : NULL;
    const int size = mdsi_window_continuity(space, join) + 1;
    const mdsi_wide left = mdsi_wide_of(mdsi_window_width(space, join - 1));
    const mdsi_wide ratio = mdsi_wide_div(mdsi_wide_of(mdsi_window_width(space, join)), left);
    mdsi_wide scale = mdsi_wide_of(1);
    for (int l = 1; l <= r; l++) {
        scale = mdsi_wide_mul(scale, ratio);
    }
    for (int l = r; l >= 1; l--) {
        const double entry = matrix ? matrix[r * size + l] : (l == r ? 1 : 0);
        factors[l] = entry == 0 ? mdsi_wide_of(0) : mdsi_wide_scale(scale, entry);
        scale = mdsi_wide_mul(scale, left);
    }
}

static mdsi_wide *row_of(const lane *state, int index) {
    return state->rows + (ptrdiff_t)index * (state->jumps + state->ends);
}

/* Fills the rows from `first` on with the sums of a piece's Bernstein polynomials from z = 1 on,
 * 2 on, and so on. At 0, sum z has the derivative d!/(d-r)! (-1)^(r-z) C(r-1, z-1) of order r. */
static void add_bernstein(lane *state, int first, int degree) {
    mdsi_wide falling = state->unit;
    for (int r = 1; r <= state->jumps || r <= state->ends; r++) {
        falling = mdsi_wide_scale(falling, degree - r + 1);
        double binomial = r % 2 ? 1 : -1;
        for (int z = 1; z <= r; z++) {
            if (r <= state->jumps) {
                row_of(state, first + z - 1)[r - 1] = mdsi_wide_scale(falling, binomial);
            }
            if (r <= state->ends) {
                row_of(state, first + degree - z)[state->jumps + r - 1] =
                    mdsi_wide_scale(falling, r % 2 ? binomial : -binomial);
            }
            binomial = -binomial * (r - z) / z;
        }
    }
}

/* Appends the piece that starts at `join`, C0, ready to be raised to `continuity`. */
static void add_piece(lane *state, const mds_space *space, ptrdiff_t join, int continuity) {
    const lane old = *state;
    const int degree = mdsi_window_degree(space, join);
    *state = (lane){old.unit,   continuity + degree,
                    continuity, mdsi_window_continuity(space, join + 1),
                    old.spare,  old.rows};
    memset(state->rows, 0, (size_t)(row_of(state, state->count) - state->rows) * sizeof(mdsi_wide));
    for (int r = 1; r <= continuity; r++) {
        mdsi_wide factors[MDSI_MAX_ORDER];
        mdsi_join_factors(space, join, r, factors);
        for (int i = continuity - r; i < continuity; i++) {
            const mdsi_wide *ends = row_of(&old, old.count - continuity + i) + old.jumps;
            mdsi_wide *jump = row_of(state, i) + r - 1;
            for (int l = 1; l <= r; l++) {
                if (factors[l].high != 0) {
                    *jump = mdsi_wide_sub(*jump, mdsi_wide_mul(factors[l], ends[l - 1]));
                }
            }
        }
    }
    add_bernstein(state, continuity, degree);
}

/* Replaces order + 1 functions by the `order` blends of neighbours that have no jump of that order,
 * and writes their a, then their b. */
static void raise_join(lane *state, int order, double *cut) {
    const int width = state->jumps + state->ends;
    for (int z = 0; z < order; z++) {
        mdsi_wide *left = row_of(state, state->jumps - order + z);
        const mdsi_wide *right = left + width;
        const mdsi_wide gap = mdsi_wide_sub(right[order - 1], left[order - 1]);
        const mdsi_wide a = mdsi_wide_div(right[order - 1], gap);
        const mdsi_wide minus_b = mdsi_wide_div(left[order - 1], gap);
        cut[z] = a.high;
        cut[order + z] = -minus_b.high;
        for (int i = order; i < width; i++) {
            left[i] = mdsi_wide_sub(mdsi_wide_mul(a, left[i]), mdsi_wide_mul(minus_b, right[i]));
        }
    }
    state->count--;
    memmove(row_of(state, state->jumps), row_of(state, state->jumps + 1),
            (size_t)((state->count - state->jumps) * width) * sizeof(mdsi_wide));
}

/* A cut that is not convex gives basis functions that are negative, or out of their order. `blame`
 * is the last join with a matrix. */
static mds_status judge(const mds_space *space, ptrdiff_t blame, int order, const double *cut,
                        const double *twin, mds_error *error) {
    const size_t index = mdsi_wrap(blame, space->piece_count);
    for (int i = 0; i < 2 * order; i++) {
        const double miss = fabs(cut[i] - twin[i]);
        const bool singular = !(fabs(cut[i]) < 1 / AGREEMENT && fabs(twin[i]) < 1 / AGREEMENT);
        if (singular || (cut[i] <= 0 && miss <= 1e-6 * fabs(cut[i])) || cut[i] == 0) {
            return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                             "the connection matrix of break-point %zu (at %.15g) gives no "
                             "B-spline basis: %s; bring it nearer to the identity",
                             index, space->breaks[index],
                             singular ? "the system is singular"
                                      : "it makes coefficients negative or zero");
        }
        if (!(cut[i] > 0 && miss <= AGREEMENT)) {
            return mdsi_fail(error, MDS_ERROR_LIMIT,
                             "the basis around the connection matrix of break-point %zu (at %.15g) "
                             "is too ill-conditioned; use more even widths or a lower continuity",
                             index, space->breaks[index]);
        }
    }
    return MDS_OK;
}

/* Takes both lanes over a join. */
static mds_status cross(lane lanes[2], const mds_space *space, ptrdiff_t join, ptrdiff_t blame,
                        double *cuts, mds_error *error) {
    const int continuity = mdsi_window_continuity(space, join);
    add_piece(&lanes[0], space, join, continuity);
    add_piece(&lanes[1], space, join, continuity);
    for (int order = 1; order <= continuity; order++) {
        double cut[2][2 * MDS_MAX_DEGREE];
        raise_join(&lanes[0], order, cut[0]);
        raise_join(&lanes[1], order, cut[1]);
        if (cuts) {
            MDSI_CHECK(judge(space, blame, order, cut[0], cut[1], error));
            memcpy(cuts + (ptrdiff_t)order * (order - 1), cut[0], 2 * (size_t)order * sizeof *cuts);
        }
    }
    return MDS_OK;
}

/* A join's cuts depend on the functions of the piece before it, so on the joins that they cross. */
static mds_status replace_cuts(lane lanes[2], const mds_space *space, mdsi_window window,
                               double *cuts, mds_error *error) {
    ptrdiff_t blame = window.low;
    ptrdiff_t next = window.low; /* the first piece that the lanes lack */
    for (ptrdiff_t join = window.low + 1; join < window.high; join++) {
        const int continuity = mdsi_window_continuity(space, join);
        const ptrdiff_t reach = mdsi_window_around(space, join - 1, join).low;
        const ptrdiff_t start = reach > window.low ? reach : window.low;
        blame = is_geometric(space, join) ? join : blame;
        if (continuity > 0 && blame > start) {
            if (next <= start) {
                add_piece(&lanes[0], space, start, 0);
                add_piece(&lanes[1], space, start, 0);
                next = start + 1;
            }
            for (; next <= join; next++) {
                MDSI_CHECK(cross(lanes, space, next, blame, next == join ? cuts : NULL, error));
            }
        }
        cuts += (ptrdiff_t)continuity * (continuity + 1);
    }
    return MDS_OK;
}

mds_status mdsi_geometric_cuts(const mds_space *space, mdsi_window window, double *cuts,
                               mds_error *error) {
    const size_t table = 4 * (size_t)space->max_degree * (size_t)space->max_degree;
    mdsi_wide *memory = calloc(4 * table, sizeof *memory);
    if (!memory) {
        return mdsi_no_memory(error);
    }
    const mdsi_wide other = mdsi_wide_div(mdsi_wide_of(101), mdsi_wide_of(103));
    lane lanes[2] = {{.unit = {1, 0}, .rows = memory, .spare = memory + table},
                     {.unit = other, .rows = memory + 2 * table, .spare = memory + 3 * table}};
    const mds_status status = replace_cuts(lanes, space, window, cuts, error);
    free(memory);
    return status;
}
