/* Turns strokes into their outlines, and dashed lines into their dashes, shape by shape. */
#include "converters/document/painter.h"

#include "lib/geometry/plane.h"

typedef struct expansion {
    mdsi_scene scene;
    const mds_document *document;
    mds_document *result;
    size_t dash_points;
} expansion;

static mds_status add_outline(expansion *job, const mdsi_shape *shape) {
    mdsi_painter *painter = job->scene.painter;
    MDSI_CHECK(mdsi_scene_add(&job->scene, job->document, shape, MDSI_COAT_STROKE));
    const mdsi_shape like = mdsi_filled_like(shape, shape->style.stroke);
    mdsi_loops outline = {0};
    mds_status status =
        mdsi_scene_solve(&job->scene, NULL, MDSI_WELD_SHARE, &painter->allowance, &outline);
    status = status == MDS_OK
                 ? mdsi_add_loops_like(painter, &like, &outline, 0, outline.count, job->result)
                 : status;
    mdsi_loops_free(&outline);
    return status;
}

/* Dashes are measured where the pen is round. */
static mds_status cut_dashes(expansion *job, const mdsi_shape *shape, const mds_curve *curve,
                             mdsi_curve_list *dashes) {
    const mdsi_allowance *allowance = &job->scene.painter->allowance;
    mdsi_affine pen;
    if (!mdsi_pen_of(shape, &pen)) {
        return mdsi_dash(curve, &shape->style, 0, allowance, &job->dash_points, dashes);
    }
    const mdsi_affine inverse = mdsi_pen_inverse(&pen);
    const size_t first = dashes->count;
    mds_curve *round = NULL;
    MDSI_CHECK(mdsi_curve_map(curve, &inverse, 2, &round, allowance->error));
    const mds_status status =
        mdsi_dash(round, &shape->style, 0, allowance, &job->dash_points, dashes);
    mds_curve_free(round);
    return status == MDS_OK ? mdsi_curves_map(dashes, first, &pen, 2, allowance->error) : status;
}

static mds_status add_dashes(expansion *job, const mdsi_shape *shape) {
    mdsi_curve_list dashes = {0};
    mds_status status = MDS_OK;
    for (size_t i = 0; i < shape->curve_count && status == MDS_OK; i++) {
        status =
            cut_dashes(job, shape, job->document->curves.items[shape->first_curve + i], &dashes);
    }
    mdsi_shape like = *shape;
    like.style.fill = 0;
    like.style.dash_count = 0;
    like.style.dash_offset = 0;
    like.style.stroke_first = false;
    status = status == MDS_OK ? mdsi_document_take_shape(job->result, &like, &dashes,
                                                         job->scene.painter->allowance.error)
                              : status;
    mdsi_curve_list_free(&dashes);
    return status;
}

static mds_status expand_shape(expansion *job, const mdsi_shape *shape) {
    const mds_style *style = &shape->style;
    const unsigned asked = job->scene.painter->options->expand;
    mds_error *error = job->scene.painter->allowance.error;
    const bool outline = asked & MDS_EXPAND_STROKES && mdsi_has_band(style);
    if (!outline &&
        !(asked & MDS_EXPAND_DASHES && style->dash_count > 0 && (style->stroke || !style->fill))) {
        return mdsi_add_curves_like(shape, job->document, job->result, error);
    }
    mdsi_shape fill = mdsi_filled_like(shape, style->fill);
    fill.style.fill_rule = style->fill_rule;
    for (int turn = 0; turn < 2; turn++) {
        if (turn != style->stroke_first) {
            MDSI_CHECK(outline ? add_outline(job, shape) : add_dashes(job, shape));
        } else if (style->fill) {
            MDSI_CHECK(mdsi_add_fill_like(job->scene.painter, &fill, job->document, job->result));
        }
    }
    return MDS_OK;
}

mds_status mdsi_expand_strokes(mdsi_painter *painter, const mds_document *document,
                               mds_document *result) {
    expansion job = {.scene.painter = painter, .document = document, .result = result};
    mds_status status = MDS_OK;
    for (size_t i = 0; i < document->shape_count && status == MDS_OK; i++) {
        status = mdsi_paint_progress(painter, "expanding", i, document->shape_count);
        status = status == MDS_OK ? expand_shape(&job, &document->shapes[i]) : status;
        status = status == MDS_OK ? mdsi_paint_afford(painter, result) : status;
    }
    mdsi_scene_free(&job.scene);
    return status;
}
