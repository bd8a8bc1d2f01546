#include "lib/region/parallel.h"

enum { SAMPLES = 5, FITTING_STEPS = 3, MAX_DEPTH = 48, MAX_CUTS = 2048, BISECTIONS = 40 };

/* A cubic's error has at most three humps, so between five samples it is well within this factor of
 * the largest at them. */
#define BETWEEN_SAMPLES 1.5

/* Of the track's length. From a repeated end point, the last of six steps is 11/36. */
#define LONGEST_STEP 0.36

/* The error falls with the sixth power of the length at best. Past this many tolerances, halves
 * would not do. */
#define THIRDS_ERROR 40

/* Parts are first cut to turn by less than this: 100 degrees. */
#define GENTLE_COSINE (-0.17)

/* What is followed along a part. */
typedef enum track { PARALLEL, EVOLUTE } track;

typedef struct frame {
    double u;
    mdsi_vec point, tangent;
    double stretch; /* the parallel's speed over the piece's: negative in a tight bend */
} frame;

static frame frame_at(const mdsi_parallel *job, const mdsi_bezier *part, double u) {
    mdsi_vec jet[3];
    mdsi_bezier_derivatives(part, u, 2, jet);
    const double speed = mdsi_norm(jet[1]);
    if (speed == 0) {
        /* At a repeated end point, the curvature is that just beside it. */
        const double inside = u + copysign(1e-6, 0.5 - u);
        return (frame){u, jet[0],
                       u < 0.5 ? mdsi_bezier_start_tangent(part) : mdsi_bezier_end_tangent(part),
                       u == 0 || u == 1 ? frame_at(job, part, inside).stretch : 1};
    }
    const mdsi_vec tangent = mdsi_scale(jet[1], 1 / speed);
    return (frame){u, jet[0], tangent,
                   1 + job->radius / speed * (mdsi_cross_z(tangent, jet[2]) / speed)};
}

static mdsi_vec point_on(const mdsi_parallel *job, const frame *at, track which) {
    const double distance =
        which == EVOLUTE ? job->radius / (1 - mdsi_min(at->stretch, 0)) : job->radius;
    return mdsi_add_scaled(at->point, mdsi_right_of(at->tangent), distance);
}

static mdsi_vec direction_on(const frame *at, track which) {
    return which == EVOLUTE ? mdsi_right_of(at->tangent) : at->tangent;
}

/* A piece that starts within rounding of the side's end starts there. */
static void add(const mdsi_parallel *job, mdsi_bezier *piece) {
    const mdsi_loops *side = job->side;
    if (side->failure == MDS_OK && side->items[side->count - 1].count > 0) {
        const mdsi_vec end = side->pool.points[side->pool.count - 1];
        if (mdsi_distance(end, piece->points[0]) < job->tolerance / 1024) {
            mdsi_move_ends(piece, end, piece->points[piece->degree]);
        }
    }
    mdsi_loops_add(job->side, piece, 1);
}

static void add_line(const mdsi_parallel *job, mdsi_vec from, mdsi_vec to) {
    mdsi_bezier line;
    mdsi_bezier_set(&line, 1, (mdsi_vec[]){from, to}, NULL);
    add(job, &line);
}

void mdsi_parallel_turn(const mdsi_parallel *job, mdsi_vec center, mdsi_vec from, mdsi_vec to) {
    const double cosine = mdsi_dot(from, to);
    if (cosine < -1e-9) {
        const mdsi_vec middle = mdsi_normalize(mdsi_left_of(mdsi_sub(from, to)));
        mdsi_parallel_turn(job, center, from, middle);
        mdsi_parallel_turn(job, center, middle, to);
        return;
    }
    mdsi_bezier arc;
    const mdsi_vec points[3] = {
        mdsi_add_scaled(center, from, job->radius),
        mdsi_add_scaled(center, mdsi_add(from, to), job->radius / (1 + cosine)),
        mdsi_add_scaled(center, to, job->radius)};
    mdsi_bezier_set(&arc, 2, points, (double[]){1, sqrt((1 + cosine) / 2), 1});
    add(job, &arc);
}

