/* The curve at a distance to the right of a piece: one side of its stroke. */
#ifndef MDSI_REGION_PARALLEL_H
#define MDSI_REGION_PARALLEL_H

#include "lib/region/loops.h"

/* Where a piece bends tighter than the radius, the pen's far end sweeps backwards, and the parallel
 * alone winds negatively round what it covers. That can cancel paint only within reach of a flat
 * cap or a bevel, or in a loop smaller than the pen. There the side also runs along the evolute
 * (Nehab, "Converting stroked primitives to filled primitives"). */
typedef struct mdsi_parallel {
    mdsi_loops *side; /* pieces go into its last loop */
    double radius;
    double tolerance;
    mdsi_box flats[2]; /* within these, tight bends get their evolute */
    double moved;      /* raised by what is approximated */
    int cuts_left;     /* for the piece at hand */
} mdsi_parallel;

/* Exact for lines and circular arcs. Anything else gets cubics with its tangents. Their error is
 * measured at samples, with a margin for what lies between. */
void mdsi_parallel_add(mdsi_parallel *job, const mdsi_bezier *piece);

/* The arc about `center` from one unit vector to another, counter-clockwise, of up to half a turn.
 */
void mdsi_parallel_turn(const mdsi_parallel *job, mdsi_vec center, mdsi_vec from, mdsi_vec to);

/* Whether the right side is the outside of a turn between two unit vectors. Where the curve turns
 * right back, rounding decides which way, so both sides are. */
static inline bool mdsi_is_outer_side(mdsi_vec from, mdsi_vec to) {
    return mdsi_cross_z(from, to) >= 0 || mdsi_dot(from, to) < -1 + 1e-9;
}

#endif
