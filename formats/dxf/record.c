#include "formats/dxf/record.h"

#include "formats/dxf/dxf.h"

enum { APPLICATION = 1001, EXTENDED = 1000, GOES_ON = 1070, EMBEDDED = 101, BRACE = 102 };

static int slot_of(int code) {
    switch (code) {
    case 210:
    case 220:
    case 230:
        return 100 + (code - 210) / 10;
    case 420:
        return 103;
    default:
        return code < 100 ? code : -1;
    }
}

/* Passes over what applications put in braces, and stops where the record's own groups end. */
static bool next_own(mdsi_dxf_cursor *cursor) {
    bool braced = false;
    while (mdsi_dxf_next(cursor) && cursor->code != 0 && cursor->code != EMBEDDED &&
           cursor->code < EXTENDED) {
        if (cursor->code == BRACE) {
            braced = cursor->value.length > 0 && cursor->value.text[0] == '{';
        } else if (!braced) {
            return true;
        }
    }
    return false;
}

void mdsi_dxf_record_read(mdsi_dxf_record *record, mdsi_dxf_cursor *cursor) {
    *record = (mdsi_dxf_record){.type = cursor->value, .line = cursor->line, .rest = *cursor};
    while (next_own(cursor)) {
        const int slot = slot_of(cursor->code);
        if (slot >= 0 && !record->firsts[slot]) {
            record->firsts[slot] = cursor->start;
        } else if (slot >= 0 && slot < 64 && !(record->repeated >> slot & 1U) &&
                   !mdsi_dxf_same(cursor->value, mdsi_dxf_text(record, slot))) {
            record->repeated |= UINT64_C(1) << slot;
        }
    }
    for (bool ours = false; cursor->code > 0; mdsi_dxf_next(cursor)) {
        if (cursor->code == APPLICATION) {
            ours = mdsi_dxf_is(cursor->value, MDSI_DXF_APPLICATION);
            record->extension = ours ? *cursor : record->extension;
        }
        record->goes_on = record->goes_on || (ours && cursor->code == GOES_ON);
    }
}

bool mdsi_dxf_step(mdsi_dxf_record *record) {
    if (!next_own(&record->rest)) {
        record->rest.code = -1;
    }
    return record->rest.code >= 0;
}

/* No default can be right for these, as it can for a height, a flag or a width. */
static bool is_x_or_y(int code) {
    return code >= 10 && code < 30;
}

static double number_of(mdsi_dxf_record *record, int code, mdsi_dxf_value value, double empty) {
    double number = 0;
    if (mdsi_dxf_parse(value, &number)) {
        return number;
    }
    if (value.length == 0) {
        record->blank = is_x_or_y(code) ? code : record->blank;
        return empty;
    }
    record->fault = record->fault.text ? record->fault : value;
    return 0;
}

double mdsi_dxf_current(mdsi_dxf_record *record, double empty) {
    return number_of(record, record->rest.code, record->rest.value, empty);
}

mdsi_dxf_value mdsi_dxf_text(const mdsi_dxf_record *record, int code) {
    const char *start = record->firsts[slot_of(code)];
    return start ? mdsi_dxf_value_at(&record->rest, code, start) : (mdsi_dxf_value){0};
}

double mdsi_dxf_number(mdsi_dxf_record *record, int code, double absent) {
    const mdsi_dxf_value value = mdsi_dxf_text(record, code);
    if (is_x_or_y(code) && record->repeated >> code & 1U) {
        record->doubled = code;
    }
    return value.text ? number_of(record, code, value, absent) : absent;
}

int mdsi_dxf_integer(mdsi_dxf_record *record, int code, int absent) {
    return (int)mdsi_max(-INT32_MAX, mdsi_min(mdsi_dxf_number(record, code, absent), INT32_MAX));
}

mdsi_vec mdsi_dxf_point(mdsi_dxf_record *record, int code) {
    const double x = mdsi_dxf_number(record, code, 0);
    const double y = mdsi_dxf_number(record, code + 10, 0);
    return (mdsi_vec){x, y, mdsi_dxf_number(record, code + 20, 0)};
}

static size_t line_of_fault(const mdsi_dxf_record *record) {
    mdsi_dxf_cursor cursor = record->rest;
    cursor.next = record->type.text;
    cursor.line = record->line;
    cursor.code = 0;
    while (cursor.next < cursor.end && *cursor.next++ != cursor.newline) {
    }
    while (cursor.next <= record->fault.text && mdsi_dxf_next(&cursor)) {
    }
    return cursor.line;
}

mds_status mdsi_dxf_record_check(mdsi_dxf_record *record, mdsi_reader *reader) {
    char type[MDSI_DXF_QUOTE_SIZE];
    char value[MDSI_DXF_QUOTE_SIZE];
    if (record->fault.text) {
        return mdsi_reader_fail(
            reader, line_of_fault(record), "%s has \"%s\"; the limit is a finite number up to %g",
            mdsi_dxf_quote(record->type, type), mdsi_dxf_quote(record->fault, value), MDSI_HUGE);
    }
    if (record->blank) {
        mdsi_warn(reader->messages, record->line, "%s has an empty group %d, which was read as 0",
                  mdsi_dxf_quote(record->type, type), record->blank);
    }
    if (record->doubled) {
        mdsi_warn(reader->messages, record->line,
                  "%s has more than one group %d, of which the first was read",
                  mdsi_dxf_quote(record->type, type), record->doubled);
    }
    record->blank = record->doubled = 0;
    return MDS_OK;
}
