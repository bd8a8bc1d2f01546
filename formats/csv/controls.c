#include "formats/csv/controls.h"
#include "formats/common/text/number.h"
#include "lib/base/memory.h"
#include "lib/curve/bspline.h"

#include <stdlib.h>
#include <string.h>

static mds_status append(mdsi_csv_numbers *list, double value, mdsi_csv_table *table) {
    if (!MDSI_RESERVE(list->items, list->capacity, list->count + 1)) {
        return mdsi_no_memory(table->reader->error);
    }
    list->items[list->count++] = value;
    return MDS_OK;
}

static bool is_given(const mdsi_csv_table *table, mdsi_csv_column column) {
    return mdsi_csv_at(table, column).length > 0;
}

static mds_status append_cell(mdsi_csv_numbers *list, mdsi_csv_table *table,
                              mdsi_csv_column column) {
    double value = 0;
    MDSI_CHECK(mdsi_csv_value(table, column, &value));
    return append(list, value, table);
}

static mds_status append_order(mdsi_csv_numbers *list, mdsi_csv_table *table,
                               mdsi_csv_column column) {
    if (!is_given(table, column)) {
        return append(list, -1, table);
    }
    MDSI_CHECK(append_cell(list, table, column));
    const double order = list->items[list->count - 1];
    if (order < 0 || order > MDS_MAX_DEGREE || order != floor(order)) {
        return mdsi_reader_fail(table->reader, table->rows.line,
                                "%s is %g; it must be a whole number up to the limit of %d",
                                mdsi_csv_column_name(column), order, MDS_MAX_DEGREE);
    }
    return MDS_OK;
}

static mds_status add_point(mdsi_csv_controls *controls, mdsi_csv_table *table) {
    const int dimension = is_given(table, MDSI_CSV_Z) ? 3 : is_given(table, MDSI_CSV_Y) ? 2 : 1;
    if (controls->points.count == 0) {
        controls->dimension = dimension;
    } else if (dimension != controls->dimension) {
        return mdsi_reader_fail(table->reader, table->rows.line,
                                "this point has %d coordinates, but its curve's first has %d",
                                dimension, controls->dimension);
    }
    for (int i = 0; i < dimension; i++) {
        MDSI_CHECK(append_cell(&controls->points, table, (mdsi_csv_column)(MDSI_CSV_X + i)));
    }
    return is_given(table, MDSI_CSV_WEIGHT)
               ? append_cell(&controls->weights, table, MDSI_CSV_WEIGHT)
               : MDS_OK;
}

static mds_status add_connection(mdsi_csv_controls *controls, mdsi_csv_table *table) {
    const size_t knot = controls->knots.count - 1;
    const size_t order = (size_t)(controls->continuities.items[knot] + 1);
    const char *text = mdsi_csv_at(table, MDSI_CSV_CONNECTION).text;
    MDSI_CHECK(append(&controls->matrices, (double)knot, table));
    for (size_t i = 0; i < order * order && text; i++) {
        double value = 0;
        text = mds_number_parse(text + strspn(text, " "), &value);
        MDSI_CHECK(append(&controls->matrices, value, table));
    }
    if (!text || *text != '\0') {
        return mdsi_reader_fail(table->reader, table->rows.line,
                                "a connection needs a continuity k, and (k + 1) squared numbers");
    }
    return MDS_OK;
}

mds_status mdsi_csv_controls_add(mdsi_csv_controls *controls, mdsi_csv_table *table) {
    if (is_given(table, MDSI_CSV_X) || is_given(table, MDSI_CSV_Y)) {
        MDSI_CHECK(add_point(controls, table));
    }
    if (is_given(table, MDSI_CSV_KNOT)) {
        MDSI_CHECK(append_cell(&controls->knots, table, MDSI_CSV_KNOT));
        MDSI_CHECK(append_order(&controls->degrees, table, MDSI_CSV_DEGREE));
        MDSI_CHECK(append_order(&controls->continuities, table, MDSI_CSV_CONTINUITY));
        if (is_given(table, MDSI_CSV_CONNECTION)) {
            MDSI_CHECK(add_connection(controls, table));
        }
    }
    controls->closed |= mdsi_csv_is_yes(mdsi_csv_at(table, MDSI_CSV_CLOSED));
    return mdsi_reader_afford(table->reader, (double)controls->points.count / 3, table->rows.line);
}

static size_t point_count(const mdsi_csv_controls *controls) {
    return controls->points.count / (size_t)controls->dimension;
}

static const double *weights_of(const mdsi_csv_controls *controls) {
    return controls->weights.count > 0 ? controls->weights.items : NULL;
}

/* The arrays that making a curve needs besides the columns themselves. */
typedef struct scratch {
    mdsi_vec *points;
    int *orders;
    const double **connections;
    mdsi_curve_list curves;
} scratch;

