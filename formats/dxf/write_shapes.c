/* The layer, colour and name of each shape, and its curves in batches that threads may share. */
#include "formats/dxf/sink.h"

#include "formats/common/cad/exchange.h"
#include "formats/common/io/parallel.h"
#include "lib/base/memory.h"
#include <stdlib.h>

/* A batch is about a megabyte of text, and this many are in memory at most. */
enum { BATCH_PIECES = 8192, MOST_BATCHES = 16 };

/* Curves in a row. Each has its handles set aside, so the bytes do not depend on the threads. */
typedef struct batch {
    size_t shape; /* that of the first curve, or one before it */
    size_t first, end;
    size_t handle, next_handle;
} batch;

typedef struct worker {
    mdsi_dxf_sink sink;
    batch batch;
    char *text;
    size_t size;
} worker;

static mds_color color_of(const mdsi_shape *shape) {
    const mds_color color = mdsi_exchange_color(&shape->style);
    return color ? color : mdsi_dxf_color(MDSI_DXF_BLACK);
}

static mdsi_dxf_layer *layer_of(const mdsi_dxf_sink *sink, const mdsi_shape *shape) {
    const bool zero = !shape->style.layer || strcmp(shape->style.layer, "0") == 0;
    return &sink->layers[zero ? sink->writer->document->layers.count : shape->layer];
}

/* Programs agree only on the first seven indices. */
void mdsi_dxf_format_color(mdsi_dxf_sink *sink, mds_color color, char text[32]) {
    const size_t slot = color % MDSI_COUNT(sink->palette);
    if (sink->palette[slot].color != color) {
        sink->palette[slot].color = color;
        sink->palette[slot].index = mdsi_dxf_color_index(color);
    }
    const int index = sink->palette[slot].index;
    const bool exact = mdsi_dxf_color(index) == color;
    const bool enough = sink->r12 || sink->index_colors || (exact && index <= MDSI_DXF_BLACK);
    sink->near_colors = sink->near_colors || (enough && !exact);
    char *end = stpcpy(text, " 62\n");
    end += mdsi_integer_format(index, end);
    if (!enough) {
        end = stpcpy(end, "\n420\n");
        end += mdsi_integer_format(color & 0xFFFFFF, end);
    }
    memcpy(end, "\n", 2);
}

void mdsi_dxf_format_extension(mdsi_dxf_sink *sink, const char *name) {
    char *end =
        name ? stpcpy(sink->extension, "1001\n" MDSI_DXF_APPLICATION "\n") : sink->extension;
    const char *limit = sink->extension + sizeof sink->extension - MDSI_DXF_VALUE_SIZE - 8;
    while (name && *name && end <= limit) {
        end = stpcpy(end, "1000\n");
        mdsi_dxf_encode(&sink->encoder, &name, end, MDSI_DXF_VALUE_SIZE);
        end = stpcpy(end + strlen(end), "\n");
    }
    sink->cut_names += name && *name;
    sink->extension_size = (size_t)(end - sink->extension);
}

void mdsi_dxf_color_layers(mdsi_dxf_sink *sink) {
    const mds_document *document = sink->writer->document;
    for (size_t i = 0; i < document->shape_count; i++) {
        mdsi_dxf_layer *own = layer_of(sink, &document->shapes[i]);
        own->color = own->color ? own->color : color_of(&document->shapes[i]);
    }
}

/* A colour other than black is stated even where the layer has it: cutters look no further. */
static void start_shape(mdsi_dxf_sink *sink, const mdsi_shape *shape) {
    const mdsi_dxf_layer *own = layer_of(sink, shape);
    char *end = stpcpy(sink->attributes, sink->r12 ? "  8\n" : "330\n1F\n100\nAcDbEntity\n  8\n");
    end = stpcpy(stpcpy(end, own->spelling), "\n");
    if (color_of(shape) != own->color || own->color != mdsi_dxf_color(MDSI_DXF_BLACK)) {
        mdsi_dxf_format_color(sink, color_of(shape), end);
    }
    sink->attributes_size = strlen(sink->attributes);
    mdsi_dxf_format_extension(sink, shape->style.name);
}

static mds_status write_batch(mdsi_dxf_sink *sink, const batch *curves) {
    const mds_document *document = sink->writer->document;
    const mdsi_shape *shape = &document->shapes[curves->shape];
    sink->handle = curves->handle;
    for (size_t i = curves->first; i < curves->end; i++) {
        while (i >= shape->first_curve + shape->curve_count) {
            shape++;
        }
        if (i == shape->first_curve || i == curves->first) {
            const size_t cut_names = sink->cut_names;
            start_shape(sink, shape);
            sink->cut_names = i == shape->first_curve ? sink->cut_names : cut_names;
        }
        MDSI_CHECK(mdsi_dxf_write_curve(sink, document->curves.items[i]));
    }
    return MDS_OK;
}

