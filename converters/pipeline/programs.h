/* What the program that is to read an output needs of it. */
#ifndef MDSI_PROGRAMS_H
#define MDSI_PROGRAMS_H

#include "formats/format.h"

/* Completes the options for `options->program`, and refuses faces and solids where the format,
 * which may be NULL, has none. */
mds_status mdsi_program_settle(mds_options *options, const mdsi_format *format, mds_error *error);

#endif
