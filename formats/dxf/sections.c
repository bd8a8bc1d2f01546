/* The first pass over a file: its sections, header, layers and blocks. */
#include "formats/dxf/source.h"

#include "formats/common/text/text.h"
#include "formats/dxf/text.h"
#include "lib/base/memory.h"
#include <stdlib.h>

/* DXF's own limit on a value. Each instance of a block repeats its names. */
#define LONGEST_NAME 2049

enum { FROZEN = 1, EXTERNAL = 4 };

typedef struct header {
    mdsi_dxf_value version, page, units;
} header;

static mds_status check_length(mdsi_dxf_source *source, size_t length, size_t line) {
    if (length > LONGEST_NAME) {
        return mdsi_fail_at(source->reader->error, MDS_ERROR_LIMIT, line,
                            "a name is longer than the limit of %d bytes", LONGEST_NAME);
    }
    return MDS_OK;
}

static mds_status keep(mdsi_dxf_source *source, const char *text, const char **name) {
    mdsi_names *names = &source->drawing.names;
    const size_t index = text ? mdsi_names_add(names, text, strlen(text)) : MDSI_NOT_FOUND;
    if (index == MDSI_NOT_FOUND) {
        return mdsi_no_memory(source->reader->error);
    }
    *name = names->items[index];
    return MDS_OK;
}

char *mdsi_dxf_string(mdsi_dxf_source *source, mdsi_dxf_value value) {
    for (size_t i = 0; *source->encoding && !source->has_foreign_text && i < value.length; i++) {
        source->has_foreign_text = (unsigned char)value.text[i] >= 0x80;
    }
    return mdsi_dxf_decode(value.text ? value.text : "", value.length, source->encoding);
}

/* Folds `text`. */
static mds_status add_symbol(mdsi_dxf_source *source, char *text, size_t *symbol) {
    const char *name = NULL;
    const size_t count = source->keys.count;
    MDSI_CHECK(keep(source, text, &name));
    mdsi_dxf_fold(text);
    if (!MDSI_RESERVE(source->symbols, source->symbol_capacity, count + 1)) {
        return mdsi_no_memory(source->reader->error);
    }
    *symbol = mdsi_names_add(&source->keys, text, strlen(text));
    if (*symbol == count) {
        source->symbols[count] = (mdsi_dxf_symbol){.layer_name = count > 0 ? name : NULL,
                                                   .color = mdsi_dxf_color(MDSI_DXF_BLACK),
                                                   .block_name = name};
    }
    return *symbol == MDSI_NOT_FOUND ? mdsi_no_memory(source->reader->error) : MDS_OK;
}

mds_status mdsi_dxf_symbol_of(mdsi_dxf_source *source, const mdsi_dxf_record *record, int code,
                              size_t *symbol) {
    const mdsi_dxf_value value = mdsi_dxf_text(record, code);
    *symbol = value.length > 0 ? source->last_symbol : 0;
    if (value.length == 0 || mdsi_dxf_same(value, source->last_spelling)) {
        return MDS_OK;
    }
    MDSI_CHECK(check_length(source, value.length, record->line));
    char *text = mdsi_dxf_string(source, value);
    const mds_status status = add_symbol(source, text, symbol);
    free(text);
    source->last_spelling = value;
    source->last_symbol = *symbol;
    return status;
}

static mds_status keep_decoded(mdsi_dxf_source *source, mdsi_dxf_value value, const char **name) {
    char *text = mdsi_dxf_string(source, value);
    const mds_status status = keep(source, text, name);
    free(text);
    return status;
}

mds_status mdsi_dxf_own_name(mdsi_dxf_source *source, const mdsi_dxf_record *record,
                             const char **name) {
    char bytes[LONGEST_NAME];
    size_t length = 0;
    mdsi_dxf_cursor cursor = record->extension;
    while (mdsi_dxf_next(&cursor) && cursor.code == 1000) {
        MDSI_CHECK(check_length(source, length + cursor.value.length, cursor.line));
        memcpy(bytes + length, cursor.value.text, cursor.value.length);
        length += cursor.value.length;
    }
    *name = NULL;
    return length > 0
               ? keep_decoded(source, (mdsi_dxf_value){.text = bytes, .length = length}, name)
               : MDS_OK;
}

