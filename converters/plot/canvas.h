/* The SVG page that every plot draws on: a title, the picture, then a legend and a caption.
 * Positions are in pixels, with y down. */
#ifndef MDSI_CANVAS_H
#define MDSI_CANVAS_H

#include "formats/common/io/output.h"
#include "lib/document/document.h"
#include <mdspline/check.h>

#define MDSI_INK "#1f2937"
#define MDSI_MUTED "#6b7280"
#define MDSI_FAINT "#e5e7eb"
#define MDSI_MARGIN 36.0

/* Joins of this order and above share a mark. */
#define MDSI_TOP_MARK 3

typedef enum mdsi_mark {
    MDSI_MARK_PARAMETRIC,                                    /* plus the order */
    MDSI_MARK_GEOMETRIC = MDSI_TOP_MARK + 1,                 /* plus the order */
    MDSI_MARK_END = MDSI_MARK_GEOMETRIC + MDSI_TOP_MARK + 1, /* of an open curve */
    MDSI_MARK_CONTROL,
    MDSI_MARK_FAULT, /* plus its kind */
    MDSI_MARK_COUNT = MDSI_MARK_FAULT + MDS_FAULT_OUT_OF_PLANE + 1
} mdsi_mark;

/* What the picture shows, and so what the legend explains. */
typedef struct mdsi_legend {
    bool degrees[MDSI_MAX_ORDER];
    bool marks[MDSI_MARK_COUNT];
    size_t faults[MDSI_MARK_COUNT - MDSI_MARK_FAULT];
    char caption[200];
} mdsi_legend;

typedef struct mdsi_canvas {
    mds_plot_options options; /* checked, with the defaults filled in */
    mdsi_output output;
    double top; /* of the picture */
} mdsi_canvas;

/* Checks the options, which may be NULL. */
mds_status mdsi_canvas_prepare(mdsi_canvas *canvas, const mds_plot_options *options,
                               mds_error *error);

/* Opens the file and draws all but the picture, for which it leaves `height` below `canvas->top`.
 * After a success the caller must finish the canvas. */
mds_status mdsi_canvas_start(mdsi_canvas *canvas, const char *path, double height,
                             const mdsi_legend *legend, mds_error *error);
mds_status mdsi_canvas_finish(mdsi_canvas *canvas, mds_error *error);

/* Writes markup in which each $ is the next number, to two decimals, and each @ the next string. */
void mdsi_canvas_write(mdsi_canvas *canvas, const char *markup, const double *numbers,
                       const char *const *strings);
#define MDSI_NUMBERS(...) ((const double[]){__VA_ARGS__})
#define MDSI_STRINGS(...) ((const char *const[]){__VA_ARGS__})

/* `anchor` is "start", "middle" or "end". The text is the program's own, and may hold markup. */
void mdsi_canvas_label(mdsi_canvas *canvas, double x, double y, const char *anchor,
                       const char *color, const char *text);

void mdsi_canvas_mark(mdsi_canvas *canvas, mdsi_mark mark, mdsi_vec at, double scale);

/* The mark of a break-point, and its name, such as "C1" or "G2". */
mdsi_mark mdsi_join_mark(const mds_space *space, size_t break_index);
void mdsi_join_name(const mds_space *space, size_t break_index, char name[16]);

/* Any index gives a colour; degrees use their own. */
const char *mdsi_plot_color(size_t index);

/* The largest of 1, 2 or 5 times a power of ten that is at most `limit`. */
double mdsi_round_step(double limit);

/* For mds_plot_document: the graphs of a document whose curves all have dimension 1. */
mds_status mdsi_plot_graphs(mdsi_canvas *canvas, const mds_document *document, const char *path,
                            mds_error *error);

#endif
