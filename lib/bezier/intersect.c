/* Pieces are halved until the hulls of their parts are apart, or both parts are straight. Straight
 * parts that are near and adjacent are gathered into one meeting. Overlaps, on which halving would
 * not end soon, are taken out first. */
#include "lib/bezier/intersect.h"

#include "lib/geometry/distance_bound.h"
#include <string.h>

/* Of the reach: the bow of a part that counts as straight, and how far apart parts may be and still
 * connect two meetings. The margin keeps the edge of one meeting from breaking up into several. */
#define STRAIGHT 0.125
#define CONNECTED 2.0

/* In reaches. Beside a cusp the two branches are within reach for about this long. */
#define SMALLEST_LOOP 1e4

enum { MAX_DEPTH = 100, MAX_STEPS = 60, FOLD_SAMPLES = 16 };

typedef struct part {
    const mdsi_bezier *piece;
    double from, to;
    mdsi_vec start, chord;
    double inverse_square; /* of the chord's length; or 0 */
    double bow;            /* as mdsi_bezier_bow */
} part;

typedef struct cluster {
    double low[2], high[2];
    mdsi_meeting meeting;
    int rank; /* of `meeting`: the best point found, an end of a piece, a join, an overlap */
} cluster;

enum { INTERIOR, END, JOIN, OVERLAP };

typedef struct search {
    double reach, straight;
    unsigned flags;
    bool done;
    size_t count;
    cluster clusters[MDSI_MAX_MEETINGS];
} search;

static mdsi_vec first_of(const mdsi_bezier *piece) {
    return piece->points[0];
}

static mdsi_vec last_of(const mdsi_bezier *piece) {
    return piece->points[piece->degree];
}

static double clamp(double fraction) {
    return mdsi_min(mdsi_max(fraction, 0), 1);
}

/* How far along the chord its nearest point to `point` is. */
static inline double along_chord(const part *own, mdsi_vec point) {
    return clamp(mdsi_dot(mdsi_sub(point, own->start), own->chord) * own->inverse_square);
}

static inline mdsi_vec from_chord(const part *own, double fraction, mdsi_vec point) {
    return mdsi_add_scaled(mdsi_sub(point, own->start), own->chord, -fraction);
}

static inline part part_of(const mdsi_bezier *piece, double from, double to) {
    part own = {piece, from, to, first_of(piece), mdsi_sub(last_of(piece), first_of(piece)), 0, 0};
    const double square = mdsi_dot(own.chord, own.chord);
    own.inverse_square = square > DBL_MIN ? 1 / square : 0;
    double farthest = 0;
    for (int i = 1; i < piece->degree; i++) {
        const mdsi_vec offset =
            from_chord(&own, along_chord(&own, piece->points[i]), piece->points[i]);
        farthest = mdsi_max(farthest, mdsi_dot(offset, offset));
    }
    own.bow = sqrt(farthest);
    return own;
}

static inline mdsi_vec middle_of(mdsi_vec a, mdsi_vec b) {
    return mdsi_scale(mdsi_add(a, b), 0.5);
}

/* Most of the time goes to halving cubics. */
static void halve_cubic(const mdsi_vec *p, mdsi_bezier halves[2]) {
    const mdsi_vec a = middle_of(p[0], p[1]);
    const mdsi_vec b = middle_of(p[1], p[2]);
    const mdsi_vec c = middle_of(p[2], p[3]);
    const mdsi_vec left = middle_of(a, b);
    const mdsi_vec right = middle_of(b, c);
    const mdsi_vec points[7] = {p[0], a, left, middle_of(left, right), right, c, p[3]};
    for (size_t side = 0; side < 2; side++) {
        halves[side].degree = 3;
        halves[side].rational = false;
        memcpy(halves[side].points, points + 3 * side, 4 * sizeof *points);
        memcpy(halves[side].weights, (const double[]){1, 1, 1, 1}, 4 * sizeof(double));
    }
}

static void halve(const part *whole, mdsi_bezier storage[2], part halves[2]) {
    const double middle = (whole->from + whole->to) / 2;
    if (whole->piece->degree == 3 && !whole->piece->rational) {
        halve_cubic(whole->piece->points, storage);
    } else {
        mdsi_bezier_split(whole->piece, 0.5, &storage[0], &storage[1]);
    }
    halves[0] = part_of(&storage[0], whole->from, middle);
    halves[1] = part_of(&storage[1], middle, whole->to);
}

