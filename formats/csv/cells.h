/* What a cell holds: numbers as spreadsheets spell them, and text that must stay text. */
#ifndef MDSI_CSV_CELLS_H
#define MDSI_CSV_CELLS_H

#include "formats/csv/rows.h"
#include "formats/csv/units.h"

/* Reads a number whose decimal mark is '.' or ','. The other one, a space or an apostrophe may set
 * off thousands. NaN, infinity and what overflows are numbers too, and give NaN. */
bool mdsi_csv_number(mdsi_csv_cell cell, char mark, double *value);

/* Whether the cell is a number with either mark. */
bool mdsi_csv_is_number(mdsi_csv_cell cell);

/* A number with what may stand around it: a unit as in 5mm or 5", the brackets of a point as in
 * (1, 2), brackets of its own, or a closing semicolon. */
typedef struct mdsi_csv_quantity {
    double value;
    const mdsi_csv_unit *unit; /* or NULL */
    bool bracketed; /* as a doubtful value is in a report, and a negative one in accounts */
} mdsi_csv_quantity;

bool mdsi_csv_quantity_of(mdsi_csv_cell cell, char mark, mdsi_csv_quantity *quantity);
bool mdsi_csv_is_quantity(mdsi_csv_cell cell);

/* Counts the numbers in the present row, and gives the places of the first `most`. Quantities count
 * only in a row that would else be no point, since a title or a label may be "5mm" too. */
size_t mdsi_csv_find_numbers(const mdsi_csv_rows *rows, size_t *places, size_t most);

/* Whether the cell is 1, true or yes. */
bool mdsi_csv_is_yes(mdsi_csv_cell cell);

/* Whether a spreadsheet could run this text as a formula, once any leading apostrophes are gone.
 * Such text is written behind one more apostrophe, which the reader drops. */
bool mdsi_csv_needs_guard(const char *text);

#endif
