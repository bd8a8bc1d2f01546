/* SVG's form of an arc: its two ends, its radii and two flags. */
#ifndef MDSI_SVG_ENDPOINT_H
#define MDSI_SVG_ENDPOINT_H

#include "lib/bezier/arc.h"

typedef struct mdsi_svg_arc {
    mdsi_vec from, to;
    double rx, ry;
    double degrees; /* from the x axis to the first radius */
    bool large, positive;
} mdsi_svg_arc;

/* The centre form, with `start` 0 and a positive sweep. False if the arc stands for a line. */
bool mdsi_svg_arc_centered(const mdsi_svg_arc *given, mdsi_arc *arc);

#endif
