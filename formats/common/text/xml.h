/* Streams XML through libxml2, and escapes text for the writers. Nothing but the input is opened:
 * no external entity and no DTD. */
#ifndef MDSI_XML_H
#define MDSI_XML_H

#include "formats/common/io/output.h"
#include "formats/reader.h"

/* All strings are UTF-8, never NULL, and last until the callback returns. */
typedef struct mdsi_xml_attribute {
    const char *name;   /* without its prefix */
    const char *prefix; /* "" if there is none */
    const char *uri;    /* "" if there is no prefix, or it was never declared */
    const char *value;  /* entities replaced, and followed by a NUL */
    size_t length;
} mdsi_xml_attribute;

typedef struct mdsi_xml_element {
    const char *name;
    const char *prefix;
    const char *uri;
    const mdsi_xml_attribute *attributes;
    size_t attribute_count;
    size_t line;  /* where its start tag begins; for the root, where it ends */
    size_t depth; /* 0 for the root */
} mdsi_xml_element;

/* Any callback may be NULL. One that fails has filled the reader's error; no other follows it.
 * Text and CDATA come in chunks that may end anywhere between characters, with no NUL after. */
typedef struct mdsi_xml_handler {
    mds_status (*start)(void *context, const mdsi_xml_element *element);
    mds_status (*end)(void *context, size_t line);
    mds_status (*text)(void *context, const char *text, size_t length, size_t line);
} mdsi_xml_handler;

/* Parses the reader's input, which it first turns into UTF-8 if it is in a legacy encoding. It may
 * be called again for a second pass. */
mds_status mdsi_xml_parse(mdsi_reader *reader, const mdsi_xml_handler *handler, void *context);

/* The value of the attribute that has this name and no prefix, or NULL. */
const char *mdsi_xml_value(const mdsi_xml_element *element, const char *name);

/* Whether the root element has this name, with any prefix or none. */
bool mdsi_xml_root_is(const mdsi_input *input, const char *name);

/* Writes text for an element or a double-quoted attribute, so that it reads back the same. A
 * character that XML cannot hold becomes U+FFFD, and then the result is false. */
bool mdsi_xml_escape(mdsi_output *output, const char *text);

/* Writes a space and name="value", with the same result. */
bool mdsi_xml_write_attribute(mdsi_output *output, const char *name, const char *value);

#endif
