#include "tests/support/exercise.h"

#include <math.h>
#include <string.h>

enum { MAX_POINTS = 4000, MAX_BYTES = 1 << 20 };

static uint32_t pick(uint32_t *choice, uint32_t count) {
    const uint32_t picked = *choice % count;
    *choice /= count;
    return picked;
}

/* Half of the runs turn paint into parts in some way. */
static void choose_parts(uint32_t choice, mds_options *options) {
    if (pick(&choice, 2) == 0) {
        return;
    }
    options->weld = (mds_weld)pick(&choice, MDS_WELD_SHAPE + 1);
    options->strokes = (mds_strokes)pick(&choice, MDS_STROKES_CUT + 1);
    options->expand |= pick(&choice, 2) == 0 ? pick(&choice, MDS_EXPAND_TEXT) : 0;
    options->crop = pick(&choice, 4) == 0;
    options->clean = pick(&choice, 4) == 0;
    options->erase = pick(&choice, 8) == 0 ? "white" : NULL;
    const uint32_t offset = pick(&choice, 8);
    options->offset = (mds_length){.value = offset > 1 ? 0 : 2.0 * offset - 1, .percent = true};
    if (strcmp(options->to, "step") == 0 || strcmp(options->to, "iges") == 0) {
        const uint32_t body = pick(&choice, 3);
        options->faces = body == 1;
        options->extrude.value = body == 2;
    }
}

static mds_options choose(uint32_t choice) {
    static const double tolerances[] = {0, 0, 1, 0.05};
    uint32_t formats = 1;
    while (mds_format_name(formats)) {
        formats++;
    }
    const uint32_t scrambled = choice * 2246822519U >> 5; /* one number has too few bits for all */
    mds_options options = MDS_OPTIONS_INIT;
    options.to = mds_format_name(pick(&choice, formats));
    options.tolerance = (mds_length){.value = tolerances[pick(&choice, 4)], .percent = true};
    const uint32_t form = pick(&choice, 2 * (MDS_FORM_POLYLINE + 1));
    options.form = form <= MDS_FORM_POLYLINE ? (mds_form)form : MDS_FORM_DEFAULT;
    options.hidden = pick(&choice, 2) == 0;
    options.expand = pick(&choice, 16) == 0 ? MDS_EXPAND_TEXT : 0; /* finding fonts is slow */
    options.polynomial = pick(&choice, 8) == 0;
    options.max_degree = pick(&choice, 8) == 0 ? 2 : 0;
    options.dxf_version = pick(&choice, 4) == 0 ? MDS_DXF_R12 : MDS_DXF_R2000;
    options.join_tolerance =
        (mds_length){.value = pick(&choice, 4) == 0 ? 0.01 : 0, .percent = true};
    choose_parts(scrambled, &options);
    options.max_control_points = MAX_POINTS;
    options.max_input_bytes = MAX_BYTES;
    return options;
}

static const char *judge_refusal(mds_status status, const mds_error *error) {
    return status != error->status || !error->message[0] ? "a failure has no message" : NULL;
}

/* Whatever we write, we must be able to read. A drawing of mere points may leave no curve. */
static const char *read_back(const char *bytes, size_t size, const mds_options *written,
                             const mds_report *report, mds_error *error) {
    if (!(report->bound >= 0 && isfinite(report->bound))) {
        return "the bound is not a distance";
    }
    const mds_options options = {.size = sizeof options, .from = written->to};
    mds_document *document = NULL;
    const mds_status status = mds_read_memory(bytes, size, &options, &document, error);
    mds_document_free(document);
    return status == MDS_OK || strstr(error->message, "has no curves")
               ? NULL
               : "our own output is refused";
}

const char *exercise(const void *bytes, size_t size, const char *from, uint32_t choice,
                     mds_error *error) {
    mds_options options = choose(choice);
    options.from = from;
    mds_document *document = NULL;
    mds_status status = mds_read_memory(bytes, size, &options, &document, error);
    if (status != MDS_OK) {
        return document ? "a failure left a document" : judge_refusal(status, error);
    }
    char *output = NULL;
    size_t output_size = 0;
    mds_report report = MDS_REPORT_INIT;
    status = mds_write_memory(document, &options, &output, &output_size, &report, error);
    mds_document_free(document);
    const char *fault = status == MDS_OK ? read_back(output, output_size, &options, &report, error)
                                         : judge_refusal(status, error);
    mds_free(output);
    return fault;
}
