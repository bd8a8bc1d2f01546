#include "formats/mdz/memory.h"

#include "formats/mdz/decision.h"
#include <stdlib.h>

/* A tally is 8 times the count of ones, plus the count of zeros. */
enum { TALLY_BITS = 6, MOST = 7, CHECKS = 1024, MOST_OWN = 12 * MDZ_WEIGHT_ONE };

/* The outcome gains one, and the other loses one if it has more than two. */
static uint8_t tally_after(int tally, bool bit) {
    int counts[2] = {tally & MOST, tally >> 3};
    counts[bit] += counts[bit] < MOST;
    counts[!bit] -= counts[!bit] > 2;
    return (uint8_t)(counts[1] << 3 | counts[0]);
}

void mdsi_mdz_code_memory(mdsi_mdz_coder *coder, uint64_t slots) {
    const int wanted = mdsi_mdz_clamp(mdsi_mdz_length(slots) - MDZ_LEAST_SLOT_BITS, 0, 7);
    const int slot_bits = MDZ_LEAST_SLOT_BITS + (int)mdsi_mdz_raw(coder, 3, (uint64_t)wanted);
    mdsi_mdz_memory *memory = calloc(1, sizeof *memory + (sizeof *memory->slots << slot_bits));
    coder->memory = memory;
    if (!memory) {
        coder->no_memory = true;
        return;
    }
    memory->slot_bits = slot_bits;
    for (int tally = 0; tally < MDZ_TALLIES; tally++) {
        const int ones = tally >> 3;
        const int zeros = tally & MOST;
        memory->after[0][tally] = tally_after(tally, false);
        memory->after[1][tally] = tally_after(tally, true);
        memory->votes[tally] = (uint8_t)((ones > 0) + (zeros > 0));
        for (int count = 0; count <= MDZ_MAX_FEATURES; count++) {
            for (int key = 0; key < MDZ_KEYS; key++) {
                memory->by_tally[count][key][tally] =
                    (ones - zeros) * (MDZ_WEIGHT_ONE * 3 / 4 / (ones + zeros + 1));
            }
        }
    }
}

void mdsi_mdz_begin(mdsi_mdz_coder *coder, uint32_t kind, const uint32_t keys[MDZ_KEYS]) {
    coder->trail = kind;
    for (uint32_t i = 0; i < MDZ_KEYS; i++) {
        coder->memory->keys[i] = mdsi_mdz_mix(keys[i], i);
    }
}

MDZ_INLINE void move(int32_t *weight, int32_t by) {
    *weight = mdsi_mdz_clamp(*weight + by, -MDZ_MAX_WEIGHT, MDZ_MAX_WEIGHT);
}

bool mdsi_mdz_remembered_bit(mdsi_mdz_coder *coder, const int *features, int count, bool bit) {
    mdsi_mdz_memory *memory = coder->memory;
    int32_t(*by_tally)[MDZ_TALLIES] = memory->by_tally[count];
    uint32_t hashes[MDZ_KEYS];
    int tallies[MDZ_KEYS];
    const int shift = 32 - memory->slot_bits;
    int32_t log_odds = 0;
    int votes = 0;
#pragma GCC unroll 7
    for (int i = 0; i < MDZ_KEYS; i++) {
        hashes[i] = mdsi_mdz_mix(memory->keys[i], coder->trail);
        const int slot = memory->slots[hashes[i] >> shift];
        tallies[i] =
            slot & (MDZ_TALLIES - 1) & -((uint32_t)slot >> TALLY_BITS == hashes[i] % CHECKS);
        log_odds += by_tally[i][tallies[i]];
        votes = i < MDZ_VOTERS ? 3 * votes + memory->votes[tallies[i]] : votes;
    }
    int32_t own = 0;
    for (int i = 0; i < count; i++) {
        own += coder->weights[features[i]];
    }
    own = mdsi_mdz_clamp(own, -MOST_OWN, MOST_OWN);
    int32_t *trust = &memory->trust[count][votes];
    log_odds += own + (int32_t)((int64_t)own * *trust / MDZ_WEIGHT_ONE);
    const int32_t one = mdsi_mdz_probability(log_odds);
    bit = mdsi_mdz_split(coder, one, bit);

    const int32_t error = bit * MDZ_CERTAIN - one;
    const int32_t step = error / (1 << mdsi_mdz_rate(count));
    for (int i = 0; step != 0 && i < count; i++) {
        move(&coder->weights[features[i]], step);
    }
#pragma GCC unroll 7
    for (int i = 0; i < MDZ_KEYS; i++) {
        move(&by_tally[i][tallies[i]], error / 64);
        memory->slots[hashes[i] >> shift] =
            (uint16_t)(hashes[i] % CHECKS << TALLY_BITS | memory->after[bit][tallies[i]]);
    }
    move(trust, (int32_t)((int64_t)error * own / (1 << 22)));
    coder->trail = mdsi_mdz_mix(coder->trail, bit);
    return bit;
}
