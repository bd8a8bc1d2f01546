/* Draws a STEP file from the parts that nothing places. */
#include "formats/step/model.h"

#include <stdlib.h>

static mds_status draw_item(mdsi_step_model *model, const mdsi_step_record *holder,
                            const char *value, mdsi_setting setting);

static mds_status draw_or_leave_out(mdsi_step_model *model, const mdsi_step_record *holder,
                                    const char *value, const mdsi_setting *setting) {
    return mdsi_outline_recover(&model->drawing.outline, 0,
                                draw_item(model, holder, value, *setting));
}

/* Draws what a value refers to, itself or through the items of its list. */
static mds_status draw_value(mdsi_step_model *model, const mdsi_step_record *record,
                             const char *value, const mdsi_setting *setting) {
    if (value && *value == '#') {
        return draw_or_leave_out(model, record, value, setting);
    }
    for (const char *item = mdsi_step_first(value); item; item = mdsi_step_next(item)) {
        MDSI_CHECK(draw_or_leave_out(model, record, item, setting));
    }
    return MDS_OK;
}

static mds_status draw_border(mdsi_step_model *model, const mdsi_step_record *surface,
                              mdsi_setting setting) {
    setting.edge = true;
    MDSI_CHECK(mdsi_step_collect_border(&model->curves, surface));
    return mdsi_drawing_add(&model->drawing, &setting, false);
}

/* A face with no bounds, or with an implicit outer one, ends at its surface's border. */
static mds_status draw_face(mdsi_step_model *model, const mdsi_step_record *record,
                            const mdsi_setting *setting) {
    const bool face = record->instance->kind == MDSI_STEP_FACE;
    const char *bounds = record->values[face ? 1 : 2];
    mdsi_step_count_skipped(&model->drawing, record->instance);
    MDSI_CHECK(draw_value(model, record, bounds, setting));
    if (mdsi_step_first(bounds) && (face || !mdsi_step_is(record->values[3], ".T."))) {
        return MDS_OK;
    }
    mdsi_step_record surface;
    MDSI_CHECK(mdsi_step_try(record, record->values[face ? 2 : 1], &surface));
    return draw_border(model, &surface, *setting);
}

static mds_status draw_contents(mdsi_step_model *model, const mdsi_step_record *record,
                                mdsi_setting *setting) {
    const mdsi_step_kind kind = record->instance->kind;
    setting->group = kind == MDSI_STEP_SET ? ++model->drawing.serial : 0;
    /* The faces of a solid share their edges, but those of a surface model need not. */
    setting->edge =
        setting->edge || kind == MDSI_STEP_SURFACE_MODEL || kind == MDSI_STEP_BOUNDED_SURFACE;
    if (kind == MDSI_STEP_FACE || kind == MDSI_STEP_BOUNDED_SURFACE) {
        return draw_face(model, record, setting);
    }
    for (size_t i = 1; i < record->count; i++) {
        MDSI_CHECK(draw_value(model, record, record->values[i], setting));
    }
    /* A complex solid has its voids in one part, and its outer shell in another. */
    const char *outer = mdsi_step_part(record->instance, "MANIFOLD_SOLID_BREP");
    return outer && outer != record->instance->text
               ? draw_value(model, record, mdsi_step_first(outer), setting)
               : MDS_OK;
}

static mds_status draw_curve(mdsi_step_model *model, const mdsi_step_record *record,
                             mdsi_setting *setting) {
    const mdsi_step_kind kind = record->instance->kind;
    setting->edge = setting->edge || kind == MDSI_STEP_POLY_LOOP;
    MDSI_CHECK(mdsi_step_collect(&model->curves, record, setting->depth));
    return mdsi_drawing_add(&model->drawing, setting, kind == MDSI_STEP_COMPOSITE);
}

static bool is_shown(mdsi_step_model *model, const mdsi_step_instance *instance) {
    return mdsi_drawing_shows(&model->drawing, instance->hidden);
}

static bool is_worth_drawing(const mdsi_step_instance *instance) {
    switch (instance->kind) {
    case MDSI_STEP_PLACEMENT_2D:
    case MDSI_STEP_PLACEMENT_3D:
    case MDSI_STEP_OPERATOR:
    case MDSI_STEP_VERTEX:
    case MDSI_STEP_MAPPED_ITEM: /* it has become a placement */
    case MDSI_STEP_STYLED_ITEM:
    case MDSI_STEP_LEFT_OUT: /* counted once for the file */
        return false;
    default:
        return true;
    }
}

static mds_status draw_item(mdsi_step_model *model, const mdsi_step_record *holder,
                            const char *value, mdsi_setting setting) {
    mdsi_step_instance *instance = NULL;
    MDSI_CHECK(mdsi_step_refer(holder, value, &instance));
    const bool again = instance->drawn == setting.instance && !instance->open;
    instance->drawn = setting.instance;
    if (again || !is_worth_drawing(instance) || !is_shown(model, instance)) {
        return MDS_OK;
    }
    mdsi_step_record record;
    MDSI_CHECK(mdsi_step_record_of(&model->file, instance, &record));
    /* A solid is known by its product, and its edges by the solid; a curve has its own name. */
    const mdsi_step_kind kind = instance->kind;
    mdsi_attributes attributes = mdsi_step_attributes(model, instance);
    if (kind < MDSI_STEP_EDGE || kind == MDSI_STEP_SET ||
        (!setting.attributes.name && holder->instance->kind == MDSI_STEP_SHAPE)) {
        MDSI_CHECK(mdsi_step_name(model, record.values[0], &attributes.name));
    }
    setting.attributes = mdsi_attributes_inherit(attributes, setting.attributes);
    setting.depth++;
    if (kind >= MDSI_STEP_SURFACE && kind <= MDSI_STEP_TRIMMED_SURFACE) {
        mdsi_step_count_skipped(&model->drawing, instance);
        return draw_border(model, &record, setting);
    }
    if (kind <= MDSI_STEP_LAST_CURVE || kind > MDSI_STEP_LAST_HOLDER ||
        kind == MDSI_STEP_POLY_LOOP) {
        return draw_curve(model, &record, &setting);
    }
    MDSI_CHECK(mdsi_step_enter(&record, setting.depth));
    const mds_status status = draw_contents(model, &record, &setting);
    instance->open = false;
    return status;
}

