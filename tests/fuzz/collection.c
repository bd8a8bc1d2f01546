/* The libFuzzer target of collections. No mutation would get past their checksums, so it mends
 * those of the records that it can find, unless the input's last bit says to leave the damage. */
#include "formats/mdz/envelope.h"

#include <mdspline/mdspline.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const mds_options limits = {
    .size = sizeof limits, .max_control_points = 4000, .max_input_bytes = 1 << 18};

static void seal(uint8_t *bytes, size_t size, uint64_t offset, uint64_t length) {
    if (offset <= size && length + 4 <= size - offset) {
        const uint32_t sum = mdsi_mdz_checksum(0, bytes + offset, length);
        for (size_t i = 0; i < 4; i++) {
            bytes[offset + length + i] = (uint8_t)(sum >> 8 * i);
        }
    }
}

static void seal_all(uint8_t *bytes, size_t size) {
    seal(bytes, size, MDZ_HEADER_SIZE + 4, mdsi_mdz_get_word(bytes + MDZ_HEADER_SIZE));
    const mdsi_storage storage = {.descriptor = -1, .bytes = (const char *)bytes, .size = size};
    mdsi_mdz_directory directory;
    (void)mdsi_mdz_read_directory(&storage, &directory, NULL);
    for (size_t i = 0; i < directory.page_count + directory.block_count; i++) {
        seal(bytes, size, directory.records[i].offset, directory.records[i].size);
    }
    free(directory.records);
    seal(bytes, size, 0, size - 4);
}

static bool visit(void *context, const mds_member *member) {
    const char *name = member->name;
    if (!member->document == !member->failure || name[0] == '/' || strncmp(name, "../", 3) == 0 ||
        strstr(name, "/../")) {
        abort();
    }
    return ++*(size_t *)context < 64;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    uint8_t *bytes = malloc(size + 1);
    FILE *file = tmpfile();
    if (!bytes || !file) {
        abort();
    }
    memcpy(bytes, data, size);
    if (size > MDZ_HEADER_SIZE + 4 && !(data[size - 1] & 1)) {
        seal_all(bytes, size);
    }
    char path[32];
    (void)snprintf(path, sizeof path, "/dev/fd/%d", fileno(file));
    mds_archive *archive = NULL;
    if (write(fileno(file), bytes, size) == (ssize_t)size &&
        mds_archive_open(path, NULL, 0, &limits, &archive, NULL) == MDS_OK) {
        size_t visits = 0;
        for (size_t i = 0; i < mds_archive_block_count(archive) && visits < 64; i++) {
            (void)mds_archive_read_block(archive, i, &limits, visit, &visits, NULL);
        }
    }
    mds_options options = limits;
    options.from = "mdz";
    options.member = archive ? mds_archive_member_name(archive, size % 4) : "a";
    mds_document *document = NULL;
    (void)mds_read_memory(bytes, size, &options, &document, NULL);
    mds_document_free(document);
    mds_archive_close(archive);
    (void)fclose(file);
    free(bytes);
    return 0;
}
