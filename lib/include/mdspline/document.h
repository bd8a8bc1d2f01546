/* Documents: shapes in order, each a list of curves, with a unit and a page. The y axis is up. */
#ifndef MDSPLINE_DOCUMENT_H
#define MDSPLINE_DOCUMENT_H

#include <mdspline/curve.h>

typedef struct mds_document mds_document;

typedef enum mds_unit {
    MDS_UNIT_NONE = 0,
    MDS_UNIT_MM,
    MDS_UNIT_CM,
    MDS_UNIT_M,
    MDS_UNIT_IN,
    MDS_UNIT_FT,
    MDS_UNIT_PT, /* 1/72 inch */
    MDS_UNIT_PX  /* 1/96 inch */
} mds_unit;

/* "mm", "cm", "m", "in", "ft", "pt" or "px"; "" for none. */
MDS_API const char *mds_unit_name(mds_unit unit);

/* MDS_UNIT_NONE if no unit has that name. */
MDS_API mds_unit mds_unit_from_name(const char *name);

/* How many `to` make one `from`; 1 if either is none. */
MDS_API double mds_unit_factor(mds_unit from, mds_unit to);

/* 0xAARRGGBB, where AA is the opacity. 0 is no colour. */
typedef uint32_t mds_color;
#define MDS_RGB(rgb) ((mds_color)(0xFF000000U | (uint32_t)(rgb)))

typedef enum mds_fill_rule { MDS_FILL_NONZERO = 0, MDS_FILL_EVENODD } mds_fill_rule;
typedef enum mds_line_cap { MDS_CAP_BUTT = 0, MDS_CAP_ROUND, MDS_CAP_SQUARE } mds_line_cap;
typedef enum mds_line_join { MDS_JOIN_MITER = 0, MDS_JOIN_ROUND, MDS_JOIN_BEVEL } mds_line_join;

/* What a shape has besides its curves. Start from MDS_STYLE_INIT: `size` lets the struct grow. */
typedef struct mds_style {
    size_t size;
    const char *name;  /* UTF-8, or NULL */
    const char *layer; /* UTF-8, or NULL */
    mds_color stroke;
    mds_color fill;
    mds_fill_rule fill_rule;
    mds_line_cap line_cap;
    mds_line_join line_join;
    double stroke_width; /* in the document's unit; 0 if not given */
    double miter_limit;  /* the longest miter, in stroke widths: 1 or more, or 0 for the usual 4 */
    /* The lengths of dashes and gaps in turn, in the document's unit. None is negative, and their
     * sum is above 0. An odd number of them is repeated. */
    const double *dashes;
    size_t dash_count;
    double dash_offset; /* how far into the pattern each curve starts */
    bool stroke_first;  /* the fill is painted over the stroke */
} mds_style;

#define MDS_STYLE_INIT MDS_SIZED(mds_style)

MDS_API mds_status mds_document_create(mds_unit unit, mds_document **result, mds_error *error);
MDS_API mds_status mds_document_copy(const mds_document *document, mds_document **result,
                                     mds_error *error);
MDS_API void mds_document_free(mds_document *document);

/* Starts a new, empty shape. The style, which may be NULL, is copied with its strings and
 * its dashes. A copy of one of the library's styles has the library's `size`, which may be more
 * than the program's struct holds, so the macro passes that size too. The function that it hides
 * reads no field after `stroke_width`. */
MDS_API mds_status mds_document_add_shape(mds_document *document, const mds_style *style,
                                          mds_error *error);
MDS_API mds_status mds_document_add_shape_sized(size_t style_size, mds_document *document,
                                                const mds_style *style, mds_error *error);
#define mds_document_add_shape(...) mds_document_add_shape_sized(sizeof(mds_style), __VA_ARGS__)

/* Adds a copy of the curve to the last shape, starting one if there is none. */
MDS_API mds_status mds_document_add_curve(mds_document *document, const mds_curve *curve,
                                          mds_error *error);

/* The page is x, y of its bottom-left corner, then its width and height. NULL removes it. */
MDS_API mds_status mds_document_set_page(mds_document *document, const double page[4],
                                         mds_error *error);

/* What these return belongs to the document and lasts until it is changed. An index out of range,
 * or a missing page, gives NULL or 0. Layers come in the order of their first use. */
MDS_API const double *mds_document_page(const mds_document *document);
MDS_API mds_unit mds_document_unit(const mds_document *document);
MDS_API size_t mds_document_shape_count(const mds_document *document);
MDS_API const mds_style *mds_document_shape_style(const mds_document *document, size_t shape);
MDS_API size_t mds_document_shape_curve_count(const mds_document *document, size_t shape);
MDS_API const mds_curve *mds_document_shape_curve(const mds_document *document, size_t shape,
                                                  size_t curve);
MDS_API size_t mds_document_layer_count(const mds_document *document);
MDS_API const char *mds_document_layer(const mds_document *document, size_t layer);

/* The curves of all shapes, in order. */
MDS_API size_t mds_document_curve_count(const mds_document *document);
MDS_API const mds_curve *mds_document_curve(const mds_document *document, size_t curve);

/* The name of the format that the document was read from, or NULL. */
MDS_API const char *mds_document_format(const mds_document *document);

/* The tight box of all curves. Returns false, and zeros, if there are none. */
MDS_API bool mds_document_bounds(const mds_document *document, double min[3], double max[3]);

#endif
