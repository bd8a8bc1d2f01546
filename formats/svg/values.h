/* The small grammars of SVG's values: lengths, transforms and view boxes. */
#ifndef MDSI_SVG_VALUES_H
#define MDSI_SVG_VALUES_H

#include "lib/base/vector.h"
#include <mdspline/document.h>

#define MDSI_SVG_SPACES " \t\r\n\f"
#define MDSI_SVG_DPI 96.0
#define MDSI_SVG_FONT_SIZE 16.0

static inline bool mdsi_svg_is_space(char c) {
    return c == ' ' || c == '\n' || c == '\t' || c == '\r' || c == '\f';
}

static inline const char *mdsi_svg_skip_spaces(const char *text) {
    while ((unsigned char)*text <= ' ' && mdsi_svg_is_space(*text)) {
        text++;
    }
    return text;
}

/* Skips white space with at most one comma in it. */
static inline const char *mdsi_svg_skip_separator(const char *text) {
    text = mdsi_svg_skip_spaces(text);
    return *text == ',' ? mdsi_svg_skip_spaces(text + 1) : text;
}

/* Whether the text is the keyword, or starts with it, in any letter case. */
bool mdsi_svg_is(const char *text, const char *keyword);
bool mdsi_svg_starts(const char *text, const char *keyword);

/* The text's place among keywords in lower case with a space between them, or -1. */
int mdsi_svg_choice(const char *text, const char *keywords);

/* What relative lengths refer to, in user units. */
typedef struct mdsi_svg_metrics {
    double dpi;
    double font_size, root_font_size;
    mdsi_vec viewport, root_viewport;
} mdsi_svg_metrics;

typedef enum mdsi_svg_axis { SVG_ALONG_X, SVG_ALONG_Y, SVG_ALONG_DIAGONAL } mdsi_svg_axis;

typedef struct mdsi_svg_length {
    double value;
    const struct mdsi_svg_unit *unit; /* NULL for user units */
} mdsi_svg_length;

/* Returns where the length ends, or NULL if there is none. */
const char *mdsi_svg_length_scan(const char *text, mdsi_svg_length *length);

/* False, with `length` unchanged, unless all of `text`, which may be NULL, is a length. */
bool mdsi_svg_length_parse(const char *text, mdsi_svg_length *length);
double mdsi_svg_length_resolve(mdsi_svg_length length, const mdsi_svg_metrics *metrics,
                               mdsi_svg_axis axis);
/* With a percentage of the font size. */
double mdsi_svg_length_in_font(mdsi_svg_length length, const mdsi_svg_metrics *metrics);

bool mdsi_svg_length_is_percentage(mdsi_svg_length length);

/* The document unit that suits a physical length; MDS_UNIT_NONE for any other. */
mds_unit mdsi_svg_length_unit(mdsi_svg_length length);

/* A number or a percentage, clamped to [0, 1]. False, with no change, if it is neither. */
bool mdsi_svg_fraction_parse(const char *text, double *fraction);

/* The same for an angle, in radians. */
bool mdsi_svg_angle_parse(const char *text, double *angle);

/* Reads numbers until `count` are read or there are no more; returns how many. */
size_t mdsi_svg_numbers_parse(const char *text, double *numbers, size_t count);

/* The transform attribute, or the CSS property with its units. False if it is malformed. */
bool mdsi_svg_transform_parse(const char *text, const mdsi_svg_metrics *metrics, mdsi_affine *map);

/* transform-origin, with percentages of the metrics' viewport. */
bool mdsi_svg_origin_parse(const char *text, const mdsi_svg_metrics *metrics, mdsi_vec *origin);

/* x, y, width and height; false if there is none or it is malformed. */
bool mdsi_svg_view_box_parse(const char *text, double box[4]);

/* Fits a view box into a viewport at the origin. `aspect` is preserveAspectRatio, or NULL. */
mdsi_affine mdsi_svg_view_box_map(const double box[4], const char *aspect, mdsi_vec size);

static inline mdsi_affine mdsi_svg_matrix(double a, double b, double c, double d, double e,
                                          double f) {
    return (mdsi_affine){{a, b, 0}, {c, d, 0}, {0, 0, 1}, {e, f, 0}};
}

/* Moves the origin of the coordinates that `map` takes to `offset`. */
static inline void mdsi_svg_translate(mdsi_affine *map, mdsi_vec offset) {
    map->origin = mdsi_map_point(map, offset);
}

#endif
