/* The faces that can be drawn, by the names that they answer to. Zeroed is empty.
 *
 * Not every fontconfig allows a configuration to be made or used on several threads at once, so
 * those calls hold mdsi_lock_libraries. */
#ifndef MDSI_FONT_CATALOG_H
#define MDSI_FONT_CATALOG_H

#include "formats/font/face.h"

/* It does not own them. */
typedef struct mdsi_faces {
    mdsi_face **items;
    size_t count, capacity;
} mdsi_faces;

/* A face name stands for one weight and slant: a PostScript name, a full name, or that of a file
 * without its extension. */
typedef enum mdsi_font_name { MDSI_EMBEDDED_NAME, MDSI_FAMILY_NAME, MDSI_FACE_NAME } mdsi_font_name;

typedef struct mdsi_catalog {
    FcConfig *config; /* NULL until the installed fonts are scanned */
    mdsi_faces faces; /* all, in an order that does not depend on where they are installed */
    mdsi_names keys;
    mdsi_faces *groups; /* by key */
    size_t group_capacity;
} mdsi_catalog;

/* Adds the fonts of the option `font_dirs`, then the system's. */
mds_status mdsi_catalog_scan(mdsi_catalog *catalog, mdsi_reader *reader);

/* Adds a face under `name`, open, from a blob that it takes. `*added` is false if the blob is no
 * font. */
mds_status mdsi_catalog_embed(mdsi_catalog *catalog, const char *name, const mdsi_font *font,
                              hb_blob_t *blob, bool *added, mds_error *error);

/* The index of a group, or MDSI_NOT_FOUND. Spaces and the case of ASCII letters do not count. */
size_t mdsi_catalog_find(const mdsi_catalog *catalog, mdsi_font_name kind, const char *name);

void mdsi_catalog_free(mdsi_catalog *catalog);

enum { MDSI_FONT_NAME_SIZE = 128 };

#endif
