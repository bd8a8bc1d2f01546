/* mdspline fit */
#include "cli.h"

static int run(const cli_arguments *arguments) {
    if (!(arguments->options.tolerance.value > 0)) {
        return cli_usage("fit needs --tolerance: how far the curve may pass from a point");
    }
    if (cli_spare_input(arguments->files[0], arguments->files[1]) != CLI_DONE) {
        return CLI_USAGE;
    }
    cli_arguments fitting = *arguments;
    fitting.options.fit = cli_value(arguments, "closed") ? MDS_FIT_CLOSED : MDS_FIT_POINTS;
    return cli_convert_one(&fitting);
}

static const cli_flag flags[] = {
    {"closed", NULL, "go on from the last point to the first"},
    {0},
};

const cli_command cli_fit = {
    .name = "fit",
    .usage = "POINTS OUT --tolerance D",
    .summary = "fit smooth curves to a table of points",
    .examples = "airfoil.dat airfoil.step --width 250mm --tolerance 0.02mm\n"
                "cam.csv cam.dxf --closed --tolerance 0.01mm --form arcs",
    .groups = CLI_READS | CLI_RESIZES | CLI_WRITES,
    .flags = flags,
    .min_files = 2,
    .max_files = 2,
    .writes_last = true,
    .run = run,
};
