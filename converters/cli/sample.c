/* mdspline sample */
#include "cli.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_SPACED_ROWS = 50000000 };
enum { BLOCK = 256, MAX_PER_PIECE = 1000000000, MAX_DERIVATIVE = 2 * MDS_MAX_DEGREE };

typedef struct sampler {
    const char *file;
    int derivative;
    int per_piece;
    mds_length spacing;
    double step; /* the spacing, in the document's unit */
    double *at;
    size_t at_count;
    int dimension; /* of the table: the highest of any curve */
    size_t index;
    const mds_curve *curve;
} sampler;

static void print_row(const sampler *job, double t, const double *vector) {
    char row[5 * (MDS_NUMBER_SIZE + 1)];
    const int own = mds_curve_dimension(job->curve);
    size_t length = mds_number_format((double)job->index, row);
    for (int axis = -1; axis < job->dimension; axis++) {
        const double value = axis < 0 ? t : (axis < own ? vector[axis] : 0);
        row[length++] = ',';
        /* Adding 0 turns a negative zero into a plain one. */
        length += mds_number_format(value + 0.0, row + length);
    }
    row[length++] = '\n';
    (void)fwrite(row, 1, length, stdout);
}

static int print_rows(const sampler *job, const double *parameters, size_t count) {
    const size_t dimension = (size_t)mds_curve_dimension(job->curve);
    for (size_t first = 0; first < count; first += BLOCK) {
        const size_t part = count - first < BLOCK ? count - first : BLOCK;
        double vectors[3 * BLOCK];
        mds_error error = {0};
        if (mds_curve_evaluate_many(job->curve, part, parameters + first, job->derivative, vectors,
                                    &error) != MDS_OK) {
            return cli_error(job->file, &error);
        }
        for (size_t i = 0; i < part; i++) {
            print_row(job, parameters[first + i], vectors + i * dimension);
        }
    }
    return ferror(stdout) ? CLI_FAILED : CLI_DONE;
}

static int sample_pieces(const sampler *job) {
    const mds_space *space = mds_curve_space(job->curve);
    const double *breaks = mds_space_breaks(space);
    const size_t pieces = mds_space_piece_count(space);
    double parameters[BLOCK];
    size_t count = 0;
    int status = CLI_DONE;
    for (size_t piece = 0; piece < pieces; piece++) {
        for (int step = 0; step < job->per_piece && status == CLI_DONE; step++) {
            parameters[count++] =
                breaks[piece] + (breaks[piece + 1] - breaks[piece]) * step / job->per_piece;
            if (count == BLOCK) {
                status = print_rows(job, parameters, count);
                count = 0;
            }
        }
    }
    parameters[count++] = breaks[pieces];
    return status == CLI_DONE ? print_rows(job, parameters, count) : status;
}

/* A last step that only rounding would leave is not taken. */
static double step_count(const sampler *job, const mds_curve *curve) {
    const double length = mds_curve_length(curve);
    return length > 0 ? fmax(1, ceil(length / job->step * (1 - 1e-10))) : 1;
}

static int sample_lengths(const sampler *job) {
    const size_t steps = (size_t)step_count(job, job->curve);
    double *parameters = malloc((steps + 1) * sizeof *parameters);
    if (!parameters) {
        return cli_fail("out of memory");
    }
    for (size_t i = 0; i <= steps; i++) {
        parameters[i] = i == steps ? (double)INFINITY : (i > 0 ? (double)i * job->step : 0);
    }
    mds_error error = {0};
    const int status =
        mds_curve_parameters_at_lengths(job->curve, steps + 1, parameters, parameters, &error)
            ? cli_error(job->file, &error)
            : print_rows(job, parameters, steps + 1);
    free(parameters);
    return status;
}

