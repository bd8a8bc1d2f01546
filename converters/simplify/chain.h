/* A curve as a list of Bézier pieces, which each pass of simplification reads and writes anew. */
#ifndef MDSI_SIMPLIFY_CHAIN_H
#define MDSI_SIMPLIFY_CHAIN_H

#include "converters/fitter/spline.h"
#include "lib/geometry/distance_bound.h"

typedef enum mdsi_link_kind {
    MDSI_LINK_CURVE, /* may be refitted */
    MDSI_LINK_CHORD, /* a line that may stand for part of a curve */
    MDSI_LINK_LINE,  /* stays straight */
    MDSI_LINK_ARC    /* stays an arc of a circle or an ellipse */
} mdsi_link_kind;

typedef enum mdsi_join_kind {
    MDSI_JOIN_SOFT,  /* may become smooth */
    MDSI_JOIN_KINK,  /* no corner, but too sharp to smooth within the tolerance */
    MDSI_JOIN_CORNER /* stays where it is; so does an open end */
} mdsi_join_kind;

/* One piece, and the join at its start. */
typedef struct mdsi_link {
    size_t first; /* of its points; the last is the next link's first */
    int degree;
    bool rational;
    bool fitted; /* it is a piece of a spline, and has `controls` */
    bool inner;  /* its join is inside that spline */
    mdsi_link_kind kind;
    mdsi_join_kind join;
    int continuity; /* if above 0, `width` is over that of the link before */
    double width;
    double spent;  /* how far it is from the part of the original that it stands for */
    double length; /* the length of its control polygon */
    double demand; /* as in mdsi_sample, at its start */
} mdsi_link;

/* Zeroed is empty. Adding cannot fail: `failed` tells that memory ran out, and then the chain is
 * still sound, only short. */
typedef struct mdsi_chain {
    mdsi_link *links;
    size_t count;
    mdsi_vec *points;
    double *weights;    /* link i has degree + 1 from first + i on, if it is rational */
    mdsi_vec *controls; /* likewise: the control points that bear on it, if it is fitted */
    size_t link_capacity, point_capacity, weight_capacity, control_capacity;
    bool closed;
    bool failed;
    mdsi_link spare;
} mdsi_chain;

static inline mdsi_vec *mdsi_link_points(const mdsi_chain *chain, size_t index) {
    return chain->points + chain->links[index].first;
}

static inline double *mdsi_link_weights(const mdsi_chain *chain, size_t index) {
    return chain->weights + chain->links[index].first + index;
}

static inline mdsi_vec *mdsi_link_controls(const mdsi_chain *chain, size_t index) {
    return chain->controls + chain->links[index].first + index;
}

/* Which of the points is at the start of link `index`, or at the end if that is `count`. */
static inline size_t mdsi_chain_point(const mdsi_chain *chain, size_t index) {
    return index > 0 ? chain->links[index - 1].first + (size_t)chain->links[index - 1].degree : 0;
}

static inline mdsi_vec mdsi_chain_vertex(const mdsi_chain *chain, size_t index) {
    return chain->points[mdsi_chain_point(chain, index)];
}

/* Neighbours, which wrap around whether or not the chain is closed. */
static inline size_t mdsi_link_before(const mdsi_chain *chain, size_t index) {
    return (index > 0 ? index : chain->count) - 1;
}
static inline size_t mdsi_link_after(const mdsi_chain *chain, size_t index) {
    return index + 1 < chain->count ? index + 1 : 0;
}

/* Whether a link is one that fitting may replace. */
static inline bool mdsi_link_is_free(const mdsi_link *link) {
    return link->kind == MDSI_LINK_CURVE || link->kind == MDSI_LINK_CHORD;
}

/* Adds a piece with a soft join, as a chord, an arc or a curve. Its first point replaces the last
 * one so far. `weights` may be NULL. The link lasts until the next is added. */
mdsi_link *mdsi_chain_add(mdsi_chain *chain, int degree, const mdsi_vec *points,
                          const double *weights, double spent);

/* Adds the pieces of a spline, the first with this join. */
void mdsi_chain_add_spline(mdsi_chain *chain, const mdsi_spline *spline, mdsi_join_kind join,
                           double spent);

/* Adds a link of another chain, with its kind and its join. */
mdsi_link *mdsi_chain_copy(mdsi_chain *chain, const mdsi_chain *from, size_t index);

void mdsi_chain_piece(const mdsi_chain *chain, size_t index, mdsi_bezier *piece);

/* `count` links from `first` on, which may wrap around. */
mdsi_run mdsi_chain_run(const mdsi_chain *chain, size_t first, size_t count);

/* The largest `spent` of the links from `first` to `end` - 1. */
double mdsi_chain_spent(const mdsi_chain *chain, size_t first, size_t end);

/* The end of the run of free links with soft joins that starts at `first`. */
size_t mdsi_chain_span_end(const mdsi_chain *chain, size_t first);

/* The direction of travel at the start or the end of a link, past control points that are within
 * `blur` of it. */
mdsi_vec mdsi_link_direction(const mdsi_chain *chain, size_t index, bool at_end, double blur);

void mdsi_chain_free(mdsi_chain *chain);

#endif
