#include "formats/csv/points.h"

#include <stdlib.h>

mds_status mdsi_csv_points_add(mdsi_csv_points *points, mdsi_csv_table *table) {
    mdsi_polyline *polyline = &points->polyline;
    const bool has_z = mdsi_csv_at(table, MDSI_CSV_Z).length > 0;
    if (polyline->count == 0) {
        polyline->dimension = has_z ? 3 : mdsi_csv_has(&table->header, MDSI_CSV_Y) ? 2 : 1;
    } else if (has_z && polyline->dimension != 3) {
        return mdsi_reader_fail(table->reader, table->rows.line,
                                "this point has a z, but its curve's first has none");
    }
    mdsi_vec point;
    MDSI_CHECK(mdsi_csv_point(table, polyline->dimension, &point));
    MDSI_CHECK(mdsi_reader_afford(table->reader, (double)polyline->count + 1, table->rows.line));
    points->closed |= mdsi_csv_is_yes(mdsi_csv_at(table, MDSI_CSV_CLOSED));
    points->after_gap = table->rows.after_empty_row ? polyline->count : points->after_gap;
    return mdsi_polyline_add(polyline, point, table->reader->error);
}

/* A table computed with sines and cosines returns to its start only to rounding. */
static mds_status close_if_round(mdsi_polyline *polyline, bool closed, mds_error *error) {
    mdsi_box box = MDSI_EMPTY_BOX;
    for (size_t i = 0; i < polyline->count; i++) {
        mdsi_box_add(&box, mdsi_polyline_get(polyline, i));
    }
    const mdsi_vec start = mdsi_polyline_get(polyline, 0);
    const double gap = mdsi_distance(start, mdsi_polyline_get(polyline, polyline->count - 1));
    if (gap <= MDSI_EXACT / 10 * mdsi_box_diagonal(&box)) {
        mdsi_polyline_set(polyline, polyline->count - 1, start);
        return MDS_OK;
    }
    return closed ? mdsi_polyline_add(polyline, start, error) : MDS_OK;
}

mds_status mdsi_csv_points_finish(mdsi_csv_points *points, mdsi_csv_table *table, size_t line) {
    mdsi_reader *reader = table->reader;
    mds_curve *curve = NULL;
    if (points->polyline.count < 2) {
        mdsi_warn(reader->messages, line, "left out a curve of only one point");
        free(points->polyline.block);
    } else {
        mdsi_csv_arrange_airfoil(points, table, line);
        MDSI_CHECK(close_if_round(&points->polyline, points->closed, reader->error));
        MDSI_CHECK(mdsi_polyline_finish(&points->polyline, &curve, reader->error));
    }
    *points = (mdsi_csv_points){0};
    return mdsi_reader_add_curve(reader, curve, line);
}
