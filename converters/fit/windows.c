/* Fits splines to the points themselves, a window at a time. Unlike simplification of the guide,
 * this need not follow the wiggles of noise, nor the guide's guess between points that are far
 * apart. */
#include "converters/fit/windows.h"

#include "converters/fit/corridor.h"
#include "lib/base/memory.h"
#include "lib/geometry/distance_bound.h"
#include <stdlib.h>

/* A window that needs more control points is cut in two, which keeps the time near linear. A whole
 * loop may be larger, since only as one spline is it smooth in its parameter too. */
#define WINDOW_DEMAND 30
#define LOOP_DEMAND 80

/* A window of no more edges is not worth cutting: it keeps the guide. */
enum { FEW_EDGES = 6 };

/* The pieces of a hard start count against so many more edges. */
enum { GRACE_EDGES = 1000 };

/* Windows give up once the guide is kept for this share of the edges. */
#define KEPT_SHARE 0.125

typedef struct windows {
    const mdsi_data_points *data;
    mdsi_builder *builder;
    mdsi_sample *samples; /* by edge of the guide, and one more */
    size_t seam;          /* the point of the sequence that has the first sample */
    mdsi_fitting fitting;
    mdsi_fit_options options;
    mdsi_corridor corridor;
    size_t kept, passed; /* edges of the guide: drawn as they are, and drawn at all */
    double most_pieces;
    bool abandoned;
    double bound;
    mds_error *error;
} windows;

static bool has_given_up(const windows *self) {
    return self->abandoned || (double)self->kept > KEPT_SHARE * (double)self->data->count ||
           (double)self->builder->piece_count >
               self->most_pieces * (double)(self->passed + GRACE_EDGES);
}

static void draw_spline(windows *self, const mdsi_spline *spline) {
    for (int i = 0; i < spline->piece_count; i++) {
        mdsi_bezier piece;
        mdsi_spline_piece(spline, i, &piece);
        mdsi_builder_bezier(self->builder, &piece,
                            self->fitting.length * (spline->breaks[i + 1] - spline->breaks[i]));
    }
    if (spline->periodic) {
        mdsi_builder_close(self->builder, INFINITY);
    }
    self->bound = mdsi_max(self->bound, self->corridor.bound);
}

static void draw_guide(windows *self, size_t first, size_t last, const mdsi_fit_end ends[2]) {
    const mds_curve *guide = self->corridor.guide;
    for (size_t i = first; i < last; i++) {
        const size_t edge = (self->seam + i) % guide->space.piece_count;
        mdsi_bezier piece;
        mdsi_curve_piece(guide, edge, &piece);
        if (i + 1 == last) {
            piece.points[piece.degree] = ends[1].point;
        }
        mdsi_builder_bezier(self->builder, &piece, mdsi_space_width(&guide->space, edge));
    }
    self->kept += last - first;
    self->bound = mdsi_max(self->bound, mdsi_distance(ends[0].point, self->samples[first].point));
    self->bound = mdsi_max(self->bound, mdsi_distance(ends[1].point, self->samples[last].point));
}

static bool draw_line(windows *self, const mdsi_fit_end ends[2]) {
    const mdsi_fitting *fitting = &self->fitting;
    if (fitting->periodic || ends[0].directed || ends[1].directed) {
        return false;
    }
    double bound = 0;
    for (size_t i = 0; i < fitting->count && bound <= fitting->limit; i++) {
        bound = mdsi_max(
            bound, mdsi_segment_distance(fitting->samples[i].point, ends[0].point, ends[1].point));
    }
    /* A closed outline that is thinner than the tolerance keeps its inside. */
    if (bound > mdsi_min(fitting->limit, mdsi_distance(ends[0].point, ends[1].point) / 4)) {
        return false;
    }
    mdsi_bezier line;
    mdsi_bezier_set(&line, 1, (mdsi_vec[]){ends[0].point, ends[1].point}, NULL);
    mdsi_builder_bezier(self->builder, &line, mdsi_distance(ends[0].point, ends[1].point));
    self->bound = mdsi_max(self->bound, bound);
    return true;
}

