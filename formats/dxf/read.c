/* Places entities in the document: their layers and colours, and the blocks that they insert.
 *
 * A block is drawn once, when it is first inserted, and each instance maps its curves. Its cost is
 * known by then, so blocks that multiply are refused before they are expanded. */
#include "formats/dxf/source.h"

#include "lib/base/memory.h"
#include <stdlib.h>

/* Placing an entity of a block costs about as much as parsing this many bytes. */
#define WORK_PER_VISIT 384

typedef struct mdsi_dxf_block block;

/* The grid of an INSERT. */
typedef struct placement {
    const block *block;
    const char *name;
    mdsi_affine map;
    mdsi_vec column_step, row_step;
    int columns, rows;
} placement;

typedef struct entity {
    size_t line;
    size_t layer;
    const char *name;
    mds_color color; /* 0 if it is by layer or by block */
    bool by_block, hatch, solid, associative;
    placement *insert;  /* owned; NULL unless it is an INSERT */
    size_t curve_count; /* in a block: how many of its curves are this entity's */
} entity;

struct mdsi_dxf_block {
    entity *entities;
    size_t count, capacity;
    mdsi_curve_list curves;
    double points; /* of one instance, with the blocks inside it */
    double visits;
    size_t height; /* of the blocks nested in it, itself included; 0 while it is being drawn */
};

/* What an entity has from the INSERTs that lead to it. */
typedef struct context {
    mdsi_affine map;
    size_t layer;
    mds_color color;
    const char *name;
} context;

static mds_status load_block(mdsi_dxf_source *source, size_t symbol, size_t depth, size_t line);

static void skip(mdsi_dxf_source *source, const char *kind) {
    mdsi_tally_add(&source->drawing.skipped, kind, 1);
}

static bool is_at_end(const mdsi_dxf_cursor *cursor) {
    const mdsi_dxf_value type = cursor->value;
    return cursor->code < 0 || mdsi_dxf_is(type, "ENDSEC") || mdsi_dxf_is(type, "ENDBLK") ||
           mdsi_dxf_is(type, "BLOCK") || mdsi_dxf_is(type, "SECTION") || mdsi_dxf_is(type, "EOF");
}

/* Parts of other entities, and the windows of a layout: nothing is lost with them. */
static bool is_scaffolding(mdsi_dxf_value type) {
    return mdsi_dxf_is(type, "VERTEX") || mdsi_dxf_is(type, "SEQEND") ||
           mdsi_dxf_is(type, "VIEWPORT") || mdsi_dxf_is(type, "ATTDEF");
}

/* The grid turns with the block, but is not scaled. */
static placement place(mdsi_dxf_record *record, const mdsi_dxf_symbol *symbol) {
    const mdsi_affine plane = mdsi_dxf_object_map(record);
    const mdsi_vec turn = mdsi_direction(MDSI_DXF_RADIANS(mdsi_dxf_number(record, 50, 0)));
    const mdsi_affine local = {turn, {-turn.y, turn.x, 0}, {0, 0, 1}, mdsi_dxf_point(record, 10)};
    const mdsi_affine frame = mdsi_compose(&plane, &local);
    const double width = mdsi_dxf_number(record, 44, 0);
    const double height = mdsi_dxf_number(record, 45, 0);
    const int columns = mdsi_dxf_integer(record, 70, 1);
    const int rows = mdsi_dxf_integer(record, 71, 1);
    placement result = {.block = symbol->block,
                        .name = symbol->block_name,
                        .map = {.x = mdsi_scale(frame.x, mdsi_dxf_number(record, 41, 1)),
                                .y = mdsi_scale(frame.y, mdsi_dxf_number(record, 42, 1)),
                                .z = mdsi_scale(frame.z, mdsi_dxf_number(record, 43, 1))},
                        .column_step = mdsi_scale(frame.x, width),
                        .row_step = mdsi_scale(frame.y, height),
                        .columns = columns > 1 && width != 0 ? columns : 1,
                        .rows = rows > 1 && height != 0 ? rows : 1};
    result.map.origin = mdsi_sub(frame.origin, mdsi_map_vector(&result.map, symbol->base));
    return result;
}

static mds_status read_insert(mdsi_dxf_source *source, mdsi_dxf_record *record, size_t depth,
                              entity *result) {
    size_t symbol = 0;
    MDSI_CHECK(mdsi_dxf_symbol_of(source, record, 2, &symbol));
    if (!source->symbols[symbol].is_block || source->symbols[symbol].external) {
        skip(source, source->symbols[symbol].external ? "INSERT of another file"
                                                      : "INSERT of a missing block");
        return MDS_OK;
    }
    MDSI_CHECK(load_block(source, symbol, depth + 1, record->line));
    result->insert = malloc(sizeof *result->insert);
    if (!result->insert) {
        return mdsi_no_memory(source->reader->error);
    }
    *result->insert = place(record, &source->symbols[symbol]);
    return MDS_OK;
}

