/* A STEP file taken apart: an index of its instances, whose values are parsed when asked for.
 *
 * A value is a pointer into an instance's text, which has no blanks or comments left and whose
 * brackets and strings are known to close. NULL is a value that is missing. */
#ifndef MDSI_STEP_FILE_H
#define MDSI_STEP_FILE_H

#include "formats/step/kinds.h"
#include "formats/step/step.h"

#include <inttypes.h>

typedef struct mdsi_step_instance {
    const char *text; /* NAME(...), or (A(...)B(...)) if it is complex */
    int64_t id;
    size_t line;
    size_t drawn;        /* the last placement in which it was */
    uint32_t attributes; /* 1 + an index in the model's attributes, or 0 */
    uint32_t shape;      /* 1 + the index of the shape that it is or that lists it, or 0 */
    uint32_t length;
    uint8_t kind;
    bool shared; /* several shapes list it */
    bool hidden;
    bool open; /* it is being read, so meeting it again is a cycle */
} mdsi_step_instance;

/* Start from {reader}; free `instances`. */
typedef struct mdsi_step_file {
    mdsi_reader *reader;
    mdsi_step_instance *instances; /* by rising id */
    size_t count, capacity;
} mdsi_step_file;

#define MDSI_STEP_MOST_VALUES 10

/* An instance's attributes. Those of a complex one are its name, if it is a representation item,
 * then those of the part that gives it its kind. */
typedef struct mdsi_step_record {
    const mdsi_step_file *file;
    mdsi_step_instance *instance;
    const char *values[MDSI_STEP_MOST_VALUES];
    size_t count;
} mdsi_step_record;

#define mdsi_step_fail(record, format, ...) \
    mdsi_reader_fail((record)->file->reader, (record)->instance->line, "#%" PRId64 " " format, \
                     (record)->instance->id, __VA_ARGS__)

/* Builds the index. It packs the text of the instances together, over the input. */
mds_status mdsi_step_open(mdsi_step_file *file);

/* The length of the keyword at `text`. */
size_t mdsi_step_keyword(const char *text);

/* The first value in a list, or in a typed value such as LENGTH_MEASURE(2.); and the one after a
 * value. NULL if there is none. */
const char *mdsi_step_first(const char *list);
const char *mdsi_step_next(const char *value);

/* The same for the parts of an instance, of which a simple one has one. */
const char *mdsi_step_first_part(const mdsi_step_instance *instance);
const char *mdsi_step_next_part(const char *part);

/* The part with that name, or NULL. */
const char *mdsi_step_part(const mdsi_step_instance *instance, const char *name);

/* Whether the value is that keyword, enumeration or string, as it is spelled in a file. */
bool mdsi_step_is(const char *value, const char *text);

/* The instance that a value refers to, or NULL. */
mdsi_step_instance *mdsi_step_find(const mdsi_step_file *file, const char *value);

/* A NULL instance has no values. */
mds_status mdsi_step_record_of(const mdsi_step_file *file, mdsi_step_instance *instance,
                               mdsi_step_record *record);

/* These take a value of `record`, and blame it if the value is not what they want. */
mds_status mdsi_step_number(const mdsi_step_record *record, const char *value, double *number);
mds_status mdsi_step_refer(const mdsi_step_record *record, const char *value,
                           mdsi_step_instance **instance);
mds_status mdsi_step_follow(const mdsi_step_record *record, const char *value, mdsi_step_kind kind,
                            const char *what, mdsi_step_record *result);

/* Follows a reference that the reader can do without. `result` may be `record`. */
static inline mds_status mdsi_step_try(const mdsi_step_record *record, const char *value,
                                       mdsi_step_record *result) {
    return mdsi_step_record_of(record->file, mdsi_step_find(record->file, value), result);
}

static inline bool mdsi_step_has_kind(const mdsi_step_record *record, mdsi_step_kind kind) {
    return record->instance && record->instance->kind == kind;
}

/* The name of an instance's entity, for messages. */
void mdsi_step_type_name(const mdsi_step_instance *instance, char *text, size_t size);

#endif
