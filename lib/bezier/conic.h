/* Unbounded lines and conics in the parametrisations of CAD formats, and their exact parts. */
#ifndef MDSI_CONIC_H
#define MDSI_CONIC_H

#include "lib/curve/builder.h"

typedef enum mdsi_conic_kind {
    MDSI_CONIC_LINE,     /* origin + u t */
    MDSI_CONIC_ELLIPSE,  /* origin + u cos t + v sin t */
    MDSI_CONIC_PARABOLA, /* origin + u t^2 + v t */
    MDSI_CONIC_HYPERBOLA /* origin + u cosh t + v sinh t */
} mdsi_conic_kind;

/* u and v are perpendicular. */
typedef struct mdsi_conic {
    mdsi_conic_kind kind;
    mdsi_vec origin, u, v;
} mdsi_conic;

mdsi_vec mdsi_conic_point(const mdsi_conic *conic, double t);

/* The parameter of a point that lies on the conic, or close to it. */
double mdsi_conic_parameter(const mdsi_conic *conic, mdsi_vec point);

/* Starts a curve with the part between two parameters. An ellipse runs the way its parameter
 * rises if `forward`, else the other way, and is whole if its ends are the same. */
void mdsi_conic_draw(const mdsi_conic *conic, double from, double to, bool forward,
                     mdsi_builder *builder);

/* The conic a x^2 + b x y + c y^2 + d x + e y + f = 0 in the plane of `near`, which also picks a
 * hyperbola's branch. An ellipse runs counter-clockwise. The quadratic part counts as a
 * parabola's if its eigenvalues are further apart than the ratio `flatness`. False if the
 * equation has no real conic. */
bool mdsi_conic_from_equation(const double coefficients[6], mdsi_vec near, double flatness,
                              mdsi_conic *conic);

#endif
