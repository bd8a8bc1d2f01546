#include "lib/geometry/tiny_edges.h"

#include "lib/base/memory.h"
#include "lib/geometry/contacts.h"
#include <stdlib.h>

/* How many times the size of a run its neighbours are. */
#define CONTRAST 4

/* The cosine of a turn by which an outline doubles back. */
#define U_TURN (-0.87)

static size_t wrap(const mds_curve *curve, size_t piece) {
    const size_t count = curve->space.piece_count;
    return piece < count ? piece : piece - count;
}

static void add_piece(const mds_curve *curve, size_t piece, mdsi_box *box) {
    const uint32_t *offsets = curve->space.offsets + wrap(curve, piece);
    for (size_t i = offsets[0]; i <= offsets[1]; i++) {
        mdsi_box_add(box, mdsi_curve_bezier_point(curve, i));
    }
}

static double size_of(const mds_curve *curve, size_t piece) {
    mdsi_box box = MDSI_EMPTY_BOX;
    add_piece(curve, piece, &box);
    return mdsi_box_diagonal(&box);
}

/* A quick test that most pieces fail. */
static bool may_be_tiny(const mdsi_tiny_scan *scan, size_t piece) {
    piece = wrap(scan->curve, piece);
    return mdsi_magnitude(mdsi_sub(mdsi_curve_at_break(scan->curve, piece + 1),
                                   mdsi_curve_at_break(scan->curve, piece))) <= scan->sizes.largest;
}

/* A loop is scanned from just after a piece that no run holds, up to that piece. */
static void begin(mdsi_tiny_scan *scan) {
    const size_t count = scan->curve->space.piece_count;
    scan->end = count;
    if (!mdsi_curve_is_loop(scan->curve)) {
        return;
    }
    size_t anchor = 0;
    double largest = 0;
    for (size_t i = 0; i < count && largest <= scan->sizes.largest; i++) {
        const double size = size_of(scan->curve, i);
        anchor = size > largest ? i : anchor;
        largest = mdsi_max(largest, size);
    }
    scan->at = anchor + 1;
    scan->end = anchor + count;
}

static bool has_after(const mdsi_tiny_scan *scan, size_t end) {
    return end < scan->end || mdsi_curve_is_loop(scan->curve);
}

static bool doubles_back(const mdsi_tiny_scan *scan, const mdsi_tiny_run *run) {
    const mds_curve *curve = scan->curve;
    const size_t end = run->first + run->count;
    if (run->first == 0 || !has_after(scan, end)) {
        return false;
    }
    mdsi_bezier before;
    mdsi_bezier after;
    mdsi_curve_piece(curve, wrap(curve, run->first - 1), &before);
    mdsi_curve_piece(curve, wrap(curve, end), &after);
    return mdsi_distance(before.points[before.degree], after.points[0]) > scan->sizes.narrowest &&
           mdsi_dot(mdsi_bezier_end_tangent(&before), mdsi_bezier_start_tangent(&after)) < U_TURN;
}

/* The longest run from here. A short span inside a smooth spline is no edge. */
static bool run_at(const mdsi_tiny_scan *scan, mdsi_tiny_run *run) {
    const mds_curve *curve = scan->curve;
    const int *continuities = curve->space.continuities;
    const double before = scan->at > 0 ? size_of(curve, scan->at - 1) : INFINITY;
    *run = (mdsi_tiny_run){.first = scan->at};
    mdsi_box box = MDSI_EMPTY_BOX;
    for (size_t end = scan->at + 1; end <= scan->end; end++) {
        add_piece(curve, end - 1, &box);
        const double size = mdsi_box_diagonal(&box);
        if (size > scan->sizes.largest || CONTRAST * size > before) {
            break;
        }
        if (has_after(scan, end)
                ? CONTRAST * size <= size_of(curve, end) && continuities[wrap(curve, end)] <= 0
                : scan->at > 0) {
            *run = (mdsi_tiny_run){scan->at, end - scan->at, box};
        }
    }
    return run->count > 0 && continuities[wrap(curve, scan->at)] <= 0;
}

