/* Any double, exactly: a short description of a number near it, then a nudge of so many doubles. */
#ifndef MDSI_MDZ_REALS_H
#define MDSI_MDZ_REALS_H

#include "formats/common/text/number.h"
#include "formats/mdz/coder.h"
#include <string.h>

#define MDZ_RECENT_REALS 256

typedef enum mdsi_mdz_real_kind {
    MDZ_REAL_PAGE,
    MDZ_REAL_GRID,
    MDZ_REAL_STROKE,
    MDZ_REAL_OTHER,
    MDZ_REAL_WEIGHT,
    MDZ_REAL_WIDTH,
    MDZ_REAL_RATIO,
    MDZ_REAL_KINDS
} mdsi_mdz_real_kind;

/* What is remembered of each kind. Zeroed is empty. */
typedef struct mdsi_mdz_reals {
    double recent[MDZ_REAL_KINDS][MDZ_RECENT_REALS]; /* the latest first */
    int counts[MDZ_REAL_KINDS];
    int last_forms[MDZ_REAL_KINDS];
} mdsi_mdz_reals;

/* The value is near origin + scale * r, and r may well be `guess`. */
typedef struct mdsi_mdz_real {
    mdsi_mdz_real_kind kind;
    double origin, scale, guess;
} mdsi_mdz_real;

double mdsi_mdz_code_real(mdsi_mdz_coder *coder, mdsi_mdz_reals *reals, const mdsi_mdz_real *real,
                          double value);

/* The same with origin 0 and scale 1. */
double mdsi_mdz_code_plain(mdsi_mdz_coder *coder, mdsi_mdz_reals *reals, mdsi_mdz_real_kind kind,
                           double guess, double value);

/* Roughly the bits that mdsi_mdz_code_real would write. */
int mdsi_mdz_real_cost(const mdsi_mdz_reals *reals, const mdsi_mdz_real *real, double value);

/* `value`, as its distance in doubles from `base`. Both must be finite. */
double mdsi_mdz_code_nudge(mdsi_mdz_coder *coder, int topic, double base, double value);

/* The binary digits of that distance; more than 64 if `base` is not finite. */
int mdsi_mdz_nudge_length(double base, double value);

/* Unlike ==, tells the two zeros apart. */
static inline bool mdsi_mdz_same(double a, double b) {
    uint64_t bits[2];
    memcpy(&bits[0], &a, sizeof a);
    memcpy(&bits[1], &b, sizeof b);
    return bits[0] == bits[1];
}

#endif
