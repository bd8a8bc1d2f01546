#include "formats/common/cad/outline.h"

#include "lib/base/memory.h"

#include <stdlib.h>

/* As fractions of a curve's size: the rounding of single precision, which is forgiven whatever a
 * file says of itself, and the most that is forgiven. */
#define LEAST_TOLERANCE 1e-6
#define MOST_TOLERANCE 1e-2

static double size_of(mds_curve *const *curves, size_t count) {
    mdsi_box box = MDSI_EMPTY_BOX;
    for (size_t i = 0; i < count; i++) {
        mdsi_curve_hull(curves[i], &box);
    }
    return mdsi_box_diagonal(&box);
}

/* For making a curve: instances and nested composites do that again and again, and a smooth join
 * costs the cube of the degree. */
static mds_status charge(mdsi_outline *outline, const mds_curve *part) {
    const size_t degree = part->space.smooth ? (size_t)part->space.max_degree : 0;
    return mdsi_reader_visit(
        outline->reader, (24 + degree * degree / 2) * mdsi_curve_bezier_count(part), outline->line);
}

static mds_status finish(mdsi_outline *outline, mds_curve **curve) {
    mdsi_reader *reader = outline->reader;
    const mds_status status =
        mdsi_builder_finish(&reader->builder, NULL, true, curve, reader->error);
    return mdsi_locate(reader->error, status, outline->line, NULL);
}

static mds_status replace_by_built(mdsi_outline *outline, mds_curve **part) {
    mds_curve *curve = NULL;
    MDSI_CHECK(finish(outline, &curve));
    if (curve) {
        mds_curve_free(*part);
        *part = curve;
    }
    return MDS_OK;
}

static void drop_points(mdsi_curve_list *parts, size_t first) {
    size_t kept = first;
    for (size_t i = first; i < parts->count; i++) {
        if (size_of(&parts->items[i], 1) > 0) {
            parts->items[kept++] = parts->items[i];
        } else {
            mds_curve_free(parts->items[i]);
        }
    }
    parts->count = kept;
}

mds_status mdsi_outline_add_built(mdsi_outline *outline) {
    mds_curve *curve = NULL;
    MDSI_CHECK(finish(outline, &curve));
    if (curve) {
        MDSI_CHECK(mdsi_curve_list_add(&outline->parts, curve, outline->reader->error));
        drop_points(&outline->parts, outline->parts.count - 1);
    }
    return MDS_OK;
}

void mdsi_outline_drop(mdsi_outline *outline, size_t first) {
    while (outline->parts.count > first) {
        mds_curve_free(outline->parts.items[--outline->parts.count]);
    }
}

mds_status mdsi_outline_recover(mdsi_outline *outline, size_t first, mds_status status) {
    if (status == MDS_ERROR_INPUT) {
        mdsi_builder *builder = &outline->reader->builder;
        builder->piece_count = builder->point_count = 0;
        mdsi_outline_drop(outline, first);
    }
    return mdsi_reader_recover(outline->reader, status);
}

/* Whether some knot falls, and none by more than rounding. */
static bool knots_waver(const mdsi_bspline *spline) {
    if (spline->knot_count == 0) {
        return false;
    }
    double highest = spline->knots[0];
    double fall = 0;
    for (size_t i = 1; i < spline->knot_count; i++) {
        highest = mdsi_max(highest, spline->knots[i]);
        fall = mdsi_max(fall, highest - spline->knots[i]);
    }
    return fall > 0 && fall <= LEAST_TOLERANCE * (highest - spline->knots[0]);
}

static mds_status convert_bspline(mdsi_outline *outline, mdsi_bspline spline) {
    mds_error *error = outline->reader->error;
    double *knots = NULL;
    if (knots_waver(&spline)) {
        knots = mdsi_allocate(spline.knot_count, sizeof *knots);
        if (!knots) {
            return mdsi_no_memory(error);
        }
        for (size_t i = 0; i < spline.knot_count; i++) {
            knots[i] = i > 0 && spline.knots[i] < knots[i - 1] ? knots[i - 1] : spline.knots[i];
        }
        spline.knots = knots;
    }
    const mds_status status = mdsi_bspline_to_curves(&spline, &outline->parts, error);
    free(knots);
    return status;
}

mds_status mdsi_outline_add_bspline(mdsi_outline *outline, const mdsi_bspline *spline,
                                    const char *what) {
    mds_error *error = outline->reader->error;
    const size_t first = outline->parts.count;
    if (spline->degree > MDS_MAX_DEGREE) {
        return mdsi_reader_fail_limit(outline->reader, outline->line,
                                      "%s: the degree is %d; the limit is %d", what, spline->degree,
                                      MDS_MAX_DEGREE);
    }
    MDSI_CHECK(mdsi_locate(error, convert_bspline(outline, *spline), outline->line, what));
    for (size_t i = first; i < outline->parts.count; i++) {
        MDSI_CHECK(charge(outline, outline->parts.items[i]));
    }
    drop_points(&outline->parts, first);
    return MDS_OK;
}

