#include "formats/csv/cells.h"
#include "formats/common/text/number.h"
#include "formats/common/text/text.h"
#include "lib/base/memory.h"

#include <math.h>
#include <string.h>

enum { MAX_NUMBER_BYTES = 400 };

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* The length of the blank at `text`, or 0: a space, or one that does not break or is thin. */
static size_t blank_length(const char *text) {
    if (*text == ' ' || *text == '\t' || *text == '\xA0') {
        return 1;
    }
    if (strncmp(text, "\xC2\xA0", 2) == 0) {
        return 2;
    }
    return strncmp(text, "\xE2\x80\xAF", 3) == 0 || strncmp(text, "\xE2\x80\x89", 3) == 0 ? 3 : 0;
}

/* Copies the cell in ASCII, without the blanks around it. */
static void copy_plainly(const char *text, char *copy) {
    size_t length = 0;
    while (*text) {
        const size_t blank = blank_length(text);
        if (blank > 0) {
            copy[length] = ' ';
            length += length > 0;
            text += blank;
        } else if (strncmp(text, "\xE2\x88\x92", 3) == 0) {
            copy[length++] = '-';
            text += 3;
        } else if (strncmp(text, "\xEF\xBC", 2) == 0 && (unsigned char)text[2] > 0x80 &&
                   (unsigned char)text[2] < 0xA0) {
            copy[length++] = (char)((unsigned char)text[2] - 0x60); /* a full-width digit or sign */
            text += 3;
        } else {
            copy[length++] = *text++;
        }
    }
    while (length > 0 && copy[length - 1] == ' ') {
        length--;
    }
    copy[length] = '\0';
}

/* Drops the separators from 1,234,567: one to three digits, not from 0, then groups of three. */
static void ungroup(char *text, char mark) {
    char *digits = text + (*text == '-' || *text == '+');
    const size_t leading = strspn(digits, "0123456789");
    char *at = digits + leading;
    const char separator = *at;
    if (leading < 1 || leading > 3 || *digits == '0' || separator == mark || separator == '\0' ||
        !strchr(".,' ", separator)) {
        return;
    }
    while (*at == separator && strspn(at + 1, "0123456789") == 3 && at[4] != 'e' && at[4] != 'E') {
        memmove(at, at + 1, strlen(at));
        at += 3;
    }
}

static bool is_not_finite(const char *text) {
    text += *text == '-' || *text == '+';
    const size_t length = strlen(text);
    if (mdsi_text_is(text, length, "nan") || mdsi_text_is(text, length, "inf") ||
        mdsi_text_is(text, length, "infinity")) {
        return true;
    }
    /* A well-formed number that the parser refused has overflowed. */
    double value = 0;
    return is_digit(*text) && !mdsi_real_parse(text, &value);
}

bool mdsi_csv_number(mdsi_csv_cell cell, char mark, double *value) {
    if (mark == '.' && mds_number_parse(cell.text, value) == cell.text + cell.length) {
        return true;
    }
    if (cell.length >= MAX_NUMBER_BYTES || strlen(cell.text) != cell.length) {
        return false;
    }
    char text[MAX_NUMBER_BYTES];
    copy_plainly(cell.text, text);
    ungroup(text, mark);
    if (strchr(text, mark == '.' ? ',' : '.')) {
        return false;
    }
    char *decimal = strchr(text, mark);
    if (decimal) {
        *decimal = '.';
    }
    const char *end = mdsi_real_parse(text, value);
    if (end) {
        return *end == '\0';
    }
    *value = NAN;
    return is_not_finite(text);
}

bool mdsi_csv_is_number(mdsi_csv_cell cell) {
    double value = 0;
    return mdsi_csv_number(cell, '.', &value) || mdsi_csv_number(cell, ',', &value);
}

bool mdsi_csv_quantity_of(mdsi_csv_cell cell, char mark, mdsi_csv_quantity *quantity) {
    *quantity = (mdsi_csv_quantity){0};
    if (mdsi_csv_number(cell, mark, &quantity->value)) {
        return true;
    }
    if (cell.length >= MAX_NUMBER_BYTES) {
        return false;
    }
    const size_t start = strspn(cell.text, "([{ ");
    size_t end = cell.length;
    while (end > start && strchr(")]}; ", cell.text[end - 1])) {
        end--;
    }
    quantity->bracketed = cell.text[0] == '(' && cell.text[cell.length - 1] == ')';
    size_t suffix = end;
    while (suffix > start && !is_digit(cell.text[suffix - 1])) {
        suffix--;
    }
    if (suffix == start) {
        return false;
    }
    suffix += suffix < end && cell.text[suffix] == mark;
    char text[MAX_NUMBER_BYTES];
    memcpy(text, cell.text + start, suffix - start);
    text[suffix - start] = '\0';
    const mdsi_csv_cell number = {text, suffix - start};
    suffix += suffix < end ? blank_length(cell.text + suffix) : 0;
    quantity->unit = suffix < end ? mdsi_csv_unit_named(cell.text + suffix, end - suffix) : NULL;
    return (suffix >= end || quantity->unit) && mdsi_csv_number(number, mark, &quantity->value);
}

bool mdsi_csv_is_quantity(mdsi_csv_cell cell) {
    mdsi_csv_quantity quantity;
    return mdsi_csv_quantity_of(cell, '.', &quantity) || mdsi_csv_quantity_of(cell, ',', &quantity);
}

static bool is_zero(mdsi_csv_cell cell) {
    return strspn(cell.text, "0.") == cell.length;
}

static size_t find_cells(const mdsi_csv_rows *rows, bool (*test)(mdsi_csv_cell), size_t *places,
                         size_t most) {
    size_t count = 0;
    for (size_t i = 0; i < rows->count; i++) {
        if (test(mdsi_csv_rows_cell(rows, i)) && count++ < most) {
            places[count - 1] = i;
        }
    }
    return count;
}

size_t mdsi_csv_find_numbers(const mdsi_csv_rows *rows, size_t *places, size_t most) {
    const size_t plain = find_cells(rows, mdsi_csv_is_number, places, most);
    if (rows->count < 2 || plain == rows->count) {
        return plain;
    }
    const size_t all = find_cells(rows, mdsi_csv_is_quantity, NULL, 0);
    /* Zeros often go without their unit, and a row may end in a semicolon. */
    const mdsi_csv_cell last = mdsi_csv_rows_cell(rows, 2);
    const bool triple =
        all == 3 && rows->count == 3 &&
        (find_cells(rows, is_zero, NULL, 0) == 2 || last.text[last.length - 1] == ';');
    return all >= 2 && (plain < 2 || triple) ? find_cells(rows, mdsi_csv_is_quantity, places, most)
                                             : plain;
}

bool mdsi_csv_needs_guard(const char *text) {
    text += strspn(text, "' ");
    return *text != '\0' && strchr("=+-@\t\r\n", *text);
}

bool mdsi_csv_is_yes(mdsi_csv_cell cell) {
    double value = 0;
    const bool is_number = cell.length > 0 && (mdsi_csv_number(cell, '.', &value) ||
                                               mdsi_csv_number(cell, ',', &value));
    return (is_number && value == 1) || mdsi_text_is(cell.text, cell.length, "true") ||
           mdsi_text_is(cell.text, cell.length, "yes");
}
