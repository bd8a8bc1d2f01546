/* mdspline plot */
#include "spaces.h"

#include <string.h>

enum { MIN_PIXELS = 320, MAX_PIXELS = 20000 };

static int parse(const cli_arguments *arguments, const char *output, mds_plot_options *options) {
    const char *pixels = cli_value(arguments, "pixels");
    const char *detail = cli_value(arguments, "detail");
    const char *view = cli_value(arguments, "view");
    int detail_index = -1;
    int view_index = -1;
    if ((pixels && cli_integer("pixels", pixels, MIN_PIXELS, MAX_PIXELS, &options->width)) ||
        (detail && cli_choice("detail", detail, "curves|joins|all", &detail_index)) ||
        (view && cli_choice("view", view, "top|front|right|iso", &view_index))) {
        return CLI_USAGE;
    }
    if (arguments->file_count == 2 && cli_spare_input(arguments->files[0], output) != CLI_DONE) {
        return CLI_USAGE;
    }
    options->title = cli_value(arguments, "title");
    options->detail = (mds_plot_detail)(detail_index + 1);
    options->view = (mds_view)(view_index + 1);
    return cli_check_plot_name(output);
}

static int plot_functions(const cli_arguments *arguments, const char *output,
                          const mds_plot_options *options) {
    const bool transition = cli_value(arguments, "transition") != NULL;
    if (transition && (cli_value(arguments, "basis") || cli_value(arguments, "level"))) {
        return cli_usage("--transition does not go with --basis or --level");
    }
    mds_basis *basis = NULL;
    mds_error error = {0};
    int status =
        cli_basis_of(arguments, arguments->file_count == 2 ? arguments->files[0] : NULL, &basis);
    if (status == CLI_DONE &&
        (transition ? mds_plot_transitions : mds_plot_basis)(basis, output, options, &error)) {
        status = cli_error(error.status == MDS_ERROR_IO ? output : NULL, &error);
    }
    mds_basis_free(basis);
    return status;
}

static int plot_curves(const cli_arguments *arguments, const char *output,
                       const mds_plot_options *options) {
    if (cli_space_option(arguments)) {
        return cli_usage("--%s goes with --basis or --transition", cli_space_option(arguments));
    }
    if (arguments->file_count != 2) {
        return cli_usage("usage: mdspline plot FILE OUT.svg");
    }
    mds_document *document = NULL;
    mds_error error = {0};
    int status = cli_read(arguments, arguments->files[0], &document);
    if (status == CLI_DONE && mds_plot_document(document, output, options, &error) != MDS_OK) {
        status = cli_error(output, &error);
    }
    mds_document_free(document);
    return status;
}

static int run(const cli_arguments *arguments) {
    const char *output = arguments->files[arguments->file_count - 1];
    mds_plot_options options = MDS_PLOT_OPTIONS_INIT;
    const int status = parse(arguments, output, &options);
    if (status != CLI_DONE) {
        return status;
    }
    return cli_value(arguments, "basis") || cli_value(arguments, "transition")
               ? plot_functions(arguments, output, &options)
               : plot_curves(arguments, output, &options);
}

static const cli_flag flags[] = {
    {"title", "TEXT", "a heading"},
    {"pixels", "N", "the picture's width; 800 by default"},
    {"detail", "curves|joins|all", "by default, as much as stays readable"},
    {"view", "top|front|right|iso", "how 3D curves are seen"},
    {"basis", NULL, "draw the basis functions of a space"},
    {"transition", NULL, "draw its transition functions"},
    CLI_SPACE_FLAGS,
    {0},
};

const cli_command cli_plot = {
    .name = "plot",
    .usage = "FILE OUT.svg\nFILE OUT.svg --basis\n"
             "OUT.svg --basis --breaks X,... --degrees D,... --continuities K,...",
    .summary = "draw pieces by degree, joins and control points, or a basis",
    .examples = "curve.mds picture.svg\ncurve.mds functions.svg --transition\n"
                "basis.svg --basis --breaks 0,1,3,6,7 --degrees 1,2,4,2 --continuities 0,1,2",
    .groups = CLI_READS | CLI_RESIZES | CLI_PARTS,
    .flags = flags,
    .min_files = 1,
    .max_files = 2,
    .writes_last = true,
    .run = run,
};
