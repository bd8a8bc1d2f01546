/* Gathers the shapes of a STEP file into parts, and the parts into assemblies. */
#include "formats/step/model.h"

#include "lib/base/memory.h"

mds_status mdsi_step_each(mdsi_step_model *model, mdsi_step_kind kind,
                          mds_status (*read)(mdsi_step_model *, const mdsi_step_record *)) {
    for (size_t i = 0; i < model->file.count; i++) {
        if (model->file.instances[i].kind == kind) {
            mdsi_step_record record;
            MDSI_CHECK(mdsi_step_record_of(&model->file, &model->file.instances[i], &record));
            const mds_status status = read(model, &record);
            MDSI_CHECK(kind == MDSI_STEP_SHAPE ? status
                                               : mdsi_reader_recover(model->file.reader, status));
        }
    }
    return MDS_OK;
}

static mds_status add_shape(mdsi_step_model *model, const mdsi_step_record *record) {
    if (!MDSI_RESERVE(model->shapes, model->shape_capacity, model->shape_count + 1)) {
        return mdsi_no_memory(model->file.reader->error);
    }
    mdsi_step_shape *shape = &model->shapes[model->shape_count++];
    *shape = (mdsi_step_shape){.instance = record->instance};
    record->instance->shape = (uint32_t)model->shape_count;
    for (const char *one = mdsi_step_first(record->values[1]); one; one = mdsi_step_next(one)) {
        mdsi_step_instance *item = mdsi_step_find(record->file, one);
        if (item && item->kind != MDSI_STEP_SHAPE) {
            item->shared = item->shape != 0;
            item->shape = record->instance->shape;
        }
    }
    MDSI_CHECK(mdsi_step_read_units(record, record->values[2], &shape->units));
    model->millimetres = model->millimetres > 0 ? model->millimetres : shape->units.millimetres;
    return MDS_OK;
}

static mdsi_step_shape *find_shape(const mdsi_step_model *model, const char *value) {
    const mdsi_step_instance *instance = mdsi_step_find(&model->file, value);
    return instance && instance->kind == MDSI_STEP_SHAPE ? &model->shapes[instance->shape - 1]
                                                         : NULL;
}

/* Union-find with path halving. */
static mdsi_step_shape *part_of(mdsi_step_shape *shape) {
    for (; shape->joined; shape = shape->joined) {
        shape->joined = shape->joined->joined ? shape->joined->joined : shape->joined;
    }
    return shape;
}

static const char *transformation_of(const mdsi_step_record *relationship) {
    const mdsi_step_instance *instance = relationship->instance;
    return instance->text[0] == '('
               ? mdsi_step_first(
                     mdsi_step_part(instance, "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION"))
               : relationship->values[4];
}

/* A relationship that places a product in an assembly is marked as shared, so that nothing else
 * reads it. */
static mds_status claim_relationship(mdsi_step_model *model, const mdsi_step_record *record) {
    mdsi_step_instance *relationship = mdsi_step_find(&model->file, record->values[0]);
    if (relationship) {
        relationship->shared = true;
    }
    return MDS_OK;
}

static mds_status join_shapes(mdsi_step_model *model, const mdsi_step_record *record) {
    mdsi_step_shape *a = find_shape(model, record->values[2]);
    mdsi_step_shape *b = find_shape(model, record->values[3]);
    if (a && b && !record->instance->shared && !transformation_of(record)) {
        a = part_of(a);
        b = part_of(b);
        if (a != b) {
            (a < b ? b : a)->joined = a < b ? a : b;
        }
    }
    return MDS_OK;
}

static mds_status define_shape(mdsi_step_model *model, const mdsi_step_record *record) {
    mdsi_step_shape *shape = find_shape(model, record->values[1]);
    if (!shape) {
        return MDS_OK;
    }
    mdsi_step_shape *part = part_of(shape);
    mdsi_step_record found;
    MDSI_CHECK(mdsi_step_try(record, record->values[0], &found));
    const bool whole = mdsi_step_has_kind(&found, MDSI_STEP_PRODUCT_SHAPE);
    MDSI_CHECK(mdsi_step_try(&found, found.values[2], &found));
    if (!whole || !mdsi_step_has_kind(&found, MDSI_STEP_DEFINITION)) {
        part->auxiliary = true;
        return MDS_OK;
    }
    part->product = found.instance;
    MDSI_CHECK(mdsi_step_try(&found, found.values[2], &found)); /* its formation */
    MDSI_CHECK(mdsi_step_try(&found, found.values[2], &found)); /* the product */
    MDSI_CHECK(mdsi_step_name(model, found.values[1], &part->name));
    return part->name ? MDS_OK : mdsi_step_name(model, found.values[0], &part->name);
}

