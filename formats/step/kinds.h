/* The STEP entities that we tell apart. Those with the same layout and meaning share a kind. */
#ifndef MDSI_STEP_KINDS_H
#define MDSI_STEP_KINDS_H

#include <stddef.h>

/* A complex instance has the first of the kinds of its parts, so a supertype comes first. */
typedef enum mdsi_step_kind {
    /* Curves */
    MDSI_STEP_LINE,
    MDSI_STEP_CIRCLE,
    MDSI_STEP_ELLIPSE,
    MDSI_STEP_PARABOLA,
    MDSI_STEP_HYPERBOLA,
    MDSI_STEP_POLYLINE,
    MDSI_STEP_BSPLINE,
    MDSI_STEP_BSPLINE_SUBTYPE,
    MDSI_STEP_TRIMMED,
    MDSI_STEP_COMPOSITE,
    MDSI_STEP_SURFACE_CURVE,
    MDSI_STEP_REPLICA,
    MDSI_STEP_EDGE,

    /* What holds curves */
    MDSI_STEP_SET,
    MDSI_STEP_TOPOLOGY,
    MDSI_STEP_SURFACE_MODEL,
    MDSI_STEP_FACE,
    MDSI_STEP_BOUNDED_SURFACE,
    MDSI_STEP_POLY_LOOP,

    /* Surfaces that have a border of their own */
    MDSI_STEP_SURFACE,
    MDSI_STEP_SURFACE_SUBTYPE,
    MDSI_STEP_TRIMMED_SURFACE,

    /* What curves are made of */
    MDSI_STEP_POINT,
    MDSI_STEP_DIRECTION,
    MDSI_STEP_VECTOR,
    MDSI_STEP_PLACEMENT_2D,
    MDSI_STEP_PLACEMENT_3D,
    MDSI_STEP_OPERATOR,
    MDSI_STEP_VERTEX,
    MDSI_STEP_SEGMENT,

    /* Products and assemblies */
    MDSI_STEP_REPRESENTATION,
    MDSI_STEP_SHAPE,
    MDSI_STEP_RELATIONSHIP,
    MDSI_STEP_RELATIONSHIP_SUBTYPE,
    MDSI_STEP_ITEM_TRANSFORMATION,
    MDSI_STEP_MAPPED_ITEM,
    MDSI_STEP_MAP,
    MDSI_STEP_SHAPE_DEFINITION,
    MDSI_STEP_PLACED_SHAPE,
    MDSI_STEP_PRODUCT_SHAPE,
    MDSI_STEP_DEFINITION,
    MDSI_STEP_USAGE,

    /* Presentation */
    MDSI_STEP_STYLED_ITEM,
    MDSI_STEP_CURVE_STYLE,
    MDSI_STEP_RGB,
    MDSI_STEP_NAMED_COLOR,
    MDSI_STEP_LAYER,
    MDSI_STEP_INVISIBILITY,

    MDSI_STEP_LEFT_OUT, /* no shape leads to it, but a user would miss it */
    MDSI_STEP_OTHER
} mdsi_step_kind;

#define MDSI_STEP_LAST_CURVE MDSI_STEP_EDGE
#define MDSI_STEP_LAST_HOLDER MDSI_STEP_POLY_LOOP

mdsi_step_kind mdsi_step_kind_named(const char *name, size_t length);

#endif
