/* Proposes cubics and quadratics. The handles are first fitted freely. Near that fit, a sample's
 * distance is linear in their values, so every cheaper mode and coarser level is judged by a few
 * multiplications. Sliding along the curve is almost free, which is what lets values be coarse. */
#include "converters/quantize/candidates.h"

#include <string.h>

enum { MAX_VALUES = 4, MAX_LEVEL = 6 };

/* The weight on squared sliding, beside 1 on the squared distance across the curve. */
#define SLIDING 0.004

/* The share of the tolerance that the linear model may use. */
#define MARGIN 0.96

/* In tolerances: a least-squares fit that misses by more has no lattice point near enough. */
#define HOPELESS 1.2

typedef struct fitting {
    const mdsi_sampled_run *sampled;
    int handle_count;
    mdsi_vec handles[2]; /* from their own ends */
    double parameters[MDSI_MAX_SAMPLES];
    /* By sample: each handle's basis function, the direction of the curve, and the way to the
     * sample from where the curve would be if it had no handles. */
    double bases[MDSI_MAX_SAMPLES][2];
    mdsi_vec directions[MDSI_MAX_SAMPLES];
    mdsi_vec targets[MDSI_MAX_SAMPLES];
} fitting;

/* One choice of modes: sample k is off by the sum of slopes[k][j] values[j], less targets[k]. */
typedef struct model {
    int count;
    int owners[MAX_VALUES]; /* the handle of each value */
    mdsi_vec axes[MAX_VALUES];
    double slopes[MDSI_MAX_SAMPLES][MAX_VALUES];
    double targets[MDSI_MAX_SAMPLES];
    double values[MAX_VALUES];
} model;

/* The velocity at sample k's parameter. It sets the sample's bases and its target. */
static inline mdsi_vec place_sample(fitting *fit, int k, bool cubic) {
    const double u = fit->parameters[k];
    const double v = 1 - u;
    const double bases[3] = {cubic ? 3 * u * v * v : 2 * u * v, cubic ? 3 * u * u * v : 0,
                             cubic ? u * u * (3 - 2 * u) : u * u};
    const double slopes[3] = {cubic ? 3 * v * (1 - 3 * u) : 2 - 4 * u,
                              cubic ? 3 * u * (2 - 3 * u) : 0, cubic ? 6 * u * v : 2 * u};
    const mdsi_vec chord = fit->sampled->chord, point = fit->sampled->points[k], *h = fit->handles;
    fit->targets[k] = (mdsi_vec){point.x - bases[2] * chord.x, point.y - bases[2] * chord.y, 0};
    fit->bases[k][0] = bases[0];
    fit->bases[k][1] = bases[1];
    return (mdsi_vec){slopes[2] * chord.x + slopes[0] * h[0].x + slopes[1] * h[1].x,
                      slopes[2] * chord.y + slopes[0] * h[0].y + slopes[1] * h[1].y, 0};
}

/* With `correct`, Hoschek's parameter correction, in short steps that stay inside the curve. */
static void place_samples(fitting *fit, bool correct) {
    const bool cubic = fit->handle_count == 2;
    const mdsi_vec *h = fit->handles;
    for (int k = 0; k < fit->sampled->count; k++) {
        mdsi_vec velocity = place_sample(fit, k, cubic);
        double square = velocity.x * velocity.x + velocity.y * velocity.y;
        if (correct && square > 0) {
            const double *bases = fit->bases[k];
            const double x = fit->targets[k].x - bases[0] * h[0].x - bases[1] * h[1].x;
            const double y = fit->targets[k].y - bases[0] * h[0].y - bases[1] * h[1].y;
            const double step = (x * velocity.x + y * velocity.y) / square;
            const double moved = fit->parameters[k] + mdsi_max(-0.2, mdsi_min(0.2, step));
            fit->parameters[k] = mdsi_max(0.001, mdsi_min(0.999, moved));
            velocity = place_sample(fit, k, cubic);
            square = velocity.x * velocity.x + velocity.y * velocity.y;
        }
        fit->directions[k] =
            square > 0 ? mdsi_scale(velocity, 1 / sqrt(square)) : (mdsi_vec){1, 0, 0};
    }
}

