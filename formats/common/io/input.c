#include "formats/common/io/input.h"

#include "formats/common/io/system.h"
#include "lib/base/error.h"
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

enum { BLOCK = 1 << 16, TRUSTED_RATIO = 32, MAX_RATIO = 200, FREE_BYTES = 64 << 20 };

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static mds_status too_large(size_t max_bytes, const char *when, mds_error *error) {
    return mdsi_fail(error, MDS_ERROR_LIMIT,
                     "the input is larger than the limit of %zu bytes%s, which --max-input raises",
                     max_bytes, when);
}

/* A megabyte of gzip can hold a gigabyte of elements, which would take a minute to parse. Drawings
 * shrink far less than that. */
static mds_status check_inflated(size_t inflated, size_t packed, size_t max_bytes,
                                 mds_error *error) {
    if (inflated > max_bytes) {
        return too_large(max_bytes, " after decompression", error);
    }
    const size_t free_bytes = max_bytes / 16 > FREE_BYTES ? max_bytes / 16 : FREE_BYTES;
    if (inflated > free_bytes && inflated / MAX_RATIO > packed) {
        return mdsi_fail(error, MDS_ERROR_LIMIT,
                         "gzip data that expands over %d times has a limit of %zu bytes, which "
                         "--max-input raises",
                         MAX_RATIO, free_bytes);
    }
    return MDS_OK;
}

static mds_status make_room(mdsi_input *input, size_t size, mds_error *error) {
    char *bytes = size < SIZE_MAX / 2 ? realloc(input->bytes, size + MDSI_INPUT_PADDING) : NULL;
    if (!bytes) {
        return mdsi_no_memory(error);
    }
    input->bytes = bytes;
    return MDS_OK;
}

static mds_status finish(mdsi_input *input, mds_status status) {
    if (status == MDS_OK) {
        memset(input->bytes + input->size, 0, MDSI_INPUT_PADDING);
    } else {
        mdsi_input_free(input);
    }
    return status;
}

static bool is_gzip(const unsigned char *bytes, size_t size) {
    return size >= 2 && bytes[0] == 0x1F && bytes[1] == 0x8B;
}

static mds_status gzip_failure(const char *cause, size_t offset, mds_error *error) {
    mdsi_error_set(error, MDS_ERROR_INPUT, 0, "the gzip data is damaged: %s", cause);
    if (error) {
        error->offset = offset;
    }
    return MDS_ERROR_INPUT;
}

/* Inflates every member. What does not fit in `room` is only counted, in `input->size`. */
static mds_status inflate_members(z_stream *stream, const unsigned char *packed, size_t size,
                                  size_t room, size_t max_bytes, mdsi_input *input,
                                  mds_error *error) {
    unsigned char discarded[BLOCK / 2];
    const unsigned char *end = packed + size;
    stream->next_in = packed;
    input->size = 0;
    while (true) {
        const bool fits = input->size < room;
        const uInt offered = (uInt)(fits ? smaller(room - input->size, INT_MAX) : sizeof discarded);
        stream->next_out = fits ? (unsigned char *)input->bytes + input->size : discarded;
        stream->avail_out = offered;
        stream->avail_in = (uInt)smaller((size_t)(end - stream->next_in), INT_MAX);
        const int result = inflate(stream, Z_NO_FLUSH);
        const size_t used = (size_t)(stream->next_in - packed);
        input->size += offered - stream->avail_out;
        MDSI_CHECK(check_inflated(input->size, size, max_bytes, error));
        if (result == Z_MEM_ERROR) {
            return mdsi_no_memory(error);
        }
        if (result == Z_STREAM_END) {
            (void)inflateReset(stream);
            /* Tapes and block devices pad with zeros. */
            while (stream->next_in < end && *stream->next_in == 0) {
                stream->next_in++;
            }
            if (stream->next_in == end) {
                return MDS_OK;
            }
            if (!is_gzip(stream->next_in, (size_t)(end - stream->next_in))) {
                return gzip_failure("other bytes follow its end", used + 1, error);
            }
        } else if (result != Z_OK) {
            return gzip_failure(stream->msg ? stream->msg : "it is cut short", used, error);
        }
    }
}

