#include "converters/fitter/descent.h"

#include "converters/fitter/equations.h"
#include "converters/fitter/foot_points.h"

/* One step leaves at least this share of a piece's width, or of a leg at a directed end. */
#define KEPT 0.35

/* Reweighting starts once the largest error is within this many targets. Each time, a sample with
 * no error keeps LEAST_WEIGHT parts to the 1 + LEAST_WEIGHT of the worst. */
#define NEAR_TARGET 2.5
#define LEAST_WEIGHT 0.4

/* A step may multiply the sum of squares by this much and stand: along a curved valley, the next
 * one usually makes up for it. */
#define SETBACK 3

/* While a step promises to take this share off the sum of squares, the end is not in sight. */
#define HEADWAY 0.75

/* The first damping, in root mean square errors over the length of a control point's share. */
#define FIRST_DAMPING 0.03

/* A descent ends once the least root mean square is above this share of the target, plus a margin.
 * Each step divides the margin by 1 + MARGIN_DECAY / max_steps. */
#define OUT_OF_REACH 0.9
#define MARGIN_DECAY 15.0

/* The largest error of a good fit over its root mean square. */
#define WORST_TO_MEAN 1.3

static void sum_errors(mdsi_descent *descent) {
    const mdsi_fitting *fitting = descent->fitting;
    double worst = 0;
    double squares = 0;
    for (size_t i = 0; i < fitting->count; i++) {
        const mdsi_sample *sample = &fitting->samples[i];
        worst = mdsi_max(worst, fabs(sample->error));
        squares += sample->weight * sample->error * sample->error;
    }
    descent->worst = isfinite(squares) ? worst : INFINITY;
    descent->squares = squares;
}

static void reweigh(mdsi_descent *descent) {
    mdsi_fitting *fitting = descent->fitting;
    const double scale = 1 / descent->worst;
    descent->total_weight = descent->squares = 0;
    for (size_t i = 0; i < fitting->count; i++) {
        mdsi_sample *sample = &fitting->samples[i];
        const double ratio = fabs(sample->error) * scale;
        sample->weight *= LEAST_WEIGHT + ratio * ratio;
        descent->total_weight += sample->weight;
        descent->squares += sample->weight * sample->error * sample->error;
    }
}

static mdsi_vec point_move(const mdsi_descent *descent, int index, int count) {
    if (descent->point_freedoms[index] == 0) {
        return (mdsi_vec){0, 0, 0};
    }
    const double *values = descent->fitting->problem.values + descent->point_unknowns[index];
    const mdsi_fit_end *guide = mdsi_guiding_end(descent->fitting, index, count);
    return guide ? mdsi_scale(guide->direction, values[0])
                 : mdsi_load(values, descent->fitting->dimension);
}

static double break_move(const mdsi_descent *descent, int index) {
    const int unknown = descent->break_unknowns[index];
    return unknown < 0 ? 0 : descent->fitting->problem.values[unknown];
}

static double shorten(double share, double length, double change) {
    return change * share < (KEPT - 1) * length ? (KEPT - 1) * length / change : share;
}

/* How much of the step that was solved for may be taken. */
static double safe_share(const mdsi_descent *descent) {
    const mdsi_spline *spline = descent->spline;
    const int count = mdsi_spline_point_count(spline);
    double share = 1;
    for (int i = 0; i < spline->piece_count; i++) {
        share = shorten(share, spline->breaks[i + 1] - spline->breaks[i],
                        break_move(descent, i + 1) - break_move(descent, i));
    }
    for (int side = 0; side < 2 && !spline->periodic; side++) {
        const mdsi_fit_end *end = &descent->fitting->ends[side];
        const int outer = side ? count - 1 : 0;
        const int inner = side ? count - 2 : 1;
        if (end->directed) {
            const mdsi_vec leg = mdsi_sub(spline->points[inner], spline->points[outer]);
            const mdsi_vec change =
                mdsi_sub(point_move(descent, inner, count), point_move(descent, outer, count));
            share = shorten(share, mdsi_dot(leg, end->direction), mdsi_dot(change, end->direction));
        }
    }
    return share;
}

