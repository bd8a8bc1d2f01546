/* What every reader is given, and how it fills the document. */
#ifndef MDSI_READER_H
#define MDSI_READER_H

#include "formats/common/io/input.h"
#include "formats/messages.h"
#include "lib/curve/builder.h"
#include "lib/document/document.h"

#define MDSI_MAX_NESTING 256

typedef struct mdsi_reader {
    mdsi_input *input;
    const mds_options *options; /* never NULL, with its limits filled in */
    mds_document *document;     /* empty at first; the reader sets its unit and page */
    mdsi_messages *messages;
    mds_error *error;
    mdsi_builder builder;              /* for the reader's use; freed by its caller */
    size_t point_count;                /* charged so far */
    double work;                       /* likewise, by mdsi_reader_visit */
    mds_error first_fault, last_fault; /* of the entities that mdsi_reader_recover left out */
    bool past_limit;                   /* the fault on its way there is a limit */
} mdsi_reader;

/* Fails with MDS_ERROR_INPUT at a line. */
#define mdsi_reader_fail(reader, line, ...) \
    mdsi_fail_at((reader)->error, MDS_ERROR_INPUT, line, __VA_ARGS__)

/* Fails for an entity that is past a limit by itself, as by its degree. It can be left out like a
 * malformed one, but gives MDS_ERROR_LIMIT if no curve is left. */
#define mdsi_reader_fail_limit(reader, line, ...) \
    ((reader)->past_limit = true, mdsi_reader_fail(reader, line, __VA_ARGS__))

/* Takes the status of reading one entity. MDS_ERROR_INPUT becomes a warning that the entity is left
 * out, and MDS_OK; any other status passes through. */
mds_status mdsi_reader_recover(mdsi_reader *reader, mds_status status);

/* Fails with the first fault that was recovered from, if that has left the document no curve. */
mds_status mdsi_reader_check_faults(mdsi_reader *reader);

/* Whether `what`, an MDS_EXPAND_ bit, may be turned into outlines. `usual` is what strokes are in
 * this format if the options do not say. */
static inline bool mdsi_reader_expands(const mdsi_reader *reader, unsigned what,
                                       mds_strokes usual) {
    const mds_options *options = reader->options;
    return options->expand & what ||
           (options->weld && (options->strokes ? options->strokes : usual) == MDS_STROKES_PAINT);
}

/* Fails with MDS_ERROR_LIMIT if `points` more control points would pass the limit. A reader whose
 * instances multiply counts their points first, and asks this before it expands them. */
mds_status mdsi_reader_afford(mdsi_reader *reader, double points, size_t line);

/* Fails with MDS_ERROR_LIMIT if `depth` is past MDSI_MAX_NESTING. `what` is a plural: "blocks". */
mds_status mdsi_reader_nest(mdsi_reader *reader, size_t depth, const char *what, size_t line);

/* Charges a visit to an entity, and the bytes read for it, and fails with MDS_ERROR_LIMIT when that
 * is out of proportion to the input: references can multiply work that makes few points or none. */
mds_status mdsi_reader_visit(mdsi_reader *reader, size_t bytes, size_t line);

/* Adds a curve to the document's last shape, and charges its points. Takes the curve even on
 * failure; NULL adds nothing. */
mds_status mdsi_reader_add_curve(mdsi_reader *reader, mds_curve *curve, size_t line);

/* The same for what `reader->builder` holds: see mdsi_builder_finish. */
mds_status mdsi_reader_add_built(mdsi_reader *reader, const mdsi_affine *map, bool may_close,
                                 size_t line);

#endif
