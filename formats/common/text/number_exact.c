#include "formats/common/text/number_exact.h"

#include <stdbool.h>

/* The middle of two doubles has at most 768 significant digits, so later ones only break a tie.
 * Neither side of the comparison then passes 2,700 bits. */
enum { DECIDING_DIGITS = 770, LIMBS = 96 };

typedef struct natural {
    int count;
    uint32_t limbs[LIMBS]; /* least significant first; the last is not 0 */
} natural;

static void multiply_add(natural *number, uint32_t factor, uint32_t addend) {
    uint64_t carry = addend;
    for (int i = 0; i < number->count; i++) {
        carry += (uint64_t)number->limbs[i] * factor;
        number->limbs[i] = (uint32_t)carry;
        carry >>= 32;
    }
    if (carry != 0) {
        number->limbs[number->count++] = (uint32_t)carry;
    }
}

/* Does nothing if `power` is negative. */
static void multiply_power(natural *number, uint32_t base, int power) {
    while (power > 0) {
        uint32_t factor = 1;
        for (; power > 0 && factor <= UINT32_MAX / base; power--) {
            factor *= base;
        }
        multiply_add(number, factor, 0);
    }
}

static int compare(const natural *a, const natural *b) {
    if (a->count != b->count) {
        return a->count - b->count;
    }
    for (int i = a->count - 1; i >= 0; i--) {
        if (a->limbs[i] != b->limbs[i]) {
            return a->limbs[i] < b->limbs[i] ? -1 : 1;
        }
    }
    return 0;
}

uint64_t mdsi_round_exactly(const char *digits, const char *end, int point, uint64_t below) {
    natural decimal = {0};
    int taken = 0;
    bool more = false;
    for (const char *c = digits; c < end; c++) {
        if (*c != '.' && taken < DECIDING_DIGITS) {
            multiply_add(&decimal, 10, (uint32_t)(*c - '0'));
            taken++;
        } else if (*c > '0') {
            more = true;
        }
    }
    const int tens = point - taken;

    const uint64_t hidden = UINT64_C(1) << 52;
    const int biased = (int)(below >> 52);
    const uint64_t odd = 2 * ((below & (hidden - 1)) | (biased > 0 ? hidden : 0)) + 1;
    const int twos = (biased > 0 ? biased : 1) - 1076;
    natural middle = {odd >> 32 ? 2 : 1, {(uint32_t)odd, (uint32_t)(odd >> 32)}};

    /* decimal * 10^tens against middle * 2^twos, with each negative power moved across. */
    multiply_power(&decimal, 5, tens);
    multiply_power(&middle, 5, -tens);
    multiply_power(&decimal, 2, tens - twos);
    multiply_power(&middle, 2, twos - tens);
    const int order = compare(&decimal, &middle);
    return below + (order > 0 || (order == 0 && (more || (below & 1))));
}
