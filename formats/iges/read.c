/* Draws an IGES file from the entities that stand on their own. */
#include "formats/iges/curves.h"
#include "formats/iges/model.h"
#include "lib/base/memory.h"

#include <stdlib.h>

enum {
    USE_ANNOTATION = 1,
    USE_DEFINITION = 2,
    USE_PARAMETRIC = 5,
    HIERARCHY_DEFER = 1,
    TYPE_POINT = 116
};

/* What is worth naming when it is left out. The rest of a file is structure and presentation. */
static const struct {
    int first, last;
    const char *name;
} skipped_types[] = {
    {106, 106, "points or marks"}, {108, 108, "plane"},         {110, 110, "unbounded line"},
    {114, 114, "surface"},         {116, 116, "point"},         {118, 122, "surface"},
    {125, 125, "flash"},           {128, 128, "surface"},       {130, 130, "offset curve"},
    {132, 138, "node or element"}, {140, 140, "surface"},       {143, 144, "trimmed surface"},
    {150, 184, "solid"},           {190, 198, "surface"},       {202, 230, "annotation"},
    {412, 414, "subfigure array"}, {416, 416, "external file"}, {420, 420, "network instance"},
    {430, 430, "solid instance"},  {510, 510, "face"}};

static void count_skipped(mdsi_iges_model *model, const mdsi_iges_entity *entity) {
    for (size_t i = 0; i < MDSI_COUNT(skipped_types); i++) {
        if (entity->type >= skipped_types[i].first && entity->type <= skipped_types[i].last) {
            char kind[48];
            mdsi_print(kind, sizeof kind, "%s (%d)", skipped_types[i].name, entity->type);
            mdsi_tally_add(&model->drawing.skipped, kind, 1);
        }
    }
}

/* A matrix may have a matrix of its own, which applies after it. */
static mds_status read_matrix(mdsi_iges_file *file, const mdsi_iges_entity *entity,
                              mdsi_affine *map) {
    *map = MDSI_IDENTITY;
    for (size_t depth = 1; entity->matrix != 0; depth++) {
        mdsi_iges_entity *matrix = mdsi_iges_find(file, entity->matrix);
        if (!matrix || matrix->type != MDSI_IGES_MATRIX) {
            return mdsi_iges_fail(file, entity, "has %d as its matrix, which is not an entity 124",
                                  entity->matrix);
        }
        if (depth > file->entity_count) {
            return mdsi_iges_fail(file, entity, "applies to itself: %s", "a cycle");
        }
        if (depth > MDSI_MAX_NESTING) {
            return mdsi_fail_at(file->reader->error, MDS_ERROR_LIMIT, entity->line,
                                "matrices form a cycle, or a chain past the limit of %d",
                                MDSI_MAX_NESTING);
        }
        mdsi_iges_record record;
        MDSI_CHECK(mdsi_iges_read_record(file, matrix, SIZE_MAX, &record));
        MDSI_CHECK(mdsi_iges_check_surplus(file, matrix, &record, 12, 12));
        mdsi_vec columns[4];
        for (size_t i = 0; i < 4; i++) {
            columns[i] = (mdsi_vec){mdsi_iges_value(&record, i), mdsi_iges_value(&record, i + 4),
                                    mdsi_iges_value(&record, i + 8)};
        }
        *map = mdsi_compose(&(mdsi_affine){columns[0], columns[1], columns[2], columns[3]}, map);
        entity = matrix;
    }
    return MDS_OK;
}

/* Adds the parts of a curve or a composite to the outline, in the space of its parent. A
 * composite with no layer or colour takes its first member's. */
static mds_status collect(mdsi_iges_model *model, mdsi_iges_entity *entity, size_t depth) {
    mdsi_iges_file *file = &model->file;
    mdsi_outline *outline = &model->drawing.outline;
    const size_t first = outline->parts.count;
    MDSI_CHECK(mdsi_reader_nest(file->reader, depth, "entities", entity->line));
    if (mdsi_iges_is_curve(entity) || mdsi_iges_has_border(entity)) {
        mdsi_iges_record record;
        size_t used = 0;
        MDSI_CHECK(mdsi_iges_read_record(file, entity, SIZE_MAX, &record));
        MDSI_CHECK(mdsi_iges_read_curve(file, entity, &record, outline, &used));
        mdsi_iges_take_name(file, entity, &record, used);
    } else if (entity->type == MDSI_IGES_COMPOSITE || entity->type == MDSI_IGES_CURVE_ON_SURFACE) {
        for (size_t i = 0; i < entity->child_count; i++) {
            mdsi_iges_entity *member = model->children[entity->first_child + i];
            const size_t before = outline->parts.count;
            MDSI_CHECK(mdsi_outline_recover(outline, before, collect(model, member, depth + 1)));
            entity->attributes = mdsi_attributes_inherit(
                entity->attributes,
                (mdsi_attributes){NULL, member->attributes.layer, member->attributes.color});
        }
    } else if (entity->type != TYPE_POINT) {
        count_skipped(model, entity);
    }
    mdsi_affine map;
    MDSI_CHECK(read_matrix(file, entity, &map));
    outline->line = entity->line;
    return mdsi_outline_map(outline, first, &map);
}

