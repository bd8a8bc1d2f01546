#include "converters/simplify/chain.h"

#include "lib/base/memory.h"
#include <stdlib.h>
#include <string.h>

static bool is_elliptical(const double *weights) {
    return weights[1] / weights[0] < weights[2] / weights[1];
}

mdsi_link *mdsi_chain_add(mdsi_chain *chain, int degree, const mdsi_vec *points,
                          const double *weights, double spent) {
    const size_t index = chain->count;
    const size_t first = mdsi_chain_point(chain, index);
    const size_t end = first + (size_t)degree + 1;
    weights = degree > 1 ? weights : NULL;
    if (chain->failed || !MDSI_RESERVE(chain->links, chain->link_capacity, index + 1) ||
        !MDSI_RESERVE(chain->points, chain->point_capacity, end) ||
        (weights && !MDSI_RESERVE(chain->weights, chain->weight_capacity, end + index))) {
        chain->failed = true;
        return &chain->spare;
    }
    mdsi_link *link = &chain->links[chain->count++];
    *link = (mdsi_link){.first = first, .degree = degree, .rational = weights, .spent = spent};
    link->kind = degree == 1                                        ? MDSI_LINK_CHORD
                 : degree == 2 && weights && is_elliptical(weights) ? MDSI_LINK_ARC
                                                                    : MDSI_LINK_CURVE;
    for (int i = 0; i <= degree; i++) {
        chain->points[first + (size_t)i] = points[i];
        link->length += i > 0 ? mdsi_distance(points[i - 1], points[i]) : 0;
        if (weights) {
            mdsi_link_weights(chain, index)[i] = weights[i];
        }
    }
    return link;
}

void mdsi_chain_add_spline(mdsi_chain *chain, const mdsi_spline *spline, mdsi_join_kind join,
                           double spent) {
    const double *breaks = spline->breaks;
    const size_t order = (size_t)spline->degree + 1;
    for (int i = 0; i < spline->piece_count; i++) {
        mdsi_vec points[MDSI_SPLINE_MAX_DEGREE + 1];
        mdsi_spline_bezier_points(spline, i, points);
        mdsi_link *link = mdsi_chain_add(chain, spline->degree, points, NULL, spent);
        if (chain->failed || !MDSI_RESERVE(chain->controls, chain->control_capacity,
                                           link->first + chain->count + order)) {
            chain->failed = true;
            return;
        }
        mdsi_spline_window window;
        mdsi_spline_window_at(spline, i, &window);
        memcpy(mdsi_link_controls(chain, chain->count - 1), window.points,
               order * sizeof(mdsi_vec));
        const int before = (i > 0 ? i : spline->piece_count) - 1;
        link->fitted = true;
        link->inner = i > 0 || spline->periodic;
        link->join = link->inner ? MDSI_JOIN_SOFT : join;
        link->continuity = link->inner ? spline->degree - spline->multiplicity : 0;
        link->width = (breaks[i + 1] - breaks[i]) / (breaks[before + 1] - breaks[before]);
    }
}

mdsi_link *mdsi_chain_copy(mdsi_chain *chain, const mdsi_chain *from, size_t index) {
    const mdsi_link *source = &from->links[index];
    mdsi_link *link =
        mdsi_chain_add(chain, source->degree, mdsi_link_points(from, index),
                       source->rational ? mdsi_link_weights(from, index) : NULL, source->spent);
    link->kind = source->kind;
    link->join = source->join;
    return link;
}

void mdsi_chain_piece(const mdsi_chain *chain, size_t index, mdsi_bezier *piece) {
    const mdsi_link *link = &chain->links[index];
    mdsi_bezier_set(piece, link->degree, mdsi_link_points(chain, index),
                    link->rational ? mdsi_link_weights(chain, index) : NULL);
}

static void fetch(const void *context, size_t index, mdsi_bezier *piece) {
    const mdsi_chain *chain = context;
    mdsi_chain_piece(chain, index < chain->count ? index : index % chain->count, piece);
}

mdsi_run mdsi_chain_run(const mdsi_chain *chain, size_t first, size_t count) {
    return (mdsi_run){.first = first, .count = count, .to = 1, .fetch = fetch, .context = chain};
}

double mdsi_chain_spent(const mdsi_chain *chain, size_t first, size_t end) {
    double spent = 0;
    for (size_t i = first; i < end; i++) {
        spent = mdsi_max(spent, chain->links[i].spent);
    }
    return spent;
}

size_t mdsi_chain_span_end(const mdsi_chain *chain, size_t first) {
    size_t end = first + 1;
    while (end < chain->count && mdsi_link_is_free(&chain->links[end]) &&
           chain->links[end].join == MDSI_JOIN_SOFT) {
        end++;
    }
    return end;
}

mdsi_vec mdsi_link_direction(const mdsi_chain *chain, size_t index, bool at_end, double blur) {
    return mdsi_normalize(
        mdsi_end_leg(mdsi_link_points(chain, index), chain->links[index].degree, at_end, blur));
}

void mdsi_chain_free(mdsi_chain *chain) {
    free(chain->links);
    free(chain->points);
    free(chain->weights);
    free(chain->controls);
    *chain = (mdsi_chain){0};
}
