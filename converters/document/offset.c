/* Grows or shrinks each welded region. */
#include "converters/document/painter.h"

static mds_status offset_shape(mdsi_painter *painter, const mds_document *document,
                               const mdsi_shape *shape, mds_document *result) {
    mdsi_loops grown = {0};
    const mdsi_curve_list curves = {document->curves.items + shape->first_curve, shape->curve_count,
                                    0};
    mds_status status = mdsi_region_offset(&curves, painter->offset, &painter->allowance, &grown);
    status = status == MDS_OK ? mdsi_add_loops_like(painter, shape, &grown, 0, grown.count, result)
                              : status;
    mdsi_loops_free(&grown);
    return status;
}

mds_status mdsi_offset_regions(mdsi_painter *painter, const mds_document *document,
                               mds_document *result) {
    for (size_t i = 0; i < document->shape_count; i++) {
        const mdsi_shape *shape = &document->shapes[i];
        MDSI_CHECK(mdsi_paint_progress(painter, "offsetting", i, document->shape_count));
        MDSI_CHECK(shape->staging.role == MDSI_ROLE_REGION
                       ? offset_shape(painter, document, shape, result)
                       : mdsi_add_curves_like(shape, document, result, painter->allowance.error));
        MDSI_CHECK(mdsi_paint_afford(painter, result));
    }
    return MDS_OK;
}
