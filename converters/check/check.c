#include "converters/check/checking.h"
#include "lib/base/memory.h"
#include "lib/geometry/contacts.h"
#include <stdlib.h>

/* Of the diagonal: with no tolerance, the largest edge that is a fault. Cleaning takes more. */
#define TINY 5e-7

const char *mds_fault_name(mds_fault_kind kind) {
    static const char *const names[] = {"open_end", "doubled_edge", "crossing", "tiny_edge",
                                        "out_of_plane"};
    return (size_t)kind < MDSI_COUNT(names) ? names[kind] : NULL;
}

mds_status mdsi_add_fault(mdsi_checking *job, mds_fault_kind kind, size_t curve, size_t other,
                          mdsi_vec point, double size) {
    if (!MDSI_RESERVE(job->faults, job->capacity, job->count + 1)) {
        return mdsi_no_memory(job->error);
    }
    job->faults[job->count++] =
        (mds_fault){kind, {curve, other}, {point.x + 0.0, point.y + 0.0, point.z + 0.0}, size};
    return MDS_OK;
}

typedef struct nearest_end {
    const mds_fault *ends;
    mds_fault *own;
} nearest_end;

static bool try_end(void *context, size_t index) {
    const nearest_end *search = context;
    const mds_fault *other = &search->ends[index];
    mds_fault *own = search->own;
    if (other != own) {
        own->size = mdsi_distance(mdsi_load(own->point, 3), mdsi_load(other->point, 3));
        own->curves[1] = other->curves[0];
    }
    return true;
}

static mds_status find_open_ends(mdsi_checking *job, mdsi_box_tree *tree) {
    for (size_t i = 0; i < job->curve_count; i++) {
        const mds_curve *curve = job->curves[i];
        const mdsi_vec ends[2] = {mdsi_curve_start(curve), mdsi_curve_end(curve)};
        for (int j = 0; j < 2 && curve->dimension > 1 && !mdsi_curve_is_loop(curve); j++) {
            MDSI_CHECK(
                mdsi_box_tree_add(tree, (mdsi_box){ends[j], ends[j]}, job->count, job->error));
            MDSI_CHECK(mdsi_add_fault(job, MDS_FAULT_OPEN_END, i, i, ends[j],
                                      mdsi_distance(ends[0], ends[1])));
        }
    }
    MDSI_CHECK(mdsi_box_tree_build(tree, job->error));
    for (size_t i = 0; i < tree->count; i++) {
        nearest_end search = {job->faults, &job->faults[tree->items[i].index]};
        mdsi_box_tree_nearest(tree, tree->items[i].box.min, &search.own->size, try_end, &search);
    }
    return MDS_OK;
}

static mds_status find_tiny_edges(mdsi_checking *job) {
    for (size_t i = 0; i < job->curve_count; i++) {
        mdsi_tiny_scan scan = {.curve = job->curves[i], .sizes = job->sizes.tiny};
        for (mdsi_tiny_run run; mdsi_tiny_next(&scan, &run);) {
            MDSI_CHECK(mdsi_add_fault(job, MDS_FAULT_TINY_EDGE, i, i,
                                      mdsi_lerp(run.box.min, run.box.max, 0.5),
                                      mdsi_box_diagonal(&run.box)));
        }
    }
    return MDS_OK;
}

static mds_status find_faults(mdsi_checking *job) {
    mdsi_box_tree tree = {0};
    const mds_status status = find_open_ends(job, &tree);
    mdsi_box_tree_free(&tree);
    MDSI_CHECK(status);
    MDSI_CHECK(mdsi_check_crossings(job));
    MDSI_CHECK(find_tiny_edges(job));
    return mdsi_check_plane(job);
}

mds_status mds_document_check(const mds_document *document, double tolerance, mds_fault **faults,
                              size_t *count, bool *complete, mds_error *error) {
    *faults = NULL;
    *count = 0;
    if (!(tolerance >= 0 && tolerance <= MDSI_HUGE)) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "the tolerance is %g; it must be 0 to %g",
                         tolerance, MDSI_HUGE);
    }
    mdsi_checking job = {.curves = document->curves.items,
                         .curve_count = document->curves.count,
                         .box = mdsi_document_bounds(document),
                         .error = error};
    job.sizes = mdsi_clean_sizes_for(&job.box, document->unit, tolerance);
    if (tolerance == 0) {
        job.sizes.tiny.largest = mdsi_min(job.sizes.gap, TINY * mdsi_box_diagonal(&job.box));
    }
    const mds_status status = job.curve_count > 0 ? find_faults(&job) : MDS_OK;
    if (status != MDS_OK) {
        free(job.faults);
        return status;
    }
    *faults = job.faults;
    *count = job.count;
    if (complete) {
        *complete = !job.incomplete;
    }
    return MDS_OK;
}
