/* Dashes count from the start of a curve, which the steps may move along a closed one. */
#ifndef MDSI_DASHED_H
#define MDSI_DASHED_H

#include "converters/pipeline/goal.h"

/* As mdsi_reshape, but a closed curve still starts where it did, within the tolerance. */
mdsi_step mdsi_reshape_dashed;

#endif
