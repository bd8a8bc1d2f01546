/* Makes a region of each clip, and cuts shapes by them one at a time. */
#include "converters/document/painter.h"

#include <stdlib.h>

/* Of the tolerance: a line that is outside by no more is on the border. */
#define BORDER_SHARE 0.125

/* The luminance of CSS Masking. */
static double brightness_of(mds_color color) {
    return (0.2125 * (color >> 16 & 255) + 0.7154 * (color >> 8 & 255) + 0.0721 * (color & 255)) /
           255;
}

/* Composites the coats from the top down. */
static size_t label_bright(void *context, const mdsi_cover *cover) {
    const mdsi_scene *scene = context;
    if (scene->coats[0].color == 0 && !mdsi_cover_has(cover, 0)) {
        return 0;
    }
    double brightness = 0;
    double through = 1;
    for (size_t i = mdsi_scene_shows(scene, cover, MDSI_NOT_FOUND);
         i != MDSI_NOT_FOUND && through > 0; i = mdsi_scene_shows(scene, cover, i)) {
        const double opacity = (scene->coats[i].color >> 24) / 255.0;
        brightness += through * opacity * brightness_of(scene->coats[i].color);
        through *= 1 - opacity;
    }
    return brightness >= 0.5;
}

/* The outer clip, if there is one, is the scene's first coat. */
static mds_status resolve_clip(mdsi_scene *scene, const mdsi_clip *clip,
                               mdsi_resolved_clip *result) {
    const mdsi_resolved_clip *outer = mdsi_clip_of(scene->painter, clip->outer);
    if (outer) {
        MDSI_CHECK(mdsi_scene_add_coat(scene, (mdsi_coat){0}, MDSI_FILL_NONZERO));
        mdsi_box near = MDSI_EMPTY_BOX;
        for (size_t i = 0; i < clip->stencil->shape_count; i++) {
            const mdsi_box hull = mdsi_paint_hull(clip->stencil, &clip->stencil->shapes[i]);
            mdsi_box_add(&near, hull.min);
            mdsi_box_add(&near, hull.max);
        }
        near = mdsi_box_widen(near, scene->painter->allowance.tolerance);
        mdsi_clip_window_append(&outer->window, &near, 0, &scene->loops);
        scene->moved = outer->moved;
    }
    for (size_t i = 0; i < clip->stencil->shape_count; i++) {
        const mdsi_shape *shape = &clip->stencil->shapes[i];
        MDSI_CHECK(mdsi_scene_add(scene, clip->stencil, shape,
                                  MDSI_COAT_FILL | MDSI_COAT_STROKE |
                                      (shape->staging.clip ? MDSI_COAT_CLIPPED : 0)));
    }
    mdsi_allowance own = mdsi_allowance_share(&scene->painter->allowance, 1);
    MDSI_CHECK(mdsi_scene_solve(scene, label_bright, MDSI_CLIP_SHARE, &own, &result->window.loops));
    result->moved = own.moved;
    return mdsi_clip_window_index(&result->window, own.error);
}

static mds_status resolve_page(const double page[4], mdsi_clip_window *window, mds_error *error) {
    const double right = page[0] + page[2];
    const double top = page[1] + page[3];
    mdsi_bezier bottom;
    mdsi_bezier_set(&bottom, 1, (mdsi_vec[]){{page[0], page[1], 0}, {right, page[1], 0}}, NULL);
    mdsi_loops_start(&window->loops, 1);
    mdsi_loops_add(&window->loops, &bottom, 1);
    mdsi_loops_line(&window->loops, (mdsi_vec){right, top, 0});
    mdsi_loops_line(&window->loops, (mdsi_vec){page[0], top, 0});
    mdsi_loops_close(&window->loops);
    MDSI_CHECK(mdsi_loops_status(&window->loops, error));
    return mdsi_clip_window_index(window, error);
}

static void mark_needed(mdsi_resolved_clip *clips, const mds_document *document) {
    for (size_t i = 0; i < document->shape_count; i++) {
        clips[document->shapes[i].staging.clip].needed = true;
    }
}

mds_status mdsi_resolve_clips(mdsi_painter *painter, const mds_document *document) {
    mds_error *error = painter->allowance.error;
    mdsi_resolved_clip *clips = painter->clips = calloc(document->clip_count + 1, sizeof *clips);
    if (!clips) {
        return mdsi_no_memory(error);
    }
    painter->clip_count = document->clip_count + 1;
    mark_needed(clips, document);
    for (size_t number = document->clip_count; number > 0; number--) {
        if (clips[number].needed) {
            clips[document->clips[number - 1].outer].needed = true;
            mark_needed(clips, document->clips[number - 1].stencil);
        }
    }
    mds_status status =
        painter->crops ? resolve_page(document->page, &clips[0].window, error) : MDS_OK;
    mdsi_scene scene = {.painter = painter};
    size_t pieces = 0;
    for (size_t number = 1; number <= document->clip_count && status == MDS_OK; number++) {
        status = clips[number].needed
                     ? resolve_clip(&scene, &document->clips[number - 1], &clips[number])
                     : MDS_OK;
        pieces += clips[number].window.loops.piece_count;
        status = status == MDS_OK ? mdsi_afford_pieces(pieces, painter->allowance.max_points, error)
                                  : status;
    }
    mdsi_scene_free(&scene);
    return status;
}

