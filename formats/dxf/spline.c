/* The many ways in which a file gives a spline, each turned into a plain B-spline. */
#include "formats/dxf/source.h"

#include "lib/base/least_squares.h"
#include "lib/base/memory.h"
#include <stdlib.h>

#define USUAL_DEGREE 3

void mdsi_dxf_spline_start(mdsi_dxf_source *source) {
    mdsi_dxf_spline *spline = &source->spline;
    spline->degree = 0;
    spline->closed = false;
    spline->knots.count = spline->weights.count = 0;
    mdsi_dxf_points_start(&spline->controls);
    mdsi_dxf_points_start(&spline->fits);
    spline->tangents[0] = spline->tangents[1] = (mdsi_vec){0, 0, 0};
}

mds_status mdsi_dxf_spline_take(mdsi_dxf_source *source, mdsi_dxf_record *record, int weight_code) {
    mdsi_dxf_spline *spline = &source->spline;
    mds_error *error = source->reader->error;
    const int code = record->rest.code;
    if (code == 40 || code == weight_code) {
        return mdsi_dxf_reals_add(code == 40 ? &spline->knots : &spline->weights,
                                  mdsi_dxf_current(record, code == 40 ? 0 : 1), error);
    }
    const int which = code % 10;
    if (code < 10 || code > 33 || which > 3) {
        return MDS_OK;
    }
    const size_t axis = (size_t)code / 10 - 1;
    if (which < 2) {
        return mdsi_dxf_points_take(which == 0 ? &spline->controls : &spline->fits, record, axis,
                                    source->reader);
    }
    mdsi_vec *tangent = &spline->tangents[which - 2];
    double *const coordinates[] = {&tangent->x, &tangent->y, &tangent->z};
    *coordinates[axis] = mdsi_dxf_current(record, 0);
    return MDS_OK;
}

/* A cubic piece of width h, with the derivatives a and b at its ends and the mean derivative m, has
 * the bending energy (3 (a + b - 2 m)^2 + (a - b)^2) / h: two rows of a least-squares problem.
 * A slope that is not zero is given, and no unknown. */
static void add_bending(mdsi_least_squares *problem, const mdsi_dxf_spline *spline,
                        const mdsi_vec *slopes, size_t piece) {
    const mdsi_vec *fits = spline->fits.items + piece;
    const double *t = spline->knots.items + USUAL_DEGREE + piece;
    const double width = t[1] - t[0];
    const mdsi_vec a = slopes[piece], b = slopes[piece + 1];
    const double free_a = mdsi_magnitude(a) == 0, free_b = mdsi_magnitude(b) == 0;
    double wanted[3];
    mdsi_store(wanted, 3,
               mdsi_sub(mdsi_scale(mdsi_sub(fits[1], fits[0]), 2 / width), mdsi_add(a, b)));
    mdsi_least_squares_add(problem, piece, (double[]){free_a, free_b}, 2, wanted, 3 / width);
    mdsi_store(wanted, 3, mdsi_sub(b, a));
    mdsi_least_squares_add(problem, piece, (double[]){free_a, -free_b}, 2, wanted, 1 / width);
}

/* The interpolant that bends least is the C2 one, and has no curvature at a free end. */
static mds_status find_slopes(const mdsi_dxf_spline *spline, mdsi_vec *slopes, mds_error *error) {
    const size_t last = spline->fits.count - 1;
    const bool given[2] = {mdsi_magnitude(spline->tangents[0]) > 0,
                           mdsi_magnitude(spline->tangents[1]) > 0};
    slopes[0] = mdsi_normalize(spline->tangents[spline->closed && !given[0]]);
    slopes[last] = mdsi_normalize(spline->tangents[!spline->closed || given[1]]);
    const size_t unknowns = spline->closed ? last : last + 1;
    mdsi_least_squares problem = {0};
    MDSI_CHECK(mdsi_least_squares_start(&problem, unknowns, 2, 3, spline->closed, error));
    for (size_t piece = 0; piece < last; piece++) {
        add_bending(&problem, spline, slopes, piece);
    }
    mdsi_least_squares_solve(&problem, 0);
    for (size_t i = 0; i <= last; i++) {
        slopes[i] = mdsi_add(slopes[i], mdsi_load(problem.values + 3 * (i < unknowns ? i : 0), 3));
    }
    mdsi_least_squares_free(&problem);
    return MDS_OK;
}

