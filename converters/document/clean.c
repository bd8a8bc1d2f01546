/* Doubles go first, since they are what makes junctions. A gap is bridged by a line, which is then
 * absorbed like any tiny edge. Each step can give the others more to do, so they take turns until
 * none has. */
#include "converters/document/clean.h"

#include "converters/document/cleaning.h"
#include "converters/document/join_entities.h"
#include "converters/pipeline/options.h"
#include "lib/base/memory.h"
#include "lib/geometry/topology.h"
#include <stdlib.h>

/* Of a given tolerance; the rest is for the steps that follow. */
#define CLEANING_SHARE 0.875

enum { MOST_ROUNDS = 8 };

typedef struct cleaner {
    mdsi_cleaning job;
    const mds_options *options;
    double budget;   /* for all moves together; INFINITY with no tolerance */
    double join_gap; /* the user's, if that is wider */
    mdsi_joining last;
    size_t joints, gaps, tiny;
} cleaner;

typedef struct absorption {
    mdsi_tiny_sizes sizes;
    mdsi_absorbed *results;
    mdsi_topology topology;
} absorption;

static mds_status absorb_again(void *context, const size_t *indices, size_t count,
                               mds_error *error) {
    absorption *work = context;
    for (size_t i = 0; i < count; i++) {
        mdsi_redrawn *curve = &work->topology.curves[indices[i]];
        mdsi_absorbed *result = &work->results[indices[i]];
        mds_curve_free(result->curve);
        MDSI_CHECK(mdsi_tiny_absorb(curve->before, work->sizes, curve->tolerance, result, error));
        curve->after = result->curve ? result->curve : curve->before;
        curve->bound = result->bound;
    }
    return MDS_OK;
}

static mds_status absorb_all(absorption *work, mds_curve **curves, double tolerance,
                             mds_error *error) {
    bool any = false;
    for (size_t i = 0; i < work->topology.count; i++) {
        work->topology.curves[i] = (mdsi_redrawn){.before = curves[i], .tolerance = tolerance};
        MDSI_CHECK(absorb_again(work, &i, 1, error));
        any = any || work->results[i].curve;
    }
    return any ? mdsi_keep_topology(&work->topology, error) : MDS_OK;
}

static mds_status absorb_tiny_edges(cleaner *self, size_t *count, double *moved) {
    mdsi_cleaning *job = &self->job;
    mdsi_curve_list *curves = &job->document->curves;
    absorption work = {.sizes = job->sizes.tiny,
                       .results = calloc(curves->count + 1, sizeof *work.results),
                       .topology = {.curves = mdsi_allocate(curves->count, sizeof(mdsi_redrawn)),
                                    .count = curves->count,
                                    .finest = job->sizes.tiny.point,
                                    .redo = absorb_again,
                                    .context = &work}};
    const double tolerance = mdsi_min(2 * job->sizes.tiny.largest, self->budget - job->moved);
    const mds_status status =
        work.results && work.topology.curves
            ? absorb_all(&work, curves->items, mdsi_max(tolerance, 0), job->error)
            : mdsi_no_memory(job->error);
    for (size_t i = 0; work.results && i < curves->count; i++) {
        if (work.results[i].curve) {
            mds_curve_free(curves->items[i]);
            curves->items[i] = work.results[i].curve;
            *count += work.results[i].count;
            *moved = mdsi_max(*moved, work.results[i].bound);
        }
    }
    free(work.results);
    free(work.topology.curves);
    return status;
}

/* A double can cost three times the distance at which it is found. */
static void fit_to_budget(cleaner *self) {
    mdsi_clean_sizes *sizes = &self->job.sizes;
    sizes->doubled = mdsi_min(sizes->doubled, mdsi_max(self->budget - self->job.moved, 0) / 3);
    sizes->loop_doubled = mdsi_min(sizes->loop_doubled, sizes->doubled);
}

static mds_status join(cleaner *self) {
    mdsi_cleaning *job = &self->job;
    const double gap = mdsi_max(job->sizes.gap, self->join_gap);
    self->last = (mdsi_joining){.gap = mdsi_min(gap, 1.5 * (self->budget - job->moved)),
                                .paths = true,
                                .across = job->across,
                                .widths = job->widths,
                                .bridges = true,
                                .survey = true};
    MDSI_CHECK(self->options->no_join ? MDS_OK
                                      : mdsi_join_pieces(job->document, &self->last, job->error));
    job->moved += self->last.moved;
    self->joints += self->last.joints - self->last.gaps;
    self->gaps += self->last.gaps;
    return MDS_OK;
}

