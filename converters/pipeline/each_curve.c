/* Runs the steps on one curve over a whole document. */
#include "converters/lower/lower.h"
#include "converters/pipeline/forms.h"
#include "converters/pipeline/pipeline.h"
#include "converters/quantize/quantize.h"
#include "formats/common/io/parallel.h"
#include <stdatomic.h>
#include <stdlib.h>

/* With fewer control points than this, a thread costs more than it saves. */
enum { LOSSY_POINTS_A_THREAD = 16, EXACT_POINTS_A_THREAD = 1024 };

typedef struct reshaping {
    mds_curve **curves;
    const mdsi_goal *goal;
    bool *done; /* NULL, or which curves need no more steps */
    atomic_size_t points;
    _Atomic double bound;
} reshaping;

static mds_status reshape_curve(void *context, size_t index, mds_error *error) {
    reshaping *all = context;
    mds_curve **curve = &all->curves[index];
    mds_curve *reshaped = NULL;
    double own = 0;
    if (!all->done || !all->done[index]) {
        MDSI_CHECK(mdsi_reshape(*curve, all->goal, &reshaped, &own, error));
    }
    if (reshaped) {
        mds_curve_free(*curve);
        *curve = reshaped;
    }
    double largest = all->bound;
    while (own > largest && !atomic_compare_exchange_weak(&all->bound, &largest, own)) {
    }
    const size_t points = (*curve)->space.dimension;
    if (atomic_fetch_add(&all->points, points) + points > all->goal->max_points) {
        return mdsi_fail(error, MDS_ERROR_LIMIT,
                         "the result has more control points than the limit of %zu, which "
                         "--max-points raises",
                         all->goal->max_points);
    }
    return MDS_OK;
}

mds_status mdsi_reshape_curves(mdsi_pipeline *pipeline, mds_document *document,
                               const mdsi_goal *goal, double *bound) {
    const mdsi_curve_list *curves = &document->curves;
    MDSI_CHECK(mdsi_lower_afford(curves->items, curves->count, goal, pipeline->error));
    MDSI_CHECK(mdsi_form_afford(curves->items, curves->count, goal, pipeline->error));
    const size_t worthwhile = pipeline->report.control_points_before /
                              (goal->lossy ? LOSSY_POINTS_A_THREAD : EXACT_POINTS_A_THREAD);
    const int jobs = pipeline->options.jobs;
    reshaping all = {.curves = document->curves.items, .goal = goal};
    mds_status status =
        mdsi_snap_copies(&document->curves, goal, &all.done, bound, pipeline->error);
    if (status == MDS_OK) {
        status = mdsi_parallel_for(document->curves.count,
                                   worthwhile < (size_t)jobs ? (int)worthwhile : jobs,
                                   reshape_curve, &all, pipeline->error);
    }
    free(all.done);
    *bound = mdsi_max(*bound, all.bound);
    return status;
}
