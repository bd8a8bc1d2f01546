#include "lib/space/inversion.h"

#include "lib/base/error.h"
#include "lib/bezier/bezier.h"
#include "lib/space/extraction.h"
#include "lib/space/window.h"
#include <stdlib.h>

enum { BLOCK = 32 };

typedef struct contraction {
    const mds_space *space;
    size_t stride;
    const double *bezier_points, *bezier_weights;
    double *points, *weights;
    double *gains; /* by control point: the least magnification of an error so far */
} contraction;

/* Gauss-Jordan elimination in place. An extraction matrix is totally positive, so it needs no
 * pivoting. */
static void invert(double *matrix, size_t order) {
    for (size_t k = 0; k < order; k++) {
        double *own = matrix + k * order;
        const double pivot = own[k];
        own[k] = 1;
        for (size_t column = 0; column < order; column++) {
            own[column] /= pivot;
        }
        for (double *row = matrix; row < matrix + order * order; row += order) {
            if (row == own) {
                continue;
            }
            const double factor = row[k];
            row[k] = 0;
            for (size_t column = 0; column < order; column++) {
                row[column] -= factor * own[column];
            }
        }
    }
}

/* Control point `index` is the combination `shares` of the Bézier points from `offset` on. Points
 * count from the one with the largest share, so a point that is its own comes back exactly. */
static void combine(contraction *job, size_t index, const double *shares, size_t offset,
                    size_t order) {
    size_t largest = 0;
    double parts[MDSI_MAX_ORDER];
    double weight = 0;
    for (size_t j = 0; j < order; j++) {
        largest = shares[j] > shares[largest] ? j : largest;
        parts[j] = shares[j] * (job->bezier_weights ? job->bezier_weights[offset + j] : 1);
        weight += parts[j];
    }
    for (size_t axis = 0; axis < job->stride; axis++) {
        const double *values = job->bezier_points + offset * job->stride + axis;
        const double origin = values[largest * job->stride];
        double sum = 0;
        for (size_t j = 0; j < order; j++) {
            sum += parts[j] * (values[j * job->stride] - origin);
        }
        job->points[index * job->stride + axis] = origin + sum / weight;
    }
    if (job->bezier_weights) {
        job->weights[index] = weight;
    }
}

static void offer_piece(contraction *job, size_t piece, double *matrix) {
    const mds_space *space = job->space;
    const size_t order = (size_t)space->degrees[piece] + 1;
    invert(matrix, order);
    for (size_t i = 0; i < order; i++) {
        double shares[MDSI_MAX_ORDER];
        double gain = 0;
        for (size_t j = 0; j < order; j++) {
            shares[j] = matrix[j * order + i];
            gain += fabs(shares[j]);
        }
        const size_t index = mdsi_wrap((ptrdiff_t)(space->firsts[piece] + i), space->dimension);
        if (gain < job->gains[index]) {
            job->gains[index] = gain;
            combine(job, index, shares, space->offsets[piece], order);
        }
    }
}

static mds_status offer_pieces(contraction *job, double *matrices, mds_error *error) {
    const mds_space *space = job->space;
    for (size_t from = 0; from < space->piece_count; from += BLOCK) {
        const size_t to = space->piece_count - from > BLOCK ? from + BLOCK : space->piece_count;
        MDSI_CHECK(
            mdsi_extraction_matrices(space, (ptrdiff_t)from, (ptrdiff_t)to, matrices, error));
        double *matrix = matrices;
        for (size_t piece = from; piece < to; piece++) {
            offer_piece(job, piece, matrix);
            const size_t order = (size_t)space->degrees[piece] + 1;
            matrix += order * order;
        }
    }
    return MDS_OK;
}

mds_status mdsi_contract_by_piece(const mds_space *space, size_t stride,
                                  const double *bezier_points, const double *bezier_weights,
                                  double *points, double *weights, mds_error *error) {
    const size_t order = (size_t)space->max_degree + 1;
    double *gains = calloc(space->dimension + BLOCK * order * order, sizeof *gains);
    if (!gains) {
        return mdsi_no_memory(error);
    }
    for (size_t i = 0; i < space->dimension; i++) {
        gains[i] = INFINITY;
    }
    contraction job = {space, stride, bezier_points, bezier_weights, NULL, NULL, gains};
    job.points = points;
    job.weights = weights;
    const mds_status status = offer_pieces(&job, gains + space->dimension, error);
    free(gains);
    return status;
}
