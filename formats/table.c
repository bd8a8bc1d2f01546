/* The table of formats. */
#include "formats/common/text/text.h"
#include "formats/format.h"

#include <mdspline/files.h>

/* One row a format, in the order of sniffing: the surest signature first, CSV last. */
/* clang-format off */
#define FORMATS(ROW) \
    ROW(mdz) \
    \
    ROW(mds) \
    \
    ROW(svg) \
    \
    ROW(step) \
    \
    ROW(iges) \
    \
    ROW(dxf) \
    \
    ROW(csv)

/* clang-format on */

#define DECLARE(name) extern const mdsi_format mdsi_format_##name;
#define ADDRESS(name) &mdsi_format_##name,

FORMATS(DECLARE)
static const mdsi_format *const formats[] = {FORMATS(ADDRESS) NULL};

static const mdsi_format *find(const char *name, size_t length) {
    for (const mdsi_format *const *format = formats; *format; format++) {
        if (mdsi_text_is(name, length, (*format)->name)) {
            return *format;
        }
        for (const char *const *extension = (*format)->extensions; *extension; extension++) {
            if (mdsi_text_is(name, length, *extension)) {
                return *format;
            }
        }
    }
    return NULL;
}

const mdsi_format *mdsi_format_named(const char *name) {
    return find(name, strlen(name));
}

mds_status mdsi_format_find(const char *name, const mdsi_format **format, mds_error *error) {
    const char *plain = mds_format_of_path(name, NULL);
    *format = plain ? mdsi_format_named(plain) : NULL;
    if (!*format) {
        char names[MDSI_FORMAT_LIST_SIZE];
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "there is no format '%s'; there are %s", name,
                         mdsi_format_list(names));
    }
    return MDS_OK;
}

const mdsi_format *mdsi_format_sniff(const mdsi_input *input, bool binary) {
    const mdsi_format *const *format = formats;
    while (*format && !((*format)->binary == binary && (*format)->sniff(input))) {
        format++;
    }
    return *format;
}

const char *mdsi_format_list(char text[MDSI_FORMAT_LIST_SIZE]) {
    size_t length = 0;
    for (const mdsi_format *const *format = formats; *format; format++) {
        mdsi_print(text + length, MDSI_FORMAT_LIST_SIZE - length, "%s%s", length ? ", " : "",
                   (*format)->name);
        length += strlen(text + length);
    }
    return text;
}

const char *mds_format_name(size_t index) {
    const mdsi_format *const *format = formats;
    for (; *format && index > 0; index--) {
        format++;
    }
    return *format ? (*format)->name : NULL;
}

const char *mds_format_of_path(const char *path, bool *gzip) {
    path = path ? path : "";
    size_t end = strlen(path);
    bool compressed = end > 3 && mdsi_text_is(path + end - 3, 3, ".gz");
    end -= compressed ? 3 : 0;
    size_t start = end;
    while (start > 0 && path[start - 1] != '.') {
        start--;
    }
    if (mdsi_text_is(path + start, end - start, "svgz")) {
        compressed = true;
        end--;
    }
    if (gzip) {
        *gzip = compressed;
    }
    const mdsi_format *format = find(path + start, end - start);
    return format ? format->name : NULL;
}

const char *mds_format_extension(const char *name) {
    const mdsi_format *format = name ? mdsi_format_named(name) : NULL;
    return format ? format->extensions[0] : NULL;
}
