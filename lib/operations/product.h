/* Products of polynomials in Bernstein form, up to three times the highest degree. */
#ifndef MDSI_PRODUCT_H
#define MDSI_PRODUCT_H

#include "lib/bezier/bezier.h"

typedef struct mdsi_polynomial {
    int degree;
    double coefficients[3 * MDS_MAX_DEGREE + 1];
} mdsi_polynomial;

/* Adds factor * a * b to `sum`, which has the product's degree. */
void mdsi_add_product(mdsi_polynomial *sum, double factor, const mdsi_polynomial *a,
                      const mdsi_polynomial *b);

/* A piece's weight function, and one coordinate of its numerator about `origin`. */
void mdsi_piece_weight(const mdsi_bezier *piece, mdsi_polynomial *weight);
void mdsi_piece_numerator(const mdsi_bezier *piece, int axis, mdsi_vec origin,
                          mdsi_polynomial *numerator);

/* One coordinate of the derivative with respect to u. For a rational piece it is times the square
 * of the weight function, and has degree 2 d - 1. */
void mdsi_piece_velocity(const mdsi_bezier *piece, int axis, mdsi_polynomial *velocity);

#endif