/* False if there are no more curves. */
static bool next_batch(const mds_document *document, batch *last) {
    *last = (batch){last->shape, last->end, last->end, last->next_handle, 0};
    size_t pieces = 0;
    while (last->end < document->curves.count && pieces < BATCH_PIECES) {
        pieces += document->curves.items[last->end++]->space.piece_count;
    }
    last->next_handle = last->handle + MDSI_DXF_HANDLES_A_PIECE * pieces;
    while (pieces > 0 && last->shape + 1 < document->shape_count &&
           document->shapes[last->shape + 1].first_curve <= last->first) {
        last->shape++;
    }
    return pieces > 0;
}

static mds_status write_to_memory(void *context, size_t index, mds_error *error) {
    worker *own = (worker *)context + index;
    mdsi_output output;
    MDSI_CHECK(mdsi_output_open(&output, NULL, false, error));
    own->sink.output = &output;
    own->sink.error = error;
    mds_status status = write_batch(&own->sink, &own->batch);
    status = status == MDS_OK ? mdsi_output_commit(&output, &own->text, &own->size, error) : status;
    own->sink.output = NULL;
    mdsi_output_free(&output);
    return status;
}

static mds_status write_together(mdsi_dxf_sink *sink, batch *last, worker *workers) {
    const mds_document *document = sink->writer->document;
    for (size_t i = 0; i < MOST_BATCHES; i++) {
        workers[i].sink =
            (mdsi_dxf_sink){.writer = sink->writer,
                            .r12 = sink->r12,
                            .index_colors = sink->index_colors,
                            .layers = sink->layers,
                            .segments.raise_quadratics = sink->segments.raise_quadratics};
        MDSI_CHECK(mdsi_dxf_encoder_open(&workers[i].sink.encoder, &document->layers, sink->error));
    }
    while (last->end < document->curves.count) {
        size_t count = 0;
        while (count < MOST_BATCHES && next_batch(document, last)) {
            workers[count++].batch = *last;
        }
        MDSI_CHECK(mdsi_parallel_for(count, sink->writer->options->jobs, write_to_memory, workers,
                                     sink->error));
        for (size_t i = 0; i < count; i++) {
            mdsi_output_bytes(sink->output, workers[i].text, workers[i].size);
            free(workers[i].text);
            workers[i].text = NULL;
        }
    }
    return MDS_OK;
}

static mds_status write_on_threads(mdsi_dxf_sink *sink, batch *last) {
    worker *workers = calloc(MOST_BATCHES, sizeof *workers);
    if (!workers) {
        return mdsi_no_memory(sink->error);
    }
    const mds_status status = write_together(sink, last, workers);
    for (size_t i = 0; i < MOST_BATCHES; i++) {
        const mdsi_dxf_sink *own = &workers[i].sink;
        sink->cut_names += own->cut_names;
        sink->near_colors = sink->near_colors || own->near_colors;
        sink->highest_degree =
            own->highest_degree > sink->highest_degree ? own->highest_degree : sink->highest_degree;
        mdsi_dxf_sink_free(&workers[i].sink);
        free(workers[i].text);
    }
    free(workers);
    return status;
}

/* There must be several batches, and no curve so long that its text would fill the memory. */
static bool is_worth_threads(const mds_document *document) {
    size_t pieces = 0;
    for (size_t i = 0; i < document->curves.count; i++) {
        const size_t own = document->curves.items[i]->space.piece_count;
        if (own > (size_t)4 * BATCH_PIECES) {
            return false;
        }
        pieces += own;
    }
    return pieces > (size_t)4 * BATCH_PIECES;
}

mds_status mdsi_dxf_write_shapes(mdsi_dxf_sink *sink) {
    const mds_document *document = sink->writer->document;
    batch last = {.next_handle = sink->handle};
    if (sink->writer->options->jobs > 1 && is_worth_threads(document)) {
        return write_on_threads(sink, &last);
    }
    while (next_batch(document, &last)) {
        MDSI_CHECK(write_batch(sink, &last));
    }
    return MDS_OK;
}

void mdsi_dxf_sink_free(mdsi_dxf_sink *sink) {
    free(sink->edges);
    mdsi_segments_free(&sink->segments);
    mdsi_dxf_encoder_close(&sink->encoder);
}
