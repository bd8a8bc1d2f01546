/* Style sheets: their rules, and finding those that apply to an element. */
#ifndef MDSI_SVG_SHEET_H
#define MDSI_SVG_SHEET_H

#include "formats/svg/selector.h"

typedef struct mdsi_svg_rule {
    uint64_t specificity;
    size_t last_step;
    size_t first_entry, end_entry; /* its declarations */
    size_t next;                   /* in its bucket: an index + 1, or 0 */
} mdsi_svg_rule;

/* All sheets of a file. Zeroed is empty. */
typedef struct mdsi_svg_sheet {
    mdsi_svg_store declarations;
    mdsi_svg_selectors selectors;
    mdsi_svg_rule *rules;
    size_t rule_count, rule_capacity;
    size_t *buckets; /* rules by the id, class or type that their subject needs */
    size_t bucket_count, bucket_capacity;
    mdsi_svg_rule *matches;
    size_t match_count, match_capacity;
    size_t unknown_selectors;
    size_t imports;
    bool keeps_faces;
    mdsi_svg_store faces; /* the declarations of each @font-face, and then an SVG_UNKNOWN_KEY */
} mdsi_svg_sheet;

/* These two return false if memory runs out. The first writes on `text`. The second leaves the
 * node's rules in `matches`, the weakest first, and takes its cost from `*work`. */
bool mdsi_svg_sheet_add(mdsi_svg_sheet *sheet, mdsi_svg_tree *tree, char *text);
bool mdsi_svg_sheet_match(mdsi_svg_sheet *sheet, const mdsi_svg_tree *tree, size_t node,
                          double *work);

/* Whether a list of media queries includes every screen. */
bool mdsi_svg_media_applies(const char *text, const char *end);

void mdsi_svg_sheet_free(mdsi_svg_sheet *sheet);

#endif
