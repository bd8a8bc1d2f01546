#include "formats/font/font.h"

#ifdef MDSI_FONTS

#include "formats/font/face.h"
#include "lib/base/memory.h"
#include <hb-ot.h>
#include <stdlib.h>

#if !HB_VERSION_ATLEAST(7, 0, 0)
#define hb_font_draw_glyph hb_font_get_glyph_shape
#endif

/* The shear that fontconfig gives a face that has no italic. */
#define SLANT 0.2

/* A metric that is missing, or 0, is `usual`. */
static double metric(const mdsi_face *face, hb_ot_metrics_tag_t tag, double usual) {
    hb_position_t value = 0;
    return hb_ot_metrics_get_position(face->font, tag, &value) && value ? value * face->unit
                                                                        : usual;
}

/* The top of a letter, or its foot if `usual` is negative. */
static double letter_height(const mdsi_face *face, uint32_t letter, double usual) {
    hb_codepoint_t glyph = 0;
    hb_glyph_extents_t extents = {0};
    if (hb_font_get_nominal_glyph(face->font, letter, &glyph)) {
        hb_font_get_glyph_extents(face->font, glyph, &extents);
    }
    const double height =
        face->unit * ((double)extents.y_bearing + (usual < 0 ? extents.height : 0));
    return height * usual > 0 ? height : usual;
}

static void measure(mdsi_face *face) {
    mdsi_font_metrics *m = &face->metrics;
    m->ascent = metric(face, HB_OT_METRICS_TAG_HORIZONTAL_ASCENDER, 0.8);
    m->descent = metric(face, HB_OT_METRICS_TAG_HORIZONTAL_DESCENDER, -0.2);
    m->line_gap = metric(face, HB_OT_METRICS_TAG_HORIZONTAL_LINE_GAP, 0);
    m->x_height = metric(face, HB_OT_METRICS_TAG_X_HEIGHT, letter_height(face, 'x', 0.5));
    m->cap_height = letter_height(face, 'H', fabs(metric(face, HB_OT_METRICS_TAG_CAP_HEIGHT, 0.7)));
    m->descender = letter_height(face, 'p', -0.2);
    m->underline = metric(face, HB_OT_METRICS_TAG_UNDERLINE_OFFSET, -0.1);
    m->underline_thickness = metric(face, HB_OT_METRICS_TAG_UNDERLINE_SIZE, 0.05);
    m->strikeout_thickness = metric(face, HB_OT_METRICS_TAG_STRIKEOUT_SIZE, m->underline_thickness);
    m->strikeout = metric(face, HB_OT_METRICS_TAG_STRIKEOUT_OFFSET,
                          (m->x_height + m->strikeout_thickness) / 2);
    m->subscript = -metric(face, HB_OT_METRICS_TAG_SUBSCRIPT_EM_Y_OFFSET, 0.2);
    m->superscript = metric(face, HB_OT_METRICS_TAG_SUPERSCRIPT_EM_Y_OFFSET, 0.4);
}

static bool has_feature(hb_face_t *face, hb_tag_t wanted) {
    for (unsigned start = 0;; start++) {
        hb_tag_t tag = 0;
        unsigned count = 1;
        hb_ot_layout_table_get_feature_tags(face, HB_OT_TAG_GSUB, start, &count, &tag);
        if (count == 0 || tag == wanted) {
            return count > 0;
        }
    }
}

void mdsi_face_open(mdsi_face *face, hb_blob_t *blob) {
    if (face->font) {
        return;
    }
    blob = blob ? blob : hb_blob_create_from_file(face->file);
    /* Above its low 16 bits, an index counts the named instances of a variable font from 1. */
    const unsigned index = (unsigned)face->index;
    hb_face_t *tables = hb_face_create(blob, index & 0xFFFFU);
    face->font = hb_font_create(tables);
    if (index >> 16U) {
        hb_font_set_var_named_instance(face->font, (index >> 16U) - 1);
    } else if (!face->file) {
        const hb_variation_t weight = {HB_OT_TAG_VAR_AXIS_WEIGHT, (float)face->weight};
        hb_font_set_variations(face->font, &weight, 1);
    }
    face->unit = 1.0 / hb_face_get_upem(tables);
    face->glyph_count = hb_face_get_glyph_count(tables);
    face->has_small_caps = has_feature(tables, HB_TAG('s', 'm', 'c', 'p'));
    hb_face_destroy(tables);
    hb_blob_destroy(blob);
    measure(face);
}

static void free_outline(mdsi_glyph_outline *outline) {
    if (outline) {
        mdsi_curve_list_free(&outline->contours);
        free(outline);
    }
}

void mdsi_face_close(mdsi_face *face) {
    for (size_t kind = 0; kind < MDSI_COUNT(face->outlines); kind++) {
        for (size_t glyph = 0; face->outlines[kind] && glyph < face->glyph_count; glyph++) {
            free_outline(face->outlines[kind][glyph]);
        }
        free(face->outlines[kind]);
    }
    hb_font_destroy(face->font);
    free(face);
}

bool mdsi_face_draws(const mdsi_face *face, uint32_t character) {
    hb_codepoint_t glyph = 0;
    hb_codepoint_t base = 0;
    hb_codepoint_t mark = 0;
    return (hb_font_get_nominal_glyph(face->font, character, &glyph) && glyph) ||
           (hb_unicode_decompose(hb_unicode_funcs_get_default(), character, &base, &mark) &&
            mdsi_face_draws(face, base) && (!mark || mdsi_face_draws(face, mark)));
}

