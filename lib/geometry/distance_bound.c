#include "lib/geometry/distance_bound.h"

#include <float.h>

enum { MAX_DEPTH = 30, MAX_PARTS = 20000, SCAN_STEPS = 24 };

/* A bound this close to a distance that is really reached is not tightened. */
#define TIGHT 1.03

/* A distance this close to the limit would take too many parts to prove. */
#define HOPELESS 0.9995

typedef struct proof {
    double limit, enough;
    double reached; /* the largest distance between two matched points so far */
    int parts_left;
} proof;

/* Writes C(degree, i) weights[i] ratio^i, scaled so that products of two cannot overflow. */
static inline void scaled_weights(const mdsi_bezier *piece, int degree, double ratio,
                                  double *weights) {
    double factor = piece->rational ? 1 / piece->weights[0] : 1;
#pragma GCC unroll 4
    for (int i = 0; i <= degree; i++) {
        weights[i] = factor * piece->weights[i];
        factor *= ratio * ((double)(degree - i) / (i + 1));
    }
}

/* The largest control point of a(t) - b(s(t)), where s is the Möbius map of [0, 1] that takes 1/2
 * to `middle`. That map only changes weights, and it makes what is left of the mismatch in speed
 * shrink with the cube of a part's size. */
__attribute__((always_inline)) static inline double
hull_of_degrees(const mdsi_bezier *a, int m, const mdsi_bezier *b, int n, double middle) {
    double a_weights[MDSI_MAX_ORDER];
    double b_weights[MDSI_MAX_ORDER];
    scaled_weights(a, m, 1, a_weights);
    scaled_weights(b, n, middle / (1 - middle), b_weights);
    double largest = 0, all = 0;
#pragma GCC unroll 7
    for (int k = 0; k <= m + n; k++) {
        mdsi_vec sum = {0, 0, 0};
        double total = 0;
        const int last = k < m ? k : m;
#pragma GCC unroll 4
        for (int i = k > n ? k - n : 0; i <= last; i++) {
            const double weight = a_weights[i] * b_weights[k - i];
            sum = mdsi_add_scaled(sum, mdsi_sub(a->points[i], b->points[k - i]), weight);
            total += weight;
        }
        sum = mdsi_scale(sum, 1 / total);
        const double square = mdsi_dot(sum, sum);
        all += square + total;
        largest = mdsi_max(largest, square);
    }
    return isfinite(all) ? sqrt(largest) : (double)INFINITY;
}

/* The usual degrees get loops of their own, which the compiler unrolls. */
static double difference_hull(const mdsi_bezier *a, const mdsi_bezier *b, double middle) {
    if (a->degree == 3 && b->degree == 3) {
        return hull_of_degrees(a, 3, b, 3, middle);
    }
    if (a->degree == 3 && b->degree == 2) {
        return hull_of_degrees(a, 3, b, 2, middle);
    }
    if (a->degree == 2 && b->degree == 3) {
        return hull_of_degrees(a, 2, b, 3, middle);
    }
    if (a->degree == 2 && b->degree == 2) {
        return hull_of_degrees(a, 2, b, 2, middle);
    }
    return hull_of_degrees(a, a->degree, b, b->degree, middle);
}

/* A bound that needs no matching, given that the ends are within `ends` of each other. A piece
 * whose hull is near a segment passes every point of that segment too. */
static double plain_hull(const mdsi_bezier *a, const mdsi_bezier *b, double ends) {
    if (a->degree == 1 || b->degree == 1) {
        const mdsi_bezier *line = a->degree == 1 ? a : b;
        const mdsi_bezier *other = a->degree == 1 ? b : a;
        for (int i = 1; i < other->degree; i++) {
            ends = mdsi_max(
                ends, mdsi_segment_distance(other->points[i], line->points[0], line->points[1]));
        }
        return ends;
    }
    if (a->degree != b->degree || a->rational || b->rational) {
        return INFINITY;
    }
    for (int i = 1; i < a->degree; i++) {
        ends = mdsi_max(ends, mdsi_distance(a->points[i], b->points[i]));
    }
    return ends;
}

