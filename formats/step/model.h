/* Which shapes of a STEP file are placed where, and the attributes of their items. */
#ifndef MDSI_STEP_MODEL_H
#define MDSI_STEP_MODEL_H

#include "formats/step/curves.h"

/* A shape representation. Those that a relationship puts in one space make a part, which the first
 * of them stands for. */
typedef struct mdsi_step_shape {
    mdsi_step_instance *instance;
    mdsi_step_units units;
    struct mdsi_step_shape *joined; /* an earlier shape of its part, or NULL */
    struct mdsi_step_shape *next;   /* in its part */

    /* Of a part. */
    mdsi_step_instance *product; /* its definition, or NULL */
    const char *name;
    bool auxiliary; /* it describes some aspect of a product */
    bool counting;  /* its uses are being counted, so meeting it again is a cycle */
    bool counted;
    bool measured;
    double uses; /* how often it is drawn */
    struct mdsi_step_placement *children, *parents;
} mdsi_step_shape;

typedef struct mdsi_step_placement {
    mdsi_step_instance *instance;
    mdsi_step_shape *parent, *child;
    mdsi_affine map; /* with lengths in the model's unit */
    bool faulty;     /* the map is unknown, so this copy is left out */
    struct mdsi_step_placement *next_child, *next_parent;
} mdsi_step_placement;

typedef struct mdsi_step_model {
    mdsi_step_file file;
    mdsi_drawing drawing;
    mdsi_step_curves curves;
    double millimetres; /* in the model's unit, or 0 if no shape has one */
    mdsi_step_shape *shapes;
    size_t shape_count, shape_capacity;
    mdsi_step_placement *placements;
    size_t placement_count, placement_capacity;
    mdsi_attributes *attributes;
    size_t attribute_count, attribute_capacity;
    double expected_points; /* in all the uses of the parts measured so far */
} mdsi_step_model;

/* Calls `read` on every instance of a kind. A faulty one is left out, unless it is a shape, whose
 * units no size can do without. */
mds_status mdsi_step_each(mdsi_step_model *model, mdsi_step_kind kind,
                          mds_status (*read)(mdsi_step_model *, const mdsi_step_record *));

/* Finds the parts, their placements and how often each is used. Refuses cycles. */
mds_status mdsi_step_assemble(mdsi_step_model *model);

/* Whether the shape stands for a part that is drawn without being placed. */
static inline bool mdsi_step_is_root(const mdsi_step_shape *shape) {
    return !shape->joined && !shape->parents && (shape->product || !shape->auxiliary);
}

/* How many of the model's unit make one of the shape's. */
static inline double mdsi_step_scale(const mdsi_step_model *model, const mdsi_step_shape *shape) {
    return shape->units.millimetres > 0 ? shape->units.millimetres / model->millimetres : 1;
}

/* Gives instances their layers and colours, and hides those that are invisible. */
mds_status mdsi_step_read_attributes(mdsi_step_model *model);

/* The layer and colour that were given to an instance. */
mdsi_attributes mdsi_step_attributes(const mdsi_step_model *model,
                                     const mdsi_step_instance *instance);

/* NULL unless the value is a string with a name in it. */
mds_status mdsi_step_name(mdsi_step_model *model, const char *value, const char **name);

#endif
