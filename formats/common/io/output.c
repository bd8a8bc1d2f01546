#include "formats/common/io/output.h"

#include "formats/common/io/destination.h"
#include "formats/common/io/system.h"
#include "formats/common/text/number.h"
#include "lib/base/error.h"
#include "lib/base/memory.h"
#include <stdlib.h>
#define ZLIB_CONST
#include <zlib.h>

enum { BUFFER_SIZE = 1 << 16, GZIP_MEMORY_LEVEL = 8 };

typedef struct mdsi_sink {
    const char *path; /* the caller's, or NULL for memory */
    mdsi_destination destination;
    char *memory;
    size_t size, capacity;
    int failure; /* the first errno code */
    bool gzip;
    z_stream stream;
    char buffer[];
} mdsi_sink;

static void deliver(mdsi_sink *sink, const char *bytes, size_t size) {
    if (sink->failure != 0) {
        return;
    }
    if (sink->path) {
        sink->failure = mdsi_write_all(sink->destination.descriptor, bytes, size);
    } else if (MDSI_RESERVE(sink->memory, sink->capacity, sink->size + size + 1)) {
        memcpy(sink->memory + sink->size, bytes, size);
        sink->size += size;
        sink->memory[sink->size] = '\0';
    } else {
        sink->failure = ENOMEM;
    }
}

static void drain(mdsi_output *output, int flush) {
    mdsi_sink *sink = output->sink;
    const size_t size = (size_t)(output->cursor - sink->buffer);
    output->cursor = sink->buffer;
    if (!sink->gzip) {
        deliver(sink, sink->buffer, size);
        return;
    }
    sink->stream.next_in = (const unsigned char *)sink->buffer;
    sink->stream.avail_in = (uInt)size;
    for (bool full = true; full && sink->failure == 0;) {
        char packed[BUFFER_SIZE / 2];
        sink->stream.next_out = (unsigned char *)packed;
        sink->stream.avail_out = sizeof packed;
        (void)deflate(&sink->stream, flush);
        deliver(sink, packed, sizeof packed - sink->stream.avail_out);
        full = sink->stream.avail_out == 0;
    }
}

static int open_sink(mdsi_sink *sink, bool gzip) {
    if (gzip) {
        /* zlib's own header has no name and no date, so equal bytes give equal files. */
        if (deflateInit2(&sink->stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, MAX_WBITS + 16,
                         GZIP_MEMORY_LEVEL, Z_DEFAULT_STRATEGY) != Z_OK) {
            return ENOMEM;
        }
        sink->gzip = true;
    }
    return sink->path ? mdsi_destination_open(&sink->destination, sink->path) : 0;
}

/* To the system, a folder that is missing and a file that is missing are one failure. */
static mds_status refuse_path(const char *path, int code, mds_error *error) {
    const mds_status status = mdsi_system_fail(error, code, "write", path);
    const char *slash = path ? strrchr(path, '/') : NULL;
    if (error && code == ENOENT && slash && slash > path) {
        mdsi_error_set(error, status, 0, "%s; make the folder '%.*s' first", error->message,
                       (int)(slash - path), path);
        error->file = path;
    }
    return status;
}

mds_status mdsi_output_open(mdsi_output *output, const char *path, bool gzip, mds_error *error) {
    *output = (mdsi_output){0};
    mdsi_sink *sink = malloc(sizeof *sink + BUFFER_SIZE);
    if (!sink) {
        return mdsi_no_memory(error);
    }
    *sink = (mdsi_sink){.path = path, .destination = {.descriptor = -1}};
    *output = (mdsi_output){sink->buffer, sink->buffer + BUFFER_SIZE, sink};
    const int code = open_sink(sink, gzip);
    if (code != 0) {
        mdsi_output_free(output);
        return refuse_path(path, code, error);
    }
    return MDS_OK;
}

mds_status mdsi_output_commit(mdsi_output *output, char **bytes, size_t *size, mds_error *error) {
    mdsi_sink *sink = output->sink;
    drain(output, Z_FINISH);
    if (sink->failure == 0 && sink->path) {
        sink->failure = mdsi_destination_commit(&sink->destination);
    }
    if (sink->failure != 0) {
        return mdsi_system_fail(error, sink->failure, "write", sink->path);
    }
    if (bytes) {
        *bytes = sink->memory;
        sink->memory = NULL;
    }
    if (size) {
        *size = sink->size;
    }
    return MDS_OK;
}

void mdsi_output_free(mdsi_output *output) {
    mdsi_sink *sink = output->sink;
    if (sink) {
        if (sink->gzip) {
            (void)deflateEnd(&sink->stream);
        }
        mdsi_destination_close(&sink->destination);
        free(sink->memory);
        free(sink);
    }
    *output = (mdsi_output){0};
}

void mdsi_output_flush(mdsi_output *output) {
    drain(output, Z_NO_FLUSH);
}

void mdsi_output_bytes(mdsi_output *output, const void *bytes, size_t size) {
    const char *next = bytes;
    while (size > 0) {
        char *place = mdsi_output_reserve(output, 1);
        const size_t room = (size_t)(output->limit - place);
        const size_t part = size < room ? size : room;
        memcpy(place, next, part);
        output->cursor += part;
        next += part;
        size -= part;
    }
}

void mdsi_output_number(mdsi_output *output, double value) {
    char *place = mdsi_output_reserve(output, MDS_NUMBER_SIZE);
    output->cursor = place + mds_number_format(value, place);
}

void mdsi_output_real(mdsi_output *output, double value) {
    char *place = mdsi_output_reserve(output, MDS_NUMBER_SIZE);
    output->cursor = place + mdsi_real_format(value, place);
}

void mdsi_output_integer(mdsi_output *output, int64_t value) {
    char *place = mdsi_output_reserve(output, MDS_NUMBER_SIZE);
    output->cursor = place + mdsi_integer_format(value, place);
}
