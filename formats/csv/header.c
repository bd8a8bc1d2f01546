#include "formats/csv/header.h"
#include "lib/base/memory.h"

#include <string.h>

enum { MAX_WORDS = 4, WORD_SIZE = 16 };

/* A heading in lower case, cut at everything but letters and digits. */
typedef struct words {
    char items[MAX_WORDS][WORD_SIZE];
    size_t count;
} words;

/* The first is the heading that is written. */
static const char *const headings[MDSI_CSV_COLUMN_COUNT][8] = {
    [MDSI_CSV_CURVE] = {"curve", "curveid", "path", "contour", "polyline", "outline", "id"},
    [MDSI_CSV_X] = {"x", "easting", "lon", "longitude"},
    [MDSI_CSV_Y] = {"y", "northing", "lat", "latitude"},
    [MDSI_CSV_Z] = {"z"},
    [MDSI_CSV_WEIGHT] = {"weight", "weights", "w"},
    [MDSI_CSV_KNOT] = {"knot", "knots"},
    [MDSI_CSV_DEGREE] = {"degree"},
    [MDSI_CSV_CONTINUITY] = {"continuity"},
    [MDSI_CSV_CONNECTION] = {"connection"},
    [MDSI_CSV_CLOSED] = {"closed"},
    [MDSI_CSV_SHAPE] = {"shape"},
    [MDSI_CSV_NAME] = {"name"},
    [MDSI_CSV_LAYER] = {"layer"},
    [MDSI_CSV_UNIT] = {"unit", "units"}};

/* Words that add nothing to a heading: "Position X", "curve no", "x/c". */
static const char *const fillers[] = {"pos",   "position", "coord", "coordinate", "point",
                                      "value", "c",        "id",    "no",         "number",
                                      "index", "name",     NULL};

static const mdsi_csv_unit units[] = {
    {{"mm", "millimetres", "millimeters"}, MDS_UNIT_MM, 1},
    {{"cm", "centimetres", "centimeters"}, MDS_UNIT_CM, 1},
    {{"m", "metres", "meters"}, MDS_UNIT_M, 1},
    {{"in", "inch", "inches"}, MDS_UNIT_IN, 1},
    {{"ft", "foot", "feet"}, MDS_UNIT_FT, 1},
    {{"pt"}, MDS_UNIT_PT, 1},
    {{"px", "pixel", "pixels"}, MDS_UNIT_PX, 1},
    {{"nm", "nanometres", "nanometers"}, MDS_UNIT_MM, 1e-6},
    {{"um", "micrometres", "micrometers", "micron", "microns"}, MDS_UNIT_MM, 1e-3},
    {{"km", "kilometres", "kilometers"}, MDS_UNIT_M, 1e3},
    {{"mil", "mils", "thou"}, MDS_UNIT_IN, 1e-3},
    {{"yd", "yard", "yards"}, MDS_UNIT_FT, 3}};

const char *mdsi_csv_column_name(mdsi_csv_column column) {
    return headings[column][0];
}

/* The micro sign and the Greek mu end in these bytes. Taken for punctuation, either would leave
 * metres. */
static bool is_micro(mdsi_csv_cell cell, size_t i) {
    const int byte = (unsigned char)cell.text[i];
    return (byte == 0xB5 || byte == 0xBC) && cell.text[i + 1] == 'm';
}

/* Text too long for a heading gives no words. */
static words split(mdsi_csv_cell cell) {
    words found = {0};
    size_t length = 0;
    for (size_t i = 0; i <= cell.length; i++) {
        const int byte = is_micro(cell, i) ? 'u' : (unsigned char)cell.text[i];
        const int lower = byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte;
        if ((lower < 'a' || lower > 'z') && (lower < '0' || lower > '9')) {
            found.count += length > 0;
            length = 0;
        } else if (found.count == MAX_WORDS || length == WORD_SIZE - 1) {
            return (words){0};
        } else {
            found.items[found.count][length++] = (char)lower;
        }
    }
    return found;
}

/* The place of a word in a list that ends with NULL, or -1. */
static int find(const char *word, const char *const *list) {
    for (int i = 0; list[i]; i++) {
        if (strcmp(word, list[i]) == 0) {
            return i;
        }
    }
    return -1;
}

/* Of several, the last: "x in mm". */
static const mdsi_csv_unit *unit_among(const words *heading) {
    for (size_t i = heading->count; i-- > 0;) {
        for (size_t unit = 0; unit < MDSI_COUNT(units); unit++) {
            if (find(heading->items[i], units[unit].words) >= 0) {
                return &units[unit];
            }
        }
    }
    return NULL;
}

const mdsi_csv_unit *mdsi_csv_unit_of(mdsi_csv_cell cell) {
    const words found = split(cell);
    return found.count == 1 ? unit_among(&found) : NULL;
}

static bool is_coordinate(size_t column) {
    return column >= MDSI_CSV_X && column <= MDSI_CSV_Z;
}

/* How well a heading names a column: 0 is best, and -1 not at all. A coordinate may have any other
 * words, such as a unit that we do not know, but "x" beats "x error". */
static int misfit(const words *heading, size_t column) {
    int rank = -1, strangers = 0;
    for (size_t i = 0; i < heading->count; i++) {
        const char *word = heading->items[i];
        const int place = find(word, headings[column]);
        if (rank < 0 && place >= 0 && (i == 0 || is_coordinate(column))) {
            rank = place;
        } else if (find(word, fillers) < 0) {
            strangers++;
        }
    }
    strangers -= unit_among(heading) != NULL;
    return rank < 0 || (strangers > 0 && !is_coordinate(column)) ? -1 : rank + 8 * strangers;
}

/* "curve name" holds the word "name", but is about the curve. */
static void place_heading(mdsi_csv_header *header, int *misfits, mdsi_csv_cell cell, size_t place) {
    const words heading = split(cell);
    for (size_t column = 0; column < MDSI_CSV_COLUMN_COUNT; column++) {
        const int fit = misfit(&heading, column);
        if (fit < 0) {
            continue;
        }
        if (header->places[column] == MDSI_CSV_ABSENT || fit < misfits[column]) {
            header->places[column] = place;
            misfits[column] = fit;
            if (is_coordinate(column)) {
                header->units[column - MDSI_CSV_X] = unit_among(&heading);
            }
        } else if (fit == misfits[column] && is_coordinate(column)) {
            header->repeated = headings[column][0];
        }
        return;
    }
}

mdsi_csv_header mdsi_csv_header_read(const mdsi_csv_rows *rows) {
    mdsi_csv_header header = {.width = rows ? rows->count : 0};
    int misfits[MDSI_CSV_COLUMN_COUNT] = {0};
    for (size_t column = 0; column < MDSI_CSV_COLUMN_COUNT; column++) {
        header.places[column] = MDSI_CSV_ABSENT;
    }
    for (size_t place = 0; place < header.width; place++) {
        place_heading(&header, misfits, mdsi_csv_rows_cell(rows, place), place);
    }
    return header;
}
