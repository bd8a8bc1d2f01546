/* A stroke's outline goes along the right side of the curve, and then along the right side of the
 * curve reversed. It may cross itself: all that it covers, it winds round counter-clockwise. */
#include "lib/region/stroke.h"

#include "lib/region/parallel.h"
#include <mdspline/operations.h>

/* The share of a piece by which it may be shortened or lengthened to meet its neighbour. Under a
 * half, the corner that is cut off on the inside is covered by both pieces' bands. */
#define MEETING_SHARE 0.45

typedef struct stroker {
    mdsi_parallel parallel;
    mds_line_cap cap;
    mds_line_join join;
    double miter_limit;
    bool closed;
    mdsi_loops path;  /* the pieces of one side's direction, as one loop */
    mdsi_loops sides; /* a loop for each of those: its parallel */
    mdsi_loops *result;
} stroker;

typedef struct corner {
    mdsi_vec point;
    mdsi_vec normals[2]; /* to the right, before and after */
    double cosine;
    bool outer;
} corner;

static corner corner_before(const stroker *job, size_t index) {
    mdsi_bezier piece;
    corner at;
    mdsi_loops_piece(&job->path, (index > 0 ? index : job->path.piece_count) - 1, &piece);
    at.normals[0] = mdsi_right_of(mdsi_bezier_end_tangent(&piece));
    mdsi_loops_piece(&job->path, index, &piece);
    at.normals[1] = mdsi_right_of(mdsi_bezier_start_tangent(&piece));
    at.point = piece.points[0];
    at.cosine = mdsi_dot(at.normals[0], at.normals[1]);
    at.outer = mdsi_is_outer_side(at.normals[0], at.normals[1]);
    return at;
}

static bool has_miter(const stroker *job, const corner *at) {
    return job->join == MDS_JOIN_MITER &&
           (1 + at->cosine) * job->miter_limit * job->miter_limit >= 2;
}

static mdsi_vec miter_point(const stroker *job, const corner *at) {
    return mdsi_add_scaled(at->point, mdsi_add(at->normals[0], at->normals[1]),
                           job->parallel.radius / (1 + at->cosine));
}

/* Runs one end of a piece on, or back, to a point. Returns how far that is off the piece. */
static double run_to(mdsi_bezier *piece, int end, mdsi_vec normal, mdsi_vec point) {
    mdsi_vec jet[2];
    mdsi_bezier_derivatives(piece, end, 1, jet);
    const mdsi_vec way = mdsi_sub(point, jet[0]);
    const double share = mdsi_dot(way, jet[1]) / mdsi_dot(jet[1], jet[1]);
    if (!(fabs(share) <= (piece->degree == 1 && (share > 0) == end ? INFINITY : MEETING_SHARE)) ||
        mdsi_cross_z(normal, mdsi_normalize(jet[1])) < 0.999) {
        return INFINITY;
    }
    mdsi_bezier_part(piece, end ? 0 : share, end ? 1 + share : 1, piece);
    return mdsi_move_ends(piece, end ? piece->points[0] : point,
                          end ? point : piece->points[piece->degree]);
}

static void put_back(mdsi_loops *loops, size_t index, const mdsi_bezier *piece) {
    const size_t first = loops->pieces[index].stored.first;
    for (int i = 0; i <= piece->degree; i++) {
        loops->pool.points[first + (size_t)i] = piece->points[i];
        loops->pool.weights[first + (size_t)i] = piece->weights[i];
    }
}

/* Lets the sides of two pieces meet at the miter's point, where that is the join or as good as it.
 * So a join that rounding has bent a little gets no tiny edge of its own. */
static void meet_at_miter(stroker *job, size_t index) {
    const mdsi_loops *sides = &job->sides;
    const mdsi_loop *before = &sides->items[(index > 0 ? index : sides->count) - 1];
    const size_t indices[2] = {before->first + before->count - 1, sides->items[index].first};
    const corner at = corner_before(job, index);
    if (before->count == 0 || sides->items[index].count == 0 || indices[0] == indices[1] ||
        at.cosine < -0.999) {
        return;
    }
    const mdsi_vec point = miter_point(job, &at);
    const double radius = job->parallel.radius;
    const double beyond =
        at.outer && !has_miter(job, &at) ? 2 * (mdsi_distance(point, at.point) - radius) : 0;
    double moved = beyond;
    mdsi_bezier pieces[2];
    for (int i = 0; i < 2; i++) {
        if (!(moved <= job->parallel.tolerance)) {
            return;
        }
        mdsi_loops_piece(sides, indices[i], &pieces[i]);
        moved = mdsi_max(moved, beyond + run_to(&pieces[i], !i, at.normals[i], point));
    }
    if (moved <= job->parallel.tolerance) {
        put_back(&job->sides, indices[0], &pieces[0]);
        put_back(&job->sides, indices[1], &pieces[1]);
        job->parallel.moved = mdsi_max(job->parallel.moved, moved);
    }
}

