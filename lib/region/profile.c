#include "lib/region/profile.h"

enum { MAX_STEPS = 64, MAX_DEPTH = 16 };

/* Of a profile's width. What Newton's method leaves of x is made up for along the tangent, which
 * leaves an error of its square. */
#define X_PRECISION 1e-9

/* Of the level: a Hermite cubic that misses the gap by less is trusted with its turning points. */
#define TRUSTED 0.0625

void mdsi_profile_set(mdsi_profile *profile, int degree, const mdsi_vec *points,
                      const double *weights, mdsi_vec origin, mdsi_vec axis) {
    profile->degree = degree;
    profile->rational = weights != NULL;
    profile->reversed = mdsi_dot(mdsi_sub(points[degree], points[0]), axis) < 0;
    int i = 0;
    do {
        const int from = profile->reversed ? degree - i : i;
        const mdsi_vec offset = mdsi_sub(points[from], origin);
        profile->x[i] = offset.x * axis.x + offset.y * axis.y;
        profile->y[i] = mdsi_cross_z(axis, offset);
        profile->w[i] = weights ? weights[from] / weights[0] : 1;
    } while (++i <= degree);
}

/* The point at t as x and y, and the velocity. As in de Casteljau's algorithm, the piece is a blend
 * of two of one degree less, which Horner's rule evaluates. */
static mdsi_vec evaluate(const mdsi_profile *profile, double t, mdsi_vec *velocity) {
    const int last = profile->degree - 1;
    const double s = 1 - t;
    mdsi_vec sides[2] = {{0, 0, 0}, {0, 0, 0}};
    double factor = 1;
    for (int i = 0; i <= last; i++) {
        for (int side = 0; side < 2; side++) {
            const mdsi_vec point = {profile->x[i + side], profile->y[i + side], 1};
            sides[side] =
                mdsi_add_scaled(mdsi_scale(sides[side], s), point, factor * profile->w[i + side]);
        }
        factor *= i < last ? t * (last - i) / (i + 1) : 0;
    }
    mdsi_vec point = mdsi_add_scaled(mdsi_scale(sides[0], s), sides[1], t);
    *velocity = mdsi_scale(mdsi_sub(sides[1], sides[0]), profile->degree);
    if (profile->rational) {
        const double inverse = 1 / point.z;
        point = mdsi_scale(point, inverse);
        *velocity = mdsi_scale(mdsi_add_scaled(*velocity, point, -velocity->z), inverse);
    }
    return point;
}

static double end_slope(const mdsi_profile *profile, int end, int step) {
    int i = end + step;
    while (profile->x[i] == profile->x[end] && i > 0 && i < profile->degree) {
        i += step;
    }
    return (profile->y[i] - profile->y[end]) / (profile->x[i] - profile->x[end]);
}

/* Newton's method, kept within a bracket. */
static double inner_height(const mdsi_profile *profile, double x, double *t, double *slope) {
    const double width = profile->x[profile->degree] - profile->x[0];
    double low = 0;
    double high = 1;
    *t = (x - profile->x[0]) / width;
    for (int step = 0;; step++) {
        mdsi_vec velocity;
        const mdsi_vec point = evaluate(profile, *t, &velocity);
        const double miss = x - point.x;
        low = miss > 0 ? *t : low;
        high = miss > 0 ? high : *t;
        const double next = *t + miss / velocity.x;
        const bool inside = next >= low && next <= high;
        *t = inside ? next : (low + high) / 2;
        if ((inside && fabs(miss) <= X_PRECISION * width) || step == MAX_STEPS) {
            *slope = velocity.x > 0 ? velocity.y / velocity.x : 0;
            return point.y + *slope * miss;
        }
    }
}

double mdsi_profile_height(const mdsi_profile *profile, double x, double *u, double *slope) {
    const int degree = profile->degree;
    double height = 0;
    if (x <= profile->x[0] || x >= profile->x[degree]) {
        const bool last = x > profile->x[0];
        *u = last;
        *slope = last ? end_slope(profile, degree, -1) : end_slope(profile, 0, 1);
        height = profile->y[last ? degree : 0];
    } else {
        height = inner_height(profile, x, u, slope);
    }
    *u = profile->reversed ? 1 - *u : *u;
    return height;
}