/* What a cubic is fitted to: its ends and their directions, and points with their normals. */
typedef struct target {
    mdsi_vec ends[2], directions[2];
    mdsi_vec points[SAMPLES], normals[SAMPLES];
    double places[SAMPLES]; /* the cubic's parameters nearest to them */
} target;

/* Moves each place by a step of Newton's method, and returns the largest distance before it. */
static double follow_points(target *goal, const mdsi_vec *cubic, double normal_errors[SAMPLES]) {
    double largest = 0;
    for (int i = 0; i < SAMPLES; i++) {
        const double t = goal->places[i];
        const double s = 1 - t;
        mdsi_vec sides[2];
        for (int j = 0; j < 2; j++) {
            sides[j] = mdsi_add_scaled(
                mdsi_add_scaled(mdsi_scale(cubic[j], s * s), cubic[j + 1], 2 * s * t), cubic[j + 2],
                t * t);
        }
        const mdsi_vec leg = mdsi_sub(sides[1], sides[0]);
        const mdsi_vec miss = mdsi_sub(goal->points[i], mdsi_add_scaled(sides[0], leg, t));
        const double share = mdsi_dot(miss, leg) / mdsi_max(mdsi_dot(leg, leg), DBL_MIN);
        goal->places[i] = mdsi_max(0, mdsi_min(1, t + share / 3));
        normal_errors[i] = mdsi_dot(mdsi_add_scaled(miss, leg, -share), goal->normals[i]);
        largest = mdsi_max(largest, mdsi_dot(miss, miss));
    }
    return sqrt(largest);
}

/* A damped Gauss-Newton step on the two handles' lengths, against the errors along the normals. */
static void improve_handles(const target *goal, const double errors[SAMPLES], double chord,
                            double handles[2]) {
    double a = 0, b = 0, c = 0, wanted[2] = {0, 0};
    for (int i = 0; i < SAMPLES; i++) {
        const double t = goal->places[i];
        const double row[2] = {
            3 * t * (1 - t) * (1 - t) * mdsi_dot(goal->directions[0], goal->normals[i]),
            3 * t * t * (1 - t) * mdsi_dot(goal->directions[1], goal->normals[i])};
        a += row[0] * row[0];
        b += row[0] * row[1];
        c += row[1] * row[1];
        wanted[0] += row[0] * errors[i];
        wanted[1] += row[1] * errors[i];
    }
    const double damping = 1e-4 * (a + c) + 1e-24;
    const double determinant = (a + damping) * (c + damping) - b * b;
    const double steps[2] = {((c + damping) * wanted[0] - b * wanted[1]) / determinant,
                             ((a + damping) * wanted[1] - b * wanted[0]) / determinant};
    for (int i = 0; i < 2; i++) {
        handles[i] = mdsi_max(handles[i] / 4, mdsi_min(0.75 * chord, handles[i] + steps[i]));
    }
}

/* The cubic is relative to the first end. Returns the largest distance of a point from it. */
static double fit_cubic(target *goal, double handles[2], double enough, mdsi_vec cubic[4]) {
    const double chord = mdsi_norm(goal->ends[1]);
    double errors[SAMPLES];
    cubic[0] = goal->ends[0];
    cubic[3] = goal->ends[1];
    for (int step = 0;; step++) {
        cubic[1] = mdsi_scale(goal->directions[0], handles[0]);
        cubic[2] = mdsi_add_scaled(goal->ends[1], goal->directions[1], handles[1]);
        follow_points(goal, cubic, errors);
        follow_points(goal, cubic, errors);
        const double error = follow_points(goal, cubic, errors);
        if (error <= enough || step == FITTING_STEPS) {
            return error;
        }
        improve_handles(goal, errors, chord, handles);
    }
}

