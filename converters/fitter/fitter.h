/* Finds a small spline that passes within a limit of ordered samples, moving its control points and
 * its knots at once. This only measures the samples: the caller proves the rest. */
#ifndef MDSI_FITTER_H
#define MDSI_FITTER_H

#include "converters/fitter/spline.h"
#include "lib/base/least_squares.h"

/* A parabola that turns by a along a length l misses a circle by about a^3 l over this. */
#define MDSI_PARABOLA_ERROR 256

/* The caller sets `point`. */
typedef struct mdsi_sample {
    mdsi_vec point;
    double initial_t; /* a first guess at `t` */
    double demand;    /* about how many control points the samples up to here take */
    double t;         /* where the spline passes nearest */
    double weight;    /* on the squared error */
    double error;     /* along `normal` */
    mdsi_vec normal;
} mdsi_sample;

/* With a `direction`, the spline leaves along that line, from anywhere between `back` behind the
 * point and `ahead` in front of it. Samples on that line may lie beyond the end. */
typedef struct mdsi_fit_end {
    mdsi_vec point;
    bool directed;
    mdsi_vec direction; /* a unit vector into the spline, at either end */
    double back, ahead;
} mdsi_fit_end;

/* Zeroed memory, then the fields down to `effort`, is ready. */
typedef struct mdsi_fitting {
    mdsi_sample *samples;
    size_t count;
    size_t beyond[2]; /* how many of the first and of the last samples lie beyond the ends */
    mdsi_fit_end ends[2];
    bool periodic; /* then there are no ends, and the last sample repeats the first */
    int dimension; /* 2 or 3 */
    double limit;
    int effort; /* 1 to 9 */

    double demand; /* of all samples */
    double length; /* of their polygon */
    double turn;   /* the sum of its angles */
    size_t swings; /* of the errors past the limit, in the last spline that failed */
    mdsi_least_squares problem;
} mdsi_fitting;

/* The splines to choose from. One costs its control points, less the first unless it is periodic.
 * A `bezier` one is only C1, and costs the points of its Bézier chain. */
typedef struct mdsi_fit_options {
    int min_degree, max_degree;
    bool bezier;
    /* The samples have no pieces of their own to fall back on, so the search is slower to give up.
     * Such shapes also tend to suit higher degrees than drawn ones do. */
    bool dense;
    int max_cost;
    /* Optional: has the last word on a spline that suits the samples. */
    bool (*accept)(void *context, const mdsi_spline *spline);
    void *context;
} mdsi_fit_options;

/* Sets `initial_t` and `demand`. Wiggles no deeper than `noise` do not count. */
void mdsi_fit_measure(mdsi_fitting *fitting, double noise);

/* After measuring: the cheapest spline found, which is the one last accepted. `*cost` is 0 if
 * there is none. Time is linear in the samples; it works best up to a `demand` of about 16. */
mds_status mdsi_fit_search(mdsi_fitting *fitting, const mdsi_fit_options *options,
                           mdsi_spline *result, int *cost, mds_error *error);

#endif
