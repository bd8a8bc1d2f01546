/* Each knot in turn is taken out, and the few control points around it are fitted again: least
 * squares with Lawson's reweighting and Hoschek's parameter correction. It stays out if the result
 * is proved near enough. A sweep takes linear time. */
#include "converters/fit/knot_removal.h"

#include "lib/base/least_squares.h"
#include "lib/base/memory.h"
#include "lib/curve/bspline.h"
#include <stdlib.h>

enum {
    DEGREE = 3,
    ORDER = DEGREE + 1,
    FREE = 6,                   /* control points are fitted at a time, */
    POINTS = FREE + 2 * DEGREE, /* and so many bear on the pieces that these move */
    MAX_SITES = 512,            /* on those pieces */
    MAX_ROUNDS = 8
};

/* Sweeps end with one that removes less than this share of the knots. */
#define LEAST_GAIN 0.04

/* Holds a control point that few sites bear on, beside a weight of about 1 for each site. */
#define DAMPING 1e-4

/* No site's weight falls faster than by this factor a round. */
#define LEAST_WEIGHT 0.1

/* A data point, where the spline passes it, and the edge to the next. */
typedef struct site {
    mdsi_vec point;
    double t;
    double room; /* by how much more than the tolerance the spline may leave the edge */
} site;

/* A cubic B-spline: piece j lies between knots j + 3 and j + 4, and has points j to j + 3. */
typedef struct spline {
    double *knots;
    mdsi_vec *points;
    size_t count; /* of points */
} spline;

typedef struct removal {
    spline curve;
    site *sites;
    size_t site_count;
    double limit, bound;
    mdsi_least_squares equations;

    /* The attempt on one knot: the part of the spline without it, and the sites there. */
    spline part;
    bool movable[POINTS];
    size_t first, count;
    double parameters[MAX_SITES], weights[MAX_SITES];
} removal;

static size_t piece_at(const spline *part, double t, size_t piece) {
    while (piece + ORDER < part->count && t >= part->knots[piece + ORDER]) {
        piece++;
    }
    return piece;
}

/* Cox and de Boor's recurrence, for the piece between u[0] and u[1]. The quadratic level gives the
 * derivative. */
static mdsi_vec evaluate(const spline *part, size_t piece, double t, double basis[ORDER],
                         mdsi_vec *velocity) {
    const double *u = part->knots + piece + DEGREE;
    const mdsi_vec *p = part->points + piece;
    const double left[DEGREE] = {t - u[0], t - u[-1], t - u[-2]};
    const double right[DEGREE] = {u[1] - t, u[2] - t, u[3] - t};
    const double inverse = 1 / (u[1] - u[0]);
    const double a = right[0] * inverse / (u[1] - u[-1]), b = left[0] * inverse / (u[2] - u[0]);
    const double c[DEGREE] = {right[0] * a / (u[1] - u[-2]),
                              (left[1] * a + right[1] * b) / (u[2] - u[-1]),
                              left[0] * b / (u[3] - u[0])};
    basis[0] = right[0] * c[0];
    basis[1] = left[2] * c[0] + right[1] * c[1];
    basis[2] = left[1] * c[1] + right[2] * c[2];
    basis[3] = left[0] * c[2];
    const mdsi_vec legs[DEGREE] = {mdsi_sub(p[1], p[0]), mdsi_sub(p[2], p[1]),
                                   mdsi_sub(p[3], p[2])};
    *velocity = mdsi_scale(
        mdsi_add_scaled(mdsi_add_scaled(mdsi_scale(legs[0], c[0]), legs[1], c[1]), legs[2], c[2]),
        DEGREE);
    mdsi_vec point = mdsi_add_scaled(p[1], legs[0], -basis[0]);
    point = mdsi_add_scaled(point, legs[1], basis[2] + basis[3]);
    return mdsi_add_scaled(point, legs[2], basis[3]);
}

typedef struct errors {
    double worst, squares, weight;
} errors;

/* A site slides towards its foot point, but less than half of the way to a neighbour or to
 * the end of the part. */
static double slide_of(const removal *self, size_t i, mdsi_vec miss, mdsi_vec velocity) {
    const double *t = self->parameters + i;
    const double step = mdsi_dot(miss, velocity) / mdsi_dot(velocity, velocity);
    if (i == 0 || i + 1 == self->count || !isfinite(step)) {
        return 0;
    }
    const double low = mdsi_max(t[-1], self->part.knots[DEGREE]);
    const double high = mdsi_min(t[1], self->part.knots[self->part.count]);
    return mdsi_max(0.45 * (low - t[0]), mdsi_min(step, 0.45 * (high - t[0])));
}

