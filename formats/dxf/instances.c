/* Places entities in the document: their layers and colours, and the blocks that they show. */
#include "formats/dxf/blocks.h"

#include "lib/base/memory.h"

/* What an entity has from the INSERTs that lead to it. */
typedef struct context {
    mdsi_affine map;
    size_t layer;
    mds_color color;
    const char *name;
} context;

/* Layer 0 in a block stands for the layer of the INSERT. */
static context inherit(const mdsi_dxf_source *source, const mdsi_dxf_traits *own,
                       const context *outer) {
    context result = *outer;
    result.layer = own->layer != 0 ? own->layer : outer->layer;
    result.name = own->name ? own->name : outer->name;
    if (own->color || !own->by_block) {
        result.color = own->color ? own->color : source->symbols[result.layer].color;
    }
    return result;
}

/* False if the entity is hidden. An INSERT on a layer that is only off still shows what it has on
 * other layers. */
static bool enter(mdsi_dxf_source *source, const mdsi_dxf_entity *own, const context *outer,
                  context *inner) {
    context holder = own->is_attribute ? inherit(source, &own->holder, outer) : *outer;
    holder.name = outer->name ? outer->name : holder.name;
    *inner = inherit(source, &own->traits, &holder);
    const mdsi_dxf_symbol *layer = &source->symbols[inner->layer];
    const bool frozen =
        layer->frozen || (own->is_attribute && source->symbols[holder.layer].frozen);
    if (source->reader->options->hidden || !(frozen || (layer->off && !own->insert))) {
        return true;
    }
    mdsi_tally_add(&source->drawing.skipped,
                   frozen ? "on a frozen layer" : "on a layer that is off", 1);
    source->reader->document->hidden_count++;
    return false;
}

static mds_status paint(mdsi_dxf_source *source, const mdsi_dxf_entity *own) {
    mds_document *document = source->reader->document;
    mdsi_shape *shape = &document->shapes[document->shape_count - 1];
    if (own->text) {
        shape->style.fill = shape->style.stroke;
        shape->style.stroke = 0;
        shape->staging.role = MDSI_ROLE_TEXT;
        return MDS_OK;
    }
    if (!MDSI_RESERVE(source->hatches, source->hatch_capacity, source->hatch_count + 1)) {
        return mdsi_no_memory(source->reader->error);
    }
    source->hatches[source->hatch_count++] = (mdsi_dxf_hatch){document->shape_count - 1, own->fill};
    shape->style.fill = own->fill.solid ? shape->style.stroke : 0;
    shape->style.fill_rule = own->fill.solid ? MDS_FILL_EVENODD : MDS_FILL_NONZERO;
    return MDS_OK;
}

/* One at a time, or those that start at the same point would be joined. */
static mds_status add_loops(mdsi_drawing *drawing, mdsi_setting *setting) {
    mdsi_curve_list loops = drawing->outline.parts;
    drawing->outline.parts = (mdsi_curve_list){0};
    setting->group = ++drawing->serial;
    mds_status status = MDS_OK;
    for (size_t i = 0; status == MDS_OK && i < loops.count; i++) {
        status = mdsi_curve_list_add(&drawing->outline.parts, loops.items[i],
                                     drawing->outline.reader->error);
        loops.items[i] = NULL;
        status = status == MDS_OK ? mdsi_drawing_add(drawing, setting, true) : status;
    }
    mdsi_curve_list_free(&loops);
    return status;
}

/* Makes one shape of the curves in the outline. */
static mds_status add_shape(mdsi_dxf_source *source, const mdsi_dxf_entity *own,
                            const context *inner) {
    mdsi_drawing *drawing = &source->drawing;
    mdsi_setting setting = {.map = inner->map,
                            .attributes = {inner->name ? inner->name : own->text,
                                           source->symbols[inner->layer].layer_name, inner->color}};
    const size_t shapes = source->reader->document->shape_count;
    const bool area = own->text || own->fill.loss;
    drawing->outline.line = own->line;
    const mds_status status =
        area ? add_loops(drawing, &setting) : mdsi_drawing_add(drawing, &setting, true);
    MDSI_CHECK(mdsi_outline_recover(&drawing->outline, 0, status));
    return area && source->reader->document->shape_count > shapes ? paint(source, own) : MDS_OK;
}

static mds_status expand(mdsi_dxf_source *source, const mdsi_dxf_placement *insert,
                         const context *outer);

static mds_status add_instance(mdsi_dxf_source *source, const mdsi_dxf_block *drawn,
                               const context *outer) {
    mds_error *error = source->reader->error;
    for (size_t i = 0, first = 0; i < drawn->count; first += drawn->entities[i++].curve_count) {
        const mdsi_dxf_entity *own = &drawn->entities[i];
        context inner;
        if (!enter(source, own, outer, &inner)) {
            continue;
        }
        for (size_t j = 0; j < own->curve_count; j++) {
            mds_curve *copy = NULL;
            MDSI_CHECK(mds_curve_copy(drawn->curves.items[first + j], &copy, error));
            MDSI_CHECK(mdsi_curve_list_add(&source->drawing.outline.parts, copy, error));
        }
        MDSI_CHECK(own->insert ? expand(source, own->insert, &inner)
                               : add_shape(source, own, &inner));
    }
    return MDS_OK;
}

static mds_status expand(mdsi_dxf_source *source, const mdsi_dxf_placement *insert,
                         const context *outer) {
    context instance = *outer;
    instance.name = outer->name ? outer->name : insert->name;
    for (int row = 0; row < insert->rows; row++) {
        for (int column = 0; column < insert->columns; column++) {
            mdsi_affine map = insert->map;
            map.origin = mdsi_add_scaled(mdsi_add_scaled(map.origin, insert->row_step, row),
                                         insert->column_step, column);
            instance.map = mdsi_compose(&outer->map, &map);
            MDSI_CHECK(add_instance(source, insert->block, &instance));
        }
    }
    return MDS_OK;
}

mds_status mdsi_dxf_add_entity(mdsi_dxf_source *source, const mdsi_dxf_entity *entity) {
    const context world = {.map = mdsi_drawing_scaling(source->scale),
                           .color = mdsi_dxf_color(MDSI_DXF_BLACK)};
    const mdsi_dxf_placement *insert = entity->insert;
    mdsi_curve_list *parts = &source->drawing.outline.parts;
    context inner;
    if ((insert ? insert->block->points == 0 : parts->count == 0) ||
        !enter(source, entity, &world, &inner)) {
        mdsi_curve_list_free(parts);
        return MDS_OK;
    }
    return insert ? expand(source, insert, &inner) : add_shape(source, entity, &inner);
}