typedef struct tracing {
    mdsi_builder builder;
    mdsi_affine to_ems;
    mdsi_glyph_outline *outline;
    double area; /* twice that of the control polygons, whose sign is the outer contours' */
    mds_status status;
    mds_error *error;
} tracing;

/* Fonts hold pieces of no length, which CAD programs refuse. */
static void trace(tracing *pen, const mdsi_vec *points, int degree) {
    mdsi_bezier piece = {.degree = degree};
    piece.points[0] = mdsi_builder_current(&pen->builder);
    bool moves = false;
    for (int i = 0; i < degree; i++) {
        piece.points[i + 1] = points[i];
        moves = moves || !mdsi_equal(points[i], piece.points[0]);
        pen->area += mdsi_cross(piece.points[i], points[i]).z;
    }
    if (moves) {
        mdsi_builder_bezier(&pen->builder, &piece, 1);
    }
}

/* HarfBuzz fixes the parameters of these five. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wunused-parameter"

static void on_move(hb_draw_funcs_t *functions, void *pen, hb_draw_state_t *state, float x, float y,
                    void *data) {
    mdsi_builder_move(&((tracing *)pen)->builder, (mdsi_vec){x, y, 0});
}

static void on_line(hb_draw_funcs_t *functions, void *pen, hb_draw_state_t *state, float x, float y,
                    void *data) {
    trace(pen, (mdsi_vec[]){{x, y, 0}}, 1);
}

static void on_quadratic(hb_draw_funcs_t *functions, void *pen, hb_draw_state_t *state, float x1,
                         float y1, float x, float y, void *data) {
    trace(pen, (mdsi_vec[]){{x1, y1, 0}, {x, y, 0}}, 2);
}

static void on_cubic(hb_draw_funcs_t *functions, void *pen, hb_draw_state_t *state, float x1,
                     float y1, float x2, float y2, float x, float y, void *data) {
    trace(pen, (mdsi_vec[]){{x1, y1, 0}, {x2, y2, 0}, {x, y, 0}}, 3);
}

static void on_close(hb_draw_funcs_t *functions, void *context, hb_draw_state_t *state,
                     void *data) {
    tracing *pen = context;
    mdsi_builder_close(&pen->builder, 0);
    /* Fewer than three points and the repeated start enclose nothing. */
    if (pen->status != MDS_OK || (pen->builder.point_count < 4 && !pen->builder.failure)) {
        return;
    }
    mds_curve *curve = NULL;
    pen->status = mdsi_builder_finish(&pen->builder, &pen->to_ems, true, &curve, pen->error);
    if (curve) {
        pen->outline->point_count += curve->space.dimension;
        mdsi_curve_hull(curve, &pen->outline->box);
        pen->status = mdsi_curve_list_add(&pen->outline->contours, curve, pen->error);
    }
}

#pragma GCC diagnostic pop

static mds_status draw(tracing *pen, hb_font_t *font, unsigned glyph) {
    hb_draw_funcs_t *functions = hb_draw_funcs_create();
    hb_draw_funcs_set_move_to_func(functions, on_move, NULL, NULL);
    hb_draw_funcs_set_line_to_func(functions, on_line, NULL, NULL);
    hb_draw_funcs_set_quadratic_to_func(functions, on_quadratic, NULL, NULL);
    hb_draw_funcs_set_cubic_to_func(functions, on_cubic, NULL, NULL);
    hb_draw_funcs_set_close_path_func(functions, on_close, NULL, NULL);
    hb_font_draw_glyph(font, glyph, functions, pen);
    hb_draw_funcs_destroy(functions);
    MDSI_CHECK(pen->status);
    /* TrueType runs clockwise and PostScript the other way, and overlapping they would cancel. */
    mdsi_curve_list *contours = &pen->outline->contours;
    for (size_t i = 0; pen->area < 0 && i < contours->count; i++) {
        mds_curve *forward = contours->items[i];
        mdsi_builder_move(&pen->builder, mdsi_curve_end(forward));
        for (size_t piece = forward->space.piece_count; piece-- > 0;) {
            mdsi_bezier bezier;
            mdsi_curve_piece(forward, piece, &bezier);
            mdsi_bezier_reverse(&bezier);
            mdsi_builder_bezier(&pen->builder, &bezier, 1);
        }
        mds_curve_free(forward);
        MDSI_CHECK(mdsi_builder_finish(&pen->builder, NULL, true, &contours->items[i], pen->error));
    }
    return MDS_OK;
}

mds_status mdsi_face_outline(mdsi_face *face, unsigned glyph, bool slanted,
                             const mdsi_glyph_outline **result, mds_error *error) {
    static const mdsi_glyph_outline blank = {0};
    *result = &blank;
    if (glyph == 0 || glyph >= face->glyph_count) {
        return MDS_OK;
    }
    if (!face->outlines[slanted] &&
        !(face->outlines[slanted] = calloc(face->glyph_count, sizeof *face->outlines[0]))) {
        return mdsi_no_memory(error);
    }
    mdsi_glyph_outline **cached = &face->outlines[slanted][glyph];
    if (!*cached) {
        const double unit = face->unit;
        tracing pen = {.to_ems = {.x = {unit, 0, 0}, .y = {slanted ? SLANT * unit : 0, unit, 0}},
                       .outline = calloc(1, sizeof *pen.outline),
                       .error = error};
        if (!pen.outline) {
            return mdsi_no_memory(error);
        }
        pen.outline->box = MDSI_EMPTY_BOX;
        const mds_status status = draw(&pen, face->font, glyph);
        mdsi_builder_free(&pen.builder);
        if (status != MDS_OK) {
            free_outline(pen.outline);
            return status;
        }
        *cached = pen.outline;
    }
    *result = *cached;
    return MDS_OK;
}

#endif
