#include "formats/csv/rows.h"
#include "formats/csv/units.h"
#include "lib/base/memory.h"

#include <stdlib.h>
#include <string.h>

/* libcsv grows a cell by fixed steps, so a row without end would take quadratic time. */
enum { MAX_ROW_BYTES = 1 << 24, CELL_STEP = 1 << 16 };

/* How far a stray quote is matched with others, which keeps a row full of them linear. */
enum { QUOTE_REACH = 512 };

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

/* Between spaces, the heading "x (mm)" is still one cell. */
static void store_word(mdsi_csv_rows *rows, const char *text, size_t length) {
    const size_t before = rows->stored;
    store(rows, text, length);
    if ((*text == '(' || *text == '[') && before > 0 && rows->stored > before && rows->worded &&
        !strchr("([", rows->text[rows->starts[before - 1]])) {
        rows->text[rows->starts[before] - 1] = ' ';
        rows->starts[before] = rows->starts[before + 1];
        rows->count = rows->stored = before;
    }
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
                store_word(rows, text + start, i - start);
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

static bool feed(mdsi_csv_rows *rows, const char *from, const char *to) {
    const size_t length = (size_t)(to - from);
    return csv_parse(&rows->parser, from, length, on_cell, on_row, rows) == length;
}

static bool ends_cell(const mdsi_csv_rows *rows, char c) {
    return c == rows->delimiter || c == '\n' || c == '\r';
}

static bool is_padding(const mdsi_csv_rows *rows, char c) {
    return (c == ' ' || c == '\t') && c != rows->delimiter;
}

/* Whether a later quote on the line could close the cell: an odd one, or one that opens no other.
 */
static bool closes_later(const mdsi_csv_rows *rows, const char *at, const char *end) {
    size_t count = 0;
    for (const char *c = at; c < end && c < at + QUOTE_REACH; c++) {
        count += *c == '"';
    }
    const char *quote = count > 0 ? memchr(at, '"', (size_t)(end - at)) : NULL;
    while (quote && quote > at && is_padding(rows, quote[-1])) {
        quote--;
    }
    return quote && (count % 2 == 1 || quote == at || quote[-1] != rows->delimiter);
}

/* In `"a" b`, libcsv takes the second quote for text, and the cell swallows the rows up to the next
 * quote. Spreadsheets end the cell at its delimiter, so libcsv is given `"a b"`. `*quoted` says
 * whether a cell is open, before the line and after it. */
static bool feed_quoted(mdsi_csv_rows *rows, const char *text, const char *end, bool *quoted) {
    static const char quote[] = "\"";
    bool at_start = !*quoted;
    for (const char *at = text; at < end; at++) {
        if (!*quoted) {
            *quoted = at_start && *at == '"';
            at_start = ends_cell(rows, *at) || (at_start && is_padding(rows, *at));
        } else if (*at == '"' && at + 1 < end && at[1] == '"') {
            at++;
        } else if (*at == '"') {
            const char *stop = at + 1;
            while (stop < end && is_padding(rows, *stop)) {
                stop++;
            }
            const bool stray = stop < end && !ends_cell(rows, *stop);
            if (stray && closes_later(rows, at + 1, end)) {
                continue;
            }
            while (stop < end && !ends_cell(rows, *stop)) {
                stop++;
            }
            if (stray && !(feed(rows, text, at) && feed(rows, at + 1, stop) &&
                           feed(rows, quote, quote + 1))) {
                return false;
            }
            text = stray ? stop : text;
            at = stop - 1;
            *quoted = false;
        }
    }
    return feed(rows, text, end);
}

static bool has_digit(const char *text, size_t length) {
    while (length > 0 && (*text < '0' || *text > '9')) {
        text++;
        length--;
    }
    return length > 0;
}

/* Between spaces, "5 mm 2 mm" is two cells. A lone word after numbers may be a point's code. */
static void attach_units(mdsi_csv_rows *rows) {
    bool paired = rows->delimiter == ' ' && rows->count >= 4 && rows->count % 2 == 0;
    for (size_t i = 0; paired && i < rows->count; i += 2) {
        const mdsi_csv_cell number = mdsi_csv_rows_cell(rows, i);
        const mdsi_csv_cell unit = mdsi_csv_rows_cell(rows, i + 1);
        paired =
            has_digit(number.text, number.length) && mdsi_csv_unit_named(unit.text, unit.length);
    }
    if (paired) {
        rows->stored = rows->count /= 2;
        for (size_t i = 0; i < rows->count; i++) {
            rows->text[rows->starts[2 * i + 1] - 1] = ' ';
            rows->starts[i + 1] = rows->starts[2 * i + 2];
        }
    }
}

/* libcsv does not count lines, so it is given one at a time. */
static mds_status parse_row(mdsi_csv_rows *rows, mds_error *error) {
    const char *start = rows->cursor;
    rows->start = start;
    rows->line = rows->next_line;
    rows->count = rows->stored = 0;
    rows->complete = false;
    bool quoted = false;
    do {
        const char *text = rows->cursor;
        const size_t length = take_line(rows);
        if (rows->cursor - start > MAX_ROW_BYTES) {
            return mdsi_fail_at(error, MDS_ERROR_LIMIT, rows->line,
                                "a row is longer than the limit of 16 MiB; is a quote left open?");
        }
        rows->worded = rows->delimiter == ' ' && !has_digit(text, length);
        if (!(memchr(text, '"', length) ? feed_quoted(rows, text, rows->cursor, &quoted)
                                        : feed(rows, text, rows->cursor))) {
            return mdsi_no_memory(error);
        }
        /* Where spaces part the cells, a quote is most often prose, which ends with its line. */
    } while (quoted && rows->delimiter != ' ' && rows->cursor < rows->end);
    if (quoted && rows->delimiter != ' ') {
        return mdsi_fail_at(error, MDS_ERROR_INPUT, rows->line, "a quote is never closed");
    }
    if (!rows->complete) {
        (void)csv_fini(&rows->parser, on_cell, on_row, rows);
    }
    if (rows->failure == MDS_ERROR_LIMIT) {
        return mdsi_fail_at(error, MDS_ERROR_LIMIT, rows->line,
                            "a row has more than the limit of %d columns; each point needs a row "
                            "of its own",
                            MDSI_CSV_MAX_COLUMNS);
    }
    attach_units(rows);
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

void mdsi_csv_rows_list(const mdsi_csv_rows *rows, char *text, size_t size) {
    text[0] = '\0';
    for (size_t i = 0; i < rows->count; i++) {
        const size_t length = strlen(text);
        mdsi_print(text + length, size - length, "%s%.40s", i > 0 ? ", " : "",
                   mdsi_csv_rows_cell(rows, i).text);
    }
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
