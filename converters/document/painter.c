/* What the steps from paint to parts do alike: measuring shapes, and adding to their results. */
#include "converters/document/painter.h"

enum { SHAPES_A_REPORT = 256 };

mds_status mdsi_paint_progress(const mdsi_painter *painter, const char *stage, size_t done,
                               size_t count) {
    if (done % SHAPES_A_REPORT != 0) {
        return MDS_OK;
    }
    return mdsi_progress(painter->options, stage, (double)done / (double)count,
                         painter->allowance.error);
}

mds_status mdsi_paint_afford(mdsi_painter *painter, const mds_document *result) {
    while (painter->counted_curves < result->curves.count) {
        painter->counted_points += result->curves.items[painter->counted_curves++]->space.dimension;
    }
    if (painter->counted_points > painter->allowance.max_points) {
        return mdsi_fail(painter->allowance.error, MDS_ERROR_LIMIT,
                         "the outlines have more control points than the limit of %zu, which "
                         "--max-points raises",
                         painter->allowance.max_points);
    }
    return MDS_OK;
}

const mdsi_affine *mdsi_pen_of(const mdsi_shape *shape, mdsi_affine *pen) {
    const double *axes = shape->staging.pen;
    *pen = (mdsi_affine){.x = {axes[0], axes[1], 0}, .y = {axes[2], axes[3], 0}};
    return mdsi_cross_z(pen->x, pen->y) != 0 ? pen : NULL;
}

bool mdsi_erases(const mdsi_painter *painter, mds_color color) {
    for (size_t i = 0; color && i < painter->eraser_count; i++) {
        if (MDS_RGB(color) == MDS_RGB(painter->erasers[i])) {
            return true;
        }
    }
    return false;
}

bool mdsi_encloses(const mds_curve *curve) {
    const mdsi_vec start = mdsi_curve_start(curve);
    mdsi_vec along = {0, 0, 0};
    for (size_t i = 1; i < mdsi_curve_bezier_count(curve); i++) {
        const mdsi_vec offset = mdsi_sub(mdsi_curve_bezier_point(curve, i), start);
        if (fabs(mdsi_cross_z(along, offset)) > 16 * DBL_EPSILON * mdsi_magnitude(offset)) {
            return true;
        }
        along = mdsi_magnitude(along) > 0 ? along : mdsi_normalize(offset);
    }
    return false;
}

mdsi_box mdsi_paint_hull(const mds_document *document, const mdsi_shape *shape) {
    mdsi_box hull = MDSI_EMPTY_BOX;
    for (size_t i = 0; i < shape->curve_count; i++) {
        mdsi_curve_hull(document->curves.items[shape->first_curve + i], &hull);
    }
    const mds_style *style = &shape->style;
    mdsi_affine pen;
    const double widths = mdsi_max(style->miter_limit, MDSI_DEFAULT_MITER_LIMIT);
    return mdsi_box_widen(hull, style->stroke_width / 2 * widths *
                                    (mdsi_pen_of(shape, &pen) ? mdsi_pen_stretch(&pen) : 1));
}

mds_status mdsi_add_loops_like(mdsi_painter *painter, const mdsi_shape *like,
                               const mdsi_loops *loops, size_t first, size_t end,
                               mds_document *result) {
    mds_error *error = painter->allowance.error;
    MDSI_CHECK(first < end ? mdsi_document_add_like(result, like, error) : MDS_OK);
    for (size_t i = first; i < end; i++) {
        mds_curve *curve = NULL;
        MDSI_CHECK(mdsi_loops_curve(loops, i, &painter->builder, &curve, error));
        MDSI_CHECK(mdsi_document_take_curve(result, curve, error));
    }
    return MDS_OK;
}

mds_status mdsi_add_curves_like(const mdsi_shape *like, const mds_document *document,
                                mds_document *result, mds_error *error) {
    MDSI_CHECK(mdsi_document_add_like(result, like, error));
    for (size_t i = 0; i < like->curve_count; i++) {
        MDSI_CHECK(
            mds_document_add_curve(result, document->curves.items[like->first_curve + i], error));
    }
    return MDS_OK;
}

mdsi_shape mdsi_filled_like(const mdsi_shape *shape, mds_color fill) {
    mdsi_shape like = *shape;
    like.style = (mds_style){.size = sizeof like.style,
                             .name = shape->style.name,
                             .layer = shape->style.layer,
                             .fill = fill};
    return like;
}

mds_status mdsi_add_fill_like(mdsi_painter *painter, const mdsi_shape *like,
                              const mds_document *document, mds_document *result) {
    mds_error *error = painter->allowance.error;
    const size_t shapes_before = result->shape_count;
    for (size_t i = 0; i < like->curve_count; i++) {
        const mds_curve *curve = document->curves.items[like->first_curve + i];
        if (!mdsi_encloses(curve)) {
            continue;
        }
        MDSI_CHECK(result->shape_count == shapes_before
                       ? mdsi_document_add_like(result, like, error)
                       : MDS_OK);
        mds_curve *closed = NULL;
        if (curve->closed) {
            MDSI_CHECK(mds_curve_copy(curve, &closed, error));
        } else {
            mdsi_builder_curve(&painter->builder, curve, false);
            mdsi_builder_close(&painter->builder, 0);
            MDSI_CHECK(mdsi_builder_finish(&painter->builder, NULL, true, &closed, error));
        }
        MDSI_CHECK(mdsi_document_take_curve(result, closed, error));
    }
    return MDS_OK;
}
