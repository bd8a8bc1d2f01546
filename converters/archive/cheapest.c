#include "converters/archive/cheapest.h"

#include "converters/archive/repeats.h"
#include "formats/common/io/parallel.h"
#include "formats/mdz/recognize.h"
#include "formats/mdz/stream.h"
#include "lib/document/identity.h"
#include <mdspline/convert.h>
#include <stdlib.h>

/* Compaction trades round numbers for widths and points of full length. It is not even tried unless
 * it leaves at most this share of the points. */
#define COMPACTED_SHARE 0.9
#define COMPACTED_OUTLINE_SHARE 0.5

enum { CURVES_A_THREAD = 64 };

typedef struct choosing {
    mds_curve **curves;
    int version;
} choosing;

static mds_status bytes_of(mds_document *document, int version, size_t *bytes, mds_error *error) {
    mdsi_mdz_bytes stream;
    MDSI_CHECK(mdsi_mdz_encode(&(mdsi_mdz_drawing){.document = document}, 1, version, NULL, &stream,
                               error));
    free(stream.bytes);
    *bytes = stream.size;
    return MDS_OK;
}

/* As a drawing of its own. */
static mds_status cost_of(mds_curve *curve, int version, size_t *cost, mds_error *error) {
    mdsi_shape shape = {.style = MDS_STYLE_INIT, .curve_count = 1};
    mds_document document = {.shapes = &shape, .shape_count = 1, .curves = {&curve, 1, 1}};
    return bytes_of(&document, version, cost, error);
}

/* Frees the loser. A rival must win clearly, as the curve has more in common with its neighbours.
 */
static mds_status contest(mds_curve **curve, mds_curve *rival, int version, mds_error *error) {
    size_t costs[2] = {0, 0};
    mds_status status = cost_of(*curve, version, &costs[0], error);
    status = status == MDS_OK ? cost_of(rival, version, &costs[1], error) : status;
    const bool wins = status == MDS_OK && costs[1] + costs[1] / 8 < costs[0];
    mds_curve_free(wins ? *curve : rival);
    *curve = wins ? rival : *curve;
    return status;
}

static mds_status choose(void *context, size_t index, mds_error *error) {
    const choosing *all = context;
    mds_curve **curve = &all->curves[index];
    mds_curve *outline = NULL;
    MDSI_CHECK(mdsi_mdz_redraw_outline(*curve, &outline, error));
    const double share = outline && all->version > 1 ? COMPACTED_OUTLINE_SHARE : COMPACTED_SHARE;
    /* Version 1 has no outlines, and pays for each point of an arc. */
    if (outline && (all->version > 1 || outline->space.dimension <= (*curve)->space.dimension)) {
        mds_curve_free(*curve);
        *curve = outline;
    } else {
        mds_curve_free(outline);
    }
    mds_curve *compact = NULL;
    MDSI_CHECK(mds_curve_compact(*curve, &compact, error));
    if ((double)compact->space.dimension <= share * (double)(*curve)->space.dimension) {
        return contest(curve, compact, all->version, error);
    }
    mds_curve_free(compact);
    return MDS_OK;
}

static mds_status choose_each(mds_document *document, int version, int jobs, mds_error *error) {
    choosing all = {document->curves.items, version};
    const size_t worthwhile = document->curves.count / CURVES_A_THREAD;
    return mdsi_parallel_for(document->curves.count,
                             worthwhile < (size_t)jobs ? (int)worthwhile : jobs, choose, &all,
                             error);
}

/* Unified curves lose their round numbers, so they must save a quarter. */
static mds_status choose_all(mds_document *document, mds_document *unified, int version, int jobs,
                             mds_error *error) {
    size_t costs[2] = {0, 0};
    MDSI_CHECK(choose_each(document, version, jobs, error));
    if (unified) {
        MDSI_CHECK(bytes_of(document, version, &costs[0], error));
        MDSI_CHECK(bytes_of(unified, version, &costs[1], error));
    }
    if (unified && costs[1] < costs[0] - costs[0] / 4) {
        const mdsi_curve_list own = document->curves;
        document->curves = unified->curves;
        unified->curves = own;
    }
    return MDS_OK;
}

mds_status mdsi_choose_cheapest(mds_document *document, int version, int jobs, mds_error *error) {
    mds_document *unified = NULL;
    MDSI_CHECK(mdsi_unify_repeats(document, &unified, error));
    const mds_status status =
        choose_all(document, unified, mdsi_has_stroke_details(document) ? 2 : version, jobs, error);
    mds_document_free(unified);
    return status;
}
