#include "converters/document/clean.h"

#include "converters/document/join_entities.h"

mds_status mdsi_clean(mds_document *document, double tolerance, bool across,
                      mdsi_messages *messages, mds_error *error) {
    (void)across;
    return mdsi_chain_entities(document, tolerance, messages, error);
}
