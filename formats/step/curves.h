/* The curves and edges of a STEP file. */
#ifndef MDSI_STEP_CURVES_H
#define MDSI_STEP_CURVES_H

#include "formats/common/cad/drawing.h"
#include "formats/step/geometry.h"
#include "lib/bezier/conic.h"

/* Start from {drawing}, and free the arrays. */
typedef struct mdsi_step_curves {
    mdsi_drawing *drawing;
    double radians; /* in the unit of angle in force */
    mdsi_vec *points;
    size_t point_capacity;
    double *numbers; /* knots, then weights */
    size_t number_capacity;
} mdsi_step_curves;

/* Adds the parts of a curve to the drawing's outline. Anything else is counted as skipped. */
mds_status mdsi_step_collect(mdsi_step_curves *curves, const mdsi_step_record *record,
                             size_t depth);

/* The same for any B-spline, on [from, to], or whole if they are equal. */
mds_status mdsi_step_collect_bspline(mdsi_step_curves *curves, const mdsi_step_record *record,
                                     double from, double to);

/* The same for the border of a B-spline surface, or of a rectangle in its parameters. Any other
 * instance adds nothing. */
mds_status mdsi_step_collect_border(mdsi_step_curves *curves, const mdsi_step_record *record);

/* The same for a trimmed curve or an edge. */
mds_status mdsi_step_collect_trimmed(mdsi_step_curves *curves, const mdsi_step_record *record,
                                     size_t depth);

static inline bool mdsi_step_is_conic(const mdsi_step_instance *instance) {
    return instance->kind <= MDSI_STEP_HYPERBOLA;
}

static inline bool mdsi_step_is_bspline(const mdsi_step_instance *instance) {
    return instance->kind == MDSI_STEP_BSPLINE || instance->kind == MDSI_STEP_BSPLINE_SUBTYPE;
}

mds_status mdsi_step_conic(const mdsi_step_record *record, mdsi_conic *conic);

/* Marks the instance as being read, unless that makes a cycle or passes the limit of depth. The
 * caller clears `open` afterwards, even if reading fails. */
mds_status mdsi_step_enter(const mdsi_step_record *record, size_t depth);

void mdsi_step_count_skipped(mdsi_drawing *drawing, const mdsi_step_instance *instance);

#endif
