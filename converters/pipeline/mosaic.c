/* Regions that share their borders. Each stretch of border between two junctions goes through the
 * steps on a curve once, for both of its sides, so that they still fit whatever those steps do. */
#include "converters/pipeline/pipeline.h"

#include "lib/base/memory.h"
#include "lib/curve/builder.h"
#include <mdspline/operations.h>
#include <stdlib.h>

/* A piece, the same for both directions. */
typedef struct tile_edge {
    mdsi_vec key[3];
    size_t number;
    bool reversed; /* against the key */
} tile_edge;

/* Pieces are numbered through all curves. */
typedef struct place {
    size_t curve;
    size_t twin;   /* the same piece in the neighbour, or MDSI_NOT_FOUND */
    size_t border; /* the stretch that holds it, once that is made */
    bool starts;   /* it is the first piece of a stretch */
} place;

typedef struct mosaic {
    mds_document *document;
    size_t *firsts; /* the number of each curve's first piece, and then their count */
    place *places;
    mds_document *borders;
    mdsi_builder builder;
    mds_error *error;
} mosaic;

static int compare_points(mdsi_vec a, mdsi_vec b) {
    if (a.x != b.x) {
        return a.x < b.x ? -1 : 1;
    }
    return a.y != b.y ? (a.y < b.y ? -1 : 1) : (a.z > b.z) - (a.z < b.z);
}

static int compare_edges(const void *first, const void *second) {
    const tile_edge *a = first;
    const tile_edge *b = second;
    int order = 0;
    for (int i = 0; i < 3 && order == 0; i++) {
        order = compare_points(a->key[i], b->key[i]);
    }
    return order;
}

static mds_status find_twins(mosaic *job) {
    const mdsi_curve_list *curves = &job->document->curves;
    const size_t count = job->firsts[curves->count];
    tile_edge *edges = mdsi_allocate(count, sizeof *edges);
    if (!edges) {
        return mdsi_no_memory(job->error);
    }
    for (size_t i = 0; i < curves->count; i++) {
        for (size_t number = job->firsts[i]; number < job->firsts[i + 1]; number++) {
            mdsi_bezier piece;
            mdsi_curve_piece(curves->items[i], number - job->firsts[i], &piece);
            const int order = compare_points(piece.points[0], piece.points[piece.degree]);
            const bool reversed =
                (order != 0 ? order
                            : compare_points(piece.points[1], piece.points[piece.degree - 1])) > 0;
            if (reversed) {
                mdsi_bezier_reverse(&piece);
            }
            /* A piece that is a loop has the same sum either way. */
            const mdsi_vec inner = mdsi_add(piece.points[1], piece.points[piece.degree - 1]);
            edges[number] =
                (tile_edge){{piece.points[0], piece.points[piece.degree], inner}, number, reversed};
            job->places[number] = (place){i, MDSI_NOT_FOUND, MDSI_NOT_FOUND, false};
        }
    }
    qsort(edges, count, sizeof *edges, compare_edges);
    for (size_t i = 0; i + 1 < count; i++) {
        place *pair[2] = {&job->places[edges[i].number], &job->places[edges[i + 1].number]};
        /* Outlines in two planes may run the same way along an edge, and are no neighbours. */
        if (compare_edges(&edges[i], &edges[i + 1]) == 0 &&
            edges[i].reversed != edges[i + 1].reversed && pair[0]->curve != pair[1]->curve &&
            curves->items[pair[0]->curve]->closed && curves->items[pair[1]->curve]->closed) {
            pair[0]->twin = edges[i + 1].number;
            pair[1]->twin = edges[i].number;
            i++;
        }
    }
    free(edges);
    return MDS_OK;
}

static size_t piece_after(const mosaic *job, size_t number) {
    const size_t curve = job->places[number].curve;
    return number + 1 < job->firsts[curve + 1] ? number + 1 : job->firsts[curve];
}

/* Neighbours run along their border in opposite directions. */
static void mark_junctions(mosaic *job) {
    for (size_t number = 0; number < job->firsts[job->document->curves.count]; number++) {
        const size_t before = job->places[number].twin;
        place *next = &job->places[piece_after(job, number)];
        next->starts = next->twin == MDSI_NOT_FOUND ? before != MDSI_NOT_FOUND
                                                    : before != piece_after(job, next->twin);
    }
}

/* The first piece of a curve that starts a stretch; MDSI_NOT_FOUND if it is all one. */
static size_t first_junction(const mosaic *job, size_t curve) {
    for (size_t number = job->firsts[curve]; number < job->firsts[curve + 1]; number++) {
        if (job->places[number].starts) {
            return number;
        }
    }
    return MDSI_NOT_FOUND;
}

