/* A table being read: how it is spelled, and what its columns hold. */
#ifndef MDSI_CSV_TABLE_H
#define MDSI_CSV_TABLE_H

#include "formats/csv/cells.h"
#include "formats/csv/header.h"
#include "formats/reader.h"

/* How many rows are sampled to tell what kind of table it is. */
#define MDSI_CSV_SAMPLE_ROWS 200

#define MDSI_CSV_TITLE_SIZE 128

/* What has been passed over between the rows of points. Lines are 0 where there was no such row. */
typedef struct mdsi_csv_skipped {
    bool ends_curve;                 /* a title or a separator stands above the present row */
    char title[MDSI_CSV_TITLE_SIZE]; /* the last */
    size_t dotted_line, separator_line;
    mdsi_csv_place notes; /* the text after the last point */
    size_t point_line;    /* of the farthest point that reading ahead has found below text */
} mdsi_csv_skipped;

typedef struct mdsi_csv_table {
    mdsi_reader *reader;
    mdsi_csv_rows rows;
    char delimiter;
    char mark; /* the decimal mark */
    mdsi_csv_header header;
    mdsi_csv_rows headings; /* the row of them, known to us or not; of no cells if there is none */
    bool headed;            /* a row of the table names the coordinates */
    size_t first_line;      /* of the data */
    bool settled;           /* the columns are known, so rows that hold no point can be skipped */
    mdsi_csv_skipped skipped;
    const mdsi_csv_unit *unit; /* NULL until the table names one */
    bool brackets_are_plain;   /* known not to mean a minus */
    bool measured;             /* `extent` is known */
    size_t measured_count;     /* how many points are in it */
    mdsi_box extent;           /* of the points, but for those that could be separators */
} mdsi_csv_table;

/* The last text seen in a column. Zeroed is none; the owner frees `text`. */
typedef struct mdsi_csv_label {
    char *text;
    size_t capacity;
} mdsi_csv_label;

/* dialect.c */

/* The delimiter that makes the most sense of the first rows. `convincing` says whether they are
 * then a table of points beyond reasonable doubt. */
mds_status mdsi_csv_find_delimiter(mdsi_csv_rows *rows, const mdsi_input *input, char *delimiter,
                                   bool *convincing, mds_error *error);

/* Sets `table->mark`, or says why the numbers are ambiguous. It needs the columns. */
mds_status mdsi_csv_find_mark(mdsi_csv_table *table);

/* columns.c */

/* Sets the header and the first line, or says why the columns are ambiguous. */
mds_status mdsi_csv_find_columns(mdsi_csv_table *table);

/* choice.c: the option `columns` */

/* Whether the option gives headings, and these are all among `table->headings`. */
bool mdsi_csv_has_chosen(const mdsi_csv_table *table);

/* Makes the chosen columns the coordinates. */
mds_status mdsi_csv_choose(mdsi_csv_table *table);

/* preamble.c: the lines above the data, which start at `data` */

/* Parses the line that best heads data of `width` cells into `table->headings`, though it be a
 * comment or have another delimiter. `reach` is how many of those cells it must head. */
mds_status mdsi_csv_find_headings(mdsi_csv_table *table, mdsi_csv_place data, size_t width,
                                  size_t reach);

/* Takes a unit that is stated in prose, there or in the notes, if the table has given none. */
void mdsi_csv_take_stated_unit(mdsi_csv_table *table, mdsi_csv_place data);

/* skipping.c */

/* Moves on from the present row to one that holds a point, a fault or the headings again. */
mds_status mdsi_csv_skip_text(mdsi_csv_table *table);

/* Keeps the present row's text as `table->skipped.title`, if it has a word. */
void mdsi_csv_keep_title(mdsi_csv_table *table);

/* table.c */

/* Moves to the first row of data. */
mds_status mdsi_csv_rewind(mdsi_csv_table *table);

static inline mds_status mdsi_csv_advance(mdsi_csv_table *table) {
    MDSI_CHECK(mdsi_csv_rows_next(&table->rows, table->reader->error));
    return table->settled ? mdsi_csv_skip_text(table) : MDS_OK;
}

/* A cell of the present row; empty if there is no such column. */
static inline mdsi_csv_cell mdsi_csv_at(const mdsi_csv_table *table, mdsi_csv_column column) {
    return mdsi_csv_rows_cell(&table->rows, table->header.places[column]);
}

/* Sets `*changed` if the present row has a new label. An empty cell continues what is above it. */
mds_status mdsi_csv_follow_label(const mdsi_csv_table *table, mdsi_csv_column column,
                                 mdsi_csv_label *last, bool *changed);

/* Tables that were put one below the other repeat their headings. */
bool mdsi_csv_repeats_headings(const mdsi_csv_table *table);

/* Makes `unit`, unless it is NULL, the table's; fails if that has another. */
mds_status mdsi_csv_adopt_unit(mdsi_csv_table *table, const mdsi_csv_unit *unit);

/* The finite number in a cell of the present row, in the table's unit if it has one of its own. */
mds_status mdsi_csv_value(mdsi_csv_table *table, mdsi_csv_column column, double *value);

/* The first `dimension` coordinates in the present row. */
mds_status mdsi_csv_point(mdsi_csv_table *table, int dimension, mdsi_vec *point);

#endif
