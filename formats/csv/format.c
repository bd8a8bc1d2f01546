#include "formats/csv/csv.h"
#include "formats/csv/table.h"

static bool sniff(const mdsi_input *input) {
    mdsi_csv_rows rows = {0};
    char delimiter = 0;
    bool convincing = false;
    const mds_status status = mdsi_csv_find_delimiter(&rows, input, &delimiter, &convincing, NULL);
    mdsi_csv_rows_free(&rows);
    /* With no memory to tell, the reader is left to say what is wrong. */
    return status == MDS_ERROR_MEMORY || (status == MDS_OK && convincing);
}

const mdsi_format mdsi_format_csv = {
    .name = "csv",
    .extensions = {"csv"},
    .unmarked = true,
    .target = {.form = MDS_FORM_POLYLINE, .max_degree = MDS_MAX_DEGREE, .max_dimension = 3},
    .sniff = sniff,
    .read = mdsi_csv_read,
    .write = mdsi_csv_write};
