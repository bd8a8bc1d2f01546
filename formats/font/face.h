/* One face of a family: its HarfBuzz font, its metrics and the outlines drawn so far. */
#ifndef MDSI_FONT_FACE_H
#define MDSI_FONT_FACE_H

#include "formats/font/font.h"
#include <fontconfig/fontconfig.h>
#include <hb.h>

typedef struct mdsi_face {
    const char *family;
    int weight;
    double stretch;
    mdsi_slant slant;
    /* Of an installed face; they belong to fontconfig. */
    const char *file;
    int index;
    const FcCharSet *characters;
    /* Once it is open. */
    hb_font_t *font;
    double unit; /* of its coordinates, in ems */
    unsigned glyph_count;
    bool has_small_caps;
    mdsi_font_metrics metrics;        /* at size 1 */
    mdsi_glyph_outline **outlines[2]; /* by glyph: as designed, and slanted by us */
    bool noted;                       /* the user has been told that it filled in */
} mdsi_face;

/* Opens the face from `blob`, which it takes, or from its file if that is NULL. One that is open
 * stays as it is. A face that cannot be read has no glyphs. */
void mdsi_face_open(mdsi_face *face, hb_blob_t *blob);

/* Frees the face too. */
void mdsi_face_close(mdsi_face *face);

/* Whether an open face can draw a character, whole or from its parts. */
bool mdsi_face_draws(const mdsi_face *face, uint32_t character);

mds_status mdsi_face_outline(mdsi_face *face, unsigned glyph, bool slanted,
                             const mdsi_glyph_outline **result, mds_error *error);

#endif
