/* The inside of a document. */
#ifndef MDSI_DOCUMENT_H
#define MDSI_DOCUMENT_H

#include "lib/base/names.h"
#include "lib/curve/curve.h"
#include "lib/document/groups.h"
#include <mdspline/options.h>

/* What a reader made a shape from, or that a weld made it. */
typedef enum mdsi_role {
    MDSI_ROLE_PATH = 0,
    MDSI_ROLE_TEXT,
    MDSI_ROLE_MARKER,
    MDSI_ROLE_REGION
} mdsi_role;

/* What decides a shape's picture besides its style. No format of ours holds it. Zeroed is plain. */
typedef struct mdsi_staging {
    size_t clip; /* a number that mdsi_document_add_clip gave, or 0 */
    /* The images of the x and the y axis, {xx, xy, yx, yy}, of the plane in which the pen is round
     * and dashes are measured, scaled to a determinant of 1 or -1. Zeros stand for the identity. */
    double pen[4];
    mdsi_role role;
    size_t group; /* the innermost of the document's groups that holds it, or 0 */
} mdsi_staging;

/* A clip path, a viewport or a mask. The shapes of `stencil` are painted in order on black, and
 * what is clipped shows where the result is at least half bright: so those of a clip path are
 * filled with opaque white. Its coordinates and clip numbers are those of the owning document. */
typedef struct mdsi_clip {
    mds_document *stencil;
    size_t outer; /* a clip that applies as well, or 0 */
} mdsi_clip;

typedef struct mdsi_shape {
    mds_style style; /* its strings belong to `names` and `layers`, and are never empty */
    mdsi_staging staging;
    size_t layer; /* an index in `layers`, or MDSI_NOT_FOUND */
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
    struct mdsi_dashes **dashes; /* the patterns that styles point to */
    size_t dashes_count;
    size_t dashes_capacity;
    mdsi_clip *clips; /* those not yet applied; clip n is clips[n - 1] */
    size_t clip_count;
    size_t clip_capacity;
    mdsi_groups groups;  /* from reading until selecting */
    size_t hidden_count; /* shapes that its reader left out, and would read as hidden ones */
    mds_unit unit;
    bool has_page;
    double page[4];     /* x, y, width, height */
    const char *format; /* static; NULL unless the document was read */
    double sliver;      /* the longest closing edge that its reader took for a rounding error */
    double moved;       /* how far reading moved any point, by closing gaps */
};

/* Adds the curve itself to the last shape, starting one if there is none. Frees it on failure. */
mds_status mdsi_document_take_curve(mds_document *document, mds_curve *curve, mds_error *error);

/* Starts a shape with the style and the staging of one from any document. */
mds_status mdsi_document_add_like(mds_document *document, const mdsi_shape *shape,
                                  mds_error *error);

/* The same with the list's curves, if it has any. Those that it takes become NULL there. */
mds_status mdsi_document_take_shape(mds_document *document, const mdsi_shape *like,
                                    mdsi_curve_list *curves, mds_error *error);

/* Takes the stencil, even on failure. It and `outer` may refer only to clips added earlier. */
mds_status mdsi_document_add_clip(mds_document *document, mds_document *stencil, size_t outer,
                                  size_t *number, mds_error *error);

/* Frees the clips, and makes every shape unclipped. */
void mdsi_document_drop_clips(mds_document *document);

/* A document with the same unit, page and origin, and no shapes. */
mds_status mdsi_document_like(const mds_document *document, mds_document **result,
                              mds_error *error);

/* Frees the contents of `document`, but for its clips, and moves those of `replacement`, which it
 * frees, into it. */
void mdsi_document_replace(mds_document *document, mds_document *replacement);

/* Takes out the curves that were set to NULL, and the shapes and layers that this leaves empty. */
mds_status mdsi_document_sweep(mds_document *document, mds_error *error);

mdsi_box mdsi_document_bounds(const mds_document *document);
size_t mdsi_document_point_count(const mds_document *document);

/* Scales curves, strokes and the page about the origin. Clips must have been applied. */
mds_status mdsi_document_scale(mds_document *document, double factor, mds_error *error);

/* A length in `unit`, for a figure with this diagonal. */
double mdsi_length_in(mds_length length, mds_unit unit, double diagonal);

#endif
