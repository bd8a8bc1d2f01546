#include "lib/base/error.h"

#include <locale.h>
#include <stdio.h>
#include <string.h>

static void drop_partial_character(char *text, size_t length) {
    size_t lead = length;
    while (lead > 0 && ((unsigned char)text[lead - 1] & 0xC0U) == 0x80U) {
        lead--;
    }
    if (lead > 0 && (unsigned char)text[lead - 1] >= 0xC0U) {
        text[lead - 1] = '\0';
    }
}

void mdsi_vprint(char *text, size_t size, const char *format, va_list arguments) {
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    const locale_t previous = uselocale(plain);
    const int length = vsnprintf(text, size, format, arguments);
    uselocale(previous);
    if (plain) {
        freelocale(plain);
    }
    if (size > 0 && length >= 0 && (size_t)length >= size) {
        drop_partial_character(text, size - 1);
    }
}

void mdsi_print(char *text, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    mdsi_vprint(text, size, format, arguments);
    va_end(arguments);
}

void mdsi_error_set(mds_error *error, mds_status status, size_t line, const char *format, ...) {
    if (!error) {
        return;
    }
    /* The arguments may quote the message that this one replaces. */
    mds_error fresh = {.status = status, .line = line};
    va_list arguments;
    va_start(arguments, format);
    mdsi_vprint(fresh.message, sizeof fresh.message, format, arguments);
    va_end(arguments);
    *error = fresh;
}

mds_status mdsi_locate(mds_error *error, mds_status status, size_t line, const char *prefix) {
    if (status == MDS_OK || status == MDS_ERROR_MEMORY) {
        return status;
    }
    status = status == MDS_ERROR_ARGUMENT ? MDS_ERROR_INPUT : status;
    if (error) {
        mdsi_error_set(error, status, line, "%s%s%s", prefix ? prefix : "", prefix ? ": " : "",
                       error->message);
    }
    return status;
}

const char *mds_version(void) {
    return MDS_VERSION;
}
