/* Geometric continuity (section 6 of the paper): the corner cuts of joins that a connection matrix
 * reaches. docs/mathematics.md derives them. */
#ifndef MDSI_CONNECTIONS_H
#define MDSI_CONNECTIONS_H

#include "lib/base/wide.h"
#include "lib/space/window.h"

/* Checks that a matrix for continuity `order` has the form that the paper asks for. */
mds_status mdsi_check_connection(const double *matrix, int order, size_t break_index, double at,
                                 mds_error *error);

/* Whether some connection matrix is not the identity. */
bool mdsi_space_is_geometric(const mds_space *space);

/* The join's condition on the right-hand derivative of order r: it is the sum, over l = 1 to r, of
 * factors[l] times the left-hand one of order l. Each is taken on its own piece's [0, 1]. */
void mdsi_join_factors(const mds_space *space, ptrdiff_t join, int r, mdsi_wide *factors);

/* `cuts` holds, for each inner join of the window and each order up to its continuity, the
 * a(1..order) and b(0..order-1) of lib/space/joining.h. This replaces those that a matrix changes,
 * or fails, naming the break-point, if the space has no B-spline basis. */
mds_status mdsi_geometric_cuts(const mds_space *space, mdsi_window window, double *cuts,
                               mds_error *error);

#endif
