/* Gathers drawings into blocks, which it encodes, checks and sets aside; and then writes the
 * archive, whose index comes first. Only the blocks that are being filled or encoded are in memory.
 */
#ifndef MDSI_BLOCKS_H
#define MDSI_BLOCKS_H

#include "formats/mdz/envelope.h"
#include "formats/mdz/page.h"

/* Set the first four fields, and zero the rest. */
typedef struct mdsi_blocks {
    int jobs;
    size_t block_points; /* a block ends once it has so many control points */
    size_t page_names;
    mdsi_storage spool;

    size_t drawing_count;
    mdsi_mdz_drawing *waiting; /* owns the documents */
    size_t waiting_count, waiting_capacity;
    size_t waiting_points, open_points, open_count; /* the open block is the end of what waits */
    mdsi_mdz_record *records; /* the blocks, and then the pages; `first` is in what waits */
    size_t record_count, record_capacity;
    size_t spooled; /* of the records */
} mdsi_blocks;

/* Takes the drawing's document, even on failure. It gets the number `drawing_count`. */
mds_status mdsi_blocks_add(mdsi_blocks *blocks, mdsi_mdz_drawing drawing, mds_error *error);

/* The entries are sorted by name. */
mds_status mdsi_blocks_write(mdsi_blocks *blocks, const mdsi_mdz_entry *entries, size_t count,
                             mdsi_output *output, mds_error *error);
void mdsi_blocks_free(mdsi_blocks *blocks);

#endif
