#include "formats/svg/sheet.h"

#include "formats/common/text/text.h"
#include "formats/svg/values.h"
#include "lib/base/memory.h"

#include <stdlib.h>

/* Bucket 0 is for rules that need no word; then each word has one of each kind. */
enum { BY_TYPE = 1, BY_CLASS, BY_ID, BUCKET_KINDS = BY_ID };

static size_t bucket_of(const mdsi_svg_step *step) {
    size_t bucket = 0;
    for (; step->test > SVG_TEST_CHILD; step--) {
        if (step->key == SVG_ID && step->relation == '=') {
            return BUCKET_KINDS * step->word + BY_ID;
        }
        if (step->key == SVG_CLASS && step->relation == '~') {
            bucket = BUCKET_KINDS * step->word + BY_CLASS;
        } else if (step->test == SVG_TEST_TYPE && bucket == 0) {
            bucket = BUCKET_KINDS * step->word + BY_TYPE;
        }
    }
    return bucket;
}

static bool file_rule(mdsi_svg_sheet *sheet, mdsi_svg_rule rule) {
    rule.last_step = sheet->selectors.count - 1;
    const size_t bucket = bucket_of(&sheet->selectors.steps[rule.last_step]);
    if (!MDSI_RESERVE(sheet->rules, sheet->rule_capacity, sheet->rule_count + 1) ||
        !MDSI_RESERVE(sheet->buckets, sheet->bucket_capacity, bucket + 1)) {
        return false;
    }
    while (sheet->bucket_count <= bucket) {
        sheet->buckets[sheet->bucket_count++] = 0;
    }
    rule.next = sheet->buckets[bucket];
    sheet->rules[sheet->rule_count++] = rule;
    sheet->buckets[bucket] = sheet->rule_count;
    return true;
}

static bool add_rules(mdsi_svg_sheet *sheet, mdsi_svg_tree *tree, const char *text,
                      const char *open, const char *close) {
    mdsi_svg_rule rule = {.first_entry = sheet->declarations.count};
    if (!mdsi_svg_store_add_css(&sheet->declarations, open + 1, close)) {
        return false;
    }
    rule.end_entry = sheet->declarations.count;
    while (text < open && rule.first_entry < rule.end_entry) {
        const char *comma = mdsi_svg_css_find(text, open, ',');
        const mdsi_svg_parsed parsed =
            mdsi_svg_selector_add(&sheet->selectors, tree, text, comma, &rule.specificity);
        if (parsed == SVG_SELECTOR_NO_MEMORY ||
            (parsed == SVG_SELECTOR_ADDED && !file_rule(sheet, rule))) {
            return false;
        }
        sheet->unknown_selectors += parsed == SVG_SELECTOR_UNKNOWN;
        text = comma + 1;
    }
    return true;
}

bool mdsi_svg_media_applies(const char *text, const char *end) {
    bool applies = mdsi_svg_skip_spaces(text) >= end;
    while (text < end && !applies) {
        const char *comma = mdsi_svg_css_find(text, end, ',');
        text = mdsi_svg_skip_spaces(text);
        const size_t length = strcspn(text, ",{" MDSI_SVG_SPACES);
        applies = (mdsi_text_is(text, length, "all") || mdsi_text_is(text, length, "screen")) &&
                  mdsi_svg_skip_spaces(text + length) == comma;
        text = comma + 1;
    }
    return applies;
}

/* Returns where the rules go on: past the at-rule, or inside it if it applies. NULL if memory runs
 * out. */
static const char *take_at_rule(mdsi_svg_sheet *sheet, const char *text, const char *end) {
    if (mdsi_svg_starts(text, "@import") || mdsi_svg_starts(text, "@charset") ||
        mdsi_svg_starts(text, "@namespace")) {
        sheet->imports += mdsi_svg_starts(text, "@import");
        return mdsi_svg_css_find(text, end, ';');
    }
    const char *open = mdsi_svg_css_find(text, end, '{');
    if (open == end ||
        (mdsi_svg_starts(text, "@media") && mdsi_svg_media_applies(text + 6, open))) {
        return open;
    }
    const char *close = mdsi_svg_css_find(open + 1, end, '}');
    const bool ok =
        !sheet->keeps_faces || !mdsi_svg_starts(text, "@font-face") ||
        (mdsi_svg_store_add_css(&sheet->faces, open + 1, close) &&
         mdsi_svg_store_add(&sheet->faces, SVG_UNKNOWN_KEY, SVG_FROM_CSS, close, close));
    return ok ? close : NULL;
}

