/* Cuts a chain into spans, and draws for each the cheapest that is proved to be near enough. */
#include "converters/simplify/span.h"

#include <stdlib.h>

/* A span that needs more control points is cut into windows, which keeps the time linear. */
#define WINDOW 14
#define PERIODIC_WINDOW 36

/* Windows are cut to this share of that size, as the demand is only an estimate. */
#define WINDOW_FILL 0.85

/* The share of a line that a spline may take over at each end. */
#define SLIDE 0.45

typedef struct refitting {
    const mdsi_plan *plan;
    mdsi_chain *chain;
    mdsi_chain *result;
    mdsi_sampler sampler;
    mdsi_span *span; /* the one being fitted */
    mds_error *error;
} refitting;

static size_t chords_end(const mdsi_span *span, size_t first) {
    size_t end = first;
    while (end < span->end && span->chain->links[end].degree == 1) {
        end++;
    }
    return end;
}

/* What the span costs, as the fitter counts, with its curves as they are and its chords thinned. */
static double plain_cost(const mdsi_span *span, bool *has_chords) {
    const mdsi_plan *plan = span->plan;
    const int least = plan->min_degree;
    double cost = plan->bezier || span->periodic ? 0 : 1;
    for (size_t i = span->first; i < span->end;) {
        const mdsi_link *link = &span->chain->links[i];
        const size_t end = chords_end(span, i);
        if (end == i) {
            cost += (link->degree > least ? link->degree : least) - (plan->bezier ? 0 : 1);
            cost += link->rational && !plan->bezier ? 1 : 0;
            i++;
            continue;
        }
        cost += least * (double)mdsi_thin_chords(span->chain, i, end, plan->tolerance, NULL);
        /* Each end of the run that could have been smooth is a point more. */
        const int kinks = (i > span->first || span->ends[0].directed) +
                          (end < span->end || span->ends[1].directed);
        cost += plan->bezier || span->periodic ? 0 : kinks - 1;
        *has_chords = true;
        i = end;
    }
    return cost;
}

static bool accept(void *context, const mdsi_spline *spline) {
    refitting *self = context;
    return mdsi_span_prove(self->span, spline, self->sampler.fitting.samples[0].t);
}

/* Fits a spline that costs at most `max_cost`, and draws it if there is one. */
static mds_status try_fit(refitting *self, mdsi_span *span, double max_cost, bool *drawn) {
    const mdsi_plan *plan = self->plan;
    const mdsi_fit_options options = {.min_degree = plan->min_degree,
                                      .max_degree = plan->max_degree,
                                      .bezier = plan->bezier,
                                      .max_cost = (int)mdsi_min(max_cost, 1000),
                                      .accept = accept,
                                      .dense = chords_end(span, span->first) == span->end,
                                      .context = self};
    mdsi_spline spline;
    int cost = 0;
    self->span = span;
    MDSI_CHECK(mdsi_fit_search(&self->sampler.fitting, &options, &spline, &cost, self->error));
    *drawn = cost > 0;
    if (*drawn) {
        mdsi_chain_add_spline(self->result, &spline, span->chain->links[span->first].join,
                              span->bound);
    }
    return MDS_OK;
}

static bool try_piece(refitting *self, const mdsi_span *span, const mdsi_bezier *piece) {
    const mdsi_run source = mdsi_chain_run(span->chain, span->first, span->end - span->first);
    const mdsi_run result = mdsi_run_of_pieces(piece, 1);
    const double bound = mdsi_bound_runs(&source, &result, span->limit, span->limit);
    if (bound <= span->limit) {
        mdsi_chain_add(self->result, piece->degree, piece->points, NULL,
                       bound + mdsi_chain_spent(span->chain, span->first, span->end))
            ->join = span->chain->links[span->first].join;
    }
    return bound <= span->limit;
}

static bool try_line(refitting *self, const mdsi_span *span) {
    const mdsi_vec ends[2] = {span->ends[0].point, span->ends[1].point};
    if (span->periodic || span->ends[0].directed || span->ends[1].directed) {
        return false;
    }
    /* A cubic comes at least 2/7 as far from its chord as a control point. */
    for (size_t i = mdsi_chain_point(span->chain, span->first);
         i < mdsi_chain_point(span->chain, span->end); i++) {
        if (mdsi_segment_distance(span->chain->points[i], ends[0], ends[1]) > 3.5 * span->limit) {
            return false;
        }
    }
    mdsi_bezier line;
    mdsi_bezier_set(&line, 1, ends, NULL);
    return try_piece(self, span, &line);
}

