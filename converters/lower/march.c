#include "converters/lower/march.h"

enum { MAX_ATTEMPTS = 80 };

/* An estimate must leave this much room below the tolerance for the proof to succeed. */
#define CEILING 0.99

/* The search for a span ends when at most about this share of its length is left to gain. */
#define SLACK 0.02

double mdsi_peak(const double *errors, int count) {
    double highest = 0;
    for (int i = 1; i + 1 < count; i++) {
        const double before = errors[i - 1], here = errors[i], after = errors[i + 1];
        if (here < before || here < after) {
            continue;
        }
        if (!isfinite(here)) {
            return INFINITY;
        }
        const double bend = 2 * here - before - after;
        if (bend > 0) {
            highest = mdsi_max(highest, here + (after - before) * ((after - before) / (8 * bend)));
        }
    }
    return highest;
}

static void propose(mdsi_march *march, const mdsi_family *family, const mdsi_node *start,
                    double position, mdsi_march_span *span) {
    span->end = position >= march->last.position
                    ? march->last
                    : (mdsi_node){.position = position,
                                  .point = mdsi_stretch_point(&march->stretch, position)};
    family->propose(march, start, span);
}

/* Replaces the span's estimated error by a proved one, or by INFINITY. */
static bool prove(mdsi_march *march, const mdsi_node *start, mdsi_march_span *span) {
    const mdsi_run source = mdsi_stretch_run(&march->stretch, start->position, span->end.position);
    const mdsi_run result = mdsi_run_of_pieces(span->pieces, span->count);
    const double enough =
        mdsi_max(march->bound, mdsi_max(1.25 * span->error, march->tolerance / 64));
    span->error =
        mdsi_bound_runs(&source, &result, march->tolerance, mdsi_min(enough, march->tolerance));
    return span->error <= march->tolerance;
}

static void copy_span(const mdsi_march_span *span, mdsi_march_span *copy) {
    copy->end = span->end;
    copy->count = span->count;
    copy->error = span->error;
    for (size_t i = 0; i < span->count; i++) {
        mdsi_bezier_copy(&span->pieces[i], &copy->pieces[i]);
    }
}

/* The search for one span. Lengths count from its start. */
typedef struct search {
    const mdsi_family *family;
    const mdsi_node *start;
    double length;  /* to try first; afterwards, to try first for the next span */
    double ceiling; /* the shortest known to fail, or INFINITY */
    bool proving;   /* estimates have misled, so every span is proved */
} search;

/* The length at which the error should be just within the tolerance. */
static double extrapolate(const mdsi_march *march, int order, double length, double error) {
    const double ratio = march->tolerance * (CEILING - SLACK * order / 3) / error;
    const double factor = order == 2 ? sqrt(ratio) : pow(ratio, 1.0 / order);
    return length * (isfinite(error) ? mdsi_max(0.1, mdsi_min(factor, 4)) : 0.5);
}

/* False if not even a span that is short beside the tolerance will do. */
static bool find_longest(mdsi_march *march, search *state, mdsi_march_span *best) {
    const int order = state->family->order > 0 ? state->family->order : 2 * march->degree;
    const double from = state->start->position, rest = march->last.position - from;
    const double most = mdsi_min(rest, march->longest);
    const double least = state->family == &mdsi_chords ? 0 : mdsi_min(march->tolerance / 16, rest);
    double length = state->length, reached = 0;
    bool found = false;
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        if (length >= state->ceiling || length <= reached) {
            length = (reached + mdsi_min(state->ceiling, most)) / 2;
        }
        length = state->ceiling > most && 1.25 * length >= most ? most : length;
        if (length < least || from + length <= from) {
            break;
        }
        mdsi_march_span span;
        propose(march, state->family, state->start, length < rest ? from + length : INFINITY,
                &span);
        double error = span.error;
        if (error <= CEILING * march->tolerance &&
            (!state->proving || prove(march, state->start, &span))) {
            copy_span(&span, best);
            reached = length;
            found = true;
        } else {
            state->ceiling = length;
            error = span.error;
        }
        const double next = extrapolate(march, order, length, error);
        const double margin = SLACK * (attempt < 6 ? 1 : 4) * reached;
        if (reached >= most || state->ceiling - reached <= margin ||
            (reached == length && next - reached <= margin)) {
            state->length = reached == length ? next : reached;
            break;
        }
        /* Extrapolation can creep, so later attempts halve the interval. */
        length = attempt >= 3 && reached > 0 && isfinite(state->ceiling) ? 0 : next;
        length = attempt >= 3 && reached == 0 ? mdsi_min(length, 0.7 * state->ceiling) : length;
    }
    return found;
}

