/* Clip paths, masks and viewports, as the document's clips. A stencil is drawn by the same walk as
 * the picture, while the reader's document is the stencil. */
#include "formats/svg/walk.h"

#include "lib/base/memory.h"

/* Clips that are clipped multiply with few points, so each is charged as work. */
#define WORK_A_CLIP 4096

/* The element that is clipped. Its box is measured when it is first needed. */
typedef struct subject {
    mdsi_svg_walk *walk;
    size_t level;
    mdsi_svg_frame *frame;
    bool measured;
    mdsi_box box;
} subject;

static mds_status apply(subject *s, size_t node, size_t level);

static mds_status open_stencil(mdsi_reader *reader, mds_document **outer) {
    mds_document *stencil = NULL;
    MDSI_CHECK(mds_document_create(reader->document->unit, &stencil, reader->error));
    *outer = reader->document;
    reader->document = stencil;
    return MDS_OK;
}

/* Makes the stencil the frame's clip, if `frame` is set. One that is empty hides everything. */
static mds_status close_stencil(mdsi_svg_file *file, mds_document *outer, mdsi_svg_frame *frame) {
    mds_document *stencil = file->reader->document;
    file->reader->document = outer;
    if (frame && stencil->curves.count > 0) {
        return mdsi_document_add_clip(file->document, stencil, frame->clip, &frame->clip,
                                      file->reader->error);
    }
    if (frame) {
        frame->hidden = true;
    }
    mds_document_free(stencil);
    return MDS_OK;
}

mds_status mdsi_svg_clip_to(mdsi_svg_walk *walk, mdsi_svg_frame *frame,
                            mds_status (*draw)(mdsi_svg_pen *pen, const void *context),
                            const void *context) {
    mdsi_svg_file *file = walk->file;
    if (frame->box || frame->hidden || file->reader->options->hidden) {
        return MDS_OK;
    }
    mds_style style = MDS_STYLE_INIT;
    style.fill = MDSI_SVG_WHITE;
    style.fill_rule = MDS_FILL_EVENODD;
    mdsi_svg_pen pen = {.file = file,
                        .line = file->tree.nodes[frame->node].line,
                        .map = frame->map,
                        .style = &style};
    mds_document *outer = NULL;
    MDSI_CHECK(open_stencil(file->reader, &outer));
    const mds_status status = draw(&pen, context);
    MDSI_CHECK(close_stencil(file, outer, status == MDS_OK ? frame : NULL));
    return status;
}

static mds_status draw_box(mdsi_svg_pen *pen, const void *context) {
    const mdsi_vec *corner_and_size = context;
    return mdsi_svg_draw_box(pen, corner_and_size[0], corner_and_size[1]);
}

mds_status mdsi_svg_clip_to_box(mdsi_svg_walk *walk, mdsi_svg_frame *frame, mdsi_vec corner,
                                mdsi_vec size) {
    return mdsi_svg_clip_to(walk, frame, draw_box, (const mdsi_vec[]){corner, size});
}

static bool is_in_box_units(const subject *s, size_t node, mdsi_svg_key key, bool usually) {
    const char *units = mdsi_svg_attribute(&s->walk->file->tree, node, key);
    return usually ? !mdsi_svg_is(units, "userspaceonuse")
                   : mdsi_svg_is(units, "objectboundingbox");
}

/* The map from the unit square to the subject's box. A box with no area hides the subject. The
 * frames up to `level` are in use. */
static mds_status box_units(subject *s, size_t level, mdsi_affine *map) {
    if (!s->measured) {
        s->measured = true;
        MDSI_CHECK(mdsi_svg_measure(s->walk, s->level, level, &s->box));
    }
    const mdsi_vec size = mdsi_sub(s->box.max, s->box.min);
    const bool flat = !(size.x > 0 && size.y > 0);
    s->frame->hidden |= flat;
    *map = flat ? MDSI_IDENTITY : mdsi_svg_matrix(size.x, 0, 0, size.y, s->box.min.x, s->box.min.y);
    return MDS_OK;
}

static mds_status clip_to_region(subject *s, size_t mask, size_t level) {
    static const mdsi_svg_key keys[] = {SVG_X, SVG_Y, SVG_WIDTH, SVG_HEIGHT};
    mdsi_svg_metrics metrics = s->frame->metrics;
    mdsi_affine units = MDSI_IDENTITY;
    if (is_in_box_units(s, mask, SVG_MASK_UNITS, true)) {
        MDSI_CHECK(box_units(s, level, &units));
        metrics.viewport = (mdsi_vec){1, 1, 0};
    }
    double sides[4];
    for (size_t i = 0; i < 4; i++) {
        const double whole = i % 2 ? metrics.viewport.y : metrics.viewport.x;
        sides[i] = mdsi_svg_length_of(s->walk->file, mask, keys[i], &metrics,
                                      (i < 2 ? -0.1 : 1.2) * whole);
    }
    return mdsi_svg_clip_to_box(s->walk, s->frame,
                                mdsi_map_point(&units, (mdsi_vec){sides[0], sides[1], 0}),
                                mdsi_map_vector(&units, (mdsi_vec){sides[2], sides[3], 0}));
}

