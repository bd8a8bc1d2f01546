/* Finds the segments of an outline. The writer wants the very bits of a curve. A curve from another
 * format is first traced with some slack and redrawn, which takes away its reader's rounding. */
#include "formats/mdz/recognize.h"

#include "lib/base/error.h"

enum { DECADES = 13, MOST_PIECES = 4 };

/* Of a curve's largest coordinate: what a reader's arithmetic may have added to a decimal. */
#define NOISE (16 * DBL_EPSILON)

static bool move_past(mdsi_mdz_tracer *tracer, const mdsi_mdz_segment *segment, int count) {
    mdsi_mdz_stroke stroke;
    if (!mdsi_mdz_draw(&tracer->pen, segment, &stroke)) {
        return false;
    }
    mdsi_mdz_advance(&tracer->pen, segment, &stroke);
    tracer->piece += (size_t)count;
    return true;
}

static bool find_polynomial(mdsi_mdz_tracer *tracer, mdsi_mdz_segment *segment) {
    static const mdsi_mdz_type types[] = {MDZ_LINE, MDZ_QUADRATIC, MDZ_CUBIC};
    const int degree = tracer->curve->space.degrees[tracer->piece];
    *segment = (mdsi_mdz_segment){.type = types[degree - 1]};
    bool found = mdsi_mdz_tracer_places(tracer, degree, segment->end);
    for (int i = 0; found && i < degree - 1; i++) {
        found = mdsi_mdz_tracer_places(tracer, i + 1, segment->handles[i]);
        for (int axis = 0; axis < 2; axis++) {
            segment->handles[i][axis] -= i ? segment->end[axis] : tracer->pen.at[axis];
        }
    }
    return found && move_past(tracer, segment, 1);
}

/* Whether the next pieces are the segment's arc, cut into `count` equal parts. */
static bool is_near(const mdsi_mdz_tracer *tracer, const mdsi_mdz_segment *segment, int count) {
    const mdsi_mdz_bow bow = mdsi_mdz_bow_of(&tracer->pen, segment);
    const double step = mdsi_mdz_value(&tracer->pen.grid, 1);
    const double angle = atan2(bow.sine, bow.cosine);
    const double weight = cos(angle / count);
    const mdsi_vec start = mdsi_mdz_tracer_point(tracer, 0);
    const mdsi_vec middle = mdsi_add_scaled(start, bow.half, step);
    const double leg = mdsi_distance(start, mdsi_mdz_tracer_point(tracer, 1));
    bool near = fabs(weight - mdsi_mdz_tracer_weight(tracer, tracer->piece)) * leg <=
                tracer->slack * weight;
    for (int i = 1; near && i < 2 * count; i++) {
        const double turn = angle * (i - count) / count;
        const double reach = i % 2 ? 1 / weight : 1;
        const mdsi_vec offset = mdsi_add_scaled(mdsi_scale(bow.half, reach * sin(turn)), bow.across,
                                                cos(angle) - reach * cos(turn));
        near = mdsi_distance(mdsi_add_scaled(middle, offset, step / sin(angle)),
                             mdsi_mdz_tracer_point(tracer, i)) <= tracer->slack;
    }
    return near;
}

/* From the first piece: those of a circle, or of an ellipse whose axes are x and y. */
static void estimate_radii(const mdsi_mdz_tracer *tracer, bool circle, int64_t radii[2]) {
    const mdsi_vec start = mdsi_mdz_tracer_point(tracer, 0);
    const mdsi_vec leg = mdsi_sub(mdsi_mdz_tracer_point(tracer, 1), start);
    const mdsi_vec half = mdsi_scale(mdsi_sub(mdsi_mdz_tracer_point(tracer, 2), start), 0.5);
    const mdsi_vec rise = mdsi_sub(leg, half);
    const double weight = mdsi_mdz_tracer_weight(tracer, tracer->piece);
    const double sine = sqrt((1 - weight) * (1 + weight));
    const double radius = mdsi_norm(half) * mdsi_norm(leg) / mdsi_norm(rise);
    radii[0] = mdsi_mdz_place(&tracer->pen.grid,
                              circle ? radius : hypot(rise.x * weight / sine, half.x) / sine);
    radii[1] = mdsi_mdz_place(&tracer->pen.grid,
                              circle ? radius : hypot(rise.y * weight / sine, half.y) / sine);
}

