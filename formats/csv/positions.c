#include "formats/csv/positions.h"

#include <string.h>

/* How the first rows of a column behave. */
typedef struct behaviour {
    size_t rows;
    size_t numbers;
    size_t changes;
    size_t falls;
    bool counts; /* whole numbers from 0 or 1 that stay or rise by one */
} behaviour;

static mds_status observe(mdsi_csv_table *table, size_t place, behaviour *seen) {
    char previous[256] = "", text[sizeof previous];
    double last = 0;
    *seen = (behaviour){.counts = true};
    MDSI_CHECK(mdsi_csv_rewind(table));
    for (size_t i = 0; i < MDSI_CSV_SAMPLE_ROWS && table->rows.count > 0; i++) {
        if (mdsi_csv_pattern_of(&table->rows).count >= 2) {
            const mdsi_csv_cell cell = mdsi_csv_rows_cell(&table->rows, place);
            mdsi_print(text, sizeof text, "%s", cell.text);
            seen->changes += seen->rows > 0 && cell.length > 0 && strcmp(text, previous) != 0;
            memcpy(previous, text, sizeof text);
            double value = 0;
            const bool number =
                mdsi_csv_number(cell, '.', &value) || mdsi_csv_number(cell, ',', &value);
            seen->counts &= strspn(cell.text, "0123456789") == cell.length && number &&
                            (value == last || value == last + 1);
            seen->falls += seen->rows++ > 0 && value < last;
            seen->numbers += mdsi_csv_is_quantity(cell);
            last = value;
        }
        MDSI_CHECK(mdsi_csv_advance(table));
    }
    return MDS_OK;
}

/* Three numbers a row may be x, y, z or curve, x, y; four may be anything. */
static mds_status judge_first_column(mdsi_csv_table *table, const mdsi_csv_pattern *data,
                                     bool *is_curve) {
    mdsi_messages *messages = table->reader->messages;
    behaviour seen = {0};
    MDSI_CHECK(observe(table, data->places[0], &seen));
    *is_curve = data->count == 4;
    if (data->count > 4 || (*is_curve && !seen.counts)) {
        return mdsi_reader_fail(table->reader, data->start.line,
                                "a row of %zu numbers is ambiguous: choose the coordinates with "
                                "--columns, or put a header such as x,y,z above them%s",
                                data->count,
                                table->delimiter == ',' ? ", or semicolons between them if they "
                                                          "have decimal commas"
                                                        : "");
    }
    if (*is_curve) {
        mdsi_warn(messages, data->start.line,
                  "four columns with no header are read as curve,x,y,z; a header or --columns "
                  "would settle it");
    } else if (seen.counts && seen.changes > 0 && seen.rows > 4) {
        mdsi_warn(messages, data->start.line,
                  "three columns with no header are read as x,y,z, though the first could number "
                  "curves or points; if it does, add the header curve,x,y or give --columns 2,3");
    } else if (seen.counts && seen.changes >= 2 && table->headings.count == 0) {
        mdsi_note(messages,
                  "the first column is read as x (if it numbers the rows, give --columns 2,3)");
    }
    return MDS_OK;
}

/* Leaves out the columns that hold a row's number or its time, as long as two remain. A heading
 * that does not say so plainly needs numbers that rise, and one that says nothing needs a plain
 * count. */
static mds_status drop_indices(mdsi_csv_table *table, mdsi_csv_pattern *data) {
    for (size_t i = 0; table->headings.count > 0 && data->count > 2 &&
                       data->count <= MDSI_COUNT(data->places) && i < data->count;) {
        const mdsi_csv_cell heading = mdsi_csv_rows_cell(&table->headings, data->places[i]);
        behaviour seen = {0};
        MDSI_CHECK(observe(table, data->places[i], &seen));
        const bool counts = data->places[i] == 0 && seen.counts && seen.rows >= 3 &&
                            seen.changes + 1 == seen.rows && !mdsi_csv_is_length_heading(heading) &&
                            table->header.places[MDSI_CSV_X] != 0 && table->delimiter != ' ';
        const bool rises =
            seen.falls == 0 && (i == 0 || heading.text[0] == 't' || heading.text[0] == 'T');
        if (mdsi_csv_is_index_heading(heading) ? heading.length > 1 || rises : counts) {
            data->count--;
            memmove(data->places + i, data->places + i + 1,
                    (data->count - i) * sizeof *data->places);
        } else {
            i++;
        }
    }
    return MDS_OK;
}

static void note_places(const mdsi_csv_table *table, const size_t *places, size_t count) {
    /* Two words above two columns are most often an airfoil's name. */
    if (table->headings.count == 0 || (table->delimiter == ' ' && table->header.width == 2)) {
        return;
    }
    char list[160] = "";
    for (size_t i = 0; i < count; i++) {
        const size_t length = strlen(list);
        mdsi_print(list + length, sizeof list - length, "%s\"%.40s\"", i > 0 ? ", " : "",
                   mdsi_csv_rows_cell(&table->headings, places[i]).text);
    }
    mdsi_note(table->reader->messages, "%s read as %s (--columns chooses others)", list,
              count == 2 ? "x, y" : "x, y, z");
}

