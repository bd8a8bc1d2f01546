/* Puts the fills, strokes and clips of shapes into one arrangement. */
#include "converters/document/painter.h"

#include "lib/base/memory.h"
#include <stdlib.h>

mds_status mdsi_scene_add_coat(mdsi_scene *scene, mdsi_coat coat, mdsi_fill fill) {
    size_t capacity = scene->capacity;
    if (!MDSI_RESERVE(scene->fills, capacity, scene->count + 1) ||
        !MDSI_RESERVE(scene->coats, scene->capacity, scene->count + 1)) {
        return mdsi_no_memory(scene->painter->allowance.error);
    }
    if (scene->count == 0) {
        scene->number = ++scene->painter->scene_count;
        scene->loops.max_points = scene->painter->allowance.max_points;
    }
    scene->fills[scene->count] = fill;
    scene->coats[scene->count++] = coat;
    return MDS_OK;
}

/* A clip goes in once, and only if its border comes near the last coat, whose loops are those from
 * `first` on. */
static mds_status clip_last_coat(mdsi_scene *scene, mdsi_resolved_clip *clip, size_t first,
                                 bool alone) {
    mdsi_loops *loops = &scene->loops;
    if (first == loops->count) {
        return MDS_OK;
    }
    const size_t coat = scene->count - 1;
    const size_t start = loops->pieces[loops->items[first].first].stored.first;
    const mdsi_box hull = mdsi_box_of(loops->pool.points + start, loops->pool.count - start);
    const mdsi_seen seen = mdsi_clip_window_sees(&clip->window, &hull);
    if (seen == MDSI_SEEN_NONE) {
        mdsi_loops_keep(loops, first);
    }
    if (seen != MDSI_SEEN_SOME) {
        return MDS_OK;
    }
    if (clip->scene != scene->number || alone) {
        MDSI_CHECK(mdsi_scene_add_coat(scene, (mdsi_coat){0}, MDSI_FILL_NONZERO));
        clip->scene = alone ? 0 : scene->number;
        clip->operand = scene->count - 1;
        const mdsi_box near =
            mdsi_box_widen(hull, alone ? 4 * scene->painter->allowance.tolerance : INFINITY);
        mdsi_clip_window_append(&clip->window, &near, clip->operand, loops);
    }
    scene->coats[coat].clip = clip->operand + 1;
    return MDS_OK;
}

static mds_status add_coat_of(mdsi_scene *scene, const mds_document *document,
                              const mdsi_shape *shape, bool stroke, unsigned bits) {
    const mds_style *style = &shape->style;
    const bool evenodd = !stroke && style->fill_rule == MDS_FILL_EVENODD;
    MDSI_CHECK(mdsi_scene_add_coat(
        scene, (mdsi_coat){.color = stroke ? style->stroke : style->fill, .label = 1},
        evenodd ? MDSI_FILL_EVENODD : MDSI_FILL_NONZERO));
    mdsi_allowance sides = mdsi_allowance_share(&scene->painter->allowance, MDSI_STROKE_SHARE);
    const size_t first = scene->loops.count;
    mdsi_affine pen;
    for (size_t i = 0; i < shape->curve_count; i++) {
        const mds_curve *curve = document->curves.items[shape->first_curve + i];
        if (stroke) {
            MDSI_CHECK(mdsi_stroke(curve, style, mdsi_pen_of(shape, &pen), scene->count - 1, &sides,
                                   &scene->loops));
        } else if (mdsi_encloses(curve)) {
            mdsi_loops_add_curve(&scene->loops, curve, scene->count - 1);
        }
    }
    MDSI_CHECK(mdsi_loops_status(&scene->loops, sides.error));
    const size_t coat = scene->count - 1;
    mdsi_resolved_clip *clip =
        bits & MDSI_COAT_CLIPPED ? mdsi_clip_of(scene->painter, shape->staging.clip) : NULL;
    scene->moved = mdsi_max(scene->moved, mdsi_max(sides.moved, clip ? clip->moved : 0));
    MDSI_CHECK(clip ? clip_last_coat(scene, clip, first, bits & MDSI_COAT_ALONE) : MDS_OK);
    scene->coats[coat].blank = scene->loops.count == first;
    return MDS_OK;
}

mds_status mdsi_scene_add(mdsi_scene *scene, const mds_document *document, const mdsi_shape *shape,
                          unsigned bits) {
    for (int turn = 0; turn < 2; turn++) {
        const bool stroke = turn != shape->style.stroke_first;
        if (stroke ? bits & MDSI_COAT_STROKE && mdsi_has_band(&shape->style)
                   : bits & MDSI_COAT_FILL && shape->style.fill) {
            MDSI_CHECK(add_coat_of(scene, document, shape, stroke, bits));
        }
    }
    return MDS_OK;
}

size_t mdsi_scene_shows(const mdsi_scene *scene, const mdsi_cover *cover, size_t operand) {
    while ((operand = mdsi_cover_before(cover, operand)) != MDSI_NOT_FOUND) {
        const mdsi_coat *coat = &scene->coats[operand];
        if (coat->color && (!coat->clip || mdsi_cover_has(cover, coat->clip - 1))) {
            break;
        }
    }
    return operand;
}

static size_t topmost_label(void *context, const mdsi_cover *cover) {
    const mdsi_scene *scene = context;
    const size_t top = mdsi_scene_shows(scene, cover, MDSI_NOT_FOUND);
    return top == MDSI_NOT_FOUND ? 0 : scene->coats[top].label;
}

mds_status mdsi_scene_solve(mdsi_scene *scene, mdsi_labeller *label, double share,
                            mdsi_allowance *allowance, mdsi_loops *result) {
    const mdsi_rule rule = {.operand_count = scene->count,
                            .fills = scene->fills,
                            .label = label ? label : topmost_label,
                            .context = scene};
    mdsi_allowance own = mdsi_allowance_share(allowance, share);
    const mds_status status = mdsi_region_solve(&scene->loops, &rule, &own, result);
    mdsi_allowance_charge(allowance, &own, scene->moved);
    mdsi_scene_clear(scene);
    return status;
}

void mdsi_scene_clear(mdsi_scene *scene) {
    mdsi_loops_keep(&scene->loops, 0);
    scene->count = 0;
    scene->moved = 0;
}

void mdsi_scene_free(mdsi_scene *scene) {
    mdsi_loops_free(&scene->loops);
    free(scene->coats);
    free(scene->fills);
}
