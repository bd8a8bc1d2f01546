/* The joining algorithm: builds a space from left to right, a piece and an order of continuity at
 * a time, and gives the corner cut that undoes each step. docs/mathematics.md derives it. It only
 * adds, multiplies and divides positive numbers, so it is stable at any degree and any widths. */
#ifndef MDSI_JOINING_H
#define MDSI_JOINING_H

#include "lib/bezier/bezier.h"

/* Raising a join to C^order replaces order + 2 control points f by order + 1 points g, where
 *   f(0) = g(0),  f(z) = b(z-1) g(z-1) + a(z) g(z),  f(order+1) = g(order).
 * f(0) comes `order` places before the point that the two pieces shared at C0. */
typedef struct mdsi_cut {
    int order;
    double a[MDSI_MAX_ORDER];
    double b[MDSI_MAX_ORDER];
} mdsi_cut;

/* Level r is the space of r-th derivatives. It keeps the integrals of the basis functions that
 * live on the last two pieces. */
typedef struct mdsi_joiner {
    int left_degree;
    int degree;
    int continuity; /* of the last join */
    double integrals[MDSI_MAX_ORDER][2 * MDSI_MAX_ORDER];
} mdsi_joiner;

void mdsi_joiner_start(mdsi_joiner *joiner, int degree, double width);

/* Appends a piece with a C0 join. */
void mdsi_joiner_add(mdsi_joiner *joiner, int degree, double width);

/* The cut that would raise the last join by one order, up to the lower of its degrees. Equal
 * degrees may go that far too, which removes the break-point. */
void mdsi_joiner_peek(mdsi_joiner *joiner, mdsi_cut *cut);

/* The same, and takes the step. */
void mdsi_joiner_raise(mdsi_joiner *joiner, mdsi_cut *cut);

/* Turns f into g in place, for points of `stride` numbers; the last point of f is left over. There
 * is one equation too many, and `residual` (`stride` numbers) gets the amount by which g misses
 * it: the curve moves no farther than that. */
void mdsi_cut_undo(const mdsi_cut *cut, double *points, size_t stride, double *residual);

#endif
