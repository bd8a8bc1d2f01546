#include "formats/dxf/groups.h"

#include "formats/common/text/number.h"
#include "formats/common/text/text.h"
#include "formats/dxf/dxf.h"

enum {
    COMMENT = 999,
    APPLICATION = 1001,
    EXTENDED = 1000,
    GOES_ON = 1070,
    EMBEDDED = 101,
    BRACE = 102
};

const char *mdsi_dxf_binary_kind(const mdsi_input *input) {
    const char *bytes = input->bytes;
    if (strncmp(bytes, "AutoCAD Binary DXF", 18) == 0) {
        return "binary DXF";
    }
    const bool drawing = input->size > 6 && strncmp(bytes, "AC10", 4) == 0 && bytes[6] == '\0';
    return drawing ? "DWG" : NULL;
}

mdsi_dxf_cursor mdsi_dxf_start(const mdsi_input *input) {
    const char *first = input->bytes + strcspn(input->bytes, "\r\n");
    const bool old_mac = first[0] == '\r' && first[strspn(first, "\r")] != '\n';
    return (mdsi_dxf_cursor){
        .next = input->bytes, .end = input->bytes + input->size, .newline = old_mac ? '\r' : '\n'};
}

/* Control characters count, for the sake of the end-of-file mark of DOS. */
static bool is_blank(char c) {
    return (unsigned char)c <= ' ';
}

static mdsi_dxf_value line_at(const mdsi_dxf_cursor *cursor, const char *start, const char **next) {
    const char *stop = start;
    while (stop < cursor->end && *stop != cursor->newline) {
        stop++;
    }
    *next = stop < cursor->end ? stop + 1 : stop;
    while (start < stop && is_blank(*start)) {
        start++;
    }
    while (start < stop && is_blank(stop[-1])) {
        stop--;
    }
    return (mdsi_dxf_value){start, (size_t)(stop - start)};
}

static bool take_line(mdsi_dxf_cursor *cursor) {
    if (cursor->next == cursor->end) {
        cursor->value = (mdsi_dxf_value){NULL, 0};
        return false;
    }
    cursor->value = line_at(cursor, cursor->next, &cursor->next);
    cursor->line++;
    return true;
}

static int code_of(mdsi_dxf_value value) {
    int code = 0;
    for (size_t i = 0; i < value.length; i++) {
        if (i >= 4 || value.text[i] < '0' || value.text[i] > '9') {
            return -1;
        }
        code = 10 * code + (value.text[i] - '0');
    }
    return code;
}

bool mdsi_dxf_next(mdsi_dxf_cursor *cursor) {
    while (cursor->code >= 0 && take_line(cursor)) {
        if (cursor->value.length == 0) {
            continue;
        }
        cursor->code = code_of(cursor->value);
        if (cursor->code < 0 || !take_line(cursor)) {
            break;
        }
        if (cursor->code != COMMENT) {
            return true;
        }
    }
    cursor->code = -1;
    return false;
}

bool mdsi_dxf_is(mdsi_dxf_value value, const char *word) {
    return mdsi_text_is(value.text, value.length, word);
}

bool mdsi_dxf_parse(mdsi_dxf_value value, double *number) {
    return value.length > 0 && mdsi_real_parse(value.text, number) == value.text + value.length &&
           fabs(*number) <= MDSI_HUGE;
}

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
            record->firsts[slot] = cursor->value.text;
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

static double number_of(mdsi_dxf_record *record, mdsi_dxf_value value) {
    double number = 0;
    if (mdsi_dxf_parse(value, &number)) {
        return number;
    }
    record->fault = record->fault.text ? record->fault : value;
    return 0;
}

double mdsi_dxf_current(mdsi_dxf_record *record) {
    return number_of(record, record->rest.value);
}

mdsi_dxf_value mdsi_dxf_text(const mdsi_dxf_record *record, int code) {
    const char *text = record->firsts[slot_of(code)];
    return text ? line_at(&record->rest, text, &text) : (mdsi_dxf_value){NULL, 0};
}

double mdsi_dxf_number(mdsi_dxf_record *record, int code, double absent) {
    const mdsi_dxf_value value = mdsi_dxf_text(record, code);
    return value.text ? number_of(record, value) : absent;
}

int mdsi_dxf_integer(mdsi_dxf_record *record, int code, int absent) {
    return (int)mdsi_max(-INT32_MAX, mdsi_min(mdsi_dxf_number(record, code, absent), INT32_MAX));
}

mdsi_vec mdsi_dxf_point(mdsi_dxf_record *record, int code) {
    const double x = mdsi_dxf_number(record, code, 0);
    const double y = mdsi_dxf_number(record, code + 10, 0);
    return (mdsi_vec){x, y, mdsi_dxf_number(record, code + 20, 0)};
}

mds_status mdsi_dxf_record_check(const mdsi_dxf_record *record, mdsi_reader *reader) {
    const mdsi_dxf_value fault = record->fault;
    if (!fault.text) {
        return MDS_OK;
    }
    size_t line = record->line;
    for (const char *c = record->type.text; c < fault.text; c++) {
        line += *c == record->rest.newline;
    }
    if (memchr(fault.text, ',', fault.length)) {
        return mdsi_reader_fail(reader, line, "\"%.*s\" is no number: DXF needs a decimal point",
                                mdsi_dxf_quoted(fault), fault.text);
    }
    return mdsi_reader_fail(reader, line,
                            "%.*s has \"%.*s\"; the limit is a finite number up to %g",
                            mdsi_dxf_quoted(record->type), record->type.text,
                            mdsi_dxf_quoted(fault), fault.text, MDSI_HUGE);
}