/* Where two windows meet. Among noisy points it is on the parabola that best fits the nearest
 * (Savitzky and Golay's weights), and elsewhere on the guide. */
static mdsi_fit_end joint_at(const windows *self, size_t index, size_t room) {
    const mdsi_data_points *data = self->data;
    const ptrdiff_t at = (ptrdiff_t)(self->seam + index);
    const mdsi_vec point = mdsi_data_point(data, at);
    ptrdiff_t half_width = 0;
    while ((size_t)half_width < room &&
           mdsi_distance(point, mdsi_data_point(data, at + half_width + 1)) < 12 * data->noise) {
        half_width++;
    }
    mdsi_bezier piece;
    mdsi_curve_piece(self->corridor.guide, mdsi_data_index(data, at), &piece);
    if (half_width < 2) {
        return (mdsi_fit_end){point, true, mdsi_bezier_start_tangent(&piece), 0, 0};
    }
    const double k = (double)half_width;
    mdsi_vec shift = {0, 0, 0};
    mdsi_vec slope = {0, 0, 0};
    for (ptrdiff_t i = -half_width; i <= half_width; i++) {
        const mdsi_vec offset = mdsi_sub(mdsi_data_point(data, at + i), point);
        const double weight = 3 * (3 * k * (k + 1) - 1 - 5 * (double)(i * i));
        shift = mdsi_add_scaled(shift, offset, weight / ((2 * k + 3) * (4 * k * k - 1)));
        slope = mdsi_add_scaled(slope, offset, (double)i);
    }
    const double share = mdsi_min(1, 0.75 * self->fitting.limit / mdsi_norm(shift));
    return (mdsi_fit_end){mdsi_add_scaled(point, shift, share), mdsi_norm(slope) > 0,
                          mdsi_normalize(slope), 0, 0};
}

static mdsi_fit_end facing_back(mdsi_fit_end end) {
    end.direction = mdsi_scale(end.direction, -1);
    return end;
}

/* Halves the demand, but leaves each side a quarter of the points. */
static size_t middle_of(const windows *self, size_t first, size_t last) {
    const size_t margin = (last - first) / 4;
    size_t middle = first + margin;
    while (middle < last - margin && self->samples[middle].demand < self->fitting.demand / 2) {
        middle++;
    }
    return middle;
}

/* With no ends, the window is the whole of a closed sequence. */
static mds_status fit_window(windows *self, size_t first, size_t last, const mdsi_fit_end *ends) {
    mdsi_fitting *fitting = &self->fitting;
    fitting->samples = self->samples + first;
    fitting->count = last - first + 1;
    fitting->periodic = !ends;
    self->passed = first;
    self->abandoned = has_given_up(self);
    if (self->abandoned || (ends && draw_line(self, ends))) {
        return MDS_OK;
    }
    for (int side = 0; ends && side < 2; side++) {
        fitting->ends[side] = ends[side];
    }
    mdsi_fit_measure(fitting, mdsi_min(fitting->limit, 2 * self->data->noise));
    int cost = 0;
    if (fitting->demand < (ends ? WINDOW_DEMAND : LOOP_DEMAND)) {
        mdsi_spline spline;
        self->corridor.first = self->seam + first;
        self->options.max_cost =
            (int)mdsi_min((double)(last - first) * (self->options.bezier ? 2 : 1), 99);
        MDSI_CHECK(mdsi_fit_search(fitting, &self->options, &spline, &cost, self->error));
        if (cost > 0) {
            draw_spline(self, &spline);
            return MDS_OK;
        }
    }
    if (!ends) {
        const mdsi_fit_end seam = joint_at(self, 0, last / 8);
        mdsi_builder_move(self->builder, seam.point);
        return fit_window(self, first, last, (mdsi_fit_end[]){seam, facing_back(seam)});
    }
    if (last - first <= FEW_EDGES) {
        draw_guide(self, first, last, ends);
        return MDS_OK;
    }
    const size_t middle = middle_of(self, first, last);
    const mdsi_fit_end joint = joint_at(self, middle, (last - first) / 4);
    MDSI_CHECK(fit_window(self, first, middle, (mdsi_fit_end[]){ends[0], facing_back(joint)}));
    return fit_window(self, middle, last, (mdsi_fit_end[]){joint, ends[1]});
}

