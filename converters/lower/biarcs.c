/* Pairs of circular arcs that meet each other, and their neighbours, with one tangent. */
#include "converters/lower/march.h"

/* The joint is moved this often from the middle, or from where a span of the same start had it. */
enum { STEPS = 16, COLD_ROUNDS = 8, WARM_ROUNDS = 5 };

/* In tolerances: no joint brings a larger error within one. */
#define HOPELESS 8

/* The cosine of half the widest sweep, about 150 degrees, that one rational piece is given. */
#define MIN_WEIGHT 0.25

/* An arc that leaves its chord at a smaller angle has a centre too far off to write: it is a line.
 */
#define STRAIGHT 2e-6

/* Tangents that differ by less count as one. */
#define SAME_TANGENT 1e-8

/* An arc by its start, with no centre, so that it may be nearly or quite straight. */
typedef struct bow {
    mdsi_vec from, to;
    mdsi_vec tangent;
    mdsi_vec curvature; /* towards the centre, and as long as 1 over the radius */
} bow;

/* An arc arrives with the mirror image, in its chord, of the tangent that it left with. */
static mdsi_vec mirror(mdsi_vec tangent, mdsi_vec from, mdsi_vec to) {
    const mdsi_vec chord = mdsi_sub(to, from);
    const double square = mdsi_dot(chord, chord);
    return mdsi_sub(mdsi_scale(chord, square > 0 ? 2 * mdsi_dot(tangent, chord) / square : 0),
                    tangent);
}

/* The tangent at `at` of the circle through three points, heading away from `far` and `near`. */
static mdsi_vec circle_tangent(mdsi_vec far, mdsi_vec near, mdsi_vec at) {
    const mdsi_vec a = mdsi_sub(at, near), b = mdsi_sub(at, far);
    const double ratio = mdsi_dot(a, a) / mdsi_dot(b, b);
    return mdsi_normalize(mdsi_add_scaled(a, b, isfinite(ratio) ? -ratio : 0));
}

static bool make_arc(mdsi_vec from, mdsi_vec tangent, mdsi_vec to, bow *arc) {
    const mdsi_vec chord = mdsi_sub(to, from);
    const double square = mdsi_dot(chord, chord), along = mdsi_dot(chord, tangent);
    if (!(along > 0 && along * along >= MIN_WEIGHT * MIN_WEIGHT * square)) {
        return false;
    }
    const mdsi_vec across = mdsi_add_scaled(chord, tangent, -along);
    const bool straight = mdsi_dot(across, across) < STRAIGHT * STRAIGHT * square;
    *arc = (bow){from, to, straight ? mdsi_normalize(chord) : tangent,
                 mdsi_scale(across, straight ? 0 : 2 / square)};
    return true;
}

static void make_piece(const bow *arc, mdsi_bezier *piece) {
    if (mdsi_magnitude(arc->curvature) == 0) {
        mdsi_bezier_set(piece, 1, (mdsi_vec[]){arc->from, arc->to}, NULL);
        return;
    }
    const double length = mdsi_distance(arc->from, arc->to);
    const double cosine = mdsi_dot(mdsi_normalize(mdsi_sub(arc->to, arc->from)), arc->tangent);
    const mdsi_vec apex = mdsi_add_scaled(arc->from, arc->tangent, length / (2 * cosine));
    mdsi_bezier_set(piece, 2, (mdsi_vec[]){arc->from, apex, arc->to}, (double[]){1, cosine, 1});
}

/* Writes the distances of points from the whole circle. They come from the power of a point, to
 * first order, which holds as the curvature goes to 0. */