/* Cholesky's L D L' on the upper triangle, with the right side in the last column. At four unknowns
 * the bookkeeping of lib/base/least_squares.h would cost more than the solve. */
static bool solve_system(int count, double rows[MAX_VALUES][MAX_VALUES + 1], double *values) {
    for (int i = 0; i < count; i++) {
        if (!(rows[i][i] > 0)) {
            return false;
        }
        for (int j = i + 1; j < count; j++) {
            const double factor = rows[i][j] / rows[i][i];
            for (int k = j; k <= MAX_VALUES; k++) {
                rows[j][k] -= factor * rows[i][k];
            }
        }
    }
    for (int i = count - 1; i >= 0; i--) {
        values[i] = rows[i][MAX_VALUES];
        for (int j = i + 1; j < count; j++) {
            values[i] -= rows[i][j] * values[j];
        }
        values[i] /= rows[i][i];
    }
    return true;
}

/* Adds every sample's row, for a model of at most `count` values. */
__attribute__((always_inline)) static inline void
add_rows(const fitting *fit, double sliding, int count, model *linear,
         double rows[MAX_VALUES][MAX_VALUES + 1]) {
    for (int k = 0; k < fit->sampled->count; k++) {
        const mdsi_vec direction = fit->directions[k], target = fit->targets[k];
        const double across = direction.x * target.y - direction.y * target.x;
        const double along = sliding * (direction.x * target.x + direction.y * target.y);
        double slopes[MAX_VALUES] = {0}, slides[MAX_VALUES];
#pragma GCC unroll 4
        for (int j = 0; j < count; j++) {
            const double basis = fit->bases[k][linear->owners[j]];
            const mdsi_vec axis = linear->axes[j];
            slopes[j] = basis * (direction.x * axis.y - direction.y * axis.x);
            slides[j] = basis * (direction.x * axis.x + direction.y * axis.y);
#pragma GCC unroll 4
            for (int i = 0; i <= j; i++) {
                rows[i][j] += slopes[i] * slopes[j] + sliding * slides[j] * slides[i];
            }
            rows[j][MAX_VALUES] += slopes[j] * across + slides[j] * along;
        }
        memcpy(linear->slopes[k], slopes, sizeof slopes);
        linear->targets[k] = across;
    }
}

/* The least-squares values for the model's axes. A constant count lets the loops unroll. */
static bool solve(const fitting *fit, double sliding, model *linear) {
    double rows[MAX_VALUES][MAX_VALUES + 1] = {{0}};
    if (linear->count <= 2) {
        add_rows(fit, sliding, 2, linear, rows);
    } else {
        add_rows(fit, sliding, MAX_VALUES, linear, rows);
    }
    return solve_system(linear->count, rows, linear->values);
}

/* The largest distance of a sample; it stops at one that is past `limit`. */
static double worst_miss(const fitting *fit, const model *linear, const double *values,
                         double limit) {
    double worst = 0;
    for (int k = 0; k < fit->sampled->count && worst <= limit; k++) {
        const double *slopes = linear->slopes[k];
        worst = mdsi_max(worst,
                         fabs(slopes[0] * values[0] + slopes[1] * values[1] +
                              slopes[2] * values[2] + slopes[3] * values[3] - linear->targets[k]));
    }
    return worst;
}

static void handles_of(const model *linear, const double *values, mdsi_vec handles[2]) {
    handles[0] = handles[1] = (mdsi_vec){0, 0, 0};
    for (int j = 0; j < linear->count; j++) {
        handles[linear->owners[j]] =
            mdsi_add_scaled(handles[linear->owners[j]], linear->axes[j], values[j]);
    }
}

static void set_axes(const fitting *fit, const mdsi_mdz_segment *segment, model *linear) {
    linear->count = 0;
    for (int j = 0; j < MAX_VALUES; j++) {
        linear->owners[j] = 0;
        linear->axes[j] = (mdsi_vec){0, 0, 0};
        linear->values[j] = 0;
    }
    for (int i = 0; i < fit->handle_count; i++) {
        mdsi_vec axes[2];
        mdsi_mdz_handle_axes(fit->sampled->pen, segment, i, axes);
        for (int j = 0; j < mdsi_mdz_value_count(segment->modes[i]); j++) {
            linear->owners[linear->count] = i;
            linear->axes[linear->count++] = axes[j];
        }
    }
}

