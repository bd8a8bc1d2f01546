/* The public functions: they lay their curves flat, and put the faces back in that plane. */
#include <mdspline/region.h>

#include "lib/base/memory.h"
#include "lib/document/document.h"
#include "lib/geometry/plane.h"
#include "lib/region/stroke.h"
#include <stdlib.h>

typedef struct request {
    mds_document *flat; /* all the shapes given */
    size_t second;      /* the first shape of the second operand */
    mds_boolean operation;
    double distance;
    const mds_style *pen;
    mdsi_allowance allowance;
    mdsi_loops loops, region;
    mdsi_builder builder;
} request;

static mds_status add_shapes(request *job, const mds_document *document) {
    mds_error *error = job->allowance.error;
    const size_t first = job->flat->curves.count;
    for (size_t n = 0; n < document->shape_count; n++) {
        const mdsi_shape *shape = &document->shapes[n];
        MDSI_CHECK(mdsi_document_add_like(job->flat, shape, error));
        for (size_t i = 0; i < shape->curve_count; i++) {
            MDSI_CHECK(mds_document_add_curve(
                job->flat, document->curves.items[shape->first_curve + i], error));
        }
    }
    const double factor = mds_unit_factor(document->unit, job->flat->unit);
    const mdsi_affine scaling = {.x.x = factor, .y.y = factor, .z.z = factor};
    return factor == 1 ? MDS_OK : mdsi_curves_map(&job->flat->curves, first, &scaling, 0, error);
}

static size_t label_boolean(void *context, const mdsi_cover *cover) {
    const request *job = context;
    const size_t last = mdsi_cover_before(cover, MDSI_NOT_FOUND);
    const bool first = mdsi_cover_before(cover, job->second) != MDSI_NOT_FOUND;
    const bool second = last != MDSI_NOT_FOUND && last >= job->second;
    return job->operation == MDS_UNION ? first || second
                                       : first && second == (job->operation == MDS_INTERSECTION);
}

/* Replaces the request's region by the solution of its loops, within a share of the tolerance. */
static mds_status solve(request *job, const mdsi_rule *rule, double share) {
    mdsi_allowance own = mdsi_allowance_share(&job->allowance, share);
    const mds_status status = mdsi_region_solve(&job->loops, rule, &own, &job->region);
    mdsi_allowance_charge(&job->allowance, &own, job->allowance.moved);
    return status;
}

static mds_status combine(request *job, double share) {
    const mds_document *flat = job->flat;
    mdsi_fill *fills = mdsi_allocate(flat->shape_count, sizeof *fills);
    if (!fills) {
        return mdsi_no_memory(job->allowance.error);
    }
    for (size_t i = 0; i < flat->shape_count; i++) {
        const mdsi_shape *shape = &flat->shapes[i];
        fills[i] =
            shape->style.fill_rule == MDS_FILL_EVENODD ? MDSI_FILL_EVENODD : MDSI_FILL_NONZERO;
        for (size_t j = 0; j < shape->curve_count; j++) {
            mdsi_loops_add_curve(&job->loops, flat->curves.items[shape->first_curve + j], i);
        }
    }
    const mdsi_rule rule = {
        .operand_count = flat->shape_count, .fills = fills, .label = label_boolean, .context = job};
    const mds_status status = solve(job, &rule, share);
    free(fills);
    return status;
}

static mds_status add_faces(request *job, mds_document *result) {
    const mds_style style = {.size = sizeof style, .fill = MDS_RGB(0)};
    mds_error *error = job->allowance.error;
    for (size_t i = 0; i < job->region.count; i++) {
        mds_curve *curve = NULL;
        MDSI_CHECK(job->region.items[i].hole ? MDS_OK
                                             : mds_document_add_shape(result, &style, error));
        MDSI_CHECK(mdsi_loops_curve(&job->region, i, &job->builder, &curve, error));
        MDSI_CHECK(mdsi_document_take_curve(result, curve, error));
    }
    return MDS_OK;
}

static mds_status offset(request *job) {
    mds_document *faces = NULL;
    /* Never coarsely: the offset widens whatever is thin enough to vanish here. */
    const mdsi_box box = mdsi_document_bounds(job->flat);
    const double usual = MDSI_REGION_TOLERANCE * mdsi_box_diagonal(&box);
    MDSI_CHECK(combine(job, usual < job->allowance.tolerance / 2 ? usual / job->allowance.tolerance
                                                                 : 0.5));
    MDSI_CHECK(mds_document_create(MDS_UNIT_NONE, &faces, job->allowance.error));
    mds_status status = add_faces(job, faces);
    mdsi_loops_free(&job->region);
    mdsi_allowance own = mdsi_allowance_share(&job->allowance, 0.5);
    status = status == MDS_OK
                 ? mdsi_region_offset(&faces->curves, job->distance, &own, &job->region)
                 : status;
    mdsi_allowance_charge(&job->allowance, &own, job->allowance.moved);
    mds_document_free(faces);
    return status;
}

