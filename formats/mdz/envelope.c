#include "formats/mdz/envelope.h"

#include "lib/base/memory.h"
#include <stdlib.h>
#include <zlib.h>

enum { WORD = 4, CHUNK = 1 << 15, MOST_NUMBER_BYTES = 8 };

uint32_t mdsi_mdz_checksum(uint32_t sum, const void *bytes, size_t size) {
    return (uint32_t)crc32_z(sum, bytes, size);
}

uint32_t mdsi_mdz_get_word(const uint8_t bytes[4]) {
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static void set_word(uint8_t bytes[4], uint32_t word) {
    for (int i = 0; i < WORD; i++) {
        bytes[i] = (uint8_t)(word >> 8 * i);
    }
}

void mdsi_mdz_put(mdsi_mdz_sealer *sealer, const void *bytes, size_t size) {
    sealer->sum = mdsi_mdz_checksum(sealer->sum, bytes, size);
    mdsi_output_bytes(sealer->output, bytes, size);
}

void mdsi_mdz_put_word(mdsi_mdz_sealer *sealer, uint32_t word) {
    uint8_t bytes[WORD];
    set_word(bytes, word);
    mdsi_mdz_put(sealer, bytes, WORD);
}

mds_status mdsi_mdz_is_intact(const mdsi_storage *store, bool *intact, mds_error *error) {
    *intact = false;
    if (store->size < MDZ_HEADER_SIZE + WORD) {
        return MDS_OK;
    }
    uint8_t chunk[CHUNK];
    uint32_t sum = 0;
    const uint64_t end = store->size - WORD;
    for (uint64_t offset = 0; offset < end; offset += CHUNK) {
        const size_t size = (size_t)(end - offset < CHUNK ? end - offset : CHUNK);
        MDSI_CHECK(mdsi_storage_read(store, offset, size, chunk, error));
        sum = mdsi_mdz_checksum(sum, chunk, size);
    }
    MDSI_CHECK(mdsi_storage_read(store, end, WORD, chunk, error));
    *intact = sum == mdsi_mdz_get_word(chunk);
    return MDS_OK;
}

mds_status mdsi_mdz_fail_damaged(mds_error *error) {
    return mdsi_fail(error, MDS_ERROR_INPUT,
                     "the archive is damaged or cut short: its checksum does not match");
}

mds_status mdsi_mdz_fail_version(int version, mds_error *error) {
    return mdsi_fail(error, MDS_ERROR_UNSUPPORTED,
                     "this is version %d of the .mdz format, and this release reads versions 1 and "
                     "2; use a newer mdspline",
                     version);
}

mds_status mdsi_mdz_spool(mdsi_storage *spool, mdsi_mdz_bytes stream, mds_error *error) {
    uint8_t sum[WORD];
    set_word(sum, mdsi_mdz_checksum(0, stream.bytes, stream.size));
    MDSI_CHECK(mdsi_storage_append(spool, stream.bytes, stream.size, error));
    return mdsi_storage_append(spool, sum, WORD, error);
}

mds_status mdsi_mdz_read_record(const mdsi_storage *store, const mdsi_mdz_record *record,
                                mdsi_mdz_bytes *stream, mds_error *error) {
    *stream = (mdsi_mdz_bytes){0};
    if (record->offset > store->size || record->size + WORD > store->size - record->offset) {
        return MDS_OK;
    }
    const size_t size = (size_t)record->size;
    uint8_t *bytes = record->size < SIZE_MAX / 2 ? malloc(size + WORD) : NULL;
    if (!bytes) {
        return mdsi_no_memory(error);
    }
    const mds_status status = mdsi_storage_read(store, record->offset, size + WORD, bytes, error);
    if (status == MDS_OK && mdsi_mdz_checksum(0, bytes, size) == mdsi_mdz_get_word(bytes + size)) {
        *stream = (mdsi_mdz_bytes){bytes, size};
    } else {
        free(bytes);
    }
    return status;
}

/* Seven bits a byte, the lowest first, and the top bit set in all but the last (LEB128). */
static void add_number(mdsi_mdz_bytes *text, uint64_t number) {
    for (; number >= 128; number >>= 7) {
        text->bytes[text->size++] = (uint8_t)(number | 128);
    }
    text->bytes[text->size++] = (uint8_t)number;
}

/* 0, which no number of a directory may be, if there is none. */
static uint64_t take_number(mdsi_mdz_bytes text, size_t *position) {
    uint64_t number = 0;
    for (int i = 0; i < MOST_NUMBER_BYTES && *position < text.size; i++) {
        const uint8_t byte = text.bytes[(*position)++];
        number |= (uint64_t)(byte & 127) << 7 * i;
        if (byte < 128) {
            return number;
        }
    }
    return 0;
}

static mds_status copy_records(mdsi_mdz_sealer *sealer, const mdsi_mdz_directory *directory,
                               const mdsi_storage *spool, mds_error *error) {
    for (size_t i = 0; i < directory->page_count + directory->block_count; i++) {
        mdsi_mdz_bytes stream;
        MDSI_CHECK(mdsi_mdz_read_record(spool, &directory->records[i], &stream, error));
        if (!stream.bytes) {
            return mdsi_fail(error, MDS_ERROR_IO,
                             "the temporary file did not give back what was written to it");
        }
        mdsi_mdz_put(sealer, stream.bytes, stream.size + WORD);
        free(stream.bytes);
    }
    return MDS_OK;
}

mds_status mdsi_mdz_write_collection(mdsi_output *output, const mdsi_mdz_directory *directory,
                                     const mdsi_storage *spool, mds_error *error) {
    const size_t count = directory->page_count + directory->block_count;
    mdsi_mdz_bytes text = {mdsi_allocate(2 * count + 3, MOST_NUMBER_BYTES), 0};
    if (!text.bytes) {
        return mdsi_no_memory(error);
    }
    add_number(&text, directory->page_count);
    add_number(&text, directory->block_count);
    for (size_t i = 0; i < count; i++) {
        add_number(&text, directory->records[i].count);
        add_number(&text, directory->records[i].size);
    }
    set_word(text.bytes + text.size, mdsi_mdz_checksum(0, text.bytes, text.size));
    mdsi_mdz_sealer sealer = {.output = output};
    mdsi_mdz_put(&sealer, (const uint8_t[]){'M', 'D', 'Z', MDZ_VERSION, MDZ_COLLECTION},
                 MDZ_HEADER_SIZE);
    mdsi_mdz_put_word(&sealer, (uint32_t)text.size);
    mdsi_mdz_put(&sealer, text.bytes, text.size + WORD);
    const mds_status status = copy_records(&sealer, directory, spool, error);
    mdsi_mdz_put(&sealer, text.bytes, text.size + WORD);
    mdsi_mdz_put_word(&sealer, (uint32_t)text.size);
    mdsi_mdz_put_word(&sealer, sealer.sum);
    free(text.bytes);
    return status;
}

static mds_status parse_directory(mdsi_mdz_bytes text, mdsi_mdz_directory *directory,
                                  mds_error *error) {
    size_t position = 0;
    const uint64_t pages = take_number(text, &position);
    const uint64_t blocks = take_number(text, &position);
    if (pages == 0 || blocks == 0 || pages + blocks > text.size / 2) {
        return MDS_OK;
    }
    mdsi_mdz_record *records = mdsi_allocate((size_t)(pages + blocks), sizeof *records);
    if (!records) {
        return mdsi_no_memory(error);
    }
    uint64_t offset = MDZ_HEADER_SIZE + WORD + text.size + WORD;
    size_t first = 0;
    bool valid = true;
    for (size_t i = 0; valid && i < pages + blocks; i++) {
        const uint64_t count = take_number(text, &position);
        const uint64_t size = take_number(text, &position);
        valid = count > 0 && count <= MDZ_MOST_IN_RECORD && size > 0 && offset < UINT64_MAX / 2;
        first = i == pages ? 0 : first;
        records[i] = (mdsi_mdz_record){size, (size_t)count, offset, first};
        first += (size_t)count;
        offset += size + WORD;
    }
    if (valid && position == text.size) {
        *directory = (mdsi_mdz_directory){records, (size_t)pages, (size_t)blocks};
    } else {
        free(records);
    }
    return MDS_OK;
}

mds_status mdsi_mdz_read_directory(const mdsi_storage *store, mdsi_mdz_directory *directory,
                                   mds_error *error) {
    *directory = (mdsi_mdz_directory){0};
    for (int last = 0; last < 2 && !directory->records && store->size > MDZ_HEADER_SIZE + 2 * WORD;
         last++) {
        const uint64_t place = last ? store->size - WORD - WORD : MDZ_HEADER_SIZE;
        uint8_t word[WORD];
        MDSI_CHECK(mdsi_storage_read(store, place, WORD, word, error));
        mdsi_mdz_record copy = {.size = mdsi_mdz_get_word(word)};
        copy.offset = last ? place - WORD - copy.size : place + WORD;
        mdsi_mdz_bytes text;
        MDSI_CHECK(mdsi_mdz_read_record(store, &copy, &text, error));
        const mds_status status = parse_directory(text, directory, error);
        free(text.bytes);
        MDSI_CHECK(status);
    }
    return MDS_OK;
}
