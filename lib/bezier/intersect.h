/* Where Bézier pieces of any degree, weighted or not, cross, touch or run together, in the plane or
 * in space. Nothing here allocates.
 *
 * `reach` is the distance at which two points count as one; it is raised to a few times the
 * rounding of the coordinates. Pieces that come within 3/4 of it always meet, and those that stay
 * 5/4 of it apart never do. The work is logarithmic in 1 / reach at a crossing or a tangency. Along
 * a stretch at a distance d that is not an overlap, it grows as 1 / sqrt(d). */
#ifndef MDSI_INTERSECT_H
#define MDSI_INTERSECT_H

#include "lib/bezier/bezier.h"

/* One connected place. Index 0 is for the first piece, and 1 for the second. In an overlap, the
 * first piece from from[0] up to to[0] runs with the second from from[1] to to[1], which may fall.
 * Anywhere else `to` equals `from`, which is the end of a piece if one lies there. */
typedef struct mdsi_meeting {
    double from[2], to[2];
    double gap; /* how near they come; in an overlap, a bound on how far they part */
    bool overlap;
} mdsi_meeting;

/* Bézout's number, and room for the ends. This is large: keep one for many calls. */
enum { MDSI_MAX_MEETINGS = MDS_MAX_DEGREE * MDS_MAX_DEGREE + 4 };
typedef struct mdsi_meetings {
    size_t count;
    mdsi_meeting items[MDSI_MAX_MEETINGS];
} mdsi_meetings;

/* Bits. Neighbours in a curve do not meet at their join, even in a cusp, unless they overlap. */
enum {
    MDSI_MEET_LEADS = 1,   /* the first piece ends where the second starts */
    MDSI_MEET_FOLLOWS = 2, /* the first starts where the second ends */
    MDSI_MEET_ANY = 4      /* one meeting will do, roughly placed, and an overlap may be a point */
};

void mdsi_bezier_meet(const mdsi_bezier *a, const mdsi_bezier *b, double reach, unsigned flags,
                      mdsi_meetings *found);

/* Where a piece meets itself, in a loop or a fold. A fold is given as its turning point,
 * roughly. A cusp is neither, nor are equal ends.
 * With `any`, it stops once it has found something. */
void mdsi_bezier_meet_itself(const mdsi_bezier *piece, double reach, bool any,
                             mdsi_meetings *found);

/* The longest stretch that lies within `reach` of both pieces, starts and stops at ends of them,
 * and is longer than `shortest`. Polynomials that share a stretch share it up to an end, so this
 * tells an edge drawn twice from a tangency or a shallow crossing. */
bool mdsi_bezier_overlap(const mdsi_bezier *a, const mdsi_bezier *b, double reach, double shortest,
                         mdsi_meeting *overlap);

/* The distance from a point to the piece, with the parameter there; INFINITY if past `reach`. */
double mdsi_bezier_locate(const mdsi_bezier *piece, mdsi_vec point, double reach, double *u);

#endif
