/* A basis at many parameters: the rows of its collocation matrix. */
#ifndef MDSPLINE_COLLOCATION_H
#define MDSPLINE_COLLOCATION_H

#include <mdspline/basis.h>

/* Writes the values (order 0) or derivatives from the right, in compressed sparse rows: row i is
 * entries starts[i] to starts[i + 1] - 1 of `columns` and `values`. `starts` has room for count + 1
 * entries, and the other two for count times one more than the highest degree. In a short periodic
 * space a column comes up more than once in a row, and its values add. */
MDS_API mds_status mds_basis_collocation(const mds_basis *basis, size_t count,
                                         const double *parameters, int order, size_t *starts,
                                         size_t *columns, double *values, mds_error *error);

#endif
