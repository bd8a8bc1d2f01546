/* Welds paint, or cut lines, into regions: one in all, one for each colour, or one for each shape.
 */
#include "converters/document/painter.h"

#include "lib/base/memory.h"
#include <stdlib.h>

#define BLACK MDS_RGB(0)

typedef struct welding {
    mdsi_scene scene;
    const mds_document *document;
    mds_document *result;
    mdsi_names colors; /* as text; a colour's label is its index + 1 */
    mdsi_shape *likes; /* what the shape of each label looks like */
    size_t like_count, like_capacity;
    mdsi_box_tree erasers; /* of the shapes that erase, when each shape is welded alone */
    size_t *over;          /* those of them that are over the shape at hand */
    size_t over_count, shape;
} welding;

/* A welded shape keeps the name, the layer and the colour that all of its sources share. */
static mds_status label_for(welding *job, const mdsi_shape *like, mds_color color, size_t *label) {
    const mdsi_painter *painter = job->scene.painter;
    size_t index = 0;
    if (painter->options->weld == MDS_WELD_COLOR) {
        char text[8];
        mdsi_print(text, sizeof text, "%06x", (unsigned)(color & 0xFFFFFF));
        index = mdsi_names_add(&job->colors, text, 6);
    }
    if (index == MDSI_NOT_FOUND || !MDSI_RESERVE(job->likes, job->like_capacity, index + 1)) {
        return mdsi_no_memory(painter->allowance.error);
    }
    mds_style *kept = &job->likes[index].style;
    if (index == job->like_count) {
        job->likes[job->like_count++] =
            (mdsi_shape){.style = like->style, .staging.role = MDSI_ROLE_REGION};
    }
    kept->name = kept->name == like->style.name ? kept->name : NULL;
    kept->layer = kept->layer == like->style.layer ? kept->layer : NULL;
    if (painter->options->weld == MDS_WELD_ALL) {
        kept->fill = kept->fill && kept->fill != like->style.fill ? BLACK : kept->fill;
        kept->stroke = kept->stroke && kept->stroke != like->style.stroke ? BLACK : kept->stroke;
    }
    *label = index + 1;
    return MDS_OK;
}

static mds_status add_regions(welding *job, const mdsi_loops *loops) {
    for (size_t first = 0, end = 0; first < loops->count; first = end) {
        while (end < loops->count && loops->items[end].operand == loops->items[first].operand) {
            end++;
        }
        MDSI_CHECK(mdsi_add_loops_like(job->scene.painter,
                                       &job->likes[loops->items[first].operand - 1], loops, first,
                                       end, job->result));
    }
    job->like_count = 0;
    return mdsi_paint_afford(job->scene.painter, job->result);
}

static mds_status weld_scene(welding *job) {
    mdsi_loops regions = {0};
    mds_status status = mdsi_scene_solve(&job->scene, NULL, MDSI_WELD_SHARE,
                                         &job->scene.painter->allowance, &regions);
    status = status == MDS_OK ? add_regions(job, &regions) : status;
    mdsi_loops_free(&regions);
    return status;
}

/* With `erasing`, only the coats that erase. */
static mds_status add_paint(welding *job, const mdsi_shape *shape, bool erasing) {
    mdsi_scene *scene = &job->scene;
    mdsi_painter *painter = scene->painter;
    const mds_style *style = &shape->style;
    const mds_color colors[2] = {style->fill, mdsi_has_band(style) ? style->stroke : 0};
    unsigned bits =
        MDSI_COAT_CLIPPED | (painter->options->weld == MDS_WELD_SHAPE ? MDSI_COAT_ALONE : 0);
    for (int i = 0; i < 2; i++) {
        const bool faint = colors[i] && colors[i] >> 24 < 128 && !painter->options->hidden;
        painter->faint += faint && !erasing;
        bits |= faint || (erasing && !mdsi_erases(painter, colors[i]))
                    ? 0
                    : (i ? MDSI_COAT_STROKE : MDSI_COAT_FILL);
    }
    painter->unpainted += !colors[0] && !colors[1] ? shape->curve_count : 0;
    const size_t first = scene->count;
    MDSI_CHECK(mdsi_scene_add(scene, job->document, shape, bits));
    for (size_t i = first; i < scene->count; i++) {
        mdsi_coat *coat = &scene->coats[i];
        const mdsi_shape like = mdsi_filled_like(shape, MDS_RGB(coat->color));
        coat->label = 0;
        if (coat->color && !coat->blank && !mdsi_erases(painter, coat->color)) {
            MDSI_CHECK(label_for(job, &like, coat->color, &coat->label));
        }
    }
    return MDS_OK;
}

