/* The ways in which a table names its unit. */
#ifndef MDSI_CSV_UNITS_H
#define MDSI_CSV_UNITS_H

#include <mdspline/document.h>

typedef struct mdsi_csv_unit {
    const char *words[10]; /* its symbol first, and NULL last */
    mds_unit unit;         /* the document's */
    double size;           /* in that unit */
} mdsi_csv_unit;

/* The unit that a word or an inch or foot mark stands for, in any letter case; or NULL. */
const mdsi_csv_unit *mdsi_csv_unit_named(const char *text, size_t length);

/* How many `to` make one `from`. */
double mdsi_csv_unit_factor(const mdsi_csv_unit *from, const mdsi_csv_unit *to);

/* What titles, comments or notes have said of the unit so far. Zeroed is nothing. */
typedef struct mdsi_csv_statement {
    const mdsi_csv_unit *unit;
    size_t line;
    bool outright;  /* "Units: mm" or "dimensions in mm", which beat a mere "(mm)" */
    bool contested; /* a statement of equal weight names another unit */
} mdsi_csv_statement;

/* Takes in one line of prose. */
void mdsi_csv_statement_add(mdsi_csv_statement *found, const char *text, size_t length,
                            size_t line);

#endif
