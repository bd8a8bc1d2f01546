/* Turns the outlines that an IGES or STEP reader finds into the shapes of its document. */
#ifndef MDSI_DRAWING_H
#define MDSI_DRAWING_H

#include "formats/common/cad/outline.h"

/* The strings are in a drawing's `names`, so equal ones are the same pointer. */
typedef struct mdsi_attributes {
    const char *name;
    const char *layer;
    mds_color color;
} mdsi_attributes;

/* What an entity has from those that lead to it. */
typedef struct mdsi_setting {
    mdsi_affine map;
    mdsi_attributes attributes;
    size_t depth;
    size_t instance; /* numbers the placement: within one, nothing is drawn twice */
    size_t group;    /* numbers the group, or 0: its outlines with equal attributes share a shape */
    bool edge;       /* it bounds a face, so the next face may bring the same curve again */
} mdsi_setting;

/* Start from {.outline.reader = reader}. */
typedef struct mdsi_drawing {
    mdsi_outline outline;
    mdsi_names names;
    mdsi_tally skipped;
    bool hides;         /* some of those are hidden */
    size_t point_count; /* of the curves added or held back */
    size_t serial;      /* the last number given to an instance or a group */
    size_t open_group;  /* the group whose outlines may go on filling the last shape, or 0 */
    mdsi_attributes open_attributes;
    struct mdsi_edge *edges; /* held back until all are known */
    size_t edge_count;
    size_t edge_capacity;
} mdsi_drawing;

/* `own` with what it lacks taken from `outer`. */
mdsi_attributes mdsi_attributes_inherit(mdsi_attributes own, mdsi_attributes outer);

/* The colour whose red, green and blue run from 0 to `full`. */
mds_color mdsi_drawing_color(const double channels[3], double full);

static inline mdsi_affine mdsi_drawing_scaling(double scale) {
    return (mdsi_affine){.x.x = scale, .y.y = scale, .z.z = scale};
}

/* Whether to draw something that may be hidden. If not, it is counted as skipped. */
bool mdsi_drawing_shows(mdsi_drawing *drawing, bool hidden);

/* Keeps UTF-8 text in `names`, and frees it; NULL text is a failed allocation. Blanks around it
 * are dropped, and a blank name gives NULL. */
mds_status mdsi_drawing_name(mdsi_drawing *drawing, char *text, const char **name);

/* Gives the document the unit that is `millimetres` long, or a unit of ours near it, and returns
 * how many of those make one of the file's. */
double mdsi_drawing_set_unit(mdsi_drawing *drawing, double millimetres);

/* Places the outline's parts, and empties it. `composite` says that the file joined them. */
mds_status mdsi_drawing_add(mdsi_drawing *drawing, const mdsi_setting *setting, bool composite);

/* Adds each edge once, and warns of what was skipped. Fails if there is no curve. */
mds_status mdsi_drawing_finish(mdsi_drawing *drawing);

void mdsi_drawing_free(mdsi_drawing *drawing);

#endif
