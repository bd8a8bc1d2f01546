/* Walks along a curve: copies what the goal can hold, and cuts the rest into stretches. */
#include "converters/lower/lower.h"
#include "converters/lower/polylines.h"
#include "converters/lower/representable.h"
#include "lib/geometry/angles.h"

#include <float.h>
#include <stdlib.h>

/* A turn on a smaller radius than this share of the tolerance counts as a cusp. */
#define CUSP_RADIUS 1e-3

typedef struct lowering {
    const mds_curve *curve;
    const mdsi_goal *goal;
    double resolution;
    mdsi_march march;
    mds_error *error;
} lowering;

static bool is_held(const lowering *self, size_t index) {
    mdsi_bezier piece;
    mdsi_curve_piece(self->curve, index, &piece);
    return mdsi_goal_holds_piece(self->goal, &piece, self->resolution);
}

/* The directions in which a curve arrives at a break-point and leaves it. */
typedef struct join {
    mdsi_vec in, out;
    double turn; /* a half turn if either direction is missing */
} join;

static join join_at(const lowering *self, size_t index) {
    const size_t count = self->curve->space.piece_count;
    join found = {.turn = MDSI_PI};
    mdsi_bezier piece;
    if (index > 0 || self->curve->closed) {
        mdsi_curve_piece(self->curve, (index + count - 1) % count, &piece);
        found.in = mdsi_piece_direction(&piece, 1, true, self->resolution);
    }
    if (index < count || self->curve->closed) {
        mdsi_curve_piece(self->curve, index % count, &piece);
        found.out = mdsi_piece_direction(&piece, 0, false, self->resolution);
    }
    if (mdsi_dot(found.in, found.in) > 0 && mdsi_dot(found.out, found.out) > 0) {
        found.turn = mdsi_angle(found.in, found.out);
    }
    return found;
}

static double corner_angle(const lowering *self, double by_default) {
    return self->goal->corner_angle > 0 ? self->goal->corner_angle : by_default;
}

static bool may_span(const lowering *self, const join *at) {
    return self->goal->lossy && at->turn < MDSI_PI &&
           at->turn <= corner_angle(self, MDSI_LOOKS_SMOOTH_ANGLE);
}

/* The node at which a stretch leaves a break-point, or arrives there. At a join that may be
 * spanned, it takes the tangent of a neighbour that stays as it is; at the seam, of the start. */
static mdsi_node node_at_break(const lowering *self, size_t index, bool arriving) {
    const size_t count = self->curve->space.piece_count;
    const join at = join_at(self, index);
    const bool smooth = may_span(self, &at);
    const bool follows_in =
        arriving ? !smooth : smooth && is_held(self, (index + count - 1) % count);
    return (mdsi_node){.point = mdsi_curve_at_break(self->curve, index),
                       .tangent = follows_in ? at.in : at.out,
                       .loose = !smooth && at.turn > MDSI_CORNER_ANGLE};
}

static mdsi_node node_at_cusp(const lowering *self, const mdsi_bezier *piece, double u,
                              bool arriving) {
    const double blur = mdsi_max(self->resolution, self->goal->tolerance / 16);
    return (mdsi_node){.point = mdsi_bezier_point(piece, u),
                       .tangent = mdsi_piece_direction(piece, u, arriving, blur),
                       .loose = true};
}

static mds_status end_stretch(lowering *self, mdsi_node last) {
    mdsi_march *march = &self->march;
    march->last = last;
    march->last.position = mdsi_stretch_length(&march->stretch);
    MDSI_CHECK(mdsi_march_run(march, self->error));
    march->stretch.count = 0;
    return MDS_OK;
}

/* Adds a piece to the stretch, which ends and starts anew at each of its cusps. */
static mds_status extend_stretch(lowering *self, size_t index) {
    mdsi_march *march = &self->march;
    mdsi_bezier piece;
    mdsi_curve_piece(self->curve, index, &piece);
    double cusps[MDSI_MAX_ORDER];
    const size_t count = mdsi_piece_cusps(&piece, CUSP_RADIUS * march->tolerance, cusps);
    for (size_t i = 0; i <= count; i++) {
        if (!mdsi_stretch_add(&march->stretch, index, &piece, i > 0 ? cusps[i - 1] : 0,
                              i < count ? cusps[i] : 1)) {
            return mdsi_no_memory(self->error);
        }
        if (i < count) {
            MDSI_CHECK(end_stretch(self, node_at_cusp(self, &piece, cusps[i], true)));
            march->first = node_at_cusp(self, &piece, cusps[i], false);
        }
    }
    return MDS_OK;
}