static mds_status draw_curve(mdsi_iges_model *model, mdsi_iges_entity *entity,
                             mdsi_setting setting) {
    mdsi_drawing *drawing = &model->drawing;
    MDSI_CHECK(collect(model, entity, setting.depth));
    setting.edge = setting.edge || mdsi_iges_has_border(entity);
    if (drawing->outline.parts.count == 0 && !setting.edge) {
        mdsi_tally_add(&drawing->skipped, "curve of no length", 1);
    }
    /* An edge is known by its face. */
    setting.attributes = setting.edge
                             ? mdsi_attributes_inherit(setting.attributes, entity->attributes)
                             : mdsi_attributes_inherit(entity->attributes, setting.attributes);
    return mdsi_drawing_add(drawing, &setting, entity->type == MDSI_IGES_COMPOSITE);
}

/* Changes the setting to the one that the parent's children have. */
static mds_status enter(mdsi_iges_model *model, const mdsi_iges_entity *parent,
                        mdsi_setting *setting) {
    mdsi_affine map;
    MDSI_CHECK(read_matrix(&model->file, parent, &map));
    setting->map = mdsi_compose(&setting->map, &map);
    if (parent->type == MDSI_IGES_INSTANCE) {
        mdsi_iges_record record;
        MDSI_CHECK(mdsi_iges_read_record(&model->file, parent, 5, &record));
        const double scale = mdsi_iges_value(&record, 4) != 0 ? record.values[4] : 1;
        map =
            (mdsi_affine){{scale, 0, 0}, {0, scale, 0}, {0, 0, scale}, mdsi_iges_point(&record, 1)};
        setting->map = mdsi_compose(&setting->map, &map);
    }
    if (parent->type == MDSI_IGES_INSTANCE || parent->matrix != 0) {
        setting->instance = ++model->drawing.serial;
    }
    setting->attributes = setting->edge || parent->type == MDSI_IGES_SUBFIGURE
                              ? mdsi_attributes_inherit(setting->attributes, parent->attributes)
                              : mdsi_attributes_inherit(parent->attributes, setting->attributes);
    setting->group = parent->type == MDSI_IGES_GROUP ? ++model->drawing.serial : 0;
    setting->edge =
        setting->edge || (parent->type != MDSI_IGES_GROUP && parent->type != MDSI_IGES_SUBFIGURE &&
                          parent->type != MDSI_IGES_INSTANCE);
    setting->depth++;
    return MDS_OK;
}

static bool is_shown(mdsi_iges_model *model, const mdsi_iges_entity *entity) {
    if (entity->type == MDSI_IGES_GROUP) {
        return true;
    }
    const bool drawable =
        mdsi_iges_is_curve(entity) || mdsi_iges_has_border(entity) || mdsi_iges_is_parent(entity);
    return drawable ? mdsi_drawing_shows(&model->drawing, entity->hidden) : !entity->hidden;
}

/* Writers hide the edges of a face, and the members of a subfigure, and mean their parent to
 * decide. */
static bool is_drawn_through(mdsi_iges_model *model, const mdsi_iges_entity *parent,
                             const mdsi_iges_entity *child) {
    if (parent->type == MDSI_IGES_GROUP) {
        return !child->owned && child->use != USE_PARAMETRIC && is_shown(model, child);
    }
    return parent->type != MDSI_IGES_SUBFIGURE || parent->hierarchy != HIERARCHY_DEFER ||
           is_shown(model, child);
}

static mds_status draw(mdsi_iges_model *model, mdsi_iges_entity *entity, mdsi_setting setting);