/* On the inside the outline goes through the corner itself, so that short pieces are sound. */
static void add_join(stroker *job, size_t index) {
    const mdsi_loops *sides = &job->sides;
    const mdsi_loops *result = job->result;
    const mdsi_loop *next = &sides->items[index];
    if (result->failure != MDS_OK || result->pool.count == 0 || next->count == 0 ||
        mdsi_distance(result->pool.points[result->pool.count - 1],
                      sides->pool.points[sides->pieces[next->first].stored.first]) <
            job->parallel.tolerance / 1024) {
        return;
    }
    const corner at = corner_before(job, index);
    if (!at.outer) {
        mdsi_loops_line(job->result, at.point);
    } else if (job->join == MDS_JOIN_ROUND) {
        mdsi_parallel_turn(&job->parallel, at.point, at.normals[0], at.normals[1]);
    } else if (has_miter(job, &at)) {
        mdsi_loops_line(job->result, miter_point(job, &at));
    }
}

/* `normal` is to the right of the way in which the stroke arrives. */
static void add_cap(stroker *job, mdsi_vec point, mdsi_vec normal) {
    const double radius = job->parallel.radius;
    const mdsi_vec ahead = mdsi_add_scaled(point, mdsi_left_of(normal), radius);
    if (job->cap == MDS_CAP_ROUND) {
        mdsi_parallel_turn(&job->parallel, point, normal, mdsi_scale(normal, -1));
    } else if (job->cap == MDS_CAP_SQUARE) {
        mdsi_bezier line;
        mdsi_bezier_set(&line, 1,
                        (mdsi_vec[]){mdsi_add_scaled(ahead, normal, radius),
                                     mdsi_add_scaled(ahead, normal, -radius)},
                        NULL);
        mdsi_loops_add(job->result, &line, 1);
    }
}

/* Leaves out pieces too short to have a direction, and likewise the legs at their ends. */
static void take_path(stroker *job, const mds_curve *curve, bool reversed, double shortest) {
    const size_t count = curve->space.piece_count;
    mdsi_loops_keep(&job->path, 0);
    mdsi_loops_start(&job->path, 0);
    mdsi_vec current = reversed ? mdsi_curve_end(curve) : mdsi_curve_start(curve);
    for (size_t i = 0; i < count; i++) {
        mdsi_bezier piece;
        mdsi_curve_piece(curve, reversed ? count - 1 - i : i, &piece);
        if (reversed) {
            mdsi_bezier_reverse(&piece);
        }
        const mdsi_vec end = piece.points[piece.degree];
        if (mdsi_distance(current, piece.points[0]) + mdsi_bezier_reach(&piece) > shortest) {
            job->parallel.moved =
                mdsi_max(job->parallel.moved, mdsi_move_ends(&piece, current, end));
            const double leg = mdsi_min(shortest, mdsi_bezier_reach(&piece) / 16);
            mdsi_drop_short_legs(&piece, 0, leg);
            mdsi_drop_short_legs(&piece, 1, leg);
            mdsi_loops_add(&job->path, &piece, 1);
            current = end;
        }
    }
}

static void find_flats(stroker *job, const mds_curve *curve) {
    const double reach = 2 * job->parallel.radius;
    mdsi_box hull = MDSI_EMPTY_BOX;
    mdsi_curve_bounds(curve, &hull);
    bool everywhere = job->closed && mdsi_magnitude(mdsi_sub(hull.max, hull.min)) <= reach;
    for (size_t i = !job->closed;
         job->join != MDS_JOIN_ROUND && i < job->path.piece_count && !everywhere; i++) {
        const corner at = corner_before(job, i);
        everywhere = at.cosine < 1 - 1e-9 && !has_miter(job, &at);
    }
    const mdsi_vec ends[2] = {mdsi_curve_start(curve), mdsi_curve_end(curve)};
    for (int i = 0; i < 2; i++) {
        const bool flat = !job->closed && job->cap == MDS_CAP_BUTT;
        job->parallel.flats[i] = everywhere ? mdsi_box_widen(hull, reach)
                                 : flat     ? mdsi_box_widen(mdsi_box_of(&ends[i], 1), reach)
                                            : MDSI_EMPTY_BOX;
    }
}

