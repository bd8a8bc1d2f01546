/* Works out the delimiter and the decimal mark from the table itself. */
#include "formats/csv/table.h"
#include "lib/base/memory.h"

#include <string.h>

/* So many rows of numbers are a table, however long the notes around them. */
enum { SAMPLE_BYTES = 1 << 18, CONVINCING_STREAK = 4 };

typedef struct evidence {
    double score;
    size_t rows;
    size_t point_rows; /* those with two numbers or more, and no more words than numbers */
    size_t streak, longest_streak; /* of rows that are nothing but two numbers or more */
    size_t heading_row;            /* from 1; 0 if no row names x and y */
    bool undivided;                /* the row below the headings lacks the delimiter */
} evidence;

static void weigh_row(const mdsi_csv_rows *rows, evidence *found) {
    const size_t numbers = mdsi_csv_find_numbers(rows, NULL, 0);
    size_t words = 0;
    for (size_t i = 0; i < rows->count; i++) {
        words += mdsi_csv_rows_cell(rows, i).length > 0;
    }
    words -= numbers;
    found->rows++;
    found->streak = numbers >= 2 && words == 0 ? found->streak + 1 : 0;
    found->longest_streak =
        found->streak > found->longest_streak ? found->streak : found->longest_streak;
    if (found->rows == found->heading_row + 1) {
        found->undivided = rows->count == 1 && numbers == 0;
    }
    if (numbers >= 2) {
        /* Commas and spaces also occur inside cells, so cutting there proves less. */
        const bool common = rows->delimiter == ',' || rows->delimiter == ' ';
        found->score += common ? (double)numbers / (double)(numbers + words) : 1;
        found->point_rows += words <= numbers;
    } else if (numbers == 0 && words >= 2 && found->heading_row == 0 && found->score == 0) {
        const mdsi_csv_header header = mdsi_csv_header_read(rows);
        /* Any sentence may have an x and a y among its words. */
        if (mdsi_csv_has(&header, MDSI_CSV_X) && mdsi_csv_has(&header, MDSI_CSV_Y) &&
            (rows->delimiter != ' ' || rows->count <= 3)) {
            found->heading_row = found->rows;
        }
    }
}

static mds_status weigh(mdsi_csv_rows *rows, evidence *found, mds_error *error) {
    for (size_t i = 0; i < MDSI_CSV_SAMPLE_ROWS; i++) {
        const mds_status status = mdsi_csv_rows_next(rows, NULL);
        if (status == MDS_ERROR_MEMORY) {
            return mdsi_no_memory(error);
        }
        if (status != MDS_OK || rows->count == 0) {
            break;
        }
        weigh_row(rows, found);
    }
    /* Headings outweigh any number of rows: "x,y" above "1,5;2,5" is a fault to report. */
    if (found->heading_row > 0) {
        found->score += rows->delimiter == ' ' || found->undivided ? 0.25 : MDSI_CSV_SAMPLE_ROWS;
    }
    return MDS_OK;
}

mds_status mdsi_csv_find_delimiter(mdsi_csv_rows *rows, const mdsi_input *input, char *delimiter,
                                   bool *convincing, mds_error *error) {
    const size_t size = input->size < SAMPLE_BYTES ? input->size : SAMPLE_BYTES;
    evidence best = {0};
    *delimiter = ',';
    for (const char *candidate = ";\t|, "; *candidate; candidate++) {
        evidence found = {0};
        mdsi_csv_rows_start(rows, input->bytes, size, *candidate);
        MDSI_CHECK(weigh(rows, &found, error));
        if (found.score > best.score) {
            best = found;
            *delimiter = *candidate;
        }
    }
    *convincing = !memchr(input->bytes, '\0', size) &&
                  (best.heading_row > 0 || best.longest_streak >= CONVINCING_STREAK ||
                   (best.point_rows > 0 && 2 * best.point_rows >= best.rows));
    return MDS_OK;
}

/* A number such as 1,234, which has a value with either mark. */
typedef struct doubt {
    size_t line;
    char text[24];
} doubt;

/* The mark that a cell proves, or 0. `doubts` holds the first with a point, and with a comma. */
static char mark_of(mdsi_csv_cell cell, size_t line, doubt doubts[2]) {
    mdsi_csv_quantity with_point, with_comma;
    const bool point = mdsi_csv_quantity_of(cell, '.', &with_point);
    const bool comma = mdsi_csv_quantity_of(cell, ',', &with_comma);
    if (point != comma) {
        return point ? '.' : ',';
    }
    doubt *first = &doubts[strchr(cell.text, ',') != NULL];
    if (point && fabs(with_point.value - with_comma.value) > 0 && first->line == 0) {
        first->line = line;
        mdsi_print(first->text, sizeof first->text, "%s", cell.text);
    }
    return 0;
}

mds_status mdsi_csv_find_mark(mdsi_csv_table *table) {
    doubt doubts[2] = {{0}};
    MDSI_CHECK(mdsi_csv_rewind(table));
    while (table->rows.count > 0) {
        for (mdsi_csv_column column = MDSI_CSV_X; column <= MDSI_CSV_KNOT; column++) {
            table->mark = mark_of(mdsi_csv_at(table, column), table->rows.line, doubts);
            if (table->mark) {
                return MDS_OK;
            }
        }
        MDSI_CHECK(mdsi_csv_advance(table));
    }
    /* Semicolons are what spreadsheets write where the comma is the decimal mark. */
    if (doubts[1].line > 0 && (doubts[0].line > 0 || table->delimiter != ';')) {
        return mdsi_reader_fail(table->reader, doubts[1].line,
                                "\"%s\" is ambiguous: its comma may mark decimals or thousands; "
                                "save the table with decimal points and no thousands separators",
                                doubts[1].text);
    }
    table->mark = doubts[1].line > 0 ? ',' : '.';
    return MDS_OK;
}
