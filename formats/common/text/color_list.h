/* A user's comma-separated list of colours. */
#ifndef MDSI_COLOR_LIST_H
#define MDSI_COLOR_LIST_H

#include <mdspline/document.h>

/* Reads the first colour, and moves `*list` past it and its comma. */
mds_status mdsi_color_list_next(const char **list, mds_color *color, mds_error *error);

#endif
