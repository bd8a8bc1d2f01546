/* Simplification under a tolerance: docs/methods.md. */
#ifndef MDSI_SIMPLIFY_H
#define MDSI_SIMPLIFY_H

#include "converters/pipeline/goal.h"

/* A curve with no more control points in the goal's form than this one has. The goal must hold the
 * curve, and holds the result. For MDS_FORM_ARCS and MDS_FORM_POLYLINE, use the other step. */
mdsi_step mdsi_simplify;

/* Only absorbs slivers. */
mdsi_step mdsi_absorb_slivers;

/* The control points that a curve has once it is given the goal's form. */
size_t mdsi_count_in_form(const mds_curve *curve, const mdsi_goal *goal);

#endif
