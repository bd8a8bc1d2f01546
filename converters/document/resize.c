#include "converters/document/resize.h"

#include "converters/pipeline/options.h"
#include "lib/base/memory.h"

static mds_unit output_unit(mdsi_pipeline *pipeline, mds_unit own) {
    const mds_options *options = &pipeline->options;
    mds_unit unit = options->unit ? options->unit : own;
    /* A width in inches gives a drawing that had no unit its unit. */
    unit = unit ? unit : (options->width.unit ? options->width.unit : options->height.unit);
    const unsigned held = pipeline->target.units;
    if (held == 0 || held & MDSI_UNIT_BIT(unit)) {
        return unit;
    }
    if (options->unit) {
        mdsi_note(&pipeline->messages, "%s has no unit %s", pipeline->format->name,
                  mds_unit_name(unit));
    }
    return MDS_UNIT_MM;
}

/* Bare numbers are in the unit that was asked for, even if the format has to write another. */
static void give_bare_lengths_their_unit(mds_options *options) {
    mds_length *const lengths[] = {&options->width, &options->height, &options->tolerance,
                                   &options->offset, &options->extrude};
    for (size_t i = 0; i < MDSI_COUNT(lengths); i++) {
        lengths[i]->unit = lengths[i]->unit ? lengths[i]->unit : options->unit;
    }
}

/* The factor that makes the curves' box as large as fits in the width and height given. */
static mds_status fitting_factor(const mdsi_pipeline *pipeline, const mds_document *document,
                                 mds_unit unit, double *factor) {
    const mdsi_box box = mdsi_document_bounds(document);
    const double extents[2] = {box.max.x - box.min.x, box.max.y - box.min.y};
    const mds_length wanted[2] = {pipeline->options.width, pipeline->options.height};
    *factor = INFINITY;
    for (int axis = 0; axis < 2; axis++) {
        if (wanted[axis].value > 0 && extents[axis] > mdsi_box_resolution(&box)) {
            *factor = mdsi_min(*factor, mdsi_length_in(wanted[axis], unit, 0) / extents[axis]);
        }
    }
    if (isinf(*factor)) {
        return mdsi_fail(pipeline->error, MDS_ERROR_INPUT, "the drawing has no %s to resize",
                         wanted[0].value > 0 ? "width" : "height");
    }
    return MDS_OK;
}

/* Settles the output's unit, and how many of it one of the document's becomes. */
static mds_status plan(mdsi_pipeline *pipeline, const mds_document *document, mds_unit *result,
                       double *factor) {
    const mds_options *options = &pipeline->options;
    const mds_unit unit = output_unit(pipeline, document->unit);
    const mds_unit own = document->unit ? document->unit : (options->unit ? options->unit : unit);
    give_bare_lengths_their_unit(&pipeline->options);
    *result = unit;
    *factor = mds_unit_factor(own, unit) * (options->scale > 0 ? options->scale : 1);
    if (options->width.value > 0 || options->height.value > 0) {
        MDSI_CHECK(fitting_factor(pipeline, document, unit, factor));
    } else if (unit != MDS_UNIT_NONE && document->unit == MDS_UNIT_NONE) {
        mdsi_note(&pipeline->messages, "numbers with no unit taken as %s", mds_unit_name(own));
    }
    if (unit == MDS_UNIT_NONE && options->tolerance.unit != MDS_UNIT_NONE) {
        mdsi_note(&pipeline->messages, "the drawing has no unit, so the tolerance's is ignored");
    }
    return MDS_OK;
}

double mdsi_tolerance_before_resize(const mdsi_pipeline *pipeline, const mds_document *document) {
    if (pipeline->options.tolerance.value == 0) {
        return 0;
    }
    mdsi_pipeline silent = {
        .options = pipeline->options, .format = pipeline->format, .target = pipeline->target};
    mds_unit unit = MDS_UNIT_NONE;
    double factor = 1;
    if (plan(&silent, document, &unit, &factor) != MDS_OK) {
        return 0;
    }
    const mdsi_box box = mdsi_document_bounds(document);
    return mdsi_length_in(silent.options.tolerance, unit, factor * mdsi_box_diagonal(&box)) /
           factor;
}

mds_status mdsi_resize(mdsi_pipeline *pipeline, mds_document *document) {
    double factor = 1;
    mds_unit unit = MDS_UNIT_NONE;
    MDSI_CHECK(plan(pipeline, document, &unit, &factor));
    document->unit = unit;
    pipeline->resized = true;
    pipeline->parts_moved *= factor;
    if (factor == 1) {
        return MDS_OK;
    }
    return mdsi_locate(pipeline->error, mdsi_document_scale(document, factor, pipeline->error), 0,
                       "after scaling");
}
