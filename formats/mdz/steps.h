/* Steps from one grid point to the next, and the history that predicts them.
 *
 * A step is coded in the frame of the heading, forward and then sideways, so that a turned or
 * mirrored copy of an outline has the same numbers. Two echoes follow the history: one forwards,
 * for outlines that repeat, and one backwards, for the other half of a symmetric one. */
#ifndef MDSI_MDZ_STEPS_H
#define MDSI_MDZ_STEPS_H

#include "formats/mdz/segment.h"
#include "formats/mdz/sizes.h"

/* So many steps are remembered, in a ring that has room to spare. */
#define MDZ_MEMORY 16000
#define MDZ_HISTORY 16384
#define MDZ_PAIR_BITS 12
#define MDZ_EXTENTS 64

typedef struct mdsi_mdz_past {
    int64_t delta[2]; /* along x and y */
    int64_t local[2]; /* forward and sideways */
    mdsi_mdz_type type;
    bool closes;
    mdsi_mdz_segment segment; /* of a path, for copies */
    /* Of a segment that has values. Each handle has its two in the frame of the chord, and then its
     * length; those across the chord, and the height, are without their sign. */
    int8_t level; /* -1 if it has none */
    int8_t modes[2];
    bool same_side; /* both handles lie on one side of the chord */
    int64_t handles[2][3];
    int64_t height;
    int64_t radii[2]; /* of an outline's arc that has them */
} mdsi_mdz_past;

/* Steps count from 1. */
typedef struct mdsi_mdz_echo {
    size_t step; /* the one that the next should be like, or 0 */
    int run;     /* of right predictions, up to 4 */
} mdsi_mdz_echo;

/* What the next step will be coded against. */
typedef struct mdsi_mdz_outlook {
    int axis;     /* the forward one */
    int signs[2]; /* of forward and sideways, along their axes */
    int heading;  /* 0 for none, 1 along an axis, 2 oblique */
    mdsi_vec tangent;
    int64_t home[2];                /* the step back to the curve's start */
    const mdsi_mdz_past *echoes[2]; /* never NULL */
    int64_t expected[2][2];         /* the step, by each echo */
    int trust[2];                   /* 0 if there is no echo, up to 4 */
} mdsi_mdz_outlook;

/* Zeroed up to `history` is empty. */
typedef struct mdsi_mdz_steps {
    mdsi_mdz_grid grid;
    int64_t at[3];
    int64_t mirrors[3];
    bool round[3];
    int64_t typical;
    bool turned_right;
    bool flipped[2]; /* the backward echo's steps, along x and y */
    size_t count;
    mdsi_mdz_echo echoes[2];
    mdsi_mdz_recent places[3], lengths;
    uint32_t
        extents[MDZ_EXTENTS]; /* of the latest steps: the sum of their parts' sizes, cut short */
    size_t pairs[1 << MDZ_PAIR_BITS]; /* the last step to end a pair of steps with this hash */
    mdsi_mdz_past history[MDZ_HISTORY];
} mdsi_mdz_steps;

/* The step that is `age` steps old, the last being 0; a zero move if there is none. */
const mdsi_mdz_past *mdsi_mdz_recall(const mdsi_mdz_steps *steps, size_t age);

/* `tangent` is zero if there is no heading. */
void mdsi_mdz_look(const mdsi_mdz_steps *steps, mdsi_vec tangent, const int64_t start[2],
                   mdsi_mdz_outlook *outlook);

/* Codes the point that the next step leads to. */
void mdsi_mdz_code_step(mdsi_mdz_coder *coder, mdsi_mdz_steps *steps,
                        const mdsi_mdz_outlook *outlook, mdsi_mdz_type role, int64_t to[2]);

/* Takes the step, and returns its record for the caller to complete. */
mdsi_mdz_past *mdsi_mdz_take_step(mdsi_mdz_steps *steps, const mdsi_mdz_outlook *outlook,
                                  mdsi_mdz_type type, const int64_t to[2]);

/* Codes and takes a step along one axis alone, which the history does not keep. */
int64_t mdsi_mdz_code_lone_step(mdsi_mdz_coder *coder, mdsi_mdz_steps *steps, int axis, int64_t to);

static inline int64_t mdsi_mdz_checked(mdsi_mdz_coder *coder, int64_t place) {
    coder->damaged = coder->damaged || mdsi_mdz_abs(place) > MDZ_MAX_WHOLE;
    return coder->damaged ? 0 : place;
}

/* Whether two lengths are equal but for rounding. */
static inline bool mdsi_mdz_near(int64_t a, int64_t b) {
    return mdsi_mdz_abs(mdsi_mdz_abs(a) - mdsi_mdz_abs(b)) <= 2;
}

static inline bool mdsi_mdz_both_near(const int64_t a[2], const int64_t b[2]) {
    return mdsi_mdz_near(a[0], b[0]) && mdsi_mdz_near(a[1], b[1]);
}

/* A quick test that the step of this age, below MDZ_EXTENTS, must pass to be near the last one. */
static inline bool mdsi_mdz_may_be_near(const mdsi_mdz_steps *steps, size_t age) {
    return steps->extents[(steps->count - age) % MDZ_EXTENTS] -
               steps->extents[steps->count % MDZ_EXTENTS] + 4 <=
           8;
}

#endif