/* The parameter at which a straight part is so far along its chord: false position, with every
 * other step a halving. */
static double parameter_at(const part *straight, double fraction) {
    const mdsi_bezier *piece = straight->piece;
    double u = fraction;
    double low[2] = {0, 0};
    double high[2] = {1, 1};
    const double length = mdsi_distance(first_of(piece), last_of(piece));
    const double noise = 2 * DBL_EPSILON * (mdsi_magnitude(first_of(piece)) + length);
    for (int i = 0; i < 2 * MAX_STEPS && (piece->degree > 1 || piece->rational); i++) {
        const double reached = along_chord(straight, mdsi_bezier_point(piece, u));
        if (fabs(reached - fraction) * length <= noise) {
            break;
        }
        double *side = reached < fraction ? low : high;
        side[0] = u;
        side[1] = reached;
        u = low[0] + (high[0] - low[0]) * (i % 2 ? 0.5 : (fraction - low[1]) / (high[1] - low[1]));
    }
    return u >= 1 ? straight->to : straight->from + u * (straight->to - straight->from);
}

typedef struct location {
    mdsi_vec point;
    double straight;
    double distance, u;
} location;

static void locate_in(location *best, const part *within, int depth) {
    const double fraction = along_chord(within, best->point);
    const double distance = mdsi_norm(from_chord(within, fraction, best->point));
    if (!(distance - within->bow < best->distance)) {
        return;
    }
    if (within->bow > best->straight && depth < MAX_STEPS) {
        mdsi_bezier storage[2];
        part halves[2];
        halve(within, storage, halves);
        locate_in(best, &halves[fraction > 0.5], depth + 1);
        locate_in(best, &halves[fraction <= 0.5], depth + 1);
    } else if (distance < best->distance) {
        best->distance = distance;
        best->u = parameter_at(within, fraction);
    }
}

double mdsi_bezier_locate(const mdsi_bezier *piece, mdsi_vec point, double reach, double *u) {
    if (mdsi_equal(point, first_of(piece)) || mdsi_equal(point, last_of(piece))) {
        *u = !mdsi_equal(point, first_of(piece));
        return 0;
    }
    const double noise = 8 * DBL_EPSILON * mdsi_magnitude(point);
    location best = {point, mdsi_max(STRAIGHT * reach, noise), reach, -1};
    const part whole = part_of(piece, 0, 1);
    locate_in(&best, &whole, 0);
    *u = best.u;
    return best.u < 0 ? INFINITY : best.distance;
}

/* The ends of either piece that lie on the other. */
static int find_ends(const mdsi_bezier *const pieces[2], double reach, mdsi_meeting ends[4]) {
    int count = 0;
    for (int side = 0; side < 2; side++) {
        const mdsi_box box = mdsi_box_widen(mdsi_bezier_hull(pieces[!side]), reach);
        for (int end = 0; end < 2; end++) {
            const mdsi_vec point = end ? last_of(pieces[side]) : first_of(pieces[side]);
            if (!mdsi_boxes_meet(&box, &(mdsi_box){point, point})) {
                continue;
            }
            mdsi_meeting at = {0};
            at.gap = mdsi_bezier_locate(pieces[!side], point, reach, &at.from[!side]);
            at.from[side] = at.to[side] = end;
            at.to[!side] = at.from[!side];
            ends[count] = at;
            count += at.gap <= reach;
        }
    }
    return count;
}

static bool lies_along(const mdsi_bezier *piece, mdsi_vec way, double reach) {
    bool straight = mdsi_magnitude(way) > 0;
    for (int i = 1; straight && i <= piece->degree; i++) {
        straight = mdsi_norm(mdsi_cross(way, mdsi_sub(piece->points[i], first_of(piece)))) <= reach;
    }
    return straight;
}

/* Whether a piece lies along a line, and runs past the ends of its chord. */
static bool is_fold(const mdsi_bezier *piece, double reach) {
    return lies_along(piece, mdsi_normalize(mdsi_sub(last_of(piece), first_of(piece))), reach) &&
           mdsi_bezier_bow(piece) > reach;
}