static mds_status stroke(request *job) {
    mdsi_allowance sides = mdsi_allowance_share(&job->allowance, MDSI_STROKE_SHARE);
    MDSI_CHECK(mdsi_stroke(job->flat->curves.items[0], job->pen, NULL, 0, &sides, &job->loops));
    mdsi_allowance_charge(&job->allowance, &sides, 0);
    return solve(job, &(mdsi_rule){.operand_count = 1}, 1 - MDSI_STROKE_SHARE);
}

static mds_status work_in_plane(request *job, mds_document *result) {
    mdsi_allowance *allowance = &job->allowance;
    mdsi_curve_list *curves = &job->flat->curves;
    const mdsi_box box = mdsi_document_bounds(job->flat);
    const double wider = job->pen ? job->pen->stroke_width : 2 * mdsi_max(job->distance, 0);
    const double tolerance = allowance->tolerance > 0
                                 ? allowance->tolerance
                                 : MDSI_REGION_TOLERANCE * mdsi_max(mdsi_box_diagonal(&box), wider);
    const bool spatial = mdsi_is_spatial(curves);
    mdsi_plane plane = {.moved = 0};
    if (spatial &&
        !mdsi_plane_find(curves, mdsi_min(mdsi_plane_thickness(&box), tolerance / 2), &plane)) {
        return mdsi_fail(allowance->error, MDS_ERROR_ARGUMENT,
                         "the curves do not lie in one plane");
    }
    MDSI_CHECK(spatial ? mdsi_curves_map(curves, 0, &plane.down, 2, allowance->error) : MDS_OK);
    allowance->tolerance = tolerance - plane.moved;
    MDSI_CHECK(job->pen ? stroke(job) : (job->distance != 0 ? offset(job) : combine(job, 1)));
    allowance->moved += plane.moved;
    if (allowance->unsettled || allowance->moved > tolerance) {
        return mdsi_fail(
            allowance->error, MDS_ERROR_LIMIT,
            "the tolerance %.3g is finer than the limit that rounding sets for these curves",
            tolerance);
    }
    MDSI_CHECK(add_faces(job, result));
    return spatial ? mdsi_curves_map(&result->curves, 0, &plane.up, 3, allowance->error) : MDS_OK;
}

/* `status` is that of filling `job->flat`. */
static mds_status answer(request *job, mds_status status, mds_document **result, double *bound) {
    mds_error *error = job->allowance.error;
    if (status == MDS_OK &&
        !(job->allowance.tolerance >= 0 && job->allowance.tolerance <= MDSI_HUGE &&
          fabs(job->distance) <= MDSI_HUGE)) {
        status = mdsi_fail(error, MDS_ERROR_ARGUMENT,
                           "a tolerance must not be negative; it and a distance have the limit %g",
                           MDSI_HUGE);
    }
    *result = NULL;
    status = status == MDS_OK ? mds_document_create(job->flat->unit, result, error) : status;
    status = status == MDS_OK ? work_in_plane(job, *result) : status;
    if (status != MDS_OK) {
        mds_document_free(*result);
        *result = NULL;
    }
    if (bound) {
        *bound = job->allowance.moved;
    }
    mds_document_free(job->flat);
    mdsi_loops_free(&job->loops);
    mdsi_loops_free(&job->region);
    mdsi_builder_free(&job->builder);
    return status;
}

static mds_status take_operands(request *job, const mds_document *first,
                                const mds_document *second) {
    if ((unsigned)job->operation > MDS_DIFFERENCE) {
        return mdsi_fail(job->allowance.error, MDS_ERROR_ARGUMENT,
                         "there is no boolean operation %d", (int)job->operation);
    }
    MDSI_CHECK(mds_document_create(first->unit, &job->flat, job->allowance.error));
    MDSI_CHECK(add_shapes(job, first));
    job->second = job->flat->shape_count;
    return second ? add_shapes(job, second) : MDS_OK;
}

mds_status mds_region_boolean(const mds_document *first, const mds_document *second,
                              mds_boolean operation, double tolerance, mds_document **result,
                              double *bound, mds_error *error) {
    request job = {.operation = operation, .allowance = {.tolerance = tolerance, .error = error}};
    return answer(&job, take_operands(&job, first, second), result, bound);
}

mds_status mds_region_offset(const mds_document *document, double distance, double tolerance,
                             mds_document **result, double *bound, mds_error *error) {
    request job = {.distance = distance, .allowance = {.tolerance = tolerance, .error = error}};
    return answer(&job, take_operands(&job, document, NULL), result, bound);
}

static mds_status take_pen(request *job, const mds_curve *curve, const mds_style *style) {
    mds_error *error = job->allowance.error;
    MDSI_CHECK(mds_document_create(MDS_UNIT_NONE, &job->flat, error));
    MDSI_CHECK(mds_document_add_shape(job->flat, style, error));
    job->pen = &job->flat->shapes->style;
    if (job->pen->stroke_width == 0) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "a stroke needs a width above 0");
    }
    return mds_document_add_curve(job->flat, curve, error);
}

mds_status mds_region_stroke(const mds_curve *curve, const mds_style *style, double tolerance,
                             mds_document **result, double *bound, mds_error *error) {
    request job = {.allowance = {.tolerance = tolerance, .error = error}};
    return answer(&job, take_pen(&job, curve, style), result, bound);
}
