/* Collections through the library. tests/interop/test_archive.py has a second decoder read them. */
#include "converters/archive/blocks.h"
#include "lib/base/memory.h"
#include "lib/document/identity.h"
#include "tests/support/allocations.h"
#include "tests/support/documents.h"

#include <stdio.h>
#include <unistd.h>

#define SVG(content) \
    "<svg xmlns='http://www.w3.org/2000/svg' width='24' height='24'>" content "</svg>"

static char path[64];

static void make_path(void) {
    strcpy(path, "/tmp/mdspline-XXXXXX");
    cr_assert_eq(close(mkstemp(path)), 0);
}

static void remove_path(void) {
    unlink(path);
}

TestSuite(archive, .init = make_path, .fini = remove_path);

static const mds_options as_mdz = {.size = sizeof as_mdz, .to = "mdz"};

static void save(const char *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    cr_assert(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
}

static written load(void) {
    mdsi_input input;
    assert_ok(mdsi_input_from_file(path, SIZE_MAX / 2, &input, &error));
    return (written){input.bytes, input.size};
}

enum { MOST = 300 };

/* A member that comes out must be the document of the number that ends its name. */
typedef struct expecting {
    mds_document *const *documents;
    size_t whole, lost, unnamed;
} expecting;

static bool check_member(void *context, const mds_member *member) {
    expecting *all = context;
    if (!member->document) {
        all->lost++;
        return true;
    }
    const bool unnamed = strncmp(member->name, "lost+found/", 11) == 0;
    const size_t number = strtoul(strrchr(member->name, '/') + 1, NULL, 10) - unnamed;
    if (!mdsi_same_document(member->document, all->documents[number])) {
        cr_assert_fail("%s differs", member->name);
    }
    all->whole++;
    all->unnamed += unnamed;
    return true;
}

static expecting read_all(const mds_archive *archive, mds_document *const *documents) {
    expecting all = {documents, 0, 0, 0};
    for (size_t i = 0; i < mds_archive_block_count(archive); i++) {
        assert_ok(mds_archive_read_block(archive, i, NULL, check_member, &all, &error));
    }
    return all;
}

static void pack(mds_document *const *documents, size_t count, const mds_options *options) {
    static char names[MOST][32];
    mds_pack_input inputs[MOST];
    for (size_t i = 0; i < count; i++) {
        snprintf(names[i], sizeof names[i], "%s/%zu", i % 3 ? "a" : "b \xC3\xA9/..c", i);
        inputs[i] = (mds_pack_input){names[i], NULL, documents[i]};
    }
    assert_ok(mds_pack(inputs, count, path, options, NULL, NULL, &error));
}

static void free_all(mds_document **documents, size_t count) {
    for (size_t i = 0; i < count; i++) {
        mds_document_free(documents[i]);
    }
}

Test(archive, every_bit_of_every_member_comes_back) {
    static const double dashes[] = {0.1, -0.0, 1e99, 3};
    uint64_t state = 5;
    mds_document *documents[MOST];
    for (size_t i = 0; i < MOST; i++) {
        documents[i] = random_document(&state);
        const mds_style style = {.size = sizeof style,
                                 .miter_limit = (double)(i % 7),
                                 .dashes = dashes,
                                 .dash_count = i % 5,
                                 .dash_offset = 1 - (double)(i % 3),
                                 .stroke_first = i % 2};
        assert_ok(mds_document_add_shape(documents[i], &style, &error));
    }
    pack(documents, MOST, &as_mdz);
    mds_archive *archive = NULL;
    assert_ok(mds_archive_open(path, NULL, 0, NULL, &archive, &error));
    cr_assert_null(mds_archive_damage(archive));
    cr_assert_eq(read_all(archive, documents).whole, MOST);
    mds_archive_close(archive);
    const mds_options one = {.size = sizeof one, .member = "a/7"};
    mds_document *member = read_path(path, &one);
    assert_same_document(member, documents[7]);
    const mds_style *style = mds_document_shape_style(member, member->shape_count - 1);
    cr_assert(style->dash_count == 2 && style->dashes[0] == 0.1 && style->stroke_first);
    mds_document_free(member);
    free_all(documents, MOST);
}

/* Each drawing has a block, and each two names a page. */
static written write_small(mds_document **documents, const char *const names[3]) {
    static const char *const sources[] = {
        SVG("<path d='M1 1h9v7z'/>"), SVG("<path d='M2 1h9v7z'/>"), SVG("<path d='M1 1h5v7z'/>")};
    mdsi_blocks blocks = {.jobs = 1, .block_points = 1, .page_names = 2, .spool = MDSI_NO_STORAGE};
    mdsi_mdz_entry entries[3];
    mdsi_output output;
    written file = {0};
    assert_ok(mdsi_storage_create(&blocks.spool, "-", &error));
    for (size_t i = 0; i < 3; i++) {
        documents[i] = read_text(sources[i], NULL);
        entries[i] = (mdsi_mdz_entry){names[i], i, false};
        assert_ok(mdsi_blocks_add(
            &blocks, (mdsi_mdz_drawing){.document = read_text(sources[i], NULL)}, &error));
    }
    assert_ok(mdsi_output_open(&output, NULL, false, &error));
    assert_ok(mdsi_blocks_write(&blocks, entries, 3, &output, &error));
    assert_ok(mdsi_output_commit(&output, &file.bytes, &file.size, &error));
    mdsi_output_free(&output);
    mdsi_blocks_free(&blocks);
    return file;
}

static const char *const three_names[] = {"a/0", "a/1", "b/2"};

Test(archive, a_flipped_bit_is_noticed_and_loses_one_record_at_most) {
    mds_document *documents[3];
    const written file = write_small(documents, three_names);
    size_t losses = 0;
    size_t renamings = 0;
    for (size_t i = 0; i < 8 * file.size; i++) {
        file.bytes[i / 8] = (char)(file.bytes[i / 8] ^ 1 << i % 8);
        save(file.bytes, file.size);
        mds_archive *archive = NULL;
        assert_ok(mds_archive_open(path, NULL, 0, NULL, &archive, &error));
        const expecting all = read_all(archive, documents);
        if (!mds_archive_damage(archive) || all.whole + all.lost != 3 ||
            all.lost + (all.unnamed > 0) > 1) {
            cr_assert_fail("bit %zu: %zu whole, %zu lost", i, all.whole, all.lost);
        }
        losses += all.lost;
        renamings += all.unnamed;
        mds_archive_close(archive);
        file.bytes[i / 8] = (char)(file.bytes[i / 8] ^ 1 << i % 8);
    }
    cr_assert(losses > 0 && renamings > 0);
    free(file.bytes);
    free_all(documents, 3);
}

Test(archive, a_cut_is_noticed_and_keeps_what_comes_before_it) {
    mds_document *documents[3];
    const written file = write_small(documents, three_names);
    const size_t directory = 4 + (size_t)file.bytes[5] + 4;
    size_t whole = 0;
    for (size_t size = 0; size < file.size; size++) {
        save(file.bytes, size);
        mds_archive *archive = NULL;
        if (size < 5 + directory) {
            assert_fails(mds_archive_open(path, NULL, 0, NULL, &archive, &error), MDS_ERROR_INPUT,
                         "cut short");
            continue;
        }
        assert_ok(mds_archive_open(path, NULL, 0, NULL, &archive, &error));
        const expecting all = read_all(archive, documents);
        cr_assert(mds_archive_damage(archive) && all.whole >= whole, "cut at %zu", size);
        cr_assert(all.whole == 0 || all.whole + all.lost == 3, "cut at %zu", size);
        cr_assert_eq(all.whole == 3, size >= file.size - directory - 4, "cut at %zu", size);
        whole = all.whole;
        mds_archive_close(archive);
    }
    free(file.bytes);
    free_all(documents, 3);
}

Test(archive, members_are_found_by_name_or_folder_on_any_page) {
    static const struct {
        const char *name;
        size_t count;
    } cases[] = {{"a/0", 1}, {"a/1", 1}, {"b/2", 1}, {"a", 2}, {"b/", 1}, {"a/", 2}, {"./b/2", 1}};
    mds_document *documents[3];
    const written file = write_small(documents, three_names);
    save(file.bytes, file.size);
    mds_archive *archive = NULL;
    for (size_t i = 0; i < MDSI_COUNT(cases); i++) {
        assert_ok(mds_archive_open(path, &cases[i].name, 1, NULL, &archive, &error));
        cr_assert_eq(read_all(archive, documents).whole, cases[i].count, "%s", cases[i].name);
        mds_archive_close(archive);
    }
    assert_fails(mds_archive_open(path, (const char *[]){"a/0", "a/2"}, 2, NULL, &archive, &error),
                 MDS_ERROR_INPUT, "no member 'a/2'");
    mds_document *document = NULL;
    assert_fails(mds_read_file(path, NULL, &document, &error), MDS_ERROR_INPUT, "3 members");
    free(file.bytes);
    free_all(documents, 3);
}

Test(archive, a_name_that_leads_out_of_a_folder_is_neither_written_nor_read) {
    static const char *const names[] = {"../x", "/x", "a/../../x", "a//x", "..", "a/", "./a", ""};
    mds_document *document = read_text(SVG(""), NULL);
    for (size_t i = 0; i < MDSI_COUNT(names); i++) {
        assert_fails(mds_pack(&(mds_pack_input){names[i], NULL, document}, 1, path, &as_mdz, NULL,
                              NULL, &error),
                     MDS_ERROR_ARGUMENT, "cannot name a member");
        mdsi_mdz_entry entry = {names[i], 0, false};
        mdsi_mdz_bytes page;
        char *decoded = NULL;
        assert_ok(mdsi_mdz_encode_page(&entry, 1, &page, &error));
        assert_ok(mdsi_mdz_decode_page(page, 1, 1, &entry, &decoded, &error));
        cr_assert_null(decoded, "%s", names[i]);
        free(page.bytes);
    }
    mds_document_free(document);
}

static size_t packed_size(mds_document *const *documents, size_t count) {
    pack(documents, count, &as_mdz);
    const written file = load();
    free(file.bytes);
    return file.size;
}

/* 200 random steps of 10 bits along each axis cannot take less than 500 bytes. */
Test(archive, an_outline_that_members_share_is_stored_once) {
    char steps[4000] = "";
    uint64_t state = 7;
    for (int i = 0; i < 200; i++) {
        snprintf(steps + strlen(steps), 20, "l%.3f %.3f", random_between(&state, -.512, .512),
                 random_between(&state, -.512, .512));
    }
    mds_document *documents[21];
    for (int i = 0; i < 21; i++) {
        char text[4200];
        snprintf(text, sizeof text, SVG("<path d='M%d 9%sz'/>"), i, steps);
        documents[i] = read_text(text, NULL);
    }
    const size_t one = packed_size(documents, 1);
    cr_assert_gt(one, 500);
    cr_assert_lt(packed_size(documents, 21), one + 500);
    free_all(documents, 21);
}

static bool ignore(void *context, const mds_member *member) {
    *(bool *)context |= member->failure && member->failure->status != MDS_ERROR_MEMORY;
    return true;
}

Test(archive, running_out_of_memory_anywhere_is_an_error_and_leaks_nothing) {
    mds_document *document =
        read_text(SVG("<path stroke='red' stroke-dasharray='1' d='M1 1a3 3 0 0 1 4 1z'/>"), NULL);
    const mds_pack_input inputs[] = {{"a", NULL, document}, {"b", NULL, document}};
    bool reached = true;
    for (size_t failing = 0, leaks = 0; reached; failing++) {
        mds_archive *archive = NULL;
        bool wrong = false;
        allocations_start(failing);
        mds_status status = mds_pack(inputs, 2, path, &as_mdz, NULL, NULL, NULL);
        status = status == MDS_OK ? mds_archive_open(path, NULL, 0, NULL, &archive, NULL) : status;
        status = status == MDS_OK ? mds_archive_read_block(archive, 0, NULL, ignore, &wrong, NULL)
                                  : status;
        mds_archive_close(archive);
        reached = allocations_stop(&leaks);
        cr_assert(leaks == 0 && !wrong &&
                      (status == MDS_OK || (reached && status == MDS_ERROR_MEMORY)),
                  "allocation %zu: status %d, %zu leaks", failing, status, leaks);
    }
    mds_document_free(document);
}

static bool refuse(void *context, const char *stage, double done) {
    return context && stage && done > 1;
}

Test(archive, a_call_that_fails_leaves_the_old_file) {
    const mds_pack_input inputs[] = {{"a", "fixtures/turtle.mds", NULL},
                                     {"b", "fixtures/none.svg", NULL}};
    const mds_options cancelling = {.size = sizeof cancelling, .to = "mdz", .on_progress = refuse};
    save("old", 3);
    assert_fails(mds_pack(inputs, 2, path, &as_mdz, NULL, NULL, &error), MDS_ERROR_IO,
                 "cannot open");
    assert_fails(mds_pack(inputs, 1, path, &cancelling, NULL, NULL, &error), MDS_ERROR_CANCELLED,
                 "");
    const written file = load();
    cr_assert_str_eq(file.bytes, "old");
    free(file.bytes);
}
