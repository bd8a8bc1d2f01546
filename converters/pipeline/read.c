/* From bytes to a document: reading, selecting and chaining. */
#include "converters/pipeline/read.h"

#include "converters/document/join_entities.h"
#include "converters/document/parts.h"
#include "converters/document/select.h"
#include "converters/pipeline/options.h"
#include "converters/pipeline/recognize.h"

#include <mdspline/files.h>

/* Cleaning has its own say on what is left open. */
static mds_status chain(mdsi_reader *reader, const mdsi_format *format) {
    const mds_options *options = reader->options;
    if (options->no_join || !(format->loose || options->join_tolerance.value > 0)) {
        return MDS_OK;
    }
    mds_document *document = reader->document;
    mds_length gap = options->join_tolerance;
    gap.unit = gap.unit ? gap.unit : options->unit;
    const mdsi_box box = gap.percent ? mdsi_document_bounds(document) : MDSI_EMPTY_BOX;
    mdsi_joining joining = {.gap = mdsi_length_in(gap, document->unit, mdsi_box_diagonal(&box)),
                            .paths = !format->loose,
                            .widths = format->painted &&
                                      (options->weld || options->expand & MDS_EXPAND_STROKES),
                            .survey = !options->clean && !options->weld};
    MDSI_CHECK(mdsi_join_pieces(document, &joining, reader->error));
    document->moved += joining.moved;
    if (joining.survey) {
        mdsi_joining_report(&joining, document->unit, reader->messages);
    }
    return MDS_OK;
}

mds_status mdsi_finish_reading(mdsi_reader *reader, const mdsi_format *format) {
    const mds_options *options = reader->options;
    mds_document *document = reader->document;
    document->format = format->name;
    document->unit = options->input_unit ? options->input_unit : document->unit;
    MDSI_CHECK(mdsi_select(document, options, reader->messages, reader->error));
    MDSI_CHECK(chain(reader, format));
    MDSI_CHECK(mdsi_clip_after_reading(document, options, reader->messages, reader->error));
    return mdsi_messages_verdict(reader->messages, reader->error);
}

static mds_status fill(mdsi_reader *reader, const char *path) {
    const mdsi_format *format = NULL;
    MDSI_CHECK(mdsi_recognize(reader->input, path, reader->options, &format, reader->error));
    MDSI_CHECK(format->read(reader));
    mdsi_input_free(reader->input);
    return mdsi_finish_reading(reader, format);
}

/* Frees the input. */
static mds_status read_input(mdsi_input *input, const char *path, const mds_options *options,
                             mds_document **result, mds_error *error) {
    mdsi_messages messages = {.options = options};
    mds_error unseen = {0}; /* a reader may turn an entity's error into a warning */
    mdsi_reader reader = {.input = input,
                          .options = options,
                          .messages = &messages,
                          .error = error ? error : &unseen,
                          .builder = {.max_points = options->max_control_points}};
    mds_status status = mds_document_create(MDS_UNIT_NONE, &reader.document, error);
    status = status == MDS_OK ? fill(&reader, path) : status;
    mdsi_builder_free(&reader.builder);
    mdsi_input_free(input);
    if (status == MDS_OK) {
        *result = reader.document;
    } else {
        mds_document_free(reader.document);
    }
    if (status != MDS_OK && error) {
        error->file = path;
    }
    return status;
}

mds_status mds_read_file(const char *path, const mds_options *options, mds_document **result,
                         mds_error *error) {
    *result = NULL;
    mds_options settled;
    MDSI_CHECK(mdsi_options_settle(options, &settled, error));
    mdsi_input input;
    MDSI_CHECK(mdsi_input_from_file(path, settled.max_input_bytes, &input, error));
    return read_input(&input, path, &settled, result, error);
}

mds_status mds_read_memory(const void *bytes, size_t size, const mds_options *options,
                           mds_document **result, mds_error *error) {
    *result = NULL;
    mds_options settled;
    MDSI_CHECK(mdsi_options_settle(options, &settled, error));
    mdsi_input input;
    MDSI_CHECK(mdsi_input_from_memory(bytes, size, settled.max_input_bytes, &input, error));
    return read_input(&input, NULL, &settled, result, error);
}
