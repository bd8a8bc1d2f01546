/* CSS custom properties, and var(). */
#ifndef MDSI_SVG_VARIABLES_H
#define MDSI_SVG_VARIABLES_H

#include "lib/base/names.h"

/* A scope is the number of its last variable, or 0; each links to the one declared before it. */
typedef struct mdsi_svg_variable {
    const char *declaration; /* "--name: value" */
    size_t previous;
    size_t scope; /* of its element, in which its value is resolved */
    bool in_progress;
} mdsi_svg_variable;

/* Zeroed is empty. Variable n is items[n - 1]. */
typedef struct mdsi_svg_variables {
    mdsi_svg_variable *items;
    size_t count, capacity;
    char *text; /* the last value that was resolved */
    size_t size, text_capacity;
    bool failed; /* memory ran out */
} mdsi_svg_variables;

/* Adds a declaration, whose text must last, to the scope. */
void mdsi_svg_variable_add(mdsi_svg_variables *variables, const char *declaration, size_t *scope);

/* Ends an element whose declarations came after the first `count`. */
void mdsi_svg_variables_close(mdsi_svg_variables *variables, size_t count);

/* Where the first var() starts, or NULL. */
const char *mdsi_svg_variable_find(const char *text, const char *end);

/* The text with each var() replaced, which lasts until the next call; NULL if one has no value.
 * Takes its cost from `*work`, and gives up when none is left. */
const char *mdsi_svg_variables_resolve(mdsi_svg_variables *variables, size_t scope,
                                       const char *text, double *work);

void mdsi_svg_variables_free(mdsi_svg_variables *variables);

#endif
