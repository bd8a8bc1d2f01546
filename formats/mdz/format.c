/* The packed archive's row in the table: reading one drawing of any .mdz, and writing one. */
#include "formats/format.h"
#include "formats/mdz/collection.h"
#include "lib/document/identity.h"

#include <stdlib.h>

enum { MAGIC_SIZE = 3 };

/* Whether the checksum is right, if the file begins with the magic number and this version. */
static bool is_intact_as(const mdsi_input *input, int version) {
    const uint8_t header[] = {'M', 'D', 'Z', (uint8_t)version};
    if (input->size <= sizeof header + MDZ_CHECKSUM_SIZE) {
        return false;
    }
    const uint8_t *rest = (const uint8_t *)input->bytes + sizeof header;
    const size_t size = input->size - sizeof header - MDZ_CHECKSUM_SIZE;
    return mdsi_mdz_get_word(rest + size) ==
           mdsi_mdz_checksum(mdsi_mdz_checksum(0, header, sizeof header), rest, size);
}

/* No text has a version for its fourth byte. An archive with one byte of its header damaged is
 * known by its checksum, so that the error says what happened. */
static bool sniff(const mdsi_input *input) {
    const uint8_t *bytes = (const uint8_t *)input->bytes;
    int wrong = 0;
    for (size_t i = 0; i < MAGIC_SIZE && i < input->size; i++) {
        wrong += input->bytes[i] != "MDZ"[i];
    }
    if (wrong > 0) {
        return wrong == 1 && is_intact_as(input, bytes[MAGIC_SIZE]);
    }
    return bytes[MAGIC_SIZE] < '\t' || is_intact_as(input, bytes[MAGIC_SIZE]) ||
           is_intact_as(input, 1) || is_intact_as(input, 2);
}

static mds_status read_next(mdsi_reader *reader, mdsi_mdz_decoder *decoder, uint64_t offset,
                            bool last) {
    double bound = 0;
    const mds_status status = mdsi_mdz_next(decoder, reader, last, &bound);
    if (status != MDS_OK) {
        reader->error->offset = (size_t)offset + mdsi_mdz_position(decoder);
    } else if (bound > 0) {
        const char *unit = mds_unit_name(reader->document->unit);
        mdsi_note(reader->messages, "it was packed within %g%s%s", bound, *unit ? " " : "", unit);
    }
    return status;
}

static mds_status read_drawing(mdsi_reader *reader, int version) {
    const size_t offset = MDZ_HEADER_SIZE - (version == 1);
    mdsi_mdz_decoder *decoder = NULL;
    mds_status status = mdsi_mdz_open((const uint8_t *)reader->input->bytes + offset,
                                      reader->input->size - offset - MDZ_CHECKSUM_SIZE, version,
                                      &decoder, reader->error);
    status = status == MDS_OK ? read_next(reader, decoder, offset, true) : status;
    mdsi_mdz_close(decoder);
    return status;
}

static mds_status read_member(mdsi_reader *reader, mdsi_mdz_collection *collection,
                              mdsi_mdz_block_reader *block) {
    const char *name = reader->options->member;
    MDSI_CHECK(
        mdsi_mdz_open_collection(collection, &name, name != NULL, reader->options, reader->error));
    if (collection->damage[0]) {
        return mdsi_reader_fail(reader, 0, "%s; 'mdspline unpack' recovers the rest",
                                collection->damage);
    }
    if (collection->count != 1) {
        return mdsi_reader_fail(reader, 0,
                                "%s has %zu members, such as '%.200s': --member picks one, and "
                                "'mdspline unpack' converts all",
                                name ? "that folder" : "the archive", collection->count,
                                collection->members[0].name);
    }
    MDSI_CHECK(mdsi_mdz_seek(collection, block, collection->members[0].drawing, reader->options,
                             reader->error));
    return read_next(reader, block->decoder, block->record->offset, mdsi_mdz_at_last(block));
}

static mds_status read_archive(mdsi_reader *reader) {
    const mdsi_input *input = reader->input;
    const int version = (uint8_t)input->bytes[MAGIC_SIZE];
    if (!sniff(input)) {
        return mdsi_reader_fail(
            reader, 0, "this is no .mdz archive: it does not start with MDZ and a version");
    }
    if (version == MDZ_VERSION && input->bytes[MAGIC_SIZE + 1] != MDZ_ONE_DRAWING) {
        mdsi_mdz_collection collection = {
            .store = {.descriptor = -1, .bytes = input->bytes, .size = input->size}};
        mdsi_mdz_block_reader block = {0};
        const mds_status status = read_member(reader, &collection, &block);
        mdsi_mdz_leave_block(&block);
        mdsi_mdz_close_collection(&collection);
        return status;
    }
    if (memcmp(input->bytes, "MDZ", MAGIC_SIZE) != 0 || !is_intact_as(input, version)) {
        return mdsi_mdz_fail_damaged(reader->error);
    }
    return version == 1 || version == MDZ_VERSION ? read_drawing(reader, version)
                                                  : mdsi_mdz_fail_version(version, reader->error);
}

static mds_status write_archive(mdsi_writer *writer) {
    const int version = mdsi_has_stroke_details(writer->document) ? MDZ_VERSION : 1;
    mds_document view = *writer->document;
    const mdsi_mdz_drawing drawing = {.document = &view};
    mdsi_mdz_bytes stream;
    MDSI_CHECK(mdsi_mdz_encode(&drawing, 1, version, NULL, &stream, writer->error));
    mdsi_mdz_sealer sealer = {.output = writer->output};
    mdsi_mdz_put(&sealer, (const uint8_t[]){'M', 'D', 'Z', (uint8_t)version, MDZ_ONE_DRAWING},
                 MDZ_HEADER_SIZE - (version == 1));
    mdsi_mdz_put(&sealer, stream.bytes, stream.size);
    mdsi_mdz_put_word(&sealer, sealer.sum);
    free(stream.bytes);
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