mds_color mdsi_dxf_own_color(mdsi_dxf_record *record, int index) {
    if (mdsi_dxf_text(record, 420).length > 0) {
        /* Some programs leave a tag in the top byte, with or without a sign. */
        const int64_t bits = (int64_t)fmod(mdsi_dxf_number(record, 420, 0), 0x1p32);
        if (bits != -1) {
            return MDS_RGB((uint64_t)bits & 0xFFFFFF);
        }
    }
    return index >= 1 && index <= 255 ? mdsi_dxf_color(index) : 0;
}

static mds_status read_layer(mdsi_dxf_source *source, mdsi_dxf_record *record) {
    size_t index = 0;
    const char *name = NULL;
    if (mdsi_dxf_text(record, 2).length == 0) {
        return MDS_OK;
    }
    MDSI_CHECK(mdsi_dxf_symbol_of(source, record, 2, &index));
    MDSI_CHECK(mdsi_dxf_own_name(source, record, &name));
    mdsi_dxf_symbol *layer = &source->symbols[index];
    const int number = mdsi_dxf_integer(record, 62, MDSI_DXF_BLACK);
    const mds_color color = mdsi_dxf_own_color(record, abs(number));
    layer->layer_name = name ? name : layer->layer_name;
    layer->color = color ? color : layer->color;
    layer->off = number < 0;
    layer->frozen = (mdsi_dxf_integer(record, 70, 0) & FROZEN) != 0;
    return mdsi_reader_recover(source->reader, mdsi_dxf_record_check(record, source->reader));
}

static mds_status read_block(mdsi_dxf_source *source, mdsi_dxf_record *record,
                             const mdsi_dxf_cursor *body) {
    size_t index = 0;
    const mdsi_dxf_value name = mdsi_dxf_text(record, 2);
    if (name.length == 0) {
        return MDS_OK;
    }
    MDSI_CHECK(mdsi_dxf_symbol_of(source, record, 2, &index));
    mdsi_dxf_symbol *block = &source->symbols[index];
    block->external = (mdsi_dxf_integer(record, 70, 0) & EXTERNAL) != 0;
    block->base = mdsi_dxf_point(record, 10);
    block->body = *body;
    block->block_name = NULL;
    MDSI_CHECK(name.text[0] == '*' ? MDS_OK : keep_decoded(source, name, &block->block_name));
    const mds_status status = mdsi_dxf_record_check(record, source->reader);
    block->is_block = status == MDS_OK;
    return mdsi_reader_recover(source->reader, status);
}

static void read_header(mdsi_dxf_source *source, mdsi_dxf_cursor *cursor, header *found) {
    mdsi_dxf_value variable = {0};
    for (; cursor->code > 0; mdsi_dxf_next(cursor)) {
        if (cursor->code == 9) {
            variable = cursor->value;
        } else if (mdsi_dxf_is(variable, "$ACADVER")) {
            found->version = cursor->value;
        } else if (mdsi_dxf_is(variable, "$DWGCODEPAGE")) {
            found->page = cursor->value;
        } else if (mdsi_dxf_is(variable, "$INSUNITS")) {
            found->units = cursor->value;
        }
    }
    const bool unicode =
        found->version.length == 6 && memcmp(found->version.text, "AC1021", 6) >= 0;
    if (!unicode && !source->reader->input->unicode) {
        mdsi_dxf_encoding(found->page, source->encoding);
    }
}

static mds_status read_section_start(mdsi_dxf_source *source, mdsi_dxf_cursor *cursor,
                                     header *found) {
    if (!mdsi_dxf_next(cursor) || cursor->code != 2) {
        return MDS_OK;
    }
    if (mdsi_dxf_is(cursor->value, "HEADER")) {
        read_header(source, cursor, found);
    } else if (mdsi_dxf_is(cursor->value, "ENTITIES")) {
        while (cursor->code > 0) {
            mdsi_dxf_next(cursor);
        }
        if (!MDSI_RESERVE(source->sections, source->section_capacity, source->section_count + 1)) {
            return mdsi_no_memory(source->reader->error);
        }
        source->sections[source->section_count++] = *cursor;
    }
    return MDS_OK;
}

