/* Most of the time of reading goes here. So nothing is gathered or filtered: the witnesses between
 * two sizes are a difference of two counts, and each cut takes one count from each list. */
#include "formats/mdz/sizes.h"

#include "formats/mdz/decision.h"
#include <stdlib.h>
#include <string.h>

enum { MAX_LENGTH = 50, LENGTHS = 0, PLACES = 1, IMAGES = 2, FRESH = 4, BIAS = 1 << 30 };

typedef int32_t lanes __attribute__((vector_size(FRESH * sizeof(int32_t))));

static bool is_wide(int64_t item) {
    return item <= -BIAS || item >= BIAS - 1;
}

void mdsi_mdz_remember(mdsi_mdz_recent *recent, int64_t item) {
    int place = 0;
    while (place < recent->count && recent->items[place] != item) {
        place++;
    }
    recent->count += place == recent->count && place < MDZ_RECENT;
    const size_t moved = (size_t)(place < MDZ_RECENT ? place : place - 1);
    recent->wide += is_wide(item) - is_wide(recent->items[moved]);
    memmove(recent->items + 1, recent->items, moved * sizeof *recent->items);
    memmove(recent->narrow + 1, recent->narrow, moved * sizeof *recent->narrow);
    recent->items[0] = item;
    recent->narrow[0] = is_wide(item) ? 0 : (int32_t)(item + BIAS);
}

static int weigh_wide(const mdsi_mdz_recent *recent, int64_t least, int fresh) {
    int weight = 0;
    for (int i = 0; i < recent->count; i++) {
        weight += (recent->items[i] >= least) * (i < FRESH ? fresh : 1);
    }
    return weight;
}

/* Counts the items that are at least `least`, the latest few of them `fresh` times. */
MDZ_INLINE int weigh(const mdsi_mdz_recent *recent, int64_t least, int fresh) {
    if (recent->wide) {
        return weigh_wide(recent, least, fresh);
    }
    const lanes below = (lanes){0} + mdsi_mdz_clamp(least - 1 + BIAS, 0, INT32_MAX);
    lanes sums = {0};
#pragma GCC unroll 8
    for (int i = 0; i < MDZ_RECENT; i += FRESH) {
        lanes items;
        memcpy(&items, recent->narrow + i, sizeof items);
        sums -= (items > below) * (i == 0 ? fresh : 1);
    }
    uint64_t halves[2];
    memcpy(halves, &sums, sizeof halves);
    return (int)((halves[0] + halves[1]) * 0x100000001 >> 32);
}

int mdsi_mdz_count_from(const mdsi_mdz_recent *recent, int64_t least) {
    return weigh(recent, least, 1);
}

/* The witnesses of at least a size s are the items on one side of origin + slope * s. */
typedef struct witnesses {
    const mdsi_mdz_recent *recent;
    int64_t origin, slope;
    int ends[2]; /* the weight of the items from there on, at the two ends of the interval */
} witnesses;

/* Round places, or round sizes: marks are hundredths of the grid's unit. */
typedef struct ruler {
    int64_t phase;   /* where size 0 is within a unit */
    int64_t ends[2]; /* the marks that have been passed just before the ends of the interval */
} ruler;

enum { LOW, HIGH };

/* The size is at least ends[LOW], and below ends[HIGH]. */
typedef struct narrowing {
    const mdsi_mdz_hints *hints;
    uint32_t trail; /* the coder's, before the size */
    int64_t ends[2];
    lanes guess_rows, guesses;
    bool wide; /* some guess does not fit in its lane */
    witnesses lists[3];
    ruler rulers[2];
} narrowing;

MDZ_INLINE int weight_at(const witnesses *list, int64_t size) {
    return weigh(list->recent, list->origin + list->slope * size, 2);
}