static bool find_proved(mdsi_march *march, const mdsi_family *family, const mdsi_node *start,
                        double *length, mdsi_march_span *span) {
    search state = {.family = family, .start = start, .length = *length, .ceiling = INFINITY};
    bool found = find_longest(march, &state, span);
    if (found && !prove(march, start, span)) {
        state.ceiling = span->end.position - start->position;
        state.length = 0.95 * state.ceiling;
        state.proving = true;
        found = find_longest(march, &state, span);
    }
    *length = state.length;
    return found;
}

static double pace(const mdsi_node *start, const mdsi_march_span *span) {
    return (span->end.position - start->position) / (double)span->count;
}

/* A chord is the last resort: it breaks the tangent, but only where the curve turns within a
 * fraction of the tolerance. */
static bool find_span(mdsi_march *march, const mdsi_node *start, double *length,
                      mdsi_march_span *span) {
    const mdsi_family *family = march->family;
    const double expected = *length;
    bool found = find_proved(march, family, start, length, span);
    if (family->rival &&
        !(found && (mdsi_march_is_last(march, span) || pace(start, span) > 0.7 * expected))) {
        mdsi_march_span other;
        double other_length = 2 * expected;
        if (find_proved(march, family->rival, start, &other_length, &other) &&
            (!found || pace(start, &other) > pace(start, span))) {
            copy_span(&other, span);
            *length = pace(start, span);
            found = true;
        }
    }
    if (!found && family != &mdsi_chords) {
        *length = march->tolerance;
        found = find_proved(march, &mdsi_chords, start, length, span);
        if (found && !mdsi_march_is_last(march, span)) {
            span->end.tangent = mdsi_stretch_tangent(&march->stretch, span->end.position);
        }
    }
    return found;
}

/* Going as far as possible can leave a stub at the end. Two even spans serve better, if they fit.
 */
static bool even_out(mdsi_march *march, const mdsi_node *start, mdsi_march_span spans[2]) {
    const double rest = march->last.position - spans[0].end.position;
    if (rest <= 0 || rest > 0.4 * (spans[0].end.position - start->position)) {
        return false;
    }
    mdsi_march_span half;
    propose(march, march->family, start, (start->position + march->last.position) / 2, &half);
    if (half.error > march->tolerance) {
        return false;
    }
    propose(march, march->family, &half.end, INFINITY, &spans[1]);
    if (spans[1].error > march->tolerance || !prove(march, start, &half) ||
        !prove(march, &half.end, &spans[1])) {
        return false;
    }
    copy_span(&half, &spans[0]);
    return true;
}

/* New pieces share the parameter interval that they replace. */
static void draw(mdsi_march *march, const mdsi_node *start, const mdsi_march_span *span) {
    const mds_space *space = &march->stretch.curve->space;
    const mdsi_run run = mdsi_stretch_run(&march->stretch, start->position, span->end.position);
    const size_t last = run.first + run.count - 1;
    const double width = (space->breaks[last] - space->breaks[run.first]) +
                         run.to * mdsi_space_width(space, last) -
                         run.from * mdsi_space_width(space, run.first);
    const double least =
        1e-12 * mdsi_max(fabs(space->breaks[0]), fabs(space->breaks[space->piece_count]));
    for (size_t i = 0; i < span->count; i++) {
        mdsi_builder_bezier(&march->builder, &span->pieces[i],
                            mdsi_max(width / (double)span->count, least));
    }
    march->bound = mdsi_max(march->bound, span->error);
}

mds_status mdsi_march_run(mdsi_march *march, mds_error *error) {
    mdsi_node node = march->first;
    march->joint_ratio = 0;
    double length = march->last.position;
    while (node.position < march->last.position && march->builder.failure == MDS_OK) {
        mdsi_march_span spans[2];
        const bool found = find_span(march, &node, &length, &spans[0]);
        const size_t count = found && even_out(march, &node, spans) ? 2 : 1;
        if (march->failure != MDS_OK) {
            return mdsi_no_memory(error);
        }
        if (!found) {
            return mdsi_fail(error, MDS_ERROR_LIMIT,
                             "the tolerance %g is too fine to meet near (%g, %g): it is past the "
                             "limit of the numbers' precision",
                             march->tolerance, node.point.x, node.point.y);
        }
        for (size_t i = 0; i < count; i++) {
            draw(march, &node, &spans[i]);
            node = spans[i].end;
        }
    }
    return MDS_OK;
}