static mds_status index_erasers(welding *job) {
    const mdsi_painter *painter = job->scene.painter;
    for (size_t i = 0; i < job->document->shape_count; i++) {
        const mdsi_shape *shape = &job->document->shapes[i];
        if (mdsi_erases(painter, shape->style.fill) || mdsi_erases(painter, shape->style.stroke)) {
            MDSI_CHECK(mdsi_box_tree_add(&job->erasers, mdsi_paint_hull(job->document, shape), i,
                                         painter->allowance.error));
        }
    }
    job->over = mdsi_allocate(job->erasers.count, sizeof *job->over);
    return job->over ? mdsi_box_tree_build(&job->erasers, painter->allowance.error)
                     : mdsi_no_memory(painter->allowance.error);
}

static bool note_eraser(void *context, size_t index) {
    welding *job = context;
    if (index > job->shape) {
        job->over[job->over_count++] = index;
    }
    return true;
}

static mds_status weld_alone(welding *job) {
    const mdsi_box hull = mdsi_loops_hull(&job->scene.loops);
    job->over_count = 0;
    if (job->like_count > 0) {
        mdsi_box_tree_overlaps(&job->erasers, &hull, note_eraser, job);
    }
    for (size_t i = 0; i < job->over_count; i++) {
        MDSI_CHECK(add_paint(job, &job->document->shapes[job->over[i]], true));
    }
    return weld_scene(job);
}

static mds_status weld_paint(welding *job) {
    mdsi_painter *painter = job->scene.painter;
    const bool alone = painter->options->weld == MDS_WELD_SHAPE;
    MDSI_CHECK(alone ? index_erasers(job) : MDS_OK);
    for (job->shape = 0; job->shape < job->document->shape_count; job->shape++) {
        MDSI_CHECK(mdsi_paint_progress(painter, "welding", job->shape,
                                       (alone ? 1 : 4) * job->document->shape_count));
        MDSI_CHECK(add_paint(job, &job->document->shapes[job->shape], false));
        MDSI_CHECK(alone ? weld_alone(job) : MDS_OK);
    }
    return alone ? MDS_OK : weld_scene(job);
}

static mds_color color_of(const mds_style *style) {
    const mds_color color = style->stroke ? style->stroke : style->fill;
    return MDS_RGB(color);
}

/* The glyphs of a text may overlap, so its own fill says where its outlines are. */
static mds_status add_cut_lines(welding *job, const mdsi_shape *shape, mdsi_loops *lines) {
    if (shape->staging.role == MDSI_ROLE_TEXT && shape->style.fill) {
        mdsi_scene text = {.painter = job->scene.painter};
        mdsi_loops outlines = {0};
        mdsi_allowance own = mdsi_allowance_share(&text.painter->allowance, 1);
        mds_status status = mdsi_scene_add(&text, job->document, shape, MDSI_COAT_FILL);
        status = status == MDS_OK ? mdsi_scene_solve(&text, NULL, MDSI_CLIP_SHARE, &own, &outlines)
                                  : status;
        mdsi_loops_append(lines, &outlines, 0, outlines.count, 0);
        job->scene.moved = mdsi_max(job->scene.moved, own.moved);
        mdsi_loops_free(&outlines);
        mdsi_scene_free(&text);
        return status;
    }
    for (size_t i = 0; i < shape->curve_count; i++) {
        const mds_curve *curve = job->document->curves.items[shape->first_curve + i];
        if (mdsi_curve_is_loop(curve)) {
            mdsi_loops_add_curve(lines, curve, 0);
        }
    }
    return MDS_OK;
}

/* Shapes whose closed curves nest together. Those that erase come last. */
typedef struct member {
    size_t group, shape;
} member;

static int compare_members(const void *first, const void *second) {
    const member *a = first;
    const member *b = second;
    if (a->group != b->group) {
        return a->group < b->group ? -1 : 1;
    }
    return (a->shape > b->shape) - (a->shape < b->shape);
}

