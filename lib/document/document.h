/* The inside of a document. */
#ifndef MDSI_DOCUMENT_H
#define MDSI_DOCUMENT_H

#include "lib/base/names.h"
#include "lib/curve/curve.h"
#include <mdspline/document.h>

typedef struct mdsi_shape {
    mds_style style; /* its strings belong to `names` and `layers`, and are never empty */
    size_t layer;    /* an index in `layers`, or MDSI_NOT_FOUND */
    size_t first_curve;
    size_t curve_count;
} mdsi_shape;

struct mds_document {
    mdsi_shape *shapes;
    size_t shape_count;
    size_t shape_capacity;
    mdsi_curve_list curves; /* shape after shape */
    mdsi_names layers;
    mdsi_names names;
    mds_unit unit;
    bool has_page;
    double page[4];     /* x, y, width, height */
    const char *format; /* static; NULL unless the document was read */
    double sliver;      /* the longest closing edge that its reader took for a rounding error */
    double moved;       /* how far reading moved any point, by closing gaps */
};

/* Adds the curve itself to the last shape, starting one if there is none. Frees it on failure. */
mds_status mdsi_document_take_curve(mds_document *document, mds_curve *curve, mds_error *error);

/* A document with the same unit, page and origin, and no shapes. */
mds_status mdsi_document_like(const mds_document *document, mds_document **result,
                              mds_error *error);

/* Frees the contents of `document` and moves those of `replacement`, which it frees, into it. */
void mdsi_document_replace(mds_document *document, mds_document *replacement);

/* Takes out the curves that were set to NULL, and the shapes and layers that this leaves empty. */
mds_status mdsi_document_sweep(mds_document *document, mds_error *error);

mdsi_box mdsi_document_bounds(const mds_document *document);
size_t mdsi_document_point_count(const mds_document *document);

/* Scales curves, stroke widths and the page about the origin. */
mds_status mdsi_document_scale(mds_document *document, double factor, mds_error *error);

#endif