static mds_status fit_sections(windows *self) {
    const mdsi_data_points *data = self->data;
    const size_t edges = mdsi_data_edge_count(data);
    size_t corner = 0;
    while (corner < data->count && !data->corners[corner]) {
        corner++;
    }
    self->seam = corner < data->count ? corner : 0;
    for (size_t i = 0; i <= edges; i++) {
        self->samples[i].point = mdsi_data_point(data, (ptrdiff_t)(self->seam + i));
    }
    if (corner == data->count) {
        return fit_window(self, 0, edges, NULL);
    }
    mdsi_builder_move(self->builder, self->samples[0].point);
    for (size_t first = 0, last = 1; last <= edges; last++) {
        if (data->corners[mdsi_data_index(data, (ptrdiff_t)(self->seam + last))]) {
            const mdsi_fit_end ends[2] = {{.point = self->samples[first].point},
                                          {.point = self->samples[last].point}};
            MDSI_CHECK(fit_window(self, first, last, ends));
            first = last;
        }
    }
    return MDS_OK;
}

/* Forms that raise every piece to one degree get cubics, unless they name another. */
static mdsi_fit_options options_for(const mdsi_goal *goal) {
    const bool uniform = goal->form == MDS_FORM_BSPLINE || goal->form == MDS_FORM_NATIVE;
    const int wanted = goal->degree > 0 ? goal->degree : uniform ? 3 : MDSI_SPLINE_MAX_DEGREE;
    const int most = (int)mdsi_min(mdsi_min(wanted, goal->max_degree), MDSI_SPLINE_MAX_DEGREE);
    return (mdsi_fit_options){.min_degree = uniform ? most : 1,
                              .max_degree = most,
                              .bezier = goal->form == MDS_FORM_BEZIER,
                              .dense = true,
                              .accept = mdsi_corridor_accept};
}

mds_status mdsi_fit_windows(const mdsi_data_points *data, const mds_curve *guide,
                            const mdsi_goal *goal, double most_pieces, mds_curve **result,
                            double *bound, mds_error *error) {
    *result = NULL;
    windows *self = calloc(1, sizeof *self);
    mdsi_sample *samples = calloc(data->count + 1, sizeof *samples);
    mdsi_builder builder = {.max_points = SIZE_MAX, .dimension = guide->dimension};
    mds_status status = self && samples ? MDS_OK : mdsi_no_memory(error);
    if (status == MDS_OK) {
        self->data = data;
        self->builder = &builder;
        self->samples = samples;
        self->fitting = (mdsi_fitting){
            .dimension = guide->dimension, .limit = goal->tolerance, .effort = goal->effort};
        self->options = options_for(goal);
        self->options.context = &self->corridor;
        self->corridor.guide = guide;
        self->corridor.fitting = &self->fitting;
        self->most_pieces = most_pieces;
        self->error = error;
        status = fit_sections(self);
        self->passed = data->count;
        mdsi_least_squares_free(&self->fitting.problem);
        *bound = self->bound;
    }
    if (status == MDS_OK && !has_given_up(self)) {
        status = mdsi_builder_finish(&builder, NULL, data->closed, result, error);
    }
    mdsi_builder_free(&builder);
    free(samples);
    free(self);
    return status;
}
