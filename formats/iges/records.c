/* The free-format fields of the Global section and of parameter records. */
#include "formats/iges/file.h"

#include "formats/common/text/number.h"
#include "formats/common/text/text.h"
#include "lib/base/memory.h"

#include <string.h>

enum { GLOBAL_SCALE = 13, GLOBAL_UNIT = 14, GLOBAL_UNIT_NAME = 15, GLOBAL_RESOLUTION = 19 };
enum { UNIT_INCH = 1, WORK_PER_VALUE = 16 };

typedef struct field {
    double number;
    const char *text; /* NULL unless it is a string */
    size_t length;
    bool last;
} field;

static const char *skip_blanks(const char *text, const char *end) {
    while (text < end && *text == ' ') {
        text++;
    }
    return text;
}

static bool is_delimiter(const mdsi_iges_file *file, char c) {
    return c == file->delimiter || c == file->terminator;
}

/* A string is its length, H, and its bytes. Where an editor has changed the encoding, the length
 * is no longer right, and the string is taken to run on to the next delimiter. */
static const char *read_string(const mdsi_iges_file *file, const char *text, const char *end,
                               field *result) {
    if (!(result->number >= 0 && result->number <= (double)(end - text))) {
        return NULL;
    }
    const char *stop = text + (size_t)result->number;
    while (stop < end && !is_delimiter(file, *stop)) {
        stop++;
    }
    *result = (field){.text = text, .length = (size_t)(stop - text)};
    return stop;
}

/* Returns the start of the next field, or NULL if this one is malformed or has no delimiter. */
static const char *read_field(const mdsi_iges_file *file, const char *text, const char *end,
                              field *result) {
    *result = (field){0};
    text = skip_blanks(text, end);
    if (text < end && !is_delimiter(file, *text)) {
        text = mdsi_real_parse(text, &result->number);
        if (text && text < end && (*text == 'H' || *text == 'h')) {
            text = read_string(file, text + 1, end, result);
        }
        text = text ? skip_blanks(text, end) : NULL;
    }
    if (!text || text >= end || !is_delimiter(file, *text) || !isfinite(result->number)) {
        return NULL;
    }
    result->last = *text == file->terminator;
    return text + 1;
}

mds_status mdsi_iges_read_record(mdsi_iges_file *file, const mdsi_iges_entity *entity, size_t limit,
                                 mdsi_iges_record *record) {
    *record = (mdsi_iges_record){0};
    if (!entity->parameters) {
        return mdsi_iges_fail(file, entity, "has no %s", "parameters");
    }
    const char *const end = entity->parameters + entity->length;
    field value;
    const char *text = read_field(file, entity->parameters, end, &value);
    if (!text || value.number != entity->type) {
        return mdsi_iges_fail(file, entity, "has parameters that do not start with %d",
                              entity->type);
    }
    while (!value.last && record->count < limit) {
        const char *start = skip_blanks(text, end);
        text = read_field(file, start, end, &value);
        if (!text) {
            const size_t offset = (size_t)(start - entity->parameters) - (start == end);
            return mdsi_reader_fail(file->reader, entity->line + offset / MDSI_IGES_PARAMETER_WIDTH,
                                    "parameter %zu of entity %d is not a finite number or a "
                                    "string, followed by '%c' or '%c'",
                                    record->count + 1, entity->type, file->delimiter,
                                    file->terminator);
        }
        if (!MDSI_RESERVE(file->values, file->value_capacity, record->count + 1)) {
            return mdsi_no_memory(file->reader->error);
        }
        file->values[record->count++] = value.number;
        if (!record->text) {
            record->text = value.text;
            record->text_length = value.length;
        }
    }
    record->values = file->values;
    const size_t bytes = (size_t)(text - entity->parameters);
    return mdsi_reader_visit(file->reader, bytes + WORK_PER_VALUE * record->count, entity->line);
}

/* Whether nothing but the lists of associativities and of properties follows `used` parameters.
 * Writers pad with zeros and leave pointers dangling, but decimal commas give the same, so a record
 * that may have those gets less leeway. */
static bool ends_after(const mdsi_iges_file *file, const mdsi_iges_record *record, size_t used,
                       bool commas) {
    size_t at = used;
    for (size_t list = 0; list < 2 && at < record->count; list++) {
        const double count = record->values[at++];
        if (count < 0 || count != floor(count) || count > (double)(record->count - at)) {
            return false;
        }
        for (const size_t end = at + (size_t)count; at < end; at++) {
            const double pointer = record->values[at];
            if (commas ? !mdsi_iges_find(file, fabs(pointer)) : pointer != floor(pointer)) {
                return false;
            }
        }
    }
    for (size_t zeros = 0; at < record->count && record->values[at] == 0 && !(commas && zeros == 2);
         zeros++) {
        at++;
    }
    return at >= record->count;
}

