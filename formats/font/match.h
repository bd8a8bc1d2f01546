/* From what a text asks for to the faces that draw it. */
#ifndef MDSI_FONT_MATCH_H
#define MDSI_FONT_MATCH_H

#include "formats/font/catalog.h"

/* The answer to one request, whatever its size and features. */
typedef struct mdsi_font_match {
    size_t number;
    int weight;
    double stretch;
    mdsi_slant slant;
    hb_language_t language;
    mdsi_face *face; /* open */
    size_t *groups;  /* of the catalog, to try in order for a character that `face` lacks */
    size_t group_count, group_capacity;
} mdsi_font_match;

/* Pointers, found again by a string. */
typedef struct mdsi_font_memo {
    mdsi_names keys;
    void **values;
    size_t capacity;
} mdsi_font_memo;

struct mdsi_fonts {
    mdsi_reader *reader;
    mdsi_catalog catalog;
    mdsi_font_memo matches;   /* by request */
    mdsi_font_memo fallbacks; /* a face or NULL, by match and character */
    mdsi_names said;          /* the warnings given */
};

/* The result lasts as long as the fonts. */
mds_status mdsi_fonts_match(mdsi_fonts *fonts, const mdsi_font *font, size_t line,
                            const mdsi_font_match **result);

/* The open face that draws a character, or NULL if none does. */
mds_status mdsi_fonts_cover(mdsi_fonts *fonts, const mdsi_font_match *match, uint32_t character,
                            mdsi_face **result);

/* True the first time that it is given this text, so that a thing is said once. */
bool mdsi_fonts_is_news(mdsi_fonts *fonts, const char *text);

#endif
