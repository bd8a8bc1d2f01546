#include "lib/document/document.h"

#include "lib/base/error.h"
#include "lib/base/memory.h"
#include <stdlib.h>
#include <string.h>

typedef struct mdsi_dashes {
    size_t count;
    double lengths[];
} mdsi_dashes;

mds_status mds_document_create(mds_unit unit, mds_document **result, mds_error *error) {
    *result = NULL;
    if (unit != MDS_UNIT_NONE && !*mds_unit_name(unit)) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "there is no unit %d", (int)unit);
    }
    *result = calloc(1, sizeof **result);
    if (!*result) {
        return mdsi_no_memory(error);
    }
    (*result)->unit = unit;
    return MDS_OK;
}

mds_status mdsi_document_like(const mds_document *document, mds_document **result,
                              mds_error *error) {
    MDSI_CHECK(mds_document_create(document->unit, result, error));
    (*result)->has_page = document->has_page;
    memcpy((*result)->page, document->page, sizeof document->page);
    (*result)->format = document->format;
    (*result)->sliver = document->sliver;
    (*result)->moved = document->moved;
    return MDS_OK;
}

static mds_status copy_shapes(const mds_document *document, mds_document *copy, mds_error *error) {
    for (size_t i = 0; i < document->shape_count; i++) {
        const mdsi_shape *shape = &document->shapes[i];
        MDSI_CHECK(mdsi_document_add_like(copy, shape, error));
        for (size_t j = 0; j < shape->curve_count; j++) {
            MDSI_CHECK(mds_document_add_curve(copy, document->curves.items[shape->first_curve + j],
                                              error));
        }
    }
    for (size_t i = 0, number = 0; i < document->clip_count; i++) {
        mds_document *stencil = NULL;
        MDSI_CHECK(mds_document_copy(document->clips[i].stencil, &stencil, error));
        MDSI_CHECK(mdsi_document_add_clip(copy, stencil, document->clips[i].outer, &number, error));
    }
    return MDS_OK;
}

mds_status mds_document_copy(const mds_document *document, mds_document **result,
                             mds_error *error) {
    MDSI_CHECK(mdsi_document_like(document, result, error));
    const mds_status status = copy_shapes(document, *result, error);
    if (status != MDS_OK) {
        mds_document_free(*result);
        *result = NULL;
    }
    return status;
}

void mds_document_free(mds_document *document) {
    if (document) {
        mdsi_document_drop_clips(document);
        for (size_t i = 0; i < document->dashes_count; i++) {
            free(document->dashes[i]);
        }
        free(document->dashes);
        free(document->shapes);
        mdsi_curve_list_free(&document->curves);
        mdsi_names_free(&document->layers);
        mdsi_names_free(&document->names);
        mdsi_groups_free(&document->groups);
        free(document);
    }
}

void mdsi_document_replace(mds_document *document, mds_document *replacement) {
    mds_document old = *document;
    *document = *replacement;
    document->clips = old.clips;
    document->clip_count = old.clip_count;
    document->clip_capacity = old.clip_capacity;
    old.clips = NULL;
    old.clip_count = 0;
    *replacement = old;
    mds_document_free(replacement);
}

mds_status mdsi_document_add_clip(mds_document *document, mds_document *stencil, size_t outer,
                                  size_t *number, mds_error *error) {
    if (!MDSI_RESERVE(document->clips, document->clip_capacity, document->clip_count + 1)) {
        mds_document_free(stencil);
        return mdsi_no_memory(error);
    }
    document->clips[document->clip_count++] = (mdsi_clip){stencil, outer};
    *number = document->clip_count;
    return MDS_OK;
}

void mdsi_document_drop_clips(mds_document *document) {
    for (size_t i = 0; i < document->clip_count; i++) {
        mds_document_free(document->clips[i].stencil);
    }
    for (size_t i = 0; document->clip_count > 0 && i < document->shape_count; i++) {
        document->shapes[i].staging.clip = 0;
    }
    free(document->clips);
    document->clips = NULL;
    document->clip_count = document->clip_capacity = 0;
}

static mds_status check_dashes(const double *lengths, size_t count, mds_error *error) {
    double sum = 0;
    for (size_t i = 0; lengths && i < count; i++) {
        sum += lengths[i] >= 0 ? lengths[i] : NAN;
    }
    if (!(sum > 0 && sum <= MDSI_HUGE)) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "dashes must not be negative, and their sum must be above 0 and within "
                         "the limit of %g",
                         MDSI_HUGE);
    }
    return MDS_OK;
}

/* Points the style at the document's own copy, which a run of like shapes shares. */
static mds_status keep_dashes(mds_document *document, mds_style *style, mds_error *error) {
    if (style->dash_count == 0) {
        style->dashes = NULL;
        return MDS_OK;
    }
    MDSI_CHECK(check_dashes(style->dashes, style->dash_count, error));
    const size_t size = style->dash_count * sizeof *style->dashes;
    mdsi_dashes *kept =
        document->dashes_count ? document->dashes[document->dashes_count - 1] : NULL;
    if (!kept || kept->count != style->dash_count ||
        memcmp(kept->lengths, style->dashes, size) != 0) {
        if (!MDSI_RESERVE(document->dashes, document->dashes_capacity,
                          document->dashes_count + 1)) {
            return mdsi_no_memory(error);
        }
        kept = malloc(sizeof *kept + size);
        if (!kept) {
            return mdsi_no_memory(error);
        }
        kept->count = style->dash_count;
        memcpy(kept->lengths, style->dashes, size);
        document->dashes[document->dashes_count++] = kept;
    }
    style->dashes = kept->lengths;
    return MDS_OK;
}

