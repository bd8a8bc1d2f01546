/* Works out where the data start and what each column holds: from headings if they name the
 * coordinates, else from the places of the numbers. */
#include "formats/csv/positions.h"

#include <string.h>

static bool is_alike(const mdsi_csv_pattern *a, const mdsi_csv_pattern *b) {
    return a->count == b->count && memcmp(a->places, b->places, sizeof a->places) == 0;
}

static mds_status keep_headings(mdsi_csv_table *table) {
    const mdsi_csv_rows *rows = &table->rows;
    mdsi_csv_rows_start(&table->headings, rows->start, (size_t)(rows->cursor - rows->start),
                        table->delimiter);
    table->headings.next_line = rows->line;
    return mdsi_csv_rows_next(&table->headings, table->reader->error);
}

/* Rows of units or of dashes may follow the headings. */
static mds_status start_below_headings(mdsi_csv_table *table) {
    MDSI_CHECK(mdsi_csv_advance(table));
    while (table->rows.count > 0 && mdsi_csv_pattern_of(&table->rows).count == 0 &&
           (mdsi_csv_unit_of(mdsi_csv_at(table, MDSI_CSV_X)) ||
            (mdsi_csv_is_unit_cell(mdsi_csv_at(table, MDSI_CSV_X)) &&
             mdsi_csv_is_unit_cell(mdsi_csv_at(table, MDSI_CSV_Y))))) {
        for (int i = 0; i < 3; i++) {
            const mdsi_csv_unit *unit =
                mdsi_csv_unit_of(mdsi_csv_at(table, (mdsi_csv_column)(MDSI_CSV_X + i)));
            table->header.units[i] = unit ? unit : table->header.units[i];
        }
        MDSI_CHECK(mdsi_csv_advance(table));
    }
    table->first_line = table->rows.count > 0 ? table->rows.line : SIZE_MAX;
    return MDS_OK;
}

static bool names_coordinates(const mdsi_csv_header *header) {
    return mdsi_csv_has(header, MDSI_CSV_X) &&
           (mdsi_csv_has(header, MDSI_CSV_Y) ||
            (mdsi_csv_has(header, MDSI_CSV_CURVE) && !mdsi_csv_has(header, MDSI_CSV_Z)));
}

/* Takes the present row for the headings if it can be, which moves on from it. */
static mds_status try_headings(mdsi_csv_table *table, bool *moved) {
    const size_t width = table->rows.count;
    MDSI_CHECK(keep_headings(table));
    table->header = mdsi_csv_header_read(&table->rows);
    *moved = names_coordinates(&table->header) || mdsi_csv_has_chosen(table);
    if (!*moved) {
        return MDS_OK;
    }
    MDSI_CHECK(table->reader->options->columns ? mdsi_csv_choose(table) : MDS_OK);
    MDSI_CHECK(start_below_headings(table));
    /* Between spaces, a title has more words than there are columns. */
    table->headed = table->delimiter != ' ' || table->rows.count >= width || table->rows.count == 0;
    return MDS_OK;
}

/* Searches the first rows for headings. Failing that, it gives the patterns of the rows with two
 * numbers or more. */
static mds_status sample_rows(mdsi_csv_table *table, mdsi_csv_pattern *patterns, size_t *count) {
    size_t streak = 0;
    MDSI_CHECK(mdsi_csv_rewind(table));
    for (size_t i = 0; i < MDSI_CSV_SAMPLE_ROWS && table->rows.count > 0 && !table->headed; i++) {
        const mdsi_csv_pattern found = mdsi_csv_pattern_of(&table->rows);
        bool moved = false;
        if (found.count >= 2) {
            patterns[(*count)++] = found;
            streak += found.count == found.width;
        } else if (found.count == 0 && streak < 2) {
            MDSI_CHECK(try_headings(table, &moved));
        }
        MDSI_CHECK(moved ? MDS_OK : mdsi_csv_advance(table));
    }
    return MDS_OK;
}

/* The first of the most frequent kind. */
static mdsi_csv_pattern commonest(const mdsi_csv_pattern *patterns, size_t count) {
    size_t best = 0, best_votes = 0;
    for (size_t i = 0; i < count && best_votes < count - i; i++) {
        size_t votes = 0;
        for (size_t j = i; j < count; j++) {
            votes += is_alike(&patterns[i], &patterns[j]);
        }
        if (votes > best_votes) {
            best = i;
            best_votes = votes;
        }
    }
    return patterns[best];
}

/* Some programs put the count of points above them. */
static mds_status counts_points(mdsi_csv_table *table, const mdsi_csv_pattern *data, bool *found) {
    mdsi_csv_rows *rows = &table->rows;
    const mdsi_csv_place place = mdsi_csv_rows_place(rows);
    double count = 0, below = 0;
    if (rows->line <= MDSI_CSV_SAMPLE_ROWS &&
        mdsi_csv_number(mdsi_csv_rows_cell(rows, 0), '.', &count)) {
        *found = count == (double)mdsi_csv_rows_with_digits(rows->cursor,
                                                            (size_t)(rows->end - rows->cursor));
        for (bool alike = !*found; alike && below <= count; below += alike) {
            MDSI_CHECK(mdsi_csv_advance(table));
            alike = mdsi_csv_pattern_of(rows).count == data->count;
        }
        *found |= count >= 2 && below == count;
    }
    mdsi_csv_rows_seek(rows, place);
    return mdsi_csv_advance(table);
}

