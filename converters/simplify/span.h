/* A run of free links that one spline may replace. */
#ifndef MDSI_SPAN_H
#define MDSI_SPAN_H

#include "converters/fitter/fitter.h"
#include "converters/simplify/passes.h"

typedef struct mdsi_span {
    const mdsi_plan *plan;
    mdsi_chain *chain;
    size_t first, end;
    mdsi_fit_end ends[2]; /* one with room `back` is on a line: the link before, or after */
    bool periodic;
    double limit; /* what is left of the tolerance */
    double bound; /* on the spline that was last proved, with what was spent before */
} mdsi_span;

/* Samples that keep their memory from one span to the next. Zeroed is ready. */
typedef struct mdsi_sampler {
    mdsi_fitting fitting;
    size_t capacity;
} mdsi_sampler;

/* Sets up and measures the fitting, and gives each link its `demand`. */
mds_status mdsi_span_sample(const mdsi_span *span, mdsi_sampler *sampler, mds_error *error);

/* Whether the spline is within the limit of the span, and leaves its corners as they were. If so,
 * sets `bound`. A periodic one passes the span's start at `seam`. */
bool mdsi_span_prove(mdsi_span *span, const mdsi_spline *spline, double seam);

#endif
