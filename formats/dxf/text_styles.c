/* The STYLE table, and the fonts that it names. A file's name is only matched against those of the
 * installed fonts: it is never opened. */
#include "formats/dxf/text.h"

#include "formats/common/text/text.h"
#include "lib/base/memory.h"
#include <stdlib.h>

enum { SHAPE_FILE = 1, VERTICAL = 4 };
enum { ITALIC = 1 << 24, BOLD = 1 << 25 };
enum { NAME_SIZE = 128 };

/* Appends a name in quotes, and a comma. */
static char *put_family(char *end, const char *name, size_t length) {
    *end++ = '"';
    for (size_t i = 0; i < length && i < NAME_SIZE; i++) {
        if (name[i] == '"' || name[i] == '\\') {
            *end++ = '\\';
        }
        *end++ = name[i];
    }
    return stpcpy(end, "\",");
}

/* An SHX font keeps its extension, so that no outline font passes for it. */
static size_t stem_length(const char *file) {
    static const char *const extensions[] = {".ttf", ".ttc", ".otf", ".otc"};
    const size_t length = strlen(file);
    for (size_t i = 0; length > 4 && i < MDSI_COUNT(extensions); i++) {
        if (mdsi_text_is(file + length - 4, 4, extensions[i])) {
            return length - 4;
        }
    }
    return length;
}

mds_status mdsi_dxf_families(mdsi_dxf_source *source, const char *family, const char *file,
                             const char **families) {
    for (const char *c = file; *c; c++) {
        file = *c == '/' || *c == '\\' ? c + 1 : file;
    }
    const size_t stem = stem_length(file);
    char list[4 * NAME_SIZE + 32];
    char *end = *family ? put_family(list, family, strlen(family)) : list;
    end = stem > 0 ? put_family(end, file, stem) : end;
    /* An empty list stands for the option `font`. */
    stpcpy(end, end == list && source->reader->options->font ? "" : "sans-serif");
    return mdsi_drawing_name(&source->drawing, strdup(list), families);
}

/* AutoCAD keeps the family, and whether it is bold or italic, in extended data. */
static mdsi_dxf_value read_family(const mdsi_dxf_record *record, mdsi_font *font) {
    mdsi_dxf_value family = {0};
    bool autocad = false;
    for (mdsi_dxf_cursor cursor = record->rest; mdsi_dxf_next(&cursor) && cursor.code != 0;) {
        double number = 0;
        if (cursor.code == 1001) {
            autocad = mdsi_dxf_is(cursor.value, "ACAD");
        } else if (autocad && cursor.code == 1000) {
            family = cursor.value;
        } else if (autocad && cursor.code == 1071 && mdsi_dxf_parse(cursor.value, &number)) {
            const long flags = (long)fmod(number, 2.0 * BOLD);
            font->weight = flags & BOLD ? 700 : 0;
            font->slant = flags & ITALIC ? MDSI_ITALIC : MDSI_UPRIGHT;
        }
    }
    return family;
}

static mds_status name_font(mdsi_dxf_source *source, mdsi_dxf_value family, mdsi_dxf_value file,
                            mdsi_font *font) {
    char *names[2] = {mdsi_dxf_string(source, family), mdsi_dxf_string(source, file)};
    const mds_status status = names[0] && names[1]
                                  ? mdsi_dxf_families(source, names[0], names[1], &font->families)
                                  : mdsi_no_memory(source->reader->error);
    free(names[0]);
    free(names[1]);
    return status;
}

/* Finds a style by its name, or adds a plain one. */
static mds_status find_style(mdsi_dxf_source *source, mdsi_dxf_value name, mdsi_dxf_style **style,
                             bool *is_new) {
    mdsi_dxf_lettering *lettering = source->lettering;
    const size_t count = lettering->style_names.count;
    char *key = name.length > 0 ? mdsi_dxf_string(source, name) : strdup("standard");
    size_t index = MDSI_NOT_FOUND;
    if (key && MDSI_RESERVE(lettering->styles, lettering->style_capacity, count + 1)) {
        mdsi_dxf_fold(key);
        index = mdsi_names_add(&lettering->style_names, key, strlen(key));
        lettering->styles[count] = (mdsi_dxf_style){.width = 1};
    }
    free(key);
    if (index == MDSI_NOT_FOUND) {
        return mdsi_no_memory(source->reader->error);
    }
    *style = &lettering->styles[index];
    *is_new = index == count;
    return MDS_OK;
}

mds_status mdsi_dxf_read_style(mdsi_dxf_source *source, mdsi_dxf_record *record) {
    const int flags = mdsi_dxf_integer(record, 70, 0);
    if (flags & SHAPE_FILE || mdsi_dxf_text(record, 2).length == 0) {
        return MDS_OK;
    }
    mdsi_dxf_style *style = NULL;
    bool is_new = false;
    MDSI_CHECK(find_style(source, mdsi_dxf_text(record, 2), &style, &is_new));
    *style = (mdsi_dxf_style){.height = mdsi_dxf_number(record, 40, 0),
                              .width = mdsi_dxf_number(record, 41, 1),
                              .oblique = mdsi_dxf_number(record, 50, 0),
                              .vertical = (flags & VERTICAL) != 0};
    const mdsi_dxf_value family = read_family(record, &style->font);
    MDSI_CHECK(name_font(source, family, mdsi_dxf_text(record, 3), &style->font));
    return mdsi_reader_recover(source->reader, mdsi_dxf_record_check(record, source->reader));
}

/* LibreCAD and QCAD name a font where the style should be, and may define none. */
mds_status mdsi_dxf_style_of(mdsi_dxf_source *source, const mdsi_dxf_record *record,
                             mdsi_dxf_style *style) {
    const mdsi_dxf_value name = mdsi_dxf_text(record, 7);
    const mdsi_dxf_value none = {0};
    mdsi_dxf_style *found = NULL;
    bool is_new = false;
    MDSI_CHECK(find_style(source, name, &found, &is_new));
    if (is_new) {
        MDSI_CHECK(
            name_font(source, mdsi_dxf_is(name, "standard") ? none : name, none, &found->font));
    }
    *style = *found;
    return MDS_OK;
}
