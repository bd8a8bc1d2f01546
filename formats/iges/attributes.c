/* The names, levels and colours of IGES entities. */
#include "formats/iges/model.h"

#include "formats/common/text/escapes.h"
#include "formats/common/text/number.h"
#include "lib/base/memory.h"

#include <string.h>

mds_status mdsi_iges_read_name(mdsi_iges_model *model, const char *text, size_t length,
                               const char **name) {
    *name = NULL;
    return text ? mdsi_drawing_name(&model->drawing, mdsi_unescape(text, length, false), name)
                : MDS_OK;
}

static bool is_property(const mdsi_iges_entity *entity, int form) {
    return entity && entity->type == MDSI_IGES_PROPERTY && entity->form == form;
}

void mdsi_iges_take_name(const mdsi_iges_file *file, mdsi_iges_entity *entity,
                         const mdsi_iges_record *record, size_t used) {
    /* The counts that come between the pointers are small odd numbers too, so step over them. */
    const double associations = mdsi_iges_value(record, used);
    if (!(associations >= 0 && associations < (double)record->count)) {
        return;
    }
    for (size_t i = used + (size_t)associations + 2; i < record->count; i++) {
        const mdsi_iges_entity *property = mdsi_iges_find(file, record->values[i]);
        if (is_property(property, MDSI_IGES_NAME) && property->attributes.name) {
            entity->attributes.name = property->attributes.name;
        }
    }
}

/* A level is a layer, named by the first `name` given for it or else by its number. */
static mds_status find_layer(mdsi_iges_model *model, int level, const char *name,
                             const char **layer) {
    char number[MDS_NUMBER_SIZE];
    const size_t length = mdsi_integer_format(level, number);
    const size_t known = model->levels.count;
    const size_t index = mdsi_names_add(&model->levels, number, length);
    if (index == MDSI_NOT_FOUND || !MDSI_RESERVE(model->layers, model->layer_capacity, index + 1)) {
        return mdsi_no_memory(model->file.reader->error);
    }
    if (index == known) {
        model->layers[index] = name;
        if (!name && level != 0) {
            MDSI_CHECK(mdsi_iges_read_name(model, number, length, &model->layers[index]));
        }
    }
    *layer = model->layers[index];
    return MDS_OK;
}

/* Reads the entities that define attributes for others. */
static mds_status read_definition(mdsi_iges_model *model, mdsi_iges_entity *entity) {
    const bool names_level = is_property(entity, MDSI_IGES_LEVEL_FUNCTION);
    const bool lists_levels = is_property(entity, MDSI_IGES_LEVEL_LIST);
    if (!names_level && !lists_levels && !is_property(entity, MDSI_IGES_NAME) &&
        entity->type != MDSI_IGES_COLOR) {
        return MDS_OK;
    }
    mdsi_iges_record record;
    MDSI_CHECK(mdsi_iges_read_record(&model->file, entity, 3, &record));
    if (entity->type == MDSI_IGES_COLOR) {
        const mdsi_vec rgb = mdsi_iges_point(&record, 0);
        entity->attributes.color = mdsi_drawing_color((double[]){rgb.x, rgb.y, rgb.z}, 100);
    } else if (lists_levels) {
        entity->level = (int)mdsi_min(mdsi_max(mdsi_iges_value(&record, 1), 0), 1e8);
    } else {
        MDSI_CHECK(
            mdsi_iges_read_name(model, record.text, record.text_length, &entity->attributes.name));
    }
    return names_level && entity->attributes.name
               ? find_layer(model, entity->level, entity->attributes.name,
                            &entity->attributes.layer)
               : MDS_OK;
}

static mds_status read_directory_attributes(mdsi_iges_model *model, mdsi_iges_entity *entity) {
    const mdsi_iges_entity *levels = mdsi_iges_find(&model->file, -entity->level);
    const int level = is_property(levels, MDSI_IGES_LEVEL_LIST) ? levels->level : entity->level;
    if (level >= 0) {
        MDSI_CHECK(find_layer(model, level, NULL, &entity->attributes.layer));
    }
    const mdsi_iges_entity *color = mdsi_iges_find(&model->file, -entity->color);
    if (color && color->type == MDSI_IGES_COLOR) {
        entity->attributes.color = color->attributes.color;
    } else if (entity->color > 0 && entity->color < (int)MDSI_COUNT(mdsi_iges_colors)) {
        entity->attributes.color = mdsi_iges_colors[entity->color];
    }
    return memcmp(entity->label, "        ", MDSI_IGES_FIELD_WIDTH) == 0
               ? MDS_OK
               : mdsi_iges_read_name(model, entity->label, MDSI_IGES_FIELD_WIDTH,
                                     &entity->attributes.name);
}

mds_status mdsi_iges_read_attributes(mdsi_iges_model *model) {
    mdsi_iges_entity *entities = model->file.entities;
    for (size_t i = 0; i < model->file.entity_count; i++) {
        MDSI_CHECK(mdsi_reader_recover(model->file.reader, read_definition(model, &entities[i])));
    }
    for (size_t i = 0; i < model->file.entity_count; i++) {
        if (entities[i].type != MDSI_IGES_PROPERTY && entities[i].type != MDSI_IGES_COLOR) {
            MDSI_CHECK(read_directory_attributes(model, &entities[i]));
        }
    }
    return MDS_OK;
}
