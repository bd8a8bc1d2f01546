/* What bounds an area cannot give up one edge, so it goes only if all of it is drawn again. The
 * last copy stays, since it is the one that is seen. */
#include "converters/document/cleaning.h"
#include "lib/base/memory.h"
#include "lib/geometry/doubles.h"
#include "lib/geometry/enclosure.h"
#include <stdlib.h>

/* A filled shape, or a closed curve. */
typedef struct figure {
    const mdsi_shape *shape;
    size_t first, count;
    mdsi_box box;
    bool gone;
} figure;

typedef struct matching {
    mdsi_cleaning *job;
    figure *figures;
    size_t count;
    size_t capacity;
    mdsi_box_tree corners;
    size_t current;
    size_t found;
    double distance;
    mds_status status;
} matching;

static mds_curve **curves_of(const matching *work, const figure *own) {
    return work->job->document->curves.items + own->first;
}

static mds_status add_figure(matching *work, figure next) {
    if (!MDSI_RESERVE(work->figures, work->capacity, work->count + 1)) {
        return mdsi_no_memory(work->job->error);
    }
    next.box = MDSI_EMPTY_BOX;
    for (size_t i = 0; i < next.count; i++) {
        (work->job->glance ? mdsi_curve_hull : mdsi_curve_bounds)(curves_of(work, &next)[i],
                                                                  &next.box);
    }
    work->figures[work->count] = next;
    return mdsi_box_tree_add(&work->corners, (mdsi_box){next.box.min, next.box.min}, work->count++,
                             work->job->error);
}

static mds_status list_figures(matching *work) {
    const mdsi_cleaning *job = work->job;
    for (size_t i = 0; i < job->document->shape_count; i++) {
        const mdsi_shape *shape = &job->document->shapes[i];
        const size_t first = shape->first_curve;
        if (!job->across && shape->curve_count > 0 && mdsi_shape_is_filled(job->document, shape)) {
            MDSI_CHECK(add_figure(
                work, (figure){.shape = shape, .first = first, .count = shape->curve_count}));
            continue;
        }
        for (size_t j = first; job->welds && j < first + shape->curve_count; j++) {
            if (mdsi_curve_is_loop(job->document->curves.items[j])) {
                MDSI_CHECK(add_figure(work, (figure){.shape = shape, .first = j, .count = 1}));
            }
        }
    }
    return mdsi_box_tree_build(&work->corners, job->error);
}

static bool is_the_other(void *context, size_t original, size_t owner) {
    (void)context;
    return original < owner;
}

/* Clears `*covered` unless all of `second` lies on `first`. */
static mds_status test_cover(matching *work, const figure *first, const figure *second,
                             mdsi_doubles *doubles, bool *covered) {
    size_t kept = 0;
    for (size_t side = 0; side < 2; side++) {
        const figure *own = side ? second : first;
        kept = doubles->edges.count;
        for (size_t i = 0; i < own->count; i++) {
            MDSI_CHECK(mdsi_edges_add(&doubles->edges, curves_of(work, own)[i], side,
                                      work->job->sizes.tiny.point, work->job->error));
        }
    }
    MDSI_CHECK(mdsi_doubles_find(doubles, work->job->error));
    *covered = doubles->count == doubles->edges.count - kept;
    for (size_t i = 0; *covered && i < doubles->count; i++) {
        *covered = doubles->items[i].from == 0 && doubles->items[i].to == 1;
    }
    return MDS_OK;
}

static double area_of(const matching *work, const figure *own) {
    mdsi_vec sum = {0, 0, 0};
    for (size_t i = 0; i < own->count; i++) {
        sum = mdsi_add(sum, mdsi_curve_vector_area(curves_of(work, own)[i]));
    }
    return mdsi_norm(sum);
}

/* Under the nonzero rule the directions of a shape's curves matter, and the area tells them. */
static bool paint_alike(const matching *work, const figure *a, const figure *b) {
    const mds_style *s = &a->shape->style;
    const mds_style *t = &b->shape->style;
    if (a->count != b->count ||
        mdsi_compare_pens(a->shape, b->shape, work->job->across, work->job->widths) != 0) {
        return false;
    }
    if (!work->job->across && (s->fill != t->fill || s->fill_rule != t->fill_rule ||
                               s->stroke != t->stroke || s->stroke_width > t->stroke_width)) {
        return false;
    }
    return a->count == 1 || s->fill_rule == MDS_FILL_EVENODD ||
           fabs(area_of(work, a) - area_of(work, b)) <= 1e-3 * area_of(work, a);
}

static bool try_earlier(void *context, size_t index) {
    matching *work = context;
    const mdsi_clean_sizes *sizes = &work->job->sizes;
    const figure *last = &work->figures[work->current];
    figure *earlier = &work->figures[index];
    if (index >= work->current || earlier->gone ||
        mdsi_distance(earlier->box.max, last->box.max) > 2 * sizes->doubled ||
        !paint_alike(work, earlier, last)) {
        return true;
    }
    mdsi_doubles doubles = {
        .reach = sizes->doubled, .loop_reach = sizes->loop_doubled, .may_double = is_the_other};
    work->status = test_cover(work, last, earlier, &doubles, &earlier->gone);
    if (earlier->gone) {
        work->found++;
        work->distance = mdsi_max(work->distance, doubles.distance);
    }
    mdsi_doubles_free(&doubles);
    return work->status == MDS_OK;
}

static mds_status remove_twins(matching *work) {
    mdsi_cleaning *job = work->job;
    MDSI_CHECK(list_figures(work));
    for (size_t i = work->count; i-- > 1 && !(job->glance && work->found > 0);) {
        work->current = i;
        if (!work->figures[i].gone) {
            mdsi_box_tree_search(&work->corners, work->figures[i].box.min, 2 * job->sizes.doubled,
                                 try_earlier, work);
            MDSI_CHECK(work->status);
        }
    }
    job->doubles += work->found;
    if (work->found == 0 || job->glance) {
        return MDS_OK;
    }
    job->moved += work->distance;
    for (size_t i = 0; i < work->count; i++) {
        const figure *own = &work->figures[i];
        for (size_t j = 0; own->gone && j < own->count; j++) {
            mds_curve_free(curves_of(work, own)[j]);
            curves_of(work, own)[j] = NULL;
        }
    }
    return mdsi_document_sweep(job->document, job->error);
}

mds_status mdsi_remove_twins(mdsi_cleaning *job) {
    matching work = {.job = job};
    const mds_status status = remove_twins(&work);
    free(work.figures);
    mdsi_box_tree_free(&work.corners);
    return status;
}
