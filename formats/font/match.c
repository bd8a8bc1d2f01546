/* fontconfig lists the fonts and says which families stand in for which. The face within a family
 * is chosen as CSS Fonts 3, section 5.2, says, so neither the locale nor a folder's order counts.
 */
#include "formats/font/font.h"

#ifdef MDSI_FONTS

#include "formats/common/io/parallel.h"
#include "formats/common/text/text.h"
#include "formats/font/match.h"
#include "lib/base/memory.h"
#include <stdlib.h>
#include <string.h>

/* What a substitution by fontconfig costs, in bytes parsed: see mdsi_reader_visit. */
enum { MATCH_WORK = 50000, MAX_FAMILIES = 32 };

bool mdsi_fonts_available(void) {
    return true;
}

const char *mdsi_text_advice(void) {
    return "--expand text draws text as outlines";
}

mds_status mdsi_fonts_create(mdsi_reader *reader, mdsi_fonts **result) {
    *result = calloc(1, sizeof **result);
    if (!*result) {
        return mdsi_no_memory(reader->error);
    }
    (*result)->reader = reader;
    return MDS_OK;
}

static void free_match(mdsi_font_match *match) {
    if (match) {
        free(match->groups);
        free(match);
    }
}

static void free_memo(mdsi_font_memo *memo) {
    mdsi_names_free(&memo->keys);
    free(memo->values);
}

void mdsi_fonts_free(mdsi_fonts *fonts) {
    if (!fonts) {
        return;
    }
    for (size_t i = 0; i < fonts->matches.keys.count; i++) {
        free_match(fonts->matches.values[i]);
    }
    free_memo(&fonts->matches);
    free_memo(&fonts->fallbacks);
    mdsi_names_free(&fonts->said);
    mdsi_catalog_free(&fonts->catalog);
    free(fonts);
}

/* The place of a key's value, which is NULL if it is new. NULL if memory runs out. */
static void **recall(mdsi_font_memo *memo, const char *key, bool *known) {
    const size_t count = memo->keys.count;
    if (!MDSI_RESERVE(memo->values, memo->capacity, count + 1)) {
        return NULL;
    }
    memo->values[count] = NULL;
    const size_t index = mdsi_names_add(&memo->keys, key, strlen(key));
    *known = index < count;
    return index == MDSI_NOT_FOUND ? NULL : &memo->values[index];
}

bool mdsi_fonts_is_news(mdsi_fonts *fonts, const char *text) {
    const size_t count = fonts->said.count;
    return mdsi_names_add(&fonts->said, text, strlen(text)) >= count;
}

/* Takes the next name from a CSS list of families. False at its end. */
static bool next_family(const char **list, char name[MDSI_FONT_NAME_SIZE]) {
    const char *at = *list + strspn(*list, ", \t\r\n");
    char text[2 * MDSI_FONT_NAME_SIZE];
    size_t length = 0;
    const bool quoted = *at == '"' || *at == '\'';
    const char end = (char)(quoted ? *at++ : ',');
    for (; *at && *at != end; at++) {
        at += *at == '\\' && at[1];
        if (length + 1 < sizeof text) {
            text[length++] = (char)((unsigned char)*at < ' ' ? ' ' : *at);
        }
    }
    while (length > 0 && text[length - 1] == ' ') {
        length--;
    }
    text[length] = '\0';
    mdsi_print(name, MDSI_FONT_NAME_SIZE, "%s", text);
    *list = at + (*at != '\0');
    return quoted || length > 0;
}

static bool is_generic(const char *name) {
    static const char *const generics[] = {
        "serif", "sans-serif", "sans",      "sans serif", "monospace",     "mono",        "cursive",
        "math",  "fantasy",    "system-ui", "ui-serif",   "ui-sans-serif", "ui-monospace"};
    for (size_t i = 0; i < MDSI_COUNT(generics); i++) {
        if (mdsi_text_is(name, strlen(name), generics[i])) {
            return true;
        }
    }
    return false;
}

/* Values on the preferred side of the one wanted come first, the nearest before the others. */
static double remoteness(double value, double wanted, bool prefer_less) {
    return fabs(value - wanted) + (value != wanted && (value < wanted) != prefer_less ? 1000 : 0);
}

