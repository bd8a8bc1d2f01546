/* The lines of an IGES file, and its directory. */
#include "formats/iges/file.h"

#include "lib/base/memory.h"

#include <stdlib.h>
#include <string.h>

#define SECTIONS "SGDPT"
#define NO_LABEL "        "
/* How far from 80 bytes a line may be: an editor that changes the encoding shifts the columns. */
#define LONGEST_LINE 240

typedef struct row {
    const char *text;
    size_t width; /* of what stands before the section's letter */
    char section; /* 0 if it has none */
} row;

typedef struct scanner {
    const char *next, *end;
    size_t line;
    bool unbroken; /* the file is records of 80 bytes with no line ends */
    char *packed;  /* where the next data goes; never past the row being read */
    const char *global_end;
    bool second_line; /* of a directory entry is due */
} scanner;

static bool is_line_end(char c) {
    return c == '\n' || c == '\r';
}

static bool is_number_byte(char c) {
    return c == ' ' || (c >= '0' && c <= '9');
}

static size_t line_length(const char *text, const char *end) {
    const size_t room = (size_t)(end - text) < LONGEST_LINE ? (size_t)(end - text) : LONGEST_LINE;
    const char *feed = memchr(text, '\n', room);
    const size_t length = feed ? (size_t)(feed - text) : room;
    const char *carriage = memchr(text, '\r', length);
    return carriage ? (size_t)(carriage - text) : length;
}

static bool has_standard_columns(const char *text) {
    const char *mark = text + MDSI_IGES_DATA_WIDTH;
    return *mark && strchr(SECTIONS, *mark) && strspn(mark + 1, " 0123456789") >= 7 &&
           mark[7] != ' ';
}

/* In a line whose columns have shifted, the section's letter is the last thing before the number.
 */
static row make_row(const char *text, size_t length) {
    if (length > MDSI_IGES_LINE_WIDTH && has_standard_columns(text)) {
        return (row){text, MDSI_IGES_DATA_WIDTH, text[MDSI_IGES_DATA_WIDTH]};
    }
    while (length > 0 && (is_number_byte(text[length - 1]) || text[length - 1] == '\t')) {
        length--;
    }
    return length > 0 ? (row){text, length - 1, text[length - 1]} : (row){text, 0, 0};
}

static scanner start_scanner(const mdsi_input *input) {
    const char *end = input->bytes + input->size;
    const bool unbroken = line_length(input->bytes, end) == LONGEST_LINE;
    return (scanner){
        .next = input->bytes, .end = end, .unbroken = unbroken, .packed = input->bytes};
}

/* Skips blank lines. False at the end of the input. */
static bool next_row(scanner *scan, row *result) {
    while (scan->next < scan->end) {
        const char *text = scan->next;
        size_t length = line_length(text, scan->end);
        length = scan->unbroken && length > MDSI_IGES_LINE_WIDTH ? MDSI_IGES_LINE_WIDTH : length;
        scan->next += length;
        while (scan->next < scan->end && *scan->next == '\r') {
            scan->next++;
        }
        scan->next += scan->next < scan->end && is_line_end(*scan->next);
        scan->line++;
        if (strspn(text, " \t") < length) {
            *result = make_row(text, length);
            return true;
        }
    }
    return false;
}

static bool is_compressed(const mdsi_input *input) {
    return input->size >= MDSI_IGES_LINE_WIDTH && input->bytes[MDSI_IGES_DATA_WIDTH] == 'C' &&
           strspn(input->bytes + MDSI_IGES_DATA_WIDTH + 1, " 0") == 6 &&
           input->bytes[MDSI_IGES_LINE_WIDTH - 1] == '1';
}

static bool is_binary(const mdsi_input *input) {
    return input->size >= MDSI_IGES_LINE_WIDTH && input->bytes[MDSI_IGES_DATA_WIDTH] == 'B' &&
           (input->bytes[0] == 'B' || input->bytes[0] == ' ') &&
           input->bytes[MDSI_IGES_LINE_WIDTH - 1] == '1' &&
           strspn(input->bytes + MDSI_IGES_DATA_WIDTH + 1, " 0") == 6;
}

