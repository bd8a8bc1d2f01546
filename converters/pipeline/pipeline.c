#include "converters/pipeline/pipeline.h"

#include "converters/archive/cheapest.h"
#include "converters/document/parts.h"
#include "converters/document/project.h"
#include "converters/document/resize.h"
#include "converters/fit/noise.h"
#include "converters/lower/lower.h"
#include "converters/pipeline/goal.h"
#include "converters/pipeline/options.h"
#include "converters/pipeline/programs.h"
#include "formats/common/io/foreign.h"
#include "lib/base/memory.h"
#include "lib/geometry/plane.h"
#include <mdspline/convert.h>
#include <mdspline/files.h>
#include <stdlib.h>
#include <string.h>

/* Of the diagonal, for what the target cannot hold when no tolerance is given. */
#define DEFAULT_TOLERANCE 1e-5

/* Of that, what is left for lowering whatever a weld has taken. */
#define LEAST_SHARE 0.125

/* Of a given tolerance, kept back for a writer that rounds its numbers. */
#define WRITER_SHARE 0.125

/* Other programs' formats hold sizes, radii and rounded numbers, which must be readable too. */
#define LARGEST_EXPORTED 1e80

static mds_status find_format(mdsi_pipeline *pipeline, const char *path) {
    mds_options *options = &pipeline->options;
    MDSI_CHECK(mdsi_foreign_refuse_output(options->to ? options->to : path, pipeline->error));
    bool gzip = false;
    const char *name = path ? mds_format_of_path(path, &gzip) : NULL;
    options->gzip = options->gzip || gzip;
    if (options->to) {
        name = options->to;
        options->gzip = (mds_format_of_path(name, &gzip) && gzip) || options->gzip;
    } else if (path && !name) {
        char names[MDSI_FORMAT_LIST_SIZE];
        return mdsi_fail(
            pipeline->error, MDS_ERROR_ARGUMENT,
            "the name '%s' tells no format: give it an extension, or give --to one of %s", path,
            mdsi_format_list(names));
    }
    return name ? mdsi_format_find(name, &pipeline->format, pipeline->error) : MDS_OK;
}

mds_status mdsi_pipeline_start(mdsi_pipeline *pipeline, const mds_options *options,
                               const char *path, mds_error *error) {
    *pipeline = (mdsi_pipeline){
        .target = {.form = MDS_FORM_MD, .max_degree = MDS_MAX_DEGREE, .max_dimension = 3},
        .messages = {.options = &pipeline->options},
        .error = error,
        .report = MDS_REPORT_INIT};
    MDSI_CHECK(mdsi_options_settle(options, &pipeline->options, error));
    MDSI_CHECK(find_format(pipeline, path));
    MDSI_CHECK(mdsi_program_settle(&pipeline->options, pipeline->format, error));
    options = &pipeline->options;
    const mdsi_format *format = pipeline->format;
    mdsi_target *target = &pipeline->target;
    *target = format ? format->target : *target;
    target->form = options->form ? options->form : target->form;
    if (format && format->adjust) {
        MDSI_CHECK(format->adjust(options, target, error));
    }
    if (format && options->degree > target->max_degree) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "degree %d is past the limit of %d for %s",
                         options->degree, target->max_degree, format->name);
    }
    return MDS_OK;
}

/* What a program built, or our own formats held, is as its author wanted it. */
static bool is_our_own(const mds_document *document) {
    return !document->format || mdsi_format_named(document->format)->lossless;
}

static mdsi_goal goal_for(const mdsi_pipeline *pipeline, bool our_own, double diagonal) {
    const mds_options *options = &pipeline->options;
    const mdsi_target *target = &pipeline->target;
    const int most = options->degree ? options->degree : options->max_degree;
    mdsi_goal goal = {.form = target->form,
                      .max_degree = most && most < target->max_degree ? most : target->max_degree,
                      .degree = options->degree,
                      .rational = options->polynomial ? MDSI_RATIONAL_NONE : target->rational,
                      .lossy = options->tolerance.value > 0,
                      .packed = target->packed,
                      .fit = options->fit,
                      .diagonal = diagonal,
                      .corner_angle = options->corner_angle * MDSI_PI / 180,
                      .effort = options->effort,
                      .max_points = options->max_control_points};
    if ((our_own || goal.packed) && !goal.lossy && !options->form && pipeline->format &&
        pipeline->format->lossless) {
        goal.form = MDS_FORM_KEEP;
    }
    goal.compact =
        goal.form != MDS_FORM_KEEP && (!our_own || goal.lossy || goal.form == MDS_FORM_MD);
    return goal;
}

