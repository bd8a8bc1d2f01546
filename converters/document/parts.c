/* The order of the steps from paint to parts, and their share of the budget. */
#include "converters/document/parts.h"

#include "converters/document/clean.h"
#include "converters/document/painter.h"
#include "converters/document/resize.h"
#include "formats/common/text/color_list.h"
#include "lib/base/memory.h"
#include <stdlib.h>
#include <string.h>

/* Of a tolerance, given or default: the most that these steps take. The rest is for lowering. */
#define MOST_SHARE 0.75

/* Of a given tolerance that is well above the default. Most of it is better spent on fewer control
 * points. */
#define USUAL_SHARE 0.125

/* The tolerance goes by the size of the result, so a step may have to run again more finely. */
enum { MAX_RUNS = 4 };

/* For a drawing of this diagonal, of which `spent` is gone. Before an offset it is never coarse,
 * since the offset widens whatever is thin enough to vanish. */
static double tolerance_for(double given, double diagonal, double spent, bool offsets) {
    const double usual = MDSI_REGION_TOLERANCE * diagonal;
    if (given == 0) {
        return mdsi_max(MOST_SHARE * usual - spent, USUAL_SHARE * usual);
    }
    const double left = mdsi_max(given - spent, 0);
    return mdsi_max(offsets ? 0 : USUAL_SHARE * left, MOST_SHARE * mdsi_min(usual, left));
}

typedef struct plan {
    mdsi_paint_step *steps[3];
    size_t count;
    bool clips;
    double spent;  /* of a default tolerance */
    double margin; /* by which the result will be wider than the curves, on each side */
} plan;

static double tolerance_in(const mdsi_pipeline *pipeline, const mds_document *document,
                           const plan *work, double margin) {
    const mdsi_box box = mdsi_document_bounds(document);
    const double diagonal = mdsi_box_diagonal(&box) + 2 * margin;
    const double given = pipeline->resized
                             ? mdsi_length_in(pipeline->options.tolerance, document->unit, diagonal)
                             : mdsi_tolerance_before_resize(pipeline, document);
    return tolerance_for(given, diagonal, given > 0 ? pipeline->moved_before : work->spent,
                         pipeline->options.offset.value != 0 && !pipeline->resized);
}

/* `*result` is the caller's to free, whatever the status. */
static mds_status run_steps(mdsi_painter *painter, const plan *work, const mds_document *document,
                            mds_document **result, double *moved) {
    MDSI_CHECK(work->clips ? mdsi_resolve_clips(painter, document) : MDS_OK);
    for (size_t i = 0; i < work->count; i++) {
        mds_document *last = *result;
        painter->allowance.moved = 0;
        painter->counted_curves = painter->counted_points = 0;
        mds_status status = mdsi_document_like(document, result, painter->allowance.error);
        status = status == MDS_OK
                     ? mdsi_in_each_plane(work->steps[i], painter, last ? last : document, *result)
                     : status;
        mds_document_free(last);
        MDSI_CHECK(status);
        *moved += painter->allowance.moved;
    }
    return MDS_OK;
}

static void tell_what_was_left(const mdsi_painter *painter, mdsi_messages *messages) {
    if (painter->faint > 0) {
        mdsi_note(messages, "%zu faint %s left out (--hidden keeps %s)", painter->faint,
                  painter->faint > 1 ? "paints" : "paint", painter->faint > 1 ? "them" : "it");
    }
    if (painter->unpainted > 0) {
        mdsi_warn(messages, 0,
                  "left out %zu curve%s with no fill and no stroke width: --strokes cut takes "
                  "curves as cut lines",
                  painter->unpainted, painter->unpainted > 1 ? "s" : "");
    }
    if (painter->undashed > 0) {
        mdsi_warn(
            messages, 0,
            "welded %zu dashed outline%s as solid: --expand dashes cuts lines into their dashes",
            painter->undashed, painter->undashed > 1 ? "s" : "");
    }
    if (painter->warped > 0) {
        mdsi_warn(messages, 0,
                  "left %zu closed curve%s unwelded, in no plane: --view projects curves",
                  painter->warped, painter->warped > 1 ? "s" : "");
    }
    if (painter->allowance.unsettled) {
        mdsi_warn(
            messages, 0,
            "some outlines are so crowded that they may still touch: 'mdspline check' finds where");
    }
}