static mds_status make_bspline(const mdsi_csv_controls *controls, scratch *work, mds_error *error) {
    const size_t count = point_count(controls);
    work->points = mdsi_allocate(count, sizeof *work->points);
    if (!work->points) {
        return mdsi_no_memory(error);
    }
    for (size_t i = 0; i < count; i++) {
        work->points[i] = mdsi_load(controls->points.items + i * (size_t)controls->dimension,
                                    controls->dimension);
    }
    const double implied = (double)controls->knots.count - (double)count - 1;
    const double degree = controls->degrees.items[0] >= 0 ? controls->degrees.items[0] : implied;
    const mdsi_bspline spline = {.degree = (int)mdsi_max(0, mdsi_min(degree, MDSI_MAX_ORDER)),
                                 .point_count = count,
                                 .knot_count = controls->knots.count,
                                 .knots = controls->knots.items,
                                 .points = work->points,
                                 .weights = weights_of(controls),
                                 .dimension = controls->dimension};
    return mdsi_bspline_to_curves(&spline, &work->curves, error);
}

static mds_status lay_out(const mdsi_csv_controls *controls, scratch *work, mdsi_layout *layout,
                          mds_error *error) {
    const size_t count = controls->knots.count;
    work->orders = mdsi_allocate(2 * count, sizeof *work->orders);
    work->connections = calloc(count, sizeof *work->connections);
    if (!work->orders || !work->connections) {
        return mdsi_no_memory(error);
    }
    int *degrees = work->orders, *continuities = work->orders + count;
    for (size_t i = 0; i < count; i++) {
        degrees[i] = (int)controls->degrees.items[i];
        continuities[i] = (int)controls->continuities.items[i];
        if (i + 1 < count && (degrees[i] < 0 || (i > 0 && continuities[i] < 0))) {
            return mdsi_fail(error, MDS_ERROR_INPUT, "knot %zu of this curve has no %s", i + 1,
                             degrees[i] < 0 ? "degree" : "continuity");
        }
    }
    for (size_t at = 0; at < controls->matrices.count;) {
        const size_t knot = (size_t)controls->matrices.items[at];
        const size_t order = (size_t)continuities[knot] + 1;
        work->connections[knot] = controls->matrices.items + at + 1;
        at += 1 + order * order;
    }
    const bool periodic = controls->continuities.items[0] >= 0;
    *layout = (mdsi_layout){.piece_count = count - 1,
                            .breaks = controls->knots.items,
                            .degrees = degrees,
                            .continuities = continuities + 1,
                            .periodic = periodic,
                            .seam_continuity = periodic ? (int)controls->continuities.items[0] : 0,
                            .connections = controls->matrices.count > 0 ? work->connections : NULL};
    return MDS_OK;
}

static mds_status make_md_spline(const mdsi_csv_controls *controls, scratch *work,
                                 mds_error *error) {
    mdsi_layout layout;
    MDSI_CHECK(lay_out(controls, work, &layout, error));
    mds_space space;
    size_t bezier_count = 0, bytes = 0;
    MDSI_CHECK(mdsi_space_plan(&layout, &space, &bezier_count, &bytes, error));
    if (space.dimension != point_count(controls)) {
        return mdsi_fail(error, MDS_ERROR_INPUT,
                         "this curve has %zu control points; its degrees and continuities need %zu",
                         point_count(controls), space.dimension);
    }
    mds_curve *curve = NULL;
    MDSI_CHECK(mdsi_curve_make(&layout, controls->dimension, controls->points.items,
                               weights_of(controls), controls->closed, &curve, error));
    return mdsi_curve_list_add(&work->curves, curve, error);
}

static mds_status finish(const mdsi_csv_controls *controls, mdsi_csv_table *table, size_t line,
                         scratch *work) {
    mdsi_reader *reader = table->reader;
    if (controls->points.count == 0 || controls->knots.count < 2) {
        return mdsi_reader_fail(reader, line, "this curve needs control points and two knots");
    }
    if (controls->weights.count > 0 && controls->weights.count != point_count(controls)) {
        return mdsi_reader_fail(reader, line, "this curve has %zu control points but %zu weights",
                                point_count(controls), controls->weights.count);
    }
    const mds_status status = mdsi_csv_has(&table->header, MDSI_CSV_CONTINUITY)
                                  ? make_md_spline(controls, work, reader->error)
                                  : make_bspline(controls, work, reader->error);
    MDSI_CHECK(mdsi_locate(reader->error, status, line, NULL));
    for (size_t i = 0; i < work->curves.count; i++) {
        mds_curve *curve = work->curves.items[i];
        work->curves.items[i] = NULL;
        MDSI_CHECK(mdsi_reader_add_curve(reader, curve, line));
    }
    return MDS_OK;
}

mds_status mdsi_csv_controls_finish(mdsi_csv_controls *controls, mdsi_csv_table *table,
                                    size_t line) {
    scratch work = {0};
    const mds_status status = finish(controls, table, line, &work);
    free(work.points);
    free(work.orders);
    free((void *)work.connections);
    mdsi_curve_list_free(&work.curves);
    controls->points.count = controls->weights.count = controls->knots.count = 0;
    controls->degrees.count = controls->continuities.count = controls->matrices.count = 0;
    controls->closed = false;
    return status;
}

void mdsi_csv_controls_free(mdsi_csv_controls *controls) {
    free(controls->points.items);
    free(controls->weights.items);
    free(controls->knots.items);
    free(controls->degrees.items);
    free(controls->continuities.items);
    free(controls->matrices.items);
}