/* Lists are in the order of their sizes, or in the opposite one. No size reaches 2^50. */
MDZ_INLINE void start_list(witnesses *list, const mdsi_mdz_recent *recent, int64_t origin,
                           int64_t slope) {
    const int all = recent->count + (recent->count < FRESH ? recent->count : FRESH);
    *list = (witnesses){recent, origin + (slope < 0), slope, {0, slope < 0 ? all : 0}};
    list->ends[LOW] = weight_at(list, 1);
    if (recent->wide || is_wide(origin)) {
        list->ends[HIGH] = weight_at(list, INT64_C(1) << MAX_LENGTH);
    }
}

/* A narrow division is several times faster on many processors. */
MDZ_INLINE int64_t mark_before(const ruler *marks, int64_t parts, int64_t size) {
    const uint64_t scaled = (uint64_t)(100 * (marks->phase + size - 1));
    return (int64_t)((scaled | (uint64_t)parts) >> 32 ? scaled / (uint64_t)parts
                                                      : (uint32_t)scaled / (uint32_t)parts);
}

/* How many marks on from n % 100 the next tenth, quarter, half, unit and second unit are. */
#define AHEAD(n, step) (uint64_t)((step) - (n) % (step))
#define GAPS(n) \
    (1 | AHEAD(n, 10) << 10 | AHEAD(n, 25) << 20 | AHEAD(n, 50) << 30 | AHEAD(n, 100) << 40 | \
     (AHEAD(n, 100) + 100) << 50)
#define FIVE_GAPS(n) GAPS(n), GAPS((n) + 1), GAPS((n) + 2), GAPS((n) + 3), GAPS((n) + 4)
#define MANY_GAPS(n) \
    FIVE_GAPS(n), FIVE_GAPS((n) + 5), FIVE_GAPS((n) + 10), FIVE_GAPS((n) + 15), FIVE_GAPS((n) + 20)

/* The roundest mark after `from` and up to `to`: none, a hundredth, a tenth, a quarter, a half, a
 * unit, or several units. All six gaps are compared at once, in fields of ten bits. */
MDZ_INLINE int roundness(int64_t from, int64_t to) {
    static const uint64_t gaps[100] = {MANY_GAPS(0), MANY_GAPS(25), MANY_GAPS(50), MANY_GAPS(75)};
    const uint64_t ones = 0x4010040100401;
    const uint64_t width = (uint64_t)(to - from < 200 ? to - from : 200);
    const uint64_t reached = ((width + 512) * ones - gaps[(uint64_t)from % 100]) & ones << 9;
    return (63 - __builtin_clzll(reached | 1) + 1) * 13 >> 7;
}

/* 0 if the guess is no help; then which side it is on, and how far from the cut. */
static int guess_position(const int64_t ends[2], int64_t cut, int64_t guess) {
    if (guess <= 0) {
        return 0;
    }
    const bool above = guess >= cut;
    if (guess < ends[LOW] || guess >= ends[HIGH]) {
        const int64_t miss = above ? guess - ends[HIGH] + 1 : ends[LOW] - guess;
        return miss <= 2 ? 1 + above : (miss <= guess / 4 ? 3 + above : 0);
    }
    const int64_t distance = above ? guess - cut + 1 : cut - guess;
    return 3 + 2 * mdsi_mdz_clamp(mdsi_mdz_length((uint64_t)distance), 1, 4) + above;
}

/* The same for all four, and with no branch if the numbers are small. True is -1 in a lane. */
MDZ_INLINE lanes guess_positions(const narrowing *state, int64_t cut) {
    if (state->wide || is_wide(cut)) {
        lanes positions = {0};
        for (int i = 0; i < MDZ_GUESSES; i++) {
            positions[i] = guess_position(state->ends, cut, state->hints->guesses[i]);
        }
        return positions;
    }
    const lanes guesses = state->guesses;
    const int32_t high = mdsi_mdz_clamp(state->ends[HIGH], 0, BIAS);
    const lanes below = guesses < (int32_t)cut;
    const lanes gap = (guesses - (int32_t)cut) ^ below;
    const lanes miss =
        (((int32_t)state->ends[LOW] - guesses) & below) | ((guesses - high + 1) & ~below);
    const lanes outside = miss > 0;
    const lanes beyond = miss > 2;
    const lanes within = 6 - 2 * ((gap > 0) + (gap > 2) + (gap > 6));
    const lanes position = ((within & ~outside) | ((2 - 2 * beyond) & outside)) + below;
    return position & (guesses > 0) & ~(beyond & (miss > guesses >> 2));
}

