/* The C library is the reference. NUMBER_ROUNDS in the environment multiplies the seeded values. */
#include "formats/common/text/number.h"
#include "tests/support/support.h"
#include <float.h>
#include <inttypes.h>
#include <stdio.h>

static long rounds(long usual) {
    const char *factor = getenv("NUMBER_ROUNDS");
    return usual * (factor ? strtol(factor, NULL, 10) : 1);
}

static bool identical(double a, double b) {
    return a == b && !signbit(a) == !signbit(b);
}

static double random_double(uint64_t *seed) {
    double value = NAN;
    while (!isfinite(value)) {
        const uint64_t bits = random_bits(seed) >> (random_bits(seed) % 16 == 0 ? 11 : 0);
        memcpy(&value, &bits, sizeof value);
    }
    return value;
}

static void check_parse(const char *text) {
    char *stop = NULL;
    const double wanted = strtod(text, &stop);
    double value = NAN;
    const char *end = mds_number_parse(text, &value);
    if (isinf(wanted) || stop == text ? end != NULL : end != stop || !identical(value, wanted)) {
        cr_assert_fail("%s gives %a, not %a", text, value, wanted);
    }
}

static bool reads_as(uint64_t digits, int exponent, double value) {
    char text[48];
    snprintf(text, sizeof text, "%" PRIu64 "e%d", digits, exponent);
    return strtod(text, NULL) == value;
}

/* Reads back, no shorter decimal does, and it is the nearest of its length that does. */
static void check_format(double value) {
    char text[MDS_NUMBER_SIZE];
    char real[MDS_NUMBER_SIZE];
    bool right = mds_number_format(value, text) == strlen(text) &&
                 mdsi_real_format(value, real) == strlen(real) &&
                 identical(strtod(text, NULL), value) && strtod(real, NULL) == value;
    const double size = fabs(value);
    const mdsi_decimal decimal = mdsi_number_decimal(value);
    right = right && mdsi_decimal_value(decimal) == size;
    if (decimal.digits >= 10) {
        right = right && !reads_as(decimal.digits / 10, decimal.exponent + 1, size) &&
                !reads_as(decimal.digits / 10 + 1, decimal.exponent + 1, size);
    }
    char digits[24];
    char nearest[48];
    const int count = snprintf(digits, sizeof digits, "%" PRIu64, decimal.digits);
    snprintf(nearest, sizeof nearest, "%.*e", count - 1, size);
    if (strtod(nearest, NULL) == size) {
        right = right && nearest[0] == digits[0] && !strncmp(nearest + 2, digits + 1, count - 1);
    }
    if (!right) {
        cr_assert_fail("%a gives %s, %s and %se%d", value, text, real, digits, decimal.exponent);
    }
}

Test(number, seeded_decimals_parse_as_the_c_library_does) {
    uint64_t seed = 1;
    for (long i = rounds(2000000); i > 0; i--) {
        char text[64];
        const int count = random_integer(&seed, 1, 24);
        const int point = random_integer(&seed, 0, count + 3);
        char *c = text + (i % 2);
        text[0] = '-';
        for (int j = 0; j < count; j++) {
            *c++ = (char)(j == point ? '.' : '0' + random_bits(&seed) % 10);
        }
        *c = '\0';
        if (i % 3 != 0) {
            *c++ = 'e';
            const int reach = i % 3 == 1 ? 30 : 350;
            mdsi_integer_format(random_integer(&seed, -reach, reach), c);
        }
        check_parse(text);
    }
}

Test(number, decimals_at_and_beside_the_middle_of_two_doubles_round_correctly) {
    uint64_t seed = 2;
    for (long i = rounds(3000); i > 0; i--) {
        const double low = i % 2 ? random_double(&seed) : random_between(&seed, 1e14, 1e19);
        const long double middle = ((long double)low + nextafter(low, 0)) / 2;
        char text[900];
        snprintf(text, sizeof text, "%.*Le", random_integer(&seed, 15, 40), middle);
        check_parse(text);
        snprintf(text, sizeof text, "%.800Le", middle);
        check_parse(text);
        strchr(text, 'e')[-1] = '1';
        check_parse(text);
    }
}

Test(number, known_hard_cases_parse_as_the_c_library_does) {
    static const char cases[] =
        "0 -0 +0.0e99999999999999999999999 1e23 8.5e22 9007199254740993 9007199254740995 "
        "9007199254740992.99999999999999999999 2.2250738585072011e-308 2.2250738585072012e-308 "
        "1.7976931348623157e308 1.7976931348623158e308 1.7976931348623159e308 1e309 4.9e-324 "
        "2.4703282292062327e-324 2.4703282292062328e-324 2.47032822920623272088e-324 "
        "2.47032822920623272089e-324 1e-324 9999999999999999999e-343 9999999999999999999e-342 "
        "1e-342 1e-99999999999999999999999 1e99999999999999999999999 18446744073709551616 "
        "0.000000000000000000000000000001 00000000000000000000000000.5 7.3177701707893310e15 "
        "1em 1e+ 1.e2 .5.5 5. . - +. e5 -e5 --1 1d5 1,5";
    for (const char *c = cases; c; c = strchr(c, ' ') ? strchr(c, ' ') + 1 : NULL) {
        check_parse(c);
    }
    double value = 0;
    cr_assert(!mds_number_parse("nan", &value) && !mds_number_parse("inf", &value) &&
              !mds_number_parse(" 1", &value) && !mds_number_parse("", &value));
    cr_assert_str_eq(mds_number_parse("0x10", &value), "x10");
}