static void set_unit(mdsi_dxf_source *source, mdsi_dxf_value units) {
    const double survey_foot = 1200000.0 / 3937;
    /* clang-format off */
    const double millimetres[] = {
        0, 25.4, 304.8, 1609344, 1, 10, 1e3, 1e6, 25.4e-6, 25.4e-3, 914.4, 1e-7, 1e-6, 1e-3, 100,
        1e4, 1e5, 1e12, 1.495978707e14, 9.4607304725808e18, 3.085677581491367e19,
        survey_foot, survey_foot / 12, survey_foot * 3, survey_foot * 5280};
    /* clang-format on */
    const size_t count = MDSI_COUNT(millimetres);
    double code = 0;
    source->scale = 1;
    if (mdsi_dxf_parse(units, &code) && code >= 1 && code < (double)count) {
        source->scale = mdsi_drawing_set_unit(&source->drawing, millimetres[(size_t)code]);
    } else if (source->reader->options->input_unit == MDS_UNIT_NONE) {
        mdsi_note(source->reader->messages, "no unit in $INSUNITS (--input-units gives one)");
    }
}

/* `ended` says that the last whole group ended a section. */
static mds_status stop_before_end(mdsi_dxf_source *source, const mdsi_dxf_cursor *cursor,
                                  bool ended) {
    mdsi_reader *reader = source->reader;
    char text[MDSI_DXF_QUOTE_SIZE];
    if (ended && source->section_count > 0 && !cursor->value.text) {
        mdsi_warn(reader->messages, 0,
                  "the file lacks its EOF mark; its sections are whole, and were read");
        return MDS_OK;
    }
    const mds_status status =
        cursor->value.text
            ? mdsi_reader_fail(reader, cursor->line, "\"%s\" stands where a group code should",
                               mdsi_dxf_quote(cursor->value, text))
            : mdsi_reader_fail(reader, cursor->line,
                               "the file is truncated: it ends before its EOF");
    if (cursor->code_size && reader->error) {
        reader->error->line = 0;
        reader->error->offset = (size_t)(cursor->next - reader->input->bytes) + 1;
    }
    return status;
}

/* Reads the record that the cursor is at if it defines something, and else moves one group on. */
static mds_status survey_record(mdsi_dxf_source *source, mdsi_dxf_cursor *cursor, header *found) {
    const mdsi_dxf_value type = cursor->value;
    if (mdsi_dxf_is(type, "SECTION")) {
        return read_section_start(source, cursor, found);
    }
    const bool layer = mdsi_dxf_is(type, "LAYER");
    const bool style = source->lettering && mdsi_dxf_is(type, "STYLE");
    if (!layer && !style && !mdsi_dxf_is(type, "BLOCK")) {
        source->has_inserts = source->has_inserts || mdsi_dxf_is(type, "INSERT");
        mdsi_dxf_next(cursor);
        return MDS_OK;
    }
    mdsi_dxf_record record;
    mdsi_dxf_record_read(&record, cursor);
    if (cursor->code != 0) {
        return MDS_OK;
    }
    if (style) {
        return mdsi_dxf_read_style(source, &record);
    }
    return layer ? read_layer(source, &record) : read_block(source, &record, cursor);
}

/* The file may also be cut within the mark itself. */
static bool is_part_of_end_mark(const mdsi_dxf_cursor *cursor) {
    mdsi_dxf_cursor after = *cursor;
    return cursor->value.length < 3 &&
           memcmp(cursor->value.text, "EOF", cursor->value.length) == 0 && !mdsi_dxf_next(&after);
}

mds_status mdsi_dxf_survey(mdsi_dxf_source *source) {
    char zero[] = "0";
    header found = {0};
    mdsi_dxf_cursor cursor = mdsi_dxf_start(source->reader->input);
    MDSI_CHECK(add_symbol(source, zero, &source->last_symbol));
    mdsi_dxf_next(&cursor);
    for (bool ended = false; cursor.code != 0 || !mdsi_dxf_is(cursor.value, "EOF");) {
        if (cursor.code < 0) {
            MDSI_CHECK(stop_before_end(source, &cursor, ended));
            break;
        }
        ended = cursor.code == 0 &&
                (mdsi_dxf_is(cursor.value, "ENDSEC") || (ended && is_part_of_end_mark(&cursor)));
        if (cursor.code == 0) {
            MDSI_CHECK(survey_record(source, &cursor, &found));
        } else {
            mdsi_dxf_next(&cursor);
        }
    }
    set_unit(source, found.units);
    return MDS_OK;
}
