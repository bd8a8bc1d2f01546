/* mdspline check */
#include "cli.h"

#include <math.h>
#include <string.h>

enum { KINDS = MDS_FAULT_OUT_OF_PLANE + 1, MOST_SHOWN = 10 };

/* In percent of the diagonal: an end farther than this from any other is not meant to join it. */
#define LIKELY_GAP 1

typedef struct verdict {
    mds_fault *faults;
    size_t count;
    bool complete;
    size_t counts[KINDS];
    const char *unit;
    int dimension;
    char mends[KINDS][160];
} verdict;

static const struct {
    const char *one, *many, *measure, *partner, *mend;
} words[KINDS] = {
    {"open end", "open ends", "gap", "to",
     "--clean joins ends that meet; --weld all --strokes paint outlines open lines"},
    {"doubled edge", "doubled edges", "length", "on",
     "--clean removes them; between layers, colours or filled shapes, --weld all does"},
    {"crossing or contact", "crossings or contacts", NULL, "with",
     "--weld all merges the outlines"},
    {"tiny edge", "tiny edges", "size", NULL, "--clean absorbs them"},
    {"curve out of plane", "curves out of plane", "distance", NULL,
     "--view top, front or right projects them"}};

/* Gaps are closed before a drawing is resized, and only a percentage means the same after. */
static void sum_up(verdict *result, const mds_document *document, double tolerance, bool resized) {
    const double likely = cli_resolve((mds_length){.value = LIKELY_GAP, .percent = true}, document);
    double widest = 0;
    for (size_t i = 0; i < result->count; i++) {
        const mds_fault *fault = &result->faults[i];
        result->counts[fault->kind]++;
        result->dimension = fault->point[2] != 0 ? 3 : result->dimension;
        if (fault->kind == MDS_FAULT_OPEN_END && fault->size <= likely) {
            widest = fmax(widest, fault->size);
        }
    }
    for (int kind = 0; kind < KINDS; kind++) {
        (void)snprintf(result->mends[kind], sizeof result->mends[kind], "%s", words[kind].mend);
    }
    if (widest > 1e-6 * likely) {
        (void)snprintf(result->mends[MDS_FAULT_OPEN_END], sizeof *result->mends,
                       "--clean --join-tolerance %.2g%s closes the gaps up to that width",
                       cli_round_up(1.001 * (resized ? LIKELY_GAP * widest / likely : widest), 2),
                       resized ? "%" : result->unit);
    }
    if (tolerance > 0) {
        (void)snprintf(result->mends[MDS_FAULT_TINY_EDGE], sizeof *result->mends,
                       "--clean --tolerance %.3g%s absorbs them", cli_round_up(tolerance, 3),
                       result->unit);
    }
}

static void print_fault(const verdict *result, const mds_fault *fault) {
    for (int axis = 0; axis < result->dimension; axis++) {
        printf("%s%.9g", axis ? ", " : "  at (", fault->point[axis]);
    }
    printf(") on curve %zu", fault->curves[0]);
    if (words[fault->kind].measure) {
        printf(", %s %.6g%s%s", words[fault->kind].measure, fault->size, *result->unit ? " " : "",
               result->unit);
    }
    if (words[fault->kind].partner && fault->curves[0] == fault->curves[1]) {
        printf(", %s itself", words[fault->kind].partner);
    } else if (words[fault->kind].partner) {
        printf(", %s curve %zu", words[fault->kind].partner, fault->curves[1]);
    }
    printf("\n");
}

static void print_plain(const verdict *result, const mds_document *document) {
    const mds_fault *faults = result->faults;
    for (int kind = 0; kind < KINDS; kind++) {
        const size_t count = result->counts[kind];
        if (count == 0) {
            continue;
        }
        printf("%s%zu %s: %s\n", kind == MDS_FAULT_CROSSING && !result->complete ? "at least " : "",
               count, count == 1 ? words[kind].one : words[kind].many, result->mends[kind]);
        for (size_t i = 0; i < count && i < MOST_SHOWN; i++) {
            print_fault(result, &faults[i]);
        }
        if (count > MOST_SHOWN) {
            printf("  and %zu more, which --json lists and --plot shows\n", count - MOST_SHOWN);
        }
        faults += count;
    }
    if (result->count == 0) {
        const size_t curves = mds_document_curve_count(document);
        printf("no faults in %zu curve%s\n", curves, curves == 1 ? "" : "s");
    }
}

