/* Entities that have been read, and the blocks that hold them.
 *
 * A block is drawn once, when it is first inserted, and each instance maps its curves. Its cost is
 * known by then, so blocks that multiply are refused before they are expanded. */
#ifndef MDSI_DXF_BLOCKS_H
#define MDSI_DXF_BLOCKS_H

#include "formats/dxf/source.h"

/* The grid of an INSERT. */
typedef struct mdsi_dxf_placement {
    const struct mdsi_dxf_block *block;
    const char *name;
    mdsi_affine map;
    mdsi_vec column_step, row_step;
    int columns, rows;
} mdsi_dxf_placement;

/* What an entity passes on to those of its block, and to its attributes. */
typedef struct mdsi_dxf_traits {
    size_t layer;
    const char *name;
    mds_color color; /* 0 if it is by layer or by block */
    bool by_block;
    bool invisible;
} mdsi_dxf_traits;

typedef struct mdsi_dxf_entity {
    size_t line;
    mdsi_dxf_traits traits;
    bool is_attribute;
    mdsi_dxf_traits holder; /* of an attribute: those of its INSERT */
    mdsi_dxf_fill fill;
    const char *text;           /* what it says, if it is a text */
    mdsi_dxf_placement *insert; /* owned; NULL unless it shows a block */
    size_t curve_count;         /* in a block: how many of its curves are this entity's */
} mdsi_dxf_entity;

typedef struct mdsi_dxf_block {
    mdsi_dxf_entity *entities;
    size_t count, capacity;
    mdsi_curve_list curves;
    double points; /* of one instance, with the blocks inside it */
    double visits;
    size_t height; /* of the blocks nested in it, itself included; 0 while it is being drawn */
} mdsi_dxf_block;

/* A place in a list of entities. Start from {cursor, depth}. */
typedef struct mdsi_dxf_walk {
    mdsi_dxf_cursor cursor;
    size_t depth;           /* in blocks */
    mdsi_dxf_traits holder; /* those of the last INSERT */
} mdsi_dxf_walk;

bool mdsi_dxf_is_at_end(const mdsi_dxf_cursor *cursor);

/* Parts of other entities, and the windows of a layout: nothing is lost with them. */
bool mdsi_dxf_is_scaffolding(mdsi_dxf_value type);

/* Leaves the entity's curves in the outline; one that is faulty has none. `walk` is at the next
 * record. `result` is zeroed, and the caller frees its `insert`. */
mds_status mdsi_dxf_read_entity(mdsi_dxf_source *source, mdsi_dxf_record *record,
                                mdsi_dxf_walk *walk, mdsi_dxf_entity *result);

/* If the record, which is in no block, shows a block: draws that, and pays for its instances.
 * `*points` is the sum so far. */
mds_status mdsi_dxf_charge(mdsi_dxf_source *source, mdsi_dxf_record *record, double *points);

/* Adds an entity that is in no block to the document. */
mds_status mdsi_dxf_add_entity(mdsi_dxf_source *source, const mdsi_dxf_entity *entity);

void mdsi_dxf_block_free(mdsi_dxf_block *block);

#endif
