/* The segments that might stand for a run of pieces, judged on samples. Nothing here is
 * proved: that is for the caller. Lengths are in steps of the grid, from the pen. */
#ifndef MDSI_QUANTIZE_CANDIDATES_H
#define MDSI_QUANTIZE_CANDIDATES_H

#include "formats/mdz/segment.h"

#define MDSI_MAX_SAMPLES 24
#define MDSI_MAX_CANDIDATES 24

typedef struct mdsi_sampled_run {
    const mdsi_mdz_pen *pen;
    int64_t end[2];
    mdsi_vec chord;
    double tolerance;
    int count;
    mdsi_vec points[MDSI_MAX_SAMPLES];   /* without the ends */
    double parameters[MDSI_MAX_SAMPLES]; /* a first guess, in (0, 1) */
    bool own_parameters;                 /* they are those of one cubic or quadratic */
    mdsi_vec tangents[2];                /* to be kept at a smooth join; else zero */
} mdsi_sampled_run;

typedef struct mdsi_candidate {
    mdsi_mdz_segment segment;
    double bits; /* beyond those of its end */
} mdsi_candidate;

/* The cheapest first. */
typedef struct mdsi_candidates {
    mdsi_candidate items[MDSI_MAX_CANDIDATES];
    int count;
} mdsi_candidates;

/* A segment to the run's end, with nothing else set. */
static inline mdsi_mdz_segment mdsi_bare_segment(const mdsi_sampled_run *sampled,
                                                 mdsi_mdz_type type) {
    return (mdsi_mdz_segment){.type = type, .end = {sampled->end[0], sampled->end[1]}};
}

void mdsi_candidates_add(mdsi_candidates *candidates, const mdsi_mdz_segment *segment);

/* Whether a segment that leaves and arrives in these directions has no visible kink. */
bool mdsi_keeps_tangents(const mdsi_sampled_run *sampled, mdsi_vec start, mdsi_vec end);

void mdsi_propose_line(const mdsi_sampled_run *sampled, mdsi_candidates *candidates);
void mdsi_propose_arcs(const mdsi_sampled_run *sampled, mdsi_candidates *candidates);
void mdsi_propose_oval_quarter(const mdsi_sampled_run *sampled, mdsi_candidates *candidates);

/* For an elliptical arc whose sweep and middle are known. */
void mdsi_propose_ovals(const mdsi_sampled_run *sampled, double sweep, mdsi_vec middle,
                        mdsi_candidates *candidates);

/* Quadratics, and cubics if `max_degree` allows. */
void mdsi_propose_curves(const mdsi_sampled_run *sampled, int max_degree,
                         mdsi_candidates *candidates);

#endif
