/* One `text` element on its way to outlines. Its characters are gathered first. Then each chunk, a
 * run that starts at an absolute position, is shaped, laid out and painted. Here y points down. */
#ifndef MDSI_SVG_TEXT_H
#define MDSI_SVG_TEXT_H

#include "formats/svg/walk.h"

/* The `text` itself, which is the first, or an element in it. */
typedef struct mdsi_svg_span {
    mdsi_svg_frame frame;
    size_t parent;
    size_t first, end;                       /* its characters, with those of the spans in it */
    size_t path;                             /* the textPath that it is or is in, or 0 */
    size_t decorators[SVG_DECORATION_COUNT]; /* the spans that ask for each, or MDSI_NOT_FOUND */
    double shift;                            /* upwards, by its and its parents' baseline-shift */
    mdsi_font font;
    mdsi_font_metrics metrics; /* see mdsi_svg_span_measure */
    bool measured;
} mdsi_svg_span;

enum { SVG_AT_X, SVG_AT_Y, SVG_BY_X, SVG_BY_Y, SVG_TURN, SVG_POSITION_COUNT };

typedef struct mdsi_svg_character {
    double position[SVG_POSITION_COUNT]; /* x, y, dx, dy, rotate; the first two may be NAN */
    size_t span;
    size_t cluster;     /* in its chunk */
    unsigned new_lines; /* that come before it */
} mdsi_svg_character;

/* Where a cluster goes. */
typedef struct mdsi_svg_place {
    mdsi_affine map; /* from its left end on the baseline to the text's user units */
    double advance;  /* with all spacing */
    double stretch;
    bool hidden;
    bool follows; /* it goes straight on from the one before */
} mdsi_svg_place;

typedef struct mdsi_svg_station {
    const mds_curve *curve;
    size_t piece;
    double end; /* the path's length up to there */
} mdsi_svg_station;

/* The path of a textPath, measured. Zeroed is empty. */
typedef struct mdsi_svg_track {
    size_t span;
    mdsi_svg_trace trace;
    mdsi_svg_station *stations;
    size_t count, capacity;
    double length;
    double start; /* startOffset */
    bool reversed;
} mdsi_svg_track;

typedef struct mdsi_svg_text {
    mdsi_svg_walk *walk;
    mdsi_svg_span *spans;
    size_t span_count, span_capacity;
    uint32_t *codes;
    mdsi_svg_character *characters;
    size_t count, code_capacity, character_capacity;

    /* The chunk */
    size_t first, end;
    mdsi_text_span *runs;
    size_t run_capacity;
    mdsi_text_line line;
    mdsi_svg_place *places; /* one for each cluster of the line */
    size_t place_capacity;

    /* What one chunk leaves for the next */
    mdsi_vec pen;
    double margin;    /* the x at which a new line starts */
    size_t next_span; /* the first that starts in no chunk so far */
    mdsi_svg_track track;
    size_t painted; /* the span whose paint was last taken up, or MDSI_NOT_FOUND */
    bool unpainted; /* that span leaves no mark */
    bool has_shape; /* the document's last shape is this text's */
} mdsi_svg_text;

static inline size_t mdsi_svg_text_line(const mdsi_svg_text *text) {
    return text->walk->file->tree.nodes[text->spans[0].frame.node].line;
}

static inline size_t mdsi_svg_span_of(const mdsi_svg_text *text, size_t cluster) {
    return text->characters[text->first + text->line.clusters[cluster].first].span;
}

/* Fills the spans and the characters from the element of a frame. */
mds_status mdsi_svg_text_gather(mdsi_svg_text *text, const mdsi_svg_frame *frame);

/* Fills in a span's metrics. Fonts are looked up only for spans that need them. */
mds_status mdsi_svg_span_measure(mdsi_svg_text *text, mdsi_svg_span *span);

/* Makes the line and the places of the chunk that starts at `text->first`, and sets its end. */
mds_status mdsi_svg_text_lay_out(mdsi_svg_text *text);

/* The shape along which a textPath runs, which may be itself; or MDSI_NOT_FOUND. */
size_t mdsi_svg_track_node(const mdsi_svg_tree *tree, size_t text_path);

/* Makes `text->track` that of a span. */
mds_status mdsi_svg_track_open(mdsi_svg_text *text, size_t span);

/* The axes at a distance along the track, with x along it; false if that is off its ends. */
bool mdsi_svg_track_axes(const mdsi_svg_track *track, double distance, mdsi_affine *axes);

void mdsi_svg_track_free(mdsi_svg_track *track);

/* Gives the fonts those that the style sheets hold as data. */
mds_status mdsi_svg_embed_fonts(mdsi_svg_file *file, size_t line);

#endif
