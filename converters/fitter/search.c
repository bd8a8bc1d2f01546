/* Chooses which splines to try, and gives each its first guess. */
#include "converters/fitter/descent.h"

/* The samples miss the peaks of the error between them, so they must do a little better. */
#define FIRST_TARGET 0.98
#define SECOND_TARGET 0.88

/* No piece is narrower than this share of the whole. */
#define NARROWEST 2e-3

/* The error of a good fit falls about as this power of its cost. */
#define ORDER 6

/* The error of a smooth shape swings up to three times for each control point. More is noise above
 * the limit, which a few more points would not help with. */
#define NOISY 4

/* Few cubics that people draw turn farther. */
#define CUBIC_TURN (1.2 * MDSI_PI)

typedef struct effort {
    int degrees;      /* to try at each cost, */
    double near_miss; /* while the error is within this many limits */
    int failures;     /* costs that may fail in one search */
    int steps;        /* of each descent */
    double saving;    /* the least that a forecast must promise for a cheaper spline to be tried */
} effort;

static const effort EFFORTS[] = {{1, 0, 2, 2, 2},      {1, 0, 3, 3, 1.5},    {1, 0, 3, 4, 1},
                                 {1, 0, 3, 8, 0.3},    {2, 2, 4, 8, 0.3},    {3, 3, 4, 10, 0.3},
                                 {3, 100, 4, 12, 0.1}, {6, 100, 4, 14, 0.1}, {6, 100, 4, 24, 0}};

typedef struct search {
    const effort *effort;
    mdsi_fitting *fitting;
    const mdsi_fit_options *options;
    mdsi_spline *result;
    mds_error *error;
} search;

/* Gives the spline the pieces that make it cost `cost` at this degree, if there are such. */
static bool lay_out(const search *self, int degree, int cost, mdsi_spline *spline) {
    const mdsi_fit_options *options = self->options;
    spline->degree = degree;
    spline->periodic = self->fitting->periodic;
    spline->multiplicity = options->bezier ? degree - 1 : 1;
    spline->piece_count = options->bezier    ? cost / degree
                          : spline->periodic ? cost
                                             : cost - degree + 1;
    const int count = mdsi_spline_point_count(spline);
    return degree >= options->min_degree && degree <= options->max_degree &&
           (!options->bezier || cost % degree == 0) && spline->piece_count >= 1 && count >= 3 &&
           count <= MDSI_SPLINE_MAX_POINTS;
}

/* Spaces the break-points so that each control point has an equal share of the demand. */
static void place_breaks(const mdsi_fitting *fitting, mdsi_spline *spline) {
    const mdsi_sample *samples = fitting->samples;
    const int count = spline->piece_count;
    /* A tenth of the demand is spread evenly, so that straight parts get knots too. */
    const double evenness = 0.1 * fitting->demand + 0.01;
    const double margin = spline->periodic ? 0 : 0.25 * (spline->degree - spline->multiplicity - 1);
    size_t i = 1;
    for (int j = 1; j < count; j++) {
        const double wanted = (fitting->demand + evenness) * (j + margin) / (count + 2 * margin);
        while (i + 1 < fitting->count &&
               samples[i].demand + evenness * samples[i].initial_t < wanted) {
            i++;
        }
        const double width = samples[i].initial_t - samples[i - 1].initial_t;
        const double rise = samples[i].demand - samples[i - 1].demand + evenness * width;
        const double excess = samples[i].demand + evenness * samples[i].initial_t - wanted;
        const double at = samples[i].initial_t - (rise > 0 ? width * excess / rise : 0);
        /* A little of uniform spacing keeps two knots from falling together. */
        spline->breaks[j] = 0.95 * at + 0.05 * j / count;
    }
    spline->breaks[0] = 0;
    spline->breaks[count] = 1;
}