/* Turns the end legs of a lone piece to the tangents asked for. */
static bool try_straightening(refitting *self, const mdsi_span *span) {
    mdsi_bezier piece;
    mdsi_chain_piece(span->chain, span->first, &piece);
    bool moved = false;
    for (int side = 0; side < 2; side++) {
        const mdsi_fit_end *end = &span->ends[side];
        mdsi_vec *inner = &piece.points[side ? piece.degree - 1 : 1];
        const double leg = mdsi_dot(mdsi_sub(*inner, end->point), end->direction);
        const mdsi_vec turned = mdsi_add_scaled(end->point, end->direction, leg);
        if (end->directed && !(leg > 1e-3 * span->chain->links[span->first].length)) {
            return false;
        }
        if (end->directed && mdsi_distance(turned, *inner) > self->plan->resolution / 4) {
            *inner = turned;
            moved = true;
        }
    }
    if (!moved) {
        mdsi_chain_copy(self->result, span->chain, span->first);
        return true;
    }
    const bool tied = piece.degree == 2 && span->ends[0].directed && span->ends[1].directed;
    return !piece.rational && !tied && try_piece(self, span, &piece);
}

static mdsi_span make_span(const refitting *self, size_t first, size_t end, mdsi_fit_end from,
                           mdsi_fit_end to) {
    const mdsi_chain *chain = self->chain;
    double spent = mdsi_chain_spent(chain, first, end);
    spent =
        from.back > 0 ? mdsi_max(spent, chain->links[mdsi_link_before(chain, first)].spent) : spent;
    spent =
        to.back > 0 ? mdsi_max(spent, chain->links[mdsi_link_after(chain, end - 1)].spent) : spent;
    return (mdsi_span){.plan = self->plan,
                       .chain = self->chain,
                       .first = first,
                       .end = end,
                       .ends = {from, to},
                       .limit = self->plan->tolerance - spent};
}

/* The end of a span at the join `index`, which starts it on side 0 and ends it on side 1. */
static mdsi_fit_end end_at(const refitting *self, size_t index, int side) {
    const mdsi_chain *chain = self->chain;
    mdsi_fit_end end = {.point = mdsi_chain_vertex(chain, index)};
    index = index < chain->count ? index : 0;
    if (chain->links[index].join != MDSI_JOIN_SOFT) {
        return end;
    }
    end.direction = mdsi_scale(mdsi_join_direction(self->plan, chain, index), side ? -1 : 1);
    end.directed = mdsi_dot(end.direction, end.direction) > 0;
    const size_t outer = side ? index : mdsi_link_before(chain, index);
    const mdsi_link *line = &chain->links[outer];
    if (end.directed && self->plan->blends && line->kind == MDSI_LINK_LINE &&
        line->spent < self->plan->tolerance / 8) {
        const mdsi_link *inner = &chain->links[side ? mdsi_link_before(chain, index) : index];
        end.back = SLIDE * line->length;
        end.ahead = 0.5 * inner->length;
    }
    return end;
}

static mds_status solve(refitting *self, mdsi_span *span);

static mds_status solve_part(refitting *self, size_t first, size_t end) {
    mdsi_span part = make_span(self, first, end, end_at(self, first, 0), end_at(self, end, 1));
    return solve(self, &part);
}

/* Cuts into parts of equal demand or, if that is more than the links can have, of equal count. */
static mds_status solve_windows(refitting *self, const mdsi_span *span, double demand,
                                double cost) {
    const mdsi_link *links = span->chain->links;
    const size_t count = span->end - span->first;
    const double parts = mdsi_max(2, ceil(mdsi_min(demand, cost) / (WINDOW_FILL * WINDOW)));
    for (size_t first = span->first, end = first; first < span->end; first = end) {
        const double most = links[first].demand + demand / parts;
        do {
            end++;
        } while (end < span->end && end - first + 1 < count &&
                 (demand < cost ? links[end].demand < most
                                : (double)(end - first) < (double)count / parts));
        MDSI_CHECK(solve_part(self, first, end));
    }
    return MDS_OK;
}

