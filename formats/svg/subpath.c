#include "formats/svg/subpath.h"

#include "formats/svg/arc_text.h"

#define MOST_ARC_PARTS 8

/* A join that turns by less is smooth, and rounding may add as much again. */
#define KINK (0.5 * MDSI_PI / 180)

/* The directions at the start and the end of a command, before and after rounding. */
typedef struct headings {
    mdsi_vec real[2], written[2];
} headings;

typedef struct subpath {
    const mdsi_segments *segments;
    mdsi_vec corner;
    double allowed;
    mdsi_svg_commands commands;
    mdsi_builder *builder; /* in a trial: for the curve as it will be read */
    double scale;          /* steps of the grid in a unit */
    double moved;
    bool marred;   /* the grid bends a smooth join, or cuts up an arc for no good reason */
    headings ends; /* of the commands so far, taken together; zero before the first */
} subpath;

typedef struct arc_plan {
    int count;
    mdsi_svg_arc_text texts[MOST_ARC_PARTS];
    mdsi_vec ends[MOST_ARC_PARTS];
    headings headings[MOST_ARC_PARTS];
    mdsi_arc read[MOST_ARC_PARTS]; /* with no sweep if it reads as a line */
    double error;
} arc_plan;

/* Nothing is written while the grid is being chosen. */
static bool is_trial(const subpath *s) {
    return s->builder;
}

static mdsi_vec flipped(mdsi_vec vector) {
    return (mdsi_vec){vector.x, -vector.y, 0};
}

static mdsi_vec on_page(const subpath *s, mdsi_vec point) {
    return flipped(mdsi_sub(point, s->corner));
}

static mdsi_vec steps_of(const subpath *s, mdsi_vec point) {
    return (mdsi_vec){rint(point.x * s->scale), rint(point.y * s->scale), 0};
}

static mdsi_vec units_of(const subpath *s, mdsi_vec steps) {
    return (mdsi_vec){steps.x / s->scale, steps.y / s->scale, 0};
}

static mdsi_vec off_page(const subpath *s, mdsi_vec point) {
    return mdsi_add(flipped(point), s->corner);
}

static mdsi_vec take_point(subpath *s, mdsi_vec point) {
    point = on_page(s, point);
    const mdsi_vec steps = steps_of(s, point);
    s->moved = mdsi_max(s->moved, mdsi_distance(point, units_of(s, steps)));
    return steps;
}

static void check_join(subpath *s, const headings *next) {
    const double turn = mdsi_angle(s->ends.real[1], next->real[0]);
    s->marred |= turn < KINK && mdsi_angle(s->ends.written[1], next->written[0]) > turn + KINK;
}

/* A command that rounds to nothing is not written, and its neighbours meet. */
static void follow(subpath *s, const headings *next) {
    if (mdsi_magnitude(next->written[0]) == 0) {
        return;
    }
    if (mdsi_magnitude(s->ends.written[0]) == 0) {
        s->ends = *next;
        return;
    }
    check_join(s, next);
    s->ends.real[1] = next->real[1];
    s->ends.written[1] = next->written[1];
}

static void plan_arc(const subpath *s, const mdsi_segment *segment, int count, arc_plan *plan) {
    mdsi_arc whole = segment->arc;
    whole.u = flipped(whole.u);
    whole.v = flipped(whole.v);
    const mdsi_vec start = on_page(s, segment->start);
    mdsi_svg_arc_job job = {.arc = whole,
                            .circular = segment->kind == MDSI_SEGMENT_CIRCLE,
                            .start = start,
                            .to = units_of(s, s->commands.current),
                            .places = s->commands.places,
                            .allowed = s->allowed};
    job.arc.sweep /= count;
    plan->count = count;
    plan->error = 0;
    for (int i = 0; i < count; i++) {
        const mdsi_vec end = i + 1 < count ? mdsi_svg_arc_along(&whole, start, (i + 1.0) / count)
                                           : on_page(s, segment->end);
        plan->ends[i] = steps_of(s, end);
        job.from = job.to;
        job.to = units_of(s, plan->ends[i]);
        plan->error = mdsi_max(plan->error, mdsi_svg_arc_spell(&job, &plan->texts[i]));
        if (is_trial(s)) {
            mdsi_svg_arc_headings(&job, &plan->texts[i], plan->headings[i].real,
                                  plan->headings[i].written);
            if (!mdsi_svg_arc_read_back(&job, &plan->texts[i], &plan->read[i])) {
                plan->read[i].sweep = 0;
            }
        }
        job.start = end;
        job.arc.start += job.arc.sweep;
    }
}

