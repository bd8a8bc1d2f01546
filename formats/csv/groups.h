/* Which rows belong together, in a table whose curves take turns as in a log of moving things. */
#ifndef MDSI_CSV_GROUPS_H
#define MDSI_CSV_GROUPS_H

#include "formats/csv/table.h"

/* Rows with the same labels, one below the other. */
typedef struct mdsi_csv_run {
    mdsi_csv_place start;
    size_t row_count;
    size_t group; /* numbers the sets of labels in the order of their first rows */
} mdsi_csv_run;

/* Takes out of the header each column whose labels name points and not curves. */
mds_status mdsi_csv_drop_point_labels(mdsi_csv_table *table);

/* Whether some column names curves, shapes or layers. */
bool mdsi_csv_has_labels(const mdsi_csv_table *table);

/* The runs, in the order that brings each curve's rows together; the caller frees them, even after
 * a failure. `*count` is 0 if the table is in that order already. */
mds_status mdsi_csv_regroup(mdsi_csv_table *table, mdsi_csv_run **runs, size_t *count);

#endif
