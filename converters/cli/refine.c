/* mdspline refine */
#include "spaces.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Without a tolerance, a step may move the curves by this percentage of their diagonal. */
#define EXACT_PERCENT 1e-7

typedef enum step_kind { INSERT, ELEVATE, REMOVE, REDUCE, STEP_KINDS } step_kind;

typedef struct step {
    step_kind kind;
    double t;
} step;

typedef struct refiner {
    const char *file;
    step *steps;
    size_t step_count;
    size_t only; /* the one curve to change, or SIZE_MAX */
    double tolerance;
    double exact;
    double bound;
    size_t points_before;
} refiner;

/* The first four are in the order of step_kind. */
static const cli_flag flags[] = {
    {"insert-knot", "T", "add a break-point at T, or lower the continuity there"},
    {"elevate-at", "T", "raise the piece that holds T by one degree"},
    {"remove-knot", "T", "raise the continuity of the break-point T"},
    {"reduce-at", "T", "lower the piece that holds T by one degree"},
    {"tolerance", "LENGTH", "how far removal and reduction may move a curve in all"},
    {"curve", "N", "change only this curve, counted from 0"},
    {0},
};

static int add_steps(refiner *job, step_kind kind, const char *text) {
    double *values = NULL;
    size_t count = 0;
    const int status = cli_numbers(flags[kind].name, text, &values, &count);
    if (status != CLI_DONE) {
        return status;
    }
    step *steps = realloc(job->steps, (job->step_count + count + 1) * sizeof *steps);
    job->steps = steps ? steps : job->steps;
    for (size_t i = 0; steps && i < count; i++) {
        steps[job->step_count++] = (step){kind, values[i]};
    }
    free(values);
    return !steps ? cli_fail("out of memory")
                  : (count > 0 ? CLI_DONE : cli_usage("--%s needs a number", flags[kind].name));
}

static int parse(const cli_arguments *arguments, refiner *job, mds_length *tolerance) {
    int status = CLI_DONE;
    for (size_t i = 0; i < arguments->setting_count; i++) {
        for (step_kind kind = INSERT; status == CLI_DONE && kind < STEP_KINDS; kind++) {
            if (strcmp(arguments->settings[i].name, flags[kind].name) == 0) {
                status = add_steps(job, kind, arguments->settings[i].value);
            }
        }
    }
    const char *text = cli_value(arguments, "tolerance");
    return status == CLI_DONE && text ? cli_length("tolerance", text, tolerance) : status;
}

static mds_status refuse(mds_error *error, const char *lead, double low, double high) {
    (void)snprintf(error->message, sizeof error->message, "%s %.15g and %.15g", lead, low, high);
    return error->status = MDS_ERROR_ARGUMENT;
}

static mds_status take_step(const mds_curve *curve, step next, double tolerance, mds_curve **result,
                            double *bound, mds_error *error) {
    const mds_space *space = mds_curve_space(curve);
    const double *breaks = mds_space_breaks(space);
    const double last = breaks[mds_space_piece_count(space)];
    const size_t piece = mds_space_find_piece(space, next.t);
    if (next.t < breaks[0] || next.t > last) {
        return refuse(error, "the curve's parameters lie between", breaks[0], last);
    }
    switch (next.kind) {
    case INSERT:
        return mds_curve_insert_knot(curve, next.t, result, error);
    case ELEVATE:
        return mds_curve_elevate(curve, piece, result, error);
    case REDUCE:
        return mds_curve_reduce(curve, piece, tolerance, result, bound, error);
    default:
        if (next.t != breaks[piece] && next.t != last) {
            return refuse(error, "that is no break-point; the nearest are", breaks[piece],
                          breaks[piece + 1]);
        }
        return mds_curve_remove_knot(curve, next.t == last ? 0 : piece, NULL, tolerance, result,
                                     bound, error);
    }
}

static int add_refined(refiner *job, size_t index, const mds_curve *curve, mds_document *result) {
    mds_curve *owned = NULL;
    mds_error error = {0};
    double moved = 0;
    int status = CLI_DONE;
    const size_t count = job->only == SIZE_MAX || job->only == index ? job->step_count : 0;
    job->points_before += mds_curve_point_count(curve);
    for (size_t i = 0; status == CLI_DONE && i < count; i++) {
        const step next = job->steps[i];
        mds_curve *changed = NULL;
        double bound = 0;
        if (take_step(curve, next, fmax(job->tolerance - moved, 0), &changed, &bound, &error)) {
            status = cli_fail("%s: curve %zu: --%s %.15g: %s", job->file, index,
                              flags[next.kind].name, next.t, error.message);
        }
        mds_curve_free(owned);
        curve = owned = changed;
        moved += bound;
    }
    if (status == CLI_DONE && mds_document_add_curve(result, curve, &error) != MDS_OK) {
        status = cli_error(job->file, &error);
    }
    job->bound = moved > job->exact ? fmax(job->bound, moved) : job->bound;
    mds_curve_free(owned);
    return status;
}

static int refine_document(refiner *job, const mds_document *document, mds_document **result) {
    mds_error error = {0};
    if (mds_document_create(mds_document_unit(document), result, &error) != MDS_OK ||
        mds_document_set_page(*result, mds_document_page(document), &error) != MDS_OK) {
        return cli_error(job->file, &error);
    }
    int status = CLI_DONE;
    size_t index = 0;
    for (size_t shape = 0; status == CLI_DONE && shape < mds_document_shape_count(document);
         shape++) {
        if (mds_document_add_shape(*result, mds_document_shape_style(document, shape), &error)) {
            return cli_error(job->file, &error);
        }
        const size_t end = index + mds_document_shape_curve_count(document, shape);
        for (; status == CLI_DONE && index < end; index++) {
            status = add_refined(job, index, mds_document_curve(document, index), *result);
        }
    }
    return status;
}

static int run(const cli_arguments *arguments) {
    const mds_length exact = {.value = EXACT_PERCENT, .percent = true};
    refiner job = {.file = arguments->files[0], .only = SIZE_MAX};
    mds_length tolerance = exact;
    mds_document *document = NULL;
    mds_document *result = NULL;
    int status = parse(arguments, &job, &tolerance);
    status = status == CLI_DONE ? cli_read(arguments, job.file, &document) : status;
    status = status == CLI_DONE ? cli_curve_index(arguments, document, &job.only) : status;
    if (status == CLI_DONE) {
        job.tolerance = cli_resolve(tolerance, document);
        job.exact = cli_resolve(exact, document);
        status = refine_document(&job, document, &result);
    }
    if (status == CLI_DONE) {
        status =
            cli_write_changed(arguments, result, arguments->files[1], job.points_before, job.bound);
    }
    mds_document_free(document);
    mds_document_free(result);
    free(job.steps);
    return status;
}

const cli_command cli_refine = {
    .name = "refine",
    .usage = "IN OUT [--insert-knot T]... [--elevate-at T]...\n"
             "IN OUT [--remove-knot T]... [--reduce-at T]... [--tolerance LENGTH]",
    .summary = "insert or remove knots and raise or lower degrees, in the order given",
    .examples = "body.mds turtle.mds --insert-knot 2.6 --elevate-at 2.8\n"
                "turtle.mds simpler.mds --reduce-at 2.8 --tolerance 5mm",
    .groups = CLI_READS | CLI_WRITES,
    .flags = flags,
    .min_files = 2,
    .max_files = 2,
    .writes_last = true,
    .run = run,
};