/* Whether much of the track, and some of its turning, falls between two samples. */
static bool is_uneven(const frame *frames, const double lengths[SAMPLES + 1], double enough) {
    double sum = 0;
    int longest = 0;
    for (int i = 0; i <= SAMPLES; i++) {
        sum += lengths[i];
        longest = lengths[i] > lengths[longest] ? i : longest;
    }
    return lengths[longest] > LONGEST_STEP * sum &&
           lengths[longest] * mdsi_distance(frames[longest].tangent, frames[longest + 1].tangent) >
               enough;
}

/* Adds one piece for the track between the first and the last frame, if that is close enough.
 * Returns the error, in tolerances. */
static double try_one_piece(mdsi_parallel *job, const frame frames[SAMPLES + 2], track which) {
    const mdsi_vec start = point_on(job, &frames[0], which);
    const mdsi_vec end = point_on(job, &frames[SAMPLES + 1], which);
    target goal = {.ends = {{0, 0, 0}, mdsi_sub(end, start)}};
    double lengths[SAMPLES + 1];
    double stray = 0;
    for (int i = 0; i < SAMPLES; i++) {
        goal.points[i] = mdsi_sub(point_on(job, &frames[i + 1], which), start);
        goal.normals[i] = mdsi_left_of(direction_on(&frames[i + 1], which));
        goal.places[i] = (i + 1.0) / (SAMPLES + 1);
        lengths[i] = mdsi_distance(goal.points[i], i > 0 ? goal.points[i - 1] : goal.ends[0]);
        stray = mdsi_max(stray, mdsi_segment_distance(goal.points[i], goal.ends[0], goal.ends[1]));
    }
    lengths[SAMPLES] = mdsi_distance(goal.ends[1], goal.points[SAMPLES - 1]);
    const double chord = mdsi_norm(goal.ends[1]);
    double handles[2];
    for (int i = 0; i < 2; i++) {
        const mdsi_vec direction = direction_on(&frames[i ? SAMPLES + 1 : 0], which);
        goal.directions[i] =
            mdsi_scale(direction, copysign(1, mdsi_dot(direction, goal.ends[1])) * (i ? -1 : 1));
        /* The speed at the end, extrapolated from the two nearest steps. */
        const double step = 1.5 * lengths[i ? SAMPLES : 0] - 0.5 * lengths[i ? SAMPLES - 1 : 1];
        handles[i] = mdsi_max(chord / 64, mdsi_min(0.75 * chord, step * (SAMPLES + 1) / 3));
    }
    const double enough = job->tolerance / BETWEEN_SAMPLES;
    if (is_uneven(frames, lengths, enough)) {
        return THIRDS_ERROR + 1;
    }
    mdsi_vec cubic[4];
    const bool short_and_flat = stray <= enough && chord <= 64 * job->tolerance;
    double error = short_and_flat ? INFINITY : fit_cubic(&goal, handles, enough, cubic);
    if (error <= enough) {
        mdsi_bezier piece;
        mdsi_bezier_set(
            &piece, 3,
            (mdsi_vec[]){start, mdsi_add(start, cubic[1]), mdsi_add(start, cubic[2]), end}, NULL);
        add(job, &piece);
    } else if (stray <= enough) {
        error = stray;
        add_line(job, start, end);
    }
    job->moved = mdsi_max(job->moved, error <= enough ? BETWEEN_SAMPLES * error : 0);
    return error / enough;
}

static void sample(const mdsi_parallel *job, const mdsi_bezier *part, const frame *from,
                   const frame *to, frame frames[SAMPLES + 2]) {
    frames[0] = *from;
    for (int i = 1; i <= SAMPLES; i++) {
        frames[i] = frame_at(job, part, from->u + (to->u - from->u) * i / (SAMPLES + 1));
    }
    frames[SAMPLES + 1] = *to;
}

