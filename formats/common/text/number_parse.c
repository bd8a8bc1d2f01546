/* Decimal to double, correctly rounded, in three tiers: one exact operation on doubles (Clinger);
 * a 128-bit product that brackets the value (Eisel and Lemire); exact arithmetic. */
#include "formats/common/text/number.h"

#include "formats/common/text/number_exact.h"
#include "formats/common/text/number_powers.h"
#include <math.h>
#include <string.h>

#define INFINITE_BITS UINT64_C(0x7FF0000000000000)

/* As many digits as always fit in 64 bits. */
enum { WORD_DIGITS = 19 };

static double from_bits(uint64_t bits) {
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline unsigned digit_of(char c) {
    return (unsigned)(unsigned char)c - '0';
}

static inline bool is_short(uint64_t digits, int64_t exponent) {
    return MDSI_ROUNDS_ONCE && digits <= UINT64_C(1) << 53 && exponent >= -MDSI_EXACT_POWER_MAX &&
           exponent <= MDSI_EXACT_POWER_MAX;
}

static inline double short_value(uint64_t digits, int64_t exponent) {
    const double whole = (double)(int64_t)digits;
    return exponent <= 0 ? whole / mdsi_exact_powers[-exponent]
                         : whole * mdsi_exact_powers[exponent];
}

/* The bits of two doubles, equal or neighbours, one of which is the nearest. */
typedef struct bracket {
    uint64_t low, high;
} bracket;

/* `digits` is not 0. */
static inline bracket estimate(uint64_t digits, int64_t exponent) {
    if (exponent < MDSI_POWER_MIN || exponent > DBL_MAX_10_EXP) {
        const uint64_t bits = exponent < 0 ? 0 : INFINITE_BITS;
        return (bracket){bits, bits};
    }
    const int zeros = __builtin_clzll(digits);
    const mdsi_wide product =
        mdsi_multiply_wide(mdsi_wide_powers[exponent - MDSI_POWER_MIN], digits << zeros);
    const int top = (int)(product.high >> 63);
    int biased = mdsi_power_bits((int)exponent) + 63 - zeros + top + 1023;
    int dropped = 10 + top;
    if (biased >= 2047) {
        return (bracket){INFINITE_BITS, INFINITE_BITS};
    }
    if (biased < 1) {
        dropped += 1 - biased;
        biased = 1;
        if (dropped > 63) {
            return (bracket){0, dropped <= 65};
        }
    }
    /* The hidden bit adds one to the exponent, as does a carry out of the significand. */
    const uint64_t below = ((uint64_t)(biased - 1) << 52) + (product.high >> dropped);
    const uint64_t half = UINT64_C(1) << (dropped - 1);
    const uint64_t rest = product.high & (2 * half - 1);
    /* The true product is greater by less than two units of the low word. */
    const bool above = rest > half || (rest == half && product.low > 0);
    const bool perhaps = rest + (product.low >= UINT64_MAX - 1) >= half;
    return (bracket){below + above, below + perhaps};
}

/* Any run of digits and at most one point, read as an integer, times 10^exponent. */
__attribute__((noinline)) static double long_value(const char *text, const char *end,
                                                   int64_t exponent) {
    while (text < end && *text <= '0') {
        text++;
    }
    uint64_t digits = 0;
    int64_t count = 0;
    for (const char *c = text; c < end; c++) {
        if (*c != '.' && count++ < WORD_DIGITS) {
            digits = digits * 10 + digit_of(*c);
        }
    }
    if (count == 0) {
        return 0;
    }
    const int64_t cut = count > WORD_DIGITS ? count - WORD_DIGITS : 0;
    const uint64_t low = estimate(digits, exponent + cut).low;
    const uint64_t high = estimate(digits + (cut > 0), exponent + cut).high;
    return from_bits(low == high ? low
                                 : mdsi_round_exactly(text, end, (int)(exponent + count), low));
}

double mdsi_decimal_value(mdsi_decimal decimal) {
    if (is_short(decimal.digits, decimal.exponent)) {
        return short_value(decimal.digits, decimal.exponent);
    }
    if (decimal.digits == 0) {
        return 0;
    }
    const bracket bits = estimate(decimal.digits, decimal.exponent);
    if (bits.low == bits.high) {
        return from_bits(bits.low);
    }
    char text[WORD_DIGITS + 1];
    for (size_t i = sizeof text; i-- > 0; decimal.digits /= 10) {
        text[i] = (char)('0' + decimal.digits % 10);
    }
    return long_value(text, text + sizeof text, decimal.exponent);
}

static inline const char *take_digits(const char *text, uint64_t *digits) {
    uint64_t sum = *digits;
    for (unsigned digit; (digit = digit_of(*text)) < 10; text++) {
        sum = sum * 10 + digit;
    }
    *digits = sum;
    return text;
}

/* A mark with no digits after it is not part of the number: "1em" is 1 and a unit. */
static const char *take_exponent(const char *mark, int64_t *exponent) {
    const char *c = mark + 1 + (mark[1] == '-' || mark[1] == '+');
    if (digit_of(*c) >= 10) {
        return mark;
    }
    int64_t power = 0;
    for (; digit_of(*c) < 10; c++) {
        if (power < INT64_MAX / 100) {
            power = power * 10 + digit_of(*c);
        }
    }
    *exponent += mark[1] == '-' ? -power : power;
    return c;
}

__attribute__((always_inline)) static inline const char *parse(const char *text, char other_mark,
                                                               double *value) {
    static const double signs[] = {1, -1};
    const bool negative = *text == '-';
    const char *first = text + (negative | (*text == '+'));
    uint64_t digits = 0;
    const char *last = take_digits(first, &digits);
    ptrdiff_t count = last - first;
    int64_t exponent = 0;
    if (*last == '.') {
        const char *fraction = last + 1;
        last = take_digits(fraction, &digits);
        exponent = fraction - last;
        count += last - fraction;
    }
    if (count == 0) {
        return NULL;
    }
    const int mark = *last | ('a' - 'A');
    const char *end = mark == 'e' || mark == other_mark ? take_exponent(last, &exponent) : last;

    if (count <= WORD_DIGITS && is_short(digits, exponent)) {
        *value = short_value(digits, exponent) * signs[negative];
        return end;
    }
    const bracket bits =
        count <= WORD_DIGITS && digits != 0 ? estimate(digits, exponent) : (bracket){0, 1};
    const double size =
        bits.low == bits.high ? from_bits(bits.low) : long_value(first, last, exponent);
    if (isinf(size)) {
        return NULL;
    }
    *value = size * signs[negative];
    return end;
}

const char *mds_number_parse(const char *text, double *value) {
    return parse(text, 'e', value);
}

const char *mdsi_real_parse(const char *text, double *value) {
    return parse(text, 'd', value);
}

const char *mdsi_integer_parse(const char *text, int64_t *value) {
    const bool negative = *text == '-';
    const char *first = text + (negative || *text == '+');
    const char *significant = first;
    while (*significant == '0') {
        significant++;
    }
    uint64_t size = 0;
    const char *end = take_digits(significant, &size);
    if (end == first || end - significant > WORD_DIGITS || size > (uint64_t)INT64_MAX + negative) {
        return NULL;
    }
    *value = negative && size > 0 ? -(int64_t)(size - 1) - 1 : (int64_t)size;
    return end;
}
