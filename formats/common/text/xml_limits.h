/* Limits that are checked before libxml2 sees the text. Its own differ from release to release. */
#ifndef MDSI_XML_LIMITS_H
#define MDSI_XML_LIMITS_H

#include <libxml/entities.h>
#include <stdbool.h>

/* libxml2 2.9 compares every attribute of an element with every other. */
#define MDSI_XML_MAX_ATTRIBUTES 2000

/* From 2.11 it stops at 40. */
#define MDSI_XML_MAX_ENTITY_DEPTH 32

/* The first tag of NUL-terminated text that has too many attributes, or NULL. */
const char *mdsi_xml_find_crowded_tag(const char *text);

/* Whether an entity nests too deep, as one in a cycle does. It keeps what it finds in the private
 * pointers of the entities. */
bool mdsi_xml_entity_is_too_deep(const xmlDoc *entities, xmlEntity *entity);

#endif
