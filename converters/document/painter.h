/* What the steps from paint to parts share. Each reads a document in the plane z = 0, and adds to
 * an empty one. */
#ifndef MDSI_PAINTER_H
#define MDSI_PAINTER_H

#include "formats/messages.h"
#include "lib/document/document.h"
#include "lib/geometry/contacts.h"
#include "lib/region/clip_window.h"
#include "lib/region/stroke.h"

/* Of the tolerance. The sides of strokes take MDSI_STROKE_SHARE. */
#define MDSI_CLIP_SHARE 0.125
#define MDSI_WELD_SHARE 0.8

typedef struct mdsi_resolved_clip {
    mdsi_clip_window window;
    double moved;
    bool needed;
    size_t scene, operand; /* the last scene that it went into, and as what */
} mdsi_resolved_clip;

/* Start from {options, allowance}. */
typedef struct mdsi_painter {
    const mds_options *options;
    mdsi_allowance allowance; /* of the step at hand */
    mds_color *erasers;       /* borrowed */
    size_t eraser_count;
    double offset;
    mdsi_resolved_clip *clips; /* by number; 0 is the page, if it crops */
    size_t clip_count;
    bool crops;
    size_t scene_count;
    size_t faint;                          /* paint left out as less than half opaque */
    size_t unpainted;                      /* curves left out as having no fill and no width */
    size_t undashed;                       /* dashed cut lines that were welded as solid ones */
    size_t warped;                         /* closed curves that lie in no plane */
    size_t counted_curves, counted_points; /* of the result so far */
    mdsi_builder builder;
} mdsi_painter;

typedef mds_status mdsi_paint_step(mdsi_painter *painter, const mds_document *document,
                                   mds_document *result);

mdsi_paint_step mdsi_expand_strokes; /* expand.c: strokes and dashes, as the options say */
mdsi_paint_step mdsi_clip_all;       /* clip.c */
mdsi_paint_step mdsi_weld_paint;     /* weld.c: this clips too */
mdsi_paint_step mdsi_weld_cuts;
mdsi_paint_step mdsi_offset_regions;

/* clip.c. Comes before the steps that clip. */
mds_status mdsi_resolve_clips(mdsi_painter *painter, const mds_document *document);
void mdsi_free_clips(mdsi_painter *painter);

/* NULL if nothing clips the shape. */
static inline mdsi_resolved_clip *mdsi_clip_of(const mdsi_painter *painter, size_t number) {
    return number > 0 || painter->crops ? &painter->clips[number] : NULL;
}

/* planes.c. Runs a step on the curves of each plane of a document in space. */
mds_status mdsi_in_each_plane(mdsi_paint_step *step, mdsi_painter *painter,
                              const mds_document *document, mds_document *result);

/* A fill, a stroke or a clip: one operand of a scene. */
typedef struct mdsi_coat {
    mds_color color; /* 0 for a clip */
    size_t clip;     /* 1 + the operand outside which it does not show, or 0 */
    size_t label;    /* the caller's */
    bool blank;      /* it covers nothing, as the fill of a line does */
} mdsi_coat;

/* scene.c. Coats in the order of painting. Start from {painter}. */
typedef struct mdsi_scene {
    mdsi_painter *painter;
    mdsi_loops loops;
    mdsi_coat *coats;
    mdsi_fill *fills;
    size_t count, capacity;
    size_t number;
    double moved; /* by the sides of strokes and by clips */
} mdsi_scene;

enum {
    MDSI_COAT_FILL = 1,
    MDSI_COAT_STROKE = 2,
    MDSI_COAT_CLIPPED = 4,
    MDSI_COAT_ALONE =
        8 /* few other coats will come, so each takes only what it needs of its clip */
};

/* Adds those of a shape's coats that the bits ask for, and that it has. */
mds_status mdsi_scene_add(mdsi_scene *scene, const mds_document *document, const mdsi_shape *shape,
                          unsigned bits);

/* Adds a coat whose loops the caller then adds, as the operand `scene->count - 1`. */
mds_status mdsi_scene_add_coat(mdsi_scene *scene, mdsi_coat coat, mdsi_fill fill);

/* The last coat before `operand` that shows in a face, or MDSI_NOT_FOUND. */
size_t mdsi_scene_shows(const mdsi_scene *scene, const mdsi_cover *cover, size_t operand);

/* Gives the borders between the labels, with the scene as the labeller's context; with none,
 * between those of the topmost coats. It empties the scene, and charges `allowance`. */
mds_status mdsi_scene_solve(mdsi_scene *scene, mdsi_labeller *label, double share,
                            mdsi_allowance *allowance, mdsi_loops *result);

void mdsi_scene_clear(mdsi_scene *scene);
void mdsi_scene_free(mdsi_scene *scene);

/* painter.c */

/* Reports that `done` of `count` shapes are done, now and then. */
mds_status mdsi_paint_progress(const mdsi_painter *painter, const char *stage, size_t done,
                               size_t count);

/* Fails if a step's result has grown past the limit on control points. */
mds_status mdsi_paint_afford(mdsi_painter *painter, const mds_document *result);

bool mdsi_erases(const mdsi_painter *painter, mds_color color);

/* False if the curve lies along one line, so that a fill paints nothing. */
bool mdsi_encloses(const mds_curve *curve);

/* A box that holds all of a shape's paint. */
mdsi_box mdsi_paint_hull(const mds_document *document, const mdsi_shape *shape);

/* Adds the loops from `first` to `end` - 1 as a shape like this one, if there are any. */
mds_status mdsi_add_loops_like(mdsi_painter *painter, const mdsi_shape *like,
                               const mdsi_loops *loops, size_t first, size_t end,
                               mds_document *result);

/* Adds a copy of a shape's curves in another style. */
mds_status mdsi_add_curves_like(const mdsi_shape *like, const mds_document *document,
                                mds_document *result, mds_error *error);

/* The same, each closed by its chord as its fill is. */
mds_status mdsi_add_fill_like(mdsi_painter *painter, const mdsi_shape *like,
                              const mds_document *document, mds_document *result);

/* The shape with only this fill. */
mdsi_shape mdsi_filled_like(const mdsi_shape *shape, mds_color fill);

/* The map of a shape's pen; NULL if it is round. */
const mdsi_affine *mdsi_pen_of(const mdsi_shape *shape, mdsi_affine *pen);

static inline bool mdsi_has_band(const mds_style *style) {
    return style->stroke && style->stroke_width > 0;
}

#endif