static void stop_sliding(mdsi_descent *descent, int side) {
    const mdsi_fit_end *end = &descent->fitting->ends[side];
    mdsi_spline *spline = descent->spline;
    mdsi_vec *point = &spline->points[side ? mdsi_spline_point_count(spline) - 1 : 0];
    const double slide = mdsi_dot(mdsi_sub(*point, end->point), end->direction);
    if (slide < -end->back || slide > end->ahead) {
        *point = mdsi_add_scaled(end->point, end->direction, slide < 0 ? -end->back : end->ahead);
        descent->pinned[side] = true;
    }
}

static void move(mdsi_descent *descent) {
    mdsi_spline *spline = descent->spline;
    const int count = mdsi_spline_point_count(spline);
    const double share = safe_share(descent);
    for (int i = 0; i < count; i++) {
        spline->points[i] =
            mdsi_add_scaled(spline->points[i], point_move(descent, i, count), share);
    }
    for (int i = 1; i < spline->piece_count; i++) {
        spline->breaks[i] += share * break_move(descent, i);
    }
    for (int side = 0; side < 2 && !spline->periodic; side++) {
        if (descent->fitting->ends[side].directed) {
            stop_sliding(descent, side);
        }
    }
}

mds_status mdsi_descent_start(mdsi_descent *descent, mds_error *error) {
    mdsi_fitting *fitting = descent->fitting;
    for (size_t i = 0; i < fitting->count; i++) {
        fitting->samples[i].t = fitting->samples[i].initial_t;
        fitting->samples[i].weight = 1;
    }
    descent->total_weight = (double)fitting->count;
    descent->pinned[0] = descent->pinned[1] = false;
    descent->margin = descent->max_steps / 4.0;
    MDSI_CHECK(mdsi_set_equations(descent, true, error));
    if (descent->size > 0) {
        mdsi_least_squares_solve(&fitting->problem, 0);
        move(descent);
    }
    mdsi_find_foot_points(fitting, descent->spline);
    sum_errors(descent);
    descent->attainable = descent->worst;
    /* A move of m changes the distances by about m^2 / radius more than the equations know. */
    const double radius = fitting->length / mdsi_spline_point_count(descent->spline);
    descent->damping = FIRST_DAMPING * sqrt(descent->squares / descent->total_weight) / radius;
    return MDS_OK;
}

/* Takes the step that was solved for, unless it makes things worse. */
static bool try_step(mdsi_descent *descent) {
    const double before = descent->squares;
    mdsi_spline saved;
    mdsi_spline_copy(descent->spline, &saved);
    move(descent);
    mdsi_find_foot_points(descent->fitting, descent->spline);
    sum_errors(descent);
    if (descent->squares < SETBACK * before) {
        descent->damping *=
            descent->squares < before ? mdsi_min(0.5, descent->squares / before) : 3;
        return true;
    }
    mdsi_spline_copy(&saved, descent->spline);
    mdsi_find_foot_points(descent->fitting, descent->spline);
    sum_errors(descent);
    descent->damping *= 10;
    return false;
}

mds_status mdsi_descent_run(mdsi_descent *descent, double target, mds_error *error) {
    mdsi_fitting *fitting = descent->fitting;
    bool moved = false;
    for (int step = 0;
         step < descent->max_steps && descent->worst > target && isfinite(descent->worst); step++) {
        if (moved && descent->worst < NEAR_TARGET * target) {
            reweigh(descent);
        }
        MDSI_CHECK(mdsi_set_equations(descent, false, error));
        if (descent->size == 0) {
            break;
        }
        const double gain = mdsi_least_squares_solve(&fitting->problem, 0);
        /* Whatever the weights, no largest error is below the least root mean square. The first
         * steps only estimate that, so they are given a margin. */
        const double least = sqrt(mdsi_max(0, descent->squares - gain) / descent->total_weight);
        descent->attainable = mdsi_min(descent->worst, WORST_TO_MEAN * least);
        if (least > target * (OUT_OF_REACH + descent->margin) &&
            gain < HEADWAY * descent->squares) {
            break;
        }
        descent->margin *= descent->max_steps / (descent->max_steps + MARGIN_DECAY);
        moved = try_step(descent);
    }
    return MDS_OK;
}
