/* The properties that the reader knows: their grammars, and where each goes in a style. */
#ifndef MDSI_SVG_PROPERTIES_H
#define MDSI_SVG_PROPERTIES_H

#include "formats/svg/style.h"

/* The making of one element's style. */
typedef struct mdsi_svg_styling {
    mdsi_svg_file *file;
    const mdsi_svg_style *parent; /* NULL for the root, until it is begun */
    const mdsi_svg_metrics *metrics;
    mdsi_svg_style *style;
    bool failed; /* memory ran out */
} mdsi_svg_styling;

/* Gives the style what it inherits, and initial values. */
void mdsi_svg_styling_begin(mdsi_svg_styling *styling);

/* Applies a declaration. One that is malformed changes nothing, so the one before it stands. */
void mdsi_svg_declare(mdsi_svg_styling *styling, const mdsi_svg_entry *entry, const char *text);

/* A copy that lasts as long as the file; NULL if memory runs out. */
const char *mdsi_svg_keep(mdsi_svg_styling *styling, const char *text);

/* The grammars of fonts; each returns whether the text was of its kind. */
bool mdsi_svg_font_size_parse(const mdsi_svg_styling *styling, const char *text, double *size);
bool mdsi_svg_font_weight_parse(const char *text, int inherited, int *weight);
bool mdsi_svg_font_stretch_parse(const char *text, double *stretch);
bool mdsi_svg_font_parse(mdsi_svg_styling *styling, const char *text);

#endif
