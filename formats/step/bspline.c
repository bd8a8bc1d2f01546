/* The B-splines of STEP: with knots or without, simple or complex. */
#include "formats/step/curves.h"

#include "lib/base/memory.h"

enum { DEGREE = 1, POINTS = 2, MULTIPLICITIES = 6 };

static mds_status read_points(mdsi_step_curves *curves, const mdsi_step_record *record,
                              mdsi_bspline *spline) {
    for (const char *item = mdsi_step_first(record->values[POINTS]); item;
         item = mdsi_step_next(item)) {
        if (!MDSI_RESERVE(curves->points, curves->point_capacity, spline->point_count + 1)) {
            return mdsi_no_memory(record->file->reader->error);
        }
        MDSI_CHECK(mdsi_step_point(record, item, &curves->points[spline->point_count++]));
    }
    spline->points = curves->points;
    return MDS_OK;
}

static mds_status read_knots(const mdsi_step_record *record, const char *multiplicities,
                             const mdsi_bspline *spline, double *knots) {
    const char *count = mdsi_step_first(multiplicities);
    const char *value = mdsi_step_first(mdsi_step_next(multiplicities));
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
    const bool uniform = mdsi_step_part(record->instance, "UNIFORM_CURVE");
    const bool bezier = mdsi_step_part(record->instance, "BEZIER_CURVE");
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
    double degree = 0;
    MDSI_CHECK(mdsi_step_number(record, record->values[DEGREE], &degree));
    if (degree < 1 || degree > MDS_MAX_DEGREE || degree != floor(degree)) {
        return mdsi_fail_at(
            reader->error, degree > MDS_MAX_DEGREE ? MDS_ERROR_LIMIT : MDS_ERROR_INPUT,
            instance->line,
            "#%" PRId64 " has degree %.15g; the limit is a whole number from 1 to %d", instance->id,
            degree, MDS_MAX_DEGREE);
    }
    mdsi_bspline spline = {.degree = (int)degree, .from = from, .to = to};
    MDSI_CHECK(read_points(curves, record, &spline));
    spline.knot_count = spline.point_count + (size_t)spline.degree + 1;
    if (!MDSI_RESERVE(curves->numbers, curves->number_capacity, 2 * spline.knot_count)) {
        return mdsi_no_memory(reader->error);
    }
    spline.knots = curves->numbers;
    const char *knotted = mdsi_step_part(instance, "B_SPLINE_CURVE_WITH_KNOTS");
    const char *multiplicities =
        knotted == instance->text ? record->values[MULTIPLICITIES] : mdsi_step_first(knotted);
    MDSI_CHECK(knotted ? read_knots(record, multiplicities, &spline, curves->numbers)
                       : imply_knots(record, &spline, curves->numbers));
    const char *rational = mdsi_step_part(instance, "RATIONAL_B_SPLINE_CURVE");
    if (rational) {
        double *weights = curves->numbers + spline.knot_count;
        MDSI_CHECK(read_weights(record, mdsi_step_first(rational), spline.point_count, weights));
        spline.weights = weights;
    }
    return mdsi_outline_add_bspline(&curves->drawing->outline, &spline, "B-spline");
}
