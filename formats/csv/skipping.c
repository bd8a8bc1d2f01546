/* The rows among and below the data that hold no point: titles of blocks, rules, separators and
 * notes. A row that could be a point with a fault is never skipped, so that it gets its error. */
#include "formats/common/text/text.h"
#include "formats/csv/table.h"
#include "lib/base/memory.h"

#include <string.h>

typedef enum row_kind {
    ROW_DATA,      /* a point, a fault, or the headings again */
    ROW_RULE,      /* a line of dashes, or the units */
    ROW_DOTTED,    /* a station for which a printed table gives no value */
    ROW_SEPARATOR, /* numbers that stand for none, between two curves */
    ROW_TEXT,
    ROW_DOUBTFUL /* text or a fault, depending on what follows */
} row_kind;

static bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (unsigned char)c >= 0xC0;
}

static size_t letter_count(mdsi_csv_cell cell) {
    size_t count = 0;
    for (size_t i = 0; i < cell.length; i++) {
        count += is_letter(cell.text[i]);
    }
    return count;
}

static bool is_among(mdsi_csv_cell cell, const char *const *words) {
    while (*words && !mdsi_text_is(cell.text, cell.length, *words)) {
        words++;
    }
    return *words;
}

/* What programs write for a value that they lack. */
static bool is_missing(mdsi_csv_cell cell) {
    static const char *const words[] = {"na", "n/a", "null", "none", "nil", "error", "?", NULL};
    return is_among(cell, words) || (cell.text[0] == '#' && cell.length > 1);
}

/* As "Thickness:", "Total" or "Curve", before a value. */
static bool is_caption(mdsi_csv_cell cell) {
    static const char *const words[] = {"total", "sum",     "mean",    "average", "count", "min",
                                        "max",   "curve",   "element", "section", "part",  "block",
                                        "zone",  "segment", "contour", "profile", NULL};
    return is_among(cell, words) ||
           (letter_count(cell) > 0 && strchr(":=", cell.text[cell.length - 1]));
}

/* One dash is not enough: a spreadsheet may show 0 as that. */
static bool is_dotted(mdsi_csv_cell cell) {
    return cell.length >= 2 && strspn(cell.text, ".-_*\xE2\x80\xA6") == cell.length;
}

static bool is_rule(const mdsi_csv_rows *rows) {
    size_t length = 0;
    for (size_t i = 0; i < rows->count; i++) {
        const mdsi_csv_cell cell = mdsi_csv_rows_cell(rows, i);
        if (strspn(cell.text, "-=_+.:|*~ ") != cell.length) {
            return false;
        }
        length += cell.length;
    }
    return length >= 2 * rows->count && length >= 3;
}

static mdsi_csv_cell second_coordinate(const mdsi_csv_table *table) {
    return mdsi_csv_at(table, mdsi_csv_has(&table->header, MDSI_CSV_Y) ? MDSI_CSV_Y : MDSI_CSV_X);
}

/* MSES and XFOIL part an airfoil's elements with 999 999; other programs use more nines. */
static bool is_placeholder(double value) {
    const double size = fabs(value);
    return size == 999 || size == 999.9 || size == 999.99 || size == 999.25 || size == 9999 ||
           size == 9999.9 || size == 9999.99 || size == 99999 || size == 999999;
}

static bool read_pair(const mdsi_csv_table *table, mdsi_vec *point) {
    *point = (mdsi_vec){0, 0, 0};
    const mdsi_csv_cell x = mdsi_csv_at(table, MDSI_CSV_X);
    const mdsi_csv_cell y = mdsi_csv_at(table, MDSI_CSV_Y);
    const char mark =
        table->delimiter != ',' && (strchr(x.text, ',') || strchr(y.text, ',')) ? ',' : '.';
    return mdsi_csv_number(x, mark, &point->x) && mdsi_csv_number(y, mark, &point->y);
}

static mds_status return_to(mdsi_csv_table *table, mdsi_csv_place place, bool after_empty_row) {
    mdsi_csv_rows_seek(&table->rows, place);
    MDSI_CHECK(mdsi_csv_rows_next(&table->rows, table->reader->error));
    table->rows.after_empty_row = after_empty_row;
    return MDS_OK;
}