/* Where the lines of the two ends cross, if that is in front of both. */
static bool cross_ends(const mdsi_fitting *fitting, mdsi_vec *crossing) {
    const mdsi_fit_end *a = &fitting->ends[0];
    const mdsi_fit_end *b = &fitting->ends[1];
    const mdsi_vec chord = mdsi_sub(b->point, a->point);
    const mdsi_vec normal = mdsi_cross(a->direction, b->direction);
    const double square = mdsi_dot(normal, normal);
    if (!(square > 1e-12)) {
        return false;
    }
    const double from_a = mdsi_dot(mdsi_cross(chord, b->direction), normal) / square;
    const double from_b = mdsi_dot(mdsi_cross(chord, a->direction), normal) / square;
    const mdsi_vec p = mdsi_add_scaled(a->point, a->direction, from_a);
    const mdsi_vec q = mdsi_add_scaled(b->point, b->direction, from_b);
    /* A line along an axis stays exactly so. */
    *crossing = (mdsi_vec){b->direction.x == 0 ? q.x : p.x, b->direction.y == 0 ? q.y : p.y,
                           b->direction.z == 0 ? q.z : p.z};
    return from_a > 0 && from_b > 0 && mdsi_distance(p, q) <= 1e-6 * fitting->limit;
}

/* Starts each control point on the samples. */
static bool place_points(const mdsi_fitting *fitting, mdsi_spline *spline) {
    const mdsi_sample *samples = fitting->samples;
    const int count = mdsi_spline_point_count(spline);
    size_t at = 1;
    for (int i = 0; i < count; i++) {
        double t = mdsi_spline_abscissa(spline, i);
        t -= spline->periodic ? floor(t) : 0;
        at = t < samples[at - 1].initial_t ? 1 : at;
        while (at + 1 < fitting->count && samples[at].initial_t < t) {
            at++;
        }
        const double width = samples[at].initial_t - samples[at - 1].initial_t;
        spline->points[i] = mdsi_lerp(samples[at - 1].point, samples[at].point,
                                      width > 0 ? (t - samples[at - 1].initial_t) / width : 0);
    }
    for (int side = 0; side < 2 && !spline->periodic; side++) {
        const mdsi_fit_end *end = &fitting->ends[side];
        mdsi_vec *inner = &spline->points[side ? count - 2 : 1];
        spline->points[side ? count - 1 : 0] = end->point;
        if (end->directed) {
            *inner = mdsi_add_scaled(end->point, end->direction, mdsi_distance(*inner, end->point));
        }
    }
    return spline->periodic || count > 3 || !fitting->ends[0].directed ||
           !fitting->ends[1].directed || cross_ends(fitting, &spline->points[1]);
}

static bool is_accepted(const search *self, const mdsi_spline *spline) {
    for (int i = 0; i < spline->piece_count; i++) {
        if (!(spline->breaks[i + 1] - spline->breaks[i] >= NARROWEST)) {
            return false;
        }
    }
    return !self->options->accept || self->options->accept(self->options->context, spline);
}

/* `*ratio` is about the least error of such a spline over the limit, and at most 1 only if it has
 * become the result. */
static mds_status try_spline(search *self, mdsi_spline *spline, double *ratio) {
    mdsi_fitting *fitting = self->fitting;
    *ratio = 2;
    place_breaks(fitting, spline);
    if (!place_points(fitting, spline)) {
        return MDS_OK;
    }
    mdsi_descent descent;
    descent.fitting = fitting;
    descent.spline = spline;
    descent.max_steps = self->effort->steps;
    MDSI_CHECK(mdsi_descent_start(&descent, self->error));
    double target = (self->options->accept ? FIRST_TARGET : 1) * fitting->limit;
    for (int round = 0; round < 2; round++) {
        MDSI_CHECK(mdsi_descent_run(&descent, target, self->error));
        if (!(descent.worst <= target)) {
            break;
        }
        if (is_accepted(self, spline)) {
            mdsi_spline_copy(spline, self->result);
            *ratio = mdsi_min(descent.attainable, descent.worst) / fitting->limit;
            return MDS_OK;
        }
        target = SECOND_TARGET * descent.worst;
    }
    *ratio = mdsi_max(1.01, descent.attainable / fitting->limit);
    return MDS_OK;
}

/* Tries the most promising degrees at one cost. `*ratio` is 0 if there is no such spline. */
static mds_status try_cost(search *self, int cost, double *ratio) {
    const bool high = self->options->dense && cost >= 8 && !self->fitting->periodic;
    const int favourite = self->fitting->periodic ? 5 : high ? 4 : 3;
    *ratio = 0;
    for (int i = 0, tried = 0; i < 2 * MDSI_SPLINE_MAX_DEGREE && tried < self->effort->degrees;
         i++) {
        const int degree = favourite + ((i % 2 == 1) == high ? 1 : -1) * ((i + 1) / 2);
        mdsi_spline spline;
        if (degree < 2 || degree > MDSI_SPLINE_MAX_DEGREE ||
            !lay_out(self, degree, cost, &spline)) {
            continue;
        }
        double found = 0;
        MDSI_CHECK(try_spline(self, &spline, &found));
        *ratio = mdsi_max(1e-9, tried++ > 0 ? mdsi_min(*ratio, found) : found);
        if (*ratio <= 1 || *ratio > self->effort->near_miss) {
            break;
        }
    }
    return MDS_OK;
}

