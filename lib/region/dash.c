/* Cuts a curve into its dashes, by arc length. */
#include "lib/base/memory.h"
#include "lib/curve/trim.h"
#include "lib/region/stroke.h"
#include <mdspline/operations.h>
#include <stdlib.h>

/* What a dash costs in memory and time, once it is outlined and welded, in control points. */
enum { POINTS_A_DASH = 128 };

typedef struct dashing {
    const mds_curve *curve;
    double length;
    double *ends; /* of each dash: lengths along the curve, then parameters */
    size_t count, capacity;
    mdsi_builder builder;
    mdsi_curve_list *dashes;
    mds_error *error;
} dashing;

static bool find_ends(dashing *job, const mds_style *style, double period) {
    const double phase = fmod(style->dash_offset, period);
    const size_t steps = style->dash_count * (style->dash_count % 2 + 1);
    const double start = phase < 0 ? -phase - period : -phase;
    /* A dash that only rounding keeps on the curve is none. */
    const double last = job->length * (1 - 1e-9);
    double at = start;
    for (size_t step = 0; steps > 0 && at <= last; step++) {
        const size_t cycle = step / steps;
        at = step % steps == 0 ? start + (double)cycle * period : at;
        const double from = at;
        at += style->dashes[step % style->dash_count];
        const bool dot = at == from && at >= 0 && style->line_cap != MDS_CAP_BUTT;
        if (step % 2 == 0 && from <= last && (dot || (at > from && at > job->length - last))) {
            if (!MDSI_RESERVE(job->ends, job->capacity, job->count + 2)) {
                return false;
            }
            job->ends[job->count++] = mdsi_max(from, 0);
            job->ends[job->count++] = at < last ? at : job->length;
        }
    }
    return true;
}

static void draw_dot(dashing *job, double t, double length) {
    const mds_space *space = &job->curve->space;
    const size_t index = mds_space_find_piece(space, t);
    const double u = (t - space->breaks[index]) / mdsi_space_width(space, index);
    mdsi_bezier piece;
    mdsi_curve_piece(job->curve, index, &piece);
    const mdsi_vec point = mdsi_bezier_point(&piece, u);
    mdsi_bezier_part(&piece, u < 0.5 ? u : 0, u < 0.5 ? 1 : u, &piece);
    const mdsi_vec tangent =
        u < 0.5 ? mdsi_bezier_start_tangent(&piece) : mdsi_bezier_end_tangent(&piece);
    mdsi_builder_move(&job->builder, point);
    mdsi_builder_line(&job->builder, mdsi_add_scaled(point, tangent, length));
}

static mds_status add_dashes(dashing *job, double dot) {
    const size_t count = job->count;
    /* On a closed curve, a dash that runs past the end goes on into the first. */
    const bool wraps =
        job->curve->closed && job->ends[0] == 0 && job->ends[count - 1] == job->length;
    MDSI_CHECK(
        mds_curve_parameters_at_lengths(job->curve, count, job->ends, job->ends, job->error));
    for (size_t i = wraps && count > 2 ? 2 : 0; i < count; i += 2) {
        mdsi_trim_draw(job->curve, job->ends[i], job->ends[i + 1], &job->builder);
        if (wraps && count > 2 && i + 2 == count) {
            mdsi_trim_draw(job->curve, job->ends[0], job->ends[1], &job->builder);
        }
        if (job->builder.piece_count == 0) {
            draw_dot(job, job->ends[i], dot);
        }
        mds_curve *dash = NULL;
        MDSI_CHECK(
            mdsi_builder_finish(&job->builder, NULL, wraps && count == 2, &dash, job->error));
        MDSI_CHECK(mdsi_curve_list_add(job->dashes, dash, job->error));
    }
    return MDS_OK;
}

mds_status mdsi_dash(const mds_curve *curve, const mds_style *style, double dot,
                     const mdsi_allowance *allowance, size_t *points, mdsi_curve_list *dashes) {
    dashing job = {.curve = curve,
                   .length = mds_curve_length(curve),
                   .dashes = dashes,
                   .error = allowance->error};
    double period = 0;
    for (size_t i = 0; i < style->dash_count; i++) {
        period += style->dashes[i] * (double)(style->dash_count % 2 + 1);
    }
    const double count =
        job.length / period * (double)style->dash_count / (double)(2 - style->dash_count % 2);
    const double most = (double)(allowance->max_points ? allowance->max_points : MDSI_MAX_POINTS);
    /* Caps that reach over other dashes cross them too. */
    const bool capped = dot > 0 && style->line_cap != MDS_CAP_BUTT;
    const double reach = capped ? mdsi_min(style->stroke_width / job.length, 1) * count : 0;
    const double cost = POINTS_A_DASH * count * mdsi_max(reach, 1) + (double)style->dash_count;
    if (!((double)*points + cost <= most)) {
        return mdsi_fail(job.error, MDS_ERROR_LIMIT,
                         "a dash pattern makes %.3g dashes, more than the limit of %.0f control "
                         "points allows, which --max-points raises",
                         count, most);
    }
    *points += (size_t)cost;
    mds_status status = find_ends(&job, style, period) ? MDS_OK : mdsi_no_memory(job.error);
    status = status == MDS_OK && job.count > 0 ? add_dashes(&job, dot) : status;
    free(job.ends);
    mdsi_builder_free(&job.builder);
    return status;
}