static double distance_between(const mdsi_bezier *a, const mdsi_bezier *b, double reach) {
    bool alike = a->degree == b->degree;
    double farthest = 0;
    for (int i = 0; alike && i <= a->degree; i++) {
        alike = a->weights[i] == b->weights[i];
        farthest = mdsi_max(farthest, mdsi_distance(a->points[i], b->points[i]));
    }
    if (alike && (farthest <= reach / 16 || a->degree == 1)) {
        return farthest;
    }
    const double as_lines =
        mdsi_max(mdsi_distance(first_of(a), first_of(b)), mdsi_distance(last_of(a), last_of(b))) +
        mdsi_bezier_bow(a) + mdsi_bezier_bow(b);
    if (as_lines <= reach) {
        return as_lines;
    }
    /* A proof is slow to fail. It does on a fold, and else one point mostly tells. */
    double u = 0;
    return !is_fold(a, reach) && !is_fold(b, reach) &&
                   mdsi_bezier_locate(b, mdsi_bezier_point(a, 0.5), reach, &u) <= reach
               ? mdsi_bound_pieces(a, b, reach, reach / 1024)
               : INFINITY;
}

static bool longest_overlap(const mdsi_bezier *const pieces[2], const mdsi_meeting *ends, int count,
                            double reach, double shortest, mdsi_meeting *overlap) {
    double longest = 0;
    for (int i = 0; i < count * count; i++) {
        const double *from = ends[i / count].from;
        const double *to = ends[i % count].from;
        if (!(to[0] - from[0] > longest) || from[1] == to[1]) {
            continue;
        }
        mdsi_bezier a;
        mdsi_bezier b;
        mdsi_bezier_part(pieces[0], from[0], to[0], &a);
        if (!(mdsi_bezier_reach(&a) > shortest)) {
            continue;
        }
        mdsi_bezier_part(pieces[1], mdsi_min(from[1], to[1]), mdsi_max(from[1], to[1]), &b);
        if (to[1] < from[1]) {
            mdsi_bezier_reverse(&b);
        }
        const double gap = distance_between(&a, &b, reach);
        if (gap <= reach) {
            longest = to[0] - from[0];
            *overlap = (mdsi_meeting){{from[0], from[1]}, {to[0], to[1]}, gap, true};
        }
    }
    return longest > 0;
}

static double above_noise(double reach, const part *own) {
    const double largest =
        mdsi_max(mdsi_magnitude(own->start), mdsi_magnitude(last_of(own->piece))) + own->bow;
    return mdsi_max(reach, 32 * DBL_EPSILON * largest);
}

bool mdsi_bezier_overlap(const mdsi_bezier *a, const mdsi_bezier *b, double reach, double shortest,
                         mdsi_meeting *overlap) {
    const mdsi_bezier *const pieces[2] = {a, b};
    mdsi_meeting ends[4];
    const int count = find_ends(pieces, reach, ends);
    return longest_overlap(pieces, ends, count, reach, shortest, overlap);
}

/* The two joins of a loop of two pieces stay apart, since a box round both would hold everything.
 */
static bool are_adjacent(const cluster *a, const cluster *b) {
    return (a->rank != JOIN || b->rank != JOIN) && a->low[0] <= b->high[0] &&
           b->low[0] <= a->high[0] && a->low[1] <= b->high[1] && b->low[1] <= a->high[1];
}

static void gather(search *job, cluster next) {
    for (size_t i = job->count; i-- > 0;) {
        const cluster *other = &job->clusters[i];
        if (!are_adjacent(other, &next) && job->count < MDSI_MAX_MEETINGS) {
            continue;
        }
        for (int side = 0; side < 2; side++) {
            next.low[side] = mdsi_min(next.low[side], other->low[side]);
            next.high[side] = mdsi_max(next.high[side], other->high[side]);
        }
        if (other->rank != next.rank ? other->rank > next.rank
                                     : other->meeting.gap <= next.meeting.gap) {
            next.meeting = other->meeting;
            next.rank = other->rank;
        }
        job->clusters[i] = job->clusters[--job->count];
    }
    job->clusters[job->count++] = next;
    job->done = job->flags == MDSI_MEET_ANY && next.meeting.gap <= job->reach;
}

static void gather_meeting(search *job, const mdsi_meeting *at, int rank) {
    gather(job, (cluster){{at->from[0], mdsi_min(at->from[1], at->to[1])},
                          {at->to[0], mdsi_max(at->from[1], at->to[1])},
                          *at,
                          rank});
}

static void gather_parts(search *job, const part *a, const part *b, const double at[2], double gap,
                         int rank) {
    const mdsi_meeting meeting = {{at[0], at[1]}, {at[0], at[1]}, gap, false};
    gather(job, (cluster){{a->from, b->from}, {a->to, b->to}, meeting, rank});
}

