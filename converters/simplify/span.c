#include "converters/simplify/span.h"

#include "converters/fitter/foot_points.h"
#include "lib/base/memory.h"

/* The error of a good fit has about three peaks for each control point. */
#define SAMPLES_A_POINT 6

/* Crowded samples are thinned to this many groups for each control point. */
#define GROUPS_A_POINT 20

/* Where the lines beyond the ends are sampled, in lengths of the span, from far to near. */
static const double BEYOND[] = {0.3, 0.16, 0.07};

/* The cosine of the most by which the tangent at a corner may turn. */
#define SAME_WAY 0.85

static int count_steps(const mdsi_span *span, size_t index, double length) {
    const mdsi_link *link = &span->chain->links[index];
    const mdsi_vec *points = mdsi_link_points(span->chain, index);
    /* Even a straight span gets five samples. */
    const double by_length = 5 * link->length / length;
    if (link->degree == 1) {
        return (int)by_length + (link->length > 2 * span->limit ? 2 : 1);
    }
    double turn = 0;
    mdsi_vec before = {0, 0, 0};
    for (int i = 0; i < link->degree; i++) {
        const mdsi_vec leg = mdsi_normalize(mdsi_sub(points[i + 1], points[i]));
        if (mdsi_dot(leg, leg) > 0) {
            turn += mdsi_dot(before, before) > 0 ? mdsi_distance(before, leg) : 0;
            before = leg;
        }
    }
    const double demand =
        sqrt(sqrt(turn * turn * turn * link->length / (MDSI_PARABOLA_ERROR * span->limit)));
    return 2 + (int)(by_length + SAMPLES_A_POINT * mdsi_min(demand, link->degree));
}

static void sample_beyond(mdsi_fitting *fitting, int side, double length) {
    const mdsi_fit_end *end = &fitting->ends[side];
    const size_t count = MDSI_COUNT(BEYOND);
    fitting->beyond[side] = end->back > 0 ? count : 0;
    for (size_t i = 0; i < fitting->beyond[side]; i++) {
        const double distance =
            BEYOND[side ? count - 1 - i : i] * mdsi_min(length, end->back / BEYOND[0]);
        fitting->samples[fitting->count++].point =
            mdsi_add_scaled(end->point, end->direction, -distance);
    }
}

/* Of the samples after `first` and before `end`, the one whose offset from the chord between those
 * two is farthest from `*offset`, which it replaces. */
static size_t find_outlier(const mdsi_sample *samples, size_t first, size_t end, mdsi_vec *offset) {
    const mdsi_vec along = mdsi_normalize(mdsi_sub(samples[end].point, samples[first].point));
    const mdsi_vec other = *offset;
    size_t found = first + 1;
    for (size_t i = first + 1; i < end; i++) {
        const mdsi_vec from_first = mdsi_sub(samples[i].point, samples[first].point);
        const mdsi_vec across = mdsi_add_scaled(from_first, along, -mdsi_dot(from_first, along));
        if (mdsi_distance(across, other) > mdsi_distance(*offset, other)) {
            found = i;
            *offset = across;
        }
    }
    return found;
}

/* Where samples crowd, only the two that stand out most from each group bear on the fit. */
static void thin_samples(mdsi_fitting *fitting) {
    mdsi_sample *samples = fitting->samples;
    const size_t group =
        fitting->count / (size_t)(GROUPS_A_POINT * (mdsi_min(fitting->demand, 1e6) + 2));
    size_t kept = fitting->beyond[0] + 1;
    size_t next = fitting->beyond[0];
    for (; group > 4 && next + group + fitting->beyond[1] + 1 < fitting->count; next += group) {
        mdsi_vec offset = {0, 0, 0};
        const size_t a = find_outlier(samples, next, next + group, &offset);
        const size_t b = find_outlier(samples, next, next + group, &offset);
        const mdsi_sample pair[2] = {samples[a < b ? a : b], samples[a < b ? b : a]};
        samples[kept++] = pair[0];
        samples[kept++] = pair[1];
    }
    while (++next < fitting->count) {
        samples[kept++] = samples[next];
    }
    fitting->count = kept;
}

