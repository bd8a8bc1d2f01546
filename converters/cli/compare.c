/* mdspline compare */
#include "cli.h"

#include <string.h>

/* A comparison in the unit that it is shown in. */
typedef struct verdict {
    mds_comparison found;
    const char *unit;
    int dimension;
} verdict;

static verdict express(mds_comparison found, mds_document *const documents[2], mds_unit unit) {
    const mds_unit own = mds_document_unit(documents[mds_document_unit(documents[0]) ? 0 : 1]);
    const double factor = mds_unit_factor(own, unit);
    int dimension = 2;
    found.distance *= factor;
    for (int side = 0; side < 2; side++) {
        found.one_sided[side] *= factor;
        for (int axis = 0; axis < 3; axis++) {
            found.points[side][axis] = found.points[side][axis] * factor + 0.0;
        }
        const mds_curve *curve = mds_document_curve(documents[side], found.curves[side]);
        dimension = mds_curve_dimension(curve) == 3 ? 3 : dimension;
    }
    return (verdict){found, mds_unit_name(own && unit ? unit : own), dimension};
}

static void print_json(const verdict *result) {
    const mds_comparison *found = &result->found;
    printf("{\n  \"distance\": ");
    cli_print_number(found->distance);
    printf(*result->unit ? ",\n  \"unit\": \"%s\"" : ",\n  \"unit\": null%s", result->unit);
    printf(",\n  \"farthest\": \"%c\"", "ab"[found->farthest]);
    for (int side = 0; side < 2; side++) {
        printf(",\n  \"%c\": {\"distance\": ", "ab"[side]);
        cli_print_number(found->one_sided[side]);
        printf(", \"curve\": %zu, \"t\": ", found->curves[side]);
        cli_print_number(found->parameters[side]);
        for (int axis = 0; axis < result->dimension; axis++) {
            printf("%s", axis ? ", " : ", \"point\": [");
            cli_print_number(found->points[side][axis]);
        }
        printf("]}");
    }
    printf("\n}\n");
}

static void print_plain(const verdict *result, const char *const files[2]) {
    const mds_comparison *found = &result->found;
    const char *space = *result->unit ? " " : "";
    printf("distance  %.6g%s%s\n", found->distance, space, result->unit);
    for (int i = 0, side = found->farthest; i < 2; i++, side = !side) {
        printf("%s", i ? "to        (" : "from      (");
        for (int axis = 0; axis < result->dimension; axis++) {
            printf("%s%.9g", axis ? ", " : "", found->points[side][axis]);
        }
        printf(") on curve %zu of ", found->curves[side]);
        cli_print_text(files[side]);
        printf(", at t = %.9g\n", found->parameters[side]);
    }
    printf("A to B    %.6g%s%s\n", found->one_sided[0], space, result->unit);
    printf("B to A    %.6g%s%s\n", found->one_sided[1], space, result->unit);
}

static int read_options(const cli_arguments *arguments, mds_length *tolerance, mds_unit *unit) {
    const char *length = cli_value(arguments, "tolerance");
    const char *name = cli_value(arguments, "units");
    int index = 0;
    if ((length && cli_length("tolerance", length, tolerance) != CLI_DONE) ||
        (name && cli_choice("units", name, CLI_UNITS, &index) != CLI_DONE)) {
        return CLI_USAGE;
    }
    *unit = name ? (mds_unit)(MDS_UNIT_MM + index) : MDS_UNIT_NONE;
    if (strcmp(arguments->files[0], "-") == 0 && strcmp(arguments->files[1], "-") == 0) {
        return cli_usage("only one of the two files can be standard input");
    }
    return CLI_DONE;
}

/* The tolerance in the unit shown. A percentage is of the first file's diagonal. */
static double limit_of(mds_length tolerance, const mds_document *first, const verdict *result) {
    const mds_unit shown = mds_unit_from_name(result->unit);
    return tolerance.percent
               ? cli_resolve(tolerance, first) * mds_unit_factor(mds_document_unit(first), shown)
               : tolerance.value * mds_unit_factor(tolerance.unit, shown);
}

/* As in convert, these are for the first file: what was made from that has them in it already. */
static void forget_changes(mds_options *options) {
    options->input_unit = MDS_UNIT_NONE;
    options->weld = MDS_WELD_NONE;
    options->strokes = MDS_STROKES_AUTO;
    options->expand = 0;
    options->erase = NULL;
    options->offset.value = 0;
    options->crop = options->clean = false;
}

static int compare(const cli_arguments *arguments, mds_document *documents[2]) {
    mds_length tolerance = {0};
    mds_unit unit = MDS_UNIT_NONE;
    int status = read_options(arguments, &tolerance, &unit);
    cli_arguments reading = *arguments;
    for (int side = 0; side < 2 && status == CLI_DONE; side++) {
        status = cli_read(&reading, arguments->files[side], &documents[side]);
        forget_changes(&reading.options);
        if (status == CLI_DONE && mds_document_curve_count(documents[side]) == 0) {
            status = cli_fail("%s: there are no curves to compare", arguments->files[side]);
        }
    }
    if (status != CLI_DONE) {
        return status;
    }
    mds_comparison found = MDS_COMPARISON_INIT;
    mds_error error = {0};
    if (mds_document_compare(documents[0], documents[1], &found, &error) != MDS_OK) {
        return cli_error(arguments->files[1], &error);
    }
    const verdict result = express(found, documents, unit);
    if (cli_value(arguments, "json")) {
        print_json(&result);
    } else {
        print_plain(&result, arguments->files);
    }
    const double limit = limit_of(tolerance, documents[0], &result);
    if (tolerance.value > 0 && result.found.distance > limit) {
        (void)fflush(stdout);
        return cli_fail("the distance %.6g is above the tolerance of %.6g%s%s",
                        result.found.distance, limit, *result.unit ? " " : "", result.unit);
    }
    return CLI_DONE;
}

static int run(const cli_arguments *arguments) {
    mds_document *documents[2] = {NULL, NULL};
    const int status = compare(arguments, documents);
    mds_document_free(documents[0]);
    mds_document_free(documents[1]);
    return status;
}

static const cli_flag flags[] = {
    {"tolerance", "LENGTH", "exit with status 1 if the distance is larger"},
    {"units", CLI_UNITS, "the unit to answer in; by default that of A"},
    {"json", NULL, "print one JSON object"},
    {0}};

const cli_command cli_compare = {
    .name = "compare",
    .usage = "A B [--tolerance LENGTH] [--json]",
    .summary = "find the largest distance between the curves of two files",
    .examples = "drawing.svg drawing.dxf --tolerance 0.01mm\nlogo.svg welded.dxf --weld "
                "all\nold.igs new.step --units in --json",
    .groups = CLI_READS | CLI_PARTS,
    .flags = flags,
    .min_files = 2,
    .max_files = 2,
    .run = run,
};