/* The trailer states the last member's size. It is believed only as far as a lie would cost little
 * memory; anything larger is measured first and inflated again. */
static mds_status inflate_input(z_stream *stream, const unsigned char *packed, size_t size,
                                size_t max_bytes, mdsi_input *input, mds_error *error) {
    size_t room = 0;
    for (size_t i = 1; i <= 4 && i <= size; i++) {
        room = room << 8 | packed[size - i];
    }
    if (room / TRUSTED_RATIO > size || room > max_bytes) {
        room = 0;
    }
    MDSI_CHECK(make_room(input, room, error));
    MDSI_CHECK(inflate_members(stream, packed, size, room, max_bytes, input, error));
    if (input->size <= room) {
        return MDS_OK;
    }
    MDSI_CHECK(make_room(input, input->size, error));
    return inflate_members(stream, packed, size, input->size, max_bytes, input, error);
}

mds_status mdsi_input_from_memory(const void *bytes, size_t size, size_t max_bytes,
                                  mdsi_input *input, mds_error *error) {
    *input = (mdsi_input){0};
    if (is_gzip(bytes, size)) {
        z_stream stream = {0};
        if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) {
            return mdsi_no_memory(error);
        }
        const mds_status status = inflate_input(&stream, bytes, size, max_bytes, input, error);
        (void)inflateEnd(&stream);
        return finish(input, status);
    }
    if (size > max_bytes) {
        return too_large(max_bytes, "", error);
    }
    MDSI_CHECK(make_room(input, size, error));
    if (size > 0) {
        memcpy(input->bytes, bytes, size);
    }
    input->size = size;
    return finish(input, MDS_OK);
}

static mds_status read_all(int descriptor, uint64_t known_size, const char *path, size_t max_bytes,
                           mdsi_input *input, mds_error *error) {
    if (known_size > max_bytes) {
        return too_large(max_bytes, "", error);
    }
    /* One byte more, to see the end without growing. */
    size_t room = known_size > 0 ? (size_t)known_size + 1 : BLOCK;
    MDSI_CHECK(make_room(input, room, error));
    while (true) {
        const ptrdiff_t count =
            mdsi_read_some(descriptor, input->bytes + input->size, room - input->size);
        if (count <= 0) {
            return count == 0 ? MDS_OK : mdsi_system_fail(error, errno, "read", path);
        }
        input->size += (size_t)count;
        if (input->size > max_bytes) {
            return too_large(max_bytes, "", error);
        }
        if (input->size == room) {
            room += smaller(room, max_bytes - room) + BLOCK;
            MDSI_CHECK(make_room(input, room, error));
        }
    }
}

mds_status mdsi_input_from_file(const char *path, size_t max_bytes, mdsi_input *input,
                                mds_error *error) {
    *input = (mdsi_input){0};
    int descriptor = -1;
    uint64_t size = 0;
    const int code = mdsi_open_input(path, &descriptor, &size);
    if (code != 0 && code != EISDIR) {
        return mdsi_system_fail(error, code, "open", path);
    }
    mds_status status =
        code == EISDIR ? mdsi_fail(error, MDS_ERROR_IO, "this is a folder, not a file")
                       : finish(input, read_all(descriptor, size, path, max_bytes, input, error));
    mdsi_close(descriptor);
    if (status == MDS_OK && is_gzip((const unsigned char *)input->bytes, input->size)) {
        mdsi_input packed = *input;
        status = mdsi_input_from_memory(packed.bytes, packed.size, max_bytes, input, error);
        mdsi_input_free(&packed);
    }
    if (status != MDS_OK && error) {
        error->file = path;
    }
    return status;
}

size_t mdsi_input_line(const mdsi_input *input, const char *position) {
    size_t line = 1;
    for (const char *c = input->bytes; c < position; c++) {
        line += *c == '\n' || (*c == '\r' && c[1] != '\n');
    }
    return line;
}

void mdsi_input_free(mdsi_input *input) {
    free(input->bytes);
    *input = (mdsi_input){0};
}