/* An inner control point continues the middle leg of the Bézier polygon of the longer piece next
 * to it, which is the stable side. */
static mdsi_vec control_at(const mdsi_dxf_spline *spline, const mdsi_vec *slopes, size_t i) {
    const mdsi_vec *fits = spline->fits.items;
    const double *t = spline->knots.items + USUAL_DEGREE + i;
    const double before = t[0] - t[-1];
    const double after = t[1] - t[0];
    const size_t other = after > before ? i + 1 : i - 1;
    const double third = (after > before ? after : -before) / 3;
    const mdsi_vec near = mdsi_add_scaled(fits[i], slopes[i], third);
    const mdsi_vec far = mdsi_add_scaled(fits[other], slopes[other], -third);
    return mdsi_add_scaled(near, mdsi_sub(near, far),
                           mdsi_min(before, after) / mdsi_max(before, after));
}

/* The knots are the running length of the chords. Repeated fit points are dropped. */
static mds_status set_chord_knots(mdsi_dxf_spline *spline, mds_error *error) {
    mdsi_dxf_points *fits = &spline->fits;
    const mdsi_box box = mdsi_box_of(fits->items, fits->count);
    double length = 0;
    const double resolution = mdsi_box_resolution(&box);
    size_t kept = 0;
    spline->knots.count = 0;
    for (size_t i = 0; i < fits->count; i++) {
        const double chord = kept > 0 ? mdsi_distance(fits->items[kept - 1], fits->items[i]) : 0;
        if (kept == 0 || (chord > resolution && length + chord > length)) {
            length += chord;
            fits->items[kept++] = fits->items[i];
            for (int copy = kept == 1 ? 0 : USUAL_DEGREE; copy <= USUAL_DEGREE; copy++) {
                MDSI_CHECK(mdsi_dxf_reals_add(&spline->knots, length, error));
            }
        }
    }
    fits->count = kept;
    for (int copy = 0; copy < USUAL_DEGREE; copy++) {
        MDSI_CHECK(mdsi_dxf_reals_add(&spline->knots, length, error));
    }
    return MDS_OK;
}

/* AutoCAD's cubic through fit points: its ends have the given unit tangents, or no curvature. */
static mds_status interpolate(mdsi_dxf_spline *spline, mds_error *error) {
    if (spline->closed) {
        MDSI_CHECK(mdsi_dxf_points_add(&spline->fits, spline->fits.items[0], error));
    }
    MDSI_CHECK(set_chord_knots(spline, error));
    const size_t count = spline->fits.count;
    mdsi_dxf_points *controls = &spline->controls;
    if (count < 2) {
        return MDS_OK;
    }
    mdsi_vec *slopes = calloc(count, sizeof *slopes);
    if (!slopes || !MDSI_RESERVE(controls->items, controls->capacity, count + 2)) {
        free(slopes);
        return mdsi_no_memory(error);
    }
    const mds_status status = find_slopes(spline, slopes, error);
    for (size_t i = 0; i < count; i++) {
        controls->items[i + 1] = control_at(spline, slopes, i);
    }
    free(slopes);
    MDSI_CHECK(status);
    controls->items[0] = spline->fits.items[0];
    controls->items[count + 1] = spline->fits.items[count - 1];
    controls->count = count + 2;
    spline->weights.count = 0;
    spline->degree = USUAL_DEGREE;
    return MDS_OK;
}

/* A periodic spline may list each point once, and the knots of one period. Its first interval
 * takes the first points, as in Open CASCADE. */
static mds_status unroll(mdsi_dxf_spline *spline, mds_error *error) {
    const size_t degree = (size_t)spline->degree;
    const size_t count = spline->knots.count - 1;
    const double period = spline->knots.items[count] - spline->knots.items[0];
    spline->controls.count = count;
    spline->weights.count = spline->weights.count > 0 ? count : 0;
    for (size_t i = 0; i < degree; i++) {
        MDSI_CHECK(mdsi_dxf_points_add(&spline->controls, spline->controls.items[i], error));
        if (spline->weights.count > 0) {
            MDSI_CHECK(mdsi_dxf_reals_add(&spline->weights, spline->weights.items[i], error));
        }
    }
    for (size_t i = 0; i < 2 * degree; i++) {
        const double knot = i < degree ? spline->knots.items[i + 1] + period : 0;
        MDSI_CHECK(mdsi_dxf_reals_add(&spline->knots, knot, error));
    }
    double *knots = spline->knots.items;
    memmove(knots + degree, knots, (count + 1 + degree) * sizeof *knots);
    for (size_t i = degree; i-- > 0;) {
        knots[i] = knots[i + count] - period;
    }
    return MDS_OK;
}

