/* Tells the lines that were drawn as lines from the chords of a flattened or traced curve. */
#include "converters/simplify/passes.h"
#include "lib/geometry/thinning.h"

/* Chords are merged within this share of the tolerance, which leaves the rest to fitting. */
#define NEGLIGIBLE (1.0 / 32)

/* Smoothing a turn of a radians between pieces of length l moves them by about a l over this. */
#define SMOOTHING_DIVISOR 15

/* A line among chords is this many times as long as they are. */
#define STANDS_OUT 5

/* A line of fewer tolerances than this has no direction worth keeping. */
#define SHORTEST 8

size_t mdsi_thin_chords(const mdsi_chain *chain, size_t first, size_t end, double limit,
                        mdsi_chain *result) {
    const mdsi_vec *vertices = mdsi_link_points(chain, first);
    const mdsi_polygon polygon = {vertices, sizeof *vertices, 3};
    const double spent = mdsi_chain_spent(chain, first, end);
    size_t count = 0;
    for (size_t from = 0; from < end - first; count++) {
        double stray = 0;
        const size_t to = mdsi_longest_chord(&polygon, from, end - first, limit - spent, &stray);
        if (result) {
            const mdsi_vec ends[2] = {vertices[from], vertices[to]};
            mdsi_chain_add(result, 1, ends, NULL,
                           stray + mdsi_chain_spent(chain, first + from, first + to))
                ->join = chain->links[first + from].join;
        }
        from = to;
    }
    return count;
}

/* Whether lines are all within the tolerance of one. */
static bool are_one_line(const mdsi_plan *plan, const mdsi_chain *chain, size_t first, size_t end) {
    const mdsi_vec *vertices = mdsi_link_points(chain, first);
    const double limit = plan->tolerance - mdsi_chain_spent(chain, first, end);
    for (size_t i = 1; i < end - first; i++) {
        if (!(mdsi_segment_distance(vertices[i], vertices[0], vertices[end - first]) <= limit)) {
            return false;
        }
    }
    return true;
}

void mdsi_merge_lines(const mdsi_plan *plan, const mdsi_chain *chain, mdsi_chain *result) {
    for (size_t first = 0, end = 0; first < chain->count; first = end) {
        end = first + 1;
        while (chain->links[first].degree == 1 && end < chain->count &&
               chain->links[end].degree == 1 && chain->links[end].join == MDSI_JOIN_SOFT) {
            end++;
        }
        if (end == first + 1) {
            mdsi_chain_copy(result, chain, first);
        } else {
            const double negligible =
                mdsi_chain_spent(chain, first, end) + NEGLIGIBLE * plan->tolerance;
            const bool all = plan->max_degree == 1 || are_one_line(plan, chain, first, end);
            mdsi_thin_chords(chain, first, end,
                             all ? plan->tolerance : mdsi_min(negligible, plan->tolerance), result);
        }
    }
}

static void mark_kinks(const mdsi_plan *plan, mdsi_chain *chain) {
    const double blur = plan->tolerance / 4;
    for (size_t i = 0; i < chain->count; i++) {
        mdsi_link *link = &chain->links[i];
        const size_t before = mdsi_link_before(chain, i);
        if (link->join == MDSI_JOIN_SOFT &&
            mdsi_distance(mdsi_link_direction(chain, before, true, blur),
                          mdsi_link_direction(chain, i, false, blur)) *
                    mdsi_min(link->length, chain->links[before].length) >
                SMOOTHING_DIVISOR * plan->tolerance) {
            link->join = MDSI_JOIN_KINK;
        }
    }
}

/* How many lines follow on softly to one side, up to two, and the length of the longer. */
static int count_chords(const mdsi_chain *chain, size_t index, bool backwards, double *longest) {
    int count = 0;
    for (; count < 2; count++) {
        const size_t next =
            backwards ? mdsi_link_before(chain, index) : mdsi_link_after(chain, index);
        if (chain->links[backwards ? index : next].join != MDSI_JOIN_SOFT ||
            chain->links[next].degree != 1) {
            break;
        }
        *longest = mdsi_max(*longest, chain->links[next].length);
        index = next;
    }
    return count;
}

void mdsi_mark_lines(const mdsi_plan *plan, mdsi_chain *chain) {
    mark_kinks(plan, chain);
    for (size_t i = 0; i < chain->count; i++) {
        mdsi_link *link = &chain->links[i];
        if (link->degree != 1) {
            continue;
        }
        double longest = 0;
        const int chords =
            count_chords(chain, i, true, &longest) + count_chords(chain, i, false, &longest);
        const bool alone = link->join != MDSI_JOIN_SOFT &&
                           chain->links[mdsi_link_after(chain, i)].join != MDSI_JOIN_SOFT;
        const bool meant = chords < 2 ? link->length > SHORTEST * plan->tolerance
                                      : link->length > STANDS_OUT * longest &&
                                            link->length > 4 * STANDS_OUT * plan->tolerance;
        link->kind = alone || meant ? MDSI_LINK_LINE : MDSI_LINK_CHORD;
    }
}