/* The cost that would just do, if `cost` leaves `ratio` times the limit. */
static double forecast(int cost, double ratio) {
    return cost * pow(mdsi_min(ratio, 1e3), 1.0 / ORDER);
}

/* How often the errors of the last spline swing from beyond the limit on one side to the other. */
static size_t count_swings(const mdsi_fitting *fitting) {
    size_t swings = 0;
    mdsi_vec side = {0, 0, 0};
    for (size_t i = 0; i < fitting->count; i++) {
        const mdsi_sample *sample = &fitting->samples[i];
        const mdsi_vec offset = mdsi_scale(sample->normal, sample->error);
        if (fabs(sample->error) > fitting->limit) {
            swings += mdsi_dot(offset, side) < 0;
            side = offset;
        }
    }
    return swings;
}

/* Tries the first cost from `*cost` on, and below `ceiling`, that some spline has. */
static mds_status try_from(search *self, int *cost, int ceiling, double *ratio) {
    for (*ratio = 0; *cost < ceiling; ++*cost) {
        MDSI_CHECK(try_cost(self, *cost, ratio));
        if (*ratio > 0) {
            break;
        }
    }
    return MDS_OK;
}

/* Closes in on the least cost, from the guess `next`, trying none from `ceiling` on. */
static mds_status close_in(search *self, double next, int ceiling, int *cost) {
    const bool dense = self->options->dense;
    const int most_failures = self->effort->failures + (dense ? 3 : 0);
    for (int failed = 1, failures = 0; failed + 1 < ceiling && failures < most_failures;) {
        const int guess = (int)mdsi_max(failed + 1, mdsi_min(ceiling - 1, next + 0.5));
        int tried = guess;
        double ratio = 0;
        MDSI_CHECK(try_from(self, &tried, ceiling, &ratio));
        if (ratio == 0) {
            ceiling = guess;
            continue;
        }
        next = forecast(tried, ratio);
        if (ratio <= 1) {
            *cost = tried;
            ceiling = next > tried - self->effort->saving ? 0 : guess;
            continue;
        }
        /* Noise near the limit hides how much is missing, so each failure takes a longer stride. */
        next = dense ? mdsi_max(next, tried + (0.12 * tried + 0.5) * failures) : next;
        failed = tried;
        failures++;
        self->fitting->swings = count_swings(self->fitting);
        if (next > ceiling || self->fitting->swings > NOISY * (size_t)tried) {
            break;
        }
    }
    return MDS_OK;
}

mds_status mdsi_fit_search(mdsi_fitting *fitting, const mdsi_fit_options *options,
                           mdsi_spline *result, int *cost, mds_error *error) {
    search self = {&EFFORTS[fitting->effort - 1], fitting, options, result, error};
    *cost = 0;
    fitting->swings = 0;
    const int most = options->bezier ? MDSI_SPLINE_MAX_POINTS * 3 / 2 : MDSI_SPLINE_MAX_POINTS;
    const int ceiling = (options->max_cost < most ? options->max_cost : most) + 1;
    /* The demand counts parabolas; cubics need fewer points, and Bézier chains half as many more.
     */
    const double guess = (0.8 * fitting->demand + 1) * (options->bezier ? 1.5 : 1);
    /* What was one cubic before it was cut up or flattened needs far less than its turning says. */
    mdsi_spline cubic;
    if (guess > 5 && ceiling > 3 && fitting->turn < CUBIC_TURN && !fitting->periodic &&
        lay_out(&self, 3, 3, &cubic)) {
        double ratio = 0;
        MDSI_CHECK(try_spline(&self, &cubic, &ratio));
        if (ratio <= 1) {
            *cost = 3;
            return close_in(&self, 2, 3, cost);
        }
    }
    return guess < 2 * ceiling ? close_in(&self, guess, ceiling, cost) : MDS_OK;
}