static bool starts_well(scanner scan) {
    row first;
    return next_row(&scan, &first) && (first.section == 'S' || first.section == 'G');
}

bool mdsi_iges_sniff(const mdsi_input *input) {
    scanner scan = start_scanner(input);
    row first;
    if (!starts_well(scan) || !next_row(&scan, &first)) {
        return is_compressed(input) || is_binary(input);
    }
    const char *number = first.text + first.width + 1;
    return strspn(number, " 0") == 6 && number[6] == '1';
}

/* A field of digits and blanks, perhaps signed. */
static bool read_field(const char *text, size_t width, int *value) {
    int sign = 1;
    *value = 0;
    for (size_t i = 0; i < width; i++) {
        if (text[i] >= '0' && text[i] <= '9') {
            *value = *value * 10 + (text[i] - '0');
        } else if (text[i] == '-' && *value == 0) {
            sign = -1;
        } else if (text[i] != ' ' && text[i] != '+') {
            return false;
        }
    }
    *value *= sign;
    return true;
}

static bool read_numbered_field(const row *line, size_t number, int *value) {
    return read_field(line->text + (number - 1) * MDSI_IGES_FIELD_WIDTH, MDSI_IGES_FIELD_WIDTH,
                      value);
}

static bool read_first_line(const row *line, mdsi_iges_entity *entity) {
    const char *status = line->text + MDSI_IGES_DATA_WIDTH - MDSI_IGES_FIELD_WIDTH;
    int blank = 0;
    const bool valid =
        read_numbered_field(line, 1, &entity->type) &&
        read_numbered_field(line, 5, &entity->level) &&
        read_numbered_field(line, 7, &entity->matrix) && read_field(status, 2, &blank) &&
        read_field(status + 2, 2, &entity->subordinate) &&
        read_field(status + 4, 2, &entity->use) && read_field(status + 6, 2, &entity->hierarchy);
    entity->hidden = blank == 1;
    return valid;
}

static const char *pack(scanner *scan, const char *text, size_t size) {
    const char *place = memmove(scan->packed, text, size);
    scan->packed += size;
    return place;
}

static mds_status read_directory_line(mdsi_iges_file *file, scanner *scan, const row *line) {
    bool valid = line->width >= MDSI_IGES_DATA_WIDTH;
    if (!scan->second_line &&
        !MDSI_RESERVE(file->entities, file->entity_capacity, file->entity_count + 1)) {
        return mdsi_no_memory(file->reader->error);
    }
    file->entity_count += !scan->second_line;
    mdsi_iges_entity *entity = &file->entities[file->entity_count - 1];
    if (!scan->second_line) {
        *entity = (mdsi_iges_entity){.label = NO_LABEL, .line = scan->line};
        valid = valid && read_first_line(line, entity);
    } else if (valid) {
        valid = read_numbered_field(line, 3, &entity->color) &&
                read_numbered_field(line, 5, &entity->form);
        entity->label =
            pack(scan, line->text + (size_t)7 * MDSI_IGES_FIELD_WIDTH, MDSI_IGES_FIELD_WIDTH);
    }
    scan->second_line = !scan->second_line;
    if (valid) {
        return MDS_OK;
    }
    *entity = (mdsi_iges_entity){.label = NO_LABEL, .line = entity->line};
    return mdsi_reader_recover(
        file->reader,
        mdsi_reader_fail(file->reader, scan->line,
                         "a directory entry needs whole numbers in fields of 8 columns"));
}

/* Each line names its owner, which is surer than the directory's pointers and counts. */
static mds_status read_parameter_line(mdsi_iges_file *file, scanner *scan, const row *line) {
    const size_t width = line->width - MDSI_IGES_FIELD_WIDTH;
    int owner = 0;
    mdsi_iges_entity *entity = NULL;
    if (line->width >= MDSI_IGES_FIELD_WIDTH &&
        read_field(line->text + width + 1, MDSI_IGES_FIELD_WIDTH - 1, &owner)) {
        entity = mdsi_iges_find(file, owner);
    }
    if (!entity) {
        return mdsi_reader_fail(file->reader, scan->line,
                                "columns 66 to 72 do not point to a directory entry");
    }
    if (!entity->parameters) {
        entity->parameters = scan->packed;
        entity->line = scan->line;
    } else if (entity->parameters + entity->length != scan->packed) {
        return mdsi_reader_fail(file->reader, scan->line,
                                "the parameters of directory entry %d are in two places", owner);
    }
    pack(scan, line->text, width);
    entity->length += width;
    return MDS_OK;
}