static mds_status play_round(cleaner *self, bool *changed) {
    mdsi_cleaning *job = &self->job;
    const size_t doubles = job->doubles;
    fit_to_budget(self);
    MDSI_CHECK(mdsi_remove_twins(job));
    fit_to_budget(self);
    MDSI_CHECK(mdsi_remove_doubled_edges(job));
    MDSI_CHECK(join(self));
    size_t tiny = 0;
    double moved = self->last.widest_gap / 2;
    MDSI_CHECK(absorb_tiny_edges(self, &tiny, &moved));
    job->moved += moved;
    self->tiny += tiny > self->last.gaps ? tiny - self->last.gaps : 0;
    *changed = job->doubles > doubles || self->last.joints > 0 || tiny > 0;
    return MDS_OK;
}

static void report(const cleaner *self, mdsi_messages *messages) {
    const struct {
        size_t count;
        const char *noun, *verb;
    } rows[] = {{self->job.doubles, "doubled edge", "removed"},
                {self->joints, "pair", "of ends joined"},
                {self->gaps, "gap", "closed"},
                {self->tiny, "tiny edge", "absorbed"}};
    for (size_t i = 0; i < MDSI_COUNT(rows); i++) {
        if (rows[i].count > 0) {
            mdsi_note(messages, "%zu %s%s %s", rows[i].count, rows[i].noun,
                      rows[i].count > 1 ? "s" : "", rows[i].verb);
        }
    }
    mdsi_joining_report(&self->last, self->job.document->unit, messages);
}

mds_status mdsi_clean(mds_document *document, double tolerance, bool cuts, mdsi_messages *messages,
                      mds_error *error) {
    const mds_options *options = messages->options;
    const mdsi_box box = mdsi_document_bounds(document);
    mds_length gap = options->join_tolerance;
    gap.unit = gap.unit ? gap.unit : options->unit;
    cleaner self = {
        .job = {.document = document,
                .sizes = mdsi_clean_sizes_for(&box, document->unit, tolerance),
                .across = cuts && options->weld == MDS_WELD_ALL && !options->erase,
                .widths = (options->weld && !cuts) || options->expand & MDS_EXPAND_STROKES,
                .welds = options->weld != MDS_WELD_NONE,
                .error = error},
        .options = options,
        .budget = tolerance > 0 ? CLEANING_SHARE * (tolerance - document->moved) : INFINITY,
        .join_gap = mdsi_length_in(gap, document->unit, mdsi_box_diagonal(&box))};
    bool changed = self.job.sizes.gap > 0 && self.budget > 0;
    for (int round = 0; changed && round < MOST_ROUNDS; round++) {
        MDSI_CHECK(mdsi_progress(options, "cleaning", 1 - ldexp(1, -round), error));
        MDSI_CHECK(play_round(&self, &changed));
    }
    document->moved += self.job.moved > self.job.sizes.tiny.point / 4 ? self.job.moved : 0;
    if (self.tiny > 0 && document->sliver <= self.job.sizes.tiny.largest) {
        document->sliver = 0;
    }
    report(&self, messages);
    return MDS_OK;
}

static bool has_tiny_edge(const mds_document *document, mdsi_tiny_sizes sizes) {
    for (size_t i = 0; i < document->shape_count; i++) {
        const mdsi_shape *shape = &document->shapes[i];
        for (size_t j = shape->first_curve; j < shape->first_curve + shape->curve_count; j++) {
            mdsi_tiny_scan scan = {.curve = document->curves.items[j], .sizes = sizes};
            mdsi_tiny_run run;
            if (mdsi_tiny_next(&scan, &run)) {
                return true;
            }
        }
    }
    return false;
}

mds_status mdsi_clean_would_change(const mds_document *document, const mdsi_box *box, bool joins,
                                   bool *would, mds_error *error) {
    mds_document view = *document;
    mdsi_cleaning job = {.document = &view,
                         .sizes = mdsi_clean_sizes_for(box, document->unit, 0),
                         .glance = true,
                         .error = error};
    mdsi_joining joining = {.gap = job.sizes.gap, .paths = true, .glance = true};
    const bool tiny = has_tiny_edge(document, job.sizes.tiny);
    MDSI_CHECK(tiny ? MDS_OK : mdsi_remove_twins(&job));
    MDSI_CHECK(tiny || job.doubles ? MDS_OK : mdsi_remove_doubled_edges(&job));
    MDSI_CHECK(tiny || job.doubles || !joins ? MDS_OK : mdsi_join_pieces(&view, &joining, error));
    *would = tiny || job.doubles > 0 || joining.joints > 0;
    return MDS_OK;
}
