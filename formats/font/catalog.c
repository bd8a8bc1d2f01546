#include "formats/font/font.h"

#ifdef MDSI_FONTS

#include "formats/common/io/parallel.h"
#include "formats/common/text/text.h"
#include "formats/font/catalog.h"
#include "lib/base/memory.h"
#include <stdlib.h>
#include <string.h>

static size_t make_key(mdsi_font_name kind, const char *name, size_t length,
                       char key[MDSI_FONT_NAME_SIZE]) {
    size_t size = 0;
    key[size++] = (char)('0' + kind);
    for (size_t i = 0; i < length && size < MDSI_FONT_NAME_SIZE; i++) {
        if (name[i] != ' ') {
            key[size++] = (char)(name[i] >= 'A' && name[i] <= 'Z' ? name[i] - 'A' + 'a' : name[i]);
        }
    }
    return size;
}

size_t mdsi_catalog_find(const mdsi_catalog *catalog, mdsi_font_name kind, const char *name) {
    char key[MDSI_FONT_NAME_SIZE];
    return mdsi_names_find(&catalog->keys, key, make_key(kind, name, strlen(name), key));
}

static bool append(mdsi_faces *faces, mdsi_face *face) {
    if (!MDSI_RESERVE(faces->items, faces->capacity, faces->count + 1)) {
        return false;
    }
    faces->items[faces->count++] = face;
    return true;
}

static bool add_name(mdsi_catalog *catalog, mdsi_face *face, mdsi_font_name kind, const char *name,
                     size_t length) {
    const size_t count = catalog->keys.count;
    if (!MDSI_RESERVE(catalog->groups, catalog->group_capacity, count + 1)) {
        return false;
    }
    catalog->groups[count] = (mdsi_faces){0};
    char key[MDSI_FONT_NAME_SIZE];
    const size_t group = mdsi_names_add(&catalog->keys, key, make_key(kind, name, length, key));
    return group != MDSI_NOT_FOUND && append(&catalog->groups[group], face);
}

static mdsi_face *add_face(mdsi_catalog *catalog) {
    mdsi_face *face = calloc(1, sizeof *face);
    if (face && !append(&catalog->faces, face)) {
        free(face);
        return NULL;
    }
    return face;
}

/* "" if there is none. */
static const char *text_of(const FcPattern *pattern, const char *property, int index) {
    FcChar8 *text = NULL;
    return FcPatternGetString(pattern, property, index, &text) == FcResultMatch ? (char *)text : "";
}

static int integer_of(const FcPattern *pattern, const char *property, int usual) {
    int value = 0;
    return FcPatternGetInteger(pattern, property, 0, &value) == FcResultMatch ? value : usual;
}

static bool is_set(const FcPattern *pattern, const char *property) {
    FcBool value = FcFalse;
    return FcPatternGetBool(pattern, property, 0, &value) == FcResultMatch && value;
}

/* fontconfig also lists what HarfBuzz cannot read. A variable font is listed again as each of its
 * named instances. */
static bool is_drawable(const FcPattern *pattern) {
    const char *format = text_of(pattern, FC_FONTFORMAT, 0);
    const char *extension = strrchr(text_of(pattern, FC_FILE, 0), '.');
    return (strcmp(format, "TrueType") == 0 || strcmp(format, "CFF") == 0) &&
           !(extension && mdsi_text_is(extension, strnlen(extension, 5), ".woff")) &&
           is_set(pattern, FC_OUTLINE) && !is_set(pattern, FC_COLOR) &&
           !is_set(pattern, FC_VARIABLE);
}

static bool add_names(mdsi_catalog *catalog, mdsi_face *face, mdsi_font_name kind,
                      const FcPattern *pattern, const char *property) {
    const char *name = NULL;
    for (int i = 0; *(name = text_of(pattern, property, i)); i++) {
        if (!add_name(catalog, face, kind, name, strlen(name))) {
            return false;
        }
    }
    return true;
}

static bool add_installed(mdsi_catalog *catalog, const FcPattern *pattern) {
    mdsi_face *face = add_face(catalog);
    if (!face) {
        return false;
    }
    const int slant = integer_of(pattern, FC_SLANT, FC_SLANT_ROMAN);
    FcCharSet *characters = NULL;
    (void)FcPatternGetCharSet(pattern, FC_CHARSET, 0, &characters);
    *face = (mdsi_face){
        .family = text_of(pattern, FC_FAMILY, 0),
        .weight = FcWeightToOpenType(integer_of(pattern, FC_WEIGHT, FC_WEIGHT_REGULAR)),
        .stretch = integer_of(pattern, FC_WIDTH, FC_WIDTH_NORMAL),
        .slant = slant == FC_SLANT_ROMAN ? MDSI_UPRIGHT
                                         : (slant == FC_SLANT_ITALIC ? MDSI_ITALIC : MDSI_OBLIQUE),
        .file = text_of(pattern, FC_FILE, 0),
        .index = integer_of(pattern, FC_INDEX, 0),
        .characters = characters};
    const char *slash = strrchr(face->file, '/');
    const char *stem = slash ? slash + 1 : face->file;
    const char *dot = strrchr(stem, '.');
    return add_names(catalog, face, MDSI_FAMILY_NAME, pattern, FC_FAMILY) &&
           add_names(catalog, face, MDSI_FACE_NAME, pattern, FC_POSTSCRIPT_NAME) &&
           add_names(catalog, face, MDSI_FACE_NAME, pattern, FC_FULLNAME) &&
           add_name(catalog, face, MDSI_FACE_NAME, stem, dot ? (size_t)(dot - stem) : strlen(stem));
}

