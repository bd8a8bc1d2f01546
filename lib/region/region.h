/* Regions of the plane z = 0, from loops that may cross, touch and overlap in any way.
 *
 * All operands go into one arrangement, and a rule gives each of its faces a label from the
 * operands that cover it. The result has the loops round each label. Those of one label cross and
 * touch nothing and have it on their left, and two labels share their border to the bit. */
#ifndef MDSI_REGION_H
#define MDSI_REGION_H

#include "lib/base/names.h"
#include "lib/region/loops.h"

/* Of a drawing's diagonal: the bound of a region when no tolerance is given. */
#define MDSI_REGION_TOLERANCE 1e-5

/* The winding numbers that count as inside. */
typedef enum mdsi_fill {
    MDSI_FILL_NONZERO = 0,
    MDSI_FILL_EVENODD,
    MDSI_FILL_POSITIVE,
    MDSI_FILL_NEGATIVE
} mdsi_fill;

/* The operands that cover one face. */
typedef struct mdsi_cover mdsi_cover;

bool mdsi_cover_has(const mdsi_cover *cover, size_t operand);

/* The last of them before `operand`, or MDSI_NOT_FOUND. From MDSI_NOT_FOUND, the last of all. */
size_t mdsi_cover_before(const mdsi_cover *cover, size_t operand);

typedef struct mdsi_faces mdsi_faces;
typedef size_t mdsi_labeller(void *context, const mdsi_cover *cover);

typedef struct mdsi_rule {
    size_t operand_count;
    const mdsi_fill *fills; /* of each operand; NULL gives all of them `fill` */
    mdsi_fill fill;
    /* 0 is outside. The unbounded face is never asked for. NULL gives 1 to all that is covered. */
    mdsi_labeller *label;
    /* Optional: may look at the faces first, with mdsi_faces_label. It may be called again. */
    mds_status (*prepare)(void *context, const mdsi_faces *faces, const struct mdsi_rule *rule);
    void *context;
} mdsi_rule;

/* Calls the rule's `label` for each face. `labels` may be NULL. */
mds_status mdsi_faces_label(const mdsi_faces *faces, const mdsi_rule *rule, size_t *labels);

/* What one step may spend, and what it did. */
typedef struct mdsi_allowance {
    double tolerance;
    size_t max_points;
    mds_error *error;
    double moved;   /* raised to the step's bound; moves that are only rounding do not count */
    bool unsettled; /* set if the result may still touch itself somewhere */
} mdsi_allowance;

/* A share of the tolerance, for a step within this one. */
static inline mdsi_allowance mdsi_allowance_share(const mdsi_allowance *whole, double share) {
    return (mdsi_allowance){share * whole->tolerance, whole->max_points, whole->error, 0, false};
}

/* Counts what that step did, to a drawing that had moved by `before`. */
static inline void mdsi_allowance_charge(mdsi_allowance *whole, const mdsi_allowance *step,
                                         double before) {
    whole->moved = mdsi_max(whole->moved, before + step->moved);
    whole->unsettled |= step->unsettled;
}

/* `result` is empty at first. A loop's operand is its label, and the loops come by label, then
 * face by face: each outer loop is followed by its holes. */
mds_status mdsi_region_solve(const mdsi_loops *loops, const mdsi_rule *rule,
                             mdsi_allowance *allowance, mdsi_loops *result);

/* nesting.c. The region of cut lines, each a loop of its own: one that lies wholly inside another
 * bounds a hole in it, or an island in that hole, and those that cross are united. It renumbers
 * their operands. */
mds_status mdsi_region_nest(mdsi_loops *loops, mdsi_allowance *allowance, mdsi_loops *result);

/* stroke.c. Grows the region that the curves of a solved one bound, or shrinks it if the distance
 * is negative, with round corners.
 */
mds_status mdsi_region_offset(const mdsi_curve_list *region, double distance,
                              mdsi_allowance *allowance, mdsi_loops *result);

#endif