static int check_spacing(sampler *job, const mds_document *document) {
    job->step = cli_resolve(job->spacing, document);
    double rows = 0;
    for (size_t index = 0; index < mds_document_curve_count(document); index++) {
        rows += step_count(job, mds_document_curve(document, index)) + 1;
    }
    return rows <= MAX_SPACED_ROWS ? CLI_DONE
                                   : cli_fail("%s: this spacing gives %.3g points; the limit is %d",
                                              job->file, rows, MAX_SPACED_ROWS);
}

/* Before any row is printed, so that a failure leaves no half table. */
static int check_parameters(const sampler *job, const mds_document *document) {
    for (size_t index = 0; index < mds_document_curve_count(document); index++) {
        for (size_t i = 0; i < job->at_count; i++) {
            double point[3];
            mds_error error = {0};
            if (mds_curve_evaluate(mds_document_curve(document, index), job->at[i], point,
                                   &error) != MDS_OK) {
                return cli_fail("%s: curve %zu: %s", job->file, index, error.message);
            }
        }
    }
    return CLI_DONE;
}

static int sample_document(sampler *job, const mds_document *document) {
    const size_t count = mds_document_curve_count(document);
    job->dimension = count > 0 ? 1 : 2;
    for (size_t i = 0; i < count; i++) {
        const int own = mds_curve_dimension(mds_document_curve(document, i));
        job->dimension = own > job->dimension ? own : job->dimension;
    }
    const bool spaced = job->spacing.value > 0;
    int status = spaced ? check_spacing(job, document) : check_parameters(job, document);
    if (status == CLI_DONE) {
        printf("curve,t%.*s\n", 2 * job->dimension, ",x,y,z");
    }
    for (job->index = 0; job->index < count && status == CLI_DONE; job->index++) {
        job->curve = mds_document_curve(document, job->index);
        status = job->at  ? print_rows(job, job->at, job->at_count)
                 : spaced ? sample_lengths(job)
                          : sample_pieces(job);
    }
    return status;
}

static int parse(const cli_arguments *arguments, sampler *job) {
    const char *per_piece = cli_value(arguments, "per-piece");
    const char *at = cli_value(arguments, "at");
    const char *derivative = cli_value(arguments, "derivative");
    const char *spacing = cli_value(arguments, "spacing");
    if ((per_piece != NULL) + (at != NULL) + (spacing != NULL) != 1) {
        return cli_usage("sample needs one of --per-piece N, --at T,... and --spacing LENGTH");
    }
    if (derivative &&
        cli_integer("derivative", derivative, 0, MAX_DERIVATIVE, &job->derivative) != CLI_DONE) {
        return CLI_USAGE;
    }
    if (spacing) {
        return cli_length("spacing", spacing, &job->spacing);
    }
    return at ? cli_numbers("at", at, &job->at, &job->at_count)
              : cli_integer("per-piece", per_piece, 1, MAX_PER_PIECE, &job->per_piece);
}

static int run(const cli_arguments *arguments) {
    sampler job = {.file = arguments->files[0]};
    mds_document *document = NULL;
    int status = parse(arguments, &job);
    status = status == CLI_DONE ? cli_read(arguments, job.file, &document) : status;
    status = status == CLI_DONE ? sample_document(&job, document) : status;
    mds_document_free(document);
    free(job.at);
    return status;
}

static const cli_flag flags[] = {
    {"per-piece", "N", "N equal steps on each piece, and each curve's end"},
    {"at", "T,...", "these parameters on each curve"},
    {"spacing", "LENGTH", "steps of this arc length, and each curve's end"},
    {"derivative", "R", "the R-th derivative instead of the point"},
    {0},
};

const cli_command cli_sample = {
    .name = "sample",
    .usage = "FILE --per-piece N\nFILE --at T,...\nFILE --spacing LENGTH",
    .summary = "print points or derivatives as CSV",
    .examples = "drawing.svg --per-piece 16\ncurve.mds --at 0,0.5,1 --derivative 1\n"
                "drawing.svg --spacing 0.5mm",
    .groups = CLI_READS | CLI_RESIZES | CLI_PARTS,
    .flags = flags,
    .min_files = 1,
    .max_files = 1,
    .run = run,
};
