/* The columns that a table may have, and the headings that name them. */
#ifndef MDSI_CSV_HEADER_H
#define MDSI_CSV_HEADER_H

#include "formats/csv/rows.h"
#include "formats/csv/units.h"

/* In the order in which they are written. */
typedef enum mdsi_csv_column {
    MDSI_CSV_CURVE,
    MDSI_CSV_X,
    MDSI_CSV_Y,
    MDSI_CSV_Z,
    MDSI_CSV_WEIGHT,
    MDSI_CSV_KNOT,
    MDSI_CSV_DEGREE,
    MDSI_CSV_CONTINUITY,
    MDSI_CSV_CONNECTION,
    MDSI_CSV_CLOSED,
    MDSI_CSV_SHAPE,
    MDSI_CSV_NAME,
    MDSI_CSV_LAYER,
    MDSI_CSV_UNIT,
    MDSI_CSV_COLUMN_COUNT
} mdsi_csv_column;

#define MDSI_CSV_ABSENT SIZE_MAX

typedef struct mdsi_csv_header {
    size_t places[MDSI_CSV_COLUMN_COUNT]; /* each column's place in a row, or MDSI_CSV_ABSENT */
    size_t width;
    const mdsi_csv_unit *units[3]; /* of x, y and z, as in "x (mm)", or NULL */
    const char *repeated;          /* the name of a coordinate that heads two columns, or NULL */
    bool z_is_height;              /* its heading is a word such as "elevation", and not z */
    bool geographic;               /* x is a longitude */
} mdsi_csv_header;

const char *mdsi_csv_column_name(mdsi_csv_column column);

/* Takes the present row as headings. With no row, every column is absent. */
mdsi_csv_header mdsi_csv_header_read(const mdsi_csv_rows *rows);

/* Makes `count` places the coordinates, with the units of their headings in `row`. */
void mdsi_csv_header_assign(mdsi_csv_header *header, const mdsi_csv_rows *row, const size_t *places,
                            size_t count);

static inline bool mdsi_csv_has(const mdsi_csv_header *header, mdsi_csv_column column) {
    return header->places[column] != MDSI_CSV_ABSENT;
}

/* The unit that a cell names, as "mm", "[MM]" or "inches"; NULL if it names none. */
const mdsi_csv_unit *mdsi_csv_unit_of(mdsi_csv_cell cell);

/* Whether the cell could stand in a row of units: a unit, a dash, nothing, or a word in brackets.
 */
bool mdsi_csv_is_unit_cell(mdsi_csv_cell cell);

/* Whether the heading is that of a row's number or its time. */
bool mdsi_csv_is_index_heading(mdsi_csv_cell cell);

/* Whether it is that of some length, by its word or its unit. */
bool mdsi_csv_is_length_heading(mdsi_csv_cell cell);

#endif
