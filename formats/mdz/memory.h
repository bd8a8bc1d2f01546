/* What version 2 adds to the model: a memory of how each decision went in the same circumstances.
 *
 * The stream is a series of phrases, such as a segment or a letter. Each gives a few keys, which
 * are hashes of what came before it. A key and the phrase so far find a slot that counts earlier
 * outcomes, and the counts pick one more weight (indirect modelling, as in Mahoney's PAQ). So what
 * has been stored once, in any drawing of a block, costs next to nothing again. */
#ifndef MDSI_MDZ_MEMORY_H
#define MDSI_MDZ_MEMORY_H

#include "formats/mdz/coder.h"

enum { MDZ_KEYS = 7, MDZ_TALLIES = 64, MDZ_VOTERS = 5, MDZ_VOTES = 243, MDZ_LEAST_SLOT_BITS = 16 };

typedef struct mdsi_mdz_memory {
    uint32_t keys[MDZ_KEYS];
    int slot_bits;
    uint8_t after[2][MDZ_TALLIES]; /* the tally after each outcome */
    uint8_t votes[MDZ_TALLIES];    /* how many outcomes a tally has seen: none, one or both */
    /* Both go first by the decision's count of features, which tells its kind well enough. The
     * trust scales what those features say, by the votes of the first keys. */
    int32_t by_tally[MDZ_MAX_FEATURES + 1][MDZ_KEYS][MDZ_TALLIES];
    int32_t trust[MDZ_MAX_FEATURES + 1][MDZ_VOTES];
    uint16_t slots[]; /* a check, and then a tally */
} mdsi_mdz_memory;

/* Starts a stream of version 2: codes the size of the memory, which has about `slots` if that is
 * allowed, and gives it to the coder. It is for free(). */
void mdsi_mdz_code_memory(mdsi_mdz_coder *coder, uint64_t slots);

/* Starts a phrase. */
void mdsi_mdz_begin(mdsi_mdz_coder *coder, uint32_t kind, const uint32_t keys[MDZ_KEYS]);

#endif