/* The curve that comes first makes a stretch, and its neighbour takes it reversed. */
static bool is_borrowed(const mosaic *job, size_t number) {
    return job->places[number].twin < number;
}

static mds_status cut_into_borders(mosaic *job, size_t index) {
    const mds_curve *curve = job->document->curves.items[index];
    const size_t first = job->firsts[index];
    const size_t junction = first_junction(job, index);
    const size_t start = junction == MDSI_NOT_FOUND ? first : junction;
    size_t number = start;
    do {
        place *own = &job->places[number];
        const size_t next = piece_after(job, number);
        own->border =
            is_borrowed(job, number) ? job->places[own->twin].border : job->borders->curves.count;
        if (junction != MDSI_NOT_FOUND && !is_borrowed(job, number)) {
            mdsi_bezier piece;
            mdsi_curve_piece(curve, number - first, &piece);
            mdsi_builder_bezier(&job->builder, &piece,
                                mdsi_space_width(&curve->space, number - first));
        }
        if (job->places[next].starts && !is_borrowed(job, number)) {
            mds_curve *border = NULL;
            MDSI_CHECK(mdsi_builder_finish(&job->builder, NULL, false, &border, job->error));
            MDSI_CHECK(mdsi_document_take_curve(job->borders, border, job->error));
        }
        number = next;
    } while (number != start);
    return junction == MDSI_NOT_FOUND && !is_borrowed(job, first)
               ? mds_document_add_curve(job->borders, curve, job->error)
               : MDS_OK;
}

static mds_status join_borders(mosaic *job, size_t index, mds_curve **result) {
    mds_curve *const *borders = job->borders->curves.items;
    const size_t first = job->firsts[index];
    if (first_junction(job, index) == MDSI_NOT_FOUND) {
        const mds_curve *whole = borders[job->places[first].border];
        return is_borrowed(job, first) ? mds_curve_reverse(whole, result, job->error)
                                       : mds_curve_copy(whole, result, job->error);
    }
    for (size_t number = first; number < job->firsts[index + 1]; number++) {
        if (job->places[number].starts) {
            mdsi_builder_curve(&job->builder, borders[job->places[number].border],
                               is_borrowed(job, number));
        }
    }
    mdsi_builder_close(&job->builder, INFINITY);
    return mdsi_builder_finish(&job->builder, NULL, true, result, job->error);
}

static mds_status reshape(mosaic *job, mdsi_pipeline *pipeline, const mdsi_goal *goal,
                          double *bound) {
    mdsi_curve_list *curves = &job->document->curves;
    MDSI_CHECK(find_twins(job));
    mark_junctions(job);
    MDSI_CHECK(mdsi_document_like(job->document, &job->borders, job->error));
    for (size_t i = 0; i < curves->count; i++) {
        MDSI_CHECK(cut_into_borders(job, i));
    }
    /* Packing would put each stretch on a grid of its own. */
    mdsi_goal own = *goal;
    own.packed = false;
    MDSI_CHECK(mdsi_reshape_curves(pipeline, job->borders, &own, bound));
    for (size_t i = 0; i < curves->count; i++) {
        mds_curve *joined = NULL;
        MDSI_CHECK(join_borders(job, i, &joined));
        mds_curve_free(curves->items[i]);
        curves->items[i] = joined;
    }
    /* The target holds every piece now, so giving whole outlines their form is exact. */
    double rest = 0;
    own.lossy = false;
    own.fit = MDS_FIT_NONE;
    MDSI_CHECK(mdsi_reshape_curves(pipeline, job->document, &own, &rest));
    *bound += rest;
    return MDS_OK;
}

mds_status mdsi_reshape_mosaic(mdsi_pipeline *pipeline, mds_document *document,
                               const mdsi_goal *goal, double *bound) {
    const mdsi_curve_list *curves = &document->curves;
    mosaic job = {.document = document,
                  .firsts = calloc(curves->count + 1, sizeof *job.firsts),
                  .error = pipeline->error};
    for (size_t i = 0; job.firsts && i < curves->count; i++) {
        job.firsts[i + 1] = job.firsts[i] + curves->items[i]->space.piece_count;
    }
    job.places = job.firsts ? mdsi_allocate(job.firsts[curves->count], sizeof *job.places) : NULL;
    const mds_status status =
        job.places ? reshape(&job, pipeline, goal, bound) : mdsi_no_memory(job.error);
    free(job.firsts);
    free(job.places);
    mds_document_free(job.borders);
    mdsi_builder_free(&job.builder);
    return status;
}
