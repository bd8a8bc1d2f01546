/* A shape's geometry for the reader's own use: for markers, pathLength and text on a path. */
#ifndef MDSI_SVG_TRACE_H
#define MDSI_SVG_TRACE_H

#include "formats/svg/style.h"

/* The end of a command. A direction has any length, and is zero where there is no segment. */
typedef struct mdsi_svg_vertex {
    mdsi_vec point, in, out;
} mdsi_svg_vertex;

/* Zeroed is empty. All is in user units. */
typedef struct mdsi_svg_trace {
    mdsi_curve_list curves;
    mdsi_svg_vertex *vertices;
    size_t vertex_count, vertex_capacity;
    bool just_closed; /* the move back to the start, which follows, is no vertex */
    bool failed;
} mdsi_svg_trace;

/* The caller frees the trace, even on failure. `map`, which may be NULL, moves only its curves. */
mds_status mdsi_svg_trace_shape(mdsi_svg_file *file, size_t node, const mdsi_svg_style *style,
                                const mdsi_svg_metrics *metrics, const mdsi_affine *map,
                                mdsi_svg_trace *trace);
double mdsi_svg_trace_length(const mdsi_svg_trace *trace);
void mdsi_svg_trace_free(mdsi_svg_trace *trace);

/* For the pen, in its ticks. A segment is given by its control points. */
void mdsi_svg_trace_move(mdsi_svg_trace *trace, mdsi_vec point);
void mdsi_svg_trace_segment(mdsi_svg_trace *trace, const mdsi_vec *points, size_t count);

#endif
