/* The derivative as a curve, and curvature. */
#include "lib/base/error.h"
#include "lib/base/memory.h"
#include "lib/curve/curve.h"
#include "lib/operations/product.h"
#include <mdspline/operations.h>

#include <stdlib.h>

/* The derivative's Bézier chain. */
typedef struct hodograph {
    const mds_curve *curve;
    int *degrees; /* then the continuities, by the piece that they end */
    double *points;
    double *weights; /* or NULL */
    mdsi_box hull;
    double noise; /* of rounding, in the points */
} hodograph;

static int derived_degree(const mds_curve *curve, size_t piece) {
    const int degree = curve->space.degrees[piece];
    return curve->weights ? 2 * degree : (degree > 1 ? degree - 1 : 1);
}

static void derive_piece(const mds_curve *curve, size_t index, mdsi_bezier *derived) {
    static const mdsi_polynomial one = {1, {1, 1}};
    mdsi_bezier piece;
    mdsi_curve_piece(curve, index, &piece);
    const int degree = derived_degree(curve, index);
    mdsi_polynomial square = {.degree = degree};
    if (curve->weights) {
        piece.rational = true;
        for (int i = 0; i <= piece.degree; i++) {
            piece.weights[i] = curve->bezier_weights[curve->space.offsets[index] + (size_t)i];
        }
        mdsi_polynomial weight;
        mdsi_piece_weight(&piece, &weight);
        mdsi_add_product(&square, 1, &weight, &weight);
    }
    mdsi_polynomial axes[3];
    for (int axis = 0; axis < 3; axis++) {
        mdsi_piece_velocity(&piece, axis, &axes[axis]);
        if (axes[axis].degree < degree) {
            const mdsi_polynomial low = axes[axis];
            axes[axis] = (mdsi_polynomial){.degree = degree};
            mdsi_add_product(&axes[axis], 1, &low, &one);
        }
    }
    derived->degree = degree;
    int i = 0;
    do {
        derived->weights[i] = curve->weights ? square.coefficients[i] : 1;
        derived->points[i] = mdsi_scale(
            (mdsi_vec){axes[0].coefficients[i], axes[1].coefficients[i], axes[2].coefficients[i]},
            1 / (derived->weights[i] * mdsi_space_width(&curve->space, index)));
    } while (++i <= degree);
}

static bool agree(mdsi_vec a, mdsi_vec b) {
    return mdsi_distance(a, b) <= MDSI_EXACT * mdsi_norm(a);
}

static mds_status refuse_jump(const mds_space *space, size_t join, mds_error *error) {
    return mdsi_fail(error, MDS_ERROR_UNSUPPORTED,
                     "the derivative jumps at break-point %zu (at %.15g); split the curve there",
                     join, space->breaks[join]);
}

static mds_status fill_chain(hodograph *chain, mds_error *error) {
    const mds_curve *curve = chain->curve;
    const mds_space *space = &curve->space;
    const size_t stride = (size_t)curve->dimension;
    mdsi_box hull = MDSI_EMPTY_BOX;
    mdsi_curve_hull(curve, &hull);
    size_t at = 0;
    mdsi_vec last = {0, 0, 0};
    for (size_t index = 0; index < space->piece_count; index++) {
        mdsi_bezier piece;
        derive_piece(curve, index, &piece);
        if (index > 0 && mdsi_space_parametric_continuity(space, index) == 0 &&
            !agree(last, piece.points[0])) {
            return refuse_jump(space, index, error);
        }
        const int continuity = mdsi_space_parametric_continuity(space, index + 1);
        chain->degrees[index] = piece.degree;
        chain->degrees[space->piece_count + index] = continuity > 0 ? continuity - 1 : 0;
        chain->noise = mdsi_max(chain->noise, mdsi_box_noise(&hull) * piece.degree /
                                                  mdsi_space_width(space, index));
        for (int i = 0; i <= piece.degree; i++) {
            mdsi_store(chain->points + (at + (size_t)i) * stride, curve->dimension,
                       piece.points[i]);
            mdsi_box_add(&chain->hull, piece.points[i]);
            if (chain->weights) {
                chain->weights[at + (size_t)i] = piece.weights[i];
            }
        }
        at += (size_t)piece.degree;
        last = piece.points[piece.degree];
    }
    return MDS_OK;
}