static bool may_continue(const mdsi_dxf_record *record, const mdsi_dxf_record *next) {
    static const int looks[] = {8, 60, 62, 67, 420};
    for (size_t i = 0; i < MDSI_COUNT(looks); i++) {
        if (!mdsi_dxf_same(mdsi_dxf_text(record, looks[i]), mdsi_dxf_text(next, looks[i]))) {
            return false;
        }
    }
    return !mdsi_dxf_is(next->type, "INSERT") && !mdsi_dxf_is(next->type, "HATCH");
}

/* Draws an entity, and those that we wrote as the rest of its outline: chaining could not tell
 * them from others that touch it. The file may have been edited since, so their looks must agree.
 */
static mds_status draw_outline(mdsi_dxf_source *source, mdsi_dxf_record *record,
                               mdsi_dxf_cursor *cursor) {
    MDSI_CHECK(mdsi_dxf_draw(source, record, cursor));
    for (bool more = record->goes_on && !source->reader->options->no_join;
         more && !is_at_end(cursor);) {
        mdsi_dxf_cursor after = *cursor;
        mdsi_dxf_record next;
        mdsi_dxf_record_read(&next, &after);
        if (!is_scaffolding(next.type)) {
            if (!may_continue(record, &next)) {
                break;
            }
            more = next.goes_on;
            MDSI_CHECK(mdsi_dxf_draw(source, &next, &after));
        }
        *cursor = after;
    }
    return MDS_OK;
}

/* Leaves the entity's curves in the outline. `result` is zeroed, and the caller frees it. */
static mds_status read_entity(mdsi_dxf_source *source, mdsi_dxf_record *record,
                              mdsi_dxf_cursor *cursor, size_t depth, entity *result) {
    if (is_scaffolding(record->type)) {
        return MDS_OK;
    }
    if (mdsi_dxf_integer(record, 60, 0) == 1 && !source->reader->options->hidden) {
        skip(source, "invisible");
        source->has_hidden = true;
        return MDS_OK;
    }
    const int index = mdsi_dxf_integer(record, 62, MDSI_DXF_BY_LAYER);
    result->line = record->line;
    result->color = mdsi_dxf_own_color(record, abs(index));
    result->by_block = index == MDSI_DXF_BY_BLOCK;
    result->hatch = mdsi_dxf_is(record->type, "HATCH");
    result->solid = result->hatch && mdsi_dxf_integer(record, 70, 0) == 1;
    result->associative = result->hatch && mdsi_dxf_integer(record, 71, 0) == 1;
    MDSI_CHECK(mdsi_dxf_symbol_of(source, record, 8, &result->layer));
    MDSI_CHECK(mdsi_dxf_own_name(source, record, &result->name));
    MDSI_CHECK(mdsi_dxf_is(record->type, "INSERT") ? read_insert(source, record, depth, result)
                                                   : draw_outline(source, record, cursor));
    return mdsi_dxf_record_check(record, source->reader);
}

static double instances_of(const placement *insert) {
    return (double)insert->columns * insert->rows;
}

/* Moves the outline's curves into the block, and counts what its last entity costs. */
static mds_status keep_entity(mdsi_dxf_source *source, block *owner, size_t *height) {
    mdsi_curve_list *parts = &source->drawing.outline.parts;
    entity *last = &owner->entities[owner->count - 1];
    const placement *insert = last->insert;
    last->curve_count = parts->count;
    for (size_t i = 0; i < parts->count; i++) {
        mds_curve *curve = parts->items[i];
        parts->items[i] = NULL;
        owner->points += (double)curve->space.dimension;
        MDSI_CHECK(mdsi_curve_list_add(&owner->curves, curve, source->reader->error));
    }
    parts->count = 0;
    owner->visits += (double)last->curve_count;
    if (insert) {
        owner->points += instances_of(insert) * insert->block->points;
        owner->visits += 1 + instances_of(insert) * (1 + insert->block->visits);
        *height = insert->block->height > *height ? insert->block->height : *height;
    }
    if (last->curve_count == 0 && (!insert || insert->block->points == 0)) {
        free(owner->entities[--owner->count].insert);
    }
    return MDS_OK;
}