void mdsi_free_clips(mdsi_painter *painter) {
    for (size_t i = 0; i < painter->clip_count; i++) {
        mdsi_clip_window_free(&painter->clips[i].window);
    }
    free(painter->clips);
    painter->clips = NULL;
    painter->clip_count = 0;
}

/* A scene of one fill and its clip. The clip's label records whether it hides any of the fill. */
static size_t label_kept(void *context, const mdsi_cover *cover) {
    mdsi_scene *scene = context;
    const bool filled = mdsi_cover_has(cover, 0);
    const bool shown = mdsi_cover_has(cover, 1);
    scene->coats[1].label |= filled && !shown;
    return filled && shown;
}

/* `*whole` says that the clip cuts nothing, and then nothing is added. */
static mds_status intersect(mdsi_scene *scene, const mds_document *document,
                            const mdsi_shape *shape, bool *whole, mds_document *result) {
    mdsi_painter *painter = scene->painter;
    MDSI_CHECK(mdsi_scene_add(scene, document, shape,
                              MDSI_COAT_FILL | MDSI_COAT_CLIPPED | MDSI_COAT_ALONE));
    if (scene->count == 1) {
        *whole = scene->loops.count > 0;
        mdsi_scene_clear(scene);
        return MDS_OK;
    }
    mdsi_allowance own = mdsi_allowance_share(&painter->allowance, 1);
    mdsi_loops kept = {0};
    mds_status status = mdsi_scene_solve(scene, label_kept, MDSI_WELD_SHARE, &own, &kept);
    *whole = !scene->coats[1].label;
    if (status == MDS_OK && !*whole) {
        mdsi_allowance_charge(&painter->allowance, &own, 0);
        status = mdsi_add_loops_like(painter, shape, &kept, 0, kept.count, result);
    }
    mdsi_loops_free(&kept);
    return status;
}

/* With `lines_only`, only the curves that a fill leaves unpainted. */
static mds_status trim_curves(mdsi_painter *painter, const mds_document *document,
                              const mdsi_shape *shape, bool lines_only, mdsi_curve_list *parts) {
    const mdsi_resolved_clip *clip = mdsi_clip_of(painter, shape->staging.clip);
    mdsi_allowance *allowance = &painter->allowance;
    for (size_t i = 0; i < shape->curve_count; i++) {
        const mds_curve *curve = document->curves.items[shape->first_curve + i];
        if (lines_only && mdsi_encloses(curve)) {
            continue;
        }
        mdsi_seen seen = MDSI_SEEN_SOME;
        MDSI_CHECK(mdsi_clip_window_trim(&clip->window, curve, BORDER_SHARE * allowance->tolerance,
                                         parts, &seen, allowance->error));
        allowance->moved = mdsi_max(allowance->moved, seen == MDSI_SEEN_SOME ? clip->moved : 0);
        if (seen == MDSI_SEEN_ALL) {
            mds_curve *copy = NULL;
            MDSI_CHECK(mds_curve_copy(curve, &copy, allowance->error));
            MDSI_CHECK(mdsi_curve_list_add(parts, copy, allowance->error));
        }
    }
    return MDS_OK;
}

static mds_status clip_shape(mdsi_scene *scene, const mds_document *document,
                             const mdsi_shape *shape, mds_document *result) {
    mdsi_painter *painter = scene->painter;
    mds_error *error = painter->allowance.error;
    const size_t count = result->shape_count;
    const bool clipped = mdsi_clip_of(painter, shape->staging.clip);
    bool whole = !clipped;
    MDSI_CHECK(clipped && shape->style.fill ? intersect(scene, document, shape, &whole, result)
                                            : MDS_OK);
    if (!clipped || (whole && !shape->style.stroke)) {
        return mdsi_add_curves_like(shape, document, result, error);
    }
    /* A line that encloses nothing is still a line, whatever its fill. */
    const bool cut = result->shape_count > count;
    const bool lines_only = cut || (shape->style.fill && !shape->style.stroke);
    mdsi_curve_list parts = {0};
    mds_status status = trim_curves(painter, document, shape, lines_only, &parts);
    for (size_t i = 0; cut && i < parts.count && status == MDS_OK; i++) {
        status = mds_document_add_curve(result, parts.items[i], error);
    }
    status =
        status == MDS_OK && !cut ? mdsi_document_take_shape(result, shape, &parts, error) : status;
    mdsi_curve_list_free(&parts);
    return status;
}

mds_status mdsi_clip_all(mdsi_painter *painter, const mds_document *document,
                         mds_document *result) {
    mdsi_scene scene = {.painter = painter};
    mds_status status = MDS_OK;
    for (size_t i = 0; i < document->shape_count && status == MDS_OK; i++) {
        status = mdsi_paint_progress(painter, "clipping", i, document->shape_count);
        status =
            status == MDS_OK ? clip_shape(&scene, document, &document->shapes[i], result) : status;
        status = status == MDS_OK ? mdsi_paint_afford(painter, result) : status;
    }
    mdsi_scene_free(&scene);
    return status;
}
