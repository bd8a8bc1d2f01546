/* Which entities of an IGES file lead to which, and the attributes of each. */
#ifndef MDSI_IGES_MODEL_H
#define MDSI_IGES_MODEL_H

#include "formats/iges/file.h"

typedef struct mdsi_iges_model {
    mdsi_iges_file file;
    mdsi_drawing drawing;
    mdsi_iges_entity **children; /* those that are drawn, parent after parent */
    size_t child_count, child_capacity;
    mdsi_names levels;   /* their numbers, as text */
    const char **layers; /* by index in `levels` */
    size_t layer_capacity;
} mdsi_iges_model;

/* Whether the entity leads to others that are drawn. */
bool mdsi_iges_is_parent(const mdsi_iges_entity *entity);

/* Finds every parent's children. */
mds_status mdsi_iges_link(mdsi_iges_model *model);

/* Cuts cycles, refuses nesting past the limit, and finds the entity's weight. */
mds_status mdsi_iges_weigh(mdsi_iges_model *model, mdsi_iges_entity *entity, size_t depth);

/* Gives every entity the layer, colour and label of its directory entry. */
mds_status mdsi_iges_read_attributes(mdsi_iges_model *model);

/* Gives an entity the name among its properties, which follow its `used` own parameters. */
void mdsi_iges_take_name(const mdsi_iges_file *file, mdsi_iges_entity *entity,
                         const mdsi_iges_record *record, size_t used);

mds_status mdsi_iges_read_name(mdsi_iges_model *model, const char *text, size_t length,
                               const char **name);

#endif
