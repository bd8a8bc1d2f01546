/* What a closed curve encloses, in whatever plane it lies. */
#ifndef MDSI_ENCLOSURE_H
#define MDSI_ENCLOSURE_H

#include "lib/curve/curve.h"

/* The area, along the normal about which the curve turns. It is exact for conics and up to
 * degree 5. An open curve is closed by its chord. */
mdsi_vec mdsi_curve_vector_area(const mds_curve *curve);

/* Whether its area is more than that of a strip of this width, as long as its diagonal. */
bool mdsi_curve_is_wider(const mds_curve *loop, double width);

/* How often the curve goes round the point, counter-clockwise about `normal`. */
int mdsi_curve_winding(const mds_curve *curve, mdsi_vec point, mdsi_vec normal);

#endif