static void draw_arc(const subpath *s, mdsi_arc arc, mdsi_vec end) {
    end = off_page(s, units_of(s, end));
    if (arc.sweep == 0) {
        mdsi_builder_line(s->builder, end);
        return;
    }
    arc = (mdsi_arc){off_page(s, arc.center), flipped(arc.u), flipped(arc.v), 0, arc.sweep};
    mdsi_builder_arc(s->builder, &arc, end);
}

/* One command if that is accurate enough, else the fewest equal parts that are. Well below a half
 * turn, one more digit does as well as parts, which would lie on different circles. */
static void write_arc(subpath *s, const mdsi_segment *segment, bool closes) {
    arc_plan best;
    plan_arc(s, segment, segment->whole ? 2 : 1, &best);
    for (int count = 2 * best.count; count <= MOST_ARC_PARTS && best.error > s->allowed;
         count *= 2) {
        arc_plan plan;
        plan_arc(s, segment, count, &plan);
        if (plan.error < best.error) {
            best = plan;
        }
    }
    s->marred |= best.count > 1 && segment->arc.sweep < 0.75 * MDSI_PI;
    for (int i = 0; i < best.count; i++) {
        if (is_trial(s)) {
            follow(s, &best.headings[i]);
            draw_arc(s, best.read[i], best.ends[i]);
        }
        s->commands.closing = closes && i + 1 == best.count;
        mdsi_svg_write_arc(&s->commands, &best.texts[i], best.ends[i]);
    }
    s->moved = mdsi_max(s->moved, best.error);
}

/* The only weighted pieces that are left here are lines, and conics too flat or too near a parabola
 * to have a centre. Each is as far from its unweighted twin as their middles are apart, across the
 * chord or along it. */
static double cost_of_dropping_weights(const mdsi_bezier *piece) {
    if (!piece->rational || piece->degree == 1) {
        return 0;
    }
    const mdsi_vec *p = piece->points;
    const double w = piece->weights[1] / sqrt(piece->weights[0] * piece->weights[2]);
    const mdsi_vec chord = mdsi_sub(p[2], p[0]);
    const double along = mdsi_dot(mdsi_sub(p[1], p[0]), chord);
    const double slide =
        fabs(w / (1 + w) - 0.5) * mdsi_max(mdsi_distance(p[0], p[1]), mdsi_distance(p[1], p[2]));
    const bool between = along > 0 && along < mdsi_dot(chord, chord);
    return between
               ? mdsi_min(slide, mdsi_norm(mdsi_cross(mdsi_sub(p[1], p[0]), mdsi_normalize(chord))))
               : slide;
}

static void take_headings(const mdsi_bezier *piece, mdsi_vec ends[2]) {
    ends[0] = mdsi_bezier_start_tangent(piece);
    ends[1] = mdsi_bezier_end_tangent(piece);
}

/* `rounded` is on the page, but for its first point. */
static void follow_piece(subpath *s, size_t index, mdsi_bezier *rounded) {
    mdsi_bezier piece;
    mdsi_curve_piece(s->segments->curve, index, &piece);
    rounded->points[0] = s->commands.current;
    headings own;
    take_headings(&piece, own.real);
    take_headings(rounded, own.written);
    own.real[0] = flipped(own.real[0]);
    own.real[1] = flipped(own.real[1]);
    follow(s, &own);
    for (int i = 0; i <= rounded->degree; i++) {
        piece.points[i] = off_page(s, units_of(s, rounded->points[i]));
    }
    mdsi_bezier_set(&piece, piece.degree, piece.points, NULL);
    mdsi_builder_bezier(s->builder, &piece, 1);
}

static void write_pieces(subpath *s, const mdsi_segment *segment, bool closes) {
    for (size_t i = 0; i < segment->piece_count; i++) {
        const bool last = i + 1 == segment->piece_count;
        mdsi_bezier piece;
        mdsi_curve_piece(s->segments->curve, segment->first_piece + i, &piece);
        const double cost = cost_of_dropping_weights(&piece);
        for (int j = 1; j <= piece.degree; j++) {
            piece.points[j] =
                take_point(s, last && j == piece.degree ? segment->end : piece.points[j]);
        }
        if (cost > 0) {
            s->moved = mdsi_max(s->moved, cost + sqrt(0.5) / s->scale);
        }
        if (is_trial(s)) {
            follow_piece(s, segment->first_piece + i, &piece);
        }
        s->commands.closing = closes && last;
        mdsi_svg_write_bezier(&s->commands, piece.degree, piece.points + 1);
    }
}