static bool has_loop(const mds_document *document, const mdsi_shape *shape) {
    for (size_t i = 0; i < shape->curve_count; i++) {
        if (mdsi_curve_is_loop(document->curves.items[shape->first_curve + i])) {
            return true;
        }
    }
    return false;
}

/* A cut line stays a line of its colour, for the cutter that goes by that. */
static mds_status group_cuts(welding *job, member *members, size_t *count) {
    mdsi_painter *painter = job->scene.painter;
    for (size_t i = 0; i < job->document->shape_count; i++) {
        mdsi_shape like = job->document->shapes[i];
        if (!has_loop(job->document, &like)) {
            continue;
        }
        member *own = &members[(*count)++];
        *own = (member){MDSI_NOT_FOUND, i};
        like.style.dash_count = 0;
        like.style.dash_offset = 0;
        if (mdsi_erases(painter, like.style.stroke) || mdsi_erases(painter, like.style.fill)) {
            continue;
        }
        if (painter->options->weld == MDS_WELD_SHAPE) {
            own->group = i + 1;
        } else {
            painter->undashed += job->document->shapes[i].style.dash_count > 0;
            MDSI_CHECK(label_for(job, &like, color_of(&like.style), &own->group));
        }
    }
    qsort(members, *count, sizeof *members, compare_members);
    return MDS_OK;
}

/* The members of one group become a region. */
static mds_status nest_group(welding *job, const member *members, size_t count,
                             mdsi_loops *region) {
    mdsi_allowance *allowance = &job->scene.painter->allowance;
    mdsi_loops lines = {.max_points = allowance->max_points};
    mds_status status = MDS_OK;
    for (size_t i = 0; i < count && status == MDS_OK; i++) {
        status = add_cut_lines(job, &job->document->shapes[members[i].shape], &lines);
    }
    mdsi_allowance own = mdsi_allowance_share(allowance, MDSI_WELD_SHARE);
    status = status == MDS_OK ? mdsi_region_nest(&lines, &own, region) : status;
    job->scene.moved += own.moved;
    mdsi_loops_free(&lines);
    return status;
}

static mds_status add_region_coat(welding *job, const mdsi_loops *region, size_t first,
                                  size_t count, size_t label) {
    MDSI_CHECK(mdsi_scene_add_coat(&job->scene, (mdsi_coat){.color = BLACK, .label = label},
                                   MDSI_FILL_NONZERO));
    mdsi_loops_append(&job->scene.loops, region, first, count, job->scene.count - 1);
    return MDS_OK;
}

/* An outer loop with its holes. */
typedef struct face {
    size_t first, count, label;
    double size; /* the area of its box */
} face;

typedef struct face_list {
    mdsi_loops loops;
    face *items;
    size_t count, capacity;
} face_list;

static mds_status list_faces(const mdsi_loops *region, size_t label, face_list *faces,
                             mds_error *error) {
    for (size_t i = 0, end = 1; i < region->count; i = end++) {
        const mdsi_loop *loop = &region->items[i];
        while (end < region->count && region->items[end].hole) {
            end++;
        }
        if (!MDSI_RESERVE(faces->items, faces->capacity, faces->count + 1)) {
            return mdsi_no_memory(error);
        }
        mdsi_box box = MDSI_EMPTY_BOX;
        for (size_t j = loop->first; j < loop->first + loop->count; j++) {
            mdsi_bezier piece;
            mdsi_loops_piece(region, j, &piece);
            mdsi_bezier_bounds(&piece, &box);
        }
        faces->items[faces->count++] = (face){faces->loops.count + i, end - i, label,
                                              (box.max.x - box.min.x) * (box.max.y - box.min.y)};
    }
    mdsi_loops_append(&faces->loops, region, 0, region->count, 0);
    return mdsi_loops_status(&faces->loops, error);
}

static int compare_faces(const void *first, const void *second) {
    const face *a = first;
    const face *b = second;
    if (a->size != b->size) {
        return a->size > b->size ? -1 : 1;
    }
    return (a->first > b->first) - (a->first < b->first);
}

