/* The spellings of numbers that formats need, beside those of <mdspline/number.h>. A formatter
 * writes a NUL and returns the length. A parser returns where it stopped, or NULL. */
#ifndef MDSI_NUMBER_H
#define MDSI_NUMBER_H

#include <mdspline/number.h>

/* The shortest decimal for |value|, which is finite: digits * 10^exponent, with no trailing zero
 * in `digits`. Zero is 0 * 10^0. */
typedef struct mdsi_decimal {
    uint64_t digits;
    int exponent;
} mdsi_decimal;

mdsi_decimal mdsi_number_decimal(double value);

/* The double nearest to digits * 10^exponent, the same on every machine. */
double mdsi_decimal_value(mdsi_decimal decimal);

/* For CAD formats: the shortest again, always with a digit on each side of a decimal point, and
 * never a negative zero ("3.0", "0.25", "1.0E-07"). */
size_t mdsi_real_format(double value, char text[MDS_NUMBER_SIZE]);

size_t mdsi_integer_format(int64_t value, char text[MDS_NUMBER_SIZE]);

/* As mds_number_parse, but D or d may mark the exponent too. */
const char *mdsi_real_parse(const char *text, double *value);

/* [sign] digits; NULL on overflow. */
const char *mdsi_integer_parse(const char *text, int64_t *value);

#endif
