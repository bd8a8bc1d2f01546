/* Prints STEP instances, numbered in order, and those that make one segment of a curve. */
#ifndef MDSI_STEP_PRINTER_H
#define MDSI_STEP_PRINTER_H

#include "formats/common/cad/exchange.h"
#include "formats/step/step.h"

/* Start from {output}; free `segments`. */
typedef struct mdsi_step_printer {
    mdsi_output *output;
    int64_t count; /* the number of the last instance */
    mdsi_segments segments;
    mdsi_vec end; /* of the last segment, whose point the next may share */
    int64_t end_id;
} mdsi_step_printer;

/* Prints `pattern`, in which % takes a string, # an int64_t to refer to, and ~ a double. */
void mdsi_step_put(mdsi_step_printer *printer, const char *pattern, ...);

/* Prints "#N=" and the pattern, and returns N. */
int64_t mdsi_step_start(mdsi_step_printer *printer, const char *pattern, ...);

/* Prints what comes before item `index` of a list: nothing, a comma, or also a new line. */
void mdsi_step_separate(mdsi_step_printer *printer, size_t index);

void mdsi_step_put_list(mdsi_step_printer *printer, const mdsi_ids *list);

int64_t mdsi_step_print_point(mdsi_step_printer *printer, mdsi_vec point);
int64_t mdsi_step_print_vector(mdsi_step_printer *printer, mdsi_vec unit);

/* Prints an axis placement. */
int64_t mdsi_step_print_frame(mdsi_step_printer *printer, const mdsi_affine *frame);

/* Prints a curve for a segment that was prepared in `segments`, with a name that is already
 * escaped. A member of a composite must be a bounded curve. */
int64_t mdsi_step_print_segment(mdsi_step_printer *printer, const mdsi_segment *segment,
                                const char *name, bool member);

/* The same, but a line or a conic is not trimmed. */
int64_t mdsi_step_print_basis(mdsi_step_printer *printer, const mdsi_segment *segment,
                              const char *name);

#endif