static mds_status measure_extent(mdsi_csv_table *table) {
    mdsi_csv_rows *rows = &table->rows;
    const mdsi_csv_place place = mdsi_csv_rows_place(rows);
    const bool after_empty_row = rows->after_empty_row;
    table->measured = true;
    table->extent = MDSI_EMPTY_BOX;
    mdsi_csv_rows_seek(rows, (mdsi_csv_place){table->reader->input->bytes, 1});
    for (size_t count = 0; rows->count > 0;) {
        MDSI_CHECK(mdsi_csv_rows_next(rows, table->reader->error));
        mdsi_vec point;
        if (rows->line >= table->first_line && read_pair(table, &point) &&
            isfinite(point.x + point.y) && !(point.x == point.y && is_placeholder(point.x))) {
            mdsi_box_add(&table->extent, point);
            count++;
        }
        table->measured_count = count;
    }
    return return_to(table, place, after_empty_row);
}

/* Such numbers are a point like any other unless they lie far outside all the rest. */
static mds_status find_separator(mdsi_csv_table *table, row_kind *kind) {
    mdsi_vec point;
    if (!read_pair(table, &point) || point.x != point.y || !is_placeholder(point.x)) {
        return MDS_OK;
    }
    if (!table->measured) {
        MDSI_CHECK(measure_extent(table));
    }
    mdsi_box grown = table->extent;
    mdsi_box_add(&grown, point);
    if (table->measured_count >= 3 &&
        mdsi_box_diagonal(&grown) > 2 * mdsi_box_diagonal(&table->extent)) {
        *kind = ROW_SEPARATOR;
    }
    return MDS_OK;
}

static size_t word_count(const mdsi_csv_rows *rows) {
    size_t count = 0;
    for (size_t i = 0; i < rows->count; i++) {
        const mdsi_csv_cell cell = mdsi_csv_rows_cell(rows, i);
        count += letter_count(cell) > 0 && !mdsi_csv_is_quantity(cell);
    }
    return count;
}

/* Headings in another order would swap the coordinates, and must get an error. */
static bool holds_headings(const mdsi_csv_table *table) {
    if (mdsi_csv_repeats_headings(table)) {
        return true;
    }
    const mdsi_csv_header header = mdsi_csv_header_read(&table->rows);
    return table->headed && header.width == table->header.width &&
           mdsi_csv_has(&header, MDSI_CSV_X) && mdsi_csv_has(&header, MDSI_CSV_Y);
}

/* Of a row in which neither x nor y is a number. `parted` says that it follows no point. */
static row_kind kind_of_words(const mdsi_csv_table *table, bool parted) {
    const mdsi_csv_cell x = mdsi_csv_at(table, MDSI_CSV_X);
    const mdsi_csv_cell y = second_coordinate(table);
    const mdsi_csv_cell first = mdsi_csv_rows_cell(&table->rows, 0);
    if (holds_headings(table) || is_missing(x) || is_missing(y)) {
        return ROW_DATA;
    }
    if (is_rule(&table->rows) || (mdsi_csv_unit_of(x) && mdsi_csv_unit_of(y))) {
        return ROW_RULE;
    }
    if (table->delimiter == ' ' || table->rows.count == 1) {
        /* "1.5;2" is a point with the wrong delimiter, but "5/6/2001 by A. N." is a note. */
        const bool numeric = first.length > 0 && strchr("0123456789+-.", first.text[0]);
        const bool labelled = table->header.places[MDSI_CSV_X] > 0 && table->rows.count == 1 &&
                              !strchr(first.text, ' ') && !parted && letter_count(first) > 0;
        return (numeric && word_count(&table->rows) == 0) || labelled ? ROW_DOUBTFUL : ROW_TEXT;
    }
    return parted || is_caption(first) || strchr(first.text, ' ') ? ROW_TEXT : ROW_DOUBTFUL;
}

