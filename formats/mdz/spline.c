/* Any curve, as its space, control points, weights and connection matrices. */
#include "formats/mdz/codec.h"

#include "lib/base/memory.h"

enum { CLOSED, PERIODIC, WEIGHTED, CONNECTED };

/* When reading, `given` is NULL. Either way the curve ends up in codec->arrays. */
typedef struct spline {
    mdsi_mdz_codec *codec;
    const mds_curve *given;
    mdsi_layout layout;
    int dimension;
    bool properties[4];
    size_t count; /* of control points */
} spline;

static int small(int value, int most) {
    return mdsi_mdz_clamp(value, 0, most);
}

/* An outline that was met before is known by its count of pieces. */
static int row_of_place(const spline *state, size_t place) {
    return MDZ_HASHED + mdsi_mdz_hash(state->layout.piece_count, place) / 8 * 8;
}

static int code_degree(spline *state, size_t piece) {
    const int *degrees = state->codec->arrays.degrees;
    const int last = piece > 0 ? small(degrees[piece - 1], 3) : 0;
    const int before = piece > 1 ? small(degrees[piece - 2], 3) : 0;
    const int rows[2] = {MDZ_DEGREE + (last * 4 + before) * 4, row_of_place(state, piece)};
    return 1 + mdsi_mdz_choice(&state->codec->coder, rows, 2, 4, MDS_MAX_DEGREE - 1,
                               state->given ? state->given->space.degrees[piece] - 1 : 0);
}

/* The seam is coded last, as break-point piece_count. */
static int code_continuity(spline *state, size_t join) {
    const mdsi_mdz_arrays *arrays = &state->codec->arrays;
    const int left = arrays->degrees[join - 1];
    const int right = arrays->degrees[join < state->layout.piece_count ? join : 0];
    const int most = left == right ? left - 1 : (left < right ? left : right);
    const int last = join > 1 ? 1 + small(arrays->continuities[join - 2], 2) : 0;
    const int rows[2] = {MDZ_CONTINUITY +
                             ((small(left - 1, 3) * 4 + small(right - 1, 3)) * 4 + last) * 4,
                         row_of_place(state, join) + 4};
    return mdsi_mdz_choice(&state->codec->coder, rows, 2, 4, most,
                           state->given ? state->given->space.continuities[join] : 0);
}

/* The arrays grow as the pieces arrive, so a false count costs nothing. */
static mds_status code_pieces(spline *state) {
    mdsi_mdz_codec *codec = state->codec;
    mdsi_mdz_arrays *arrays = &codec->arrays;
    const uint64_t more = mdsi_mdz_code_count(
        &codec->coder, MDZ_PIECES, state->given ? state->given->space.piece_count - 1 : 0);
    codec->coder.damaged = codec->coder.damaged || more >= codec->bulk_left / MDZ_POINT_BULK;
    MDSI_CHECK(mdsi_mdz_charge(codec, 0, MDZ_POINT_BULK));
    const size_t pieces = state->layout.piece_count = (size_t)more + 1;
    size_t count = !state->layout.periodic;
    for (size_t piece = 0; piece < pieces; piece++) {
        if (!MDSI_RESERVE(arrays->degrees, arrays->capacities[0], piece + 1) ||
            !MDSI_RESERVE(arrays->continuities, arrays->capacities[1], piece + 1)) {
            return mdsi_no_memory(codec->error);
        }
        arrays->degrees[piece] = code_degree(state, piece);
        MDSI_CHECK(mdsi_mdz_charge(codec, 0, (uint64_t)arrays->degrees[piece] * MDZ_POINT_BULK));
        count += (size_t)arrays->degrees[piece];
        if (piece > 0) {
            arrays->continuities[piece - 1] = code_continuity(state, piece);
            count -= (size_t)arrays->continuities[piece - 1];
        }
    }
    state->layout.seam_continuity = state->layout.periodic ? code_continuity(state, pieces) : 0;
    state->count = count - (size_t)state->layout.seam_continuity;
    state->layout.degrees = arrays->degrees;
    state->layout.continuities = arrays->continuities;
    codec->coder.damaged = codec->coder.damaged || state->count == 0;
    return mdsi_mdz_charge(codec, state->count, 0);
}

static bool has_unit_widths(const mds_space *space) {
    size_t i = 0;
    while (i <= space->piece_count && mdsi_mdz_same(space->breaks[i], (double)i)) {
        i++;
    }
    return i > space->piece_count;
}