/* Codes whether the size is at least `cut`, and keeps that side. */
MDZ_INLINE bool narrow(mdsi_mdz_coder *coder, narrowing *state, bool placed, int64_t cut, int node,
                       int scale, int64_t size) {
    static const uint8_t grades[] = {0, 1, 2, 3, 3, 3, 4};
    const mdsi_mdz_hints *hints = state->hints;
    const int family = (int)hints->family;
    const int stage = scale < 16 ? 0 : 1 + (state->ends[HIGH] - state->ends[LOW] <= 4);
    const int lists = placed ? 3 : 1;
    int features[MDZ_MAX_FEATURES];
    int count = 0;
    features[count++] = MDZ_SIZE_NODE + hints->role * 14 + node;
    features[count++] = MDZ_SIZE_SCALE + (family * 2 + (hints->role & 1)) * 32 + scale;
    const lanes guessed = state->guess_rows + stage * 13 + guess_positions(state, cut);
    memcpy(features + count, &guessed, sizeof guessed);
    count += MDZ_GUESSES;
    int weights[3];
    int agreement = 0;
#pragma GCC unroll 3
    for (int i = 0; i < lists; i++) {
        const witnesses *list = &state->lists[i];
        int below = 0;
        int above = 0;
        weights[i] = list->ends[LOW];
        if (list->ends[LOW] != list->ends[HIGH]) {
            weights[i] = weight_at(list, cut);
            below = grades[mdsi_mdz_clamp(abs(list->ends[LOW] - weights[i]), 0, 6)];
            above = grades[mdsi_mdz_clamp(abs(list->ends[HIGH] - weights[i]), 0, 6)];
        }
        features[count++] = MDZ_SIZE_LIST + ((family * 3 + i) * 3 + stage) * 25 + below * 5 + above;
        agreement = agreement * 4 + (below > 0) * 2 + (above > 0);
    }
    int64_t marks[2];
#pragma GCC unroll 2
    for (int i = 0; i < 2 * placed; i++) {
        marks[i] = mark_before(&state->rulers[i], hints->parts, cut);
        const int below = roundness(state->rulers[i].ends[LOW], marks[i]);
        const int above = roundness(marks[i], state->rulers[i].ends[HIGH]);
        features[count++] =
            MDZ_SIZE_ROUND + ((i * 3 + stage) * 2 + hints->round) * 49 + below * 7 + above;
        if (i == 0) {
            features[count++] =
                MDZ_SIZE_AGREE + (stage > 0) * 256 + agreement * 4 + (below > 3) * 2 + (above > 3);
        }
    }
    coder->trail = mdsi_mdz_mix(state->trail, (uint32_t)cut);
    const bool above = mdsi_mdz_decide(coder, features, placed ? 12 : 7, size >= cut);
    state->ends[!above] = cut;
#pragma GCC unroll 3
    for (int i = 0; i < lists; i++) {
        state->lists[i].ends[!above] = weights[i];
    }
    for (int i = 0; i < 2 * placed; i++) {
        state->rulers[i].ends[!above] = marks[i];
    }
    return above;
}

