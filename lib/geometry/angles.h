/* The turns at which a join counts as smooth, or as a corner. Angles are in radians. A cosine is
 * written out, so that no result depends on the C library's rounding of it. */
#ifndef MDSI_ANGLES_H
#define MDSI_ANGLES_H

#include "lib/base/vector.h"

#define MDSI_DEGREE (MDSI_PI / 180)

/* 1.8 degrees: drawing programs round their numbers, which bends a smooth join by a degree or so.
 * A join that turns less was drawn smooth, and quantization keeps it so. */
#define MDSI_DRAWN_SMOOTH_COSINE 0.9995

/* 5 degrees: a smaller kink is hard to see. An approximation may span one, or leave one. */
#define MDSI_LOOKS_SMOOTH_ANGLE (5 * MDSI_DEGREE)
#define MDSI_LOOKS_SMOOTH_COSINE 0.9962

/* 30 degrees: the turn of a circle drawn with 12 chords, about the coarsest that is still meant as
 * a curve. A sharper turn is a corner, unless the user gives another angle. */
#define MDSI_CORNER_ANGLE (30 * MDSI_DEGREE)
#define MDSI_CORNER_COSINE 0.8660254037844387

#endif
