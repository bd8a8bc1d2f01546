/* One modelled decision, for the few callers that make most of them. With a constant count of
 * features its loops unroll, and the features stay in registers. */
#ifndef MDSI_MDZ_DECISION_H
#define MDSI_MDZ_DECISION_H

#include "formats/mdz/coder.h"

#define MDZ_INLINE static inline __attribute__((always_inline))

enum { MDZ_CERTAIN = 65536, MDZ_MAX_WEIGHT = 32 * MDZ_WEIGHT_ONE, MDZ_NEGLIGIBLE_ERROR = 16 };

/* 65536 / (1 + exp(-i / 4)), rounded. */
extern const int32_t mdsi_mdz_logistic[46];

/* Shifts bytes out or in until the range is 2^24 or more. */
void mdsi_mdz_refill(mdsi_mdz_coder *coder);

/* mdsi_mdz_bit for a coder that has a memory. */
bool mdsi_mdz_remembered_bit(mdsi_mdz_coder *coder, const int *features, int count, bool bit);

/* Of a 1, in 65536ths. */
MDZ_INLINE int32_t mdsi_mdz_probability(int32_t log_odds) {
    const int32_t negative = -(log_odds < 0);
    const int32_t size = mdsi_mdz_clamp((log_odds ^ negative) - negative, 0, 11 * MDZ_WEIGHT_ONE);
    const int32_t *pair = &mdsi_mdz_logistic[size >> 14];
    const int32_t likelier = pair[0] + ((pair[1] - pair[0]) * (size & 0x3FFF) >> 14);
    return (likelier ^ negative) - negative + (MDZ_CERTAIN & negative);
}

/* The masks spare a branch that none could predict. */
MDZ_INLINE bool mdsi_mdz_split(mdsi_mdz_coder *coder, int32_t one, bool bit) {
    const uint32_t split = (uint32_t)((uint64_t)coder->range * (uint32_t)one >> 16);
    bit = coder->writing ? bit : coder->code < split;
    const uint32_t zero = (uint32_t)bit - 1;
    if (coder->writing) {
        coder->low += split & zero;
    } else {
        coder->code -= split & zero;
    }
    coder->range = (split & ~zero) | ((coder->range - split) & zero);
    if (coder->range < 1U << 24) {
        mdsi_mdz_refill(coder);
    }
    return bit;
}

/* The same as mdsi_mdz_bit. */
MDZ_INLINE bool mdsi_mdz_decide(mdsi_mdz_coder *coder, const int *features, int count, bool bit) {
    if (coder->memory) {
        return mdsi_mdz_remembered_bit(coder, features, count, bit);
    }
    int32_t *weights = coder->weights;
    int32_t log_odds = 0;
#pragma GCC unroll 12
    for (int i = 0; i < count; i++) {
        log_odds += weights[features[i]];
    }
    const int32_t one = mdsi_mdz_probability(log_odds);
    bit = mdsi_mdz_split(coder, one, bit);
    if (coder->observer) {
        coder->observer->see(coder->observer->context, features, count, bit);
    }
    const int32_t zero = (int32_t)bit - 1;
    const int32_t error = (one & zero) | ((MDZ_CERTAIN - one) & ~zero);
    const int32_t step = error >> mdsi_mdz_rate(count) & -(error >= MDZ_NEGLIGIBLE_ERROR);
    const int32_t move = (step ^ zero) - zero;
    /* A weight hardly ever reaches its limit, so all are tested at once. */
    uint32_t reach = 0;
#pragma GCC unroll 12
    for (int i = 0; i < count; i++) {
        reach |= (uint32_t)((weights[features[i]] += move) + MDZ_MAX_WEIGHT);
    }
    for (int i = 0; reach >= 2 * MDZ_MAX_WEIGHT && i < count; i++) {
        weights[features[i]] =
            mdsi_mdz_clamp(weights[features[i]], -MDZ_MAX_WEIGHT, MDZ_MAX_WEIGHT);
    }
    return bit;
}

#endif