static void print_json(const verdict *result) {
    printf("{\n  \"sound\": %s,\n  \"complete\": %s,\n", result->count ? "false" : "true",
           result->complete ? "true" : "false");
    printf(*result->unit ? "  \"unit\": \"%s\"" : "  \"unit\": null%s", result->unit);
    for (int kind = 0; kind < KINDS; kind++) {
        printf("%s\"%s\": %zu", kind ? ", " : ",\n  \"counts\": {",
               mds_fault_name((mds_fault_kind)kind), result->counts[kind]);
    }
    printf("},\n  \"mends\": {");
    for (int kind = 0, shown = 0; kind < KINDS; kind++) {
        if (result->counts[kind] > 0) {
            printf("%s\"%s\": \"%s\"", shown++ ? ", " : "", mds_fault_name((mds_fault_kind)kind),
                   result->mends[kind]);
        }
    }
    printf("},\n  \"faults\": [");
    for (size_t i = 0; i < result->count; i++) {
        const mds_fault *fault = &result->faults[i];
        printf("%s\n    {\"kind\": \"%s\", \"curves\": [%zu, %zu]", i ? "," : "",
               mds_fault_name(fault->kind), fault->curves[0], fault->curves[1]);
        for (int axis = 0; axis < result->dimension; axis++) {
            printf("%s", axis ? ", " : ", \"point\": [");
            cli_print_number(fault->point[axis]);
        }
        printf("], \"size\": ");
        cli_print_number(fault->size);
        printf("}");
    }
    printf("%s]\n}\n", result->count ? "\n  " : "");
}

static int check(const cli_arguments *arguments, mds_document **document, verdict *result) {
    const char *file = arguments->files[0];
    const char *picture = cli_value(arguments, "plot");
    const char *length = cli_value(arguments, "tolerance");
    const bool drawn_to_stdout = picture && strcmp(picture, "-") == 0;
    mds_length given = {0};
    if ((length && cli_length("tolerance", length, &given) != CLI_DONE) ||
        (picture && (cli_spare_input(file, picture) || cli_check_plot_name(picture)))) {
        return CLI_USAGE;
    }
    if (drawn_to_stdout && cli_value(arguments, "json")) {
        return cli_usage("--json and --plot - cannot share standard output");
    }
    const int status = cli_read(arguments, file, document);
    if (status != CLI_DONE) {
        return status;
    }
    mds_error error = {0};
    const double tolerance = cli_resolve(given, *document);
    if (mds_document_check(*document, tolerance, &result->faults, &result->count, &result->complete,
                           &error) != MDS_OK ||
        (picture && mds_plot_faults(*document, result->faults, result->count, picture, NULL,
                                    &error) != MDS_OK)) {
        return cli_file_error(file, &error);
    }
    result->unit = mds_unit_name(mds_document_unit(*document));
    const mds_options *options = &arguments->options;
    sum_up(result, *document, tolerance,
           options->scale > 0 || options->width.value > 0 || options->height.value > 0);
    if (cli_value(arguments, "json")) {
        print_json(result);
    } else if (!drawn_to_stdout) {
        print_plain(result, *document);
    }
    return result->count > 0 ? CLI_FAILED : CLI_DONE;
}

static int run(const cli_arguments *arguments) {
    mds_document *document = NULL;
    verdict result = {.dimension = 2};
    const int status = check(arguments, &document, &result);
    mds_free(result.faults);
    mds_document_free(document);
    return status;
}

static const cli_flag flags[] = {
    {"json", NULL, "print one JSON object"},
    {"plot", "OUT.svg", "draw the curves with each fault ringed"},
    {"tolerance", "LENGTH", "also count what --clean would take at this tolerance"},
    {0}};

const cli_command cli_check = {
    .name = "check",
    .usage = "FILE [--json] [--plot OUT.svg]",
    .summary = "find the open ends, doubled edges and crossings that spoil a cut",
    .examples = "part.dxf --plot faults.svg\nlogo.svg --weld all --json",
    .groups = CLI_READS | CLI_RESIZES | CLI_PARTS,
    .flags = flags,
    .min_files = 1,
    .max_files = 1,
    .run = run,
};
