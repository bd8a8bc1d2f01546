/* The inputs of an archive: converting each, and finding those that are the same as an earlier one.
 */
#ifndef MDSI_MEMBERS_H
#define MDSI_MEMBERS_H

#include "formats/mdz/stream.h"
#include <mdspline/archive.h>

typedef struct mdsi_member {
    const mds_pack_input *input;
    uint64_t file_size;
    bool rereadable;
    const struct mdsi_member
        *twin; /* an earlier one with the same bytes, whose outcome this shares */
    struct mdsi_outcome *outcome; /* NULL until it is converted, or if memory ran out */
    size_t drawing;               /* its number in the archive, once it has one */
    bool repeats;                 /* that drawing was stored for another */
} mdsi_member;

/* What came of a conversion. It is kept for the twins. */
typedef struct mdsi_outcome {
    mds_document *document; /* until a block takes it */
    double loosest;         /* the largest bound that the options allow to be stated */
    mds_report report;
    mds_error *failure;
    char *messages; /* each is its severity, its line and its text */
    size_t message_size;
    bool no_memory;
} mdsi_outcome;

/* Members by a digest of their content. Zeroed is empty. */
typedef struct mdsi_digests {
    mdsi_names keys;
    const mdsi_member **members;
    size_t capacity;
} mdsi_digests;

/* Sets the outcome, unless memory runs out. It may run on any thread. */
void mdsi_member_convert(mdsi_member *member, const mds_options *options);

/* Passes on the messages of its outcome. */
void mdsi_member_tell(const mdsi_member *member, const mds_options *options);
void mdsi_outcome_free(mdsi_outcome *outcome);

/* Sets its twin, if it has one. */
mds_status mdsi_member_find_twin(mdsi_member *member, mdsi_digests *files,
                                 const mds_options *options, mds_error *error);

/* Finds an earlier member that was converted to the very same drawing, or NULL. */
mds_status mdsi_member_find_equal(const mdsi_member *member, mdsi_digests *drawings,
                                  const mds_options *options, const mdsi_member **equal,
                                  mds_error *error);
void mdsi_digests_free(mdsi_digests *digests);

#endif