static void measure(const bow *arc, const mdsi_vec *points, int count, bool flat,
                    double *distances) {
    const double curvature = mdsi_norm(arc->curvature);
    if (curvature == 0) {
        for (int i = 0; i < count; i++) {
            distances[i] = mdsi_segment_distance(points[i], arc->from, arc->to);
        }
        return;
    }
    const mdsi_vec from = arc->from, normal = mdsi_scale(arc->curvature, 1 / curvature);
    const double half = curvature / 2;
    for (int i = 0; flat && i < count; i++) {
        const double x = points[i].x - from.x, y = points[i].y - from.y;
        distances[i] = fabs(x * (half * x - normal.x) + y * (half * y - normal.y));
    }
    for (int i = 0; !flat && i < count; i++) {
        const mdsi_vec offset = mdsi_sub(points[i], from);
        const double z = mdsi_dot(offset, mdsi_cross(arc->tangent, normal));
        const double radial = half * (mdsi_dot(offset, offset) - z * z) - mdsi_dot(offset, normal);
        distances[i] = sqrt(radial * radial + z * z);
    }
}

double mdsi_arc_miss(const mdsi_vec points[5]) {
    const mdsi_vec leaving = mdsi_scale(circle_tangent(points[4], points[2], points[0]), -1);
    bow arc;
    double misses[3] = {0, 0, 0};
    if (make_arc(points[0], leaving, points[4], &arc)) {
        measure(&arc, points + 1, 3, false, misses);
    }
    return (misses[0] + misses[2]) / 2;
}

/* What a span's arcs must follow. */
typedef struct target {
    mdsi_vec samples[STEPS + 1];
    mdsi_vec leaving, arriving;
    bool flat;
} target;

typedef struct biarc {
    bow arcs[2];
    double errors[2], error; /* of each arc, and of both */
} biarc;

static void estimate(const target *wanted, biarc *pair) {
    const mdsi_vec *samples = wanted->samples;
    const bow *second = &pair->arcs[1];
    int split = 1;
    while (split < STEPS &&
           !(mdsi_dot(mdsi_sub(samples[split], second->from), second->tangent) > 0 &&
             mdsi_dot(mdsi_sub(samples[split], samples[split - 1]), second->tangent) > 0)) {
        split++;
    }
    double errors[STEPS + 1];
    errors[0] = errors[STEPS] = 0;
    measure(&pair->arcs[0], samples + 1, split - 1, wanted->flat, errors + 1);
    measure(second, samples + split, STEPS - split, wanted->flat, errors + split);
    pair->errors[0] = mdsi_peak(errors, split + 1);
    pair->errors[1] = mdsi_peak(errors + split - 1, STEPS - split + 2);
    pair->error = mdsi_max(pair->errors[0], pair->errors[1]);
}

/* The two arcs' tangent legs have lengths `ratio` * leg and leg, and the far ends of those legs are
 * their sum apart: a quadratic equation for `leg`. */
static void make_biarc(const target *wanted, double ratio, biarc *pair) {
    const mdsi_vec leaving = wanted->leaving, arriving = wanted->arriving;
    const mdsi_vec from = wanted->samples[0], to = wanted->samples[STEPS],
                   chord = mdsi_sub(to, from);
    const double b = mdsi_dot(chord, mdsi_add_scaled(arriving, leaving, ratio));
    const double a = 2 * ratio * mdsi_max(0, 1 - mdsi_dot(leaving, arriving));
    const double c = mdsi_dot(chord, chord);
    const double leg = c / (b + sqrt(b * b + a * c));
    const mdsi_vec joint = mdsi_lerp(mdsi_add_scaled(from, leaving, ratio * leg),
                                     mdsi_add_scaled(to, arriving, -leg), ratio / (1 + ratio));
    pair->error = pair->errors[0] = pair->errors[1] = INFINITY;
    if (leg > 0 && isfinite(leg) && make_arc(from, leaving, joint, &pair->arcs[0]) &&
        make_arc(joint, mirror(leaving, from, joint), to, &pair->arcs[1])) {
        estimate(wanted, pair);
    }
}

static double make_single(const target *wanted, mdsi_vec leaving, mdsi_bezier *piece) {
    bow arc;
    if (!make_arc(wanted->samples[0], leaving, wanted->samples[STEPS], &arc)) {
        return INFINITY;
    }
    double errors[STEPS + 1] = {0};
    measure(&arc, wanted->samples + 1, STEPS - 1, wanted->flat, errors + 1);
    make_piece(&arc, piece);
    return mdsi_peak(errors, STEPS + 1);
}