static mds_status approximate(lowering *self, size_t first, size_t end) {
    self->march.first = node_at_break(self, first, false);
    for (size_t i = first; i < end; i++) {
        MDSI_CHECK(extend_stretch(self, i));
    }
    return end_stretch(self, node_at_break(self, end, true));
}

/* A straight piece becomes its chord, whatever its degree or weights. */
static bool is_straight(const lowering *self, const mdsi_bezier *piece) {
    return mdsi_bezier_bow(piece) <= mdsi_min(self->resolution, self->goal->tolerance);
}

/* Whether the pieces from `first` to `end` - 1 are one circular arc, to within `slop`. */
static bool is_circle(const lowering *self, size_t first, size_t end, mdsi_arc *whole,
                      double *slop) {
    const double most = self->goal->tolerance / 50; /* more would cost chords */
    double apart = 0;
    for (size_t i = first; i < end; i++) {
        mdsi_bezier piece;
        mdsi_arc arc;
        bool circular = false;
        mdsi_curve_piece(self->curve, i, &piece);
        if (!mdsi_arc_from_bezier(&piece, self->resolution, &arc, &circular) || !circular) {
            return false;
        }
        if (i == first) {
            *whole = arc;
            continue;
        }
        double sweep = 0;
        apart = mdsi_max(apart, mdsi_arc_continuation(whole, &piece, most, &sweep));
        whole->sweep = sweep;
    }
    *slop = 2 * self->resolution + 4 * apart;
    return *slop < most;
}

static bool is_curved(const lowering *self, size_t index) {
    mdsi_bezier piece;
    mdsi_curve_piece(self->curve, index, &piece);
    return !mdsi_goal_holds_piece(self->goal, &piece, self->resolution) &&
           !is_straight(self, &piece);
}

/* Each of these draws the piece `*index` and those that go with it, and moves past them. */

static mds_status replace_curved(lowering *self, size_t *index) {
    const size_t first = (*index)++;
    while (self->goal->lossy && *index < self->curve->space.piece_count &&
           is_curved(self, *index)) {
        const join at = join_at(self, *index);
        if (!may_span(self, &at)) {
            break;
        }
        ++*index;
    }
    mdsi_arc arc;
    double slop = 0;
    if (self->march.family == &mdsi_chords && is_circle(self, first, *index, &arc, &slop)) {
        mdsi_divide_circle(&self->march, first, *index, &arc, slop);
        return MDS_OK;
    }
    return approximate(self, first, *index);
}

/* Between edges shorter than the tolerance, a turn is noise. */
static bool is_polyline_corner(const lowering *self, size_t index) {
    const mdsi_vec vertex = mdsi_curve_at_break(self->curve, index);
    const mdsi_vec in = mdsi_sub(vertex, mdsi_curve_at_break(self->curve, index - 1));
    const mdsi_vec out = mdsi_sub(mdsi_curve_at_break(self->curve, index + 1), vertex);
    return mdsi_max(mdsi_norm(in), mdsi_norm(out)) > self->goal->tolerance &&
           mdsi_angle(in, out) > corner_angle(self, MDSI_CORNER_ANGLE);
}

static void thin_lines(lowering *self, size_t *index) {
    const mds_space *space = &self->curve->space;
    const size_t first = (*index)++;
    while (*index < space->piece_count && space->degrees[*index] == 1 &&
           !is_polyline_corner(self, *index)) {
        ++*index;
    }
    mdsi_thin_lines(&self->march, first, *index);
}

static void replace_straight(lowering *self, size_t *index) {
    const size_t at = (*index)++;
    const mdsi_vec ends[2] = {mdsi_curve_at_break(self->curve, at),
                              mdsi_curve_at_break(self->curve, at + 1)};
    mdsi_bezier line;
    mdsi_bezier_set(&line, 1, ends, NULL);
    mdsi_builder_bezier(&self->march.builder, &line, mdsi_space_width(&self->curve->space, at));
}