static mds_status run_plan(mdsi_pipeline *pipeline, const mdsi_painter *ready, const plan *work,
                           mds_document *document) {
    double tolerance = tolerance_in(pipeline, document, work, work->margin);
    for (int run = 1;; run++) {
        mdsi_painter painter = *ready;
        painter.allowance = (mdsi_allowance){.tolerance = tolerance,
                                             .max_points = pipeline->options.max_control_points,
                                             .error = pipeline->error};
        painter.builder.max_points = pipeline->options.max_control_points;
        mds_document *result = NULL;
        double moved = 0;
        const mds_status status = run_steps(&painter, work, document, &result, &moved);
        mdsi_free_clips(&painter);
        mdsi_builder_free(&painter.builder);
        if (status != MDS_OK) {
            mds_document_free(result);
            return mdsi_locate(pipeline->error, status, 0, NULL);
        }
        /* What the clips leave may have been too small to see. */
        const bool empty = result->curves.count == 0;
        const bool clipped = run == 1 && (document->clip_count > 0 || painter.crops);
        const double allowed =
            !empty ? tolerance_in(pipeline, result, work, 0) : tolerance / (clipped ? 1024 : 1);
        if (moved <= allowed || run == MAX_RUNS) {
            if (empty && document->curves.count > 0) {
                mdsi_warn(&pipeline->messages, 0, "nothing of the drawing is left");
            }
            tell_what_was_left(&painter, &pipeline->messages);
            pipeline->parts_moved += moved;
            result->moved += moved;
            result->sliver = pipeline->options.weld ? 0 : result->sliver;
            mdsi_document_replace(document, result);
            return MDS_OK;
        }
        mds_document_free(result);
        tolerance = mdsi_min(allowed, tolerance * allowed / moved * MOST_SHARE);
    }
}

static mds_status run_and_unclip(mdsi_pipeline *pipeline, const mdsi_painter *painter,
                                 const plan *work, mds_document *document) {
    MDSI_CHECK(run_plan(pipeline, painter, work, document));
    mdsi_document_drop_clips(document);
    return MDS_OK;
}

mds_status mdsi_clip_after_reading(mds_document *document, const mds_options *options,
                                   mdsi_messages *messages, mds_error *error) {
    if (document->clip_count == 0 || options->weld ||
        options->expand & (MDS_EXPAND_STROKES | MDS_EXPAND_DASHES)) {
        return MDS_OK;
    }
    mdsi_pipeline pipeline = {.options = *options,
                              .messages = *messages,
                              .error = error,
                              .moved_before = document->moved};
    const mds_status status = run_and_unclip(&pipeline, &(mdsi_painter){.options = options},
                                             &(plan){{mdsi_clip_all}, 1, .clips = true}, document);
    *messages = pipeline.messages;
    return status;
}

/* Whether a drawing with styles looks like lines to cut along: a laser file, with its labels. */
static bool has_only_hairlines(const mds_document *document) {
    const mdsi_box box = mdsi_document_bounds(document);
    bool lines = false;
    for (size_t n = 0; n < document->shape_count; n++) {
        const mdsi_shape *shape = &document->shapes[n];
        const bool text = shape->staging.role == MDSI_ROLE_TEXT;
        if ((shape->style.fill && !text) ||
            (shape->style.stroke &&
             shape->style.stroke_width > MDSI_HAIRLINE * mdsi_box_diagonal(&box))) {
            return false;
        }
        lines = lines || !shape->style.fill;
    }
    return lines;
}

static bool strokes_are_cuts(mdsi_pipeline *pipeline, const mds_document *document) {
    if (pipeline->options.strokes) {
        return pipeline->options.strokes == MDS_STROKES_CUT;
    }
    if (document->format && !mdsi_format_named(document->format)->painted) {
        return true;
    }
    if (!has_only_hairlines(document)) {
        return false;
    }
    mdsi_note(&pipeline->messages,
              "thin strokes taken as cut lines (--strokes paint gives their width)");
    return true;
}

static bool has_only_text(const mds_document *document) {
    for (size_t n = 0; n < document->shape_count; n++) {
        if (document->shapes[n].staging.role != MDSI_ROLE_TEXT) {
            return false;
        }
    }
    return true;
}

/* A reader cannot know that its drawing will be taken for cut lines, and has drawn its text. Text
 * with nothing to label is the part itself. */
static mds_status leave_out_labels(mdsi_pipeline *pipeline, mds_document *document) {
    if (has_only_text(document)) {
        return MDS_OK;
    }
    mdsi_tally tally = {0};
    for (size_t n = 0; n < document->shape_count; n++) {
        const mdsi_shape *shape = &document->shapes[n];
        const bool text = shape->staging.role == MDSI_ROLE_TEXT;
        if (shape->staging.role == MDSI_ROLE_PATH || shape->staging.role == MDSI_ROLE_REGION ||
            pipeline->options.expand & (text ? MDS_EXPAND_TEXT : MDS_EXPAND_MARKERS)) {
            continue;
        }
        mdsi_tally_add(&tally, text ? "text" : "marker", 1);
        for (size_t i = shape->first_curve; i < shape->first_curve + shape->curve_count; i++) {
            mds_curve_free(document->curves.items[i]);
            document->curves.items[i] = NULL;
        }
    }
    mdsi_tally_warn(&tally, &pipeline->messages, "--expand text,markers turns them into outlines");
    return tally.row_count > 0 ? mdsi_document_sweep(document, pipeline->error) : MDS_OK;
}

