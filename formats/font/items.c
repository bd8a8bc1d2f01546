#include "formats/font/font.h"

#ifdef MDSI_FONTS

#include "formats/common/text/text.h"
#include "formats/font/items.h"
#include "lib/base/memory.h"
#include <fribidi.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <wctype.h>

enum { ZERO_WIDTH_SPACE = 0x200B };

static hb_unicode_general_category_t category(uint32_t character) {
    return hb_unicode_general_category(hb_unicode_funcs_get_default(), character);
}

/* Marks, joiners and other invisible controls stay in the font of the letter before them. */
static bool is_mark(uint32_t character) {
    const hb_unicode_general_category_t kind = category(character);
    return kind == HB_UNICODE_GENERAL_CATEGORY_NON_SPACING_MARK ||
           kind == HB_UNICODE_GENERAL_CATEGORY_SPACING_MARK ||
           kind == HB_UNICODE_GENERAL_CATEGORY_ENCLOSING_MARK;
}

/* These need no glyph: HarfBuzz hides them, or makes a space of their width. */
static bool is_invisible(uint32_t character) {
    const hb_unicode_general_category_t kind = category(character);
    const bool arabic_sign = character >= 0x600 && character <= 0x8FF && character != 0x61C;
    return (kind == HB_UNICODE_GENERAL_CATEGORY_FORMAT && !arabic_sign) ||
           kind == HB_UNICODE_GENERAL_CATEGORY_SPACE_SEPARATOR || character == 0x34F ||
           (character >= 0xFE00 && character <= 0xFE0F) ||
           (character >= 0xE0100 && character <= 0xE01EF);
}

static uint32_t printable(uint32_t character) {
    if (character == '\t' || character == '\n' || character == '\r' || character == 0x2028 ||
        character == 0x2029) {
        return ' ';
    }
    if (character > 0x10FFFF) {
        return 0xFFFD;
    }
    return category(character) == HB_UNICODE_GENERAL_CATEGORY_CONTROL ? ZERO_WIDTH_SPACE
                                                                      : character;
}

static bool set_levels(mdsi_itemized *text, const mdsi_text_span *spans, mdsi_flow flow,
                       FriBidiCharType *types, FriBidiBracketType *brackets, FriBidiLevel *levels) {
    const FriBidiStrIndex count = (FriBidiStrIndex)text->count;
    fribidi_get_bidi_types(text->characters, count, types);
    bool mixed = flow == MDSI_RIGHT_TO_LEFT;
    for (size_t i = 0; i < text->count; i++) {
        const mdsi_flow forced = spans[text->items[i].span].override;
        if (forced) {
            types[i] = forced == MDSI_RIGHT_TO_LEFT ? FRIBIDI_TYPE_RTL : FRIBIDI_TYPE_LTR;
        }
        mixed = mixed || FRIBIDI_IS_RTL(types[i]) || FRIBIDI_IS_ARABIC(types[i]);
    }
    if (!mixed) {
        return true;
    }
    FriBidiParType paragraph = flow == MDSI_RIGHT_TO_LEFT ? FRIBIDI_PAR_RTL : FRIBIDI_PAR_LTR;
    paragraph = flow ? paragraph : FRIBIDI_PAR_ON;
    fribidi_get_bracket_types(text->characters, count, types, brackets);
    if (!fribidi_get_par_embedding_levels_ex(types, brackets, count, &paragraph, levels)) {
        return false;
    }
    for (size_t i = 0; i < text->count; i++) {
        text->items[i].level = (unsigned char)levels[i];
    }
    return true;
}

static bool find_levels(mdsi_itemized *text, const mdsi_text_span *spans, mdsi_flow flow) {
    FriBidiCharType *types = mdsi_allocate(text->count, sizeof *types);
    FriBidiBracketType *brackets = mdsi_allocate(text->count, sizeof *brackets);
    FriBidiLevel *levels = mdsi_allocate(text->count, sizeof *levels);
    const bool found =
        types && brackets && levels && set_levels(text, spans, flow, types, brackets, levels);
    free(types);
    free(brackets);
    free(levels);
    return found;
}

/* Digits, punctuation and marks take the script before them, or at the start the one after. */
static void find_scripts(mdsi_itemized *text) {
    hb_script_t current = HB_SCRIPT_COMMON;
    for (size_t i = 0; i < text->count; i++) {
        const hb_script_t own =
            hb_unicode_script(hb_unicode_funcs_get_default(), text->characters[i]);
        if (own != HB_SCRIPT_COMMON && own != HB_SCRIPT_INHERITED && own != HB_SCRIPT_UNKNOWN) {
            for (size_t before = 0; current == HB_SCRIPT_COMMON && before < i; before++) {
                text->items[before].script = own;
            }
            current = own;
        }
        text->items[i].script = current;
    }
}

/* The characters of a line that no font has, and that have not been named before. */
typedef struct absentees {
    char list[200];
    size_t count, listed;
} absentees;

