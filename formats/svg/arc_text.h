/* Finds short numbers for an arc command, and proves how far the arc that they stand for is from
 * the true one. Near a half turn, rounding the ends by e can move the middle by the root of e. */
#ifndef MDSI_SVG_ARC_TEXT_H
#define MDSI_SVG_ARC_TEXT_H

#include "formats/svg/commands.h"
#include "lib/bezier/arc.h"

typedef struct mdsi_svg_arc_job {
    mdsi_arc arc; /* with principal axes and a positive sweep; its centre is not used */
    bool circular;
    mdsi_vec start;    /* its true first point */
    mdsi_vec from, to; /* its ends as they are written */
    int places;        /* of those */
    double allowed;
} mdsi_svg_arc_job;

/* The point a fraction of the way along. */
mdsi_vec mdsi_svg_arc_along(const mdsi_arc *arc, mdsi_vec start, double fraction);

/* The arc that a reader makes of `text`; false if it makes a line. */
bool mdsi_svg_arc_read_back(const mdsi_svg_arc_job *job, const mdsi_svg_arc_text *text,
                            mdsi_arc *read);

/* The directions in which the true arc, and the arc that `text` stands for, start and end. */
void mdsi_svg_arc_headings(const mdsi_svg_arc_job *job, const mdsi_svg_arc_text *text,
                           mdsi_vec real[2], mdsi_vec written[2]);

/* Returns a bound on the distance: within `allowed` if any spelling is, else the least found. */
double mdsi_svg_arc_spell(const mdsi_svg_arc_job *job, mdsi_svg_arc_text *text);

#endif