static mds_status map_part(mdsi_outline *outline, mds_curve **part, const mdsi_affine *map) {
    MDSI_CHECK(charge(outline, *part));
    mds_error *error = outline->reader->error;
    mds_curve *image = NULL;
    const mds_status status = mdsi_curve_map(*part, map, 0, &image, error);
    if (status == MDS_OK) {
        mds_curve_free(*part);
        *part = image;
    }
    return mdsi_locate(error, status, outline->line, NULL);
}

mds_status mdsi_outline_map(mdsi_outline *outline, size_t first, const mdsi_affine *map) {
    const mdsi_affine same = MDSI_IDENTITY;
    if (mdsi_equal(map->x, same.x) && mdsi_equal(map->y, same.y) && mdsi_equal(map->z, same.z) &&
        mdsi_equal(map->origin, same.origin)) {
        return MDS_OK;
    }
    for (size_t i = first; i < outline->parts.count; i++) {
        MDSI_CHECK(map_part(outline, &outline->parts.items[i], map));
    }
    return MDS_OK;
}

static mds_status reverse_part(mdsi_outline *outline, mds_curve **part) {
    MDSI_CHECK(charge(outline, *part));
    mdsi_builder_curve(&outline->reader->builder, *part, true);
    return replace_by_built(outline, part);
}

mds_status mdsi_outline_reverse(mdsi_outline *outline, size_t first) {
    mds_curve **parts = outline->parts.items;
    for (size_t i = first; i < outline->parts.count; i++) {
        MDSI_CHECK(reverse_part(outline, &parts[i]));
    }
    for (size_t low = first, high = outline->parts.count; low + 1 < high; low++, high--) {
        mds_curve *const swapped = parts[low];
        parts[low] = parts[high - 1];
        parts[high - 1] = swapped;
    }
    return MDS_OK;
}

double mdsi_outline_tolerance(const mdsi_outline *outline, double size) {
    return mdsi_min(mdsi_max(outline->resolution, LEAST_TOLERANCE * size), MOST_TOLERANCE * size);
}

/* The least rotation that takes the unit vector a to b, applied to p (Rodrigues). */
static mdsi_vec rotate(mdsi_vec p, mdsi_vec a, mdsi_vec b) {
    const mdsi_vec axis = mdsi_cross(a, b);
    const mdsi_vec turned = mdsi_cross(axis, p);
    return mdsi_add_scaled(mdsi_add(p, turned), mdsi_cross(axis, turned), 1 / (1 + mdsi_dot(a, b)));
}

/* The similarity that takes a curve's ends to `start` and `end`. */
static mdsi_affine similarity(const mds_curve *curve, mdsi_vec start, mdsi_vec end) {
    const mdsi_vec before = mdsi_sub(mdsi_curve_end(curve), mdsi_curve_start(curve));
    const mdsi_vec after = mdsi_sub(end, start);
    const double scale = mdsi_norm(after) / mdsi_norm(before);
    const mdsi_vec a = mdsi_normalize(before);
    const mdsi_vec b = mdsi_normalize(after);
    mdsi_affine map = {.x = rotate((mdsi_vec){scale, 0, 0}, a, b),
                       .y = rotate((mdsi_vec){0, scale, 0}, a, b),
                       .z = rotate((mdsi_vec){0, 0, scale}, a, b)};
    map.origin = mdsi_sub(start, mdsi_map_vector(&map, mdsi_curve_start(curve)));
    return map;
}

static double farthest_move(const mds_curve *curve, const mdsi_affine *map) {
    double farthest = 0;
    for (size_t i = 0; i < mdsi_curve_bezier_count(curve); i++) {
        const mdsi_vec point =
            mdsi_load(curve->bezier_points + i * (size_t)curve->dimension, curve->dimension);
        farthest = mdsi_max(farthest, mdsi_distance(point, mdsi_map_point(map, point)));
    }
    return farthest;
}

/* Moving only the end of an arc would make it some other conic, so a rational part moves as a
 * whole, unless its chord is too short a lever. */
static mds_status move_ends(mdsi_outline *outline, mds_curve **part, mdsi_vec start, mdsi_vec end) {
    const mdsi_vec old_start = mdsi_curve_start(*part);
    const mdsi_vec old_end = mdsi_curve_end(*part);
    double move = mdsi_max(mdsi_distance(old_start, start), mdsi_distance(old_end, end));
    if (move == 0) {
        return MDS_OK;
    }
    const double rounding = mdsi_curve_resolution(*part);
    const double chord = mdsi_distance(old_start, old_end);
    if ((*part)->weights && move > rounding / 64 && chord > 8 * move &&
        chord > size_of(part, 1) / 16) {
        const mdsi_affine map = similarity(*part, start, end);
        move = farthest_move(*part, &map);
        MDSI_CHECK(map_part(outline, part, &map));
    }
    if (move > 10 * rounding) {
        outline->moved = mdsi_max(outline->moved, move);
    }
    mdsi_builder *builder = &outline->reader->builder;
    mdsi_builder_curve(builder, *part, false);
    if (builder->failure == MDS_OK) {
        builder->points[0] = start;
        builder->points[builder->point_count - 1] = end;
    }
    return replace_by_built(outline, part);
}

