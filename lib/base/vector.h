/* Points, boxes and affine maps in space. Plane geometry has z = 0. */
#ifndef MDSI_VECTOR_H
#define MDSI_VECTOR_H

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#define MDSI_PI 3.14159265358979323846

/* "Exact" means to this fraction of the bounding box's diagonal. */
#define MDSI_EXACT 1e-9

/* No coordinate, break-point or weight is larger, so that squares and cubes cannot overflow. */
#define MDSI_HUGE 1e100

typedef struct mdsi_vec {
    double x, y, z;
} mdsi_vec;

typedef struct mdsi_box {
    mdsi_vec min, max;
} mdsi_box;

/* p goes to x p.x + y p.y + z p.z + origin. */
typedef struct mdsi_affine {
    mdsi_vec x, y, z, origin;
} mdsi_affine;

#define MDSI_EMPTY_BOX \
    ((mdsi_box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})
#define MDSI_IDENTITY ((mdsi_affine){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, 0}})

/* Unlike fmin and fmax, these compile to one instruction. */
static inline double mdsi_min(double a, double b) {
    return a < b ? a : b;
}
static inline double mdsi_max(double a, double b) {
    return a > b ? a : b;
}

static inline mdsi_vec mdsi_add(mdsi_vec a, mdsi_vec b) {
    return (mdsi_vec){a.x + b.x, a.y + b.y, a.z + b.z};
}
static inline mdsi_vec mdsi_sub(mdsi_vec a, mdsi_vec b) {
    return (mdsi_vec){a.x - b.x, a.y - b.y, a.z - b.z};
}
static inline mdsi_vec mdsi_scale(mdsi_vec a, double s) {
    return (mdsi_vec){a.x * s, a.y * s, a.z * s};
}

/* a + s b */
static inline mdsi_vec mdsi_add_scaled(mdsi_vec a, mdsi_vec b, double s) {
    return mdsi_add(a, mdsi_scale(b, s));
}

/* Exact at both ends, and in any coordinate that a and b share. */
static inline mdsi_vec mdsi_lerp(mdsi_vec a, mdsi_vec b, double t) {
    return t <= 0.5 ? mdsi_add_scaled(a, mdsi_sub(b, a), t)
                    : mdsi_add_scaled(b, mdsi_sub(a, b), 1 - t);
}

