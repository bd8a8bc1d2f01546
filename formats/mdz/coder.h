/* A binary range coder, driven by a logistic model that starts from built-in priors and learns.
 *
 * One function serves both ways: it takes the value to write, which it ignores when reading, and
 * returns the value that the stream holds. So the reader cannot drift from the writer. */
#ifndef MDSI_MDZ_CODER_H
#define MDSI_MDZ_CODER_H

#include "formats/mdz/tables.h"
#include <mdspline/base.h>

/* The most weights behind one decision. */
#define MDZ_MAX_FEATURES 12

/* A weight of 1 in the log-odds, and the same in the table of priors. */
#define MDZ_WEIGHT_ONE 65536
#define MDZ_PRIOR_ONE 16

/* Sees every modelled decision that is written, to train priors. */
typedef struct mdsi_mdz_observer {
    void (*see)(void *context, const int *features, int count, bool bit);
    void *context;
} mdsi_mdz_observer;

typedef struct mdsi_mdz_coder {
    bool writing;
    bool damaged; /* the stream cannot be one that was written; what is read is then arbitrary */
    bool no_memory;
    uint32_t range;
    uint32_t code;
    uint64_t low;
    const uint8_t *input;
    uint8_t *output; /* for free() */
    size_t size;     /* of the input, or of the output so far */
    size_t capacity;
    size_t position; /* in the input */
    const mdsi_mdz_observer *observer;
    struct mdsi_mdz_memory *memory; /* NULL in version 1 */
    uint32_t trail;                 /* for the memory: a hash of the phrase so far */
    int32_t weights[MDZ_WEIGHTS];
} mdsi_mdz_coder;

extern const int8_t mdsi_mdz_priors[MDZ_WEIGHTS];

void mdsi_mdz_start_writing(mdsi_mdz_coder *coder, const mdsi_mdz_observer *observer);
void mdsi_mdz_start_reading(mdsi_mdz_coder *coder, const uint8_t *input, size_t size);

/* Writes the last bytes, or marks the stream damaged if bytes are left over. */
void mdsi_mdz_finish(mdsi_mdz_coder *coder);

/* A weight moves by the error of the prediction over 2 to this power. */
static inline int mdsi_mdz_rate(int feature_count) {
    return feature_count <= 2 ? 2 : (feature_count <= 6 ? 4 : 6);
}

/* A decision whose log-odds are the sum of the weights at `features`. */
bool mdsi_mdz_bit(mdsi_mdz_coder *coder, const int *features, int count, bool bit);

/* The low `count` bits of `value`, at even odds. */
uint64_t mdsi_mdz_raw(mdsi_mdz_coder *coder, int count, uint64_t value);

/* A value from 0 to `last`, as "is it 0?", "is it 1?" and so on. Question i has the weights at
 * rows[k] + i, and those from `width` - 1 on share theirs. */
int mdsi_mdz_choice(mdsi_mdz_coder *coder, const int *rows, int count, int width, int last,
                    int value);

bool mdsi_mdz_code_flag(mdsi_mdz_coder *coder, mdsi_mdz_flag topic, int context, bool flag);
uint64_t mdsi_mdz_code_count(mdsi_mdz_coder *coder, int topic, uint64_t value);

/* An index into the table HASHED. */
static inline int mdsi_mdz_hash(size_t a, size_t b) {
    return (int)((((uint32_t)a * 0x9E3779B1U + (uint32_t)b) * 0x9E3779B1U) >> (32 - MDZ_HASH_BITS));
}

static inline uint32_t mdsi_mdz_mix(uint32_t hash, uint32_t item) {
    hash = (hash * 0x9E3779B1U + item + 1) * 0x9E3779B1U;
    return hash ^ hash >> 15;
}

/* The next bit of a byte that a guess has so far agreed with: 1 or 2; else 0. */
static inline int mdsi_mdz_expected_bit(int guess, int node, int place) {
    return (guess | 256) >> (place + 1) == node ? 1 + (guess >> place & 1) : 0;
}

/* The number of binary digits; 0 for 0. */
static inline int mdsi_mdz_length(uint64_t value) {
    return value ? 64 - __builtin_clzll(value) : 0;
}

static inline int mdsi_mdz_clamp(int64_t value, int low, int high) {
    return value < low ? low : (value > high ? high : (int)value);
}

static inline int64_t mdsi_mdz_abs(int64_t value) {
    return value < 0 ? -value : value;
}

/* 0 for zero, 1 for positive, 2 for negative. */
static inline int mdsi_mdz_sign(int64_t value) {
    return (value != 0) + (value < 0);
}

#endif
