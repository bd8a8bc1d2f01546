/* Fitting: turns a polyline into a smooth curve that passes its vertices. */
#ifndef MDSI_FIT_H
#define MDSI_FIT_H

#include "converters/pipeline/goal.h"

/* Unlike that of other steps, its bound is from the vertices to the result, which bends away from
 * the edges as the vertices suggest. Any curve but a polyline is left alone. */
mdsi_step mdsi_fit;

#endif
