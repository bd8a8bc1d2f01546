/* What surrounds the streams of a file: its header, its checksums, and the directory of a
 * collection. A collection's records are its pages of names, and then its blocks of drawings. */
#ifndef MDSI_MDZ_ENVELOPE_H
#define MDSI_MDZ_ENVELOPE_H

#include "formats/common/io/output.h"
#include "formats/common/io/storage.h"
#include "formats/mdz/stream.h"

enum { MDZ_VERSION = 2, MDZ_CHECKSUM_SIZE = 4, MDZ_MOST_IN_RECORD = 4096 };

/* Version 2 has the kind of file for a fifth byte. */
enum { MDZ_HEADER_SIZE = 5, MDZ_ONE_DRAWING = 0, MDZ_COLLECTION = 1 };

typedef struct mdsi_mdz_record {
    uint64_t size; /* of its stream, which a checksum follows */
    size_t count;  /* of names or drawings */
    /* Set by reading: */
    uint64_t offset;
    size_t first; /* the number of its first name or drawing */
} mdsi_mdz_record;

typedef struct mdsi_mdz_directory {
    mdsi_mdz_record *records; /* for free() */
    size_t page_count, block_count;
} mdsi_mdz_directory;

/* An output, and the checksum of all that has gone to it. */
typedef struct mdsi_mdz_sealer {
    mdsi_output *output;
    uint32_t sum;
} mdsi_mdz_sealer;

uint32_t mdsi_mdz_checksum(uint32_t sum, const void *bytes, size_t size);
uint32_t mdsi_mdz_get_word(const uint8_t bytes[4]);
void mdsi_mdz_put(mdsi_mdz_sealer *sealer, const void *bytes, size_t size);
void mdsi_mdz_put_word(mdsi_mdz_sealer *sealer, uint32_t word);

/* Whether the last checksum is that of the rest. */
mds_status mdsi_mdz_is_intact(const mdsi_storage *store, bool *intact, mds_error *error);
mds_status mdsi_mdz_fail_damaged(mds_error *error);
mds_status mdsi_mdz_fail_version(int version, mds_error *error);

/* Adds a stream and its checksum to a spool. */
mds_status mdsi_mdz_spool(mdsi_storage *spool, mdsi_mdz_bytes stream, mds_error *error);

/* Writes a whole collection. Its records are in `spool`, where their offsets lead. */
mds_status mdsi_mdz_write_collection(mdsi_output *output, const mdsi_mdz_directory *directory,
                                     const mdsi_storage *spool, mds_error *error);

/* Reads either copy of the directory. It has no records if neither is whole. */
mds_status mdsi_mdz_read_directory(const mdsi_storage *store, mdsi_mdz_directory *directory,
                                   mds_error *error);

/* The record's stream, or no bytes if it is damaged or cut off. */
mds_status mdsi_mdz_read_record(const mdsi_storage *store, const mdsi_mdz_record *record,
                                mdsi_mdz_bytes *stream, mds_error *error);

#endif