/* The frames may run either way. */
static void follow(mdsi_parallel *job, const mdsi_bezier *part, const frame frames[SAMPLES + 2],
                   track which, int depth) {
    const double error = try_one_piece(job, frames, which);
    if (error <= 1 || job->side->failure != MDS_OK) {
        return;
    }
    if (depth <= 0 || !isfinite(error) || --job->cuts_left < 0) {
        job->moved = mdsi_max(job->moved, isfinite(error) ? error * job->tolerance : 0);
        add_line(job, point_on(job, &frames[0], which), point_on(job, &frames[SAMPLES + 1], which));
        return;
    }
    const int step = error > THIRDS_ERROR ? (SAMPLES + 1) / 3 : (SAMPLES + 1) / 2;
    for (int i = 0; i <= SAMPLES; i += step) {
        frame finer[SAMPLES + 2];
        sample(job, part, &frames[i], &frames[i + step], finer);
        follow(job, part, finer, which, depth - 2);
    }
}

static bool wants_evolute(const mdsi_parallel *job, const mdsi_bezier *part) {
    const mdsi_box hull = mdsi_bezier_hull(part);
    return mdsi_boxes_meet(&hull, &job->flats[0]) || mdsi_boxes_meet(&hull, &job->flats[1]);
}

/* Between two frames at which the bend is tight, or is not, or is just at the turn. */
static void add_between(mdsi_parallel *job, const mdsi_bezier *part, const frame *from,
                        const frame *to, int depth) {
    frame frames[SAMPLES + 2];
    sample(job, part, from, to, frames);
    for (int i = 0; i <= SAMPLES && depth > 0; i++) {
        if (frames[i].stretch * frames[i + 1].stretch < 0) {
            frame ends[2] = {frames[i], frames[i + 1]};
            for (int step = 0; step < BISECTIONS && fabs(ends[0].stretch) > 1e-9; step++) {
                const frame middle = frame_at(job, part, (ends[0].u + ends[1].u) / 2);
                ends[middle.stretch * frames[i].stretch < 0] = middle;
            }
            ends[0].stretch = 0;
            add_between(job, part, from, &ends[0], depth - 1);
            add_between(job, part, &ends[0], to, depth - 1);
            return;
        }
    }
    if (frames[(SAMPLES + 1) / 2].stretch >= 0 || !wants_evolute(job, part)) {
        follow(job, part, frames, PARALLEL, MAX_DEPTH);
        return;
    }
    frame back[SAMPLES + 2];
    for (int i = 0; i < SAMPLES + 2; i++) {
        back[i] = frames[SAMPLES + 1 - i];
    }
    for (int round = 0; round < 2; round++) {
        add_line(job, point_on(job, from, PARALLEL), point_on(job, from, EVOLUTE));
        follow(job, part, frames, EVOLUTE, MAX_DEPTH);
        add_line(job, point_on(job, to, EVOLUTE), point_on(job, to, PARALLEL));
        if (round == 0) {
            follow(job, part, back, PARALLEL, MAX_DEPTH);
        }
    }
}

/* The pen turns on the spot, as at a cusp. The tangents at the ends do not tell which way round, so
 * the side takes the outer way wherever the stroke covers the whole pen. */
static void add_pivot(mdsi_parallel *job, const mdsi_bezier *part) {
    const mdsi_vec from = mdsi_right_of(mdsi_bezier_start_tangent(part));
    const mdsi_vec to = mdsi_right_of(mdsi_bezier_end_tangent(part));
    const mdsi_vec center = part->points[0];
    if (mdsi_magnitude(from) == 0 || mdsi_magnitude(to) == 0) {
        return;
    }
    if (mdsi_is_outer_side(from, to)) {
        mdsi_parallel_turn(job, center, from, to);
    } else if (!wants_evolute(job, part)) {
        mdsi_parallel_turn(job, center, from, mdsi_scale(from, -1));
        mdsi_parallel_turn(job, center, mdsi_scale(from, -1), to);
    } else {
        add_line(job, mdsi_add_scaled(center, from, job->radius), center);
        add_line(job, center, mdsi_add_scaled(center, to, job->radius));
    }
    job->moved = mdsi_max(job->moved, mdsi_bezier_reach(part));
}

