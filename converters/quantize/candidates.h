/* The segments that might stand for a stretch of a curve, judged on samples. Nothing here is
 * proved: that is for the caller. Lengths are in steps of the grid, from the pen. */
#ifndef MDSI_QUANTIZE_CANDIDATES_H
#define MDSI_QUANTIZE_CANDIDATES_H

#include "formats/mdz/segment.h"

#define MDSI_MAX_SAMPLES 24
#define MDSI_MAX_OFFERS 24

typedef struct mdsi_sampled {
    const mdsi_mdz_pen *pen;
    int64_t end[2];
    mdsi_vec chord;
    double tolerance;
    int count;
    mdsi_vec points[MDSI_MAX_SAMPLES];   /* without the ends */
    double parameters[MDSI_MAX_SAMPLES]; /* a first guess, in (0, 1) */
    bool own_parameters;                 /* they are those of one cubic or quadratic */
    mdsi_vec tangents[2];                /* to be kept at a smooth join; else zero */
} mdsi_sampled;

typedef struct mdsi_offer {
    mdsi_mdz_segment segment;
    double bits; /* beyond those of its end */
} mdsi_offer;

/* The cheapest first. */
typedef struct mdsi_offers {
    mdsi_offer items[MDSI_MAX_OFFERS];
    int count;
} mdsi_offers;

/* A segment to the stretch's end, with nothing else set. */
static inline mdsi_mdz_segment mdsi_bare_segment(const mdsi_sampled *stretch, mdsi_mdz_type type) {
    return (mdsi_mdz_segment){.type = type, .end = {stretch->end[0], stretch->end[1]}};
}

void mdsi_offer_add(mdsi_offers *offers, const mdsi_mdz_segment *segment);

/* Whether a segment that leaves and arrives in these directions has no visible kink. */
bool mdsi_keeps_tangents(const mdsi_sampled *stretch, mdsi_vec start, mdsi_vec end);

void mdsi_offer_line(const mdsi_sampled *stretch, mdsi_offers *offers);
void mdsi_offer_arcs(const mdsi_sampled *stretch, mdsi_offers *offers);
void mdsi_offer_oval_quarter(const mdsi_sampled *stretch, mdsi_offers *offers);

/* For an elliptical arc whose sweep and middle are known. */
void mdsi_offer_ovals(const mdsi_sampled *stretch, double sweep, mdsi_vec middle,
                      mdsi_offers *offers);

/* Quadratics, and cubics if `max_degree` allows. */
void mdsi_offer_curves(const mdsi_sampled *stretch, int max_degree, mdsi_offers *offers);

#endif
