/* A DXF file while it is read. sections.c finds what it defines; entities.c, spline.c, hatch.c and
 * text.c draw one entity each into the outline; blocks.c and instances.c place them. */
#ifndef MDSI_DXF_SOURCE_H
#define MDSI_DXF_SOURCE_H

#include "formats/common/cad/drawing.h"
#include "formats/dxf/dxf.h"
#include "formats/dxf/lists.h"
#include "formats/dxf/spelling.h"

#define MDSI_DXF_RADIANS(degrees) ((degrees) / 180 * MDSI_PI)

/* What a name stands for. Layers and blocks share one table, and each has its own fields. */
typedef struct mdsi_dxf_symbol {
    const char *layer_name; /* NULL for layer 0 */
    mds_color color;
    bool off, frozen;

    const char *block_name; /* NULL for an anonymous block */
    bool is_block, external;
    mdsi_dxf_cursor body;
    mdsi_vec base;
    struct mdsi_dxf_block *block; /* from its first use on */
} mdsi_dxf_symbol;

/* A spline, as the file gives it. */
typedef struct mdsi_dxf_spline {
    int degree; /* 0 if not given */
    bool closed;
    mdsi_dxf_reals knots, weights;
    mdsi_dxf_points controls, fits;
    mdsi_vec tangents[2];
} mdsi_dxf_spline;

/* What a HATCH, a SOLID or a TRACE says of its loops. */
typedef struct mdsi_dxf_fill {
    const char *loss; /* the name of its fill in a warning; NULL for any other entity */
    bool solid;
    bool associative; /* the file says that other entities bound it */
    bool bridged;     /* lines were added to close it */
} mdsi_dxf_fill;

/* A shape that came from one. */
typedef struct mdsi_dxf_hatch {
    size_t shape;
    mdsi_dxf_fill fill;
} mdsi_dxf_hatch;

typedef struct mdsi_dxf_source {
    mdsi_reader *reader;
    mdsi_drawing drawing;
    char encoding[MDSI_DXF_ENCODING_SIZE];
    double scale; /* from the file's unit to the document's */

    mdsi_dxf_cursor *sections; /* where each ENTITIES section starts */
    size_t section_count, section_capacity;
    bool has_inserts;
    bool has_text;         /* something was left out that expanding text would draw */
    bool has_foreign_text; /* a string was not ASCII, in a code page that this system lacks */
    struct mdsi_dxf_lettering *lettering; /* NULL unless text is drawn */

    mdsi_names keys; /* the symbols' names, folded; symbol 0 is layer 0 */
    mdsi_dxf_symbol *symbols;
    size_t symbol_capacity;
    mdsi_dxf_value last_spelling; /* neighbours mostly share their layer */
    size_t last_symbol;

    mdsi_dxf_spline spline;
    mdsi_dxf_points vertices; /* of a polyline, with bulges for z */
    size_t gaps_bridged;
    size_t empty_count;      /* entities of no length or area */
    mdsi_dxf_hatch *hatches; /* in order */
    size_t hatch_count, hatch_capacity;
} mdsi_dxf_source;

/* Checks the whole file's syntax, and reads its header, its layers and the names of its blocks. */
mds_status mdsi_dxf_survey(mdsi_dxf_source *source);

/* A value as a new UTF-8 string for free(), or NULL if memory runs out. */
char *mdsi_dxf_string(mdsi_dxf_source *source, mdsi_dxf_value value);

/* Finds the symbol that a record's group names, or adds it. Adding moves `source->symbols`. */
mds_status mdsi_dxf_symbol_of(mdsi_dxf_source *source, const mdsi_dxf_record *record, int code,
                              size_t *symbol);

/* The name in a record's extended data, or NULL. */
mds_status mdsi_dxf_own_name(mdsi_dxf_source *source, const mdsi_dxf_record *record,
                             const char **name);

/* A record's true colour, or that of `index`; 0 if it has neither. */
mds_color mdsi_dxf_own_color(mdsi_dxf_record *record, int index);

/* From a record's object coordinates to those of its block or of the world. */
mdsi_affine mdsi_dxf_object_map(mdsi_dxf_record *record);

/* Counts a record as left out: its type, and then `remark`. */
void mdsi_dxf_skip(mdsi_dxf_source *source, const mdsi_dxf_record *record, const char *remark);

/* Adds an entity's curves to the outline, or says that it is left out. `cursor` is at the next
 * record, and moves past a polyline's vertices. */
mds_status mdsi_dxf_draw(mdsi_dxf_source *source, mdsi_dxf_record *record, mdsi_dxf_cursor *cursor);

/* Draws a polyline in the reader's builder, a vertex at a time. Start from {builder}. */
typedef struct mdsi_dxf_polyline {
    mdsi_builder *builder;
    bool started;
    double bulge; /* of the edge that leaves the last vertex */
} mdsi_dxf_polyline;

void mdsi_dxf_polyline_add(mdsi_dxf_polyline *polyline, mdsi_vec point, double bulge);
void mdsi_dxf_polyline_close(mdsi_dxf_polyline *polyline);

/* Takes the current group into `source->vertices`, if it is an x, a y or a bulge; and adds them all
 * to a polyline. */
mds_status mdsi_dxf_vertex_take(mdsi_dxf_source *source, mdsi_dxf_record *record);
mds_status mdsi_dxf_vertices_draw(mdsi_dxf_source *source, const mdsi_dxf_record *record,
                                  double elevation, mdsi_dxf_polyline *polyline);

/* Starts a curve with an arc between two angles in radians, which is whole if they are whole
 * turns apart. It runs backwards if `direction` is -1. */
void mdsi_dxf_draw_arc(mdsi_builder *builder, mdsi_arc arc, double from, double to, int direction);

/* Empties `source->spline`; takes the current group into it, if that is one of its lists or
 * tangents; and adds it to the outline. */
void mdsi_dxf_spline_start(mdsi_dxf_source *source);
mds_status mdsi_dxf_spline_take(mdsi_dxf_source *source, mdsi_dxf_record *record, int weight_code);
mds_status mdsi_dxf_spline_draw(mdsi_dxf_source *source, mdsi_dxf_record *record);

mds_status mdsi_dxf_draw_hatch(mdsi_dxf_source *source, mdsi_dxf_record *record);

/* Joins the parts from `first` on, in whatever order they are, into closed loops. Adds the number
 * of gaps that took a line to `*gaps`. */
mds_status mdsi_dxf_close_loop(mdsi_outline *outline, size_t first, size_t *gaps);

/* Drops the loops that lie inside more than `deepest` others, which is 0 or 1. */
mds_status mdsi_dxf_drop_islands(mdsi_outline *outline, size_t first, size_t deepest);

/* Takes those loops of hatches out of the document that its other curves already draw. */
mds_status mdsi_dxf_drop_repeated_loops(mdsi_dxf_source *source);

#endif