static bool repeats_first_point(const mdsi_dxf_points *points) {
    return points->count > 1 && mdsi_equal(points->items[0], points->items[points->count - 1]);
}

/* Supplies the degree and the knots that a file leaves out. */
static mds_status complete(mdsi_dxf_spline *spline, mds_error *error) {
    const size_t count = spline->controls.count;
    const size_t given = spline->knots.count;
    if (spline->degree == 0) {
        const size_t implied = given > count + 1 ? given - count - 1 : USUAL_DEGREE;
        spline->degree = (int)mdsi_min((double)implied, INT32_MAX);
    }
    if (spline->degree < 1 || spline->degree > MDS_MAX_DEGREE) {
        return MDS_OK;
    }
    const size_t degree = (size_t)spline->degree;
    const bool repeats = repeats_first_point(&spline->controls);
    if (given == 0 && spline->closed) {
        for (size_t i = 0; i + repeats <= count; i++) {
            MDSI_CHECK(mdsi_dxf_reals_add(&spline->knots, (double)i, error));
        }
    } else if (given == 0 && count > degree) {
        for (size_t i = 0; i <= count + degree; i++) {
            const size_t knot = i < degree ? degree : (i < count ? i : count);
            MDSI_CHECK(mdsi_dxf_reals_add(&spline->knots, (double)(knot - degree), error));
        }
    }
    const size_t knots = spline->knots.count;
    return spline->closed && (knots == count + 1 || (knots == count && repeats))
               ? unroll(spline, error)
               : MDS_OK;
}

static void check_closure(mdsi_outline *outline, size_t first) {
    mdsi_box box = MDSI_EMPTY_BOX;
    mds_curve **parts = outline->parts.items;
    for (size_t i = first; i < outline->parts.count; i++) {
        mdsi_curve_hull(parts[i], &box);
    }
    const double gap = mdsi_distance(mdsi_curve_start(parts[first]),
                                     mdsi_curve_end(parts[outline->parts.count - 1]));
    if (gap > mdsi_outline_tolerance(outline, mdsi_box_diagonal(&box))) {
        mdsi_warn(outline->reader->messages, outline->line,
                  "a spline is marked closed, but its ends are %.3g apart: it stays open", gap);
    }
}

mds_status mdsi_dxf_spline_draw(mdsi_dxf_source *source, mdsi_dxf_record *record) {
    mdsi_dxf_spline *spline = &source->spline;
    mdsi_reader *reader = source->reader;
    mdsi_outline *outline = &source->drawing.outline;
    MDSI_CHECK(mdsi_dxf_record_check(record, reader));
    MDSI_CHECK(mdsi_dxf_points_settle(&spline->controls, record, reader));
    if (spline->controls.count == 0 && spline->fits.count > 0) {
        MDSI_CHECK(mdsi_dxf_points_settle(&spline->fits, record, reader));
        MDSI_CHECK(interpolate(spline, reader->error));
    }
    if (spline->controls.count == 0) {
        return MDS_OK;
    }
    if (spline->weights.count > 0 && spline->weights.count != spline->controls.count) {
        return mdsi_reader_fail(reader, record->line, "a SPLINE has %zu weights for %zu points",
                                spline->weights.count, spline->controls.count);
    }
    MDSI_CHECK(complete(spline, reader->error));
    const size_t first = outline->parts.count;
    const mdsi_bspline plain = {.degree = spline->degree,
                                .point_count = spline->controls.count,
                                .knot_count = spline->knots.count,
                                .knots = spline->knots.items,
                                .points = spline->controls.items,
                                .weights = spline->weights.count ? spline->weights.items : NULL};
    MDSI_CHECK(mdsi_outline_add_bspline(outline, &plain, "SPLINE"));
    if (spline->closed && outline->parts.count > first) {
        check_closure(outline, first);
    }
    return MDS_OK;
}
