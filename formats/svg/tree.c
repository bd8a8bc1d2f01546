#include "formats/svg/tree.h"

#include "formats/common/text/text.h"
#include "lib/base/memory.h"

#include <stdlib.h>

size_t mdsi_svg_tree_key(mdsi_svg_tree *tree, const char *name, size_t length) {
    const mdsi_svg_key key = mdsi_svg_key_named(name, length);
    if (key != SVG_UNKNOWN_KEY) {
        return key;
    }
    const size_t word = mdsi_names_add(&tree->words, name, length);
    return word == MDSI_NOT_FOUND ? word : SVG_UNKNOWN_KEY + 1 + word;
}

static bool add_style(mdsi_svg_tree *tree, const char *text, size_t length) {
    if (strstr(text, "/*")) {
        if (!MDSI_RESERVE(tree->scratch, tree->scratch_capacity, length + 1)) {
            return false;
        }
        memcpy(tree->scratch, text, length + 1);
        mdsi_svg_css_blank_comments(tree->scratch);
        text = tree->scratch;
    }
    return mdsi_svg_store_add_css(&tree->store, text, text + length);
}

static bool add_attribute(mdsi_svg_tree *tree, const mdsi_xml_attribute *attribute) {
    size_t key = mdsi_svg_key_of(attribute);
    if (key == SVG_STYLE && !add_style(tree, attribute->value, attribute->length)) {
        return false;
    }
    if (key == SVG_STYLE || key == SVG_UNKNOWN_KEY) {
        if (!tree->for_selectors || *attribute->prefix) {
            return true;
        }
        key = mdsi_svg_tree_key(tree, attribute->name, strlen(attribute->name));
    }
    return key != MDSI_NOT_FOUND &&
           mdsi_svg_store_add(&tree->store, (unsigned)key, SVG_FROM_ATTRIBUTE, attribute->value,
                              attribute->value + attribute->length);
}

static bool add_id(mdsi_svg_tree *tree, size_t node) {
    const char *id = mdsi_svg_attribute(tree, node, SVG_ID);
    const size_t count = tree->ids.count;
    if (!id) {
        return true;
    }
    if (!MDSI_RESERVE(tree->owners, tree->owner_capacity, count + 1)) {
        return false;
    }
    tree->owners[count] = node;
    return mdsi_names_add(&tree->ids, id, strlen(id)) != MDSI_NOT_FOUND;
}

bool mdsi_svg_tree_open(mdsi_svg_tree *tree, const mdsi_xml_element *element, mdsi_svg_kind kind,
                        bool lasting) {
    const size_t name = tree->for_selectors
                            ? mdsi_names_add(&tree->words, element->name, strlen(element->name))
                            : 0;
    if (name == MDSI_NOT_FOUND || !MDSI_RESERVE(tree->nodes, tree->capacity, tree->count + 1)) {
        return false;
    }
    mdsi_svg_node *node = &tree->nodes[tree->count];
    *node = (mdsi_svg_node){.parent = MDSI_NOT_FOUND,
                            .first_entry = tree->store.count,
                            .line = element->line,
                            .name = (unsigned)name,
                            .depth = (uint16_t)element->depth,
                            .kind = (uint8_t)kind};
    if (tree->count > 0) {
        node->parent = tree->open;
        node->first_child = !tree->nodes[tree->open].has_children;
        tree->nodes[tree->open].has_children = true;
    }
    tree->open = tree->count++;
    /* Of an image, only that it is there matters, and its data can be most of the file. */
    for (size_t i = 0; i < element->attribute_count; i++) {
        const mdsi_xml_attribute *attribute = &element->attributes[i];
        const bool pixels = kind == SVG_IMAGE && strcmp(attribute->name, "href") == 0;
        if (!pixels && !add_attribute(tree, attribute)) {
            return false;
        }
    }
    return !lasting || add_id(tree, tree->open);
}

void mdsi_svg_tree_close(mdsi_svg_tree *tree, bool lasting) {
    mdsi_svg_node *node = &tree->nodes[tree->open];
    node->end = tree->count;
    if (!lasting) {
        mdsi_svg_store_truncate(&tree->store, node->first_entry);
        tree->count = tree->open;
    }
    tree->open = node->parent;
}

bool mdsi_svg_tree_add_characters(mdsi_svg_tree *tree, const char *text, size_t length,
                                  size_t line) {
    const mdsi_svg_node *last = &tree->nodes[tree->count - 1];
    if (last->kind != SVG_CHARACTERS || last->parent != tree->open) {
        if (!MDSI_RESERVE(tree->nodes, tree->capacity, tree->count + 1)) {
            return false;
        }
        tree->nodes[tree->count] =
            (mdsi_svg_node){.parent = tree->open,
                            .end = tree->count + 1,
                            .first_entry = tree->store.count,
                            .line = line,
                            .depth = (uint16_t)(tree->nodes[tree->open].depth + 1),
                            .kind = SVG_CHARACTERS};
        tree->count++;
        if (!mdsi_svg_store_add(&tree->store, SVG_UNKNOWN_KEY, SVG_FROM_ATTRIBUTE, text, text)) {
            return false;
        }
    }
    return mdsi_svg_store_extend(&tree->store, text, length);
}

void mdsi_svg_tree_free(mdsi_svg_tree *tree) {
    free(tree->nodes);
    mdsi_svg_store_free(&tree->store);
    mdsi_names_free(&tree->words);
    mdsi_names_free(&tree->ids);
    free(tree->owners);
    free(tree->scratch);
}

const char *mdsi_svg_attribute(const mdsi_svg_tree *tree, size_t node, size_t key) {
    const size_t end = mdsi_svg_entries_end(tree, node);
    for (size_t i = tree->nodes[node].first_entry; i < end; i++) {
        const mdsi_svg_entry *entry = &tree->store.entries[i];
        if (entry->key == key && entry->source == SVG_FROM_ATTRIBUTE) {
            return mdsi_svg_store_value(&tree->store, i);
        }
    }
    return NULL;
}

/* A reference is a URL, so it may spell the bytes of an id as %XX. */
static size_t find_escaped(const mdsi_names *ids, const char *text, size_t length) {
    char id[256];
    size_t size = 0;
    for (size_t i = 0; i < length; i++) {
        if (size == sizeof id) {
            return MDSI_NOT_FOUND;
        }
        uint32_t byte = 0;
        const bool escape =
            text[i] == '%' && i + 2 < length && mdsi_hex_parse(text + i + 1, 2, &byte) && byte > 0;
        id[size++] = (char)(escape ? (int)byte : text[i]);
        i += escape ? 2 : 0;
    }
    return mdsi_names_find(ids, id, size);
}

size_t mdsi_svg_tree_find(const mdsi_svg_tree *tree, const char *reference, size_t length) {
    if (length < 2 || *reference != '#') {
        return MDSI_NOT_FOUND;
    }
    size_t id = mdsi_names_find(&tree->ids, reference + 1, length - 1);
    if (id == MDSI_NOT_FOUND) {
        id = find_escaped(&tree->ids, reference + 1, length - 1);
    }
    return id == MDSI_NOT_FOUND ? id : tree->owners[id];
}

size_t mdsi_svg_tree_target(const mdsi_svg_tree *tree, size_t node) {
    const char *href = mdsi_svg_attribute(tree, node, SVG_HREF);
    href = href ? href : mdsi_svg_attribute(tree, node, SVG_XLINK_HREF);
    return href ? mdsi_svg_tree_find(tree, href, strlen(href)) : MDSI_NOT_FOUND;
}