/* Of a row in which just one of x and y is a number. */
static row_kind kind_of_mixture(const mdsi_csv_table *table, mdsi_csv_cell other, bool parted) {
    const mdsi_csv_rows *rows = &table->rows;
    const mdsi_csv_cell first = mdsi_csv_rows_cell(rows, 0);
    if (is_dotted(other)) {
        return ROW_DOTTED;
    }
    if (is_missing(other)) {
        return ROW_DATA;
    }
    const bool captioned = letter_count(first) >= 3 && !mdsi_csv_is_quantity(first) &&
                           table->header.places[MDSI_CSV_X] == 0;
    const bool prose =
        table->delimiter == ' ' && rows->count > table->header.width && word_count(rows) >= 2;
    return is_caption(first) || (captioned && parted) || prose ? ROW_TEXT : ROW_DOUBTFUL;
}

/* A spreadsheet's last row may add up the others. Below another of its name it is a point. */
static bool is_total(const mdsi_csv_table *table) {
    static const char *const words[] = {"total", "totals", "total:", "grand total", "sum", NULL};
    const mdsi_csv_cell first = mdsi_csv_rows_cell(&table->rows, 0);
    if (first.text[0] < 'A' || !is_among(first, words)) {
        return false;
    }
    const char *bytes = table->reader->input->bytes;
    const char *above = table->rows.start;
    while (above > bytes && strchr("\r\n", above[-1])) {
        above--;
    }
    while (above > bytes && !strchr("\r\n", above[-1])) {
        above--;
    }
    return strncmp(above, table->rows.start, first.length) != 0;
}

static bool starts_like_number(mdsi_csv_cell cell) {
    const char first = cell.text[cell.text[0] == '-'];
    return first >= '0' && first <= '9';
}

static mds_status classify(mdsi_csv_table *table, bool in_text, row_kind *kind) {
    const mdsi_csv_rows *rows = &table->rows;
    const mdsi_csv_cell x = mdsi_csv_at(table, MDSI_CSV_X);
    const mdsi_csv_cell y = second_coordinate(table);
    const bool parted = in_text || rows->after_empty_row;
    *kind = ROW_DATA;
    if (mdsi_csv_has(&table->header, MDSI_CSV_KNOT) &&
        (x.length == 0 || mdsi_csv_at(table, MDSI_CSV_KNOT).length > 0 || starts_like_number(x))) {
        return MDS_OK;
    }
    /* Most rows are settled here, with no number parsed twice. */
    const bool plain = !parted && starts_like_number(x) && starts_like_number(y);
    const bool x_is_number = plain || mdsi_csv_is_quantity(x);
    const bool y_is_number = plain || mdsi_csv_is_quantity(y);
    static const char *const voids[] = {"nan", "na", NULL};
    if (!plain && is_among(x, voids) && is_among(y, voids)) {
        *kind = ROW_SEPARATOR;
    } else if (x_is_number != y_is_number) {
        *kind = kind_of_mixture(table, x_is_number ? y : x, parted);
    } else if (!x_is_number) {
        *kind = kind_of_words(table, parted);
    } else if ((table->delimiter == ' ' && rows->count > table->header.width &&
                (in_text || (parted && word_count(rows) >= 2))) ||
               (!in_text && is_total(table))) {
        *kind = ROW_DOUBTFUL;
    } else if (x.text[x.text[0] == '-'] == '9') {
        return find_separator(table, kind);
    }
    return MDS_OK;
}

/* What comes after the present row. */
typedef struct outlook {
    bool only_text; /* to the end of the table */
    bool headings;  /* before any point */
    size_t passed;  /* rows before those, or before the first point */
    size_t points;  /* directly, in a row; counted up to one more than the most that matter */
} outlook;

static mds_status read_ahead(mdsi_csv_table *table, double most, outlook *found) {
    mdsi_csv_rows *rows = &table->rows;
    const mdsi_csv_place place = mdsi_csv_rows_place(rows);
    const bool after_empty_row = rows->after_empty_row;
    *found = (outlook){.only_text = place.line >= table->skipped.point_line};
    for (size_t i = 0; (double)found->points <= most; i++) {
        MDSI_CHECK(mdsi_csv_rows_next(rows, table->reader->error));
        row_kind kind = ROW_TEXT;
        MDSI_CHECK(rows->count > 0 ? classify(table, found->only_text, &kind) : MDS_OK);
        if (kind == ROW_DATA && (found->only_text || i == 0)) {
            found->only_text = false;
            found->headings = mdsi_csv_repeats_headings(table);
            found->passed = i;
            table->skipped.point_line =
                rows->line > table->skipped.point_line ? rows->line : table->skipped.point_line;
        }
        found->points += kind == ROW_DATA && found->points == i;
        if (rows->count == 0 || (!found->only_text && found->points <= i)) {
            break;
        }
    }
    return return_to(table, place, after_empty_row);
}

