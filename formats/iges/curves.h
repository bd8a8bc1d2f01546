/* The IGES entities that are one curve each. */
#ifndef MDSI_IGES_CURVES_H
#define MDSI_IGES_CURVES_H

#include "formats/iges/file.h"

bool mdsi_iges_is_curve(const mdsi_iges_entity *entity);

/* A B-spline surface, which is read like a curve: as its border. */
static inline bool mdsi_iges_has_border(const mdsi_iges_entity *entity) {
    return entity->type == MDSI_IGES_SURFACE;
}

/* About how many pieces the curve has, from the first MDSI_IGES_HEAD of its parameters. */
#define MDSI_IGES_HEAD 4
double mdsi_iges_curve_weight(const mdsi_iges_entity *entity, const mdsi_iges_record *head);

/* Adds the curve to the outline, without its matrix. `*used` gets the number of its own
 * parameters, after which its properties are listed. */
mds_status mdsi_iges_read_curve(const mdsi_iges_file *file, mdsi_iges_entity *entity,
                                const mdsi_iges_record *record, mdsi_outline *outline,
                                size_t *used);

#endif