static mds_status try_drawing(mdsi_iges_model *model, mdsi_iges_entity *entity,
                              mdsi_setting setting) {
    MDSI_CHECK(mdsi_reader_visit(model->file.reader, 0, entity->line));
    if (entity->instance == setting.instance) {
        return MDS_OK;
    }
    entity->instance = setting.instance;
    if (mdsi_iges_is_curve(entity) || entity->type == MDSI_IGES_COMPOSITE) {
        return draw_curve(model, entity, setting);
    }
    if (mdsi_iges_has_border(entity)) {
        if (!setting.edge) { /* else its face was counted */
            count_skipped(model, entity);
        }
        return draw_curve(model, entity, setting);
    }
    count_skipped(model, entity);
    if (entity->child_count == 0) {
        return MDS_OK;
    }
    MDSI_CHECK(mdsi_reader_nest(model->file.reader, setting.depth, "entities", entity->line));
    MDSI_CHECK(enter(model, entity, &setting));
    for (size_t i = 0; i < entity->child_count; i++) {
        mdsi_iges_entity *child = model->children[entity->first_child + i];
        if (is_drawn_through(model, entity, child)) {
            MDSI_CHECK(draw(model, child, setting));
        }
    }
    return MDS_OK;
}

static mds_status draw(mdsi_iges_model *model, mdsi_iges_entity *entity, mdsi_setting setting) {
    return mdsi_outline_recover(&model->drawing.outline, 0, try_drawing(model, entity, setting));
}

/* Writers give groups and instances any status, as they have no geometry of their own. Some mark
 * curves as dependent though nothing depends on them. */
static bool stands_alone(const mdsi_iges_entity *entity) {
    if (entity->type == MDSI_IGES_GROUP || entity->type == MDSI_IGES_INSTANCE) {
        return true;
    }
    if (entity->use == USE_DEFINITION || entity->type == MDSI_IGES_SUBFIGURE) {
        return false;
    }
    const bool traces =
        mdsi_iges_is_curve(entity) || entity->type == MDSI_IGES_COMPOSITE ||
        (entity->type >= MDSI_IGES_BOUNDARY && entity->type <= MDSI_IGES_TRIMMED_SURFACE);
    return !(entity->subordinate & MDSI_IGES_DEPENDENT) ||
           (traces && !entity->serves && entity->use != USE_ANNOTATION);
}

static bool is_root(const mdsi_iges_entity *entity) {
    return stands_alone(entity) && !entity->owned && !entity->grouped &&
           entity->use != USE_PARAMETRIC;
}

/* Such as the generator of a surface, or a witness line. */
static bool serves_another(const mdsi_iges_entity *entity) {
    return (mdsi_iges_is_curve(entity) || entity->type == MDSI_IGES_COMPOSITE) && !entity->owned &&
           !entity->grouped && entity->use != USE_PARAMETRIC && !is_root(entity);
}

/* Instances multiply, so they are counted before any is drawn. Every parent is weighed, since
 * no root leads to a cycle that nothing outside it points to. */
static mds_status check_size(mdsi_iges_model *model) {
    double total = 0;
    for (size_t i = 0; i < model->file.entity_count; i++) {
        mdsi_iges_entity *entity = &model->file.entities[i];
        if (entity->child_count > 0) {
            MDSI_CHECK(mdsi_iges_weigh(model, entity, 0));
            total += is_root(entity) ? entity->weight : 0;
            MDSI_CHECK(mdsi_reader_afford(model->file.reader, total, entity->line));
        }
    }
    return MDS_OK;
}

static mds_status read_model(mdsi_iges_model *model) {
    mdsi_iges_file *file = &model->file;
    MDSI_CHECK(mdsi_iges_open(file));
    MDSI_CHECK(mdsi_iges_read_attributes(model));
    MDSI_CHECK(mdsi_iges_link(model));
    MDSI_CHECK(check_size(model));
    model->drawing.outline.resolution = file->resolution;
    const double scale = mdsi_drawing_set_unit(&model->drawing, file->millimetres) / file->scale;
    const mdsi_setting setting = {.map = mdsi_drawing_scaling(scale),
                                  .instance = ++model->drawing.serial};
    for (size_t i = 0; i < file->entity_count; i++) {
        if (is_root(&file->entities[i]) && is_shown(model, &file->entities[i])) {
            MDSI_CHECK(draw(model, &file->entities[i], setting));
        } else if (serves_another(&file->entities[i])) {
            mdsi_tally_add(&model->drawing.skipped, "curve that defines another entity", 1);
        }
    }
    return mdsi_drawing_finish(&model->drawing);
}

mds_status mdsi_iges_read(mdsi_reader *reader) {
    mdsi_iges_model model = {.file.reader = reader, .drawing.outline.reader = reader};
    const mds_status status = read_model(&model);
    mdsi_iges_close(&model.file);
    mdsi_drawing_free(&model.drawing);
    mdsi_names_free(&model.levels);
    free(model.children);
    free(model.layers);
    return status;
}
