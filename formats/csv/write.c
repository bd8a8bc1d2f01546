/* Writes a row for each point, or for each control point and knot. */
#include "formats/csv/cells.h"
#include "formats/csv/csv.h"
#include "formats/csv/header.h"
#include "lib/base/memory.h"
#include "lib/curve/bspline.h"

#include <stdlib.h>

typedef struct sheet {
    mdsi_writer *writer;
    bool shown[MDSI_CSV_COLUMN_COUNT];
    size_t shape_index, curve_index;
    const mds_curve *curve;
    double *knots; /* of a B-spline, each as often as it counts */
    size_t knot_capacity;
} sheet;

/* A column is there only if some row needs it. */
static void choose_columns(sheet *self) {
    const mds_document *document = self->writer->document;
    const bool controls = self->writer->form != MDS_FORM_POLYLINE;
    const bool breaks = controls && self->writer->form != MDS_FORM_BSPLINE;
    bool *shown = self->shown;
    shown[MDSI_CSV_CURVE] = shown[MDSI_CSV_X] = shown[MDSI_CSV_Y] = true;
    shown[MDSI_CSV_WEIGHT] = shown[MDSI_CSV_KNOT] = shown[MDSI_CSV_DEGREE] = controls;
    shown[MDSI_CSV_CONTINUITY] = shown[MDSI_CSV_CLOSED] = breaks;
    shown[MDSI_CSV_UNIT] = document->unit != MDS_UNIT_NONE;
    for (size_t i = 0; i < document->curves.count; i++) {
        shown[MDSI_CSV_Z] |= document->curves.items[i]->dimension == 3;
        shown[MDSI_CSV_CONNECTION] |= breaks && document->curves.items[i]->space.connections;
    }
    for (size_t i = 0; i < document->shape_count; i++) {
        shown[MDSI_CSV_SHAPE] |= document->shapes[i].curve_count > 1;
        shown[MDSI_CSV_NAME] |= document->shapes[i].style.name != NULL;
        shown[MDSI_CSV_LAYER] |= document->shapes[i].style.layer != NULL;
    }
}

/* Always in quotes, so that it stays one cell whichever delimiter a spreadsheet expects. */
static void write_text(mdsi_output *output, const char *text) {
    if (!text) {
        return;
    }
    mdsi_output_text(output, mdsi_csv_needs_guard(text) ? "\"'" : "\"");
    for (size_t left = strlen(text); left > 0;) {
        enum { STEP = 128 };
        char quoted[2 * STEP + 2];
        const size_t length = left < STEP ? left : STEP;
        mdsi_output_bytes(output, quoted + 1, csv_write(quoted, sizeof quoted, text, length) - 2);
        text += length;
        left -= length;
    }
    mdsi_output_char(output, '"');
}

static void write_point_cell(const sheet *self, mdsi_csv_column column, size_t row) {
    const mds_curve *curve = self->curve;
    const size_t axis = (size_t)column - MDSI_CSV_X, dimension = (size_t)curve->dimension;
    const bool controls = self->shown[MDSI_CSV_KNOT];
    if (controls && row >= curve->space.dimension) {
        return;
    }
    if (column == MDSI_CSV_WEIGHT) {
        mdsi_output_number(self->writer->output, curve->weights ? curve->weights[row] : 1);
    } else if (axis < dimension) {
        const double *points = controls ? curve->points : curve->bezier_points;
        mdsi_output_number(self->writer->output, points[row * dimension + axis]);
    } else if (!controls) {
        mdsi_output_char(self->writer->output, '0');
    }
}

static void write_connection(mdsi_output *output, const double *matrix, int continuity) {
    for (int i = 0; i < (continuity + 1) * (continuity + 1); i++) {
        mdsi_output_text(output, i > 0 ? " " : "");
        mdsi_output_number(output, matrix[i]);
    }
}

