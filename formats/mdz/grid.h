/* The grids on which coordinates are whole numbers.
 *
 * Decoding uses only + - * / and the square root, which IEEE 754 rounds one way, so it gives the
 * same bits everywhere, provided that each operation is rounded to a double by itself. */
#ifndef MDSI_MDZ_GRID_H
#define MDSI_MDZ_GRID_H

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#if defined(__FAST_MATH__) || FLT_EVAL_METHOD == 2
#error ".mdz needs plain IEEE doubles: drop -ffast-math, and on x87 add -msse2 -mfpmath=sse"
#endif

/* No whole number of the format is larger, so sums of them are exact as doubles too. */
#define MDZ_MAX_WHOLE (INT64_C(1) << 48)

/* Place n is at n * unit / parts. Multiples of the unit are the round numbers of a drawing. */
typedef struct mdsi_mdz_grid {
    double unit;
    int64_t parts;
} mdsi_mdz_grid;

static inline double mdsi_mdz_value(const mdsi_mdz_grid *grid, double place) {
    return place * grid->unit / (double)grid->parts + 0.0;
}

/* The nearest whole number, halves away from zero; 0 if it is out of range or NaN. */
static inline int64_t mdsi_mdz_round(double x) {
    return fabs(x) <= (double)MDZ_MAX_WHOLE ? (int64_t)(x < 0 ? x - 0.5 : x + 0.5) : 0;
}

static inline double mdsi_mdz_measure(const mdsi_mdz_grid *grid, double value) {
    return value * (double)grid->parts / grid->unit;
}

static inline int64_t mdsi_mdz_place(const mdsi_mdz_grid *grid, double value) {
    return mdsi_mdz_round(mdsi_mdz_measure(grid, value));
}

static inline bool mdsi_mdz_on_grid(const mdsi_mdz_grid *grid, double value) {
    const double nearest = mdsi_mdz_value(grid, (double)mdsi_mdz_place(grid, value));
    return nearest == value && !(value == 0 && signbit(value));
}

static inline bool mdsi_mdz_same_grid(const mdsi_mdz_grid *a, const mdsi_mdz_grid *b) {
    return a->unit == b->unit && a->parts == b->parts;
}

/* The ladder of grids that quantizing moves curves to, and that the writer tries. A higher rung is
 * a finer grid. It is no part of the format, which takes any grid. */
#define MDZ_RUNGS_A_DECADE 5
mdsi_mdz_grid mdsi_mdz_rung(int rung);

/* The lowest rung whose step is at most `step`, which is positive. */
int mdsi_mdz_rung_for(double step);

#endif