/* Measures the sites, and sets up the next step, with the parameters that go with it in `next`.
 * The first errors are those of a guess, and so say nothing of weights or foot points. */
static errors measure(removal *self, bool guessed, double *next) {
    errors sum = {0, 0, 0};
    size_t piece = 0;
    for (size_t i = 0; i < self->count; i++) {
        const double t = next[i] = self->parameters[i];
        if (t < self->part.knots[DEGREE] || t >= self->part.knots[self->part.count]) {
            continue;
        }
        piece = piece_at(&self->part, t, piece);
        double basis[ORDER], wanted[3];
        mdsi_vec velocity;
        mdsi_vec miss = mdsi_sub(self->sites[self->first + i].point,
                                 evaluate(&self->part, piece, t, basis, &velocity));
        const double distance = mdsi_norm(miss);
        sum.worst = mdsi_max(sum.worst, distance);
        if (!guessed) {
            const double slide = slide_of(self, i, miss, velocity);
            next[i] += slide;
            miss = mdsi_add_scaled(miss, velocity, -slide);
            self->weights[i] *= LEAST_WEIGHT + mdsi_norm(miss) / self->limit;
        }
        sum.squares += self->weights[i] * mdsi_dot(miss, miss);
        sum.weight += self->weights[i];
        for (size_t j = 0; j < ORDER; j++) {
            basis[j] = self->movable[piece + j] ? basis[j] : 0;
        }
        mdsi_store(wanted, 3, miss);
        mdsi_least_squares_add(&self->equations, piece, basis, ORDER, wanted, self->weights[i]);
    }
    return sum;
}

/* How far the part strays from the edge after site i, beyond its room, by the Bézier points of each
 * piece there. */
static double stray_of(const removal *self, size_t i, size_t *piece) {
    const spline *part = &self->part;
    const site *edge = &self->sites[self->first + i];
    const double end = mdsi_min(self->parameters[i + 1], part->knots[part->count]);
    double farthest = 0;
    for (double from = mdsi_max(self->parameters[i], part->knots[DEGREE]); from < end;) {
        *piece = piece_at(part, from, *piece);
        const double to = mdsi_min(end, part->knots[*piece + ORDER]);
        for (int side = 0; side < 2; side++) {
            double basis[ORDER];
            mdsi_vec velocity;
            const mdsi_vec outer = evaluate(part, *piece, side ? to : from, basis, &velocity);
            const mdsi_vec inner =
                mdsi_add_scaled(outer, velocity, (side ? from - to : to - from) / 3);
            farthest =
                mdsi_max(farthest, mdsi_segment_distance(outer, edge[0].point, edge[1].point));
            farthest =
                mdsi_max(farthest, mdsi_segment_distance(inner, edge[0].point, edge[1].point));
        }
        from = to;
    }
    return farthest - edge->room;
}

static bool prove(removal *self, double bound) {
    size_t piece = 0;
    for (size_t i = 0; i + 1 < self->count && bound <= self->limit; i++) {
        bound = mdsi_max(bound, stray_of(self, i, &piece));
    }
    self->bound = bound <= self->limit ? mdsi_max(self->bound, bound) : self->bound;
    return bound <= self->limit;
}

/* Whatever the weights, no largest error is below the least root mean square. */
static mds_status refit(removal *self, bool *fitted, mds_error *error) {
    mdsi_least_squares *equations = &self->equations;
    *fitted = false;
    for (int round = 0; round <= MAX_ROUNDS; round++) {
        MDSI_CHECK(mdsi_least_squares_start(equations, self->part.count, ORDER, 3, false, error));
        double next[MAX_SITES];
        const errors sum = measure(self, round == 0, next);
        if (round > 0 && sum.worst <= self->limit && isfinite(sum.squares)) {
            *fitted = prove(self, sum.worst);
            break;
        }
        for (size_t j = 0; j < self->part.count; j++) {
            mdsi_least_squares_hold(equations, j, DAMPING);
        }
        if (!(sum.squares - mdsi_least_squares_solve(equations, 0) <=
              sum.weight * self->limit * self->limit) &&
            round > 0) {
            break;
        }
        for (size_t j = 0; j < self->part.count; j++) {
            self->part.points[j] =
                mdsi_add(self->part.points[j], mdsi_load(equations->values + 3 * j, 3));
        }
        memcpy(self->parameters, next, self->count * sizeof *next);
    }
    return MDS_OK;
}

