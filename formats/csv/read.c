/* Cuts the rows of a table into shapes and curves. */
#include "formats/common/text/text.h"
#include "formats/csv/controls.h"
#include "formats/csv/csv.h"
#include "formats/csv/groups.h"
#include "formats/csv/points.h"
#include "lib/base/memory.h"

#include <stdlib.h>
#include <string.h>

typedef struct reading {
    mdsi_csv_table table;
    mdsi_csv_points points;
    mdsi_csv_controls controls;
    mdsi_csv_label
        labels[MDSI_CSV_COLUMN_COUNT]; /* the last text seen in each column that groups rows */
    size_t curve_line;                 /* where the present curve started; 0 if there is none */
    size_t last_line;                  /* where the one before it did */
    char title[MDSI_CSV_TITLE_SIZE];   /* above the present curve */
    size_t title_line;                 /* of the first point below a title within the table, or 0 */
    mdsi_csv_run *runs;
    bool ran_over_empty_row;
    bool guessed_encoding;
} reading;

static mds_status follow_label(reading *self, mdsi_csv_column column, bool *changed) {
    return mdsi_csv_follow_label(&self->table, column, &self->labels[column], changed);
}

static char *decode(reading *self, mdsi_csv_cell cell) {
    if (!self->guessed_encoding && !mdsi_utf8_is_valid(cell.text, cell.length)) {
        self->guessed_encoding = true;
        mdsi_warn(self->table.reader->messages, self->table.rows.line,
                  "names that are not UTF-8 are read as Windows-1252; if they come out wrong, save "
                  "the table as UTF-8");
    }
    const size_t guard = cell.text[0] == '\'' && mdsi_csv_needs_guard(cell.text);
    return mdsi_text_to_utf8(cell.text + guard, strlen(cell.text + guard), NULL, NULL);
}

static mds_status add_shape(reading *self, mdsi_csv_cell title, mdsi_csv_cell level) {
    char *name = decode(self, title);
    char *layer = decode(self, level);
    const mds_style style = {.size = sizeof style, .name = name, .layer = layer};
    mdsi_reader *reader = self->table.reader;
    const mds_status status = name && layer
                                  ? mds_document_add_shape(reader->document, &style, reader->error)
                                  : mdsi_no_memory(reader->error);
    free(name);
    free(layer);
    return status;
}

/* With no name of its own, a shape takes its curve's, unless that is only a number. */
static mds_status add_labelled_shape(reading *self) {
    mdsi_csv_table *table = &self->table;
    mdsi_csv_cell title = mdsi_csv_at(table, MDSI_CSV_NAME);
    if (title.length == 0) {
        title = mdsi_csv_at(table, mdsi_csv_has(&table->header, MDSI_CSV_SHAPE) ? MDSI_CSV_SHAPE
                                                                                : MDSI_CSV_CURVE);
        title = mdsi_csv_is_number(title) ? (mdsi_csv_cell){"", 0} : title;
    }
    return add_shape(self, title, mdsi_csv_at(table, MDSI_CSV_LAYER));
}

static bool holds_controls(const mdsi_csv_table *table) {
    return mdsi_csv_has(&table->header, MDSI_CSV_KNOT);
}

static mds_status finish_curve(reading *self) {
    const size_t line = self->curve_line;
    if (line == 0) {
        return MDS_OK;
    }
    self->curve_line = 0;
    self->last_line = line;
    /* A title names its curve only in a table of several blocks, which is known no sooner. */
    if (!mdsi_csv_has_labels(&self->table)) {
        const char *title = self->title_line > 0 ? self->title : "";
        MDSI_CHECK(add_shape(self, (mdsi_csv_cell){title, strlen(title)}, (mdsi_csv_cell){"", 0}));
    }
    return holds_controls(&self->table)
               ? mdsi_csv_controls_finish(&self->controls, &self->table, line)
               : mdsi_csv_points_finish(&self->points, &self->table, line);
}

static mds_status follow_labels(reading *self) {
    mdsi_csv_table *table = &self->table;
    bool new_shape = self->curve_line == 0, new_curve = false;
    for (mdsi_csv_column column = MDSI_CSV_SHAPE; column <= MDSI_CSV_LAYER; column++) {
        MDSI_CHECK(follow_label(self, column, &new_shape));
    }
    MDSI_CHECK(follow_label(self, MDSI_CSV_CURVE, &new_curve));
    if (!new_shape && !new_curve) {
        self->ran_over_empty_row |= table->rows.after_empty_row;
        return MDS_OK;
    }
    /* A spline cannot be cut at just any row, so only its number ends it. */
    if (self->curve_line > 0 && !new_curve && holds_controls(table) &&
        mdsi_csv_has(&table->header, MDSI_CSV_CURVE) &&
        !mdsi_csv_has(&table->header, MDSI_CSV_SHAPE)) {
        return MDS_OK;
    }
    MDSI_CHECK(finish_curve(self));
    self->curve_line = table->rows.line;
    memcpy(self->title, table->skipped.title, sizeof self->title);
    table->skipped.title[0] = '\0';
    const bool own_shape = new_shape || !mdsi_csv_has(&table->header, MDSI_CSV_SHAPE);
    return own_shape && mdsi_csv_has_labels(table) ? add_labelled_shape(self) : MDS_OK;
}