/* Pieces that are smoothly joined go as one curve, which keeps their continuities. */
static mds_status copy_held(lowering *self, size_t *index) {
    const mds_space *space = &self->curve->space;
    const size_t first = (*index)++;
    while (*index < space->piece_count && space->continuities[*index] > 0 &&
           is_held(self, *index)) {
        ++*index;
    }
    if (*index == first + 1) {
        mdsi_bezier piece;
        mdsi_curve_piece(self->curve, first, &piece);
        mdsi_builder_bezier(&self->march.builder, &piece, mdsi_space_width(space, first));
        return MDS_OK;
    }
    mds_curve *run = NULL;
    MDSI_CHECK(mdsi_curve_pieces(self->curve, first, *index - first, 0, &run, self->error));
    mdsi_builder_curve(&self->march.builder, run, false);
    mds_curve_free(run);
    return MDS_OK;
}

static bool thins(const mdsi_goal *goal) {
    return goal->lossy && mdsi_goal_wants_lines(goal);
}

static mds_status check_tolerance(const lowering *self) {
    mdsi_box box = MDSI_EMPTY_BOX;
    mdsi_curve_hull(self->curve, &box);
    const double magnitude = mdsi_max(mdsi_magnitude(box.min), mdsi_magnitude(box.max));
    const double finest = mdsi_max(1e-12 * mdsi_box_diagonal(&box), 64 * DBL_EPSILON * magnitude);
    if (self->goal->tolerance < finest) {
        return mdsi_fail(self->error, MDS_ERROR_LIMIT,
                         "the tolerance %g is too fine to meet: the limit for a curve of this size "
                         "and place is %.2g",
                         self->goal->tolerance, finest);
    }
    return MDS_OK;
}

static mds_status lower(lowering *self, mds_curve **result) {
    const mds_curve *curve = self->curve;
    mdsi_builder *builder = &self->march.builder;
    bool checked = false;
    mdsi_builder_move(builder, mdsi_curve_start(curve));
    for (size_t index = 0; index < curve->space.piece_count && builder->failure == MDS_OK;) {
        if (thins(self->goal) && curve->space.degrees[index] == 1) {
            thin_lines(self, &index);
        } else if (is_curved(self, index)) {
            MDSI_CHECK(checked ? MDS_OK : check_tolerance(self));
            checked = true;
            MDSI_CHECK(replace_curved(self, &index));
        } else if (is_held(self, index)) {
            MDSI_CHECK(copy_held(self, &index));
        } else {
            replace_straight(self, &index);
        }
    }
    return mdsi_builder_finish(builder, NULL, curve->closed, result, self->error);
}

static const mdsi_family *family_for(const mdsi_goal *goal, int degree) {
    if (degree == 1 || (goal->form == MDS_FORM_ARCS && goal->rational == MDSI_RATIONAL_NONE)) {
        return &mdsi_chords;
    }
    if (goal->form == MDS_FORM_ARCS) {
        return &mdsi_biarcs;
    }
    return degree == 2 ? &mdsi_parabolas : &mdsi_polynomials;
}

/* However small, a closed polyline keeps an inside: no edge stands for half of it. */
static double longest_span(const mds_curve *curve, const mdsi_family *family) {
    if (!curve->closed || family != &mdsi_chords) {
        return INFINITY;
    }
    double reach = 0;
    for (size_t i = 0; i < curve->space.piece_count; i++) {
        mdsi_bezier piece;
        mdsi_curve_piece(curve, i, &piece);
        reach += mdsi_bezier_reach(&piece);
    }
    return 0.45 * reach;
}

mds_status mdsi_lower(const mds_curve *curve, const mdsi_goal *goal, mds_curve **result,
                      double *bound, mds_error *error) {
    *result = NULL;
    *bound = 0;
    const bool held = mdsi_goal_holds(goal, curve);
    if (held && !thins(goal)) {
        return MDS_OK;
    }
    lowering self = {
        .curve = curve, .goal = goal, .resolution = mdsi_curve_resolution(curve), .error = error};
    mdsi_march *march = &self.march;
    march->stretch.curve = curve;
    march->stretch.resolution = self.resolution;
    march->degree = mdsi_goal_new_degree(goal, curve);
    march->family = family_for(goal, march->degree);
    march->tolerance = goal->tolerance;
    march->longest = longest_span(curve, march->family);
    march->builder.max_points = goal->max_points;
    march->builder.dimension = curve->dimension;
    const mds_status status = lower(&self, result);
    if (*result && held && (*result)->space.piece_count == curve->space.piece_count) {
        mds_curve_free(*result);
        *result = NULL;
    }
    *bound = *result ? march->bound : 0;
    free(march->stretch.parts);
    mdsi_least_squares_free(&march->problem);
    mdsi_builder_free(&march->builder);
    return status;
}
