/* A page of a collection's index: names in rising order, each with the number of its drawing. */
#ifndef MDSI_MDZ_PAGE_H
#define MDSI_MDZ_PAGE_H

#include "formats/mdz/stream.h"

#define MDZ_LONGEST_NAME 4095

typedef struct mdsi_mdz_entry {
    const char *name;
    size_t drawing;
    bool repeats; /* for the writer: the drawing was stored for another member */
} mdsi_mdz_entry;

/* Whether it is a relative path that stays within its folder, and is not too long. */
bool mdsi_mdz_is_name(const char *name);

mds_status mdsi_mdz_encode_page(const mdsi_mdz_entry *entries, size_t count, mdsi_mdz_bytes *result,
                                mds_error *error);

/* Fills the first `wanted` of a page's `count` entries. Their names are in `*names`, which is for
 * free(), and NULL if the page breaks the rules. */
mds_status mdsi_mdz_decode_page(mdsi_mdz_bytes stream, size_t count, size_t wanted,
                                mdsi_mdz_entry *entries, char **names, mds_error *error);

#endif
