/* Finds the cheapest segment that is proved to stand for a run of pieces. */
#ifndef MDSI_QUANTIZE_SEGMENT_SEARCH_H
#define MDSI_QUANTIZE_SEGMENT_SEARCH_H

#include "converters/quantize/landmarks.h"
#include "lib/geometry/distance_bound.h"

typedef struct mdsi_replacement {
    mdsi_mdz_segment segment;
    mdsi_mdz_stroke stroke; /* of no pieces if the pen can stay where it is */
    double bound;
    double bits;
} mdsi_replacement;

/* `run` is of the source's curve and does not wrap. False if no segment was found. */
bool mdsi_find_segment(const mdsi_source *source, const mdsi_mdz_pen *pen, const mdsi_run *run,
                       mdsi_replacement *result);

/* Two halves of one circle or ellipse, for a whole closed curve. */
bool mdsi_find_halves(const mdsi_source *source, const mdsi_mdz_pen *pen,
                      mdsi_replacement halves[2]);

#endif
