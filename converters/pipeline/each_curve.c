/* Runs the steps on one curve over a whole document, and again where that broke its topology. */
#include "converters/lower/lower.h"
#include "converters/pipeline/advice.h"
#include "converters/pipeline/dashed.h"
#include "converters/pipeline/forms.h"
#include "converters/pipeline/pipeline.h"
#include "converters/quantize/quantize.h"
#include "formats/common/io/parallel.h"
#include "lib/base/memory.h"
#include "lib/curve/builder.h"
#include "lib/geometry/contacts.h"
#include "lib/geometry/topology.h"
#include <stdatomic.h>
#include <stdlib.h>

/* With fewer control points than this, a thread costs more than it saves. */
enum { LOSSY_POINTS_A_THREAD = 16, EXACT_POINTS_A_THREAD = 1024 };

/* The finest that a curve is redone to: of the diagonal, and for a fit, of the tolerance. Past that
 * it is kept exactly, if the target can hold it. */
#define FINEST 1e-8
#define FINEST_FIT (1.0 / 256)

#define PROGRESS_STEP (1.0 / 256)

typedef struct outcome {
    mds_curve *original; /* only if the curve has moved */
    double bound;
    bool dashed; /* and the output shows that */
} outcome;

typedef struct reshaping {
    mdsi_pipeline *pipeline;
    const mdsi_goal *goal;
    mds_curve **curves;
    size_t count;
    outcome *outcomes;
    mdsi_topology topology;
    const size_t *indices; /* of the curves being redone */
    size_t spare_points;   /* how many each of them may gain */
    atomic_size_t points, points_done;
    size_t points_before;
    const char *caller; /* the address of its `thread_mark` */
    double reported;
} reshaping;

static _Thread_local char thread_mark;

static mdsi_step *step_for(const outcome *own) {
    return own->dashed ? mdsi_reshape_dashed : mdsi_reshape;
}

static int threads_for(const reshaping *all, size_t points) {
    const size_t worthwhile =
        points / (all->goal->lossy ? LOSSY_POINTS_A_THREAD : EXACT_POINTS_A_THREAD);
    const int jobs = all->pipeline->options.jobs;
    return worthwhile < (size_t)jobs ? (int)worthwhile : jobs;
}

/* The calling thread takes its turns like any other, and reports for all of them. */
static mds_status report_progress(reshaping *all, size_t points, mds_error *error) {
    const mds_options *options = &all->pipeline->options;
    if (!options->on_progress) {
        return MDS_OK;
    }
    const size_t sum = atomic_fetch_add(&all->points_done, points) + points;
    const double done = (double)sum / (double)all->points_before;
    if (all->caller != &thread_mark || done < all->reported + PROGRESS_STEP) {
        return MDS_OK;
    }
    all->reported = done;
    return mdsi_progress(options, "converting", done, error);
}

static mds_status reshape_curve(void *context, size_t index, mds_error *error) {
    reshaping *all = context;
    mds_curve **curve = &all->curves[index];
    outcome *own = &all->outcomes[index];
    const size_t before = (own->original ? own->original : *curve)->space.dimension;
    mds_curve *reshaped = NULL;
    if (!own->original) {
        MDSI_CHECK(step_for(own)(*curve, all->goal, &reshaped, &own->bound, error));
    }
    if (reshaped) {
        own->original = own->bound > 0 || all->goal->fit ? *curve : NULL;
        mds_curve_free(own->original ? NULL : *curve);
        *curve = reshaped;
    }
    const size_t points = (*curve)->space.dimension;
    if (atomic_fetch_add(&all->points, points) + points > all->goal->max_points) {
        return mdsi_fail(error, MDS_ERROR_LIMIT,
                         "the result has more control points than the limit of %zu, which "
                         "--max-points raises",
                         all->goal->max_points);
    }
    return report_progress(all, before, error);
}

