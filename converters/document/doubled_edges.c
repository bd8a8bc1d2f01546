/* Closed curves are the last to give up an edge, since it opens them, and specks are the first. */
#include "converters/document/cleaning.h"
#include "lib/base/memory.h"
#include "lib/geometry/doubles.h"
#include "lib/geometry/enclosure.h"
#include <stdlib.h>

typedef enum rank { UNTOUCHED, BOUNDARY, LOOP, OPEN, SPECK } rank;

/* An edge's owner is an index in a list of these. */
typedef struct entry {
    const mdsi_shape *shape;
    size_t curve;
    rank rank;
    size_t first_double; /* from 1, or 0 if it has none */
} entry;

typedef struct removal {
    mdsi_cleaning *job;
    mdsi_doubles doubles;
    entry *entries;
    size_t count;
    size_t capacity;
    mdsi_builder builder;
    mds_document *result;
    const mdsi_shape *started; /* the last shape that the result was given */
} removal;

static bool may_double(void *context, size_t original, size_t owner) {
    const removal *work = context;
    const entry *a = &work->entries[original];
    const entry *b = &work->entries[owner];
    return b->rank != BOUNDARY &&
           (a->shape == b->shape ||
            mdsi_compare_pens(a->shape, b->shape, work->job->across, work->job->widths) == 0);
}

/* To a laser a fill is engraved and a stroke is cut, so neither stands in for the other. */
static rank rank_of(const removal *work, const mds_curve *curve, bool filled) {
    const bool loop = mdsi_curve_is_loop(curve);
    if (curve->dimension == 1 || filled) {
        return work->job->across && loop && curve->dimension > 1 ? BOUNDARY : UNTOUCHED;
    }
    if (mdsi_doubles_is_speck(&work->doubles, curve)) {
        return SPECK;
    }
    if (!loop) {
        return OPEN;
    }
    return work->job->welds && mdsi_curve_is_wider(curve, work->job->sizes.loop_doubled) ? BOUNDARY
                                                                                         : LOOP;
}

static mds_status list_entries(removal *work, bool *any) {
    const mds_document *document = work->job->document;
    for (size_t i = 0; i < document->shape_count; i++) {
        const mdsi_shape *shape = &document->shapes[i];
        const bool filled = mdsi_shape_is_filled(document, shape);
        if (!MDSI_RESERVE(work->entries, work->capacity, work->count + shape->curve_count)) {
            return mdsi_no_memory(work->job->error);
        }
        for (size_t j = shape->first_curve; j < shape->first_curve + shape->curve_count; j++) {
            const rank own = rank_of(work, document->curves.items[j], filled);
            work->entries[work->count++] = (entry){shape, j, own, 0};
            *any = *any || own > BOUNDARY;
        }
    }
    return MDS_OK;
}

static mds_status find(removal *work) {
    const mdsi_cleaning *job = work->job;
    bool any = false;
    MDSI_CHECK(list_entries(work, &any));
    for (rank turn = BOUNDARY; any && turn <= SPECK; turn++) {
        for (size_t i = 0; i < work->count; i++) {
            if (work->entries[i].rank == turn) {
                const mds_curve *curve = job->document->curves.items[work->entries[i].curve];
                MDSI_CHECK(mdsi_edges_add(&work->doubles.edges, curve, i, job->sizes.tiny.point,
                                          job->error));
            }
        }
    }
    return mdsi_doubles_find(&work->doubles, job->error);
}

/* Takes the curve. */
static mds_status keep(removal *work, const mdsi_shape *shape, mds_curve *curve) {
    if (work->started != shape) {
        const mds_status status = mdsi_document_add_like(work->result, shape, work->job->error);
        if (status != MDS_OK) {
            mds_curve_free(curve);
            return status;
        }
        work->started = shape;
    }
    return mdsi_document_take_curve(work->result, curve, work->job->error);
}

static mds_status lift_pen(removal *work, const mdsi_shape *shape) {
    mds_curve *curve = NULL;
    MDSI_CHECK(mdsi_builder_finish(&work->builder, NULL, true, &curve, work->job->error));
    return curve ? keep(work, shape, curve) : MDS_OK;
}

static void draw_part(removal *work, const mdsi_edge *edge, double from, double to) {
    if (from < to) {
        mdsi_bezier piece;
        mdsi_edge_piece(edge, &piece);
        mdsi_bezier_part(&piece, from, to, &piece);
        mdsi_builder_bezier(&work->builder, &piece,
                            (to - from) * mdsi_space_width(&edge->curve->space, edge->piece));
    }
}

static mds_status keep_rest(removal *work, const entry *own) {
    const mdsi_doubles *doubles = &work->doubles;
    size_t next = own->first_double - 1;
    const mdsi_edge *edge = &doubles->edges.items[doubles->items[next].edge];
    const mdsi_edge *last = edge + edge->after;
    work->builder.dimension = edge->curve->dimension;
    for (edge -= edge->before; edge <= last; edge++) {
        double from = 0;
        for (; next < doubles->count && doubles->edges.items + doubles->items[next].edge == edge;
             next++) {
            draw_part(work, edge, from, doubles->items[next].from);
            MDSI_CHECK(lift_pen(work, own->shape));
            from = doubles->items[next].to;
        }
        draw_part(work, edge, from, 1);
    }
    return lift_pen(work, own->shape);
}

static mds_status remove_doubles(removal *work) {
    mdsi_cleaning *job = work->job;
    const mdsi_doubles *doubles = &work->doubles;
    MDSI_CHECK(find(work));
    for (size_t i = doubles->count; i-- > 0;) {
        work->entries[doubles->edges.items[doubles->items[i].edge].owner].first_double = i + 1;
        job->doubles += !mdsi_double_continues(doubles, i);
    }
    if (doubles->count == 0 || job->glance) {
        return MDS_OK;
    }
    job->moved += doubles->distance;
    MDSI_CHECK(mdsi_document_like(job->document, &work->result, job->error));
    for (size_t i = 0; i < work->count; i++) {
        const entry *own = &work->entries[i];
        mds_curve **place = &job->document->curves.items[own->curve];
        mds_curve *whole = own->first_double ? NULL : *place;
        *place = whole ? NULL : *place;
        MDSI_CHECK(whole ? keep(work, own->shape, whole) : keep_rest(work, own));
    }
    mdsi_document_replace(job->document, work->result);
    work->result = NULL;
    return MDS_OK;
}

mds_status mdsi_remove_doubled_edges(mdsi_cleaning *job) {
    removal work = {.job = job,
                    .doubles = {.reach = job->sizes.doubled,
                                .loop_reach = job->sizes.loop_doubled,
                                .backward = job->sizes.tiny.largest,
                                .may_double = may_double,
                                .context = &work,
                                .glance = job->glance},
                    .builder = {.max_points = SIZE_MAX}};
    const mds_status status = remove_doubles(&work);
    mdsi_doubles_free(&work.doubles);
    free(work.entries);
    mdsi_builder_free(&work.builder);
    mds_document_free(work.result);
    return status;
}