/* A unit that the user gives is that of the numbers as they stand. */
static mds_status apply_unit(mdsi_reader *reader, const mdsi_csv_unit *unit) {
    reader->document->unit = unit->unit;
    if (unit->size == 1 || reader->options->input_unit != MDS_UNIT_NONE) {
        return MDS_OK;
    }
    return mdsi_locate(reader->error,
                       mdsi_document_scale(reader->document, unit->size, reader->error), 0, NULL);
}

static mds_status follow_unit(reading *self) {
    bool changed = false;
    MDSI_CHECK(follow_label(self, MDSI_CSV_UNIT, &changed));
    if (!changed) {
        return MDS_OK;
    }
    const mdsi_csv_cell cell = mdsi_csv_at(&self->table, MDSI_CSV_UNIT);
    const mdsi_csv_unit *unit = mdsi_csv_unit_of(cell);
    if (!unit) {
        mdsi_warn(self->table.reader->messages, self->table.rows.line,
                  "the unit \"%.40s\" is unknown, and is ignored", cell.text);
    }
    return mdsi_csv_adopt_unit(&self->table, unit);
}

/* A number past the last column means that the cells are not where they seem. */
static mds_status check_width(const mdsi_csv_table *table) {
    const size_t width = table->header.width;
    if (table->rows.count > width && mdsi_csv_is_number(mdsi_csv_rows_cell(&table->rows, width))) {
        return mdsi_reader_fail(
            table->reader, table->rows.line, "this row has %zu cells, but %s %zu%s",
            table->rows.count, table->headed ? "the header has" : "the others have", width,
            table->delimiter == ',' ? "; decimal commas need semicolons between the cells" : "");
    }
    return MDS_OK;
}

/* Two ditto marks or inch marks make one cell of the rows between them. A name may hold anything.
 */
static void check_quotes(const mdsi_csv_table *table) {
    const mdsi_csv_rows *rows = &table->rows;
    for (size_t place = 0; rows->next_line > rows->line + 1 && place < rows->count; place++) {
        const char *next = strpbrk(mdsi_csv_rows_cell(rows, place).text, "\r\n");
        const size_t *places = table->header.places;
        if (next && place != places[MDSI_CSV_NAME] && place != places[MDSI_CSV_LAYER] &&
            strchr(next, table->delimiter) && strpbrk(next, "0123456789") &&
            strchr(next, table->delimiter) != strrchr(next, table->delimiter)) {
            mdsi_warn(
                table->reader->messages, rows->line,
                "a quoted cell runs on to line %zu, over what could be rows; is a quote left open?",
                rows->next_line - 1);
        }
    }
}

static mds_status adopt_units(mdsi_csv_table *table, const mdsi_csv_header *header) {
    for (int i = 0; i < 3; i++) {
        if (mdsi_csv_has(&table->header, (mdsi_csv_column)(MDSI_CSV_X + i))) {
            MDSI_CHECK(mdsi_csv_adopt_unit(table, header->units[i]));
        }
    }
    return MDS_OK;
}

static mds_status read_row(reading *self) {
    mdsi_csv_table *table = &self->table;
    const bool headings = mdsi_csv_repeats_headings(table);
    if (headings || table->skipped.ends_curve) {
        if (self->curve_line > 0 && self->title_line == 0 && table->skipped.title[0]) {
            self->title_line = table->rows.line;
        }
        MDSI_CHECK(finish_curve(self));
    }
    if (headings) {
        const mdsi_csv_header header = mdsi_csv_header_read(&table->rows);
        return table->headed && !table->reader->options->columns ? adopt_units(table, &header)
                                                                 : MDS_OK;
    }
    check_quotes(table);
    MDSI_CHECK(check_width(table));
    MDSI_CHECK(follow_labels(self));
    MDSI_CHECK(follow_unit(self));
    return holds_controls(table) ? mdsi_csv_controls_add(&self->controls, table)
                                 : mdsi_csv_points_add(&self->points, table);
}

