/* What the steps of cleaning share. */
#ifndef MDSI_CLEANING_H
#define MDSI_CLEANING_H

#include "lib/document/document.h"
#include "lib/geometry/tiny_edges.h"

/* In the document's unit. */
typedef struct mdsi_clean_sizes {
    double gap;          /* the widest that is closed */
    double doubled;      /* how near two edges are one */
    double loop_doubled; /* the same, where removing one would open a closed outline */
    mdsi_tiny_sizes tiny;
} mdsi_clean_sizes;

/* For a drawing in this box, under a tolerance or, with 0, by default. */
mdsi_clean_sizes mdsi_clean_sizes_for(const mdsi_box *box, mds_unit unit, double tolerance);

typedef struct mdsi_cleaning {
    mds_document *document;
    mdsi_clean_sizes sizes;
    bool across; /* layers and paint keep nothing apart */
    bool widths; /* strokes are to be outlined, so their widths keep them apart */
    bool welds;  /* closed curves are to bound regions, so each stays whole or goes whole */
    bool glance; /* change nothing, and stop at the first thing that would be changed */
    size_t doubles;
    double moved;
    mds_error *error;
} mdsi_cleaning;

/* Whether it has a fill that shows. A stroked line has none, whatever it inherits. */
bool mdsi_shape_is_filled(const mds_document *document, const mdsi_shape *shape);

/* An order in which shapes are equal if their edges may be joined or stand in for each other: by
 * staging, with `widths` by stroke width, and unless `across` by layer, colour and dashes. */
int mdsi_compare_pens(const mdsi_shape *a, const mdsi_shape *b, bool across, bool widths);

/* twins.c. Removes filled shapes, and for a weld closed curves, that another repeats whole. */
mds_status mdsi_remove_twins(mdsi_cleaning *job);

/* doubled_edges.c. Removes doubled stretches from all other curves. */
mds_status mdsi_remove_doubled_edges(mdsi_cleaning *job);

#endif
