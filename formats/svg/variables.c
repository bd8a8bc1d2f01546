#include "formats/svg/variables.h"

#include "formats/svg/store.h"
#include "formats/svg/values.h"
#include "lib/base/memory.h"

#include <stdlib.h>

typedef struct resolver {
    mdsi_svg_variables *variables;
    double work;
    size_t depth;
} resolver;

static bool resolve(resolver *r, size_t scope, const char *text, const char *end);

void mdsi_svg_variable_add(mdsi_svg_variables *variables, const char *declaration, size_t *scope) {
    if (!declaration ||
        !MDSI_RESERVE(variables->items, variables->capacity, variables->count + 1)) {
        variables->failed = true;
        return;
    }
    variables->items[variables->count++] = (mdsi_svg_variable){declaration, *scope, 0, false};
    *scope = variables->count;
}

void mdsi_svg_variables_close(mdsi_svg_variables *variables, size_t count) {
    for (size_t i = count; i < variables->count; i++) {
        variables->items[i].scope = variables->count;
    }
}

const char *mdsi_svg_variable_find(const char *text, const char *end) {
    for (const char *c = text; (c = memchr(c, '(', (size_t)(end - c))); c++) {
        if (c - text >= 3 && (c[-1] | 0x20) == 'r' && mdsi_svg_starts(c - 3, "var")) {
            return c - 3;
        }
    }
    return NULL;
}

static bool append(resolver *r, const char *text, const char *end) {
    mdsi_svg_variables *variables = r->variables;
    const size_t length = (size_t)(end - text);
    r->work -= 16 * (double)(length + 1);
    if (!MDSI_RESERVE(variables->text, variables->text_capacity, variables->size + length + 1)) {
        variables->failed = true;
        return false;
    }
    memcpy(variables->text + variables->size, text, length);
    variables->size += length;
    variables->text[variables->size] = '\0';
    return r->work > 0;
}

/* A variable that depends on itself has no value. */
static bool append_value(resolver *r, size_t scope, const char *name, size_t length) {
    while (scope > 0) {
        mdsi_svg_variable *variable = &r->variables->items[scope - 1];
        const char *text = variable->declaration;
        r->work -= 4 + (double)length / 8;
        scope = variable->previous;
        if (strncmp(text, name, length) != 0 || *mdsi_svg_skip_spaces(text + length) != ':') {
            continue;
        }
        const char *value = mdsi_svg_skip_spaces(strchr(text, ':') + 1);
        if (variable->in_progress || mdsi_svg_is(value, "initial")) {
            return false;
        }
        if (!mdsi_svg_is(value, "inherit") && !mdsi_svg_is(value, "unset")) {
            variable->in_progress = true;
            const bool found = resolve(r, variable->scope, value, value + strlen(value));
            variable->in_progress = false;
            return found;
        }
    }
    return false;
}

/* The text is what stands between the brackets of var(). */
static bool substitute(resolver *r, size_t scope, const char *text, const char *end) {
    const char *name = mdsi_svg_skip_spaces(text);
    const char *comma = mdsi_svg_css_find(name, end, ',');
    const size_t size = r->variables->size;
    if (append_value(r, scope, name, strcspn(name, ":,)" MDSI_SVG_SPACES))) {
        return true;
    }
    r->variables->size = size;
    return comma < end && resolve(r, scope, mdsi_svg_skip_spaces(comma + 1), end);
}

static bool resolve(resolver *r, size_t scope, const char *text, const char *end) {
    r->work -= (double)(end - text);
    bool ok = ++r->depth <= MDSI_MAX_NESTING && r->work > 0;
    for (const char *start = NULL; ok && (start = mdsi_svg_variable_find(text, end));) {
        const char *close = mdsi_svg_css_find(start + 4, end, ')');
        ok = append(r, text, start) && substitute(r, scope, start + 4, close);
        text = close + (close < end);
    }
    r->depth--;
    return ok && append(r, text, end);
}

const char *mdsi_svg_variables_resolve(mdsi_svg_variables *variables, size_t scope,
                                       const char *text, double *work) {
    resolver r = {variables, *work, 0};
    variables->size = 0;
    const bool found = resolve(&r, scope, text, text + strlen(text));
    *work = r.work;
    while (found && variables->size > 0 &&
           mdsi_svg_is_space(variables->text[variables->size - 1])) {
        variables->text[--variables->size] = '\0';
    }
    return found ? variables->text : NULL;
}

void mdsi_svg_variables_free(mdsi_svg_variables *variables) {
    free(variables->items);
    free(variables->text);
}
