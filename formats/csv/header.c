#include "formats/csv/header.h"
#include "formats/common/text/text.h"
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

/* Words that name a coordinate only where none of the headings above does. */
static const char *const synonyms[3][12] = {
    {"long", "lng", "east", "eastings", "e", "rechtswert"},
    {"north", "northings", "n", "hochwert"},
    {"elevation", "elev", "ele", "altitude", "alt", "height", "level", "rl", "h"}};

/* The misfit of the first synonym, which is above that of any heading. */
enum { SYNONYM = 64, STRANGER = 8 };

static const char *const index_words[] = {
    "no",   "nr",     "n",         "i",       "index",   "idx",  "number",
    "num",  "row",    "line",      "point",   "points",  "pt",   "pnt",
    "node", "vertex", "seq",       "order",   "sample",  "step", "frame",
    "t",    "time",   "timestamp", "seconds", "unnamed", "fid",  NULL};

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
        if (word[0] == list[i][0] && strcmp(word, list[i]) == 0) {
            return i;
        }
    }
    return -1;
}

/* Of several, the last: "x in mm". */
static const mdsi_csv_unit *unit_among(const words *heading) {
    for (size_t i = heading->count; i-- > 0;) {
        const mdsi_csv_unit *unit =
            mdsi_csv_unit_named(heading->items[i], strlen(heading->items[i]));
        if (unit) {
            return unit;
        }
    }
    return NULL;
}

/* An inch or foot mark that ends the cell. With no brackets around them, apostrophes are primes and
 * a second quote closes the first. */
static const mdsi_csv_unit *closing_mark(mdsi_csv_cell cell) {
    const bool bracketed = cell.length > 0 && strchr(")]", cell.text[cell.length - 1]);
    const size_t end = cell.length - bracketed;
    for (size_t length = end < 3 ? end : 3; length > 0; length--) {
        const char *mark = cell.text + end - length;
        const bool is_mark = *mark == '\xE2' || (*mark == '\'' && bracketed) ||
                             (*mark == '"' && strchr(cell.text, '"') == mark);
        if (is_mark && mdsi_csv_unit_named(mark, length)) {
            return mdsi_csv_unit_named(mark, length);
        }
    }
    return NULL;
}

/* "Xmm" has its unit too. */
static const mdsi_csv_unit *heading_unit(mdsi_csv_cell cell) {
    const words heading = split(cell);
    const mdsi_csv_unit *unit = unit_among(&heading);
    if (!unit && heading.count == 1 && strlen(heading.items[0]) > 2 &&
        strchr("xyz", heading.items[0][0])) {
        unit = mdsi_csv_unit_named(heading.items[0] + 1, strlen(heading.items[0] + 1));
    }
    return unit ? unit : closing_mark(cell);
}

const mdsi_csv_unit *mdsi_csv_unit_of(mdsi_csv_cell cell) {
    const words found = split(cell);
    return found.count == 1                       ? unit_among(&found)
           : found.count == 0 && cell.length <= 5 ? closing_mark(cell)
                                                  : NULL;
}

bool mdsi_csv_is_unit_cell(mdsi_csv_cell cell) {
    return mdsi_csv_unit_of(cell) ||
           strspn(cell.text, "-=_+.:%~ \xE2\x80\x93\x94") == cell.length ||
           (strchr("([", cell.text[0]) && strchr(")]", cell.text[cell.length - 1]));
}

bool mdsi_csv_is_index_heading(mdsi_csv_cell cell) {
    static const char *const companions[] = {"id", "s", "sec", "ms", "min", "0", NULL};
    const words heading = split(cell);
    for (size_t i = 0; i < heading.count; i++) {
        if (find(heading.items[i], index_words) < 0 &&
            (i == 0 || find(heading.items[i], companions) < 0)) {
            return false;
        }
    }
    return heading.count > 0 || cell.length == 0 || cell.text[0] == '#';
}

bool mdsi_csv_is_length_heading(mdsi_csv_cell cell) {
    static const char *const lengths[] = {
        "x", "y", "z", "station", "sta", "chainage", "distance", "length", "radius", "depth", NULL};
    const words heading = split(cell);
    return heading_unit(cell) || find(heading.items[0], lengths) >= 0 ||
           find(heading.items[0], synonyms[2]) >= 0;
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
    strangers -= rank >= 0 && unit_among(heading) != NULL;
    return rank < 0 || (strangers > 0 && !is_coordinate(column)) ? -1 : rank + STRANGER * strangers;
}

/* A synonym must stand alone, but for a unit and fillers. A long one may follow other words, as in
 * "ground elevation". */