/* One line or arc can finish a stretch if it meets whichever tangents have to be met. */
static bool finish_with_one(const mdsi_march *march, const mdsi_node *start, const target *wanted,
                            mdsi_march_span *span) {
    const mdsi_vec *samples = wanted->samples;
    const mdsi_vec from = samples[0], to = samples[STEPS];
    const double allowed = 0.95 * march->tolerance;
    const mdsi_vec backwards = mirror(span->end.tangent, from, to);
    mdsi_vec leaving = start->loose ? backwards : start->tangent;
    span->count = 1;
    if (start->loose && span->end.loose) {
        span->error = make_single(wanted, mdsi_normalize(mdsi_sub(to, from)), span->pieces);
        if (span->error <= allowed) {
            return true;
        }
        leaving = mdsi_scale(circle_tangent(to, samples[STEPS / 2], from), -1);
    } else if (!span->end.loose && mdsi_distance(leaving, backwards) > SAME_TANGENT) {
        return false;
    }
    span->error = make_single(wanted, leaving, span->pieces);
    return span->error <= allowed;
}

/* Equal legs are seldom best where the curvature changes fast: this saves one arc in six. The arc
 * with the larger error is shortened, in steps that shrink once they overshoot. */
static double move_joint(const target *wanted, double ratio, double enough, biarc *best) {
    double factor = 1.6;
    for (int left = ratio == 1 ? COLD_ROUNDS : WARM_ROUNDS; left > 0 && best->error > enough;
         left--) {
        const bool shorter = best->errors[0] > best->errors[1];
        const double next = shorter ? ratio / factor : ratio * factor;
        biarc pair;
        make_biarc(wanted, next, &pair);
        const bool better = pair.error < best->error;
        if (!better || shorter != (pair.errors[0] > pair.errors[1])) {
            factor = sqrt(factor);
        }
        if (better) {
            *best = pair;
            ratio = next;
        }
    }
    return ratio;
}

/* Where a tangent is ours to choose, it is not the curve's but that of the circle through the ends
 * and the middle of the arc's share of the curve. The error then swings evenly to both sides, as a
 * cubic Bernoulli polynomial does, and is a third of that of arcs which follow the curve's
 * tangents.
 */
static void propose(mdsi_march *march, const mdsi_node *start, mdsi_march_span *span) {
    target wanted;
    wanted.flat = march->stretch.curve->dimension < 3;
    mdsi_vec *samples = wanted.samples;
    samples[0] = start->point;
    samples[STEPS] = span->end.point;
    mdsi_stretch_sample(&march->stretch, start->position, span->end.position, STEPS, samples);
    const bool is_last = mdsi_march_is_last(march, span);
    if (is_last && finish_with_one(march, start, &wanted, span)) {
        return;
    }
    wanted.leaving =
        start->loose
            ? mdsi_scale(circle_tangent(samples[STEPS / 2], samples[STEPS / 4], samples[0]), -1)
            : start->tangent;
    if (!is_last || span->end.loose) {
        span->end.tangent =
            circle_tangent(samples[STEPS / 2], samples[3 * STEPS / 4], samples[STEPS]);
    }
    wanted.arriving = span->end.tangent;
    biarc pair;
    const double ratio =
        march->joint_start == start->position && march->joint_ratio > 0 ? march->joint_ratio : 1;
    make_biarc(&wanted, ratio, &pair);
    march->joint_ratio = 0;
    if (pair.error < HOPELESS * march->tolerance) {
        march->joint_start = start->position;
        march->joint_ratio =
            move_joint(&wanted, ratio, is_last ? 0.9 * march->tolerance : 0, &pair);
    }
    span->count = 2;
    span->error = pair.error;
    for (int i = 0; i < 2 && pair.error <= march->tolerance; i++) {
        make_piece(&pair.arcs[i], &span->pieces[i]);
    }
}

const mdsi_family mdsi_biarcs = {.propose = propose, .order = 3};
