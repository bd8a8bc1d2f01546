/* Reading and writing for the commands that work on a document in between. */
#include "cli.h"
#include "system.h"

#include <string.h>

int cli_spare_input(const char *input, const char *output) {
    if (strcmp(input, "-") != 0 && strcmp(output, "-") != 0 && cli_is_same_file(input, output)) {
        return cli_usage("the output %s is the input %s; nothing was written", output, input);
    }
    return CLI_DONE;
}

int cli_check_output(const cli_arguments *arguments, const char *output) {
    /* One member must not take the place of its archive. */
    if (arguments->options.member && cli_spare_input(arguments->files[0], output) != CLI_DONE) {
        return CLI_USAGE;
    }
    const bool has_format = arguments->options.to || mds_format_of_path(output, NULL);
    const size_t length = strlen(output);
    if (strcmp(output, "-") != 0 &&
        (cli_is_folder(output) || (length > 0 && output[length - 1] == '/'))) {
        return cli_say(
            has_format ? CLI_FAILED : CLI_USAGE,
            "%s is a folder: name a file in it, or give convert --out-dir %s --to FORMAT", output,
            output);
    }
    const char *dot = has_format ? NULL : strrchr(output, '.');
    for (size_t i = 0; dot && mds_format_name(i); i++) {
        const char *extension = mds_format_extension(mds_format_name(i));
        if (mds_choice_nearest(dot + 1, extension)) {
            return cli_usage("the name '%s' tells no format; did you mean '%.*s.%s'? If not, "
                             "give --to FORMAT",
                             output, (int)(dot - output), output, extension);
        }
    }
    return CLI_DONE;
}

int cli_check_plot_name(const char *output) {
    const char *format = mds_format_of_path(output, NULL);
    if (strcmp(output, "-") != 0 && strncmp(output, "/dev/", 5) != 0 &&
        (!format || strcmp(format, "svg") != 0)) {
        return cli_usage("a plot is SVG, so its name must end in .svg: '%s'", output);
    }
    return CLI_DONE;
}

static bool changes_the_drawing(const mds_options *options) {
    return options->unit || options->scale > 0 || options->width.value > 0 ||
           options->height.value > 0 || options->view || options->weld || options->erase ||
           options->offset.value != 0 || options->expand || options->crop || options->clean;
}

int cli_read(const cli_arguments *arguments, const char *path, mds_document **document) {
    cli_log log;
    mds_options options = cli_log_start(&log, arguments, path);
    cli_show_progress(arguments, &options);
    mds_error error = {0};
    mds_status status = mds_read_file(path, &options, document, &error);
    if (status == MDS_OK && !(arguments->command->groups & CLI_WRITES) &&
        changes_the_drawing(&options)) {
        mds_document *read = *document;
        options.form = MDS_FORM_KEEP;
        status = mds_document_convert(read, &options, document, NULL, &error);
        mds_document_free(read);
    }
    if (status != MDS_OK) {
        return cli_file_error(path, &error);
    }
    cli_log_notes(&log);
    return CLI_DONE;
}

int cli_write(const cli_arguments *arguments, const mds_document *document, const char *path) {
    return cli_write_changed(arguments, document, path, 0, 0);
}

int cli_write_changed(const cli_arguments *arguments, const mds_document *document,
                      const char *path, size_t points_before, double bound) {
    const int status = cli_check_output(arguments, path);
    if (status != CLI_DONE) {
        return status;
    }
    cli_log log;
    mds_options options = cli_log_start(&log, arguments, path);
    cli_show_progress(arguments, &options);
    const char *format = mds_format_of_path(options.to ? options.to : path, NULL);
    if (!options.form && !options.degree && !(options.tolerance.value > 0) && format &&
        (strcmp(format, "mds") == 0 || strcmp(format, "mdz") == 0)) {
        options.form = MDS_FORM_KEEP;
    }
    mds_report report = MDS_REPORT_INIT;
    mds_error error = {0};
    if (mds_write_file(document, path, &options, &report, &error) != MDS_OK) {
        return cli_file_error(path, &error);
    }
    report.control_points_before = points_before ? points_before : report.control_points_before;
    report.bound += bound * mds_unit_factor(mds_document_unit(document), report.unit);
    cli_summary(&log, path, &report);
    return CLI_DONE;
}

int cli_file_error(const char *file, const mds_error *error) {
    return error->status == MDS_ERROR_ARGUMENT ? cli_usage("%s", error->message)
                                               : cli_error(file, error);
}
