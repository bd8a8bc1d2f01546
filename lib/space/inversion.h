/* Control points from Bézier points, piece by piece. */
#ifndef MDSI_INVERSION_H
#define MDSI_INVERSION_H

#include "lib/space/space.h"

/* From this continuity on, undoing one join after another lets errors grow from piece to piece. */
#define MDSI_DRIFTING_CONTINUITY 3

/* As mdsi_contract, whose rounding errors grow along a long, very smooth run. This is slower, and
 * takes each control point from the one piece of its support that magnifies them least. */
mds_status mdsi_contract_by_piece(const mds_space *space, size_t stride,
                                  const double *bezier_points, const double *bezier_weights,
                                  double *points, double *weights, mds_error *error);

#endif
