/* What the reader and the writer of the XML format share. docs/mds.md specifies it. */
#ifndef MDSI_MDS_H
#define MDSI_MDS_H

#include "formats/format.h"

#define MDSI_MDS_NAMESPACE "urn:mdspline"
#define MDSI_MDS_VERSION 2

/* By the value of each enum, and ended by NULL. */
extern const char *const mdsi_mds_fill_rules[];
extern const char *const mdsi_mds_line_caps[];
extern const char *const mdsi_mds_line_joins[];
extern const char *const mdsi_mds_paint_orders[];

mds_status mdsi_mds_read(mdsi_reader *reader);
mds_status mdsi_mds_write(mdsi_writer *writer);

#endif