/* Stretch counts most, then slant, then weight. */
static double mismatch(const mdsi_face *face, const mdsi_font_match *match) {
    static const int slants[3][3] = {{0, 1, 2}, {2, 0, 1}, {2, 1, 0}};
    const bool medium = match->weight >= 400 && face->weight > match->weight && face->weight <= 500;
    const double weight = medium ? (face->weight - match->weight) / 1000.0
                                 : remoteness(face->weight, match->weight, match->weight <= 500);
    return 1e6 * remoteness(face->stretch, match->stretch, match->stretch <= 100) +
           1e4 * slants[match->slant][face->slant] + weight;
}

/* The first of the best. With a character other than 0, only among the faces that have it. */
static mdsi_face *best_face(const mdsi_faces *faces, const mdsi_font_match *match,
                            uint32_t character) {
    mdsi_face *best = NULL;
    for (size_t i = 0; i < faces->count; i++) {
        mdsi_face *face = faces->items[i];
        if ((!best || mismatch(face, match) < mismatch(best, match)) &&
            (!character ||
             (face->file ? face->characters && FcCharSetHasChar(face->characters, character)
                         : mdsi_face_draws(face, character)))) {
            best = face;
        }
    }
    return best;
}

/* A match in the making. */
typedef struct search {
    mdsi_fonts *fonts;
    mdsi_font_match *match;
    char missing[MDSI_FONT_NAME_SIZE]; /* the first family, if it is not there */
    bool by_family;                    /* the first group is a family that the text named */
    bool failed;                       /* for want of memory */
} search;

static void add_group(search *s, size_t group) {
    mdsi_font_match *match = s->match;
    if (group == MDSI_NOT_FOUND) {
        return;
    }
    if (MDSI_RESERVE(match->groups, match->group_capacity, match->group_count + 1)) {
        match->groups[match->group_count++] = group;
    } else {
        s->failed = true;
    }
}

static size_t find_any(const mdsi_catalog *catalog, const char *name, mdsi_font_name *kind) {
    size_t group = MDSI_NOT_FOUND;
    for (int i = MDSI_EMBEDDED_NAME; i <= MDSI_FACE_NAME && group == MDSI_NOT_FOUND; i++) {
        *kind = (mdsi_font_name)i;
        group = mdsi_catalog_find(catalog, *kind, name);
    }
    return group;
}

/* Adds the families that the system's configuration puts for `name`. If `twins`, only those that it
 * binds as strongly as the name itself, which have the same metrics. */
static void add_substitutes(search *s, const char *name, const char *language, bool twins) {
    const mdsi_catalog *catalog = &s->fonts->catalog;
    mdsi_lock_libraries();
    FcPattern *pattern = FcPatternCreate();
    /* "und" keeps the languages of the locale out. */
    if (!pattern || !FcPatternAddString(pattern, FC_FAMILY, (const FcChar8 *)name) ||
        (language && !FcPatternAddString(pattern, FC_LANG, (const FcChar8 *)language)) ||
        !FcPatternAddString(pattern, FC_LANG, (const FcChar8 *)"und") ||
        !FcConfigSubstitute(catalog->config, pattern, FcMatchPattern)) {
        s->failed = true;
    }
    FcValue value;
    FcValueBinding binding = FcValueBindingWeak;
    for (int i = 0; !s->failed && FcPatternGetWithBinding(pattern, FC_FAMILY, i, &value,
                                                          &binding) == FcResultMatch;
         i++) {
        if (value.type == FcTypeString && (!twins || binding != FcValueBindingWeak)) {
            add_group(s, mdsi_catalog_find(catalog, MDSI_FAMILY_NAME, (const char *)value.u.s));
        }
    }
    if (pattern) {
        FcPatternDestroy(pattern);
    }
    mdsi_unlock_libraries();
}

static void add_stand_in(search *s, const char *language) {
    const char *name = s->fonts->reader->options->font;
    mdsi_font_name kind = MDSI_FAMILY_NAME;
    if (name && is_generic(name)) {
        add_substitutes(s, name, language, false);
    } else if (name) {
        add_group(s, find_any(&s->fonts->catalog, name, &kind));
    }
}

/* In order: the families named, the option `font`, and the system's choice. A generic family ends
 * the list, and comes before the option if nothing else was asked for. */