/* Adds the path's right side, with its joins, to the result's last loop. */
static mds_status add_side(stroker *job, mds_error *error) {
    const size_t count = job->path.piece_count;
    mdsi_bezier piece;
    mdsi_loops_keep(&job->sides, 0);
    job->parallel.side = &job->sides;
    for (size_t i = 0; i < count; i++) {
        mdsi_loops_start(&job->sides, 0);
        mdsi_loops_piece(&job->path, i, &piece);
        mdsi_parallel_add(&job->parallel, &piece);
    }
    MDSI_CHECK(mdsi_loops_status(&job->sides, error));
    for (size_t i = !job->closed; i < count; i++) {
        meet_at_miter(job, i);
    }
    job->parallel.side = job->result;
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < job->sides.items[i].count; j++) {
            mdsi_loops_piece(&job->sides, job->sides.items[i].first + j, &piece);
            mdsi_loops_add(job->result, &piece, 1);
        }
        if (i + 1 < count || job->closed) {
            add_join(job, i + 1 < count ? i + 1 : 0);
        }
    }
    if (!job->closed) {
        mdsi_loops_piece(&job->path, count - 1, &piece);
        add_cap(job, piece.points[piece.degree], mdsi_right_of(mdsi_bezier_end_tangent(&piece)));
    }
    return MDS_OK;
}

/* A curve of no length has its two caps, along x unless it shows a direction. */
static void add_dot(stroker *job, const mds_curve *curve) {
    const mdsi_vec chord = mdsi_normalize(mdsi_sub(mdsi_curve_end(curve), mdsi_curve_start(curve)));
    const mdsi_vec normal = mdsi_right_of(mdsi_magnitude(chord) > 0 ? chord : (mdsi_vec){1, 0, 0});
    job->parallel.side = job->result;
    add_cap(job, mdsi_curve_start(curve), normal);
    add_cap(job, mdsi_curve_start(curve), mdsi_scale(normal, -1));
}

static void add_disc(stroker *job, mdsi_vec center) {
    job->parallel.side = job->result;
    mdsi_parallel_turn(&job->parallel, center, (mdsi_vec){1, 0, 0}, (mdsi_vec){-1, 0, 0});
    mdsi_parallel_turn(&job->parallel, center, (mdsi_vec){-1, 0, 0}, (mdsi_vec){1, 0, 0});
}

/* `sides` has bit 0 for the right side, and bit 1 for the left. */
static mds_status add_outline(stroker *job, const mds_curve *curve, unsigned sides, size_t operand,
                              mds_error *error) {
    job->closed = curve->closed;
    mdsi_loops_start(job->result, operand);
    mdsi_box hull = MDSI_EMPTY_BOX;
    mdsi_curve_hull(curve, &hull);
    const double size = mdsi_box_diagonal(&hull);
    const bool tiny = !(size > job->parallel.tolerance);
    /* A tiny loop still turns the pen all the way round. */
    if (tiny && curve->closed && size > mdsi_box_noise(&hull)) {
        add_disc(job, mdsi_curve_start(curve));
        job->parallel.moved = mdsi_max(job->parallel.moved, size);
    } else if (tiny) {
        add_dot(job, curve);
    }
    /* Any other curve keeps a piece in both directions. */
    const double shortest = mdsi_min(job->parallel.tolerance, size / 16);
    for (unsigned side = 0; side < 2 && !tiny; side++) {
        if (!(sides >> side & 1)) {
            continue;
        }
        take_path(job, curve, side, shortest);
        MDSI_CHECK(mdsi_loops_status(&job->path, error));
        find_flats(job, curve);
        MDSI_CHECK(add_side(job, error));
        if (job->closed) {
            mdsi_loops_close(job->result);
            mdsi_loops_start(job->result, operand);
        }
    }
    mdsi_loops_close(job->result);
    return mdsi_loops_status(job->result, error);
}

/* No finer than rounding lets the sides be fitted. */
static stroker stroker_for(const mds_style *style, mdsi_box hull, double tolerance,
                           mdsi_loops *result) {
    hull = mdsi_box_widen(hull, style->stroke_width);
    return (stroker){.parallel = {.radius = style->stroke_width / 2,
                                  .tolerance = mdsi_max(tolerance, 64 * mdsi_box_noise(&hull))},
                     .cap = style->line_cap,
                     .join = style->line_join,
                     .miter_limit =
                         style->miter_limit > 0 ? style->miter_limit : MDSI_DEFAULT_MITER_LIMIT,
                     .path.max_points = result->max_points,
                     .sides.max_points = result->max_points,
                     .result = result};
}