static mds_status check_style(const mds_style *style, mds_error *error) {
    if (!(style->stroke_width >= 0 && style->stroke_width <= MDSI_HUGE)) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "the stroke width is %g; the limits are 0 and %g", style->stroke_width,
                         MDSI_HUGE);
    }
    if (!(style->miter_limit == 0 ||
          (style->miter_limit >= 1 && style->miter_limit <= MDSI_HUGE)) ||
        !(fabs(style->dash_offset) <= MDSI_HUGE)) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "a miter limit must be at least 1; it and a dash offset have the limit %g",
                         MDSI_HUGE);
    }
    if ((unsigned)style->fill_rule > MDS_FILL_EVENODD ||
        (unsigned)style->line_cap > MDS_CAP_SQUARE || (unsigned)style->line_join > MDS_JOIN_BEVEL) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "a style has an unknown fill rule, cap or join");
    }
    return MDS_OK;
}

/* Points `*text` at the set's own copy, or at NULL if it is empty. */
static bool intern(mdsi_names *names, const char **text, size_t *index) {
    *index = MDSI_NOT_FOUND;
    if (!*text || !**text) {
        *text = NULL;
        return true;
    }
    *index = mdsi_names_add(names, *text, strlen(*text));
    *text = *index == MDSI_NOT_FOUND ? NULL : names->items[*index];
    return *text != NULL;
}

mds_status mds_document_add_shape_sized(size_t style_size, mds_document *document,
                                        const mds_style *style, mds_error *error) {
    mdsi_shape shape = {.first_curve = document->curves.count};
    const size_t known = style_size < sizeof shape.style ? style_size : sizeof shape.style;
    MDSI_CHECK(mdsi_copy_sized(&shape.style, known, style, "MDS_STYLE_INIT", error));
    shape.style.size = sizeof shape.style;
    MDSI_CHECK(check_style(&shape.style, error));
    MDSI_CHECK(keep_dashes(document, &shape.style, error));
    size_t name = 0;
    if (!MDSI_RESERVE(document->shapes, document->shape_capacity, document->shape_count + 1) ||
        !intern(&document->names, &shape.style.name, &name) ||
        !intern(&document->layers, &shape.style.layer, &shape.layer)) {
        return mdsi_no_memory(error);
    }
    document->shapes[document->shape_count++] = shape;
    return MDS_OK;
}

mds_status(mds_document_add_shape)(mds_document *document, const mds_style *style,
                                   mds_error *error) {
    return mds_document_add_shape_sized(offsetof(mds_style, miter_limit), document, style, error);
}

mds_status mdsi_document_add_like(mds_document *document, const mdsi_shape *shape,
                                  mds_error *error) {
    const mdsi_staging staging = shape->staging;
    MDSI_CHECK(mds_document_add_shape(document, &shape->style, error));
    document->shapes[document->shape_count - 1].staging = staging;
    return MDS_OK;
}

mds_status mdsi_document_take_curve(mds_document *document, mds_curve *curve, mds_error *error) {
    if (document->shape_count == 0 && mds_document_add_shape(document, NULL, error) != MDS_OK) {
        mds_curve_free(curve);
        return MDS_ERROR_MEMORY;
    }
    MDSI_CHECK(mdsi_curve_list_add(&document->curves, curve, error));
    document->shapes[document->shape_count - 1].curve_count++;
    return MDS_OK;
}

mds_status mdsi_document_take_shape(mds_document *document, const mdsi_shape *like,
                                    mdsi_curve_list *curves, mds_error *error) {
    MDSI_CHECK(curves->count > 0 ? mdsi_document_add_like(document, like, error) : MDS_OK);
    for (size_t i = 0; i < curves->count; i++) {
        mds_curve *curve = curves->items[i];
        curves->items[i] = NULL;
        MDSI_CHECK(mdsi_document_take_curve(document, curve, error));
    }
    return MDS_OK;
}

mds_status mds_document_add_curve(mds_document *document, const mds_curve *curve,
                                  mds_error *error) {
    mds_curve *copy = NULL;
    MDSI_CHECK(mds_curve_copy(curve, &copy, error));
    return mdsi_document_take_curve(document, copy, error);
}

static mds_status move_remaining(mds_document *document, mds_document *kept, mds_error *error) {
    for (size_t i = 0; i < document->shape_count; i++) {
        const mdsi_shape *shape = &document->shapes[i];
        const size_t shapes_before = kept->shape_count;
        for (size_t j = shape->first_curve; j < shape->first_curve + shape->curve_count; j++) {
            mds_curve *curve = document->curves.items[j];
            if (curve && kept->shape_count == shapes_before) {
                MDSI_CHECK(mdsi_document_add_like(kept, shape, error));
            }
            document->curves.items[j] = NULL;
            MDSI_CHECK(curve ? mdsi_document_take_curve(kept, curve, error) : MDS_OK);
        }
    }
    return MDS_OK;
}

