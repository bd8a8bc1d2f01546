#include "converters/pipeline/advice.h"

#include "converters/document/clean.h"
#include "lib/base/memory.h"
#include "lib/geometry/contacts.h"
#include <stdlib.h>

/* A drawing is looked at whole up to so many pieces, and past that one in so many more. */
enum { WHOLE_PIECES = 5000, ONE_IN = 16 };

/* Pairs of boxes to try for each edge, before giving up on a crowded drawing. */
enum { PAIRS_AN_EDGE = 8 };

typedef struct inspection {
    mdsi_pipeline *pipeline;
    mds_document view; /* borrows all but its shapes, and those too if it is whole */
    mdsi_shape *strip;
    mdsi_edges edges;
    size_t pairs;
    bool crossed;
} inspection;

static size_t pieces_of(const mds_document *document, size_t curve) {
    return document->curves.items[curve]->space.piece_count;
}

/* Takes the shapes that start in the middle of the drawing's width, up to a number of pieces. */
static mds_status take_strip(inspection *self, const mds_document *document, size_t all,
                             size_t most) {
    const mdsi_box *box = &self->pipeline->bounds;
    const double middle = (box->min.x + box->max.x) / 2;
    const double half = (box->max.x - box->min.x) / 2 * (double)most / (double)all;
    self->strip = mdsi_allocate(most, sizeof *self->strip);
    if (!self->strip) {
        return mdsi_no_memory(self->pipeline->error);
    }
    self->view.shapes = self->strip;
    self->view.shape_count = 0;
    for (size_t i = 0; i < document->shape_count && most > 0; i++) {
        const mdsi_shape *shape = &document->shapes[i];
        const size_t first = shape->first_curve;
        const bool near =
            shape->curve_count > 1 ||
            (shape->curve_count == 1 &&
             fabs(mdsi_curve_start(document->curves.items[first]).x - middle) <= half);
        size_t count = 0;
        for (; near && count < shape->curve_count && pieces_of(document, first + count) <= most;
             count++) {
            most -= pieces_of(document, first + count);
        }
        if (count > 0) {
            self->strip[self->view.shape_count] = *shape;
            self->strip[self->view.shape_count++].curve_count = count;
        }
    }
    return MDS_OK;
}

static bool count_pair(void *context, const mdsi_edge *first, const mdsi_edge *second) {
    inspection *self = context;
    return second >= first && self->pairs++ < PAIRS_AN_EDGE * self->edges.count;
}

static bool stop(void *context, const mdsi_contact *contact) {
    (void)contact;
    ((inspection *)context)->crossed = true;
    return false;
}

static mds_status find_crossing(inspection *self) {
    mds_error *error = self->pipeline->error;
    const double reach = mdsi_contact_reach(&self->pipeline->bounds);
    for (size_t i = 0; i < self->view.shape_count; i++) {
        const mdsi_shape *shape = &self->view.shapes[i];
        for (size_t j = shape->first_curve; j < shape->first_curve + shape->curve_count; j++) {
            const mds_curve *curve = self->view.curves.items[j];
            if (curve->closed) {
                MDSI_CHECK(
                    mdsi_edges_add(&self->edges, curve, j, MDSI_POINT_REACHES * reach, error));
            }
        }
    }
    MDSI_CHECK(mdsi_edges_build(&self->edges, error));
    const mdsi_contact_search search = {&self->edges, reach, 0, true, count_pair, stop, self};
    for (size_t i = 0; i < self->edges.count && self->pairs < PAIRS_AN_EDGE * self->edges.count &&
                       mdsi_contacts_of_edge(&search, i);
         i++) {
    }
    return MDS_OK;
}

static mds_status advise(inspection *self, const mds_document *document) {
    mdsi_pipeline *pipeline = self->pipeline;
    const mds_options *options = &pipeline->options;
    size_t pieces = 0;
    for (size_t i = 0; i < document->curves.count; i++) {
        pieces += pieces_of(document, i);
    }
    const size_t most = WHOLE_PIECES + pieces / ONE_IN;
    MDSI_CHECK(pieces > most ? take_strip(self, document, pieces, most) : MDS_OK);
    bool unclean = false;
    if (!options->clean) {
        /* A strip has ends that only seem to have no third. */
        MDSI_CHECK(mdsi_clean_would_change(&self->view, &pipeline->bounds,
                                           !options->no_join && !self->strip, &unclean,
                                           pipeline->error));
    }
    if (unclean) {
        mdsi_note(&pipeline->messages, "loose, doubled or tiny edges: --clean mends them");
    }
    if (pipeline->format->loose && !pipeline->weld_advised && document->format &&
        mdsi_format_named(document->format)->painted) {
        MDSI_CHECK(find_crossing(self));
    }
    if (self->crossed) {
        mdsi_note(&pipeline->messages, "outlines cross or touch: --weld all merges them");
    }
    return MDS_OK;
}

mds_status mdsi_advise_on_cutting(mdsi_pipeline *pipeline, const mds_document *document) {
    const mds_options *options = &pipeline->options;
    if (!pipeline->format || !options->on_message || options->weld || options->fit ||
        !(mdsi_box_diagonal(&pipeline->bounds) > 0)) {
        return MDS_OK;
    }
    inspection self = {.pipeline = pipeline, .view = *document};
    const mds_status status = advise(&self, document);
    free(self.strip);
    mdsi_edges_free(&self.edges);
    return status;
}
