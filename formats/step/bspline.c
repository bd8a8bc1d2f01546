/* The B-splines of STEP: with knots or without, simple or complex. */
#include "formats/step/curves.h"

#include "formats/common/cad/surface.h"
#include "lib/base/memory.h"

/* Places among the attributes of a simple instance. */
enum { DEGREE = 1, POINTS = 2, MULTIPLICITIES = 6, NET = 3, NET_MULTIPLICITIES = 8 };

/* Appends a list's points to the `*count` that `curves` holds. */
static mds_status read_points(mdsi_step_curves *curves, const mdsi_step_record *record,
                              const char *list, size_t *count) {
    for (const char *item = mdsi_step_first(list); item; item = mdsi_step_next(item)) {
        if (!MDSI_RESERVE(curves->points, curves->point_capacity, *count + 1)) {
            return mdsi_no_memory(record->file->reader->error);
        }
        MDSI_CHECK(mdsi_step_point(record, item, &curves->points[(*count)++]));
    }
    return MDS_OK;
}

static mds_status read_degree(const mdsi_step_record *record, const char *value, int *result) {
    double degree = 0;
    MDSI_CHECK(mdsi_step_number(record, value, &degree));
    if (degree > MDS_MAX_DEGREE) {
        return mdsi_reader_fail_limit(record->file->reader, record->instance->line,
                                      "#%" PRId64
                                      " has degree %.15g; the limit is a whole number from 1 to %d",
                                      record->instance->id, degree, MDS_MAX_DEGREE);
    }
    if (degree < 1 || degree != floor(degree)) {
        return mdsi_step_fail(record, "has degree %.15g; the limit is a whole number from 1 to %d",
                              degree, MDS_MAX_DEGREE);
    }
    *result = (int)degree;
    return MDS_OK;
}

static mds_status read_knots(const mdsi_step_record *record, const char *multiplicities,
                             const char *values, const mdsi_bspline *spline, double *knots) {
    const char *count = mdsi_step_first(multiplicities);
    const char *value = mdsi_step_first(values);
    double total = 0;
    size_t filled = 0;
    for (; count || value; count = mdsi_step_next(count), value = mdsi_step_next(value)) {
        double multiplicity = 0;
        double knot = 0;
        MDSI_CHECK(mdsi_step_number(record, count, &multiplicity));
        MDSI_CHECK(mdsi_step_number(record, value, &knot));
        if (multiplicity < 1 || multiplicity != floor(multiplicity)) {
            return mdsi_step_fail(record, "has a knot of multiplicity %g", multiplicity);
        }
        total += multiplicity;
        while ((double)filled < total && filled < spline->knot_count) {
            knots[filled++] = knot;
        }
    }
    return total == (double)spline->knot_count
               ? MDS_OK
               : mdsi_step_fail(record, "has %.15g knots; degree %d with %zu points needs %zu",
                                total, spline->degree, spline->point_count, spline->knot_count);
}

/* The subtypes with no knots have them one apart (ISO 10303-42, default_b_spline_knots). */
static mds_status imply_knots(const mdsi_step_record *record, const mdsi_bspline *spline,
                              double *knots) {
    const double degree = spline->degree;
    const double spans = (double)spline->point_count - degree;
    const bool curve = mdsi_step_is_bspline(record->instance);
    const bool uniform =
        mdsi_step_part(record->instance, curve ? "UNIFORM_CURVE" : "UNIFORM_SURFACE");
    const bool bezier = mdsi_step_part(record->instance, curve ? "BEZIER_CURVE" : "BEZIER_SURFACE");
    if (bezier && fmod(spans - 1, degree) != 0) {
        return mdsi_step_fail(record, "has %zu points, which make no Bezier pieces of degree %d",
                              spline->point_count, spline->degree);
    }
    for (size_t i = 0; i < spline->knot_count; i++) {
        const double knot = (double)i - degree;
        const double clamped = mdsi_min(mdsi_max(knot, 0), spans);
        knots[i] = uniform ? knot : bezier ? ceil(clamped / degree) : clamped;
    }
    return MDS_OK;
}

static mds_status read_weights(const mdsi_step_record *record, const char *list, size_t count,
                               double *weights) {
    const char *item = mdsi_step_first(list);
    size_t i = 0;
    for (; i < count && item; i++, item = mdsi_step_next(item)) {
        MDSI_CHECK(mdsi_step_number(record, item, &weights[i]));
    }
    return i == count && !item
               ? MDS_OK
               : mdsi_step_fail(record, "needs one weight for each of its %zu points", count);
}