static mds_status list_groups(search *s, const mdsi_font *font, size_t line) {
    mdsi_reader *reader = s->fonts->reader;
    const char *list = font->families ? font->families : "";
    char name[MDSI_FONT_NAME_SIZE];
    char last[MDSI_FONT_NAME_SIZE] = "serif";
    for (size_t i = 0; i < MAX_FAMILIES && next_family(&list, name); i++) {
        MDSI_CHECK(mdsi_reader_visit(reader, MATCH_WORK, line));
        mdsi_font_name kind = MDSI_FAMILY_NAME;
        const size_t group = find_any(&s->fonts->catalog, name, &kind);
        const bool generic = is_generic(name) && kind != MDSI_EMBEDDED_NAME;
        if (i == 0 || generic) {
            memcpy(last, name, sizeof last);
        }
        if (generic) {
            if (i == 0) {
                add_substitutes(s, name, font->language, false);
            }
            break;
        }
        if (group != MDSI_NOT_FOUND) {
            s->by_family = s->by_family || (i == 0 && kind == MDSI_FAMILY_NAME);
            add_group(s, group);
            continue;
        }
        if (i == 0) {
            memcpy(s->missing, name, sizeof name);
        }
        if (!reader->options->font) {
            add_substitutes(s, name, font->language, true);
        }
    }
    add_stand_in(s, font->language);
    add_substitutes(s, last, font->language, false);
    return s->failed ? mdsi_no_memory(reader->error) : MDS_OK;
}

static void report(const search *s, size_t line) {
    const mdsi_face *face = s->match->face;
    char text[400] = "";
    const char *extension = strrchr(s->missing, '.');
    if (extension && mdsi_text_is(extension, strlen(extension), ".shx")) {
        mdsi_print(text, sizeof text,
                   "the font '%s' has no outlines, and was replaced by %s: --font names the "
                   "replacement",
                   s->missing, face->family);
    } else if (*s->missing) {
        mdsi_print(text, sizeof text,
                   "the font '%s' is not installed, and was replaced by %s: --font-dir adds fonts, "
                   "and --font names the replacement",
                   s->missing, face->family);
    } else if (s->by_family && s->match->weight >= 600 && face->weight < 600) {
        mdsi_print(text, sizeof text, "the font '%s' has no bold, which was replaced by weight %d",
                   face->family, face->weight);
    } else if (s->by_family && s->match->slant && !face->slant) {
        mdsi_print(text, sizeof text,
                   "the font '%s' has no italic, which was replaced by its upright, slanted",
                   face->family);
    }
    if (*text && mdsi_fonts_is_news(s->fonts, text)) {
        mdsi_warn(s->fonts->reader->messages, line, "%s", text);
    }
}

static mds_status scan(mdsi_fonts *fonts) {
    mdsi_reader *reader = fonts->reader;
    MDSI_CHECK(mdsi_catalog_scan(&fonts->catalog, reader));
    const char *name = reader->options->font;
    mdsi_font_name kind = MDSI_FAMILY_NAME;
    if (name && !is_generic(name) && find_any(&fonts->catalog, name, &kind) == MDSI_NOT_FOUND) {
        return mdsi_fail(reader->error, MDS_ERROR_ARGUMENT,
                         "--font: no font is called '%s'; fc-list lists those that are installed, "
                         "and --font-dir adds more",
                         name);
    }
    return MDS_OK;
}

static mds_status make_match(search *s, const mdsi_font *font, size_t line) {
    const mdsi_catalog *catalog = &s->fonts->catalog;
    mdsi_font_match *match = s->match;
    MDSI_CHECK(catalog->config ? MDS_OK : scan(s->fonts));
    MDSI_CHECK(list_groups(s, font, line));
    /* HarfBuzz shares its languages through atomics, which ThreadSanitizer cannot see. */
    mdsi_lock_libraries();
    match->language = hb_language_from_string(font->language ? font->language : "und", -1);
    mdsi_unlock_libraries();
    match->face = match->group_count ? best_face(&catalog->groups[match->groups[0]], match, 0)
                                     : best_face(&catalog->faces, match, 'a');
    match->face = match->face ? match->face : best_face(&catalog->faces, match, 0);
    if (!match->face) {
        return mdsi_fail_at(s->fonts->reader->error, MDS_ERROR_UNSUPPORTED, line,
                            "text cannot be drawn, since no TrueType or OpenType font is "
                            "installed: install one, or name a folder with --font-dir");
    }
    mdsi_face_open(match->face, NULL);
    report(s, line);
    return MDS_OK;
}

static mdsi_font with_defaults(const mdsi_font *font) {
    mdsi_font settled = *font;
    settled.weight = font->weight > 0 ? (font->weight < 1000 ? font->weight : 1000) : 400;
    settled.stretch = font->stretch > 0 ? round(mdsi_min(font->stretch, 1000)) : 100;
    return settled;
}

