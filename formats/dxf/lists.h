/* The lists of numbers and points in an entity. Zeroed is empty. */
#ifndef MDSI_DXF_LISTS_H
#define MDSI_DXF_LISTS_H

#include "formats/dxf/record.h"

typedef struct mdsi_dxf_reals {
    double *items;
    size_t count, capacity;
} mdsi_dxf_reals;

mds_status mdsi_dxf_reals_add(mdsi_dxf_reals *list, double value, mds_error *error);

/* The nth x goes with the nth y, in whatever order they come. A third number, which is a z or a
 * bulge, does the same if every point has one, and else belongs to the point that it stands by. */
typedef struct mdsi_dxf_points {
    mdsi_vec *items;
    size_t count, capacity;
    size_t given[2];       /* how many x and y */
    size_t current;        /* the point of the last x or y */
    mdsi_dxf_reals thirds; /* in order */
    bool third_leads;      /* the first came before any point */
} mdsi_dxf_points;

void mdsi_dxf_points_start(mdsi_dxf_points *list);
mds_status mdsi_dxf_points_add(mdsi_dxf_points *list, mdsi_vec point, mds_error *error);

/* Takes the record's current group as coordinate 0, 1 or 2 of some point. */
mds_status mdsi_dxf_points_take(mdsi_dxf_points *list, mdsi_dxf_record *record, size_t axis,
                                mdsi_reader *reader);

/* Call when all are taken. Fails if an x or a y is missing, since nothing tells whose. */
mds_status mdsi_dxf_points_settle(mdsi_dxf_points *list, const mdsi_dxf_record *record,
                                  mdsi_reader *reader);

void mdsi_dxf_points_free(mdsi_dxf_points *list);

#endif
