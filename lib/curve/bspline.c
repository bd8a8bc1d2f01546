#include "lib/curve/bspline.h"

#include "lib/base/error.h"
#include "lib/base/memory.h"
#include "lib/curve/builder.h"
#include <stdlib.h>
#include <string.h>

typedef struct conversion {
    const mdsi_bspline *spline;
    size_t degree;
    int dimension;
    double resolution;
    /* Copies of the spline's arrays, clamped in place. */
    double *knots;
    mdsi_vec *points;
    double *weights;
    double *breaks;
    int *degrees; /* then the continuities */
    mdsi_builder builder;
    mdsi_curve_list *curves;
    mds_error *error;
} conversion;

static mds_status check(const mdsi_bspline *spline, mds_error *error) {
    const int degree = spline->degree;
    if (degree > MDS_MAX_DEGREE) {
        return mdsi_fail(error, MDS_ERROR_LIMIT, "the degree is %d; the limit is %d", degree,
                         MDS_MAX_DEGREE);
    }
    if (degree < 1) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "the degree is %d; the lowest is 1", degree);
    }
    if (spline->point_count <= (size_t)degree) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "there are %zu control points; degree %d needs at least %d",
                         spline->point_count, degree, degree + 1);
    }
    const size_t needed = spline->point_count + (size_t)degree + 1;
    if (spline->knot_count != needed) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "there are %zu knots; degree %d with %zu points needs %zu",
                         spline->knot_count, degree, spline->point_count, needed);
    }
    for (size_t i = 0; i < needed; i++) {
        if (!(fabs(spline->knots[i]) <= MDSI_HUGE)) {
            return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                             "knot %zu is %g; the limit is a finite number up to %g", i + 1,
                             spline->knots[i], MDSI_HUGE);
        }
    }
    for (size_t i = 0; spline->weights && i < spline->point_count; i++) {
        if (!(spline->weights[i] > 0)) {
            return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                             "weight %zu is %g; weights must be positive", i + 1,
                             spline->weights[i]);
        }
    }
    return MDS_OK;
}

/* Knots, and ends of the range, that differ by rounding alone are meant to be one. */
static double knot_noise(const conversion *job) {
    const double *knots = job->spline->knots;
    return 64 * DBL_EPSILON *
           mdsi_max(fabs(knots[job->degree]), fabs(knots[job->spline->point_count]));
}

static mds_status copy_arrays(conversion *job) {
    const mdsi_bspline *spline = job->spline;
    const double noise = knot_noise(job);
    job->knots[0] = spline->knots[0];
    for (size_t i = 1; i < spline->knot_count; i++) {
        const double step = spline->knots[i] - job->knots[i - 1];
        if (step < -noise) {
            return mdsi_fail(job->error, MDS_ERROR_ARGUMENT,
                             "knots must not fall, but %.15g is followed by %.15g",
                             job->knots[i - 1], spline->knots[i]);
        }
        job->knots[i] = step <= noise ? job->knots[i - 1] : spline->knots[i];
    }
    mdsi_box hull = MDSI_EMPTY_BOX;
    bool rational = false;
    for (size_t i = 0; i < spline->point_count; i++) {
        job->points[i] = spline->points[i];
        job->weights[i] = spline->weights ? spline->weights[i] : 1;
        rational = rational || job->weights[i] != job->weights[0];
        mdsi_box_add(&hull, spline->points[i]);
    }
    job->weights = rational ? job->weights : NULL;
    job->resolution = mdsi_box_resolution(&hull);
    job->dimension =
        spline->dimension ? spline->dimension : (hull.min.z == 0 && hull.max.z == 0 ? 2 : 3);
    job->builder.dimension = job->dimension;
    job->builder.max_points = SIZE_MAX;
    return MDS_OK;
}

static void mix(conversion *job, size_t left, double u, size_t to) {
    mdsi_mix(job->points + left, job->weights ? job->weights + left : NULL, u, job->points + to,
             job->weights ? job->weights + to : NULL);
}

/* De Boor's algorithm in place, which makes the spline start at t in knot interval `span`. */
static void clamp_start(conversion *job, size_t span, double t) {
    double *knots = job->knots;
    const size_t degree = job->degree;
    for (size_t level = 1; level <= degree; level++) {
        for (size_t i = span - degree; i + level <= span; i++) {
            const double low = knots[i + level];
            mix(job, i, (t - low) / (knots[i + degree + 1] - low), i);
        }
    }
    for (size_t i = span - degree; i <= span; i++) {
        knots[i] = t;
    }
}

static void clamp_end(conversion *job, size_t span, double t) {
    const double *knots = job->knots;
    const size_t degree = job->degree;
    for (size_t level = 1; level <= degree; level++) {
        for (size_t i = span; i >= span - degree + level; i--) {
            mix(job, i - 1, (t - knots[i]) / (knots[i + degree + 1 - level] - knots[i]), i);
        }
    }
}

static mds_status finish_curve(conversion *job) {
    mdsi_builder *builder = &job->builder;
    if (builder->piece_count > 0 && job->dimension > 1 &&
        mdsi_distance(builder->points[0], mdsi_builder_current(builder)) <= job->resolution) {
        mdsi_builder_close(builder, job->resolution);
    }
    mds_curve *curve = NULL;
    MDSI_CHECK(mdsi_builder_finish(builder, NULL, job->dimension > 1, &curve, job->error));
    return mdsi_curve_list_add(job->curves, curve, job->error);
}

