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
    const mdsi_csv_unit *unit; /* NULL until the table names one */
    mdsi_csv_controls controls;
    mdsi_csv_label
        labels[MDSI_CSV_COLUMN_COUNT]; /* the last text seen in each column that groups rows */
    size_t curve_line;                 /* where the present curve started; 0 before the first */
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

/* With no name of its own, a shape takes its curve's, unless that is only a number. */
static mds_status start_shape(reading *self) {
    mdsi_csv_table *table = &self->table;
    mdsi_csv_cell title = mdsi_csv_at(table, MDSI_CSV_NAME);
    if (title.length == 0) {
        title = mdsi_csv_at(table, mdsi_csv_has(&table->header, MDSI_CSV_SHAPE) ? MDSI_CSV_SHAPE
                                                                                : MDSI_CSV_CURVE);
        title = mdsi_csv_is_number(title) ? (mdsi_csv_cell){"", 0} : title;
    }
    char *name = decode(self, title);
    char *layer = decode(self, mdsi_csv_at(table, MDSI_CSV_LAYER));
    const mds_style style = {.size = sizeof style, .name = name, .layer = layer};
    mdsi_reader *reader = table->reader;
    const mds_status status = name && layer
                                  ? mds_document_add_shape(reader->document, &style, reader->error)
                                  : mdsi_no_memory(reader->error);
    free(name);
    free(layer);
    return status;
}

static bool holds_controls(const mdsi_csv_table *table) {
    return mdsi_csv_has(&table->header, MDSI_CSV_KNOT);
}

static mds_status finish_curve(reading *self) {
    if (self->curve_line == 0) {
        return MDS_OK;
    }
    return holds_controls(&self->table)
               ? mdsi_csv_controls_finish(&self->controls, &self->table, self->curve_line)
               : mdsi_csv_points_finish(&self->points, &self->table, self->curve_line);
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
    return new_shape || !mdsi_csv_has(&table->header, MDSI_CSV_SHAPE) ? start_shape(self) : MDS_OK;
}

static mds_status adopt_unit(reading *self, const mdsi_csv_unit *unit) {
    if (unit && self->unit && unit != self->unit) {
        return mdsi_reader_fail(self->table.reader, self->table.rows.line,
                                "the table mixes %s and %s; it must have one unit",
                                self->unit->words[0], unit->words[0]);
    }
    self->unit = unit ? unit : self->unit;
    return MDS_OK;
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
    return adopt_unit(self, unit);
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

static mds_status read_row(reading *self) {
    mdsi_csv_table *table = &self->table;
    if (mdsi_csv_repeats_headings(table)) {
        MDSI_CHECK(finish_curve(self));
        self->curve_line = 0;
        return MDS_OK;
    }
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
            self->curve_line = 0;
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

static mds_status read_table(reading *self) {
    mdsi_csv_table *table = &self->table;
    mdsi_reader *reader = table->reader;
    bool convincing = false;
    MDSI_CHECK(mdsi_csv_find_delimiter(&table->rows, reader->input, &table->delimiter, &convincing,
                                       reader->error));
    MDSI_CHECK(mdsi_csv_find_columns(table));
    MDSI_CHECK(afford_rows(table));
    MDSI_CHECK(mdsi_csv_drop_point_labels(table));
    MDSI_CHECK(mdsi_csv_find_mark(table));
    MDSI_CHECK(mdsi_csv_rewind(table));
    for (int i = 0; i < 3; i++) {
        MDSI_CHECK(adopt_unit(self, table->header.units[i]));
    }
    MDSI_CHECK(read_rows(self));
    MDSI_CHECK(finish_curve(self));
    if (reader->document->curves.count == 0 && reader->document->shape_count > 0) {
        return mdsi_reader_fail(reader, self->curve_line, "a curve needs at least two points");
    }
    if (self->ran_over_empty_row && !mdsi_csv_has(&table->header, MDSI_CSV_CURVE)) {
        mdsi_note(reader->messages, "empty rows skipped (only a curve column parts curves)");
    }
    return self->unit ? apply_unit(reader, self->unit) : MDS_OK;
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
    mdsi_csv_controls_free(&self.controls);
    mdsi_csv_rows_free(&self.table.rows);
    return status;
}
