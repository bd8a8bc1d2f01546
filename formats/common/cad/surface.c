#include "formats/common/cad/surface.h"

#include "lib/base/memory.h"

#include <stdlib.h>

/* The basis functions that are not 0 at one parameter. */
typedef struct blend {
    size_t first, count;
    double values[MDSI_MAX_ORDER];
} blend;

/* At the start or the end of the range, by the recurrence of Cox and de Boor. */
static blend blend_at(const mdsi_bspline *spline, bool end) {
    const double *knots = spline->knots;
    const size_t degree = (size_t)spline->degree;
    const double low = knots[degree];
    const double high = knots[spline->point_count];
    const double wanted =
        spline->from == spline->to ? (end ? high : low) : (end ? spline->to : spline->from);
    const double t = mdsi_min(mdsi_max(wanted, low), high);
    size_t span = degree;
    while (span + 1 < spline->point_count && knots[span + 1] <= t && knots[span + 1] < high) {
        span++;
    }
    blend result = {span - degree, degree + 1, {1}};
    for (size_t level = 1; level <= degree; level++) {
        double carried = 0;
        for (size_t i = 0; i < level; i++) {
            const double left = knots[span + 1 + i - level];
            const double right = knots[span + 1 + i];
            const double share = result.values[i] / (right - left);
            result.values[i] = carried + (right - t) * share;
            carried = (t - left) * share;
        }
        result.values[level] = carried;
    }
    return result;
}

/* The isoparametric curve that runs along `direction`, into arrays of its point count. */
static mdsi_bspline side_of(const mdsi_surface *surface, size_t direction, bool end,
                            mdsi_vec *points, double *weights) {
    const blend across = blend_at(&surface->along[1 - direction], end);
    mdsi_bspline side = surface->along[direction];
    for (size_t i = 0; i < side.point_count; i++) {
        points[i] = (mdsi_vec){0, 0, 0};
        weights[i] = 0;
        for (size_t j = 0; j < across.count; j++) {
            const size_t at = i * surface->strides[direction] +
                              (across.first + j) * surface->strides[1 - direction];
            const double weight = across.values[j] * (surface->weights ? surface->weights[at] : 1);
            /* A running mean is exact where one point has all the weight, or all are the same. */
            weights[i] += weight;
            if (weight != 0) {
                points[i] = mdsi_add_scaled(points[i], mdsi_sub(surface->points[at], points[i]),
                                            weight / weights[i]);
            }
        }
    }
    side.points = points;
    side.weights = surface->weights ? weights : NULL;
    return side;
}

/* Enough for blend_at. The rest is checked when the sides become curves. */
static bool has_domain(const mdsi_bspline *spline) {
    return spline->degree >= 1 && spline->degree <= MDS_MAX_DEGREE &&
           spline->point_count > (size_t)spline->degree &&
           spline->knots[spline->degree] < spline->knots[spline->point_count];
}

static mds_status add_sides(mdsi_outline *outline, const mdsi_surface *surface, const char *what,
                            mdsi_vec *points, double *weights) {
    for (size_t i = 0; i < 4; i++) {
        const size_t first = outline->parts.count;
        const mdsi_bspline side = side_of(surface, i % 2, i == 1 || i == 2, points, weights);
        MDSI_CHECK(mdsi_outline_add_bspline(outline, &side, what));
        MDSI_CHECK(i >= 2 ? mdsi_outline_reverse(outline, first) : MDS_OK);
    }
    return MDS_OK;
}

/* Where a surface comes to a pole, rounding leaves a side of next to no length. */
static void drop_poles(mdsi_curve_list *parts, size_t first) {
    mdsi_box whole = MDSI_EMPTY_BOX;
    for (size_t i = first; i < parts->count; i++) {
        mdsi_curve_hull(parts->items[i], &whole);
    }
    size_t kept = first;
    for (size_t i = first; i < parts->count; i++) {
        mdsi_box box = MDSI_EMPTY_BOX;
        mdsi_curve_hull(parts->items[i], &box);
        if (mdsi_box_diagonal(&box) > mdsi_box_resolution(&whole)) {
            parts->items[kept++] = parts->items[i];
        } else {
            mds_curve_free(parts->items[i]);
        }
    }
    parts->count = kept;
}

mds_status mdsi_outline_add_border(mdsi_outline *outline, const mdsi_surface *surface,
                                   const char *what) {
    if (!has_domain(&surface->along[0]) || !has_domain(&surface->along[1])) {
        return mdsi_reader_fail(outline->reader, outline->line,
                                "%s needs degrees from 1 to %d, more points than those, and knots "
                                "that rise",
                                what, MDS_MAX_DEGREE);
    }
    const size_t room = surface->along[0].point_count + surface->along[1].point_count;
    mdsi_vec *points = mdsi_allocate(room, sizeof(mdsi_vec) + sizeof(double));
    if (!points) {
        return mdsi_no_memory(outline->reader->error);
    }
    const size_t first = outline->parts.count;
    const mds_status status = add_sides(outline, surface, what, points, (double *)(points + room));
    free(points);
    drop_poles(&outline->parts, first);
    return status;
}
