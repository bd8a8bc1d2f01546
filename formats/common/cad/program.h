/* What each program is known to read. `make programs` runs them. */
#ifndef MDSI_PROGRAM_H
#define MDSI_PROGRAM_H

#include <mdspline/options.h>

typedef struct mdsi_program {
    const char *name;
    const char *formats[4]; /* those that it opens */

    /* These stand in for options that are not given: in DXF, or with `any_format` in all. */
    mds_form form;
    int max_degree;
    mds_unit unit; /* where it ignores the file's */
    bool any_format;

    bool no_weights;   /* it ignores those of a DXF spline */
    bool only_regions; /* it closes every open curve */
    bool lone_wires;   /* it drops curves that come in a STEP curve set or an IGES group */
    bool index_colors; /* it goes by DXF's colour index */
} mdsi_program;

/* An error that lists the programs, if there is none of that name. */
mds_status mdsi_program_find(const char *name, const mdsi_program **program, mds_error *error);

/* The program that the options name, or else one with no name and no needs. */
const mdsi_program *mdsi_program_of(const mds_options *options);

#endif