bool mdsi_tiny_next(mdsi_tiny_scan *scan, mdsi_tiny_run *run) {
    if (scan->end == 0) {
        begin(scan);
    }
    for (; scan->at < scan->end && scan->curve->dimension > 1; scan->at++) {
        if (may_be_tiny(scan, scan->at) && run_at(scan, run)) {
            scan->at += run->count;
            if (mdsi_box_diagonal(&run->box) > scan->sizes.point && !doubles_back(scan, run)) {
                scan->at++;
                return true;
            }
        }
    }
    return false;
}

/* The corner that two lines would make: exact in a coordinate that either keeps. */
static mdsi_vec corner_of(const mdsi_bezier *before, const mdsi_bezier *after) {
    const mdsi_vec u = mdsi_sub(before->points[1], before->points[0]);
    const mdsi_vec v = mdsi_sub(after->points[1], after->points[0]);
    const mdsi_vec start = after->points[0];
    const mdsi_vec normal = mdsi_normalize(mdsi_cross(mdsi_normalize(u), mdsi_normalize(v)));
    const double along = mdsi_dot(mdsi_cross(mdsi_sub(start, before->points[1]), v), normal) /
                         mdsi_dot(mdsi_cross(u, v), normal);
    if (!isfinite(along)) {
        return before->points[1];
    }
    const mdsi_vec corner = mdsi_add_scaled(before->points[1], u, along);
    return (mdsi_vec){v.x == 0 ? start.x : corner.x, v.y == 0 ? start.y : corner.y, corner.z};
}

static double farthest_from(const mds_curve *curve, const mdsi_tiny_run *run, mdsi_vec point) {
    double farthest = 0;
    for (size_t piece = run->first; piece < run->first + run->count; piece++) {
        const uint32_t *offsets = curve->space.offsets + wrap(curve, piece);
        for (size_t i = offsets[0]; i <= offsets[1]; i++) {
            farthest = mdsi_max(farthest, mdsi_distance(point, mdsi_curve_bezier_point(curve, i)));
        }
    }
    return farthest;
}

/* A free-form piece gives way first, then a line, and an arc last. */
static int stiffness(const mdsi_bezier *piece) {
    return piece->degree == 1 ? 1 : 2 * piece->rational;
}

/* Where the neighbours might meet, the best first. */
static int list_joints(const mdsi_tiny_scan *scan, const mdsi_tiny_run *run, mdsi_vec joints[4]) {
    const mds_curve *curve = scan->curve;
    const size_t end = run->first + run->count;
    if (run->first == 0 || !has_after(scan, end)) {
        joints[0] = run->first == 0 ? mdsi_curve_start(curve) : mdsi_curve_end(curve);
        return 1;
    }
    mdsi_bezier before;
    mdsi_bezier after;
    mdsi_curve_piece(curve, wrap(curve, run->first - 1), &before);
    mdsi_curve_piece(curve, wrap(curve, end), &after);
    const mdsi_vec ends[2] = {before.points[before.degree], after.points[0]};
    int count = 0;
    if (before.degree == 1 && after.degree == 1) {
        joints[0] = corner_of(&before, &after);
        count = farthest_from(curve, run, joints[0]) <= 2 * mdsi_box_diagonal(&run->box);
    }
    const bool second = stiffness(&after) > stiffness(&before);
    joints[count++] = ends[second];
    joints[count++] = ends[!second];
    joints[count++] = mdsi_lerp(ends[0], ends[1], 0.5);
    return count;
}

/* A conic keeps its shape, and a cubic or higher its tangents. Returns how far that moves it. */
static double move_ends(mdsi_bezier *piece, mdsi_vec start, mdsi_vec end) {
    mdsi_vec *p = piece->points;
    const int last = piece->degree;
    const mdsi_vec shifts[2] = {mdsi_sub(start, p[0]), mdsi_sub(end, p[last])};
    double moved = mdsi_max(mdsi_norm(shifts[0]), mdsi_norm(shifts[1]));
    const mdsi_vec chord = mdsi_sub(p[last], p[0]);
    if (moved > 0 && last == 2 && piece->rational &&
        mdsi_norm(chord) > mdsi_bezier_reach(piece) / 2) {
        const mdsi_vec leg = mdsi_scale(mdsi_sub(p[1], p[0]), 1 / mdsi_dot(chord, chord));
        const mdsi_vec wanted = mdsi_sub(end, start);
        const mdsi_vec control = mdsi_add(mdsi_add_scaled(start, wanted, mdsi_dot(leg, chord)),
                                          mdsi_cross(mdsi_cross(chord, leg), wanted));
        moved = mdsi_max(moved, mdsi_distance(control, p[1]));
        p[1] = control;
    } else if (last > 2) {
        p[1] = mdsi_equal(p[1], p[0]) ? start : mdsi_add(p[1], shifts[0]);
        p[last - 1] = mdsi_equal(p[last - 1], p[last]) ? end : mdsi_add(p[last - 1], shifts[1]);
    }
    p[0] = start;
    p[last] = end;
    return moved;
}

