/* Powers of ten, and the wide arithmetic that reading and printing numbers do with them. */
#ifndef MDSI_NUMBER_POWERS_H
#define MDSI_NUMBER_POWERS_H

#include <float.h>
#include <stdint.h>

#define MDSI_POWER_MIN (-342)
#define MDSI_POWER_MAX 324
#define MDSI_EXACT_POWER_MAX 22

/* The short cuts through double arithmetic need each operation rounded once, which x87 does not. */
#define MDSI_ROUNDS_ONCE (FLT_EVAL_METHOD == 0)

typedef struct mdsi_wide {
    uint64_t high, low;
} mdsi_wide;

/* The leading 128 bits of each power from MDSI_POWER_MIN on, cut off and not rounded. */
extern const mdsi_wide mdsi_wide_powers[MDSI_POWER_MAX - MDSI_POWER_MIN + 1];
extern const double mdsi_exact_powers[MDSI_EXACT_POWER_MAX + 1];
extern const uint64_t mdsi_integer_powers[20];

/* floor(log2(10^power)), over the table's range. */
static inline int mdsi_power_bits(int power) {
    return (power * 1741647) >> 19;
}

static inline mdsi_wide mdsi_multiply_halves(uint64_t a, uint64_t b) {
    const uint64_t low = (a & UINT32_MAX) * (b & UINT32_MAX);
    const uint64_t first = (a >> 32) * (b & UINT32_MAX) + (low >> 32);
    const uint64_t second = (a & UINT32_MAX) * (b >> 32) + (first & UINT32_MAX);
    return (mdsi_wide){(a >> 32) * (b >> 32) + (first >> 32) + (second >> 32), a * b};
}

static inline mdsi_wide mdsi_multiply(uint64_t a, uint64_t b) {
#ifdef __SIZEOF_INT128__
    const __uint128_t product = (__uint128_t)a * b;
    return (mdsi_wide){(uint64_t)(product >> 64), (uint64_t)product};
#else
    return mdsi_multiply_halves(a, b);
#endif
}

/* The upper 128 of the product's 192 bits. */
static inline mdsi_wide mdsi_multiply_wide(mdsi_wide a, uint64_t b) {
    mdsi_wide product = mdsi_multiply(a.high, b);
    const uint64_t carried = mdsi_multiply(a.low, b).high;
    product.low += carried;
    product.high += product.low < carried;
    return product;
}

#endif
