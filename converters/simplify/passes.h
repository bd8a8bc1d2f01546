/* The passes of simplification, in the order in which they run. */
#ifndef MDSI_PASSES_H
#define MDSI_PASSES_H

#include "converters/simplify/chain.h"
#include "lib/base/error.h"

/* What the goal means for one curve. */
typedef struct mdsi_plan {
    double tolerance;  /* no link may spend more */
    double resolution; /* of the curve */
    double corner_cosine;
    int dimension;
    int effort;
    int min_degree, max_degree; /* of new pieces; a piece of a lower degree costs as much */
    bool bezier;                /* every join costs a control point */
    bool blends;                /* a smooth join with a line saves a point, so its end may slide */
    bool blends_arcs;           /* and one with an arc */
    bool finds_arcs;
    bool periodic;
} mdsi_plan;

/* Each of these adds to an empty `result`. */

/* Drops pieces that are tiny beside their neighbours, and makes lines of straight ones. It changes
 * `chain` too. */
void mdsi_drop_slivers(const mdsi_plan *plan, mdsi_chain *chain, mdsi_chain *result);

void mdsi_mark_corners(const mdsi_plan *plan, mdsi_chain *chain);

/* The best join for a closed chain to start at. */
size_t mdsi_choose_seam(const mdsi_chain *chain);

/* Merges lines that continue each other. */
void mdsi_merge_lines(const mdsi_plan *plan, const mdsi_chain *chain, mdsi_chain *result);

/* Marks the kinks, and the lines that are meant as lines. */
void mdsi_mark_lines(const mdsi_plan *plan, mdsi_chain *chain);

/* Merges arcs that continue each other and, if the plan says so, finds new ones. */
void mdsi_find_arcs(const mdsi_plan *plan, const mdsi_chain *chain, mdsi_chain *result);

/* Replaces each run of free links by the cheapest found. It uses the `demand` of `chain`. */
mds_status mdsi_refit(const mdsi_plan *plan, mdsi_chain *chain, mdsi_chain *result,
                      mds_error *error);

/* Makes the curve in which every tangent join is C1, if one is within `slack` of the chain, which
 * it uses up. Their distance goes to `*moved`. */
mds_status mdsi_assemble(const mdsi_plan *plan, mdsi_chain *chain, double slack, mds_curve **result,
                         double *moved, mds_error *error);

/* What the passes share. */

/* The tangent that both sides of a soft join are to have. */
mdsi_vec mdsi_join_direction(const mdsi_plan *plan, const mdsi_chain *chain, size_t index);

/* Adds few lines that are within `limit` of the lines from `first` to `end` - 1, and returns how
 * many. `result` may be NULL. */
size_t mdsi_thin_chords(const mdsi_chain *chain, size_t first, size_t end, double limit,
                        mdsi_chain *result);

#endif
