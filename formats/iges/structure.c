/* Follows the pointers of composites, groups, subfigures, faces and solids. */
#include "formats/iges/model.h"

#include "formats/iges/curves.h"
#include "lib/base/memory.h"

#include <limits.h>

/* Of an entity that makes no points itself: enough of them are still too many. */
#define PARENT_WEIGHT 0.125

typedef enum role {
    ROLE_DRAWN,
    ROLE_MEMBER, /* of a group, which does not own it */
    ROLE_UNSEEN  /* a surface, or a curve in a surface's parameters */
} role;

/* A parent's record, read from left to right. */
typedef struct cursor {
    mdsi_iges_model *model;
    mdsi_iges_entity *parent;
    mdsi_iges_record record;
    size_t at;
} cursor;

static mds_status read_count(cursor *in, size_t each, size_t *count) {
    return mdsi_iges_count(&in->model->file, in->parent, &in->record, in->at++, each, count);
}

/* Takes a pointer, which may be null, and steps over `others` parameters after it. */
static mds_status take(cursor *in, role kind, size_t others) {
    mdsi_iges_model *model = in->model;
    const double pointer = mdsi_iges_value(&in->record, in->at);
    mdsi_iges_entity *child = mdsi_iges_find(&model->file, pointer);
    in->at += 1 + others;
    if (!child) {
        return pointer == 0 || kind == ROLE_UNSEEN
                   ? MDS_OK
                   : mdsi_reader_recover(
                         model->file.reader,
                         mdsi_iges_fail(&model->file, in->parent,
                                        "points to %g, which is not a directory entry", pointer));
    }
    child->grouped = child->grouped || kind == ROLE_MEMBER;
    child->owned = child->owned || kind != ROLE_MEMBER;
    if (kind != ROLE_UNSEEN) {
        if (!MDSI_RESERVE(model->children, model->child_capacity, model->child_count + 1)) {
            return mdsi_no_memory(model->file.reader->error);
        }
        model->children[model->child_count++] = child;
    }
    return MDS_OK;
}

/* A count, then that many pointers with `others` parameters after each. */
static mds_status take_list(cursor *in, role kind, size_t others) {
    size_t count = 0;
    MDSI_CHECK(read_count(in, 1 + others, &count));
    for (size_t i = 0; i < count; i++) {
        MDSI_CHECK(take(in, kind, others));
    }
    return MDS_OK;
}

static mds_status link_subfigure(cursor *in) {
    const char *name = NULL;
    MDSI_CHECK(mdsi_iges_read_name(in->model, in->record.text, in->record.text_length, &name));
    in->parent->attributes.name = name;
    in->at = 2;
    return take_list(in, ROLE_DRAWN, 0);
}

static mds_status link_boundary(cursor *in) {
    size_t count = 0;
    in->at = 2;
    MDSI_CHECK(take(in, ROLE_UNSEEN, 0));
    MDSI_CHECK(read_count(in, 3, &count));
    for (size_t i = 0; i < count; i++) {
        MDSI_CHECK(take(in, ROLE_DRAWN, 1));
        MDSI_CHECK(take_list(in, ROLE_UNSEEN, 0));
    }
    return MDS_OK;
}

static mds_status link_curve_on_surface(cursor *in) {
    in->at = 1;
    MDSI_CHECK(take(in, ROLE_UNSEEN, 0));
    MDSI_CHECK(take(in, ROLE_UNSEEN, 0));
    if (mdsi_iges_value(&in->record, in->at) == 0) {
        mdsi_tally_add(&in->model->drawing.skipped, "boundary with no curve in space", 1);
    }
    return take(in, ROLE_DRAWN, 1);
}

/* Takes a face's surface, and steps over `others`. Its border is drawn if nothing else bounds it.
 */
static mds_status take_surface(cursor *in, bool bounded, size_t others) {
    const mdsi_iges_entity *surface =
        mdsi_iges_find(&in->model->file, mdsi_iges_value(&in->record, in->at));
    const bool drawn = !bounded && surface && mdsi_iges_has_border(surface);
    if (!bounded && !drawn) {
        mdsi_tally_add(&in->model->drawing.skipped, "boundary with no curve in space", 1);
    }
    return take(in, drawn ? ROLE_DRAWN : ROLE_UNSEEN, others);
}