/* A doubtful row is text if it stands above headings, is the count of the points below it, or is
 * part of the notes at the end. `*in_notes` saves finding that out again for each row. */
static mds_status resolve(mdsi_csv_table *table, bool in_text, bool *in_notes, row_kind *kind) {
    const mdsi_csv_rows *rows = &table->rows;
    *kind = ROW_TEXT;
    if (*in_notes) {
        return MDS_OK;
    }
    const mdsi_csv_cell first = mdsi_csv_rows_cell(rows, 0);
    double count = 0;
    if (rows->count > 1 || !mdsi_csv_number(first, '.', &count) || !(count >= 2)) {
        count = 0;
    }
    const bool worded = word_count(rows) > 0 && !starts_like_number(mdsi_csv_at(table, MDSI_CSV_X));
    const bool dated = strchr(first.text, '/') && rows->count == 1;
    const bool prose =
        table->delimiter == ' ' && word_count(rows) > 0 &&
        (rows->count != table->header.width || letter_count(second_coordinate(table)) >= 3);
    const bool may_be_note =
        in_text || dated || is_total(table) || (rows->after_empty_row && (worded || prose));
    outlook ahead;
    MDSI_CHECK(read_ahead(table, count, &ahead));
    const bool blank =
        first.length + mdsi_csv_at(table, MDSI_CSV_X).length + second_coordinate(table).length == 0;
    *in_notes = ahead.only_text ? may_be_note : ahead.headings && blank;
    if (!*in_notes && !(ahead.headings && ahead.passed == 0 && worded) &&
        !(count > 0 && (double)ahead.points == count)) {
        *kind = ROW_DATA;
    }
    return MDS_OK;
}

void mdsi_csv_keep_title(mdsi_csv_table *table) {
    const mdsi_csv_rows *rows = &table->rows;
    if (word_count(rows) == 0) {
        return;
    }
    char *title = table->skipped.title;
    title[0] = '\0';
    for (size_t i = 0; i < rows->count; i++) {
        const size_t length = strlen(title);
        const mdsi_csv_cell cell = mdsi_csv_rows_cell(rows, i);
        mdsi_print(title + length, MDSI_CSV_TITLE_SIZE - length, "%s%s",
                   length > 0 && cell.length > 0 ? " " : "", cell.text);
    }
}

static mds_status skip_row(mdsi_csv_table *table, row_kind kind, mdsi_csv_place *text) {
    mdsi_csv_skipped *skipped = &table->skipped;
    const size_t line = table->rows.line;
    skipped->ends_curve |= kind == ROW_TEXT || kind == ROW_SEPARATOR;
    if (kind == ROW_TEXT) {
        *text = text->bytes ? *text : mdsi_csv_rows_place(&table->rows);
        mdsi_csv_keep_title(table);
    } else if (kind == ROW_DOTTED && skipped->dotted_line == 0) {
        skipped->dotted_line = line;
    } else if (kind == ROW_SEPARATOR && skipped->separator_line == 0) {
        skipped->separator_line = line;
    } else if (kind == ROW_RULE) {
        MDSI_CHECK(mdsi_csv_adopt_unit(table, mdsi_csv_unit_of(mdsi_csv_at(table, MDSI_CSV_X))));
    }
    return mdsi_csv_rows_next(&table->rows, table->reader->error);
}

mds_status mdsi_csv_skip_text(mdsi_csv_table *table) {
    mdsi_csv_place text = {0};
    bool in_notes = false;
    table->skipped.ends_curve = false;
    while (table->rows.count > 0) {
        row_kind kind = ROW_DATA;
        MDSI_CHECK(classify(table, text.bytes, &kind));
        if (kind == ROW_DOUBTFUL) {
            MDSI_CHECK(resolve(table, text.bytes, &in_notes, &kind));
        }
        if (kind == ROW_DATA) {
            return MDS_OK;
        }
        MDSI_CHECK(skip_row(table, kind, &text));
    }
    table->skipped.notes = text;
    return MDS_OK;
}
