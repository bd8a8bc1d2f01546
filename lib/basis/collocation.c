#include <mdspline/collocation.h>

#include "lib/base/error.h"

mds_status mds_basis_collocation(const mds_basis *basis, size_t count, const double *parameters,
                                 int order, size_t *starts, size_t *columns, double *values,
                                 mds_error *error) {
    const size_t dimension = mds_space_dimension(mds_basis_space(basis));
    starts[0] = 0;
    for (size_t i = 0; i < count; i++) {
        mds_basis_values row;
        MDSI_CHECK(mds_basis_evaluate(basis, parameters[i], order, MDS_FROM_RIGHT, &row, error));
        for (size_t j = 0; j < row.count; j++) {
            columns[starts[i] + j] = (row.first + j) % dimension;
            values[starts[i] + j] = row.values[j];
        }
        starts[i + 1] = starts[i] + row.count;
    }
    return MDS_OK;
}
