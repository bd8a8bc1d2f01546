/* Reads one polyline from a table of points. */
#ifndef MDSI_CSV_POINTS_H
#define MDSI_CSV_POINTS_H

#include "formats/csv/table.h"
#include "lib/curve/polyline.h"

/* Zeroed is empty; the owner frees `polyline.block`. */
typedef struct mdsi_csv_points {
    mdsi_polyline polyline;
    bool closed;
    size_t after_gap; /* the index of the last point that has an empty row above it */
} mdsi_csv_points;

/* Takes in the present row. */
mds_status mdsi_csv_points_add(mdsi_csv_points *points, mdsi_csv_table *table);

/* Adds the polyline, which started at `line`, to the document, and empties `points`. */
mds_status mdsi_csv_points_finish(mdsi_csv_points *points, mdsi_csv_table *table, size_t line);

/* airfoil.c: if the points are an airfoil in Lednicer's layout, puts them in Selig's. */
void mdsi_csv_arrange_airfoil(mdsi_csv_points *points, const mdsi_csv_table *table, size_t line);

#endif