static mds_status parse_erasers(const char *list, mdsi_painter *painter, mds_error *error) {
    painter->erasers = mdsi_allocate(strlen(list) + 1, sizeof *painter->erasers);
    if (!painter->erasers) {
        return mdsi_no_memory(error);
    }
    while (*list) {
        MDSI_CHECK(mdsi_color_list_next(&list, &painter->erasers[painter->eraser_count++], error));
    }
    return MDS_OK;
}

/* Colours must match exactly, and what looks white is often not. */
static void note_idle_erasers(const mdsi_painter *painter, const mds_document *document,
                              mdsi_messages *messages) {
    for (size_t i = 0; i < document->shape_count; i++) {
        const mds_style *style = &document->shapes[i].style;
        if (mdsi_erases(painter, style->fill) || mdsi_erases(painter, style->stroke)) {
            return;
        }
    }
    mdsi_note(messages, "nothing has a colour that --erase names");
}

static plan plan_for(const mds_options *options, const mds_document *document, bool cuts,
                     bool crops) {
    plan work = {.clips = true};
    const bool paints = options->weld && !cuts;
    if (paints || options->expand & MDS_EXPAND_STROKES) {
        for (size_t i = 0; i < document->shape_count; i++) {
            work.margin = mdsi_max(work.margin, document->shapes[i].style.stroke_width / 2);
        }
    }
    if (!paints && options->expand & (MDS_EXPAND_STROKES | MDS_EXPAND_DASHES)) {
        work.steps[work.count++] = mdsi_expand_strokes;
    }
    if (!paints && (document->clip_count > 0 || crops)) {
        work.steps[work.count++] = mdsi_clip_all;
    }
    if (options->weld) {
        work.steps[work.count++] = cuts ? mdsi_weld_cuts : mdsi_weld_paint;
    }
    return work;
}

static void note_open_curves(mdsi_pipeline *pipeline, const mds_document *document) {
    size_t count = 0;
    for (size_t i = 0; i < document->curves.count; i++) {
        count += !mdsi_curve_is_loop(document->curves.items[i]);
    }
    if (count > 0) {
        mdsi_note(&pipeline->messages, "%zu open %s no region", count,
                  count > 1 ? "curves bound" : "curve bounds");
    }
}

mds_status mdsi_make_parts(mdsi_pipeline *pipeline, mds_document *document) {
    const mds_options *options = &pipeline->options;
    const bool cuts = options->weld && strokes_are_cuts(pipeline, document);
    MDSI_CHECK(cuts ? leave_out_labels(pipeline, document) : MDS_OK);
    /* Paint needs no cleaning, and chaining would turn its caps into joins. */
    if (options->clean || cuts) {
        const double given = mdsi_tolerance_before_resize(pipeline, document);
        MDSI_CHECK(mdsi_clean(document, options->weld ? MOST_SHARE * given : given, cuts,
                              &pipeline->messages, pipeline->error));
    }
    if (options->crop && !document->has_page) {
        mdsi_note(&pipeline->messages, "no page to crop at");
    }
    mdsi_painter painter = {.options = options, .crops = options->crop && document->has_page};
    const plan work = plan_for(options, document, cuts, painter.crops);
    pipeline->moved_before = document->moved;
    mds_status status =
        options->erase ? parse_erasers(options->erase, &painter, pipeline->error) : MDS_OK;
    if (status == MDS_OK && painter.eraser_count > 0) {
        note_idle_erasers(&painter, document, &pipeline->messages);
    }
    if (!cuts) {
        mdsi_advise_on_background(pipeline, document);
    }
    status = status == MDS_OK && work.count > 0
                 ? run_and_unclip(pipeline, &painter, &work, document)
                 : status;
    free(painter.erasers);
    if (status == MDS_OK && cuts && !options->faces && options->extrude.value == 0) {
        note_open_curves(pipeline, document);
    }
    return status;
}

mds_status mdsi_offset_parts(mdsi_pipeline *pipeline, mds_document *document) {
    const mdsi_box box = mdsi_document_bounds(document);
    const mdsi_painter painter = {.options = &pipeline->options,
                                  .offset = mdsi_length_in(pipeline->options.offset, document->unit,
                                                           mdsi_box_diagonal(&box))};
    const plan work = {{mdsi_offset_regions},
                       1,
                       .spent = pipeline->parts_moved,
                       .margin = mdsi_max(painter.offset, 0)};
    pipeline->moved_before = document->moved;
    const size_t before = document->curves.count;
    MDSI_CHECK(painter.offset != 0 ? run_plan(pipeline, &painter, &work, document) : MDS_OK);
    const size_t after = document->curves.count;
    if (after != before && after > 0) {
        mdsi_note(&pipeline->messages, "the offset turned %zu curve%s into %zu", before,
                  before > 1 ? "s" : "", after);
    }
    return MDS_OK;
}
