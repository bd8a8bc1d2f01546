/* mdspline info */
#include "cli.h"

typedef struct facts {
    size_t closed_curves;
    size_t pieces;
    size_t control_points;
    size_t degrees[MDS_MAX_DEGREE + 1];
    int dimension;
    double min[3], max[3];
    double length;
} facts;

static facts gather(const mds_document *document) {
    facts found = {.dimension = 2};
    for (size_t i = 0; i < mds_document_curve_count(document); i++) {
        const mds_curve *curve = mds_document_curve(document, i);
        const mds_space *space = mds_curve_space(curve);
        found.closed_curves += mds_curve_is_closed(curve) ? 1 : 0;
        found.pieces += mds_space_piece_count(space);
        found.control_points += mds_curve_point_count(curve);
        found.length += mds_curve_length(curve);
        found.dimension = mds_curve_dimension(curve) == 3 ? 3 : found.dimension;
        for (size_t piece = 0; piece < mds_space_piece_count(space); piece++) {
            found.degrees[mds_space_degrees(space)[piece]]++;
        }
    }
    mds_document_bounds(document, found.min, found.max);
    return found;
}

static void print_point(const double *point, int dimension) {
    for (int axis = 0; axis < dimension; axis++) {
        printf("%s", axis ? ", " : "");
        cli_print_number(point[axis]);
    }
}

static void print_layers(const mds_document *document) {
    for (size_t i = 0; i < mds_document_layer_count(document); i++) {
        printf("%s", i ? ", " : "");
        cli_print_json_text(mds_document_layer(document, i));
    }
}

static void print_json(const mds_document *document, const facts *found) {
    const char *unit = mds_unit_name(mds_document_unit(document));
    printf("{\n  \"format\": \"%s\",\n", mds_document_format(document));
    printf(*unit ? "  \"unit\": \"%s\",\n" : "  \"unit\": null%s,\n", unit);
    printf("  \"shapes\": %zu,\n", mds_document_shape_count(document));
    printf("  \"curves\": %zu,\n", mds_document_curve_count(document));
    printf("  \"closed_curves\": %zu,\n", found->closed_curves);
    printf("  \"pieces\": %zu,\n", found->pieces);
    printf("  \"control_points\": %zu,\n  \"degrees\": {", found->control_points);
    const char *separator = "";
    for (int degree = 1; degree <= MDS_MAX_DEGREE; degree++) {
        if (found->degrees[degree] > 0) {
            printf("%s\"%d\": %zu", separator, degree, found->degrees[degree]);
            separator = ", ";
        }
    }
    printf("},\n  \"layers\": [");
    print_layers(document);
    printf("],\n  \"bounds\": ");
    if (mds_document_curve_count(document) > 0) {
        printf("{\"min\": [");
        print_point(found->min, found->dimension);
        printf("], \"max\": [");
        print_point(found->max, found->dimension);
        printf("]}");
    } else {
        printf("null");
    }
    printf(",\n  \"length\": ");
    cli_print_number(found->length);
    printf("\n}\n");
}

static void print_plain(const mds_document *document, const facts *found) {
    const char *unit = mds_unit_name(mds_document_unit(document));
    const char *space = *unit ? " " : "";
    printf("format          %s\n", mds_document_format(document));
    printf("unit            %s\n", *unit ? unit : "none");
    printf("shapes          %zu\n", mds_document_shape_count(document));
    printf("curves          %zu (%zu closed)\n", mds_document_curve_count(document),
           found->closed_curves);
    printf("pieces          %zu", found->pieces);
    const char *separator = " (";
    for (int degree = 1; degree <= MDS_MAX_DEGREE; degree++) {
        if (found->degrees[degree] > 0) {
            printf("%s%zu of degree %d", separator, found->degrees[degree], degree);
            separator = ", ";
        }
    }
    printf("%s\ncontrol points  %zu\nlayers          ", found->pieces ? ")" : "",
           found->control_points);
    print_layers(document);
    printf("%s\nsize            ", mds_document_layer_count(document) ? "" : "none");
    for (int axis = 0; axis < found->dimension; axis++) {
        printf("%s%.9g", axis ? " x " : "", found->max[axis] - found->min[axis]);
    }
    printf("%s%s\nbounds          ", space, unit);
    for (int axis = 0; axis < found->dimension; axis++) {
        printf("%s%c %.9g to %.9g", axis ? ", " : "", "xyz"[axis], found -> min[axis] + 0.0,
               found -> max[axis] + 0.0);
    }
    printf("\nlength          %.9g%s%s\n", found->length, space, unit);
}

static int run(const cli_arguments *arguments) {
    mds_document *document = NULL;
    const int status = cli_read(arguments, arguments->files[0], &document);
    if (status == CLI_DONE) {
        const facts found = gather(document);
        (cli_value(arguments, "json") ? print_json : print_plain)(document, &found);
    }
    mds_document_free(document);
    return status;
}

static const cli_flag flags[] = {{"json", NULL, "print one JSON object"}, {0}};

const cli_command cli_info = {
    .name = "info",
    .usage = "FILE [--json]",
    .summary = "count and measure the curves of a file",
    .examples = "drawing.svg --units mm\npart.igs --json",
    .groups = CLI_READS | CLI_RESIZES | CLI_PARTS,
    .flags = flags,
    .min_files = 1,
    .max_files = 1,
    .run = run,
};
