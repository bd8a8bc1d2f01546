/* The elements that the reader still needs, in document order: a subtree is a run of nodes. */
#ifndef MDSI_SVG_TREE_H
#define MDSI_SVG_TREE_H

#include "formats/svg/store.h"

typedef struct mdsi_svg_node {
    size_t parent; /* MDSI_NOT_FOUND for the root */
    size_t end;    /* past its last descendant; 0 while it is open */
    size_t first_entry;
    size_t line;
    union {
        struct {
            float total, points;
        } cost; /* of what is drawn: see instances.c */
        struct {
            mds_color color;
            uint8_t least, most; /* alpha */
        } paint;                 /* of a gradient or pattern */
    } memo;
    unsigned name; /* in `words`, if the tree is for selectors */
    uint16_t depth;
    uint8_t kind; /* an mdsi_svg_kind */
    bool has_memo : 1, in_progress : 1, has_children : 1, first_child : 1;
    bool being_drawn : 1;    /* a clip path, a mask or a marker */
    bool has_characters : 1; /* a text that is not blank */
    bool cyclic : 1;         /* it closes a cycle of `use` elements */
} mdsi_svg_node;

/* Zeroed is empty. */
typedef struct mdsi_svg_tree {
    mdsi_svg_node *nodes;
    size_t count, capacity;
    size_t open; /* the innermost open node */
    mdsi_svg_store store;
    bool for_selectors; /* also keep element names and unknown attributes */
    mdsi_names words;
    mdsi_names ids;
    size_t *owners; /* the first node with each id */
    size_t owner_capacity;
    char *scratch;
    size_t scratch_capacity;
} mdsi_svg_tree;

/* Adds a node inside the open one; false if memory runs out. One that is not `lasting` cannot be
 * found by its id, and is dropped when it closes. */
bool mdsi_svg_tree_open(mdsi_svg_tree *tree, const mdsi_xml_element *element, mdsi_svg_kind kind,
                        bool lasting);
void mdsi_svg_tree_close(mdsi_svg_tree *tree, bool lasting);

/* Adds character data to the open node, as a child whose one entry it is; false if memory runs out.
 */
bool mdsi_svg_tree_add_characters(mdsi_svg_tree *tree, const char *text, size_t length,
                                  size_t line);

void mdsi_svg_tree_free(mdsi_svg_tree *tree);

/* The key of any attribute name, known or not; MDSI_NOT_FOUND if memory runs out. */
size_t mdsi_svg_tree_key(mdsi_svg_tree *tree, const char *name, size_t length);

/* Past the node's last entry in the store. */
static inline size_t mdsi_svg_entries_end(const mdsi_svg_tree *tree, size_t node) {
    return node + 1 < tree->count ? tree->nodes[node + 1].first_entry : tree->store.count;
}

/* NULL if it has none. The text lasts until the next node is added. */
const char *mdsi_svg_attribute(const mdsi_svg_tree *tree, size_t node, size_t key);

/* The node that "#id" names, or that a node's href does; MDSI_NOT_FOUND if there is none. */
size_t mdsi_svg_tree_find(const mdsi_svg_tree *tree, const char *reference, size_t length);
size_t mdsi_svg_tree_target(const mdsi_svg_tree *tree, size_t node);

#endif
