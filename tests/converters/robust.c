/* Every format, under cut files, failing allocations and random options. */
#include "tests/support/support.h"

#include "formats/common/io/input.h"
#include "tests/support/allocations.h"
#include "tests/support/exercise.h"
#include <glob.h>

/* Small, with a line, a spline, an arc, a hole, a name and a layer. */
static const char drawing[] =
    "<svg xmlns='http://www.w3.org/2000/svg' width='40mm' height='30mm' viewBox='0 0 40 30'>"
    "<g id='cut'><path id='plate' d='M2 2H30Q38 2 38 10C38 20 30.01 28 20 28S2 20 2 10Z"
    "M9 9a3 3 0 1 0 6 0a3 3 0 1 0-6 0Z'/></g></svg>";

typedef struct sample {
    char *bytes;
    size_t size;
} sample;

static sample drawing_as(const char *format) {
    mds_document *document = read_text(drawing, NULL);
    const mds_options options = {.size = sizeof options, .to = format, .form = MDS_FORM_MD};
    sample file = {0};
    assert_ok(mds_write_memory(document, &options, &file.bytes, &file.size, NULL, &error));
    mds_document_free(document);
    return file;
}

static size_t points_read(const sample *file, size_t size, const char *format) {
    const mds_options options = {.size = sizeof options, .from = format, .strict = true};
    mds_document *document = NULL;
    mds_error error = {0};
    if (mds_read_memory(file->bytes, size, &options, &document, &error) != MDS_OK) {
        cr_assert(!document && error.message[0]);
        return 0;
    }
    const size_t count = mdsi_document_point_count(document);
    mds_document_free(document);
    return count;
}

/* A table has no end mark, so nothing tells one that is cut between two curves. */
Test(robust, a_file_cut_at_any_byte_is_refused_or_whole) {
    for (size_t i = 0; mds_format_name(i); i++) {
        const char *format = mds_format_name(i);
        const sample file = drawing_as(format);
        const size_t whole = points_read(&file, file.size, format);
        cr_assert_gt(whole, 0, "%s", format);
        for (size_t size = 0; size < file.size; size++) {
            const size_t points = points_read(&file, size, format);
            if (points != 0 && points != whole && strcmp(format, "csv") != 0) {
                cr_assert_fail("%s cut at byte %zu silently loses curves", format, size);
            }
        }
        free(file.bytes);
    }
}

static mds_status convert(const mdsi_input *input, const mds_options *options, sample *output,
                          mds_error *error) {
    mds_document *document = NULL;
    *output = (sample){0};
    mds_status status = mds_read_memory(input->bytes, input->size, options, &document, error);
    if (status == MDS_OK) {
        status = mds_write_memory(document, options, &output->bytes, &output->size, NULL, error);
    }
    mds_document_free(document);
    return status;
}

/* A conversion that gets by without the memory must give the same bytes. */
static void fail_each_allocation(const mdsi_input *input, const mds_options *options,
                                 const char *name) {
    sample expected;
    if (convert(input, options, &expected, NULL) != MDS_OK) {
        expected.size = SIZE_MAX;
    }
    bool reached = true;
    for (size_t failing = 0; reached; failing++) {
        sample output;
        mds_error error = {0};
        allocations_start(failing);
        const mds_status status = convert(input, options, &output, &error);
        const bool same = status == MDS_OK
                              ? expected.bytes && output.size == expected.size &&
                                    memcmp(output.bytes, expected.bytes, output.size) == 0
                              : expected.size == SIZE_MAX;
        free(output.bytes);
        size_t leaks = 0;
        reached = allocations_stop(&leaks);
        if (leaks > 0 || !(same || (status == MDS_ERROR_MEMORY && error.message[0]))) {
            cr_expect_fail("%s to %s, allocation %zu: status %d, %zu leaks: %s", name, options->to,
                           failing, (int)status, leaks, error.message);
            reached = false;
        }
        cr_assert(reached || failing > 0, "no allocation was watched");
    }
    free(expected.bytes);
}