static bool settled(const proof *state, double bound) {
    return bound <= state->limit && (bound <= state->enough || bound <= TIGHT * state->reached);
}

/* Where on [low, high] the piece passes `target`. Descent can stall at a loop or a cusp: then the
 * first dip that comes within the limit is taken. */
static double match(const mdsi_bezier *piece, mdsi_vec target, double guess, double low,
                    double high, double limit, double *distance) {
    const double best = mdsi_nearest_parameter(piece, target, guess, low, high, distance);
    if (*distance <= limit || piece->degree == 1) {
        return best;
    }
    const double step = (high - low) / SCAN_STEPS;
    double before = INFINITY;
    double here = mdsi_distance(mdsi_bezier_point(piece, low), target);
    for (int i = 0; i <= SCAN_STEPS; i++) {
        const double u = mdsi_min(high, low + i * step);
        const mdsi_vec next = mdsi_bezier_point(piece, mdsi_min(high, u + step));
        const double after = mdsi_distance(next, target);
        if (here <= before && here <= after) {
            double found_distance = 0;
            const double found =
                mdsi_nearest_parameter(piece, target, u, low, high, &found_distance);
            if (found_distance <= limit) {
                *distance = found_distance;
                return found;
            }
        }
        before = here;
        here = after;
    }
    return best;
}

/* The result may be above the limit. */
static double prove(proof *state, const mdsi_bezier *a, const mdsi_bezier *b, int depth) {
    const double ends = mdsi_max(mdsi_distance(a->points[0], b->points[0]),
                                 mdsi_distance(a->points[a->degree], b->points[b->degree]));
    state->reached = mdsi_max(state->reached, ends);
    double bound = plain_hull(a, b, ends);
    if (settled(state, bound) || !(ends <= state->limit)) {
        return bound;
    }
    if (a->degree == 1) {
        const mdsi_bezier *line = a;
        a = b;
        b = line;
    }
    mdsi_bezier halves[4];
    mdsi_bezier_split(a, 0.5, &halves[0], &halves[1]);
    double distance = 0;
    const double middle = match(b, halves[1].points[0], 0.5, 0, 1, state->limit, &distance);
    if (!(distance <= state->limit)) {
        return bound;
    }
    state->reached = mdsi_max(state->reached, distance);
    if (b->degree > 1) {
        bound = mdsi_min(bound, difference_hull(a, b, mdsi_max(0.1, mdsi_min(0.9, middle))));
    }
    if (settled(state, bound) || distance > HOPELESS * state->limit || depth == MAX_DEPTH ||
        --state->parts_left < 0) {
        return bound;
    }
    mdsi_bezier_split(b, middle, &halves[2], &halves[3]);
    const double first = prove(state, &halves[0], &halves[2], depth + 1);
    if (!(first <= state->limit)) {
        return bound;
    }
    return mdsi_min(bound, mdsi_max(first, prove(state, &halves[1], &halves[3], depth + 1)));
}

static double prove_pair(proof *state, const mdsi_bezier *a, const mdsi_bezier *b) {
    state->parts_left = MAX_PARTS;
    double bound = prove(state, a, b, 0);
    if (bound > 0) {
        /* Splitting rounds at the size of the coordinates. */
        double magnitude = 0;
        for (int i = 0; i <= a->degree; i++) {
            magnitude = mdsi_max(magnitude, mdsi_magnitude(a->points[i]));
        }
        bound += 2 * (a->degree + b->degree) * DBL_EPSILON * magnitude;
    }
    return bound <= state->limit ? bound : INFINITY;
}

double mdsi_bound_pieces(const mdsi_bezier *a, const mdsi_bezier *b, double limit, double enough) {
    proof state = {.limit = limit, .enough = enough};
    return prove_pair(&state, a, b);
}