static mds_status check_extent(const mdsi_pipeline *pipeline, const mds_document *document) {
    if (!pipeline->format || pipeline->format->lossless) {
        return MDS_OK;
    }
    const mdsi_box *box = &pipeline->bounds;
    double largest = document->curves.count > 0
                         ? mdsi_max(mdsi_magnitude(box->min), mdsi_magnitude(box->max))
                         : 0;
    const double *page = mds_document_page(document);
    for (size_t i = 0; page && i < 4; i++) {
        largest = mdsi_max(largest, fabs(page[i]));
    }
    for (size_t i = 0; i < document->shape_count; i++) {
        largest = mdsi_max(largest, document->shapes[i].style.stroke_width);
    }
    if (largest > LARGEST_EXPORTED) {
        return mdsi_fail(
            pipeline->error, MDS_ERROR_LIMIT,
            "the drawing reaches %.3g, past the limit of %g for %s; --scale shrinks it", largest,
            LARGEST_EXPORTED, pipeline->format->name);
    }
    return MDS_OK;
}

/* What may be spent on the curves, of which reading has spent `moved`. The exact steps get the
 * resolution of the box a few times over. */
static mds_status budget(const mdsi_pipeline *pipeline, const mdsi_goal *goal, mds_unit unit,
                         double moved, double *tolerance) {
    const double rounding = goal->diagonal > 0 ? 4 * mdsi_box_resolution(&pipeline->bounds) : 0;
    if (!goal->lossy) {
        const double whole = DEFAULT_TOLERANCE * goal->diagonal;
        *tolerance =
            mdsi_max(mdsi_max(whole - pipeline->parts_moved, LEAST_SHARE * whole), 16 * rounding);
        return MDS_OK;
    }
    const double given = mdsi_length_in(pipeline->options.tolerance, unit, goal->diagonal);
    if (given < 2 * rounding) {
        return mdsi_fail(pipeline->error, MDS_ERROR_LIMIT,
                         "the tolerance %.3g is finer than the limit of %.3g that rounding sets "
                         "for this drawing",
                         given, 2 * rounding);
    }
    if (moved > 0 && given - moved < 2 * rounding) {
        return mdsi_fail(
            pipeline->error, MDS_ERROR_LIMIT,
            "closing gaps moved points by %.3g, which leaves nothing of the tolerance %.3g", moved,
            given);
    }
    *tolerance = given - moved - rounding;
    return MDS_OK;
}

static void fill_report(mdsi_pipeline *pipeline, const mds_document *document,
                        const mdsi_goal *goal, double bound) {
    mds_report *report = &pipeline->report;
    const double exact = MDSI_EXACT * goal->diagonal;
    report->curves = document->curves.count;
    report->control_points_after = mdsi_document_point_count(document);
    report->unit = document->unit;
    if (report->curves > 0) {
        mdsi_store(report->min, 3, pipeline->bounds.min);
        mdsi_store(report->max, 3, pipeline->bounds.max);
    }
    report->bound = bound + (bound > 0 || document->moved > exact ? document->moved : 0);
    report->sliver = goal->lossy && goal->compact ? 0 : document->sliver;
}

/* A drawing that is flat already is made into its picture before it is seen from any side. */
static mds_status take_document_steps(mdsi_pipeline *pipeline, mds_document *document) {
    const mds_view view = pipeline->options.view;
    const bool projects = view || pipeline->target.max_dimension < 3;
    const bool spatial = projects && mdsi_is_spatial(&document->curves);
    MDSI_CHECK(spatial ? mdsi_project(document, view, &pipeline->messages, pipeline->error)
                       : MDS_OK);
    MDSI_CHECK(mdsi_make_parts(pipeline, document));
    MDSI_CHECK(projects && !spatial
                   ? mdsi_project(document, view, &pipeline->messages, pipeline->error)
                   : MDS_OK);
    MDSI_CHECK(mdsi_resize(pipeline, document));
    return pipeline->options.offset.value != 0 ? mdsi_offset_parts(pipeline, document) : MDS_OK;
}

