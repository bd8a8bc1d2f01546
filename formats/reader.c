#include "formats/reader.h"

#include <string.h>

mds_status mdsi_reader_recover(mdsi_reader *reader, mds_status status) {
    if (status != MDS_ERROR_INPUT) {
        return status;
    }
    mds_error fault = {.status = status, .message = "an entity is malformed"};
    if (reader->error) {
        fault = *reader->error;
        *reader->error = (mds_error){0};
    }
    fault.status = reader->past_limit ? MDS_ERROR_LIMIT : MDS_ERROR_INPUT;
    reader->past_limit = false;
    /* Each instance of a part meets the same fault. */
    if (fault.line != reader->last_fault.line ||
        strcmp(fault.message, reader->last_fault.message) != 0) {
        mdsi_warn(reader->messages, fault.line, "left out: %s", fault.message);
    }
    reader->last_fault = fault;
    if (reader->first_fault.status == MDS_OK) {
        reader->first_fault = fault;
    }
    return MDS_OK;
}

mds_status mdsi_reader_check_faults(mdsi_reader *reader) {
    if (reader->document->curves.count > 0 || reader->first_fault.status == MDS_OK) {
        return MDS_OK;
    }
    if (reader->error) {
        *reader->error = reader->first_fault;
    }
    return reader->first_fault.status;
}

mds_status mdsi_reader_afford(mdsi_reader *reader, double points, size_t line) {
    const size_t limit = reader->options->max_control_points;
    if (!((double)reader->point_count + points <= (double)limit)) {
        return mdsi_fail_at(
            reader->error, MDS_ERROR_LIMIT, line,
            "the drawing has more control points than the limit of %zu, which --max-points raises",
            limit);
    }
    return MDS_OK;
}

mds_status mdsi_reader_nest(mdsi_reader *reader, size_t depth, const char *what, size_t line) {
    if (depth > MDSI_MAX_NESTING) {
        return mdsi_fail_at(reader->error, MDS_ERROR_LIMIT, line,
                            "%s are nested deeper than the limit of %d", what, MDSI_MAX_NESTING);
    }
    return MDS_OK;
}

/* Work is counted in bytes parsed. By default there is a few seconds' worth, beyond what the
 * input's own size accounts for. */
enum { WORK_PER_VISIT = 128, WORK_PER_INPUT_BYTE = 64, WORK_PER_POINT = 32 };

mds_status mdsi_reader_visit(mdsi_reader *reader, size_t bytes, size_t line) {
    const double points = mdsi_max((double)reader->options->max_control_points, MDSI_MAX_POINTS);
    reader->work += (double)bytes + WORK_PER_VISIT;
    if (reader->work >
        WORK_PER_POINT * points + WORK_PER_INPUT_BYTE * (double)reader->input->size) {
        return mdsi_fail_at(reader->error, MDS_ERROR_LIMIT, line,
                            "references multiply the drawing past the limit, which --max-points "
                            "raises");
    }
    return MDS_OK;
}

mds_status mdsi_reader_add_curve(mdsi_reader *reader, mds_curve *curve, size_t line) {
    if (!curve) {
        return MDS_OK;
    }
    const mds_status status = mdsi_reader_afford(reader, (double)curve->space.dimension, line);
    if (status != MDS_OK) {
        mds_curve_free(curve);
        return status;
    }
    reader->point_count += curve->space.dimension;
    return mdsi_document_take_curve(reader->document, curve, reader->error);
}

mds_status mdsi_reader_add_built(mdsi_reader *reader, const mdsi_affine *map, bool may_close,
                                 size_t line) {
    mds_curve *curve = NULL;
    const mds_status status =
        mdsi_builder_finish(&reader->builder, map, may_close, &curve, reader->error);
    MDSI_CHECK(mdsi_locate(reader->error, status, line, NULL));
    return mdsi_reader_add_curve(reader, curve, line);
}