/* A place in a run. What is left of its piece is [low, high]. */
typedef struct cursor {
    const mdsi_run *run;
    size_t index;
    const mdsi_bezier *piece;
    double low, high;
    double length; /* of the whole piece, roughly */
    mdsi_vec end;  /* at `high` */
    mdsi_bezier copy;
} cursor;

static bool on_last_piece(const cursor *at) {
    return at->index + 1 == at->run->count;
}

static void enter(cursor *at, size_t index) {
    const mdsi_run *run = at->run;
    at->index = index;
    if (run->pieces) {
        at->piece = &run->pieces[run->first + index];
    } else if (run->fetch) {
        run->fetch(run->context, run->first + index, &at->copy);
        at->piece = &at->copy;
    } else {
        mdsi_curve_piece(run->curve, (run->first + index) % run->curve->space.piece_count,
                         &at->copy);
        at->piece = &at->copy;
    }
    const mdsi_vec *points = at->piece->points;
    const int degree = at->piece->degree;
    at->low = index == 0 ? run->from : 0;
    at->high = on_last_piece(at) ? run->to : 1;
    at->end = at->high == 1 ? points[degree] : mdsi_bezier_point(at->piece, at->high);
    at->length = (mdsi_distance(points[0], points[degree]) + mdsi_bezier_reach(at->piece)) / 2;
}

static double length_left(const cursor *at) {
    return at->length * (at->high - at->low);
}

/* Gives the part of the piece up to `to`, and moves past it. */
static const mdsi_bezier *take(cursor *at, double to, mdsi_bezier *part) {
    const double from = at->low;
    at->low = to;
    if (from == 0 && to == 1) {
        return at->piece;
    }
    if (from < to) {
        mdsi_bezier_part(at->piece, from, to, part);
    } else {
        const mdsi_vec point = mdsi_bezier_point(at->piece, to);
        mdsi_bezier_set(part, 1, (mdsi_vec[]){point, point}, NULL);
    }
    return part;
}

/* Where `longer` passes the end of `shorter`. */
static double match_end(const cursor *shorter, const cursor *longer, double limit,
                        double *distance) {
    const double guess = longer->low + length_left(shorter) / longer->length;
    return match(longer->piece, shorter->end, guess < longer->high ? guess : longer->high,
                 longer->low, longer->high, limit, distance);
}

/* Chooses the cursor whose piece ends first, and where to cut the piece of the other. */
static int next_break(const cursor sides[2], double limit, double *cut) {
    const bool forced = on_last_piece(&sides[0]) || on_last_piece(&sides[1]);
    const int side =
        forced ? on_last_piece(&sides[0]) : length_left(&sides[1]) < length_left(&sides[0]);
    double distance = 0;
    *cut = match_end(&sides[side], &sides[!side], limit, &distance);
    if (forced || (distance <= limit && *cut < sides[!side].high) || distance == 0) {
        return side;
    }
    double other_distance = 0;
    const double other_cut = match_end(&sides[!side], &sides[side], limit, &other_distance);
    if (other_distance < distance) {
        *cut = other_cut;
        return !side;
    }
    return side;
}

double mdsi_bound_runs(const mdsi_run *a, const mdsi_run *b, double limit, double enough) {
    proof state = {.limit = limit, .enough = enough};
    cursor sides[2];
    sides[0].run = a;
    sides[1].run = b;
    enter(&sides[0], 0);
    enter(&sides[1], 0);
    double bound = 0;
    for (;;) {
        const bool last = on_last_piece(&sides[0]) && on_last_piece(&sides[1]);
        double cut = sides[1].high;
        const int side = last ? 0 : next_break(sides, limit, &cut);
        mdsi_bezier parts[2];
        bound = mdsi_max(bound, prove_pair(&state, take(&sides[side], sides[side].high, &parts[0]),
                                           take(&sides[!side], cut, &parts[1])));
        if (last || bound > limit) {
            return bound;
        }
        state.enough = mdsi_max(state.enough, bound);
        enter(&sides[side], sides[side].index + 1);
    }
}
