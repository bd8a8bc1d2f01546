#include "formats/common/io/input.h"
#include "tests/support/support.h"
#include <unistd.h>
#define ZLIB_CONST
#include <zlib.h>

static size_t gzip(const void *bytes, size_t size, unsigned char *packed, size_t room) {
    z_stream stream = {.next_in = bytes, .avail_in = size, .avail_out = room};
    stream.next_out = packed;
    cr_assert_eq(deflateInit2(&stream, 1, Z_DEFLATED, MAX_WBITS + 16, 8, 0), Z_OK);
    cr_assert_eq(deflate(&stream, Z_FINISH), Z_STREAM_END);
    deflateEnd(&stream);
    return stream.total_out;
}

/* Frees the input. */
static void assert_holds(mdsi_input *input, const char *text) {
    static const char padding[MDSI_INPUT_PADDING];
    cr_assert_str_eq(input->bytes, text);
    cr_assert_eq(input->size, strlen(text));
    cr_assert_arr_eq(input->bytes + input->size, padding, sizeof padding);
    mdsi_input_free(input);
}

Test(input, gzip_members_are_joined_and_zero_padding_is_ignored) {
    unsigned char packed[200] = {0};
    size_t size = gzip("first, ", 7, packed, 100);
    size += gzip("last", 4, packed + size, 100);
    mdsi_input input;
    for (size_t zeros = 0; zeros < 6; zeros++) {
        assert_ok(mdsi_input_from_memory(packed, size + zeros, 11, &input, &error));
        assert_holds(&input, "first, last");
    }
    packed[size] = 'x';
    assert_fails(mdsi_input_from_memory(packed, size + 1, 99, &input, &error), MDS_ERROR_INPUT,
                 "other bytes follow");
}

Test(input, gzip_that_is_cut_or_damaged_is_refused) {
    unsigned char packed[100];
    const size_t size = gzip("some text, some text", 20, packed, sizeof packed);
    mdsi_input input;
    for (size_t cut = 2; cut < size; cut++) {
        assert_fails(mdsi_input_from_memory(packed, cut, 99, &input, &error), MDS_ERROR_INPUT,
                     "cut short");
    }
    packed[size - 6] ^= 1;
    assert_fails(mdsi_input_from_memory(packed, size, 99, &input, &error), MDS_ERROR_INPUT,
                 "data check");
}

Test(input, the_limit_counts_bytes_after_decompression) {
    static char zeros[1 << 20];
    static unsigned char packed[1 << 14];
    const size_t size = gzip(zeros, sizeof zeros, packed, sizeof packed);
    mdsi_input input;
    assert_fails(mdsi_input_from_memory(packed, size, sizeof zeros - 1, &input, &error),
                 MDS_ERROR_LIMIT, "1048575 bytes after decompression");
    assert_ok(mdsi_input_from_memory(packed, size, sizeof zeros, &input, &error));
    cr_assert(input.size == sizeof zeros && memcmp(input.bytes, zeros, sizeof zeros) == 0);
    mdsi_input_free(&input);
    assert_fails(mdsi_input_from_memory("abc", 3, 2, &input, &error), MDS_ERROR_LIMIT, "2 bytes");
    assert_fails(mdsi_input_from_file("Makefile", 9, &input, &error), MDS_ERROR_LIMIT, "9 bytes");
    assert_fails(mdsi_input_from_file("/dev/zero", 300000, &input, &error), MDS_ERROR_LIMIT,
                 "300000 bytes");
}

Test(input, standard_input_may_be_a_pipe_of_gzip) {
    unsigned char packed[100];
    const size_t size = gzip("piped", 5, packed, sizeof packed);
    int ends[2];
    cr_assert(pipe(ends) == 0 && write(ends[1], packed, size) == (ssize_t)size);
    cr_assert(close(ends[1]) == 0 && dup2(ends[0], STDIN_FILENO) == STDIN_FILENO);
    mdsi_input input;
    assert_ok(mdsi_input_from_file("-", SIZE_MAX, &input, &error));
    assert_holds(&input, "piped");
}

Test(input, what_cannot_be_read_is_named) {
    mdsi_input input;
    mds_error failure;
    cr_assert_eq(mdsi_input_from_file("absent.svg", 99, &input, &failure), MDS_ERROR_IO);
    cr_assert_str_eq(failure.file, "absent.svg");
    cr_assert_str_eq(failure.message, "cannot open: No such file or directory");
    assert_fails(mdsi_input_from_file("tests", 99, &input, &error), MDS_ERROR_IO, "a folder");
}

#define BYTES(literal) literal, sizeof(literal) - 1

Test(input, wide_encodings_and_marks_become_plain_utf8) {
    static const struct {
        const char *bytes;
        size_t size;
        const char *text;
        bool unicode;
    } cases[] = {
        {BYTES(""), "", false},
        {BYTES("<\xE9"), "<\xE9", false},
        {BYTES("\xEF\xBB\xBF<s"), "<s", true},
        {BYTES("\xFF\xFE<\0\x3D\xD8\x22\xDC"), "<\U0001F422", true},
        {BYTES("\xFE\xFF\0<\xD8\x3D"), "<\uFFFD", true},
        {BYTES("<\0s\0\xE9\0"), "<sé", true},
        {BYTES("\0<\0s"), "<s", true},
        {BYTES("\xFF\xFE\0\0\x22\xF4\x01\0"), "\U0001F422", true},
        {BYTES("\0\0\0<\0\0\0s"), "<s", true},
    };
    mdsi_input input;
    for (size_t i = 0; i < MDSI_COUNT(cases); i++) {
        assert_ok(mdsi_input_from_memory(cases[i].bytes, cases[i].size, 99, &input, &error));
        assert_ok(mdsi_input_decode(&input, &error));
        cr_assert_eq(input.unicode, cases[i].unicode);
        assert_holds(&input, cases[i].text);
    }
    assert_ok(mdsi_input_from_memory(BYTES("<\0s\0v"), 99, &input, &error));
    assert_fails(mdsi_input_decode(&input, &error), MDS_ERROR_INPUT, "UTF-16");
    mdsi_input_free(&input);
}

Test(input, every_kind_of_line_end_counts_once) {
    mdsi_input input;
    assert_ok(mdsi_input_from_memory(BYTES("a\nb\r\nc\rd"), 99, &input, &error));
    cr_assert_eq(mdsi_input_line(&input, input.bytes), 1);
    cr_assert_eq(mdsi_input_line(&input, strchr(input.bytes, 'd')), 4);
    mdsi_input_free(&input);
}