/* As in "10 mm 5 mm", or "10,5,mm". */
static mds_status find_unit_column(mdsi_csv_table *table, size_t place) {
    MDSI_CHECK(mdsi_csv_rewind(table));
    const mdsi_csv_unit *unit = mdsi_csv_unit_of(mdsi_csv_rows_cell(&table->rows, place));
    for (size_t i = 0; unit && i < MDSI_CSV_SAMPLE_ROWS && table->rows.count > 0; i++) {
        if (mdsi_csv_pattern_of(&table->rows).count >= 2 &&
            mdsi_csv_unit_of(mdsi_csv_rows_cell(&table->rows, place)) != unit) {
            return MDS_OK;
        }
        MDSI_CHECK(mdsi_csv_advance(table));
    }
    table->header.places[MDSI_CSV_UNIT] = unit ? place : MDSI_CSV_ABSENT;
    return MDS_OK;
}

mds_status mdsi_csv_place_by_position(mdsi_csv_table *table, mdsi_csv_pattern data) {
    mdsi_csv_header *header = &table->header;
    const size_t label = data.places[0] > 0 ? data.places[0] - 1 : MDSI_CSV_ABSENT;
    bool numbered =
        header->places[MDSI_CSV_CURVE] == data.places[0] && (data.count == 3 || data.count == 4);
    if (!numbered && !table->reader->options->columns) {
        MDSI_CHECK(drop_indices(table, &data));
        MDSI_CHECK(data.count > 2 ? judge_first_column(table, &data, &numbered) : MDS_OK);
    }
    *header = mdsi_csv_header_read(NULL);
    header->width = data.width;
    header->places[MDSI_CSV_CURVE] = numbered ? data.places[0] : label;
    if (table->reader->options->columns) {
        return mdsi_csv_choose(table);
    }
    mdsi_csv_header_assign(header, &table->headings, data.places + numbered, data.count - numbered);
    /* Under headings that we do not know, the columns may measure different things. */
    if (header->units[0] != header->units[1] ||
        (header->units[2] && header->units[2] != header->units[0])) {
        memset(header->units, 0, sizeof header->units);
    }
    note_places(table, data.places + numbered, data.count - numbered);
    return find_unit_column(table, data.places[data.count - 1] + 1);
}

/* A height that is not headed z is taken for it only if it fits: in every row, and in the unit of
 * x. Beside degrees of longitude it never does. */
mds_status mdsi_csv_settle_height(mdsi_csv_table *table) {
    mdsi_csv_header *header = &table->header;
    const size_t place = header->places[MDSI_CSV_Z];
    behaviour seen = {0};
    MDSI_CHECK(observe(table, place, &seen));
    const bool fits =
        !header->geographic && seen.numbers == seen.rows &&
        (!header->units[0] || !header->units[2] || header->units[0] == header->units[2]);
    if (!fits) {
        header->places[MDSI_CSV_Z] = MDSI_CSV_ABSENT;
        header->units[2] = NULL;
    }
    const char *heading = mdsi_csv_rows_cell(&table->headings, place).text;
    if (!header->geographic && seen.numbers > 0 && seen.numbers < seen.rows) {
        mdsi_warn(table->reader->messages, table->headings.line,
                  "\"%.40s\" is not read as z, since some rows have no number there; --columns "
                  "chooses the coordinates",
                  heading);
    } else {
        mdsi_note(table->reader->messages, "\"%.40s\" is %s z (--columns chooses others)", heading,
                  fits ? "read as" : "not read as");
    }
    return MDS_OK;
}

static bool is_read(const mdsi_csv_header *header, size_t place) {
    for (size_t column = 0; column < MDSI_CSV_COLUMN_COUNT; column++) {
        if (header->places[column] == place) {
            return true;
        }
    }
    return false;
}

/* A third coordinate stands right after the other two. */
mds_status mdsi_csv_note_unread(mdsi_csv_table *table) {
    const mdsi_csv_header *header = &table->header;
    if (!mdsi_csv_has(header, MDSI_CSV_Y) || mdsi_csv_has(header, MDSI_CSV_Z) ||
        table->reader->options->columns) {
        return MDS_OK;
    }
    const size_t x = header->places[MDSI_CSV_X], y = header->places[MDSI_CSV_Y];
    const size_t place = (x > y ? x : y) + 1;
    const mdsi_csv_cell heading = mdsi_csv_rows_cell(&table->headings, place);
    if (heading.length == 0 || is_read(header, place) || mdsi_csv_is_index_heading(heading)) {
        return MDS_OK;
    }
    behaviour seen = {0};
    MDSI_CHECK(observe(table, place, &seen));
    if (seen.numbers > 0) {
        mdsi_note(table->reader->messages, "\"%.40s\" is not read as z (--columns chooses others)",
                  heading.text);
    }
    return MDS_OK;
}