/* One side of a placement: a shape, and the frame in it that meets the other side's. */
typedef struct side {
    mdsi_step_shape *shape;
    mdsi_affine frame;
} side;

/* Of a similarity. */
static mdsi_affine inverse_of(const mdsi_affine *map) {
    const double shrink = 1 / mdsi_dot(map->x, map->x);
    mdsi_affine inverse = {.x = mdsi_scale((mdsi_vec){map->x.x, map->y.x, map->z.x}, shrink),
                           .y = mdsi_scale((mdsi_vec){map->x.y, map->y.y, map->z.y}, shrink),
                           .z = mdsi_scale((mdsi_vec){map->x.z, map->y.z, map->z.z}, shrink)};
    inverse.origin = mdsi_scale(mdsi_map_vector(&inverse, map->origin), -1);
    return inverse;
}

/* `framed` is the status of reading the frames. A part that cannot be placed still counts as
 * placed, or it would be drawn at its own origin. */
static mds_status add_placement(mdsi_step_model *model, mdsi_step_instance *instance, side child,
                                side parent, mds_status framed) {
    MDSI_CHECK(mdsi_reader_recover(model->file.reader, framed));
    if (!MDSI_RESERVE(model->placements, model->placement_capacity, model->placement_count + 1)) {
        return mdsi_no_memory(model->file.reader->error);
    }
    child.frame.origin = mdsi_scale(child.frame.origin, mdsi_step_scale(model, child.shape));
    parent.frame.origin = mdsi_scale(parent.frame.origin, mdsi_step_scale(model, parent.shape));
    const mdsi_affine inverse = inverse_of(&child.frame);
    model->placements[model->placement_count++] =
        (mdsi_step_placement){.instance = instance,
                              .parent = part_of(parent.shape),
                              .child = part_of(child.shape),
                              .map = mdsi_compose(&parent.frame, &inverse),
                              .faulty = framed != MDS_OK};
    return MDS_OK;
}

static bool is_only_in(const mdsi_step_model *model, const char *value,
                       const mdsi_step_shape *shape) {
    const mdsi_step_instance *item = mdsi_step_find(&model->file, value);
    return item && !item->shared && item->shape == shape->instance->shape;
}

static mds_status read_frames(const mdsi_step_model *model, const mdsi_step_record *relationship,
                              side sides[2]) {
    const char *value = transformation_of(relationship);
    mdsi_step_record items;
    MDSI_CHECK(mdsi_step_try(relationship, value, &items));
    if (!mdsi_step_has_kind(&items, MDSI_STEP_ITEM_TRANSFORMATION)) {
        return value ? mdsi_step_frame(relationship, value, &sides[1].frame) : MDS_OK;
    }
    const size_t crossed = is_only_in(model, items.values[2], sides[1].shape) &&
                           is_only_in(model, items.values[3], sides[0].shape);
    MDSI_CHECK(mdsi_step_frame(&items, items.values[2], &sides[crossed].frame));
    return mdsi_step_frame(&items, items.values[3], &sides[1 - crossed].frame);
}

/* The child should come first, but some writers put the parent there: the products of `usage`,
 * which may be NULL, tell. */
static mds_status place(mdsi_step_model *model, const mdsi_step_record *relationship,
                        const mdsi_step_record *usage) {
    side sides[2] = {{find_shape(model, relationship->values[2]), MDSI_IDENTITY},
                     {find_shape(model, relationship->values[3]), MDSI_IDENTITY}};
    if (!sides[0].shape || !sides[1].shape) {
        return MDS_OK;
    }
    const mds_status framed = read_frames(model, relationship, sides);
    const mdsi_step_instance *whole = usage ? mdsi_step_find(&model->file, usage->values[3]) : NULL;
    const size_t child = whole && part_of(sides[0].shape)->product == whole;
    return add_placement(model, relationship->instance, sides[child], sides[1 - child], framed);
}

static mds_status place_product(mdsi_step_model *model, const mdsi_step_record *record) {
    mdsi_step_instance *instance = NULL;
    mdsi_step_record relationship;
    mdsi_step_record usage;
    MDSI_CHECK(mdsi_step_refer(record, record->values[0], &instance));
    MDSI_CHECK(mdsi_step_record_of(record->file, instance, &relationship));
    MDSI_CHECK(mdsi_step_try(record, record->values[1], &usage));
    MDSI_CHECK(mdsi_step_try(&usage, usage.values[2], &usage));
    return place(model, &relationship, mdsi_step_has_kind(&usage, MDSI_STEP_USAGE) ? &usage : NULL);
}

static mds_status place_shape(mdsi_step_model *model, const mdsi_step_record *record) {
    return !record->instance->shared && transformation_of(record) ? place(model, record, NULL)
                                                                  : MDS_OK;
}

