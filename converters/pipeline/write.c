/* From a document, through the pipeline and a writer, to a file or to memory. */
#include "converters/pipeline/pipeline.h"

#include "lib/geometry/segments.h"
#include <mdspline/files.h>

typedef struct destination {
    const char *path; /* or NULL, for these: */
    char **bytes;
    size_t *size;
    mds_report *report;
} destination;

/* CAD has no entity of zero length. */
static void warn_of_points(mdsi_pipeline *pipeline, const mds_document *document) {
    size_t count = 0;
    for (size_t i = 0; pipeline->format->loose && i < document->curves.count; i++) {
        count += mdsi_segments_none(document->curves.items[i]);
    }
    if (count > 0) {
        mdsi_warn(&pipeline->messages, 0, "left out %zu curve%s of no length, which %s cannot hold",
                  count, count == 1 ? "" : "s", pipeline->format->name);
    }
}

/* Nothing is committed until nothing else can fail. */
static mds_status print(mdsi_pipeline *pipeline, const mds_document *document, mdsi_output *output,
                        const destination *to) {
    mdsi_writer writer = {.document = document,
                          .options = &pipeline->options,
                          .form = pipeline->target.form,
                          .bounds = pipeline->bounds,
                          .slack = pipeline->slack,
                          .output = output,
                          .messages = &pipeline->messages,
                          .error = pipeline->error};
    warn_of_points(pipeline, document);
    MDSI_CHECK(pipeline->format->write(&writer));
    pipeline->report.bound += writer.moved;
    MDSI_CHECK(mdsi_pipeline_finish(pipeline, to->report));
    return mdsi_output_commit(output, to->bytes, to->size, pipeline->error);
}

/* Frees the document. The output is opened first, so that a wrong path costs no conversion. */
static mds_status deliver(mdsi_pipeline *pipeline, mds_document *document, const destination *to) {
    mdsi_output output;
    mds_status status =
        mdsi_output_open(&output, to->path, pipeline->options.gzip, pipeline->error);
    if (status == MDS_OK) {
        status = mdsi_pipeline_run(pipeline, document);
        status = status == MDS_OK ? print(pipeline, document, &output, to) : status;
        mdsi_output_free(&output);
    }
    mds_document_free(document);
    return status;
}

static mds_status write_copy(const mds_document *document, const mds_options *options,
                             const destination *to, mds_error *error) {
    mdsi_pipeline pipeline;
    MDSI_CHECK(mdsi_pipeline_start(&pipeline, options, to->path, error));
    if (!pipeline.format) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "writing to memory needs the option `to`");
    }
    mds_document *copy = NULL;
    MDSI_CHECK(mds_document_copy(document, &copy, error));
    return deliver(&pipeline, copy, to);
}

/* Further down, no path means memory. */
static mds_status need_path(const char *path, mds_error *error) {
    return path ? MDS_OK : mdsi_fail(error, MDS_ERROR_ARGUMENT, "the output's path is NULL");
}

mds_status mds_write_file(const mds_document *document, const char *path,
                          const mds_options *options, mds_report *report, mds_error *error) {
    MDSI_CHECK(need_path(path, error));
    return write_copy(document, options, &(destination){.path = path, .report = report}, error);
}

mds_status mds_write_memory(const mds_document *document, const mds_options *options, char **bytes,
                            size_t *size, mds_report *report, mds_error *error) {
    *bytes = NULL;
    *size = 0;
    return write_copy(document, options, &(destination){NULL, bytes, size, report}, error);
}

mds_status mds_convert_file(const char *input, const char *output, const mds_options *options,
                            mds_report *report, mds_error *error) {
    mdsi_pipeline pipeline;
    MDSI_CHECK(need_path(output, error));
    MDSI_CHECK(mdsi_pipeline_start(&pipeline, options, output, error));
    mds_document *document = NULL;
    MDSI_CHECK(mds_read_file(input, &pipeline.options, &document, error));
    return deliver(&pipeline, document, &(destination){.path = output, .report = report});
}