/* The shortest way from the chord of `a` to that of `b`, and how far along each it lies. The
 * distance is convex, so it is found from where the two lines pass each other. */
static mdsi_vec between_chords(const part *a, const part *b, double fractions[2]) {
    const mdsi_vec normal = mdsi_cross(a->chord, b->chord);
    const double size = mdsi_magnitude(normal);
    double passing = 0;
    if (size > DBL_MIN) {
        const mdsi_vec axis = mdsi_scale(normal, 1 / size);
        const mdsi_vec offset = mdsi_sub(b->start, a->start);
        passing = clamp(mdsi_dot(mdsi_cross(offset, b->chord), axis) / mdsi_dot(normal, axis));
    }
    fractions[1] = along_chord(b, mdsi_add_scaled(a->start, a->chord, passing));
    const mdsi_vec nearest = mdsi_add_scaled(b->start, b->chord, fractions[1]);
    fractions[0] = along_chord(a, nearest);
    return from_chord(a, fractions[0], nearest);
}

/* The farthest that the control points go in a direction. */
static double support(const mdsi_bezier *piece, mdsi_vec origin, mdsi_vec direction) {
    double most = -INFINITY;
    for (int i = 0; i <= piece->degree; i++) {
        most = mdsi_max(most, mdsi_dot(mdsi_sub(piece->points[i], origin), direction));
    }
    return most;
}

/* Whether a plane through the join has `before` on one side and `after` on the other. */
static bool part_at_join(const mdsi_bezier *before, const mdsi_bezier *after) {
    const mdsi_vec join = last_of(before);
    const mdsi_vec back = mdsi_sub(first_of(before), join);
    const mdsi_vec on = mdsi_sub(last_of(after), first_of(after));
    const mdsi_vec ahead =
        mdsi_add_scaled(on, back, -sqrt(mdsi_dot(on, on) / mdsi_dot(back, back)));
    return mdsi_dot(ahead, on) > 1e-12 * mdsi_dot(on, on) && support(before, join, ahead) <= 0 &&
           support(after, first_of(after), mdsi_scale(ahead, -1)) <= 0;
}

/* Whether `b` goes from one side to the other of the strip that holds `a`, in a level plane. */
static bool straddles(const part *a, const part *b) {
    const mdsi_vec start = first_of(a->piece);
    const mdsi_vec chord = mdsi_normalize(mdsi_sub(last_of(a->piece), start));
    const double from = mdsi_cross(chord, mdsi_sub(first_of(b->piece), start)).z;
    const double to = mdsi_cross(chord, mdsi_sub(last_of(b->piece), start)).z;
    bool level = true;
    for (int i = 0; i <= b->piece->degree; i++) {
        level = level && b->piece->points[i].z == start.z;
    }
    return level && mdsi_min(from, to) < -a->bow && mdsi_max(from, to) > a->bow;
}

static bool are_apart(const part *a, const part *b, mdsi_vec way, double distance, double reach) {
    if (!(distance - a->bow - b->bow <= reach)) {
        return true;
    }
    const mdsi_vec origin = first_of(a->piece);
    return distance > reach &&
           support(a->piece, origin, way) + support(b->piece, origin, mdsi_scale(way, -1)) <
               -reach * distance;
}

static void meet_parts(search *job, const part *a, const part *b, int depth) {
    const bool leads = job->flags & MDSI_MEET_LEADS && a->to == 1 && b->from == 0;
    const bool follows = job->flags & MDSI_MEET_FOLLOWS && a->from == 0 && b->to == 1;
    const bool straight = mdsi_max(a->bow, b->bow) <= job->straight || depth == MAX_DEPTH;
    double at[2] = {0, 0};
    if ((leads || follows) &&
        (straight || (leads != follows && (leads ? part_at_join(a->piece, b->piece)
                                                 : part_at_join(b->piece, a->piece))))) {
        gather_parts(job, a, b, at, 0, JOIN);
        return;
    }
    const mdsi_vec way = between_chords(a, b, at);
    const double distance = mdsi_norm(way);
    const bool any = job->flags == MDSI_MEET_ANY;
    if (are_apart(a, b, way, distance, any ? job->reach : CONNECTED * job->reach)) {
        return;
    }
    if (straight || (any && distance <= job->reach && straddles(a, b) && straddles(b, a))) {
        at[0] = straight && !any ? parameter_at(a, at[0]) : a->from + at[0] * (a->to - a->from);
        at[1] = straight && !any ? parameter_at(b, at[1]) : b->from + at[1] * (b->to - b->from);
        gather_parts(job, a, b, at, distance, INTERIOR);
        return;
    }
    const bool first = a->bow >= b->bow;
    mdsi_bezier storage[2];
    part halves[2];
    halve(first ? a : b, storage, halves);
    for (int i = 0; i < 2 && !job->done; i++) {
        meet_parts(job, first ? &halves[i] : a, first ? b : &halves[i], depth + 1);
    }
}