static mds_status place_mapped_item(mdsi_step_model *model, mdsi_step_instance *instance,
                                    mdsi_step_shape *holder) {
    mdsi_step_record item;
    mdsi_step_record map;
    MDSI_CHECK(mdsi_step_record_of(&model->file, instance, &item));
    MDSI_CHECK(
        mdsi_step_follow(&item, item.values[1], MDSI_STEP_MAP, "a REPRESENTATION_MAP", &map));
    side child = {find_shape(model, map.values[1]), MDSI_IDENTITY};
    side parent = {holder, MDSI_IDENTITY};
    if (!child.shape) {
        mdsi_step_count_skipped(&model->drawing, instance);
        return MDS_OK;
    }
    mds_status framed = mdsi_step_frame(&map, map.values[0], &child.frame);
    framed = framed == MDS_OK ? mdsi_step_frame(&item, item.values[2], &parent.frame) : framed;
    return add_placement(model, instance, child, parent, framed);
}

static mds_status place_mapped_items(mdsi_step_model *model, const mdsi_step_record *record) {
    mdsi_step_shape *holder = &model->shapes[record->instance->shape - 1];
    for (const char *one = mdsi_step_first(record->values[1]); one; one = mdsi_step_next(one)) {
        mdsi_step_instance *instance = mdsi_step_find(record->file, one);
        if (instance && instance->kind == MDSI_STEP_MAPPED_ITEM) {
            MDSI_CHECK(mdsi_reader_recover(model->file.reader,
                                           place_mapped_item(model, instance, holder)));
        }
    }
    return MDS_OK;
}

/* Threads the lists from the back, which leaves them in the file's order. */
static void link_parts(mdsi_step_model *model) {
    for (size_t i = model->shape_count; i-- > 0;) {
        mdsi_step_shape *shape = &model->shapes[i];
        if (shape->joined) {
            shape->next = part_of(shape)->next;
            part_of(shape)->next = shape;
        }
    }
    for (size_t i = model->placement_count; i-- > 0;) {
        mdsi_step_placement *placement = &model->placements[i];
        /* An aspect of a product may show a part again, which does not stop it being a root. */
        if (placement->parent->auxiliary && !placement->parent->product &&
            placement->child->product) {
            continue;
        }
        placement->next_child = placement->parent->children;
        placement->parent->children = placement;
        placement->next_parent = placement->child->parents;
        placement->child->parents = placement;
    }
}

static mds_status count_uses(mdsi_step_model *model, mdsi_step_shape *part, size_t depth) {
    mdsi_reader *reader = model->file.reader;
    if (part->counting) {
        return mdsi_reader_fail(reader, part->instance->line,
                                "#%" PRId64 " is placed in itself: a cycle", part->instance->id);
    }
    if (part->counted) {
        return MDS_OK;
    }
    MDSI_CHECK(mdsi_reader_nest(reader, depth, "assemblies", part->instance->line));
    part->counting = true;
    part->uses = mdsi_step_is_root(part);
    for (const mdsi_step_placement *in = part->parents; in; in = in->next_parent) {
        MDSI_CHECK(count_uses(model, in->parent, depth + 1));
        part->uses = mdsi_min(part->uses + in->parent->uses, MDSI_HUGE);
    }
    part->counting = false;
    part->counted = true;
    return MDS_OK;
}

mds_status mdsi_step_assemble(mdsi_step_model *model) {
    static const struct {
        mdsi_step_kind kind;
        mds_status (*read)(mdsi_step_model *, const mdsi_step_record *);
    } passes[] = {{MDSI_STEP_SHAPE, add_shape},
                  {MDSI_STEP_PLACED_SHAPE, claim_relationship},
                  {MDSI_STEP_RELATIONSHIP, join_shapes},
                  {MDSI_STEP_RELATIONSHIP_SUBTYPE, join_shapes},
                  {MDSI_STEP_SHAPE_DEFINITION, define_shape},
                  {MDSI_STEP_PLACED_SHAPE, place_product},
                  {MDSI_STEP_RELATIONSHIP, place_shape},
                  {MDSI_STEP_RELATIONSHIP_SUBTYPE, place_shape},
                  {MDSI_STEP_SHAPE, place_mapped_items}};
    for (size_t i = 0; i < MDSI_COUNT(passes); i++) {
        MDSI_CHECK(mdsi_step_each(model, passes[i].kind, passes[i].read));
    }
    link_parts(model);
    for (size_t i = 0; i < model->shape_count; i++) {
        MDSI_CHECK(count_uses(model, &model->shapes[i], 0));
    }
    return MDS_OK;
}
