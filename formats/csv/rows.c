#include "formats/csv/rows.h"
#include "lib/base/memory.h"

#include <stdlib.h>
#include <string.h>

/* libcsv grows a cell by fixed steps, so a row without end would take quadratic time. */
enum { MAX_ROW_BYTES = 1 << 24, CELL_STEP = 1 << 16 };

static void store(mdsi_csv_rows *rows, const char *text, size_t length) {
    if (rows->stored == MDSI_CSV_MAX_COLUMNS) {
        rows->failure = length > 0 ? MDS_ERROR_LIMIT : rows->failure;
        return;
    }
    const size_t start = rows->starts[rows->stored];
    if (!MDSI_RESERVE(rows->text, rows->capacity, start + length + 1)) {
        rows->failure = MDS_ERROR_MEMORY;
        return;
    }
    if (length > 0) {
        memcpy(rows->text + start, text, length);
        rows->count = rows->stored + 1;
    }
    rows->text[start + length] = '\0';
    rows->starts[++rows->stored] = start + length + 1;
}

static void on_cell(void *bytes, size_t length, void *context) {
    mdsi_csv_rows *rows = context;
    const char *text = bytes;
    if (rows->delimiter != ' ') {
        store(rows, text, length);
        return;
    }
    for (size_t start = 0, i = 0; i <= length; i++) {
        if (i == length || text[i] == '\t') {
            if (i > start) {
                store(rows, text + start, i - start);
            }
            start = i + 1;
        }
    }
}

static void on_row(int terminator, void *context) {
    (void)terminator;
    ((mdsi_csv_rows *)context)->complete = true;
}

void mdsi_csv_rows_start(mdsi_csv_rows *rows, const char *bytes, size_t size, char delimiter) {
    csv_free(&rows->parser);
    (void)csv_init(&rows->parser, 0);
    csv_set_delim(&rows->parser, (unsigned char)delimiter);
    csv_set_blk_size(&rows->parser, CELL_STEP);
    rows->cursor = bytes;
    rows->end = bytes + size;
    rows->next_line = 1;
    rows->delimiter = delimiter;
    rows->count = 0;
    rows->failure = MDS_OK;
}

/* Takes a line with its ending, which is LF, CR LF or CR. */
static size_t take_line(mdsi_csv_rows *rows) {
    const char *start = rows->cursor, *at = start;
    while (at < rows->end && *at != '\n' && *at != '\r') {
        at++;
    }
    if (at < rows->end) {
        at += at[0] == '\r' && at + 1 < rows->end && at[1] == '\n' ? 2 : 1;
    }
    rows->cursor = at;
    rows->next_line++;
    return (size_t)(at - start);
}

static bool is_at_comment(const mdsi_csv_rows *rows) {
    const char *at = rows->cursor;
    while (at < rows->end && (*at == ' ' || *at == '\t')) {
        at++;
    }
    if (at == rows->end || *at != '#') {
        return false;
    }
    /* A spreadsheet's errors stand for missing values, and "#," heads a column of row numbers. */
    static const char *const errors[] = {"#N/A",  "#DIV/0!", "#VALUE!", "#REF!",
                                         "#NUM!", "#NAME?",  "#NULL!"};
    for (size_t i = 0; i < MDSI_COUNT(errors); i++) {
        const size_t length = strlen(errors[i]);
        if ((size_t)(rows->end - at) >= length && memcmp(at, errors[i], length) == 0) {
            return false;
        }
    }
    return rows->end - at < 2 || rows->delimiter == ' ' || at[1] != rows->delimiter;
}

/* libcsv notices an open quote only when it is strict, which would also refuse 5" as a cell. */
static bool end_row(mdsi_csv_rows *rows) {
    csv_set_opts(&rows->parser, CSV_STRICT | CSV_STRICT_FINI);
    const bool ended = csv_fini(&rows->parser, on_cell, on_row, rows) == 0;
    csv_set_opts(&rows->parser, 0);
    return ended;
}

/* libcsv does not count lines, so it is given one at a time. */
static mds_status parse_row(mdsi_csv_rows *rows, mds_error *error) {
    const char *start = rows->cursor;
    rows->start = start;
    rows->line = rows->next_line;
    rows->count = rows->stored = 0;
    rows->complete = false;
    while (!rows->complete && rows->cursor < rows->end) {
        const char *text = rows->cursor;
        const size_t length = take_line(rows);
        if (rows->cursor - start > MAX_ROW_BYTES) {
            return mdsi_fail_at(error, MDS_ERROR_LIMIT, rows->line,
                                "a row is longer than the limit of 16 MiB; is a quote left open?");
        }
        if (csv_parse(&rows->parser, text, length, on_cell, on_row, rows) != length) {
            return mdsi_no_memory(error);
        }
        if (text == start && !memchr(text, '"', length) && rows->cursor < rows->end) {
            break; /* libcsv reports no row for an empty line */
        }
    }
    if (!rows->complete && !end_row(rows)) {
        return mdsi_fail_at(error, MDS_ERROR_INPUT, rows->line, "a quote is never closed");
    }
    if (rows->failure == MDS_ERROR_LIMIT) {
        return mdsi_fail_at(error, MDS_ERROR_LIMIT, rows->line,
                            "a row has more than the limit of %d columns; each point needs a row "
                            "of its own",
                            MDSI_CSV_MAX_COLUMNS);
    }
    return rows->failure == MDS_OK ? MDS_OK : mdsi_no_memory(error);
}

mds_status mdsi_csv_rows_next(mdsi_csv_rows *rows, mds_error *error) {
    rows->count = 0;
    rows->after_empty_row = false;
    while (rows->count == 0 && rows->cursor < rows->end) {
        if (is_at_comment(rows)) {
            take_line(rows);
            continue;
        }
        MDSI_CHECK(parse_row(rows, error));
        rows->after_empty_row |= rows->count == 0;
    }
    return MDS_OK;
}

void mdsi_csv_rows_free(mdsi_csv_rows *rows) {
    csv_free(&rows->parser);
    free(rows->text);
}

size_t mdsi_csv_rows_with_digits(const char *bytes, size_t size) {
    size_t count = 0;
    bool quoted = false;
    bool settled = false;
    for (size_t i = 0; i < size; i++) {
        const char byte = bytes[i];
        quoted = quoted != (byte == '"');
        if (!quoted) {
            const bool digit = byte >= '0' && byte <= '9';
            count += digit && !settled;
            settled = byte != '\n' && byte != '\r' && (settled || digit || byte == '#');
        }
    }
    return count;
}
