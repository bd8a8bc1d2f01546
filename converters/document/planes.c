/* Lays the curves of each plane flat, runs a step on them, and puts its result back. */
#include "converters/document/painter.h"

#include "lib/base/memory.h"
#include "lib/geometry/plane.h"
#include <stdlib.h>

/* Each curve is tried against each plane, so there must be few. */
enum { MAX_PLANES = 1024 };

typedef struct sorting {
    const mds_document *document;
    size_t *homes; /* each curve's plane; MDSI_NOT_FOUND if it has none */
    mdsi_plane *planes;
    size_t count, capacity;
    double thickness;
} sorting;

static bool lies_in(const mds_curve *curve, mdsi_plane *plane, double thickness) {
    double farthest = 0;
    for (size_t i = 0; i < mdsi_curve_bezier_count(curve) && farthest <= thickness; i++) {
        const mdsi_vec offset = mdsi_sub(mdsi_curve_bezier_point(curve, i), plane->up.origin);
        farthest = mdsi_max(farthest, fabs(mdsi_dot(offset, plane->normal)));
    }
    plane->moved = farthest <= thickness ? mdsi_max(plane->moved, farthest) : plane->moved;
    return farthest <= thickness;
}

/* Unless all lie in one, only closed curves tell their planes. */
static mds_status find_planes(sorting *job, mdsi_painter *painter) {
    const mdsi_curve_list *curves = &job->document->curves;
    mdsi_plane plane;
    const bool planar = mdsi_plane_find(curves, job->thickness, &plane);
    for (size_t i = 0; i < curves->count; i++) {
        size_t home = 0;
        while (home < job->count && !planar &&
               !lies_in(curves->items[i], &job->planes[home], job->thickness)) {
            home++;
        }
        const bool closed = mdsi_curve_is_loop(curves->items[i]);
        if (home == job->count && !planar &&
            !(closed && mdsi_plane_find(&(mdsi_curve_list){curves->items + i, 1, 0}, job->thickness,
                                        &plane))) {
            painter->warped += closed;
            home = MDSI_NOT_FOUND;
        } else if (home == MAX_PLANES) {
            return mdsi_fail(painter->allowance.error, MDS_ERROR_LIMIT,
                             "the outlines lie in more planes than the limit of %d; --view "
                             "projects them into one",
                             MAX_PLANES);
        } else if (home == job->count) {
            if (!MDSI_RESERVE(job->planes, job->capacity, job->count + 1)) {
                return mdsi_no_memory(painter->allowance.error);
            }
            job->planes[job->count++] = plane;
        }
        job->homes[i] = home;
    }
    return MDS_OK;
}

static mds_status copy_curves_of(const sorting *job, size_t home, mds_document *result,
                                 mds_error *error) {
    const mds_document *document = job->document;
    for (size_t n = 0; n < document->shape_count; n++) {
        const mdsi_shape *shape = &document->shapes[n];
        const size_t shapes_before = result->shape_count;
        for (size_t i = shape->first_curve; i < shape->first_curve + shape->curve_count; i++) {
            if (job->homes[i] == home) {
                MDSI_CHECK(result->shape_count == shapes_before
                               ? mdsi_document_add_like(result, shape, error)
                               : MDS_OK);
                MDSI_CHECK(mds_document_add_curve(result, document->curves.items[i], error));
            }
        }
    }
    return MDS_OK;
}

static mds_status run_in_plane(const sorting *job, size_t home, mdsi_paint_step *step,
                               mdsi_painter *painter, mds_document *result) {
    const mdsi_plane *plane = &job->planes[home];
    mds_error *error = painter->allowance.error;
    const size_t first = result->curves.count;
    const double others = painter->allowance.moved;
    painter->allowance.moved = 0;
    mds_document *flat = NULL;
    MDSI_CHECK(mdsi_document_like(job->document, &flat, error));
    mds_status status = copy_curves_of(job, home, flat, error);
    status = status == MDS_OK ? mdsi_curves_map(&flat->curves, 0, &plane->down, 2, error) : status;
    status = status == MDS_OK ? step(painter, flat, result) : status;
    mds_document_free(flat);
    painter->allowance.moved = mdsi_max(others, painter->allowance.moved + plane->moved);
    return status == MDS_OK ? mdsi_curves_map(&result->curves, first, &plane->up, 3, error)
                            : status;
}

mds_status mdsi_in_each_plane(mdsi_paint_step *step, mdsi_painter *painter,
                              const mds_document *document, mds_document *result) {
    if (!mdsi_is_spatial(&document->curves)) {
        return step(painter, document, result);
    }
    const mdsi_box box = mdsi_document_bounds(document);
    sorting job = {.document = document,
                   .homes = mdsi_allocate(document->curves.count, sizeof *job.homes),
                   .thickness = mdsi_plane_thickness(&box)};
    mds_status status =
        job.homes ? find_planes(&job, painter) : mdsi_no_memory(painter->allowance.error);
    for (size_t i = 0; i < job.count && status == MDS_OK; i++) {
        status = run_in_plane(&job, i, step, painter, result);
    }
    status = status == MDS_OK
                 ? copy_curves_of(&job, MDSI_NOT_FOUND, result, painter->allowance.error)
                 : status;
    free(job.homes);
    free(job.planes);
    return status;
}
