/* Declarations are applied from the weakest to the strongest: first those of variables, since the
 * others may use them. */
#include "formats/svg/properties.h"

static void apply_entries(mdsi_svg_styling *styling, const mdsi_svg_store *store, size_t first,
                          size_t end, mdsi_svg_source source, bool variables) {
    for (size_t i = first; i < end; i++) {
        const mdsi_svg_entry *entry = &store->entries[i];
        if (entry->source != source || entry->key >= SVG_UNKNOWN_KEY) {
            continue;
        }
        const char *text = mdsi_svg_store_value(store, i);
        if (!variables) {
            mdsi_svg_declare(styling, entry, text);
        } else if (entry->key == SVG_VARIABLE) {
            styling->file->work -= 256;
            mdsi_svg_variable_add(&styling->file->variables, mdsi_svg_keep(styling, text),
                                  &styling->style->scope);
        }
    }
}

static void apply_all(mdsi_svg_styling *styling, size_t first, size_t end, bool variables) {
    const mdsi_svg_store *own = &styling->file->tree.store;
    const mdsi_svg_sheet *sheet = &styling->file->sheet;
    const bool important = own->has_important || sheet->declarations.has_important;
    apply_entries(styling, own, first, end, SVG_FROM_ATTRIBUTE, variables);
    for (mdsi_svg_source source = SVG_FROM_CSS;
         source <= (important ? SVG_FROM_IMPORTANT_CSS : SVG_FROM_CSS); source++) {
        for (size_t i = 0; i < sheet->match_count; i++) {
            apply_entries(styling, &sheet->declarations, sheet->matches[i].first_entry,
                          sheet->matches[i].end_entry, source, variables);
        }
        apply_entries(styling, own, first, end, source, variables);
    }
}

mds_status mdsi_svg_cascade(mdsi_svg_file *file, size_t node, const mdsi_svg_style *parent,
                            const mdsi_svg_metrics *metrics, mdsi_svg_style *style) {
    const mdsi_svg_tree *tree = &file->tree;
    mdsi_svg_styling styling = {file, parent, metrics, style, false};
    const size_t first = tree->nodes[node].first_entry;
    const size_t end = mdsi_svg_entries_end(tree, node);
    mdsi_svg_styling_begin(&styling);
    if (!mdsi_svg_sheet_match(&file->sheet, tree, node, &file->work)) {
        return mdsi_no_memory(file->reader->error);
    }
    if (tree->store.has_variables || file->sheet.declarations.has_variables) {
        const size_t count = file->variables.count;
        apply_all(&styling, first, end, true);
        mdsi_svg_variables_close(&file->variables, count);
    }
    apply_all(&styling, first, end, false);
    if (styling.failed || file->variables.failed) {
        return mdsi_no_memory(file->reader->error);
    }
    return mdsi_svg_spend(file, node, 16 + (double)mdsi_svg_store_span(&tree->store, first, end));
}

mds_status mdsi_svg_style_in_place(mdsi_svg_file *file, size_t node,
                                   const mdsi_svg_metrics *metrics, mdsi_svg_style *style) {
    size_t line[MDSI_MAX_NESTING];
    size_t count = 0;
    for (size_t i = node; i != 0; i = file->tree.nodes[i].parent) {
        line[count++] = i;
    }
    MDSI_CHECK(mdsi_svg_cascade(file, 0, NULL, metrics, style));
    while (count > 0) {
        const mdsi_svg_style parent = *style;
        MDSI_CHECK(mdsi_svg_cascade(file, line[--count], &parent, metrics, style));
    }
    return MDS_OK;
}