mds_status mdsi_fonts_match(mdsi_fonts *fonts, const mdsi_font *font, size_t line,
                            const mdsi_font_match **result) {
    const mdsi_font wanted = with_defaults(font);
    char key[1024];
    mdsi_print(key, sizeof key, "%d %d %d %.32s,%s", wanted.weight, (int)wanted.stretch,
               (int)wanted.slant, font->language ? font->language : "",
               font->families ? font->families : "");
    bool known = false;
    void **place = recall(&fonts->matches, key, &known);
    if (place && *place) {
        *result = *place;
        return MDS_OK;
    }
    search s = {.fonts = fonts, .match = place ? malloc(sizeof *s.match) : NULL};
    if (!s.match) {
        return mdsi_no_memory(fonts->reader->error);
    }
    *s.match = (mdsi_font_match){.number = (size_t)(place - fonts->matches.values),
                                 .weight = wanted.weight,
                                 .stretch = wanted.stretch,
                                 .slant = wanted.slant};
    const mds_status status = make_match(&s, font, line);
    if (status != MDS_OK) {
        free_match(s.match);
        return status;
    }
    *result = *place = s.match;
    return MDS_OK;
}

mds_status mdsi_fonts_cover(mdsi_fonts *fonts, const mdsi_font_match *match, uint32_t character,
                            mdsi_face **result) {
    *result = match->face;
    if (mdsi_face_draws(match->face, character)) {
        return MDS_OK;
    }
    char key[48];
    mdsi_print(key, sizeof key, "%zx %x", match->number, (unsigned)character);
    bool known = false;
    void **place = recall(&fonts->fallbacks, key, &known);
    if (!place) {
        return mdsi_no_memory(fonts->reader->error);
    }
    const mdsi_catalog *catalog = &fonts->catalog;
    for (size_t i = 0; !known && !*place && i <= match->group_count; i++) {
        *place =
            best_face(i < match->group_count ? &catalog->groups[match->groups[i]] : &catalog->faces,
                      match, character);
    }
    *result = *place;
    if (*result) {
        mdsi_face_open(*result, NULL);
        *result = mdsi_face_draws(*result, character) ? *result : NULL;
    }
    return MDS_OK;
}

mds_status mdsi_fonts_embed(mdsi_fonts *fonts, const mdsi_font *font, const void *bytes,
                            size_t size, size_t line) {
    mdsi_reader *reader = fonts->reader;
    const char *list = font->families ? font->families : "";
    char name[MDSI_FONT_NAME_SIZE];
    (void)next_family(&list, name);
    const mdsi_font settled = with_defaults(font);
    hb_blob_t *blob = hb_blob_create(bytes, size <= INT32_MAX ? (unsigned)size : 0,
                                     HB_MEMORY_MODE_DUPLICATE, NULL, NULL);
    bool added = false;
    MDSI_CHECK(mdsi_catalog_embed(&fonts->catalog, name, &settled, blob, &added, reader->error));
    if (!added) {
        mdsi_warn(reader->messages, line, "left out the embedded font '%s', which is %s", name,
                  size >= 3 && memcmp(bytes, "wOF", 3) == 0 ? "WOFF, not TrueType or OpenType"
                                                            : "neither TrueType nor OpenType");
    }
    return MDS_OK;
}

mds_status mdsi_fonts_measure(mdsi_fonts *fonts, const mdsi_font *font, size_t line,
                              mdsi_font_metrics *metrics) {
    const mdsi_font_match *match = NULL;
    MDSI_CHECK(mdsi_fonts_match(fonts, font, line, &match));
    const mdsi_font_metrics *m = &match->face->metrics;
    const double size = font->size;
    *metrics = (mdsi_font_metrics){.ascent = size * m->ascent,
                                   .descent = size * m->descent,
                                   .line_gap = size * m->line_gap,
                                   .x_height = size * m->x_height,
                                   .cap_height = size * m->cap_height,
                                   .descender = size * m->descender,
                                   .underline = size * m->underline,
                                   .underline_thickness = size * m->underline_thickness,
                                   .strikeout = size * m->strikeout,
                                   .strikeout_thickness = size * m->strikeout_thickness,
                                   .subscript = size * m->subscript,
                                   .superscript = size * m->superscript};
    return MDS_OK;
}

#endif
