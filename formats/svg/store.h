/* Attributes and CSS declarations, kept as keys with trimmed text. */
#ifndef MDSI_SVG_STORE_H
#define MDSI_SVG_STORE_H

#include "formats/svg/vocabulary.h"

/* So many bytes can be read from the end of any value. */
#define MDSI_SVG_PADDING 8

typedef enum mdsi_svg_source {
    SVG_FROM_ATTRIBUTE,
    SVG_FROM_CSS,
    SVG_FROM_IMPORTANT_CSS
} mdsi_svg_source;

typedef struct mdsi_svg_entry {
    size_t offset;
    unsigned key; /* an mdsi_svg_key, or above them all: see mdsi_svg_tree_key */
    mdsi_svg_source source;
} mdsi_svg_entry;

/* Zeroed is empty. */
typedef struct mdsi_svg_store {
    mdsi_svg_entry *entries;
    size_t count, capacity;
    char *text;
    size_t size, text_capacity;
    bool has_variables, has_important; /* it has had some */
} mdsi_svg_store;

/* It lasts until the store grows. */
static inline const char *mdsi_svg_store_value(const mdsi_svg_store *store, size_t entry) {
    return store->text + store->entries[entry].offset;
}

/* The bytes that entries `first` up to `end` hold. */
size_t mdsi_svg_store_span(const mdsi_svg_store *store, size_t first, size_t end);

/* These two return false if memory runs out. The second takes "name: value; ..." with no comments,
 * and skips the properties that it does not know. The text of a variable starts with its name. */
bool mdsi_svg_store_add(mdsi_svg_store *store, unsigned key, mdsi_svg_source source,
                        const char *text, const char *end);
bool mdsi_svg_store_add_css(mdsi_svg_store *store, const char *text, const char *end);

/* Adds to the text of the last entry, with no trimming; false if memory runs out. */
bool mdsi_svg_store_extend(mdsi_svg_store *store, const char *text, size_t length);

void mdsi_svg_store_truncate(mdsi_svg_store *store, size_t count);
void mdsi_svg_store_free(mdsi_svg_store *store);

/* Turns CSS comments into spaces. */
void mdsi_svg_css_blank_comments(char *text);

/* The length of the escape, such as "\:" or "\37 ", that starts at the text, and its character,
 * or 0 if that is the byte after the backslash. */
size_t mdsi_svg_css_escape(const char *text, const char *end, uint32_t *code);

/* The first `wanted` that is not escaped and is outside strings and brackets, or `end`. */
const char *mdsi_svg_css_find(const char *text, const char *end, char wanted);

#endif