static void finish(stroker *job, mdsi_box hull, double stretch, mdsi_allowance *allowance) {
    hull = mdsi_box_widen(hull, job->parallel.radius);
    if (job->parallel.moved > 16 * mdsi_box_noise(&hull)) {
        allowance->moved = mdsi_max(allowance->moved, stretch * job->parallel.moved);
    }
    mdsi_loops_free(&job->path);
    mdsi_loops_free(&job->sides);
}

static mds_status stroke_round(const mds_curve *curve, const mds_style *style, double stretch,
                               size_t operand, mdsi_allowance *allowance, mdsi_loops *result) {
    mdsi_box hull = MDSI_EMPTY_BOX;
    mdsi_curve_hull(curve, &hull);
    stroker job = stroker_for(style, hull, allowance->tolerance / stretch, result);
    mdsi_curve_list dashes = {0};
    size_t points = result->pool.count;
    mds_status status =
        style->dash_count > 0
            ? mdsi_dash(curve, style, job.parallel.tolerance / 2, allowance, &points, &dashes)
            : add_outline(&job, curve, 3, operand, allowance->error);
    for (size_t i = 0; i < dashes.count && status == MDS_OK; i++) {
        status = add_outline(&job, dashes.items[i], 3, operand, allowance->error);
    }
    mdsi_curve_list_free(&dashes);
    finish(&job, hull, stretch, allowance);
    return status;
}

mds_status mdsi_stroke(const mds_curve *curve, const mds_style *style, const mdsi_affine *pen,
                       size_t operand, mdsi_allowance *allowance, mdsi_loops *result) {
    if (!pen) {
        return stroke_round(curve, style, 1, operand, allowance, result);
    }
    const mdsi_affine inverse = mdsi_pen_inverse(pen);
    const size_t first = result->count;
    mds_curve *round = NULL;
    MDSI_CHECK(mdsi_curve_map(curve, &inverse, 2, &round, allowance->error));
    const mds_status status =
        stroke_round(round, style, mdsi_pen_stretch(pen), operand, allowance, result);
    mds_curve_free(round);
    mdsi_loops_map(result, first, pen);
    return status;
}

/* A hole that is narrower than the pen is filled, and such an island is removed. Leaving them out
 * spares all the crossings of their sides. */
static bool vanishes(const mds_curve *loop, double distance) {
    mdsi_box hull = MDSI_EMPTY_BOX;
    mdsi_curve_hull(loop, &hull);
    const mdsi_vec size = mdsi_sub(hull.max, hull.min);
    return mdsi_min(size.x, size.y) <= 2 * fabs(distance) && mds_curve_area(loop) * distance < 0;
}

/* The right sides of a region's loops wind positively round just what is within the radius of it
 * (Guibas, Ramshaw and Stolfi's convolution). To shrink it is to grow what is outside it. */
mds_status mdsi_region_offset(const mdsi_curve_list *region, double distance,
                              mdsi_allowance *allowance, mdsi_loops *result) {
    const mds_style style = {.stroke_width = 2 * fabs(distance), .line_join = MDS_JOIN_ROUND};
    mdsi_box hull = MDSI_EMPTY_BOX;
    for (size_t i = 0; i < region->count; i++) {
        mdsi_curve_hull(region->items[i], &hull);
    }
    mdsi_loops sides = {.max_points = allowance->max_points};
    stroker job = stroker_for(&style, hull, MDSI_STROKE_SHARE * allowance->tolerance, &sides);
    mds_status status = MDS_OK;
    for (size_t i = 0; i < region->count && status == MDS_OK; i++) {
        if (!vanishes(region->items[i], distance)) {
            status = add_outline(&job, region->items[i], distance > 0 ? 1 : 2, 0, allowance->error);
        }
    }
    mdsi_allowance own = mdsi_allowance_share(allowance, 1 - MDSI_STROKE_SHARE);
    finish(&job, hull, 1, &own);
    const double fitted = own.moved;
    own.moved = 0;
    const mdsi_rule rule = {.operand_count = 1,
                            .fill = distance > 0 ? MDSI_FILL_POSITIVE : MDSI_FILL_NEGATIVE};
    status = status == MDS_OK ? mdsi_region_solve(&sides, &rule, &own, result) : status;
    mdsi_allowance_charge(allowance, &own, fitted);
    mdsi_loops_free(&sides);
    return status;
}
