/* Booleans, strokes and offsets, on the curves themselves.
 *
 * The region of a document is all that its shapes would fill, each by its fill rule and whatever
 * its colours; an open curve is closed by its chord. The curves must lie in one plane, which may be
 * any.
 *
 * A result has one filled shape for each face: its outer loop, then its holes. Its curves are
 * closed, cross and touch nothing, and have the inside on their left. Every point farther than
 * `*bound` from the true border is on the right side of it. `tolerance` is the most that this may
 * be, or 0 for 0.001% of the diagonal. `bound` may be NULL.
 *
 * To weld the paint of a whole drawing, set `options.weld`. */
#ifndef MDSPLINE_REGION_H
#define MDSPLINE_REGION_H

#include <mdspline/document.h>

typedef enum mds_boolean {
    MDS_UNION = 0,
    MDS_INTERSECTION,
    MDS_DIFFERENCE /* the first less the second */
} mds_boolean;

/* The result has the first one's unit. `second` may be NULL, which is an empty region. */
MDS_API mds_status mds_region_boolean(const mds_document *first, const mds_document *second,
                                      mds_boolean operation, double tolerance,
                                      mds_document **result, double *bound, mds_error *error);

/* Grows the region, or shrinks it if the distance is negative, with round corners. */
MDS_API mds_status mds_region_offset(const mds_document *document, double distance,
                                     double tolerance, mds_document **result, double *bound,
                                     mds_error *error);

/* What a pen covers along the curve, by the style's width, caps, joins, miter limit and dashes. */
MDS_API mds_status mds_region_stroke(const mds_curve *curve, const mds_style *style,
                                     double tolerance, mds_document **result, double *bound,
                                     mds_error *error);

#endif