static mds_status read_runs(reading *self, size_t count) {
    mdsi_csv_table *table = &self->table;
    for (size_t i = 0; i < count; i++) {
        const mdsi_csv_run *run = &self->runs[i];
        if (i > 0 && run->group != run[-1].group && !mdsi_csv_has(&table->header, MDSI_CSV_SHAPE)) {
            MDSI_CHECK(finish_curve(self));
        }
        mdsi_csv_rows_seek(&table->rows, run->start);
        for (size_t row = 0; row < run->row_count; row++) {
            MDSI_CHECK(mdsi_csv_advance(table));
            MDSI_CHECK(read_row(self));
        }
    }
    mdsi_note(table->reader->messages, "scattered rows gathered by their curve");
    return MDS_OK;
}

static mds_status read_rows(reading *self) {
    mdsi_csv_table *table = &self->table;
    size_t run_count = 0;
    if (!holds_controls(table)) {
        MDSI_CHECK(mdsi_csv_regroup(table, &self->runs, &run_count));
    }
    if (run_count > 0) {
        return read_runs(self, run_count);
    }
    MDSI_CHECK(mdsi_csv_rewind(table));
    while (table->rows.count > 0) {
        MDSI_CHECK(read_row(self));
        MDSI_CHECK(mdsi_csv_advance(table));
    }
    return MDS_OK;
}

/* Parsing rows up to the limit takes far longer than counting them. A row of a spline may hold only
 * a knot, and the first rows may be titles. */
static mds_status afford_rows(const mdsi_csv_table *table) {
    mdsi_reader *reader = table->reader;
    if (reader->input->size / 2 <= reader->options->max_control_points) {
        return MDS_OK;
    }
    const double rows =
        (double)mdsi_csv_rows_with_digits(reader->input->bytes, reader->input->size);
    const double points = (rows - (double)table->first_line) / (holds_controls(table) ? 2 : 1);
    return mdsi_reader_afford(reader, points, 0);
}

static void note_skipped(const reading *self) {
    const mdsi_csv_skipped *skipped = &self->table.skipped;
    mdsi_messages *messages = self->table.reader->messages;
    if (self->ran_over_empty_row && !mdsi_csv_has(&self->table.header, MDSI_CSV_CURVE)) {
        mdsi_note(messages, "empty rows skipped (only a curve column parts curves)");
    }
    if (self->title_line > 0) {
        mdsi_note(messages, "titles part the curves, first above line %zu", self->title_line);
    }
    if (skipped->separator_line > 0) {
        mdsi_note(messages, "rows like line %zu part the curves", skipped->separator_line);
    }
    if (skipped->dotted_line > 0) {
        mdsi_note(messages, "rows with dots for a value, like line %zu, are skipped",
                  skipped->dotted_line);
    }
    if (skipped->notes.line > 0) {
        mdsi_note(messages, "the text from line %zu on is skipped", skipped->notes.line);
    }
}

static mds_status read_table(reading *self) {
    mdsi_csv_table *table = &self->table;
    mdsi_reader *reader = table->reader;
    bool convincing = false;
    MDSI_CHECK(mdsi_csv_find_delimiter(&table->rows, reader->input, &table->delimiter, &convincing,
                                       reader->error));
    MDSI_CHECK(mdsi_csv_find_columns(table));
    table->settled = true;
    MDSI_CHECK(afford_rows(table));
    MDSI_CHECK(mdsi_csv_drop_point_labels(table));
    MDSI_CHECK(mdsi_csv_find_mark(table));
    MDSI_CHECK(mdsi_csv_rewind(table));
    const mdsi_csv_place data = mdsi_csv_rows_place(&table->rows);
    MDSI_CHECK(adopt_units(table, &table->header));
    MDSI_CHECK(read_rows(self));
    mdsi_csv_take_stated_unit(table, data);
    /* The last curve is often the only one, and grows into the memory that the text leaves. */
    mdsi_input_free(reader->input);
    MDSI_CHECK(finish_curve(self));
    if (reader->document->curves.count == 0 && reader->document->shape_count > 0) {
        return mdsi_reader_fail(reader, self->last_line, "a curve needs at least two points");
    }
    note_skipped(self);
    return table->unit ? apply_unit(reader, table->unit) : MDS_OK;
}

mds_status mdsi_csv_read(mdsi_reader *reader) {
    reading self = {.table = {.reader = reader}};
    const mds_status status = read_table(&self);
    if (status == MDS_OK && reader->document->curves.count == 0) {
        mdsi_warn(reader->messages, 0, "the table has no curves");
    }

    for (size_t i = 0; i < MDSI_COUNT(self.labels); i++) {
        free(self.labels[i].text);
    }
    free(self.runs);
    free(self.points.polyline.block);
    mdsi_csv_rows_free(&self.table.headings);
    mdsi_csv_controls_free(&self.controls);
    mdsi_csv_rows_free(&self.table.rows);
    return status;
}