static mds_status draw_block(mdsi_dxf_source *source, block *owner, mdsi_dxf_cursor cursor,
                             size_t depth) {
    size_t height = 0;
    while (!is_at_end(&cursor)) {
        mdsi_dxf_record record;
        mdsi_dxf_record_read(&record, &cursor);
        if (!MDSI_RESERVE(owner->entities, owner->capacity, owner->count + 1)) {
            return mdsi_no_memory(source->reader->error);
        }
        entity *next = &owner->entities[owner->count++];
        *next = (entity){0};
        MDSI_CHECK(read_entity(source, &record, &cursor, depth, next));
        MDSI_CHECK(keep_entity(source, owner, &height));
    }
    owner->visits = owner->points > 0 ? owner->visits : 0;
    owner->height = height + 1;
    return MDS_OK;
}

static mds_status load_block(mdsi_dxf_source *source, size_t symbol, size_t depth, size_t line) {
    mdsi_reader *reader = source->reader;
    mdsi_dxf_symbol *named = &source->symbols[symbol];
    if (named->block && named->block->height == 0) {
        return mdsi_reader_fail(reader, line,
                                "the block \"%.80s\" is in a cycle: it inserts itself",
                                named->block_name ? named->block_name : source->keys.items[symbol]);
    }
    if (named->block) {
        return mdsi_reader_nest(reader, depth - 1 + named->block->height, "blocks", line);
    }
    MDSI_CHECK(mdsi_reader_nest(reader, depth, "blocks", line));
    named->block = calloc(1, sizeof *named->block);
    return named->block ? draw_block(source, named->block, named->body, depth)
                        : mdsi_no_memory(reader->error);
}

/* Layer 0 in a block stands for the layer of the INSERT. */
static context enter(const mdsi_dxf_source *source, const entity *own, const context *outer) {
    context result = *outer;
    result.layer = own->layer != 0 ? own->layer : outer->layer;
    result.name = own->name ? own->name : outer->name;
    if (own->color || !own->by_block) {
        result.color = own->color ? own->color : source->symbols[result.layer].color;
    }
    return result;
}

/* An INSERT on a layer that is only off still shows what it has on other layers. */
static bool is_hidden(mdsi_dxf_source *source, const entity *own, const context *inner) {
    const mdsi_dxf_symbol *layer = &source->symbols[inner->layer];
    if (source->reader->options->hidden || !(layer->frozen || (layer->off && !own->insert))) {
        return false;
    }
    skip(source, layer->frozen ? "on a frozen layer" : "on a layer that is off");
    source->has_hidden = true;
    return true;
}

static mds_status mark_hatch(mdsi_dxf_source *source, const entity *own) {
    mds_document *document = source->reader->document;
    if (!MDSI_RESERVE(source->hatches, source->hatch_capacity, source->hatch_count + 1)) {
        return mdsi_no_memory(source->reader->error);
    }
    source->hatches[source->hatch_count++] =
        (mdsi_dxf_hatch){document->shape_count - 1, own->associative};
    mds_style *style = &document->shapes[document->shape_count - 1].style;
    style->fill = own->solid ? style->stroke : 0;
    style->fill_rule = own->solid ? MDS_FILL_EVENODD : MDS_FILL_NONZERO;
    return MDS_OK;
}

/* Makes one shape of the curves in the outline. */
static mds_status add_shape(mdsi_dxf_source *source, const entity *own, const context *inner) {
    const mdsi_setting setting = {
        .map = inner->map,
        .attributes = {inner->name, source->symbols[inner->layer].layer_name, inner->color}};
    const size_t shapes = source->reader->document->shape_count;
    source->drawing.outline.line = own->line;
    MDSI_CHECK(mdsi_drawing_add(&source->drawing, &setting, true));
    return own->hatch && source->reader->document->shape_count > shapes ? mark_hatch(source, own)
                                                                        : MDS_OK;
}

static mds_status expand(mdsi_dxf_source *source, const placement *insert, const context *outer);

