/* Text as outlines, for every reader: choosing fonts, shaping a line, and drawing its glyphs.
 * Lengths are in the unit of the font's size, and the y axis is up. */
#ifndef MDSI_FONT_H
#define MDSI_FONT_H

#include "formats/reader.h"

/* False in a build without HarfBuzz, fontconfig and FriBidi, where mdsi_fonts_create fails. */
bool mdsi_fonts_available(void);

/* Whether text is to be drawn. If not, it is left out with mdsi_text_advice. */
static inline bool mdsi_reader_draws_text(const mdsi_reader *reader, mds_strokes usual) {
    return mdsi_fonts_available() && mdsi_reader_expands(reader, MDS_EXPAND_TEXT, usual);
}

/* How to get the text: by an option, or by a build that has the libraries. */
const char *mdsi_text_advice(void);

/* The fonts of one reading, which get its options, warnings and errors. Nothing is scanned until a
 * font is first needed. Each thread has its own. */
typedef struct mdsi_fonts mdsi_fonts;

mds_status mdsi_fonts_create(mdsi_reader *reader, mdsi_fonts **result);
void mdsi_fonts_free(mdsi_fonts *fonts); /* takes NULL */

typedef enum mdsi_slant { MDSI_UPRIGHT = 0, MDSI_OBLIQUE, MDSI_ITALIC } mdsi_slant;

/* What a text asks for. Zeroed, but for its size, is the default font. */
typedef struct mdsi_font {
    /* As CSS writes them: "'Noto Sans', Arial, serif". PostScript names, full names and the names
     * of installed fonts' files match too. NULL or "" is the option `font`, or else serif. */
    const char *families;
    double size;    /* of the em */
    int weight;     /* 1 to 1000; 0 is 400 */
    double stretch; /* in percent; 0 is 100 */
    mdsi_slant slant;
    bool small_caps; /* the font's own, or else capitals made smaller */
    bool no_kerning;
    bool no_ligatures;    /* those that a script needs are kept */
    const char *language; /* a BCP 47 tag, or NULL */
} mdsi_font;

/* Adds a copy of a TrueType or OpenType font as the one family that `font` names, with its weight,
 * stretch and slant. It hides an installed family of that name. Other bytes give a warning. Call
 * this before any text is measured or shaped. */
mds_status mdsi_fonts_embed(mdsi_fonts *fonts, const mdsi_font *font, const void *bytes,
                            size_t size, size_t line);

/* Heights above the baseline: `descent`, `descender`, `subscript` and most underlines are negative.
 * `underline` and `strikeout` are the tops of those lines. */
typedef struct mdsi_font_metrics {
    double ascent, descent, line_gap;
    double x_height, cap_height;
    double descender; /* the foot of a p */
    double underline, underline_thickness;
    double strikeout, strikeout_thickness;
    double subscript, superscript;
} mdsi_font_metrics;

/* Those of the first font that answers to `font`, at its size. */
mds_status mdsi_fonts_measure(mdsi_fonts *fonts, const mdsi_font *font, size_t line,
                              mdsi_font_metrics *metrics);

typedef enum mdsi_flow { MDSI_FLOW_AUTO = 0, MDSI_LEFT_TO_RIGHT, MDSI_RIGHT_TO_LEFT } mdsi_flow;

/* Characters in one font. Neighbours with equal fonts are kerned and ligated as one. */
typedef struct mdsi_text_span {
    size_t count;
    mdsi_font font;
    mdsi_flow override; /* forces the direction of its characters */
} mdsi_text_span;

/* A glyph's closed contours at size 1. They fill by the nonzero rule, and outer ones run
 * counter-clockwise in every font. It lasts as long as the fonts. */
typedef struct mdsi_glyph_outline {
    mdsi_curve_list contours;
    size_t point_count;
    mdsi_box box; /* of the control points */
} mdsi_glyph_outline;

/* A point p of the outline lies at `offset` + `scale` p from its cluster's left end. */
typedef struct mdsi_glyph {
    const mdsi_glyph_outline *outline;
    mdsi_vec offset;
    double scale;
} mdsi_glyph;

/* Characters that move as one: a letter with its marks, or a ligature. */
typedef struct mdsi_cluster {
    size_t first, count; /* characters */
    size_t span;         /* that of the first */
    size_t first_glyph, glyph_count;
    double advance;
    bool right_to_left;
    bool cursive; /* of a script whose letters join, and so take no letter spacing */
} mdsi_cluster;

/* Zeroed is empty; it keeps its memory from one line to the next. */
typedef struct mdsi_text_line {
    mdsi_cluster *clusters; /* from left to right; every character is in one */
    size_t cluster_count, cluster_capacity;
    mdsi_glyph *glyphs; /* only those that have contours */
    size_t glyph_count, glyph_capacity;
    double advance; /* of all clusters */
} mdsi_text_line;

/* Shapes one line of Unicode characters, as many as the spans count, in the order of reading.
 * `flow` is the paragraph's direction. A character that its font lacks comes from another; one that
 * no font has leaves a gap. That, and a font that is replaced, gives one warning, at `line`. */
mds_status mdsi_fonts_shape(mdsi_fonts *fonts, const uint32_t *characters,
                            const mdsi_text_span *spans, size_t span_count, mdsi_flow flow,
                            size_t line, mdsi_text_line *result);

void mdsi_text_line_free(mdsi_text_line *text);

/* Starts a curve in `builder` and draws one contour, placed in its cluster. */
void mdsi_glyph_draw(const mdsi_glyph *glyph, size_t contour, mdsi_builder *builder);

/* Adds a cluster's contours to the document's last shape. `map` takes the cluster's left end, on
 * the baseline, from the origin to its place. */
mds_status mdsi_reader_add_cluster(mdsi_reader *reader, const mdsi_text_line *text, size_t cluster,
                                   const mdsi_affine *map, size_t line);

#endif
