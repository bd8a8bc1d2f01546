/* Numbers of about 106 bits, as the unevaluated sum of two doubles (Dekker, "A floating-point
 * technique for extending the available precision"). Unlike long double, they give the same bits
 * on every machine. */
#ifndef MDSI_WIDE_H
#define MDSI_WIDE_H

#include <math.h>

/* `high` is the nearest double. */
typedef struct mdsi_wide {
    double high, low;
} mdsi_wide;

static inline mdsi_wide mdsi_wide_of(double value) {
    return (mdsi_wide){value, 0};
}

/* Exact. */
static inline mdsi_wide mdsi_wide_sum(double a, double b) {
    const double sum = a + b;
    const double from_b = sum - a;
    return (mdsi_wide){sum, (a - (sum - from_b)) + (b - from_b)};
}

static inline mdsi_wide mdsi_wide_add(mdsi_wide a, mdsi_wide b) {
    const mdsi_wide sum = mdsi_wide_sum(a.high, b.high);
    return mdsi_wide_sum(sum.high, sum.low + (a.low + b.low));
}

static inline mdsi_wide mdsi_wide_sub(mdsi_wide a, mdsi_wide b) {
    return mdsi_wide_add(a, (mdsi_wide){-b.high, -b.low});
}

static inline mdsi_wide mdsi_wide_mul(mdsi_wide a, mdsi_wide b) {
    const double product = a.high * b.high;
    const double rest = fma(a.high, b.high, -product) + (a.high * b.low + a.low * b.high);
    const double sum = product + rest;
    return (mdsi_wide){sum, rest - (sum - product)};
}

static inline mdsi_wide mdsi_wide_scale(mdsi_wide a, double factor) {
    return mdsi_wide_mul(a, mdsi_wide_of(factor));
}

static inline mdsi_wide mdsi_wide_div(mdsi_wide a, mdsi_wide b) {
    const double first = a.high / b.high;
    return mdsi_wide_sum(first, mdsi_wide_sub(a, mdsi_wide_scale(b, first)).high / b.high);
}

#endif