bool mdsi_svg_sheet_add(mdsi_svg_sheet *sheet, mdsi_svg_tree *tree, char *text) {
    mdsi_svg_css_blank_comments(text);
    const char *end = text + strlen(text);
    /* Each turn leaves `rule` on the last character that it took. */
    for (const char *rule = text; rule < end; rule++) {
        if (*rule == '@') {
            rule = take_at_rule(sheet, rule, end);
            if (!rule) {
                return false;
            }
        } else if (strncmp(rule, "<!--", 4) == 0 || strncmp(rule, "-->", 3) == 0) {
            rule += *rule == '<' ? 3 : 2;
        } else if (*rule != '}' && !mdsi_svg_is_space(*rule)) {
            const char *open = mdsi_svg_css_find(rule, end, '{');
            const char *close = open < end ? mdsi_svg_css_find(open + 1, end, '}') : end;
            if (open < end && !add_rules(sheet, tree, rule, open, close)) {
                return false;
            }
            rule = close;
        }
    }
    return true;
}

static bool match_bucket(mdsi_svg_sheet *sheet, const mdsi_svg_tree *tree, size_t node, size_t word,
                         size_t kind, double *work) {
    const size_t bucket = word == MDSI_NOT_FOUND ? word : BUCKET_KINDS * word + kind;
    for (size_t next = bucket < sheet->bucket_count ? sheet->buckets[bucket] : 0;
         next > 0 && *work > 0;) {
        const mdsi_svg_rule *rule = &sheet->rules[next - 1];
        if (mdsi_svg_selector_matches(&sheet->selectors.steps[rule->last_step], tree, node, work)) {
            if (!MDSI_RESERVE(sheet->matches, sheet->match_capacity, sheet->match_count + 1)) {
                return false;
            }
            sheet->matches[sheet->match_count++] = *rule;
            *work -= 32 + 4 * (double)mdsi_svg_store_span(&sheet->declarations, rule->first_entry,
                                                          rule->end_entry);
        }
        next = rule->next;
    }
    return true;
}

static int by_strength(const void *left, const void *right) {
    const mdsi_svg_rule *a = left;
    const mdsi_svg_rule *b = right;
    if (a->specificity != b->specificity) {
        return a->specificity < b->specificity ? -1 : 1;
    }
    return (a->last_step > b->last_step) - (a->last_step < b->last_step);
}

bool mdsi_svg_sheet_match(mdsi_svg_sheet *sheet, const mdsi_svg_tree *tree, size_t node,
                          double *work) {
    sheet->match_count = 0;
    if (sheet->rule_count == 0) {
        return true;
    }
    const char *id = mdsi_svg_attribute(tree, node, SVG_ID);
    bool ok = match_bucket(sheet, tree, node, 0, 0, work) &&
              match_bucket(sheet, tree, node, tree->nodes[node].name, BY_TYPE, work) &&
              (!id || match_bucket(sheet, tree, node, mdsi_names_find(&tree->words, id, strlen(id)),
                                   BY_ID, work));
    for (const char *list = mdsi_svg_attribute(tree, node, SVG_CLASS); ok && list && *list;) {
        const size_t length = strcspn(list, MDSI_SVG_SPACES);
        ok = match_bucket(sheet, tree, node, mdsi_names_find(&tree->words, list, length), BY_CLASS,
                          work);
        list = mdsi_svg_skip_spaces(list + length);
    }
    if (sheet->match_count > 1) {
        qsort(sheet->matches, sheet->match_count, sizeof *sheet->matches, by_strength);
    }
    return ok;
}

void mdsi_svg_sheet_free(mdsi_svg_sheet *sheet) {
    mdsi_svg_store_free(&sheet->declarations);
    mdsi_svg_store_free(&sheet->faces);
    free(sheet->selectors.steps);
    free(sheet->rules);
    free(sheet->buckets);
    free(sheet->matches);
}
