#include "formats/dxf/blocks.h"

#include "formats/dxf/text.h"
#include "lib/base/memory.h"
#include <stdlib.h>

/* Placing an entity of a block costs about as much as parsing this many bytes. */
#define WORK_PER_VISIT 384

enum { INVISIBLE_ATTRIBUTE = 1, CONSTANT_ATTRIBUTE = 2 };

static mds_status load_block(mdsi_dxf_source *source, size_t symbol, size_t depth, size_t line);

bool mdsi_dxf_is_at_end(const mdsi_dxf_cursor *cursor) {
    const mdsi_dxf_value type = cursor->value;
    return cursor->code < 0 || mdsi_dxf_is(type, "ENDSEC") || mdsi_dxf_is(type, "ENDBLK") ||
           mdsi_dxf_is(type, "BLOCK") || mdsi_dxf_is(type, "SECTION") || mdsi_dxf_is(type, "EOF");
}

bool mdsi_dxf_is_scaffolding(mdsi_dxf_value type) {
    return mdsi_dxf_is(type, "VERTEX") || mdsi_dxf_is(type, "SEQEND") ||
           mdsi_dxf_is(type, "VIEWPORT") || mdsi_dxf_is(type, "ATTDEF");
}

static bool is_text(mdsi_dxf_value type) {
    return mdsi_dxf_is(type, "TEXT") || mdsi_dxf_is(type, "MTEXT") || mdsi_dxf_is(type, "ATTRIB") ||
           mdsi_dxf_is(type, "ATTDEF");
}

/* These carry their picture, text included, in a block of their own. */
static bool is_annotation(mdsi_dxf_value type) {
    return mdsi_dxf_is(type, "DIMENSION") || mdsi_dxf_is(type, "ARC_DIMENSION") ||
           mdsi_dxf_is(type, "LARGE_RADIAL_DIMENSION") || mdsi_dxf_is(type, "ACAD_TABLE");
}

static bool shows_block(const mdsi_dxf_source *source, mdsi_dxf_value type) {
    return mdsi_dxf_is(type, "INSERT") || (source->lettering && is_annotation(type));
}

/* A dimension's block is drawn where it belongs, and only a copy of one is shifted. */
static mdsi_affine annotation_map(mdsi_dxf_record *record) {
    mdsi_affine map = mdsi_dxf_object_map(record);
    if (mdsi_dxf_is(record->type, "ACAD_TABLE")) {
        const mdsi_vec along = mdsi_normalize(mdsi_dxf_point(record, 11));
        map.x = mdsi_magnitude(along) > 0 ? along : map.x;
        return (mdsi_affine){map.x, mdsi_cross(map.z, map.x), map.z, mdsi_dxf_point(record, 10)};
    }
    const mdsi_vec shift = mdsi_map_vector(&map, mdsi_dxf_point(record, 12));
    map = MDSI_IDENTITY;
    map.origin = shift;
    return map;
}

