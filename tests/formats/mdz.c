#include "tests/support/documents.h"

#include "formats/common/io/input.h"
#include "formats/mdz/coder.h"
#include <glob.h>
#include <zlib.h>

static written load(const char *path) {
    mdsi_input input;
    assert_ok(mdsi_input_from_file(path, SIZE_MAX / 2, &input, &error));
    return (written){input.bytes, input.size};
}

static void assert_lossless(const mds_document *document) {
    const written file = write_bytes(document, "mdz", 0);
    mds_document *again = read_bytes(file);
    assert_same_document(document, again);
    mds_document_free(again);
    free(file.bytes);
}

Test(mdz, every_bit_of_a_document_comes_back) {
    uint64_t state = 2;
    for (int i = 0; i < 600; i++) {
        mds_document *document = random_document(&state);
        assert_lossless(document);
        mds_document_free(document);
    }
}

Test(mdz, names_keep_what_xml_cannot_hold) {
    mds_document *document = NULL;
    assert_ok(mds_document_create(MDS_UNIT_NONE, &document, &error));
    const mds_style style = {.size = sizeof style, .name = "\x01\x1B[0m", .layer = "\xFF\xFE"};
    assert_ok(mds_document_add_shape(document, &style, &error));
    assert_lossless(document);
    mds_document_free(document);
}

/* These files were written by the first release. They must never be written again. */
Test(mdz, the_frozen_archives_hold_the_frozen_xml) {
    glob_t found;
    cr_assert_eq(glob("fixtures/v1/*.mds*", 0, NULL, &found), 0);
    cr_assert_eq(found.gl_pathc, 11);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        char *path = found.gl_pathv[i];
        mds_document *xml = read_path(path, NULL);
        memcpy(strstr(path, ".mds"), ".mdz", 5);
        mds_document *packed = read_path(path, NULL);
        assert_same_document(xml, packed);
        assert_lossless(xml);
        mds_document_free(xml);
        mds_document_free(packed);
    }
    globfree(&found);
}

static mds_status try_reading(written file, const mds_options *options, mds_error *error) {
    mds_document *document = NULL;
    const mds_status status = mds_read_memory(file.bytes, file.size, options, &document, error);
    mds_document_free(document);
    return status;
}

Test(mdz, every_flipped_bit_and_every_cut_is_refused_as_damage) {
    const written file = load("fixtures/v1/paths.mdz");
    for (size_t i = 0; i < 9 * file.size - 1; i++) {
        const bool flip = i < 8 * file.size;
        const char mask = (char)(flip ? 1 << i % 8 : 0);
        char *byte = &file.bytes[flip ? i / 8 : 0];
        mds_error error = {0};
        *byte = (char)(*byte ^ mask);
        const written damaged = {file.bytes, flip ? file.size : i - 8 * file.size + 1};
        if (try_reading(damaged, NULL, &error) != MDS_ERROR_INPUT ||
            !strstr(error.message, "damaged or cut short")) {
            cr_assert_fail("case %zu: %s", i, error.message);
        }
        *byte = (char)(*byte ^ mask);
    }
    assert_ok(try_reading(file, NULL, &error));
    free(file.bytes);
}

static void seal(written file) {
    const uLong sum = crc32_z(0, (const Bytef *)file.bytes, file.size - 4);
    for (size_t i = 0; i < 4; i++) {
        file.bytes[file.size - 4 + i] = (char)(sum >> 8 * i);
    }
}

Test(mdz, a_newer_version_is_refused_by_name) {
    const written file = load("fixtures/v1/paths.mdz");
    file.bytes[3] = 40;
    seal(file);
    assert_fails(try_reading(file, NULL, &error), MDS_ERROR_UNSUPPORTED, "version 40");
    free(file.bytes);
}

