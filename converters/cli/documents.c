/* Reading and writing for the commands that work on a document in between. */
#include "cli.h"

#include <string.h>
#include <sys/stat.h>

static bool find_file(const char *path, struct stat *facts) {
    return strcmp(path, "-") != 0 && stat(path, facts) == 0 && S_ISREG(facts->st_mode);
}

int cli_spare_input(const char *input, const char *output) {
    struct stat from, to;
    if (find_file(input, &from) && find_file(output, &to) && from.st_dev == to.st_dev &&
        from.st_ino == to.st_ino) {
        return cli_usage("the output %s is the input %s; nothing was written", output, input);
    }
    return CLI_DONE;
}

static bool resizes(const mds_options *options) {
    return options->unit || options->scale > 0 || options->width.value > 0 ||
           options->height.value > 0 || options->view;
}

int cli_read(const cli_arguments *arguments, const char *path, mds_document **document) {
    cli_log log;
    mds_options options = cli_log_start(&log, arguments, path);
    mds_error error = {0};
    mds_status status = mds_read_file(path, &options, document, &error);
    if (status == MDS_OK && !(arguments->command->groups & CLI_WRITES) && resizes(&options)) {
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
    cli_log log;
    mds_options options = cli_log_start(&log, arguments, path);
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