static mds_status link_trimmed_surface(cursor *in) {
    size_t holes = 0;
    MDSI_CHECK(take_surface(in, mdsi_iges_value(&in->record, 3) != 0, 1));
    MDSI_CHECK(read_count(in, 1, &holes));
    for (size_t i = 0; i <= holes; i++) {
        MDSI_CHECK(take(in, ROLE_DRAWN, 0));
    }
    return MDS_OK;
}

static mds_status link_face(cursor *in) {
    size_t loops = 0;
    MDSI_CHECK(take_surface(in, mdsi_iges_value(&in->record, 1) != 0, 0));
    MDSI_CHECK(read_count(in, 1, &loops));
    in->at++;
    for (size_t i = 0; i < loops; i++) {
        MDSI_CHECK(take(in, ROLE_DRAWN, 0));
    }
    return MDS_OK;
}

/* A loop leads to whole edge lists: the faces of a solid use every edge between them. */
static mds_status link_loop(cursor *in) {
    size_t count = 0;
    MDSI_CHECK(read_count(in, 5, &count));
    for (size_t i = 0; i < count; i++) {
        const bool vertex = mdsi_iges_value(&in->record, in->at++) != 0;
        MDSI_CHECK(take(in, vertex ? ROLE_UNSEEN : ROLE_DRAWN, 2));
        size_t traces = 0;
        MDSI_CHECK(read_count(in, 2, &traces));
        for (size_t j = 0; j < traces; j++) {
            in->at++;
            MDSI_CHECK(take(in, ROLE_UNSEEN, 0));
        }
    }
    return MDS_OK;
}

static mds_status link_parent(cursor *in) {
    switch (in->parent->type) {
    case MDSI_IGES_GROUP:
        return take_list(in, ROLE_MEMBER, 0);
    case MDSI_IGES_SUBFIGURE:
        return link_subfigure(in);
    case MDSI_IGES_INSTANCE:
        return take(in, ROLE_DRAWN, 4);
    case MDSI_IGES_PLANE:
        in->at = 4;
        return take(in, ROLE_DRAWN, 4);
    case MDSI_IGES_BOUNDARY:
        return link_boundary(in);
    case MDSI_IGES_CURVE_ON_SURFACE:
        return link_curve_on_surface(in);
    case MDSI_IGES_BOUNDED_SURFACE:
        in->at = 1;
        MDSI_CHECK(take_surface(in, mdsi_iges_value(&in->record, 2) != 0, 0));
        return take_list(in, ROLE_DRAWN, 0);
    case MDSI_IGES_TRIMMED_SURFACE:
        return link_trimmed_surface(in);
    case MDSI_IGES_SOLID:
        MDSI_CHECK(take(in, ROLE_DRAWN, 1));
        return take_list(in, ROLE_DRAWN, 1);
    case MDSI_IGES_SHELL:
        return take_list(in, ROLE_DRAWN, 1);
    case MDSI_IGES_FACE:
        return link_face(in);
    case MDSI_IGES_LOOP:
        return link_loop(in);
    case MDSI_IGES_EDGE_LIST:
        return take_list(in, ROLE_DRAWN, 4);
    default:
        return take_list(in, ROLE_DRAWN, 0);
    }
}

bool mdsi_iges_is_parent(const mdsi_iges_entity *entity) {
    const int form = entity->form;
    switch (entity->type) {
    case MDSI_IGES_GROUP: /* its other forms are other relations */
        return form == 1 || form == 7 || form == 14 || form == 15;
    case MDSI_IGES_PLANE: /* form 0 is unbounded */
        return form != 0;
    case MDSI_IGES_COMPOSITE:
    case MDSI_IGES_SUBFIGURE:
    case MDSI_IGES_INSTANCE:
    case MDSI_IGES_BOUNDARY:
    case MDSI_IGES_CURVE_ON_SURFACE:
    case MDSI_IGES_BOUNDED_SURFACE:
    case MDSI_IGES_TRIMMED_SURFACE:
    case MDSI_IGES_SOLID:
    case MDSI_IGES_SHELL:
    case MDSI_IGES_FACE:
    case MDSI_IGES_LOOP:
    case MDSI_IGES_EDGE_LIST:
        return true;
    default:
        return false;
    }
}

