/* The names, layers and colours of STEP items. */
#include "formats/step/model.h"

#include "formats/common/text/escapes.h"
#include "lib/base/memory.h"

static const struct {
    const char *name;
    uint32_t rgb;
} named_colors[] = {{"'black'", 0x000000}, {"'red'", 0xFF0000},    {"'green'", 0x00FF00},
                    {"'blue'", 0x0000FF},  {"'yellow'", 0xFFFF00}, {"'magenta'", 0xFF00FF},
                    {"'cyan'", 0x00FFFF},  {"'white'", 0xFFFFFF}};

mds_status mdsi_step_name(mdsi_step_model *model, const char *value, const char **name) {
    *name = NULL;
    if (!value || *value != '\'' || mdsi_step_is(value, "''") ||
        mdsi_step_is(value, "'" MDSI_STEP_NO_NAME "'")) {
        return MDS_OK;
    }
    const char *end = strchr(value + 1, '\'');
    while (end[1] == '\'') {
        end = strchr(end + 2, '\'');
    }
    return mdsi_drawing_name(&model->drawing,
                             mdsi_unescape(value + 1, (size_t)(end - value - 1), true), name);
}

mdsi_attributes mdsi_step_attributes(const mdsi_step_model *model,
                                     const mdsi_step_instance *instance) {
    return instance->attributes ? model->attributes[instance->attributes - 1]
                                : (mdsi_attributes){0};
}

/* Layers and invisibility are often given to an item's style, and meant for the item. */
static mds_status find_item(const mdsi_step_record *record, const char *value,
                            mdsi_step_instance **item) {
    *item = mdsi_step_find(record->file, value);
    if (*item && (*item)->kind == MDSI_STEP_STYLED_ITEM) {
        mdsi_step_record styled;
        MDSI_CHECK(mdsi_step_record_of(record->file, *item, &styled));
        *item = mdsi_step_find(record->file, styled.values[2]);
    }
    return MDS_OK;
}

/* What is given first stays, unless `attributes` overrides it. */
static mds_status give_attributes(mdsi_step_model *model, mdsi_step_instance *item,
                                  mdsi_attributes attributes, bool overrides) {
    const mdsi_attributes old = mdsi_step_attributes(model, item);
    if (item->attributes == 0) {
        if (!MDSI_RESERVE(model->attributes, model->attribute_capacity,
                          model->attribute_count + 1)) {
            return mdsi_no_memory(model->file.reader->error);
        }
        item->attributes = (uint32_t)++model->attribute_count;
    }
    model->attributes[item->attributes - 1] = overrides ? mdsi_attributes_inherit(attributes, old)
                                                        : mdsi_attributes_inherit(old, attributes);
    return MDS_OK;
}

static mds_status read_color(const mdsi_step_record *style, mds_color *color) {
    mdsi_step_record record;
    MDSI_CHECK(mdsi_step_try(style, style->values[3], &record));
    if (mdsi_step_has_kind(&record, MDSI_STEP_RGB)) {
        double channels[3];
        for (size_t i = 0; i < 3; i++) {
            MDSI_CHECK(mdsi_step_number(&record, record.values[1 + i], &channels[i]));
        }
        *color = mdsi_drawing_color(channels, 1);
    }
    for (size_t i = 0; i < MDSI_COUNT(named_colors); i++) {
        if (mdsi_step_has_kind(&record, MDSI_STEP_NAMED_COLOR) &&
            mdsi_step_is(record.values[0], named_colors[i].name)) {
            *color = MDS_RGB(named_colors[i].rgb);
        }
    }
    return MDS_OK;
}

/* Only the style of curves counts: the colour of a face is not that of its edges. */
static mds_status read_styled_item(mdsi_step_model *model, const mdsi_step_record *record) {
    mdsi_attributes attributes = {0};
    for (const char *one = mdsi_step_first(record->values[1]); one; one = mdsi_step_next(one)) {
        mdsi_step_record assignment;
        MDSI_CHECK(mdsi_step_try(record, one, &assignment));
        for (const char *item = mdsi_step_first(assignment.values[0]); item;
             item = mdsi_step_next(item)) {
            mdsi_step_record style;
            MDSI_CHECK(mdsi_step_try(record, item, &style));
            if (mdsi_step_has_kind(&style, MDSI_STEP_CURVE_STYLE)) {
                MDSI_CHECK(read_color(&style, &attributes.color));
            }
        }
    }
    mdsi_step_instance *item = mdsi_step_find(record->file, record->values[2]);
    return item && attributes.color ? give_attributes(model, item, attributes, record->count > 3)
                                    : MDS_OK;
}

static mds_status read_layer(mdsi_step_model *model, const mdsi_step_record *record) {
    mdsi_attributes attributes = {0};
    MDSI_CHECK(mdsi_step_name(model, record->values[0], &attributes.layer));
    for (const char *one = mdsi_step_first(record->values[2]); one; one = mdsi_step_next(one)) {
        mdsi_step_instance *item = NULL;
        MDSI_CHECK(find_item(record, one, &item));
        if (item) {
            item->hidden = item->hidden || record->instance->hidden;
            MDSI_CHECK(give_attributes(model, item, attributes, false));
        }
    }
    return MDS_OK;
}

static mds_status read_invisibility(mdsi_step_model *model, const mdsi_step_record *record) {
    (void)model;
    for (const char *one = mdsi_step_first(record->values[0]); one; one = mdsi_step_next(one)) {
        mdsi_step_instance *item = NULL;
        MDSI_CHECK(find_item(record, one, &item));
        if (item) {
            item->hidden = true;
        }
    }
    return MDS_OK;
}

mds_status mdsi_step_read_attributes(mdsi_step_model *model) {
    MDSI_CHECK(mdsi_step_each(model, MDSI_STEP_INVISIBILITY, read_invisibility));
    MDSI_CHECK(mdsi_step_each(model, MDSI_STEP_LAYER, read_layer));
    return mdsi_step_each(model, MDSI_STEP_STYLED_ITEM, read_styled_item);
}