mds_status mdsi_iges_check_surplus(const mdsi_iges_file *file, mdsi_iges_entity *entity,
                                   const mdsi_iges_record *record, size_t least, size_t most) {
    const char *end = memchr(entity->parameters, file->terminator, entity->length);
    const size_t length = end ? (size_t)(end - entity->parameters) : entity->length;
    const bool commas = file->delimiter == ',' && !memchr(entity->parameters, '.', length);
    if (ends_after(file, record, most, commas) || ends_after(file, record, least, commas)) {
        return MDS_OK;
    }
    if (commas) {
        return mdsi_iges_fail(file, entity,
                              "has %zu parameters where %zu are due; decimal commas do that, so "
                              "export it with decimal points",
                              record->count, most);
    }
    if (!entity->checked) {
        mdsi_warn(file->reader->messages, entity->line,
                  "entity %d has %zu parameters; only the %zu that are due are read", entity->type,
                  record->count, most);
    }
    entity->checked = true;
    return MDS_OK;
}

mds_status mdsi_iges_count(const mdsi_iges_file *file, const mdsi_iges_entity *entity,
                           const mdsi_iges_record *record, size_t index, size_t each,
                           size_t *count) {
    const double value = mdsi_iges_value(record, index);
    const size_t left = index < record->count ? record->count - index - 1 : 0;
    if (value < 0 || value != floor(value) || value * (double)each > (double)left) {
        return mdsi_iges_fail(file, entity,
                              "gives a count of %g in parameter %zu, but %zu parameters follow",
                              value, index + 1, left);
    }
    *count = (size_t)value;
    return MDS_OK;
}

/* Each of the first two fields is empty, or a string of one byte that is then in force. */
static const char *read_delimiter(const char *text, const char *end, char *delimiter) {
    text = skip_blanks(text, end);
    if (end - text >= 3 && text[0] == '1' && (text[1] == 'H' || text[1] == 'h')) {
        *delimiter = text[2];
        text = skip_blanks(text + 3, end);
    }
    return text < end ? text + 1 : end;
}

static bool is_unit_name(const field *name, size_t flag) {
    const char *text = skip_blanks(name->text, name->text + name->length);
    size_t length = name->length - (size_t)(text - name->text);
    while (length > 0 && text[length - 1] == ' ') {
        length--;
    }
    return mdsi_text_is(text, length, mdsi_iges_units[flag].name) ||
           (flag == UNIT_INCH && mdsi_text_is(text, length, "IN"));
}

/* The flag beats the name. 0 if neither gives a unit. */
static double unit_length(const field *flag, const field *name) {
    double named = 0;
    for (size_t i = 0; i < MDSI_COUNT(mdsi_iges_units); i++) {
        const double millimetres = mdsi_iges_units[i].millimetres;
        if (flag->number == (double)i && millimetres > 0) {
            return millimetres;
        }
        named = name->text && is_unit_name(name, i) ? millimetres : named;
    }
    return named;
}

/* Some writers leave a field out, or miscount a string, and so shift the rest. The unit is then
 * found by its shape: a flag followed by its own name. */
static size_t find_unit_flag(const field *fields, size_t count) {
    if (!fields[GLOBAL_UNIT].text && fields[GLOBAL_UNIT_NAME].text) {
        return GLOBAL_UNIT;
    }
    const size_t flags = MDSI_COUNT(mdsi_iges_units);
    for (size_t i = 3; i + 1 < count; i++) {
        const double flag = fields[i].number;
        if (flag >= 1 && flag < (double)flags && fields[i + 1].text &&
            is_unit_name(&fields[i + 1], (size_t)flag)) {
            return i;
        }
    }
    return GLOBAL_UNIT;
}

void mdsi_iges_read_global(mdsi_iges_file *file, const char *text, const char *end) {
    file->delimiter = ',';
    file->terminator = ';';
    text = read_delimiter(text, end, &file->delimiter);
    text = read_delimiter(text, end, &file->terminator);
    field fields[40] = {{0}};
    size_t count = 3;
    for (; count < 32 && text < end && !fields[count - 1].last; count++) {
        const char *next = read_field(file, text, end, &fields[count]);
        if (!next) {
            fields[count] = (field){0};
            next = memchr(text, file->delimiter, (size_t)(end - text));
            next = next ? next + 1 : end;
        }
        text = next;
    }
    const field *unit = &fields[find_unit_flag(fields, count)];
    const double scale = unit[GLOBAL_SCALE - GLOBAL_UNIT].number;
    file->scale = scale > 0 ? scale : 1;
    file->resolution = unit[GLOBAL_RESOLUTION - GLOBAL_UNIT].number;
    file->millimetres = unit_length(unit, unit + 1);
    if (file->millimetres == 0) {
        file->millimetres = mdsi_iges_units[UNIT_INCH].millimetres;
        if (file->reader->options->input_unit == MDS_UNIT_NONE) {
            mdsi_warn(file->reader->messages, 0,
                      "the file gives no known unit, which in IGES means inches; --input-units "
                      "sets another");
        }
    }
}