/* Gauss-Newton from `fit->parameters`. False if the curve does not come near enough. */
static bool fit_freely(fitting *fit, const mdsi_mdz_segment *segment, bool exact) {
    static const double slidings[] = {1, 0.02, SLIDING, SLIDING, SLIDING, SLIDING};
    const double tolerance = fit->sampled->tolerance;
    model linear;
    set_axes(fit, segment, &linear);
    place_samples(fit, false);
    double last = INFINITY;
    for (int round = 0; round < 6; round++) {
        if (!solve(fit, slidings[round], &linear)) {
            return false;
        }
        handles_of(&linear, linear.values, fit->handles);
        place_samples(fit, true);
        const double miss = worst_miss(fit, &linear, linear.values, INFINITY);
        if (exact || (round > 0 && (miss < tolerance / 3 || miss > 0.8 * last))) {
            return exact || miss < HOPELESS * tolerance;
        }
        last = round > 0 ? miss : last;
    }
    return last < HOPELESS * tolerance;
}

static bool keeps_tangents(const fitting *fit, const model *linear, const double *values) {
    mdsi_vec handles[2];
    handles_of(linear, values, handles);
    const mdsi_vec second = mdsi_add(fit->sampled->chord, handles[1]);
    const mdsi_vec middle = mdsi_sub(second, handles[0]);
    return mdsi_keeps_tangents(fit->sampled, mdsi_magnitude(handles[0]) > 0 ? handles[0] : middle,
                               mdsi_magnitude(handles[1]) > 0 ? mdsi_scale(handles[1], -1)
                                                              : middle);
}

/* Proposes the best corner of the lattice cell around the least-squares values. That choice does
 * not depend on the direction of the curve, so the halves of a symmetric outline get equal values.
 */
static bool propose_level(const fitting *fit, const model *linear, mdsi_mdz_segment *segment,
                          mdsi_candidates *candidates) {
    const double quantum = (double)(1 << segment->level) / 4;
    double floors[MAX_VALUES];
    for (int j = 0; j < MAX_VALUES; j++) {
        floors[j] = (double)mdsi_mdz_round(linear->values[j] / quantum - 0.5) * quantum;
    }
    double least = MARGIN * fit->sampled->tolerance;
    int best = -1;
    for (int corner = 0; corner < 1 << linear->count; corner++) {
        double values[MAX_VALUES];
        for (int j = 0; j < MAX_VALUES; j++) {
            values[j] = floors[j] + (corner >> j & 1) * quantum;
        }
        const double miss = worst_miss(fit, linear, values, least);
        if (miss < least &&
            ((segment->level < 2 && linear->count == 4) || keeps_tangents(fit, linear, values))) {
            least = miss;
            best = corner;
        }
    }
    for (int j = 0; best >= 0 && j < linear->count; j++) {
        const int slot = j > 0 && linear->owners[j - 1] == linear->owners[j];
        segment->handles[linear->owners[j]][slot] =
            mdsi_mdz_round(4 * (floors[j] + (best >> j & 1) * quantum));
    }
    if (best >= 0) {
        mdsi_candidates_add(candidates, segment);
    }
    return best >= 0;
}

/* Proposes the two coarsest levels that seem to do. */
static bool propose_modes(const fitting *fit, mdsi_mdz_segment segment,
                          mdsi_candidates *candidates) {
    const double tolerance = fit->sampled->tolerance;
    model linear;
    set_axes(fit, &segment, &linear);
    if (linear.count == 0 || !solve(fit, SLIDING, &linear) ||
        worst_miss(fit, &linear, linear.values, INFINITY) > HOPELESS * tolerance) {
        return false;
    }
    int found = 0;
    for (segment.level = MAX_LEVEL; segment.level >= 0 && found < 2; segment.level--) {
        const double quantum = (double)(1 << segment.level) / 4;
        /* Coarser steps than these hardly ever fit, and a fit that does is by chance. */
        const bool sensible =
            quantum < 12 * tolerance &&
            (segment.level < 3 || 4 * quantum < mdsi_magnitude(fit->sampled->chord));
        found += sensible && propose_level(fit, &linear, &segment, candidates);
    }
    return found > 0;
}

