/* Two narrow pieces as graphs of functions over one axis, and the gap between them. */
#ifndef MDSI_PROFILE_H
#define MDSI_PROFILE_H

#include "lib/region/loops.h"

/* A piece in a frame in which its x rises. */
typedef struct mdsi_profile {
    int degree;
    bool rational;
    bool reversed; /* against the piece's own parameter */
    double x[MDSI_MAX_ORDER], y[MDSI_MAX_ORDER], w[MDSI_MAX_ORDER];
} mdsi_profile;

/* `axis` is a unit vector that is perpendicular to no tangent. `weights` may be NULL. */
void mdsi_profile_set(mdsi_profile *profile, int degree, const mdsi_vec *points,
                      const double *weights, mdsi_vec origin, mdsi_vec axis);

/* The height and the slope at x, or at the nearer end. `*u` gets the piece's parameter there. */
double mdsi_profile_height(const mdsi_profile *profile, double x, double *u, double *slope);

/* The first profile less the second, at one place. */
typedef struct mdsi_gap {
    double x, height, slope;
    double u[2];
} mdsi_gap;

mdsi_gap mdsi_gap_at(const mdsi_profile profiles[2], double x);

enum { MDSI_MAX_GAPS = 192 };

typedef struct mdsi_gaps {
    mdsi_gap items[MDSI_MAX_GAPS];
    size_t count;
} mdsi_gaps;

/* Samples the gap from one place to another, so closely that between two samples it only rises,
 * only falls, or stays beyond `level`. A sample at a turning point has the slope 0. */
void mdsi_gaps_scan(const mdsi_profile profiles[2], const mdsi_gap *from, const mdsi_gap *to,
                    double level, mdsi_gaps *gaps);

/* Where the gap has this height, to within `precision`, between two places on either side of it. */
mdsi_gap mdsi_gap_solve(const mdsi_profile profiles[2], mdsi_gap low, mdsi_gap high, double height,
                        double precision);

#endif
