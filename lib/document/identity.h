/* What our own formats keep of a document, and whether two are the same in all of that. */
#ifndef MDSI_IDENTITY_H
#define MDSI_IDENTITY_H

#include "lib/document/document.h"

/* The style's miter limit, or 0 if that is the usual one, whether it was given or not. */
static inline double mdsi_unusual_miter_limit(const mds_style *style) {
    return style->miter_limit == 4 ? 0 : style->miter_limit;
}

/* Whether the two agree in their miter limit, dashes and paint order. */
bool mdsi_same_stroke_details(const mds_style *a, const mds_style *b);

/* Whether any shape has one of those, which version 1 of our formats cannot hold. */
bool mdsi_has_stroke_details(const mds_document *document);

/* Numbers must have the same bits. */
bool mdsi_same_curve(const mds_curve *a, const mds_curve *b);
bool mdsi_same_document(const mds_document *a, const mds_document *b);

#endif