static mds_status read_row(mdsi_iges_file *file, scanner *scan, const row *line) {
    if (scan->second_line && line->section != 'D') {
        return mdsi_reader_fail(file->reader, scan->line,
                                "the last directory entry lacks its second line");
    }
    switch (line->section) {
    case 'G':
        pack(scan, line->text, line->width);
        scan->global_end = scan->packed;
        return MDS_OK;
    case 'D':
        return read_directory_line(file, scan, line);
    case 'P':
        return read_parameter_line(file, scan, line);
    default:
        return MDS_OK;
    }
}

/* A last line that is cut short may end in any letter. */
static bool is_whole(const row *last) {
    return last->section == 'T' ? last->text[0] == 'S'
                                : last->section == 'P' && last->width == MDSI_IGES_DATA_WIDTH;
}

static void read_global(mdsi_iges_file *file, const scanner *scan) {
    *scan->packed = '\0';
    mdsi_iges_read_global(file, file->reader->input->bytes, scan->global_end);
}

/* A file with no Terminate line is whole if every entity has parameters, and the last ones end. */
static mds_status end_unterminated(mdsi_iges_file *file, const scanner *scan) {
    const mdsi_iges_entity *last = NULL;
    bool whole = true;
    for (size_t i = 0; i < file->entity_count; i++) {
        const mdsi_iges_entity *entity = &file->entities[i];
        whole = whole && (entity->parameters || entity->type == 0);
        if (entity->parameters && entity->parameters + entity->length == scan->packed) {
            last = entity;
        }
    }
    if (whole && last) {
        read_global(file, scan);
        mdsi_iges_record record;
        const mds_status status = mdsi_iges_read_record(file, last, SIZE_MAX, &record);
        if (status == MDS_OK) {
            mdsi_note(file->reader->messages,
                      "the Terminate line is missing, but the entities are whole");
        }
        if (status != MDS_ERROR_INPUT) {
            return status;
        }
    }
    return mdsi_reader_fail(file->reader, scan->line,
                            "the file is truncated: its data end early, with no Terminate line");
}

mds_status mdsi_iges_open(mdsi_iges_file *file) {
    mdsi_reader *reader = file->reader;
    if (is_compressed(reader->input) || is_binary(reader->input)) {
        return mdsi_fail(reader->error, MDS_ERROR_UNSUPPORTED,
                         "this is %s IGES; export it in the usual fixed ASCII form",
                         is_binary(reader->input) ? "binary" : "compressed");
    }
    scanner scan = start_scanner(reader->input);
    if (!starts_well(scan)) {
        return mdsi_reader_fail(reader, 1,
                                "an IGES file starts with a line that has S in column 73");
    }
    scan.global_end = scan.packed;
    const char *section = SECTIONS;
    row line;
    while (next_row(&scan, &line) && (scan.next < scan.end || is_whole(&line))) {
        section = line.section ? strchr(section, line.section) : NULL;
        if (!section) {
            return mdsi_reader_fail(reader, scan.line,
                                    "column 73 must hold the section's letter: S, G, D, P and T, "
                                    "in that order");
        }
        MDSI_CHECK(read_row(file, &scan, &line));
        if (line.section == 'T') {
            read_global(file, &scan);
            return MDS_OK;
        }
    }
    return end_unterminated(file, &scan);
}

void mdsi_iges_close(mdsi_iges_file *file) {
    free(file->entities);
    free(file->values);
}

mdsi_iges_entity *mdsi_iges_find(const mdsi_iges_file *file, double pointer) {
    if (!(pointer >= 1 && pointer < 2 * (double)file->entity_count)) {
        return NULL;
    }
    const size_t index = (size_t)pointer / 2;
    return (double)(2 * index + 1) == pointer ? &file->entities[index] : NULL;
}
