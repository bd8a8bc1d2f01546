/* A stretch: a part of a curve with no corner and no cusp inside. A position on it runs from 0 to
 * its length, roughly as the arc length does. */
#ifndef MDSI_STRETCH_H
#define MDSI_STRETCH_H

#include "lib/geometry/distance_bound.h"

/* The part of one piece on [from, to], which lies between two positions. */
typedef struct mdsi_part {
    size_t piece;
    double from, to;
    double start, end;
} mdsi_part;

/* Start from {curve, resolution}. Memory is kept from one stretch to the next. */
typedef struct mdsi_stretch {
    const mds_curve *curve;
    double resolution;
    mdsi_part *parts;
    size_t count;
    size_t capacity;
    size_t current; /* the part whose piece is in `bezier` */
    mdsi_bezier bezier;
} mdsi_stretch;

/* Appends the part on [from, to] of piece `index`. False if memory runs out. */
bool mdsi_stretch_add(mdsi_stretch *stretch, size_t index, const mdsi_bezier *piece, double from,
                      double to);

static inline double mdsi_stretch_length(const mdsi_stretch *stretch) {
    return stretch->parts[stretch->count - 1].end;
}

mdsi_vec mdsi_stretch_point(mdsi_stretch *stretch, double position);

/* Sets the inner ones of steps + 1 points, evenly from one position to another. They are for
 * estimates: each may differ by rounding from mdsi_stretch_point's. */
void mdsi_stretch_sample(mdsi_stretch *stretch, double from, double to, int steps,
                         mdsi_vec *points);

/* A unit vector. */
mdsi_vec mdsi_stretch_tangent(mdsi_stretch *stretch, double position);

mdsi_run mdsi_stretch_run(mdsi_stretch *stretch, double from, double to);

/* The unit direction in which a piece leaves u, or arrives there, even at a cusp. It is zero if the
 * piece stays within `resolution` of that point. */
mdsi_vec mdsi_piece_direction(const mdsi_bezier *piece, double u, bool arriving, double resolution);

/* Writes the rising parameters, strictly inside the piece, at which it turns on a radius below
 * `radius`. Returns how many. */
size_t mdsi_piece_cusps(const mdsi_bezier *piece, double radius, double cusps[MDSI_MAX_ORDER]);

#endif
