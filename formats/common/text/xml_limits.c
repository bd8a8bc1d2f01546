#include "formats/common/text/xml_limits.h"

#include <string.h>

enum { SHORTEST_ATTRIBUTE = sizeof " a=''" - 1 };

/* Each attribute has one quoted value, and no value has a '<'. */
static size_t count_attributes(const char *tag) {
    size_t count = 0;
    for (const char *at = tag + 1 + strcspn(tag + 1, "\"'<>"); *at == '"' || *at == '\'';
         at += strcspn(at, "\"'<>")) {
        at += 1 + strcspn(at + 1, *at == '"' ? "\"<" : "'<");
        at += *at == '"' || *at == '\'';
        count++;
    }
    return count;
}

const char *mdsi_xml_find_crowded_tag(const char *text) {
    for (const char *tag = strchr(text, '<'), *next = NULL; tag; tag = next) {
        next = strchr(tag + 1, '<');
        const bool may_be = !next || (next - tag) / SHORTEST_ATTRIBUTE >= MDSI_XML_MAX_ATTRIBUTES;
        if (may_be && tag[1] != '!' && tag[1] != '?' &&
            count_attributes(tag) > MDSI_XML_MAX_ATTRIBUTES) {
            return tag;
        }
    }
    return NULL;
}

/* An entity that has been measured points at the element whose index is its height. */
static char heights[MDSI_XML_MAX_ENTITY_DEPTH + 1];

static xmlEntity *entity_named(const xmlDoc *entities, const char *name, size_t length) {
    xmlChar *copy = xmlStrndup((const xmlChar *)name, (int)length);
    xmlEntity *entity = copy ? xmlGetDocEntity(entities, copy) : NULL;
    xmlFree(copy);
    return entity && entity->etype != XML_INTERNAL_PREDEFINED_ENTITY ? entity : NULL;
}

/* The levels of entities from this one down, or more than `room` if they do not fit in it. */
static int height_of(const xmlDoc *entities, xmlEntity *entity, int room) {
    if (entity->_private) {
        return (int)((char *)entity->_private - heights);
    }
    int height = 1;
    for (const char *at = strchr((const char *)entity->content, '&'); at && height <= room;
         at = strchr(at + 1, '&')) {
        const size_t length = strcspn(at + 1, ";& ");
        xmlEntity *inner = at[1 + length] == ';' ? entity_named(entities, at + 1, length) : NULL;
        const int below = inner ? height_of(entities, inner, room - 1) : 0;
        height = below < height ? height : below + 1;
    }
    entity->_private = height <= room ? &heights[height] : NULL;
    return height;
}

bool mdsi_xml_entity_is_too_deep(const xmlDoc *entities, xmlEntity *entity) {
    return entity->etype != XML_INTERNAL_PREDEFINED_ENTITY &&
           height_of(entities, entity, MDSI_XML_MAX_ENTITY_DEPTH) > MDSI_XML_MAX_ENTITY_DEPTH;
}