mds_status mdsi_span_sample(const mdsi_span *span, mdsi_sampler *sampler, mds_error *error) {
    mdsi_fitting *fitting = &sampler->fitting;
    mdsi_link *links = span->chain->links;
    fitting->count = 0;
    fitting->ends[0] = span->ends[0];
    fitting->ends[1] = span->ends[1];
    fitting->periodic = span->periodic;
    fitting->dimension = span->plan->dimension;
    fitting->limit = span->limit;
    fitting->effort = span->plan->effort;
    double length = 0;
    bool rough = false;
    for (size_t i = span->first; i < span->end; i++) {
        length += links[i].length;
        rough = rough || (i > span->first && links[i].degree == 1 && links[i - 1].degree == 1);
    }
    for (size_t i = span->first; i < span->end; i++) {
        const int steps = count_steps(span, i, length);
        if (!MDSI_RESERVE(fitting->samples, sampler->capacity,
                          fitting->count + (size_t)steps + 2 * MDSI_COUNT(BEYOND) + 1)) {
            return mdsi_no_memory(error);
        }
        if (i == span->first) {
            sample_beyond(fitting, 0, length);
        }
        mdsi_bezier piece;
        mdsi_chain_piece(span->chain, i, &piece);
        links[i].demand = (double)fitting->count;
        for (int step = 0; step < steps; step++) {
            fitting->samples[fitting->count++].point =
                step ? mdsi_bezier_point(&piece, (double)step / steps) : piece.points[0];
        }
    }
    fitting->samples[fitting->count++].point = span->ends[1].point;
    sample_beyond(fitting, 1, length);
    mdsi_fit_measure(fitting, rough ? 2 * span->limit : 0);
    for (size_t i = span->first; i < span->end; i++) {
        links[i].demand = fitting->samples[(size_t)links[i].demand].demand;
    }
    if (rough) {
        thin_samples(fitting);
    }
    return MDS_OK;
}

/* A spline, between the two lines by which it falls short of the ends of a span. */
typedef struct replacement {
    const mdsi_spline *spline;
    mdsi_vec lines[2][2];
} replacement;

static void fetch(const void *context, size_t index, mdsi_bezier *piece) {
    const replacement *self = context;
    const mdsi_spline *spline = self->spline;
    const size_t count = (size_t)spline->piece_count;
    if (!spline->periodic && (index == 0 || index > count)) {
        mdsi_bezier_set(piece, 1, self->lines[index > 0], NULL);
        return;
    }
    mdsi_vec points[MDSI_SPLINE_MAX_DEGREE + 1];
    mdsi_spline_bezier_points(spline, (int)(spline->periodic ? index % count : index - 1), points);
    mdsi_bezier_set(piece, spline->degree, points, NULL);
}

static bool keeps_tangent(const mdsi_span *span, const mdsi_spline *spline, int side) {
    const int last = mdsi_spline_point_count(spline) - 1;
    const mdsi_vec leg = side ? mdsi_sub(spline->points[last], spline->points[last - 1])
                              : mdsi_sub(spline->points[1], spline->points[0]);
    const size_t index = side ? span->end - 1 : span->first;
    if (span->ends[side].directed) {
        return (side ? -1 : 1) * mdsi_dot(leg, span->ends[side].direction) > 0;
    }
    return span->chain->links[index].length < 8 * span->limit ||
           mdsi_dot(mdsi_normalize(leg),
                    mdsi_link_direction(span->chain, index, side, span->limit)) > SAME_WAY;
}

/* Where an end has slid back, the line that it slid on joins the source. Where it has slid ahead,
 * the longer line joins the spline. */
static void match_ends(const mdsi_span *span, replacement *fit, mdsi_run *source,
                       mdsi_run *result) {
    const mdsi_chain *chain = span->chain;
    const mdsi_vec tips[2] = {fit->spline->points[0],
                              fit->spline->points[mdsi_spline_point_count(fit->spline) - 1]};
    for (int side = 0; side < 2; side++) {
        const mdsi_fit_end *end = &span->ends[side];
        const double slide = mdsi_dot(mdsi_sub(tips[side], end->point), end->direction);
        if (slide > 0) {
            fit->lines[side][side] = end->point;
            fit->lines[side][!side] = tips[side];
            result->first -= !side;
            result->count++;
        } else if (slide < 0 && side == 0) {
            source->first = mdsi_link_before(chain, span->first);
            source->from = 1 + slide / chain->links[source->first].length;
            source->count++;
        } else if (slide < 0) {
            source->to = -slide / chain->links[mdsi_link_after(chain, span->end - 1)].length;
            source->count++;
        }
    }
}

bool mdsi_span_prove(mdsi_span *span, const mdsi_spline *spline, double seam) {
    replacement fit = {.spline = spline};
    mdsi_run source = mdsi_chain_run(span->chain, span->first, span->end - span->first);
    mdsi_run result = {
        .first = 1, .count = (size_t)spline->piece_count, .to = 1, .fetch = fetch, .context = &fit};
    if (spline->periodic) {
        const int piece = mdsi_spline_piece_near(spline, seam, 0);
        result.first = (size_t)piece;
        result.count++;
        result.from = result.to =
            (seam - spline->breaks[piece]) / (spline->breaks[piece + 1] - spline->breaks[piece]);
    } else if (keeps_tangent(span, spline, 0) && keeps_tangent(span, spline, 1)) {
        match_ends(span, &fit, &source, &result);
    } else {
        return false;
    }
    const double bound = mdsi_bound_runs(&source, &result, span->limit, span->limit);
    if (bound <= span->limit) {
        span->bound = mdsi_min(span->plan->tolerance, span->plan->tolerance - span->limit + bound);
    }
    return bound <= span->limit;
}
