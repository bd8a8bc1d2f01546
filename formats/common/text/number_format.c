/* Double to the shortest decimal that reads back, by Giulietti's Schubfach method. */
#include "formats/common/text/number.h"

#include "formats/common/text/number_powers.h"
#include <math.h>
#include <string.h>

/* The most that a double needs. */
enum { MAX_DIGITS = 17 };

/* The product's integer part, with the last bit set if a fraction was lost. `power` is too large by
 * up to one unit, which is why a remainder of 1 does not count. */
static inline uint64_t round_to_odd(mdsi_wide power, uint64_t factor) {
    const mdsi_wide product = mdsi_multiply_wide(power, factor);
    return product.high | (product.low > 1);
}

/* The interval that rounds to `size` is scaled by a power of ten until it is between 1 and 10 wide.
 * Then it holds at most one multiple of ten, which is the answer, and otherwise the answer is one
 * of the two integers around the value. All is counted in quarters. Trailing zeros may remain. */
static inline mdsi_decimal schubfach(double size) {
    uint64_t bits;
    memcpy(&bits, &size, sizeof bits);
    const uint64_t hidden = UINT64_C(1) << 52;
    const int biased = (int)(bits >> 52);
    const uint64_t significand = (bits & (hidden - 1)) | (biased > 0 ? hidden : 0);
    const int twos = (biased > 0 ? biased : 1) - 1075;
    const bool lopsided = significand == hidden && biased > 1;

    /* floor(log10) of the interval's width: 2^twos, or three quarters of that. */
    const int tens = (twos * 1262611 - (lopsided ? 524031 : 0)) >> 22;
    const int shift = twos + mdsi_power_bits(-tens) + 1;
    mdsi_wide power = mdsi_wide_powers[-tens - MDSI_POWER_MIN];
    power.low++;

    const uint64_t open = significand & 1;
    const uint64_t value = round_to_odd(power, 4 * significand << shift);
    const uint64_t low = round_to_odd(power, (4 * significand - 2 + lopsided) << shift) + open;
    const uint64_t high = round_to_odd(power, (4 * significand + 2) << shift) - open;

    const uint64_t below = value / 4;
    const uint64_t coarse = below / 10;
    const bool coarse_below = low <= 40 * coarse;
    const bool coarse_above = 40 * coarse + 40 <= high;
    const bool nearer_above = (value & 3) + (below & 1) > 2;
    const bool above = (4 * below + 4 <= high) & ((low > 4 * below) | nearer_above);
    const bool shorter = coarse_below | coarse_above;
    return (mdsi_decimal){shorter ? 10 * (coarse + coarse_above) : below + above, tens};
}

/* Whether `size` is a decimal of up to seven digits before the point and eight after, as most in a
 * drawing are. No two decimals of 15 digits are the same double, so it is then the shortest. */
static inline bool is_plain(double size, uint64_t *digits) {
    if (!(MDSI_ROUNDS_ONCE && size >= 1e-6 && size < 1e7)) {
        return false;
    }
    const int64_t scaled = (int64_t)(size * 1e8 + 0.5);
    *digits = (uint64_t)scaled;
    return (double)scaled / 1e8 == size;
}

mdsi_decimal mdsi_number_decimal(double value) {
    if (value == 0) {
        return (mdsi_decimal){0, 0};
    }
    mdsi_decimal decimal = {.exponent = -8};
    if (!is_plain(fabs(value), &decimal.digits)) {
        decimal = schubfach(fabs(value));
    }
    for (; decimal.digits % 10000 == 0; decimal.exponent += 4) {
        decimal.digits /= 10000;
    }
    for (; decimal.digits % 10 == 0; decimal.exponent++) {
        decimal.digits /= 10;
    }
    return decimal;
}

/* Of a number that is not 0. */
static inline int digit_count(uint64_t number) {
    const int guess = ((64 - __builtin_clzll(number)) * 1233) >> 12;
    return guess + (number >= mdsi_integer_powers[guess]);
}

/* The eight digits of a number below 10^8, one a byte, the first in the lowest. Each step divides
 * every lane at once, by a multiplication. */
static inline uint64_t spread_digits(uint64_t number) {
    const uint64_t fours = number / 10000 | (number % 10000) << 32;
    const uint64_t hundreds = (fours * 10486 >> 20) & 0x0000007F0000007F;
    const uint64_t twos = hundreds | (fours - hundreds * 100) << 16;
    const uint64_t tens = (twos * 103 >> 10) & 0x000F000F000F000F;
    return tens | (twos - tens * 10) << 8;
}

static inline void store_digits(char *text, uint64_t spread) {
    spread |= 0x3030303030303030;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    spread = __builtin_bswap64(spread);
#endif
    memcpy(text, &spread, sizeof spread);
}