static bool find_arc(mdsi_mdz_tracer *tracer, mdsi_mdz_segment *segment, int count) {
    static const mdsi_mdz_type types[] = {MDZ_QUARTER, MDZ_HALF, MDZ_ARC, MDZ_OVAL_QUARTER,
                                          MDZ_OVAL};
    const double weight = mdsi_mdz_tracer_weight(tracer, tracer->piece);
    for (int i = 1; i < count; i++) {
        if (mdsi_mdz_tracer_weight(tracer, tracer->piece + (size_t)i) != weight) {
            return false;
        }
    }
    int64_t end[2];
    if (!mdsi_mdz_tracer_places(tracer, 2 * count, end)) {
        return false;
    }
    const mdsi_vec corner = mdsi_mdz_tracer_point(tracer, 1);
    const double turn = mdsi_cross(mdsi_sub(corner, mdsi_mdz_tracer_point(tracer, 0)),
                                   mdsi_sub(mdsi_mdz_tracer_point(tracer, 2), corner))
                            .z;
    for (size_t i = 0; i < sizeof types / sizeof *types; i++) {
        *segment = (mdsi_mdz_segment){
            .type = types[i], .end = {end[0], end[1]}, .height = turn < 0 ? -1 : 1};
        if (mdsi_mdz_has_height(types[i])) {
            estimate_radii(tracer, types[i] == MDZ_ARC, segment->handles[0]);
            segment->height *= count * acos(weight) > MDSI_PI / 2 + 1e-12 ? 2 : 1;
            if (segment->handles[0][0] == 0 || segment->handles[0][1] == 0) {
                continue;
            }
        }
        if (tracer->slack > 0 ? is_near(tracer, segment, count) && move_past(tracer, segment, count)
                              : mdsi_mdz_tracer_accept(tracer, segment, count)) {
            return true;
        }
    }
    return false;
}

bool mdsi_mdz_next_of_outline(mdsi_mdz_tracer *tracer, mdsi_mdz_segment *segment) {
    if (mdsi_mdz_tracer_weight(tracer, tracer->piece) == 1) {
        return find_polynomial(tracer, segment);
    }
    int count = MOST_PIECES;
    while (count > 0 && !find_arc(tracer, segment, count)) {
        count--;
    }
    return count > 0;
}

bool mdsi_mdz_find_outline(mdsi_mdz_tracer *tracer, mdsi_mdz_grid *grid) {
    tracer->pen.outline = true;
    *grid = (mdsi_mdz_grid){1, 1};
    for (int i = 0; i < DECADES; i++, grid->parts *= 10) {
        if (mdsi_mdz_tracer_fits(tracer, grid)) {
            return true;
        }
    }
    return false;
}

mds_status mdsi_mdz_redraw_outline(const mds_curve *curve, mds_curve **result, mds_error *error) {
    *result = NULL;
    mdsi_mdz_tracer tracer;
    mdsi_mdz_grid grid;
    if (!mdsi_mdz_tracer_open(&tracer, curve)) {
        return MDS_OK;
    }
    mdsi_box hull = MDSI_EMPTY_BOX;
    mdsi_curve_hull(curve, &hull);
    tracer.slack = mdsi_curve_resolution(curve);
    tracer.noise = mdsi_min(tracer.slack,
                            NOISE * mdsi_max(mdsi_magnitude(hull.min), mdsi_magnitude(hull.max)));
    if (!mdsi_mdz_find_outline(&tracer, &grid)) {
        return MDS_OK;
    }
    mdsi_builder builder = {.max_points = 4 * curve->space.dimension};
    mdsi_mdz_tracer_start(&tracer, &grid);
    mdsi_mdz_build_start(&builder, &tracer.plane, &tracer.pen);
    while (tracer.piece < curve->space.piece_count) {
        const mdsi_mdz_pen pen = tracer.pen;
        mdsi_mdz_segment segment;
        mdsi_mdz_stroke stroke;
        mdsi_mdz_tracer_next(&tracer, &segment);
        mdsi_mdz_draw(&pen, &segment, &stroke);
        mdsi_mdz_build(&builder, &tracer.plane, &stroke);
    }
    const mds_status status = mdsi_builder_finish(&builder, NULL, curve->closed, result, error);
    mdsi_builder_free(&builder);
    return status;
}
