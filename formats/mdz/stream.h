/* Streams of drawings: the one of a plain file, and the blocks of a collection. */
#ifndef MDSI_MDZ_STREAM_H
#define MDSI_MDZ_STREAM_H

#include "formats/mdz/coder.h"
#include "formats/reader.h"

typedef struct mdsi_mdz_bytes {
    uint8_t *bytes; /* for free() */
    size_t size;
} mdsi_mdz_bytes;

/* A drawing, and how far it is from its source: any number from `bound` to `loosest` may be stored
 * for that. Version 1 keeps none. */
typedef struct mdsi_mdz_drawing {
    mds_document *document; /* only read */
    double bound, loosest;
    bool relative; /* the bounds of a stream are likely to go with the sizes of its drawings */
} mdsi_mdz_drawing;

/* A stream of version 1 holds one drawing. `observer` may be NULL. */
mds_status mdsi_mdz_encode(const mdsi_mdz_drawing *drawings, size_t count, int version,
                           const mdsi_mdz_observer *observer, mdsi_mdz_bytes *result,
                           mds_error *error);

typedef struct mdsi_mdz_codec mdsi_mdz_decoder;

/* The bytes must outlast the decoder, which is for mdsi_mdz_close even after a failure. */
mds_status mdsi_mdz_open(const uint8_t *bytes, size_t size, int version, mdsi_mdz_decoder **result,
                         mds_error *error);

/* Fills the reader's empty document with the next drawing. After a failure there are no more. */
mds_status mdsi_mdz_next(mdsi_mdz_decoder *decoder, mdsi_reader *reader, bool last, double *bound);

/* The same into a new document, under the limits of settled options. */
mds_status mdsi_mdz_next_document(mdsi_mdz_decoder *decoder, const mds_options *options, bool last,
                                  mds_document **result, double *bound, mds_error *error);

/* How many bytes have been read. */
size_t mdsi_mdz_position(const mdsi_mdz_decoder *decoder);
void mdsi_mdz_close(mdsi_mdz_decoder *decoder);

#endif