mdsi_gap mdsi_gap_at(const mdsi_profile profiles[2], double x) {
    mdsi_gap gap = {.x = x};
    double slopes[2];
    gap.height = mdsi_profile_height(&profiles[0], x, &gap.u[0], &slopes[0]) -
                 mdsi_profile_height(&profiles[1], x, &gap.u[1], &slopes[1]);
    gap.slope = slopes[0] - slopes[1];
    return gap;
}

typedef struct scan {
    const mdsi_profile *profiles;
    double level;
    mdsi_gaps *gaps;
} scan;

/* `rises` are the differences of the Hermite cubic's Bézier ordinates. */
static void add_turning_points(const scan *job, const mdsi_gap *from, const mdsi_gap *to,
                               const double rises[3]) {
    const double discriminant = rises[1] * rises[1] - rises[0] * rises[2];
    if (!(discriminant >= 0)) {
        return;
    }
    const double half = rises[0] - rises[1];
    const double sum = half + copysign(sqrt(discriminant), half);
    const double roots[2] = {sum / (rises[0] - 2 * rises[1] + rises[2]), rises[0] / sum};
    const int first = roots[1] < roots[0];
    for (int i = 0; i < 2; i++) {
        const double share = roots[first ^ i];
        if (share > 0 && share < 1) {
            mdsi_gap *gap = &job->gaps->items[job->gaps->count++];
            *gap = mdsi_gap_at(job->profiles, from->x + share * (to->x - from->x));
            gap->slope = 0;
        }
    }
}

/* Adds the samples after `from`, up to `to`. The Hermite cubic of the whole stretch is checked at
 * its middle; those of the halves miss the gap by about a sixteenth as much. */
static void scan_halves(const scan *job, const mdsi_gap *from, const mdsi_gap *to, int depth) {
    const double width = to->x - from->x;
    const mdsi_gap middle = mdsi_gap_at(job->profiles, from->x + width / 2);
    const double miss = fabs(middle.height - (from->height + to->height) / 2 -
                             width * (from->slope - to->slope) / 8) +
                        fabs(width * (middle.slope + (from->slope + to->slope) / 4) -
                             1.5 * (to->height - from->height)) /
                            4;
    const mdsi_gap *ends[3] = {from, &middle, to};
    for (int i = 0; i < 2; i++) {
        const mdsi_gap *a = ends[i];
        const mdsi_gap *b = ends[i + 1];
        const double inner[2] = {a->height + a->slope * width / 6,
                                 b->height - b->slope * width / 6};
        const double rises[3] = {inner[0] - a->height, inner[1] - inner[0], b->height - inner[1]};
        const double side = copysign(1, a->height);
        const double way = copysign(1, rises[1]);
        const bool clear = mdsi_min(mdsi_min(side * a->height, side * b->height),
                                    mdsi_min(side * inner[0], side * inner[1])) > job->level + miss;
        const bool steady =
            mdsi_min(way * rises[1], mdsi_min(way * rises[0], way * rises[2])) > miss;
        /* Each level above may still add six samples. */
        const bool room = job->gaps->count + 6 * (size_t)(MAX_DEPTH - depth + 2) < MDSI_MAX_GAPS;
        if (!clear && !steady && miss > TRUSTED * job->level && depth > 0 && room) {
            scan_halves(job, a, b, depth - 1);
            continue;
        }
        if (!clear && !steady) {
            add_turning_points(job, a, b, rises);
        }
        job->gaps->items[job->gaps->count++] = *b;
    }
}

void mdsi_gaps_scan(const mdsi_profile profiles[2], const mdsi_gap *from, const mdsi_gap *to,
                    double level, mdsi_gaps *gaps) {
    gaps->items[0] = *from;
    gaps->count = 1;
    scan_halves(&(scan){profiles, level, gaps}, from, to, MAX_DEPTH);
}

mdsi_gap mdsi_gap_solve(const mdsi_profile profiles[2], mdsi_gap low, mdsi_gap high, double height,
                        double precision) {
    double x = low.x + (high.x - low.x) * (height - low.height) / (high.height - low.height);
    for (int step = 0;; step++) {
        const mdsi_gap gap = mdsi_gap_at(profiles, x);
        if (fabs(gap.height - height) <= precision || step == MAX_STEPS) {
            return gap;
        }
        if ((gap.height > height) == (low.height > height)) {
            low = gap;
        } else {
            high = gap;
        }
        x += (height - gap.height) / gap.slope;
        x = (x - low.x) * (high.x - x) > 0 ? x : (low.x + high.x) / 2;
    }
}
