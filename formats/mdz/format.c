/* The packed archive's row in the table, and its envelope: magic number, version and checksum. */
#include "formats/mdz/codec.h"

#include <stdlib.h>
#include <zlib.h>

enum { MAGIC_SIZE = 3, HEADER_SIZE = 4, CHECKSUM_SIZE = 4, VERSION = 1 };

static const uint8_t header[HEADER_SIZE] = {'M', 'D', 'Z', VERSION};

static uint32_t checksum(const uint8_t *head, const uint8_t *stream, size_t size) {
    return (uint32_t)crc32_z(crc32_z(0, head, HEADER_SIZE), stream, size);
}

/* Whether the checksum is right, if the file begins with `head`. */
static bool is_intact(const mdsi_input *input, const uint8_t *head) {
    if (input->size <= HEADER_SIZE + CHECKSUM_SIZE) {
        return false;
    }
    const uint8_t *stream = (const uint8_t *)input->bytes + HEADER_SIZE;
    const size_t size = input->size - HEADER_SIZE - CHECKSUM_SIZE;
    uint32_t stored = 0;
    for (size_t i = CHECKSUM_SIZE; i-- > 0;) {
        stored = stored << 8 | stream[size + i];
    }
    return stored == checksum(head, stream, size);
}

/* No text has a version for its fourth byte. An archive with one byte of its header damaged is
 * known by its checksum, so that the error says what happened. */
static bool sniff(const mdsi_input *input) {
    const uint8_t *bytes = (const uint8_t *)input->bytes;
    int wrong = 0;
    for (size_t i = 0; i < HEADER_SIZE && i < input->size; i++) {
        wrong += bytes[i] != header[i];
    }
    if (wrong != 1) {
        return wrong == 0;
    }
    return is_intact(input, header) ||
           (memcmp(bytes, header, MAGIC_SIZE) == 0 && (bytes[3] < '\t' || is_intact(input, bytes)));
}

static mds_status read_archive(mdsi_reader *reader) {
    const mdsi_input *input = reader->input;
    const uint8_t *bytes = (const uint8_t *)input->bytes;
    if (!sniff(input)) {
        return mdsi_reader_fail(
            reader, 0, "this is no .mdz archive: it does not start with MDZ and a version");
    }
    if (!is_intact(input, bytes)) {
        return mdsi_reader_fail(reader, 0,
                                "the archive is damaged or cut short: its checksum does not match");
    }
    if (bytes[MAGIC_SIZE] != VERSION) {
        return mdsi_fail(reader->error, MDS_ERROR_UNSUPPORTED,
                         "this is version %d of the .mdz format, and this release reads version "
                         "1; use a newer mdspline",
                         bytes[MAGIC_SIZE]);
    }
    return mdsi_mdz_decode(reader, bytes + HEADER_SIZE, input->size - HEADER_SIZE - CHECKSUM_SIZE);
}

static mds_status write_archive(mdsi_writer *writer) {
    uint8_t *stream = NULL;
    size_t size = 0;
    MDSI_CHECK(mdsi_mdz_encode(writer->document, NULL, &stream, &size, writer->error));
    const uint32_t sum = checksum(header, stream, size);
    mdsi_output_bytes(writer->output, header, HEADER_SIZE);
    mdsi_output_bytes(writer->output, stream, size);
    for (int i = 0; i < CHECKSUM_SIZE; i++) {
        mdsi_output_char(writer->output, (char)(sum >> 8 * i));
    }
    free(stream);
    return MDS_OK;
}

const mdsi_format mdsi_format_mdz = {
    .name = "mdz",
    .extensions = {"mdz"},
    .binary = true,
    .lossless = true,
    .painted = true,
    .target = {.form = MDS_FORM_MD,
               .max_degree = MDS_MAX_DEGREE,
               .max_dimension = 3,
               .packed = true},
    .sniff = sniff,
    .read = read_archive,
    .write = write_archive,
};