/* Adds a run of pieces whose first knot interval is `span`; it has no knot of full multiplicity. */
static mds_status add_run(conversion *job, size_t span, size_t piece_count) {
    const size_t first = span - job->degree;
    const mdsi_layout layout = {.piece_count = piece_count,
                                .breaks = job->breaks,
                                .degrees = job->degrees,
                                .continuities = job->degrees + job->spline->point_count};
    if (job->builder.piece_count > 0 &&
        mdsi_distance(mdsi_builder_current(&job->builder), job->points[first]) > job->resolution) {
        MDSI_CHECK(finish_curve(job));
    }
    mds_curve *run = NULL;
    MDSI_CHECK(mdsi_curve_from_vectors(&layout, job->dimension, job->points + first,
                                       job->weights ? job->weights + first : NULL, false, &run,
                                       job->error));
    mdsi_builder_curve(&job->builder, run, false);
    mds_curve_free(run);
    return MDS_OK;
}

/* Clamps the spline to the range, and gives the first and last knot intervals that are left. */
static mds_status trim(conversion *job, size_t *first, size_t *last, double *end) {
    const mdsi_bspline *spline = job->spline;
    const double *knots = job->knots;
    const double noise = knot_noise(job);
    const bool whole = spline->from == spline->to;
    const double low = knots[job->degree];
    const double high = knots[spline->point_count];
    double from = whole ? low : mdsi_max(low, spline->from);
    double to = whole ? high : mdsi_min(high, spline->to);
    if (!(to - from > 4 * noise)) {
        return mdsi_fail(
            job->error, MDS_ERROR_ARGUMENT,
            "the range from %.15g to %.15g is empty; the knots run from %.15g to %.15g",
            whole ? from : spline->from, whole ? to : spline->to, low, high);
    }
    for (*first = job->degree; knots[*first + 1] <= from + noise;) {
        ++*first;
    }
    for (*last = spline->point_count - 1; knots[*last] >= to - noise;) {
        --*last;
    }
    from = from - knots[*first] <= noise ? knots[*first] : from;
    *end = knots[*last + 1] - to <= noise ? knots[*last + 1] : to;
    clamp_start(job, *first, from);
    clamp_end(job, *last, *end);
    return MDS_OK;
}

static mds_status convert(conversion *job) {
    MDSI_CHECK(copy_arrays(job));
    size_t span = 0;
    size_t last = 0;
    double end = 0;
    MDSI_CHECK(trim(job, &span, &last, &end));
    int *continuities = job->degrees + job->spline->point_count;
    size_t run_span = span;
    size_t count = 0;
    while (span <= last) {
        size_t next = span + 1;
        while (next < last && job->knots[next + 1] == job->knots[next]) {
            next++;
        }
        job->breaks[count] = job->knots[span];
        job->breaks[count + 1] = span == last ? end : job->knots[next];
        job->degrees[count] = (int)job->degree;
        if (span == last || next - span > job->degree) {
            MDSI_CHECK(add_run(job, run_span, count + 1));
            run_span = next;
            count = 0;
        } else {
            continuities[count++] = (int)(job->degree - (next - span));
        }
        span = next;
    }
    return finish_curve(job);
}

mds_status mdsi_bspline_to_curves(const mdsi_bspline *spline, mdsi_curve_list *curves,
                                  mds_error *error) {
    MDSI_CHECK(check(spline, error));
    const size_t count = spline->knot_count;
    mdsi_vec *memory =
        mdsi_allocate(count, sizeof(mdsi_vec) + 3 * sizeof(double) + 2 * sizeof(int));
    if (!memory) {
        return mdsi_no_memory(error);
    }
    double *numbers = (double *)(memory + count);
    conversion job = {.spline = spline,
                      .degree = (size_t)spline->degree,
                      .points = memory,
                      .knots = numbers,
                      .weights = numbers + count,
                      .breaks = numbers + 2 * count,
                      .degrees = (int *)(numbers + 3 * count),
                      .curves = curves,
                      .error = error};
    const mds_status status = convert(&job);
    mdsi_builder_free(&job.builder);
    free(memory);
    return status;
}

mds_status mds_curve_from_bspline(int degree, size_t point_count, const double *knots,
                                  int dimension, const double *points, const double *weights,
                                  double from, double to, mds_curve **result, mds_error *error) {
    *result = NULL;
    if (dimension < 1 || dimension > 3 || !knots || !points) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "a B-spline needs knots, and points of dimension 1, 2 or 3");
    }
    mdsi_vec *vectors = mdsi_allocate(point_count, sizeof *vectors);
    if (!vectors) {
        return mdsi_no_memory(error);
    }
    for (size_t i = 0; i < point_count; i++) {
        vectors[i] = mdsi_load(points + i * (size_t)dimension, dimension);
    }
    const mdsi_bspline spline = {degree, point_count, point_count + (size_t)degree + 1,
                                 knots,  vectors,     weights,
                                 from,   to,          dimension};
    mdsi_curve_list curves = {0};
    mds_status status = mdsi_bspline_to_curves(&spline, &curves, error);
    if (status == MDS_OK && curves.count > 1) {
        status = mdsi_fail(error, MDS_ERROR_ARGUMENT, "the B-spline has a gap at the knot %.15g",
                           curves.items[1]->space.breaks[0]);
    } else if (status == MDS_OK && curves.count == 1) {
        *result = curves.items[--curves.count];
    }
    mdsi_curve_list_free(&curves);
    free(vectors);
    return status;
}

void mdsi_curve_knots(const mds_curve *curve, double *knots) {
    const mds_space *space = &curve->space;
    for (size_t i = 0; i <= space->piece_count; i++) {
        const bool end = i == 0 || i == space->piece_count;
        for (int count = space->max_degree - (end ? -1 : space->continuities[i]); count > 0;
             count--) {
            *knots++ = space->breaks[i];
        }
    }
}