static int synonym_misfit(const words *heading, size_t column) {
    int rank = -1;
    for (size_t i = 0; is_coordinate(column) && i < heading->count; i++) {
        const char *word = heading->items[i];
        const int place = find(word, synonyms[column - MDSI_CSV_X]);
        if (rank < 0 && place >= 0 && (i == 0 || strlen(word) > 3)) {
            rank = place;
        } else if (rank >= 0 && find(word, fillers) < 0 &&
                   !mdsi_csv_unit_named(word, strlen(word))) {
            return -1;
        }
    }
    return rank < 0 ? -1 : SYNONYM + rank;
}

/* "curve name" holds the word "name", but is about the curve. */
static void place_heading(mdsi_csv_header *header, int *misfits, mdsi_csv_cell cell, size_t place) {
    const words heading = split(cell);
    bool worded = false;
    for (size_t i = 0; i < heading.count; i++) {
        worded |= heading.items[i][0] >= 'a';
    }
    for (size_t i = 0; worded && i < (size_t)2 * MDSI_CSV_COLUMN_COUNT; i++) {
        const size_t column = i % MDSI_CSV_COLUMN_COUNT;
        const int fit = i == column ? misfit(&heading, column) : synonym_misfit(&heading, column);
        if (fit < 0) {
            continue;
        }
        if (header->places[column] == MDSI_CSV_ABSENT || fit < misfits[column]) {
            header->places[column] = place;
            misfits[column] = fit;
            if (is_coordinate(column)) {
                header->units[column - MDSI_CSV_X] = heading_unit(cell);
            }
        } else if (fit == misfits[column] && fit < SYNONYM && is_coordinate(column)) {
            header->repeated = headings[column][0];
        }
        return;
    }
}

static void forget(mdsi_csv_header *header, mdsi_csv_column coordinate) {
    header->places[coordinate] = MDSI_CSV_ABSENT;
    header->units[coordinate - MDSI_CSV_X] = NULL;
}

/* "E" and "N" are coordinates only beside one another. Beside a plain x, "level" and "h" may be
 * anything, and so may "height" beside "width". */
static void check_synonyms(mdsi_csv_header *header, const int *misfits, bool has_width) {
    bool mapped[2];
    for (size_t i = 0; i < 2; i++) {
        const int fit = misfits[MDSI_CSV_X + i];
        mapped[i] = header->places[MDSI_CSV_X + i] != MDSI_CSV_ABSENT &&
                    (fit >= SYNONYM || fit % STRANGER > 0);
    }
    for (size_t i = 0; i < 2; i++) {
        if (misfits[MDSI_CSV_X + i] >= SYNONYM && !mapped[1 - i]) {
            forget(header, (mdsi_csv_column)(MDSI_CSV_X + i));
        }
    }
    const int height = SYNONYM + find("height", synonyms[2]);
    const int x = misfits[MDSI_CSV_X], z = misfits[MDSI_CSV_Z];
    if ((z == height && has_width) || (z > height && !mapped[0])) {
        forget(header, MDSI_CSV_Z);
    }
    header->z_is_height = z >= SYNONYM && mdsi_csv_has(header, MDSI_CSV_Z);
    header->geographic = x >= SYNONYM ? x < SYNONYM + find("east", synonyms[0])
                                      : x % STRANGER >= find("lon", headings[MDSI_CSV_X]);
}

void mdsi_csv_header_assign(mdsi_csv_header *header, const mdsi_csv_rows *row, const size_t *places,
                            size_t count) {
    for (size_t column = 0; column < MDSI_CSV_COLUMN_COUNT; column++) {
        for (size_t i = 0; i < count; i++) {
            header->places[column] =
                header->places[column] == places[i] ? MDSI_CSV_ABSENT : header->places[column];
        }
    }
    for (size_t i = 0; i < 3; i++) {
        header->places[MDSI_CSV_X + i] = i < count ? places[i] : MDSI_CSV_ABSENT;
        header->units[i] = i < count ? heading_unit(mdsi_csv_rows_cell(row, places[i])) : NULL;
    }
    header->repeated = NULL;
    header->z_is_height = false;
}

mdsi_csv_header mdsi_csv_header_read(const mdsi_csv_rows *rows) {
    mdsi_csv_header header = {.width = rows ? rows->count : 0};
    int misfits[MDSI_CSV_COLUMN_COUNT] = {0};
    for (size_t column = 0; column < MDSI_CSV_COLUMN_COUNT; column++) {
        header.places[column] = MDSI_CSV_ABSENT;
    }
    bool has_width = false;
    for (size_t place = 0; place < header.width; place++) {
        const mdsi_csv_cell cell = mdsi_csv_rows_cell(rows, place);
        place_heading(&header, misfits, cell, place);
        has_width |= cell.length >= 5 && mdsi_text_is(cell.text, 5, "width");
    }
    check_synonyms(&header, misfits, has_width);
    return header;
}