static mds_status draw_shape(mdsi_step_model *model, const mdsi_step_shape *shape,
                             mdsi_setting setting) {
    mdsi_step_record record;
    MDSI_CHECK(mdsi_step_record_of(&model->file, shape->instance, &record));
    const mdsi_affine scaling = mdsi_drawing_scaling(mdsi_step_scale(model, shape));
    setting.map = mdsi_compose(&setting.map, &scaling);
    setting.attributes =
        mdsi_attributes_inherit(mdsi_step_attributes(model, shape->instance), setting.attributes);
    setting.depth = 0;
    model->curves.radians = shape->units.radians;
    model->drawing.outline.resolution = shape->units.resolution;
    return is_shown(model, shape->instance) ? draw_value(model, &record, record.values[1], &setting)
                                            : MDS_OK;
}

static mds_status draw_part(mdsi_step_model *model, mdsi_step_shape *part, mdsi_setting setting) {
    mdsi_reader *reader = model->file.reader;
    const size_t line = part->instance->line;
    const size_t before = model->drawing.point_count;
    MDSI_CHECK(mdsi_reader_nest(reader, setting.depth++, "assemblies", line));
    setting.instance = ++model->drawing.serial;
    for (const mdsi_step_shape *shape = part; shape; shape = shape->next) {
        MDSI_CHECK(draw_shape(model, shape, setting));
    }
    /* Placements multiply, so the first copy of a part pays for them all. */
    if (!part->measured) {
        part->measured = true;
        model->expected_points += part->uses * (double)(model->drawing.point_count - before);
        MDSI_CHECK(
            mdsi_reader_afford(reader, model->expected_points - (double)reader->point_count, line));
    }
    for (const mdsi_step_placement *at = part->children; at; at = at->next_child) {
        mdsi_attributes attributes = mdsi_step_attributes(model, at->instance);
        attributes.name = at->child->name;
        mdsi_setting inner = setting;
        inner.map = mdsi_compose(&setting.map, &at->map);
        inner.attributes = mdsi_attributes_inherit(attributes, setting.attributes);
        MDSI_CHECK(mdsi_reader_visit(reader, 0, line));
        MDSI_CHECK(!at->faulty && is_shown(model, at->instance) ? draw_part(model, at->child, inner)
                                                                : MDS_OK);
    }
    return MDS_OK;
}

/* Counts what no product's shape leads to. */
static void count_the_rest(mdsi_step_model *model) {
    for (size_t i = 0; i < model->file.count; i++) {
        const mdsi_step_instance *instance = &model->file.instances[i];
        if (instance->kind == MDSI_STEP_LEFT_OUT) {
            mdsi_step_count_skipped(&model->drawing, instance);
        } else if (instance->kind <= MDSI_STEP_LAST_HOLDER && instance->shape != 0 &&
                   instance->drawn == 0) {
            mdsi_tally_add(&model->drawing.skipped, "item outside the product's shape", 1);
        }
    }
}

/* The document takes the unit of the first root that has one. */
static double choose_unit(mdsi_step_model *model) {
    if (model->millimetres == 0) {
        if (model->file.reader->options->input_unit == MDS_UNIT_NONE) {
            mdsi_note(model->file.reader->messages, "the file gives no unit");
        }
        return 1;
    }
    const mdsi_step_shape *shape = model->shapes;
    const mdsi_step_shape *const end = shape + model->shape_count;
    while (shape < end && !(mdsi_step_is_root(shape) && shape->units.millimetres > 0)) {
        shape++;
    }
    const double millimetres = shape < end ? shape->units.millimetres : model->millimetres;
    return mdsi_drawing_set_unit(&model->drawing, millimetres) * (model->millimetres / millimetres);
}

static mds_status read_model(mdsi_step_model *model) {
    MDSI_CHECK(mdsi_step_open(&model->file));
    MDSI_CHECK(mdsi_step_read_attributes(model));
    MDSI_CHECK(mdsi_step_assemble(model));
    const mdsi_setting setting = {.map = mdsi_drawing_scaling(choose_unit(model))};
    for (size_t i = 0; i < model->shape_count; i++) {
        if (mdsi_step_is_root(&model->shapes[i])) {
            MDSI_CHECK(draw_part(model, &model->shapes[i], setting));
        }
    }
    count_the_rest(model);
    return mdsi_drawing_finish(&model->drawing);
}

mds_status mdsi_step_read(mdsi_reader *reader) {
    mdsi_step_model model = {.file.reader = reader, .drawing.outline.reader = reader};
    model.curves.drawing = &model.drawing;
    const mds_status status = read_model(&model);
    mdsi_drawing_free(&model.drawing);
    free(model.file.instances);
    free(model.curves.points);
    free(model.curves.numbers);
    free(model.shapes);
    free(model.placements);
    free(model.attributes);
    return status;
}
