#include "formats/mdz/stream.h"

#include "formats/mdz/codec.h"
#include "formats/mdz/memory.h"
#include <stdlib.h>

/* The memory gets this many slots for each control point, as far as it goes. */
enum { SLOTS_A_POINT = 64 };

/* Most of the history is never touched by a small drawing, so it is not cleared. */
static mdsi_mdz_codec *new_codec(mds_error *error) {
    mdsi_mdz_codec *codec = malloc(sizeof *codec);
    if (codec) {
        const size_t first = offsetof(mdsi_mdz_codec, reader);
        memset((char *)codec + first, 0, offsetof(mdsi_mdz_codec, steps.history) - first);
        codec->error = error;
    }
    return codec;
}

void mdsi_mdz_close(mdsi_mdz_decoder *decoder) {
    if (decoder) {
        mdsi_mdz_arrays *arrays = &decoder->arrays;
        free(arrays->degrees);
        free(arrays->continuities);
        free(arrays->breaks);
        free(arrays->points);
        free(arrays->weights);
        free(arrays->entries);
        free(arrays->connections);
        mdsi_names_free(&decoder->styles.texts[0].known);
        mdsi_names_free(&decoder->styles.texts[1].known);
        free(decoder->styles.text);
        free(decoder->styles.dashes);
        free(decoder->coder.memory);
        free(decoder->coder.output);
        free(decoder);
    }
}

static mds_status code_one(mdsi_mdz_codec *codec, const mdsi_mdz_drawing *given, bool last,
                           double *bound) {
    mdsi_mdz_coder *coder = &codec->coder;
    MDSI_CHECK(mdsi_mdz_code_drawing(codec, given ? given->document : NULL));
    if (coder->memory) {
        *bound = mdsi_mdz_code_bound(codec, given);
    }
    if (last) {
        mdsi_mdz_finish(coder);
    }
    return mdsi_mdz_check(codec);
}

static mds_status code_all(mdsi_mdz_codec *codec, const mdsi_mdz_drawing *drawings, size_t count,
                           int version) {
    if (version > 1) {
        uint64_t points = 0;
        for (size_t i = 0; i < count; i++) {
            points += mdsi_document_point_count(drawings[i].document);
        }
        mdsi_mdz_code_memory(&codec->coder, points * SLOTS_A_POINT);
    }
    for (size_t i = 0; i < count; i++) {
        double bound = 0;
        MDSI_CHECK(code_one(codec, &drawings[i], i + 1 == count, &bound));
    }
    return MDS_OK;
}

mds_status mdsi_mdz_encode(const mdsi_mdz_drawing *drawings, size_t count, int version,
                           const mdsi_mdz_observer *observer, mdsi_mdz_bytes *result,
                           mds_error *error) {
    *result = (mdsi_mdz_bytes){0};
    mdsi_mdz_codec *codec = new_codec(error);
    if (!codec) {
        return mdsi_no_memory(error);
    }
    mdsi_mdz_start_writing(&codec->coder, observer);
    const mds_status status = code_all(codec, drawings, count, version);
    if (status == MDS_OK) {
        *result = (mdsi_mdz_bytes){codec->coder.output, codec->coder.size};
        codec->coder.output = NULL;
    }
    mdsi_mdz_close(codec);
    return status;
}

mds_status mdsi_mdz_open(const uint8_t *bytes, size_t size, int version, mdsi_mdz_decoder **result,
                         mds_error *error) {
    *result = new_codec(error);
    if (!*result) {
        return mdsi_no_memory(error);
    }
    mdsi_mdz_start_reading(&(*result)->coder, bytes, size);
    if (version > 1) {
        mdsi_mdz_code_memory(&(*result)->coder, 0);
    }
    return (*result)->coder.no_memory ? mdsi_no_memory(error) : MDS_OK;
}

mds_status mdsi_mdz_next(mdsi_mdz_decoder *decoder, mdsi_reader *reader, bool last, double *bound) {
    decoder->reader = reader;
    decoder->error = reader->error;
    *bound = 0;
    const mds_status status = code_one(decoder, NULL, last, bound);
    decoder->reader = NULL;
    return status;
}

mds_status mdsi_mdz_next_document(mdsi_mdz_decoder *decoder, const mds_options *options, bool last,
                                  mds_document **result, double *bound, mds_error *error) {
    mdsi_reader reader = {
        .options = options, .error = error, .builder = {.max_points = options->max_control_points}};
    *result = NULL;
    MDSI_CHECK(mds_document_create(MDS_UNIT_NONE, &reader.document, error));
    const mds_status status = mdsi_mdz_next(decoder, &reader, last, bound);
    mdsi_builder_free(&reader.builder);
    if (status == MDS_OK) {
        reader.document->format = "mdz";
        *result = reader.document;
    } else {
        mds_document_free(reader.document);
    }
    return status;
}

size_t mdsi_mdz_position(const mdsi_mdz_decoder *decoder) {
    return decoder->coder.position < decoder->coder.size ? decoder->coder.position
                                                         : decoder->coder.size;
}
