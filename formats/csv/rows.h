/* The rows of a table, one at a time, through libcsv. */
#ifndef MDSI_CSV_ROWS_H
#define MDSI_CSV_ROWS_H

#include "lib/base/error.h"
#include <csv.h>

#define MDSI_CSV_MAX_COLUMNS 256

/* A NUL follows the text. */
typedef struct mdsi_csv_cell {
    const char *text;
    size_t length;
} mdsi_csv_cell;

typedef struct mdsi_csv_rows {
    size_t line;  /* where the present row starts */
    size_t count; /* of its cells, up to the last that is not empty; 0 at the end of the table */
    bool after_empty_row;

    struct csv_parser parser;
    const char *start, *cursor, *end;
    size_t next_line;
    char delimiter;
    char *text; /* the cells, one after another */
    size_t capacity;
    size_t starts[MDSI_CSV_MAX_COLUMNS + 1];
    size_t stored;
    bool complete;
    bool worded; /* the line has no digit */
    mds_status failure;
} mdsi_csv_rows;

/* Starts, or starts again, at the first row; `rows` is zeroed before the first call. A space as
 * the delimiter stands for any run of spaces and tabs. */
void mdsi_csv_rows_start(mdsi_csv_rows *rows, const char *bytes, size_t size, char delimiter);

/* Moves to the next row that is neither empty nor a comment. */
mds_status mdsi_csv_rows_next(mdsi_csv_rows *rows, mds_error *error);

/* Where a row starts. */
typedef struct mdsi_csv_place {
    const char *bytes;
    size_t line;
} mdsi_csv_place;

static inline mdsi_csv_place mdsi_csv_rows_place(const mdsi_csv_rows *rows) {
    return (mdsi_csv_place){rows->start, rows->line};
}

/* Makes the row at `place` the next one. */
static inline void mdsi_csv_rows_seek(mdsi_csv_rows *rows, mdsi_csv_place place) {
    rows->cursor = place.bytes;
    rows->next_line = place.line;
}

/* A column that the row does not reach is empty. The text lasts until the next row. */
static inline mdsi_csv_cell mdsi_csv_rows_cell(const mdsi_csv_rows *rows, size_t column) {
    if (column >= rows->count) {
        return (mdsi_csv_cell){"", 0};
    }
    return (mdsi_csv_cell){rows->text + rows->starts[column],
                           rows->starts[column + 1] - rows->starts[column] - 1};
}

/* Lists the present row's cells for a message, as far as they fit. */
void mdsi_csv_rows_list(const mdsi_csv_rows *rows, char *text, size_t size);

/* A quick count of the rows that hold a digit outside quotes and comments. */
size_t mdsi_csv_rows_with_digits(const char *bytes, size_t size);

void mdsi_csv_rows_free(mdsi_csv_rows *rows);

#endif
