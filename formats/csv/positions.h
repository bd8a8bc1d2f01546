/* Tells what columns hold from their numbers, where the headings do not say. */
#ifndef MDSI_CSV_POSITIONS_H
#define MDSI_CSV_POSITIONS_H

#include "formats/csv/table.h"
#include "lib/base/memory.h"

/* Which cells of a row are numbers. */
typedef struct mdsi_csv_pattern {
    mdsi_csv_place start;
    size_t width;
    size_t count;
    size_t places[8]; /* of the first few */
} mdsi_csv_pattern;

static inline mdsi_csv_pattern mdsi_csv_pattern_of(const mdsi_csv_rows *rows) {
    mdsi_csv_pattern found = {.start = mdsi_csv_rows_place(rows), .width = rows->count};
    found.count = mdsi_csv_find_numbers(rows, found.places, MDSI_COUNT(found.places));
    return found;
}

/* Makes the header from the places of the numbers in a usual row. */
mds_status mdsi_csv_place_by_position(mdsi_csv_table *table, mdsi_csv_pattern data);

/* Keeps a z that is headed as a height, or takes it out of the header, and says which. */
mds_status mdsi_csv_settle_height(mdsi_csv_table *table);

/* Notes a column of numbers that could be z, under a heading that we do not know. */
mds_status mdsi_csv_note_unread(mdsi_csv_table *table);

#endif
