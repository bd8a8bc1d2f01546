/* IGES 5.3: what its reader and writer both know. */
#ifndef MDSI_IGES_H
#define MDSI_IGES_H

#include "formats/format.h"

enum {
    MDSI_IGES_LINE_WIDTH = 80,
    MDSI_IGES_DATA_WIDTH = 72,      /* the section's letter follows */
    MDSI_IGES_PARAMETER_WIDTH = 64, /* the owner's number follows */
    MDSI_IGES_FIELD_WIDTH = 8
};

enum {
    MDSI_IGES_ARC = 100,
    MDSI_IGES_COMPOSITE = 102,
    MDSI_IGES_CONIC = 104,
    MDSI_IGES_POINTS = 106,
    MDSI_IGES_PLANE = 108,
    MDSI_IGES_LINE = 110,
    MDSI_IGES_CUBICS = 112,
    MDSI_IGES_MATRIX = 124,
    MDSI_IGES_BSPLINE = 126,
    MDSI_IGES_SURFACE = 128,
    MDSI_IGES_BOUNDARY = 141,
    MDSI_IGES_CURVE_ON_SURFACE = 142,
    MDSI_IGES_BOUNDED_SURFACE = 143,
    MDSI_IGES_TRIMMED_SURFACE = 144,
    MDSI_IGES_SOLID = 186,
    MDSI_IGES_SUBFIGURE = 308,
    MDSI_IGES_COLOR = 314,
    MDSI_IGES_GROUP = 402,
    MDSI_IGES_PROPERTY = 406,
    MDSI_IGES_INSTANCE = 408,
    MDSI_IGES_EDGE_LIST = 504,
    MDSI_IGES_LOOP = 508,
    MDSI_IGES_FACE = 510,
    MDSI_IGES_SHELL = 514
};

/* Forms of MDSI_IGES_PROPERTY. */
enum { MDSI_IGES_LEVEL_LIST = 1, MDSI_IGES_LEVEL_FUNCTION = 3, MDSI_IGES_NAME = 15 };

/* Bits of the subordinate switch. */
enum { MDSI_IGES_DEPENDENT = 1, MDSI_IGES_GROUPED = 2 };

typedef struct mdsi_iges_unit {
    const char *name;
    double millimetres; /* 0 for the flags that stand for no unit */
} mdsi_iges_unit;

/* By their numbers in a file. */
extern const mdsi_iges_unit mdsi_iges_units[12];
extern const mds_color mdsi_iges_colors[9];

mds_status mdsi_iges_read(mdsi_reader *reader);
mds_status mdsi_iges_write(mdsi_writer *writer);

#endif