MDZ_INLINE void start(narrowing *state, const mdsi_mdz_hints *hints, bool placed) {
    state->hints = hints;
    state->ends[LOW] = 1;
    state->ends[HIGH] = INT64_C(1) << MAX_LENGTH;
    state->wide = false;
    state->guesses = state->guess_rows = (lanes){0};
#pragma GCC unroll 4
    for (int i = 0; i < MDZ_GUESSES; i++) {
        state->wide |= is_wide(hints->guesses[i]);
        state->guesses[i] = (int32_t)(hints->guesses[i] & (BIAS - 1));
        state->guess_rows[i] =
            MDZ_SIZE_GUESS + ((!placed * MDZ_GUESSES + i) * 8 + hints->trust[i]) * 3 * 13;
    }
    const int64_t coarseness = INT64_C(1) << hints->shift;
    start_list(&state->lists[LENGTHS], hints->lengths, -(coarseness >> 1), coarseness);
    if (!placed) {
        return;
    }
    start_list(&state->lists[PLACES], hints->places, hints->from, hints->direction);
    start_list(&state->lists[IMAGES], hints->places, hints->mirror - hints->from,
               -hints->direction);
    const int64_t phase = hints->direction * hints->from % hints->parts;
    state->rulers[0].phase = phase < 0 ? phase + hints->parts : phase;
    state->rulers[1].phase = 0;
    for (int i = 0; i < 2; i++) {
        ruler *marks = &state->rulers[i];
        marks->ends[LOW] = mark_before(marks, hints->parts, state->ends[LOW]);
        marks->ends[HIGH] = mark_before(marks, hints->parts, state->ends[HIGH]);
    }
}

/* Whether nothing is known of the sizes that are left. */
MDZ_INLINE bool is_blank(const narrowing *state, bool placed) {
    int known = 0;
    for (int i = 0; i < (placed ? 3 : 1); i++) {
        known |= state->lists[i].ends[LOW] ^ state->lists[i].ends[HIGH];
    }
    for (int i = 0; i < 2 * placed; i++) {
        known |=
            (uint64_t)state->rulers[i].ends[LOW] / 10 != (uint64_t)state->rulers[i].ends[HIGH] / 10;
    }
    for (int i = 0; i < MDZ_GUESSES; i++) {
        const int64_t guess = state->hints->guesses[i];
        known |= (guess >= state->ends[LOW] - 2) & (guess < state->ends[HIGH] + 2);
    }
    return !known;
}

/* `placed` says whether the size leads to a place. Each case is compiled by itself. */
MDZ_INLINE int64_t code_size(mdsi_mdz_coder *coder, const mdsi_mdz_hints *hints, bool placed,
                             int64_t size) {
    narrowing state;
    state.trail = coder->trail;
    start(&state, hints, placed);
    const int64_t *ends = state.ends;
    const int first = mdsi_mdz_clamp(mdsi_mdz_length((uint64_t)hints->typical) - 1, 1, 48);
    for (int power = first; power > 0 && ends[HIGH] > 2 * ends[LOW];) {
        const int node = mdsi_mdz_clamp(power - first, -5, 5) + 5;
        const int scale = mdsi_mdz_clamp(power, 0, 15);
        power += 2 * narrow(coder, &state, placed, INT64_C(1) << power, node, scale, size) - 1;
    }
    int digits = mdsi_mdz_length((uint64_t)(ends[HIGH] - ends[LOW])) - 1;
    for (int depth = 0; digits > 0; depth++, digits--) {
        if (depth >= 3 && is_blank(&state, placed)) {
            return ends[LOW] + (int64_t)mdsi_mdz_raw(coder, digits, (uint64_t)size);
        }
        narrow(coder, &state, placed, (ends[LOW] + ends[HIGH]) >> 1,
               11 + mdsi_mdz_clamp(depth, 0, 2), 16 + mdsi_mdz_clamp(digits, 0, 15), size);
    }
    return ends[LOW];
}

int64_t mdsi_mdz_code_size(mdsi_mdz_coder *coder, const mdsi_mdz_hints *hints, int64_t size) {
    const uint32_t trail = coder->trail;
    size = hints->family == MDZ_OF_SHAPE ? code_size(coder, hints, false, size)
                                         : code_size(coder, hints, true, size);
    coder->trail = mdsi_mdz_mix(trail, ~(uint32_t)size);
    return size;
}