/* A width is a number of its own, or a ratio to the last one, as exact compaction makes it. */
static double code_break(spline *state, size_t index, double value) {
    mdsi_mdz_codec *codec = state->codec;
    const double *breaks = codec->arrays.breaks;
    const mdsi_mdz_real width = {MDZ_REAL_WIDTH, breaks[index - 1], 1, 1};
    if (index == 1) {
        return mdsi_mdz_code_real(&codec->coder, &codec->reals, &width, value);
    }
    const mdsi_mdz_real ratio = {MDZ_REAL_RATIO, breaks[index - 1],
                                 breaks[index - 1] - breaks[index - 2], 1};
    const int continuity = state->layout.continuities[index - 2];
    bool is_ratio = false;
    if (state->given) {
        const int cost = mdsi_mdz_real_cost(&codec->reals, &width, value);
        is_ratio = cost > 4 && mdsi_mdz_real_cost(&codec->reals, &ratio, value) <
                                   cost + (continuity == 1 ? 6 : 0);
    }
    is_ratio = mdsi_mdz_code_flag(&codec->coder, MDZ_IS_RATIO, small(continuity, 2), is_ratio);
    return mdsi_mdz_code_real(&codec->coder, &codec->reals, is_ratio ? &ratio : &width, value);
}

static mds_status code_breaks(spline *state) {
    mdsi_mdz_codec *codec = state->codec;
    const size_t pieces = state->layout.piece_count;
    if (!MDSI_RESERVE(codec->arrays.breaks, codec->arrays.capacities[2], pieces + 1)) {
        return mdsi_no_memory(codec->error);
    }
    double *breaks = codec->arrays.breaks;
    const double *given = state->given ? state->given->space.breaks : NULL;
    const bool unit = mdsi_mdz_code_flag(&codec->coder, MDZ_LAYOUT, MDZ_UNIT_WIDTHS,
                                         given && has_unit_widths(&state->given->space));
    breaks[0] = unit ? 0
                     : mdsi_mdz_code_plain(&codec->coder, &codec->reals, MDZ_REAL_OTHER, 0,
                                           given ? given[0] : 0);
    for (size_t i = 1; i <= pieces && !codec->coder.damaged; i++) {
        breaks[i] = unit ? (double)i : code_break(state, i, given ? given[i] : 0);
        codec->coder.damaged = codec->coder.damaged || !(breaks[i] > breaks[i - 1]);
    }
    state->layout.breaks = breaks;
    return mdsi_mdz_check(codec);
}

static double distance_between(const spline *state, size_t a, size_t b) {
    const size_t stride = (size_t)state->dimension;
    const double *points = state->codec->arrays.points;
    double square = 0;
    for (size_t axis = 0; axis < stride; axis++) {
        const double difference = points[a * stride + axis] - points[b * stride + axis];
        square += difference * difference;
    }
    return __builtin_sqrt(square);
}

/* In the middle of a quadratic piece, the weight that makes it a circular arc; after that, the one
 * at its start; elsewhere, the last one. */
static mds_status code_weights(spline *state) {
    mdsi_mdz_codec *codec = state->codec;
    if (!MDSI_RESERVE(codec->arrays.weights, codec->arrays.capacities[3], state->count)) {
        return mdsi_no_memory(codec->error);
    }
    double *weights = codec->arrays.weights;
    const mdsi_layout *layout = &state->layout;
    size_t piece = 0;
    size_t first = 0; /* the first control point of that piece */
    for (size_t i = 0; i < state->count && !codec->coder.damaged; i++) {
        while (piece + 1 < layout->piece_count && i > first + (size_t)layout->degrees[piece]) {
            first += (size_t)(layout->degrees[piece] - layout->continuities[piece]);
            piece++;
        }
        mdsi_mdz_phrase(codec, MDZ_PART_PHRASE);
        const bool conic = layout->degrees[piece] == 2;
        double guess = i == 0 ? 1 : weights[conic && i == first + 2 ? first : i - 1];
        if (conic && i == first + 1 && i + 1 < state->count) {
            guess *=
                distance_between(state, first, i + 1) / (2 * distance_between(state, first, i));
        }
        weights[i] = mdsi_mdz_code_plain(&codec->coder, &codec->reals, MDZ_REAL_WEIGHT, guess,
                                         state->given ? state->given->weights[i] : 0);
    }
    return mdsi_mdz_check(codec);
}

