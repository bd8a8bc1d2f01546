/* The parts of a composite curve, on their way to becoming one curve.
 *
 * A CAD file rounds each entity on its own, so parts that it declares joined seldom quite meet.
 * The gaps are closed here, in a way that leaves circles circles. */
#ifndef MDSI_OUTLINE_H
#define MDSI_OUTLINE_H

#include "formats/reader.h"
#include "lib/curve/bspline.h"

/* Start from {reader}; free `parts`. Parts form a stack: a function that takes `first` works on
 * those from that index on, so composites can nest. */
typedef struct mdsi_outline {
    mdsi_reader *reader;
    size_t line;       /* of the entity being read */
    double resolution; /* the distance below which the file takes two points for one */
    double moved;      /* the widest gap closed, beyond rounding */
    mdsi_curve_list parts;
} mdsi_outline;

/* Adds what the reader's builder holds, unless that has no length. */
mds_status mdsi_outline_add_built(mdsi_outline *outline);

/* Frees the parts from `first` on. */
void mdsi_outline_drop(mdsi_outline *outline, size_t first);

/* mdsi_reader_recover, which also drops what a faulty entity has built, and added from `first` on.
 */
mds_status mdsi_outline_recover(mdsi_outline *outline, size_t first, mds_status status);

/* Knots that fall by rounding are made level. `what` names the entity in an error. */
mds_status mdsi_outline_add_bspline(mdsi_outline *outline, const mdsi_bspline *spline,
                                    const char *what);

mds_status mdsi_outline_map(mdsi_outline *outline, size_t first, const mdsi_affine *map);
mds_status mdsi_outline_reverse(mdsi_outline *outline, size_t first);

/* The widest gap that is put down to rounding in a curve of this size. */
double mdsi_outline_tolerance(const mdsi_outline *outline, double size);

/* Moves each end of the parts to the point that the file gives for it, if that is near. */
mds_status mdsi_outline_pin(mdsi_outline *outline, size_t first, mdsi_vec start, mdsi_vec end);

/* Joins parts that follow one another, whatever their gaps. Leaves the whole in parts[0], and NULL
 * in the others. */
mds_status mdsi_outline_weld(mdsi_outline *outline, mds_curve **parts, size_t count, bool closes);

/* Joins the parts in their order, turning those that are the wrong way round. They become one
 * curve, closed if its ends meet, or one for each run between real gaps. */
mds_status mdsi_outline_join(mdsi_outline *outline, size_t first);

#endif