mds_status mdsi_document_sweep(mds_document *document, mds_error *error) {
    mds_document *kept = NULL;
    MDSI_CHECK(mdsi_document_like(document, &kept, error));
    const mds_status status = move_remaining(document, kept, error);
    if (status == MDS_OK) {
        mdsi_document_replace(document, kept);
    } else {
        mds_document_free(kept);
    }
    return status;
}

mds_status mds_document_set_page(mds_document *document, const double page[4], mds_error *error) {
    for (int i = 0; page && i < 4; i++) {
        if (!(fabs(page[i]) <= MDSI_HUGE) || (i >= 2 && page[i] < 0)) {
            return mdsi_fail(
                error, MDS_ERROR_ARGUMENT,
                "a page needs a size that is not negative, and numbers within the limit of %g",
                MDSI_HUGE);
        }
    }
    document->has_page = page != NULL;
    for (int i = 0; i < 4; i++) {
        document->page[i] = page ? page[i] : 0;
    }
    return MDS_OK;
}

mds_status mdsi_document_scale(mds_document *document, double factor, mds_error *error) {
    const mdsi_affine map = {{factor, 0, 0}, {0, factor, 0}, {0, 0, factor}, {0, 0, 0}};
    for (size_t i = 0; i < document->curves.count; i++) {
        mds_curve *scaled = NULL;
        MDSI_CHECK(mdsi_curve_map(document->curves.items[i], &map,
                                  document->curves.items[i]->dimension, &scaled, error));
        mds_curve_free(document->curves.items[i]);
        document->curves.items[i] = scaled;
    }
    for (size_t i = 0; i < document->shape_count; i++) {
        document->shapes[i].style.stroke_width *= factor;
        document->shapes[i].style.dash_offset *= factor;
        MDSI_CHECK(check_style(&document->shapes[i].style, error));
    }
    for (size_t i = 0; i < document->dashes_count; i++) {
        mdsi_dashes *dashes = document->dashes[i];
        for (size_t j = 0; j < dashes->count; j++) {
            dashes->lengths[j] *= factor;
        }
        MDSI_CHECK(check_dashes(dashes->lengths, dashes->count, error));
    }
    document->sliver *= factor;
    document->moved *= factor;
    const double *page = document->page;
    const double scaled[4] = {page[0] * factor, page[1] * factor, page[2] * factor,
                              page[3] * factor};
    return mds_document_set_page(document, document->has_page ? scaled : NULL, error);
}

mdsi_box mdsi_document_bounds(const mds_document *document) {
    mdsi_box box = MDSI_EMPTY_BOX;
    for (size_t i = 0; i < document->curves.count; i++) {
        mdsi_curve_bounds(document->curves.items[i], &box);
    }
    return box;
}

size_t mdsi_document_point_count(const mds_document *document) {
    size_t count = 0;
    for (size_t i = 0; i < document->curves.count; i++) {
        count += document->curves.items[i]->space.dimension;
    }
    return count;
}

bool mds_document_bounds(const mds_document *document, double min[3], double max[3]) {
    const bool any = document->curves.count > 0;
    const mdsi_box box = any ? mdsi_document_bounds(document) : (mdsi_box){{0, 0, 0}, {0, 0, 0}};
    mdsi_store(min, 3, box.min);
    mdsi_store(max, 3, box.max);
    return any;
}

const double *mds_document_page(const mds_document *document) {
    return document->has_page ? document->page : NULL;
}

mds_unit mds_document_unit(const mds_document *document) {
    return document->unit;
}

const char *mds_document_format(const mds_document *document) {
    return document->format;
}

size_t mds_document_shape_count(const mds_document *document) {
    return document->shape_count;
}

const mds_style *mds_document_shape_style(const mds_document *document, size_t shape) {
    return shape < document->shape_count ? &document->shapes[shape].style : NULL;
}

size_t mds_document_shape_curve_count(const mds_document *document, size_t shape) {
    return shape < document->shape_count ? document->shapes[shape].curve_count : 0;
}

const mds_curve *mds_document_shape_curve(const mds_document *document, size_t shape,
                                          size_t curve) {
    return curve < mds_document_shape_curve_count(document, shape)
               ? document->curves.items[document->shapes[shape].first_curve + curve]
               : NULL;
}

size_t mds_document_layer_count(const mds_document *document) {
    return document->layers.count;
}

const char *mds_document_layer(const mds_document *document, size_t layer) {
    return layer < document->layers.count ? document->layers.items[layer] : NULL;
}

size_t mds_document_curve_count(const mds_document *document) {
    return document->curves.count;
}

const mds_curve *mds_document_curve(const mds_document *document, size_t curve) {
    return curve < document->curves.count ? document->curves.items[curve] : NULL;
}