Test(robust, any_allocation_may_fail_in_any_writer_and_form) {
    setenv("SOURCE_DATE_EPOCH", "0", 1);
    for (size_t i = 0; mds_format_name(i); i++) {
        const char *format = mds_format_name(i);
        const sample file = drawing_as(format);
        const mdsi_input input = {.bytes = file.bytes, .size = file.size};
        mds_options options = {.size = sizeof options, .to = format, .gzip = true};
        fail_each_allocation(&input, &options, format);
        options = (mds_options){.size = sizeof options, .to = format, .tolerance = {.value = 0.1}};
        fail_each_allocation(&input, &options, format);
        options.form = (mds_form)(MDS_FORM_POLYLINE - i % MDS_FORM_POLYLINE);
        options.scale = 2;
        options.layers = "cut";
        fail_each_allocation(&input, &options, format);
        free(file.bytes);
    }
}

static void for_each_file(const char *pattern, void (*check)(const mdsi_input *, const char *)) {
    glob_t found;
    cr_assert_eq(glob(pattern, GLOB_MARK, NULL, &found), 0, "%s", pattern);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        if (strrchr(found.gl_pathv[i], '/')[1] == '\0') {
            continue; /* a folder */
        }
        mdsi_input input;
        assert_ok(mdsi_input_from_file(found.gl_pathv[i], SIZE_MAX / 4, &input, &error));
        check(&input, found.gl_pathv[i]);
        mdsi_input_free(&input);
    }
    globfree(&found);
}

/* The work grows with the square of a file's size, and a long curve meets no other allocations. */
static void fail_each_allocation_of_reading(const mdsi_input *input, const char *path) {
    enum { MOST_POINTS = 2000 };
    const mds_options options = {.size = sizeof options, .to = "mds"};
    mds_document *document = NULL;
    mds_read_memory(input->bytes, input->size, &options, &document, NULL);
    const size_t points = document ? mdsi_document_point_count(document) : 0;
    mds_document_free(document);
    if (points <= MOST_POINTS) {
        fail_each_allocation(input, &options, path);
    }
}

Test(robust, any_allocation_may_fail_in_reading_any_fixture) {
    for_each_file("fixtures/*.*", fail_each_allocation_of_reading);
    for_each_file("fixtures/*/*", fail_each_allocation_of_reading);
}

static void exercise_with_many_options(const mdsi_input *input, const char *path) {
    for (uint32_t round = 0; round < 24; round++) {
        mds_error error = {0};
        const char *fault = exercise(input->bytes, input->size, NULL, round * 2654435761U, &error);
        cr_expect_null(fault, "%s, round %u: %s: %s", path, round, fault, error.message);
    }
}

Test(robust, any_fixture_under_any_options_gives_a_readable_file_or_a_message) {
    for_each_file("fixtures/*.*", exercise_with_many_options);
    for_each_file("fixtures/*/*", exercise_with_many_options);
}

/* From -9e99 to 9e99, the page of an SVG would be wider than a reader accepts. */
Test(robust, what_could_not_be_read_back_for_its_size_is_not_written) {
    mds_document *wide = read_text("x,y\n-9e99,0\n9e99,1\n", NULL);
    mds_options options = {.size = sizeof options, .to = "svg"};
    sample file = {0};
    assert_fails(mds_write_memory(wide, &options, &file.bytes, &file.size, NULL, &error),
                 MDS_ERROR_LIMIT, "reaches 9e+99, past the limit of 1e+80 for svg");
    options.scale = 1e-20;
    assert_ok(mds_write_memory(wide, &options, &file.bytes, &file.size, NULL, &error));
    cr_assert_eq(points_read(&file, file.size, "svg"), 2);
    free(file.bytes);
    mds_document_free(wide);
}