/* A stencil that holds what cannot be read would hide too much, so it is left out. */
static mds_status draw_stencil(subject *s, size_t level) {
    mdsi_svg_walk *walk = s->walk;
    mdsi_svg_file *file = walk->file;
    const size_t unread = walk->unread;
    mds_document *outer = NULL;
    MDSI_CHECK(open_stencil(file->reader, &outer));
    const mds_status status = mdsi_svg_walk_children(walk, level);
    const bool whole = walk->unread == unread;
    walk->unread = unread;
    mdsi_tally_add(&file->left_out, walk->frames[level].canvas == SVG_ON_CLIP ? "clip" : "mask",
                   !whole);
    MDSI_CHECK(close_stencil(file, outer, status == MDS_OK && whole ? s->frame : NULL));
    return status;
}

static mds_status place_content(subject *s, size_t level, bool mask) {
    mdsi_svg_frame *frame = &s->walk->frames[level];
    frame->map = s->frame->map;
    frame->canvas = !mask ? SVG_ON_CLIP : frame->style.alpha_mask ? SVG_ON_ALPHA : SVG_ON_LUMINANCE;
    frame->opacity = 1;
    frame->clip = 0;
    frame->role = MDSI_ROLE_PATH;
    if (!mask && frame->style.transform) {
        MDSI_CHECK(mdsi_svg_apply_transform(s->walk, level));
    }
    if (is_in_box_units(s, frame->node, mask ? SVG_MASK_CONTENT_UNITS : SVG_CLIP_PATH_UNITS,
                        false)) {
        mdsi_affine units;
        MDSI_CHECK(box_units(s, level, &units));
        frame->map = mdsi_compose(&frame->map, &units);
    }
    return MDS_OK;
}

/* The frame at `level` is that of a clip path or a mask, which may have another of its kind. */
static mds_status apply_opened(subject *s, size_t level) {
    const mdsi_svg_frame *frame = &s->walk->frames[level];
    const bool mask = s->walk->file->tree.nodes[frame->node].kind == SVG_MASK_ELEMENT;
    MDSI_CHECK(apply(s, mask ? frame->style.mask : frame->style.clip_path, level));
    MDSI_CHECK(mask ? clip_to_region(s, frame->node, level) : MDS_OK);
    MDSI_CHECK(place_content(s, level, mask));
    return s->frame->hidden ? MDS_OK : draw_stencil(s, level);
}

/* As in browsers, the reference that closes a cycle is ignored. */
static mds_status apply(subject *s, size_t node, size_t level) {
    mdsi_svg_file *file = s->walk->file;
    if (node == 0 || node == MDSI_NOT_FOUND || file->tree.nodes[node].being_drawn) {
        mdsi_tally_add(&file->left_out, "CSS or external clip", node == MDSI_NOT_FOUND);
        return MDS_OK;
    }
    MDSI_CHECK(mdsi_svg_spend(file, s->frame->node, WORK_A_CLIP));
    MDSI_CHECK(mdsi_svg_charge_copies(file, node, 1, "clips and masks"));
    MDSI_CHECK(mdsi_svg_open_definition(s->walk, node, level + 1));
    file->tree.nodes[node].being_drawn = true;
    const mds_status status = apply_opened(s, level + 1);
    file->tree.nodes[node].being_drawn = false;
    return status;
}

static bool is_same_use(const mdsi_svg_clip_use *a, const mdsi_svg_clip_use *b) {
    return a->clip_path == b->clip_path && a->mask == b->mask && a->outer == b->outer &&
           mdsi_equal(a->map.x, b->map.x) && mdsi_equal(a->map.y, b->map.y) &&
           mdsi_equal(a->map.origin, b->map.origin) && mdsi_equal(a->viewport, b->viewport);
}

mds_status mdsi_svg_clip(mdsi_svg_walk *walk, size_t level) {
    mdsi_svg_frame *frame = &walk->frames[level];
    if (frame->box || frame->hidden || walk->file->reader->options->hidden) {
        return MDS_OK;
    }
    mdsi_svg_clip_use use = {.clip_path = frame->style.clip_path,
                             .mask = frame->canvas == SVG_ON_CLIP ? 0 : frame->style.mask,
                             .outer = frame->clip,
                             .map = frame->map,
                             .viewport = frame->metrics.viewport};
    mdsi_svg_clip_use *recent =
        &walk->recent[(use.clip_path + use.mask) % MDSI_COUNT(walk->recent)];
    if (is_same_use(recent, &use)) {
        frame->clip = recent->clip;
        return MDS_OK;
    }
    subject s = {.walk = walk, .level = level, .frame = frame};
    MDSI_CHECK(apply(&s, use.clip_path, level));
    MDSI_CHECK(apply(&s, use.mask, level));
    if (!s.measured && !frame->hidden && frame->canvas == SVG_ON_PAGE) {
        use.clip = frame->clip;
        *recent = use;
    }
    return MDS_OK;
}
