/* mdspline convert */
#include "cli.h"
#include "system.h"

int cli_convert_one(const cli_arguments *arguments) {
    const char *input = arguments->files[0];
    const char *output = arguments->files[1];
    if (cli_is_folder(input)) {
        return cli_fail("%s: this is a folder, not a file; convert %s --to FORMAT --out-dir DIR "
                        "takes all that is in it",
                        input, input);
    }
    const int status = cli_check_output(arguments, output);
    if (status != CLI_DONE) {
        return status;
    }
    cli_log log;
    mds_options options = cli_log_start(&log, arguments, input);
    cli_show_progress(arguments, &options);
    mds_report report = MDS_REPORT_INIT;
    mds_error error = {0};
    if (mds_convert_file(input, output, &options, &report, &error) != MDS_OK) {
        return cli_file_error(input, &error);
    }
    cli_summary(&log, output, &report);
    return CLI_DONE;
}

static int run(const cli_arguments *arguments) {
    const char *folder = cli_value(arguments, "out-dir");
    if (folder) {
        return cli_batch(arguments, folder);
    }
    if (arguments->file_count != 2) {
        return cli_usage("usage: mdspline convert IN OUT, or IN... --to FORMAT --out-dir DIR");
    }
    return cli_convert_one(arguments);
}

static const cli_flag flags[] = {
    {"out-dir", "DIR", "convert all the files and folders given into this folder"},
    {0},
};

const cli_command cli_convert = {
    .name = "convert",
    .usage = "IN OUT\nIN... --to FORMAT --out-dir DIR",
    .summary = "convert curves from one format or form to another",
    .examples = "logo.svg logo.step --width 80mm --extrude 3mm\n"
                "part.dxf part.svg --join-tolerance 0.01mm\n"
                "icon.svg icon.mdz --tolerance 0.1%\n"
                "sign.svg -o cut.dxf --weld all --offset 0.1mm --for laser\n"
                "curve.mds curve.igs --form bspline --degree 5\n"
                "icons --to dxf --out-dir cut",
    .groups = CLI_READS | CLI_RESIZES | CLI_WRITES | CLI_PARTS,
    .flags = flags,
    .min_files = 1,
    .max_files = SIZE_MAX,
    .writes_last = true,
    .run = run,
};