static mds_status add_instance(mdsi_dxf_source *source, const block *drawn, const context *outer) {
    mds_error *error = source->reader->error;
    for (size_t i = 0, first = 0; i < drawn->count; first += drawn->entities[i++].curve_count) {
        const entity *own = &drawn->entities[i];
        const context inner = enter(source, own, outer);
        if (is_hidden(source, own, &inner)) {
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

static mds_status expand(mdsi_dxf_source *source, const placement *insert, const context *outer) {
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

static mds_status add_entity(mdsi_dxf_source *source, const entity *own) {
    const double scale = source->scale;
    const context world = {.map = {{scale, 0, 0}, {0, scale, 0}, {0, 0, scale}, {0, 0, 0}},
                           .color = mdsi_dxf_color(MDSI_DXF_BLACK)};
    const context inner = enter(source, own, &world);
    const placement *insert = own->insert;
    mdsi_curve_list *parts = &source->drawing.outline.parts;
    if ((insert ? insert->block->points == 0 : parts->count == 0) ||
        is_hidden(source, own, &inner)) {
        mdsi_curve_list_free(parts);
        return MDS_OK;
    }
    return insert ? expand(source, insert, &inner) : add_shape(source, own, &inner);
}

static bool is_on_paper(mdsi_dxf_record *record) {
    return mdsi_dxf_integer(record, 67, 0) == 1;
}

static mds_status charge_insert(mdsi_dxf_source *source, mdsi_dxf_record *record, double *points) {
    size_t symbol = 0;
    MDSI_CHECK(mdsi_dxf_symbol_of(source, record, 2, &symbol));
    if (!source->symbols[symbol].is_block) {
        return MDS_OK;
    }
    MDSI_CHECK(load_block(source, symbol, 1, record->line));
    const placement insert = place(record, &source->symbols[symbol]);
    const double work = WORK_PER_VISIT * instances_of(&insert) * insert.block->visits;
    *points += instances_of(&insert) * insert.block->points;
    MDSI_CHECK(mdsi_reader_afford(source->reader, *points, record->line));
    return mdsi_reader_visit(source->reader, (size_t)mdsi_min(work, (double)(SIZE_MAX / 2)),
                             record->line);
}

/* Draws the blocks that a space inserts, and pays for all their instances before making any. */
static mds_status charge_inserts(mdsi_dxf_source *source, bool paper) {
    double points = 0;
    for (size_t i = 0; source->has_inserts && i < source->section_count; i++) {
        for (mdsi_dxf_cursor cursor = source->sections[i]; !is_at_end(&cursor);) {
            mdsi_dxf_record record;
            mdsi_dxf_record_read(&record, &cursor);
            if (mdsi_dxf_is(record.type, "INSERT") && is_on_paper(&record) == paper) {
                MDSI_CHECK(charge_insert(source, &record, &points));
            }
        }
    }
    return MDS_OK;
}

/* Reads model space or paper space, and counts the entities of the other. */
static mds_status read_space(mdsi_dxf_source *source, bool paper, size_t *others) {
    MDSI_CHECK(charge_inserts(source, paper));
    for (size_t i = 0; i < source->section_count; i++) {
        for (mdsi_dxf_cursor cursor = source->sections[i]; !is_at_end(&cursor);) {
            mdsi_dxf_record record;
            mdsi_dxf_record_read(&record, &cursor);
            if (is_on_paper(&record) != paper) {
                *others += !is_scaffolding(record.type);
                continue;
            }
            entity own = {0};
            mds_status status = read_entity(source, &record, &cursor, 0, &own);
            status = status == MDS_OK ? add_entity(source, &own) : status;
            free(own.insert);
            MDSI_CHECK(status);
        }
    }
    return MDS_OK;
}

static mds_status read_drawing(mdsi_dxf_source *source) {
    mdsi_reader *reader = source->reader;
    MDSI_CHECK(mdsi_dxf_survey(source));
    size_t on_paper = 0;
    MDSI_CHECK(read_space(source, false, &on_paper));
    if (reader->document->curves.count == 0 && on_paper > 0) {
        mdsi_note(reader->messages, "paper space read, as model space has no curves");
        MDSI_CHECK(read_space(source, true, &on_paper));
    } else {
        mdsi_tally_add(&source->drawing.skipped, "in paper space", on_paper);
    }
    MDSI_CHECK(mdsi_dxf_drop_repeated_loops(source));
    mdsi_tally_warn(&source->drawing.skipped, reader->messages,
                    source->has_hidden ? "only curves are read, and hidden ones only with --hidden"
                                       : "only curves are read");
    return reader->document->curves.count > 0
               ? MDS_OK
               : mdsi_reader_fail(reader, 0, "the file has no curves");
}

static void free_block(block *drawn) {
    if (drawn) {
        for (size_t i = 0; i < drawn->count; i++) {
            free(drawn->entities[i].insert);
        }
        free(drawn->entities);
        mdsi_curve_list_free(&drawn->curves);
        free(drawn);
    }
}

mds_status mdsi_dxf_read(mdsi_reader *reader) {
    const char *binary = mdsi_dxf_binary_kind(reader->input);
    if (binary) {
        return mdsi_fail(reader->error, MDS_ERROR_UNSUPPORTED,
                         "this is a %s file, which is not read: save it as ASCII DXF", binary);
    }
    mdsi_dxf_source source = {.reader = reader, .drawing.outline.reader = reader};
    const mds_status status = read_drawing(&source);
    for (size_t i = 0; i < source.keys.count; i++) {
        free_block(source.symbols[i].block);
    }
    free(source.symbols);
    free(source.sections);
    free(source.hatches);
    free(source.spline.knots.items);
    free(source.spline.weights.items);
    free(source.spline.controls.items);
    free(source.spline.fits.items);
    mdsi_names_free(&source.keys);
    mdsi_drawing_free(&source.drawing);
    return status;
}