Test(number, seeded_doubles_print_shortest) {
    uint64_t seed = 3;
    for (long i = rounds(100000); i > 0; i--) {
        check_format(random_double(&seed));
        check_format(random_between(&seed, -1000, 1000));
        check_format((double)(random_bits(&seed) >> random_integer(&seed, 10, 63)) /
                     pow(10, random_integer(&seed, 0, 9)));
    }
}

Test(number, powers_of_two_and_ten_and_their_neighbours_print_shortest) {
    for (int power = -1074; power <= 1023; power++) {
        const double values[] = {ldexp(1, power), pow(10, power % 309), (power + 1075) * 5e-324};
        for (size_t i = 0; i < MDSI_COUNT(values); i++) {
            check_format(values[i]);
            check_format(nextafter(values[i], 0));
            check_format(nextafter(values[i], INFINITY));
        }
    }
    check_format(DBL_MAX);
}

Test(number, decimal_values_round_as_the_c_library_does) {
    uint64_t seed = 4;
    for (long i = rounds(100000); i > 0; i--) {
        const uint64_t digits = random_bits(&seed) >> random_integer(&seed, 0, 63);
        const int exponent = i % 2 ? random_integer(&seed, -360, 320) : -(int)(i % 3);
        const double value = mdsi_decimal_value((mdsi_decimal){digits, exponent});
        assert_near(reads_as(digits, exponent, value), true, 0);
    }
}

static void check_spellings(void) {
    static const struct {
        double value;
        const char *plain, *real;
    } cases[] = {
        {0, "0", "0.0"},
        {-0.0, "-0", "0.0"},
        {3, "3", "3.0"},
        {-1200, "-1200", "-1200.0"},
        {0.25, "0.25", "0.25"},
        {123.456, "123.456", "123.456"},
        {0.1 + 0.2, "0.30000000000000004", "0.30000000000000004"},
        {1e-6, "0.000001", "0.000001"},
        {9999999.99999999, "9999999.99999999", "9999999.99999999"},
        {1e7, "10000000", "10000000.0"},
        {-0.00000123, "-0.00000123", "-0.00000123"},
        {1e-7, "1e-7", "1.0E-07"},
        {1e15, "1000000000000000", "1000000000000000.0"},
        {1.5e16, "1.5e16", "1.5E+16"},
        {5e-324, "5e-324", "5.0E-324"},
        {-INFINITY, "-inf", "-inf"},
        {NAN, "nan", "nan"},
    };
    for (size_t i = 0; i < MDSI_COUNT(cases); i++) {
        char text[MDS_NUMBER_SIZE];
        mds_number_format(cases[i].value, text);
        cr_assert_str_eq(text, cases[i].plain);
        mdsi_real_format(cases[i].value, text);
        cr_assert_str_eq(text, cases[i].real);
    }
    double value = 0;
    cr_assert(*mdsi_real_parse("-1.5D+2,", &value) == ',' && value == -150);
    cr_assert(*mdsi_real_parse("1.5e-1;", &value) == ';' && value == 0.15);
    cr_assert(*mds_number_parse("2,5", &value) == ',' && value == 2);
}

Test(number, each_format_has_its_spelling) {
    check_spellings();
}

Test(number, a_decimal_comma_locale_changes_nothing) {
    enter_turkish_locale();
    check_spellings();
}

Test(number, integers_print_and_parse_as_the_c_library_does) {
    uint64_t seed = 5;
    for (int i = 0; i < 100000; i++) {
        const int64_t edges[] = {0, INT64_MIN, INT64_MAX, 99999999, 100000000};
        const int64_t value = i < 5 ? edges[i] : (int64_t)random_bits(&seed) >> (i % 64);
        char wanted[MDS_NUMBER_SIZE];
        char text[MDS_NUMBER_SIZE];
        int64_t back = 0;
        const size_t length = (size_t)snprintf(wanted, sizeof wanted, "%" PRId64, value);
        if (mdsi_integer_format(value, text) != length || strcmp(text, wanted) != 0 ||
            mdsi_integer_parse(wanted, &back) != wanted + length || back != value) {
            cr_assert_fail("%s", wanted);
        }
    }
    int64_t value = 0;
    cr_assert(!mdsi_integer_parse("9223372036854775808", &value) &&
              !mdsi_integer_parse("-9223372036854775809", &value) &&
              !mdsi_integer_parse("18446744073709551617", &value) &&
              !mdsi_integer_parse("-", &value));
    cr_assert(mdsi_integer_parse("+0000000000000000000000007", &value) && value == 7);
}
