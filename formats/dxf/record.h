/* A record is the groups from one of code 0 up to the next: an entity, or an entry of a table. */
#ifndef MDSI_DXF_RECORD_H
#define MDSI_DXF_RECORD_H

#include "formats/dxf/groups.h"

#define MDSI_DXF_SLOTS 104

typedef struct mdsi_dxf_record {
    mdsi_dxf_value type;
    size_t line;
    mdsi_dxf_cursor rest;      /* the groups that mdsi_dxf_step has yet to give */
    mdsi_dxf_cursor extension; /* before our extended data; zeroed if there is none */
    bool goes_on;              /* our extended data says that the next entity continues this one */
    const char *firsts[MDSI_DXF_SLOTS]; /* where the first value of each code that we use starts */
    uint64_t repeated;                  /* a bit for each code below 64 that comes again */
    mdsi_dxf_value fault;               /* the first value that should be a number, and is not */
    int blank;                          /* the code of a coordinate that was read, and is empty */
    int doubled;                        /* the code of one that was read, and has two values */
} mdsi_dxf_record;

/* Reads the record whose first group the cursor is at, and moves to that of the next. */
void mdsi_dxf_record_read(mdsi_dxf_record *record, mdsi_dxf_cursor *cursor);

/* Moves `record->rest` to the record's next own group; false if there is none. */
bool mdsi_dxf_step(mdsi_dxf_record *record);

/* The number that `record->rest` is at, or `empty`. Numbers cannot fail: mdsi_dxf_record_check
 * reports. */
double mdsi_dxf_current(mdsi_dxf_record *record, double empty);

/* The first group with a code below 100, or with 210, 220, 230 or 420. An empty number counts as
 * absent. */
mdsi_dxf_value mdsi_dxf_text(const mdsi_dxf_record *record, int code);
double mdsi_dxf_number(mdsi_dxf_record *record, int code, double absent);
int mdsi_dxf_integer(mdsi_dxf_record *record, int code, int absent);

/* The point in the groups code, code + 10 and code + 20. */
mdsi_vec mdsi_dxf_point(mdsi_dxf_record *record, int code);

/* Fails if a number that was read is none, and warns once of one that had to be guessed. */
mds_status mdsi_dxf_record_check(mdsi_dxf_record *record, mdsi_reader *reader);

#endif