static size_t order_at(const mdsi_layout *layout, size_t join) {
    return 1 + (size_t)(join ? layout->continuities[join - 1] : layout->seam_continuity);
}

static mds_status code_matrix(spline *state, size_t join, size_t first) {
    mdsi_mdz_codec *codec = state->codec;
    const size_t order = order_at(&state->layout, join);
    MDSI_CHECK(mdsi_mdz_charge(codec, 0, order * order * MDZ_ENTRY_BULK));
    if (!MDSI_RESERVE(codec->arrays.entries, codec->arrays.capacities[4], first + order * order)) {
        return mdsi_no_memory(codec->error);
    }
    for (size_t i = 0; i < order * order; i++) {
        codec->arrays.entries[first + i] =
            mdsi_mdz_code_plain(&codec->coder, &codec->reals, MDZ_REAL_OTHER, i % (order + 1) == 0,
                                state->given ? state->given->space.connections[join][i] : 0);
    }
    return MDS_OK;
}

static mds_status code_connections(spline *state) {
    static const double present = 0;
    mdsi_mdz_arrays *arrays = &state->codec->arrays;
    const size_t pieces = state->layout.piece_count;
    if (!MDSI_RESERVE(arrays->connections, arrays->capacities[5], pieces + 1)) {
        return mdsi_no_memory(state->codec->error);
    }
    arrays->connections[0] = arrays->connections[pieces] = NULL;
    size_t used = 0;
    for (size_t join = !state->layout.periodic; join < pieces; join++) {
        const bool has = mdsi_mdz_code_flag(&state->codec->coder, MDZ_LAYOUT, MDZ_HAS_MATRIX,
                                            state->given && state->given->space.connections[join]);
        arrays->connections[join] = has ? &present : NULL;
        if (has) {
            MDSI_CHECK(code_matrix(state, join, used));
            used += order_at(&state->layout, join) * order_at(&state->layout, join);
        }
    }
    /* Only now do the entries stay where they are. */
    used = 0;
    for (size_t join = 0; join < pieces; join++) {
        if (arrays->connections[join]) {
            arrays->connections[join] = arrays->entries + used;
            used += order_at(&state->layout, join) * order_at(&state->layout, join);
        }
    }
    state->layout.connections = arrays->connections;
    return mdsi_mdz_check(state->codec);
}

static void code_properties(spline *state) {
    mdsi_mdz_coder *coder = &state->codec->coder;
    const mds_curve *given = state->given;
    const bool properties[4] = {given && given->closed, given && given->space.periodic,
                                given && given->weights, given && given->space.connections};
    const int row = MDZ_KEYWORD + MDZ_DIMENSION * 8;
    state->dimension = 1 + mdsi_mdz_choice(coder, &row, 1, 8, 2, given ? given->dimension - 1 : 0);
    for (int i = 0; i < 4; i++) {
        state->properties[i] = (i != PERIODIC || state->properties[CLOSED]) &&
                               mdsi_mdz_code_flag(coder, MDZ_PROPERTY, i, properties[i]);
    }
    state->layout.periodic = state->properties[PERIODIC];
}

mds_status mdsi_mdz_code_spline(mdsi_mdz_codec *codec, const mds_curve *given) {
    spline state = {.codec = codec, .given = given};
    mdsi_mdz_phrase(codec, MDZ_PART_PHRASE);
    code_properties(&state);
    const bool closed = codec->was_closed = state.properties[CLOSED];
    MDSI_CHECK(code_pieces(&state));
    MDSI_CHECK(code_breaks(&state));
    MDSI_CHECK(mdsi_mdz_code_points(codec, &state.layout, state.count, state.dimension, closed,
                                    given ? given->points : NULL));
    if (state.properties[WEIGHTED]) {
        MDSI_CHECK(code_weights(&state));
    }
    if (state.properties[CONNECTED]) {
        MDSI_CHECK(code_connections(&state));
    }
    if (given) {
        return MDS_OK;
    }
    mds_curve *curve = NULL;
    const mds_status status = mdsi_curve_make(
        &state.layout, state.dimension, codec->arrays.points,
        state.properties[WEIGHTED] ? codec->arrays.weights : NULL, closed, &curve, codec->error);
    MDSI_CHECK(mdsi_locate(codec->error, status, 0, NULL));
    return mdsi_reader_add_curve(codec->reader, curve, 0);
}