static void write_break_cell(const sheet *self, mdsi_csv_column column, size_t row) {
    const mds_space *space = &self->curve->space;
    mdsi_output *output = self->writer->output;
    const bool starts_piece = row < space->piece_count;
    const bool is_join = starts_piece && (row > 0 || space->periodic);
    if (column == MDSI_CSV_KNOT && row <= space->piece_count) {
        mdsi_output_number(output, space->breaks[row]);
    } else if (column == MDSI_CSV_DEGREE && starts_piece) {
        mdsi_output_integer(output, space->degrees[row]);
    } else if (column == MDSI_CSV_CONTINUITY && is_join) {
        mdsi_output_integer(output, space->continuities[row]);
    } else if (column == MDSI_CSV_CONNECTION && is_join && space->connections &&
               space->connections[row]) {
        write_connection(output, space->connections[row], space->continuities[row]);
    }
}

static void write_cell(const sheet *self, mdsi_csv_column column, size_t row) {
    const mds_document *document = self->writer->document;
    const mds_style *style = &document->shapes[self->shape_index].style;
    mdsi_output *output = self->writer->output;
    if (column == MDSI_CSV_CURVE || column == MDSI_CSV_SHAPE) {
        const size_t index = column == MDSI_CSV_CURVE ? self->curve_index : self->shape_index;
        mdsi_output_integer(output, (int64_t)index);
    } else if (column <= MDSI_CSV_WEIGHT) {
        write_point_cell(self, column, row);
    } else if (column == MDSI_CSV_CLOSED) {
        mdsi_output_char(output, self->curve->closed ? '1' : '0');
    } else if (column == MDSI_CSV_UNIT) {
        mdsi_output_text(output, mds_unit_name(document->unit));
    } else if (column == MDSI_CSV_NAME || column == MDSI_CSV_LAYER) {
        write_text(output, column == MDSI_CSV_NAME ? style->name : style->layer);
    } else if (self->writer->form != MDS_FORM_BSPLINE) {
        write_break_cell(self, column, row);
    } else {
        mdsi_output_number(output, column == MDSI_CSV_KNOT ? self->knots[row]
                                                           : self->curve->space.max_degree);
    }
}

static mds_status count_rows(sheet *self, size_t *count) {
    const mds_space *space = &self->curve->space;
    if (self->writer->form == MDS_FORM_POLYLINE) {
        *count = mdsi_curve_bezier_count(self->curve);
        return MDS_OK;
    }
    if (self->writer->form != MDS_FORM_BSPLINE) {
        *count = space->dimension > space->piece_count ? space->dimension : space->piece_count + 1;
        return MDS_OK;
    }
    *count = space->dimension + (size_t)space->max_degree + 1;
    if (!MDSI_RESERVE(self->knots, self->knot_capacity, *count)) {
        return mdsi_no_memory(self->writer->error);
    }
    mdsi_curve_knots(self->curve, self->knots);
    return MDS_OK;
}

static mds_status write_curve(sheet *self) {
    size_t count = 0;
    MDSI_CHECK(count_rows(self, &count));
    for (size_t row = 0; row < count; row++) {
        write_cell(self, MDSI_CSV_CURVE, row);
        for (mdsi_csv_column column = MDSI_CSV_X; column < MDSI_CSV_COLUMN_COUNT; column++) {
            if (self->shown[column]) {
                mdsi_output_char(self->writer->output, ',');
                write_cell(self, column, row);
            }
        }
        mdsi_output_char(self->writer->output, '\n');
    }
    return MDS_OK;
}

static mds_status write_sheet(sheet *self) {
    const mds_document *document = self->writer->document;
    choose_columns(self);
    for (mdsi_csv_column column = MDSI_CSV_CURVE; column < MDSI_CSV_COLUMN_COUNT; column++) {
        if (self->shown[column]) {
            mdsi_output_text(self->writer->output, column == MDSI_CSV_CURVE ? "" : ",");
            mdsi_output_text(self->writer->output, mdsi_csv_column_name(column));
        }
    }
    mdsi_output_char(self->writer->output, '\n');
    for (; self->shape_index < document->shape_count; self->shape_index++) {
        for (size_t i = 0; i < document->shapes[self->shape_index].curve_count; i++) {
            self->curve = document->curves.items[self->curve_index];
            MDSI_CHECK(write_curve(self));
            self->curve_index++;
        }
    }
    return MDS_OK;
}

mds_status mdsi_csv_write(mdsi_writer *writer) {
    sheet self = {.writer = writer};
    const mds_status status = write_sheet(&self);
    free(self.knots);
    return status;
}
