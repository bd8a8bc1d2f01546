/* The columns that the user chooses, by their headings or by their numbers from 1. */
#include "formats/common/text/text.h"
#include "formats/csv/table.h"

#include <stdlib.h>
#include <string.h>

typedef struct choice {
    char names[3][MDSI_CSV_TITLE_SIZE];
    size_t count; /* 0 if the option is malformed */
} choice;

static choice parse(const char *text) {
    choice found = {0};
    for (bool more = text; more; text++) {
        text += strspn(text, " ");
        const size_t span = strcspn(text, ",");
        size_t length = span;
        while (length > 0 && text[length - 1] == ' ') {
            length--;
        }
        if (length == 0 || length >= sizeof found.names[0] || found.count == 3) {
            return (choice){0};
        }
        memcpy(found.names[found.count++], text, length);
        text += span;
        more = *text == ',';
    }
    return found.count >= 2 ? found : (choice){0};
}

/* A heading matches exactly, else in another letter case, else without its unit in brackets. */
static bool matches(mdsi_csv_cell heading, const char *name, int leeway) {
    size_t length = leeway == 2 ? strcspn(heading.text, "([") : heading.length;
    while (length > 0 && (heading.text[length - 1] == ' ' || heading.text[length - 1] == '_')) {
        length--;
    }
    return leeway == 0 ? strcmp(heading.text, name) == 0 : mdsi_text_is(heading.text, length, name);
}

static size_t find_heading(const mdsi_csv_rows *headings, const char *name) {
    for (int leeway = 0; leeway <= 2; leeway++) {
        for (size_t place = 0; place < headings->count; place++) {
            if (matches(mdsi_csv_rows_cell(headings, place), name, leeway)) {
                return place;
            }
        }
    }
    return MDSI_CSV_ABSENT;
}

static size_t find_number(const char *name) {
    const size_t digits = strspn(name, "0123456789");
    const size_t number = name[digits] == '\0' && digits <= 3 ? strtoul(name, NULL, 10) : 0;
    return number >= 1 && number <= MDSI_CSV_MAX_COLUMNS ? number - 1 : MDSI_CSV_ABSENT;
}

bool mdsi_csv_has_chosen(const mdsi_csv_table *table) {
    const choice chosen = parse(table->reader->options->columns);
    bool named = false;
    for (size_t i = 0; i < chosen.count; i++) {
        if (find_number(chosen.names[i]) == MDSI_CSV_ABSENT) {
            named = true;
            if (find_heading(&table->headings, chosen.names[i]) == MDSI_CSV_ABSENT) {
                return false;
            }
        }
    }
    return named;
}

static mds_status refuse(const mdsi_csv_table *table, const char *name) {
    char list[240];
    mdsi_csv_rows_list(&table->headings, list, sizeof list);
    return mdsi_reader_fail(table->reader, table->headings.count > 0 ? table->headings.line : 0,
                            "--columns: no column is headed \"%.60s\"; give numbers from 1%s%s",
                            name, list[0] ? ", or some of " : ", as the table has no headings",
                            list);
}

mds_status mdsi_csv_choose(mdsi_csv_table *table) {
    const choice chosen = parse(table->reader->options->columns);
    if (chosen.count == 0) {
        return mdsi_fail(table->reader->error, MDS_ERROR_ARGUMENT,
                         "--columns takes two or three headings or numbers, as in X,Y or 2,3,4");
    }
    size_t places[3];
    for (size_t i = 0; i < chosen.count; i++) {
        places[i] = find_number(chosen.names[i]);
        if (places[i] == MDSI_CSV_ABSENT) {
            places[i] = find_heading(&table->headings, chosen.names[i]);
        }
        if (places[i] == MDSI_CSV_ABSENT) {
            return refuse(table, chosen.names[i]);
        }
    }
    mdsi_csv_header_assign(&table->header, &table->headings, places, chosen.count);
    return MDS_OK;
}