/* Quantizing curves together works in place, so it is given copies. */
static mds_status quantize_copies(reshaping *all, mdsi_curve_list *copies, bool **done) {
    mds_error *error = all->pipeline->error;
    for (size_t i = 0; i < all->count; i++) {
        mds_curve *copy = NULL;
        MDSI_CHECK(mds_curve_copy(all->curves[i], &copy, error));
        MDSI_CHECK(mdsi_curve_list_add(copies, copy, error));
    }
    double bound = 0;
    MDSI_CHECK(mdsi_quantize_copies(copies, all->goal, done, &bound, error));
    for (size_t i = 0; *done && i < all->count; i++) {
        if ((*done)[i]) {
            all->outcomes[i].original = all->curves[i];
            all->outcomes[i].bound = bound;
            all->curves[i] = copies->items[i];
            copies->items[i] = NULL;
        }
    }
    return MDS_OK;
}

static mds_status quantize_families(reshaping *all) {
    mdsi_curve_list copies = {0};
    bool *done = NULL;
    const mds_status status = quantize_copies(all, &copies, &done);
    mdsi_curve_list_free(&copies);
    free(done);
    return status;
}

/* A fit is bounded only at its points, so it counts as having used all of its tolerance. */
static void record_outcome(reshaping *all, size_t index) {
    mdsi_redrawn *redrawn = &all->topology.curves[index];
    const outcome *own = &all->outcomes[index];
    redrawn->after = all->curves[index];
    redrawn->bound = all->goal->fit && own->original ? redrawn->tolerance : own->bound;
}

/* A curve that a limit keeps from being finer stays as it is. */
static mds_status redo_curve(void *context, size_t turn, mds_error *error) {
    reshaping *all = context;
    const size_t index = all->indices[turn];
    mdsi_redrawn *redrawn = &all->topology.curves[index];
    mdsi_goal goal = *all->goal;
    goal.tolerance = redrawn->tolerance;
    goal.max_points = all->curves[index]->space.dimension + all->spare_points;
    if (goal.tolerance == 0) {
        goal.tolerance = all->topology.finest;
        goal.lossy = false;
        goal.fit = MDS_FIT_NONE;
    }
    mds_curve *finer = NULL;
    double bound = 0;
    const mds_status status =
        step_for(&all->outcomes[index])(redrawn->before, &goal, &finer, &bound, error);
    if (status == MDS_ERROR_LIMIT) {
        redrawn->tolerance = 0;
        return MDS_OK;
    }
    MDSI_CHECK(status);
    MDSI_CHECK(finer ? MDS_OK : mds_curve_copy(redrawn->before, &finer, error));
    mds_curve_free(all->curves[index]);
    all->curves[index] = finer;
    all->outcomes[index].bound = bound;
    record_outcome(all, index);
    return MDS_OK;
}

static mds_status redo(void *context, const size_t *indices, size_t count, mds_error *error) {
    reshaping *all = context;
    MDSI_CHECK(mdsi_progress(&all->pipeline->options, "converting", 1, error));
    size_t points = 0;
    for (size_t i = 0; i < all->count; i++) {
        points += all->curves[i]->space.dimension;
    }
    size_t redone_points = 0;
    for (size_t i = 0; i < count; i++) {
        redone_points += all->topology.curves[indices[i]].before->space.dimension;
    }
    const size_t spare = points < all->goal->max_points ? all->goal->max_points - points : 0;
    all->spare_points = count > 0 ? spare / count : 0;
    all->indices = indices;
    return mdsi_parallel_for(count, threads_for(all, redone_points), redo_curve, all, error);
}

/* The polyline that a closed fit stands for goes on from its last point to its first. */
static mds_status close_polyline(mds_curve **polyline, mds_error *error) {
    mdsi_builder builder = {.dimension = (*polyline)->dimension};
    mdsi_builder_curve(&builder, *polyline, false);
    mdsi_builder_close(&builder, 0);
    mds_curve *closed = NULL;
    const mds_status status = mdsi_builder_finish(&builder, NULL, true, &closed, error);
    mdsi_builder_free(&builder);
    if (closed) {
        mds_curve_free(*polyline);
        *polyline = closed;
    }
    return status;
}

