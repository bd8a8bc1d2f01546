#include "formats/csv/table.h"
#include "lib/base/memory.h"

#include <string.h>

mds_status mdsi_csv_rewind(mdsi_csv_table *table) {
    const mdsi_input *input = table->reader->input;
    mdsi_csv_rows_start(&table->rows, input->bytes, input->size, table->delimiter);
    do {
        MDSI_CHECK(mdsi_csv_advance(table));
    } while (table->rows.count > 0 && table->rows.line < table->first_line);
    return MDS_OK;
}

mds_status mdsi_csv_follow_label(const mdsi_csv_table *table, mdsi_csv_column column,
                                 mdsi_csv_label *last, bool *changed) {
    const mdsi_csv_cell cell = mdsi_csv_at(table, column);
    if (cell.length == 0 || (last->text && strcmp(last->text, cell.text) == 0)) {
        return MDS_OK;
    }
    if (!MDSI_RESERVE(last->text, last->capacity, cell.length + 1) || !last->text) {
        return mdsi_no_memory(table->reader->error);
    }
    memcpy(last->text, cell.text, cell.length + 1);
    *changed = true;
    return MDS_OK;
}

bool mdsi_csv_repeats_headings(const mdsi_csv_table *table) {
    const char first = mdsi_csv_at(table, MDSI_CSV_X).text[0];
    if (!table->headed || first < 'A') {
        return false;
    }
    const mdsi_csv_header header = mdsi_csv_header_read(&table->rows);
    return header.places[MDSI_CSV_X] == table->header.places[MDSI_CSV_X] &&
           header.places[MDSI_CSV_Y] == table->header.places[MDSI_CSV_Y];
}

mds_status mdsi_csv_value(mdsi_csv_table *table, mdsi_csv_column column, double *value) {
    const mdsi_csv_cell cell = mdsi_csv_at(table, column);
    const bool is_number = mdsi_csv_number(cell, table->mark, value);
    if (is_number && fabs(*value) <= MDSI_HUGE) {
        return MDS_OK;
    }
    const char *name = mdsi_csv_column_name(column);
    const size_t line = table->rows.line;
    if (cell.length == 0) {
        return mdsi_reader_fail(table->reader, line, "%s is missing from column %zu", name,
                                table->header.places[column] + 1);
    }
    if (is_number) {
        return mdsi_reader_fail(table->reader, line,
                                "%s is \"%.40s\"; numbers must be finite, and at most 1e100", name,
                                cell.text);
    }
    if (mdsi_csv_is_number(cell)) {
        return mdsi_reader_fail(table->reader, line,
                                "%s is \"%.40s\", but other numbers have a decimal %s; use one "
                                "mark throughout",
                                name, cell.text, table->mark == '.' ? "point" : "comma");
    }
    return mdsi_reader_fail(table->reader, line, "%s is \"%.40s\", which is not a number", name,
                            cell.text);
}

mds_status mdsi_csv_point(mdsi_csv_table *table, int dimension, mdsi_vec *point) {
    double coordinates[3] = {0};
    for (int i = 0; i < dimension; i++) {
        MDSI_CHECK(mdsi_csv_value(table, (mdsi_csv_column)(MDSI_CSV_X + i), &coordinates[i]));
    }
    *point = mdsi_load(coordinates, 3);
    return MDS_OK;
}