/* From the changed byte on, the stream decodes as noise. The sanitizers watch the rest. */
Test(mdz, a_wrong_stream_under_a_right_checksum_fails_cleanly) {
    static const char *const paths[] = {"fixtures/v1/paths.mdz", "fixtures/v1/splines.mdz",
                                        "fixtures/v1/imported.mdz"};
    uint64_t state = 3;
    int refused = 0;
    for (size_t i = 0; i < 1500; i++) {
        const written file = load(paths[i % 3]);
        char *byte = &file.bytes[4 + random_bits(&state) % (file.size - 8)];
        *byte = (char)(*byte ^ random_integer(&state, 1, 255));
        seal(file);
        mds_error error = {0};
        const mds_status status = try_reading(file, NULL, &error);
        if (status != MDS_OK &&
            ((status != MDS_ERROR_INPUT && status != MDS_ERROR_LIMIT) || !error.offset)) {
            cr_assert_fail("case %zu: %s", i, error.message);
        }
        refused += status != MDS_OK;
        free(file.bytes);
    }
    cr_assert_gt(refused, 1350);
}

/* An archive that declares so many blocks, has no page, and then has shapes with no curves. */
static written declaring(uint64_t points, uint64_t bulk, int shapes) {
    static mdsi_mdz_coder coder;
    const int unit = MDZ_KEYWORD + 8 * MDZ_UNIT;
    mdsi_mdz_start_writing(&coder, NULL);
    mdsi_mdz_code_count(&coder, MDZ_BUDGET, points);
    mdsi_mdz_code_count(&coder, MDZ_BUDGET, bulk);
    mdsi_mdz_choice(&coder, &unit, 1, 8, 7, 0);
    mdsi_mdz_code_flag(&coder, MDZ_HAS_PAGE, 0, false);
    for (int i = 0; mdsi_mdz_code_flag(&coder, MDZ_MORE_SHAPES, i < 3 ? i : 3, i < shapes); i++) {
        mdsi_mdz_code_flag(&coder, MDZ_NEW_TEXT, 0, false);
        mdsi_mdz_code_flag(&coder, MDZ_NEW_TEXT, 2, false);
        mdsi_mdz_code_flag(&coder, MDZ_NEW_STYLE, 2, false);
        mdsi_mdz_code_flag(&coder, MDZ_MORE_CURVES, 0, false);
    }
    mdsi_mdz_finish(&coder);
    const written file = {malloc(coder.size + 8), coder.size + 8};
    cr_assert(file.bytes);
    memcpy(file.bytes, (const char[]){'M', 'D', 'Z', 1}, 4);
    memcpy(file.bytes + 4, coder.output, coder.size);
    seal(file);
    free(coder.output);
    return file;
}

Test(mdz, the_declared_size_is_checked_first_and_then_held_to) {
    const written files[] = {declaring(12208, 0, 0), declaring(UINT64_MAX, 0, 0),
                             declaring(0, 4097, 0), declaring(0, 0, 2048), declaring(0, 0, 2047)};
    assert_fails(try_reading(files[0], NULL, &error), MDS_ERROR_LIMIT, "--max-points");
    assert_fails(try_reading(files[1], NULL, &error), MDS_ERROR_LIMIT, "--max-points");
    assert_fails(try_reading(files[2], NULL, &error), MDS_ERROR_LIMIT, "--max-input");
    assert_fails(try_reading(files[3], NULL, &error), MDS_ERROR_INPUT, "breaks the rules");
    assert_ok(try_reading(files[4], NULL, &error));
    const mds_options raised = {.size = sizeof raised, .max_control_points = 60000000};
    assert_ok(try_reading(files[0], &raised, &error));
    for (size_t i = 0; i < MDSI_COUNT(files); i++) {
        free(files[i].bytes);
    }
}

Test(mdz, what_a_document_does_not_use_costs_next_to_nothing) {
    mds_document *document = read_text("<svg xmlns='http://www.w3.org/2000/svg' width='16' "
                                       "height='16'><path d='M1 1h14v14H1z'/></svg>",
                                       NULL);
    const written file = write_bytes(document, "mdz", 0);
    cr_assert_leq(file.size, 16);
    free(file.bytes);
    mds_document_free(document);
}