static void add_absentee(mdsi_fonts *fonts, absentees *absent, uint32_t character) {
    char bytes[5] = "";
    mdsi_utf8_put(character, bytes);
    char name[32];
    mdsi_print(name, sizeof name, "U+%04X (%s)", (unsigned)character, bytes);
    if (!mdsi_fonts_is_news(fonts, name)) {
        return;
    }
    absent->count++;
    const size_t length = strlen(absent->list);
    if (length + sizeof name < sizeof absent->list) {
        mdsi_print(absent->list + length, sizeof absent->list - length, "%s%s",
                   absent->listed++ ? ", " : "", name);
    }
}

static void warn_of_absentees(mdsi_fonts *fonts, const absentees *absent, size_t line) {
    char more[48] = "";
    if (absent->count > absent->listed) {
        mdsi_print(more, sizeof more, " and %zu more", absent->count - absent->listed);
    }
    if (absent->count > 0) {
        mdsi_warn(fonts->reader->messages, line,
                  "left out %s%s, which no font has as an outline: --font-dir adds fonts",
                  absent->list, more);
    }
}

static bool draws_all(const mdsi_face *face, const uint32_t *characters, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (!is_invisible(characters[i]) && !mdsi_face_draws(face, characters[i])) {
            return false;
        }
    }
    return true;
}

/* One face for a letter and its marks if there is one, since only then can they be positioned. */
static mds_status cover_letter(mdsi_fonts *fonts, mdsi_itemized *text, size_t first, size_t end,
                               absentees *absent) {
    mdsi_face *whole = NULL;
    for (size_t i = first; i < end; i++) {
        mdsi_text_item *item = &text->items[i];
        mdsi_face *usual = i > first ? item[-1].face : item->match->face;
        item->face = usual;
        if (!is_invisible(text->characters[i])) {
            MDSI_CHECK(mdsi_fonts_cover(fonts, item->match, text->characters[i], &item->face));
        }
        if (!item->face) {
            add_absentee(fonts, absent, text->characters[i]);
            item->face = usual;
        }
        /* No language stacks more, and a long run would make this quadratic. */
        if (!whole && end - first > 1 && i - first < 8 &&
            draws_all(item->face, text->characters + first, end - first)) {
            whole = item->face;
        }
    }
    for (size_t i = first; i < end; i++) {
        mdsi_face *face = text->items[i].face = whole ? whole : text->items[i].face;
        if (face != text->items[i].match->face && !face->noted) {
            face->noted = true;
            char note[200];
            mdsi_print(note, sizeof note, "some characters from %s", face->family);
            if (mdsi_fonts_is_news(fonts, note)) {
                mdsi_note(fonts->reader->messages, "%s", note);
            }
        }
    }
    return MDS_OK;
}

static mds_status find_faces(mdsi_fonts *fonts, mdsi_itemized *text, size_t line) {
    absentees absent = {0};
    for (size_t first = 0, end = 0; first < text->count; first = end) {
        for (end = first + 1; end < text->count; end++) {
            const uint32_t next = text->characters[end];
            if (!is_mark(next) && category(next) != HB_UNICODE_GENERAL_CATEGORY_FORMAT) {
                break;
            }
        }
        MDSI_CHECK(cover_letter(fonts, text, first, end, &absent));
    }
    warn_of_absentees(fonts, &absent, line);
    return MDS_OK;
}

/* Where a face has no small capitals, its capitals stand in. */
static void imitate_small_caps(mdsi_itemized *text, const mdsi_text_span *spans) {
    locale_t unicode = (locale_t)0;
    for (size_t i = 0; i < text->count; i++) {
        mdsi_text_item *item = &text->items[i];
        const uint32_t small = text->characters[i];
        if (!spans[item->span].font.small_caps || item->face->has_small_caps) {
            continue;
        }
        unicode = unicode ? unicode : newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
        uint32_t capital = small >= 'a' && small <= 'z' ? small - 'a' + 'A' : small;
        capital = unicode ? (uint32_t)towupper_l((wint_t)small, unicode) : capital;
        if (capital != small && mdsi_face_draws(item->face, capital)) {
            text->characters[i] = capital;
            item->shrunk = true;
        } else if (i > 0 && is_mark(small)) {
            item->shrunk = item[-1].shrunk;
        }
    }
    if (unicode) {
        freelocale(unicode);
    }
}

mds_status mdsi_fonts_itemize(mdsi_fonts *fonts, const mdsi_text_span *spans, size_t span_count,
                              mdsi_flow flow, size_t line, mdsi_itemized *text) {
    const mdsi_font_match *match = NULL;
    for (size_t i = 0, span = 0, end = 0; i < text->count; i++) {
        for (; i == end && span < span_count; span++) {
            end += spans[span].count;
            if (spans[span].count > 0) {
                MDSI_CHECK(mdsi_fonts_match(fonts, &spans[span].font, line, &match));
            }
        }
        text->items[i] = (mdsi_text_item){.span = span - 1, .match = match};
        text->characters[i] = printable(text->characters[i]);
    }
    if (!find_levels(text, spans, flow)) {
        return mdsi_no_memory(fonts->reader->error);
    }
    find_scripts(text);
    MDSI_CHECK(find_faces(fonts, text, line));
    imitate_small_caps(text, spans);
    return MDS_OK;
}

#endif