/* A periodic curve whose seam is not C1 has an open derivative. */
static mds_status derive(hodograph *chain, mds_curve **result, mds_error *error) {
    const mds_space *space = &chain->curve->space;
    MDSI_CHECK(fill_chain(chain, error));
    int *continuities = chain->degrees + space->piece_count;
    mdsi_layout layout = {.piece_count = space->piece_count,
                          .breaks = space->breaks,
                          .degrees = chain->degrees,
                          .continuities = continuities,
                          .periodic = mdsi_space_parametric_continuity(space, 0) > 0};
    const double tolerance = mdsi_max(mdsi_box_resolution(&chain->hull), 64 * chain->noise);
    /* As in mdsi_curve_pieces, continuities too high to solve for give way to the shape. */
    for (int most = space->max_degree; most > 0; most = most * 3 / 4) {
        for (size_t i = 0; i < space->piece_count; i++) {
            continuities[i] = continuities[i] < most ? continuities[i] : most - 1;
        }
        layout.seam_continuity = continuities[space->piece_count - 1];
        MDSI_CHECK(mdsi_curve_from_chain(&layout, chain->curve->dimension, chain->points,
                                         chain->weights, false, tolerance, result, error));
        if (*result) {
            return MDS_OK;
        }
    }
    return mdsi_fail(error, MDS_ERROR_LIMIT, "the derivative is past the limits of a curve");
}

mds_status mds_curve_derivative(const mds_curve *curve, mds_curve **result, mds_error *error) {
    *result = NULL;
    size_t count = 1;
    for (size_t piece = 0; piece < curve->space.piece_count; piece++) {
        if (derived_degree(curve, piece) > MDS_MAX_DEGREE) {
            return mdsi_fail(error, MDS_ERROR_LIMIT,
                             "the derivative of weighted piece %zu has degree %d; the limit is %d",
                             piece, derived_degree(curve, piece), MDS_MAX_DEGREE);
        }
        count += (size_t)derived_degree(curve, piece);
    }
    hodograph chain = {.curve = curve,
                       .degrees = mdsi_allocate(curve->space.piece_count, 2 * sizeof(int)),
                       .points = mdsi_allocate(count, 4 * sizeof(double)),
                       .hull = MDSI_EMPTY_BOX};
    chain.weights = chain.points && curve->weights ? chain.points + 3 * count : NULL;
    const mds_status status =
        chain.degrees && chain.points ? derive(&chain, result, error) : mdsi_no_memory(error);
    free(chain.degrees);
    free(chain.points);
    return status;
}

mds_status mds_curve_curvature(const mds_curve *curve, double t, mds_side side, double *curvature,
                               mds_error *error) {
    size_t index = 0;
    double u = 0;
    MDSI_CHECK(mdsi_space_locate(&curve->space, t, side == MDS_FROM_LEFT, &index, &u, error));
    mdsi_bezier piece;
    mdsi_vec vectors[3];
    mdsi_curve_piece(curve, index, &piece);
    mdsi_bezier_derivatives(&piece, u, 2, vectors);
    const double speed = mdsi_norm(vectors[1]);
    if (!(speed > 0)) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "the curve stands still at %.15g, and has no curvature there", t);
    }
    const mdsi_vec turn = mdsi_cross(mdsi_normalize(vectors[1]), vectors[2]);
    *curvature = (curve->dimension == 3 ? mdsi_norm(turn) : turn.z) / speed / speed;
    return MDS_OK;
}