static mdsi_vec if_near(mdsi_vec wanted, mdsi_vec actual, double tolerance) {
    return mdsi_distance(wanted, actual) <= tolerance ? wanted : actual;
}

mds_status mdsi_outline_pin(mdsi_outline *outline, size_t first, mdsi_vec start, mdsi_vec end) {
    const size_t count = outline->parts.count - first;
    for (size_t i = 0; i < count; i++) {
        mds_curve **part = &outline->parts.items[first + i];
        const double tolerance = mdsi_outline_tolerance(outline, size_of(part, 1));
        const mdsi_vec head = if_near(start, mdsi_curve_start(*part), i == 0 ? tolerance : 0);
        const mdsi_vec tail = if_near(end, mdsi_curve_end(*part), i + 1 == count ? tolerance : 0);
        MDSI_CHECK(move_ends(outline, part, head, (*part)->closed && count == 1 ? head : tail));
    }
    return MDS_OK;
}

static double gap_between(const mds_curve *before, const mds_curve *after) {
    return mdsi_distance(mdsi_curve_end(before), mdsi_curve_start(after));
}

static bool has_end_near(const mds_curve *curve, mdsi_vec point, double tolerance) {
    return mdsi_distance(mdsi_curve_start(curve), point) <= tolerance ||
           mdsi_distance(mdsi_curve_end(curve), point) <= tolerance;
}

/* Counts the parts that follow on from the first, and turns them so that they do. */
static mds_status measure_run(mdsi_outline *outline, mds_curve **parts, size_t count,
                              double tolerance, size_t *length) {
    if (count > 1 && !has_end_near(parts[1], mdsi_curve_end(parts[0]), tolerance) &&
        has_end_near(parts[1], mdsi_curve_start(parts[0]), tolerance)) {
        MDSI_CHECK(reverse_part(outline, &parts[0]));
    }
    size_t i = 1;
    for (; i < count && has_end_near(parts[i], mdsi_curve_end(parts[i - 1]), tolerance); i++) {
        const double turned = mdsi_distance(mdsi_curve_end(parts[i - 1]), mdsi_curve_end(parts[i]));
        const double gap = gap_between(parts[i - 1], parts[i]);
        if (gap > tolerance || (turned < gap && 2 * gap > size_of(&parts[i], 1))) {
            MDSI_CHECK(reverse_part(outline, &parts[i]));
        }
    }
    *length = i;
    return MDS_OK;
}

/* A file states the ends of lines and splines, whereas those of arcs are computed. */
static mdsi_vec joint(const mds_curve *before, const mds_curve *after) {
    return before->weights && !after->weights ? mdsi_curve_start(after) : mdsi_curve_end(before);
}

static bool run_closes(const mdsi_outline *outline, mds_curve *const *parts, size_t count) {
    const double size = size_of(parts, count);
    const double closing =
        mdsi_min(mdsi_max(outline->resolution, MDSI_EXACT * size), MOST_TOLERANCE * size);
    return gap_between(parts[count - 1], parts[0]) <= closing;
}

mds_status mdsi_outline_weld(mdsi_outline *outline, mds_curve **parts, size_t count, bool closes) {
    const mds_curve *last = parts[count - 1];
    const mdsi_vec end = closes ? joint(last, parts[0]) : mdsi_curve_end(last);
    mdsi_vec start = closes ? end : mdsi_curve_start(parts[0]);
    for (size_t i = 0; i < count; i++) {
        const mdsi_vec next = i + 1 < count ? joint(parts[i], parts[i + 1]) : end;
        MDSI_CHECK(move_ends(outline, &parts[i], start, next));
        start = next;
    }
    if (count == 1) {
        return MDS_OK;
    }
    for (size_t i = 0; i < count; i++) {
        mdsi_builder_curve(&outline->reader->builder, parts[i], false);
        mds_curve_free(parts[i]);
        parts[i] = NULL;
    }
    return finish(outline, &parts[0]);
}

mds_status mdsi_outline_join(mdsi_outline *outline, size_t first) {
    mds_curve **parts = outline->parts.items;
    const size_t count = outline->parts.count;
    if (first == count) {
        return MDS_OK;
    }
    const double tolerance = mdsi_outline_tolerance(outline, size_of(parts + first, count - first));
    size_t kept = first;
    for (size_t i = first, length = 0; i < count; i += length) {
        MDSI_CHECK(measure_run(outline, parts + i, count - i, tolerance, &length));
        const bool closes = run_closes(outline, parts + i, length);
        MDSI_CHECK(mdsi_outline_weld(outline, parts + i, length, closes));
        mds_curve *const joined = parts[i];
        parts[i] = NULL;
        parts[kept++] = joined;
    }
    outline->parts.count = kept;
    return MDS_OK;
}
