/* The exact changes of form: to a Bézier chain, one B-spline, or the entities of CAD. */
#ifndef MDSI_FORMS_H
#define MDSI_FORMS_H

#include "converters/pipeline/goal.h"

/* Gives the curve `goal->form`, if that is one of these three. */
mdsi_step mdsi_give_form;

/* Refuses, before any work, curves that `goal->degree` would raise past `goal->max_points`. */
mds_status mdsi_form_afford(mds_curve *const *curves, size_t count, const mdsi_goal *goal,
                            mds_error *error);

#endif