/* Draws a span that no one spline was found for. */
static mds_status solve_plainly(refitting *self, mdsi_span *span, double cost) {
    const size_t count = span->end - span->first;
    if (chords_end(span, span->first) == span->end) {
        mdsi_thin_chords(span->chain, span->first, span->end, self->plan->tolerance, self->result);
        return MDS_OK;
    }
    if (count > 1) {
        MDSI_CHECK(solve_part(self, span->first, span->first + count / 2));
        return solve_part(self, span->first + count / 2, span->end);
    }
    bool drawn = !self->plan->bezier && try_straightening(self, span);
    if (!drawn && !self->plan->bezier && span->limit > self->plan->resolution) {
        MDSI_CHECK(mdsi_span_sample(span, &self->sampler, self->error));
        self->sampler.fitting.demand = cost;
        MDSI_CHECK(try_fit(self, span, cost, &drawn));
    }
    if (!drawn) {
        mdsi_chain_copy(self->result, span->chain, span->first);
    }
    return MDS_OK;
}

/* Thinning leaves a chord of no length where a spike was within the tolerance. */
static bool has_length(const mdsi_span *span) {
    for (size_t i = span->first; i < span->end; i++) {
        if (span->chain->links[i].length > 0) {
            return true;
        }
    }
    return false;
}

static mds_status solve(refitting *self, mdsi_span *span) {
    bool has_chords = false;
    const double cost = plain_cost(span, &has_chords);
    if (span->limit > 0 && try_line(self, span)) {
        return MDS_OK;
    }
    /* For as many points, a curve is better than chords. */
    const double max_cost = has_chords ? cost : cost - 1;
    if (max_cost >= 2 && span->limit > self->plan->resolution && has_length(span)) {
        MDSI_CHECK(mdsi_span_sample(span, &self->sampler, self->error));
        const double demand = self->sampler.fitting.demand;
        const size_t count = span->end - span->first;
        if (count > 1 && mdsi_min(demand, cost) > (span->periodic ? PERIODIC_WINDOW : WINDOW)) {
            return solve_windows(self, span, demand, cost);
        }
        bool drawn = false;
        MDSI_CHECK(try_fit(self, span, max_cost, &drawn));
        if (drawn) {
            return MDS_OK;
        }
        /* Halving finds the few places that are in the way, but is no use against noise: it is
         * tried if the chords cost far more than the demand, and the errors seldom swung. */
        if (has_chords && count > 8 && cost > 2 * demand + 6 &&
            8 * (double)self->sampler.fitting.swings < mdsi_max(cost, 48)) {
            return solve_windows(self, span, demand, INFINITY);
        }
    }
    return solve_plainly(self, span, cost);
}

/* A line starts where the spline before it has slid to. */
static void draw_fixed(refitting *self, size_t index) {
    mdsi_chain *result = self->result;
    const mdsi_vec start = result->count > 0 ? mdsi_chain_vertex(result, result->count)
                                             : mdsi_chain_vertex(self->chain, index);
    mdsi_chain_copy(result, self->chain, index);
    if (!result->failed) {
        *mdsi_link_points(result, result->count - 1) = start;
    }
}

static mds_status refit(refitting *self) {
    const mdsi_chain *chain = self->chain;
    mdsi_chain *result = self->result;
    for (size_t first = 0, end = 0; first < chain->count; first = end) {
        if (!mdsi_link_is_free(&chain->links[first])) {
            draw_fixed(self, first);
            end = first + 1;
            continue;
        }
        end = mdsi_chain_span_end(chain, first);
        mdsi_span span = make_span(self, first, end, end_at(self, first, 0), end_at(self, end, 1));
        span.periodic = end - first == chain->count && chain->links[0].join == MDSI_JOIN_SOFT;
        MDSI_CHECK(solve(self, &span));
    }
    if (chain->closed && !result->failed) {
        /* A spline that slid on a line at the seam moves the end of that line. */
        const mdsi_vec end = mdsi_chain_vertex(result, result->count);
        const mdsi_vec seam = chain->links[0].kind == MDSI_LINK_LINE ? end : result->points[0];
        result->points[0] = result->points[mdsi_chain_point(result, result->count)] = seam;
    }
    return MDS_OK;
}

mds_status mdsi_refit(const mdsi_plan *plan, mdsi_chain *chain, mdsi_chain *result,
                      mds_error *error) {
    refitting self = {.plan = plan, .chain = chain, .result = result, .error = error};
    const mds_status status = refit(&self);
    free(self.sampler.fitting.samples);
    mdsi_least_squares_free(&self.sampler.fitting.problem);
    return status;
}