/* The grid turns with the block, but is not scaled. */
static mdsi_dxf_placement place(mdsi_dxf_record *record, const mdsi_dxf_symbol *symbol) {
    if (is_annotation(record->type)) {
        return (mdsi_dxf_placement){
            .block = symbol->block, .map = annotation_map(record), .columns = 1, .rows = 1};
    }
    const mdsi_affine plane = mdsi_dxf_object_map(record);
    const mdsi_vec turn = mdsi_direction(MDSI_DXF_RADIANS(mdsi_dxf_number(record, 50, 0)));
    const mdsi_affine local = {turn, {-turn.y, turn.x, 0}, {0, 0, 1}, mdsi_dxf_point(record, 10)};
    const mdsi_affine frame = mdsi_compose(&plane, &local);
    const double width = mdsi_dxf_number(record, 44, 0);
    const double height = mdsi_dxf_number(record, 45, 0);
    const int columns = mdsi_dxf_integer(record, 70, 1);
    const int rows = mdsi_dxf_integer(record, 71, 1);
    mdsi_dxf_placement result = {.block = symbol->block,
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
                              mdsi_dxf_entity *result) {
    size_t symbol = 0;
    MDSI_CHECK(mdsi_dxf_symbol_of(source, record, 2, &symbol));
    const mdsi_dxf_symbol *named = &source->symbols[symbol];
    if (!named->is_block || named->external) {
        mdsi_dxf_skip(source, record, named->external ? " of another file" : " of a missing block");
        return MDS_OK;
    }
    MDSI_CHECK(load_block(source, symbol, depth + 1, record->line));
    const mdsi_dxf_placement placement = place(record, &source->symbols[symbol]);
    MDSI_CHECK(mdsi_dxf_record_check(record, source->reader));
    result->insert = malloc(sizeof *result->insert);
    if (!result->insert) {
        return mdsi_no_memory(source->reader->error);
    }
    *result->insert = placement;
    return MDS_OK;
}

static mdsi_dxf_fill fill_of(mdsi_dxf_record *record) {
    if (mdsi_dxf_is(record->type, "HATCH")) {
        return (mdsi_dxf_fill){.loss = "HATCH fill",
                               .solid = mdsi_dxf_integer(record, 70, 0) == 1,
                               .associative = mdsi_dxf_integer(record, 71, 0) == 1};
    }
    if (mdsi_dxf_is(record->type, "TRACE")) {
        return (mdsi_dxf_fill){.loss = "TRACE fill", .solid = true};
    }
    return mdsi_dxf_is(record->type, "SOLID") ? (mdsi_dxf_fill){.loss = "SOLID fill", .solid = true}
                                              : (mdsi_dxf_fill){0};
}

static bool may_continue(const mdsi_dxf_record *record, mdsi_dxf_record *next) {
    static const int codes[] = {8, 60, 62, 67, 420};
    for (size_t i = 0; i < MDSI_COUNT(codes); i++) {
        if (!mdsi_dxf_same(mdsi_dxf_text(record, codes[i]), mdsi_dxf_text(next, codes[i]))) {
            return false;
        }
    }
    return !mdsi_dxf_is(next->type, "INSERT") && !fill_of(next).loss && !is_text(next->type) &&
           !is_annotation(next->type);
}

/* Draws an entity, and those that we wrote as the rest of its outline: chaining could not tell
 * them from others that touch it. The file may have been edited since, so their layers and colours
 * must agree. */
static mds_status draw_outline(mdsi_dxf_source *source, mdsi_dxf_record *record,
                               mdsi_dxf_cursor *cursor) {
    MDSI_CHECK(mdsi_dxf_draw(source, record, cursor));
    for (bool more = record->goes_on && !source->reader->options->no_join;
         more && !mdsi_dxf_is_at_end(cursor);) {
        mdsi_dxf_cursor after = *cursor;
        mdsi_dxf_record next;
        mdsi_dxf_record_read(&next, &after);
        if (!mdsi_dxf_is_scaffolding(next.type)) {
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

/* Where text is drawn, so is an attribute that its block fixes, and the points that a dimension
 * measures between are no loss. */
static bool is_passed_over(const mdsi_dxf_source *source, mdsi_dxf_record *record, size_t depth) {
    if (source->lettering && depth > 0 && mdsi_dxf_is(record->type, "ATTDEF")) {
        return !(mdsi_dxf_integer(record, 70, 0) & CONSTANT_ATTRIBUTE);
    }
    return mdsi_dxf_is_scaffolding(record->type) ||
           (source->lettering && depth > 0 && mdsi_dxf_is(record->type, "POINT") &&
            mdsi_dxf_is(mdsi_dxf_text(record, 8), "Defpoints"));
}

static mds_status read_traits(mdsi_dxf_source *source, mdsi_dxf_record *record,
                              mdsi_dxf_traits *traits) {
    const int index = mdsi_dxf_integer(record, 62, MDSI_DXF_BY_LAYER);
    const bool attribute = source->lettering && (mdsi_dxf_is(record->type, "ATTRIB") ||
                                                 mdsi_dxf_is(record->type, "ATTDEF"));
    traits->color = mdsi_dxf_own_color(record, abs(index));
    traits->by_block = index == MDSI_DXF_BY_BLOCK;
    traits->invisible = mdsi_dxf_integer(record, 60, 0) == 1 ||
                        (attribute && mdsi_dxf_integer(record, 70, 0) & INVISIBLE_ATTRIBUTE);
    MDSI_CHECK(mdsi_dxf_symbol_of(source, record, 8, &traits->layer));
    return mdsi_dxf_own_name(source, record, &traits->name);
}

/* An attribute follows its INSERT, and is a part of it. */
static mds_status remember_holder(mdsi_dxf_source *source, const mdsi_dxf_record *record,
                                  const mdsi_dxf_traits *traits, mdsi_dxf_walk *walk) {
    size_t symbol = 0;
    MDSI_CHECK(mdsi_dxf_symbol_of(source, record, 2, &symbol));
    walk->holder = *traits;
    walk->holder.name = traits->name ? traits->name : source->symbols[symbol].block_name;
    return MDS_OK;
}

static mds_status read_entity(mdsi_dxf_source *source, mdsi_dxf_record *record, mdsi_dxf_walk *walk,
                              mdsi_dxf_entity *result) {
    result->line = record->line;
    MDSI_CHECK(read_traits(source, record, &result->traits));
    if (source->lettering && mdsi_dxf_is(record->type, "INSERT")) {
        MDSI_CHECK(remember_holder(source, record, &result->traits, walk));
    } else if (source->lettering && mdsi_dxf_is(record->type, "ATTRIB")) {
        result->is_attribute = true;
        result->holder = walk->holder;
    }
    if ((result->traits.invisible || result->holder.invisible) &&
        !source->reader->options->hidden) {
        mdsi_tally_add(&source->drawing.skipped, "invisible", 1);
        source->reader->document->hidden_count++;
        return MDS_OK;
    }
    if (shows_block(source, record->type)) {
        return read_insert(source, record, walk->depth, result);
    }
    if (source->lettering && is_text(record->type)) {
        mdsi_dxf_ink ink = {result->traits.color, result->traits.by_block};
        MDSI_CHECK(mdsi_dxf_draw_text(source, record, &ink, &result->text));
        result->traits.color = ink.color;
        result->traits.by_block = ink.by_block;
        return MDS_OK;
    }
    const size_t gaps = source->gaps_bridged;
    result->fill = fill_of(record);
    MDSI_CHECK(draw_outline(source, record, &walk->cursor));
    result->fill.bridged = source->gaps_bridged > gaps;
    if (source->drawing.outline.parts.count == 0 && !source->has_text) {
        source->has_text = is_text(record->type) || is_annotation(record->type);
    }
    return MDS_OK;
}

mds_status mdsi_dxf_read_entity(mdsi_dxf_source *source, mdsi_dxf_record *record,
                                mdsi_dxf_walk *walk, mdsi_dxf_entity *result) {
    return is_passed_over(source, record, walk->depth)
               ? MDS_OK
               : mdsi_outline_recover(&source->drawing.outline, 0,
                                      read_entity(source, record, walk, result));
}

static double instances_of(const mdsi_dxf_placement *insert) {
    return (double)insert->columns * insert->rows;
}

/* Moves the outline's curves into the block, and counts what its last entity costs. */
static mds_status keep_entity(mdsi_dxf_source *source, mdsi_dxf_block *owner, size_t *height) {
    mdsi_curve_list *parts = &source->drawing.outline.parts;
    mdsi_dxf_entity *last = &owner->entities[owner->count - 1];
    const mdsi_dxf_placement *insert = last->insert;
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

static mds_status draw_block(mdsi_dxf_source *source, mdsi_dxf_block *owner, mdsi_dxf_walk walk) {
    size_t height = 0;
    while (!mdsi_dxf_is_at_end(&walk.cursor)) {
        mdsi_dxf_record record;
        mdsi_dxf_record_read(&record, &walk.cursor);
        if (!MDSI_RESERVE(owner->entities, owner->capacity, owner->count + 1)) {
            return mdsi_no_memory(source->reader->error);
        }
        mdsi_dxf_entity *next = &owner->entities[owner->count++];
        *next = (mdsi_dxf_entity){0};
        MDSI_CHECK(mdsi_dxf_read_entity(source, &record, &walk, next));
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
        return mdsi_reader_fail(
            reader, line, "an INSERT puts the block \"%.80s\" inside itself, which is a cycle",
            named->block_name ? named->block_name : source->keys.items[symbol]);
    }
    if (named->block) {
        return mdsi_reader_nest(reader, depth - 1 + named->block->height, "blocks", line);
    }
    MDSI_CHECK(mdsi_reader_nest(reader, depth, "blocks", line));
    named->block = calloc(1, sizeof *named->block);
    const mdsi_dxf_walk walk = {.cursor = named->body, .depth = depth};
    return named->block ? draw_block(source, named->block, walk) : mdsi_no_memory(reader->error);
}

mds_status mdsi_dxf_charge(mdsi_dxf_source *source, mdsi_dxf_record *record, double *points) {
    size_t symbol = 0;
    if (!shows_block(source, record->type)) {
        return MDS_OK;
    }
    MDSI_CHECK(mdsi_dxf_symbol_of(source, record, 2, &symbol));
    if (!source->symbols[symbol].is_block) {
        return MDS_OK;
    }
    MDSI_CHECK(load_block(source, symbol, 1, record->line));
    const mdsi_dxf_placement insert = place(record, &source->symbols[symbol]);
    const double work = WORK_PER_VISIT * instances_of(&insert) * insert.block->visits;
    *points += instances_of(&insert) * insert.block->points;
    MDSI_CHECK(mdsi_reader_afford(source->reader, *points, record->line));
    return mdsi_reader_visit(source->reader, (size_t)mdsi_min(work, (double)(SIZE_MAX / 2)),
                             record->line);
}

void mdsi_dxf_block_free(mdsi_dxf_block *block) {
    if (block) {
        for (size_t i = 0; i < block->count; i++) {
            free(block->entities[i].insert);
        }
        free(block->entities);
        mdsi_curve_list_free(&block->curves);
        free(block);
    }
}
