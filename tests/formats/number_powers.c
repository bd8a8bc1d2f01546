#include "formats/common/text/number_powers.h"
#include "tests/support/support.h"

/* Integers one bit a byte: slow, and plainly right. 2^ONE stands for 1. */
enum { ONE = 1400, BITS = 2600 };

static void times_ten(unsigned char *bits) {
    for (int i = 0, carry = 0; i < BITS; i++, carry /= 2) {
        carry += 10 * bits[i];
        bits[i] = carry % 2;
    }
}

static void over_ten(unsigned char *bits) {
    for (int i = BITS - 1, rest = 0; i >= 0; i--, rest %= 10) {
        rest = 2 * rest + bits[i];
        bits[i] = rest / 10;
    }
}

static void check_power(int power, const unsigned char *bits) {
    int top = BITS - 1;
    while (!bits[top]) {
        top--;
    }
    mdsi_wide wanted = {0, 0};
    for (int i = 0; i < 64; i++) {
        wanted.high = wanted.high << 1 | bits[top - i];
        wanted.low = wanted.low << 1 | bits[top - 64 - i];
    }
    const mdsi_wide entry = mdsi_wide_powers[power - MDSI_POWER_MIN];
    /* Printing adds one to the low word, with no carry. */
    if (entry.high != wanted.high || entry.low != wanted.low || entry.low == UINT64_MAX ||
        mdsi_power_bits(power) != top - ONE) {
        cr_assert_fail("10^%d", power);
    }
}

Test(number_powers, every_wide_power_has_the_leading_bits_of_the_true_one) {
    unsigned char up[BITS] = {[ONE] = 1};
    unsigned char down[BITS] = {[ONE] = 1};
    for (int power = 0; power <= MDSI_POWER_MAX; power++, times_ten(up)) {
        check_power(power, up);
    }
    for (int power = 0; power >= MDSI_POWER_MIN; power--, over_ten(down)) {
        check_power(power, down);
    }
}

Test(number_powers, each_small_power_is_ten_times_the_last) {
    cr_assert(mdsi_exact_powers[0] == 1 && mdsi_integer_powers[0] == 1);
    for (size_t i = 1; i < MDSI_COUNT(mdsi_exact_powers); i++) {
        cr_assert(mdsi_exact_powers[i] == 10 * mdsi_exact_powers[i - 1]);
    }
    for (size_t i = 1; i < MDSI_COUNT(mdsi_integer_powers); i++) {
        cr_assert(mdsi_integer_powers[i] == 10 * mdsi_integer_powers[i - 1]);
    }
}

Test(number_powers, multiplying_by_halves_gives_the_whole_product) {
    const mdsi_wide most = mdsi_multiply_halves(UINT64_MAX, UINT64_MAX);
    cr_assert(most.high == UINT64_MAX - 1 && most.low == 1);
    uint64_t seed = 1;
    for (int i = 0; i < 10000; i++) {
        const uint64_t a = random_bits(&seed);
        const uint64_t b = random_bits(&seed);
        assert_near(mdsi_multiply_halves(a, b).high == mdsi_multiply(a, b).high, 1, 0);
    }
}
