#include "formats/csv/table.h"
#include "lib/base/memory.h"

#include <string.h>

mds_status mdsi_csv_rewind(mdsi_csv_table *table) {
    const mdsi_input *input = table->reader->input;
    mdsi_csv_rows_start(&table->rows, input->bytes, input->size, table->delimiter);
    table->skipped.title[0] = '\0';
    table->skipped.point_line = 0;
    MDSI_CHECK(mdsi_csv_rows_next(&table->rows, table->reader->error));
    while (table->rows.count > 0 && table->rows.line < table->first_line) {
        if (table->headings.count == 0 || table->rows.line < table->headings.line ||
            (!table->headed && table->delimiter == ' ')) {
            mdsi_csv_keep_title(table);
        }
        MDSI_CHECK(mdsi_csv_rows_next(&table->rows, table->reader->error));
    }
    return table->settled ? mdsi_csv_skip_text(table) : MDS_OK;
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
    const size_t *places = table->header.places;
    const mdsi_csv_cell x = mdsi_csv_at(table, MDSI_CSV_X);
    if ((unsigned char)x.text[0] < 'A') {
        return false;
    }
    if ((table->headed || table->delimiter != ' ') &&
        strcmp(x.text, mdsi_csv_rows_cell(&table->headings, places[MDSI_CSV_X]).text) == 0) {
        return true;
    }
    const mdsi_csv_header header = mdsi_csv_header_read(&table->rows);
    return table->headed && header.places[MDSI_CSV_X] == places[MDSI_CSV_X] &&
           header.places[MDSI_CSV_Y] == places[MDSI_CSV_Y];
}

mds_status mdsi_csv_adopt_unit(mdsi_csv_table *table, const mdsi_csv_unit *unit) {
    if (unit && table->unit && unit != table->unit) {
        return mdsi_reader_fail(table->reader, table->rows.line,
                                "the table mixes %s and %s; it must have one unit",
                                table->unit->words[0], unit->words[0]);
    }
    table->unit = unit ? unit : table->unit;
    return MDS_OK;
}

/* Whether some number has a minus sign: one that is not in an exponent, a date or a name. */
static bool has_minus(const mdsi_input *input) {
    for (const char *at = input->bytes; (at = strchr(at, '-')); at++) {
        if ((at == input->bytes || strchr("\n\r\t ,;|(\"", at[-1])) && at[1] &&
            strchr("0123456789.", at[1])) {
            return true;
        }
    }
    return false;
}

/* A spreadsheet may put a negative number in brackets, but then has no minus signs, and does not
 * part its cells with spaces. */
static mds_status check_brackets(mdsi_csv_table *table, mdsi_csv_cell cell) {
    table->brackets_are_plain =
        table->brackets_are_plain || table->delimiter == ' ' || has_minus(table->reader->input);
    return table->brackets_are_plain
               ? MDS_OK
               : mdsi_reader_fail(table->reader, table->rows.line,
                                  "\"%.40s\" is ambiguous: its brackets may mean a minus; save the "
                                  "table with minus signs and no brackets",
                                  cell.text);
}

mds_status mdsi_csv_value(mdsi_csv_table *table, mdsi_csv_column column, double *value) {
    const mdsi_csv_cell cell = mdsi_csv_at(table, column);
    mdsi_csv_quantity quantity;
    const bool is_number = mdsi_csv_quantity_of(cell, table->mark, &quantity) &&
                           (!quantity.unit || column <= MDSI_CSV_Z);
    *value = quantity.value;
    if (is_number && quantity.unit) {
        table->unit = table->unit ? table->unit : quantity.unit;
        *value *= mdsi_csv_unit_factor(quantity.unit, table->unit);
    }
    if (is_number && fabs(*value) <= MDSI_HUGE) {
        return quantity.bracketed ? check_brackets(table, cell) : MDS_OK;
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