static inline double mdsi_dot(mdsi_vec a, mdsi_vec b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}
static inline mdsi_vec mdsi_cross(mdsi_vec a, mdsi_vec b) {
    return (mdsi_vec){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
static inline double mdsi_norm(mdsi_vec a) {
    return sqrt(mdsi_dot(a, a));
}
static inline double mdsi_distance(mdsi_vec a, mdsi_vec b) {
    return mdsi_norm(mdsi_sub(a, b));
}
static inline bool mdsi_equal(mdsi_vec a, mdsi_vec b) {
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

/* The largest coordinate, which sets the size of rounding errors. */
static inline double mdsi_magnitude(mdsi_vec a) {
    return mdsi_max(fabs(a.x), mdsi_max(fabs(a.y), fabs(a.z)));
}

/* The zero vector stays zero. */
static inline mdsi_vec mdsi_normalize(mdsi_vec a) {
    const double norm = mdsi_norm(a);
    return norm > 0 ? (mdsi_vec){a.x / norm, a.y / norm, a.z / norm} : a;
}

/* In [0, pi]. */
static inline double mdsi_angle(mdsi_vec a, mdsi_vec b) {
    return atan2(mdsi_norm(mdsi_cross(a, b)), mdsi_dot(a, b));
}

/* The distance from a point to the segment between two others. */
static inline double mdsi_segment_distance(mdsi_vec point, mdsi_vec from, mdsi_vec to) {
    const mdsi_vec edge = mdsi_sub(to, from);
    const mdsi_vec offset = mdsi_sub(point, from);
    const double along = mdsi_dot(offset, edge);
    const double square = mdsi_dot(edge, edge);
    if (along >= square) {
        return mdsi_distance(point, to);
    }
    return mdsi_norm(along > 0 ? mdsi_add_scaled(offset, edge, -along / square) : offset);
}

static inline mdsi_vec mdsi_load(const double *point, int dimension) {
    return (mdsi_vec){point[0], dimension > 1 ? point[1] : 0, dimension > 2 ? point[2] : 0};
}

static inline void mdsi_store(double *point, int dimension, mdsi_vec a) {
    point[0] = a.x;
    if (dimension > 1) {
        point[1] = a.y;
    }
    if (dimension > 2) {
        point[2] = a.z;
    }
}

static inline void mdsi_box_add(mdsi_box *box, mdsi_vec p) {
    box->min =
        (mdsi_vec){mdsi_min(box->min.x, p.x), mdsi_min(box->min.y, p.y), mdsi_min(box->min.z, p.z)};
    box->max =
        (mdsi_vec){mdsi_max(box->max.x, p.x), mdsi_max(box->max.y, p.y), mdsi_max(box->max.z, p.z)};
}

static inline mdsi_box mdsi_box_of(const mdsi_vec *points, size_t count) {
    mdsi_box box = MDSI_EMPTY_BOX;
    for (size_t i = 0; i < count; i++) {
        mdsi_box_add(&box, points[i]);
    }
    return box;
}

static inline bool mdsi_boxes_meet(const mdsi_box *a, const mdsi_box *b) {
    return a->min.x <= b->max.x && b->min.x <= a->max.x && a->min.y <= b->max.y &&
           b->min.y <= a->max.y && a->min.z <= b->max.z && b->min.z <= a->max.z;
}

static inline mdsi_box mdsi_box_widen(mdsi_box box, double margin) {
    const mdsi_vec corner = {margin, margin, margin};
    return (mdsi_box){mdsi_sub(box.min, corner), mdsi_add(box.max, corner)};
}

/* From the nearest point of the box to p. */
static inline mdsi_vec mdsi_box_offset(const mdsi_box *box, mdsi_vec p) {
    return mdsi_sub(p, (mdsi_vec){mdsi_min(mdsi_max(p.x, box->min.x), box->max.x),
                                  mdsi_min(mdsi_max(p.y, box->min.y), box->max.y),
                                  mdsi_min(mdsi_max(p.z, box->min.z), box->max.z)});
}

/* 0 for an empty box. */
static inline double mdsi_box_diagonal(const mdsi_box *box) {
    return box->min.x <= box->max.x ? mdsi_distance(box->min, box->max) : 0;
}

/* The rounding noise in coordinates that lie in a box, which is not empty. */
static inline double mdsi_box_noise(const mdsi_box *box) {
    return 8 * DBL_EPSILON * mdsi_max(mdsi_magnitude(box->min), mdsi_magnitude(box->max));
}

/* The distance below which two points of a figure with this box count as one. */
static inline double mdsi_box_resolution(const mdsi_box *box) {
    return mdsi_max(MDSI_EXACT / 10 * mdsi_box_diagonal(box), mdsi_box_noise(box));
}

static inline mdsi_vec mdsi_map_vector(const mdsi_affine *map, mdsi_vec v) {
    return mdsi_add_scaled(mdsi_add_scaled(mdsi_scale(map->x, v.x), map->y, v.y), map->z, v.z);
}

static inline mdsi_vec mdsi_map_point(const mdsi_affine *map, mdsi_vec p) {
    return mdsi_add(mdsi_map_vector(map, p), map->origin);
}

/* `inner` first, then `outer`. */
static inline mdsi_affine mdsi_compose(const mdsi_affine *outer, const mdsi_affine *inner) {
    return (mdsi_affine){mdsi_map_vector(outer, inner->x), mdsi_map_vector(outer, inner->y),
                         mdsi_map_vector(outer, inner->z), mdsi_map_point(outer, inner->origin)};
}

/* (cos, sin, 0) of an angle in radians, exact at multiples of a quarter turn. */
static inline mdsi_vec mdsi_direction(double angle) {
    const double quarters = nearbyint(angle / (MDSI_PI / 2));
    const mdsi_vec direction = {cos(angle), sin(angle), 0};
    if (fabs(angle - quarters * (MDSI_PI / 2)) > 1e-15 * fabs(quarters)) {
        return direction;
    }
    return (mdsi_vec){nearbyint(direction.x) + 0.0, nearbyint(direction.y) + 0.0, 0};
}

#endif
