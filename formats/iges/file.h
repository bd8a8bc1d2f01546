/* An IGES file taken apart: its directory, and the records of parameters. */
#ifndef MDSI_IGES_FILE_H
#define MDSI_IGES_FILE_H

#include "formats/common/cad/drawing.h"
#include "formats/iges/iges.h"

typedef struct mdsi_iges_entity {
    /* From the directory. The strings lie in the input, and have no NUL. */
    int type, form;
    int level, color, matrix;
    int subordinate, use, hierarchy;
    bool hidden;
    const char *label; /* MDSI_IGES_FIELD_WIDTH bytes */
    const char *parameters;
    size_t length;
    size_t line; /* of the parameters */

    /* Found by following the pointers. */
    bool owned;    /* it is drawn through a parent, or not at all */
    bool grouped;  /* a group leads to it */
    bool serves;   /* it defines an entity that is not read, such as a surface or a dimension */
    bool checked;  /* its record has been checked for surplus parameters */
    bool weighing; /* its weight is being found, so meeting it again is a cycle */
    size_t first_child, child_count;
    mdsi_attributes attributes; /* its own */
    double weight;              /* about how many control points drawing it makes; 0 until known */
    size_t instance;            /* the last in which it was drawn */
} mdsi_iges_entity;

/* Start from {.reader = reader}. */
typedef struct mdsi_iges_file {
    mdsi_reader *reader;
    char delimiter, terminator;
    double millimetres; /* in the file's unit */
    double scale;       /* stored length over real length */
    double resolution;
    mdsi_iges_entity *entities;
    size_t entity_count, entity_capacity;
    double *values; /* of the record read last */
    size_t value_capacity;
} mdsi_iges_file;

/* The parameters after the type number, until the next record is read. An empty one is 0, and so
 * is a string. */
typedef struct mdsi_iges_record {
    const double *values;
    size_t count;
    const char *text; /* the first string, or NULL */
    size_t text_length;
} mdsi_iges_record;

#define mdsi_iges_fail(file, entity, format, ...) \
    mdsi_reader_fail((file)->reader, (entity)->line, "entity %d " format, (entity)->type, \
                     __VA_ARGS__)

bool mdsi_iges_sniff(const mdsi_input *input);

/* Reads the sections. It packs the data of their lines together, over the input. */
mds_status mdsi_iges_open(mdsi_iges_file *file);
void mdsi_iges_close(mdsi_iges_file *file);

/* Takes the delimiters, unit, scale and resolution from the data of the Global section. */
void mdsi_iges_read_global(mdsi_iges_file *file, const char *text, const char *end);

/* Reads an entity's parameters, or the first `limit` of them. */
mds_status mdsi_iges_read_record(mdsi_iges_file *file, const mdsi_iges_entity *entity, size_t limit,
                                 mdsi_iges_record *record);

/* Checks that only lists of pointers follow the entity's own parameters, of which it has `least`
 * or `most`. */
mds_status mdsi_iges_check_surplus(const mdsi_iges_file *file, mdsi_iges_entity *entity,
                                   const mdsi_iges_record *record, size_t least, size_t most);

/* A record may end early, which leaves the rest at 0. */
static inline double mdsi_iges_value(const mdsi_iges_record *record, size_t index) {
    return index < record->count ? record->values[index] : 0;
}

static inline mdsi_vec mdsi_iges_point(const mdsi_iges_record *record, size_t index) {
    return (mdsi_vec){mdsi_iges_value(record, index), mdsi_iges_value(record, index + 1),
                      mdsi_iges_value(record, index + 2)};
}

/* The parameter at `index` as a count of things that follow it, `each` parameters apiece. */
mds_status mdsi_iges_count(const mdsi_iges_file *file, const mdsi_iges_entity *entity,
                           const mdsi_iges_record *record, size_t index, size_t each,
                           size_t *count);

/* The entity that a pointer stands for, or NULL. */
mdsi_iges_entity *mdsi_iges_find(const mdsi_iges_file *file, double pointer);

#endif
