/* Works out where the data start and what each column holds: from headings if they name the
 * coordinates, else from the places of the numbers. */
#include "formats/csv/table.h"

#include <string.h>

/* Which cells of a row are numbers. */
typedef struct pattern {
    size_t line;
    size_t width;
    size_t count;
    size_t places[4]; /* of the first few */
} pattern;

static pattern pattern_of(const mdsi_csv_rows *rows) {
    pattern found = {.line = rows->line, .width = rows->count};
    for (size_t i = 0; i < rows->count; i++) {
        if (mdsi_csv_is_number(mdsi_csv_rows_cell(rows, i)) && found.count++ < 4) {
            found.places[found.count - 1] = i;
        }
    }
    return found;
}

static bool is_alike(const pattern *a, const pattern *b) {
    return a->count == b->count && memcmp(a->places, b->places, sizeof a->places) == 0;
}

/* A row of units may follow the headings. */
static mds_status start_below_headings(mdsi_csv_table *table) {
    table->headed = true;
    MDSI_CHECK(mdsi_csv_advance(table));
    if (mdsi_csv_unit_of(mdsi_csv_at(table, MDSI_CSV_X))) {
        for (int i = 0; i < 3; i++) {
            table->header.units[i] =
                mdsi_csv_unit_of(mdsi_csv_at(table, (mdsi_csv_column)(MDSI_CSV_X + i)));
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

/* Looks through the first rows for headings. Failing that, it gives the patterns of the rows with
 * two numbers or more, and leaves the headings just above them, if any, in the table. */
static mds_status survey(mdsi_csv_table *table, pattern *patterns, size_t *count) {
    size_t streak = 0;
    MDSI_CHECK(mdsi_csv_rewind(table));
    for (size_t i = 0; i < MDSI_CSV_SAMPLE_ROWS && table->rows.count > 0; i++) {
        const pattern found = pattern_of(&table->rows);
        if (found.count >= 2) {
            patterns[(*count)++] = found;
            streak += found.count == found.width;
        } else if (found.count == 0 && streak < 2) {
            table->header = mdsi_csv_header_read(&table->rows);
            if (names_coordinates(&table->header)) {
                const size_t width = table->rows.count;
                MDSI_CHECK(start_below_headings(table));
                /* Between spaces, a title or "x (mm)" has more words than there are columns. */
                table->headed =
                    table->delimiter != ' ' || table->rows.count >= width || table->rows.count == 0;
                if (table->headed) {
                    return MDS_OK;
                }
                continue;
            }
        }
        MDSI_CHECK(mdsi_csv_advance(table));
    }
    return MDS_OK;
}

/* The first of the most frequent kind. */
static pattern commonest(const pattern *patterns, size_t count) {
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
static bool counts_rest(const mdsi_csv_rows *rows) {
    double count = 0;
    return rows->line <= MDSI_CSV_SAMPLE_ROWS &&
           mdsi_csv_number(mdsi_csv_rows_cell(rows, 0), '.', &count) &&
           count ==
               (double)mdsi_csv_rows_with_digits(rows->cursor, (size_t)(rows->end - rows->cursor));
}

/* A title that holds a number may be a point with a fault, and must not go unseen. */
static void warn_of_title(const mdsi_csv_table *table, const pattern *title, const pattern *data) {
    const mdsi_csv_cell first = mdsi_csv_rows_cell(&table->rows, 0);
    if (title->width == 1) {
        if (!counts_rest(&table->rows)) {
            mdsi_warn(table->reader->messages, title->line,
                      "this row is taken for a title, since \"%.40s\" is its only number",
                      first.text);
        }
    } else if (table->delimiter != ' ' && (title->width == data->width || first.length == 0)) {
        mdsi_warn(table->reader->messages, title->line,
                  "this row is taken for a title, since \"%.40s\" is not a number", first.text);
    }
}

/* A row above the data that starts with a number is no title: it is data with a fault. */
static mds_status find_first_line(mdsi_csv_table *table, const pattern *data) {
    table->first_line = 0;
    MDSI_CHECK(mdsi_csv_rewind(table));
    while (table->rows.line < data->line) {
        const pattern found = pattern_of(&table->rows);
        if (found.count > 0 && found.width > 1 && found.places[0] == 0) {
            break;
        }
        if (found.count > 0) {
            warn_of_title(table, &found, data);
        }
        MDSI_CHECK(mdsi_csv_advance(table));
    }
    table->first_line = table->rows.line;
    return MDS_OK;
}

/* How the first rows of a column behave. */
typedef struct behaviour {
    size_t rows;
    size_t changes;
    bool counts; /* whole numbers from 0 or 1 that stay or rise by one */
} behaviour;

static mds_status observe(mdsi_csv_table *table, size_t place, behaviour *seen) {
    char previous[256] = "", text[sizeof previous];
    double last = 0;
    *seen = (behaviour){.counts = true};
    MDSI_CHECK(mdsi_csv_rewind(table));
    for (; seen->rows < MDSI_CSV_SAMPLE_ROWS && table->rows.count > 0; seen->rows++) {
        const mdsi_csv_cell cell = mdsi_csv_rows_cell(&table->rows, place);
        mdsi_print(text, sizeof text, "%s", cell.text);
        seen->changes += seen->rows > 0 && cell.length > 0 && strcmp(text, previous) != 0;
        memcpy(previous, text, sizeof text);
        double value = 0;
        seen->counts &= strspn(cell.text, "0123456789") == cell.length &&
                        mdsi_csv_number(cell, '.', &value) && (value == last || value == last + 1);
        last = value;
        MDSI_CHECK(mdsi_csv_advance(table));
    }
    return MDS_OK;
}

/* Three numbers a row may be x, y, z or curve, x, y; four may be anything. */
static mds_status judge_first_column(mdsi_csv_table *table, const pattern *data, bool *is_curve) {
    behaviour seen = {0};
    MDSI_CHECK(observe(table, data->places[0], &seen));
    *is_curve = data->count == 4;
    if (data->count > 4 || (*is_curve && !seen.counts)) {
        return mdsi_reader_fail(table->reader, data->line,
                                "a row of %zu numbers is ambiguous: put a header such as x,y,z "
                                "above the coordinates%s",
                                data->count,
                                table->delimiter == ',' ? ", or semicolons between them if they "
                                                          "have decimal commas"
                                                        : "");
    }
    if (*is_curve) {
        mdsi_warn(table->reader->messages, data->line,
                  "four columns with no header are read as curve,x,y,z; a header would settle it");
    } else if (seen.counts && seen.changes > 0 && seen.rows > 4) {
        mdsi_warn(table->reader->messages, data->line,
                  "three columns with no header are read as x,y,z, though the first could number "
                  "curves or points; if it does, add the header curve,x,y");
    }
    return MDS_OK;
}

static mds_status place_columns(mdsi_csv_table *table, const pattern *data) {
    mdsi_csv_header *header = &table->header;
    const size_t *places = data->places;
    size_t count = data->count;
    bool numbered = header->width == data->width && header->places[MDSI_CSV_CURVE] == places[0] &&
                    (count == 3 || count == 4);
    if (!numbered && count > 2) {
        MDSI_CHECK(judge_first_column(table, data, &numbered));
    }
    *header = mdsi_csv_header_read(NULL);
    header->width = data->width;
    if (numbered) {
        header->places[MDSI_CSV_CURVE] = *places++;
        count--;
    } else if (places[0] > 0) {
        header->places[MDSI_CSV_CURVE] = places[0] - 1;
    }
    memcpy(&header->places[MDSI_CSV_X], places, count * sizeof *places);
    return MDS_OK;
}

mds_status mdsi_csv_find_columns(mdsi_csv_table *table) {
    pattern patterns[MDSI_CSV_SAMPLE_ROWS];
    size_t count = 0;
    table->header = mdsi_csv_header_read(NULL);
    MDSI_CHECK(survey(table, patterns, &count));
    if (table->headed && table->header.repeated) {
        return mdsi_reader_fail(table->reader, 0,
                                "two columns are headed %s; put curves one below the other, with "
                                "a column headed curve",
                                table->header.repeated);
    }
    if (!table->headed) {
        if (count == 0) {
            return mdsi_reader_fail(table->reader, 0,
                                    "no points found: a table needs rows of x,y or x,y,z");
        }
        const pattern data = commonest(patterns, count);
        MDSI_CHECK(find_first_line(table, &data));
        MDSI_CHECK(place_columns(table, &data));
    }
    return MDS_OK;
}