mds_status mdsi_step_collect_bspline(mdsi_step_curves *curves, const mdsi_step_record *record,
                                     double from, double to) {
    const mdsi_step_instance *instance = record->instance;
    mdsi_reader *reader = record->file->reader;
    mdsi_bspline spline = {.from = from, .to = to};
    MDSI_CHECK(read_degree(record, record->values[DEGREE], &spline.degree));
    MDSI_CHECK(read_points(curves, record, record->values[POINTS], &spline.point_count));
    spline.points = curves->points;
    spline.knot_count = spline.point_count + (size_t)spline.degree + 1;
    if (!MDSI_RESERVE(curves->numbers, curves->number_capacity, 2 * spline.knot_count)) {
        return mdsi_no_memory(reader->error);
    }
    spline.knots = curves->numbers;
    const char *knotted = mdsi_step_part(instance, "B_SPLINE_CURVE_WITH_KNOTS");
    const char *multiplicities =
        knotted == instance->text ? record->values[MULTIPLICITIES] : mdsi_step_first(knotted);
    MDSI_CHECK(knotted ? read_knots(record, multiplicities, mdsi_step_next(multiplicities), &spline,
                                    curves->numbers)
                       : imply_knots(record, &spline, curves->numbers));
    const char *rational = mdsi_step_part(instance, "RATIONAL_B_SPLINE_CURVE");
    if (rational) {
        double *weights = curves->numbers + spline.knot_count;
        MDSI_CHECK(read_weights(record, mdsi_step_first(rational), spline.point_count, weights));
        spline.weights = weights;
    }
    return mdsi_outline_add_bspline(&curves->drawing->outline, &spline, "B-spline");
}

/* The control points are a list of rows, each of which runs along v. */
static mds_status read_net(mdsi_step_curves *curves, const mdsi_step_record *record,
                           mdsi_surface *surface) {
    size_t count = 0;
    size_t rows = 0;
    size_t width = 0;
    for (const char *row = mdsi_step_first(record->values[NET]); row; row = mdsi_step_next(row)) {
        MDSI_CHECK(read_points(curves, record, row, &count));
        width = rows++ == 0 ? count : width;
        if (count != rows * width) {
            return mdsi_step_fail(record, "needs %zu control points in every row", width);
        }
    }
    surface->points = curves->points;
    surface->strides[0] = width;
    surface->strides[1] = 1;
    for (size_t i = 0; i < 2; i++) {
        mdsi_bspline *along = &surface->along[i];
        MDSI_CHECK(read_degree(record, record->values[DEGREE + i], &along->degree));
        along->point_count = i == 0 ? rows : width;
        along->knot_count = along->point_count + (size_t)along->degree + 1;
    }
    return MDS_OK;
}

static mds_status read_net_weights(const mdsi_step_record *record, const char *rows,
                                   mdsi_surface *surface, double *weights) {
    const size_t width = surface->strides[0];
    const char *row = mdsi_step_first(rows);
    for (size_t i = 0; i < surface->along[0].point_count; i++, row = mdsi_step_next(row)) {
        MDSI_CHECK(read_weights(record, row, width, weights + i * width));
    }
    surface->weights = weights;
    return MDS_OK;
}

static mds_status read_surface(mdsi_step_curves *curves, const mdsi_step_record *record,
                               mdsi_surface *surface) {
    MDSI_CHECK(read_net(curves, record, surface));
    mdsi_bspline *along = surface->along;
    if (!MDSI_RESERVE(curves->numbers, curves->number_capacity,
                      along[0].knot_count + along[1].knot_count +
                          along[0].point_count * along[1].point_count)) {
        return mdsi_no_memory(record->file->reader->error);
    }
    const char *knotted = mdsi_step_part(record->instance, "B_SPLINE_SURFACE_WITH_KNOTS");
    /* The multiplicities of u and of v, then the knots of u and of v. */
    const char *list = knotted == record->instance->text ? record->values[NET_MULTIPLICITIES]
                                                         : mdsi_step_first(knotted);
    double *numbers = curves->numbers;
    for (size_t i = 0; i < 2; i++, list = mdsi_step_next(list)) {
        MDSI_CHECK(knotted ? read_knots(record, list, mdsi_step_next(mdsi_step_next(list)),
                                        &along[i], numbers)
                           : imply_knots(record, &along[i], numbers));
        along[i].knots = numbers;
        numbers += along[i].knot_count;
    }
    const char *rational = mdsi_step_part(record->instance, "RATIONAL_B_SPLINE_SURFACE");
    return rational ? read_net_weights(record, mdsi_step_first(rational), surface, numbers)
                    : MDS_OK;
}

mds_status mdsi_step_collect_border(mdsi_step_curves *curves, const mdsi_step_record *record) {
    mdsi_surface surface = {0};
    mdsi_step_record basis = *record;
    if (mdsi_step_has_kind(record, MDSI_STEP_TRIMMED_SURFACE)) {
        for (size_t i = 0; i < 2; i++) {
            double ends[2];
            MDSI_CHECK(mdsi_step_number(record, record->values[2 + 2 * i], &ends[0]));
            MDSI_CHECK(mdsi_step_number(record, record->values[3 + 2 * i], &ends[1]));
            surface.along[i].from = mdsi_min(ends[0], ends[1]);
            surface.along[i].to = mdsi_max(ends[0], ends[1]);
        }
        MDSI_CHECK(mdsi_step_try(record, record->values[1], &basis));
    }
    if (!mdsi_step_has_kind(&basis, MDSI_STEP_SURFACE) &&
        !mdsi_step_has_kind(&basis, MDSI_STEP_SURFACE_SUBTYPE)) {
        return MDS_OK;
    }
    MDSI_CHECK(read_surface(curves, &basis, &surface));
    curves->drawing->outline.line = basis.instance->line;
    return mdsi_outline_add_border(&curves->drawing->outline, &surface, "B-spline surface");
}