/* A title that holds a number may be a point with a fault, and must not go unseen. */
static mds_status warn_of_title(mdsi_csv_table *table, const mdsi_csv_pattern *title,
                                const mdsi_csv_pattern *data) {
    mdsi_messages *messages = table->reader->messages;
    const size_t word = title->places[0] == 0 && title->count < title->width ? title->count : 0;
    if (title->width == 1) {
        bool counts = false;
        MDSI_CHECK(counts_points(table, data, &counts));
        if (!counts) {
            mdsi_warn(messages, title->start.line,
                      "this row is taken for a title, since \"%.40s\" is its only number",
                      mdsi_csv_rows_cell(&table->rows, 0).text);
        }
    } else if (table->delimiter == ' ' ? title->width == data->width && word > 0
                                       : title->width == data->width ||
                                             mdsi_csv_rows_cell(&table->rows, 0).length == 0) {
        mdsi_warn(messages, title->start.line,
                  "this row is taken for a title, since \"%.40s\" is not a number",
                  mdsi_csv_rows_cell(&table->rows, word).text);
    }
    return MDS_OK;
}

/* MSES and ISES put the bounds of their grid between an airfoil's name and its points. */
static bool is_grid_bounds(const mdsi_csv_table *table, const mdsi_csv_pattern *row,
                           const mdsi_csv_pattern *data) {
    return data->count == 2 && row->count == row->width && (row->count == 4 || row->count == 5) &&
           (table->delimiter == ' ' || table->delimiter == '\t' || row->start.line == 2);
}

/* A row above the data that starts with a number is data with a fault, unless it is a sentence. */
static bool starts_data(const mdsi_csv_table *table, const mdsi_csv_pattern *row) {
    if (row->count == 0 || row->width == 1 || row->places[0] > 0) {
        return false;
    }
    const char second = mdsi_csv_rows_cell(&table->rows, 1).text[0];
    return table->delimiter != ' ' || row->places[1] == 1 || second < 'A';
}

static mds_status find_first_line(mdsi_csv_table *table, const mdsi_csv_pattern *data,
                                  mdsi_csv_place *start) {
    table->first_line = 0;
    MDSI_CHECK(mdsi_csv_rewind(table));
    while (table->rows.count > 0 && table->rows.line < data->start.line) {
        const mdsi_csv_pattern found = mdsi_csv_pattern_of(&table->rows);
        if (is_grid_bounds(table, &found, data)) {
            mdsi_note(table->reader->messages, "the grid's bounds on line %zu are skipped",
                      found.start.line);
        } else if (starts_data(table, &found)) {
            break;
        } else if (found.count > 0) {
            MDSI_CHECK(warn_of_title(table, &found, data));
        }
        MDSI_CHECK(mdsi_csv_advance(table));
    }
    *start = mdsi_csv_rows_place(&table->rows);
    table->first_line = start->line;
    return MDS_OK;
}

static mds_status place_columns(mdsi_csv_table *table, const mdsi_csv_pattern *data) {
    mdsi_csv_place start;
    MDSI_CHECK(find_first_line(table, data, &start));
    const size_t known =
        data->count < MDSI_COUNT(data->places) ? data->count : MDSI_COUNT(data->places);
    MDSI_CHECK(mdsi_csv_find_headings(table, start, data->width, data->places[known - 1] + 1));
    mdsi_csv_header *header = &table->header;
    *header = mdsi_csv_header_read(&table->headings);
    size_t numeric = 0;
    for (size_t i = 0; i < known; i++) {
        numeric += data->places[i] == header->places[MDSI_CSV_X] ||
                   data->places[i] == header->places[MDSI_CSV_Y];
    }
    if (numeric < 2 || header->repeated) {
        return mdsi_csv_place_by_position(table, *data);
    }
    /* A comment is a weaker hint than a header, so a third length after x and y stays z. */
    if (data->count == 3 && !mdsi_csv_has(header, MDSI_CSV_Z) &&
        header->places[MDSI_CSV_Y] == data->places[1] &&
        header->places[MDSI_CSV_X] == data->places[0] &&
        mdsi_csv_is_length_heading(mdsi_csv_rows_cell(&table->headings, data->places[2]))) {
        header->places[MDSI_CSV_Z] = data->places[2];
    }
    return table->reader->options->columns ? mdsi_csv_choose(table) : MDS_OK;
}

mds_status mdsi_csv_find_columns(mdsi_csv_table *table) {
    mdsi_csv_pattern patterns[MDSI_CSV_SAMPLE_ROWS];
    size_t count = 0;
    table->header = mdsi_csv_header_read(NULL);
    MDSI_CHECK(sample_rows(table, patterns, &count));
    if (table->headed && table->header.repeated) {
        return mdsi_reader_fail(
            table->reader, 0,
            "two columns are headed %s; choose with --columns, or put curves one "
            "below the other, with a column headed curve",
            table->header.repeated);
    }
    if (!table->headed) {
        if (count == 0) {
            return mdsi_reader_fail(table->reader, 0,
                                    "no points found: a table needs rows of x,y or x,y,z");
        }
        const mdsi_csv_pattern data = commonest(patterns, count);
        MDSI_CHECK(place_columns(table, &data));
    }
    return table->header.z_is_height ? mdsi_csv_settle_height(table) : mdsi_csv_note_unread(table);
}