/* Colours share their borders, until each outline is approximated on its own. */
static bool would_part_neighbours(const mdsi_pipeline *pipeline, const mds_document *document,
                                  const mdsi_goal *goal) {
    const mds_options *options = &pipeline->options;
    if (options->weld != MDS_WELD_COLOR || options->offset.value != 0 ||
        document->shape_count < 2) {
        return false;
    }
    bool exact = !goal->lossy;
    for (size_t i = 0; i < document->curves.count && exact; i++) {
        exact = mdsi_goal_holds(goal, document->curves.items[i]);
    }
    return !exact;
}

mds_status mdsi_pipeline_run(mdsi_pipeline *pipeline, mds_document *document) {
    pipeline->report.control_points_before = mdsi_document_point_count(document);
    const bool our_own = is_our_own(document) && !pipeline->options.weld;
    MDSI_CHECK(take_document_steps(pipeline, document));
    pipeline->bounds = mdsi_document_bounds(document);
    MDSI_CHECK(check_extent(pipeline, document));
    mdsi_advise_on_picture(pipeline, document);
    mdsi_goal goal = goal_for(pipeline, our_own, mdsi_box_diagonal(&pipeline->bounds));
    pipeline->target.form = goal.form;
    double tolerance = 0;
    MDSI_CHECK(budget(pipeline, &goal, document->unit, document->moved, &tolerance));
    const bool mosaic = would_part_neighbours(pipeline, document, &goal);
    const bool rounds = goal.lossy && pipeline->target.rounds && !mosaic;
    goal.tolerance = rounds ? tolerance * (1 - WRITER_SHARE) : tolerance;
    mdsi_note_noise(document, &goal, &pipeline->messages);
    if (goal.packed && !goal.lossy && !pipeline->options.form && !is_our_own(document)) {
        MDSI_CHECK(mdsi_choose_cheapest(document, 1, pipeline->options.jobs, pipeline->error));
    }

    double bound = 0;
    const mds_status status = mosaic ? mdsi_reshape_mosaic(pipeline, document, &goal, &bound)
                                     : mdsi_reshape_curves(pipeline, document, &goal, &bound);
    MDSI_CHECK(mdsi_locate(pipeline->error, status, 0, NULL));
    pipeline->slack = rounds ? tolerance - bound : 0;
    if (bound > 0) {
        pipeline->bounds = mdsi_document_bounds(document);
    }
    if (bound > 0 && !goal.lossy) {
        mdsi_note(&pipeline->messages, "approximated (--tolerance sets how closely)");
    }
    fill_report(pipeline, document, &goal, bound);
    return MDS_OK;
}

mds_status mdsi_pipeline_finish(const mdsi_pipeline *pipeline, mds_report *report) {
    MDSI_CHECK(mdsi_messages_verdict(&pipeline->messages, pipeline->error));
    if (!report) {
        return MDS_OK;
    }
    return mdsi_fill_sized(report, &pipeline->report, sizeof *report, "MDS_REPORT_INIT",
                           pipeline->error);
}

mds_status mds_document_convert(const mds_document *document, const mds_options *options,
                                mds_document **result, mds_report *report, mds_error *error) {
    *result = NULL;
    mdsi_pipeline pipeline;
    MDSI_CHECK(mdsi_pipeline_start(&pipeline, options, NULL, error));
    MDSI_CHECK(mds_document_copy(document, result, error));
    mds_status status = mdsi_pipeline_run(&pipeline, *result);
    status = status == MDS_OK ? mdsi_pipeline_finish(&pipeline, report) : status;
    if (status != MDS_OK) {
        mds_document_free(*result);
        *result = NULL;
    }
    return status;
}

mds_status mds_curve_convert(const mds_curve *curve, const mds_options *options, mds_curve **result,
                             double *bound, mds_error *error) {
    *result = NULL;
    mdsi_pipeline pipeline;
    MDSI_CHECK(mdsi_pipeline_start(&pipeline, options, NULL, error));
    mds_document *document = NULL;
    MDSI_CHECK(mds_document_create(MDS_UNIT_NONE, &document, error));
    mds_status status = mds_document_add_curve(document, curve, error);
    status = status == MDS_OK ? mdsi_pipeline_run(&pipeline, document) : status;
    status = status == MDS_OK ? mdsi_pipeline_finish(&pipeline, NULL) : status;
    if (status == MDS_OK) {
        *result = document->curves.items[0];
        document->curves.items[0] = NULL;
    }
    if (bound) {
        *bound = pipeline.report.bound;
    }
    mds_document_free(document);
    return status;
}