/* Every pair of the parts before, in and after an overlap, but for the overlap itself. */
static void meet_around(search *job, const mdsi_bezier *const pieces[2],
                        const mdsi_meeting *overlap) {
    const double cuts[2][4] = {{0, overlap->from[0], overlap->to[0], 1},
                               {0, mdsi_min(overlap->from[1], overlap->to[1]),
                                mdsi_max(overlap->from[1], overlap->to[1]), 1}};
    for (int i = 0; i < 9 && !job->done; i++) {
        const double *s = &cuts[0][i / 3];
        const double *t = &cuts[1][i % 3];
        if (i != 4 && s[0] < s[1] && t[0] < t[1]) {
            mdsi_bezier storage[2];
            mdsi_bezier_part(pieces[0], s[0], s[1], &storage[0]);
            mdsi_bezier_part(pieces[1], t[0], t[1], &storage[1]);
            const part parts[2] = {part_of(&storage[0], s[0], s[1]),
                                   part_of(&storage[1], t[0], t[1])};
            meet_parts(job, &parts[0], &parts[1], 0);
        }
    }
}

/* Shapes that touch mostly do so at their vertices. */
static bool meet_at_vertex(search *job, const part wholes[2]) {
    for (int i = 0; i < 4 && !job->done; i++) {
        if (mdsi_equal(i / 2 ? last_of(wholes[0].piece) : wholes[0].start,
                       i % 2 ? last_of(wholes[1].piece) : wholes[1].start)) {
            gather_parts(job, &wholes[0], &wholes[1], (double[]){i >= 2, i % 2}, 0, END);
        }
    }
    return job->done;
}

static void meet_pieces(search *job, const part wholes[2]) {
    const mdsi_bezier *const pieces[2] = {wholes[0].piece, wholes[1].piece};
    mdsi_meeting ends[4];
    const int count = find_ends(pieces, job->reach, ends);
    for (int i = 0; i < count; i++) {
        gather_meeting(job, &ends[i], END);
    }
    mdsi_meeting overlap = {0};
    if (longest_overlap(pieces, ends, count, job->reach, 4 * job->reach, &overlap)) {
        gather_meeting(job, &overlap, OVERLAP);
        meet_around(job, pieces, &overlap);
        return;
    }
    meet_parts(job, &wholes[0], &wholes[1], 0);
}

void mdsi_bezier_meet(const mdsi_bezier *a, const mdsi_bezier *b, double reach, unsigned flags,
                      mdsi_meetings *found) {
    found->count = 0;
    const unsigned joins = flags & (MDSI_MEET_LEADS | MDSI_MEET_FOLLOWS);
    if ((joins == MDSI_MEET_LEADS && part_at_join(a, b)) ||
        (joins == MDSI_MEET_FOLLOWS && part_at_join(b, a))) {
        return;
    }
    const part wholes[2] = {part_of(a, 0, 1), part_of(b, 0, 1)};
    search job;
    job.reach = above_noise(above_noise(reach, &wholes[0]), &wholes[1]);
    job.straight = STRAIGHT * job.reach;
    job.flags = joins ? joins : flags;
    job.done = false;
    job.count = 0;
    if (job.flags != MDSI_MEET_ANY) {
        meet_pieces(&job, wholes);
    } else if (!meet_at_vertex(&job, wholes)) {
        meet_parts(&job, &wholes[0], &wholes[1], 0);
    }
    for (size_t i = 0; i < job.count; i++) {
        if (job.clusters[i].rank != JOIN && job.clusters[i].meeting.gap <= job.reach) {
            found->items[found->count++] = job.clusters[i].meeting;
        }
    }
}

