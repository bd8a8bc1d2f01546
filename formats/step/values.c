/* The values in the packed text of STEP instances. */
#include "formats/step/file.h"

#include "formats/common/text/number.h"

size_t mdsi_step_keyword(const char *text) {
    size_t length = text[0] == '!'; /* marks an entity of the writer's own */
    while ((text[length] >= 'A' && text[length] <= 'Z') || text[length] == '_' ||
           (length > 0 && text[length] >= '0' && text[length] <= '9')) {
        length++;
    }
    return length;
}

/* Goes past a value, or a part, to what follows it. */
static const char *skip(const char *text) {
    for (size_t depth = 0; *text; text++) {
        if (*text == '\'') {
            text = strchr(text + 1, '\'');
        } else if (*text == '(') {
            depth++;
        } else if (depth == 0 && (*text == ',' || *text == ')')) {
            break;
        } else if (*text == ')' && --depth == 0) {
            return text + 1;
        }
    }
    return text;
}

const char *mdsi_step_first(const char *list) {
    const char *bracket = list ? list + mdsi_step_keyword(list) : "";
    return bracket[0] == '(' && bracket[1] != ')' ? bracket + 1 : NULL;
}

const char *mdsi_step_next(const char *value) {
    const char *end = value ? skip(value) : "";
    return *end == ',' ? end + 1 : NULL;
}

static const char *as_part(const char *text) {
    const size_t length = mdsi_step_keyword(text);
    return length > 0 && text[length] == '(' ? text : NULL;
}

const char *mdsi_step_first_part(const mdsi_step_instance *instance) {
    return as_part(instance->text + (instance->text[0] == '('));
}

const char *mdsi_step_next_part(const char *part) {
    const char *end = skip(part);
    return as_part(end + (*end == ','));
}

const char *mdsi_step_part(const mdsi_step_instance *instance, const char *name) {
    const char *part = instance ? mdsi_step_first_part(instance) : NULL;
    while (part && !mdsi_step_is(part, name)) {
        part = mdsi_step_next_part(part);
    }
    return part;
}

static bool ends_value(char c) {
    return c == ',' || c == ')';
}

bool mdsi_step_is(const char *value, const char *text) {
    const size_t length = strlen(text);
    return value && strncmp(value, text, length) == 0 &&
           (value[length] == '(' || ends_value(value[length]));
}

mdsi_step_instance *mdsi_step_find(const mdsi_step_file *file, const char *value) {
    int64_t id = 0;
    const char *end = value && *value == '#' ? mdsi_integer_parse(value + 1, &id) : NULL;
    if (!end || !ends_value(*end) || id < file->instances[0].id) {
        return NULL;
    }
    /* Numbers rise by at least one, and most often by just that. */
    const uint64_t farthest = (uint64_t)(id - file->instances[0].id);
    size_t high = farthest < file->count ? (size_t)farthest + 1 : file->count;
    for (size_t low = 0, middle = high - 1; low < high; middle = (low + high) / 2) {
        const int64_t found = file->instances[middle].id;
        if (found == id) {
            return &file->instances[middle];
        }
        low = found < id ? middle + 1 : low;
        high = found < id ? high : middle;
    }
    return NULL;
}

static const char *main_part(const mdsi_step_instance *instance) {
    const char *part = mdsi_step_first_part(instance);
    if (instance->text[0] != '(') {
        return part;
    }
    const mdsi_step_kind kind =
        instance->kind == MDSI_STEP_SHAPE ? MDSI_STEP_REPRESENTATION : instance->kind;
    for (const char *other = part; other; other = mdsi_step_next_part(other)) {
        if (mdsi_step_first(other) &&
            mdsi_step_kind_named(other, mdsi_step_keyword(other)) == kind) {
            return other;
        }
    }
    return part;
}

mds_status mdsi_step_record_of(const mdsi_step_file *file, mdsi_step_instance *instance,
                               mdsi_step_record *record) {
    *record = (mdsi_step_record){.file = file, .instance = instance};
    if (!instance) {
        return MDS_OK;
    }
    if (instance->text[0] == '(') {
        record->values[0] = mdsi_step_first(mdsi_step_part(instance, "REPRESENTATION_ITEM"));
        record->count = record->values[0] != NULL;
    }
    for (const char *value = mdsi_step_first(main_part(instance));
         value && record->count < MDSI_STEP_MOST_VALUES; value = mdsi_step_next(value)) {
        record->values[record->count++] = value;
    }
    return mdsi_reader_visit(file->reader, instance->length, instance->line);
}

static mds_status refuse(const mdsi_step_record *record, const char *value, const char *wanted) {
    if (!value) {
        return mdsi_step_fail(record, "ends where %s is due", wanted);
    }
    const ptrdiff_t length = skip(value) - value;
    return mdsi_step_fail(record, "has \"%.*s\" where %s is due", length < 24 ? (int)length : 24,
                          value, wanted);
}

mds_status mdsi_step_number(const mdsi_step_record *record, const char *value, double *number) {
    const char *digits = value && mdsi_step_keyword(value) > 0 ? mdsi_step_first(value) : value;
    const char *end = digits ? mdsi_real_parse(digits, number) : NULL;
    return end && ends_value(*end) && isfinite(*number) ? MDS_OK
                                                        : refuse(record, value, "a finite number");
}

mds_status mdsi_step_refer(const mdsi_step_record *record, const char *value,
                           mdsi_step_instance **instance) {
    *instance = mdsi_step_find(record->file, value);
    return *instance ? MDS_OK : refuse(record, value, "an instance of this file");
}

mds_status mdsi_step_follow(const mdsi_step_record *record, const char *value, mdsi_step_kind kind,
                            const char *what, mdsi_step_record *result) {
    mdsi_step_instance *instance = NULL;
    MDSI_CHECK(mdsi_step_refer(record, value, &instance));
    return instance->kind == kind ? mdsi_step_record_of(record->file, instance, result)
                                  : refuse(record, value, what);
}

void mdsi_step_type_name(const mdsi_step_instance *instance, char *text, size_t size) {
    const char *part = main_part(instance);
    const size_t length = part ? mdsi_step_keyword(part) : 0;
    mdsi_print(text, size, "%.*s", (int)(length > 0 && length < size ? length : size),
               part ? part : "external reference");
}
