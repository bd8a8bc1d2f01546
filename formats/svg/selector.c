#include "formats/svg/selector.h"

#include "formats/common/text/text.h"
#include "formats/svg/values.h"
#include "lib/base/memory.h"

#define TYPE_WEIGHT ((uint64_t)1)
#define CLASS_WEIGHT ((uint64_t)1 << 20)
#define ID_WEIGHT ((uint64_t)1 << 40)

typedef struct parser {
    mdsi_svg_selectors *selectors;
    mdsi_svg_tree *tree;
    const char *text, *end;
    uint64_t specificity;
} parser;

static size_t name_length(const parser *p) {
    const char *c = p->text;
    uint32_t code = 0;
    while (c < p->end && ((*c & 0x80) || *c == '-' || *c == '_' || *c == '\\' ||
                          (*c >= '0' && *c <= '9') || ((*c | 0x20) >= 'a' && (*c | 0x20) <= 'z'))) {
        c += *c == '\\' ? mdsi_svg_css_escape(c, p->end, &code) : 1;
    }
    return (size_t)(c - p->text);
}

static mdsi_svg_parsed add_step(parser *p, mdsi_svg_step step, uint64_t weight) {
    mdsi_svg_selectors *selectors = p->selectors;
    if (step.key == MDSI_NOT_FOUND || step.word == MDSI_NOT_FOUND ||
        !MDSI_RESERVE(selectors->steps, selectors->capacity, selectors->count + 1)) {
        return SVG_SELECTOR_NO_MEMORY;
    }
    selectors->steps[selectors->count++] = step;
    p->specificity += weight;
    return SVG_SELECTOR_ADDED;
}

static size_t take_word(parser *p, size_t length) {
    mdsi_svg_tree *tree = p->tree;
    if (!MDSI_RESERVE(tree->scratch, tree->scratch_capacity, 2 * length + 4)) {
        return MDSI_NOT_FOUND;
    }
    size_t size = 0;
    for (const char *end = p->text + length; p->text < end;) {
        uint32_t code = 0;
        p->text += *p->text == '\\' ? mdsi_svg_css_escape(p->text, end, &code) : 1;
        if (code) {
            size += mdsi_utf8_put(code, tree->scratch + size);
        } else {
            tree->scratch[size++] = p->text[-1];
        }
    }
    return mdsi_names_add(&tree->words, tree->scratch, size);
}

static mdsi_svg_parsed add_named(parser *p, mdsi_svg_step step, uint64_t weight) {
    const size_t length = name_length(p);
    if (length == 0) {
        return SVG_SELECTOR_UNKNOWN;
    }
    step.word = take_word(p, length);
    return add_step(p, step, weight);
}

static mdsi_svg_parsed add_attribute(parser *p) {
    p->text = mdsi_svg_skip_spaces(p->text);
    const size_t length = name_length(p);
    mdsi_svg_step step = {.test = SVG_TEST_ATTRIBUTE,
                          .key = mdsi_svg_tree_key(p->tree, p->text, length)};
    p->text = mdsi_svg_skip_spaces(p->text + length);
    if (p->text + 1 < p->end &&
        (*p->text == '=' || (strchr("~|^$*", *p->text) && p->text[1] == '='))) {
        step.relation = *p->text;
        p->text = mdsi_svg_skip_spaces(p->text + (step.relation == '=' ? 1 : 2));
        const bool quoted = *p->text == '"' || *p->text == '\'';
        const char *close =
            quoted ? memchr(p->text + 1, *p->text, (size_t)(p->end - p->text - 1)) : NULL;
        p->text += close != NULL;
        step.word = take_word(p, close ? (size_t)(close - p->text) : name_length(p));
        p->text = mdsi_svg_skip_spaces(p->text + (close != NULL));
    }
    if (length == 0 || *p->text != ']') {
        return SVG_SELECTOR_UNKNOWN;
    }
    p->text++;
    return add_step(p, step, CLASS_WEIGHT);
}

static mdsi_svg_parsed add_pseudo_class(parser *p) {
    static const char *const dynamic[] = {"",        "hover",  "focus",  "active",
                                          "visited", "target", "before", "after"};
    const char *name = p->text;
    const size_t length = name_length(p);
    p->text += length;
    if (mdsi_text_is(name, length, "root")) {
        return add_step(p, (mdsi_svg_step){.test = SVG_TEST_ROOT}, CLASS_WEIGHT);
    }
    if (mdsi_text_is(name, length, "first-child")) {
        return add_step(p, (mdsi_svg_step){.test = SVG_TEST_FIRST_CHILD}, CLASS_WEIGHT);
    }
    for (size_t i = 0; i < MDSI_COUNT(dynamic); i++) {
        if (mdsi_text_is(name, length, dynamic[i])) {
            return SVG_SELECTOR_DYNAMIC;
        }
    }
    return SVG_SELECTOR_UNKNOWN;
}

