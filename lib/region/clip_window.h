/* A solved region that other things are seen through: what it leaves of boxes, curves and loops. */
#ifndef MDSI_CLIP_WINDOW_H
#define MDSI_CLIP_WINDOW_H

#include "lib/geometry/box_tree.h"
#include "lib/region/region.h"

/* Start from a zeroed one, and fill `loops`. */
typedef struct mdsi_clip_window {
    mdsi_loops loops;
    mdsi_box_tree tree; /* of their pieces */
} mdsi_clip_window;

typedef enum mdsi_seen { MDSI_SEEN_NONE, MDSI_SEEN_SOME, MDSI_SEEN_ALL } mdsi_seen;

/* Comes between filling and using. */
mds_status mdsi_clip_window_index(mdsi_clip_window *window, mds_error *error);

/* MDSI_SEEN_SOME if the border may come into the box. */
mdsi_seen mdsi_clip_window_sees(const mdsi_clip_window *window, const mdsi_box *box);

/* Adds the region as an operand, simplified where it is outside the box. */
void mdsi_clip_window_append(const mdsi_clip_window *window, const mdsi_box *box, size_t operand,
                             mdsi_loops *loops);

/* Adds the parts of a curve that are inside or within `reach` of the border to the list, unless
 * `*seen` says that they are all of it. */
mds_status mdsi_clip_window_trim(const mdsi_clip_window *window, const mds_curve *curve,
                                 double reach, mdsi_curve_list *parts, mdsi_seen *seen,
                                 mds_error *error);

void mdsi_clip_window_free(mdsi_clip_window *window);

#endif
