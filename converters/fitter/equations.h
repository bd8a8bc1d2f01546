/* The normal equations of one step of a descent. */
#ifndef MDSI_FITTER_EQUATIONS_H
#define MDSI_FITTER_EQUATIONS_H

#include "converters/fitter/descent.h"

/* The end whose line a control point must stay on, or NULL. */
static inline const mdsi_fit_end *mdsi_guiding_end(const mdsi_fitting *fitting, int index,
                                                   int count) {
    if (fitting->periodic) {
        return NULL;
    }
    if (index < 2 && fitting->ends[0].directed) {
        return &fitting->ends[0];
    }
    return index >= count - 2 && fitting->ends[1].directed ? &fitting->ends[1] : NULL;
}

/* Numbers the unknowns, and fills the band of the fitting. A `parametric` step moves only inner
 * control points, and counts the whole offset of each sample from the point at its `t`. */
mds_status mdsi_set_equations(mdsi_descent *descent, bool parametric, mds_error *error);

#endif
