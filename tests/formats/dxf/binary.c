#include "tests/formats/dxf/checks.h"

typedef struct file {
    unsigned char bytes[1024];
    size_t size;
    bool wide;
} file;

static void put(file *f, uint64_t bits, size_t size) {
    for (size_t i = 0; i < size; i++) {
        f->bytes[f->size++] = (unsigned char)(bits >> 8 * i);
    }
}

static void put_integer(file *f, int code, int64_t value, size_t size) {
    put(f, 255, !f->wide && code >= 255);
    put(f, (uint64_t)code, f->wide || code >= 255 ? 2 : 1);
    put(f, (uint64_t)value, size);
}

static void put_text(file *f, int code, const char *text) {
    put_integer(f, code, 0, 0);
    f->size = (size_t)(stpcpy((char *)f->bytes + f->size, text) + 1 - (char *)f->bytes);
}

static void put_real(file *f, int code, double value) {
    int64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    put_integer(f, code, bits, 8);
}

/* A red circle on a layer that is off, among groups of every size, some of them full of zeros. */
static file sample(bool wide, double radius, size_t *data_end) {
    file f = {.bytes = "AutoCAD Binary DXF\r\n\x1A", .size = 22, .wide = wide};
    put_text(&f, 999, "a comment");
    put_text(&f, 0, "SECTION");
    put_text(&f, 2, "TABLES");
    put_text(&f, 0, "LAYER");
    put_text(&f, 2, "cut");
    put_integer(&f, 62, -1, 2);
    put_integer(&f, 290, 0, 1);
    put_text(&f, 0, "ENDSEC");
    put_text(&f, 0, "SECTION");
    put_text(&f, 2, "ENTITIES");
    put_text(&f, 0, "CIRCLE");
    put_text(&f, 8, "cut");
    put_integer(&f, 160, 0, 8);
    put_integer(&f, 310, 3, 4);
    put_integer(&f, 280, 0, 2);
    put_integer(&f, 92, 0, 4);
    put_real(&f, 10, -0.1);
    put_real(&f, 40, radius);
    put_text(&f, 1001, "APP");
    put_integer(&f, 1071, 0, 4);
    put_real(&f, 1040, 0);
    put_text(&f, 0, "ENDSEC");
    *data_end = f.size - 1;
    put_text(&f, 0, "EOF");
    return f;
}

static const mds_options hidden = {.size = sizeof hidden, .hidden = true, .from = "dxf"};

Test(dxf_binary, a_file_cut_before_the_end_of_its_data_is_refused_and_else_whole) {
    for (int wide = 0; wide < 2; wide++) {
        size_t data_end = 0;
        const file f = sample(wide, 2, &data_end);
        for (size_t size = 1; size <= f.size; size++) {
            mds_document *document = NULL;
            mds_error error;
            const mds_status status = mds_read_memory(f.bytes, size, &hidden, &document, &error);
            assert_near(status, size < data_end ? MDS_ERROR_INPUT : MDS_OK, 0);
            if (document) {
                assert_at(mdsi_curve_start(document->curves.items[0]), 1.9, 0, 0);
                cr_assert_eq(document->shapes[0].style.stroke, MDS_RGB(0xFF0000));
            } else if (size > 22) {
                cr_assert(strstr(error.message, "truncated") && error.offset <= size + 1);
            }
            mds_document_free(document);
        }
    }
}

Test(dxf_binary, faults_are_placed) {
    size_t data_end = 0;
    file f = sample(true, NAN, &data_end);
    mds_document *document = NULL;
    mds_error error;
    cr_assert_eq(mds_read_memory(f.bytes, f.size, &hidden, &document, &error), MDS_ERROR_INPUT);
    cr_assert(strstr(error.message, "CIRCLE has \"nan\"") && error.line == 36, "%zu", error.line);
    f.size = data_end + 1;
    put_text(&f, 5000, "");
    cr_assert_eq(mds_read_memory(f.bytes, f.size, &hidden, &document, &error), MDS_ERROR_INPUT);
    cr_assert(strstr(error.message, "\"5000\" stands where") && error.offset == data_end + 2);
}
