/* Pairs each curve of one drawing with the most similar curve of another. A file and its conversion
 * consist of such twins, in whatever order. It is only a guess, for where to look first. */
#ifndef MDSI_TWINS_H
#define MDSI_TWINS_H

#include "lib/base/error.h"
#include "lib/base/names.h"
#include "lib/curve/curve.h"

/* `twins[side][i]` is the curve of the other list that is most like curve i of this one, or
 * MDSI_NOT_FOUND. Neither list is empty. Free both arrays, after a failure too. */
mds_status mdsi_find_twins(const mdsi_curve_list *lists[2], size_t *twins[2], mds_error *error);

#endif