/* Writes exactly MAX_DIGITS digits, and returns how many are left without the trailing zeros. */
static inline int put_digits(char *text, uint64_t digits) {
    const uint64_t upper = digits / 100000000;
    const uint64_t middle = spread_digits(upper % 100000000);
    const uint64_t last = spread_digits(digits % 100000000);
    text[0] = (char)('0' + upper / 100000000);
    store_digits(text + 1, middle);
    store_digits(text + 9, last);
    if (last != 0) {
        return MAX_DIGITS - __builtin_clzll(last) / 8;
    }
    return middle != 0 ? 9 - __builtin_clzll(middle) / 8 : 1;
}

/* `whole` digits, from 1 to MAX_DIGITS, come before the point. */
static inline char *put_fixed(char *text, uint64_t digits, int whole, bool always_point) {
    const int count = put_digits(text + 1, digits);
    /* The point is swapped along, since a plain copy would be compiled to a call of memmove. */
    char carried = '.';
    for (int i = whole; i > 0; i--) {
        const char digit = text[i];
        text[i] = carried;
        carried = digit;
    }
    text[0] = carried;
    if (count > whole) {
        return text + count + 1;
    }
    text[whole + 1] = '0';
    return text + whole + (always_point ? 2 : 0);
}

/* Of a number below 10^8. */
static inline char *put_whole(char *text, uint64_t number) {
    const uint64_t spread = spread_digits(number);
    const int zeros = __builtin_ctzll(spread | UINT64_C(1) << 56) / 8;
    store_digits(text, spread >> 8 * zeros);
    return text + 8 - zeros;
}

/* What is_plain gave, with no branch that depends on its length. */
static inline char *put_plain(char *text, uint64_t digits, bool always_point) {
    const uint64_t fraction = spread_digits(digits % 100000000);
    char *point = put_whole(text, digits / 100000000);
    *point = '.';
    store_digits(point + 1, fraction);
    const int places = 8 - __builtin_clzll(fraction | 1) / 8;
    return point + (always_point || fraction != 0 ? 1 + places : 0);
}

static char *put_exponent(char *text, int exponent, bool for_cad) {
    const int size = exponent < 0 ? -exponent : exponent;
    *text++ = for_cad ? 'E' : 'e';
    if (for_cad || exponent < 0) {
        *text++ = exponent < 0 ? '-' : '+';
    }
    if (for_cad && size < 10) {
        *text++ = '0';
    }
    char digits[MDS_NUMBER_SIZE];
    const size_t count = mdsi_integer_format(size, digits);
    memcpy(text, digits, count);
    return text + count;
}

static size_t put_word(char *text, const char *word) {
    const size_t length = strlen(word);
    memcpy(text, word, length + 1);
    return length;
}

static size_t format_any(double value, bool for_cad, char *text) {
    if (!isfinite(value)) {
        return put_word(text, isnan(value) ? "nan" : value < 0 ? "-inf" : "inf");
    }
    const mdsi_decimal decimal = schubfach(fabs(value));
    const int count = digit_count(decimal.digits);
    const uint64_t digits = decimal.digits * mdsi_integer_powers[MAX_DIGITS - count];
    const int whole = count + decimal.exponent;

    *text = '-';
    char *end = text + (value < 0);
    if (whole > 0 && whole < MAX_DIGITS) {
        end = put_fixed(end, digits, whole, for_cad);
    } else if (whole <= 0 && whole > -6) {
        memcpy(end, "0.00000", 8);
        end += 2 - whole;
        end += put_digits(end, digits);
    } else {
        end = put_exponent(put_fixed(end, digits, 1, for_cad), whole - 1, for_cad);
    }
    *end = '\0';
    return (size_t)(end - text);
}

__attribute__((always_inline)) static inline size_t format(double value, bool for_cad, char *text) {
    if (value == 0) {
        return for_cad ? put_word(text, "0.0") : put_word(text, signbit(value) ? "-0" : "0");
    }
    uint64_t digits = 0;
    if (!is_plain(fabs(value), &digits)) {
        return format_any(value, for_cad, text);
    }
    *text = '-';
    char *end = put_plain(text + (value < 0), digits, for_cad);
    *end = '\0';
    return (size_t)(end - text);
}

size_t mds_number_format(double value, char text[MDS_NUMBER_SIZE]) {
    return format(value, false, text);
}

size_t mdsi_real_format(double value, char text[MDS_NUMBER_SIZE]) {
    return format(value, true, text);
}

size_t mdsi_integer_format(int64_t value, char text[MDS_NUMBER_SIZE]) {
    uint64_t size = value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
    *text = '-';
    char *end = text + (value < 0);
    if (size < 10) {
        *end++ = (char)('0' + size);
    } else if (size < 100000000) {
        end = put_whole(end, size);
    } else {
        end += digit_count(size);
        for (char *c = end; size > 0; size /= 10) {
            *--c = (char)('0' + size % 10);
        }
    }
    *end = '\0';
    return (size_t)(end - text);
}
