/* A DXF file while it is written. write.c frames it, write_shapes.c gives entities their
 * attributes, and write_curves.c their geometry. */
#ifndef MDSI_DXF_SINK_H
#define MDSI_DXF_SINK_H

#include "formats/common/text/number.h"
#include "formats/dxf/dxf.h"
#include "formats/dxf/spelling.h"
#include "lib/geometry/segments.h"

/* A value has at most 255 bytes. */
#define MDSI_DXF_VALUE_SIZE 256

/* The one degree of spline that all programs draw, if they draw any. */
#define MDSI_DXF_USUAL_DEGREE 3

/* Handles below this belong to the frame. */
#define MDSI_DXF_FIRST_HANDLE 0x100

/* No piece takes more than two polylines of four records each. */
#define MDSI_DXF_HANDLES_A_PIECE 8

#define MDSI_DXF_RECENT_BITS 7

/* A number that was printed lately, and its newline. Ends, knots and the coordinates of level and
 * upright handles recur at once, and copying them costs a fraction of finding their digits. */
typedef struct mdsi_dxf_recent {
    double value;
    size_t length; /* 0 if there is none */
    char text[MDS_NUMBER_SIZE];
} mdsi_dxf_recent;

typedef struct mdsi_dxf_layer {
    const char *spelling;
    mds_color color; /* that of its first shape */
    bool renamed;
} mdsi_dxf_layer;

/* Each thread has its own, and only reads the writer and the layers. */
typedef struct mdsi_dxf_sink {
    mdsi_writer *writer;
    mdsi_output *output;
    mds_error *error;
    bool r12;
    bool index_colors;      /* no true colours */
    mdsi_dxf_layer *layers; /* the document's, then layer 0 */
    size_t handle;          /* the next one free */
    mdsi_dxf_encoder encoder;

    /* What each entity of the current shape starts and ends with, ready to copy. */
    char attributes[2 * MDSI_DXF_VALUE_SIZE];
    size_t attributes_size;
    char extension[8 * MDSI_DXF_VALUE_SIZE];
    size_t extension_size;
    bool goes_on; /* the curve has more entities after this one */

    mdsi_segments segments;
    struct mdsi_dxf_edge *edges;
    size_t edge_count, edge_capacity;
    int highest_degree;
    size_t cut_names;
    bool near_colors;
    struct {
        mds_color color;
        int index;
    } palette[251]; /* remembers searches for the nearest colour */
    mdsi_dxf_recent recent[1 << MDSI_DXF_RECENT_BITS];
} mdsi_dxf_sink;

/* Frees all but the layers. */
void mdsi_dxf_sink_free(mdsi_dxf_sink *sink);

/* The groups of a colour. */
void mdsi_dxf_format_color(mdsi_dxf_sink *sink, mds_color color, char text[32]);

/* Sets `extension` to the groups that hold a name, which may be NULL. */
void mdsi_dxf_format_extension(mdsi_dxf_sink *sink, const char *name);

/* Gives each layer that has no colour that of its first shape. */
void mdsi_dxf_color_layers(mdsi_dxf_sink *sink);

mds_status mdsi_dxf_write_shapes(mdsi_dxf_sink *sink);
mds_status mdsi_dxf_write_curve(mdsi_dxf_sink *sink, const mds_curve *curve);

/* For short text. That of a literal compiles to a few moves. */
static inline void mdsi_dxf_put(mdsi_output *output, const char *text) {
    const size_t length = strlen(text);
    output->cursor = (char *)memcpy(mdsi_output_reserve(output, length), text, length) + length;
}

/* Writes a code, and returns room for a number and its newline. */
static inline char *mdsi_dxf_put_code(mdsi_output *output, int code) {
    char *text = mdsi_output_reserve(output, MDS_NUMBER_SIZE + 8);
    text[0] = (char)(code >= 100 ? '0' + code / 100 : ' ');
    text[1] = (char)(code >= 10 ? '0' + code / 10 % 10 : ' ');
    text[2] = (char)('0' + code % 10);
    text[3] = '\n';
    return text + 4;
}

static inline void mdsi_dxf_end_value(mdsi_output *output, char *end) {
    *end = '\n';
    output->cursor = end + 1;
}

static inline void mdsi_dxf_put_real(mdsi_output *output, int code, double value) {
    char *text = mdsi_dxf_put_code(output, code);
    mdsi_dxf_end_value(output, text + mdsi_real_format(value, text));
}

static inline void mdsi_dxf_put_integer(mdsi_output *output, int code, int64_t value) {
    char *text = mdsi_dxf_put_code(output, code);
    mdsi_dxf_end_value(output, text + mdsi_integer_format(value, text));
}

static inline void mdsi_dxf_put_point(mdsi_output *output, int code, mdsi_vec point) {
    mdsi_dxf_put_real(output, code, point.x);
    mdsi_dxf_put_real(output, code + 10, point.y);
    mdsi_dxf_put_real(output, code + 20, point.z);
}

static inline void mdsi_dxf_put_text(mdsi_output *output, int code, const char *text) {
    output->cursor = mdsi_dxf_put_code(output, code);
    mdsi_dxf_put(output, text);
    mdsi_output_char(output, '\n');
}

static inline void mdsi_dxf_put_handle(mdsi_output *output, int code, size_t handle) {
    char *text = mdsi_dxf_put_code(output, code);
    int length = 1;
    for (size_t rest = handle >> 4; rest > 0; rest >>= 4) {
        length++;
    }
    for (int i = length - 1; i >= 0; i--, handle >>= 4) {
        text[i] = "0123456789ABCDEF"[handle & 15];
    }
    mdsi_dxf_end_value(output, text + length);
}

#endif