typedef struct plan {
    mdsi_vec ends[2];
    bool gone;
} plan;

static void plan_run(const mdsi_tiny_scan *scan, const mdsi_tiny_run *run, double tolerance,
                     plan *plans, mdsi_absorbed *result) {
    const mds_curve *curve = scan->curve;
    const size_t end = run->first + run->count;
    mdsi_vec joints[4];
    const int count = list_joints(scan, run, joints);
    for (int i = 0; i < count; i++) {
        const double moved = farthest_from(curve, run, joints[i]);
        if (moved > tolerance) {
            continue;
        }
        for (size_t piece = run->first; piece < end; piece++) {
            plans[wrap(curve, piece)].gone = true;
        }
        if (run->first > 0) {
            plans[wrap(curve, run->first - 1)].ends[1] = joints[i];
        }
        if (has_after(scan, end)) {
            plans[wrap(curve, end)].ends[0] = joints[i];
        }
        result->count++;
        result->bound = mdsi_max(result->bound, moved);
        return;
    }
}

static void draw(const mds_curve *curve, mdsi_tiny_sizes sizes, double tolerance, plan *plans,
                 mdsi_builder *builder, mdsi_absorbed *result) {
    *result = (mdsi_absorbed){0};
    for (size_t i = 0; i < curve->space.piece_count; i++) {
        plans[i] =
            (plan){{mdsi_curve_at_break(curve, i), mdsi_curve_at_break(curve, i + 1)}, false};
    }
    mdsi_tiny_scan scan = {.curve = curve, .sizes = sizes};
    for (mdsi_tiny_run run; mdsi_tiny_next(&scan, &run);) {
        plan_run(&scan, &run, tolerance, plans, result);
    }
    for (size_t i = 0, drawn = 0; i < curve->space.piece_count; i++) {
        if (!plans[i].gone) {
            mdsi_bezier piece;
            mdsi_curve_piece(curve, i, &piece);
            result->bound =
                mdsi_max(result->bound, move_ends(&piece, plans[i].ends[0], plans[i].ends[1]));
            if (drawn++ == 0) {
                mdsi_builder_move(builder, piece.points[0]);
            }
            mdsi_builder_bezier(builder, &piece, mdsi_space_width(&curve->space, i));
        }
    }
}

mds_status mdsi_tiny_absorb(const mds_curve *curve, mdsi_tiny_sizes sizes, double tolerance,
                            mdsi_absorbed *result, mds_error *error) {
    *result = (mdsi_absorbed){0};
    mdsi_tiny_run run;
    if (!mdsi_tiny_next(&(mdsi_tiny_scan){.curve = curve, .sizes = sizes}, &run)) {
        return MDS_OK;
    }
    plan *plans = mdsi_allocate(curve->space.piece_count, sizeof *plans);
    if (!plans) {
        return mdsi_no_memory(error);
    }
    mdsi_builder builder = {.max_points = SIZE_MAX, .dimension = curve->dimension};
    /* The middle of an arc can move farther than its ends. */
    double allowed = tolerance;
    do {
        draw(curve, sizes, allowed, plans, &builder, result);
        allowed /= 1.5;
    } while (result->bound > tolerance);
    const mds_status status = result->count > 0 ? mdsi_builder_finish(&builder, NULL, curve->closed,
                                                                      &result->curve, error)
                                                : MDS_OK;
    free(plans);
    mdsi_builder_free(&builder);
    return status;
}
