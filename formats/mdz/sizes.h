/* Positive whole numbers, coded by narrowing an interval. At each cut the model is told on which
 * side the likely values lie: lengths and places met before, round numbers, and guesses. */
#ifndef MDSI_MDZ_SIZES_H
#define MDSI_MDZ_SIZES_H

#include "formats/mdz/coder.h"

#define MDZ_RECENT 32
#define MDZ_GUESSES 4

/* Distinct numbers, the latest first. Zeroed is empty. */
typedef struct mdsi_mdz_recent {
    int64_t items[MDZ_RECENT];
    int count;
    /* For comparing several at a time: each item plus 2^30, and then zeros. That is right unless
     * `wide` counts an item that is too large for it. */
    int wide;
    int32_t narrow[MDZ_RECENT];
} mdsi_mdz_recent;

void mdsi_mdz_remember(mdsi_mdz_recent *recent, int64_t item);

/* How many items are at least `least`. */
int mdsi_mdz_count_from(const mdsi_mdz_recent *recent, int64_t least);

typedef enum mdsi_mdz_family { MDZ_OF_PATH, MDZ_OF_SPLINE, MDZ_OF_SHAPE } mdsi_mdz_family;

typedef struct mdsi_mdz_hints {
    mdsi_mdz_family family;
    int role;                     /* 0 to 45 */
    int64_t typical;              /* the search starts at its length */
    int64_t guesses[MDZ_GUESSES]; /* 0 or more */
    int trust[MDZ_GUESSES];       /* 0 to 7 */
    const mdsi_mdz_recent *lengths;
    int shift; /* the lengths are this many bits finer than the size */

    /* Unless the family is MDZ_OF_SHAPE, the size leads from `from` to from + direction * size. */
    int64_t from;
    int direction;
    const mdsi_mdz_recent *places;
    int64_t mirror; /* a place p has its mirror image at mirror - p */
    int64_t parts;  /* of the grid */
    bool round;     /* the last place on this axis was a round one */
} mdsi_mdz_hints;

/* At least 1, and below 2^50. */
int64_t mdsi_mdz_code_size(mdsi_mdz_coder *coder, const mdsi_mdz_hints *hints, int64_t size);

#endif
