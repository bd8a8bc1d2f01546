/* Goes through the elements in painting order, instances included, and draws the shapes. */
#ifndef MDSI_SVG_WALK_H
#define MDSI_SVG_WALK_H

#include "formats/svg/page.h"
#include "formats/svg/paint.h"
#include "formats/svg/pen.h"

/* What shapes are drawn on: the picture, or the stencil of a clip path or of a kind of mask. */
typedef enum mdsi_svg_canvas {
    SVG_ON_PAGE,
    SVG_ON_CLIP,
    SVG_ON_LUMINANCE,
    SVG_ON_ALPHA
} mdsi_svg_canvas;

/* What an element passes on to its children. */
typedef struct mdsi_svg_frame {
    size_t node;
    mdsi_svg_metrics metrics;
    mdsi_affine map;
    double opacity;  /* its own times its ancestors' */
    size_t layer;    /* the node that names the layer, or MDSI_NOT_FOUND */
    size_t instance; /* the outermost `use` that has a name, or MDSI_NOT_FOUND */
    size_t context;  /* the level of the `use` or the marked shape that this is drawn for, or 0 */
    size_t group;    /* of the document, or 0; kept only for a selection */
    size_t clip;     /* of the document, or 0 */
    mdsi_svg_canvas canvas;
    mdsi_role role;
    mdsi_box *box;       /* if set, shapes are only measured into it */
    uint8_t decorations; /* its own and its ancestors' */
    bool hidden;
    bool chosen;          /* a switch has found its child */
    mdsi_svg_style style; /* last, since it is not copied from the parent */
} mdsi_svg_frame;

/* A clip that was made, for the next element that asks for the same. */
typedef struct mdsi_svg_clip_use {
    size_t clip_path, mask, outer;
    mdsi_affine map;
    mdsi_vec viewport;
    size_t clip;
} mdsi_svg_clip_use;

/* Start from {file}. */
typedef struct mdsi_svg_walk {
    mdsi_svg_file *file;
    mdsi_svg_page page;
    mdsi_svg_frame *frames; /* one for each level of nesting */
    size_t depth;           /* how many are in use */
    size_t unread;          /* elements that a stencil should have had */
    size_t mask_gradients;  /* that act as their mean */
    mdsi_svg_clip_use recent[16];
    double *dashes; /* of the shape that was painted last */
    size_t dash_capacity;
} mdsi_svg_walk;

/* Takes the nodes from `first` to the tree's last. Each call goes on where the one before stopped.
 */
mds_status mdsi_svg_walk_on(mdsi_svg_walk *walk, size_t first);

void mdsi_svg_walk_free(mdsi_svg_walk *walk);

/* Starts the frame of an element from that of its parent. */
mds_status mdsi_svg_inherit(mdsi_svg_file *file, size_t node, const mdsi_svg_frame *parent,
                            mdsi_svg_frame *frame);

bool mdsi_svg_meets_conditions(const mdsi_svg_tree *tree, size_t node);

/* Starts the frame of a clip path, a mask or a marker, which has the style of its own place. */
mds_status mdsi_svg_open_definition(mdsi_svg_walk *walk, size_t node, size_t level);
mds_status mdsi_svg_walk_children(mdsi_svg_walk *walk, size_t level);
mds_status mdsi_svg_apply_transform(mdsi_svg_walk *walk, size_t level);

/* The box of an element's geometry in its own coordinates. The frames up to `top` are kept. */
mds_status mdsi_svg_measure(mdsi_svg_walk *walk, size_t level, size_t top, mdsi_box *box);

/* Counts something for the warning, if it is `present` and would be seen. */
void mdsi_svg_leave_out(mdsi_svg_walk *walk, const mdsi_svg_frame *frame, bool present,
                        const char *kind);

/* These narrow the frame's clip: by its clip path and its mask, or by a rectangle in its units. */
mds_status mdsi_svg_clip(mdsi_svg_walk *walk, size_t level);
mds_status mdsi_svg_clip_to_box(mdsi_svg_walk *walk, mdsi_svg_frame *frame, mdsi_vec corner,
                                mdsi_vec size);

/* The same by what `draw` draws with a pen in the frame's units, filled by the even-odd rule. */
mds_status mdsi_svg_clip_to(mdsi_svg_walk *walk, mdsi_svg_frame *frame,
                            mds_status (*draw)(mdsi_svg_pen *pen, const void *context),
                            const void *context);

/* A shape's fill or its stroke. */
typedef struct mdsi_svg_coat {
    mds_color color;
    size_t clip;
    mds_color weak; /* the colour of what was cut off, or 0 */
    bool exact;     /* a gradient's extent was worked out */
} mdsi_svg_coat;

/* Narrows a coat whose paint is a gradient to where that is strong. */
mds_status mdsi_svg_part_gradient(mdsi_svg_walk *walk, size_t level, bool stroke,
                                  mdsi_svg_coat *coat);

/* These add what the frame stands for to the document, if it is painted. */
mds_status mdsi_svg_add_shape(mdsi_svg_walk *walk, size_t level);
mds_status mdsi_svg_add_text(mdsi_svg_walk *walk, const mdsi_svg_frame *frame);
mds_status mdsi_svg_add_markers(mdsi_svg_walk *walk, size_t level, const mdsi_svg_trace *trace);

/* The style and the staging of a shape, and then its name and layer. */
mds_status mdsi_svg_paint_shape(mdsi_svg_walk *walk, const mdsi_svg_frame *frame,
                                mdsi_shape *shape);
mds_status mdsi_svg_name_shape(mdsi_svg_walk *walk, const mdsi_svg_frame *frame, mdsi_shape *shape);

/* Records each name by which a selection can ask for the element and all in it. */
mds_status mdsi_svg_name_group(mdsi_svg_walk *walk, size_t level);

/* Whether a shape is left out as hidden or unpainted, and so counted. */
bool mdsi_svg_is_hidden(mdsi_svg_walk *walk, const mdsi_svg_frame *frame, const mds_style *style);

/* What the author calls an element; NULL if nothing. */
const char *mdsi_svg_name_of(const mdsi_svg_tree *tree, size_t node);

#endif
