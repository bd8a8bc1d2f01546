/* What differs between the releases of libxml2, from 2.9 on. For xml.c alone. */
#ifndef MDSI_XML_RELEASES_H
#define MDSI_XML_RELEASES_H

#include <libxml/parser.h>
#include <limits.h>

#if LIBXML_VERSION >= 21200
typedef const xmlError *error_pointer;
#else
typedef xmlError *error_pointer;
#endif

/* From 2.11, entities may expand to only five times the input read so far. Our budget decides
 * instead. 2.11 has no call for this, but counts external entities as input. */
static inline void allow_expansion(xmlParserCtxt *parser, size_t budget) {
    (void)parser;
    (void)budget;
#if LIBXML_VERSION >= 21200
    xmlCtxtSetMaxAmplification(parser, UINT_MAX);
#elif LIBXML_VERSION >= 21100
    parser->sizeentities = budget;
#endif
}

#if LIBXML_VERSION >= 21500

static inline int outermost_line(xmlParserCtxt *parser) {
    int line = 0;
    return xmlCtxtGetInputPosition(parser, 0, NULL, &line, NULL, NULL) == 0 ? line : 1;
}

static inline xmlDict *dictionary_of(xmlParserCtxt *parser) {
    return xmlCtxtGetDict(parser);
}

static inline xmlDoc *take_document(xmlParserCtxt *parser) {
    return xmlCtxtGetDocument(parser);
}

#else

static inline int outermost_line(xmlParserCtxt *parser) {
    return parser->inputNr > 0 ? parser->inputTab[0]->line : 1;
}

static inline xmlDict *dictionary_of(xmlParserCtxt *parser) {
    return parser->dict;
}

static inline xmlDoc *take_document(xmlParserCtxt *parser) {
    return parser->myDoc;
}

#endif

#endif
