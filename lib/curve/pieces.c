/* Some pieces of a curve as a curve of their own, at their own degrees or at one degree. */
#include "lib/base/error.h"
#include "lib/base/memory.h"
#include "lib/curve/curve.h"

#include <stdlib.h>

typedef struct request {
    const mds_curve *curve;
    size_t first;
    size_t count;
    int degree;
    bool closed;
    size_t bezier_count;
    int *degrees; /* then the continuities */
    double *points;
} request;

static bool needs_no_solving(const request *job) {
    const mds_space *space = &job->curve->space;
    if (space->periodic || space->connections || space->continuities[job->first] > 0 ||
        space->continuities[job->first + job->count] > 0) {
        return false;
    }
    return job->bezier_count ==
           (size_t)space->offsets[job->first + job->count] - space->offsets[job->first] + 1;
}

static void fill_chain(const request *job, double *weights) {
    const mds_curve *curve = job->curve;
    size_t at = 0;
    for (size_t i = 0; i < job->count; i++) {
        const size_t index = job->first + i;
        mdsi_bezier piece;
        mdsi_curve_piece(curve, index, &piece);
        mdsi_bezier_elevate(&piece, job->degree);
        job->degrees[i] = piece.degree;
        job->degrees[job->count + i] = mdsi_space_parametric_continuity(&curve->space, index + 1);
        for (int j = 0; j <= piece.degree; j++) {
            mdsi_store(job->points + (at + (size_t)j) * (size_t)curve->dimension, curve->dimension,
                       piece.points[j]);
            if (weights) {
                weights[at + (size_t)j] = piece.rational
                                              ? piece.weights[j]
                                              : curve->bezier_weights[curve->space.offsets[index]];
            }
        }
        at += (size_t)piece.degree;
    }
}

/* Very high continuities can be too ill-conditioned to solve for. The shape matters more, so they
 * give way; at C0 there is nothing to solve. */
static mds_status solve(const request *job, mds_curve **result, mds_error *error) {
    const mds_curve *curve = job->curve;
    double *weights =
        curve->weights ? job->points + job->bezier_count * (size_t)curve->dimension : NULL;
    fill_chain(job, weights);
    int *continuities = job->degrees + job->count;
    const mdsi_layout layout = {.piece_count = job->count,
                                .breaks = curve->space.breaks + job->first,
                                .degrees = job->degrees,
                                .continuities = continuities};
    mdsi_box hull = MDSI_EMPTY_BOX;
    for (size_t i = 0; i < job->bezier_count; i++) {
        mdsi_box_add(&hull,
                     mdsi_load(job->points + i * (size_t)curve->dimension, curve->dimension));
    }
    const double tolerance = mdsi_max(4 * mdsi_box_resolution(&hull), 64 * mdsi_box_noise(&hull));
    for (int most = curve->space.max_degree; most > 0;) {
        MDSI_CHECK(mdsi_curve_from_chain(&layout, curve->dimension, job->points, weights,
                                         job->closed, tolerance, result, error));
        if (*result) {
            return MDS_OK;
        }
        most = most * 3 / 4;
        for (size_t i = 0; i < job->count; i++) {
            continuities[i] = continuities[i] < most ? continuities[i] : most;
        }
    }
    return mdsi_curve_make(&layout, curve->dimension, job->points, weights, job->closed, result,
                           error);
}

mds_status mdsi_curve_pieces(const mds_curve *curve, size_t first, size_t count, int degree,
                             mds_curve **result, mds_error *error) {
    *result = NULL;
    const mds_space *space = &curve->space;
    request job = {curve, first, count, degree, curve->closed && count == space->piece_count,
                   1,     NULL,  NULL};
    for (size_t piece = first; piece < first + count; piece++) {
        job.bezier_count +=
            (size_t)(space->degrees[piece] > degree ? space->degrees[piece] : degree);
    }
    if (needs_no_solving(&job)) {
        const size_t point = space->firsts[first];
        const mdsi_layout layout = {.piece_count = count,
                                    .breaks = space->breaks + first,
                                    .degrees = space->degrees + first,
                                    .continuities = space->continuities + first + 1};
        return mdsi_curve_make(
            &layout, curve->dimension, curve->points + point * (size_t)curve->dimension,
            curve->weights ? curve->weights + point : NULL, job.closed, result, error);
    }
    job.degrees = mdsi_allocate(count, 2 * sizeof(int));
    job.points = mdsi_allocate(job.bezier_count, (size_t)(curve->dimension + 1) * sizeof(double));
    const mds_status status =
        job.degrees && job.points ? solve(&job, result, error) : mdsi_no_memory(error);
    free(job.degrees);
    free(job.points);
    return status;
}