static bool advances_along(const mdsi_bezier *piece, mdsi_vec way) {
    bool ahead = mdsi_dot(mdsi_sub(last_of(piece), first_of(piece)), way) > 0;
    for (int i = 0; ahead && i < piece->degree; i++) {
        ahead = mdsi_dot(mdsi_sub(piece->points[i + 1], piece->points[i]), way) >= 0;
    }
    return ahead;
}

/* A piece whose control polygon never turns back in some direction cannot return to a point. */
static bool advances(const mdsi_bezier *piece) {
    return advances_along(piece, mdsi_sub(last_of(piece), first_of(piece))) ||
           advances_along(
               piece, mdsi_add(mdsi_bezier_start_tangent(piece), mdsi_bezier_end_tangent(piece)));
}

typedef struct self_search {
    const mdsi_bezier *piece;
    double reach;
    bool any;
    mdsi_meetings halves;
    mdsi_meetings *found;
} self_search;

static void add_loop(self_search *job, const part halves[2], mdsi_meeting at) {
    for (int side = 0; side < 2; side++) {
        const double width = halves[side].to - halves[side].from;
        at.from[side] = halves[side].from + width * at.from[side];
        at.to[side] = halves[side].from + width * at.to[side];
    }
    if (!(at.from[0] < at.from[1]) || job->found->count == MDSI_MAX_MEETINGS) {
        return;
    }
    mdsi_bezier loop;
    mdsi_bezier_part(job->piece, at.from[0], at.from[1], &loop);
    if (mdsi_bezier_reach(&loop) > SMALLEST_LOOP * job->reach) {
        job->found->items[job->found->count++] = at;
    }
}

/* The halves of a straight piece meet all the way to their join, so its turning point is looked for
 * on samples. A turn that falls between them is found in a half. */
static bool add_fold(self_search *job, const part *whole) {
    const mdsi_bezier *piece = whole->piece;
    mdsi_vec way = {0, 0, 0};
    for (int i = 1; i <= piece->degree; i++) {
        const mdsi_vec offset = mdsi_sub(piece->points[i], whole->start);
        way = mdsi_dot(offset, offset) > mdsi_dot(way, way) ? offset : way;
    }
    if (!lies_along(piece, mdsi_normalize(way), job->reach)) {
        return false;
    }
    mdsi_vec point = whole->start;
    mdsi_vec step = {0, 0, 0};
    for (int i = 1; i <= FOLD_SAMPLES && job->found->count < MDSI_MAX_MEETINGS; i++) {
        const mdsi_vec next = mdsi_sub(mdsi_bezier_point(piece, (double)i / FOLD_SAMPLES), point);
        if (mdsi_dot(step, next) < -SMALLEST_LOOP * job->reach * job->reach) {
            const double u = whole->from + (whole->to - whole->from) * (i - 1) / FOLD_SAMPLES;
            job->found->items[job->found->count++] = (mdsi_meeting){{u, u}, {u, u}, 0, false};
            return true;
        }
        point = mdsi_add(point, next);
        step = next;
    }
    return false;
}

static void meet_halves(self_search *job, const part *whole, int depth) {
    if ((job->any && job->found->count > 0) || advances(whole->piece) || depth == MAX_STEPS ||
        !(mdsi_bezier_reach(whole->piece) > SMALLEST_LOOP * job->reach) || add_fold(job, whole)) {
        return;
    }
    mdsi_bezier storage[2];
    part halves[2];
    halve(whole, storage, halves);
    const bool closed = depth == 0 && mdsi_equal(first_of(job->piece), last_of(job->piece));
    mdsi_bezier_meet(&storage[0], &storage[1], job->reach,
                     MDSI_MEET_LEADS | (closed ? MDSI_MEET_FOLLOWS : 0), &job->halves);
    for (size_t i = 0; i < job->halves.count; i++) {
        add_loop(job, halves, job->halves.items[i]);
    }
    meet_halves(job, &halves[0], depth + 1);
    meet_halves(job, &halves[1], depth + 1);
}

void mdsi_bezier_meet_itself(const mdsi_bezier *piece, double reach, bool any,
                             mdsi_meetings *found) {
    found->count = 0;
    if (piece->degree > 1 && !advances(piece)) {
        self_search job;
        job.piece = piece;
        const part whole = part_of(piece, 0, 1);
        job.reach = above_noise(reach, &whole);
        job.any = any;
        job.found = found;
        meet_halves(&job, &whole, 0);
    }
}