/* By name, and the newest first. Folders are listed in no fixed order. */
static int compare_patterns(const void *first, const void *second) {
    const FcPattern *a = *(const FcPattern *const *)first;
    const FcPattern *b = *(const FcPattern *const *)second;
    const int versions[2] = {integer_of(a, FC_FONTVERSION, 0), integer_of(b, FC_FONTVERSION, 0)};
    int order = strcmp(text_of(a, FC_FAMILY, 0), text_of(b, FC_FAMILY, 0));
    order = order ? order : strcmp(text_of(a, FC_STYLE, 0), text_of(b, FC_STYLE, 0));
    order = order ? order : (versions[0] < versions[1]) - (versions[0] > versions[1]);
    order = order ? order : strcmp(text_of(a, FC_FILE, 0), text_of(b, FC_FILE, 0));
    return order ? order : integer_of(a, FC_INDEX, 0) - integer_of(b, FC_INDEX, 0);
}

static bool add_set(mdsi_catalog *catalog, FcSetName which) {
    const FcFontSet *set = FcConfigGetFonts(catalog->config, which);
    const size_t count = set ? (size_t)set->nfont : 0;
    const FcPattern **sorted = mdsi_allocate(count, sizeof *sorted);
    if (!sorted) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        sorted[i] = set->fonts[i];
    }
    qsort(sorted, count, sizeof *sorted, compare_patterns);
    bool added = true;
    for (size_t i = 0; added && i < count; i++) {
        added = !is_drawable(sorted[i]) || add_installed(catalog, sorted[i]);
    }
    free(sorted);
    return added;
}

static int own_font_count(FcConfig *config) {
    const FcFontSet *set = FcConfigGetFonts(config, FcSetApplication);
    return set ? set->nfont : 0;
}

static bool add_folders(FcConfig *config, mdsi_reader *reader) {
    char *folders = strdup(reader->options->font_dirs ? reader->options->font_dirs : "");
    if (!folders) {
        return false;
    }
    char *rest = NULL;
    for (char *name = strtok_r(folders, ",", &rest); name; name = strtok_r(NULL, ",", &rest)) {
        mdsi_lock_libraries();
        const int before = own_font_count(config);
        (void)FcConfigAppFontAddDir(config, (FcChar8 *)name);
        const bool found = own_font_count(config) > before;
        mdsi_unlock_libraries();
        if (!found) {
            mdsi_warn(reader->messages, 0, "--font-dir: '%s' is not a folder with fonts in it",
                      name);
        }
    }
    free(folders);
    return true;
}

mds_status mdsi_catalog_scan(mdsi_catalog *catalog, mdsi_reader *reader) {
    mdsi_lock_libraries();
    catalog->config = FcInitLoadConfigAndFonts();
    mdsi_unlock_libraries();
    return catalog->config && add_folders(catalog->config, reader) &&
                   add_set(catalog, FcSetApplication) && add_set(catalog, FcSetSystem)
               ? MDS_OK
               : mdsi_no_memory(reader->error);
}

mds_status mdsi_catalog_embed(mdsi_catalog *catalog, const char *name, const mdsi_font *font,
                              hb_blob_t *blob, bool *added, mds_error *error) {
    mdsi_face *face = add_face(catalog);
    if (!face) {
        hb_blob_destroy(blob);
        return mdsi_no_memory(error);
    }
    *face = (mdsi_face){.family = "an embedded font",
                        .weight = font->weight,
                        .stretch = font->stretch,
                        .slant = font->slant};
    mdsi_face_open(face, blob);
    *added = face->glyph_count > 0;
    if (!*added) {
        mdsi_face_close(catalog->faces.items[--catalog->faces.count]);
    }
    return !*added || add_name(catalog, face, MDSI_EMBEDDED_NAME, name, strlen(name))
               ? MDS_OK
               : mdsi_no_memory(error);
}

void mdsi_catalog_free(mdsi_catalog *catalog) {
    for (size_t i = 0; i < catalog->faces.count; i++) {
        mdsi_face_close(catalog->faces.items[i]);
    }
    for (size_t i = 0; i < catalog->keys.count; i++) {
        free(catalog->groups[i].items);
    }
    free(catalog->faces.items);
    free(catalog->groups);
    mdsi_names_free(&catalog->keys);
    if (catalog->config) {
        mdsi_lock_libraries();
        FcConfigDestroy(catalog->config);
        mdsi_unlock_libraries();
    }
}

#endif