static mds_status keep_topology(reshaping *all) {
    const mdsi_goal *goal = all->goal;
    mdsi_pipeline *pipeline = all->pipeline;
    const double finest =
        mdsi_max(FINEST * goal->diagonal, 16 * mdsi_contact_reach(&pipeline->bounds));
    all->topology = (mdsi_topology){
        .curves = mdsi_allocate(all->count, sizeof *all->topology.curves),
        .count = all->count,
        .finest = mdsi_min(goal->tolerance, goal->fit ? FINEST_FIT * goal->tolerance : finest),
        .fitted = goal->fit != MDS_FIT_NONE,
        .redo = redo,
        .context = all};
    if (!all->topology.curves) {
        return mdsi_no_memory(pipeline->error);
    }
    for (size_t i = 0; i < all->count; i++) {
        mds_curve **original = &all->outcomes[i].original;
        if (*original && goal->fit == MDS_FIT_CLOSED && (*original)->space.max_degree == 1 &&
            mdsi_curve_is_loop(all->curves[i]) && !mdsi_curve_is_loop(*original)) {
            MDSI_CHECK(close_polyline(original, pipeline->error));
        }
        all->topology.curves[i] = (mdsi_redrawn){.before = *original ? *original : all->curves[i],
                                                 .tolerance = *original ? goal->tolerance : 0};
        record_outcome(all, i);
    }
    MDSI_CHECK(mdsi_keep_topology(&all->topology, pipeline->error));
    const size_t failures = all->topology.failures;
    if (failures > 0) {
        mdsi_note(&pipeline->messages, "%zu %s too close to keep apart in this form", failures,
                  failures > 1 ? "outlines are" : "outline is");
    }
    return MDS_OK;
}

static mds_status reshape_all(reshaping *all) {
    mds_error *error = all->pipeline->error;
    MDSI_CHECK(mdsi_lower_afford(all->curves, all->count, all->goal, error));
    MDSI_CHECK(mdsi_form_afford(all->curves, all->count, all->goal, error));
    MDSI_CHECK(mdsi_progress(&all->pipeline->options, "converting", 0, error));
    MDSI_CHECK(all->goal->packed && all->goal->lossy ? quantize_families(all) : MDS_OK);
    MDSI_CHECK(mdsi_parallel_for(all->count, threads_for(all, all->points_before), reshape_curve,
                                 all, error));
    for (size_t i = 0; i < all->count; i++) {
        if (all->outcomes[i].original) {
            return keep_topology(all);
        }
    }
    return MDS_OK;
}

mds_status mdsi_reshape_curves(mdsi_pipeline *pipeline, mds_document *document,
                               const mdsi_goal *goal, double *bound) {
    MDSI_CHECK(mdsi_advise_on_cutting(pipeline, document));
    reshaping all = {.pipeline = pipeline,
                     .goal = goal,
                     .curves = document->curves.items,
                     .count = document->curves.count,
                     .outcomes = calloc(document->curves.count + 1, sizeof *all.outcomes),
                     .points_before = mdsi_document_point_count(document),
                     .caller = &thread_mark};
    if (!all.outcomes) {
        return mdsi_no_memory(pipeline->error);
    }
    const bool painted = !pipeline->format || pipeline->format->painted;
    for (size_t i = 0; painted && i < document->shape_count; i++) {
        const mdsi_shape *shape = &document->shapes[i];
        for (size_t j = 0; shape->style.dash_count > 0 && j < shape->curve_count; j++) {
            all.outcomes[shape->first_curve + j].dashed = true;
        }
    }
    const mds_status status = reshape_all(&all);
    *bound = 0;
    for (size_t i = 0; i < all.count; i++) {
        *bound = mdsi_max(*bound, all.outcomes[i].bound);
        mds_curve_free(all.outcomes[i].original);
    }
    free(all.outcomes);
    free(all.topology.curves);
    return status;
}