/* Returns how far the curve moves. With no output, it is a trial. */
static double write_with(subpath *s, mdsi_output *output, int places) {
    const mdsi_segments *segments = s->segments;
    s->commands = (mdsi_svg_commands){.output = output, .places = places};
    s->scale = pow(10, places);
    s->moved = 0;
    s->marred = false;
    s->ends = (headings){0};
    mdsi_svg_write_move(&s->commands, take_point(s, mdsi_curve_start(segments->curve)));
    if (is_trial(s)) {
        mdsi_builder_move(s->builder, off_page(s, units_of(s, s->commands.current)));
    }
    for (size_t i = 0; i < segments->count; i++) {
        const mdsi_segment *segment = &segments->items[i];
        const bool closes = segments->curve->closed && i + 1 == segments->count;
        if (segment->kind == MDSI_SEGMENT_CIRCLE || segment->kind == MDSI_SEGMENT_ELLIPSE) {
            write_arc(s, segment, closes);
        } else {
            write_pieces(s, segment, closes);
        }
    }
    if (is_trial(s) && segments->curve->closed) {
        check_join(s, &s->ends);
    }
    if (segments->curve->closed || segments->count == 0) {
        mdsi_svg_write_close(&s->commands);
    }
    return s->moved;
}

static bool can_be_written(const mds_curve *curve) {
    mdsi_bezier piece;
    for (size_t i = 0; i < curve->space.piece_count; i++) {
        if (curve->space.degrees[i] > 2 && (curve->weights || curve->space.degrees[i] > 3)) {
            mdsi_curve_piece(curve, i, &piece);
            if (piece.degree > 3 || piece.rational) {
                return false;
            }
        }
    }
    return true;
}

/* The finest grid is below what counts as exact, yet rounds off the noise of doubles. */
typedef struct limits {
    double size;
    double exact;
    int finest;
} limits;

static mds_status prepare(mdsi_svg_subpaths *paths, const mds_curve *curve, limits *found) {
    mds_error *error = paths->writer->error;
    if (!can_be_written(curve)) {
        return mdsi_fail(error, MDS_ERROR_UNSUPPORTED,
                         "SVG holds only lines, quadratics, cubics and arcs");
    }
    mdsi_box box = MDSI_EMPTY_BOX;
    mdsi_curve_hull(curve, &box);
    const double size = mdsi_box_diagonal(&box);
    const double reach =
        mdsi_magnitude(paths->corner) + mdsi_max(mdsi_magnitude(box.min), mdsi_magnitude(box.max));
    const double finest_step = mdsi_max(MDSI_EXACT / 100 * size, mdsi_max(2e-15 * reach, DBL_MIN));
    *found = (limits){size, 10 * finest_step, mdsi_svg_places_for(finest_step)};
    return mdsi_segments_cut(&paths->segments, curve, MDS_FORM_NATIVE, error);
}

/* However large the slack, a small curve keeps enough steps to keep its shape. */
mds_status mdsi_svg_choose_grid(mdsi_svg_subpaths *paths, const mds_curve *curve, double slack,
                                mdsi_svg_grid *grid, mdsi_builder *builder, double *moved) {
    limits most;
    MDSI_CHECK(prepare(paths, curve, &most));
    subpath s = {.segments = &paths->segments,
                 .corner = paths->corner,
                 .allowed = mdsi_min(slack, most.size / 100),
                 .builder = builder};
    *grid = (mdsi_svg_grid){0};
    int places = s.allowed > most.exact ? mdsi_svg_places_for(sqrt(2) * s.allowed) : most.finest;
    for (; places < most.finest; places++) {
        *moved = write_with(&s, NULL, places);
        if (*moved <= s.allowed && !s.marred) {
            *grid = (mdsi_svg_grid){s.allowed, places};
            break;
        }
    }
    return MDS_OK;
}

mds_status mdsi_svg_write_subpath(mdsi_svg_subpaths *paths, const mds_curve *curve,
                                  mdsi_svg_grid grid) {
    limits most;
    MDSI_CHECK(prepare(paths, curve, &most));
    const bool rounded = grid.allowed > 0;
    subpath s = {.segments = &paths->segments,
                 .corner = paths->corner,
                 .allowed = rounded ? grid.allowed : most.exact};
    mdsi_writer *writer = paths->writer;
    const double moved = write_with(&s, writer->output, rounded ? grid.places : most.finest);
    writer->moved = mdsi_max(writer->moved, rounded || moved > 10 * most.exact ? moved : 0);
    return MDS_OK;
}