static mdsi_svg_parsed add_part(parser *p) {
    const char *next = mdsi_svg_skip_spaces(p->text);
    if (*next == '>' || next > p->text) {
        const bool child = *next == '>';
        p->text = mdsi_svg_skip_spaces(next + child);
        if (p->text >= p->end) {
            return child ? SVG_SELECTOR_UNKNOWN : SVG_SELECTOR_ADDED;
        }
        return add_step(p, (mdsi_svg_step){.test = child ? SVG_TEST_CHILD : SVG_TEST_DESCENDANT},
                        0);
    }
    switch (*p->text++) {
    case '*':
        return SVG_SELECTOR_ADDED;
    case '.':
        return add_named(p, (mdsi_svg_step){SVG_TEST_ATTRIBUTE, '~', SVG_CLASS, 0}, CLASS_WEIGHT);
    case '#':
        return add_named(p, (mdsi_svg_step){SVG_TEST_ATTRIBUTE, '=', SVG_ID, 0}, ID_WEIGHT);
    case '[':
        return add_attribute(p);
    case ':':
        return add_pseudo_class(p);
    default:
        p->text--;
        return add_named(p, (mdsi_svg_step){.test = SVG_TEST_TYPE}, TYPE_WEIGHT);
    }
}

mdsi_svg_parsed mdsi_svg_selector_add(mdsi_svg_selectors *selectors, mdsi_svg_tree *tree,
                                      const char *text, const char *end, uint64_t *specificity) {
    parser p = {selectors, tree, mdsi_svg_skip_spaces(text), end, 0};
    const size_t first = selectors->count;
    mdsi_svg_parsed result = p.text < end ? add_step(&p, (mdsi_svg_step){.test = SVG_TEST_START}, 0)
                                          : SVG_SELECTOR_UNKNOWN;
    while (result == SVG_SELECTOR_ADDED && p.text < end) {
        result = add_part(&p);
    }
    if (result != SVG_SELECTOR_ADDED) {
        selectors->count = first;
    }
    *specificity = p.specificity;
    return result;
}

static bool has_word(const char *list, const char *word, size_t length) {
    while (*list) {
        const size_t found = strcspn(list, MDSI_SVG_SPACES);
        if (found == length && memcmp(list, word, length) == 0) {
            return true;
        }
        list = mdsi_svg_skip_spaces(list + found);
    }
    return false;
}

static bool relates(const char *value, char relation, const char *word, double *work) {
    const size_t size = strlen(value);
    const size_t length = strlen(word);
    *work -= (double)(size + length);
    switch (relation) {
    case '=':
        return strcmp(value, word) == 0;
    case '~':
        return has_word(value, word, length);
    case '|':
        return strncmp(value, word, length) == 0 && (size == length || value[length] == '-');
    case '^':
        return length > 0 && strncmp(value, word, length) == 0;
    case '$':
        return length > 0 && size >= length && strcmp(value + size - length, word) == 0;
    default:
        return length > 0 && strstr(value, word);
    }
}

static bool passes(const mdsi_svg_step *step, const mdsi_svg_tree *tree, size_t index,
                   double *work) {
    const mdsi_svg_node *node = &tree->nodes[index];
    if (step->test != SVG_TEST_ATTRIBUTE) {
        return step->test == SVG_TEST_TYPE   ? node->name == step->word
               : step->test == SVG_TEST_ROOT ? index == 0
                                             : node->first_child;
    }
    *work -= (double)(mdsi_svg_entries_end(tree, index) - node->first_entry);
    const char *value = mdsi_svg_attribute(tree, index, step->key);
    return value &&
           (!step->relation || relates(value, step->relation, tree->words.items[step->word], work));
}

/* From right to left. After a miss, only the last descendant combinator needs another try, one
 * ancestor higher: what stands to its right has already matched as low as it can. */
bool mdsi_svg_selector_matches(const mdsi_svg_step *last, const mdsi_svg_tree *tree, size_t node,
                               double *work) {
    const mdsi_svg_step *retry = NULL;
    size_t retry_node = 0;
    for (const mdsi_svg_step *step = last; node != MDSI_NOT_FOUND && (*work -= 2) > 0;) {
        if (step->test == SVG_TEST_START) {
            return true;
        }
        if (step->test == SVG_TEST_DESCENDANT || step->test == SVG_TEST_CHILD) {
            node = tree->nodes[node].parent;
            if (step->test == SVG_TEST_DESCENDANT) {
                retry = step;
                retry_node = node;
            }
            step--;
        } else if (passes(step, tree, node, work)) {
            step--;
        } else if (retry) {
            step = retry;
            node = retry_node;
        } else {
            return false;
        }
    }
    return false;
}
