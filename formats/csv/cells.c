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
