#ifndef MDSI_READ_H
#define MDSI_READ_H

#include "formats/format.h"

/* Applies the options of input to what a format has read: the unit, selecting and chaining. */
mds_status mdsi_finish_reading(mdsi_reader *reader, const mdsi_format *format);

#endif
