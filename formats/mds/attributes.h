/* The attributes of each element of the XML format. One that is unknown is an error. */
#ifndef MDSI_MDS_ATTRIBUTES_H
#define MDSI_MDS_ATTRIBUTES_H

#include "formats/common/text/xml.h"

typedef struct mdsi_mds_curve_attributes {
    int dimension;
    bool closed;
    bool periodic;
    int seam_continuity;
} mdsi_mds_curve_attributes;

/* Sets the document's unit and page. */
mds_status mdsi_mds_read_root(mdsi_reader *reader, const mdsi_xml_element *element,
                              int64_t *version);

/* Starts a shape in the document. */
mds_status mdsi_mds_read_shape(mdsi_reader *reader, const mdsi_xml_element *element,
                               int64_t version);

mds_status mdsi_mds_read_curve(mdsi_reader *reader, const mdsi_xml_element *element,
                               mdsi_mds_curve_attributes *curve);

mds_status mdsi_mds_read_connection(mdsi_reader *reader, const mdsi_xml_element *element,
                                    size_t *break_index);

/* Refuses an attribute with no prefix that is not in `names`, a list ended by NULL. */
mds_status mdsi_mds_allow(mdsi_reader *reader, const mdsi_xml_element *element,
                          const char *const *names);

static inline bool mdsi_mds_is_space(char c) {
    return c == ' ' || c == '\n' || c == '\t' || c == '\r';
}

#endif
