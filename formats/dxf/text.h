/* TEXT, MTEXT and attributes as outlines: text_styles.c knows the fonts, text_codes.c turns a
 * string into characters and formats, text_layout.c sets those in lines, and text.c places them. */
#ifndef MDSI_DXF_TEXT_H
#define MDSI_DXF_TEXT_H

#include "formats/dxf/source.h"
#include "formats/font/font.h"

enum { MDSI_DXF_UNDERLINE = 1, MDSI_DXF_OVERLINE = 2, MDSI_DXF_STRIKE = 4 };
enum { MDSI_DXF_TAB_STOPS = 8 };

/* Lengths are in the text's nominal heights. */
typedef struct mdsi_dxf_paragraph {
    double align;        /* from 0 at the left to 1 at the right */
    double left, indent; /* that of the first line is added to `left` */
    double right;
    float tabs[MDSI_DXF_TAB_STOPS];
} mdsi_dxf_paragraph;

typedef struct mdsi_dxf_ink {
    mds_color color; /* 0 if it is by layer or by block */
    bool by_block;
} mdsi_dxf_ink;

typedef struct mdsi_dxf_format {
    mdsi_font font; /* its size follows from `height` */
    double height;  /* of a capital */
    double width, shear, tracking;
    double level; /* where it stands in a taller line, from 0 at the bottom to 1 at the top */
    double rise;  /* above the baseline, in its own heights */
    unsigned rules;
    mdsi_dxf_ink ink;
    mdsi_dxf_paragraph paragraph;
} mdsi_dxf_format;

/* Characters that stand for the parts of a fraction or a tolerance: START, the upper text, a
 * divider, the lower text and END. */
enum { MDSI_DXF_STACK_START = 1, MDSI_DXF_STACK_BAR, MDSI_DXF_STACK_GAP, MDSI_DXF_STACK_END };

/* A text without its codes. '\n' ends a paragraph. */
typedef struct mdsi_dxf_passage {
    uint32_t *characters;
    size_t *format_of; /* by character */
    size_t count, capacity, format_of_capacity;
    mdsi_dxf_format *formats;
    size_t format_count, format_capacity;
} mdsi_dxf_passage;

/* A glyph, or the unit square if `outline` is NULL, under (x, y) -> at + (width x + shear height y,
 * height y). */
typedef struct mdsi_dxf_mark {
    const mdsi_glyph_outline *outline;
    mdsi_vec at;
    double width, height, shear;
} mdsi_dxf_mark;

/* How a passage is to be set. */
typedef struct mdsi_dxf_frame {
    double height;      /* nominal */
    double width;       /* at which lines are broken, or 0 */
    double align;       /* the point of the width that lies at x = 0, from 0 to 1 */
    double spacing;     /* of lines, in their usual spacing */
    bool exact_spacing; /* tall characters do not widen it */
} mdsi_dxf_frame;

/* A passage that has been set, with its first baseline at y = 0. */
typedef struct mdsi_dxf_layout {
    mdsi_dxf_mark *marks;
    size_t count, capacity;
    double width;       /* of the longest line */
    double top, bottom; /* of the first line's capitals, and the last baseline */
} mdsi_dxf_layout;

typedef struct mdsi_dxf_style {
    mdsi_font font;
    double height, width, oblique; /* for a text that gives none */
    bool vertical;
} mdsi_dxf_style;

/* What the texts of a file share, memory included. */
typedef struct mdsi_dxf_lettering {
    mdsi_fonts *fonts;
    mdsi_names style_names; /* folded */
    mdsi_dxf_style *styles;
    size_t style_capacity;
    char *bytes;
    size_t byte_capacity;
    mdsi_dxf_passage passage;
    mdsi_dxf_layout layout;
    double point_count; /* of all texts so far */
    mdsi_dxf_ink ink;   /* of the entity that is being drawn */
    mdsi_tally lost;    /* what texts have that is not drawn */
} mdsi_dxf_lettering;

/* Sets `source->lettering`. */
mds_status mdsi_dxf_lettering_create(mdsi_dxf_source *source);
void mdsi_dxf_lettering_free(mdsi_dxf_lettering *lettering);

mds_status mdsi_dxf_read_style(mdsi_dxf_source *source, mdsi_dxf_record *record);

/* The style that a text names. */
mds_status mdsi_dxf_style_of(mdsi_dxf_source *source, const mdsi_dxf_record *record,
                             mdsi_dxf_style *style);

/* The list of families for a font's family and its file, of which either may be "". */
mds_status mdsi_dxf_families(mdsi_dxf_source *source, const char *family, const char *file,
                             const char **families);

/* Fills the passage from a string with the codes of TEXT, or also those of MTEXT. */
mds_status mdsi_dxf_read_codes(mdsi_dxf_source *source, const char *text, bool multiline,
                               const mdsi_dxf_format *format);

/* Fills the layout from the passage. */
mds_status mdsi_dxf_lay_out(mdsi_dxf_source *source, const mdsi_dxf_frame *frame);

/* Adds a text's contours to the outline. `*name` is what it says, and never NULL. `*ink` is the
 * entity's, and becomes that of its characters if they all have the same. */
mds_status mdsi_dxf_draw_text(mdsi_dxf_source *source, mdsi_dxf_record *record, mdsi_dxf_ink *ink,
                              const char **name);

#endif