/* Cut lines have no order of painting. Smaller faces lie on larger ones, so that none is hidden. */
static mds_status weld_faces(welding *job, face_list *faces, const mdsi_loops *erased) {
    if (faces->count > 1) {
        qsort(faces->items, faces->count, sizeof *faces->items, compare_faces);
    }
    for (size_t i = 0; i < faces->count; i++) {
        const face *own = &faces->items[i];
        MDSI_CHECK(add_region_coat(job, &faces->loops, own->first, own->count, own->label));
    }
    faces->count = 0;
    mdsi_loops_keep(&faces->loops, 0);
    MDSI_CHECK(add_region_coat(job, erased, 0, erased->count, 0));
    return weld_scene(job);
}

static mds_status weld_groups(welding *job, const member *members, size_t count,
                              const mdsi_loops *erased, face_list *faces) {
    const bool alone = job->scene.painter->options->weld == MDS_WELD_SHAPE;
    const double erased_moved = job->scene.moved;
    double moved = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && members[end].group == members[first].group) {
            end++;
        }
        size_t label = members[first].group;
        const mdsi_shape *shape = &job->document->shapes[members[first].shape];
        MDSI_CHECK(alone ? label_for(job, shape, 0, &label) : MDS_OK);
        mdsi_loops region = {0};
        job->scene.moved = 0;
        mds_status status = nest_group(job, members + first, end - first, &region);
        status = status == MDS_OK
                     ? list_faces(&region, label, faces, job->scene.painter->allowance.error)
                     : status;
        mdsi_loops_free(&region);
        MDSI_CHECK(status);
        job->scene.moved = moved = mdsi_max(mdsi_max(moved, erased_moved), job->scene.moved);
        MDSI_CHECK(alone || end == count ? weld_faces(job, faces, erased) : MDS_OK);
    }
    return MDS_OK;
}

static mds_status keep_open_curves(welding *job) {
    mds_error *error = job->scene.painter->allowance.error;
    for (size_t n = 0; n < job->document->shape_count; n++) {
        const mdsi_shape *shape = &job->document->shapes[n];
        const size_t shapes_before = job->result->shape_count;
        for (size_t i = 0; i < shape->curve_count; i++) {
            const mds_curve *curve = job->document->curves.items[shape->first_curve + i];
            if (!mdsi_curve_is_loop(curve) &&
                !(shape->staging.role == MDSI_ROLE_TEXT && shape->style.fill)) {
                MDSI_CHECK(job->result->shape_count == shapes_before
                               ? mdsi_document_add_like(job->result, shape, error)
                               : MDS_OK);
                MDSI_CHECK(mds_document_add_curve(job->result, curve, error));
            }
        }
    }
    return MDS_OK;
}

static mds_status weld_cuts(welding *job) {
    member *members = mdsi_allocate(job->document->shape_count, sizeof *members);
    if (!members) {
        return mdsi_no_memory(job->scene.painter->allowance.error);
    }
    size_t count = 0;
    mdsi_loops erased = {0};
    face_list faces = {.loops.max_points = job->scene.painter->allowance.max_points};
    mds_status status = group_cuts(job, members, &count);
    size_t kept = count;
    while (kept > 0 && members[kept - 1].group == MDSI_NOT_FOUND) {
        kept--;
    }
    status = status == MDS_OK ? nest_group(job, members + kept, count - kept, &erased) : status;
    status = status == MDS_OK ? weld_groups(job, members, kept, &erased, &faces) : status;
    mdsi_loops_free(&erased);
    mdsi_loops_free(&faces.loops);
    free(faces.items);
    free(members);
    return status == MDS_OK ? keep_open_curves(job) : status;
}

static mds_status run(mds_status (*weld)(welding *), mdsi_painter *painter,
                      const mds_document *document, mds_document *result) {
    welding job = {.scene.painter = painter, .document = document, .result = result};
    const mds_status status = weld(&job);
    mdsi_scene_free(&job.scene);
    mdsi_names_free(&job.colors);
    mdsi_box_tree_free(&job.erasers);
    free(job.likes);
    free(job.over);
    return status;
}

mds_status mdsi_weld_paint(mdsi_painter *painter, const mds_document *document,
                           mds_document *result) {
    return run(weld_paint, painter, document, result);
}

mds_status mdsi_weld_cuts(mdsi_painter *painter, const mds_document *document,
                          mds_document *result) {
    return run(weld_cuts, painter, document, result);
}
