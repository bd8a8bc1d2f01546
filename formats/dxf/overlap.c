/* Finds the loops of hatches that other curves already draw.
 *
 * Geometry decides, not the handles of an associative hatch: many programs write both a fill and
 * its outline with no link between them, and a cutter must not go round twice. */
#include "formats/dxf/source.h"
#include "lib/base/memory.h"
#include "lib/geometry/box_tree.h"
#include <stdlib.h>

/* Of a loop's size. An associative hatch may keep a simplified copy of its boundary. */
#define SAME_PLACE 1e-5
#define SAME_ASSOCIATED_PLACE 1e-3

/* Of a loop's size: a line that closed a gap this short does not keep the loop alive. */
#define SHORT_BRIDGE 1e-2

#define SAMPLES 3
#define DEEPEST_SPLIT 60

/* Steps of search that a sample earns. A drawing made to need more keeps its loops. */
#define STEPS_A_SAMPLE 200
#define FIRST_STEPS 1000000

typedef struct overlap {
    mdsi_dxf_source *source;
    mds_document *document;
    mdsi_box_tree tree; /* of pieces, numbered through all curves */
    size_t *firsts;     /* by curve: the number of its first piece */
    mdsi_vec point;
    double tolerance;
    ptrdiff_t steps;
} overlap;

static bool passes_through(overlap *job, const mdsi_bezier *piece, int depth) {
    const double thickness = mdsi_bezier_bow(piece);
    job->steps -= piece->degree;
    if (job->steps < 0 || depth > DEEPEST_SPLIT ||
        mdsi_segment_distance(job->point, piece->points[0], piece->points[piece->degree]) >
            thickness + job->tolerance) {
        return false;
    }
    if (thickness <= job->tolerance) {
        return true;
    }
    mdsi_bezier left;
    mdsi_bezier right;
    mdsi_bezier_split(piece, 0.5, &left, &right);
    return passes_through(job, &left, depth + 1) || passes_through(job, &right, depth + 1);
}

static bool misses(void *context, size_t number) {
    overlap *job = context;
    size_t curve = 0;
    for (size_t high = job->document->curves.count; high - curve > 1;) {
        const size_t middle = curve + (high - curve) / 2;
        if (job->firsts[middle] <= number) {
            curve = middle;
        } else {
            high = middle;
        }
    }
    mdsi_bezier piece;
    mdsi_curve_piece(job->document->curves.items[curve], number - job->firsts[curve], &piece);
    return !passes_through(job, &piece, 0) && job->steps >= 0;
}

static bool is_piece_drawn(overlap *job, const mdsi_bezier *piece) {
    for (int i = 0; i < SAMPLES; i++) {
        job->point = mdsi_bezier_point(piece, (i + 0.4) / SAMPLES);
        job->steps += STEPS_A_SAMPLE;
        if (mdsi_box_tree_search(&job->tree, job->point, job->tolerance, misses, job) ||
            job->steps < 0) {
            return false;
        }
    }
    return true;
}

static bool is_drawn(overlap *job, const mds_curve *loop, const mdsi_dxf_fill *fill) {
    const double fraction = fill->associative ? SAME_ASSOCIATED_PLACE : SAME_PLACE;
    mdsi_box box = MDSI_EMPTY_BOX;
    mdsi_curve_hull(loop, &box);
    job->tolerance = mdsi_max(fraction * mdsi_box_diagonal(&box), mdsi_box_noise(&box));
    double spare = fill->bridged ? SHORT_BRIDGE * mdsi_box_diagonal(&box) : 0;
    for (size_t index = 0; index < loop->space.piece_count; index++) {
        mdsi_bezier piece;
        mdsi_curve_piece(loop, index, &piece);
        if (!is_piece_drawn(job, &piece)) {
            spare -= mdsi_bezier_reach(&piece);
            if (spare <= 0 || job->steps < 0) {
                return false;
            }
        }
    }
    return true;
}

/* `*next` counts the hatches passed; shapes are asked about in order. */
static bool is_hatch(const mdsi_dxf_source *source, size_t shape, size_t *next) {
    const bool hatch = *next < source->hatch_count && source->hatches[*next].shape == shape;
    *next += hatch;
    return hatch;
}

static mds_status index_pieces(overlap *job, mds_error *error) {
    const mds_document *document = job->document;
    size_t number = 0;
    for (size_t i = 0, next = 0; i < document->shape_count; i++) {
        const mdsi_shape *shape = &document->shapes[i];
        const bool hatch = is_hatch(job->source, i, &next);
        for (size_t j = shape->first_curve; j < shape->first_curve + shape->curve_count; j++) {
            const mds_curve *curve = document->curves.items[j];
            job->firsts[j] = number;
            for (size_t k = 0; !hatch && k < curve->space.piece_count; k++) {
                mdsi_bezier piece;
                mdsi_curve_piece(curve, k, &piece);
                MDSI_CHECK(
                    mdsi_box_tree_add(&job->tree, mdsi_bezier_hull(&piece), number + k, error));
            }
            number += curve->space.piece_count;
        }
    }
    return mdsi_box_tree_build(&job->tree, error);
}

/* A fill means something else once one of its loops is gone. */
static void drop_loops(overlap *job, const mdsi_dxf_hatch *hatch) {
    mdsi_shape *shape = &job->document->shapes[hatch->shape];
    mds_curve **loops = job->document->curves.items + shape->first_curve;
    for (size_t i = 0; i < shape->curve_count; i++) {
        if (is_drawn(job, loops[i], &hatch->fill)) {
            mds_curve_free(loops[i]);
            loops[i] = NULL;
            shape->style.fill = 0;
        }
    }
    mdsi_tally_add(&job->source->drawing.skipped, hatch->fill.loss, shape->style.fill == 0);
}

static mds_status drop_all(overlap *job, mds_error *error) {
    MDSI_CHECK(index_pieces(job, error));
    for (size_t i = 0; i < job->source->hatch_count; i++) {
        drop_loops(job, &job->source->hatches[i]);
    }
    return mdsi_document_sweep(job->document, error);
}

mds_status mdsi_dxf_drop_repeated_loops(mdsi_dxf_source *source) {
    mds_error *error = source->reader->error;
    if (source->hatch_count == 0) {
        return MDS_OK;
    }
    overlap job = {.source = source, .document = source->reader->document, .steps = FIRST_STEPS};
    job.firsts = mdsi_allocate(job.document->curves.count, sizeof *job.firsts);
    const mds_status status = job.firsts ? drop_all(&job, error) : mdsi_no_memory(error);
    free(job.firsts);
    mdsi_box_tree_free(&job.tree);
    return status;
}
