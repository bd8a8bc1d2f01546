/* What quantization knows of each piece of a plane curve, and the grid point for each break-point.
 */
#ifndef MDSI_QUANTIZE_LANDMARKS_H
#define MDSI_QUANTIZE_LANDMARKS_H

#include "converters/pipeline/goal.h"
#include "formats/mdz/segment.h"

/* What a piece must still be when it comes back. A run has the flags of all its pieces. */
enum {
    MDSI_KEEP_LINE = 1,
    MDSI_KEEP_X = 2, /* the line keeps its x */
    MDSI_KEEP_Y = 4,
    MDSI_KEEP_CIRCLE = 8,
    MDSI_KEEP_OVAL = 16
};

/* A piece and the break-point at its start. One more holds the curve's end. */
typedef struct mdsi_landmark {
    mdsi_vec point; /* in the plane */
    mdsi_vec tangents[2];
    int64_t node[2];
    double station; /* its arc length from the start, roughly */
    double bits;    /* roughly the cost of the pieces before it, if each were a segment */
    size_t arc_end; /* the break-point where its exact arc ends; else the next one */
    double sweep;   /* of that arc, from here on */
    int degree;
    int keep;
    bool smooth; /* the tangent runs on through the break-point */
    bool corner; /* no segment may pass over the break-point */
} mdsi_landmark;

/* The curve that is being quantized, on one grid. */
typedef struct mdsi_source {
    const mds_curve *curve;
    const mdsi_goal *goal;
    mdsi_mdz_plane plane;
    mdsi_mdz_grid grid;
    double tolerance;
    double noise; /* the curve's resolution */
    mdsi_landmark *marks;
} mdsi_source;

void mdsi_source_piece(const mdsi_source *source, size_t index, mdsi_bezier *piece);

/* Whether the piece is an exact arc; then as mdsi_arc_from_bezier. */
bool mdsi_source_arc(const mdsi_source *source, size_t index, mdsi_arc *arc, bool *circular);

/* Fills the landmarks for the source's grid and tolerance. */
void mdsi_set_landmarks(mdsi_source *source);

/* Whether the curve is all one exact circle or ellipse, which is too long for one arc. */
bool mdsi_source_is_ring(const mdsi_source *source);

/* Roughly the bits of a step between grid points. */
double mdsi_step_bits(const mdsi_mdz_grid *grid, const int64_t from[2], const int64_t to[2]);

/* A point of the plane in steps of the grid. */
static inline mdsi_vec mdsi_in_steps(const mdsi_mdz_grid *grid, mdsi_vec point) {
    return mdsi_scale(point, mdsi_mdz_measure(grid, 1));
}

#endif
