/* Itemizing: what each character of a line is to be shaped with. */
#ifndef MDSI_FONT_ITEMS_H
#define MDSI_FONT_ITEMS_H

#include "formats/font/match.h"

typedef struct mdsi_text_item {
    size_t span;
    const mdsi_font_match *match;
    mdsi_face *face;
    hb_script_t script;
    int level;   /* of bidirectional embedding; odd runs from right to left */
    bool shrunk; /* a capital that stands for a small one */
} mdsi_text_item;

typedef struct mdsi_itemized {
    uint32_t *characters; /* as they are to be shaped */
    mdsi_text_item *items;
    size_t count;
} mdsi_itemized;

/* Fills the items, and changes the characters that small caps or their being controls call for. */
mds_status mdsi_fonts_itemize(mdsi_fonts *fonts, const mdsi_text_span *spans, size_t span_count,
                              mdsi_flow flow, size_t line, mdsi_itemized *text);

#endif
