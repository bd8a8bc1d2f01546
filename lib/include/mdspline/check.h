/* What stops a drawing from being cut or extruded. */
#ifndef MDSPLINE_CHECK_H
#define MDSPLINE_CHECK_H

#include <mdspline/plot.h>

typedef enum mds_fault_kind {
    MDS_FAULT_OPEN_END = 0, /* `size` is the gap to the nearest other end */
    MDS_FAULT_DOUBLED_EDGE, /* at the middle of a stretch drawn again; `size` is its length */
    MDS_FAULT_CROSSING,     /* or contact, other than of two open ends; `size` is 0 */
    MDS_FAULT_TINY_EDGE,    /* `size` is the diagonal of its box */
    MDS_FAULT_OUT_OF_PLANE  /* `size` is the distance from the plane that holds most of the drawing
                             */
} mds_fault_kind;

typedef struct mds_fault {
    mds_fault_kind kind;
    size_t curves[2]; /* the curve at fault, and the other one involved or else the same */
    double point[3];
    double size;
} mds_fault;

/* "open_end", "doubled_edge", "crossing", "tiny_edge" or "out_of_plane"; NULL past the last. */
MDS_API const char *mds_fault_name(mds_fault_kind kind);

/* Finds the faults, kind after kind, whatever the layers and colours. The array is for mds_free,
 * and NULL if there are none. `tolerance`, in the document's unit, is what the option `clean` would
 * be given, or 0. `*complete`, which may be NULL, is false if it stopped counting crossings, as it
 * does after a million or more. Curves of dimension 1 are left out. */
MDS_API mds_status mds_document_check(const mds_document *document, double tolerance,
                                      mds_fault **faults, size_t *count, bool *complete,
                                      mds_error *error);

/* Draws the curves with each fault ringed, as the functions of plot.h do. */
MDS_API mds_status mds_plot_faults(const mds_document *document, const mds_fault *faults,
                                   size_t count, const char *path, const mds_plot_options *options,
                                   mds_error *error);

#endif
