#include "converters/pipeline/sections.h"

#include "converters/lower/lower.h"
#include "lib/curve/builder.h"
#include "lib/geometry/angles.h"

/* A section has at least this many pieces, and is still small enough for the cache. */
enum { SECTION_PIECES = 8192 };

/* In tolerances: a shorter leg may be noise, and its turn no corner. */
#define LEAST_LEG 8

typedef struct sections {
    const mds_curve *curve;
    const mdsi_goal *goal;
    bool exact; /* no piece will be approximated */
    double resolution;
    mdsi_builder builder;
    mds_error *error;
} sections;

/* Exact steps stop at any join that is not smooth, and the others at one that turns sharply. */
static bool is_corner(const sections *self, size_t join) {
    const mds_curve *curve = self->curve;
    const size_t at = curve->space.offsets[join];
    const mdsi_vec here = mdsi_curve_bezier_point(curve, at);
    const mdsi_vec before =
        mdsi_curve_bezier_point(curve, at > 0 ? at - 1 : mdsi_curve_bezier_count(curve) - 2);
    const mdsi_vec after = mdsi_curve_bezier_point(curve, at + 1);
    const mdsi_vec in = mdsi_sub(here, before), out = mdsi_sub(after, here);
    const double shorter = mdsi_min(mdsi_norm(in), mdsi_norm(out));
    if (self->exact) {
        return mdsi_min(shorter, mdsi_segment_distance(here, before, after)) > self->resolution;
    }
    return shorter > LEAST_LEG * self->goal->tolerance &&
           mdsi_angle(in, out) > mdsi_max(self->goal->corner_angle, MDSI_CORNER_ANGLE);
}

static size_t section_end(const sections *self, size_t first) {
    const size_t count = self->curve->space.piece_count;
    size_t end = first + SECTION_PIECES;
    while (end < count && !is_corner(self, end)) {
        end++;
    }
    return end + SECTION_PIECES / 2 < count ? end : count;
}

static mds_status copy_sections(sections *self, size_t first, size_t last) {
    while (first < last) {
        const size_t end = section_end(self, first);
        mds_curve *section = NULL;
        MDSI_CHECK(mdsi_curve_pieces(self->curve, first, end - first, 0, &section, self->error));
        mdsi_builder_curve(&self->builder, section, false);
        mds_curve_free(section);
        first = end;
    }
    return MDS_OK;
}

/* Nothing is copied until a section has changed. */
static mds_status take_sections(sections *self, mdsi_step *step, mds_curve **result,
                                double *bound) {
    const size_t count = self->curve->space.piece_count;
    size_t drawn = 0;
    for (size_t first = 0, end = 0; first < count && self->builder.failure == MDS_OK; first = end) {
        end = section_end(self, first);
        mds_curve *section = NULL, *changed = NULL;
        double own = 0;
        MDSI_CHECK(mdsi_curve_pieces(self->curve, first, end - first, 0, &section, self->error));
        mds_status status = step(section, self->goal, &changed, &own, self->error);
        mds_curve_free(section);
        if (changed) {
            status = copy_sections(self, drawn, first);
            mdsi_builder_curve(&self->builder, changed, false);
            mds_curve_free(changed);
            *bound = mdsi_max(*bound, own);
            drawn = end;
        }
        MDSI_CHECK(status);
    }
    MDSI_CHECK(drawn > 0 && self->builder.failure == MDS_OK ? copy_sections(self, drawn, count)
                                                            : MDS_OK);
    return mdsi_builder_finish(&self->builder, NULL, self->curve->closed, result, self->error);
}

mds_status mdsi_step_in_sections(mdsi_step *step, const mds_curve *curve, const mdsi_goal *goal,
                                 mds_curve **result, double *bound, mds_error *error) {
    const mds_space *space = &curve->space;
    if (space->piece_count < 4 * (size_t)SECTION_PIECES || space->periodic || space->connections ||
        curve->dimension == 1) {
        return step(curve, goal, result, bound, error);
    }
    mdsi_box bounds = MDSI_EMPTY_BOX;
    mdsi_curve_bounds(curve, &bounds);
    mdsi_goal for_sections = *goal;
    for_sections.whole = &bounds;
    sections self = {.curve = curve,
                     .goal = &for_sections,
                     .exact = !goal->lossy && mdsi_goal_holds(goal, curve),
                     .resolution = mdsi_box_resolution(&bounds),
                     .builder = {.max_points = goal->max_points, .dimension = curve->dimension},
                     .error = error};
    if ((curve->closed && !is_corner(&self, 0)) || section_end(&self, 0) == space->piece_count) {
        return step(curve, goal, result, bound, error);
    }
    *result = NULL;
    *bound = 0;
    const mds_status status = take_sections(&self, step, result, bound);
    mdsi_builder_free(&self.builder);
    return status;
}
