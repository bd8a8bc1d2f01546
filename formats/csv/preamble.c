/* What titles and comments above the data say of it: its headings, and its unit. */
#include "formats/common/text/text.h"
#include "formats/csv/table.h"

#include <string.h>

/* How many lines above the data may hold its headings, and how long a line is worth reading. */
enum { HEADING_LINES = 12, LONGEST_LINE = 4096 };

/* Gives the line at `place` without its ending, and moves `place` to the next. */
static mdsi_csv_cell take_line(mdsi_csv_place *place, const char *end) {
    const char *start = place->bytes, *at = start;
    while (at < end && *at != '\n' && *at != '\r') {
        at++;
    }
    place->bytes = at + (at < end) + (at + 1 < end && at[0] == '\r' && at[1] == '\n');
    place->line++;
    return (mdsi_csv_cell){start, (size_t)(at - start)};
}

/* A line of the preamble, and one way to cut it into headings. */
typedef struct candidate {
    mdsi_csv_cell text;
    size_t line;
    char delimiter;
} candidate;

static mds_status parse(mdsi_csv_table *table, candidate one) {
    mdsi_csv_rows_start(&table->headings, one.text.text, one.text.length, one.delimiter);
    table->headings.next_line = one.line;
    const mds_status status = mdsi_csv_rows_next(&table->headings, NULL);
    table->headings.count = status == MDS_OK ? table->headings.count : 0;
    return status == MDS_ERROR_MEMORY ? mdsi_no_memory(table->reader->error) : MDS_OK;
}

typedef enum fitness { UNFIT, UNKNOWN_WORDS, NAMES_COORDINATES, CHOSEN } fitness;

static fitness judge(const mdsi_csv_table *table, size_t width, size_t reach) {
    const mdsi_csv_rows *headings = &table->headings;
    const bool own = headings->delimiter == table->delimiter && table->delimiter != ' ';
    if (own ? headings->count < reach : headings->count != width) {
        return UNFIT;
    }
    if (mdsi_csv_has_chosen(table)) {
        return CHOSEN;
    }
    bool worded = false;
    for (size_t i = 0; i < headings->count; i++) {
        const mdsi_csv_cell cell = mdsi_csv_rows_cell(headings, i);
        if (mdsi_csv_is_number(cell) || mdsi_text_is(cell.text, cell.length, "and") ||
            mdsi_text_is(cell.text, cell.length, "vs")) {
            return UNFIT;
        }
        worded |= !mdsi_csv_is_unit_cell(cell) || mdsi_csv_is_index_heading(cell);
    }
    const mdsi_csv_header header = mdsi_csv_header_read(headings);
    const bool named = mdsi_csv_has(&header, MDSI_CSV_X) && mdsi_csv_has(&header, MDSI_CSV_Y);
    return named && !header.repeated ? NAMES_COORDINATES : worded ? UNKNOWN_WORDS : UNFIT;
}

/* The line as it is, without the marks of a comment, or without a caption such as "columns:". */
static mdsi_csv_cell strip(mdsi_csv_cell line, int level) {
    size_t start = 0;
    while (level == 1 && start < line.length && strchr("#%!/;*> \t", line.text[start])) {
        start++;
    }
    while (level == 2 && start < line.length &&
           (start == 0 || !strchr(":=", line.text[start - 1]))) {
        start++;
    }
    return (mdsi_csv_cell){line.text + start, line.length - start};
}

mds_status mdsi_csv_find_headings(mdsi_csv_table *table, mdsi_csv_place data, size_t width,
                                  size_t reach) {
    candidate best = {.text = {"", 0}, .delimiter = ','};
    fitness most = UNKNOWN_WORDS;
    const char delimiters[] = {' ', ',', table->delimiter};
    for (mdsi_csv_place at = {table->reader->input->bytes, 1}; at.bytes < data.bytes;) {
        const size_t number = at.line;
        const mdsi_csv_cell line = take_line(&at, data.bytes);
        if (number + HEADING_LINES < data.line || line.length > LONGEST_LINE) {
            continue;
        }
        /* Of equals the last wins: the nearest line, with the table's own delimiter. */
        for (int i = 0; i < 9; i++) {
            const candidate one = {strip(line, 2 - i % 3), number, delimiters[i / 3]};
            MDSI_CHECK(parse(table, one));
            fitness fit = judge(table, width, reach);
            /* A title may have any number of words. */
            if (fit == UNKNOWN_WORDS &&
                (one.delimiter != table->delimiter || i % 3 == 0 || number + 3 < data.line)) {
                fit = UNFIT;
            }
            best = fit >= most ? one : best;
            most = fit >= most ? fit : most;
        }
    }
    return parse(table, best);
}

static void read_statements(const mdsi_csv_table *table, mdsi_csv_place at, const char *end,
                            mdsi_csv_statement *found) {
    const mdsi_csv_rows *headings = &table->headings;
    while (at.bytes && at.bytes < end) {
        const size_t number = at.line;
        const mdsi_csv_cell line = take_line(&at, end);
        /* The unit of one column says nothing of the others, but two words may be a title too. */
        mdsi_csv_statement with_line = *found;
        mdsi_csv_statement_add(&with_line, line.text,
                               line.length < LONGEST_LINE ? line.length : LONGEST_LINE, number);
        if (headings->count == 0 || number != headings->line ||
            (!table->headed && with_line.outright) ||
            (!table->headed && table->delimiter == ' ' && !memchr(line.text, '(', line.length) &&
             !memchr(line.text, '[', line.length))) {
            *found = with_line;
        }
    }
}

void mdsi_csv_take_stated_unit(mdsi_csv_table *table, mdsi_csv_place data) {
    mdsi_reader *reader = table->reader;
    if (table->unit || reader->options->input_unit != MDS_UNIT_NONE) {
        return;
    }
    mdsi_csv_statement above = {0}, below = {0};
    read_statements(table, (mdsi_csv_place){reader->input->bytes, 1}, data.bytes, &above);
    read_statements(table, table->skipped.notes, table->rows.end, &below);
    /* Notes speak of all sorts of things, so it takes an outright statement there. */
    const mdsi_csv_statement *found = below.outright && !above.outright ? &below : &above;
    if (found->contested) {
        mdsi_note(reader->messages,
                  "the titles name several units, so none is taken (--input-units gives one)");
    } else if (found->unit) {
        table->unit = found->unit;
        mdsi_note(reader->messages, "unit %s, as line %zu says", found->unit->words[0],
                  found->line);
    }
}
