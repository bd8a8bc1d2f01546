/* The second pass of compaction: each join rises to its true continuity, from left to right. */
#include "converters/compact/compactor.h"

#include "lib/space/inversion.h"
#include <string.h>

/* Widths stay within this factor of the source's, so that no knots come too close for CAD. */
#define MAX_RESCALE 1e4

/* The smooth run that ends with the piece last joined. */
typedef struct run {
    mdsi_joiner joiner;
    mdsi_weighted nodes[2 * MDSI_MAX_ORDER]; /* the control points of that piece */
    double scale;                            /* of its width */
    bool pairwise;                           /* the run is cut back to that piece */
} run;

static double link_width(const mdsi_tidy_piece *link) {
    return link->to - link->from;
}

/* Ends a piece at `scale` times its width, or at its own break-point if nothing has moved it. */
static double place(mdsi_compactor *job, size_t index, double scale) {
    const mdsi_tidy_piece *link = &job->links[index];
    const double start = job->breaks[index];
    const double end =
        start == link->from && scale == 1 ? link->to : start + scale * link_width(link);
    job->breaks[index + 1] = end > start ? end : nextafter(start, INFINITY);
    return job->breaks[index + 1] - start;
}

static void start_space(mdsi_compactor *job) {
    job->breaks[0] = job->links[0].from;
    for (size_t i = 0; i < job->link_count; i++) {
        job->degrees[i] = job->links[i].degree;
        job->continuities[i] = 0;
    }
}

void mdsi_compactor_corners(mdsi_compactor *job) {
    start_space(job);
    for (size_t i = 0; i < job->link_count; i++) {
        place(job, i, 1);
    }
}

static double ratio_between(const mdsi_compactor *job, const mdsi_tidy_piece *left,
                            const mdsi_tidy_piece *right, double given) {
    const size_t end = left->offset + (size_t)left->degree;
    const mdsi_weighted around[3] = {mdsi_compactor_node(job, end - 1),
                                     mdsi_compactor_node(job, end),
                                     mdsi_compactor_node(job, right->offset + 1)};
    return mdsi_compactor_ratio(job, around, left->degree, right->degree, given);
}

static bool is_entity(const mdsi_compactor *job, const mdsi_tidy_piece *link) {
    const double *weights = job->weights + link->offset;
    return link->degree == 1 ||
           (link->degree == 2 && (weights[0] != weights[1] || weights[0] != weights[2]));
}

static void load_nodes(const mdsi_compactor *job, const mdsi_tidy_piece *link, size_t from,
                       mdsi_weighted *nodes) {
    for (size_t i = from; i <= (size_t)link->degree; i++) {
        nodes[i] = mdsi_compactor_node(job, link->offset + i);
    }
}

/* Returns the continuity that piece `index` reaches with the run, at `scale` times its width. */
static int join(mdsi_compactor *job, run *state, size_t index, double scale) {
    const mdsi_tidy_piece *right = &job->links[index];
    const mdsi_tidy_piece *left = right - 1;
    if (state->pairwise || job->continuities[index - 1] == 0) {
        mdsi_joiner_start(&state->joiner, left->degree,
                          job->breaks[index] - job->breaks[index - 1]);
        load_nodes(job, left, 0, state->nodes);
    }
    mdsi_joiner_add(&state->joiner, right->degree, place(job, index, scale));
    load_nodes(job, right, 1, state->nodes + left->degree);
    const int most = mdsi_most_continuity(left->degree, right->degree);
    int continuity = 0;
    for (; continuity < most; continuity++) {
        mdsi_cut cut;
        mdsi_joiner_peek(&state->joiner, &cut);
        if (isinf(mdsi_compactor_undo(job, &cut, state->nodes + left->degree - cut.order,
                                      (size_t)right->degree + 2))) {
            break;
        }
        mdsi_joiner_raise(&state->joiner, &cut);
    }
    memmove(state->nodes, state->nodes + left->degree - continuity,
            ((size_t)right->degree + 1) * sizeof *state->nodes);
    return continuity;
}

bool mdsi_compactor_smooth(mdsi_compactor *job, bool entities, bool pairwise) {
    start_space(job);
    place(job, 0, 1);
    run state;
    state.scale = 1;
    state.pairwise = pairwise;
    bool drifted = false;
    for (size_t index = 1; index < job->link_count; index++) {
        const mdsi_tidy_piece *right = &job->links[index];
        const mdsi_tidy_piece *left = right - 1;
        const double given = link_width(right) / link_width(left);
        const bool apart = entities && (is_entity(job, left) || is_entity(job, right));
        state.scale *= apart ? 0 : ratio_between(job, left, right, given) / given;
        if (state.scale >= 1 / MAX_RESCALE && state.scale <= MAX_RESCALE) {
            job->continuities[index] = join(job, &state, index, state.scale);
        }
        if (job->continuities[index] == 0) {
            state.scale = 1;
            place(job, index, 1);
        }
        drifted = drifted ||
                  (job->continuities[index - 1] >= MDSI_DRIFTING_CONTINUITY &&
                   job->continuities[index] < mdsi_most_continuity(left->degree, right->degree));
    }
    return drifted;
}

bool mdsi_compactor_fit_seam(mdsi_compactor *job) {
    const size_t count = job->link_count;
    double *breaks = job->breaks;
    const double given = (breaks[1] - breaks[0]) / (breaks[count] - breaks[count - 1]);
    const double ratio = ratio_between(job, &job->links[count - 1], &job->links[0], given);
    if (ratio == given) {
        return true;
    }
    size_t first = count - 1;
    while (job->continuities[first] > 0) {
        first--;
    }
    if (first == 0 || !(ratio >= given / MAX_RESCALE && ratio <= given * MAX_RESCALE)) {
        return false;
    }
    for (size_t i = first + 1; i <= count; i++) {
        const double end = breaks[first] + (breaks[i] - breaks[first]) * (given / ratio);
        breaks[i] = end > breaks[i - 1] ? end : nextafter(breaks[i - 1], INFINITY);
    }
    return true;
}