/* Takes the sites on the part, and one more on each side, whose edges reach into it. */
static bool take_sites(removal *self) {
    const spline *part = &self->part;
    while (self->first + 1 < self->site_count &&
           self->sites[self->first + 1].t <= part->knots[DEGREE]) {
        self->first++;
    }
    while (self->first > 0 && self->sites[self->first].t > part->knots[DEGREE]) {
        self->first--;
    }
    for (self->count = 0; self->count < MAX_SITES;) {
        const size_t i = self->count++;
        self->parameters[i] = self->sites[self->first + i].t;
        self->weights[i] = 1;
        if (self->parameters[i] >= part->knots[part->count] ||
            self->first + self->count == self->site_count) {
            return true;
        }
    }
    return false;
}

/* Takes knot `index` out of a spline, with the point that goes with it: the two points before that
 * one now stand for three. */
static void take_out(spline *curve, size_t index) {
    mdsi_vec *points = curve->points + index - DEGREE;
    points[0] = mdsi_lerp(points[0], points[1], 1.0 / 3);
    points[1] = mdsi_lerp(points[2], points[1], 1.0 / 3);
    memmove(points + 2, points + 3, (curve->count - index) * sizeof *points);
    memmove(curve->knots + index, curve->knots + index + 1,
            (curve->count + DEGREE - index) * sizeof(double));
    curve->count--;
}

/* Tries knot `index` of the spline so far, which ends a few points later unless it is whole. */
static mds_status try_knot(removal *self, spline *curve, size_t index, bool *removed,
                           mds_error *error) {
    enum { BEHIND = POINTS / 2 + 2 };
    const size_t from = index > BEHIND ? index - BEHIND : 0;
    double knots[POINTS + 1 + ORDER];
    mdsi_vec points[POINTS + 1];
    spline *part = &self->part;
    *part = (spline){knots, points, curve->count - from};
    memcpy(knots, curve->knots + from, (part->count + ORDER) * sizeof *knots);
    memcpy(points, curve->points + from, part->count * sizeof *points);
    take_out(part, index - from);
    for (size_t j = 0; j < part->count; j++) {
        self->movable[j] =
            j >= DEGREE && j + DEGREE < part->count && knots[j + 1] < knots[j + DEGREE];
    }
    *removed = false;
    MDSI_CHECK(take_sites(self) ? refit(self, removed, error) : MDS_OK);
    if (*removed) {
        curve->count--;
        memcpy(curve->knots + from, knots, (part->count + ORDER) * sizeof *knots);
        memcpy(curve->points + from, points, part->count * sizeof *points);
        for (size_t i = 0; i < self->count; i++) {
            self->sites[self->first + i].t = self->parameters[i];
        }
    }
    *part = (spline){0};
    return MDS_OK;
}

/* A knot of full multiplicity is a corner. Three points stay at each end, and with them the
 * derivatives at a seam. */
static bool may_remove(const spline *curve, size_t index) {
    const double *u = curve->knots + index;
    return index >= 2 * (size_t)DEGREE && index + DEGREE <= curve->count && u[0] < u[1] &&
           u[-2] < u[0];
}

/* The spline is copied onto itself, so that a removal moves only the end of the copy. */
static mds_status sweep(removal *self, mds_error *error) {
    enum { AHEAD = POINTS / 2 - 1 };
    spline *curve = &self->curve;
    const size_t count = curve->count;
    size_t read = 0;
    curve->count = 0;
    self->first = 0;
    for (size_t index = ORDER; read < count || index < curve->count; index++) {
        for (; read < count && curve->count < index + AHEAD; read++, curve->count++) {
            curve->points[curve->count] = curve->points[read];
            curve->knots[curve->count + ORDER] = curve->knots[read + ORDER];
        }
        bool removed = false;
        MDSI_CHECK(may_remove(curve, index) ? try_knot(self, curve, index, &removed, error)
                                            : MDS_OK);
    }
    return MDS_OK;
}

static void set_sites(removal *self, const mdsi_data_points *data, const mds_curve *guide) {
    double turn = mdsi_data_turn(data, 0);
    for (size_t i = 0; i < self->site_count; i++) {
        const ptrdiff_t at = (ptrdiff_t)i;
        const double next = mdsi_data_turn(data, at + 1);
        const double length = mdsi_norm(mdsi_data_edge(data, at));
        self->sites[i] = (site){mdsi_data_point(data, at), guide->space.breaks[i],
                                length * mdsi_min(mdsi_max(turn, next), 1) / 3};
        turn = next;
    }
}