/* For a part that hardly turns, and whose curvature may be all rounding. */
static void add_shifted(mdsi_parallel *job, const mdsi_bezier *part) {
    const mdsi_vec normals[2] = {mdsi_right_of(mdsi_bezier_start_tangent(part)),
                                 mdsi_right_of(mdsi_bezier_end_tangent(part))};
    mdsi_bezier shifted;
    mdsi_bezier_copy(part, &shifted);
    mdsi_move_ends(&shifted, mdsi_add_scaled(part->points[0], normals[0], job->radius),
                   mdsi_add_scaled(part->points[part->degree], normals[1], job->radius));
    add(job, &shifted);
}

/* The cuts are off the middle, where symmetry puts cusps: a part that ended in one would have no
 * tangent there. */
static void add_free_form(mdsi_parallel *job, const mdsi_bezier *part, int depth) {
    mdsi_vec cone[2];
    const bool gentle = mdsi_leg_cone(part, cone) && mdsi_dot(cone[0], cone[1]) > GENTLE_COSINE;
    const double swing = gentle ? job->radius * mdsi_distance(cone[0], cone[1]) : INFINITY;
    if (swing < job->tolerance / 4) {
        add_shifted(job, part);
        job->moved = mdsi_max(job->moved, 2 * swing);
    } else if (gentle) {
        const frame ends[2] = {frame_at(job, part, 0), frame_at(job, part, 1)};
        add_between(job, part, &ends[0], &ends[1], 8);
    } else if (depth == 0 || mdsi_bezier_reach(part) < job->tolerance / 2) {
        add_pivot(job, part);
    } else if (job->side->failure == MDS_OK) {
        mdsi_bezier halves[2];
        mdsi_bezier_split(part, 0.4871, &halves[0], &halves[1]);
        add_free_form(job, &halves[0], depth - 1);
        add_free_form(job, &halves[1], depth - 1);
    }
}

static void add_arc(mdsi_parallel *job, const mdsi_bezier *piece, const mdsi_arc *arc) {
    const mdsi_vec normals[2] = {mdsi_right_of(mdsi_bezier_start_tangent(piece)),
                                 mdsi_right_of(mdsi_bezier_end_tangent(piece))};
    const double beyond =
        mdsi_cross_z(normals[0], normals[1]) < 0 ? job->radius - mdsi_norm(arc->u) : -INFINITY;
    mdsi_bezier parallel;
    mdsi_bezier_copy(piece, &parallel);
    mdsi_vec *points = parallel.points;
    points[0] = mdsi_add_scaled(points[0], normals[0], job->radius);
    points[1] = mdsi_add_scaled(points[1], mdsi_add(normals[0], normals[1]),
                                job->radius / (1 + mdsi_dot(normals[0], normals[1])));
    points[2] = mdsi_add_scaled(points[2], normals[1], job->radius);
    if (beyond <= 0 || !wants_evolute(job, piece)) {
        add(job, &parallel);
        return;
    }
    mdsi_bezier_reverse(&parallel);
    for (int round = 0; round < 2; round++) {
        add_line(job, points[2], arc->center);
        add_line(job, arc->center, points[0]);
        if (round == 0) {
            mdsi_loops_add(job->side, &parallel, 1);
        }
    }
}

void mdsi_parallel_add(mdsi_parallel *job, const mdsi_bezier *piece) {
    const mdsi_box hull = mdsi_bezier_hull(piece);
    const double rounding = mdsi_min(mdsi_box_resolution(&hull), job->tolerance);
    mdsi_arc arc;
    bool circular = false;
    if (piece->degree == 1) {
        add_shifted(job, piece);
    } else if (mdsi_arc_from_bezier(piece, rounding, &arc, &circular) && circular) {
        add_arc(job, piece, &arc);
    } else {
        job->cuts_left = MAX_CUTS;
        add_free_form(job, piece, MAX_DEPTH);
    }
}