/* The mode with fewer values that the fitted handle is near to; else MDZ_FREE. A handle moves its
 * curve by 4/9 as much, so a few tolerances are near. The tangent, which is cheapest, is preferred.
 */
static mdsi_mdz_mode nearest_mode(const fitting *fit, mdsi_mdz_segment segment, int handle) {
    static const mdsi_mdz_mode modes[] = {MDZ_TANGENT, MDZ_ALONG_X, MDZ_ALONG_Y};
    const mdsi_vec vector = fit->handles[handle];
    const double tolerance = fit->sampled->tolerance;
    if (fit->handle_count == 2 && mdsi_norm(vector) < 1.5 * tolerance) {
        return MDZ_RETRACTED;
    }
    mdsi_mdz_mode best = MDZ_FREE;
    double least = 4 * tolerance;
    for (int i = handle && !mdsi_mdz_closes(fit->sampled->pen, &segment); i < 3; i++) {
        mdsi_vec axes[2];
        segment.modes[handle] = modes[i];
        mdsi_mdz_handle_axes(fit->sampled->pen, &segment, handle, axes);
        const double aside = fabs(mdsi_cross(axes[0], vector).z) + (i > 0 ? tolerance : 0);
        if (mdsi_magnitude(axes[0]) > 0 && aside < least) {
            least = aside;
            best = modes[i];
        }
    }
    return best;
}

static void propose_fitted(const fitting *fit, mdsi_mdz_segment segment,
                           mdsi_candidates *candidates) {
    const mdsi_mdz_mode first = nearest_mode(fit, segment, 0);
    const mdsi_mdz_mode second = fit->handle_count == 2 ? nearest_mode(fit, segment, 1) : MDZ_FREE;
    int found = 0;
    for (int freed = 0; freed < 4 && found < 2; freed++) {
        if (!((freed & 1) && second == MDZ_FREE) && !((freed & 2) && first == MDZ_FREE)) {
            segment.modes[0] = freed & 2 ? MDZ_FREE : first;
            segment.modes[1] = freed & 1 ? MDZ_FREE : second;
            found += propose_modes(fit, segment, candidates) * (freed == 0 ? 2 : 1);
        }
    }
}

void mdsi_propose_curves(const mdsi_sampled_run *sampled, int max_degree,
                         mdsi_candidates *candidates) {
    fitting fit; /* its arrays are large, and are set before they are read */
    fit.sampled = sampled;
    fit.handle_count = 2;
    fit.handles[0] = fit.handles[1] = (mdsi_vec){0, 0, 0};
    memcpy(fit.parameters, sampled->parameters, sizeof fit.parameters);
    if (!fit_freely(
            &fit, &(mdsi_mdz_segment){.type = MDZ_CUBIC, .end = {sampled->end[0], sampled->end[1]}},
            sampled->own_parameters)) {
        return;
    }
    if (max_degree >= 3) {
        propose_fitted(&fit, mdsi_bare_segment(sampled, MDZ_CUBIC), candidates);
    }
    /* A twentieth of the third difference is how far a cubic is from a quadratic. */
    const mdsi_vec third = mdsi_add_scaled(mdsi_scale(mdsi_sub(fit.handles[0], fit.handles[1]), 3),
                                           sampled->chord, -2);
    const mdsi_mdz_segment quadratic = mdsi_bare_segment(sampled, MDZ_QUADRATIC);
    fit.handle_count = 1;
    fit.handles[0] = mdsi_add_scaled(mdsi_scale(fit.handles[0], 1.5), third, -0.25);
    fit.handles[1] = (mdsi_vec){0, 0, 0};
    if (mdsi_norm(third) / 20 < 3 * sampled->tolerance && fit_freely(&fit, &quadratic, false)) {
        propose_fitted(&fit, quadratic, candidates);
    }
}