/* Adds a cubic piece of this width to the end. Where the join is C1, or C2, to within `slack`, one
 * or two knots and points go again. `last` has the Bézier points of the piece before. */
static void add_piece(spline *curve, const mdsi_vec *last, const mdsi_vec *own,
                      const double *breaks, double slack) {
    size_t continuity = 0;
    mdsi_vec first = own[1];
    if (curve->count > 1) {
        const double ratio = (breaks[1] - breaks[0]) / (breaks[0] - breaks[-1]);
        const mdsi_vec ahead = mdsi_lerp(last[1], last[2], 1 + ratio);
        const mdsi_vec behind = mdsi_lerp(own[2], own[1], 1 + 1 / ratio);
        continuity = mdsi_distance(mdsi_lerp(last[2], own[1], 1 / (1 + ratio)), own[0]) <= slack;
        if (continuity > 0 && mdsi_distance(ahead, behind) <= slack) {
            continuity = 2;
            first = ratio < 1 ? ahead : behind;
        }
    }
    curve->count -= continuity;
    memcpy(curve->points + curve->count, (mdsi_vec[]){first, own[2], own[3]}, DEGREE * sizeof *own);
    curve->count += DEGREE;
    for (size_t i = 0; i < ORDER; i++) {
        curve->knots[curve->count + i] = breaks[1];
    }
}

static void set_spline(spline *curve, const mds_curve *guide, double slack) {
    const double *breaks = guide->space.breaks;
    for (size_t i = 0; i < ORDER; i++) {
        curve->knots[i] = breaks[0];
    }
    curve->points[0] = mdsi_curve_start(guide);
    curve->count = 1;
    mdsi_bezier pieces[2];
    for (size_t i = 0; i < guide->space.piece_count; i++) {
        mdsi_curve_piece(guide, i, &pieces[i % 2]);
        mdsi_bezier_elevate(&pieces[i % 2], DEGREE);
        add_piece(curve, pieces[(i + 1) % 2].points, pieces[i % 2].points, breaks + i, slack);
    }
}

static mds_status remove_knots(removal *self, int dimension, mdsi_curve_list *curves,
                               mds_error *error) {
    spline *curve = &self->curve;
    for (size_t before = SIZE_MAX; (double)curve->count < (1 - LEAST_GAIN) * (double)before;) {
        before = curve->count;
        MDSI_CHECK(sweep(self, error));
    }
    const mdsi_bspline plain = {.degree = DEGREE,
                                .point_count = curve->count,
                                .knot_count = curve->count + ORDER,
                                .knots = curve->knots,
                                .points = curve->points,
                                .dimension = dimension};
    return mdsi_bspline_to_curves(&plain, curves, error);
}

mds_status mdsi_remove_knots(const mdsi_data_points *data, const mds_curve *guide,
                             const mdsi_goal *goal, mds_curve **result, double *bound,
                             mds_error *error) {
    const size_t edges = guide->space.piece_count;
    removal self = {.curve = {mdsi_allocate(DEGREE * edges + 1 + ORDER, sizeof(double)),
                              mdsi_allocate(DEGREE * edges + 1, sizeof(mdsi_vec)), 0},
                    .sites = mdsi_allocate(edges + 1, sizeof(site)),
                    .site_count = edges + 1,
                    .limit = goal->tolerance};
    mdsi_curve_list curves = {0};
    mds_status status =
        self.curve.knots && self.curve.points && self.sites ? MDS_OK : mdsi_no_memory(error);
    if (status == MDS_OK) {
        self.bound = mdsi_min(mdsi_curve_resolution(guide), self.limit);
        set_sites(&self, data, guide);
        set_spline(&self.curve, guide, self.bound);
        status = remove_knots(&self, guide->dimension, &curves, error);
    }
    *result = NULL;
    *bound = self.bound;
    if (status == MDS_OK && curves.count == 1 && curves.items[0]->closed == guide->closed) {
        *result = curves.items[--curves.count];
    }
    mdsi_curve_list_free(&curves);
    mdsi_least_squares_free(&self.equations);
    free(self.curve.knots);
    free(self.curve.points);
    free(self.sites);
    return status;
}
