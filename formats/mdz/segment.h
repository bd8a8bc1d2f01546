/* Paths: plane curves of unit widths and C0 joins, made of segments that a few whole numbers
 * describe. Quantizing moves curves to paths, and the writer finds the segments again. */
#ifndef MDSI_MDZ_SEGMENT_H
#define MDSI_MDZ_SEGMENT_H

#include "formats/mdz/grid.h"
#include "lib/curve/builder.h"

#define MDZ_MAX_LEVEL 7

/* The types of segment, then the other roles that a step from one point to the next can have. */
typedef enum mdsi_mdz_type {
    MDZ_LINE,
    MDZ_CUBIC,
    MDZ_QUARTER, /* of a circle */
    MDZ_BEND,    /* the circular arc that continues the tangent */
    MDZ_ARC,     /* a circular arc of a given height */
    MDZ_QUADRATIC,
    MDZ_HALF,
    MDZ_MOVE, /* to the start of a curve; among segments, the end of an open path */
    MDZ_OVAL_QUARTER,
    MDZ_OVAL_HALF,
    MDZ_OVAL,
    MDZ_LEG,              /* of a spline: + 1 if it starts off a corner, + 2 if it ends off one */
    MDZ_SMOOTH_CURVE = 15 /* a cubic or quadratic that continues the tangent */
} mdsi_mdz_type;

/* Which way a handle points. A free one has two values, and the others one or none. */
typedef enum mdsi_mdz_mode {
    MDZ_FREE,
    MDZ_ALONG_X,
    MDZ_ALONG_Y,
    MDZ_RETRACTED,
    MDZ_TANGENT
} mdsi_mdz_mode;

/* Values are in quarters of a step, and are multiples of 2^level. What a type lacks is 0.
 * In an outline, handles are whole steps along x and y. Its MDZ_ARC and MDZ_OVAL have their radii
 * for the first handle, and a height of 1 or -1, or twice that for the larger arc. */
typedef struct mdsi_mdz_segment {
    mdsi_mdz_type type;
    int level;
    mdsi_mdz_mode modes[2];
    int64_t end[2];
    int64_t handles[2][2]; /* the first also gives an oval its second axis */
    int64_t height;        /* positive to the right of the chord; 1 or -1 if only that is needed */
} mdsi_mdz_segment;

/* Where a path has got to. Tangents are unit vectors, or zero until there is one. */
typedef struct mdsi_mdz_pen {
    mdsi_mdz_grid grid;
    bool outline;
    int64_t at[2], start[2];
    mdsi_vec tangent, first_tangent;
} mdsi_mdz_pen;

/* What a segment draws: `count` pieces, in the path's plane and the document's unit. */
typedef struct mdsi_mdz_stroke {
    int count, degree;
    double weight; /* of the middle point of each piece of an arc; else 1 */
    mdsi_vec points[9];
} mdsi_mdz_stroke;

/* A path lies in the plane of a 2D curve, or at `offset` along an axis of a 3D one. */
typedef enum mdsi_mdz_facing { MDZ_FLAT, MDZ_FACING_Z, MDZ_FACING_Y, MDZ_FACING_X } mdsi_mdz_facing;

typedef struct mdsi_mdz_plane {
    mdsi_mdz_facing facing;
    double offset;
} mdsi_mdz_plane;

/* False if the curve lies in no such plane, to within `slack`. */
bool mdsi_mdz_plane_of(const mds_curve *curve, double slack, mdsi_mdz_plane *plane);
mdsi_vec mdsi_mdz_into_plane(const mdsi_mdz_plane *plane, mdsi_vec point);
mdsi_vec mdsi_mdz_out_of_plane(const mdsi_mdz_plane *plane, mdsi_vec point);

static inline bool mdsi_mdz_is_oval(mdsi_mdz_type type) {
    return type >= MDZ_OVAL_QUARTER && type <= MDZ_OVAL;
}

static inline int mdsi_mdz_handle_count(mdsi_mdz_type type) {
    return type == MDZ_CUBIC ? 2
                             : type == MDZ_QUADRATIC || type == MDZ_OVAL_HALF || type == MDZ_OVAL;
}

static inline int mdsi_mdz_value_count(mdsi_mdz_mode mode) {
    return mode == MDZ_FREE ? 2 : mode != MDZ_RETRACTED;
}

static inline bool mdsi_mdz_has_height(mdsi_mdz_type type) {
    return type == MDZ_ARC || type == MDZ_OVAL;
}

static inline bool mdsi_mdz_has_side(mdsi_mdz_type type) {
    return type == MDZ_QUARTER || type == MDZ_HALF || type == MDZ_OVAL_QUARTER;
}

static inline bool mdsi_mdz_closes(const mdsi_mdz_pen *pen, const mdsi_mdz_segment *segment) {
    return segment->end[0] == pen->start[0] && segment->end[1] == pen->start[1];
}

/* From the pen to the segment's end, in steps. */
static inline mdsi_vec mdsi_mdz_chord(const mdsi_mdz_pen *pen, const mdsi_mdz_segment *segment) {
    return (mdsi_vec){(double)(segment->end[0] - pen->at[0]),
                      (double)(segment->end[1] - pen->at[1]), 0};
}

static inline mdsi_vec mdsi_mdz_point(const mdsi_mdz_grid *grid, const int64_t places[2]) {
    return (mdsi_vec){mdsi_mdz_value(grid, (double)places[0]),
                      mdsi_mdz_value(grid, (double)places[1]), 0};
}

/* The unit vectors that the values of a handle multiply. Those of unused values are zero. */
void mdsi_mdz_handle_axes(const mdsi_mdz_pen *pen, const mdsi_mdz_segment *segment, int handle,
                          mdsi_vec axes[2]);

/* Sets the level to the highest that the values allow. */
void mdsi_mdz_settle_level(mdsi_mdz_segment *segment);

/* An arc of a circle, or its image in which `across` stands for the left normal of `half`, half of
 * the chord. (cosine, sine) points along half of its sweep, and need not be a unit vector. */
typedef struct mdsi_mdz_bow {
    mdsi_vec half, across;
    double cosine, sine;
} mdsi_mdz_bow;

/* Of a segment that is an arc, in steps. */
mdsi_mdz_bow mdsi_mdz_bow_of(const mdsi_mdz_pen *pen, const mdsi_mdz_segment *segment);

/* False if the segment is no curve: an arc with no chord, or one that has no bend. */
bool mdsi_mdz_draw(const mdsi_mdz_pen *pen, const mdsi_mdz_segment *segment,
                   mdsi_mdz_stroke *stroke);

void mdsi_mdz_advance(mdsi_mdz_pen *pen, const mdsi_mdz_segment *segment,
                      const mdsi_mdz_stroke *stroke);

/* Start an empty builder at the pen, and add a stroke to it. */
void mdsi_mdz_build_start(mdsi_builder *builder, const mdsi_mdz_plane *plane,
                          const mdsi_mdz_pen *pen);
void mdsi_mdz_build(mdsi_builder *builder, const mdsi_mdz_plane *plane,
                    const mdsi_mdz_stroke *stroke);

#endif