static mds_status link_children(mdsi_iges_model *model, mdsi_iges_entity *parent) {
    cursor in = {.model = model, .parent = parent};
    parent->first_child = model->child_count;
    MDSI_CHECK(mdsi_iges_read_record(&model->file, parent, SIZE_MAX, &in.record));
    MDSI_CHECK(link_parent(&in));
    parent->child_count = model->child_count - parent->first_child;
    mdsi_iges_take_name(&model->file, parent, &in.record, in.at);
    return MDS_OK;
}

/* How many of the first parameters of an entity that is not read may point to curves. */
static size_t pointer_count(int type) {
    static const struct {
        int first, last;
        size_t count;
    } users[] = {{108, 108, 5},           {118, 120, 2},        {122, 122, 1},
                 {125, 125, 6},           {130, 130, 3},        {140, 140, 5},
                 {162, 164, 1},           {202, 210, SIZE_MAX}, {216, 230, SIZE_MAX},
                 {320, 320, SIZE_MAX},    {404, 404, SIZE_MAX}, {412, 414, 1},
                 {600, INT_MAX, SIZE_MAX}};
    for (size_t i = 0; i < MDSI_COUNT(users); i++) {
        if (type >= users[i].first && type <= users[i].last) {
            return users[i].count;
        }
    }
    return 0;
}

/* Any number that could be a pointer is taken for one: at worst a stray dependent curve is then
 * counted as left out, and not read. */
static mds_status mark_servants(mdsi_iges_file *file, const mdsi_iges_entity *entity) {
    const size_t count = pointer_count(entity->type);
    mdsi_iges_record record = {0};
    const mds_status status =
        count > 0 ? mdsi_iges_read_record(file, entity, count, &record) : MDS_OK;
    for (size_t i = 0; status == MDS_OK && i < record.count; i++) {
        mdsi_iges_entity *servant = mdsi_iges_find(file, record.values[i]);
        if (servant) {
            servant->serves = true;
        }
    }
    return status == MDS_ERROR_INPUT ? MDS_OK : status;
}

mds_status mdsi_iges_link(mdsi_iges_model *model) {
    mdsi_iges_file *file = &model->file;
    for (size_t i = 0; i < file->entity_count; i++) {
        mdsi_iges_entity *entity = &file->entities[i];
        MDSI_CHECK(mdsi_iges_is_parent(entity)
                       ? mdsi_reader_recover(file->reader, link_children(model, entity))
                       : mark_servants(file, entity));
    }
    return MDS_OK;
}

mds_status mdsi_iges_weigh(mdsi_iges_model *model, mdsi_iges_entity *entity, size_t depth) {
    if (entity->weight > 0) {
        return MDS_OK;
    }
    MDSI_CHECK(mdsi_reader_nest(model->file.reader, depth, "entities", entity->line));
    double weight = PARENT_WEIGHT;
    if (mdsi_iges_is_curve(entity) || mdsi_iges_has_border(entity)) {
        mdsi_iges_record head;
        const mds_status status =
            mdsi_iges_read_record(&model->file, entity, MDSI_IGES_HEAD, &head);
        /* A fault is reported when the curve is drawn. */
        MDSI_CHECK(status == MDS_ERROR_INPUT ? MDS_OK : status);
        weight = status == MDS_OK ? mdsi_iges_curve_weight(entity, &head) : weight;
    }
    entity->weighing = true;
    for (size_t i = 0; i < entity->child_count; i++) {
        mdsi_iges_entity *child = model->children[entity->first_child + i];
        if (child->weighing) {
            entity->child_count = 0;
            MDSI_CHECK(mdsi_reader_recover(
                model->file.reader,
                mdsi_iges_fail(&model->file, entity, "contains itself: %s", "a cycle")));
            break;
        }
        /* Every loop of a solid leads to the same edge list, which is drawn once. */
        const bool counted = child->type == MDSI_IGES_EDGE_LIST && child->weight > 0;
        MDSI_CHECK(mdsi_iges_weigh(model, child, depth + 1));
        weight += counted ? 0 : child->weight;
    }
    entity->weighing = false;
    entity->weight = weight;
    return MDS_OK;
}
