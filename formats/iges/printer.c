#include "formats/iges/printer.h"

#include "formats/common/text/number.h"

#define MOST_LINES 9999999
#define LETTERS "SGDPT"

/* Writes a number so that it ends at `end`. */
static void align_right(char *end, int64_t value) {
    char text[MDS_NUMBER_SIZE];
    const size_t length = mdsi_integer_format(value, text);
    const size_t kept = length < MDSI_IGES_FIELD_WIDTH ? length : MDSI_IGES_FIELD_WIDTH;
    memcpy(end - kept, text, kept);
}

static void print_line(mdsi_iges_printer *printer) {
    char *out = mdsi_output_reserve(printer->output, MDSI_IGES_LINE_WIDTH + 1);
    memset(out, ' ', MDSI_IGES_LINE_WIDTH);
    memcpy(out, printer->line, printer->column);
    if (printer->section == MDSI_IGES_PARAMETERS) {
        align_right(out + MDSI_IGES_DATA_WIDTH, 2 * (int64_t)printer->entity_count + 1);
    }
    out[MDSI_IGES_DATA_WIDTH] = LETTERS[printer->section];
    align_right(out + MDSI_IGES_LINE_WIDTH, (int64_t)++printer->line_counts[printer->section]);
    out[MDSI_IGES_LINE_WIDTH] = '\n';
    printer->output->cursor = out + MDSI_IGES_LINE_WIDTH + 1;
    printer->column = 0;
}

/* While the directory is printed, lines of parameters are only counted. */
static void end_line(mdsi_iges_printer *printer) {
    if (printer->section != MDSI_IGES_DIRECTORY) {
        print_line(printer);
    }
    printer->column = 0;
    printer->record_lines++;
}

static size_t room(const mdsi_iges_printer *printer) {
    const bool wide = printer->section <= MDSI_IGES_GLOBAL;
    return (wide ? MDSI_IGES_DATA_WIDTH : MDSI_IGES_PARAMETER_WIDTH) - printer->column;
}

static void put_unbroken(mdsi_iges_printer *printer, const char *text, size_t length) {
    if (length > room(printer)) {
        end_line(printer);
    }
    memcpy(printer->line + printer->column, text, length);
    printer->column += length;
}

void mdsi_iges_start_section(mdsi_iges_printer *printer, mdsi_iges_section section) {
    printer->section = section;
    printer->entity_count = 0;
    printer->first_line = 0;
    printer->record_lines = 0;
}

static void put_number(mdsi_iges_printer *printer, char *text, size_t length) {
    text[length] = ',';
    put_unbroken(printer, text, length + 1);
}

void mdsi_iges_put_integer(mdsi_iges_printer *printer, int64_t value) {
    char text[MDS_NUMBER_SIZE];
    put_number(printer, text, mdsi_integer_format(value, text));
}

void mdsi_iges_put_real(mdsi_iges_printer *printer, double value) {
    char text[MDS_NUMBER_SIZE];
    put_number(printer, text, mdsi_real_format(value, text));
}

void mdsi_iges_put_string(mdsi_iges_printer *printer, const char *ascii) {
    if (*ascii) {
        char head[MDS_NUMBER_SIZE];
        const size_t length = strlen(ascii);
        const size_t digits = mdsi_integer_format((int64_t)length, head);
        if (printer->column > 0 && digits + length + 2 > room(printer)) {
            end_line(printer);
        }
        head[digits] = 'H';
        put_unbroken(printer, head, digits + 1);
    }
    for (; *ascii; ascii++) {
        put_unbroken(printer, ascii, 1);
    }
    put_unbroken(printer, ",", 1);
}

void mdsi_iges_put_comment(mdsi_iges_printer *printer, const char *ascii) {
    put_unbroken(printer, ascii, strlen(ascii));
    end_line(printer);
}

void mdsi_iges_end_record(mdsi_iges_printer *printer) {
    printer->line[printer->column - 1] = ';';
    end_line(printer);
}

/* Starts a line with `count` numbers in fields of their own, and leaves the others blank. */
static void fill_fields(mdsi_iges_printer *printer, const int64_t *fields, size_t count) {
    memset(printer->line, ' ', sizeof printer->line);
    for (size_t i = 0; i < count; i++) {
        align_right(printer->line + (i + 1) * MDSI_IGES_FIELD_WIDTH, fields[i]);
    }
    printer->column = sizeof printer->line;
}

static void print_entry(mdsi_iges_printer *printer, const mdsi_iges_entry *entry) {
    const int64_t first[] = {
        entry->type, (int64_t)printer->first_line + 1, 0, 0, entry->level, 0, entry->matrix, 0};
    fill_fields(printer, first, 8);
    char *status = printer->line + MDSI_IGES_DATA_WIDTH - MDSI_IGES_FIELD_WIDTH;
    memset(status, '0', MDSI_IGES_FIELD_WIDTH);
    status[3] = (char)('0' + entry->subordinate);
    status[5] = (char)('0' + entry->use);
    print_line(printer);
    const int64_t second[] = {entry->type, 0, entry->color, (int64_t)printer->record_lines,
                              entry->form};
    fill_fields(printer, second, 5);
    printer->line[MDSI_IGES_DATA_WIDTH - 1] = '0';
    print_line(printer);
}

int64_t mdsi_iges_end_entity(mdsi_iges_printer *printer, const mdsi_iges_entry *entry) {
    mdsi_iges_end_record(printer);
    if (printer->section == MDSI_IGES_DIRECTORY) {
        print_entry(printer, entry);
    }
    printer->first_line += printer->record_lines;
    printer->record_lines = 0;
    return 2 * (int64_t)printer->entity_count++ + 1;
}

bool mdsi_iges_is_too_long(const mdsi_iges_printer *printer) {
    return printer->first_line > MOST_LINES || 2 * printer->entity_count > MOST_LINES;
}

void mdsi_iges_terminate(mdsi_iges_printer *printer) {
    int64_t counts[MDSI_IGES_TERMINATE];
    for (size_t i = 0; i < MDSI_IGES_TERMINATE; i++) {
        counts[i] = (int64_t)printer->line_counts[i];
    }
    mdsi_iges_start_section(printer, MDSI_IGES_TERMINATE);
    fill_fields(printer, counts, MDSI_IGES_TERMINATE);
    for (size_t i = 0; i < MDSI_IGES_TERMINATE; i++) {
        printer->line[i * MDSI_IGES_FIELD_WIDTH] = LETTERS[i];
    }
    print_line(printer);
}
