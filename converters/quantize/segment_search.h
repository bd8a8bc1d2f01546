/* Finds the cheapest segment that is proved to stand for a stretch of a curve. */
#ifndef MDSI_QUANTIZE_SEGMENT_SEARCH_H
#define MDSI_QUANTIZE_SEGMENT_SEARCH_H

#include "converters/quantize/landmarks.h"
#include "lib/geometry/distance_bound.h"

typedef struct mdsi_stand_in {
    mdsi_mdz_segment segment;
    mdsi_mdz_stroke stroke; /* of no pieces if the pen can stay where it is */
    double bound;
    double bits;
} mdsi_stand_in;

/* `run` is of the survey's curve and does not wrap. False if no segment was found. */
bool mdsi_snap_stretch(const mdsi_survey *survey, const mdsi_mdz_pen *pen, const mdsi_run *run,
                       mdsi_stand_in *result);

/* Two halves of one circle or ellipse, for a whole closed curve. */
bool mdsi_snap_ring(const mdsi_survey *survey, const mdsi_mdz_pen *pen, mdsi_stand_in halves[2]);

#endif
