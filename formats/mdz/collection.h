/* Reading a collection: finding members in its index, and decoding them by the block. */
#ifndef MDSI_MDZ_COLLECTION_H
#define MDSI_MDZ_COLLECTION_H

#include "formats/mdz/envelope.h"
#include "formats/mdz/page.h"

typedef struct mdsi_mdz_collection {
    mdsi_storage store;
    mdsi_mdz_directory directory;
    mdsi_mdz_entry *members; /* those that were asked for, by name */
    size_t count, capacity;
    mdsi_names names; /* of the members */
    char damage[256]; /* empty if none was found */
} mdsi_mdz_collection;

/* Start from a zeroed collection with its store, and close it whatever happens. `names` are those
 * of mds_archive_open, and the options are settled. */
mds_status mdsi_mdz_open_collection(mdsi_mdz_collection *collection, const char *const *names,
                                    size_t name_count, const mds_options *options,
                                    mds_error *error);
void mdsi_mdz_close_collection(mdsi_mdz_collection *collection);

/* The block that holds a drawing. */
const mdsi_mdz_record *mdsi_mdz_block_of(const mdsi_mdz_collection *collection, size_t drawing);

/* Zeroed, for mdsi_mdz_leave_block. */
typedef struct mdsi_mdz_block_reader {
    const mdsi_mdz_record *record;
    mdsi_mdz_bytes stream;
    mdsi_mdz_decoder *decoder;
    size_t next; /* the number of the drawing that comes next */
} mdsi_mdz_block_reader;

/* Decodes and drops what comes before a drawing, which must not have been passed. */
mds_status mdsi_mdz_seek(const mdsi_mdz_collection *collection, mdsi_mdz_block_reader *block,
                         size_t drawing, const mds_options *options, mds_error *error);

/* Whether the drawing that comes next is the block's last. */
static inline bool mdsi_mdz_at_last(const mdsi_mdz_block_reader *block) {
    return block->next + 1 == block->record->first + block->record->count;
}

void mdsi_mdz_leave_block(mdsi_mdz_block_reader *block);

#endif
